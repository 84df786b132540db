"""Footings (plinti), their sockets, and the options of shallow foundations."""

from typing import Annotated, Literal

from ossatura.base.i18n import msg, tr
from ossatura.model.fields import About, Entity, Point
from ossatura.model.sizing import Locked

DEMAND_LABELS = (
    ("whole", msg("Dissipative analysis times γRd, gravity included")),
    ("seismic", msg("Dissipative analysis, γRd on the earthquake alone")),
    ("non_dissipative", msg("Non-dissipative analysis")),
)
_AUTOMATIC = msg("Empty: automatic")


class FoundationOptions(Entity, frozen=True, kw_only=True):
    demand: Annotated[
        Literal["whole", "seismic", "non_dissipative"], About(msg("Seismic demand (§7.2.5)"), choices=DEMAND_LABELS)
    ] = "whole"
    loose_soil: Annotated[
        bool, About(msg("Soil E is loose or soft"), hint=msg("For the force in tie beams: as D if so, else as C"))
    ] = True
    displacements_allowed_for: Annotated[
        bool,
        About(
            msg("Relative displacements allowed for"),
            hint=msg("You have checked those of §3.2.4.2 by other means, so footings need no ties"),
        ),
    ] = False
    mixed_studied: Annotated[
        bool,
        About(
            msg("Mixed foundations studied"),
            hint=msg("You have made the specific study that §7.2.2 asks for piles beside shallow foundations"),
        ),
    ] = False
    least_diameter: Annotated[int, About(msg("Least diameter in footings"), "mm", least=8, most=26)] = 12
    greatest_spacing: Annotated[float, About(msg("Greatest spacing in footings"), "m", least=0.1, most=0.3)] = 0.25


class Footing(Entity, frozen=True, kw_only=True):
    """A rigid block with its top at the node, centred under the column there and then moved by `shift`.

    With a socket, the node is at the top of the socket and the block lies under it.
    """

    node: Annotated[str, About(msg("Node"), refers="nodes")]
    length: Annotated[float, About(msg("Side along x"), "m", least=0.3, most=30)] = 1.6
    width: Annotated[float, About(msg("Side along y"), "m", least=0.3, most=30)] = 1.6
    height: Annotated[float, About(msg("Height"), "m", least=0.25, most=5)] = 0.6
    angle: Annotated[float, About(msg("Angle"), "°", least=-360, most=360)] = 0.0
    shift: Annotated[Point, About(msg("Eccentricity (X, Y)"), "m", least=-15, most=15)] = (0.0, 0.0)
    winkler: Annotated[float, About(msg("Winkler modulus"), "kPa/m", least=0, most=1e9)] = 30000.0
    blinding: Annotated[float, About(msg("Blinding"), "m", least=0, most=2, hint=msg("Its thickness"))] = 0.1
    blinding_edge: Annotated[
        float,
        About(msg("Edge of the blinding"), "m", least=0, most=2, hint=msg("Past the footing. It bears on the soil")),
    ] = 0.1
    concrete: Annotated[str, About(msg("Concrete"), refers="concretes")] = "C25/30"
    steel: Annotated[str, About(msg("Steel"), refers="steels")] = "B450C"
    cover: Annotated[float, About(msg("Cover"), "m", least=0.01, most=0.1)] = 0.05
    socket: Annotated[bool, About(msg("Socket"), hint=msg("For a precast column"))] = False
    socket_depth: Annotated[
        float | None, About(msg("Depth of the socket"), "m", least=0.3, most=4, hint=_AUTOMATIC)
    ] = None
    socket_wall: Annotated[
        float | None, About(msg("Wall of the socket"), "m", least=0.15, most=1.5, hint=_AUTOMATIC)
    ] = None
    socket_gap: Annotated[float, About(msg("Gap round the column"), "m", least=0.02, most=0.2)] = 0.05
    locked: Locked = False

    def fault(self) -> str | None:
        if self.winkler < 1:
            return tr("its Winkler modulus is zero, so the soil would not hold it up. Enter one, as 30000 kN/m³")
        if self.blinding_edge > self.blinding:
            return tr("its blinding juts out by more than its thickness, and would break. Thicken it, or shorten it")
        return None
