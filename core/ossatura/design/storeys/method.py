"""Whether the method of analysis is allowed (§3.2.3.2, §7.0, §7.2.3, §7.3.3, §7.4.3.2)."""

from collections.abc import Iterator

import numpy as np

from ossatura.analysis.behaviour import behaviour, seismic_of
from ossatura.analysis.results import Results, Storeys
from ossatura.analysis.site import SEISMIC, elastic_spectrum
from ossatura.analysis.structural_type import is_framed, walls_prevail
from ossatura.base.arrays import Floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import CheckBatch, Rule, Step, compare
from ossatura.design.storeys.regularity import criteria
from ossatura.design.storeys.scope import has_secondary
from ossatura.design.storeys.sway import along, level_refs
from ossatura.ntc import seismic as rules
from ossatura.ntc.behaviour import FRAMED_TYPES
from ossatura.ntc.spectra import LONGEST_PERIOD

PERIOD = Rule("building.period", "3.2.3.2", msg("Fundamental period within the spectra"), "s", "detailing")
MASS = Rule("building.participating_mass", "7.3.3.1", msg("Participating mass"), "%", "detailing")
SECONDARY = Rule("storey.secondary", "7.2.3", msg("Stiffness of the secondary members"), "%", "detailing")
STATIC_PERIOD = Rule("building.static_period", "7.3.3.2", msg("Static method: period"), "s", "detailing")
STATIC_SHAPE = Rule("building.static_regularity", "7.3.3.2", msg("Static method: regular in height"), "", "detailing")
STATIC_HEIGHT = Rule("building.static_height", "7.3.3.2", msg("Static method: height"), "m", "detailing")
LOW_HAZARD = Rule("building.low_seismicity", "7.0", msg("Low-seismicity method: ag·S"), "g", "detailing")
LOW_ZONE = Rule("building.low_zone", "7", msg("Low-seismicity method: ag of zone 4"), "g", "detailing")
LOW_FLOORS = Rule("storey.low_seismicity", "7.0", msg("Low-seismicity method: rigid floors"), "", "detailing")
FLAT_BEAMS = Rule("building.flat_beams", "7.4.3.2", msg("No flat beams in the frames of CD A"), "", "detailing")
CRACKING = Rule("building.cracked_stiffness", "7.2.6", msg("Cracked stiffness"), "", "detailing")

_BOTH = (SEISMIC, SEISMIC)


def check_method(results: Results, storeys: Storeys) -> Iterator[CheckBatch]:
    seismic = seismic_of(results.project)
    if seismic.method != "low_seismicity":
        yield _cracked_stiffness(results)
    if periods := results.fundamental_periods:
        cure = msg("The spectra of the code end at 4 s. Stiffen the building.")
        yield _periods(PERIOD, periods, LONGEST_PERIOD, "", cure)
    if seismic.method == "modal" and results.modes:
        shares = results.modes.mass_shares.sum(axis=0) + results.modes.held_shares
        yield _participating_mass(100 * shares[:2], len(results.modes.periods))
    elif seismic.method == "static":
        yield from _static_method(results, storeys)
    elif seismic.method == "low_seismicity":
        yield from _low_seismicity(results, storeys)
    if has_secondary(results.project):
        yield _secondary_members(storeys)
    if seismic.ductility == "A":
        yield _flat_beams(results, storeys)


def _cracked_stiffness(results: Results) -> CheckBatch:
    """A softer model has longer periods, and so smaller forces."""
    settings = results.project.settings
    least = min(settings.beam_stiffness, settings.column_stiffness)
    return compare(
        CRACKING,
        [SEISMIC],
        rules.LEAST_CRACKED_STIFFNESS,
        least,
        explain=lambda row: [Step(tr("The smaller of the factors of beams and columns"), result=f"{least:.2f} ≥ 0.50")],
        cure=lambda row: tr("Raise the cracked stiffness of beams and columns to 0.5 or more, in the settings."),
    )


def _periods(rule: Rule, periods: tuple[float, float], limit: float, formula: str, cure: str) -> CheckBatch:
    return compare(
        rule,
        _BOTH,
        periods,
        limit,
        explain=lambda row: [
            Step("T1", result=f"{periods[row]:.3f} s"),
            Step(tr("Limit"), formula, result=f"{limit:.3f} s"),
        ],
        cure=lambda row: tr(cure),
        place=along,
    )


def _participating_mass(shares: Floats, count: int) -> CheckBatch:
    return compare(
        MASS,
        _BOTH,
        100 * rules.LEAST_PARTICIPATING_MASS,
        shares,
        explain=lambda row: [Step(tr("Mass moved by {count} modes", count=count), result=f"{shares[row]:.1f} %")],
        cure=lambda row: tr("Part of the mass cannot move: look for restrained nodes above the foundation level."),
        place=along,
    )


