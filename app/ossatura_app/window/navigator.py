"""The left side of Modello: the levels, the project's pages and the archives."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QSplitter, QTreeWidget, QTreeWidgetItem

from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.model.edits import ARCHIVES
from ossatura.model.tables import SINGLES, TABLES
from ossatura_app.window import parts, theme, units
from ossatura_app.window.forms.inspector import GENERAL_FIELDS
from ossatura_app.window.plan.levels import level_actions
from ossatura_app.window.registry import PAGES
from ossatura_app.window.session import Session

STRUCTURE, GENERAL = "structure", "general"
LISTED_TABLES = tuple(key for key in TABLES if key in ARCHIVES or key == "load_cases")
OF_BUILDINGS = ("seismic", "loads", "climate", "strips")
"""The pages that a buried box has no use for."""
_KEY = Qt.ItemDataRole.UserRole
_ICONS = {
    "concretes": "texture-box",
    "steels": "barcode",
    "sections": "shape-outline",
    "load_cases": "arrow-collapse-down",
    "floor_types": "view-sequential-outline",
    "balcony_types": "balcony",
    "infill_types": "wall",
}


class Navigator(QSplitter):
    chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._session = session
        self.levels, self.contents = _side_list(), _side_list()
        self._listed: object = None
        self.items: dict[str, QTreeWidgetItem] = {}
        edit = parts.action(self, tr("Properties of the level"), self._inspect_level, "pencil-outline")
        self.level_bar = parts.toolbar(*level_actions(session, self), edit)
        self.levels.addActions(self.level_bar.actions())
        self.levels.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        title = parts.label(tr("Levels"), "heading")
        title.setContentsMargins(6, 4, 0, 2)
        self.addWidget(parts.holding(parts.column(title, self.levels, self.level_bar)))
        self.addWidget(self.contents)
        self.setHandleWidth(1)
        self.setSizes([200, 440])
        self.contents.setColumnCount(1)
        self._fill_contents()
        self._refresh()
        self.levels.currentItemChanged.connect(self._level_chosen)
        self.levels.itemClicked.connect(self._level_clicked)
        self.levels.itemDoubleClicked.connect(self._inspect_level)
        self.contents.itemClicked.connect(self._content_chosen)
        self.contents.itemActivated.connect(self._content_chosen)
        for signal in (session.project_changed, session.level_changed, units.choice.changed):
            signal.connect(self._refresh)

    def _fill_contents(self) -> None:
        covered = {
            "drawing_options",
            "report_options",
            "prices",
            "sizing",
            *GENERAL_FIELDS,
            *(name for page in PAGES for name in page.edits),
        }
        self._entry(STRUCTURE, tr("Structure"), "cube-outline")
        self._entry(GENERAL, tr("General data"), "cog-outline")
        for page in PAGES:
            self._entry(page.key, tr(page.label), page.icon)
        self._heading(tr("Archives"))
        for key in LISTED_TABLES:
            self._entry(key, tr(TABLES[key].label), _ICONS.get(key, "archive-outline"))
        self._heading(tr("Options"))
        for field in SINGLES:
            if field.name not in covered and not field.about.hidden:
                self._entry(field.name, tr(field.about.label), "tune-variant")
        self.mark(STRUCTURE)

    def _heading(self, text: str) -> None:
        item, font = QTreeWidgetItem(self.contents, [text]), self.font()
        font.setBold(True)
        item.setFont(0, font)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)

    def _entry(self, key: str, text: str, icon: str) -> None:
        item = self.items[key] = QTreeWidgetItem(self.contents, [text])
        item.setIcon(0, theme.icon(icon))
        item.setToolTip(0, text)
        item.setData(0, _KEY, key)

    def mark(self, key: str) -> None:
        self.contents.setCurrentItem(self.items[key])

    def _refresh(self) -> None:
        project = self._session.project
        names = project.levels_upward()[::-1]
        if self._listed == (listed := (project.levels, self._session.level, project.box, units.label("m"))):
            return
        self._listed = listed
        for key in ("box", *OF_BUILDINGS):
            self.items[key].setHidden((key == "box") == (project.box is None))
        self.levels.blockSignals(True)
        while self.levels.topLevelItemCount() > len(names):
            self.levels.takeTopLevelItem(0)
        icons = {True: theme.icon("layers"), False: theme.icon("layers-outline")}
        for index, name in enumerate(names):
            item = self.levels.topLevelItem(index) or QTreeWidgetItem(self.levels)
            item.setText(0, name)
            item.setIcon(0, icons[project.levels[name].rigid])
            item.setText(1, f"{units.text(project.levels[name].z, 'm', 2)} {units.label('m')}")
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            if name == self._session.level:
                self.levels.setCurrentItem(item)
        self.levels.blockSignals(False)

    def _level_chosen(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._session.show_level(item.text(0))

    def _level_clicked(self) -> None:
        self.mark(STRUCTURE)
        self.chosen.emit(STRUCTURE)

    def _inspect_level(self) -> None:
        if self._session.level is not None:
            self._level_clicked()
            self._session.select([Ref("levels", self._session.level)])

    def _content_chosen(self, item: QTreeWidgetItem) -> None:
        if key := item.data(0, _KEY):
            self.chosen.emit(key)


def _side_list() -> QTreeWidget:
    tree = QTreeWidget(columnCount=2)
    tree.setHeaderHidden(True)
    tree.setRootIsDecorated(False)
    tree.setProperty("role", "side")
    tree.header().setStretchLastSection(False)
    tree.header().setMinimumSectionSize(0)
    tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
    return tree
