"""What is wrong with the piles, before solving."""

from collections.abc import Iterator

import numpy as np
import shapely

from ossatura.base.arrays import floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.model.faults import Problem, problem_of
from ossatura.model.footing_layout import beams_on_soil
from ossatura.model.frame import FIXED, FREE
from ossatura.model.pile_layout import USUAL_SPACING, Cluster, clusters
from ossatura.model.placement import Placement
from ossatura.model.project import Project
from ossatura.model.raft_layout import on_rafts, raft_layouts
from ossatura.model.tables import named


def pile_problems(project: Project, placement: Placement) -> Iterator[Problem]:
    if not (found := list(clusters(project).values())):
        return
    if not project.soil_layers:
        yield problem_of(found[0].ref, tr("piles need the layers of the soil. Enter them in the Soil page."))
    rafted = on_rafts(project)
    for cluster in found:
        yield from _of_cluster(project, placement, cluster, bool(rafted[cluster.node]))
    yield from _crowding(found)
    yield from _mixing(project, placement)


def _of_cluster(project: Project, placement: Placement, cluster: Cluster, rafted: bool) -> Iterator[Problem]:
    node, block = project.nodes[placement.node_names[cluster.node]], cluster.block
    if not (rafted or placement.in_use[cluster.node]):
        yield problem_of(
            cluster.ref, tr("nothing stands on it. Put it under a column, a beam or a raft, or delete it.")
        )
    if node.restraints not in (FREE, FIXED) or node.springs:
        cause = tr("its node has restraints or springs, which would take load from it. Clear them.")
        yield problem_of(cluster.ref, cause, Ref("nodes", placement.node_names[cluster.node]))
    if block and rafted:
        yield problem_of(cluster.ref, tr("it lies inside a raft. Use single piles there."))
    if (
        block
        and block.column is not None
        and (np.abs(np.clip(block.column, *block.bounds) - block.column) > 1e-6).any()
    ):
        yield problem_of(cluster.ref, tr("its column stands out of it. Add piles, widen its edge, or turn it."))
    if project.seismic and np.abs(cluster.tips - cluster.heads)[:, :2].max() > 1e-6:
        cause = tr("inclined piles are to be avoided where there are earthquakes (§7.2.5).")
        yield problem_of(cluster.ref, cause, is_error=False)


def _crowding(found: list[Cluster]) -> Iterator[Problem]:
    owners = [cluster for cluster in found for _ in cluster.heads]
    points = np.asarray(shapely.points(np.concatenate([cluster.heads[:, :2] for cluster in found])))
    diameters = floats([cluster.type.diameter for cluster in owners])
    one, two = shapely.STRtree(points).query(points, "dwithin", USUAL_SPACING * diameters - 1e-3)
    gaps = shapely.distance(points[one], points[two]) - (diameters[one] + diameters[two]) / 2
    near = [(gap, owners[a], owners[b]) for gap, a, b in zip(gaps.tolist(), one, two, strict=True) if a != b]
    for first, second in {frozenset((a, b)): (a, b) for gap, a, b in near if gap < -1e-6}.values():
        yield problem_of(
            first.ref, tr("its piles overlap those of {other}. Space them out.", other=named(second.ref)), second.ref
        )
    if close := list(dict.fromkeys(cluster.ref for _, cluster, _ in near)):
        cause = tr("its piles are less than three diameters from the next ones, and resist less.")
        yield problem_of(close[0], cause, *close[1:], is_error=False)
    caps = [(c.ref, shapely.Polygon(c.block.to_global(c.block.corners)[:, :2])) for c in found if c.block]
    outlines = np.array([outline.buffer(-1e-3) for _, outline in caps], dtype=object)
    for a, b in shapely.STRtree(outlines).query(outlines, "intersects").T.tolist():
        if a < b:
            cause = tr("it overlaps {other}. Make them smaller, or put a raft on piles there.", other=named(caps[b][0]))
            yield problem_of(caps[a][0], cause, caps[b][0])


def beside_piles(project: Project, placement: Placement) -> list[Ref]:
    """What rests on the ground in a structure that has piles."""
    if not (found := clusters(project).values()):
        return []
    on_piles = on_rafts(project) | np.isin(np.arange(len(project.nodes)), [cluster.node for cluster in found])
    lowest = placement.positions[:, 2] <= max(cluster.top[2] for cluster in found) + 1e-6
    others = [layout.ref for layout in raft_layouts(project).values() if layout.raft.winkler > 0]
    others += [Ref("footings", name) for name in project.footings]
    others += [Ref("beams", placement.names[member]) for member in beams_on_soil(project).tolist()]
    for (name, node), alone in zip(
        project.nodes.items(), (lowest & ~on_piles & placement.in_use).tolist(), strict=True
    ):
        if alone and (node.restraints != FREE or node.springs):
            others.append(Ref("nodes", name))
    return others


def _mixing(project: Project, placement: Placement) -> Iterator[Problem]:
    if others := beside_piles(project, placement):
        cause = tr(
            "it rests on the ground while other parts rest on piles. §7.2.2 allows that only with a specific study."
        )
        yield problem_of(others[0], cause, *others[1:], is_error=False)
