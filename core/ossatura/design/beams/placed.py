"""The steel really placed, at every section that can govern: the analysis's stations, and where bars and zones end."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ossatura.analysis.results import LimitState
from ossatura.base.arrays import Bools, Floats, Ints, floats, ints
from ossatura.base.units import MM_PER_M
from ossatura.design.beams.arrays import ranges
from ossatura.design.beams.bond import LEAST_HOOKED, bond_of
from ossatura.design.beams.demand import STRIDE, TOUCH, Demand, Forces, Spans
from ossatura.ntc import anchorage, beams
from ossatura.rebar.beam_cage import BeamBar, BeamCage
from ossatura.rebar.beam_layout import laps_of, layer_pitch
from ossatura.section.reinforced import bar_area

TOP, BOTTOM = 0, 1
_BESIDE = 1e-3


class BarTable(NamedTuple):
    """One entry for each bar of each cage. The pairs, (2, bars), are for its start and its end.

    At a distance r from an end the bar gives `head` + r/`ramp` of its strength, and nothing while r < `dead`. `lap` is
    the overlap there, if any. `held` ends lie past the clear spans of the run. `inset` is from the cover to its axis.
    """

    face: Ints
    layer: Ints
    first_span: Ints
    last_span: Ints
    bars: Floats
    diameter: Floats
    inset: Floats
    key: Floats
    ramp: Floats
    head: Floats
    dead: Floats
    lap: Floats
    held: Bools


class Steel(NamedTuple):
    """Each is (2, points), for the top and the bottom. Insets are from that face to the centroid of the bars.

    `outer` (layer 1) and `inner` are the areas developed there. `present` counts every bar in full and a lap once.
    `counted`, for the least steel, is `developed` with the bars anchored in end supports taken in full.
    """

    outer: Floats
    inner: Floats
    outer_inset: Floats
    inner_inset: Floats
    present: Floats
    present_inset: Floats
    counted: Floats
    thick_bars: Floats
    outer_bars: Floats
    thinnest: Floats
    thickest: Floats
    width: Floats
    deepest: Floats

    @property
    def developed(self) -> Floats:
        return self.outer + self.inner


class Stirrups(NamedTuple):
    """At each point. Where there are none the legs are zero and the spacing is infinite."""

    diameter: Floats
    spacing: Floats
    legs: Floats

    @property
    def leg(self) -> Floats:
        """As/s of one leg."""
        return floats(bar_area(self.diameter) / self.spacing)


class Placed:
    """Some travate, given by their rising numbers in the demand, with their cages."""

    def __init__(self, demand: Demand, numbers: Sequence[int], cages: Sequence[BeamCage]) -> None:
        self.demand, self.context = demand, demand.context
        self.cages = dict(zip(numbers, cages, strict=True))
        self.bars = _bar_table(demand, self.cages)
        zones = [(g * STRIDE + z.start, g * STRIDE + z.end, z.diameter, z.spacing, z.legs)
                 for g, cage in self.cages.items() for z in cage.stirrups]  # fmt: skip
        self._zones = floats(zones).reshape(-1, 5).T
        first = demand.first_point[demand.first_span]
        own = ranges(first[ints(numbers)], first[ints(numbers) + 1])[1]
        before, weight = demand.between(self._marks())
        before, weight = np.concatenate([own, before]), np.concatenate([0.0 * own, weight])
        order = np.argsort(before + weight, kind="stable")
        self.before, self.weight = before[order], weight[order]
        self.after = self.before + (self.weight > 0)
        self.key, self.span = self.sample(demand.key), demand.span[self.before]
        self.at = Spans(*(column[self.span] for column in demand.spans))  # type: ignore[arg-type]
        self.s = self.key - self.at.travata * STRIDE
        self._forces: dict[LimitState, Forces] = {}

    def __len__(self) -> int:
        return len(self.key)

    def sample(self, values: Floats) -> Floats:
        """Values given at the demand's points, on the last axis."""
        low = values.take(self.before, axis=-1)
        return floats(low + (values.take(self.after, axis=-1) - low) * self.weight)

    def forces(self, state: LimitState) -> Forces:
        if state not in self._forces:
            self._forces[state] = Forces.of(self.sample(self.demand.tables[state]))
        return self._forces[state]

    def combination(self, state: LimitState, point: int, force: int, high: bool) -> str:
        """The name of the one that gives the greatest or the least value of a force, in the member's own axes."""
        envelope, station = self.demand.envelopes[state], self.demand.station[self.before[point]]
        return envelope.names[int((envelope.high_by if high else envelope.low_by)[station, force])]

    def first_of(self, spans: Ints) -> Ints:
        return np.searchsorted(self.span, spans)

    def last_of(self, spans: Ints) -> Ints:
        return np.searchsorted(self.span, spans, side="right") - 1

    def within(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Every (interval, point) with the point's key in the interval."""
        return ranges(np.searchsorted(self.key, low - TOUCH), np.searchsorted(self.key, high + TOUCH))

    @cached_property
    def _zone_reach(self) -> tuple[Floats, Floats]:
        """A zone serves half a spacing past its ends; and, at the end of a span only, up to 5 cm."""
        start, end, _, spacing, _ = self._zones
        key, first = self.demand.key, self.demand.first_point
        opens, closes = key[first[:-1]], key[first[1:] - 1]
        before = opens[np.maximum(np.searchsorted(opens, start + TOUCH) - 1, 0)]
        after = closes[np.minimum(np.searchsorted(closes, end - TOUCH), len(closes) - 1)]
        low, high = (
            np.where(np.abs(edge - at) <= beams.FIRST_HOOP + TOUCH, edge, at)
            for edge, at in ((before, start), (after, end))
        )
        return np.minimum(low, start - spacing / 2), np.maximum(high, end + spacing / 2)

    def _marks(self) -> Floats:
        bars, (start, end, *_) = self.bars, self._zones
        inward = floats([[1], [-1]])
        weakest = (bars.key + inward * (bars.dead - _BESIDE))[bars.dead > 0]
        low, high = self._zone_reach
        alone = (low - _BESIDE)[~np.isin(start, end)], (high + _BESIDE)[~np.isin(end, start)]
        shared = start[np.isin(start, end)]
        return np.concatenate(
            [(bars.key - inward * _BESIDE).ravel(), weakest, *alone, shared - _BESIDE, shared + _BESIDE]
        )

    @cached_property
    def dissipative(self) -> Bools:
        inside = np.zeros(len(self), dtype=bool)
        inside[self.within(*self.demand.zones.T)[1]] = True
        return inside & self.at.primary

    @cached_property
    def hanging(self) -> Floats:
        """The load of other beams that the stirrups must lift, in kN/m."""
        low, high, force = self.demand.hangers.T
        hanger, point = self.within(low, high)
        return floats(np.bincount(point, (force / (high - low))[hanger], len(self)))

    @cached_property
    def zone(self) -> Ints:
        """The strongest stirrup zone over each point; failing that, one that serves it; else −1. They are numbered
        through all the cages."""
        start, end, diameter, spacing, legs = self._zones
        chosen = np.full(len(self), -1)
        order = np.argsort(legs * diameter**2 / spacing, kind="stable")
        for low, high in (self._zone_reach, (start, end)):
            zone, point = self.within(low[order], high[order])
            rank = np.full(len(self), -1)
            np.maximum.at(rank, point, zone)
            chosen = np.where(rank >= 0, np.append(order, -1)[rank], chosen)
        return chosen

    @cached_property
    def stirrups(self) -> Stirrups:
        columns = zip(self._zones[2:], (0.0, np.inf, 0.0), strict=True)
        return Stirrups(*(np.append(values, none)[self.zone] for values, none in columns))

    @cached_property
    def stirrup_diameter(self) -> Floats:
        """The one that sets the depth of the bars, at each point."""
        known = np.zeros(len(self.demand.travate))
        known[list(self.cages)] = [cage.stirrup_diameter or self.demand.usual_stirrup for cage in self.cages.values()]
        return floats(known[self.at.travata])

    @cached_property
    def d(self) -> Floats:
        """The smaller effective depth of the two faces."""
        return floats(np.maximum(self.at.h - self.steel.present_inset.max(axis=0), 0.01))

    @cached_property
    def side_steel(self) -> tuple[Floats, Floats]:
        """The area of the side bars, developed and in full."""
        rows = []
        for g, cage in self.cages.items():
            for side in cage.side_bars:
                span = self.demand.travate[g].span_at((side.start + side.end) / 2)
                ramp = bond_of(self.context, span, "top", side.diameter).in_span
                rows.append(
                    (g * STRIDE + side.start, g * STRIDE + side.end, ramp, side.per_side, side.diameter, span.member)
                )
        start, end, ramps, per_side, diameter, member = floats(rows).reshape(-1, 6).T
        bar, point = self.within(start, end)
        area = (2 * per_side * bar_area(diameter))[bar] * (member[bar] == self.at.member[point])
        run = np.minimum(self.key[point] - start[bar], end[bar] - self.key[point])
        share = np.minimum(run / ramps[bar], 1) * (run >= anchorage.least_length(diameter)[bar])
        return floats(np.bincount(point, area * share, len(self))), floats(np.bincount(point, area, len(self)))

    @cached_property
    def side_rows(self) -> tuple[Floats, Floats]:
        """How many side bars each side has, and their area; where sets overlap, those of the greater."""
        rows, area = np.zeros((2, len(self)))
        for g, cage in self.cages.items():
            for side in cage.side_bars:
                member = self.demand.travate[g].span_at((side.start + side.end) / 2).member
                own = slice(
                    *np.searchsorted(self.key, (g * STRIDE + side.start - TOUCH, g * STRIDE + side.end + TOUCH))
                )
                count = side.per_side * (self.at.member[own] == member)
                rows[own], area[own] = (
                    np.maximum(rows[own], count),
                    np.maximum(area[own], count * bar_area(side.diameter)),
                )
        return rows, area

    @cached_property
    def steel(self) -> Steel:
        bars, n = self.bars, len(self)
        first = np.maximum(np.searchsorted(self.key, bars.key[0] - TOUCH), self.first_of(bars.first_span))
        stop = np.minimum(np.searchsorted(self.key, bars.key[1] + TOUCH), self.last_of(bars.last_span) + 1)
        bar, point = ranges(first, stop)
        developed, counted, present = _shares(bars, bar, self.key[point])
        slot, outer = bars.face[bar] * n + point, bars.layer[bar] == 1
        count, diameter, inset = bars.bars[bar], bars.diameter[bar], bars.inset[bar]
        area = (bars.bars * bar_area(bars.diameter))[bar]

        def total(values: Floats) -> Floats:
            return floats(np.bincount(slot, values, 2 * n)).reshape(2, n)

        def centre(weights: Floats) -> Floats:
            whole, bare = total(weights), (self.stirrup_diameter + 8) / MM_PER_M
            inside = np.where(whole > 0, total(weights * inset) / np.maximum(whole, 1e-30), bare)
            return floats(np.minimum(self.at.cover + inside, self.at.h / 2).round(5))

        thinnest, thickest = np.full(2 * n, np.inf), np.zeros(2 * n)
        np.minimum.at(thinnest, slot, diameter)
        np.maximum.at(thickest, slot, diameter)
        deepest = np.zeros(2 * n)
        np.maximum.at(deepest, slot, inset)
        gap = anchorage.least_clear_spacing(thickest, self.context.project.beam_detailing.aggregate)
        taken = count * present * (diameter / MM_PER_M + gap[slot])
        widths = np.bincount(slot + 2 * n * (bars.layer[bar] - 1), taken, 2 * n * bars.layer.max(initial=1))
        strong, there = area * developed, area * present
        return Steel(
            outer=total(strong * outer).round(9),
            inner=total(strong * ~outer).round(9),
            outer_inset=centre(there * outer),
            inner_inset=centre(strong * ~outer),
            present=total(there).round(9),
            present_inset=centre(there),
            counted=total(area * counted).round(9),
            thick_bars=total(count * counted * (diameter >= beams.LEAST_SEISMIC_BAR)).round(6),
            outer_bars=total(count * present * outer).round(6),
            thinnest=thinnest.reshape(2, n),
            thickest=thickest.reshape(2, n),
            width=(widths.reshape(-1, 2 * n).max(axis=0) - gap).reshape(2, n).round(6),
            deepest=self.at.cover + deepest.reshape(2, n),
        )


def _shares(bars: BarTable, bar: Ints, key: Floats) -> tuple[Floats, Floats, Floats]:
    """How much of each bar is developed, counted and present at each key."""
    developed, counted, present = np.ones((3, len(bar)))
    for end, inward in enumerate((1, -1)):
        run = np.maximum(inward * (key - bars.key[end][bar]), 0)
        share = (bars.head[end][bar] + run / bars.ramp[end][bar]) * (run >= bars.dead[end][bar] - TOUCH)
        lap = bars.lap[end][bar]
        developed = np.minimum(developed, share)
        counted = np.minimum(counted, np.maximum(share, bars.held[end][bar]))
        present = np.minimum(present, np.where(lap > 0, run / np.maximum(lap, 1e-9), 1))
    return developed, counted, present


def _bar_table(demand: Demand, cages: dict[int, BeamCage]) -> BarTable:
    known, rows = demand.last_placed, [np.empty((0, 19))]
    for g, cage in cages.items():
        laid = cage.bars, cage.stirrup_diameter or demand.usual_stirrup, layer_pitch(cage)
        if (entry := known.get(g)) is None or entry[0] != laid:
            entry = known[g] = laid, floats(_bar_rows(demand, g, *laid)).reshape(-1, 19)
        rows.append(entry[1])
    table = np.concatenate(rows).T.copy()
    *pairs, held = table[7:].reshape(2, 6, -1).swapaxes(0, 1)
    return BarTable(*ints(table[:4]), *table[4:7], *pairs, held > 0)  # type: ignore[call-arg]


def _bar_rows(demand: Demand, g: int, bars: tuple[BeamBar, ...], stirrup: int, pitch: float) -> list[list[float]]:
    travata, first = demand.travate[g], int(demand.first_span[g])
    overlaps = {}
    for lap in laps_of(travata, bars):
        overlaps[lap.first, 1] = overlaps[lap.second, 0] = lap.end - lap.start
    rows = []
    for index, bar in enumerate(bars):
        run = travata.run_of(bar)
        inset = (stirrup + bar.diameter / 2) / MM_PER_M + (bar.layer - 1) * pitch
        row = [
            bar.face == "bottom",
            bar.layer,
            first + run.first,
            first + run.last,
            bar.count,
            bar.diameter,
            inset,
        ]
        for end, (at, hook) in enumerate(((bar.start, bar.start_hook), (bar.end, bar.end_hook))):
            own = min(max(travata.index_at(at), run.first), run.last)
            span, (before, after) = travata.spans[own], travata.joints[own : own + 2]
            bond, overlap = bond_of(demand.context, span, bar.face, bar.diameter), overlaps.get((index, end), 0.0)
            at = min(max(at, run.low), run.high)
            supported = before.low <= at <= before.high or after.low <= at <= after.high
            ramp = bond.in_support if supported else bond.in_span
            head, dead = bond.hook_share(hook), bond.least
            if overlap >= bond.least:
                ramp, head, dead = max(overlap, bond.lap), 0.0, 0.0
            elif hook:
                dead = max(LEAST_HOOKED * bar.diameter / MM_PER_M - hook.length - hook.tail, 0.0)
            edge = demand.key[
                demand.first_point[first + run.last + 1] - 1 if end else demand.first_point[first + run.first]
            ]
            key = g * STRIDE + at
            row += [key, ramp, head, dead, overlap, key >= edge - TOUCH if end else key <= edge + TOUCH]
        rows.append(row)
    return rows