def _static_method(results: Results, storeys: Storeys) -> Iterator[CheckBatch]:
    spectrum, use_modal = elastic_spectrum(results.project, "SLV"), msg("Use the modal method.")
    limit = rules.static_period_limit(spectrum.TC, spectrum.TD)
    yield _periods(STATIC_PERIOD, results.fundamental_periods or (np.nan, np.nan), limit, "min(2.5·TC, TD)", use_modal)
    yield compare(
        STATIC_HEIGHT,
        [SEISMIC],
        storeys.heights.sum(),
        rules.TALLEST_FOR_ESTIMATED_PERIOD,
        explain=lambda row: [Step(tr("T1 = 2·√d holds up to 40 m"), "H", result=f"{storeys.heights.sum():.2f} m")],
        cure=lambda row: tr(use_modal),
    )
    unmet = [criterion for criterion in criteria(results, storeys) if criterion.kind == "height" and not criterion.met]
    declared = seismic_of(results.project).regular_in_height
    declare = msg("If the building is regular in height, declare it so. Otherwise use the modal method.")
    yield compare(
        STATIC_SHAPE,
        [SEISMIC],
        len(unmet) + (not declared),
        0,
        explain=lambda row: [
            *(Step(criterion.describe()) for criterion in unmet),
            Step(tr("The designer declares the building regular in height"))
            if declared
            else Step(tr("The building is not declared regular in height")),
            Step(tr("Criteria not met"), result=str(len(unmet))),
        ],
        cure=lambda row: tr(use_modal if unmet else declare),
    )


def _low_seismicity(results: Results, storeys: Storeys) -> Iterator[CheckBatch]:
    spectrum = elastic_spectrum(results.project, "SLV")
    shaking = spectrum.ag * spectrum.S
    yield compare(
        LOW_HAZARD,
        [SEISMIC],
        shaking,
        rules.LOW_SEISMICITY_LIMIT,
        explain=lambda row: [Step("SLV", "ag·S", f"{spectrum.ag:.4f}·{spectrum.S:.3f}", f"{shaking:.4f} g")],
        cure=lambda row: tr("Use the modal method."),
    )
    if greatest := results.project.edition.simplified_greatest_ag:
        yield compare(
            LOW_ZONE,
            [SEISMIC],
            spectrum.ag,
            greatest,
            explain=lambda row: [Step("SLV", "ag", result=f"{spectrum.ag:.4f} g")],
            cure=lambda row: tr("Use the modal method."),
        )
    if len(storeys.levels) > 2:
        loose = [not results.project.levels[level].rigid for level in storeys.levels]
        yield compare(
            LOW_FLOORS,
            level_refs(storeys),
            loose,
            0,
            explain=lambda row: [Step(tr("Above two storeys the floors must be stiff diaphragms"))],
            cure=lambda row: tr("Make the floor rigid, or use the modal method."),
        )


def _secondary_members(storeys: Storeys) -> CheckBatch:
    shares = 100 * storeys.secondary_shares.ravel()
    return compare(
        SECONDARY,
        level_refs(storeys, 2),
        shares,
        100 * rules.SECONDARY_STIFFNESS_LIMIT,
        explain=lambda row: [Step(tr("Lateral stiffness, secondary over primary"), result=f"{shares[row]:.1f} %")],
        cure=lambda row: tr("Make some of the secondary members primary, or stiffen the primary ones."),
        place=along,
    )


def _flat_beams(results: Results, storeys: Storeys) -> CheckBatch:
    """Primary beams that frame into a column and are no deeper than the floors they border."""
    project, placement = results.project, results.placement
    framed = any(behaviour(project, axis).system in (*FRAMED_TYPES, "dual_wall", "torsional") for axis in "XY")
    framed |= any(is_framed(project, axis) and not walls_prevail(storeys, axis) for axis in (0, 1))
    floors: dict[str, float] = {}
    for floor in project.floors.values():
        floors.update({n: max(floors.get(n, 0.0), project.floor_types[floor.type].thickness) for n in floor.nodes})
    flat = []
    for name, beam in project.beams.items() if framed else ():
        member = placement.index[name]
        _, low, _, high = placement.profile(member).outline.bounds
        within = high - low <= min(floors.get(beam.start, 0.0), floors.get(beam.end, 0.0)) + 0.01
        if within and not beam.secondary and (placement.support[placement.nodes[member]] >= 0).any():
            flat.append(name)
    return compare(
        FLAT_BEAMS,
        [Ref("beams", name) for name in flat] or [SEISMIC],
        bool(flat),
        0,
        explain=lambda row: [Step(tr("Primary beams no deeper than the floor"), result=str(len(flat)))],
        cure=lambda row: tr("Deepen the beam, mark it as secondary, or design in CD B."),
    )
