"""Draw nodes, columns, walls, beams and fili fissi, and line them up."""

import itertools
import math
import re
import string
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np
import shapely
from msgspec.structs import replace

from ossatura.base.arrays import floats
from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.model.drafting.carried import divide_floors
from ossatura.model.drafting.draft import Draft
from ossatura.model.drafting.geometry import SAME_PLACE, feet, half_turn, heading, require_apart, tidy, tidy_point
from ossatura.model.drafting.joining import connect
from ossatura.model.drafting.kinds.frame import shared_section
from ossatura.model.drafting.storey import Storey, storey_of
from ossatura.model.drafting.typed import typed_number
from ossatura.model.edits import add
from ossatura.model.fields import Point
from ossatura.model.frame import FIXED, FREE, Beam, Column, GridLine, Node, Side
from ossatura.model.project import Project
from ossatura.model.sections import Rectangle
from ossatura.model.templates import rectangle_name

Flush = Literal["centre", "left", "right"]
NEAR_A_LINE = 0.05
"""A new beam bends by this many metres to pass through a node."""


def add_rectangle(project: Project, name: str, like: str = "") -> Project:
    """A section from its name in centimetres, such as "30x70", of the materials of `like` or of the archive's first."""
    if not (size := re.fullmatch(r"([\d.,]+) ?[xX×*] ?([\d.,]+)", name)):
        raise OssaturaError(tr('There is no section "{name}". For a new one type its size, such as 30x70.', name=name))
    b, h = (tidy(typed_number(side) / 100) for side in size.groups())
    return add(project, "sections", {name: _rectangle(project, b, h, like)})


def _rectangle(project: Project, b: float, h: float, like: str = "") -> Rectangle:
    model = project.sections.get(like) or next(iter(project.sections.values()), Rectangle(b=b, h=h))
    return Rectangle(b=b, h=h, concrete=model.concrete, steel=model.steel)


def add_node(project: Project, level: str, point: Point, z: float | None = None) -> Project:
    """On a level, or off every level at another `z`. A member that passes there is split."""
    draft, (x, y) = Draft(project), tidy_point(point)
    on_level = z is None or abs(z - draft.get(Ref("levels", level)).z) < SAME_PLACE
    connect(draft, [], [draft.node_for(Node(level=level, x=x, y=y) if on_level else Node(x=x, y=y, z=z))])
    return draft.finish()


def add_node_between(project: Project, start: str, end: str, fraction: float) -> Project:
    """On the line from one node to another, off every level unless both are on the same."""
    draft = Draft(project)
    first, last = floats(draft.position(start)), floats(draft.position(end))
    x, y, z = map(tidy, first + fraction * (last - first))
    level = project.nodes[start].level if project.nodes[start].level == project.nodes[end].level else None
    own_z = None if level is not None and z == project.levels[level].z else z
    connect(draft, [], [draft.node_for(Node(level=level, x=x, y=y, z=own_z))])
    return draft.finish()


def add_grid_line(project: Project, start: Point, end: Point, name: str = "") -> Project:
    """Unnamed lines that run along X get letters, the others numbers."""
    require_apart(start, end)
    along_x = abs(end[0] - start[0]) > abs(end[1] - start[1])
    names = itertools.chain(string.ascii_uppercase if along_x else (), map(str, itertools.count(1)))
    if name in project.grid_lines:
        raise OssaturaError(tr('The name "{name}" is already in use.', name=name), [Ref("grid_lines", name)])
    draft, name = Draft(project), name or next(name for name in names if name not in project.grid_lines)
    draft.put(Ref("grid_lines", name), GridLine(start=tidy_point(start), end=tidy_point(end)))
    return draft.finish()


def add_column(
    project: Project,
    level: str,
    point: Point,
    section: str,
    angle: float = 0.0,
    fixed: tuple[Side, Side] = ("centre", "centre"),
) -> Project:
    """With its head on `level` and its section's `fixed` point on `point`. On the foundation its foot is fixed."""
    draft = Draft(project)
    column = Column(start="", end="", section=section, angle=half_turn(angle), fixed_y=fixed[0], fixed_z=fixed[1])
    _stand(draft, level, point, column)
    return draft.finish()


