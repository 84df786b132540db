"""The rules checked on walls and shear panels."""

from collections.abc import Callable

from ossatura.base.i18n import msg, tr
from ossatura.design.checks import Rule, Step
from ossatura.design.findings import Finding

RESISTANCE, DUCTILITY, DETAILS, HOOPS = "7.4.4.5.1", "7.4.4.5.2", "7.4.6.2.4", "7.4.6.2.2"

BENDING = Rule("wall.bending", "4.1.2.3.4.2", msg("Axial force and bending"), "kNm")
SEISMIC_BENDING = Rule("wall.seismic_bending", RESISTANCE, msg("Axial force and bending at SLV"), "kNm")
SLD_BENDING = Rule("wall.sld_bending", "7.3.6", msg("Axial force and bending at SLD"), "kNm")
FLANGE_BENDING = Rule("wall.flange_bending", RESISTANCE, msg("Bending with the effective flanges"), "kNm")
LEG_BENDING = Rule("wall.leg_bending", "4.1.2.3.9.2", msg("Bending of one leg out of its plane"), "kNm")
AXIAL_LIMIT = Rule("wall.axial_limit", RESISTANCE, msg("Limit on the axial force"), "kN")

CRUSHING = Rule("wall.web_crushing", RESISTANCE, msg("Shear: crushing of the web"), "kN")
WEB_TENSION = Rule("wall.web_tension", RESISTANCE, msg("Shear: horizontal bars of the web"), "kN")
WEB_VERTICAL = Rule("wall.web_vertical", RESISTANCE, msg("Shear: vertical bars of the web"), "kN")
SLIDING = Rule("wall.sliding", RESISTANCE, msg("Shear: sliding"), "kN")
INCLINED = Rule("wall.inclined_bars", RESISTANCE, msg("Inclined bars of a squat wall"), "kN")
SHEAR_ACROSS = Rule("wall.shear_across", "4.1.2.3.5", msg("Shear out of the plane"), "kN")
TORSION = Rule("wall.torsion", "4.1.2.3.6", msg("Torque small enough to neglect"), "kNm", unconfirmed=True)
CONFINEMENT = Rule("wall.ductility", DETAILS, msg("Ductility at the base"))

CONCRETE_STRESS = Rule("wall.concrete_stress", "4.1.2.2.5.1", msg("Stress in the concrete"), "MPa", "service")
STEEL_STRESS = Rule("wall.steel_stress", "4.1.2.2.5.2", msg("Stress in the steel"), "MPa", "service")
CRACKS = Rule("wall.cracks", "4.1.2.2.4", msg("Crack width"), "mm", "service")


def _detail(key: str, clause: str, title: str, unit: str = "") -> Rule:
    return Rule(f"wall.{key}", clause, title, unit, "detailing")


END_LENGTH = _detail("boundary_length", DUCTILITY, msg("Length of the boundary elements"), "m")
END_LEAST_STEEL = _detail("boundary_least_steel", HOOPS, msg("Least steel in the boundary elements"), "%")
END_GREATEST_STEEL = _detail("boundary_greatest_steel", HOOPS, msg("Greatest steel in the boundary elements"), "%")
END_HELD_PITCH = _detail("boundary_held_pitch", HOOPS, msg("Distance between held bars"), "m")
END_HOOP_SPACING = _detail("boundary_hoop_spacing", HOOPS, msg("Spacing of the boundary hoops"), "m")
END_HOOP_DIAMETER = _detail("boundary_hoop_diameter", HOOPS, msg("Diameter of the boundary hoops"), "mm")
END_HOOP_RATIO = _detail("boundary_hoop_ratio", HOOPS, msg("Least volume of the boundary hoops"))

THICKNESS = _detail("thickness", "7.4.6.1.4", msg("Least thickness"), "m")
SUPPORT = _detail("support", "7.4.6.1.4", msg("The wall reaches the foundation"))
LARGE_WALLS = _detail("large_walls", "7.4.3.2", msg("Ductility class of large lightly reinforced walls"))
GREATEST_DIAMETER = _detail("greatest_diameter", DETAILS, msg("Greatest diameter of the bars"), "mm")
LEAST_DIAMETER = _detail("least_diameter", "4.1.6.1.2", msg("Least diameter of the vertical bars"), "mm")
VERTICAL_PITCH = _detail("vertical_pitch", DETAILS, msg("Spacing of the vertical bars"), "m")
HORIZONTAL_PITCH = _detail("horizontal_pitch", DETAILS, msg("Spacing of the horizontal bars"), "m")
VERTICAL_RATIO = _detail("vertical_ratio", DETAILS, msg("Least vertical steel in the web"), "%")
HORIZONTAL_RATIO = _detail("horizontal_ratio", DETAILS, msg("Least horizontal steel in the web"), "%")
TIES = _detail("ties", DETAILS, msg("Ties between the two faces"), "1/m²")
LEAST_STEEL = _detail("least_steel", "4.1.6.1.2", msg("Least vertical steel"), "cm²")
GREATEST_STEEL = _detail("greatest_steel", "4.1.6.1.2", msg("Greatest vertical steel"), "cm²")
COVER = _detail("cover", "4.1.6.1.3", msg("Cover"), "m")
BAR_GAP = _detail("bar_gap", "4.1.6.1.3", msg("Clear gap between bars"), "m")
HOOP_GAP = _detail("hoop_gap", "4.1.6.1.3", msg("Clear gap between hoops"), "m")
BAR_LENGTH = _detail("bar_length", "4.1.6.1.4", msg("Length of the longest bar"), "m")
JUNCTION = _detail("junction", "7.4.4.5", msg("Horizontal bars through the junction of two legs"), "m")
LAP = _detail("lap", "4.1.6.1.4", msg("Laps"), "m")
FOOT = _detail("foot_anchorage", "4.1.2.3.10", msg("Anchorage at the foot"), "m")
HEAD = _detail("head_anchorage", "4.1.2.3.10", msg("Anchorage at the head"), "m")


def at_least(rule: Rule, found: float, limit: float, formula: str, numbers: str, cure: str) -> Finding:
    """`cure` is a catalogue message, which may quote `{limit}`."""
    return Finding(rule, float(limit), float(found), *_words(rule, found, limit, formula, numbers, cure))


def at_most(rule: Rule, found: float, limit: float, formula: str, numbers: str, cure: str) -> Finding:
    return Finding(rule, float(found), float(limit), *_words(rule, found, limit, formula, numbers, cure))


def holds(rule: Rule, fact: bool, requirement: str, cure: str) -> Finding:
    """A rule with no measure; both texts are catalogue messages."""
    return Finding(rule, float(not fact), 0.0, lambda: [Step(tr(requirement))], lambda: tr(cure))


def _words(
    rule: Rule, found: float, limit: float, formula: str, numbers: str, cure: str
) -> tuple[Callable[[], list[Step]], Callable[[], str]]:
    def shown(value: float) -> str:
        return f"{value:.4g} {rule.unit}".strip()

    return (
        lambda: [Step(tr("Limit"), formula, numbers, shown(limit)), Step(tr("Provided"), result=shown(found))],
        lambda: tr(cure, limit=shown(limit)),
    )
