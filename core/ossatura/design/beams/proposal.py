"""Proposes the cages: bars from the steel needed, more wherever a check asks for it, then stirrups for those bars."""

import msgspec
import numpy as np

from ossatura.base.arrays import Floats, floats, ints
from ossatura.base.units import KPA_PER_MPA, MM_PER_M
from ossatura.design.beams.assessment import Assessment
from ossatura.design.beams.bar_layout import Needs, bars_per_layer, lay_bars, side_bars
from ossatura.design.beams.demand import STRIDE, TOUCH, Demand, Forces
from ossatura.design.beams.findings import AIM
from ossatura.design.beams.placed import Placed
from ossatura.design.beams.stirrup_layout import lay_diagonals, lay_stirrups, least_legs
from ossatura.design.beams.supports import column_hinges
from ossatura.design.foundations.beam_demand import least_ratios
from ossatura.ntc import beams, shear, torsion
from ossatura.rebar.beam_cage import BeamCage, StirrupZone
from ossatura.rebar.pieces import bar_area

MOST_ROUNDS = 16
GREATEST_RATIO = 0.032
"""Of one face, over the web's area: past it the section is wrong, and more bars would only hide that."""


def propose_cages(demand: Demand, numbers: list[int]) -> dict[int, BeamCage]:
    options = demand.context.project.beam_detailing
    needed, twist = _first_needs(demand)
    ceiling = GREATEST_RATIO * (demand.spans.b * demand.spans.h)[demand.span]
    largest = _largest_diameters(demand, numbers)
    hoops = dict.fromkeys(numbers, min(options.stirrup_diameters))
    legs = {g: [2] * len(demand.travate[g].spans) for g in numbers}
    cages: dict[int, BeamCage] = {}
    for _ in range(MOST_ROUNDS):
        needed = np.minimum(needed, ceiling)
        trial = [_trial_cage(demand, g, needed, twist, largest[g], hoops[g], legs[g]) for g in numbers]
        assessment = Assessment(Placed(demand, numbers, trial))
        stirrups, diagonals = lay_stirrups(assessment), lay_diagonals(assessment)
        more = np.minimum(more_needs(assessment, needed), ceiling)
        again = set(demand.spans.travata[demand.span[(more > needed).any(axis=0)]].tolist())
        again |= _more_legs(assessment.placed, stirrups, legs)
        for g, cage in zip(numbers, trial, strict=True):
            cages[g] = msgspec.structs.replace(cage, stirrups=stirrups[g], diagonals=diagonals.get(g, ()))
            if cages[g].stirrup_diameter > hoops[g]:
                hoops[g] = cages[g].stirrup_diameter
                again.add(g)
        needed, numbers = more, sorted(again)
        if not numbers:
            break
    return cages


def _more_legs(placed: Placed, stirrups: dict[int, tuple[StirrupZone, ...]], legs: dict[int, list[int]]) -> set[int]:
    """Note in `legs` the stirrups that have more legs than bars to hold them, and give their travate."""
    demand, changed = placed.demand, set()
    bars = np.full(len(demand.spans.b), np.inf)
    np.minimum.at(bars, placed.span, placed.steel.outer_bars.min(axis=0))
    for g, zones in stirrups.items():
        for zone in zones:
            index = demand.travate[g].index_at((zone.start + zone.end) / 2)
            if zone.legs > max(legs[g][index], bars[demand.first_span[g] + index]):
                legs[g][index] = zone.legs
                changed.add(g)
    return changed


def _first_needs(demand: Demand) -> tuple[Floats, Floats]:
    """The steel of each face by a lever arm, (2, points), and the torque over that which cracks the web."""
    at = type(demand.spans)(*(column[demand.span] for column in demand.spans))  # type: ignore[arg-type]
    edge, fyd = at.cover + 0.017, at.fyd * KPA_PER_MPA
    d = np.maximum(at.h - edge, 0.02)
    thickness, core, perimeter = torsion.hollow_rectangle(at.b, at.h, edge)
    needed, twist = np.zeros((2, len(d))), np.zeros(len(d))
    for state in demand.strength_states:
        forces = Forces.of(demand.tables[state])
        pull = torsion.required_longitudinal(forces.T, core, perimeter, at.fyd, shear.GREATEST_COT) / 2 * fyd
        moment = np.maximum(forces.shifted + pull * d, 0) / AIM
        reduced = np.minimum(moment / (at.b * d**2 * at.fcd * KPA_PER_MPA), 0.2)
        lever = d * np.minimum(
            (1 + np.sqrt(1 - 2.055 * reduced)) / 2, np.where(at.primary | (state == "ULS"), 0.935, 0.9)
        )
        lateral = 0.5 * forces.Mz / np.maximum(at.b - 2 * edge, 0.02)
        needed = np.maximum(needed, (moment / lever + np.maximum(forces.N[1], 0) / 2 + lateral) / fyd)
        twist = np.maximum(twist, forces.T / (2 * core * thickness * at.fctd * KPA_PER_MPA))
    return np.maximum(needed, demand.context.project.beam_detailing.compression_share * needed[::-1]), twist


