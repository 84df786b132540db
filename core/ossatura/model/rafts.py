"""Platee: slabs at the foundation level on Winkler soil, with their zones, and how their bars are chosen."""

from collections.abc import Mapping, Sequence
from typing import Annotated

import shapely

from ossatura.base.i18n import msg, tr
from ossatura.model.fields import About, Entity, Point, WithTables
from ossatura.model.sizing import Locked

LEAST_AREA = 0.01

Ring = Annotated[tuple[Point, ...], About(msg("Outline"), "m")]
LOADS = About(msg("Loads"), "kN/m²", refers="load_cases", hint=msg("Downward"))
AreaLoads = Annotated[Mapping[str, float], LOADS]


class Raft(WithTables, frozen=True, kw_only=True):
    """It supports every node of the foundation level inside it, in place of a full fixity."""

    outline: Ring
    thickness: Annotated[float, About(msg("Thickness"), "m", least=0.1, most=10)]
    concrete: Annotated[str, About(msg("Concrete"), refers="concretes")] = "C25/30"
    steel: Annotated[str, About(msg("Steel"), refers="steels")] = "B450C"
    winkler: Annotated[float, About(msg("Winkler modulus"), "kPa/m", least=0, most=1e9)] = 20000.0
    loads: Annotated[Mapping[str, float], LOADS] = {}
    drop: Annotated[
        float, About(msg("Top below the level"), "m", least=0, most=10, hint=msg("The height of upstanding ribs"))
    ] = 0.0
    bar_angle: Annotated[float, About(msg("Direction of the bars"), "°", least=-360, most=360)] = 0.0
    allowed_uplift: Annotated[
        float,
        About(
            msg("Area that may lift"),
            least=0,
            most=0.2,
            hint=msg("The share of the base where you accept soil in tension at the ultimate limit states"),
        ),
    ] = 0.0
    locked: Locked = False

    def fault(self) -> str | None:
        return ring_fault(self.outline)


class RaftZone(WithTables, frozen=True, kw_only=True):
    """Where zones overlap, the later one's thickness and soil hold, and their loads add to those of the raft."""

    raft: Annotated[str, About(msg("Raft"), refers="rafts")]
    outline: Ring
    hole: Annotated[bool, About(msg("Hole"))] = False
    thickness: Annotated[
        float | None, About(msg("Thickness"), "m", least=0.1, most=10, hint=msg("Empty: that of the raft"))
    ] = None
    winkler: Annotated[
        float | None, About(msg("Winkler modulus"), "kPa/m", least=0, most=1e9, hint=msg("Empty: that of the raft"))
    ] = None
    loads: Annotated[Mapping[str, float], LOADS] = {}

    def fault(self) -> str | None:
        return ring_fault(self.outline)


class PlateDetailing(Entity, frozen=True, kw_only=True):
    spacing: Annotated[float, About(msg("Bar spacing"), "m", least=0.1, most=0.25)] = 0.2
    least_diameter: Annotated[int, About(msg("Least diameter"), "mm", least=8, most=32)] = 12
    greatest_diameter: Annotated[int, About(msg("Greatest diameter"), "mm", least=8, most=32)] = 26

    def fault(self) -> str | None:
        if self.least_diameter > self.greatest_diameter:
            return tr("the least diameter is above the greatest")
        return None


def ring_fault(ring: Sequence[Point]) -> str | None:
    if len(set(ring)) < 3:
        return tr("its outline needs at least three corners")
    polygon = shapely.Polygon(ring)
    if polygon.convex_hull.area < LEAST_AREA or (polygon.is_valid and polygon.area < LEAST_AREA):
        return tr("its outline encloses no area")
    if not polygon.is_valid:
        return tr("its outline crosses or touches itself. Put its corners in order round it")
    return None
