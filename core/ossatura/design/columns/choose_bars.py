"""Chooses the longitudinal bars: one diameter for a whole line, and on each storey the lightest layout that passes."""

import math
from collections.abc import Callable, Mapping
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.units import MM_PER_M
from ossatura.design.columns import beams, limits
from ossatura.design.columns.bars import Bars
from ossatura.design.columns.bases import bases
from ossatura.design.columns.bending import bending_estimate
from ossatura.design.columns.capacity import base_strengths
from ossatura.design.columns.check import around, check_bars
from ossatura.design.columns.deflection import deflection_ratio
from ossatura.design.columns.ladders import Ladder, ladder_of
from ossatura.design.columns.lines import line_of
from ossatura.design.columns.members import dissipative_class, members_of
from ossatura.design.columns.rows import quotient
from ossatura.design.columns.service import worst_in_service
from ossatura.design.context import Context
from ossatura.design.joints.frames import BeamSteel
from ossatura.design.joints.hierarchy import hierarchy
from ossatura.model.detailing_columns import ColumnDetailing
from ossatura.ntc import columns
from ossatura.rebar.column_layouts import Layout

_PASSING = 1 + 1e-9
_FAILING_COST = 1.0
"""Against costs in m² of steel: no saving makes up for a failure."""
_ANOTHER_DIAMETER = 1.2
"""On the cost of bars that cannot carry on from those already in the next storey."""
_TIES_IN_A_METRE = 4e-4
"""The usual area of hoops, in m² a metre, by which a layout pays for its cross-ties."""
_SPARE_BARS, _SPARE_HOOPS = (14.0, 16.0, 20.0, 24.0, 26.0, 30.0), (8.0, 10.0, 12.0, 14.0, 16.0)
_CLOSEST_HOOPS = 0.04
_WORTH_A_CHANGE = 1.15
"""A storey takes the layout of the one below unless that is heavier by this factor."""


class Choice(NamedTuple):
    ladder: Ladder
    rung: int
    all_tied: bool = False

    @property
    def layout(self) -> Layout:
        return self.ladder.layout(self.rung, self.all_tied)

    @property
    def steel(self) -> float:
        return self.ladder.steel(self.rung)

    @property
    def cost(self) -> float:
        """Thick bars need longer laps."""
        ties = len(self.layout.ties) * math.sqrt(self.ladder.outline.area) * _TIES_IN_A_METRE
        return self.steel * (1 + self.ladder.diameter / 60) + ties

    def heavier(self, ratio: float = 1.0) -> "Choice | None":
        """Strength grows more slowly than steel, so the rungs that fall well short of `ratio` are passed over."""
        if not self.ladder.has(self.rung + 1):
            return None
        return self._replace(rung=max(self.rung + 1, self.ladder.first_with(0.85 * min(ratio, 2.0) * self.steel)))


class Stock(NamedTuple):
    """The diameters to choose from, thinnest first, and the least spacing of hoops."""

    bars: list[float]
    hoops: list[float]
    closest: float

    @staticmethod
    def of(options: ColumnDetailing) -> "Stock":
        """An empty list stands for the default one."""
        usual = ColumnDetailing()
        bars, hoops = options.bar_diameters or usual.bar_diameters, options.hoop_diameters or usual.hoop_diameters
        return Stock(sorted(map(float, set(bars))), sorted(map(float, set(hoops))), options.least_hoop_spacing)

    def widened(self) -> "Stock":
        """For a line that the office's own sizes cannot reinforce."""
        return Stock(sorted({*self.bars, *_SPARE_BARS}), sorted({*self.hoops, *_SPARE_HOOPS}), _CLOSEST_HOOPS)


