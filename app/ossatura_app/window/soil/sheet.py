"""One soil calculator: its data on the left, its layers below, its working on the right."""

from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QTextBrowser, QWidget

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.design.soil.calculators import Working, work_out
from ossatura.design.soil.cases import (
    LAYER_FIELDS,
    AxialPileCase,
    LateralPileCase,
    SocketCase,
    SoilCase,
    require_usable,
)
from ossatura.model.fields import Field, fields_of
from ossatura.model.soil import SoilLayer
from ossatura_app.window import parts, units
from ossatura_app.window.actions.widgets import scrolled, show_lines
from ossatura_app.window.section_calculator.records import RecordTable, text_of, value_of
from ossatura_app.window.soil.sketch import SoilSketch


class CaseSheet(QWidget):
    """`working` is None while the data give no result."""

    changed = Signal()

    def __init__(self, case: SoilCase) -> None:
        super().__init__()
        self.case = self.saved = case
        self.path: Path | None = None
        self.past: list[SoilCase] = []
        self.future: list[SoilCase] = []
        self.working: Working | None = None
        self._fields = [field for field in fields_of(type(case)) if field.name != "layers"]
        self.editors = {field.name: self._editor(field) for field in self._fields}
        self._labels = {field.name: parts.label(role="field") for field in self._fields}
        self.text, self.cause = QTextBrowser(), parts.label(role="cause", wrap=True)
        form = QFormLayout()
        form.setVerticalSpacing(3)
        form.setHorizontalSpacing(8)
        for name, editor in self.editors.items():
            form.addRow(self._labels[name], editor)
        inputs = scrolled(parts.holding(parts.column(form, None, margin=8)), 390)
        working = parts.holding(parts.column(self.cause, self.text))
        if isinstance(case, SocketCase):
            self.setLayout(parts.row(inputs, working, spacing=0))
        else:
            self._lay_out_with_soil(case.layers[0], inputs, working)
        units.choice.changed.connect(self._refresh)
        self._refresh()

    def _lay_out_with_soil(self, first: SoilLayer, inputs: QWidget, working: QWidget) -> None:
        self.layers, self.sketch = RecordTable(self, "layers", first, LAYER_FIELDS[type(self.case)]), SoilSketch()
        add = parts.action(self, tr("Add a row"), self.layers.add_row, "plus")
        remove = parts.action(self, tr("Remove the selected rows"), self.layers.remove_rows, "minus")
        heading = parts.row(parts.label(tr("Soil layers"), "group"), parts.toolbar(add, remove), None, margin=4)
        shown = parts.split(Qt.Orientation.Horizontal, (self.sketch, 400), (working, 540))
        above, below = (
            parts.holding(parts.row(inputs, shown, spacing=0)),
            parts.holding(parts.column(heading, self.layers)),
        )
        self.setLayout(parts.column(parts.split(Qt.Orientation.Vertical, (above, 440), (below, 170))))

    def _editor(self, field: Field) -> QComboBox | QLineEdit:
        if field.about.choices:
            box = QComboBox()
            box.addItems([tr(label) for _, label in field.about.choices])
            box.textActivated.connect(partial(self._enter, field))
            return box
        line = QLineEdit(alignment=Qt.AlignmentFlag.AlignLeft if field.type is str else Qt.AlignmentFlag.AlignRight)
        line.setToolTip(parts.tip(tr(field.about.hint)))
        line.editingFinished.connect(lambda: self._enter(field, line.text()) if line.isModified() else None)
        return line

    def _enter(self, field: Field, text: str) -> None:
        self.edit(lambda case: replace(case, **{field.name: value_of(field, text)}))

    def edit(self, change: Callable[[Any], Any]) -> None:
        """One undo step. After a refusal the values in force are shown again, with its cause."""
        try:
            require_usable(edited := change(self.case))
        except OssaturaError as error:
            self._refresh()
            show_lines(self.cause, [str(error)])
            return
        if edited != self.case:
            self.past.append(self.case)
            self.future.clear()
            self.case = edited
        self._refresh()

    def travel(self, back: bool) -> None:
        source, target = (self.past, self.future) if back else (self.future, self.past)
        if source:
            target.append(self.case)
            self.case = source.pop()
            self._refresh()

    def _refresh(self) -> None:
        case = self.case
        for field in self._fields:
            editor, text, unit = self.editors[field.name], text_of(field, getattr(case, field.name)), field.about.unit
            (editor.setCurrentText if isinstance(editor, QComboBox) else editor.setText)(text)
            self._labels[field.name].setText(tr(field.about.label) + (unit and f" [{units.label(unit)}]"))
        if not isinstance(case, SocketCase):
            self.layers.refresh()
        if isinstance(case, AxialPileCase | LateralPileCase):
            first = [layer for layer in case.layers if layer.boring == case.layers[0].boring]
            self.sketch.show_soil(first, case.water_depth, case.depth, case.length)
        elif not isinstance(case, SocketCase):
            self.sketch.show_soil(case.layers, case.water_depth, case.depth)
        try:
            self.working, causes = work_out(case), []
        except OssaturaError as error:
            self.working, causes = None, [str(error)]
        show_lines(self.cause, causes)
        chapters = self.working.chapters if self.working else ()
        self.text.setHtml(
            "".join(f"<h4>{escape(c.heading)}</h4>{'<br>'.join(map(escape, c.lines()))}" for c in chapters)
        )
        self.changed.emit()
