"""Whether the vertical component of the earthquake is due (§7.2.2, §3.2.3.1)."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from ossatura.analysis.behaviour import seismic_of
from ossatura.analysis.results import Results
from ossatura.analysis.site import SEISMIC, hazards
from ossatura.base.arrays import Bools
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import CheckBatch, Rule, Step, compare
from ossatura.design.storeys import overhangs
from ossatura.model.placement import Placement, place
from ossatura.model.project import Project
from ossatura.model.tables import named
from ossatura.ntc.seismic import VERTICAL_CANTILEVER, VERTICAL_SPAN

VERTICAL = Rule("building.vertical_component", "7.2.2", msg("Vertical component where it is due"), "", "detailing")

_SPAN, _CANTILEVER = msg("span over 20 m"), msg("cantilever over 4 m")
_ON_BEAM, _HUNG = msg("column standing on a beam"), msg("floor hung from above")
_NEAR = 0.05


def check_vertical(results: Results) -> Iterator[CheckBatch]:
    project = results.project
    ag, included = hazards(project)["SLV"].ag, seismic_of(project).vertical
    least = project.edition.vertical_least_ag
    reasons = sensitive_members(project) if ag >= least else {}
    refs = list(reasons)

    def explain(row: int) -> list[Step]:
        steps = [Step("SLV", "ag", result=f"{ag:.3f} g {'≥' if ag >= least else '<'} {least} g")]
        steps += [Step(named(refs[row]), result=tr(reasons[refs[row]]))] if refs else []
        return [*steps, Step(tr("The vertical component is included") if included else tr("It is not included"))]

    yield compare(
        VERTICAL,
        refs or [SEISMIC],
        bool(refs) and not included,
        0,
        explain=explain,
        cure=lambda row: tr("Turn on the vertical component of the earthquake."),
    )


def sensitive_members(project: Project) -> dict[Ref, str]:
    """Those that call for the vertical component, each with a catalogue message that says why."""
    placement = place(project)
    grounded = _grounded(project, placement)
    beams, columns = np.flatnonzero(~placement.is_column), np.flatnonzero(placement.is_column)
    carried = grounded | (placement.support >= 0)
    ends, count = placement.nodes[beams], len(placement.node_names)
    lengths = np.linalg.norm(np.diff(placement.positions[ends, :2], axis=1)[:, 0], axis=1)
    graph = coo_array((lengths + 1e-9, (ends[:, 0], ends[:, 1])), shape=(count, count)).tocsr()
    reach = dijkstra(graph, directed=False, indices=np.flatnonzero(carried), min_only=True)
    to_supports = reach[ends]
    tips = (np.bincount(placement.nodes.ravel(), minlength=count) == 1) & ~carried
    hung = np.isinf(to_supports[:, 0])
    # On a cantilever both ends of a beam lead to the same support, so only a beam that bridges two has a span.
    bridges = np.abs(np.diff(np.where(hung[:, None], 0, to_supports))[:, 0]) < lengths - 1e-6
    at_middle = ~hung & ~tips[ends].any(axis=1) & (to_supports.max(axis=1) > VERTICAL_SPAN / 2 + 1e-6)
    jutting = far = np.isfinite(reach) & (reach > VERTICAL_CANTILEVER + 1e-6)
    if far.any():
        points = placement.positions[:, :2]
        past = np.maximum(
            overhangs.along_runs(points, ends, carried), overhangs.past_supports(points, ends, carried, far)
        )
        jutting = far & (tips | (past > VERTICAL_CANTILEVER + 1e-6))
    found = {
        _SPAN: beams[at_middle | (bridges & (to_supports.sum(axis=1) + lengths > VERTICAL_SPAN + 1e-6))],
        _CANTILEVER: beams[jutting[ends].any(axis=1) & ~(bridges & jutting[ends].all(axis=1))],
        _HUNG: beams[hung],
        _ON_BEAM: columns[~carried[placement.nodes[columns, 0]]],
    }
    reasons = {
        Ref("columns" if placement.is_column[member] else "beams", placement.names[member]): why
        for why, members in found.items()
        for member in members.tolist()
    }
    long = (n for n, b in project.balconies.items() if max(b.reach, b.reach_end or 0) > VERTICAL_CANTILEVER)
    slabs = overhangs.of_slabs(project, placement, carried)
    reasons |= {Ref("shells", name): _CANTILEVER for name, past in slabs.items() if past > VERTICAL_CANTILEVER + 1e-6}
    return reasons | {Ref("balconies", name): _CANTILEVER for name in long}


def _grounded(project: Project, placement: Placement) -> Bools:
    lowest = min((level.z for level in project.levels.values()), default=-np.inf)
    held = [node.restraints[2] == "1" or bool(node.springs and node.springs[2]) for node in project.nodes.values()]
    return np.asarray(np.logical_or(held, placement.positions[:, 2] <= lowest + _NEAR))
