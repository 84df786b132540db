"""The part of the building in view. An entity shows if its middle is inside."""

from dataclasses import dataclass

import numpy as np

from ossatura.base.arrays import Bools, Floats, floats
from ossatura.model.project import Project

SLICE_REACH = 0.6
_LEVEL_REACH = 0.01


@dataclass(frozen=True)
class Region:
    low: tuple[float, ...] = (-np.inf,) * 3
    high: tuple[float, ...] = (np.inf,) * 3

    def holds(self, points: Floats) -> Bools:
        return np.asarray(((points >= self.low) & (points <= self.high)).all(axis=-1))


def between(axis: int, low: float, high: float) -> Region:
    return Region(*(tuple(np.where(np.arange(3) == axis, edge, far)) for edge, far in ((low, -np.inf), (high, np.inf))))


def storey(project: Project, level: str) -> Region:
    """A level and what holds it up; the top one also has what stands on it."""
    heights = sorted(entry.z for entry in project.levels.values())
    z = project.levels[level].z
    low = max((height for height in heights if height < z), default=-np.inf)
    return between(2, low + _LEVEL_REACH, np.inf if z == heights[-1] else z + _LEVEL_REACH)


def vertical_slice(axis: int, at: float) -> Region:
    return between(axis, at - SLICE_REACH, at + SLICE_REACH)


def slice_positions(project: Project, axis: int) -> list[float]:
    """One for each row of nodes."""
    found: list[float] = []
    for at in sorted(round(at, 2) for at in {node.y if axis else node.x for node in project.nodes.values()}):
        if not found or at - found[-1] > SLICE_REACH:
            found.append(at)
    return found


def box_around(points: Floats) -> Region:
    return Region(tuple(floats(points.min(axis=0)) - 0.05), tuple(floats(points.max(axis=0)) + 0.05))
