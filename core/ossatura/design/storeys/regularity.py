"""What can be measured of regularity and structural type, and whether it bears out the q in use (§7.2.1, §7.4.3)."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from ossatura.analysis.behaviour import Behaviour, behaviour, behaviour_of, seismic_of
from ossatura.analysis.results import Results, Storeys
from ossatura.analysis.site import SEISMIC, design_spectrum, hazards, site_warning
from ossatura.analysis.structural_type import free_stiffness, measured_system, torsional_ratios
from ossatura.base.arrays import floats
from ossatura.base.i18n import msg, tr, with_local_decimals
from ossatura.base.memo import by_identity
from ossatura.design.checks import CheckBatch, Rule, Step, compare
from ossatura.design.storeys.scope import taken_on_trust
from ossatura.design.storeys.sway import AXES, along
from ossatura.model.floor_plans import floor_plans, parts_of
from ossatura.model.project import Project
from ossatura.model.seismic import SYSTEM_LABELS, Seismic
from ossatura.ntc import regularity as rules
from ossatura.ntc.behaviour import LARGEST_SLD_Q

FACTOR = Rule("building.behaviour_factor", "7.3.1", msg("Behaviour factor allowed by the structure"), "", "detailing")
DECLARED = Rule("building.regularity", "7.2.1", msg("Regularity as declared"), "", "detailing")
DUAL = Rule("building.dual_system", "7.4.4.5.1", msg("Walls of a dual system take its shear envelope"), "", "detailing")

_ECCENTRICITY = msg("Eccentricity over torsional radius")
_ROUNDING_OF_Q = 0.005
_SHALLOW_RECESS = 0.3
"""In m: columns out of line make no recess."""


class Criterion(NamedTuple):
    """One criterion of §7.2.1 at its worst level. `label` is a catalogue message; shares are fractions."""

    kind: Literal["plan", "height"]
    label: str
    level: str
    value: float
    limit: float
    is_share: bool = True

    @property
    def met(self) -> bool:
        return self.value <= self.limit + 1e-9

    @property
    def binding(self) -> bool:
        """Whether the limit is the decree's own. Near symmetry has no number there, and is left to judgement."""
        return self.label != _ECCENTRICITY

    def shown(self, number: float) -> str:
        return f"{100 * number:.0f} %" if self.is_share else with_local_decimals(f"{number:.3g}")

    def describe(self) -> str:
        return tr(
            "{criterion}: {value} at level {level} (limit {limit})",
            criterion=tr(self.label),
            value=self.shown(self.value),
            level=self.level,
            limit=self.shown(self.limit),
        )


@by_identity
def criteria(results: Results, storeys: Storeys) -> tuple[Criterion, ...]:
    """A criterion that the model gives no means to measure is left out."""
    found = []
    for kind, label, levels, values, limit, is_share in (*_in_plan(results, storeys), *_in_height(results, storeys)):
        values = floats(values)
        if np.isfinite(values).any():
            worst = int(np.argmax(np.where(np.isfinite(values), values, -np.inf)))
            found.append(Criterion(kind, label, levels[worst], max(float(values[worst]), 0.0), limit, is_share))
    return tuple(found)


_Measure = tuple[Literal["plan", "height"], str, tuple[str, ...], object, float, bool]


def _in_plan(results: Results, storeys: Storeys) -> Iterator[_Measure]:
    plans = floor_plans(results.project)
    drawn = tuple(level for level in storeys.levels if level in plans)
    with np.errstate(divide="ignore", invalid="ignore"):
        radii = np.sqrt(free_stiffness(storeys)[:, 2:] / free_stiffness(storeys)[:, 1::-1])
        eccentricity = (np.abs(storeys.mass_centres - storeys.stiffness_centres) / radii).max(axis=1)
    loose = np.cumsum([not results.project.levels[level].rigid for level in storeys.levels])
    label, recess = _RECESSES[results.project.edition.recess_measure]
    sides, recesses = [_side_ratio(plans[level]) for level in drawn], [recess(plans[level]) for level in drawn]
    yield (
        "plan",
        _ECCENTRICITY,
        storeys.levels,
        eccentricity,
        rules.LARGEST_ECCENTRICITY,
        True,
    )
    yield "plan", label, drawn, recesses, results.project.edition.largest_recess, True
    yield "plan", msg("Ratio of the sides"), drawn, sides, rules.LARGEST_SIDE_RATIO - 1e-6, False
    yield "plan", msg("Floors that are not rigid"), storeys.levels, loose, 0, False


def _side_ratio(plan: BaseGeometry) -> float:
    sides = np.linalg.norm(np.diff(shapely.get_coordinates(shapely.oriented_envelope(plan))[:3], axis=0), axis=1)
    return float(sides.max() / sides.min())


