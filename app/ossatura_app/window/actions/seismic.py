"""The earthquake: site, limit states, spectra, and q with its reasoning."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.site import SEISMIC, design_spectrum, hazard_source, reference_period, state_rows, with_hazard
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.model.edits import put
from ossatura.model.project import Project
from ossatura.model.seismic import Seismic, SeismicState
from ossatura.ntc.seismic import LIMIT_STATES, return_period
from ossatura.ntc.spectra import LONGEST_PERIOD, Hazard, Spectrum
from ossatura_app.window import parts, theme, units
from ossatura_app.window.actions.site import SiteBox
from ossatura_app.window.actions.widgets import ROW_HEIGHT, Panel, Plot, TextTable, scrolled, show_lines
from ossatura_app.window.forms.form import Form
from ossatura_app.window.session import Session

_GROUPS = {
    msg("Seismic action"): ("use_class", "soil", "topography", "prefer_typed"),
    msg("Behaviour factor"): (
        "ductility", "system_x", "system_y", "regular_in_plan", "regular_in_height", "q", "q_sld",
    ),
    msg("Analysis"): ("method", "damping", "vertical", "irregular_infill"),
    msg("Checks of the building"): (
        "infill", "infill_drift", "gap", "neighbour_height", "topping", "topping_mesh", "chord_steel",
    ),
}  # fmt: skip
_FIRST_TYPED = 2


def _with_earthquake(project: Project) -> Project:
    return project if project.seismic else put(project, {SEISMIC: Seismic()})


class SeismicPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.switch = QCheckBox(tr("Design for the earthquake"))
        self.switch.clicked.connect(self._switched)
        self.site = SiteBox(session, _with_earthquake)
        self.forms = [Form(session, [SEISMIC], fields) for fields in _GROUPS.values()]
        self.life = Form(session, [Ref("settings", "")], ("edition", "nominal_life"))
        inputs = parts.column(self.switch, self.site, self.life, margin=8, spacing=4)
        for title, form in zip(_GROUPS, self.forms, strict=True):
            inputs.addWidget(parts.label(tr(title), "group"))
            inputs.addWidget(form)
        inputs.addStretch(1)

        self.table = TextTable()
        self.table.setFixedHeight(5 * ROW_HEIGHT + 10)
        self.table.entered.connect(self._enter_hazard)
        self.source = parts.label(role="faint", wrap=True)
        self.plot = Plot()
        self.reasons = [parts.label(wrap=True) for _ in "XY"]
        reasons = parts.row(spacing=12)
        for axis, label in zip("XY", self.reasons, strict=True):
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            reasons.addLayout(parts.column(parts.label(tr("q along {axis}", axis=axis), "group"), label), 1)
        shown = parts.column(self.table, self.source, self.cause, self.plot, reasons, margin=8, spacing=4)
        shown.setStretchFactor(self.plot, 1)
        self.outputs = parts.holding(shown)
        self.setLayout(parts.row(scrolled(parts.holding(inputs), 370), self.outputs, spacing=0))

    def draw(self) -> None:
        project = self.session.project
        self.switch.setChecked(project.seismic is not None)
        self.outputs.setEnabled(project.seismic is not None)
        self._show_states({})
        self.plot.start("T [s]", "Sa [g]")
        for label in (self.source, *self.reasons):
            label.clear()
        if project.seismic is None:
            self.source.setText(tr("The earthquake is off: only the static combinations are designed for."))
            return
        for axis, label in zip("XY", self.reasons, strict=True):
            label.setText("\n".join(behaviour(self.session.drawable, axis).steps()))
        rows = state_rows(project)
        self._show_states({row.state: (row.hazard, row.spectrum) for row in rows})
        period = f"VR = {reference_period(project):g} {tr('years')}."
        asked = tr("Choose a comune, give the coordinates, or type ag, F0 and Tc* in the table.")
        show_lines(self.source, [f"{period} {hazard_source(project) if rows else asked}"])
        self._plot(self.session.drawable, {row.state: row.spectrum for row in rows})

    def _show_states(self, known: dict[str, tuple[Hazard, Spectrum]]) -> None:
        project, rows = self.session.project, []
        for state in LIMIT_STATES:
            years = f"{return_period(reference_period(project), state):.0f}" if project.seismic else ""
            cells = [""] * 7
            if state in known:
                hazard, spectrum = known[state]
                values = (*hazard[1:], spectrum.S, spectrum.TB, spectrum.TC, spectrum.TD)
                cells = [units.text(hazard.ag, decimals=4), *(units.text(value, decimals=3) for value in values)]
            rows.append((state, years, *cells))
        headers = ("", f"TR [{tr('years')}]", "ag [g]", "F0", "Tc* [s]", "S", "TB [s]", "TC [s]", "TD [s]")
        self.table.show_rows(headers, rows, lambda row, column: 0 <= column - _FIRST_TYPED < len(Hazard._fields))

    def _plot(self, project: Project, elastic: dict[SeismicState, Spectrum]) -> None:
        colours = theme.colours()
        shades = dict(zip(LIMIT_STATES, (colours.passed, colours.near, colours.accent, colours.faint), strict=True))
        for state, spectrum in elastic.items():
            self._curve(spectrum, shades[state], tr("{state} elastic", state=state), dashed=True)
        if "SLV" not in elastic:
            return
        along_x, along_y = (design_spectrum(project, "SLV", axis) for axis in ("X", "Y"))
        designs = {"X, Y": (along_x, colours.accent)}
        if along_x != along_y:
            designs = {"X": (along_x, colours.accent), "Y": (along_y, colours.failed)}
        if project.seismic and project.seismic.vertical:
            designs["Z"] = design_spectrum(project, "SLV", "Z"), colours.load
        for axes, (spectrum, colour) in designs.items():
            self._curve(spectrum, colour, tr("SLV design {axes}, q = {q:.2f}", axes=axes, q=spectrum.q))
        self.plot.setXRange(0, LONGEST_PERIOD, padding=0)
        self.plot.setLimits(yMin=0)

    def _curve(self, spectrum: Spectrum, colour: str, name: str, dashed: bool = False) -> None:
        periods = np.union1d(np.linspace(0, LONGEST_PERIOD, 161), (spectrum.TB, spectrum.TC))
        self.plot.curve(periods, spectrum(periods), colour, name, dashed)

    def _switched(self, on: bool) -> None:
        label = tr("Change {field}", field=tr("Earthquake"))
        self.change(label, lambda project: put(project, {SEISMIC: Seismic() if on else None}))

    def _enter_hazard(self, row: int, column: int, text: str) -> None:
        def edit(project: Project) -> Project:
            value = units.parse(text) if text.strip() else None
            return with_hazard(project, LIMIT_STATES[row], Hazard._fields[column - _FIRST_TYPED], value)

        self.change(tr("Change {field}", field=tr("Typed hazard")), edit)