def add_wall(
    project: Project, level: str, start: Point, end: Point, thickness: float, flush: Flush = "centre"
) -> Project:
    """From end to end of its axis, or of its left or right face. Its length is rounded to the centimetre."""
    require_apart(start, end)
    draft, length, direction = Draft(project), math.dist(start, end), heading(start, end)
    aside = {"centre": 0, "left": -thickness / 2, "right": thickness / 2}[flush] / length
    centre = (
        (start[0] + end[0]) / 2 - aside * (end[1] - start[1]),
        (start[1] + end[1]) / 2 + aside * (end[0] - start[0]),
    )
    shape = _rectangle(project, round(length, 2), tidy(thickness))
    section = shared_section(draft, shape, rectangle_name(shape.b, shape.h))
    _stand(draft, level, centre, Column(start="", end="", section=section, angle=half_turn(2 * direction) / 2))
    return draft.finish()


def _stand(draft: Draft, level: str, point: Point, column: Column) -> None:
    if (below := draft.level_below(level)) is None:
        raise OssaturaError(
            tr("Level {level} is the lowest: columns are drawn on the level of their head.", level=level)
        )
    foot, head = draft.node_on(below, point, "P"), draft.node_on(level, point, "P")
    for other in draft.users("nodes", [head]):
        if other.table == "columns" and draft.get(other).end == head:
            raise OssaturaError(tr("Column {name} already stands here.", name=other.name), [other])
    ground = draft["nodes"][foot]
    if draft.level_below(below) is None and ground.restraints == FREE and ground.springs is None:
        draft.change(Ref("nodes", foot), restraints=FIXED)
    like = head if head.startswith("P") else ""
    made = draft.add("columns", replace(column, start=foot, end=head), "P", level, like)
    connect(draft, [made.name], [foot, head])


def add_beam(project: Project, level: str, start: Point, end: Point, section: str, flush: Flush = "centre") -> Project:
    """Between two points of a level, split wherever it meets a column, a node or a beam.

    A point within a column stands for the column's node. `flush` lines that face up with the columns at the ends.
    """
    return add_beams(project, level, [(start, end)], section, flush)


def add_beams(
    project: Project, level: str, lines: Iterable[tuple[Point, Point]], section: str, flush: Flush = "centre"
) -> Project:
    """As `add_beam`, for many at once. Where a beam already runs, no other is added."""
    draft, storey = Draft(project), storey_of(project, level)
    made, nodes, landing = list[str](), list[str](), _Landing(storey)
    joined = {frozenset((beam.start, beam.end)) for beam in storey.tables["beams"].values()}
    for line in lines:
        require_apart(*line)
        start, end = (landing.node_at(point) or draft.node_on(level, point) for point in line)
        if start == end:
            raise OssaturaError(tr("Both ends are in the same column. Pick a point outside it."))
        chain = [start, *landing.nodes_along(draft.position(start)[:2], draft.position(end)[:2]), end]
        nodes += (start, end)
        for first, last in itertools.pairwise(chain):
            if frozenset((first, last)) not in joined and not landing.in_one_wall(draft, first, last):
                joined.add(frozenset((first, last)))
                beam = _flush(storey, Beam(start=first, end=last, section=section), flush, draft)
                made.append(draft.add("beams", beam, "T", level).name)
    connect(draft, made, nodes)
    return divide_floors(draft.finish(), level) if made else project


class _Landing:
    """The nodes of a level that a new beam takes for its ends, and on its way."""

    def __init__(self, storey: Storey) -> None:
        self.names = [name for name, node in storey.tables["nodes"].items() if node.level == storey.level]
        self.points = storey.points(self.names)
        self.columns = [node for node in storey.footprints if not storey.is_wall(node)]
        self.tree = shapely.STRtree([storey.footprints[node] for node in self.columns])
        self.walls = [outline for node, outline in storey.footprints.items() if storey.is_wall(node)]

    def node_at(self, point: Point) -> str | None:
        gaps = np.linalg.norm(self.points - point, axis=1)
        if len(gaps) and gaps.min() <= SAME_PLACE:
            return self.names[int(gaps.argmin())]
        inside = self.tree.query(shapely.Point(point), "dwithin", SAME_PLACE)
        return self.columns[inside[0]] if len(inside) else None

    def nodes_along(self, start: Point, end: Point) -> list[str]:
        fraction, foot = feet(self.points, floats(start), floats(end))
        near = np.linalg.norm(foot - self.points, axis=1) <= NEAR_A_LINE
        crossed = {self.columns[k] for k in self.tree.query(shapely.LineString([start, end]), "intersects")}
        inside = np.minimum(fraction, 1 - fraction) * math.dist(start, end) > NEAR_A_LINE
        return [self.names[k] for k in np.argsort(fraction) if inside[k] and (near[k] or self.names[k] in crossed)]

    def in_one_wall(self, draft: Draft, start: str, end: str) -> bool:
        ends = shapely.points([draft.position(start)[:2], draft.position(end)[:2]])
        return any(shapely.dwithin(wall, ends, 2 * SAME_PLACE).all() for wall in self.walls)


