"""From a project to its results."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from ossatura.analysis.applied import Applied, applied_loads
from ossatura.analysis.climate import with_climate
from ossatura.analysis.combinations import combinations, seismic_gravity
from ossatura.analysis.earthquake import earthquake
from ossatura.analysis.governing import with_governing
from ossatura.analysis.masses import Masses, masses_of
from ossatura.analysis.no_building import no_results
from ossatura.analysis.patterns import VectorLoads, load_vectors
from ossatura.analysis.refusals import out_of_balance, out_of_range
from ossatura.analysis.results import LimitState, LoadVector, N, Response, Results, Stations
from ossatura.analysis.solution import Solution
from ossatura.analysis.statics import Solved, Statics, loading_of
from ossatura.analysis.stations import stations_of
from ossatura.analysis.storeys import Stack
from ossatura.analysis.structure import structure_of
from ossatura.base.arrays import Floats, floats
from ossatura.base.i18n import tr
from ossatura.base.parallel import both
from ossatura.base.progress import Progress, part_of, silent
from ossatura.model.loads import StoreyLoad
from ossatura.model.placement import Placement, place
from ossatura.model.project import Project
from ossatura.model.validation import problems, require_sound

WORST_RESIDUAL = 1e-3
LARGE_DISPLACEMENT = 0.05
"""Of the structure's size."""
SLOW_TO_FACTOR = 2000
"""Nodes."""


def analyse(project: Project, progress: Progress = silent) -> Results:
    """Raises `OssaturaError` for a project that cannot be solved, and `refusals.Mechanism` for a mechanism."""
    return analyse_beside(project, progress, lambda _: None)


def analyse_beside(project: Project, progress: Progress, meanwhile: Callable[[Placement], object]) -> Results:
    """`meanwhile` is work that can wait, done now if factoring the stiffness leaves a core idle for long."""
    progress(0, tr("Checking the model"))
    require_sound(project)
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            results = (
                no_results(project) if project.only_strips else _analyse(with_climate(project), progress, meanwhile)
            )
    except (FloatingPointError, np.linalg.LinAlgError):
        raise out_of_range() from None
    if not results.residual < WORST_RESIDUAL:
        raise out_of_balance(results.residual)
    return replace(results, warnings=(*(problem.message for problem in problems(project)), *results.warnings))


def _analyse(project: Project, progress: Progress, meanwhile: Callable[[Placement], object]) -> Results:
    progress(0.1, tr("Loads"))
    placement = place(project)
    applied, masses = case_loads(project, placement)
    progress(0.15, tr("Loads"))
    loads = load_vectors(project, placement, applied)
    stations = stations_of(placement, loads.spans, project.settings.mesh_size)

    progress(0.2, tr("Stiffness"))
    structure = structure_of(project, placement, masses)
    progress(0.25, tr("Stiffness"))
    slow = structure.node_count > SLOW_TO_FACTOR
    solver = both(structure.factor, lambda: meanwhile(placement))[0] if slow else structure.factor()
    first_order = Statics(structure, solver)

    solution, statics = _static_solution(first_order, loads, stations, part_of(progress, 0.4, 0.6))
    stack, found = Stack(first_order, masses), None
    if project.seismic:
        spans = _span_response(statics, solution, masses) if project.seismic.vertical else None
        found = earthquake(statics, stack, spans, _thrust_response(statics, stations), part_of(progress, 0.6, 1))
        solution = replace(solution, quakes=found.quakes)

    progress(1, tr("Load cases"))
    service, ultimate = solution.service, solution.ultimate
    return Results(
        project=project,
        placement=placement,
        stations=stations,
        vectors={vector: solution.vector(number) for vector, number in solution.vectors.items()},
        combinations=solution.combinations,
        modes=found.modes if found else None,
        fundamental_periods=found.periods if found else None,
        storeys=found.storeys if found else stack.at_rest() if masses.horizontal.any() else None,
        seismic_states=tuple(solution.quakes),
        residual=float(np.max([service.residual, ultimate.residual, found.residual if found else 0])),
        warnings=(
            *applied.warnings,
            *_large_displacements(project, placement, service),
            *(found.warnings if found else ()),
        ),
        solution=solution,
        vertical_modes=found.vertical_modes if found else None,
    )


