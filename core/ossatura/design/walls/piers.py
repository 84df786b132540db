"""Walls as they are designed: a pier is one storey of a simple or composite wall, a line its piers from base to top."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ossatura.analysis.composite import composite_walls
from ossatura.base.arrays import Floats, floats
from ossatura.base.memo import by_identity
from ossatura.design.walls.legs import TOUCHING, Leg, joined_legs, leg_of, outline_of, shear_shares
from ossatura.model.frame import Column
from ossatura.model.placement import Placement
from ossatura.model.sections import ByNumbers
from ossatura.ntc.materials import Concrete, Steel
from ossatura.section.legs import legs_of
from ossatura.section.outline import Outline

_SAME_HEIGHT = 0.01
_PARALLEL = 0.999


@dataclass(frozen=True, eq=False)
class Pier:
    """Its (y, z) are the rows of `axes`, from the centroid of the whole; each member's are `turn @ (y, z) + offset`.

    `foot` and `head` are the elevations of the ends of the clear length, `top` that of the floor it carries.
    """

    members: tuple[int, ...]
    axes: Floats
    turns: Floats
    offsets: Floats
    outline: Outline
    legs: tuple[Leg, ...]
    concrete: Concrete
    steel: Steel
    foot: float
    head: float
    top: float
    is_panel: bool
    secondary: bool

    @property
    def clear_height(self) -> float:
        return self.head - self.foot

    @cached_property
    def shear_shares(self) -> Floats:
        """(legs, 2, 6), from the forces of each leg's own member in its own axes."""
        shares = np.zeros((len(self.legs), 2, 6))
        for member in self.members:
            own = [i for i, leg in enumerate(self.legs) if leg.member == member]
            if own:
                shares[own] = shear_shares([self.in_member(self.legs[i]) for i in own])
        return shares

    def web(self, axis: int) -> Leg | None:
        """The longest web along y or z."""
        return max((leg for leg in self.legs if leg.axis == axis and leg.is_web), key=lambda leg: leg.lw, default=None)

    def from_member(self, member: int, points: Floats) -> Floats:
        at = self.members.index(member)
        return floats(points @ self.turns[at].T + self.offsets[at])

    def to_member(self, member: int, points: Floats) -> Floats:
        at = self.members.index(member)
        return floats((points - self.offsets[at]) @ self.turns[at])

    def in_member(self, leg: Leg) -> Leg:
        """A leg in the (y, z) of its member."""
        origin, ahead = self.to_member(leg.member, leg.placed(floats([(0, 0), (1, 0)]))).tolist()
        return replace(leg, origin=(origin[0], origin[1]), along=(ahead[0] - origin[0], ahead[1] - origin[1]))


@dataclass(frozen=True, eq=False)
class WallLine:
    """`boxed` walls are part of the basement box, on top of which other walls have their base (§7.4.4.5.1)."""

    piers: tuple[Pier, ...]
    boxed: bool

    @property
    def height(self) -> float:
        """hw."""
        return self.piers[-1].top - self.piers[0].foot

    @property
    def members(self) -> tuple[int, ...]:
        return tuple(member for pier in self.piers for member in pier.members)


@by_identity
def wall_lines(placement: Placement) -> tuple[WallLine, ...]:
    units = sorted(_units(placement), key=lambda unit: _elevation(placement, unit[0], 0.0))
    box_top = top_of_box(placement)
    lines: list[tuple[list[Pier], bool]] = []
    open_ends: dict[int, int] = {}
    for unit in units:
        first = unit[0]
        boxed = _column(placement, first).shear_panel or _elevation(placement, first, 1.0) < box_top + _SAME_HEIGHT
        feet = placement.tied_to[placement.nodes[list(unit), 0]].tolist()
        line = next((open_ends[node] for node in feet if node in open_ends), None)
        if line is not None and lines[line][1] == boxed and _continues(placement, lines[line][0][-1], unit):
            open_ends = {node: held for node, held in open_ends.items() if held != line}
            lines[line][0].append(_pier(placement, unit, lines[line][0][0].axes))
        else:
            line = len(lines)
            lines.append(([_pier(placement, unit, placement.axes[first])], boxed))
        open_ends |= dict.fromkeys(placement.nodes[list(unit), 1].tolist(), line)
    return tuple(WallLine(tuple(piers), boxed) for piers, boxed in lines)


def _column(placement: Placement, member: int) -> Column:
    entity = placement.entities[member]
    assert isinstance(entity, Column)
    return entity


def _elevation(placement: Placement, member: int, share: float) -> float:
    return float(placement.start[member, 2] + share * (placement.end[member, 2] - placement.start[member, 2]))


def _continues(placement: Placement, below: Pier, unit: Sequence[int]) -> bool:
    """Whether the unit stands in line with the pier, with a web that runs the same way."""
    alike = _column(placement, unit[0]).secondary == below.secondary
    if not alike or below.axes[0] @ placement.axes[unit[0], 0] < _PARALLEL:
        return False
    webs = floats([leg.along for leg in _rectangles(placement, unit[0], *_frame(placement, unit[0], below.axes))])
    return bool(np.abs(webs @ floats([leg.along for leg in below.legs]).T).max() > _PARALLEL)


