"""The strength of the bars placed at the ends of beams, and the shear that it can bring (§7.4.4.1.1)."""

import math
from functools import cached_property

import numpy as np

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.i18n import msg, tr
from ossatura.base.units import KPA_PER_MPA
from ossatura.design.beams import sections
from ossatura.design.beams.arrays import ranges
from ossatura.design.beams.bond import bond_of
from ossatura.design.beams.demand import STRIDE
from ossatura.design.beams.findings import CM2, Finding
from ossatura.design.beams.frames import Bay, is_pinned
from ossatura.design.beams.placed import BOTTOM, TOP, Placed
from ossatura.design.checks import Rule, Step
from ossatura.design.columns.members import overstrength
from ossatura.design.reinforcement import BeamEnds
from ossatura.ntc import beams
from ossatura.rebar.beam_axis import Travata
from ossatura.rebar.pieces import bar_area

DIAGONALS = Rule("beam.diagonals", "7.4.4.1.1", msg("Diagonal bars where the shear reverses"), "kN")


class Ends:
    """Both ends of every span of the placed travate. Every bar that reaches the face counts in full."""

    def __init__(self, placed: Placed) -> None:
        self.placed, self.spans = placed, np.unique(placed.span)
        self.points = np.stack([placed.first_of(self.spans), placed.last_of(self.spans)], axis=1)

    @cached_property
    def _slab(self) -> Floats:
        placed, options = self.placed, self.placed.context.project.beam_detailing
        area = np.zeros(len(placed))
        if options.slab_steel:
            pairs = [(t, i) for g in placed.cages for t in [placed.demand.travate[g]] for i in range(len(t.spans))]
            for (travata, index), points in zip(pairs, self.points.tolist(), strict=True):
                for end, point in enumerate(points):
                    joint = travata.joints[index + end]
                    if joint.support == "column":
                        interior, sides = 0 < index + end < len(travata.spans), min(len(joint.crossing), 2)
                        width = beams.slab_width(joint.width, options.slab_thickness, interior, sides)
                        area[point] = max(width - travata.spans[index].width, 0) * options.slab_steel / CM2
        return area

    @cached_property
    def moments(self) -> Floats:
        """MRd with the top and with the bottom stretched, under the greatest seismic compression: (2, spans, 2)."""
        placed, layers = self.placed, sections.present_layers(self.placed)
        layers.area[TOP] += self._slab
        points, face = np.tile(self.points.ravel(), 2), np.repeat([TOP, BOTTOM], self.points.size)
        N = np.minimum(placed.forces("SLV").N[0, points], 0.0) if placed.context.ductility else 0.0
        return floats(
            sections.resisting_moment(placed, layers.at(points), points, face, N, False, whole=True)[0].reshape(
                2, -1, 2
            )
        )

    def for_joints(self) -> BeamEnds:
        """Span by span, with the ends in the order of the member."""
        steel, h, points = self.placed.steel, self.placed.at.h, self.points
        at_points = (
            steel.present[TOP] + self._slab,
            steel.present[BOTTOM],
            steel.thickest.max(axis=0),
            h - steel.outer_inset.sum(axis=0),
        )
        values = floats([self.moments[BOTTOM], self.moments[TOP], *(column[points] for column in at_points)])
        return BeamEnds(*np.where(self.placed.demand.spans.flipped[self.spans, None], values[..., ::-1], values))