def join_nodes(project: Project, start: str, end: str, section: str, table: str = "beams") -> Project:
    """A beam, or a member of "columns", between any two nodes. It is split at the nodes on its way."""
    draft = Draft(project)
    if math.dist(draft.position(start), draft.position(end)) < SAME_PLACE:
        raise OssaturaError(tr("The two points are at the same place. Pick two different points."))
    for ref in draft.users("nodes", [start]):
        if ref.table in ("columns", "beams") and end in (draft.get(ref).start, draft.get(ref).end):
            raise OssaturaError(tr("Member {name} already joins these nodes.", name=ref.name), [ref])
    foot, head = sorted((start, end), key=lambda node: draft.position(node)[2])
    level = draft["nodes"][head].level
    if table == "columns":
        made = draft.add(table, Column(start=foot, end=head, section=section), "P", level)
    else:
        made = draft.add("beams", Beam(start=start, end=end, section=section), "T", level)
    connect(draft, [made.name], [])
    return draft.finish()


def flush_beams(project: Project, level: str, beams: Iterable[str], flush: Flush) -> Project:
    """Line one face of each beam up with the columns at its ends, or put its axis back on the nodes."""
    draft, storey = Draft(project), storey_of(project, level)
    for ref in (Ref("beams", name) for name in beams):
        draft.put(ref, _flush(storey, draft.get(ref), flush, draft))
    return draft.finish()


def keep_flush(before: Project, after: Project) -> Project:
    """Beams that were flush with their columns before an edit follow the faces that it moved."""
    if all(getattr(before, table) is getattr(after, table) for table in ("columns", "sections", "nodes")):
        return after
    followed = {}
    for name, beam in after.beams.items():
        if beam.flush != "centre" and beam == before.beams.get(name) and beam == _lined_up(before, name):
            followed[name] = _lined_up(after, name) or beam
    changed = any(beam != after.beams[name] for name, beam in followed.items())
    return replace(after, beams={**after.beams, **followed}) if changed else after


def _lined_up(project: Project, name: str) -> Beam | None:
    """None for a beam that is on no level, or faulty."""
    beam = project.beams[name]
    node = project.nodes.get(beam.start)
    if node is None or node.level is None or node.level not in project.levels:
        return None
    storey = storey_of(project, node.level)
    return _flush(storey, beam, beam.flush, Draft(project)) if name in storey.outlines else None


def _flush(storey: Storey, beam: Beam, flush: Flush, draft: Draft) -> Beam:
    """Of two columns that differ, the face that stands out less: the beam stays within both."""
    if flush == "centre":
        return replace(beam, flush=flush, shift=0.0)
    start, end = floats(draft.position(beam.start)[:2]), floats(draft.position(beam.end)[:2])
    sense = 1 if flush == "left" else -1
    outward = sense * (end - start)[::-1] * (-1, 1) / max(math.dist(start, end), SAME_PLACE)
    columns = [storey.supports[node] for node in (beam.start, beam.end) if node in storey.supports]
    reach = min((((storey.outlines[name] - start) @ outward).max() for name in columns), default=0.0)
    return replace(beam, flush=flush, shift=tidy(round(sense * reach, 4)))


def set_fixed_point(project: Project, columns: Sequence[str], fixed: tuple[Side, Side]) -> Project:
    """Choose the point of the section that stays put when the section changes. The columns do not move."""
    draft = Draft(project)
    for name in columns:
        column = draft.get(Ref("columns", name))
        outline = draft.get(Ref("sections", column.section)).outline().centred()
        old = fixed_point(outline.bounds, (column.fixed_y, column.fixed_z), column.angle)
        new = fixed_point(outline.bounds, fixed, column.angle)
        shift = tidy_point((column.shift[0] + new[0] - old[0], column.shift[1] + new[1] - old[1]))
        draft.change(Ref("columns", name), fixed_y=fixed[0], fixed_z=fixed[1], shift=shift)
    return draft.finish()


def fixed_point(bounds: tuple[float, float, float, float], fixed: tuple[Side, Side], angle: float) -> Point:
    """From the centroid of an upright column to a fixed point, in plan. `bounds` are of its centred outline."""
    y, z = ({"centre": 0.0, "low": bounds[k], "high": bounds[k + 2]}[side] for k, side in enumerate(fixed))
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return y * cos - z * sin, y * sin + z * cos
