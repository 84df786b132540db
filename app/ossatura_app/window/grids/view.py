"""The cells of a grid: their editors, the spreadsheet's keys, and the selection shared with the other views."""

from dataclasses import replace
from itertools import groupby

from PySide6.QtCore import QAbstractItemModel, QItemSelection, QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from ossatura.base.i18n import tr
from ossatura.exchange.tables import files
from ossatura.exchange.tables.editing import RowEdit, edited, with_new_row
from ossatura.exchange.tables.sheet import Sheet
from ossatura.exchange.tables.transfer import EVERY_DIGIT, pasted
from ossatura.model.edits import delete
from ossatura.model.tables import choices
from ossatura_app.window.forms.editors import complete, offered
from ossatura_app.window.grids.model import GridModel, Index
from ossatura_app.window.session import Session

NARROWEST, WIDEST, ROWS_MEASURED = 56, 240, 40
_Select = QItemSelectionModel.SelectionFlag


class _Delegate(QStyledItemDelegate):
    def __init__(self, model: GridModel) -> None:
        super().__init__(model)
        self._model = model

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """A refused cell shows its mark even while selected."""
        super().initStyleOption(option, index)
        if (self._model.row_at(index.row()), index.column()) in self._model.bad:
            option.state &= ~QStyle.StateFlag.State_Selected

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        slot, project = self._model.sheet.slots[index.column()], self._model.sheet.project
        if (texts := offered(slot, project)) is not None:
            box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
            box.addItems(texts)
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        editor = QLineEdit(parent, maxLength=1_000_000)
        if slot.type is str and slot.about.refers:
            complete(editor, choices(project, slot.about.refers))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole) or ""
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(text))
        _line_of(editor).setText(text)
        _line_of(editor).selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if (text := _line_of(editor).text()) != (index.data(Qt.ItemDataRole.EditRole) or ""):
            model.setData(index, text)


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line


