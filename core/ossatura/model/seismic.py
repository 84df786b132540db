"""The site and the earthquake."""

from collections.abc import Mapping
from typing import Annotated, Literal, TypeAlias

from ossatura.base.i18n import msg
from ossatura.model.fields import About, Entity, Point, WithTables
from ossatura.ntc.behaviour import StructuralType

SeismicState: TypeAlias = Literal["SLO", "SLD", "SLV", "SLC"]

SYSTEM_LABELS = {
    "frame": msg("Frames"),
    "dual_frame": msg("Dual, frame-equivalent"),
    "dual_wall": msg("Dual, wall-equivalent"),
    "coupled_walls": msg("Coupled walls"),
    "uncoupled_walls": msg("Uncoupled walls"),
    "torsional": msg("Torsionally flexible"),
    "pendulum": msg("Inverted pendulum"),
    "framed_pendulum": msg("One-storey framed inverted pendulum"),
}
METHOD_LABELS = {"modal": msg("Modal"), "static": msg("Static"), "low_seismicity": msg("Low seismicity (§7.0)")}
DUCTILITY_LABELS = {"A": msg("CD A (high)"), "B": msg("CD B (medium)"), "ND": msg("Non-dissipative")}
INFILL_LABELS = {"brittle": msg("Brittle"), "ductile": msg("Ductile"), "undamaged": msg("Built to take the drift")}
_SYSTEMS = tuple(SYSTEM_LABELS.items())
_FROM_MODEL = msg("A frame, or uncoupled walls if there are walls. Empty: from the model")


class Site(Entity, frozen=True, kw_only=True):
    """Coordinates are WGS84. What is left out is that of the comune's centre."""

    comune: Annotated[str, About(msg("Comune"))] = ""
    latitude: Annotated[float | None, About(msg("Latitude"), "°", least=-90, most=90)] = None
    longitude: Annotated[float | None, About(msg("Longitude"), "°", least=-180, most=180)] = None
    altitude: Annotated[float | None, About(msg("Altitude"), "m", least=-50, most=5000)] = None


class Hazard(Entity, frozen=True, kw_only=True):
    ag: Annotated[float, About(msg("ag"), "g", above=0, most=1)]
    F0: Annotated[float, About(msg("F0"), least=1, most=5)]
    Tc_star: Annotated[float, About(msg("Tc*"), "s", least=0.05, most=1.5)]


class Seismic(WithTables, frozen=True, kw_only=True):
    """A site replaces the typed `hazard`, unless `prefer_typed` is set."""

    method: Annotated[
        Literal["modal", "static", "low_seismicity"], About(msg("Method"), choices=tuple(METHOD_LABELS.items()))
    ] = "modal"
    soil: Annotated[Literal["A", "B", "C", "D", "E"], About(msg("Soil category"))] = "B"
    topography: Annotated[Literal["T1", "T2", "T3", "T4"], About(msg("Topography"))] = "T1"
    use_class: Annotated[Literal["I", "II", "III", "IV"], About(msg("Use class"))] = "II"
    ductility: Annotated[
        Literal["A", "B", "ND"], About(msg("Ductility class"), choices=tuple(DUCTILITY_LABELS.items()))
    ] = "B"
    system_x: Annotated[StructuralType | None, About(msg("Structure along X"), choices=_SYSTEMS, hint=_FROM_MODEL)] = (
        None
    )
    system_y: Annotated[StructuralType | None, About(msg("Structure along Y"), choices=_SYSTEMS, hint=_FROM_MODEL)] = (
        None
    )
    regular_in_plan: Annotated[bool, About(msg("Regular in plan"))] = False
    regular_in_height: Annotated[bool, About(msg("Regular in height"))] = False
    q: Annotated[
        Point | None, About(msg("Behaviour factor (X, Y)"), least=1, most=6.75, hint=msg("Empty: from §7.3.1"))
    ] = None
    q_sld: Annotated[float, About(msg("Behaviour factor at SLD"), least=1, most=1.5)] = 1.0
    damping: Annotated[
        float,
        About(msg("Viscous damping"), "%", least=1, most=28, hint=msg("For the elastic spectra and the CQC")),
    ] = 5.0
    hazard: Annotated[Mapping[SeismicState, Hazard], About(msg("Typed hazard"), hidden=True)] = {}
    prefer_typed: Annotated[
        bool, About(msg("Use the typed hazard"), hint=msg("Even where the site has values of its own"))
    ] = False
    vertical: Annotated[bool, About(msg("Vertical component"))] = False
    irregular_infill: Annotated[
        bool, About(msg("Infill irregular in plan"), hint=msg("Doubles the accidental eccentricity"))
    ] = False
    infill: Annotated[
        Literal["brittle", "ductile", "undamaged"],
        About(msg("Infill"), choices=tuple(INFILL_LABELS.items()), hint=msg("Sets the drift limit: give the weakest")),
    ] = "brittle"
    infill_drift: Annotated[
        float | None,
        About(msg("Design drift of the infill"), above=0, most=0.01, hint=msg("For infill built to take the drift")),
    ] = None
    gap: Annotated[
        float | None, About(msg("Gap to the neighbour"), "m", least=0, hint=msg("Empty: no adjoining building"))
    ] = None
    neighbour_height: Annotated[
        float | None, About(msg("Height of the neighbour"), "m", above=0, hint=msg("Empty: as tall as this building"))
    ] = None
    topping: Annotated[
        float, About(msg("Floor topping"), "m", least=0.04, most=1, hint=msg("For the check of the diaphragms"))
    ] = 0.04
    topping_mesh: Annotated[
        float, About(msg("Mesh of the topping"), "mm²/m", above=0, most=10000, hint=msg("Each way: Ø6/20 is 141"))
    ] = 141.0
    chord_steel: Annotated[
        float,
        About(msg("Chord bars"), "mm²", least=0, most=100000, hint=msg("On each edge, besides the beams' own bars")),
    ] = 0.0
