"""Put floors, balconies, infill walls and loads on the frame."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np
import shapely

from ossatura.base.arrays import floats
from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.model.drafting.bays import Bay, bay_at, bays_of, floor_in, floors_in
from ossatura.model.drafting.draft import Draft
from ossatura.model.drafting.geometry import cross, feet, tidy
from ossatura.model.drafting.storey import Storey, storey_of
from ossatura.model.drafting.transforming import level_of
from ossatura.model.fields import Point
from ossatura.model.floors import Balcony, Floor
from ossatura.model.infill import Infill
from ossatura.model.loads import LineLoad, NodeLoad, PointLoad
from ossatura.model.project import Project

PARAPET = 1.0
"""The height of an infill wall that has no level above it."""


def add_floor(project: Project, level: str, point: Point, floor_type: str, angle: float | None = None) -> Project:
    """In the bay round a point, spanning the short way unless told. A floor already there takes the type and angle."""
    draft, storey = Draft(project), storey_of(project, level)
    if (bay := bay_at(storey, point)) is None:
        raise OssaturaError(tr("Beams and walls do not close a bay round this point. Draw the missing beam first."))
    if bay.holds_others:
        raise OssaturaError(tr("This bay surrounds other beams. Join them to its sides first."))
    if (present := floor_in(storey, bay)) is None:
        _lay(draft, level, bay, floor_type, angle)
    else:
        kept = project.floors[present].angle
        draft.change(Ref("floors", present), type=floor_type, angle=kept if angle is None else tidy(angle % 180))
    return draft.finish()


def fill_with_floors(project: Project, level: str, floor_type: str, angle: float | None = None) -> Project:
    """A floor in every bay that has none, each spanning its short way unless told."""
    draft, storey = Draft(project), storey_of(project, level)
    bays = bays_of(storey)
    for bay, present in zip(bays, floors_in(storey, bays), strict=True):
        if not bay.holds_others and present is None:
            _lay(draft, level, bay, floor_type, angle)
    return draft.finish()


def divide_floors(project: Project, level: str) -> Project:
    """A floor that beams now cut into several bays becomes a floor in each, so that those beams carry it."""
    draft, storey = Draft(project), storey_of(project, level)
    covered: dict[str | None, list[Bay]] = {}
    every = bays_of(storey) if storey.tables["floors"] else ()
    for bay, name in zip(every, floors_in(storey, every), strict=True):
        covered.setdefault(name, []).append(bay)
    for name, bays in covered.items():
        if name is not None and len(bays) > 1:
            floor = project.floors[name]
            whole = shapely.Polygon(storey.points(floor.nodes)).area
            if math.isclose(sum(bay.figure.area for bay in bays), whole, rel_tol=0.005):
                draft.remove(Ref("floors", name))
                for bay in bays:
                    _lay(draft, level, bay, floor.type, floor.angle, like=name)
    return draft.finish()


def _lay(draft: Draft, level: str, bay: Bay, floor_type: str, angle: float | None, like: str = "") -> None:
    nodes = tuple(name or draft.node_on(level, point) for name, point in zip(bay.nodes, bay.points, strict=True))
    floor = Floor(nodes=nodes, type=floor_type, angle=bay.short_way() if angle is None else tidy(angle % 180))
    draft.add("floors", floor, "S", level, like)


def side_of(project: Project, beam: str, point: Point) -> tuple[Literal["left", "right"], float]:
    """On which side of a beam a point lies, and how far from the line of its nodes."""
    draft = Draft(project)
    entity = draft.get(Ref("beams", beam))
    start, end = floats(draft.position(entity.start)[:2]), floats(draft.position(entity.end)[:2])
    aside = float(cross(end - start, floats(point) - start)) / max(math.dist(start, end), 1e-9)
    return "left" if aside > 0 else "right", abs(aside)


def add_balcony(
    project: Project, beam: str, side: Literal["left", "right"], reach: float, balcony_type: str
) -> Project:
    """Along the whole beam, in place of any other on that side."""
    draft, balcony = Draft(project), Balcony(beam=beam, type=balcony_type, side=side, reach=tidy(reach))
    others = [name for name, other in project.balconies.items() if (other.beam, other.side) == (beam, side)]
    _replace(draft, "balconies", others, balcony, "B")
    return draft.finish()


def add_infill(
    project: Project, beams: Iterable[str], infill_type: str, height: float | None = None, openings: float = 0.0
) -> Project:
    """On each beam, in place of any other. Without a `height`, up to a like beam at the next level."""
    draft = Draft(project)
    for beam in beams:
        infill = Infill(beam=beam, type=infill_type, height=height or _clear_height(draft, beam), openings=openings)
        _replace(draft, "infills", [name for name, other in project.infills.items() if other.beam == beam], infill, "M")
    return draft.finish()


def _replace(draft: Draft, table: str, others: list[str], entity: Balcony | Infill, letter: str) -> None:
    for name in others[1:]:
        draft.remove(Ref(table, name))
    if others:
        draft.put(Ref(table, others[0]), entity)
    else:
        draft.add(table, entity, letter, level_of(draft, entity))


def _clear_height(draft: Draft, beam: str) -> float:
    """A top level is usually about to be copied upward, so it takes the height of its own storey."""
    entity = draft.get(Ref("beams", beam))
    z, heights = draft.position(entity.start)[2], sorted(level.z for level in draft["levels"].values())
    gaps = [other - z for other in heights if other > z + 0.01][:1] or [
        z - other for other in heights if other < z - 0.01
    ][-1:]
    depth = draft.get(Ref("sections", entity.section)).outline().depth
    return max(tidy(gaps[0] - depth), 0.1) if gaps else PARAPET


def perimeter_beams(storey: Storey) -> list[str]:
    """The beams of the level on the outer boundary of its bays."""
    parts = shapely.get_parts(shapely.union_all([bay.figure for bay in bays_of(storey)]))
    boundary = shapely.MultiLineString([shapely.get_coordinates(part.exterior) for part in parts if not part.is_empty])
    outer = shapely.dwithin(boundary, shapely.points(storey.lines.mean(axis=1)), 0.01)
    return [storey.placement.names[k] for k in np.flatnonzero(outer & storey.on_level & ~storey.placement.is_column)]


def add_line_load(project: Project, members: Iterable[str], case: str, downward: float) -> Project:
    """Uniform, in kN/m."""
    draft = Draft(project)
    for member in members:
        draft.add("loads", LineLoad(case=case, member=member, q=(0.0, 0.0, 0.0 - downward)))
    return draft.finish()


def add_point_load(project: Project, on: Ref, point: Point, case: str, downward: float) -> Project:
    """In kN: on a node, on the head of a column, or on a beam where it passes nearest to a point of the plan."""
    draft, force = Draft(project), (0.0, 0.0, 0.0 - downward)
    if on.table == "beams":
        start, end = floats(draft.axis(on.name))[:, :2]
        at = float(np.clip(feet(floats(point), start, end)[0], 0, 1)) * draft.length(on.name)
        draft.add("loads", PointLoad(case=case, member=on.name, at=math.floor(1000 * at + 1e-6) / 1000, force=force))
    else:
        draft.add("loads", NodeLoad(case=case, node=on.name if on.table == "nodes" else draft.get(on).end, force=force))
    return draft.finish()
