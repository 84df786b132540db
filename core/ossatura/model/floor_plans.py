"""The plan of each level, as its floors draw it."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from ossatura.base.memo import by_identity
from ossatura.model.project import Project
from ossatura.model.shell_layout import ShellLayout, shell_layouts

_SEAM = 0.02


@by_identity
def floor_plans(project: Project) -> dict[str, BaseGeometry]:
    """By level, the union of the floors and slabs that have all their nodes on it. Levels with none are left out."""
    panels: dict[str, list[BaseGeometry]] = {}
    for floor in project.floors.values():
        nodes = [project.nodes[name] for name in floor.nodes]
        if (level := nodes[0].level) is not None and all(node.level == level for node in nodes):
            panels.setdefault(level, []).append(shapely.make_valid(shapely.Polygon([(n.x, n.y) for n in nodes])))
    for level, layout in level_slabs(project):
        panels.setdefault(level, []).append(layout.plan)
    joined = {
        level: shapely.union_all(shapes).buffer(_SEAM, join_style="mitre").buffer(-_SEAM, join_style="mitre")
        for level, shapes in panels.items()
    }
    return {level: plan for level, plan in joined.items() if plan.area > 0}


def level_slabs(project: Project) -> Iterator[tuple[str, ShellLayout]]:
    for layout in shell_layouts(project).values():
        level, *others = {project.nodes[name].level for name in layout.shell.nodes}
        if level is not None and not others and not layout.plane.is_wall:
            yield level, layout


def parts_of(plan: BaseGeometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(plan) if isinstance(part, shapely.Polygon) and part.area > 0]


def gyration_squared(plan: BaseGeometry) -> float:
    """Polar moment of the area about its centroid, over the area."""
    moment = 0.0
    for ring in shapely.get_rings([orient(part) for part in parts_of(plan)]):
        points = shapely.get_coordinates(ring) - plan.centroid.coords[0]
        a, b = points[:-1], points[1:]
        moment += np.dot(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0], (a * a + a * b + b * b).sum(axis=1)) / 12
    return float(moment / plan.area)
