"""The bays of a storey: the figures that its beams and walls enclose."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ossatura.base.arrays import Floats, floats
from ossatura.base.memo import by_identity
from ossatura.model.drafting.geometry import SAME_PLACE, heading, polygons, tidy, tidy_point
from ossatura.model.drafting.storey import Storey
from ossatura.model.fields import Point

NARROWEST = 0.3
"""A figure whose mean width is less, in metres, is a gap between members and no bay."""
IN_A_WALL = 0.01


@dataclass(frozen=True)
class Bay:
    """A corner where two walls meet may have no node yet: its name is None."""

    nodes: tuple[str | None, ...]
    points: tuple[Point, ...]
    figure: shapely.Polygon
    holds_others: bool

    def short_way(self) -> float:
        """The direction, in degrees, of the shortest joists that run square to one of its main sides."""
        ring = floats(shapely.get_coordinates(self.figure.simplify(0.05)))
        sides = np.diff(ring, axis=0)
        lengths = np.linalg.norm(sides, axis=1)
        across = (sides[:, ::-1] * (-1, 1) / lengths[:, None])[lengths > lengths.max() / 2]
        spans = np.ptp(ring @ across.T, axis=0).round(3)
        angles = [round(heading((0, 0), tuple(way)), 2) % 180 for way in across]
        # Bays that are nearly square all span the same way.
        angle = min(
            (a for a, span in zip(angles, spans, strict=True) if span <= 1.08 * spans.min()),
            key=lambda a: (a + 45) % 180,
        )
        square = 90 * round(angle / 90)
        return tidy((square if abs(angle - square) < 3 else angle) % 180)


def wall_axis(outline: shapely.Polygon) -> Floats:
    """The ends of the long axis of the rectangle round an outline."""
    corners = floats(shapely.get_coordinates(shapely.oriented_envelope(outline)))[:4]
    middles = (corners + np.roll(corners, -1, axis=0)) / 2
    return max(middles[::2], middles[1::2], key=lambda ends: float(np.linalg.norm(ends[1] - ends[0])))


def wall_edges(storey: Storey, points: list[Point]) -> Iterator[tuple[Point, Point]]:
    """Along each wall, from one to the next of these points and of its junctions with other walls."""
    walls = {node: outline for node, outline in storey.footprints.items() if storey.is_wall(node)}
    known = shapely.points(floats(points).reshape(-1, 2))
    stops = {
        node: {storey.point(node), *(points[k] for k in np.flatnonzero(shapely.dwithin(outline, known, IN_A_WALL)))}
        for node, outline in walls.items()
    }
    for one, two in itertools.combinations(walls, 2):
        if not stops[one] & stops[two] and shapely.dwithin(walls[one], walls[two], IN_A_WALL):
            contact = walls[one].buffer(IN_A_WALL).intersection(walls[two].buffer(IN_A_WALL))
            junction = tidy_point(np.round(contact.centroid.coords[0], 3))
            stops[one].add(junction)
            stops[two].add(junction)
    for node, outline in walls.items():
        along = np.diff(wall_axis(outline), axis=0)[0]
        yield from itertools.pairwise(sorted(stops[node], key=lambda point: float(along @ point)))


@by_identity
def bays_of(storey: Storey) -> tuple[Bay, ...]:
    """Level bays first, then the slopes of a roof."""
    placed = storey.placement
    beams = np.flatnonzero(
        ~placed.is_column & (np.linalg.norm(np.diff(storey.lines, axis=1)[:, 0], axis=1) > SAME_PLACE)
    )
    pairs = {k: (placed.entities[k].start, placed.entities[k].end) for k in beams.tolist()}
    level = [pair for k, pair in pairs.items() if storey.on_level[k]]
    sloping = [pair for k, pair in pairs.items() if not storey.on_level[k]]
    own = {storey.point(name): name for name, node in storey.tables["nodes"].items() if node.level == storey.level}
    edges = [(storey.point(start), storey.point(end)) for start, end in level]
    used = {point for edge in edges for point in edge} | {
        storey.point(node) for floor in storey.tables["floors"].values() for node in floor.nodes
    }
    found = list(_enclosed([*edges, *wall_edges(storey, sorted(used & own.keys()))], own))
    return (*found, *_slopes(storey, sloping)) if sloping else tuple(found)


def _slopes(storey: Storey, sloping: list[tuple[str, str]]) -> Iterator[Bay]:
    """Off-level beams, with the eaves and ridges that join them but not the ties that run under them."""
    ends = {node for pair in sloping for node in pair}
    rafters = shapely.MultiLineString([storey.points(pair) for pair in sloping]).buffer(SAME_PLACE)
    others = [(beam.start, beam.end) for beam in storey.project.beams.values() if {beam.start, beam.end} <= ends]
    eaves = [pair for pair in others if not rafters.covers(shapely.LineString(storey.points(pair)))]
    names = {storey.point(node): node for node in sorted(ends, key=lambda node: storey.project.position(node)[2])}
    for bay in _enclosed([(storey.point(start), storey.point(end)) for start, end in (*sloping, *eaves)], names):
        if any(storey.project.nodes[node or ""].level != storey.level for node in bay.nodes):
            yield bay


def figures_within(lines: Floats) -> list[shapely.Polygon]:
    """What segments that meet only at their ends enclose."""
    return list(shapely.get_parts(shapely.polygonize(np.asarray(shapely.linestrings(lines), dtype=object))))


def _enclosed(edges: list[tuple[Point, Point]], names: dict[Point, str]) -> Iterator[Bay]:
    lines = floats(sorted({(min(edge), max(edge)) for edge in edges if edge[0] != edge[1]})).reshape(-1, 2, 2)
    figures = np.array(figures_within(lines), dtype=object)
    figures = figures[np.lexsort(shapely.bounds(figures).T[:2])]
    figures = figures[4 * shapely.area(figures) / shapely.length(figures) > NARROWEST * 2]
    outsides = shapely.get_exterior_ring(shapely.orient_polygons(figures))
    corners = (tuple(corner) for corner in shapely.get_coordinates(outsides).tolist())
    rings = []
    for count in shapely.get_num_coordinates(outsides).tolist():
        *ring, _ = itertools.islice(corners, count)
        first = ring.index(min(ring, key=sum))
        rings.append((*ring[first:], *ring[:first]))
    holed = (shapely.get_num_interior_rings(figures) > 0).tolist()
    for points, figure, holds_others in zip(rings, polygons([*map(floats, rings)]), holed, strict=True):
        yield Bay(tuple(map(names.get, points)), points, figure, holds_others)


def bay_at(storey: Storey, point: Point) -> Bay | None:
    """The smallest bay round a point, preferring one that has no floor yet."""
    around = [bay for bay in bays_of(storey) if shapely.intersects_xy(bay.figure, *point)]
    around = [bay for bay in around if not bay.holds_others] or around
    return min(around, key=lambda bay: (floor_in(storey, bay) is not None, bay.figure.area), default=None)


def floor_in(storey: Storey, bay: Bay) -> str | None:
    return floors_in(storey, [bay])[0]


def floors_in(storey: Storey, bays: Sequence[Bay]) -> list[str | None]:
    """The floor that already covers each bay. A slope and the flat floor under it do not cover each other."""
    names, tree = _floors(storey)

    def is_flat(nodes: tuple[str | None, ...]) -> bool:
        return all(node is None or storey.project.nodes[node].level == storey.level for node in nodes)

    found: dict[int, str] = {}
    spots = shapely.point_on_surface(np.array([bay.figure for bay in bays], dtype=object))
    for bay, floor in tree.query(spots, "intersects").T.tolist():
        if is_flat(storey.tables["floors"][names[floor]].nodes) == is_flat(bays[bay].nodes):
            found.setdefault(bay, names[floor])
    return [found.get(bay) for bay in range(len(bays))]


@by_identity
def _floors(storey: Storey) -> tuple[list[str], shapely.STRtree]:
    return list(storey.floor_rings), shapely.STRtree(polygons(storey.floor_rings.values()))
