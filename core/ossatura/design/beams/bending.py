"""Bending, with the axial force and the lateral moment where there are any, and the depth of the neutral axis."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ossatura.analysis.results import MY, LimitState
from ossatura.base.arrays import Bools, Floats, floats
from ossatura.base.i18n import msg, tr
from ossatura.design.beams import sections
from ossatura.design.beams.arrays import worst_in_runs
from ossatura.design.beams.findings import CM2, Finding, cm_up, face_name, grown, quotient
from ossatura.design.beams.placed import BOTTOM, TOP, Placed
from ossatura.design.beams.truss import Truss
from ossatura.design.checks import Rule, Step
from ossatura.model.sections import LSection
from ossatura.ntc import beams

BENDING = {
    "ULS": Rule("beam.bending", "4.1.2.3.4", msg("Bending"), "kNm"),
    "SLV": Rule("beam.bending_seismic", "7.4.4.1.1", msg("Bending in the earthquake"), "kNm"),
    "SLD": Rule("beam.bending_sld", "7.3.6.1", msg("Bending at SLD"), "kNm"),
}
NEUTRAL_AXIS = Rule("beam.neutral_axis", "4.1.1.1", msg("Depth of the neutral axis"), family="detailing")


class Resisting:
    """The resisting moments of the developed bars without axial force, each worked out when first asked for."""

    def __init__(self, placed: Placed) -> None:
        self.placed = placed

    def _both_faces(self, elastic: bool) -> Floats:
        placed, n = self.placed, len(self.placed)
        points, face = np.tile(np.arange(n), 2), np.repeat([TOP, BOTTOM], n)
        layers = sections.developed_layers(placed).at(points)
        return sections.resisting_moment(placed, layers, points, face, 0.0, elastic).reshape(3, 2, n)

    @cached_property
    def ultimate(self) -> Floats:
        """MRd, x and d, each (2, points)."""
        return self._both_faces(False)

    @cached_property
    def at_first_yield(self) -> Floats:
        return self._both_faces(True)


def stays_elastic(placed: Placed, state: LimitState) -> Bools:
    """Beams with no dissipative detailing resist the earthquake up to first yield only."""
    return ~placed.at.primary & (state != "ULS")


class Bending:
    """One limit state. Arrays are (2, points): with the top, then the bottom, stretched."""

    def __init__(self, resisting: Resisting, state: LimitState, truss: Truss) -> None:
        self.placed = placed = resisting.placed
        self.state, self.forces = state, placed.forces(state)
        self.elastic = stays_elastic(placed, state)
        plain = resisting.at_first_yield if self.elastic.all() else resisting.ultimate
        if self.elastic.any():
            plain = np.where(self.elastic, resisting.at_first_yield, plain)
        self.plain, self.x, self.d = plain
        self.for_torsion = truss.chord_force * placed.d
        self.moment = np.maximum(self.forces.shifted + self.for_torsion, 0.0)
        self.demand, self.capacity, self.N = self.moment.copy(), self.plain.copy(), np.zeros(self.moment.shape)
        self.ratio = quotient(self.demand, self.capacity)
        self.general = self.forces.N.any(axis=0) | (self.forces.Mz > 0)
        for elastic in (False, True):
            if (these := self.general & (self.elastic == elastic)).any():
                self._with_every_force(these, elastic)

    def _with_every_force(self, these: Bools, elastic: bool) -> None:
        """The domain is convex, so the corners of the envelope cover every combination."""
        placed, forces, points = self.placed, self.forces, np.flatnonzero(these)
        profiles = placed.context.placement.profiles
        lopsided = any(isinstance(profiles[number].section, LSection) for number in np.unique(placed.at.profile))
        corners = [(face, end, sign) for face in (TOP, BOTTOM) for end in (0, 1) for sign in (1, -1)[: 1 + lopsided]]
        actions = floats([(forces.N[e], (2 * f - 1) * self.moment[f], s * forces.Mz) for f, e, s in corners])[
            :, :, points
        ]
        N, My, Mz = actions.swapaxes(0, 1).reshape(3, -1)
        MRd, use = sections.biaxial(placed, np.tile(points, len(corners)), N, My, Mz, elastic).reshape(
            2, 2, -1, len(points)
        )
        worst = use.argmax(axis=1)[:, None]
        for target, values in ((self.ratio, use), (self.capacity, MRd), (self.N, N.reshape(use.shape))):
            target[:, points] = np.take_along_axis(values, worst, axis=1)[:, 0]
        self.demand[:, points] = np.hypot(self.moment[:, points], forces.Mz[points])

    def findings(self) -> Iterator[Finding]:
        for face in (TOP, BOTTOM):
            yield self._finding(face)

    def _finding(self, face: int) -> Finding:
        placed, ratio = self.placed, self.ratio[face]
        return Finding(
            BENDING[self.state],
            self.demand[face],
            self.capacity[face],
            lambda p: self._explain(face, p),
            lambda p: self._cure(face, p),
            where=(self.demand[face] > 0) | (ratio > 0),
            given_ratio=ratio,
            combination=lambda p: placed.combination(self.state, p, MY, face == BOTTOM),
            face=face,
            halves=face == TOP,
            wanted=lambda: self._wanted(face),
        )

    def _wanted(self, face: int) -> Floats:
        """Once the concrete governs, more stretched steel is of little use without more compressed steel."""
        developed, wanted = self.placed.steel.developed, np.zeros(self.ratio.shape)
        wanted[face] = grown(developed[face], self.ratio[face], 1.15)
        crushing = (self.x[face] > np.where(self.elastic, 0.48, 0.55) * self.d[face]) | (
            self.N[face] < -0.2 * self._squash
        )
        wanted[1 - face] = grown(developed[1 - face], self.ratio[face], 2) * crushing
        return wanted

    @cached_property
    def _squash(self) -> Floats:
        return floats(1000 * self.placed.at.area * self.placed.at.fcd)

    def _explain(self, face: int, p: int) -> list[Step]:
        at, steel, forces = self.placed.at, self.placed.steel, self.forces
        shifted, torsion = forces.shifted[face, p], self.for_torsion[p]
        steps = [
            Step(tr("Moment at the section"), "M", "", f"{forces.moment[face, p]:.1f} kNm"),
            Step(tr("With the diagram shifted by 0.9·d·cotθ/2, for cotθ = 2.5"), "M*", "", f"{shifted:.1f} kNm"),
        ]
        if torsion > 0:
            numbers = f"{shifted:.1f} + {torsion / self.placed.d[p]:.1f}·{self.placed.d[p]:.3f}"
            steps.append(
                Step(
                    tr("With the pull of torsion on this face"), "M* + Ft·d", numbers, f"{self.moment[face, p]:.1f} kNm"
                )
            )
        areas = f"{CM2 * steel.developed[face, p]:.2f} cm², {CM2 * steel.developed[1 - face, p]:.2f} cm²"
        steps += [
            Step(tr("Stretched steel placed"), "", "", f"{CM2 * steel.present[face, p]:.2f} cm²"),
            Step(tr("Steel developed here, stretched and compressed"), "As, A's", "", areas),
            Step(tr("Design strengths"), "fcd, fyd", "", f"{at.fcd[p]:.2f} MPa, {at.fyd[p]:.1f} MPa"),
        ]
        if self.general[p]:
            others = f"{self.N[face, p]:.1f} kN, {forces.Mz[p]:.1f} kNm"
            steps.append(Step(tr("Acting with it, at their worst"), "N, Mz", "", others))
        else:
            sizes = f"{at.b[p]:.3f} m, {self.d[face, p]:.3f} m"
            steps.append(Step(tr("Section"), "b, d", "", sizes))
            if not self.elastic[p]:
                steps.append(Step(tr("Neutral axis"), "x", "", f"{self.x[face, p]:.3f} m"))
        what = tr("Resistance at first yield") if self.elastic[p] else tr("Ultimate resistance")
        numbers = f"{self.demand[face, p]:.1f} / {self.capacity[face, p]:.1f}"
        return [
            *steps,
            Step(what, "MRd", "", f"{self.capacity[face, p]:.1f} kNm"),
            Step(tr("Ratio"), "MEd / MRd", "" if self.general[p] else numbers, f"{self.ratio[face, p]:.3f}"),
        ]

    def _cure(self, face: int, p: int) -> str:
        at, steel = self.placed.at, self.placed.steel
        developed, present, ratio = steel.developed[face, p], steel.present[face, p], self.ratio[face, p]
        plain = self.demand[face, p] / (900 * self.placed.d[p] * at.fyd[p]) + max(self.N[face, p], 0) / (
            2000 * at.fyd[p]
        )
        needed = 1.03 * developed * ratio if ratio < 2 else max(plain, 2 * developed)
        if needed <= present:
            return tr("Lengthen or hook the {bars}: {needed:.1f} cm² must be developed here, and {area:.1f} cm² are.",
                      bars=face_name(face), needed=CM2 * needed, area=CM2 * developed)  # fmt: skip
        more = tr("Add {area:.1f} cm² to the {bars}", area=CM2 * (needed - developed), bars=face_name(face))
        if ratio >= 2:
            return more + "."
        return more + tr(", or deepen the beam to {depth} cm.", depth=cm_up(at.h[p] * ratio))


def neutral_axis(placed: Placed) -> Finding:
    """At the sections of greatest hogging and sagging of each half span, in bending alone. Compressed bars count as
    far as they are developed."""
    moment, at = placed.forces("ULS").moment, placed.at
    for state in placed.demand.strength_states:
        moment = np.maximum(moment, placed.forces(state).moment)
    halves = 2 * placed.span + (placed.s > (at.start + at.end) / 2)
    peaks = [worst_in_runs(moment[face], halves) for face in (TOP, BOTTOM)]
    points, face = np.concatenate(peaks), np.repeat([TOP, BOTTOM], len(peaks[0]))
    limit, present = beams.greatest_neutral_depth(at.fck[points]), placed.steel.counted[:, points]
    layers, other_face = sections.present_layers(placed).at(points), (1 - face, np.arange(len(points)))
    compressed = present[other_face]
    layers.area[other_face] = np.minimum(layers.area[other_face], compressed)
    _, x, d = sections.resisting_moment(placed, layers, points, face, 0.0, False)
    # In a shallow beam the compressed bars lie near the neutral axis, and are far from yielding.
    stress = np.clip(700 * (1 - placed.steel.present_inset[1 - face, points] / (limit * d)), 60, at.fyd[points])
    lacking = np.maximum(x - limit * d, 0) * 0.81 * (at.b * at.fcd)[points] / stress

    def cure(i: int) -> str:
        more = tr(
            "Add {area:.1f} cm² to the {bars}", area=math.ceil(10 * CM2 * lacking[i]) / 10, bars=face_name(1 - face[i])
        )
        return more + tr(", or deepen the beam to {depth} cm.", depth=cm_up(at.h[points[i]] * x[i] / d[i] / limit[i]))

    return Finding(
        NEUTRAL_AXIS,
        x / d,
        limit,
        lambda i: [
            Step(
                tr("At the ultimate moment"), "x / d", f"{x[i]:.3f} / {d[i]:.3f}", f"{x[i] / d[i]:.3f} ≤ {limit[i]:.2f}"
            )
        ],
        cure,
        where=moment[face, points] > 0,
        face=face,
        points=points,
        wanted=lambda: np.where((face != [[TOP], [BOTTOM]]) & (lacking > 0), compressed + lacking, 0.0),
    )
