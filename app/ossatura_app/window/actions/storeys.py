"""The results of the building as a whole, table by table, each with a small plot."""

import numpy as np
import shapely
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QPushButton

from ossatura.analysis.results import Results, Storeys
from ossatura.analysis.site import SEISMIC
from ossatura.analysis.storeys import own_direction
from ossatura.analysis.structural_type import free_stiffness
from ossatura.base.arrays import Floats, floats
from ossatura.base.i18n import tr
from ossatura.design.storeys.regularity import assumption_warnings, behaviours_for, measured_seismic
from ossatura.design.storeys.sway import base_of, drifts, gaps
from ossatura.design.storeys.tables import Table, storey_tables
from ossatura.model.edits import put
from ossatura.model.floor_plans import floor_plans, parts_of
from ossatura.model.seismic import SYSTEM_LABELS
from ossatura.ntc.seismic import LEAST_PARTICIPATING_MASS, THETA_NEGLIGIBLE
from ossatura_app.window import parts, theme, units
from ossatura_app.window.actions.widgets import Panel, Plot, TextTable, show_lines
from ossatura_app.window.session import Session


class StoreysPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._tables: list[Table] = []
        self.topics = QListWidget()
        self.topics.setFixedWidth(210)
        self.topics.setIconSize(QSize(16, 16))
        self.topics.setWordWrap(True)
        self.topics.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.topics.setProperty("role", "side")
        self.topics.currentRowChanged.connect(self.refresh_if_seen)
        self.table, self.plot = TextTable(), Plot()
        self.table.may_copy = session.may_export
        self.plot.setFixedWidth(300)
        self.state = parts.label(role="faint", wrap=True)
        self.note = parts.label(role="faint", wrap=True)
        self.measured = parts.label(wrap=True)
        self.adopt = QPushButton(tr("Take q from these"))
        self.adopt.setToolTip(parts.tip(tr("Sets the structural type and the regularity as measured")))
        self.adopt.clicked.connect(self._adopt)
        verdict = parts.row(self.measured, self.adopt)
        verdict.setStretch(0, 1)
        self.body = parts.holding(
            parts.row(self.topics, parts.column(self.table, self.note, spacing=4), self.plot, spacing=8)
        )
        box = parts.column(self.state, self.body, verdict, self.cause, margin=8, spacing=6)
        box.setStretch(1, 1)
        self.setLayout(box)
        session.calculation_changed.connect(self.refresh_if_seen)

    def draw(self) -> None:
        results = self.session.calculation.results if self.session.calculation else None
        self._list_topics(storey_tables(results, _shown) if results else [])
        show_lines(self.state, self._state())
        self.body.setVisible(bool(self._tables))
        self.adopt.hide()
        self.measured.hide()
        if results is None or not self._tables:
            return
        table = self._tables[self.topics.currentRow()]
        self.table.wide_first = table.key == "regularity"
        self.table.show_rows(table.headers, table.rows, beyond=table.beyond)
        self.note.setText(table.note)
        self.plot.setVisible(table.key != "regularity")
        if results.storeys:
            self._plot(table.key, results, results.storeys)
            self._judge(results, results.storeys)

    def _state(self) -> list[str]:
        if self.session.calculation is None:
            return [tr("Calculate to see masses, modes, drift and regularity.")]
        if self.session.stale:
            return [tr("The model has changed since these results.")]
        return [] if self._tables else [tr("There are no storey results: the project has no earthquake.")]

    def _list_topics(self, tables: list[Table]) -> None:
        row = self.topics.currentRow()
        key, keys = self._tables[row].key if self._tables else None, [table.key for table in tables]
        self._tables = tables
        self.topics.blockSignals(True)
        if [self.topics.item(n).text() for n in range(self.topics.count())] != [table.title for table in tables]:
            self.topics.clear()
            self.topics.addItems([table.title for table in tables])
            self.topics.setCurrentRow(keys.index(key) if key in keys else 0)
        for number, table in enumerate(tables):
            colours = theme.colours()
            look = ("alert-outline", colours.near) if table.beyond else ("table", colours.faint)
            self.topics.item(number).setIcon(theme.icon(*look))
        self.topics.blockSignals(False)

    def _judge(self, results: Results, storeys: Storeys) -> None:
        if results.project.seismic is None:
            return
        seismic = measured_seismic(results, storeys)
        along_x, along_y = behaviours_for(results.project, seismic)
        line = tr(
            "As measured: X {x}, Y {y}; {plan}, {height}: q = {qx:.2f} and {qy:.2f}.",
            x=tr(SYSTEM_LABELS[along_x.system]).lower(),
            y=tr(SYSTEM_LABELS[along_y.system]).lower(),
            plan=tr("regular in plan") if seismic.regular_in_plan else tr("not regular in plan"),
            height=tr("regular in height") if seismic.regular_in_height else tr("not regular in height"),
            qx=along_x.q,
            qy=along_y.q,
        )
        show_lines(self.measured, [line])
        self.adopt.setVisible(not self.session.stale and seismic != results.project.seismic)
        show_lines(self.cause, assumption_warnings(results))

    def _adopt(self) -> None:
        if (current := self.session.current) and current.results.storeys:
            seismic = measured_seismic(current.results, current.results.storeys)
            self.change(tr("Change {field}", field=tr("Behaviour factor")), lambda p: put(p, {SEISMIC: seismic}))

    def _plot(self, key: str, results: Results, storeys: Storeys) -> None:
        if key == "masses":
            self._plot_centres(results, storeys)
        elif key == "modes" and results.modes:
            shares = 100 * np.vstack([np.zeros(3), results.modes.mass_shares.cumsum(axis=0)])
            numbers = floats(range(len(shares)))
            self.plot.start(tr("Mode"), "ΣM (%)", legend_low=True)
            for axis, colour in enumerate(_axis_colours()):
                self.plot.curve(numbers, shares[:, axis], colour, "XY"[axis])
            self.plot.curve(
                numbers, np.full(len(shares), 100 * LEAST_PARTICIPATING_MASS), theme.colours().failed, dashed=True
            )
        elif key == "stiffness":
            self._profile(storeys, "K (kN/mm)", free_stiffness(storeys) / 1000)
        elif key == "shears":
            shears = units.scaled(own_direction(storeys.shaking["SLV"].shears), "kN")
            self._profile(storeys, f"V ({units.label('kN')})", shears)
        elif key == "drifts" and (found := drifts(results, storeys)):
            self._profile(storeys, "q·dr/h (‰)", 1000 * found.ratios, 1000 * found.limit)
        elif key == "theta":
            self._profile(storeys, "θ", storeys.theta, THETA_NEGLIGIBLE)
        elif key == "gaps":
            self.plot.start("dE (cm)", "z (m)", legend_low=True)
            moved = 100 * np.vstack([np.zeros(2), gaps(results, storeys).own])
            for axis, colour in enumerate(_axis_colours()):
                self.plot.curve(moved[:, axis], np.r_[base_of(storeys), storeys.z], colour, "XY"[axis])

    def _profile(self, storeys: Storeys, title: str, values: Floats, limit: float | None = None) -> None:
        """A step for each storey."""
        self.plot.start(title, "z (m)")
        z = np.c_[storeys.z - storeys.heights, storeys.z].ravel()
        for axis, colour in enumerate(_axis_colours()):
            self.plot.curve(np.r_[0, values[:, axis].repeat(2), 0], np.r_[z[0], z, z[-1]], colour, "XY"[axis])
        if limit is not None:
            self.plot.curve(floats([limit, limit]), z[[0, -1]], theme.colours().failed, dashed=True)

    def _plot_centres(self, results: Results, storeys: Storeys) -> None:
        self.plot.start("X (m)", "Y (m)", to_scale=True)
        for plan in floor_plans(results.project).values():
            for part in parts_of(plan):
                x, y = shapely.get_coordinates(part.exterior).T
                self.plot.curve(x, y, theme.colours().beam)
        centres = (storeys.mass_centres, storeys.stiffness_centres)
        for points, colour, name, symbol in zip(centres, _axis_colours(), "GR", "o+", strict=True):
            self.plot.points(points[:, 0], points[:, 1], colour, name, symbol)


def _shown(unit: str) -> tuple[str, int]:
    return units.label(unit), units.notation().power(unit)


def _axis_colours() -> tuple[str, str]:
    return theme.colours().accent, theme.colours().selected
