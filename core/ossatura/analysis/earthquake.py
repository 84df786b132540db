"""The seismic analysis: the responses of each limit state, accidental torsion, θ and the factors of design."""

from dataclasses import dataclass, replace

import numpy as np

from ossatura.analysis import methods
from ossatura.analysis.behaviour import seismic_of
from ossatura.analysis.members import is_secondary
from ossatura.analysis.results import Direction, Modes, Response, Storeys, StoreyShaking
from ossatura.analysis.shaking import Quake, Shaking
from ossatura.analysis.site import (
    SEISMIC,
    accidental_eccentricity,
    analysed_states,
    design_spectrum,
    elastic_spectrum,
    non_dissipative_spectrum,
)
from ossatura.analysis.statics import Shapes, Solved, Statics
from ossatura.analysis.storeys import Stack, from_above, own_direction
from ossatura.analysis.structural_type import measured_system
from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.base.progress import Progress, part_of
from ossatura.model.project import Project
from ossatura.model.seismic import SeismicState
from ossatura.ntc import seismic as rules

HORIZONTAL: tuple[Direction, Direction] = ("X", "Y")


@dataclass(frozen=True, eq=False)
class Earthquake:
    quakes: dict[SeismicState, Quake]
    modes: Modes | None
    vertical_modes: Modes | None
    periods: tuple[float, float]
    storeys: Storeys
    residual: float
    warnings: tuple[str, ...]


def earthquake(
    statics: Statics, stack: Stack, spans: Response | None, thrusts: Solved | None, progress: Progress
) -> Earthquake:
    """`spans` is the response to the seismic weights applied upward, less that to the same weights at the nodes.

    `thrusts` are those to the seismic increments of the earth pressures, for ag·S = 1 g.
    """
    project, count = statics.structure.project, statics.structure.node_count
    if not stack.masses.horizontal.any():
        message = tr(
            "Earthquake: there is no mass above the foundation, which is the lowest level. Add a level, or loads."
        )
        raise OssaturaError(message, [SEISMIC])
    if seismic_of(project).method == "modal":
        sideways = methods.modal(statics, stack.masses.sideways(count), part_of(progress, 0, 0.5))
    else:
        sideways = methods.static(statics, stack)
    periods = sideways.fundamental_period(0), sideways.fundamental_period(1)
    methods.require_applicable(project, periods)
    upward = spans and methods.modal(statics, stack.masses.upward(count), part_of(progress, 0.5, 0.7))

    floor_forces = stack.floor_forces(sideways.inertia)
    responses, by_storey = {}, {}
    for state in analysed_states(project):
        progress(0.8, tr("Seismic response"))
        components = tuple(
            sideways.shaking(axis, design_spectrum(project, state, d)) for axis, d in enumerate(HORIZONTAL)
        )
        if thrusts:
            components = tuple(_with_thrust(project, state, each, thrusts, k) for k, each in enumerate(components))
        if upward and spans:
            components += (_vertical(project, state, upward, spans),)
        torsion = _accidental_torsion(statics, stack, components, floor_forces)
        responses[state], by_storey[state] = (components, torsion), stack.shaking(components, floor_forces, torsion)

    ductility = _displacement_ductility(project, periods)
    analysed = stack.sway_growth(statics)
    storeys = _storeys(stack, by_storey, ductility, analysed)
    second_order = np.maximum(rules.second_order_factor(storeys.theta) / analysed, 1)
    quakes = {
        state: Quake(
            *found,
            _design_factors(stack, storeys, state, ductility, second_order),
            _to_non_dissipative(project, state, sideways, storeys),
        )
        for state, found in responses.items()
    }
    residual = max(sideways.shapes.residual, *(quake.torsion.residual for quake in quakes.values()))
    warnings = tuple(methods.method_warnings(project, stack, periods))
    return Earthquake(quakes, sideways.modes, upward.modes if upward else None, periods, storeys, residual, warnings)


def _with_thrust(project: Project, state: SeismicState, shaking: Shaking, thrusts: Solved, axis: int) -> Shaking:
    """The ground's thrust is not reduced by q."""
    spectrum = elastic_spectrum(project, state)
    arrays = thrusts.displacements, thrusts.reactions, thrusts.forces
    return replace(shaking, beside=Response(*(spectrum.ag * spectrum.S * values[axis] for values in arrays)))


