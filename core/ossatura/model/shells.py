"""Solette and shell walls: flat shells in any plane, their openings and loads, and the thrust of the ground.

Places on a shell are (u, v) from its first corner: u runs along its first side, and v = n × u. The normal n points
out of the front face: the upper one or, for a wall, the one from which the corners are seen anticlockwise.
"""

import math
from collections.abc import Mapping
from typing import Annotated, Literal, TypeAlias

from ossatura.base.i18n import msg, tr
from ossatura.model.fields import ZERO, About, Entity, Point, Vector, WithTables
from ossatura.model.loads import Axes
from ossatura.model.rafts import ring_fault

OnShell = Annotated[str, About(msg("Shell"), refers="shells")]
InCase = Annotated[str, About(msg("Load case"), refers="load_cases")]
_PLACE = msg("From the first corner of the shell: along its first side, and square to it")


class Shell(WithTables, frozen=True, kw_only=True):
    """Its mid-plane is analysed in the plane of its `nodes`. It is joined to whatever lies in it or ends on it."""

    nodes: Annotated[tuple[str, ...], About(msg("Corners"), refers="nodes")]
    thickness: Annotated[float, About(msg("Thickness"), "m", least=0.1, most=10)]
    concrete: Annotated[str, About(msg("Concrete"), refers="concretes")] = "C25/30"
    steel: Annotated[str, About(msg("Steel"), refers="steels")] = "B450C"
    loads: Annotated[Mapping[str, float], About(msg("Loads"), "kN/m²", refers="load_cases", hint=msg("Downward"))] = {}
    hung: Annotated[bool, About(msg("Top at the floor level"), hint=msg("Off: the nodes are at mid-thickness"))] = True
    bar_angle: Annotated[
        float, About(msg("Direction of the bars"), "°", least=-360, most=360, hint=msg("From the first side"))
    ] = 0.0
    held_sides: Annotated[
        bool, About(msg("Sides held as their ends"), hint=msg("A side takes the restraints that both its ends have"))
    ] = True
    winkler: Annotated[
        float, About(msg("Winkler modulus"), "kPa/m", least=0, most=1e9, hint=msg("Of the soil under it. 0: none"))
    ] = 0.0
    winkler_along: Annotated[
        float | None,
        About(msg("Winkler modulus in its plane"), "kPa/m", least=0, most=1e9, hint=msg("Empty: half the other")),
    ] = None
    allowed_uplift: Annotated[
        float,
        About(
            msg("Area that may lift"),
            least=0,
            most=0.2,
            hint=msg("The share of the base where you accept soil in tension at the ultimate limit states"),
        ),
    ] = 0.0
    role: Annotated[
        Literal["primary", "secondary", "basement"],
        About(
            msg("In an earthquake"),
            choices=(("primary", msg("Primary")), ("secondary", msg("Secondary")), ("basement", msg("Rigid basement"))),
        ),
    ] = "primary"

    def __hash__(self) -> int:
        return hash((self.nodes, self.thickness))

    def fault(self) -> str | None:
        if len(self.nodes) < 3 or len(set(self.nodes)) < len(self.nodes):
            return tr("it needs at least three corners, each named once")
        return None


class ShellOpening(Entity, frozen=True, kw_only=True):
    """It may reach the edge of its shell, as a door does."""

    shell: OnShell
    outline: Annotated[tuple[Point, ...], About(msg("Outline"), "m", hint=_PLACE)]

    def fault(self) -> str | None:
        return ring_fault(self.outline)


class _OnShell(Entity, frozen=True, kw_only=True, tag_field="kind"):
    """Local axes are u, v and n."""

    case: InCase
    shell: OnShell
    axes: Axes = "global"


class Pressure(_OnShell, frozen=True, kw_only=True, tag="pressure"):
    """On the whole shell, or within `outline`.

    With `q_end` it goes from `q` at `start` to `q_end` at `end`, is constant square to that line, and stops at both.
    """

    q: Annotated[Vector, About(msg("Load"), "kN/m²")] = ZERO
    outline: Annotated[tuple[Point, ...], About(msg("Outline"), "m", hint=_PLACE)] = ()
    q_end: Annotated[Vector | None, About(msg("Load at the end"), "kN/m²", hint=msg("Empty: uniform"))] = None
    start: Annotated[Point, About(msg("From"), "m", hint=_PLACE)] = (0.0, 0.0)
    end: Annotated[Point, About(msg("To"), "m", hint=_PLACE)] = (0.0, 1.0)

    def fault(self) -> str | None:
        return _line_fault(self.start, self.end) or (ring_fault(self.outline) if self.outline else None)


class StripLoad(_OnShell, frozen=True, kw_only=True, tag="strip"):
    """Along a straight line."""

    q: Annotated[Vector, About(msg("Load"), "kN/m")] = ZERO
    q_end: Annotated[Vector | None, About(msg("Load at the end"), "kN/m", hint=msg("Empty: uniform"))] = None
    start: Annotated[Point, About(msg("From"), "m", hint=_PLACE)] = (0.0, 0.0)
    end: Annotated[Point, About(msg("To"), "m", hint=_PLACE)] = (1.0, 0.0)

    def fault(self) -> str | None:
        return _line_fault(self.start, self.end)


ShellLoad: TypeAlias = Pressure | StripLoad


class EarthPressure(Entity, frozen=True, kw_only=True):
    """Level ground at rest against a shell wall, or against a wall or shear panel drawn as a member.

    `toward` is the direction in plan in which the ground pushes: only its side of the wall matters.
    """

    case: InCase
    shell: Annotated[str | None, About(msg("Shell"), refers="shells")] = None
    member: Annotated[str | None, About(msg("Wall"), refers="members")] = None
    toward: Annotated[float, About(msg("It pushes toward"), "°", least=-360, most=360, hint=msg("From X, in plan"))]
    ground: Annotated[float, About(msg("Elevation of the ground"), "m")]
    unit_weight: Annotated[float, About(msg("Unit weight"), "kN/m³", least=10, most=30)] = 19.0
    friction: Annotated[float, About(msg("Friction angle"), "°", least=0, most=50)] = 30.0
    coefficient: Annotated[
        float | None, About(msg("Pressure coefficient"), above=0, most=10, hint=msg("Empty: K0 = 1 − sin φ"))
    ] = None
    water: Annotated[float | None, About(msg("Elevation of the water"), "m", hint=msg("Empty: dry"))] = None
    water_case: Annotated[
        str | None, About(msg("Case of the water"), refers="load_cases", hint=msg("Empty: that of the ground"))
    ] = None
    surcharge: Annotated[float, About(msg("Surcharge"), "kN/m²", least=0)] = 0.0
    surcharge_case: Annotated[
        str | None, About(msg("Case of the surcharge"), refers="load_cases", hint=msg("Empty: that of the ground"))
    ] = None
    seismic: Annotated[
        bool, About(msg("Seismic increment"), hint=msg("By Wood, added to the earthquake of the project"))
    ] = True

    def fault(self) -> str | None:
        return tr("give it either a shell or a wall") if (self.shell is None) == (self.member is None) else None


def _line_fault(start: Point, end: Point) -> str | None:
    return tr("it starts and ends at the same place") if math.dist(start, end) < 0.01 else None
