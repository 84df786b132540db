"""The soil under travi rovesce: its pressure, and the checks of bearing, settlement and loss of contact."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ossatura.analysis.beds import Sole, soles
from ossatura.analysis.demands import Demands
from ossatura.analysis.footings import fill_pressure
from ossatura.analysis.results import LimitState
from ossatura.base.arrays import Floats, floats, ints
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import Rule, Step
from ossatura.design.context import Context, per_context
from ossatura.design.findings import Finding, worst
from ossatura.design.foundations.demand import Spread, spread_of, states_of
from ossatura.design.foundations.grip import inclination
from ossatura.design.foundations.settling import settlement_finding
from ossatura.design.foundations.ties import components
from ossatura.design.soil import shallow
from ossatura.ntc.actions import GAMMA_G1

BEARING = Rule("foundation_beam.bearing", "6.4.2.1", msg("Bearing capacity under the beam"), "kPa")
SEISMIC_BEARING = Rule(
    "foundation_beam.seismic_bearing", "7.11.5.3.1", msg("Seismic bearing capacity under the beam"), "kPa"
)
TENSION = Rule("foundation_beam.soil_tension", "6.4.2", msg("Soil in tension"), "%", "detailing", unconfirmed=True)
TOLERATED_TENSION = 10.0
"""Of the compression under a line of beams, in percent: past it a linear analysis is not trusted."""
AXIS, EDGE = range(2)
IN_LINE = 0.94


@per_context
def pressures(context: Context) -> Demands:
    """In kPa, (soles, points, 2): on the axis of each underside, and what its twist adds at the edge."""
    solution, every = context.results.solution, soles(context.project)
    bed = solution.beds[0]
    scale = floats([(-sole.winkler, sole.winkler * sole.width / 2) for sole in every])[:, None]

    def of_gaps(gaps: Floats) -> Floats:
        return floats(bed.motion(gaps).reshape(len(gaps), len(every), -1, 2) * scale)

    found = solution.derived(lambda moved: of_gaps(bed.gaps_from(moved)), ints([]))
    loaded = of_gaps(bed.gaps_under(solution.loading))
    return replace(found, service=found.service + loaded, ultimate=found.ultimate + loaded)


@per_context
def _spreads(context: Context) -> dict[LimitState, Spread]:
    states = states_of(context, "ULS", "SLV", "SLD", "rare")
    return {state: spread_of(context, pressures(context), state) for state in states}


@dataclass(frozen=True, eq=False)
class Strip:
    """One trave rovescia. `line` has the numbers of the soles that run on in line with it, its own included."""

    context: Context
    number: int
    line: tuple[int, ...]

    @property
    def sole(self) -> Sole:
        return soles(self.context.project)[self.number]

    @property
    def ref(self) -> Ref:
        return self.context.refs[self.sole.member]

    @cached_property
    def line_length(self) -> float:
        return sum(float(soles(self.context.project)[number].x[-1]) for number in self.line)

    def pressure(self, state: LimitState) -> Spread:
        """(combinations, points, 2)."""
        names, mean, swing = _spreads(self.context)[state]
        return Spread(names, *(values[:, self.number, : len(self.sole.x)] for values in (mean, swing)))

    def findings(self) -> Iterator[Finding]:
        states = states_of(self.context, "ULS", "SLV", "SLD")
        yield self._bearing("ULS")
        if len(states) > 1:
            yield worst(map(self._bearing, states[1:]))
        yield worst(map(self.tension, states))
        rare, sole = self.pressure("rare"), self.sole
        mean = rare.mean[..., AXIS].mean(axis=1) + self._fill
        sunk = rare.mean[..., AXIS].max() / sole.winkler
        yield settlement_finding(self.context.project, (sole.width, self.line_length), mean, rare.names, sunk)

    @cached_property
    def _fill(self) -> float:
        """The soil that rests on the beam, spread over its width."""
        outline = self.context.placement.profile(self.sole.member).outline
        return fill_pressure(self.context.project, outline.area / outline.width)

    def _bearing(self, state: LimitState) -> Finding:
        """The greatest pressure along the axis, against the resistance of the whole line under that pressure."""
        found, sole, static = self.pressure(state), self.sole, state == "ULS"
        rows, peak = np.arange(len(found.names)), found.high[..., AXIS].argmax(axis=1)
        pressure = found.high[rows, peak, AXIS] + self._fill * (GAMMA_G1.unfavourable if static else 1.0)
        eccentricity = sole.width / 6 * found.size[rows, peak, EDGE] / np.maximum(pressure, 1e-6)
        area = sole.width * self.line_length
        node, axes = self.context.placement.nodes[sole.member, 0], self.context.placement.axes[sole.member, :2, :2]
        along, across = inclination(self.context, int(node), state, axes).T * np.maximum(pressure, 0) * area
        outcome = shallow.bearing_resistance(
            self.context.project, sole.width, self.line_length, np.maximum(pressure, 1e-6) * area,
            across=across, along=along, eccentricity_across=eccentricity, seismic=not static,
        )  # fmt: skip
        limit = outcome.value / area
        row = int(np.argmax(pressure / np.maximum(limit, 1e-9)))

        def steps() -> list[Step]:
            numbers = f"{outcome.value[row]:.0f}/({sole.width:.2f}·{self.line_length:.2f})"
            return [
                Step(tr("Greatest pressure on the axis, with the soil above"), "p", result=f"{pressure[row]:.0f} kPa"),
                *outcome.steps(row),
                Step(tr("Over the whole line of beams"), "Rd/(B·L)", numbers, f"{limit[row]:.0f} kPa"),
            ]

        def cure() -> str:
            wider = sole.width * min(pressure[row] / max(limit[row], 1e-9), 3)
            return outcome.missing or tr("Widen its underside to about {width:.2f} m.", width=wider)

        rule, x = BEARING if static else SEISMIC_BEARING, float(sole.x[peak[row]])
        return Finding(rule, pressure[row], limit[row], steps, cure, combination=found.names[row], x=x)

    def compressed_area(self, state: LimitState, water: float) -> Floats:
        """In each combination, where the pressure on the axis passes that of the `water`."""
        return floats((self.pressure(state).low[..., AXIS] + self._fill > water) @ self.sole.area)

    def tension(self, state: LimitState) -> Finding:
        """The pull of the soil on this beam, over the push on its whole line."""
        found, every = self.pressure(state), soles(self.context.project)
        pull = np.maximum(-found.low[..., AXIS] - self._fill, 0) @ self.sole.area
        others = (replace(self, number=number).pressure(state).mean[..., AXIS] + self._fill for number in self.line)
        push = sum(np.maximum(values, 0) @ every[number].area for number, values in zip(self.line, others, strict=True))
        share = 100 * pull / np.maximum(push, 1e-6)
        row = int(share.argmax())
        return Finding(
            TENSION,
            share[row],
            TOLERATED_TENSION,
            lambda: [
                Step(tr("Least pressure on the axis"), result=f"{found.low[row, :, AXIS].min():.0f} kPa"),
                Step(tr("Pull under this beam, over the push under its line"), result=f"{share[row]:.1f} %"),
            ],
            lambda: tr("The beam lifts off the soil. Deepen it, carry it on past the column, or add weight."),
            combination=found.names[row],
        )


@per_context
def strips(context: Context) -> tuple[Strip, ...]:
    members, placement = [sole.member for sole in soles(context.project)], context.placement
    ends, along = placement.tied_to[placement.nodes[members]], placement.axes[members, 0]
    meet = (ends[:, None, :, None] == ends[None, :, None, :]).any(axis=(2, 3))
    lines = components(len(members), np.argwhere(meet & (np.abs(along @ along.T) > IN_LINE)))
    return tuple(Strip(context, n, tuple(np.flatnonzero(lines == line).tolist())) for n, line in enumerate(lines))


@per_context
def wing_actions(context: Context) -> dict[int, tuple[float, float]]:
    """For each trave rovescia wider than its web: the ultimate moment and shear, by metre, at the root of a wing."""
    found = {}
    for strip in strips(context):
        section, sole = context.placement.profile(strip.sole.member).section, strip.sole
        spare = sole.width - getattr(section, "web", sole.width)
        if spare > 1e-6:
            reach = spare if abs(sole.offset) > 1e-6 else spare / 2
            spreads = map(strip.pressure, states_of(context, "ULS", "SLV"))
            edge = max(max(float((s.high[..., AXIS] + s.size[..., EDGE]).max()) for s in spreads), 0.0)
            found[sole.member] = edge * reach**2 / 2, edge * reach
    return found
