"""Control perimeters round what stands on a plate, and the shear that flows across each (EN 1992-1-1 §6.4.2, §6.4.3).

The force on a perimeter is the sum of all that acts on the plate inside it, so soil, piles and ribs relieve it exactly.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, combinations, islice
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.memo import by_identity
from ossatura.design.plates.source import Source, rows_of, strength_states
from ossatura.fem.assembly import matrix_of, times
from ossatura.ntc import punching as rules

OUTER_PERIMETERS = (2.5, 3.0, 4.0, 5.0, 6.0)
TOUCHING = 0.011
WALL_END = 1.5
"""How much of a long wall punches as its end, in effective depths."""
WALL_END_BETA = 1.35
LONG_SUPPORT = 2.0
STRAIGHT = 0.06
"""The rectangle round a line over its length squared: 0.17 for a quarter circle, 0.1 for a whole one."""
LEAST_MODULUS = 0.04
"""W over u² is about 0.1 for a ring. This floor serves a line cut so straight that it has no lever across itself."""
SETS_OF_SHAPES = 8
"""The static vectors, the modes and the torsions of every state: each outer perimeter asks for them again."""


class LoadedArea(NamedTuple):
    """A support, several close together, or the end of a wall, beyond which only the `side` of the plate counts."""

    name: str
    polygon: BaseGeometry
    depth: float
    side: BaseGeometry | None = None


@dataclass(frozen=True, eq=False)
class Perimeter:
    """`levers` are k/W for the two axes of the loaded area; `edges` counts the free edges that it runs out to."""

    distance: float
    line: BaseGeometry
    around: BaseGeometry  # it lies at the distance from this
    length: float
    centre: Floats
    levers: Floats
    edges: int
    thickness: float


class Flow(NamedTuple):
    """The worst shear for each metre of a perimeter, with the force and moments that give it."""

    shear: float
    force: float
    moments: tuple[float, float]
    combination: str


class Control(NamedTuple):
    """The `flows` push toward the bottom face, and toward the top."""

    perimeter: Perimeter
    flows: tuple[Flow, Flow]


class Zone(NamedTuple):
    """One loaded area. `face` has the force on the area itself, spread over the basic perimeter."""

    area: LoadedArea
    face: Control
    face_length: float
    controls: tuple[Control, ...]
    places: Ints  # whose bars count


@dataclass(frozen=True, eq=False)
class Punching:
    source: Source
    _outer: dict[int, list[Control]] = field(default_factory=dict)

    @cached_property
    def zones(self) -> tuple[Zone, ...]:
        source, areas = self.source, list(self._areas())
        found = [[self._perimeters(area, share * area.depth) for share in source.perimeters] for area in areas]
        jobs = [
            (area, perimeter, number == 0)
            for area, rings in zip(areas, found, strict=True)
            for number, perimeter in enumerate(chain(rings[-1][:1], *rings))
        ]
        controls, places, zones = iter(self._controls(jobs)), KDTree(source.points), []
        for area, rings in zip(areas, found, strict=True):
            face, *others = islice(controls, 1 + sum(map(len, rings)))
            near = _within(places, area.polygon, 3 * area.depth + source.mesh_size / 2)[0]
            real = tuple(control for control in others if control.perimeter.length > area.depth)
            if real and len(near):
                zones.append(Zone(area, face, self._face_length(area), real, near))
        return tuple(zones)

    def outer(self, area: LoadedArea) -> list[Control]:
        """Perimeters beyond the basic one, asked for only where links are needed."""
        if id(area) not in self._outer:
            rings = (self._perimeters(area, share * area.depth) for share in OUTER_PERIMETERS)
            self._outer[id(area)] = self._controls([(area, perimeter, False) for perimeter in chain(*rings)])
        return self._outer[id(area)]

    def _depth(self, polygon: BaseGeometry) -> float:
        return float(self.source.nominal_depth(floats(self._thickness(polygon.buffer(-TOUCHING)))))

    def _thickness(self, polygon: BaseGeometry) -> float:
        regions = self.source.plate.regions
        return min(
            [depth for part, depth in regions if len(regions) > 1 and part.intersects(polygon)] or [regions[0][1]]
        )

    def _areas(self) -> Iterator[LoadedArea]:
        """Supports that touch are one. Those within two depths of each other are checked together too."""
        supports = self.source.supports
        polygons = np.array([support.polygon for support in supports], dtype=object)
        seen: set[tuple[int, ...]] = set()
        for gaps in ([TOUCHING] * len(supports), [self._depth(polygon) for polygon in polygons]):
            for blob in shapely.get_parts(shapely.union_all(shapely.buffer(polygons, gaps, quad_segs=2))):
                inside = tuple(np.flatnonzero(shapely.intersects(blob, polygons)).tolist())
                if inside not in seen:
                    seen.add(inside)
                    hull = shapely.union_all(polygons[list(inside)]).convex_hull
                    names = [supports[number].name for number in inside]
                    area = LoadedArea(" + ".join(names[:4]) + "…" * (len(names) > 4), hull, self._depth(hull))
                    yield area
                    if len(inside) == 1:
                        yield from _wall_ends(area)

    @cached_property
    def _edges(self) -> Floats:
        ring = shapely.get_coordinates(shapely.get_exterior_ring(self.source.plate.polygon))
        return floats(np.stack([ring[:-1], ring[1:]], axis=1))

    def _ways_out(self, polygon: BaseGeometry, reach: float) -> list[Floats]:
        """Vectors to the nearest free edges, no two of them alike in direction."""
        lines = shapely.linestrings(self._edges)
        distances = shapely.distance(polygon, lines)
        centre, found = floats(polygon.centroid.coords[0]), list[Floats]()
        for edge in np.argsort(distances)[: int((distances < reach).sum())]:
            start, end = self._edges[edge]
            along = (end - start) / np.linalg.norm(end - start)
            way = start - centre - along * ((start - centre) @ along)
            faces = -1e-6 <= (centre - start) @ along <= (end - start) @ along + 1e-6
            if (
                faces
                and (size := np.linalg.norm(way)) > 1e-9
                and all(way @ w < 0.7 * size * np.linalg.norm(w) for w in found)
            ):
                found.append(way)
        return found[:3]

    def _perimeters(self, area: LoadedArea, distance: float) -> list[Perimeter]:
        """The ring round the area, and any shorter line that runs square to free edges (Fig. 6.15).

        Both count: the shorter one encloses more soil, and may carry less.
        """
        plate = self.source.plate.polygon if area.side is None else self.source.plate.polygon & area.side
        ways = self._ways_out(area.polygon, (area.polygon.length + 2 * np.pi * distance) / 2)
        corners = [
            pair for pair in combinations(ways, 2) if pair[0] @ pair[1] > -0.7 * np.linalg.norm(pair, axis=1).prod()
        ]
        options = []
        for chosen in ((), *zip(ways), *corners):
            around = area.polygon
            for way in chosen:
                points, far = shapely.get_coordinates(around), way * (2 + 2 * distance / np.linalg.norm(way))
                around = shapely.MultiPoint(np.r_[points, points + far]).convex_hull
            if chosen and self._supports_near(around, distance) > self._supports_near(area.polygon, distance):
                continue  # that way to the edge is another support's
            ring = around.buffer(distance, quad_segs=6).exterior
            line = ring if plate.contains(ring) else ring & plate
            if not chosen or line.length > TOUCHING:
                options.append((line, around, len(chosen)))
        # Of lines alike in length, as at a flush column, the one that knows of the edges.
        shortest = min(options, key=lambda option: option[0].length - 1e-3 * option[2])
        found, thickness = [], self._thickness(area.polygon.buffer(distance, quad_segs=2))
        for line, around, edges in options[:1] + [shortest] * (shortest is not options[0]):
            for shadow in self._shadows(area):
                line = line - shadow
            found.append(Perimeter(distance, line, around, line.length, *_levers(area, line), edges, thickness))
        return found

    @cached_property
    def _supports(self) -> shapely.STRtree:
        return shapely.STRtree([support.polygon for support in self.source.supports])

    def _supports_near(self, polygon: BaseGeometry, distance: float) -> int:
        return len(self._supports.query(polygon, "dwithin", distance=distance))

    def _shadows(self, area: LoadedArea) -> Iterator[BaseGeometry]:
        centre = floats(area.polygon.centroid.coords[0])
        for hole in shapely.get_rings(self.source.plate.polygon)[1:]:
            if hole.distance(area.polygon) < rules.HOLE_REACH * area.depth and not hole.convex_hull.intersects(
                area.polygon.centroid
            ):
                arms = shapely.get_coordinates(hole) - centre
                far = arms / np.linalg.norm(arms, axis=1, keepdims=True) * 10 * (area.polygon.length + 6 * area.depth)
                yield shapely.MultiPoint(np.vstack([centre, centre + far])).convex_hull

    def _face_length(self, area: LoadedArea) -> float:
        """u0 (§6.4.5): less for a column within a depth of one free edge, or of two."""
        whole, near = area.polygon.length, len(self._ways_out(area.polygon, area.depth))
        sides = _axes(area.polygon)[1]
        if area.side is not None:
            return float(whole - sides.min())
        if near == 1:
            return float(min(sides.min() + 3 * area.depth, whole - sides.max()))
        if near and sides.min() > max(LONG_SUPPORT, 3 * area.depth):
            return float(whole / 2)  # a core is no corner column: it keeps the faces that look inward
        return min(3 * area.depth, whole / 2) if near else whole

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.source.nodes)

    @cached_property
    def _node_forces(self) -> Callable[[Floats], Floats]:
        return by_identity(self.source.field.node_forces, SETS_OF_SHAPES)

    def _weights(self, area: LoadedArea, perimeter: Perimeter, at_face: bool) -> tuple[Ints, Ints, Floats]:
        """Rows, columns and values that give the force and its two first moments about the perimeter's centroid."""
        size, nodes = self.source.mesh_size, self.source.nodes
        own = _within(self._tree, area.polygon, TOUCHING)[0]
        inside, shares = own, np.ones(len(own))
        if not at_face:
            inside, distances = _within(self._tree, perimeter.around, perimeter.distance + size / 2)
            shares = np.where(distances < TOUCHING, 1, np.clip(0.5 + (perimeter.distance - distances) / size, 0, 1))
            if area.side is not None:
                shares = shares * shapely.contains_xy(area.side, *nodes[inside].T)
        centre, axes = floats(area.polygon.centroid.coords[0]), _axes(area.polygon)[0]
        arms, offset, couples = (
            (nodes[own] - centre) @ axes.T,
            axes @ (centre - perimeter.centre),
            axes @ self.source.turn,
        )
        parts = [(0, 3 * inside, shares)]
        for k in (0, 1):
            every = np.ones(len(own))
            parts += [(1 + k, 3 * inside, shares * offset[k]), (1 + k, 3 * own, arms[:, k])]
            parts += [(1 + k, 3 * own + 1, every * couples[k, 1]), (1 + k, 3 * own + 2, -every * couples[k, 0])]
        rows = np.concatenate([np.full(len(columns), row) for row, columns, _ in parts])
        return rows, np.concatenate([part[1] for part in parts]), np.concatenate([part[2] for part in parts])

    def _controls(self, jobs: Sequence[tuple[LoadedArea, Perimeter, bool]]) -> list[Control]:
        if not jobs:
            return []
        rows, columns, values = zip(*(self._weights(*job) for job in jobs), strict=True)
        rows = tuple(3 * number + row for number, row in enumerate(rows))
        shape = 3 * len(jobs), 3 * len(self.source.nodes)
        matrix = matrix_of(np.concatenate(values), np.concatenate(rows), np.concatenate(columns), shape)
        demands = self.source.derived(
            lambda moved: times(matrix, self._node_forces(moved)).T.reshape(len(moved), -1, 3)
        )
        found = [row for state in strength_states(demands) for row in rows_of(self.source, demands, state)]
        signed = floats([row[1] for row in found])
        unsigned = floats([np.broadcast_to(row[2], row[1].shape) for row in found])
        moments = np.abs(signed[..., 1:]) + unsigned[..., 1:]
        forces = np.maximum(np.stack([-signed[..., 0], signed[..., 0]]) + unsigned[..., 0], 0)
        beta = floats([1.0 if area.side is None else WALL_END_BETA for area, _, _ in jobs])
        lengths = floats([max(perimeter.length, TOUCHING) for _, perimeter, _ in jobs])
        twisting = np.linalg.norm(moments * floats([perimeter.levers for _, perimeter, _ in jobs]), axis=2)
        shears = beta * forces / lengths + twisting * (forces >= forces[::-1])
        by = shears.argmax(axis=1)

        def flow(face: int, job: int) -> Flow:
            row = by[face, job]
            first, second = moments[row, job].tolist()
            return Flow(float(shears[face, row, job]), float(forces[face, row, job]), (first, second), found[row][0])

        return [Control(perimeter, (flow(0, job), flow(1, job))) for job, (_, perimeter, _) in enumerate(jobs)]


