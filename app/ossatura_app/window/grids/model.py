"""A table of the project for Qt's views. Cells are read only when painted, so the number of rows hardly counts."""

from collections.abc import Callable
from itertools import chain, compress, count, repeat
from operator import ne
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.exchange.tables.editing import BadCells, RowEdit, edited, with_new_row, with_typed_cell
from ossatura.exchange.tables.relations import level_showing
from ossatura.exchange.tables.sheet import Sheet
from ossatura.exchange.tables.slots import ABSENT
from ossatura.exchange.tables.text import is_number
from ossatura.model.project import Project
from ossatura_app.window import parts, theme, units
from ossatura_app.window.session import Session

Index: TypeAlias = QModelIndex | QPersistentModelIndex
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag
_DISPLAY, _EDIT, _TIP, _CHECK = (
    int(r) for r in (_Role.DisplayRole, _Role.EditRole, _Role.ToolTipRole, _Role.CheckStateRole)
)
_GROUND, _INK, _ALIGN = (int(r) for r in (_Role.BackgroundRole, _Role.ForegroundRole, _Role.TextAlignmentRole))
_SEEN = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
_TYPED, _TICKED = _SEEN | _Flag.ItemIsEditable, _SEEN | _Flag.ItemIsUserCheckable
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_ROOT = QModelIndex()


class GridModel(QAbstractTableModel):
    """`rows` are the sheet's rows in the order shown; one blank row follows them. `bad` holds the refused cells.

    As in a spreadsheet, a row does not move or vanish when it is edited, but only when sorted or filtered again.
    """

    def __init__(self, session: Session, table: str, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.sheet = Sheet(session.project, table, units.notation())
        self.rows = list(range(len(self.sheet.names)))
        self.bad: dict[tuple[int | None, int], str] = {}
        self.query, self.one_level = "", False
        self._order: tuple[int, bool] | None = None

    def row_at(self, position: int) -> int | None:
        return self.rows[position] if 0 <= position < len(self.rows) else None

    def ref_of(self, row: int) -> Ref:
        return Ref(self.sheet.table.key, self.sheet.names[row])

    def follow_project(self) -> None:
        old = self.sheet
        if (old.project is self._session.project) and old.notation == units.notation():
            return
        new, marked, self.bad = Sheet(self._session.project, old.table.key, units.notation()), self.bad, {}
        had, has = len(old.names), len(new.names)
        if new.slots != old.slots or has < had or (has > had and new.names[:had] != old.names):
            self.arrange(new)
            return
        self.sheet = new
        if has > had:
            # After the blank row, which becomes the first new one: the cursor stays where the user was typing.
            self.beginInsertRows(_ROOT, len(self.rows) + 1, len(self.rows) + has - had)
            self.rows += range(had, has)
            self.endInsertRows()
        if marked or new.notation != old.notation or new.columns_in_use != old.columns_in_use:
            self._repaint()
        elif new.entities is not old.entities:
            self._repaint_changed(old)

    def _repaint_changed(self, old: Sheet) -> None:
        """From the first to the last row that is not as it was: most edits change none that is in sight."""
        new = self.sheet
        changed = set(compress(count(), map(ne, new.entities.items(), chain(old.entities.items(), repeat(None)))))
        if positions := [position for position, row in enumerate(self.rows) if row in changed]:
            self.dataChanged.emit(self.index(positions[0], 0), self.index(positions[-1], len(new.slots) - 1))

    def _repaint(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows), len(self.sheet.slots) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.sheet.slots) - 1)

    def arrange(self, sheet: Sheet | None = None) -> None:
        """Filter and sort afresh."""
        sheet = sheet or self.sheet
        try:
            rows = sheet.rows_matching(self.query)
        except OssaturaError:  # a condition that is still being typed
            rows = []
        if self.one_level:
            level, table = self._session.level, sheet.table.key
            rows = [row for row in rows if level_showing(sheet.project, Ref(table, sheet.names[row])) in (level, None)]
        if self._order and self._order[0] < len(sheet.slots):
            rows = sheet.sorted_rows(rows, *self._order)
        self.beginResetModel()
        self.sheet, self.rows = sheet, rows
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        self.arrange()

    def apply(self, label: str, change: Callable[[Sheet], Project]) -> bool:
        """One undo step, or the bad cells marked and nothing changed."""

        def marking(_: Project) -> Project:
            try:
                return change(self.sheet)
            except BadCells as error:
                self.bad = {(cell.edit.row, cell.column): cell.cause for cell in error.cells}
                raise

        self.follow_project()
        self.bad = {}
        done = self._session.edit(label, marking)
        self._repaint()
        return done

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        row, column = self.row_at(index.row()), index.column()
        text = str(Qt.CheckState(value) == Qt.CheckState.Checked) if role == _CHECK else str(value)
        if row is not None:
            label = tr("Change {field}", field=self.sheet.title(column))
            return self.apply(label, lambda sheet: with_typed_cell(sheet, row, column, text))
        return bool(text.strip()) and self.apply(tr("Add a row"), lambda sheet: _row_begun(sheet, column, text))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.slots)

    def flags(self, index: Index) -> Qt.ItemFlag:
        row, column = self.row_at(index.row()), index.column()
        if column <= 0:
            return _TYPED if self.sheet.table.named else _SEEN
        if row is not None and self.sheet.value(row, column) is ABSENT:
            return _SEEN
        return _TICKED if self.sheet.slots[column].is_switch else _TYPED

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        row, column = self.row_at(index.row()), index.column()
        slot, cause = self.sheet.slots[column], self.bad.get((row, column))
        if cause and role in (_TIP, _GROUND):
            colours = theme.colours()
            return parts.tip(cause) if role == _TIP else theme.blend(colours.failed, colours.canvas, 0.3)
        if row is None:
            if role == _INK:
                return QColor(theme.colours().faint)
            return tr("new row") if role == _DISPLAY and column == int(not self.sheet.table.named) else None
        if role in (_DISPLAY, _EDIT):
            return "" if slot.is_switch else self.sheet.text(row, column)
        if role == _ALIGN and is_number(slot):
            return _RIGHT
        if role == _CHECK and slot.is_switch and (value := self.sheet.value(row, column)) is not ABSENT:
            return Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        if role == _GROUND and self.sheet.value(row, column) is ABSENT:
            return QColor(theme.colours().window)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (str(section + 1) if section < len(self.rows) else "+") if role == _DISPLAY else None
        if role == _TIP:
            return parts.tip(tr(self.sheet.slots[section].about.hint)) or None
        return self.sheet.heading(section) if role == _DISPLAY else None


def _row_begun(sheet: Sheet, column: int, text: str) -> Project:
    """Typing in the blank row adds a row with that value."""
    if not column:
        return with_new_row(sheet, name=text)
    longer = Sheet(with_new_row(sheet), sheet.table.key, sheet.notation)
    return edited(longer, [RowEdit(len(sheet.names), {column: text})])
