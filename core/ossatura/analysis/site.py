"""From the project's site, or its typed hazard, to the spectra of each limit state."""

from dataclasses import replace
from typing import NamedTuple

from msgspec.structs import replace as replace_fields

from ossatura.analysis.behaviour import behaviour, seismic_of
from ossatura.analysis.results import Direction
from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import msg, tr
from ossatura.model.edits import put
from ossatura.model.project import Project
from ossatura.model.seismic import Hazard as TypedHazard
from ossatura.model.seismic import SeismicState, Site
from ossatura.ntc import seismic as rules
from ossatura.ntc.behaviour import StructuralType, non_dissipative_factor
from ossatura.ntc.comuni import Comune, find_comune, nearest_comune, position_of
from ossatura.ntc.geodesy import distance_km
from ossatura.ntc.hazard import SiteHazard, site_hazard
from ossatura.ntc.spectra import VERTICAL_BEHAVIOUR_FACTOR, Hazard, Spectrum, horizontal_spectrum, vertical_spectrum

SITE, SEISMIC = Ref("site", ""), Ref("seismic", "")
FARTHEST_COMUNE_KM = 30.0
_STARTING_HAZARD = {"ag": 0.1, "F0": 2.5, "Tc_star": 0.3}


class StateRow(NamedTuple):
    """One limit state of the site, with its elastic horizontal spectrum."""

    state: SeismicState
    return_period: float
    hazard: Hazard
    spectrum: Spectrum


def site_position(project: Project) -> tuple[float, float] | None:
    """Latitude and longitude: those typed, or else the comune's."""
    site = project.site
    if site is None:
        return None
    if site.latitude is not None and site.longitude is not None:
        return site.latitude, site.longitude
    if site.latitude is not None or site.longitude is not None:
        raise OssaturaError(tr("Site: give both the latitude and the longitude, or neither."), [SITE])
    try:
        return position_of(find_comune(site.comune)) if site.comune else None
    except OssaturaError as error:
        raise OssaturaError(str(error), [SITE]) from None


def site_comune(project: Project) -> Comune | None:
    """The comune named, or else the one whose centre is nearest to the coordinates."""
    if project.site and project.site.comune:
        try:
            return find_comune(project.site.comune)
        except OssaturaError as error:
            raise OssaturaError(str(error), [SITE]) from None
    if position := site_position(project):
        comune, distance = nearest_comune(*position)
        return comune if distance <= FARTHEST_COMUNE_KM else None
    return None


def site_altitude(project: Project) -> float | None:
    if project.site and project.site.altitude is not None:
        return project.site.altitude
    comune = site_comune(project)
    return comune.altitude if comune else None


def site_warning(project: Project) -> list[str]:
    """Coordinates far from the comune are most likely a slip, and they, not the comune, give the hazard."""
    comune, position = site_comune(project), site_position(project)
    if comune is None or position is None or comune.lat is None or comune.lon is None:
        return []
    distance = float(distance_km(*position, comune.lat, comune.lon))
    message = msg("The coordinates of the site are {distance:.0f} km from {name}. Check them.")
    return [tr(message, distance=distance, name=comune.label)] if distance > FARTHEST_COMUNE_KM else []


def hazard_source(project: Project) -> str:
    """Where ag, F0 and Tc* come from, in words."""
    site = _site_hazard(project)
    return site.source() if site else tr("Values typed by the designer.")


def reference_period(project: Project) -> float:
    return rules.reference_period(project.settings.nominal_life, seismic_of(project).use_class)


def hazards(project: Project) -> dict[SeismicState, Hazard]:
    """The limit states whose hazard is known, from SLO to SLC."""
    if site := _site_hazard(project):
        period = reference_period(project)
        return {state: site.at(rules.return_period(period, state)) for state in rules.LIMIT_STATES}
    typed = seismic_of(project).hazard
    return {s: Hazard(typed[s].ag, typed[s].F0, typed[s].Tc_star) for s in rules.LIMIT_STATES if s in typed}


def state_rows(project: Project) -> list[StateRow]:
    period = reference_period(project)
    return [
        StateRow(state, rules.return_period(period, state), hazard, elastic_spectrum(project, state))
        for state, hazard in hazards(project).items()
    ]