def _within(tree: KDTree, polygon: BaseGeometry, reach: float) -> tuple[Ints, Floats]:
    """The points of the tree that near a convex polygon, and how far they are."""
    ring = shapely.get_coordinates(shapely.orient_polygons(polygon))
    low, high = ring.min(axis=0), ring.max(axis=0)
    near = ints(tree.query_ball_point((low + high) / 2, np.linalg.norm(high - low) / 2 + reach))
    (u, v), (x, y) = np.diff(ring, axis=0).T[..., None], tree.data[near].T[:, None] - ring[:-1].T[..., None]
    share = np.clip((x * u + y * v) / np.maximum(u**2 + v**2, 1e-30), 0, 1)
    distances = np.sqrt(((x - share * u) ** 2 + (y - share * v) ** 2).min(axis=0, initial=np.inf))
    distances[(u * y >= v * x).all(axis=0)] = 0
    return near[distances <= reach], distances[distances <= reach]


@lru_cache(maxsize=64)
def _axes(polygon: BaseGeometry) -> tuple[Floats, Floats]:
    """The directions and lengths of the sides of the least rectangle round it, the longer first."""
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(polygon))[:3], axis=0)
    lengths = np.linalg.norm(sides, axis=1)
    order = np.argsort(-lengths)
    return (sides / lengths[:, None])[order], lengths[order]