def _vertical(project: Project, state: SeismicState, upward: methods.Excitation, spans: Response) -> Shaking:
    """Masses at the nodes cannot show a span vibrating between them: that part takes the top of the spectrum."""
    spectrum = design_spectrum(project, state, "Z")
    peak = float(spectrum(floats([0, spectrum.TC])).max())
    beside = Response(peak * spans.displacements, peak * spans.reactions, peak * spans.forces)
    return replace(upward.shaking(2, spectrum), beside=beside)


def _accidental_torsion(
    statics: Statics, stack: Stack, components: tuple[Shaking, ...], floor_forces: Floats
) -> Shapes:
    """Torques that give each storey its shear times one eccentricity, from the widest floor (§7.2.6)."""
    eccentricity = accidental_eccentricity(statics.structure.project) * stack.plan_sizes.max(axis=0)[::-1]
    actions = np.zeros((2, floor_forces.shape[1], 3))
    for axis in (0, 1):
        shears = components[axis].combine(from_above(floor_forces[..., axis], axis=1))
        actions[axis, :, 2] = -np.diff(shears, append=0) * eccentricity[axis]
    return statics.deform(stack.level_loads(actions))


def _displacement_ductility(project: Project, periods: tuple[float, float]) -> Floats:
    spectra = [design_spectrum(project, "SLV", direction) for direction in HORIZONTAL]
    return floats([rules.displacement_ductility(s.q, T1, s.TC) for s, T1 in zip(spectra, periods, strict=True)])


def _storeys(stack: Stack, shaking: dict[SeismicState, StoreyShaking], ductility: Floats, analysed: Floats) -> Storeys:
    """θ is of first order: `analysed` is by how much P-Δ has already raised the sway of each storey."""
    drifts, shears = own_direction(shaking["SLV"].mean_drifts), own_direction(shaking["SLV"].shears)
    shears = np.where(shears > 1e-9 * stack.gravity[0], shears, np.inf)
    storeys = stack.at_rest()
    theta = rules.stability_index(storeys.gravity[:, None], drifts * ductility, shears, storeys.heights[:, None])
    return replace(storeys, theta=theta / analysed, shaking=shaking)


def _design_factors(
    stack: Stack, storeys: Storeys, state: SeismicState, ductility: Floats, second_order: Floats
) -> Floats:
    """(members, 3). A column takes the largest factor of the storeys it crosses, a beam of those under and over it."""
    project, placement = stack.statics.structure.project, stack.statics.structure.placement
    ends = stack.masses.storey[placement.nodes]
    low, high = ends.min(axis=1), ends.max(axis=1)
    low, high = np.where(low < high, low + 1, low), np.where((low == high) & ~placement.is_column, high + 1, high)
    level = np.arange(1, len(stack.z))
    touches = (low[:, None] <= level) & (level <= np.maximum(high, 1)[:, None])

    def largest(by_storey: Floats) -> Floats:
        return floats(np.where(touches[:, :, None], by_storey, 1).max(axis=1))

    factors = largest(stack.without_secondary)
    soft = floats([rules.WEAK_INFILL_STOREY_FACTOR if project.levels[name].soft else 1 for name in storeys.levels])
    factors[placement.is_column] *= largest(soft[:, None])[placement.is_column]
    if state == "SLV":
        factors *= largest(second_order)
        factors[is_secondary(placement)] *= rules.SLC_OVER_SLV_DISPLACEMENT * ductility
    return np.pad(factors, ((0, 0), (0, 1)), constant_values=1)


def _to_non_dissipative(project: Project, state: SeismicState, sideways: methods.Excitation, storeys: Storeys) -> float:
    if state != "SLV":
        return 1.0
    ratios = [
        non_dissipative_spectrum(project, d, measured_system(project, storeys, axis))(sideways.periods)
        / design_spectrum(project, state, d)(sideways.periods)
        for axis, d in enumerate(HORIZONTAL)
    ]
    return float(np.max(ratios, initial=1))
