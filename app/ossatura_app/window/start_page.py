"""What the window opens on: ways to begin, work to recover, recent projects and examples."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import msgspec
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLayout, QPushButton, QScrollArea, QToolButton

import ossatura
from ossatura.base.i18n import tr
from ossatura.model.file import SUFFIX
from ossatura_app.window import dialogs, parts, preferences, theme
from ossatura_app.window.documents import Documents
from ossatura_app.window.recovery import Leftover, leftovers
from ossatura_resources import EXAMPLES

WIDTH = 980


class _Titled(msgspec.Struct):
    """All that a card needs of a project file. The rest is skipped, not decoded."""

    title: str = ""


def _title_of(example: Path) -> str:
    return msgspec.json.decode(example.read_bytes(), type=_Titled).title


class Card(QPushButton):
    """A large button with a title and a line of explanation, beside or under its icon."""

    def __init__(self, icon: str, title: str, note: str, run: Callable[[], object], tall: bool = False) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName(title)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedHeight(136 if tall else 50)
        self.clicked.connect(lambda: run())
        mark, side = parts.label(), 34 if tall else 22
        mark.setPixmap(theme.icon(icon, theme.LIGHT.accent).pixmap(QSize(side, side), self.devicePixelRatio()))
        if tall:
            lines = parts.label(title, "heading"), parts.label(note, "faint", wrap=True)
            self.setLayout(parts.column(mark, *lines, None, margin=14, spacing=4))
        else:
            first, second = parts.ElidedLabel(), parts.ElidedLabel("faint")
            first.setText(title)
            second.setText(note)
            box = parts.row(mark, parts.column(first, second), margin=8, spacing=10)
            box.setStretch(1, 1)
            self.setLayout(box)


class StartPage(QScrollArea):
    def __init__(self, documents: Documents) -> None:
        super().__init__()
        self._documents = documents
        self.setWidgetResizable(True)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._fill()

    def _fill(self) -> None:
        heading = parts.column(
            parts.label("Ossatura", "title"),
            parts.label(
                f"{tr('Design of reinforced-concrete buildings to NTC 2018')} · {ossatura.__version__}", "faint"
            ),
        )
        lists = parts.row(self._recent(), self._examples(), spacing=12)
        lists.setStretch(0, 1)
        lists.setStretch(1, 1)
        sheet = parts.holding(parts.column(heading, *self._recovery(), self._beginnings(), lists, None, spacing=20))
        sheet.setMaximumWidth(WIDTH)
        centred = parts.row(None, sheet, None, margin=32)
        centred.setStretch(1, 100)
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(parts.holding(centred))

    def _beginnings(self) -> QLayout:
        documents, card = self._documents, partial(Card, tall=True)
        return parts.row(
            card(
                "floor-plan",
                tr("From a DXF plan"),
                tr("Take the columns from the architect's drawing."),
                documents.new_from_dxf,
            ),
            card(
                "office-building-outline",
                tr("Regular frame"),
                tr("Type spans and storeys, and get a whole building."),
                documents.new_frame,
            ),
            card(
                "file-outline",
                tr("Blank project"),
                tr("Draw on an empty plan, with the usual archives."),
                documents.new_blank,
            ),
            card("tunnel-outline", tr("Buried box"), tr("An underpass or a culvert, under a road."), documents.new_box),
            card(
                "folder-open-outline",
                tr("Open…"),
                tr("Or drop a project or a DXF on this window."),
                documents.choose_and_open,
            ),
            spacing=12,
        )

    def _recent(self) -> QLayout:
        cards = [self._file_card("history", path, path.stem, str(path.parent)) for path in preferences.recent_files()]
        empty = [] if cards else [parts.label(tr("The projects you open or save will be listed here."), "faint")]
        return parts.column(parts.label(tr("Recent projects"), "heading"), *cards, *empty, None, spacing=6)

    def _examples(self) -> QLayout:
        cards = [
            self._file_card("school-outline", path, path.stem.replace("-", " ").capitalize(), _title_of(path))
            for path in sorted(EXAMPLES.glob(f"*{SUFFIX}"))
        ]
        heading = parts.row(
            parts.label(tr("Examples"), "heading"), None, parts.label(tr("They open as copies"), "faint")
        )
        return parts.column(heading, *cards, None, spacing=6)

    def _file_card(self, icon: str, path: Path, title: str, note: str) -> Card:
        return Card(icon, title, note, partial(self._documents.open, path))

    def _recovery(self) -> list[QLayout]:
        rows = [self._leftover_row(leftover) for leftover in leftovers()]
        return [parts.column(parts.label(tr("Unsaved work to recover"), "heading"), *rows, spacing=6)] if rows else []

    def _leftover_row(self, leftover: Leftover) -> QLayout:
        name = Path(leftover.origin.path).stem or leftover.origin.title or tr("Untitled")
        note = tr(
            "Kept on {time} when the program stopped. Click to recover it.", time=f"{leftover.saved:%d/%m/%Y %H:%M}"
        )
        discard = QToolButton()
        discard.setDefaultAction(
            parts.action(discard, tr("Discard"), partial(self._discard, leftover, name), "delete-outline")
        )
        return parts.row(Card("backup-restore", name, note, partial(self._documents.recover, leftover)), discard)

    def _discard(self, leftover: Leftover, name: str) -> None:
        question = tr('Discard the unsaved work on "{name}" for good?', name=name)
        if dialogs.ask(self, question, tr("Keep"), tr("Discard")) == 1:
            leftover.discard()
            self._fill()