class CapacityShear:
    """Between the columns of each bay that has a hinge. `V` is its least and its greatest value at each point."""

    def __init__(self, placed: Placed) -> None:
        self.placed = placed
        self.overstrength = overstrength(
            placed.context, placed.context.project.edition.beam_shear_overstrength[placed.context.ductility or ""]
        )
        first, last, held_first, held_last = _hinged_bays(placed)
        ends = Ends(placed)
        start, end = placed.first_of(first), placed.last_of(last)
        self.moments = np.stack([
            ends.moments[:, np.searchsorted(ends.spans, first), 0] * held_first,
            ends.moments[:, np.searchsorted(ends.spans, last), 1] * held_last,
        ])  # fmt: skip
        self.length = placed.key[end] - placed.key[start]
        bay, points = ranges(start, end + 1)
        self.bay = np.full(len(placed), -1)
        self.bay[points] = bay
        V, M, swing = placed.sample(placed.demand.gravity)
        self.simple, self.V = np.zeros(len(placed)), np.zeros((2, len(placed)))
        self.simple[points] = V[points] - ((M[end] - M[start]) / self.length)[bay]
        self.elastic = np.stack([V - swing, V + swing])
        down, up = (
            beams.capacity_shear(self.overstrength, self.moments[0, f], self.moments[1, 1 - f], self.length)
            for f in (BOTTOM, TOP)
        )
        self.V[0, points] = np.maximum(self.simple[points] - down[bay], self.elastic[0, points])
        self.V[1, points] = np.minimum(self.simple[points] + up[bay], self.elastic[1, points])
        self.size = np.abs(self.V).max(axis=0)

    def explain(self, p: int) -> list[Step]:
        high, bay = int(self.V[1, p] >= -self.V[0, p]), self.bay[p]
        one, other = self.moments[0, 1 - high, bay], self.moments[1, high, bay]
        simple = self.simple[p] * (2 * high - 1)
        total = simple + self.overstrength * (one + other) / self.length[bay]
        numbers = f"{simple:.1f} + {self.overstrength:.2f}·({one:.1f} + {other:.1f})/{self.length[bay]:.2f}"
        return [
            Step(tr("From the bars placed at both ends"), "Vg + γRd·(MRd,1 + MRd,2)/l", numbers, f"{total:.1f} kN"),
            Step(
                tr("In a non-dissipative analysis, which it need not exceed"),
                "",
                "",
                f"{abs(self.elastic[high, p]):.1f} kN",
            ),
            Step(tr("Shear at the section"), "VEd", "", f"{self.size[p]:.1f} kN"),
        ]

    @cached_property
    def reversals(self) -> tuple[Ints, Floats]:
        """The hinges that need diagonal bars: their points, and the keys at which their zones start and end."""
        placed, demand = self.placed, self.placed.demand
        rows = [(demand.first_span[g] + h.span, h.sense, g * STRIDE + h.face, g * STRIDE + h.zone_end)
                for g in placed.cages for h in demand.frames[g].hinges if placed.context.ductility == "A"]  # fmt: skip
        span, sense, *zone = floats(rows).reshape(-1, 4).T
        points = np.where(sense > 0, placed.first_of(ints(span)), placed.last_of(ints(span)))
        low, high = self.V[:, points]
        opposite, at = np.where(high >= -low, low, -high), placed.at
        needed = beams.needs_diagonals(self.size[points], opposite, at.fctd[points], at.b[points], placed.d[points])
        return points[needed], np.sort(zone, axis=0)[:, needed]

    def diagonals(self) -> Finding:
        placed, (points, zones) = self.placed, self.reversals
        fyd, area = placed.at.fyd[points], np.zeros(len(points))
        for i, (g, low, high) in enumerate(zip(placed.at.travata[points].tolist(), *zones.tolist(), strict=True)):
            for cross in placed.cages[g].diagonals:
                if low <= g * STRIDE + cross.at <= high:
                    bond = bond_of(placed.context, placed.demand.travate[g].span_at(cross.at), "top", cross.diameter)
                    area[i] += cross.count * bar_area(cross.diameter) * min(cross.tail / bond.in_hook, 1)
        V, VRd = self.size[points], beams.diagonal_resistance(area, fyd)

        def explain(i: int) -> list[Step]:
            low, high = self.V[:, points[i]]
            return [
                Step(tr("Shear in the two senses"), "Vmin, Vmax", "", f"{low:.1f} kN, {high:.1f} kN"),
                Step(
                    tr("One set of diagonals"),
                    "As·fyd/√2",
                    f"{CM2 * area[i]:.2f}·{fyd[i]:.1f}/(10·√2)",
                    f"{VRd[i]:.1f} kN",
                ),
            ]

        def cure(i: int) -> str:
            needed = CM2 * V[i] * math.sqrt(2) / fyd[i] / KPA_PER_MPA
            return tr(
                "Cross two anchored sets of diagonal bars, each of {area:.1f} cm², in the dissipative zone.",
                area=needed,
            )

        return Finding(DIAGONALS, V, VRd, explain, cure, points=points, halves=True)


def _hinged_bays(placed: Placed) -> Ints:
    """The first and the last span of each, and whether its two ends can take a moment."""
    demand, rows = placed.demand, []
    for g in placed.cages:
        travata, frame, first = demand.travate[g], demand.frames[g], int(demand.first_span[g])
        hinged = {hinge.span for hinge in frame.hinges}
        for bay in frame.bays:
            if {bay.first, bay.last} & hinged and not _is_cantilever(travata, bay):
                held = (not is_pinned(placed.context, travata, *end) for end in ((bay.first, 0), (bay.last, 1)))
                rows.append((first + bay.first, first + bay.last, *held))
    return ints(rows).reshape(-1, 4).T


def _is_cantilever(travata: Travata, bay: Bay) -> bool:
    """Only if nothing at all meets its tip: a beam or a column there can hold it in an earthquake, whatever it does
    under gravity."""
    tips = (travata.joints[bay.first], travata.joints[bay.last + 1])
    return any(joint.support == "none" and joint.above < 0 for joint in tips)
