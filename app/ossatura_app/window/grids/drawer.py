"""Under the views: the problems, and a tab for each table. It turns to the table of whatever is selected."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QStackedWidget, QTabBar, QToolButton, QWidget

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.model.fields import fields_of
from ossatura.model.project import Project
from ossatura.model.tables import TABLES
from ossatura_app.window import parts, theme
from ossatura_app.window.grids.grid import Grid
from ossatura_app.window.navigator import LISTED_TABLES
from ossatura_app.window.problems import ProblemList
from ossatura_app.window.session import Session

PROBLEMS = "problems"
_FIRST = ("levels", "nodes", "columns", "beams", "floors", "loads")
_HIDDEN = {field.name for field in fields_of(Project) if field.about.hidden}


class Drawer(QWidget):
    """An archive, which the navigator lists, has a tab only while it is shown. So has a rarer table while empty."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.keys = [
            PROBLEMS,
            *dict.fromkeys((*LISTED_TABLES, *_FIRST, *(key for key in TABLES if key not in _HIDDEN))),
        ]
        self.grids: dict[str, Grid] = {}
        self.problems, self.tabs, self._stack = ProblemList(session), QTabBar(expanding=False), QStackedWidget()
        self._stack.addWidget(self.problems)
        for key in self.keys:
            self.tabs.addTab(tr(TABLES[key].label) if key in TABLES else tr("Problems"))
        self.tabs.setElideMode(Qt.TextElideMode.ElideNone)
        self.tabs.setUsesScrollButtons(True)
        top = parts.row(self.tabs, self._table_menu(), spacing=0)
        top.setStretch(0, 1)
        self.setLayout(parts.column(top, self._stack))
        self.tabs.currentChanged.connect(self._turn)
        self.problems.changed.connect(self._count_problems)
        session.selection_changed.connect(self._follow_selection)
        session.project_changed.connect(self._list_tabs)
        session.refused.connect(self._refused)
        session.opened.connect(self._opened)
        self.show_table("columns")

    def _table_menu(self) -> QToolButton:
        """Every table, with a tab or without."""
        menu, button = QMenu(self), QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        for title, key in sorted((self.tabs.tabText(index), key) for index, key in enumerate(self.keys)):
            menu.addAction(parts.action(menu, title, partial(self.show_table, key)))
        button.setMenu(menu)
        button.setIcon(theme.icon("table-multiple"))
        button.setToolTip(tr("Tables"))
        return button

    @property
    def key(self) -> str:
        return self.keys[self.tabs.currentIndex()]

    def show_table(self, key: str) -> None:
        self.tabs.setTabVisible(self.keys.index(key), True)
        self.tabs.setCurrentIndex(self.keys.index(key))

    def _turn(self) -> None:
        key = self.key
        if key in TABLES and key not in self.grids:
            self.grids[key] = Grid(self._session, key)
            self._stack.addWidget(self.grids[key])
        self._stack.setCurrentWidget(self.grids.get(key, self.problems))
        self._list_tabs()

    def _list_tabs(self) -> None:
        for index, key in enumerate(self.keys):
            usual = key in (PROBLEMS, *_FIRST) or (key not in LISTED_TABLES and getattr(self._session.project, key))
            if (wanted := bool(usual) or key == self.key) != self.tabs.isTabVisible(index):
                self.tabs.setTabVisible(index, wanted)

    def _follow_selection(self) -> None:
        tables = [table for table in dict.fromkeys(ref.table for ref in self._session.selection) if table in self.keys]
        if tables and self.key not in (PROBLEMS, *tables):
            self.show_table(tables[0])

    def _opened(self) -> None:
        if self.key not in (PROBLEMS, *_FIRST):
            self.show_table("columns")

    def _refused(self, error: OssaturaError) -> None:
        if error is self._session.refusal:
            self.show_table(PROBLEMS)

    def _count_problems(self) -> None:
        found, colours = self.problems.problems, theme.colours()
        self.tabs.setTabText(0, f"{tr('Problems')} ({len(found)})" if found else tr("Problems"))
        if any(problem.is_error for problem in found):
            self.tabs.setTabIcon(0, theme.icon("alert-circle", colours.failed))
        else:
            self.tabs.setTabIcon(0, theme.icon("alert", colours.near) if found else theme.icon("check", colours.passed))
