"""The concrete of each member, with nothing counted twice.

Bodies are cut into upright blocks. What two share goes to the first of: foundations, walls and columns, beams from the
deepest down. A sloping member is measured from face to face instead.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.base.memo import by_identity
from ossatura.design.context import Context, per_context
from ossatura.model.placement import Placement
from ossatura.model.project import Project
from ossatura.model.solids import solids
from ossatura.section.outline import Outline

TOUCH = 1e-6


class Block(NamedTuple):
    plan: shapely.Polygon
    bottom: float
    top: float


def foundation_blocks(project: Project) -> Iterator[tuple[Ref, Block]]:
    """Those that are cast on the ground: the shafts of piles are not."""
    for prisms in (prisms for solid in solids(project) if solid.material == "foundation" for prisms in solid.prisms):
        cuts = np.cumsum([*map(len, prisms.rings)])[:-1]
        for ref, ends in zip(prisms.refs, prisms.true_ends, strict=True):
            outline, *holes = np.split(ends[0, :, :2], cuts)
            if ref.table not in ("piles", "pile_caps") or len(outline) < 32:
                yield ref, Block(shapely.Polygon(outline, holes), ends[..., 2].min(), ends[..., 2].max())


@lru_cache(maxsize=1024)
def _layers(outline: Outline) -> Floats:
    """A section as rectangles (left, right, bottom, top) of the same area."""
    heights = sorted({z for ring in (outline.points, *outline.holes) for _, z in ring})
    found = []
    for low, high in pairwise(heights):
        for part in shapely.get_parts(outline.polygon & shapely.box(-1e3, low, 1e3, high)):
            if part.area > TOUCH**2:
                half = part.area / (high - low) / 2
                found.append((part.centroid.x - half, part.centroid.x + half, low, high))
    return floats(found)


class Takeoff:
    def __init__(self, project: Project, placement: Placement) -> None:
        self._placement, self._plans = placement, dict[bytes, shapely.Polygon]()
        self._blocks = [block for _, block in foundation_blocks(project)]
        self._own: dict[int, range] = {}
        self._known: dict[object, float] = {}
        depths = floats([profile.outline.depth for profile in placement.profiles])[placement.profile_index]
        for member in np.lexsort((-depths, ~placement.is_wall, ~placement.is_column)).tolist():
            first = len(self._blocks)
            self._blocks += self._blocks_of(member)
            self._own[member] = range(first, len(self._blocks))
        self._met = _earlier_met(self._blocks)

    def _plan(self, outline: Floats, *holes: Floats) -> shapely.Polygon:
        """Storeys that repeat share their polygons, and with them what is worked out."""
        key = b"|".join(ring.tobytes() for ring in (outline, *holes))
        if key not in self._plans:
            self._plans[key] = shapely.Polygon(outline, holes)
        return self._plans[key]

    def _blocks_of(self, member: int) -> Iterator[Block]:
        placement = self._placement
        (x, y, z), outline = placement.axes[member], placement.profile(member).outline
        start, length = placement.start[member] + placement.to_solid[member], placement.length[member]
        if abs(x[2]) > 1 - TOUCH**2:
            rings = (
                start[:2] + floats(ring) @ placement.axes[member, 1:, :2] for ring in (outline.points, *outline.holes)
            )
            yield Block(self._plan(*rings), *sorted((start[2], start[2] + length * x[2])))
        elif z[2] > 1 - TOUCH**2:
            for left, right, low, high in _layers(outline).tolist():
                corners = floats([(0, left), (length, left), (length, right), (0, right)])
                yield Block(self._plan(start[:2] + corners @ floats([x[:2], y[:2]])), start[2] + low, start[2] + high)

    @cached_property
    def volumes(self) -> list[float]:
        """Of each member of the placement."""
        return [self._volume(member) for member in range(len(self._placement.names))]

    def _volume(self, member: int) -> float:
        placement = self._placement
        area = placement.profile(member).outline.area
        if not self._own[member]:
            return float(area * (placement.length if placement.is_column[member] else placement.clear_length)[member])
        blocks = [self._blocks[at] for at in self._own[member]]
        # A circle is a polygon here: its true area is kept by taking a share.
        gross = sum(block.plan.area * (block.top - block.bottom) for block in blocks)
        return float(area * placement.length[member] * sum(map(self._net, self._own[member])) / gross)

    def _net(self, at: int) -> float:
        plan, bottom, top = self._blocks[at]
        height, others = round(float(top - bottom), 9), (self._blocks[n] for n in self._met[at])
        taken = [
            Block(
                other.plan,
                round(max(float(other.bottom - bottom), 0), 9),
                min(round(float(other.top - bottom), 9), height),
            )
            for other in others
        ]
        key = id(plan), height, *((id(other.plan), other.bottom, other.top) for other in taken)
        if key not in self._known:
            self._known[key] = _left_of(plan, height, taken)
        return self._known[key]


def _earlier_met(blocks: list[Block]) -> list[list[int]]:
    """For each block, those before it whose boxes overlap its own."""
    bounds = shapely.bounds([block.plan for block in blocks]).reshape(-1, 4)
    boxes = np.asarray(shapely.box(*(bounds + TOUCH * floats([1, 1, -1, -1])).T))
    bottom, top = floats([block[1:] for block in blocks]).reshape(-1, 2).T
    later, earlier = shapely.STRtree(boxes).query(boxes)
    kept = (earlier < later) & (
        np.minimum(top[later], top[earlier]) - np.maximum(bottom[later], bottom[earlier]) > 2 * TOUCH
    )
    met: list[list[int]] = [[] for _ in blocks]
    for at, other in sorted(zip(later[kept].tolist(), earlier[kept].tolist(), strict=True)):
        met[at].append(other)
    return met


def _left_of(plan: shapely.Geometry, height: float, taken: list[Block]) -> float:
    volume = 0.0
    for low, high in pairwise(sorted({0.0, height, *(z for block in taken for z in block[1:])})):
        left: shapely.Geometry = plan
        for block in taken:
            if block.bottom < (low + high) / 2 < block.top:
                left = shapely.difference(left, block.plan, grid_size=1e-9)
        volume += float(shapely.area(left)) * (high - low)
    return volume


takeoff_of = by_identity(Takeoff)


@per_context
def takeoff(context: Context) -> Takeoff:
    return takeoff_of(context.project, context.placement)
