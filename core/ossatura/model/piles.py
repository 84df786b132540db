"""Pile types, single piles under the nodes of a raft or a grillage, and caps on 1 to 9 piles."""

from typing import Annotated, Literal

from ossatura.base.i18n import msg, tr
from ossatura.model.fields import About, Entity, Point
from ossatura.model.sizing import Locked
from ossatura.ntc.geotechnics import Technique

TECHNIQUE_LABELS = (("bored", msg("Bored")), ("cfa", msg("Continuous flight auger")), ("driven", msg("Driven")))
HEAD_LABELS = (("fixed", msg("Fixed head")), ("pinned", msg("Pinned head")))
_FROM_LAYERS = msg("Design value of one pile. Empty: from the layers")


class PileType(Entity, frozen=True, kw_only=True):
    """The head is at the founding depth. With a `tube` it is a micropile, and `diameter` is that of its bore."""

    diameter: Annotated[float, About(msg("Diameter"), "m", least=0.08, most=3)] = 0.6
    length: Annotated[
        float, About(msg("Length"), "m", least=1, most=100, hint=msg("Measured vertically, from the head"))
    ] = 15.0
    technique: Annotated[Technique, About(msg("Technique"), choices=TECHNIQUE_LABELS)] = "bored"
    head: Annotated[Literal["fixed", "pinned"], About(msg("Pile head"), choices=HEAD_LABELS)] = "fixed"
    soil_model: Annotated[
        Literal["winkler", "continuum"],
        About(msg("Soil model"), choices=(("winkler", msg("Winkler layers")), ("continuum", msg("Elastic continuum")))),
    ] = "winkler"
    free_length: Annotated[
        float, About(msg("Free length"), "m", least=0, hint=msg("From the head, where the soil gives no support"))
    ] = 0.0
    concrete: Annotated[str, About(msg("Concrete"), refers="concretes")] = "C25/30"
    steel: Annotated[str, About(msg("Steel"), refers="steels")] = "B450C"
    cover: Annotated[float, About(msg("Cover"), "m", least=0.02, most=0.15)] = 0.06
    may_yield: Annotated[
        bool, About(msg("May yield in an earthquake"), hint=msg("It then needs the dissipative zones of §7.2.5"))
    ] = False
    tube: Annotated[
        Point | None,
        About(msg("Steel tube"), "mm", above=0, hint=msg("Outer diameter and wall of a micropile. Empty: a cage")),
    ] = None
    tube_strength: Annotated[float, About(msg("fyk of the tube"), "MPa", least=200, most=700)] = 355.0
    compression: Annotated[float | None, About(msg("Resistance in compression"), "kN", above=0, hint=_FROM_LAYERS)] = (
        None
    )
    tension: Annotated[float | None, About(msg("Resistance in tension"), "kN", above=0, hint=_FROM_LAYERS)] = None
    lateral: Annotated[float | None, About(msg("Lateral resistance"), "kN", above=0, hint=_FROM_LAYERS)] = None
    kinematic_moment: Annotated[
        float | None, About(msg("Kinematic moment"), "kNm", least=0, hint=msg("Empty: from the shear-wave velocities"))
    ] = None
    settlement_limits: Annotated[Point, About(msg("Greatest settlement"), "m", above=0, most=1)] = (
        0.05,
        0.10,
    )
    sway_limits: Annotated[Point, About(msg("Greatest sway of the head"), "m", above=0, most=1)] = (
        0.02,
        0.05,
    )
    locked: Locked = False

    def fault(self) -> str | None:
        if self.free_length > self.length - 3 * self.diameter:
            return tr("at least three diameters of it must be in the soil: lengthen it")
        if self.tube and not 2 * self.tube[1] < self.tube[0] <= 1000 * self.diameter:
            return tr("the tube must fit in the bore, and its wall be less than its radius")
        if not self.tube and self.diameter - 2 * self.cover < 0.15:
            return tr("no cage fits in it: widen it, or give it a steel tube")
        return None


_EFFICIENCY = About(msg("Group efficiency"), above=0, most=1, hint=msg("Empty: from the spacing, in fine soils"))


class Pile(Entity, frozen=True, kw_only=True):
    """Under a node of a raft or of a grillage of beams."""

    node: Annotated[str, About(msg("Node"), refers="nodes")]
    type: Annotated[str, About(msg("Pile type"), refers="pile_types")]
    rake: Annotated[Point, About(msg("Offset of the tip (X, Y)"), "m", hint=msg("For an inclined pile"))] = (0.0, 0.0)
    efficiency: Annotated[float | None, _EFFICIENCY] = None


class PileCap(Entity, frozen=True, kw_only=True):
    """A rigid block with its top at the node, centred under the column that stands there."""

    node: Annotated[str, About(msg("Node"), refers="nodes")]
    type: Annotated[str, About(msg("Pile type"), refers="pile_types")]
    piles: Annotated[int, About(msg("Number of piles"), least=1, most=9)] = 4
    spacing: Annotated[
        float | None, About(msg("Spacing of the piles"), "m", above=0, most=20, hint=msg("Empty: three diameters"))
    ] = None
    height: Annotated[float, About(msg("Height"), "m", least=0.3, most=5)] = 1.0
    edge: Annotated[float, About(msg("Edge beyond the piles"), "m", least=0.1, most=3)] = 0.25
    angle: Annotated[float, About(msg("Angle"), "°", least=-360, most=360)] = 0.0
    shift: Annotated[Point, About(msg("Eccentricity (X, Y)"), "m")] = (0.0, 0.0)
    splay: Annotated[
        float, About(msg("Outward rake of the piles"), "°", least=0, most=30, hint=msg("From the vertical"))
    ] = 0.0
    concrete: Annotated[str, About(msg("Concrete"), refers="concretes")] = "C25/30"
    steel: Annotated[str, About(msg("Steel"), refers="steels")] = "B450C"
    cover: Annotated[float, About(msg("Cover"), "m", least=0.02, most=0.15)] = 0.05
    efficiency: Annotated[float | None, _EFFICIENCY] = None
    locked: Locked = False
