"""The detailing of a pier and of its legs, outside the boundary elements (§4.1.6.1, §7.4.6.1.4, §7.4.6.2.4)."""

from collections.abc import Iterator

import numpy as np
import shapely

from ossatura.analysis.results import N
from ossatura.base.i18n import msg, tr
from ossatura.base.units import KPA_PER_MPA, MM_PER_M
from ossatura.design.checks import Step
from ossatura.design.columns.anchoring import longest_bar
from ossatura.design.columns.splices import Room, room
from ossatura.design.context import Context
from ossatura.design.findings import Finding
from ossatura.design.reinforcement import Reinforcement
from ossatura.design.walls import rules
from ossatura.design.walls.coupled import couplings
from ossatura.design.walls.demand import PierDemand, compressions
from ossatura.design.walls.reading import LegSteel, PierSteel
from ossatura.design.walls.rules import at_least, at_most, holds
from ossatura.model.frame import FREE
from ossatura.ntc import anchorage, columns, walls
from ossatura.ntc.materials import least_cover
from ossatura.rebar.column_cage import ColumnCage

_CM2 = 1e4
_SHORT_OF_THE_FACE = 0.03
"""Horizontal bars reach the far side of a junction if they stop within the cover and this much."""


def fixed_findings(demand: PierDemand) -> Iterator[Finding]:
    """What no bar can change, for the whole pier."""
    if demand.regime != "ductile" or not demand.ductility:
        return
    yield _axial_limit(demand, walls.GREATEST_AXIAL_RATIO[demand.ductility])
    if demand.is_base and any(way.large for way in demand.ways.values()):
        barred = msg("Large lightly reinforced walls may not be designed in class A")
        cure = msg("Design the building in class B; or, if the walls form no box, say so in the options of walls.")
        yield holds(rules.LARGE_WALLS, demand.ductility != "A", barred, cure)


def member_findings(
    context: Context, demand: PierDemand, member: int, cage: ColumnCage, reinforcement: Reinforcement
) -> Iterator[Finding]:
    """How one member stands, and how its bars are lapped and anchored."""
    if demand.regime == "ductile":
        rule, cure = (
            msg("A wall may not stand on a beam, a slab or a column"),
            msg("Carry the wall down to the foundation."),
        )
        yield holds(rules.SUPPORT, _is_supported(context, member), rule, cure)
    longest, cure = longest_bar(context, member, cage, reinforcement), msg("Lap the bars, so that none passes {limit}.")
    yield at_most(rules.BAR_LENGTH, longest, anchorage.STOCK_LENGTH, "", "", cure)
    gaps = [hoops.spacing - hoops.diameter / MM_PER_M for hoops in cage.hoop_sets]
    gaps += [bars.spacing - bars.diameter / MM_PER_M for bars in cage.web_bars]
    cure = msg("Keep the bars {limit} clear of each other.")
    yield at_least(
        rules.HOOP_GAP, round(max(min(gaps, default=1.0), 0.0), 6), columns.LEAST_HOOP_GAP, "s − Ø", "", cure
    )
    diameter = max(bar.diameter for bar in cage.bars)
    numbers = f"Ø {diameter:g}, fbd {_bond(demand, diameter):.2f} MPa"
    if cage.lap:
        clear = float(context.placement.clear_length[member])
        lap = max(min(cage.lap.length, clear - cage.lap.start), 0.0)
        cure = msg("Lap the bars for {limit} within the storey, or use thinner ones.")
        yield at_least(rules.LAP, lap, lap_length(demand, diameter), "1.5·Ø·fyd/(4·fbd) ≥ 20·Ø", numbers, cure)
    for end, (rule_of_end, ending) in enumerate(((rules.FOOT, cage.foot), (rules.HEAD, cage.head))):
        space, needed = wall_room(context, member, end), end_length(context, demand, member, end, diameter)
        if needed:
            provided = min(ending.length, space.straight) + min(ending.hook, space.hook)
            cure = msg("Anchor the bars for {limit}, or use thinner ones.")
            formula = "1.5·Ø·fyd/(4·fbd)" if needed > _anchorage(demand, diameter) else "Ø·fyd/(4·fbd) ≥ 20·Ø"
            yield at_least(rule_of_end, provided, needed, formula, numbers, cure)