class _RowNumbers(QHeaderView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def sizeHint(self) -> QSize:
        """That of the last number, before the blank row. Qt would measure 200 rows whenever one comes or goes."""
        return self.sectionSizeFromContents(max(0, self.count() - 2))


class GridView(QTableView):
    def __init__(self, session: Session, table: str) -> None:
        super().__init__()
        self._session, self._table, self._syncing = session, table, False
        self._place = (0, 0)
        self.cells = GridModel(session, table, self)
        self.setVerticalHeader(_RowNumbers(self))
        self.setModel(self.cells)
        self.setItemDelegate(_Delegate(self.cells))
        self.setWordWrap(False)
        self.verticalHeader().setVisible(self.cells.sheet.table.named)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setResizeContentsPrecision(ROWS_MEASURED)
        header = self.horizontalHeader()
        # With the view's selection, painting a heading would ask after every selected cell beneath it.
        header.setSelectionModel(QItemSelectionModel(self.cells, self))
        header.sectionPressed.disconnect()
        header.setResizeContentsPrecision(ROWS_MEASURED)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self.cells.sort)
        self.fit_columns()
        self._hide_unused_columns()
        self.cells.headerDataChanged.connect(self._hide_unused_columns)
        self.cells.modelReset.connect(self._hide_unused_columns)
        self.selectionModel().selectionChanged.connect(self._share_selection)
        self.cells.modelAboutToBeReset.connect(self._note_place)
        self.cells.modelReset.connect(self._restore_place)

    def fit_columns(self) -> None:
        self._fitted = [slot.key for slot in self.cells.sheet.slots]
        for column in range(self.cells.columnCount()):
            heading = self.fontMetrics().horizontalAdvance(self.cells.sheet.heading(column)) + 22
            self.setColumnWidth(column, max(NARROWEST, heading, min(WIDEST, self.sizeHintForColumn(column) + 22)))

    def _hide_unused_columns(self) -> None:
        for column in range(self.cells.columnCount()):
            self.setColumnHidden(column, column not in self.cells.sheet.columns_in_use)

    def _note_place(self) -> None:
        self._place = self.currentIndex().row(), self.currentIndex().column()

    def _restore_place(self) -> None:
        if self._fitted != [slot.key for slot in self.cells.sheet.slots]:
            self.fit_columns()
        index = self.cells.index(min(self._place[0], len(self.cells.rows)), self._place[1])
        self.selectionModel().setCurrentIndex(index, _Select.NoUpdate)
        self.follow_selection()

    def positions(self) -> list[int]:
        """Those of the selected rows, the blank one left out."""
        blocks = (range(block.top(), block.bottom() + 1) for block in self.selectionModel().selection())  # type: ignore[attr-defined]
        return sorted({position for block in blocks for position in block} - {len(self.cells.rows)})

    def _selected_cells(self) -> dict[int, list[int]]:
        """The selected columns of each selected row of the sheet, from the top down."""
        found: dict[int, set[int]] = {position: set() for position in self.positions()}
        for block in self.selectionModel().selection():  # type: ignore[attr-defined]
            columns = [column for column in self.cells.sheet.columns_in_use if block.left() <= column <= block.right()]
            for position in range(block.top(), min(block.bottom() + 1, len(self.cells.rows))):
                found[position].update(columns)
        return {self.cells.rows[position]: sorted(columns) for position, columns in found.items()}

    def _share_selection(self) -> None:
        if not self._syncing:
            self._session.select(self.cells.ref_of(self.cells.rows[position]) for position in self.positions())

    def follow_selection(self) -> None:
        wanted, names = (
            {ref.name for ref in self._session.selection if ref.table == self._table},
            self.cells.sheet.names,
        )
        positions = [at for at, row in enumerate(self.cells.rows) if names[row] in wanted] if wanted else []
        if positions == self.positions():
            return
        selection, last = QItemSelection(), self.cells.columnCount() - 1
        for _, grouped in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]):
            run = [position for _, position in grouped]
            selection.select(self.cells.index(run[0], 0), self.cells.index(run[-1], last))
        self._syncing = True
        self.selectionModel().select(selection, _Select.ClearAndSelect)
        if positions and self.currentIndex().row() not in positions:
            first = self.cells.index(positions[0], max(0, self.columnAt(0)))
            self.selectionModel().setCurrentIndex(first, _Select.NoUpdate)
        self._syncing = False

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves down, unless the cell was refused."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid() and not self.cells.bad:
            self.setCurrentIndex(below)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and event.modifiers() == Qt.KeyboardModifier.ControlModifier:
            self.selectColumn(self.currentIndex().column())
        elif event.key() not in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            super().keyPressEvent(event)
        elif all(columns == self.cells.sheet.columns_in_use for columns in self._selected_cells().values()):
            self.delete_rows()
        else:
            self._fill(tr("Clear the cells"), "")

    def _fill(self, label: str, text: str) -> None:
        edits = [RowEdit(row, dict.fromkeys(columns, text)) for row, columns in self._selected_cells().items()]
        self.cells.apply(label, lambda sheet: edited(sheet, edits))

    def copy(self, with_headings: bool = False) -> None:
        selected = self._selected_cells()
        sheet = Sheet(self.cells.sheet.project, self._table, replace(self.cells.sheet.notation, digits=EVERY_DIGIT))
        columns = sorted({column for columns in selected.values() for column in columns})
        headings = [[sheet.heading(column) for column in columns]] if with_headings else []
        if selected:
            rows = [[sheet.text(row, column) for column in columns] for row in selected]
            QApplication.clipboard().setText(files.delimited(headings + rows, "\t"))

    def paste(self) -> None:
        """From the selection's top left cell. A single value fills the whole selection."""
        text, selected = QApplication.clipboard().text(), self._selected_cells()
        if not text:
            return
        if selected and not {"\t", "\n", "\r"} & set(text.rstrip("\r\n")):
            self._fill(tr("Paste"), files.unguarded(text.strip()))
            return
        first = min(next(iter(selected.values()), []), default=self.currentIndex().column())
        columns = [column for column in self.cells.sheet.columns_in_use if column >= first]
        rows = self.cells.rows[self.positions()[0] :] if selected else []
        self.cells.apply(tr("Paste"), lambda sheet: pasted(sheet, text, rows, columns))

    def fill_down(self) -> None:
        """The top selected row gives its values to the rest; a lone row takes those of the row above."""
        selected, sheet = self._selected_cells(), self.cells.sheet
        if not selected:
            return
        top = self.positions()[0]
        source = self.cells.rows[top if len(selected) > 1 else max(0, top - 1)]
        texts = [sheet.text(source, column) for column in range(len(sheet.slots))]
        edits = [RowEdit(row, {at: texts[at] for at in columns if at}) for row, columns in selected.items()]
        self.cells.apply(tr("Fill down"), lambda sheet: edited(sheet, edits))

    def add_row(self) -> None:
        like = self.cells.row_at(self.currentIndex().row())
        if self.cells.apply(tr("Add a row"), lambda sheet: with_new_row(sheet, like)):
            self.setCurrentIndex(self.cells.index(len(self.cells.rows) - 1, 0))
            self.setFocus()

    def delete_rows(self) -> None:
        self._session.delete([self.cells.ref_of(row) for row in self._selected_cells()], delete)
