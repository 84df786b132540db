"""One table as a spreadsheet, with its toolbar."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.exchange.tables.transfer import export_table, import_table
from ossatura.model.tables import TABLES
from ossatura_app.window import dialogs, parts, theme, units
from ossatura_app.window.grids.view import GridView
from ossatura_app.window.session import Session

TYPING_MILLISECONDS = 200


class Grid(QWidget):
    """While hidden it does no work, and catches up when shown."""

    def __init__(self, session: Session, table: str) -> None:
        super().__init__()
        self._fitted = True
        self._session, self._table = session, table
        self.view = GridView(session, table)
        self.commands = self._commands()
        session.opened.connect(self._opened)
        self.count = parts.label(role="faint")
        self.filter = QLineEdit(placeholderText=tr("Filter"), clearButtonEnabled=True)
        self.filter.setToolTip(parts.tip(tr('Words to look for, or a condition such as "Section = 30x50" or "X > 4"')))
        self.filter.addAction(theme.icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.setMaximumWidth(220)
        bar = parts.toolbar(*(action for key, action in self.commands.items() if key != "copy_headed"))
        top = parts.row(bar, None, self.count, self.filter)
        top.setContentsMargins(2, 1, 4, 1)
        self.setLayout(parts.column(top, self.view))
        self._typing = QTimer(self, singleShot=True, interval=TYPING_MILLISECONDS)
        self._typing.timeout.connect(self._arrange)
        self.filter.textChanged.connect(lambda: self._typing.start())
        for signal in (session.project_changed, session.selection_changed, units.choice.changed):
            signal.connect(self._refresh_if_seen)
        session.level_changed.connect(self._level_changed)
        session.opened.connect(self.filter.clear)

    def _commands(self) -> dict[str, QAction]:
        view, make = self.view, partial(parts.action, self)
        commands = {
            "add": make(tr("Add a row"), view.add_row, "table-row-plus-after", "Ctrl++; Ins"),
            "delete": make(tr("Delete the rows"), view.delete_rows, "table-row-remove", "Ctrl+-"),
            "fill": make(tr("Fill down"), view.fill_down, "arrow-collapse-down", "Ctrl+D"),
            "copy": make(tr("Copy"), view.copy, "content-copy", "Ctrl+C"),
            "copy_headed": make(tr("Copy with the headings"), partial(view.copy, True), "", "Ctrl+Shift+C"),
            "paste": make(tr("Paste"), view.paste, "content-paste", "Ctrl+V"),
            "import": make(tr("Import from CSV or XLSX…"), self._import, "table-arrow-left"),
            "export": make(tr("Export to CSV or XLSX…"), self._export, "table-arrow-right"),
            "level": make(tr("Only the level in view"), self._arrange, "layers-search-outline"),
        }
        commands["level"].setCheckable(True)
        for action in commands.values():
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            view.addAction(action)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        return commands

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._level_changed()

    def _opened(self) -> None:
        self._fitted = False
        self._refresh_if_seen()

    def _refresh_if_seen(self) -> None:
        if self.isVisible():
            self._refresh()

    def _refresh(self) -> None:
        cells = self.view.cells
        cells.follow_project()
        if not self._fitted:
            self._fitted = True
            self.view.fit_columns()
        self.view.follow_selection()
        shown, held = len(cells.rows), len(cells.sheet.names)
        self.count.setText(tr("Rows: {count}", count=held if shown == held else f"{shown} / {held}"))

    def _level_changed(self) -> None:
        if self.view.cells.one_level and self.isVisible():
            self._arrange()

    def _arrange(self) -> None:
        cells = self.view.cells
        cells.query, cells.one_level = self.filter.text(), self.commands["level"].isChecked()
        cells.arrange()
        self._refresh()

    def _import(self) -> None:
        kinds = {tr("Tables"): "*.xlsx *.xlsm *.csv *.tsv *.txt"}
        if path := dialogs.file_to_open(self, tr("Import a table"), kinds):
            cells = self.view.cells
            if cells.apply(tr("Import a table"), lambda at: import_table(at.project, self._table, path, at.notation)):
                self._session.informed.emit(tr("Imported {path}", path=path))

    def _export(self) -> None:
        kinds = {tr("Excel workbook"): "*.xlsx", "CSV": "*.csv"}
        if path := dialogs.file_to_write(self, tr("Export the table"), kinds, tr(TABLES[self._table].label)):
            try:
                export_table(self._session.project, self._table, path, units.notation())
            except OssaturaError as error:
                self._session.refused.emit(error)
            else:
                self._session.informed.emit(tr("Saved {path}", path=path))
