"""The records of a calculator as an editable table, which takes a paste from a spreadsheet."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from msgspec.structs import replace
from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.exchange.tables.files import parsed
from ossatura.model.fields import Entity, Field, fields_of
from ossatura_app.window import units
from ossatura_app.window.actions.widgets import TextTable

Index = QModelIndex | QPersistentModelIndex
LONGEST_HEADING_STRETCHED = 26


class Editable(Protocol):
    @property
    def case(self) -> Any: ...

    def edit(self, change: Callable[[Any], Any]) -> None: ...


def text_of(field: Field, value: Any) -> str:
    if value is None:
        return ""
    if field.about.choices:
        return tr(dict(field.about.choices)[value])
    return value if isinstance(value, str) else units.text(value, field.about.unit)


def value_of(field: Field, text: str) -> Any:
    if field.about.choices:
        for key, label in field.about.choices:
            if text.strip().casefold() in (key.casefold(), tr(label).casefold()):
                return key
        raise OssaturaError(tr("{value} is not one of the allowed values", value=text))
    if field.type is str:
        return text
    if not text.strip() and not field.required:
        return field.default
    number = units.parse(text, field.about.unit)
    return round(number) if field.type is int else number


class _Choices(QStyledItemDelegate):
    def __init__(self, parent: QWidget, field: Field) -> None:
        super().__init__(parent)
        self._field = field

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QComboBox(parent)
        box.addItems([tr(label) for _, label in self._field.about.choices])
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        editor.setCurrentText(index.data())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, editor.currentText())


class RecordTable(TextTable):
    """`key` is the field of the case that holds the records; `blank` is the first one added. `shown` picks columns."""

    def __init__(self, document: Editable, key: str, blank: Entity, shown: Sequence[str] = ()) -> None:
        super().__init__()
        self._document, self._key, self._blank = document, key, blank
        known = {field.name: field for field in fields_of(type(blank))}
        self._fields = [known[name] for name in shown or known]
        self.named = self._fields[0].type is str
        self.verticalHeader().show()
        for column, field in enumerate(self._fields):
            if field.about.choices:
                self.setItemDelegateForColumn(column, _Choices(self, field))
        self.entered.connect(self._enter)

    @property
    def _records(self) -> tuple[Any, ...]:
        records: tuple[Any, ...] = getattr(self._document.case, self._key)
        return records

    def refresh(self, failing: Sequence[int] = ()) -> None:
        headers = [
            tr(f.about.label) + (f" [{units.label(f.about.unit)}]" if f.about.unit else "") for f in self._fields
        ]
        rows = [[text_of(field, getattr(record, field.name)) for field in self._fields] for record in self._records]
        marked = {(row, column) for row in failing for column in range(len(headers))}
        self.show_rows(headers, rows, lambda row, column: True, marked)
        header = self.horizontalHeader()
        for column, field in enumerate(self._fields):
            if field.about.choices or len(headers[column]) > LONGEST_HEADING_STRETCHED:
                header.setSectionResizeMode(column, header.ResizeMode.ResizeToContents)

    def add_row(self) -> None:
        """A copy of the current one, at the end."""
        records = self._records
        self._store((*records, records[self.currentRow()] if records else self._blank))
        self.setCurrentCell(self.rowCount() - 1, 0)

    def remove_rows(self) -> None:
        chosen = {index.row() for index in self.selectedIndexes()}
        self._store(tuple(record for row, record in enumerate(self._records) if row not in chosen))

    def paste(self) -> None:
        top, left = max(self.currentRow(), 0), max(self.currentColumn(), 0)

        def pasted(case: Any) -> Any:
            lines = [line for line in parsed(QApplication.clipboard().text(), "\t") if any(line)]
            cells = {(top + r, left + c): text for r, line in enumerate(lines) for c, text in enumerate(line)}
            return self._with_cells(case, cells)

        self._document.edit(pasted)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() == Qt.Key.Key_Delete:
            self.remove_rows()
        elif event.key() == Qt.Key.Key_Insert:
            self.add_row()
        else:
            super().keyPressEvent(event)

    def _enter(self, row: int, column: int, text: str) -> None:
        self._document.edit(lambda case: self._with_cells(case, {(row, column): text}))

    def _store(self, records: tuple[Any, ...]) -> None:
        self._document.edit(lambda case: replace(case, **{self._key: records}))

    def _with_cells(self, case: Any, cells: Mapping[tuple[int, int], str]) -> Any:
        records = list(self._records)
        for (row, column), text in cells.items():
            if column >= len(self._fields):
                raise OssaturaError(tr("What you pasted is wider than the table. Start from a column further left."))
            records += [self._blank] * (row + 1 - len(records))
            field = self._fields[column]
            try:
                records[row] = replace(records[row], **{field.name: value_of(field, text)})
            except OssaturaError as error:
                raise OssaturaError(
                    f"{tr('Row {number}', number=row + 1)}, {tr(field.about.label)}: {error}."
                ) from None
        return replace(case, **{self._key: tuple(records)})
