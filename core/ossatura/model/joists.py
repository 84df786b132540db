"""Solai a travetti: one joist as a continuous beam, taken from the building's floors or given span by span."""

from typing import Annotated

from ossatura.base.i18n import msg, tr
from ossatura.model.fields import About, Entity, Point, WithTables


class OneWaySlab(WithTables, frozen=True, kw_only=True):
    """What joists and stairs share."""

    concrete: Annotated[str, About(msg("Concrete"), refers="concretes")] = "C25/30"
    steel: Annotated[str, About(msg("Steel"), refers="steels")] = "B450C"
    cover: Annotated[float, About(msg("Cover"), "m", least=0.01, most=0.08)] = 0.03
    bar_diameters: Annotated[tuple[int, ...], About(msg("Diameters of bars"), "mm", least=8, most=26)] = (
        10,
        12,
        14,
        16,
    )
    end_divisor: Annotated[
        float, About(msg("End moment: p·l² over"), least=8, most=100, hint=msg("Hogging, at simple end supports"))
    ] = 24.0


class Joist(OneWaySlab, frozen=True, kw_only=True):
    """With a `floor` or a `balcony` it runs through that and all that continue it; otherwise it has its own spans."""

    floor: Annotated[str | None, About(msg("Floor"), refers="floors", hint=msg("Empty: given span by span"))] = None
    balcony: Annotated[str | None, About(msg("Balcony"), refers="balconies")] = None
    through: Annotated[Point | None, About(msg("Through"), "m", hint=msg("Empty: the middle"))] = None
    spacing: Annotated[float, About(msg("Spacing of joists"), "m", least=0.2, most=1.5)] = 0.5
    rib: Annotated[float, About(msg("Width of the rib"), "m", least=0.05, most=1.5)] = 0.12
    topping: Annotated[float, About(msg("Topping"), "m", least=0.02, most=0.3)] = 0.04
    width: Annotated[
        float | None,
        About(msg("Width served"), "m", least=0.2, most=200, hint=msg("Empty: that of the floor, or one joist")),
    ] = None
    span_divisor: Annotated[float, About(msg("Least span moment: p·l² over"), least=8, most=100)] = 14.0
    least_band: Annotated[
        float, About(msg("Least solid band"), "m", least=0, most=3, hint=msg("From the face of the support"))
    ] = 0.0
    longest_band: Annotated[float, About(msg("Longest solid band"), "m", least=0, most=3)] = 1.0
    under_walls: Annotated[
        bool, About(msg("Carries partitions"), hint=msg("The later deflection has a limit of its own"))
    ] = True
    precast: Annotated[
        bool, About(msg("Precast joists"), hint=msg("The supplier designs and checks the bottom bars"))
    ] = False
    supplier_report: Annotated[
        str,
        About(msg("Supplier's calculation"), hint=msg("Its reference. Until then, its checks are shown as not made")),
    ] = ""

    def fault(self) -> str | None:
        if self.floor and self.balcony:
            return tr("give it a floor or a balcony, not both")
        if self.rib > self.spacing:
            return tr("the rib cannot be wider than the spacing")
        return None if self.bar_diameters else tr("give at least one diameter")


class JoistSpan(Entity, frozen=True, kw_only=True):
    """The spans of a joist follow one another as they are listed. Lengths are in plan, between the supports' axes."""

    joist: Annotated[str, About(msg("Joist"), refers="joists")]
    length: Annotated[float, About(msg("Span in plan"), "m", least=0.4, most=20)] = 4.5
    type: Annotated[str | None, About(msg("Floor type"), refers="floor_types")] = None
    balcony_type: Annotated[
        str | None, About(msg("Balcony type"), refers="balcony_types", hint=msg("A solid cantilever"))
    ] = None
    cantilever: Annotated[bool, About(msg("Cantilever"))] = False
    rise: Annotated[float, About(msg("Rise of the span"), "m", least=-20, most=20)] = 0.0
    support: Annotated[float, About(msg("Width of the supports"), "m", least=0.15, most=3)] = 0.3

    def fault(self) -> str | None:
        if (self.type is None) == (self.balcony_type is None):
            return tr("give it either a floor type or a balcony type")
        return tr("it cannot slope by more than 45°") if abs(self.rise) > self.length else None


class JoistLoad(Entity, frozen=True, kw_only=True):
    """A wall or another line load that crosses the joists."""

    joist: Annotated[str, About(msg("Joist"), refers="joists")]
    case: Annotated[str, About(msg("Load case"), refers="load_cases")]
    at: Annotated[float, About(msg("Position"), "m", least=0, hint=msg("In plan, from the start of the joist"))] = 1.0
    load: Annotated[float, About(msg("Load across the joists"), "kN/m", least=0, most=1000)] = 3.0