def _static_solution(
    first_order: Statics, loads: VectorLoads, stations: Stations, progress: Progress
) -> tuple[Solution, Statics]:
    """The load vectors solved, and the structure as the earthquake will find it."""
    structure, statics, project = first_order.structure, first_order, first_order.structure.project
    vectors = {vector: number for number, vector in enumerate(loads.vectors)}
    combined = combinations(project, loads.vectors)
    loading = loading_of(structure, loads)
    service = ultimate = first_order.solve(loading, stations, lambda share: progress(share / 2, tr("Load cases")))
    if project.settings.p_delta:
        axial = service.forces[:, stations.at_ends, N].mean(axis=2)

        def under(state: LimitState, name: str) -> Statics:
            options = [_row(vectors, c.factors) @ axial for c in combined if c.limit_state == state]
            return first_order.second_order(floats(options), name)

        def watch(_: float) -> None:
            progress(0.5, tr("Second-order effects"))

        service = under("rare", tr("the service loads")).solve(loading, stations, watch)
        ultimate = under("ULS", tr("the ultimate loads")).solve(loading, stations, watch)
        if project.seismic:
            statics = under("SLV", tr("the seismic weights"))
    if not project.box:
        combined = with_governing(project, combined, vectors, stations, service, ultimate)
    along, placement = loading.along, structure.placement
    return Solution(
        placement, stations, structure.parts, along, vectors, combined, service, ultimate, {}, structure.beds
    ), statics


def _row(vectors: Mapping[LoadVector, int], factors: Mapping[LoadVector, float]) -> Floats:
    return floats([factors.get(vector, 0.0) for vector in vectors])


def case_loads(project: Project, placement: Placement) -> tuple[Applied, Masses]:
    """The loads of each case, and their masses. Storey loads come last, because they are shared as the masses are."""
    applied = applied_loads(project, placement)
    if project.shells or project.earth_pressures:
        from ossatura.analysis.shell_loads import with_shell_loads

        applied = with_shell_loads(project, placement, applied)
    masses = masses_of(project, placement, applied)
    cases, own = list(project.load_cases), applied.on_nodes.shape[1]
    actions = np.zeros((len(cases), len(masses.levels), 3))
    for load in project.loads:
        if isinstance(load, StoreyLoad):
            level = masses.levels.index(load.level)
            x, y = np.subtract(load.through, masses.centres[level]) if load.through else (0, 0)
            actions[cases.index(load.case), level] += (*load.force, load.moment + x * load.force[1] - y * load.force[0])
    spread = masses.loads_of(actions)
    return replace(applied, on_nodes=applied.on_nodes + spread[:, :own]), masses


def _span_response(statics: Statics, solution: Solution, masses: Masses) -> Response:
    """To the seismic weights applied upward where they are, less the same weights lumped at the nodes."""
    cases, stations, solved = seismic_gravity(statics.structure.project), solution.stations, solution.service
    gravity = _row(solution.vectors, {LoadVector(case): factor for case, factor in cases.items()})
    lumped = statics.deform(statics.structure.padded(masses.weights[None, :, None] * np.eye(6)[2]))
    x = stations.x - statics.structure.placement.zones[stations.member, 0]
    on_nodes = lumped.displacements, lumped.reactions, lumped.diagrams(stations.member, x)
    in_place = solved.displacements, solved.reactions, solved.forces
    return Response(*(-np.tensordot(gravity, a, axes=1) - b[0] for a, b in zip(in_place, on_nodes, strict=True)))


def _thrust_response(statics: Statics, stations: Stations) -> Solved | None:
    """To the seismic increments of the earth pressures, for ag·S = 1 g along X and along Y."""
    structure = statics.structure
    if not any(earth.seismic for earth in structure.project.earth_pressures.values()):
        return None
    from ossatura.analysis.shell_loads import seismic_thrusts

    thrusts = seismic_thrusts(structure.project, structure.placement)
    loads = VectorLoads((LoadVector(""),) * 2, thrusts.spans, thrusts.on_nodes, thrusts.strains)
    return statics.solve(loading_of(structure, loads), stations, lambda _: None)


def _large_displacements(project: Project, placement: Placement, solved: Solved) -> Iterator[str]:
    moved = np.linalg.norm(solved.displacements[: len(project.load_cases), : len(placement.node_names), :3], axis=2)
    size = np.linalg.norm(np.ptp(placement.positions[placement.in_use], axis=0))
    if moved.max(initial=0) > LARGE_DISPLACEMENT * size:
        case, node = divmod(int(moved.argmax()), moved.shape[1])
        yield tr(
            "Node {node} moves by {distance:.2f} m in load case {case}: too much for a linear analysis to be trusted.",
            node=placement.node_names[node],
            distance=moved.max(),
            case=list(project.load_cases)[case],
        )
