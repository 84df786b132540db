"""How far beams and slabs jut out, in plan, past what holds them up."""

import numpy as np
import shapely

from ossatura.base.arrays import Bools, Floats, Ints, floats
from ossatura.design.foundations.ties import components
from ossatura.model.placement import Placement
from ossatura.model.project import Project
from ossatura.model.shell_layout import shell_layouts

_IN_LINE = 0.94
"""Beams within 20° of each other make one straight run."""
_NEAR = 0.05


def along_runs(points: Floats, ends: Ints, carried: Bools) -> Floats:
    """For each node, the shortest straight run of beams out to it from a node that is held; zero where there is none.

    A run between two held nodes holds those on it. So an edge beam across the tips of cantilevers holds nothing.
    """
    chords = np.diff(points[ends], axis=1)[:, 0]
    heading = chords / np.maximum(np.linalg.norm(chords, axis=1, keepdims=True), 1e-9)
    runs = _runs(ends, heading)
    first = np.unique(runs, return_index=True)[1]
    nodes, run = ends.ravel(), np.repeat(runs, 2)
    s, held = (points[nodes] * heading[first[run]]).sum(axis=1), carried.copy()
    while True:
        low, high = np.full(len(first), np.inf), np.full(len(first), -np.inf)
        np.minimum.at(low, run[held[nodes]], s[held[nodes]])
        np.maximum.at(high, run[held[nodes]], s[held[nodes]])
        past = np.full(len(points), np.inf)
        np.minimum.at(past, nodes, np.maximum(low[run] - s, s - high[run]))
        if not (more := (past <= 0) & ~held).any():
            return floats(np.where(held | np.isinf(past), 0.0, past))
        held |= more


def _runs(ends: Ints, heading: Floats) -> Ints:
    order = np.argsort(ends.ravel(), kind="stable")
    node, beam, pairs = ends.ravel()[order], order // 2, [np.zeros((0, 2), dtype=np.intp)]
    for gap in range(1, np.bincount(node).max(initial=0)):
        meeting = np.c_[beam[:-gap], beam[gap:]][node[:-gap] == node[gap:]]
        pairs.append(meeting[np.abs(heading[meeting].prod(axis=1).sum(axis=1)) > _IN_LINE])
    return components(len(ends), np.concatenate(pairs))


def past_supports(points: Floats, ends: Ints, carried: Bools, wanted: Bools) -> Floats:
    """For the nodes `wanted`, the distance outside the hull of the supports that their beams lead to, by any bends."""
    labels, past = components(len(points), ends[~carried[ends].any(axis=1)]), np.zeros(len(points))
    for label in np.unique(labels[wanted]).tolist():
        own = ends[(labels[ends] == label).any(axis=1)]
        hull, these = shapely.MultiPoint(points[own[carried[own]]]).convex_hull, wanted & (labels == label)
        past[these] = shapely.distance(hull, shapely.points(points[these]))
    return past


def of_slabs(project: Project, placement: Placement, carried: Bools) -> dict[str, float]:
    """For each slab, the distance of its farthest corner outside the hull of the supports and walls at its height."""
    layouts = shell_layouts(project) if project.shells else {}
    corners = {name: placement.positions[layout.corners] for name, layout in layouts.items()}
    walls, found = [corners[name] for name, layout in layouts.items() if layout.plane.is_wall], {}
    supports = placement.positions[carried]
    for name, own in corners.items():
        if not (layouts[name].plane.is_wall or layouts[name].shell.winkler):
            low, high = own[:, 2].min() - _NEAR, own[:, 2].max() + _NEAR
            under = [wall for wall in walls if wall[:, 2].min() <= high and wall[:, 2].max() >= low]
            under.append(supports[(supports[:, 2] >= low) & (supports[:, 2] <= high)])
            if len(spots := np.concatenate(under)[:, :2]):
                hull = shapely.MultiPoint(spots).convex_hull
                found[name] = float(shapely.distance(hull, shapely.points(own[:, :2])).max())
    return found