class BarChooser:
    """`fixed` are the layouts of the neighbours that are not being proposed. `choose` leaves in `failing` the
    members for which it found no bars that pass."""

    def __init__(
        self, context: Context, members: Ints, fixed: Mapping[int, Layout], steel: BeamSteel, stock: Stock
    ) -> None:
        self.context, self.members, self.fixed, self.steel = context, members, fixed, steel
        self.found = members_of(context)
        self.is_column = bool(self.found.column[members].all())
        self.stock, self.failing = stock, set[int]()
        self._diameters = stock.bars if self.is_column else sorted({*stock.bars, beams.LEAST_DIAMETER})
        least = limits.least_column_steel(context, members) * self.is_column
        self._least = dict(zip(members.tolist(), least.tolist(), strict=True))

    def choose(self) -> dict[int, Choice]:
        lines: dict[tuple[int, ...], list[int]] = {}
        for member in self.members.tolist():
            lines.setdefault(line_of(self.context, member).members, []).append(member)
        best: dict[int, tuple[float, dict[int, Choice]]] = {}
        sound: dict[int, list[Choice]] = {member: [] for member in self._least}
        for diameter in self._diameters:
            choices = self._lightest(diameter)
            hopeful = [
                line for line in lines.values() if line[0] not in best or self._cost(line, choices) < best[line[0]][0]
            ]
            choices = {member: choices[member] for line in hopeful for member in line}
            excess = self.settle(choices) if choices else {}
            for line in hopeful:
                cost = self._cost(line, choices) + _FAILING_COST * sum(excess[member] for member in line)
                if line[0] not in best or cost < best[line[0]][0]:
                    best[line[0]] = cost, {member: choices[member] for member in line}
            for member in (member for member, over in excess.items() if not over):
                sound[member].append(choices[member])
        chosen = {member: choice for _, line in best.values() for member, choice in line.items()}
        # Where no one diameter serves a whole line, each storey keeps whichever serves it.
        mixed = [
            m
            for cost, line in best.values()
            if cost > _FAILING_COST
            for m in line
            if sound[m] and line[m] not in sound[m]
        ]
        chosen.update((member, min(sound[member], key=lambda choice: choice.cost)) for member in mixed)
        self._climb(chosen, ints(mixed), self._strength)
        self.failing = {member for member, passing in sound.items() if not passing}
        for member in np.flatnonzero(self._climb(chosen, self.members, self._service) > _PASSING).tolist():
            self._thicken(chosen, member)
        self._even_out(chosen)
        return chosen

    def settle(self, choices: dict[int, Choice]) -> dict[int, float]:
        """Climbs in place, and gives for each member how far it still fails: zero if it passes."""
        members = ints(list(choices))
        ratios = self._climb(choices, members, self._strength)[members]
        ratios[[not choice.ladder.roomy for choice in choices.values()]] = np.inf
        for batch in check_bars(self.context, self.bars(choices, members), members):
            at = [self.context.placement.index[subject.name] for subject in batch.subjects]
            worst = np.zeros(len(self.found.area))
            np.fmax.at(worst, at, batch.ratio)
            ratios = np.maximum(ratios, worst[members])
        return dict(zip(choices, np.where(ratios > _PASSING, np.minimum(ratios, 9.0), 0.0).tolist(), strict=True))

    def bars(self, choices: Mapping[int, Choice], members: Ints) -> Bars:
        near = around(self.context, members).tolist()
        layouts = {m: choices[m].layout if m in choices else self.fixed.get(m) for m in near}
        return Bars(self.context, {member: layout for member, layout in layouts.items() if layout})

    def _lightest(self, diameter: float) -> dict[int, Choice]:
        context, ductility = self.context, dissipative_class(self.context)
        options, placement = context.project.column_detailing, context.placement
        held = columns.GREATEST_HELD_PITCH[ductility] if ductility and self.is_column else columns.GREATEST_BAR_PITCH
        hoop, ladders = self.stock.hoops[-1] / MM_PER_M, {}
        axes = beams.upright_axis(context, self.members).tolist() if ductility and not self.is_column else repeat(None)
        keys = list(zip(placement.profile_index[self.members].tolist(), axes, strict=False))
        for number, axis in set(keys):
            profile = placement.profiles[number]
            cover = max(profile.concrete.cover, limits.required_cover(context, profile)) + hoop
            ladders[number, axis] = ladder_of(
                profile.outline, round(cover, 4), diameter, held, options.least_bar_gap, axis
            )
        pairs = zip(self.members.tolist(), map(ladders.__getitem__, keys), strict=True)
        return {member: Choice(ladder, ladder.first_with(self._least[member])) for member, ladder in pairs}

    def _cost(self, line: list[int], choices: Mapping[int, Choice]) -> float:
        near = (
            self.fixed.get(next_one[member]) for member in line for next_one in (self.found.below, self.found.above)
        )
        clashes = any(layout and layout.bars[0].diameter != choices[line[0]].ladder.diameter for layout in near)
        return sum(choices[member].cost for member in line) / len(line) * (_ANOTHER_DIAMETER if clashes else 1.0)

    def _climb(
        self, choices: dict[int, Choice], active: Ints, judge: Callable[[dict[int, Choice], Ints], Floats]
    ) -> Floats:
        """Moves those that `judge` blames up their ladders, until none is blamed or can move. Gives the last blame."""
        last = np.zeros(len(self.found.area))
        while len(active):
            blame = judge(choices, active)
            last[active] = 0.0
            last = np.maximum(last, blame)
            blamed = [member for member in np.flatnonzero(blame > _PASSING).tolist() if member in choices]
            moved = {member: heavier for member in blamed if (heavier := choices[member].heavier(blame[member]))}
            choices.update(moved)
            active = ints(list(moved))
        return last

    def _strength(self, choices: dict[int, Choice], active: Ints) -> Floats:
        """For the whole placement. A weak joint is blamed on the weaker of its columns that can still grow."""
        context, found = self.context, self.found
        joints = np.union1d(active, found.below[active])
        joints = joints[joints >= 0]
        bars, blame = self.bars(choices, joints), np.zeros(len(found.area))
        blame[active] = bending_estimate(context, bars, active)
        if not self.is_column:
            blame[active] = np.maximum(blame[active], beams.bar_shortage(context, bars, active))
        if not (self.is_column and dissipative_class(context)):
            return blame
        lowest = active[bases(context)[active] & found.primary[active]]
        if len(lowest):
            blame[lowest] = np.maximum(blame[lowest], quotient(*base_strengths(context, bars, lowest)).max(axis=1))
        joined = hierarchy(context, bars, self.steel, joints)
        ratios = np.nan_to_num(joined.ratio).reshape(len(joints), -1)
        for row in np.flatnonzero(ratios.max(axis=1) > _PASSING).tolist():
            strengths = joined.counted[:, row].reshape(2, -1)[:, ratios[row].argmax()]
            counted = ~joined.left_out[:, row].reshape(2, -1)[:, ratios[row].argmax()]
            pair = zip(strengths.tolist(), (int(joints[row]), int(found.above[joints[row]])), counted, strict=True)
            able = [(not choices[m].heavier(), strength, m) for strength, m, counts in pair if counts and m in choices]
            if able:
                blame[min(able)[2]] = max(blame[min(able)[2]], ratios[row].max())
        return blame

    def _service(self, choices: dict[int, Choice], active: Ints) -> Floats:
        bars, blame = self.bars(choices, active), np.zeros(len(self.found.area))
        ratios = [worst.value / worst.allowed for worst in worst_in_service(self.context, bars, active)]
        if not self.is_column:
            ratios.append(deflection_ratio(self.context, bars, active))
        # A little more steel may close a crack altogether: no rung is passed over.
        blame[active] = np.minimum(floats([blame[active], *ratios]).max(axis=0), 1.1)
        return blame

    def _thicken(self, choices: dict[int, Choice], member: int) -> None:
        """Service may ask for more steel than the ladder of a thin bar holds."""
        first, only = choices[member], ints([member])
        for diameter in self._diameters:
            if diameter > first.ladder.diameter:
                choices[member] = self._lightest(diameter)[member]
                self._climb(choices, only, self._strength)
                if self._climb(choices, only, self._service)[member] <= _PASSING:
                    return
        choices[member] = first
        self.failing.add(member)

    def _even_out(self, choices: dict[int, Choice]) -> None:
        """On one ladder, no storey has fewer bars than the one above it, nor only slightly fewer than the one below."""
        upward = sorted(choices, key=lambda member: self.context.placement.start[member, 2])
        before = dict(choices)
        for member in reversed(upward):
            above = choices.get(self.found.above[member])
            if above and above.ladder is choices[member].ladder and above.rung > choices[member].rung:
                choices[member] = above
        for member in upward:
            below, own = choices.get(self.found.below[member]), choices[member]
            if below and below.ladder is own.ladder and below.steel < _WORTH_A_CHANGE * own.steel:
                choices[member] = below
        changed = ints([member for member in choices if choices[member] != before[member]])
        self._climb(choices, changed, self._strength)
        self._climb(choices, changed, self._service)