def wall_room(context: Context, member: int, end: int) -> Room:
    """A wall that stands on another, off its node, laps with it all the same."""
    placement = context.placement
    below = int(placement.host[placement.nodes[member, 0]])
    return (
        Room(float(placement.length[below]), 0.0, laps=True) if below >= 0 and not end else room(context, member, end)
    )


def lap_length(demand: PierDemand, diameter: float) -> float:
    return float(anchorage.lap_length(diameter, demand.pier.steel.fyd, _bond(demand, diameter)))


def end_length(context: Context, demand: PierDemand, member: int, end: int, diameter: float) -> float:
    """What bars need past the foot or the head. Starters lap the bars below, which then need nothing at their head."""
    space = wall_room(context, member, end)
    if end:
        carried_on = context.placement.column_above[context.placement.nodes[member, 1]] in _walls_above(demand)
        return 0.0 if space.free or carried_on else _anchorage(demand, diameter)
    if space.free:
        return 0.0
    if space.laps:
        return lap_length(demand, diameter)
    seismic = demand.whole.seismic.get("SLV")
    pulled = demand.regime == "ductile" and seismic is not None and compressions(seismic)[0].min() < 0
    return _anchorage(demand, diameter) * (columns.TENSION_ANCHORAGE_FACTOR if pulled else 1.0)


def pier_findings(context: Context, demand: PierDemand, steel: PierSteel) -> Iterator[Finding]:
    pier, area = demand.pier, demand.pier.outline.area
    if demand.options.column_rules:
        compression = _greatest_compression(demand, static=True)
        least = _CM2 * float(columns.least_steel(compression, area, pier.steel.fyd))
        formula, numbers = "max(0.10·NEd/fyd; 0.003·Ac)", f"NEd {compression:.0f} kN, Ac {area:.3f} m²"
        yield at_least(
            rules.LEAST_STEEL, _CM2 * steel.area, least, formula, numbers, msg("Raise the vertical bars to {limit}.")
        )
        cure = msg("Use vertical bars of at least {limit}.")
        yield at_least(rules.LEAST_DIAMETER, steel.bars[:, 2].min(), columns.LEAST_BAR_DIAMETER, "", "", cure)
    most = _CM2 * columns.GREATEST_STEEL_RATIO * area
    yield at_most(
        rules.GREATEST_STEEL, _CM2 * steel.area, most, "0.04·Ac", "", msg("Thicken the wall and use fewer bars.")
    )

    spots, radii = steel.bars[:, :2], steel.bars[:, 2] / 2 / MM_PER_M
    outer = max((s.diameter for cage in steel.cages.values() for s in (*cage.hoop_sets, *cage.web_bars)), default=0.0)  # type: ignore[attr-defined]
    inside = shapely.contains_xy(pier.outline.polygon, *spots.T)
    clear = inside * shapely.distance(pier.outline.polygon.boundary, shapely.points(spots)) - radii - outer / MM_PER_M
    life = context.project.settings.nominal_life
    cover = least_cover(pier.concrete.fck, pier.concrete.exposure, slab=True, nominal_life=life)
    cure = msg("Keep every bar inside the concrete, with a cover of {limit}.")
    yield at_least(
        rules.COVER, round(max(float(clear.min()), 0.0), 4), cover, "Tab. C4.1.IV", pier.concrete.exposure, cure
    )
    gaps = np.linalg.norm(spots[:, None] - spots, axis=2) - radii[:, None] - radii + 9 * np.eye(len(radii))
    gap = float(anchorage.least_clear_spacing(steel.bars[:, 2].max()))
    yield at_least(
        rules.BAR_GAP,
        max(float(gaps.min()), 0.0),
        gap,
        "max(Ø; 25 mm)",
        "",
        msg("Keep the bars {limit} clear of each other."),
    )


