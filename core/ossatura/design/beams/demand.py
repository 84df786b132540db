"""What is asked of every travata, along its clear spans. None of it depends on the bars."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ossatura.analysis.results import MY, MZ, VY, VZ, Envelope, LimitState, N, T
from ossatura.base.arrays import Bools, Floats, Ints, floats, ints
from ossatura.design.beams.arrays import ranges
from ossatura.design.beams.chains import chains
from ossatura.design.beams.frames import Frame, frame_of, is_dissipative
from ossatura.design.beams.geometry import travata_through
from ossatura.design.context import Context, per_context
from ossatura.design.foundations.beam_demand import design_envelope
from ossatura.ntc import beams, shear
from ossatura.rebar.beam_axis import Travata

STRIDE = 2048.0
"""A key is an abscissa plus this times the number of the travata, so that one sorted array holds them all."""
TOUCH = 1e-5
TIP = 0.065
"""Where the concrete stops, the first section checked is this far inside the cover."""
_NOISE = 0.01


class Spans(NamedTuple):
    """One entry for each span of each travata. `flange` is the mean width stretched at the top and at the bottom."""

    travata: Ints
    member: Ints
    profile: Ints
    flipped: Bools
    primary: Bools
    twisted: Bools
    start: Floats
    end: Floats
    b: Floats
    h: Floats
    cover: Floats
    area: Floats
    top_flange: Floats
    bottom_flange: Floats
    fck: Floats
    fcd: Floats
    fctm: Floats
    fctd: Floats
    fyk: Floats
    fyd: Floats


class Forces(NamedTuple):
    """An envelope, in the travata's axes. Pairs are (2, points): moments are those that stretch the top and the
    bottom, so hogging is positive in the first; N and V are least and greatest. Vy, T and Mz are sizes."""

    moment: Floats
    shifted: Floats
    N: Floats
    V: Floats
    Vy: Floats
    T: Floats
    Mz: Floats

    @staticmethod
    def of(table: Floats) -> "Forces":
        return Forces(table[0:2], table[2:4], table[4:6], table[6:8], table[8], table[9], table[10])


@dataclass(frozen=True, eq=False)
class Demand:
    """Points are sorted by `key`. Each lies between `station` and `next_station`, at `weight` from the first."""

    context: Context
    travate: tuple[Travata, ...]
    frames: tuple[Frame, ...]
    number: dict[tuple[int, ...], int]
    first_span: Ints
    spans: Spans
    span: Ints
    key: Floats
    station: Ints
    next_station: Ints
    weight: Floats

    usual_stirrup = 8
    """What sets the depth of the bars in a cage that has no stirrups."""

    @cached_property
    def first_point(self) -> Ints:
        """Of each span, and one past the last."""
        return np.searchsorted(self.span, np.arange(len(self.spans.b) + 1))

    @cached_property
    def strength_states(self) -> tuple[LimitState, ...]:
        seismic = self.context.project.seismic
        if seismic is None:
            return ("ULS",)
        important = seismic.use_class in ("III", "IV") and "SLD" in self.context.results.seismic_states
        return ("ULS", "SLV", "SLD") if important else ("ULS", "SLV")

    @cached_property
    def envelopes(self) -> dict[LimitState, Envelope]:
        states: tuple[LimitState, ...] = (*self.strength_states, "rare", "frequent", "quasi_permanent")
        return {state: design_envelope(self.context, state) for state in states}

    @cached_property
    def last_placed(self) -> dict[int, tuple[object, Floats]]:
        """For each travata, the last bars placed and their table: proposal, joints and checks all place the same."""
        return {}

    @cached_property
    def tables(self) -> dict[LimitState, Floats]:
        """The rows of `Forces`."""
        return {state: self._table(e.low, e.high) for state, e in self.envelopes.items()}

    @cached_property
    def gravity(self) -> Floats:
        """In the seismic combination: V, M, and how far V swings in a non-dissipative analysis."""
        seismic = self.context.results.seismic()
        swing = seismic.to_non_dissipative * seismic.magnitudes[:, :, VZ].max(axis=0)
        V, M, most = self._sample(np.stack([seismic.gravity[:, VZ], seismic.gravity[:, MY], swing], axis=1))
        return np.stack([np.where(self.spans.flipped[self.span], -V, V), M, most])

    @cached_property
    def structural_moment(self) -> Floats:
        """Under the G1 loads alone."""
        results, moment = self.context.results, np.zeros(len(self.context.results.stations.x))
        for name, case in self.context.project.load_cases.items():
            if case.kind == "G1":
                moment += results.case(name).forces[:, MY]
        return self._sample(moment)

    @cached_property
    def zones(self) -> Floats:
        """The keys at which each dissipative zone starts and ends."""
        return floats(
            [(g * STRIDE + a, g * STRIDE + b) for g, f in enumerate(self.frames) for a, b in f.zones]
        ).reshape(-1, 2)

    @cached_property
    def hangers(self) -> Floats:
        rows = [(g * STRIDE + a, g * STRIDE + b, F) for g, f in enumerate(self.frames) for a, b, F in f.hangers]
        return floats(rows).reshape(-1, 3)

    @cached_property
    def stretches(self) -> tuple[Floats, Bools]:
        """For each span, the abscissae of the supports it lies between, (2, spans); and whether it is a cantilever."""
        ends, free = np.zeros((len(self.spans.b), 2)), np.zeros(len(self.spans.b), dtype=bool)
        for first, travata, frame in zip(self.first_span.tolist(), self.travate, self.frames, strict=False):
            for bay in frame.stretches:
                own = slice(first + bay.first, first + bay.last + 1)
                ends[own] = travata.joints[bay.first].at, travata.joints[bay.last + 1].at
                free[own] = bay.free_start != bay.free_end
        return ends.T, free

    @cached_property
    def deep_spans(self) -> tuple[Floats, Bools]:
        """For each span, the length between its supports if it makes a deep beam, else zero; and whether it is a
        cantilever, whose length counts twice."""
        (start, end), free = self.stretches
        lengths = (end - start) * (1 + free)
        return lengths * (lengths < beams.DEEP_SPAN * self.spans.h - TOUCH), free

    @cached_property
    def meshes(self) -> Floats:
        """For each span, the steel that each side needs each way as a deep beam."""
        (lengths, free), at = self.deep_spans, self.spans
        return floats(
            beams.deep_mesh(at.b) * ((lengths > 0) & ~free & (at.h - 2 * at.cover > beams.MESH_SPACING + 0.03))
        )

    def _sample(self, values: Floats) -> Floats:
        return floats(values[self.station].T * (1 - self.weight) + values[self.next_station].T * self.weight)

    def _table(self, low: Floats, high: Floats) -> Floats:
        low, high = (np.where(np.abs(v) < _NOISE, 0.0, v) for v in map(self._sample, (low, high)))
        size, flipped = np.maximum(-low, high), self.spans.flipped[self.span]
        moment = [-low[MY], high[MY]]
        V = np.where(flipped, [-high[VZ], -low[VZ]], [low[VZ], high[VZ]])
        T_ = size[T] * self.spans.twisted[self.span]
        return np.stack([*moment, *map(self._shifted, moment), low[N], high[N], *V, size[VY], T_, size[MZ]])

    @cached_property
    def _windows(self) -> tuple[Floats, Floats, Ints]:
        """How far the shift reaches from each point: for the flattest struts, and never past a column."""
        bays = [
            (first + b.first, first + b.last)
            for first, f in zip(self.first_span, self.frames, strict=False)
            for b in f.bays
        ]
        first, last = ints(bays).reshape(-1, 2).T
        bay = np.repeat(np.arange(len(first)), last - first + 1)[self.span]
        begin, stop = self.first_point[first][bay], self.first_point[last + 1][bay]
        shift = shear.moment_shift((self.spans.h - self.spans.cover - 0.012)[self.span], shear.GREATEST_COT)
        low, high = (
            np.maximum(self.key - shift, self.key[begin] + TOUCH),
            np.minimum(self.key + shift, self.key[stop - 1] - TOUCH),
        )
        inner = (
            np.maximum(np.searchsorted(self.key, low - 2 * TOUCH), begin),
            np.minimum(np.searchsorted(self.key, high + 2 * TOUCH), stop),
        )
        return low, high, np.stack(inner, axis=1).ravel()

    def _shifted(self, moment: Floats) -> Floats:
        low, high, bounds = self._windows
        within = np.maximum.reduceat(np.append(moment, 0.0), bounds)[::2]
        return floats(np.max([within, np.interp(low, self.key, moment), np.interp(high, self.key, moment)], axis=0))

    def between(self, keys: Floats) -> tuple[Ints, Floats]:
        """For those keys that lie inside a clear span and on no point: the point before, and the weight of the next."""
        return _between(self.key, self.span, keys)


def _between(key: Floats, span: Ints, wanted: Floats) -> tuple[Ints, Floats]:
    wanted = np.unique(wanted.round(6))
    after = np.clip(np.searchsorted(key, wanted), 1, len(key) - 1)
    inside = (span[after - 1] == span[after]) & (wanted > key[after - 1] + TOUCH) & (wanted < key[after] - TOUCH)
    after, wanted = after[inside], wanted[inside]
    return after - 1, (wanted - key[after - 1]) / (key[after] - key[after - 1])


@per_context
def demand_of(context: Context) -> Demand:
    travate = tuple(travata_through(context, chain) for chain in chains(context))
    frames = tuple(frame_of(context, travata) for travata in travate)
    spans = _spans(context, travate)
    number = {chain: g for g, chain in enumerate(chains(context))}
    first_span = np.cumsum([0, *(len(travata.spans) for travata in travate)])
    return Demand(context, travate, frames, number, first_span, spans, *_points(context, travate, frames, spans))


def _spans(context: Context, travate: tuple[Travata, ...]) -> Spans:
    placement = context.placement
    rows = [
        (g, s.member, s.flipped, s.start, s.end, s.width, s.depth, s.cover)
        for g, t in enumerate(travate)
        for s in t.spans
    ]
    travata, member, flipped, *sizes = floats(rows).T
    members = ints(member)
    profile = placement.profile_index[members]
    primary = np.array([is_dissipative(context, m) for m in members.tolist()])
    twisted = np.array([not placement.entities[m].waive_torsion for m in members.tolist()])
    archive = np.zeros((len(placement.profiles), 9))
    for number in np.unique(profile).tolist():
        p = placement.profiles[number]
        c, halves = p.concrete, _mean_widths(context, number)
        archive[number] = p.outline.area, *halves, c.fck, c.fcd, c.fctm, c.fctd, p.steel.fyk, p.steel.fyd
    return Spans(ints(travata), members, profile, flipped > 0, primary, twisted, *sizes, *archive[profile].T)


def _mean_widths(context: Context, number: int) -> tuple[float, float]:
    """Above and below the centroid."""
    outline = context.placement.profiles[number].outline
    y_low, z_low, y_high, z_high = outline.bounds
    upper = outline.polygon.intersection(shapely.box(y_low, 0, y_high, z_high)).area
    return upper / z_high, (outline.area - upper) / -z_low


def _checked_lengths(travate: tuple[Travata, ...]) -> Floats:
    """The clear spans, less the tips that no bar can reach."""
    bounds = []
    for travata in travate:
        own = [[span.clear_start, span.clear_end] for span in travata.spans]
        for run in (*travata.runs["top"], *travata.runs["bottom"]):
            first, last = own[run.first], own[run.last]
            first[0] = max(first[0], min(run.low + TIP, (2 * first[0] + first[1]) / 3))
            last[1] = min(last[1], max(run.high - TIP, (last[0] + 2 * last[1]) / 3))
        bounds += own
    return floats(bounds)


def _points(
    context: Context, travate: tuple[Travata, ...], frames: tuple[Frame, ...], spans: Spans
) -> tuple[Ints, Floats, Ints, Ints, Floats]:
    """The analysis's stations, and the ends of the checked lengths, the dissipative zones and the hanging steel."""
    stations = context.results.stations
    first, last = stations.at_faces[spans.member].T
    span, station = ranges(first, last + 1)
    station = np.where(spans.flipped[span], (first + last)[span] - station, station)
    x = stations.x[station]
    key = spans.travata[span] * STRIDE + np.where(spans.flipped[span], spans.end[span] - x, spans.start[span] + x)
    key = np.maximum.accumulate(key)
    bounds = _checked_lengths(travate) + spans.travata[:, None] * STRIDE
    marks = [g * STRIDE + at for g, f in enumerate(frames) for zone in (*f.zones, *f.hangers) for at in zone[:2]]
    before, weight = _between(key, span, np.concatenate([bounds.ravel(), marks]))
    before, weight = np.concatenate([np.arange(len(key)), before]), np.concatenate([0 * key, weight])
    order = np.argsort(before + weight, kind="stable")
    before, weight = before[order], weight[order]
    after = before + (weight > 0)
    key, span = key[before] + weight * (key[after] - key[before]), span[before]
    kept = (key >= bounds[span, 0] - 2 * TOUCH) & (key <= bounds[span, 1] + 2 * TOUCH)
    return span[kept], key[kept], station[before][kept], station[after][kept], weight[kept]
