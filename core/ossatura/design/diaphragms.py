"""Floors as deep beams in their plane, under the storey forces times 1.30 (§7.4.4.4.1).

The supports are the forces that columns and walls really exchange with the floor in the dominant sway, so that what a
floor transfers between frames and walls is counted. The topping and its mesh resist alone.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ossatura.analysis.behaviour import seismic_of
from ossatura.analysis.results import VY, VZ, N, Results, Storeys
from ossatura.analysis.site import accidental_eccentricity
from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr, with_local_decimals
from ossatura.base.units import KPA_PER_MPA
from ossatura.design.checks import CheckBatch, Rule, Step, compare
from ossatura.design.context import Context
from ossatura.design.storeys.outlines import diaphragm_thicknesses
from ossatura.design.storeys.sway import both_components
from ossatura.model.floor_plans import floor_plans, parts_of
from ossatura.model.materials import concrete_named
from ossatura.ntc.materials import Steel, thin_slab_factor
from ossatura.ntc.seismic import DIAPHRAGM_FACTOR, second_order_factor

STRUT = Rule("diaphragm.strut", "7.4.4.4.1", msg("Diaphragm: concrete in shear"), "kN")
SHEAR = Rule("diaphragm.shear", "7.4.4.4.1", msg("Diaphragm: mesh in shear"), "kN")
BENDING = Rule("diaphragm.bending", "7.4.4.4.1", msg("Diaphragm: bending in its plane"), "kNm")

LEVER = 0.8
"""Lever arm over depth, for shear and for the chords. Evenly spread mesh has half of it."""
STRUT_SHARE = 0.25
"""ν·sinθ·cosθ with ν = 0.5 and θ = 45° (§4.1.2.3.5.2)."""
_THICKER = msg(
    "Give the floor a topping of {needed:.0f} mm: in the earthquake's data, or in its type if that has a membrane."
)
_MORE_MESH = msg("Give the topping a mesh of {needed:.0f} mm²/m, in the earthquake's data.")
_MORE_CHORD = msg("Give the floor {needed:.0f} mm² of chord bars on each edge, or more mesh, in the earthquake's data.")
_SAMPLES = 48
_ONE_LINE = 1.0
"""Supports closer than this along the beam, in metres, are one."""


class Cuts(NamedTuple):
    """Sections across a deep beam, five for each bay. `depth` is the least of the bay."""

    at: Floats  # (cuts, 2): a point of the plan
    depth: Floats
    shear: Floats
    moment: Floats


def deep_beam(plan: shapely.Polygon, supports: Floats, reactions: Floats) -> Cuts:
    """Cuts across both sides of the plan. `reactions` is (2, supports, 2), for shaking along X and along Y.

    The inertia that balances them is that of a rigid floor of even mass.
    """
    corners = shapely.get_coordinates(shapely.oriented_envelope(plan))
    side = (corners[1] - corners[0]) / np.linalg.norm(corners[1] - corners[0])
    axes = floats([side, (-side[1], side[0])])
    turned = shapely.transform(plan, lambda points: points @ axes.T)
    masses = _sample(turned)
    places, held = supports @ axes.T, reactions @ axes.T
    points, forces = np.concatenate([places, masses]), np.concatenate([held, _inertia(places, held, masses)], axis=1)
    found = [_cuts(turned, places, points, forces, axis) for axis in (0, 1)]
    at, *rest = (np.concatenate(values) for values in zip(*found, strict=True))
    return Cuts(at @ axes, *rest)


def _sample(plan: shapely.Polygon) -> Floats:
    left, low, right, high = plan.bounds
    shares = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    x, y = np.meshgrid(left + shares * (right - left), low + shares * (high - low))
    inside = shapely.contains_xy(plan, x, y)
    return floats(np.c_[x[inside], y[inside]]) if inside.sum() > 2 else shapely.get_coordinates(plan)


def _torque(arms: Floats, forces: Floats) -> Floats:
    return floats(arms[..., 0] * forces[..., 1] - arms[..., 1] * forces[..., 0])


def _inertia(supports: Floats, reactions: Floats, masses: Floats) -> Floats:
    centre = masses.mean(axis=0)
    arms = masses - centre
    spin = _torque(supports - centre, reactions).sum(axis=1) / (arms**2).sum()
    return floats(-reactions.sum(axis=1)[:, None] / len(masses) - spin[:, None, None] * arms[:, ::-1] * (-1, 1))


def _cuts(plan: shapely.Polygon, supports: Floats, points: Floats, forces: Floats, axis: int) -> Cuts:
    start, end = plan.bounds[axis], plan.bounds[axis + 2]
    lines = np.unique(np.clip([start, *supports[:, axis], end], start, end))
    bays = np.c_[lines[:-1], lines[1:]][np.diff(lines) > min(_ONE_LINE, np.diff(lines).max() / 2)]
    cuts = bays[:, :1] + np.diff(bays) * (1e-4, 0.25, 0.5, 0.75, 1 - 1e-4)
    ends = np.empty((*cuts.shape, 2, 2))
    ends[..., axis], ends[..., 1 - axis] = cuts[..., None], (plan.bounds[1 - axis] - 1, plan.bounds[3 - axis] + 1)
    sections = shapely.intersection(plan, shapely.linestrings(ends))
    centres = shapely.get_coordinates(shapely.centroid(sections)).reshape(*cuts.shape, 2)
    behind = (points[:, axis] < cuts[..., None]).astype(float)
    total = np.einsum("bcp,spi->sbci", behind, forces)
    moment = np.einsum("bcp,sp->sbc", behind, _torque(points, forces)) - _torque(centres, total)
    shear, moment = (both_components(np.abs(values)).max(axis=0).ravel() for values in (total[..., 1 - axis], moment))
    depth = floats(shapely.length(sections))[:, 1:-1].min(axis=1)
    return Cuts(centres.reshape(-1, 2), depth.repeat(cuts.shape[1]), shear, moment)


def _reactions(results: Results, storeys: Storeys, row: int) -> tuple[Floats, Floats]:
    """Where the columns and shell walls meet a level, and the forces they give it under the SLV storey force."""
    placement, stations, shaking = results.placement, results.stations, storeys.shaking["SLV"]
    levels = [node.level for node in results.project.nodes.values()]
    on_level = np.array([level == storeys.levels[row] for level in levels])[placement.nodes]
    member, end = np.nonzero(on_level & (on_level.sum(axis=1) == 1)[:, None])
    forces = results.seismic("SLV").sway[:, np.where(end, stations.first[member + 1] - 1, stations.first[member])]
    # A member pulls its start node with N·x − Vy·y − Vz·z, and its end node with the opposite.
    local = forces[..., [N, VY, VZ]] * (1, -1, -1) * (1 - 2 * end)[:, None]
    given = np.einsum("smi,mij->smj", local, placement.axes[member])[..., :2]
    below = placement.positions[placement.nodes[member, 1 - end], 2] < storeys.z[row]
    places = np.where(end[:, None], placement.end[member], placement.start[member])[:, :2]
    if results.project.shells:
        from ossatura.analysis.shells import wall_reactions

        for points, pushes, under in wall_reactions(results, storeys.z[row]):
            places, given = np.vstack([places, points]), np.concatenate([given, pushes], axis=1)
            below = np.r_[below, np.full(len(points), under)]
    for axis in (0, 1):
        shear = -given[axis, below, axis].sum()
        if abs(shear) > 1e-9:
            given[axis] *= shaking.shears[axis, row, axis] / shear
            # Higher modes raise the floor force: the supports below take the rest as they share the storey shear.
            missing = max(shaking.floor_forces[axis, row, axis] + given[axis, :, axis].sum(), 0.0)
            given[axis, below] *= 1 + missing / max(shaking.shears[axis, row, axis], 1e-12)
    return floats(places), floats(given)


def level_cuts(results: Results, storeys: Storeys, row: int) -> Cuts:
    """Design forces of one level's floors."""
    plan = floor_plans(results.project)[storeys.levels[row]]
    supports, reactions = _reactions(results, storeys, row)
    # Moving the load by e·L raises the reaction of a beam on two end supports by 2·e.
    factor = DIAPHRAGM_FACTOR * (1 + 2 * accidental_eccentricity(results.project))
    factor *= float(second_order_factor(np.nan_to_num(storeys.theta[row]).max()))
    parts = parts_of(plan)
    nearest = np.argmin([shapely.distance(part, shapely.points(supports)) for part in parts], axis=0)
    found = [
        deep_beam(part, supports[nearest == n], factor * reactions[:, nearest == n]) for n, part in enumerate(parts)
    ]
    return Cuts(*(np.concatenate(values) for values in zip(*found, strict=True)))


