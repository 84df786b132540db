"""Infill panels against expulsion at SLV (§7.2.3, §7.3.6.2): a strip a metre wide that spans between the floors."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ossatura.analysis.results import Results
from ossatura.analysis.site import elastic_spectrum
from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.base.units import GRAVITY, KPA_PER_MPA
from ossatura.design.checks import CheckBatch, Rule, Step, compare, not_checked
from ossatura.design.context import Context
from ossatura.model.project import Project
from ossatura.ntc.seismic import INFILL_BEHAVIOUR_FACTOR, floor_acceleration

EXPULSION = Rule("infill.expulsion", "7.3.6.2", msg("Expulsion of the infill"), "kN/m²", unconfirmed=True)

GAMMA_M = 2.0
SLENDEREST_ARCH = 20.0
_MODULUS_OVER_STRENGTH = 1000.0
_CRACKED = 0.5


@dataclass(frozen=True, eq=False)
class Panels:
    """Arrays over panels, in kN and m. `relative_height` is z/H of the centroid."""

    weight: Floats
    thickness: Floats
    height: Floats
    fk: Floats
    fxk: Floats
    arching: Floats
    relative_height: Floats

    @cached_property
    def period(self) -> Floats:
        """Of the cracked strip, pinned at both ends."""
        stiffness = _CRACKED * _MODULUS_OVER_STRENGTH * self.fk * self.thickness**3 / 12
        return floats(2 * self.height**2 / np.pi * np.sqrt(self.weight / GRAVITY / stiffness))

    @cached_property
    def resistance(self) -> Floats:
        """The pressure that the strip takes: by arching, or else by the better of rocking and flexural strength."""
        t, h, fd = self.thickness, self.height, self.fk / GAMMA_M
        stress = self.weight * h / 2 / t
        rocking = t**2 * stress / 2 * np.maximum(1 - stress / (0.85 * fd), 0)
        uncracked = (self.fxk / GAMMA_M + np.minimum(stress, 0.2 * fd)) * t**2 / 6 * (stress < 0.85 * fd)
        bending = 8 * np.maximum(rocking, uncracked) / h**2
        arch = self.arching * (h / t <= SLENDEREST_ARCH) * fd * (t / h) ** 2
        return floats(np.maximum(bending, arch))


def check_infill(context: Context) -> Iterator[CheckBatch]:
    """A panel whose type does not say what holds it is not checked."""
    project, types = context.project, context.project.infill_types
    if project.seismic is None or project.seismic.use_class == "I" or context.results.fundamental_periods is None:
        return
    unheld = [Ref("infills", name) for name, panel in project.infills.items() if types[panel.type].held_by is None]
    choose = msg("In the infill type, choose what holds it against expulsion.")
    yield not_checked(EXPULSION, unheld, lambda row: tr(choose))
    described = [n for n, panel in project.infills.items() if types[panel.type].held_by in ("bending", "arching")]
    names = [name for name in described if types[project.infills[name].type].fk]
    why = msg("Give the compressive strength fk of the infill type.")
    yield not_checked(EXPULSION, [Ref("infills", n) for n in set(described).difference(names)], lambda row: tr(why))
    if names:
        yield _expulsion(context.results, names, panels_of(project, names))


def panels_of(project: Project, names: list[str]) -> Panels:
    elevations = [level.z for level in project.levels.values()]
    base, whole = min(elevations), max(np.ptp(elevations), 1e-9)
    rows = []
    for name in names:
        panel = project.infills[name]
        kind, beam = project.infill_types[panel.type], project.beams[panel.beam]
        middle = max(project.position(beam.start)[2], project.position(beam.end)[2]) + panel.height / 2
        strengths = KPA_PER_MPA * (kind.fk or np.nan), KPA_PER_MPA * kind.fxk
        rows.append(
            (kind.weight, kind.thickness, panel.height, *strengths, kind.held_by == "arching", (middle - base) / whole)
        )
    return Panels(*floats(rows).T)


def _expulsion(results: Results, names: list[str], panels: Panels) -> CheckBatch:
    spectrum = elastic_spectrum(results.project, "SLV")
    ground = spectrum.ag * spectrum.S
    both = [
        floor_acceleration(ground, panels.relative_height, panels.period, T1)
        for T1 in results.fundamental_periods or ()
    ]
    acceleration = np.max(both, axis=0)
    pressure = acceleration * panels.weight / INFILL_BEHAVIOUR_FACTOR
    # A panel on the top floor has no beam over it: a parapet, which neither arches nor spans.
    parapet = panels.relative_height > 1
    resistance = np.where(parapet, np.nan, panels.resistance)

    def explain(row: int) -> list[Step]:
        arches = panels.arching[row] and panels.height[row] <= SLENDEREST_ARCH * panels.thickness[row]
        return [
            Step(tr("Period of the panel"), "Ta", result=f"{panels.period[row]:.3f} s"),
            Step(tr("Relative height"), "z/H", result=f"{panels.relative_height[row]:.2f}"),
            Step("[C7.2.11]", "Sa", result=f"{acceleration[row]:.3f} g"),
            Step(
                tr("Demand"),
                "Sa·w/qa",
                f"{acceleration[row]:.3f}·{panels.weight[row]:.2f}/2",
                f"{pressure[row]:.2f} kN/m²",
            ),
            Step(tr("Resistance"), "fd·(t/h)²" if arches else "8·MRd/h²", result=f"{panels.resistance[row]:.2f} kN/m²"),
        ]

    def cure(row: int) -> str:
        if parapet[row]:
            return tr(
                "The panel stands free above the top floor. Check it as a parapet, "
                "and give it a type checked by other means."
            )
        return tr("Use a thicker panel, build it tight to the beams, or hold it with mesh (C7.3.6.2).")

    subjects = [Ref("infills", name) for name in names]
    return compare(EXPULSION, subjects, pressure, resistance, explain=explain, cure=cure, combination=lambda row: "SLV")
