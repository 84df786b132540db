"""Which sizes bear on a check, read from its rule, its subject and its place."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.design.checks import Check
from ossatura.design.columns.lines import joint_nodes, meeting
from ossatura.design.joints.hierarchy import joint_along
from ossatura.design.reinforcement import beam_ends
from ossatura.design.storeys.sway import along
from ossatura.model.tables import entity_at
from ossatura.ntc.beams import LEAST_SEISMIC_BAR
from ossatura.pipeline.calculation import Calculation
from ossatura.pipeline.sizing.space import Dimension, Part, Space
from ossatura.pipeline.sizing.survey import sides_of

EASY_STEEL = 0.009
"""The share of steel on one face of a beam's end above which it is cheaper to deepen it than to enlarge its joint."""

_MEASURED = (
    "beam.joint_bar",
    "joint.strut",
    "column.axial_limit",
    "wall.axial_limit",
    "wall.web_crushing",
    "beam.deflection",
    "beam.later_deflection",
    "storey.drift",
    "storey.theta",
    "storey.second_order",
    "soil.bearing",
    "soil.seismic_bearing",
    "foundation_beam.bearing",
    "foundation_beam.seismic_bearing",
    "footing.overturning",
    "pile.compression",
)
"""Rules whose ratio tells how much concrete is to spare. In the others the bars are chosen to bring it near 1."""

_NOT_OF_SIZE = (
    "cover", "concrete_class", "steel_class", "carried_column", "flat_beams", "free_height", "tied",
    "missing", "undesigned", "outdated_bars", "stock_length", "bar_length", "mixed", "kinematic",
)  # fmt: skip
_OF_THE_COLUMN = ("beam.joint_bar", "beam.joint_anchorage", "beam.inside", "beam.end_support")
_OF_THE_WIDTH = (
    "width", "clear_spacing", "lateral_buckling", "held_legs", "corner_bars", "capacity_shear", "torsion_struts",
)  # fmt: skip
_OF_THE_FLANGE = ("wing_shear", "flange_struts", "flange_hoops")
_OF_THE_SOIL = ("soil.", "foundation_beam.", "footing.overturning", "footing.uplift")
SWAY = ("storey.drift", "storey.theta", "storey.second_order")
_OF_ALL_SWAY = ("building.gap", "building.period", "building.static_period")
_OF_TWIST = ("building.behaviour_factor", "building.regularity")
_GROUND_AREA = {"footing": ("length", "width"), "ground_beam": ("b",), "pile_type": ("length",)}
_GROUND_STIFFNESS = {"ground_beam": ("h",), "raft": ("thickness",)}
_ALIGNED, _SLIGHT = 0.5, 0.2


class Lever(NamedTuple):
    """The ratio falls about as the size to this `power`. With an `excess`, that is the ratio to cure."""

    dimension: Dimension
    power: float
    excess: float | None = None


Remedy: TypeAlias = list[Lever]


def _levers(part: Part | None, power: float, *names: str) -> Remedy:
    return [Lever(part.dimensions[name], power) for name in names if name in part.dimensions] if part else []


def _width(beam: Part, power: float) -> Remedy:
    return _levers(beam, power, "web" if "web" in beam.dimensions else "b")


