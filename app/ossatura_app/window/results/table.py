"""A read-only grid of results: it sorts, copies, exports, and selects what a row is about."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTableView

from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.exchange.tables import files
from ossatura_app.window import dialogs, parts, units
from ossatura_app.window.session import Session

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
HEADING_ROOM = 26


class Column(NamedTuple):
    """`value` gives a row's text, or its number in the file's `unit`."""

    title: str
    value: Callable[[int], Any]
    unit: str = ""
    decimals: int = 2
    colour: Callable[[int], QColor] | None = None
    width: int = 0

    @property
    def heading(self) -> str:
        return f"{self.title} [{units.label(self.unit)}]" if self.unit else self.title

    def text(self, row: int) -> str:
        value = self.value(row)
        return value if isinstance(value, str) else number_text(value, self.unit, self.decimals)

    def typed(self, row: int) -> str | float:
        value = self.value(row)
        return (
            self.text(row)
            if isinstance(value, str) or not math.isfinite(value)
            else units.scaled(float(value), self.unit)
        )

    def order(self, row: int) -> Any:
        value = self.value(row)
        return (len(value), value) if isinstance(value, str) else math.inf if math.isnan(value) else value


@dataclass(frozen=True)
class Rows:
    count: int = 0
    columns: Sequence[Column] = ()
    subject: Callable[[int], Ref] | None = None


def number_text(value: float, unit: str = "", decimals: int = 2) -> str:
    return "–" if math.isnan(value) else "∞" if math.isinf(value) else units.text(float(value), unit, decimals)


class _Model(QAbstractTableModel):
    rows = Rows()
    order: Sequence[int] = ()

    def show(self, rows: Rows, order: Sequence[int]) -> None:
        self.beginResetModel()
        self.rows, self.order = rows, order
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return self.rows.count

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.rows.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        titled = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.rows.columns[section].heading if titled and section < self.columnCount() else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        column, row = self.rows.columns[index.column()], self.order[index.row()]
        if role == Role.DisplayRole:
            return column.text(row)
        if role == Role.ToolTipRole:
            return parts.tip(column.text(row))
        if role == Role.TextAlignmentRole and not isinstance(column.value(row), str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return column.colour(row) if role == Role.ForegroundRole and column.colour else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if 0 <= column < self.columnCount():
            downward = order == Qt.SortOrder.DescendingOrder
            self.show(self.rows, sorted(range(self.rows.count), key=self.rows.columns[column].order, reverse=downward))


class ResultTable(QTableView):
    chosen = Signal(int)  # a row, by its place in `Rows`

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._model = _Model(self)
        self.setModel(self._model)
        self.setSortingEnabled(True)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = parts.action(self, tr("Copy"), self._copy, "content-copy", "Ctrl+C")
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions([copy, parts.action(self, tr("Export the table…"), self._export, "table-arrow-right")])
        self.selectionModel().currentRowChanged.connect(self._current_changed)
        self.doubleClicked.connect(self._open_bars)

    @property
    def rows(self) -> Rows:
        return self._model.rows

    def show_rows(self, rows: Rows) -> None:
        header, before = self.horizontalHeader(), [column.heading for column in self.rows.columns]
        self._model.show(rows, range(rows.count))
        if before == [column.heading for column in rows.columns]:
            self._model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
            return
        header.setStretchLastSection(bool(rows.count) and isinstance(rows.columns[-1].value(0), str))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        for number, column in enumerate(rows.columns):
            heading = header.fontMetrics().horizontalAdvance(column.heading) + HEADING_ROOM
            header.resizeSection(number, max(column.width or 70, heading))

    def choose(self, row: int) -> None:
        self.selectRow(self._model.order.index(row))

    def _cells(self, positions: Sequence[int], cell: Callable[[Column, int], Any]) -> list[list[Any]]:
        columns, order = self.rows.columns, self._model.order
        return [[c.heading for c in columns], *([cell(c, order[at]) for c in columns] for at in positions)]

    def _current_changed(self, index: QModelIndex) -> None:
        if index.isValid():
            self.chosen.emit(self._model.order[index.row()])

    def _open_bars(self, index: QModelIndex) -> None:
        if self.rows.subject:
            self.session.bars_requested.emit(self.rows.subject(self._model.order[index.row()]))

    def _copy(self) -> None:
        if not self.session.may_export():
            return
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        QApplication.clipboard().setText(files.delimited(self._cells(chosen, Column.text), "\t"))

    def _export(self) -> None:
        if not self.session.may_export():
            return
        path = dialogs.file_to_write(self, tr("Export the table…"), {"Excel": "*.xlsx", "CSV": "*.csv"}, tr("Results"))
        if path is None:
            return
        every = range(self.rows.count)
        if path.suffix.lower() == ".xlsx":
            data = files.workbook(tr("Results"), self._cells(every, Column.typed))
        else:
            data = files.delimited(self._cells(every, Column.text), ";").encode("utf-8-sig")
        self.session.write(path, data)