def analysed_states(project: Project) -> tuple[SeismicState, ...]:
    """SLV, and the service states that the use class checks, as far as their hazard is known."""
    seismic = project.seismic
    if seismic is None:
        return ()
    _hazard(project, "SLV")
    if seismic.method == "low_seismicity":
        return ("SLV",)
    wanted = {rules.drift_limit_state(seismic.use_class), "SLD", "SLV"}
    return tuple(state for state in hazards(project) if state in wanted)


def elastic_spectrum(project: Project, state: SeismicState, direction: Direction = "X") -> Spectrum:
    seismic, hazard = seismic_of(project), _hazard(project, state)
    if direction == "Z":
        return vertical_spectrum(hazard, seismic.topography, seismic.damping)
    return horizontal_spectrum(hazard, seismic.soil, seismic.topography, seismic.damping)


def design_spectrum(project: Project, state: SeismicState, direction: Direction) -> Spectrum:
    """Call it with periods to get Sd in g. It carries its `q`. That of the low-seismicity method is flat."""
    seismic, elastic = seismic_of(project), elastic_spectrum(project, state, direction)
    if state in ("SLO", "SLD"):
        reduced = state == "SLD" and direction != "Z" and seismic.q_sld > 1
        return elastic.reduced(seismic.q_sld) if reduced else elastic
    if direction == "Z":
        return elastic.reduced(VERTICAL_BEHAVIOUR_FACTOR)
    spectrum = elastic.reduced(behaviour(project, direction).q)
    if seismic.method == "low_seismicity":
        return replace(spectrum, amplification=0.0, least=project.edition.simplified_acceleration[seismic.ductility])
    return spectrum


def non_dissipative_spectrum(project: Project, direction: Direction, measured: StructuralType) -> Spectrum:
    """At SLV, for the ceiling on capacity design (§7.2.2) and for the foundations.

    A typed q can suit the `measured` type while the declared one does not, so the lower factor of the two holds.
    """
    if direction == "Z" or seismic_of(project).method == "low_seismicity":
        return design_spectrum(project, "SLV", direction)
    found = behaviour(project, direction)
    q = min(non_dissipative_factor(system, project.edition) for system in (found.system, measured))
    return elastic_spectrum(project, "SLV").reduced(min(q, found.q))


def with_comune(project: Project, name: str) -> Project:
    """Move the site to a comune's centre: coordinates and altitude typed for the former site are dropped."""
    site = Site(comune=find_comune(name).label) if name else replace_fields(project.site or Site(), comune="")
    return put(project, {SITE: site})


def with_hazard(project: Project, state: SeismicState, field: str, value: float | None) -> Project:
    """Type one of ag, F0 and Tc_star over the values in force. None takes the limit state away."""
    try:
        in_force = hazards(project)
    except OssaturaError:  # a site with no data is the very reason to type
        in_force = hazards(replace_fields(project, site=None))
    typed = {known: hazard._asdict() for known, hazard in in_force.items()}
    if value is None:
        typed.pop(state, None)
    else:
        typed[state] = (typed.get(state) or _STARTING_HAZARD) | {field: value}
    hazard = {
        s: TypedHazard(**{key: round(v, 4) for key, v in typed[s].items()}) for s in rules.LIMIT_STATES if s in typed
    }
    seismic = seismic_of(project)
    overrides = seismic.prefer_typed or replace_fields(project.site or Site(), altitude=None) != Site()
    return put(project, {SEISMIC: replace_fields(seismic, hazard=hazard, prefer_typed=overrides)})


def accidental_eccentricity(project: Project) -> float:
    """As a share of the plan dimension across the action (§7.2.6, §7.2.3)."""
    return rules.ACCIDENTAL_ECCENTRICITY * (2 if seismic_of(project).irregular_infill else 1)


def _site_hazard(project: Project) -> SiteHazard | None:
    position = None if seismic_of(project).prefer_typed else site_position(project)
    try:
        return site_hazard(*position) if position else None
    except OssaturaError as error:
        raise OssaturaError(str(error), [SITE]) from None


def _hazard(project: Project, state: SeismicState) -> Hazard:
    known = hazards(project)
    if state not in known:
        message = tr("Earthquake: no hazard for {state}. Choose a site, or type its ag, F0 and Tc*.", state=state)
        raise OssaturaError(message, [SEISMIC])
    return known[state]
