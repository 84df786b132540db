"""Icons from the Material Design font that QtAwesome ships.

The package itself is not imported: it would load all of Qt's classes and a dozen fonts, a seventh of the launch.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap, QPixmapCache

_FILES = "materialdesignicons6-webfont-*"
_GLYPH_SHARE = 0.875
"""Of the icon's height."""


@cache
def _font() -> tuple[str, dict[str, str]]:
    """Its family, and the hexadecimal code of each name."""
    package = find_spec("qtawesome")
    assert package and package.origin
    files = {file.suffix: file for file in (Path(package.origin).parent / "fonts").glob(_FILES)}
    number = QFontDatabase.addApplicationFontFromData(files[".ttf"].read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], json.loads(files[".json"].read_bytes())


class Glyph(QIconEngine):
    """It reads its colours at each painting, so changing them in place recolours it."""

    def __init__(self, name: str, colour: QColor, faded: QColor) -> None:
        super().__init__()
        self._family, codes = _font()
        self._character, self._colour, self._faded = chr(int(codes[name], 16)), colour, faded

    def _ink(self, mode: QIcon.Mode) -> QColor:
        return self._faded if mode == QIcon.Mode.Disabled else self._colour

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        font = QFont(self._family)
        font.setPixelSize(max(1, round(_GLYPH_SHARE * rect.height())))
        painter.save()
        painter.setFont(font)
        painter.setPen(self._ink(mode))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self._character)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        key, pixmap = f"{self._character} {size.width()} {size.height()} {self._ink(mode).rgba()}", QPixmap()
        if not size.isEmpty() and not QPixmapCache.find(key, pixmap):
            pixmap = QPixmap(size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                self.paint(painter, QRect(QPoint(), size), mode, state)
            QPixmapCache.insert(key, pixmap)
        return pixmap
