"""Load cases, loads and the user's own combinations."""

from collections.abc import Mapping
from typing import Annotated, Literal, TypeAlias

from ossatura.base.i18n import msg
from ossatura.model.fields import ZERO, About, Entity, Point, Vector, WithTables

Category: TypeAlias = Literal["A", "B", "C", "D", "E", "F", "G", "H", "I", "K", "snow", "wind", "thermal"]
Axes = Annotated[
    Literal["global", "local"], About(msg("Axes"), choices=(("global", msg("Global")), ("local", msg("Local"))))
]
OnMember = Annotated[str, About(msg("Member"), refers="members")]
ForceVector = Annotated[Vector, About(msg("Force"), "kN")]
MomentVector = Annotated[Vector, About(msg("Moment"), "kNm")]
From = Annotated[float | None, About(msg("From"), "m", least=0, hint=msg("Along the axis. Empty: its start"))]
To = Annotated[float | None, About(msg("To"), "m", least=0, hint=msg("Along the axis. Empty: its end"))]


class LoadCase(Entity, frozen=True, kw_only=True):
    """Self-weight goes to the first case of kind G1."""

    kind: Annotated[Literal["G1", "G2", "Q"], About(msg("Kind"))]
    category: Annotated[
        Category | None,
        About(msg("Category"), choices=(("snow", msg("Snow")), ("wind", msg("Wind")), ("thermal", msg("Thermal")))),
    ] = None
    description: Annotated[str, About(msg("Description"))] = ""
    fully_defined: Annotated[bool, About(msg("Fully defined"), hint=msg("A G2 case takes the factors of G1"))] = False
    patterned: Annotated[bool, About(msg("Span by span"), hint=msg("For categories A to K"))] = True
    exclusive: Annotated[
        str, About(msg("Exclusive group"), hint=msg("Cases with the same label never act together"))
    ] = ""
    psi: Annotated[Vector | None, About(msg("Factor ψ"), least=0, most=1, hint=msg("Empty: those of the category"))] = (
        None
    )


class BaseLoad(Entity, frozen=True, kw_only=True, tag_field="kind"):
    case: Annotated[str, About(msg("Load case"), refers="load_cases")]


class NodeLoad(BaseLoad, frozen=True, kw_only=True, tag="node"):
    node: Annotated[str, About(msg("Node"), refers="nodes")]
    force: ForceVector = ZERO
    moment: MomentVector = ZERO


class LineLoad(BaseLoad, frozen=True, kw_only=True, tag="line"):
    """Uniform or trapezoidal, over the whole axis or from `start` to `end`. `torque` is about the member's axis."""

    member: OnMember
    q: Annotated[Vector, About(msg("Load"), "kN/m")] = ZERO
    q_end: Annotated[Vector | None, About(msg("Load at the end"), "kN/m", hint=msg("Empty: uniform"))] = None
    torque: Annotated[float, About(msg("Torque"), "kNm/m")] = 0.0
    torque_end: Annotated[float | None, About(msg("Torque at the end"), "kNm/m", hint=msg("Empty: uniform"))] = None
    start: From = None
    end: To = None
    axes: Axes = "global"


class PointLoad(BaseLoad, frozen=True, kw_only=True, tag="point"):
    member: OnMember
    at: Annotated[float, About(msg("Position"), "m", least=0)]
    force: ForceVector = ZERO
    moment: MomentVector = ZERO
    axes: Axes = "global"


class StoreyLoad(BaseLoad, frozen=True, kw_only=True, tag="storey"):
    """A horizontal force and a moment about Z on a whole level."""

    level: Annotated[str, About(msg("Level"), refers="levels")]
    force: Annotated[Point, About(msg("Force"), "kN")] = (0.0, 0.0)
    moment: Annotated[float, About(msg("Moment"), "kNm")] = 0.0
    through: Annotated[Point | None, About(msg("Through"), "m", hint=msg("Empty: the centre of mass"))] = None


class ThermalLoad(BaseLoad, frozen=True, kw_only=True, tag="thermal"):
    """`across_z` is how much warmer the +z face is than the −z face; `across_y` likewise."""

    member: OnMember
    uniform: Annotated[float, About(msg("Temperature change"), "°C")] = 0.0
    across_y: Annotated[float, About(msg("Difference across y"), "°C")] = 0.0
    across_z: Annotated[float, About(msg("Difference across z"), "°C")] = 0.0


Load: TypeAlias = NodeLoad | LineLoad | PointLoad | StoreyLoad | ThermalLoad

LOAD_LABELS = {
    "node": msg("Nodal"),
    "line": msg("Distributed"),
    "point": msg("Concentrated"),
    "storey": msg("Storey"),
    "thermal": msg("Thermal"),
    "pressure": msg("Pressure"),
    "strip": msg("Along a line"),
}

StaticState: TypeAlias = Literal["ULS", "rare", "frequent", "quasi_permanent"]


class UserCombination(WithTables, frozen=True, kw_only=True):
    """Added to the generated combinations; it replaces one of the same name."""

    limit_state: Annotated[
        StaticState,
        About(
            msg("Limit state"),
            choices=(
                ("ULS", msg("ULS")),
                ("rare", msg("Rare")),
                ("frequent", msg("Frequent")),
                ("quasi_permanent", msg("Quasi-permanent")),
            ),
        ),
    ] = "ULS"
    factors: Annotated[Mapping[str, float], About(msg("Factors"), refers="load_cases")] = {}
    seismic: Annotated[
        bool, About(msg("Seismic"), hint=msg("An ultimate combination that shells must resist at first yield"))
    ] = False