def _filled(plan: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([shapely.Polygon(part.exterior) for part in parts_of(plan)])


def _recess_size(plan: BaseGeometry) -> float:
    """Each gap between the plan and its hull, over the plan's size, along the sides of the enclosing rectangle."""
    filled = _filled(plan)
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(filled))[:3], axis=0)
    lengths = np.linalg.norm(sides, axis=1)
    gaps = [part for part in parts_of(filled.convex_hull.difference(filled)) if not part.is_empty]
    sizes = (np.ptp(shapely.get_coordinates(gap) @ sides.T, axis=0) / lengths for gap in gaps)
    return max((float((size / lengths).max()) for size in sizes if size.min() > _SHALLOW_RECESS), default=0.0)


def _recess(plan: BaseGeometry) -> float:
    filled = _filled(plan)
    return max((part.area for part in parts_of(filled.convex_hull.difference(filled))), default=0.0) / filled.area


_RECESSES = {
    "area": (msg("Largest recess over floor area"), _recess),
    "size": (msg("Largest recess over the size of the plan"), _recess_size),
}


def _in_height(results: Results, storeys: Storeys) -> Iterator[_Measure]:
    above = storeys.levels[1:]
    with np.errstate(divide="ignore", invalid="ignore"):
        masses = np.abs(rules.changes_upward(storeys.masses))
        stiffness = np.stack([rules.changes_upward(free_stiffness(storeys)[:, axis]) for axis in (0, 1)], axis=1)
    yield "height", msg("Change of mass"), above, masses, rules.LARGEST_MASS_CHANGE, True
    framed = [axis for axis in (0, 1) if not _walls_govern(results, storeys, axis)]
    if framed and above:
        fall, rise = -stiffness[:, framed].min(axis=1), stiffness[:, framed].max(axis=1)
        yield "height", msg("Fall of stiffness"), above, fall, rules.LARGEST_STIFFNESS_FALL, True
        yield "height", msg("Rise of stiffness"), above, rise, rules.LARGEST_STIFFNESS_RISE, True
    # The top floor of four or more may step back freely.
    sizes = storeys.plan_sizes[:-1] if len(storeys.levels) >= 4 else storeys.plan_sizes
    with np.errstate(divide="ignore", invalid="ignore"):
        step, whole = (1 - sizes[1:] / sizes[:-1]).max(axis=1), (1 - sizes[1:] / sizes[0]).max(axis=1)
    yield "height", msg("Setback from the floor below"), above, step, rules.LARGEST_SETBACK, True
    yield "height", msg("Setback from the first floor"), above, whole, rules.LARGEST_TOTAL_SETBACK, True


def _walls_govern(results: Results, storeys: Storeys, axis: int) -> bool:
    """Walls that keep their sections to the top, and take half the base shear, satisfy the rule on stiffness."""
    placement = results.placement
    walls = np.flatnonzero(placement.is_wall)
    above = placement.column_above[placement.nodes[walls, 1]]
    at_top = placement.positions[placement.nodes[walls, 1], 2] >= storeys.z[-1] - 1e-6
    constant = at_top | ((above >= 0) & (placement.profile_index[above] == placement.profile_index[walls]))
    return bool(constant.all() and storeys.wall_shares[0, axis] >= rules.WALL_SHARE_FOR_REGULARITY)


def measured_seismic(results: Results, storeys: Storeys) -> Seismic:
    """The project's earthquake with the type and the regularity that were measured, and q left to follow from them."""
    unmet = {criterion.kind for criterion in criteria(results, storeys) if not criterion.met}
    return replace(
        seismic_of(results.project),
        system_x=measured_system(results.project, storeys, 0),
        system_y=measured_system(results.project, storeys, 1),
        regular_in_plan="plan" not in unmet,
        regular_in_height="height" not in unmet,
        q=None,
    )


def behaviours_for(project: Project, seismic: Seismic) -> list[Behaviour]:
    return [
        behaviour_of(seismic, behaviour(project, name).layout, axis, project.edition) for axis, name in enumerate(AXES)
    ]


