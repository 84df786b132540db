"""The floors that act as diaphragms."""

from ossatura.model.floor_plans import floor_plans, level_slabs
from ossatura.model.frame import Node
from ossatura.model.project import Project


def diaphragm_thicknesses(project: Project) -> dict[str, float]:
    """The levels that are checked as diaphragms: above the foundation, rigid or with a membrane, and free to sway."""
    if project.seismic is None:
        return {}
    held = {node.level for node in project.nodes.values() if _held_sideways(node)}
    membranes: dict[str | None, list[float | None]] = {}
    for floor in project.floors.values():
        level = project.nodes[floor.nodes[0]].level
        membranes.setdefault(level, []).append(project.floor_types[floor.type].membrane_thickness)
    # On a level that is not rigid, a slab has its own membrane forces and is designed for them.
    for level, layout in level_slabs(project):
        membranes.setdefault(level, []).extend([layout.shell.thickness] * project.levels[level].rigid)
    return {
        level: min(membrane or project.seismic.topping for membrane in membranes[level])
        for level in project.levels_upward()[1:]
        if level in floor_plans(project)
        and level not in held
        and (project.levels[level].rigid or any(membranes[level]))
    }


def _held_sideways(node: Node) -> bool:
    return "1" in node.restraints[:2] or any((node.springs or ())[:2])
