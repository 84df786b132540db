"""Every check of walls and shear panels, on the cages as they are."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ossatura.base.i18n import msg, tr
from ossatura.design.checks import CheckBatch
from ossatura.design.columns.splices import cage_of
from ossatura.design.context import Context, per_context
from ossatura.design.findings import Finding, batches, worst
from ossatura.design.reinforcement import Group, Reinforcement
from ossatura.design.walls import rules
from ossatura.design.walls.bending import bending
from ossatura.design.walls.boundary import boundary_findings
from ossatura.design.walls.demand import PierDemand, demands
from ossatura.design.walls.detailing import fixed_findings, leg_findings, member_findings, pier_findings
from ossatura.design.walls.forces import strength_states
from ossatura.design.walls.hinge import Hinge, ShearDemand, hinges, shear_demands
from ossatura.design.walls.legs import Leg
from ossatura.design.walls.piers import Pier
from ossatura.design.walls.reading import PierSteel
from ossatura.design.walls.shear import leg_shear
from ossatura.design.walls.torque import wall_torque


class Located(NamedTuple):
    """A finding of one leg, by its position in the pier, or of the whole pier."""

    finding: Finding
    leg: int | None = None


@per_context
def demand_of_member(context: Context) -> Mapping[int, PierDemand]:
    return {member: demand for pier, demand in demands(context).items() for member in pier.members}


def line_demands(context: Context, demand: PierDemand) -> list[PierDemand]:
    return [demands(context)[pier] for pier in demand.line.piers]


def check_walls(context: Context, groups: Sequence[Group], reinforcement: Reinforcement) -> Iterator[CheckBatch]:
    asked = {group.members[0] for group in groups}
    piers = list(dict.fromkeys(demand_of_member(context)[group.members[0]] for group in groups))
    steels: dict[Pier, PierSteel] = {}
    for pier in dict.fromkeys(pier for demand in piers for pier in (demand.pier, demand.line.piers[0])):
        cages = {member: cage for member in pier.members if (cage := cage_of(reinforcement, member))}
        if len(cages) == len(pier.members):
            steels[pier] = PierSteel(pier, cages)
    piers = [demand for demand in piers if demand.pier in steels and demand.line.piers[0] in steels]
    feet: dict[Pier, dict[int, Hinge]] = {}
    amplified: dict[Pier, dict[int, ShearDemand]] = {}
    for demand in piers:
        if demand.pier not in amplified:
            line = line_demands(context, demand)
            feet[line[0].pier] = hinges(line[0], steels[line[0].pier])
            amplified.update(zip(demand.line.piers, shear_demands(line, feet[line[0].pier]), strict=True))

    rows = []
    for demand, bent in zip(piers, bending([(demand, steels[demand.pier]) for demand in piers]), strict=True):
        steel = steels[demand.pier]
        foot = feet.get(demand.pier) or (hinges(demand, steel) if demand.critical else {})
        found = [Located(each.finding, each.leg) for each in bent]
        found += [Located(finding) for finding in (*fixed_findings(demand), *_unanalysed(context, demand))]
        found += steel_findings(context, demand, steel, amplified[demand.pier], foot)
        for member in asked.intersection(demand.pier.members):
            own = [*_of_member(demand, member, found), *wall_torque(context, demand.pier, member)]
            own += member_findings(context, demand, member, steel.cages[member], reinforcement)
            rows += [(context.refs[member], finding) for finding in _worst_of_each_rule(own)]
    return batches(rows)


def steel_findings(
    context: Context,
    demand: PierDemand,
    steel: PierSteel,
    amplified: Mapping[int, ShearDemand],
    foot: Mapping[int, Hinge],
) -> Iterator[Located]:
    """Shear, boundary elements and detailing."""
    yield from map(Located, pier_findings(context, demand, steel))
    for position, leg in enumerate(steel.legs):
        for finding in (
            *leg_shear(demand, position, leg, amplified, foot),
            *boundary_findings(demand, steel, leg, foot),
            *leg_findings(context, demand, leg),
        ):
            yield Located(finding, position)


def _unanalysed(context: Context, demand: PierDemand) -> Iterator[Finding]:
    if "SLD" in strength_states(context) and "SLD" not in demand.whole.seismic:
        why = msg("This use class checks strength at SLD: give the hazard of that limit state.")
        yield Finding(rules.SLD_BENDING, math.nan, math.nan, tuple, lambda: tr(why))


def _of_member(demand: PierDemand, member: int, found: Sequence[Located]) -> Iterator[Finding]:
    """What concerns the whole pier concerns each of its members."""
    legs = demand.pier.legs
    for finding, position in found:
        if position is None:
            several = len(demand.pier.members) > 1
            yield finding._replace(place=lambda: tr("whole composite wall")) if several else finding
        elif legs[position].member == member:
            yield finding if demand.is_simple else finding._replace(place=partial(_leg_name, legs[position]))


def _leg_name(leg: Leg) -> str:
    return tr("leg {sizes}", sizes=f"{100 * leg.thickness:.0f}x{100 * leg.lw:.0f}")


def _worst_of_each_rule(findings: Sequence[Finding]) -> list[Finding]:
    by_rule: dict[str, list[Finding]] = {}
    for finding in findings:
        by_rule.setdefault(finding.rule.key, []).append(finding)
    return [worst(alike) for alike in by_rule.values()]