def check_diaphragms(context: Context) -> Iterator[CheckBatch]:
    results, storeys = context.results, context.results.storeys
    if storeys is None or "SLV" not in storeys.shaking:
        return
    thicknesses = diaphragm_thicknesses(context.project)
    for row, level in enumerate(storeys.levels):
        if level in thicknesses:
            yield from _check_level(
                context, Ref("levels", level), level_cuts(results, storeys, row), thicknesses[level]
            )


def _check_level(context: Context, level: Ref, cuts: Cuts, thickness: float) -> Iterator[CheckBatch]:
    seismic, placement = seismic_of(context.project), context.placement
    project, concretes = context.project, [placement.profiles[n].concrete for n in np.unique(placement.profile_index)]
    life = project.settings.nominal_life
    concretes += [concrete_named(shell.concrete, project.concretes, life) for shell in project.shells.values()]
    fcd = KPA_PER_MPA * min(concrete.fcd for concrete in concretes)
    fyd, z = Steel().fyd / 1000, LEVER * cuts.depth  # kN/mm²
    mesh, chord = seismic.topping_mesh, seismic.chord_steel
    # With struts at 45° the shear also pulls along the beam.
    moment = cuts.moment + cuts.shear * z / 2
    resisting = (chord + mesh * cuts.depth / 2) * fyd * z
    more_mesh = np.ceil((cuts.shear / z / fyd).max())
    more_chord = np.ceil((moment / z / fyd - mesh * cuts.depth / 2).max())
    thicker = np.ceil((1000 * cuts.shear / (STRUT_SHARE * fcd * z)).max())
    thicker = min(np.ceil(thicker / thin_slab_factor(0.0)), max(thicker, 50))
    thin = thin_slab_factor(thickness)
    struts = "0.25·fcd·t·z" if thin == 1 else "0.25·(0.80·fcd)·t·z"
    rows = (
        _Row(STRUT, "V", cuts.shear, struts, STRUT_SHARE * thin * fcd * thickness * z, _THICKER, thicker),
        _Row(SHEAR, "V", cuts.shear, "as·fyd·z", mesh * fyd * z, _MORE_MESH, more_mesh),
        _Row(BENDING, "M + V·z/2", moment, "(As + as·B/2)·fyd·z", resisting, _MORE_CHORD, more_chord),
    )
    given = f"t = {thickness:.2f} m; as = {mesh:.0f} mm²/m; As = {chord:.0f} mm²"
    return (_governing(row, level, cuts, given) for row in rows)


class _Row(NamedTuple):
    rule: Rule
    demand_formula: str
    demand: Floats
    capacity_formula: str
    capacity: Floats
    cure: str
    needed: float


def _governing(row: _Row, level: Ref, cuts: Cuts, given: str) -> CheckBatch:
    cut, unit = int(np.argmax(row.demand / row.capacity)), row.rule.unit
    demand, capacity = row.demand[cut], row.capacity[cut]
    return compare(
        row.rule,
        [level],
        demand,
        capacity,
        explain=lambda _: [
            Step(tr("Topping"), result=given),
            Step(tr("Depth of the floor"), "B", result=f"{cuts.depth[cut]:.2f} m; z = {LEVER}·B"),
            Step(
                tr("Demand, times 1.30 and with accidental torsion"), row.demand_formula, result=f"{demand:.0f} {unit}"
            ),
            Step(tr("Resistance"), row.capacity_formula, result=f"{capacity:.0f} {unit}"),
        ],
        cure=lambda _: tr(row.cure, needed=row.needed),
        place=lambda _: with_local_decimals(f"x = {cuts.at[cut, 0]:.1f} m; y = {cuts.at[cut, 1]:.1f} m"),
        combination=lambda _: "SLV",
    )