@by_identity
def _units(placement: Placement) -> list[tuple[int, ...]]:
    """The members that act as one, largest first: the walls that the analysis joins, as far as they touch.

    A shear panel stands alone.
    """
    joined = {member: group for group in composite_walls(placement) for member in group}
    labelled: dict[object, list[int]] = defaultdict(list)
    columns = np.flatnonzero(placement.is_column).tolist()
    walls = {member for member in columns if placement.is_wall[member] or _column(placement, member).shear_panel}
    for member in sorted(columns, key=lambda member: -placement.profile(member).outline.area):
        entity, profile = _column(placement, member), placement.profile(member)
        if (
            not (member in walls or entity.composite)
            or isinstance(profile.section, ByNumbers)
            or not legs_of(profile.outline)
        ):
            continue
        ends = (round(_elevation(placement, member, share) / _SAME_HEIGHT) for share in (0.0, 1.0))
        upright = placement.axes[member, 0, 2] > _PARALLEL
        together = member in joined and upright and not entity.shear_panel
        labelled[(joined[member], entity.secondary, *ends) if together else member].append(member)
    units = []
    for members in labelled.values():
        axes = placement.axes[members[0]]
        shapes = {member: _shape(placement, member, *_frame(placement, member, axes)) for member in members}
        for piece in shapely.get_parts(_cast_together(list(shapes.values()))):
            units.append(tuple(member for member in members if piece.intersects(shapes[member].point_on_surface())))
    return [unit for unit in units if walls.intersection(unit)]


def top_of_box(placement: Placement) -> float:
    """The highest floor with shear panels under it in two directions."""
    directions: dict[float, list[Floats]] = defaultdict(list)
    for member in (member for unit in _units(placement) for member in unit if _column(placement, member).shear_panel):
        legs = _rectangles(placement, member, np.eye(2), np.zeros(2))
        directions[round(_elevation(placement, member, 1.0), 2)] += [
            floats(leg.along) @ placement.axes[member, 1:] for leg in legs
        ]
    return max((z for z, ways in directions.items() if np.abs(floats(ways) @ ways[0]).min() < 0.7), default=-np.inf)


def _frame(placement: Placement, member: int, axes: Floats) -> tuple[Floats, Floats]:
    """The turn and the offset from a member's (y, z) to those along `axes`, from the global origin."""
    return floats(axes[1:] @ placement.axes[member, 1:].T), floats(
        axes[1:] @ (placement.start[member] + placement.to_solid[member])
    )


def _shape(placement: Placement, member: int, turn: Floats, offset: Floats) -> shapely.Polygon:
    return shapely.transform(placement.profile(member).outline.polygon, lambda points: points @ turn.T + offset)


def _cast_together(shapes: Sequence[shapely.Polygon]) -> BaseGeometry:
    if len(shapes) == 1:
        return shapes[0]
    grown = shapely.union_all(shapely.buffer(shapes, TOUCHING / 2, join_style="mitre"))
    return grown.buffer(-TOUCHING / 2, join_style="mitre")


def _rectangles(placement: Placement, member: int, turn: Floats, offset: Floats) -> list[Leg]:
    return [
        leg_of(member, turn @ floats(box).reshape(2, 2).mean(axis=0) + offset, box.sides, turn)
        for box in legs_of(placement.profile(member).outline)
    ]


def _pier(placement: Placement, members: tuple[int, ...], axes: Floats) -> Pier:
    turns, offsets = (floats(part) for part in zip(*(_frame(placement, m, axes) for m in members), strict=True))
    shape = _cast_together([_shape(placement, *row) for row in zip(members, turns, offsets, strict=True)])
    centroid = shapely.get_coordinates(shape.centroid)[0]
    offsets = offsets - centroid
    rectangles = [leg for row in zip(members, turns, offsets, strict=True) for leg in _rectangles(placement, *row)]
    profiles = [placement.profile(member) for member in members]
    weakest = min((profile.concrete for profile in profiles), key=lambda concrete: concrete.fck)
    first = members[0]
    foot, top = _elevation(placement, first, 0.0), _elevation(placement, first, 0.0) + float(placement.length[first])
    return Pier(
        members=members,
        axes=axes,
        turns=turns,
        offsets=offsets,
        outline=outline_of(shapely.transform(shape, lambda points: points - centroid)),
        legs=joined_legs(rectangles),
        concrete=replace(weakest, cover=max(profile.concrete.cover for profile in profiles)),
        steel=min((profile.steel for profile in profiles), key=lambda steel: (steel.fyk, steel.ductility)),
        foot=foot + float(placement.faces[list(members), 0].min()),
        head=top - float(placement.faces[list(members), 1].min()),
        top=top,
        is_panel=_column(placement, first).shear_panel,
        secondary=_column(placement, first).secondary,
    )