def check_behaviour(results: Results, storeys: Storeys) -> Iterator[CheckBatch]:
    """A q fails above that of the measured type, taken as regular unless a limit of the decree is passed."""
    project = results.project
    if seismic_of(project).method == "low_seismicity":
        return
    measured = measured_seismic(results, storeys)
    broken = {each.kind for each in criteria(results, storeys) if each.binding and not each.met}
    best = behaviours_for(
        project, replace(measured, regular_in_plan="plan" not in broken, regular_in_height="height" not in broken)
    )
    advised = behaviours_for(project, measured)

    def explain(row: int) -> list[Step]:
        ratios = torsional_ratios(results.project, storeys)
        return [
            Step(tr("Share of the base shear taken by walls"), result=f"{100 * storeys.wall_shares[0, row]:.0f} %"),
            *([Step("min r²/ls²", result=f"{np.nanmin(ratios):.2f}")] if np.isfinite(ratios).any() else []),
            Step(tr("Largest q of the measured type and regularity")),
            *map(Step, best[row].steps()),
        ]

    yield compare(
        FACTOR,
        (SEISMIC, SEISMIC),
        [behaviour(project, axis).q for axis in AXES],
        [max(found.q, round(found.q, 2)) for found in best],
        explain=explain,
        cure=lambda row: tr(
            'The structure measures as "{system}". Choose that type, or take q = {q:.2f}, or change the structure.',
            system=tr(SYSTEM_LABELS[best[row].system]),
            q=advised[row].q,
        ),
        place=along,
    )


def check_dual(results: Results, storeys: Storeys) -> Iterator[CheckBatch]:
    """Walls declared to stand alone escape the envelope of Fig. 7.4.5: they must then take 65 % of the base shear."""
    if seismic_of(results.project).ductility == "ND":
        return
    used = [behaviour(results.project, axis) for axis in AXES]
    axes = [axis for axis, each in enumerate(used) if each.layout.walls and each.layout.has_columns and not each.dual]
    shares = storeys.wall_shares[0, axes]
    yield compare(
        DUAL,
        [SEISMIC] * len(axes),
        rules.PREVAILING_SHARE,
        shares,
        explain=lambda row: [Step(tr("Share of the base shear taken by walls"), result=f"{100 * shares[row]:.0f} %")],
        cure=lambda row: tr(
            "Along {axis} the structure measures as dual: choose that type for the walls' shear.", axis=AXES[axes[row]]
        ),
        place=lambda row: along(axes[row]),
    )


def check_declared(results: Results, storeys: Storeys) -> Iterator[CheckBatch]:
    seismic = seismic_of(results.project)
    declared = {"plan": seismic.regular_in_plan, "height": seismic.regular_in_height}
    found = [each for each in criteria(results, storeys) if each.binding and declared[each.kind]]
    if found and seismic.method != "low_seismicity":
        yield compare(
            DECLARED,
            [SEISMIC] * len(found),
            [not each.met for each in found],
            0,
            explain=lambda row: [Step(found[row].describe())],
            cure=lambda row: tr("Do not declare the building regular, or change the structure."),
            place=lambda row: tr(found[row].label),
        )


def assumption_warnings(results: Results) -> list[str]:
    """Where what was measured contradicts what q or the method assume."""
    project, storeys = results.project, results.storeys
    if project.seismic is None or storeys is None or not storeys.levels or project.seismic.method == "low_seismicity":
        return []
    unmet = [criterion for criterion in criteria(results, storeys) if not criterion.met]
    declared = {"plan": project.seismic.regular_in_plan, "height": project.seismic.regular_in_height}
    warnings = [
        tr("The building is declared regular, but a criterion is not met. {criterion}.", criterion=criterion.describe())
        for criterion in unmet
        if declared[criterion.kind]
    ]
    for axis, advised in zip(AXES, behaviours_for(project, measured_seismic(results, storeys)), strict=True):
        used = behaviour(project, axis)
        if used.q > advised.q + _ROUNDING_OF_Q:
            warnings.append(
                tr(
                    "Along {axis} q = {q:.2f} is in use, but the measured type and regularity give {advised:.2f}.",
                    axis=axis,
                    q=used.q,
                    advised=advised.q,
                )
            )
    warnings += [tr("Not checked, and left to the designer: {what}", what=what) for what in taken_on_trust(project)]
    if np.isnan(torsional_ratios(results.project, storeys)).all():
        warnings.append(tr("Torsional flexibility could not be measured: judge it when you choose q."))
    return (
        warnings + _service_exceeds_ultimate(results) + ([] if project.seismic.prefer_typed else site_warning(project))
    )


def _service_exceeds_ultimate(results: Results) -> list[str]:
    project = results.project
    if "SLD" not in hazards(project) or not results.fundamental_periods:
        return []
    return [
        tr(
            "Along {axis} the SLD spectrum exceeds the SLV design spectrum at T1: consider a lower q (§7.3.1).",
            axis=axis,
        )
        for axis, T1 in zip(AXES, results.fundamental_periods, strict=True)
        if design_spectrum(project, "SLD", axis)(T1) / LARGEST_SLD_Q * design_spectrum(project, "SLD", axis).q
        > design_spectrum(project, "SLV", axis)(T1)
    ]
