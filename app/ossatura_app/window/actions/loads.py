"""The load analysis of floor and balcony types: layers, partitions and use."""

from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QListWidget, QListWidgetItem, QMenu, QPushButton, QTableWidgetItem

from ossatura.analysis.load_analysis import (
    SurfaceTable,
    analysis_of,
    matches_loads,
    totals,
    usual_layers,
    with_load_analysis,
)
from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.exchange.tables.slots import Slot, entity_slots
from ossatura.exchange.tables.text import from_text, to_text
from ossatura.model.edits import add, free_names
from ossatura.model.floors import FloorType
from ossatura.model.load_analysis import Layer, LoadAnalysis
from ossatura.model.project import Project
from ossatura.model.tables import named
from ossatura_app.window import parts, theme, units
from ossatura_app.window.actions.widgets import ROW_HEIGHT, Panel, TextTable, show_lines
from ossatura_app.window.forms.editors import Editor, editor_for
from ossatura_app.window.session import Session

_TABLES: tuple[SurfaceTable, ...] = ("floor_types", "balcony_types")
_FIELDS = ("analysis.use", "analysis.stairs", "analysis.imposed", "analysis.partitions")
_NAME, _THICKNESS, _WEIGHT, _UNIT, _STRUCTURAL, _LOAD = range(6)


def _weight_unit(layer: Layer) -> str:
    return "kN/m³" if layer.thickness else "kN/m²"


class LoadAnalysisPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._types: list[tuple[SurfaceTable, str]] = []
        self.types = QListWidget()
        self.types.currentRowChanged.connect(self.refresh_if_seen)
        self.new_type = QPushButton(theme.icon("plus"), tr("New floor type"))
        self.new_type.clicked.connect(self._add_type)
        left = parts.holding(parts.column(self.types, self.new_type, spacing=4))
        left.setFixedWidth(220)

        self.layers = TextTable(wide_first=True)
        self.layers.entered.connect(self._enter_layer)
        self.library = QMenu(self)
        for layer in usual_layers():
            self.library.addAction(parts.action(self, layer.description, partial(self._add_layer, layer)))
        self.add_layer = QPushButton(theme.icon("layers-plus"), tr("Add a layer"))
        self.add_layer.setMenu(self.library)
        self.remove_layer = QPushButton(theme.icon("delete-outline"), tr("Remove the layer"))
        self.remove_layer.clicked.connect(self._remove_layer)
        self.note = parts.label(role="faint", wrap=True)
        middle = parts.column(
            parts.row(self.add_layer, self.remove_layer, None), self.layers, self.note, self.cause, spacing=4
        )

        self._slots = entity_slots(Project(), "floor_types", FloorType(analysis=LoadAnalysis()), _FIELDS)
        self.editors: dict[str, Editor] = {}
        self._titles = {slot.key: parts.label(role="field") for slot in self._slots}
        self.totals = TextTable(wide_first=True)
        self.totals.setFixedHeight(6 * ROW_HEIGHT + 10)
        right = parts.holding(parts.column(self._use_form(), self.totals, None, spacing=10))
        right.setFixedWidth(330)
        self.body = parts.holding(parts.row(middle, right, spacing=12))
        self.setLayout(parts.row(left, self.body, margin=8, spacing=12))

    def _use_form(self) -> QFormLayout:
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for slot in self._slots:
            editor = self.editors[slot.key] = editor_for(slot, self.session)
            editor.setToolTip(parts.tip(tr(slot.about.hint)))
            editor.entered.connect(partial(self._enter_field, slot))
            form.addRow(self._titles[slot.key], editor)
        return form

    def _chosen(self) -> tuple[SurfaceTable, str] | None:
        row = self.types.currentRow()
        return self._types[row] if 0 <= row < len(self._types) else None

    def draw(self) -> None:
        project = self.session.project
        self._list_types(project)
        chosen = self._chosen()
        self.body.setEnabled(chosen is not None)
        surface = getattr(project, chosen[0])[chosen[1]] if chosen else FloorType()
        analysis = analysis_of(project, surface)
        self._show_layers(analysis.layers)
        for slot in self._slots:
            unit = f" [{units.label(slot.about.unit)}]" if slot.about.unit else ""
            self._titles[slot.key].setText(tr(slot.about.label) + unit)
            self.editors[slot.key].show_text(to_text(slot.read(FloorType(analysis=analysis)), slot, units.notation()))
        typed = "; ".join(f"{case} = {units.text(load, 'kN/m²')}" for case, load in surface.loads.items())
        by_hand = bool(typed) and not matches_loads(project, surface)
        note = tr("The loads in force were typed by hand ({loads}). Any change here replaces them.", loads=typed)
        show_lines(self.note, [note] if by_hand else [])
        found = totals(analysis)
        rows = {
            tr("G1, structural"): found.G1,
            tr("G2, layers"): found.G2 - found.partitions,
            tr("G2, partitions"): found.partitions,
            tr("Qk, imposed"): found.imposed,
            tr("Total"): found.G1 + found.G2 + found.imposed,
        }
        self.totals.show_rows(
            ("", units.label("kN/m²")), [(name, units.text(load, "kN/m²", 2)) for name, load in rows.items()]
        )

    def _list_types(self, project: Project) -> None:
        types = [(table, name) for table in _TABLES for name in getattr(project, table)]
        if types != self._types:
            chosen, self._types = self._chosen(), types
            self.types.blockSignals(True)
            self.types.clear()
            for table, name in types:
                item = QListWidgetItem(theme.icon("view-agenda-outline" if table == "floor_types" else "balcony"), name)
                item.setToolTip(parts.tip(named(Ref(table, name))))
                self.types.addItem(item)
            self.types.setCurrentRow(types.index(chosen) if chosen in types else 0)
            self.types.blockSignals(False)

    def _show_layers(self, layers: tuple[Layer, ...]) -> None:
        thickness, load = f"{tr('Thickness')} [{units.label('m')}]", units.label("kN/m²")
        rows = [
            (
                layer.description,
                units.text(layer.thickness, "m") if layer.thickness else "",
                units.text(layer.weight, _weight_unit(layer)),
                units.label(_weight_unit(layer)),
                "",
                units.text(layer.load, "kN/m²", 2),
            )
            for layer in layers
        ]
        self.layers.show_rows(
            (tr("Description"), thickness, tr("Weight"), "", "G1", load), rows, lambda row, column: column <= _WEIGHT
        )
        self.layers.blockSignals(True)
        for row, layer in enumerate(layers):
            item = self._tick(row)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsUserCheckable)
            item.setCheckState(Qt.CheckState.Checked if layer.structural else Qt.CheckState.Unchecked)
        self.layers.blockSignals(False)

    def _tick(self, row: int) -> QTableWidgetItem:
        return self.layers.item(row, _STRUCTURAL) or QTableWidgetItem()

    def _edit(self, change: Callable[[LoadAnalysis], LoadAnalysis]) -> None:
        if chosen := self._chosen():
            table, name = chosen

            def edit(project: Project) -> Project:
                analysis = analysis_of(project, getattr(project, table)[name])
                return with_load_analysis(project, table, name, change(analysis))

            self.change(tr("Change {field}", field=tr("Load analysis")), edit)

    def _enter_field(self, slot: Slot, text: str) -> None:
        def change(analysis: LoadAnalysis) -> LoadAnalysis:
            value = from_text(text, slot, units.notation(), self.session.project)
            return replace(analysis, **{str(slot.path[-1]): value})

        self._edit(change)

    def _enter_layer(self, row: int, column: int, text: str) -> None:
        def change(analysis: LoadAnalysis) -> LoadAnalysis:
            layers = list(analysis.layers)
            layers[row] = replace(layers[row], **self._typed(layers[row], row, column, text))
            return replace(analysis, layers=tuple(layers))

        self._edit(change)

    def _typed(self, layer: Layer, row: int, column: int, text: str) -> dict[str, Any]:
        if column == _THICKNESS:
            # Gaining or losing its thickness changes the unit of the weight, not what the layer weighs.
            thickness = units.parse(text, "m") if text.strip() else None
            alike = bool(thickness) == bool(layer.thickness)
            return {
                "thickness": thickness,
                "weight": layer.weight if alike else round(layer.load / (thickness or 1), 4),
            }
        if column == _WEIGHT:
            return {"weight": units.parse(text, _weight_unit(layer))}
        if column == _STRUCTURAL:
            return {"structural": self._tick(row).checkState() == Qt.CheckState.Checked}
        return {"description": text}

    def _add_layer(self, layer: Layer) -> None:
        self._edit(lambda analysis: replace(analysis, layers=(*analysis.layers, layer)))

    def _remove_layer(self) -> None:
        if gone := {index.row() for index in self.layers.selectedIndexes()}:
            self._edit(lambda old: replace(old, layers=tuple(x for row, x in enumerate(old.layers) if row not in gone)))

    def _add_type(self) -> None:
        name = next(iter(free_names(self.session.project, "floor_types", tr("Floor") + " ")))
        self.change(
            tr("New floor type"),
            lambda project: with_load_analysis(
                add(project, "floor_types", {name: FloorType()}), "floor_types", name, LoadAnalysis()
            ),
        )
        self.types.setCurrentRow(len(self.session.project.floor_types) - 1)