class Remedies:
    def __init__(self, space: Space, calculation: Calculation) -> None:
        self._space, self._calculation = space, calculation
        self._context, self._placement = calculation.context, calculation.context.placement
        self._parts = [space.part_of[ref] for ref in self._context.refs]

    def of(self, check: Check) -> list[Remedy]:
        """In the order to try them. None where no size bears on it."""
        key, part = check.rule.key, self._space.part_of.get(check.subject)
        if key.partition(".")[2] in _NOT_OF_SIZE:
            return []
        if key.startswith("pile"):
            found = self._of_piles(check, part)
        elif part is None:
            found = self._of_building(check)
        elif part.kind in ("column", "wall"):
            found = self._of_column(check, part)
        elif part.kind in ("beam", "ground_beam"):
            found = self._of_beam(check, part)
        elif part.kind == "footing":
            plan, height = _levers(part, 2.5, "length", "width"), _levers(part, 2, "height")
            found = [plan, height] if key.startswith(_OF_THE_SOIL) else [height, plan]
        else:
            found = [] if key.startswith("soil.") else [_levers(part, 1.5, "thickness")]
            if key.startswith("plate.punching"):
                found.append([lever for p in self._standing_on_ground() for lever in _levers(p, 1, *p.dimensions)])
        return [remedy for remedy in found if remedy]

    def measured(self) -> Iterator[tuple[Lever, float]]:
        """The first levers of the checks that tell how much concrete is to spare, each with its check's ratio."""
        for key in _MEASURED:
            for check in self._calculation.checks.by_rule(key):
                # A smaller joint takes thinner bars, down to the least diameter.
                ratio = LEAST_SEISMIC_BAR / check.capacity if key == "beam.joint_bar" else check.ratio
                for remedy in self.of(check)[:1] if ratio > _SLIGHT else ():
                    yield from ((lever, ratio) for lever in remedy if lever.excess is None)

    def around(self, ref: Ref) -> list[Part]:
        """The part of an entity, and those that meet it."""
        placement, own = self._placement, self._space.part_of.get(ref)
        if ref.table in ("columns", "beams"):
            nodes = joint_nodes(self._context)[placement.index[ref.name]].tolist()
        else:
            node = ref.name if ref.table == "nodes" else getattr(entity_at(self._context.project, ref), "node", "")
            nodes = [int(placement.tied_to[placement.node_index[node]])] if node in placement.node_index else []
        met = [self._parts[member] for node in nodes for member, _ in meeting(self._context)[node]]
        return [own, *met] if own else met

    @cached_property
    def steel_shares(self) -> Floats:
        """For each beam, the most steel on one face of its ends, over its section."""
        placement = self._placement
        beams, shares = np.flatnonzero(~placement.is_column), np.zeros(len(placement.names))
        ends = beam_ends(self._context, self._calculation.reinforcement, beams)
        areas = floats([profile.outline.area for profile in placement.profiles])[placement.profile_index[beams]]
        shares[beams] = np.nan_to_num(np.maximum(ends.top_area, ends.bottom_area).max(axis=1)) / areas
        return shares

    def steel_share(self, beam: Part) -> float:
        return float(max(self.steel_shares[self._placement.index[ref.name]] for ref in beam.refs))

    def _side(self, column: int, direction: Floats) -> Dimension:
        return sides_of(self._parts[column])[int(np.abs(self._placement.axes[column, 1:] @ direction).argmax())]

    def _standing_on_ground(self) -> list[Part]:
        placement = self._placement
        lowest = placement.is_column & (placement.column_below[placement.nodes[:, 0]] < 0)
        return [self._parts[member] for member in np.flatnonzero(lowest)]

    def _of_column(self, check: Check, part: Part) -> list[Remedy]:
        placement, key = self._placement, check.rule.key
        member, sides = placement.index[check.subject.name], sides_of(part)
        head = int(joint_nodes(self._context)[member, 1])
        beams = [m for m, _ in meeting(self._context)[head] if not placement.is_column[m]]
        axis = next(
            (axis for axis in (0, 1) if key.startswith("joint.") and check.place == joint_along((0, axis))), None
        )
        if part.kind == "wall":
            return [[Lever(min(sides, key=lambda side: side.drawn), 1)]]
        if key == "column.side":
            outline = placement.profile(member).outline
            return [[Lever(sides[outline.depth < outline.width], 1)]]
        if axis is None:
            deeper = [lever for beam in beams for lever in _levers(self._parts[beam], 3, "h")]
            return [[Lever(side, 2 if key == "column.axial_limit" else 3) for side in sides], deeper]
        if key in ("joint.beam_offset", "joint.eccentric_beam"):
            return [[Lever(sides[1 - axis], 1.5)], [Lever(sides[axis], 1.5)]]
        direction = placement.axes[member, 1 + axis]
        beams = [beam for beam in beams if abs(placement.axes[beam, 0] @ direction) > _ALIGNED]
        first, second = [Lever(sides[axis], 2)], [Lever(sides[1 - axis], 1)]
        if key == "joint.strong_column" and (above := int(placement.column_above[head])) >= 0:
            first.append(Lever(self._side(above, direction), 2))
            second += [Lever(side, 1) for side in sides_of(self._parts[above])]
        deeper = [lever for beam in beams for lever in _levers(self._parts[beam], 1, "h")]
        if key != "joint.strong_column":
            for beam in beams:
                if (excess := float(self.steel_shares[beam]) / EASY_STEEL) > 1:
                    first.append(Lever(self._parts[beam].dimensions["h"], 2.5, excess))
        return [first, second, deeper, [lever for beam in beams for lever in _width(self._parts[beam], 1)]]

    def _of_beam(self, check: Check, part: Part) -> list[Remedy]:
        placement, key = self._placement, check.rule.key
        member, rule = placement.index[check.subject.name], key.partition(".")[2]
        depth, width = _levers(part, 3 if "deflection" in key else 2, "h"), _width(part, 1.2)
        if key.startswith(_OF_THE_SOIL):
            return [_levers(part, 1.2, "b"), depth]
        if rule in _OF_THE_FLANGE:
            return [_levers(part, 1.2, "flange"), depth, width]
        if key in _OF_THE_COLUMN or rule in ("flat_width", "joint_bars"):
            ends = [0, 1] if math.isnan(check.x) else [int(check.x > placement.length[member] / 2)]
            nodes = joint_nodes(self._context)[member, ends]
            below, above = placement.column_below[nodes], placement.column_above[nodes]
            direction = placement.axes[member, int(rule == "flat_width")]
            columns = [Lever(self._side(c, direction), 1.2) for c in np.where(below < 0, above, below) if c >= 0]
            return (
                [columns, depth]
                if rule in ("flat_width", "joint_bar")
                else [columns + depth * (rule == "inside"), depth, width]
            )
        return [width, depth] if rule in _OF_THE_WIDTH else [depth, width]

    def _of_piles(self, check: Check, cap: Part | None) -> list[Remedy]:
        key, entity = check.rule.key, entity_at(self._context.project, check.subject)
        pile = self._space.part_of.get(Ref("pile_types", getattr(entity, "type", "")))
        count, height = _levers(cap, 1, "piles"), _levers(cap, 1.5, "height")
        length, diameter = _levers(pile, 1.2, "length"), _levers(pile, 2, "diameter")
        if key.startswith(("pile_cap.", "pile.anchorage", "pile.tube_embedment")):
            return [height, count, diameter]
        if key == "pile.settlement":
            return [length, count, diameter]
        return [count, length, diameter] if key in ("pile.compression", "pile.tension") else [count, diameter, length]

    def _of_building(self, check: Check) -> list[Remedy]:
        key, placement, project = check.rule.key, self._placement, self._context.project
        members = np.arange(len(placement.names))
        if key in SWAY and check.subject.table == "levels":
            z = project.levels[check.subject.name].z
            floor = max((level.z for level in project.levels.values() if level.z < z), default=-math.inf)
            low, high = np.sort(placement.positions[placement.nodes, 2], axis=1).T
            columns = placement.is_column & (high > floor + 1e-6) & (low < z - 1e-6)
            beams = ~placement.is_column & (low > floor - 1e-6) & (high < z + 1e-6)
            return self._stiffer(members[columns | beams], [np.eye(3)[int(check.place == along(1))]])
        if key in _OF_ALL_SWAY:
            return self._stiffer(members, np.eye(3)[:2])
        if key in _OF_TWIST:
            return self._stiffer_in_twist()
        if key == "foundation.distortion":
            return [self._of_all(_GROUND_STIFFNESS), self._of_all(_GROUND_AREA)]
        return [self._of_all(_GROUND_AREA)] if key.startswith("soil.") else []

    def _of_all(self, names: Mapping[str, tuple[str, ...]]) -> Remedy:
        return [lever for part in self._space.parts for lever in _levers(part, 2, *names.get(part.kind, ()))]

    def _stiffer(self, members: Sequence[int] | np.ndarray, directions: Iterable[Floats]) -> list[Remedy]:
        """Columns and beams sway in series, so the softer of the two is stiffened first."""
        placement = self._placement
        columns: Remedy = []
        beams: Remedy = []
        wider: Remedy = []
        stiffness = np.zeros(2)
        for direction in directions:
            for member in members:
                part, outline = self._parts[member], placement.profile(member).outline
                if placement.is_column[member]:
                    side, (y, z) = self._side(member, direction), sides_of(part)
                    columns.append(Lever(side, 2))
                    wider.append(Lever(z if side is y else y, 1))
                    depth = outline.width if side is y else outline.depth
                    stiffness[0] += outline.area * depth**2 / placement.length[member] * (part.kind == "column")
                elif part.kind == "beam" and abs(placement.axes[member, 0] @ direction) > _ALIGNED:
                    beams += _levers(part, 2, "h")
                    wider += _width(part, 1)
                    stiffness[1] += outline.area * outline.depth**2 / placement.length[member]
        if stiffness[1] < 0.7 * stiffness[0]:
            return [beams, columns, wider]
        return [columns, beams, wider] if stiffness[0] < 0.7 * stiffness[1] else [columns + beams, wider]

    def _stiffer_in_twist(self) -> list[Remedy]:
        """The outermost frames, each in its own plane."""
        placement = self._placement
        middles = (placement.start + placement.end)[:, :2] / 2
        levers: Remedy = []
        for axis in (0, 1):
            across = middles[:, 1 - axis]
            outer = np.abs(across - (across.max() + across.min()) / 2) > 0.4 * np.ptp(across)
            for member in np.flatnonzero(outer).tolist():
                if placement.is_column[member]:
                    levers.append(Lever(self._side(member, np.eye(3)[axis]), 3, 1.1))
                elif self._parts[member].kind == "beam" and abs(placement.axes[member, 0, axis]) > _ALIGNED:
                    levers.append(Lever(self._parts[member].dimensions["h"], 3, 1.1))
        return [levers]
