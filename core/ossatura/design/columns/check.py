"""Every check of columns, their joints, and beams in biaxial bending, from their cages alone."""

from collections.abc import Iterator, Sequence

import numpy as np

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.design.checks import CheckBatch
from ossatura.design.columns import anchoring, beams, capacity, confinement, hoops, limits, shear
from ossatura.design.columns.bars import Bars, hoops_of
from ossatura.design.columns.bending import check_bending
from ossatura.design.columns.deflection import check_deflection
from ossatura.design.columns.hoop_shares import share_bounds
from ossatura.design.columns.members import dissipative_class, members_of, spans
from ossatura.design.columns.omissions import check_omissions
from ossatura.design.columns.service import check_service
from ossatura.design.columns.splices import cage_of, embedded
from ossatura.design.context import Context
from ossatura.design.joints.frames import BeamSteel, beam_steel
from ossatura.design.joints.hierarchy import check_hierarchy
from ossatura.design.joints.planted import check_feet
from ossatura.design.joints.strength import check_strength
from ossatura.design.reinforcement import Group, Reinforcement
from ossatura.rebar.column_layouts import Layout


def around(context: Context, members: Ints) -> Ints:
    """These members, and the columns whose bars their checks read."""
    found = members_of(context)
    every = np.unique(
        np.concatenate([members, found.below[members], found.above[members], *spans(context).top[members].T])
    )
    return ints(every[every >= 0])


def placed_layouts(reinforcement: Reinforcement, members: Ints) -> dict[int, Layout]:
    cages = ((member, cage_of(reinforcement, member)) for member in members.tolist())
    return {member: Layout(cage.bars, cage.ties) for member, cage in cages if cage}


def steel_at_joints(context: Context, reinforcement: Reinforcement, members: Ints) -> BeamSteel:
    return beam_steel(context, reinforcement, np.concatenate([members, members_of(context).below[members]]))


def shear_cases(
    context: Context, bars: Bars, steel: BeamSteel, members: Ints, zone_limits: Floats
) -> list[shear.Cases]:
    zoned = shear.Zoned(context, members, zone_limits)
    cases = [shear.analysis_cases(context, members, zoned)]
    if ductility := dissipative_class(context):
        cases.append(capacity.capacity_cases(context, bars, steel, members, zoned, ductility))
    return cases


def hoop_rules(context: Context, bars: Bars, members: Ints, diameters: Floats) -> hoops.HoopRules:
    if members_of(context).column[members].all():
        rules = hoops.column_hoop_rules(context, bars, members)
        return rules._replace(spacings=[*rules.spacings, *share_bounds(context, bars, members, diameters)])
    return beams.beam_hoop_rules(context, bars, members, diameters)


def check_bars(context: Context, bars: Bars, members: Ints) -> Iterator[CheckBatch]:
    """The detailing of the layout."""
    yield from limits.check_fit(context, bars, members)
    is_column = members_of(context).column[members].all()
    yield from (limits.check_column_bars if is_column else beams.check_beam_bars)(context, bars, members)


def check(context: Context, groups: Sequence[Group], reinforcement: Reinforcement) -> Iterator[CheckBatch]:
    """The groups are all columns, or all beams."""
    found = members_of(context)
    cages = {group.members[0]: cage for group in groups if (cage := cage_of(reinforcement, group.members[0]))}
    if not cages:
        return
    members = ints(list(cages))
    bars = Bars(context, placed_layouts(reinforcement, around(context, members)))
    placed, steel = (
        hoops_of(list(cages.values()), found.clear[members]),
        steel_at_joints(context, reinforcement, members),
    )
    ends, cases = (
        anchoring.ends_of(context, members, reinforcement),
        shear_cases(context, bars, steel, members, placed.limits),
    )

    yield from check_bending(context, bars, members)
    yield from shear.check_shear(context, bars, members, placed, cases)
    yield from check_service(context, bars, members)
    yield from check_bars(context, bars, members)
    yield from hoops.check_hoops(context, members, placed, hoop_rules(context, bars, members, placed.diameter))
    yield limits.check_cover(context, bars, members, placed)
    yield from anchoring.check_anchoring(context, members, reinforcement, ends)
    if not found.column[members].all():
        yield from beams.check_beam_section(context, bars, members, cases[-1])
        yield from check_deflection(context, bars, members)
        return
    yield from check_omissions(context, members)
    if context.ductility:
        yield from check_strength(context, bars, steel, members, placed)
        depths = floats([embedded(context, member, cage.foot) for member, cage in cages.items()])
        yield from check_feet(context, bars, members, placed, depths)
    if ductility := dissipative_class(context):
        yield from check_hierarchy(context, bars, steel, members)
        yield from capacity.check_base(context, bars, members, ends.developed[:, 0])
        yield from confinement.check_confinement(context, bars, members, placed, ductility)
        yield from limits.check_column_section(context, members, ductility)
        yield hoops.check_joint_hoops(context, bars, members, placed, foot_hoops(reinforcement, found.above[members]))


def foot_hoops(reinforcement: Reinforcement, members: Ints) -> Floats:
    """The diameter and the spacing at the foot of each; NaN where there are none."""
    zones = (
        cage.zones[0] if cage and cage.zones else None for cage in (cage_of(reinforcement, m) for m in members.tolist())
    )
    return floats([(zone.diameter, zone.spacing) if zone else (np.nan, np.nan) for zone in zones])
