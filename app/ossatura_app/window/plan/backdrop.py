"""The underlay as a picture that is merely shifted and stretched while the view moves."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPixmap

from ossatura.base.arrays import Floats, floats
from ossatura.model.drafting.snapping import Segments
from ossatura.model.underlay import Underlay
from ossatura_app.window.paths import path_of_lines
from ossatura_app.window.plan.ink import Viewport, colour
from ossatura_app.window.theme import colours

MARGIN = 0.3
"""Of the view's size, drawn beyond each side so that a pan uncovers no blank."""
SMOOTH_UP_TO = 30_000
"""More lines than this are thinned out to the pixel, and drawn without antialiasing."""


class Backdrop:
    def __init__(self, underlays: Sequence[Underlay] = ()) -> None:
        self.underlays = tuple(underlays)
        layers = [segments for underlay in underlays for segments in underlay.segments().values()]
        self.segments = Segments(np.concatenate([np.empty((0, 2, 2)), *layers]))
        self._pixmap = QPixmap()
        self._covers = Viewport(0, 0, 1, 0, 0)
        self._made_for: object = None

    def extent(self) -> Floats:
        """Two corners round the bulk of the drawing: stray lines far away do not count."""
        points = self.segments.all[:: len(self.segments.all) // 20_000 + 1].reshape(-1, 2)
        if not len(points):
            return points
        low, high = np.quantile(points, (0.02, 0.98), axis=0)
        near = points[((points >= 1.5 * low - 0.5 * high) & (points <= 1.5 * high - 0.5 * low)).all(axis=1)]
        return floats([near.min(axis=0), near.max(axis=0)])

    def paint(self, painter: QPainter, view: Viewport, moving: bool) -> None:
        if not len(self.segments.all):
            return
        ratio = painter.device().devicePixelRatioF()
        if self._made_for != (view, ratio, colours()) and (not moving or self._pixmap.isNull()):
            self._made_for = view, ratio, colours()
            self._render(view, ratio)
        covers, zoom = self._covers, view.scale / self._covers.scale
        x, y = view.pixels((covers.left, covers.top))
        painter.drawPixmap(QRectF(x, y, covers.width * zoom, covers.height * zoom), self._pixmap, self._pixmap.rect())

    def _render(self, view: Viewport, ratio: float) -> None:
        dx, dy = round(MARGIN * view.width), round(MARGIN * view.height)
        self._covers = covers = Viewport(*view.metres(-dx, -dy), view.scale, view.width + 2 * dx, view.height + 2 * dy)
        seen = self.segments.within(covers.metres(0, covers.height), covers.metres(covers.width, 0))
        lines = covers.pixels(seen) * ratio
        self._pixmap = QPixmap(round(covers.width * ratio), round(covers.height * ratio))
        self._pixmap.fill(Qt.GlobalColor.transparent)
        painter = QPainter(self._pixmap)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(lines) <= SMOOTH_UP_TO)
        painter.setPen(QPen(colour("underlay"), 0))
        painter.drawPath(path_of_lines(lines if len(lines) <= SMOOTH_UP_TO else _distinct(lines)))
        painter.end()


def _distinct(lines: Floats) -> Floats:
    """One of the lines that join the same two pixels."""
    pixels = np.floor(lines.reshape(-1, 4))
    small = (np.abs(pixels) < 2**15).all(axis=1)
    keys = np.sort(pixels[small].astype(np.int16).view(np.int64).ravel())
    keys = keys[np.r_[True, keys[1:] != keys[:-1]][: len(keys)]]
    kept = keys.view(np.int16).reshape(-1, 2, 2) + floats([(0.2, 0.5), (0.8, 0.5)])
    return np.concatenate([kept, lines[~small]])