def leg_findings(context: Context, demand: PierDemand, steel: LegSteel) -> Iterator[Finding]:
    leg, pier = steel.leg, demand.pier
    diameters = steel.diameters[steel.inside]
    close = msg("Close the bars to {limit}.")
    yield at_most(rules.VERTICAL_PITCH, steel.widest_pitch, walls.GREATEST_BAR_PITCH, "", "", close)
    spacing = min((bars.spacing for bars in steel.horizontal), default=pier.clear_height)
    limit = greatest_horizontal_spacing(demand, float(diameters.min(initial=99)))
    yield at_most(rules.HORIZONTAL_PITCH, spacing, limit, "min(12·Ø; 250 mm)" * demand.options.column_rules, "", close)
    least, cure = 100 * walls.LEAST_WEB_RATIO, msg("Raise these bars to {limit} of the concrete, on both faces.")
    yield at_least(rules.VERTICAL_RATIO, 100 * steel.vertical_ratio, least, "ρv", "", cure)
    yield at_least(rules.HORIZONTAL_RATIO, 100 * steel.horizontal_ratio, least, "ρh", "", cure)
    for end in np.flatnonzero(leg.joined).tolist():
        needed = max(leg.joined[end] - pier.concrete.cover - _SHORT_OF_THE_FACE, 0.0)
        yield at_least(
            rules.JUNCTION, steel.reach(end), needed, "", "", msg("Run the horizontal bars {limit} into the next leg.")
        )
    if not demand.ductility or pier.secondary:
        return
    thickest = max([diameters.max(initial=0), *(bars.diameter for bars in steel.horizontal)])
    cure = msg("Use bars of at most {limit}, or thicken the wall.")
    yield at_most(
        rules.GREATEST_DIAMETER, thickest, float(walls.greatest_bar_diameter(leg.thickness)), "bw/10", "", cure
    )
    if steel.web.length:
        yield at_least(
            rules.TIES, steel.ties_in_a_square_metre(), walls.LEAST_TIES, "", "", msg("Add ties, up to {limit}.")
        )
    if demand.regime == "ductile":
        coupled = any(leg.member in coupling.walls for coupling in couplings(context).values())
        thickness = float(walls.least_thickness(demand.storey_height, coupled))
        formula = f"max({200 if coupled else 150} mm; hs/20)"
        yield at_least(
            rules.THICKNESS,
            leg.thickness,
            thickness,
            formula,
            f"hs {demand.storey_height:.2f} m",
            msg("Thicken the wall to {limit}."),
        )


def greatest_horizontal_spacing(demand: PierDemand, thinnest: float) -> float:
    return float(columns.greatest_hoop_spacing(thinnest)) if demand.options.column_rules else walls.GREATEST_BAR_PITCH


def _bond(demand: PierDemand, diameter: float) -> float:
    return float(anchorage.bond_strength(demand.pier.concrete.fctd, diameter))


def _anchorage(demand: PierDemand, diameter: float) -> float:
    return float(anchorage.anchorage_length(diameter, demand.pier.steel.fyd, _bond(demand, diameter)))


def _walls_above(demand: PierDemand) -> list[int]:
    return [member for pier in demand.line.piers if pier.foot > demand.pier.foot for member in pier.members]


def _is_supported(context: Context, member: int) -> bool:
    placement = context.placement
    foot = int(placement.nodes[member, 0])
    node = context.project.nodes[placement.node_names[foot]]
    if (
        node.restraints != FREE
        or node.springs
        or placement.positions[foot, 2] <= placement.positions[:, 2].min() + 1e-6
    ):
        return True
    below = int(placement.support[foot])
    return below >= 0 and bool(placement.is_wall[below] or not placement.is_wall[member])


def _greatest_compression(demand: PierDemand, static: bool) -> float:
    found = [
        float(compressions(seismic, demand.seismic_scale(state))[1].max())
        for state, seismic in demand.whole.seismic.items()
    ]
    return max([0.0, *found, static * float((-demand.whole.static["ULS"].forces[..., N]).max(initial=0))])


def _axial_limit(demand: PierDemand, share: float) -> Finding:
    area, fcd = demand.pier.outline.area, demand.pier.concrete.fcd
    compression, limit = (
        _greatest_compression(demand, demand.options.axial_limit == "all"),
        share * area * fcd * KPA_PER_MPA,
    )
    return Finding(
        rules.AXIAL_LIMIT,
        compression,
        limit,
        lambda: [
            Step(tr("Greatest compression"), "NEd", "", f"{compression:.1f} kN"),
            Step(tr("Limit"), f"{share:.2f}·Ac·fcd", f"{share:.2f}·{area:.3f}·{fcd:.2f}", f"{limit:.1f} kN"),
        ],
        lambda: tr(
            "No bars can cure this: enlarge the section to {area:.2f} m², or use a stronger concrete.",
            area=area * compression / limit + 0.005,
        ),
    )
