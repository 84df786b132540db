"""The cage of the piles under one node and the mats of their cap: fields, a picture, and diagrams along the shaft."""

from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLabel, QLineEdit, QTabWidget, QWidget

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import Check
from ossatura.design.foundations.demand import states_of
from ossatura.design.piles.diagrams import diagrams_of
from ossatura.design.piles.kind import cage_of
from ossatura.design.reinforcement import Group
from ossatura.model.pile_layout import clusters
from ossatura.rebar.pile_cage import value_at, with_value
from ossatura_app.window import parts, units
from ossatura_app.window.actions.widgets import scrolled
from ossatura_app.window.bars.pile.views import CagePicture, ShaftPlots
from ossatura_app.window.results.display import STATE_LABELS
from ossatura_app.window.results.piles import STATES
from ossatura_app.window.session import Session

Line = tuple[str, tuple[tuple[str, str], ...]]
"""A label, then the path and the unit of each of its fields. A count has no unit."""

SHAFT: tuple[Line, ...] = (
    (msg("Bars"), (("shaft.count", ""), ("shaft.diameter", "Ø"))),
    (msg("Extra bars at the head"), (("shaft.extra_diameter", "Ø"), ("shaft.extra_length", "m"))),
    (msg("Spiral"), (("shaft.spiral_diameter", "Ø"), ("shaft.pitch", "m"))),
    (msg("Pitch at the head, and its length"), (("shaft.head_pitch", "m"), ("shaft.head_length", "m"))),
    (msg("Anchorage and hook"), (("shaft.anchorage", "m"), ("shaft.hook", "m"))),
    (msg("Lap"), (("shaft.lap", "m"),)),
)
CAP: tuple[Line, ...] = (
    (msg("Bottom, along x"), (("cap.bottom.0.count", ""), ("cap.bottom.0.diameter", "Ø"))),
    (msg("Bottom, along y"), (("cap.bottom.1.count", ""), ("cap.bottom.1.diameter", "Ø"))),
    (msg("Top, along x"), (("cap.top.0.count", ""), ("cap.top.0.diameter", "Ø"))),
    (msg("Top, along y"), (("cap.top.1.count", ""), ("cap.top.1.diameter", "Ø"))),
    (msg("Hoops round the sides"), (("cap.ties", ""), ("cap.tie_diameter", "Ø"))),
    (msg("Legs of the bars"), (("cap.leg", "m"),)),
)


class PileEditor(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.group: Group | None = None
        self.fields: dict[str, QLineEdit] = {}
        self._units: dict[str, tuple[str, QLabel]] = {}
        self.hoops = QCheckBox(tr("Single hoops at the head"))
        self.hoops.clicked.connect(lambda: self._set("shaft.hoops", self.hoops.isChecked()))
        self.shaft_box = self._box(tr("Pile"), SHAFT, self.hoops)
        self.cap_box = self._box(tr("Pile cap"), CAP)
        self.picture, self.plots, self.state = CagePicture(), ShaftPlots(), QComboBox()
        self.state.activated.connect(self._plot)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.picture, tr("Bars"))
        self.tabs.addTab(
            parts.holding(parts.column(parts.row(self.state, None, margin=4), self.plots)), tr("Along the shaft")
        )
        self.tabs.currentChanged.connect(self._plot)
        inputs = parts.holding(parts.column(self.shaft_box, self.cap_box, None, margin=8, spacing=8))
        self.setLayout(parts.row(scrolled(inputs, 400), self.tabs, spacing=0))
        units.choice.changed.connect(self._refresh)

    def _box(self, title: str, lines: tuple[Line, ...], last: QWidget | None = None) -> QWidget:
        grid = QGridLayout()
        grid.setSpacing(3)
        grid.setColumnStretch(0, 1)
        for row, (label, fields) in enumerate(lines):
            grid.addWidget(parts.label(tr(label), "field"), row, 0)
            for column, (path, unit) in enumerate(fields):
                box = self.fields[path] = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
                box.setFixedWidth(52)
                box.setAccessibleName(tr(label))
                box.editingFinished.connect(partial(self._typed, path))
                self._units[path] = unit, parts.label(role="faint")
                self._units[path][1].setFixedWidth(26)
                grid.addWidget(box, row, 1 + 2 * column)
                grid.addWidget(self._units[path][1], row, 2 + 2 * column)
        return parts.holding(parts.column(parts.label(title, "group"), grid, *filter(None, [last]), spacing=3))

    def show_group(self, group: Group) -> None:
        self.group = group
        self._refresh()

    def point_at(self, check: Check) -> None:
        along = check.x >= 0
        if along and (found := self.state.findData("SLV" if check.combination.startswith("SLV") else "ULS")) >= 0:
            self.state.setCurrentIndex(found)
        self.tabs.setCurrentIndex(int(along))
        self._plot()
        self.plots.mark(check.x)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._plot()

    def _refresh(self) -> None:
        calculation, group = self.session.calculation, self.group
        if calculation is None or group is None or calculation.reinforcement.of(group.subjects[0]) is None:
            return
        cage = cage_of(group)
        self.shaft_box.setVisible(cage.shaft is not None)
        self.cap_box.setVisible(cage.cap is not None)
        self.hoops.setChecked(bool(value_at(cage, "shaft.hoops")))
        for path, box in self.fields.items():
            (unit, label), value = self._units[path], value_at(cage, path)
            label.setText({"": "Ø", "Ø": "mm"}.get(unit) or units.label(unit))
            box.setText("" if value is None else units.text(value, unit) if unit == "m" else str(value))
        self.picture.show_cage(clusters(calculation.context.project)[group.subjects[0]], calculation.pieces(group))
        chosen = self.state.currentData() or "SLV"
        self.state.clear()
        for state in states_of(calculation.context, *STATES):
            self.state.addItem(tr(STATE_LABELS.get(state, state)), state)
        self.state.setCurrentIndex(max(self.state.findData(chosen), 0))
        self._plot()

    def _plot(self) -> None:
        calculation, group = self.session.calculation, self.group
        if calculation and group and self.state.count() and self.tabs.currentIndex():
            self.plots.show_diagrams(
                diagrams_of(calculation.context, group.subjects[0], self.state.currentData(), cage_of(group).shaft)
            )

    def _typed(self, path: str) -> None:
        box, length = self.fields[path], self._units[path][0] == "m"
        if not box.isModified():
            return
        box.setModified(False)
        try:
            value = units.parse(box.text(), "m" * length)
        except OssaturaError as error:
            self.session.refused.emit(error)
            self._refresh()
        else:
            self._set(path, value if length else round(value))

    def _set(self, path: str, value: float) -> None:
        if self.group is None:
            return
        cage = cage_of(self.group)
        if value_at(cage, path) in (value, None) or not self.session.set_bars(
            {self.group.subjects[0]: with_value(cage, path, value)}
        ):
            self._refresh()
