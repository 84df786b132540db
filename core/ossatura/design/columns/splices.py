"""How the bars of a `ColumnCage` end: the room for their anchorage, and which of them carry on into the next storey.

An `end` is 0 at the foot (the start) and 1 at the head.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from ossatura.base.arrays import Floats, floats
from ossatura.design.columns.lines import joint_nodes, meeting, neighbours, supported
from ossatura.design.context import Context, per_context
from ossatura.design.reinforcement import Reinforcement
from ossatura.model.footing_layout import pads
from ossatura.model.raft_layout import raft_layouts
from ossatura.rebar.column_cage import Anchorage, ColumnBar, ColumnCage
from ossatura.rebar.column_hoops import centres
from ossatura.section.outline import Outline

STEP = 0.05
"""Lengths are rounded to this."""
_CRANK_SLOPE = 1 / 6
_LEAST_SHIFT = 0.02
"""A bar this near another laps with it without a crank."""
_LEAST_HOOK = 0.20
_LONGEST_HOOK = 2.0
_IN_LINE = 0.9998
_UNDER_THE_FEET = 0.10
"""The cover and the bottom mat of a foundation, on which starters stand."""


class Room(NamedTuple):
    """The most that a bar may run straight past the face of the joint, and then bent.

    A leg too long for the section runs `toward` (global) a member that meets there. `laps`: the bars run alongside
    those of the next member. `free`: nothing is there to anchor in, as at the tip of a cantilever.
    """

    straight: float
    hook: float
    toward: tuple[float, ...] | None = None
    laps: bool = False
    free: bool = False


class Link(NamedTuple):
    """From the local (x, y, z) of a column to those of the one below: `points @ turn + shift`."""

    turn: Floats
    shift: Floats


def rounded_up(length: float) -> float:
    return round(math.ceil(length / STEP - 1e-6) * STEP, 2)


def rounded_down(length: float) -> float:
    return round(math.floor(length / STEP + 1e-6) * STEP, 2)


def cage_of(reinforcement: Reinforcement, member: int) -> ColumnCage | None:
    group = reinforcement.of_member(member)
    return group.cage if group and isinstance(group.cage, ColumnCage) else None


def anchored(context: Context, member: int, end: int, length: float) -> Anchorage:
    """An anchorage of `length` along the bar: straight as far as there is room, then bent."""
    space = room(context, member, end)
    if space.free:
        return Anchorage()
    straight = min(rounded_up(length), rounded_down(space.straight))
    if straight >= length and space.laps:
        return Anchorage(straight)
    return Anchorage(straight, min(max(rounded_up(length - straight), _LEAST_HOOK), rounded_down(space.hook)))


def embedded(context: Context, member: int, foot: Anchorage) -> float:
    """How far the bars of a column go straight down into concrete."""
    return min(foot.length, room(context, member, 0).straight)


def room(context: Context, member: int, end: int) -> Room:
    known = _rooms(context)
    if (member, end) not in known:
        known[member, end] = _room(context, member, end)
    return known[member, end]


def link(context: Context, upper: int) -> Link:
    placement = context.placement
    lower = neighbours(context)[0][upper]
    gap = placement.start[upper] + placement.to_solid[upper] - placement.start[lower] - placement.to_solid[lower]
    return Link(placement.axes[upper] @ placement.axes[lower].T, placement.axes[lower] @ gap)


def carried_on(context: Context, upper: int, below: ColumnCage | None, above: ColumnCage | None) -> dict[int, int]:
    """For each bar of the cage `below` that carries on as a starter, the bar of the cage `above` that it starts."""
    if below is None or above is None or (place := _plan_links(context).get(upper)) is None:
        return {}
    return _matches(below.bars, above.bars, place)


@per_context
def foundation_depths(context: Context) -> dict[str, float]:
    """By node, how far starters may go straight down into a foundation that is no member."""
    placement, found = context.placement, {}
    for layout in raft_layouts(context.project).values():
        for node in layout.nodes.tolist():
            spot = shapely.Point(placement.positions[node, :2])
            thickness = min(layout.regions, key=lambda region: region[0].distance(spot))[1]
            found[placement.node_names[node]] = max(layout.raft.drop + thickness - _UNDER_THE_FEET, 0.0)
    found.update((cap.node, cap.height - _UNDER_THE_FEET) for cap in context.project.pile_caps.values())
    for pad in pads(context.project).values():
        found[pad.footing.node] = (
            pad.socket.embedment + _UNDER_THE_FEET / 2 if pad.socket else pad.depth
        ) - _UNDER_THE_FEET
    return found


@per_context
def _rooms(context: Context) -> dict[tuple[int, int], Room]:
    return {}


@per_context
def _plan_links(context: Context) -> dict[int, tuple[float, ...]]:
    """For each column in line with the one below: the turn and shift of its foot section, and the longest crank."""
    placement, found = context.placement, {}
    for upper, lower in enumerate(neighbours(context)[0].tolist()):
        if lower >= 0:
            turn, shift = link(context, upper)
            if turn[0, 0] > math.cos(_CRANK_SLOPE):
                joint = placement.faces[lower, 1] + placement.faces[upper, 0]
                foot = shift + placement.faces[upper, 0] * turn[0]
                numbers = (*turn[1:, 1:].ravel(), *foot[1:], max(_CRANK_SLOPE * joint, _LEAST_SHIFT))
                found[upper] = tuple(np.round(numbers, 5).tolist())
    return found


@lru_cache(maxsize=4096)
def _matches(below: tuple[ColumnBar, ...], above: tuple[ColumnBar, ...], place: tuple[float, ...]) -> dict[int, int]:
    """Nearest first, among bars of one size."""
    upper = centres(above) @ floats(place[:4]).reshape(2, 2) + place[4:6]
    distance = np.linalg.norm(centres(below)[:, None] - upper, axis=2).round(4)
    alike = floats([bar.diameter for bar in below])[:, None] == [bar.diameter for bar in above]
    pairs = np.argwhere(alike & (distance <= place[6]))
    found: dict[int, int] = {}
    for low, high in pairs[np.argsort(distance[*pairs.T], kind="stable")].tolist():
        if high not in found.values():
            found.setdefault(low, high)
    return found


@lru_cache(maxsize=512)
def _stands_within(below: Outline, above: Outline, place: tuple[float, ...]) -> bool:
    corners = floats(above.points) @ floats(place[:4]).reshape(2, 2) + place[4:6]
    return bool(below.polygon.buffer(_LEAST_SHIFT, join_style="mitre").covers(shapely.Polygon(corners)))


def _room(context: Context, member: int, end: int) -> Room:
    placement = context.placement
    profile, node = placement.profile(member), joint_nodes(context)[member, end]
    cover, inside = profile.concrete.cover, float(placement.faces[member, end])
    outward = placement.axes[member, 0] * (2 * end - 1)
    others = [(other, tip) for other, tip in meeting(context)[node] if other != member]
    ways = _ways_in(context)[[other for other, _ in others], [tip for _, tip in others]]
    met = list(zip(others, (ways @ outward).tolist(), ways.tolist(), strict=True))
    across = [(other, tip, cosine, way) for (other, tip), cosine, way in met if abs(cosine) < _IN_LINE]
    onward = [other for (other, _), cosine, _ in met if cosine >= _IN_LINE]
    if onward and (not across or _runs_on(context, member, end)):
        return Room(inside + float(placement.length[onward].max()), 0.0, laps=True)

    face = (placement.end if end else placement.start)[member] + placement.to_solid[member] - inside * outward
    depth = max((_far_side(context, other, tip, face, outward) for other, tip, *_ in across), default=0.0) - cover
    if supported(context)[node]:
        modelled = foundation_depths(context).get(placement.node_names[node])
        assumed = depth if across else inside + context.project.column_detailing.starter_depth
        return Room(assumed if modelled is None else max(depth, inside + modelled), _LONGEST_HOOK)
    if not across:
        return Room(0.0, 0.0, free=True)

    def fitness(candidate: tuple[int, int, float, list[float]]) -> tuple[float, ...]:
        """A column first, then the gentlest bend, then the longest."""
        other, _, cosine, _ = candidate
        return placement.is_column[other], round(cosine, 1), round(float(placement.length[other]), 3)

    other, _, _, way = max(across, key=fitness)
    return Room(max(depth, 0.0), min(float(placement.length[other]), _LONGEST_HOOK), tuple(way))


@per_context
def _ways_in(context: Context) -> Floats:
    """Into each member from each of its ends, (members, 2, 3)."""
    return floats(context.placement.axes[:, None, 0] * floats([[1], [-1]]))


def _runs_on(context: Context, member: int, end: int) -> bool:
    """Through a joint, bars run on into a beam in line, or down into a column that holds the whole section."""
    placement = context.placement
    if not placement.is_column[member]:
        return True
    if end or (place := _plan_links(context).get(member)) is None:
        return False
    lower = neighbours(context)[0][member]
    return _stands_within(placement.profile(lower).outline, placement.profile(member).outline, place)


def _far_side(context: Context, other: int, end: int, face: Floats, outward: Floats) -> float:
    placement = context.placement
    tip = (placement.end if end else placement.start)[other] + placement.to_solid[other]
    _, along_y, along_z = (placement.axes[other] @ outward).tolist()
    reach = max(y * along_y + z * along_z for y, z in placement.profile(other).outline.points)
    return round(float((tip - face) @ outward + reach), 6)
