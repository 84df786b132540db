"""Design resistances of the soil under shallow foundations of any kind, with their explanations.

Arguments broadcast together. What the project gives no data for is NaN, so that `compare` shows it as not checked.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ossatura.base.arrays import Floats, Numbers, floats
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import Rule, Step
from ossatura.design.soil.steps import failure_steps
from ossatura.geotech.bearing import Footprint
from ossatura.geotech.layered import Failure, failures
from ossatura.geotech.profile import WATER_WEIGHT, Profile
from ossatura.geotech.settlement import CHARACTERISTIC_POINT, consolidation, elastic_flexibility, influence_depth
from ossatura.model.project import Project
from ossatura.model.soil import profile_of
from ossatura.ntc.geotechnics import BEARING_FACTOR, SLIDING_FACTOR

BEARING = Rule("soil.bearing", "6.4.2.1", msg("Bearing capacity of the soil"), "kN")
SEISMIC_BEARING = Rule("soil.seismic_bearing", "7.11.5.3.1", msg("Bearing capacity of the soil in an earthquake"), "kN")
SLIDING = Rule("soil.sliding", "6.4.2.1", msg("Sliding on the soil"), "kN")
SETTLEMENT = Rule("soil.settlement", "6.4.2.2", msg("Settlement"), "m", "service")

Index: TypeAlias = int | tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Outcome:
    """`steps` takes an index into `value`. `missing` says what to enter; it is empty unless the values are NaN."""

    value: Floats
    steps: Callable[[Index], Sequence[Step]]
    missing: str = ""


def soil_profile(project: Project) -> Profile | None:
    return profile_of(project.soil_layers, project.soil.water_depth) if project.soil_layers else None


def bearing_resistance(
    project: Project,
    width: Numbers,
    length: Numbers,
    vertical: Numbers,
    *,
    across: Numbers = 0.0,
    along: Numbers = 0.0,
    eccentricity_across: Numbers = 0.0,
    eccentricity_along: Numbers = 0.0,
    seismic: bool = False,
    water: float | None = None,
) -> Outcome:
    """Rd in kN of a base `width` × `length` (either may be the longer), on its effective area.

    `vertical` presses on the soil, with the foundation's weight; `across` is the horizontal force parallel to `width`.
    The eccentricities are those of `vertical`. `water` is the pressure that has yet to come off it: by default, all.
    """
    pressure = water_pressure(project) if water is None else water
    # The water lifts the whole base at its centre, and leaves the same moment to a smaller force on the soil.
    uplift = pressure * floats(width) * length
    growth = 1 + uplift / np.maximum(vertical - uplift, 1e-6)
    reduced = (
        np.maximum(width - 2 * growth * np.abs(eccentricity_across), 0),
        np.maximum(length - 2 * growth * np.abs(eccentricity_along), 0),
    )
    # `failures` takes off only the water under the effective area.
    net = vertical - uplift + pressure * reduced[0] * reduced[1]
    first, second, pressing, on_first, on_second, growth = np.broadcast_arrays(
        *map(floats, (*reduced, net, across, along, growth))
    )
    short, long, turned = np.minimum(first, second), np.maximum(first, second), first > second
    on_short, on_long = np.where(turned, on_second, on_first), np.where(turned, on_first, on_second)
    soil, profile = project.soil, soil_profile(project)

    def area(at: Index) -> list[Step]:
        lifted = Step(tr("The water raises the eccentricities by"), "V/(V − U)", result=f"{growth[at]:.2f}")
        sides, size = f"{short[at]:.2f}·{long[at]:.2f}", f"{short[at] * long[at]:.2f} m²"
        return [*([lifted] if pressure else []), Step(tr("Effective area"), "A' = B'·L'", sides, size)]

    if typed := (seismic and soil.seismic_bearing_limit) or soil.bearing_limit:
        value = typed * short * long
        given = msg("Design resistance, from the pressure entered")
        return Outcome(
            value,
            lambda at: [
                *area(at),
                Step(tr(given), "Rd = qRd·A'", f"{typed:.0f}·{short[at] * long[at]:.2f}", f"{value[at]:.0f} kN"),
            ],
        )
    if profile is None:
        return _unknown(short, tr("Enter the layers of the soil, or its design bearing pressure, in the Soil page."))

    def tried(at: Index) -> list[Failure]:
        base = Footprint(short[at], long[at], soil.founding_depth, pressing[at], on_short[at], on_long[at])
        return list(failures(soil.method, profile, base, quick=seismic))

    resistance = floats(np.min([failure.force for failure in tried(())], axis=0) * (short > 0) / BEARING_FACTOR)

    def steps(at: Index) -> list[Step]:
        weakest = min(tried(at), key=lambda failure: float(failure.force))
        numbers = f"{resistance[at] * BEARING_FACTOR:.0f}/{BEARING_FACTOR}"
        design = Step(tr("Design resistance"), "Rd = R/γR", numbers, f"{resistance[at]:.0f} kN")
        return [*area(at), *failure_steps(soil.method, weakest), design]

    return Outcome(resistance, steps)


def sliding_resistance(
    project: Project, vertical: Numbers, area: Numbers, *, compressed: Numbers | None = None, seismic: bool = False
) -> Outcome:
    """Rd in kN of a base cast on the soil, with no passive thrust.

    The water lifts its whole `area`; only the part that is `compressed`, by default all, adheres.
    """
    pressing, contact = np.broadcast_arrays(floats(vertical), floats(area if compressed is None else compressed))
    soil, profile = project.soil, soil_profile(project)
    angle, strength = soil.base_friction or 0.0, np.nan
    if profile is not None:
        layer = profile.layer_at(soil.founding_depth)
        strength = float(profile.undrained_strength[layer])
        angle = angle or (0.0 if seismic and strength > 0 else float(profile.friction_angle[layer]))
    elif not angle:
        return _unknown(
            pressing, tr("Enter the layers of the soil, or the friction angle of the base, in the Soil page.")
        )
    effective = np.maximum(pressing - water_pressure(project) * floats(area), 0)
    friction = effective * np.tan(np.radians(angle)) if angle else np.full(pressing.shape, np.inf)
    adhesion = np.minimum(contact * strength, 0.4 * np.maximum(pressing, 0))
    value = floats(np.fmin(friction, adhesion) / SLIDING_FACTOR)

    def steps(at: Index) -> list[Step]:
        if adhesion[at] < friction[at]:
            numbers = f"min({contact[at]:.2f}·{strength:.0f}; 0.4·{pressing[at]:.0f})/{SLIDING_FACTOR}"
            return [Step(tr("Undrained"), "Rd = min(A'·cu; 0.4·V)/γR", numbers, f"{value[at]:.0f} kN")]
        numbers = f"{effective[at]:.0f}·tan {angle:.1f}°/{SLIDING_FACTOR}"
        return [Step(tr("Drained"), "Rd = V'·tan δ/γR", numbers, f"{value[at]:.0f} kN")]

    return Outcome(value, steps)


def water_pressure(project: Project) -> float:
    """Upward on the underside of the foundations, in kPa."""
    soil = project.soil
    return 0.0 if soil.water_depth is None else WATER_WEIGHT * max(soil.founding_depth - soil.water_depth, 0.0)


def settlement(project: Project, width: Numbers, length: Numbers, pressure: Numbers) -> Outcome:
    """In m, of a rigid base alone on the layers, elastic plus consolidation. `pressure` is the mean gross one."""
    first, second, gross = np.broadcast_arrays(floats(width), floats(length), floats(pressure))
    profile, depth = soil_profile(project), project.soil.founding_depth
    if profile is None:
        return _unknown(gross, tr("Enter the layers of the soil in the Soil page."))
    dug, reach = float(profile.total_stress(depth)), influence_depth(first, second)
    net = np.maximum(gross - dug, 0)
    point = CHARACTERISTIC_POINT * first, CHARACTERISTIC_POINT * second
    flexibility = elastic_flexibility(profile, depth, reach, first, second, *point).sum(-1)
    slow = consolidation(profile, depth, reach, first, second, net, CHARACTERISTIC_POINT).settlement.sum(-1)
    value = floats(net * flexibility + slow)

    def steps(at: Index) -> list[Step]:
        elastic = f"{net[at]:.0f}·{flexibility[at]:.3g}"
        return [
            Step(tr("Net pressure"), "q = p − σv0", f"{gross[at]:.0f} − {dug:.0f}", f"{net[at]:.0f} kPa"),
            Step(tr("Depth of soil counted"), result=f"{reach[at]:.1f} m"),
            Step(tr("Elastic settlement"), "q·Σ ΔI/E", elastic, f"{net[at] * flexibility[at]:.4f} m"),
            Step(tr("Consolidation"), "Σ h·[RR·log(σp/σ0) + CR·log(σf/σp)]", result=f"{slow[at]:.4f} m"),
        ]

    return Outcome(value, steps)


def winkler_modulus(project: Project, width: float, length: float) -> float | None:
    """In kN/m³: the pressure over the elastic settlement of a rigid base. None with no layers."""
    if (profile := soil_profile(project)) is None:
        return None
    point = CHARACTERISTIC_POINT * width, CHARACTERISTIC_POINT * length
    reach = influence_depth(width, length)
    return float(1 / elastic_flexibility(profile, project.soil.founding_depth, reach, width, length, *point).sum())


def _unknown(like: Floats, missing: str) -> Outcome:
    return Outcome(np.full(like.shape, np.nan), lambda at: (), missing)
