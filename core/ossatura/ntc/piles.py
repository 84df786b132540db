"""The bars of piles and pile caps (§7.2.5), and the round section in shear."""

import math

LEAST_STEEL = 0.003
LEAST_SPIRAL = 8
PITCH_OVER_BAR = 8
LEAST_CAP_STEEL = 0.001
"""Each face and way, as for rafts."""

HEAD_ZONE = 10.0
"""In diameters: the dissipative zone of a pile that may yield."""
ZONE_STEEL = 0.01
ZONE_PITCH_OVER_BAR = 6
YIELDING_SHEAR = 1.3
YIELDING_STRESS = 0.45
YIELDING_MOMENT = 1.5

TUBE_FACTOR = 1.05
"""γM0 and γM1 of Tab. 4.2.VII."""


def equivalent_rectangle(diameter: float, bar_radius: float) -> tuple[float, float]:
    """bw and d of a round section in shear (Clarke and Birjandi, 1993)."""
    return 0.9 * diameter, 0.45 * diameter + 2 / math.pi * bar_radius


def buckling_reduction(squash_over_critical: float) -> float:
    """χ of §4.2.4.1.3.1 on curve c, which covers cold-formed tubes."""
    slenderness = math.sqrt(squash_over_critical)
    phi = (1 + 0.49 * (slenderness - 0.2) + squash_over_critical) / 2
    return min(1 / (phi + math.sqrt(phi**2 - squash_over_critical)), 1.0)


def kinematic_effects_due(use_class: str, soil: str, ag: float) -> bool:
    """§7.11.5.3.2. The decree lists these cases without saying whether all must hold: any one is taken as enough."""
    return use_class in ("III", "IV") or soil in ("D", "E") or ag > 0.25