def more_needs(assessment: Assessment, needed: Floats) -> Floats:
    placed, asked = assessment.placed, np.zeros(needed.shape)
    for finding in assessment.of_bars():
        if finding.wanted and (finding.ratio > AIM).any():
            wanted = finding.wanted()
            face, entry = np.nonzero(wanted)
            points = entry if finding.points is None else finding.points[entry]
            for neighbour in (placed.before, placed.after):
                np.maximum.at(asked, (face, neighbour[points]), wanted[face, entry])
    return floats(np.where(asked > 0, np.maximum(asked, 1.03 * needed), needed))


def _largest_diameters(demand: Demand, numbers: list[int]) -> Floats:
    """For each travata, what its joints let through."""
    largest, spans = np.full(len(demand.travate), np.inf), demand.spans
    span, _, depth, axial, interior, fctm = column_hinges(demand, numbers)
    own = ints(span)
    share = beams.joint_bar_share(demand.context.ductility or "", fctm, spans.fyd[own], axial, interior)
    np.minimum.at(largest, spans.travata[own], share * depth * MM_PER_M)
    return largest


def _trial_cage(
    demand: Demand, g: int, needed: Floats, twist: Floats, largest: float, hoop: int, legs: list[int]
) -> BeamCage:
    """Its one stirrup zone, outside the beam, only sets the depth of the bars."""
    spans = slice(demand.first_span[g], demand.first_span[g + 1])
    first = demand.first_point[spans.start : spans.stop + 1]
    points, at = slice(first[0], first[-1]), demand.spans
    travata, context = demand.travate[g], demand.context
    d = at.h[spans] - at.cover[spans]
    least = beams.least_tension_steel(
        at.fctm[spans], at.fyk[spans], floats([at.top_flange[spans], at.bottom_flange[spans]]), d - 0.012
    )
    least = np.maximum(least, beams.least_seismic_ratio(at.fyk[spans]) * at.b[spans] * at.h[spans] * at.primary[spans])
    least = np.maximum(least, least_ratios(context)[at.member[spans]] * at.area[spans])
    peaks = np.maximum.reduceat(needed[:, points].max(axis=0), first[:-1] - first[0]).tolist()
    diameter = _diameter(demand, g, peaks, least.max(axis=0).tolist(), largest, hoop)
    s = (demand.key[points] - g * STRIDE).round(6)
    zoned = np.zeros(len(s), dtype=bool)
    for low, high in demand.frames[g].zones:
        zoned |= (s >= low - TOUCH) & (s <= high + TOUCH)
    own = demand.span[points]
    surplus = beams.greatest_seismic_ratio(0.0, at.fyk[own]) * at.b[own] * at.h[own]
    needs = Needs(
        s, (first - first[0]).tolist(), needed[:, points], least.tolist(), zoned, at.primary[own], surplus, legs
    )
    bars = lay_bars(context, travata, demand.frames[g], needs, diameter, hoop)
    sides = side_bars(
        context, travata, np.maximum.reduceat(twist[points], needs.first[:-1]).tolist(), demand.meshes[spans].tolist()
    )
    return BeamCage(
        bars=bars, side_bars=sides, stirrups=(StirrupZone(start=-10, end=-9.9, diameter=hoop, spacing=0.1),)
    )


def _diameter(demand: Demand, g: int, peaks: list[float], least: list[float], largest: float, hoop: int) -> int:
    """One for the whole travata: the thinnest that keeps to one layer, and to the bars that the width needs anyway
    or a few more."""
    options, travata = demand.context.project.beam_detailing, demand.travate[g]
    offered = sorted(options.bar_diameters)
    if demand.spans.primary[demand.first_span[g] : demand.first_span[g + 1]].any():
        offered = [size for size in offered if size >= beams.LEAST_SEISMIC_BAR] or [beams.LEAST_SEISMIC_BAR]
    allowed = [size for size in offered if size <= largest] or offered[:1]
    for crowding in (0.0, 1.0):
        for size in allowed:
            rooms = (bars_per_layer(span, size, hoop, options) for span in travata.spans)
            if all(
                peak <= (room - (room > 4) * (1 - crowding)) * bar_area(size)
                and (crowding or floor <= max(3 + (size > 14), least_legs(span, options)) * bar_area(size))
                for span, peak, floor, room in zip(travata.spans, peaks, least, rooms, strict=True)
            ):
                return size
    return allowed[-1]