def _levers(area: LoadedArea, line: BaseGeometry) -> tuple[Floats, Floats]:
    """The centroid of a perimeter, and k/W about it, with W = ∫|e|·dl (6.40). The end of a wall has its β instead."""
    # Where free edges cut the ring round a long wall or a core, its moment passes in bending, and the shear that it
    # does cause is checked all along its faces.
    cut = not isinstance(line, shapely.LinearRing)
    bends = cut and _axes(area.polygon)[1][0] > max(LONG_SUPPORT, 3 * area.depth)
    if line.length < TOUCHING or area.side is not None or bends or (cut and _is_straight(line)):
        return floats(area.polygon.centroid.coords[0]), np.zeros(2)
    (axes, sides), centre = _axes(area.polygon), floats(line.centroid.coords[0])
    points, part = shapely.get_coordinates(shapely.get_parts(line), return_index=True)
    points, joined = (points - centre) @ axes.T, part[:-1] == part[1:]
    start, end = points[:-1][joined], points[1:][joined]
    sizes = np.abs(start) + np.abs(end)
    mean = np.where(start * end >= 0, sizes, (start**2 + end**2) / np.maximum(sizes, 1e-30)) / 2
    plastic = np.linalg.norm(end - start, axis=1) @ mean
    return centre, rules.moment_share(sides, sides[::-1]) / np.maximum(plastic, LEAST_MODULUS * line.length**2)


def _is_straight(line: BaseGeometry) -> bool:
    """As across a neck of the plate, where it is the section of a beam. A quarter of a circle is not."""
    return bool(shapely.minimum_rotated_rectangle(line).area < STRAIGHT * line.length**2)


def _wall_ends(area: LoadedArea) -> Iterator[LoadedArea]:
    """A long wall punches at its ends (Fig. 6.13), and its sides are checked in shear."""
    (axes, (length, width)), centre = _axes(area.polygon), floats(area.polygon.centroid.coords[0])
    end = max(WALL_END * area.depth, width)
    for number, sense in enumerate((1, -1) if length > max(3 * end, 4 * width) else (), 1):
        far = 20 * area.depth + length
        corners = floats([[0, -far], [far, -far], [far, far], [0, far]]) + floats([length / 2 - end, 0])
        side = shapely.Polygon(centre + sense * corners @ axes)
        yield LoadedArea(f"{area.name} ({number})", area.polygon & side, area.depth, side)
