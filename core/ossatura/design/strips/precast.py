"""Precast joists. Their bottom bars are the supplier's: those of the cage only stand in for them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from msgspec import structs

from ossatura.base.arrays import Bools
from ossatura.base.i18n import tr
from ossatura.design.beams.bending import NEUTRAL_AXIS
from ossatura.design.beams.findings import Finding
from ossatura.design.beams.limits import COVER
from ossatura.design.beams.placed import BOTTOM, Placed
from ossatura.design.checks import ROUNDING, CheckBatch, Rule, not_checked
from ossatura.design.strips.analysed import StripDemand
from ossatura.design.strips.assessment import RIBS, StripAssessment, is_ribbed
from ossatura.design.strips.shear import SHEAR
from ossatura.model.joists import Joist
from ossatura.model.strip import Strip
from ossatura.rebar.beam_cage import BeamBar, BeamCage
from ossatura.rebar.beam_layout import cross_section
from ossatura.rebar.pieces import bar_area


class SpanOrder(NamedTuple):
    """What the supplier designs one joist for. `span` counts from 0; the areas, in m², are those that stand in."""

    span: int
    length: float
    ultimate: float
    rare: float
    lasting: float
    shears: tuple[float, float]
    area_in_span: float
    area_at_supports: float


def is_precast(strip: Strip) -> bool:
    return isinstance(strip.slab, Joist) and strip.slab.precast


def supplier_report(strip: Strip) -> str:
    """The document that answers for the bottom bars; empty until the designer names one."""
    return strip.slab.supplier_report.strip() if isinstance(strip.slab, Joist) else ""


def precast_spans(demand: StripDemand) -> list[int]:
    """A solid span among ribbed ones, as a balcony, is cast in place."""
    spans = demand.travata.spans if is_precast(demand.strip) else ()
    return [n for n, span in enumerate(spans) if span.flanges or not is_ribbed(demand.strip)]


def is_supplied(demand: StripDemand, bar: BeamBar) -> bool:
    """A bottom bar that is centred in a precast span, or runs through the middle of one."""
    spans = (demand.travata.spans[n] for n in precast_spans(demand))
    return bar.face == "bottom" and any(
        span.start <= (bar.start + bar.end) / 2 <= span.end or bar.start <= (span.start + span.end) / 2 <= bar.end
        for span in spans
    )


def laid_on_site(demand: StripDemand, cage: BeamCage) -> BeamCage:
    return structs.replace(cage, bars=tuple(bar for bar in cage.bars if not is_supplied(demand, bar)))


def orders(demand: StripDemand, cage: BeamCage) -> Iterator[SpanOrder]:
    placed = Placed(demand, [0], [cage])
    sagging = [placed.forces(state).moment[BOTTOM] for state in ("ULS", "rare", "quasi_permanent")]
    shear = np.abs(placed.forces("ULS").V).max(axis=0)

    def area(at: float) -> float:
        bars = cross_section(demand.travata, cage, at).bars
        return float(sum(bar_area(bar.diameter) for bar in bars if bar.role == "bottom"))

    for n in precast_spans(demand):
        span, here = demand.travata.spans[n], placed.span == n
        middle, (before, after) = (span.start + span.end) / 2, demand.travata.joints[n : n + 2]
        ultimate, rare, lasting = (float(moment[here].max(initial=0.0)) for moment in sagging)
        first, last = (float(shear[here & half].max(initial=0.0)) for half in (placed.s <= middle, placed.s >= middle))
        at_supports = max(area(before.high), area(after.low))
        yield SpanOrder(n, span.end - span.start, ultimate, rare, lasting, (first, last), area(middle), at_supports)


def without_the_supplier(assessment: StripAssessment) -> tuple[list[Finding], list[CheckBatch]]:
    """The findings that hold, and a check not made for each rule that rests on the bottom bars.

    A pass with bars that only stand in proves nothing. A failure is kept: it tells that the floor is too slight.
    Once the supplier's calculation is named, those rules are outside this one, and the documents say so.
    """
    kept, waiting = [], dict[Rule, None]()
    for finding in assessment.findings():
        counts = np.ones(len(finding.ratio), dtype=bool) if finding.where is None else finding.where
        unproved = counts & _rests_on_bottom_bars(assessment, finding) & (finding.ratio <= 1 + ROUNDING)
        if unproved.any():
            waiting[finding.rule] = None
        if (counts & ~unproved).any():
            kept.append(replace(finding, where=counts & ~unproved))
    if supplier_report(assessment.strip):
        return kept, []
    return kept, [not_checked(rule, [assessment.strip.ref], _why) for rule in waiting]


def _rests_on_bottom_bars(assessment: StripAssessment, finding: Finding) -> Bools:
    if finding.rule is SHEAR:
        return np.asarray(assessment.shear.stretched[BOTTOM])
    if finding.face is None or finding.rule is NEUTRAL_AXIS:
        return np.asarray(finding.rule not in (COVER, RIBS))
    return np.asarray(np.equal(finding.face, BOTTOM))


def _why(row: int) -> str:
    return tr("It rests on the bottom bars of precast joists: get their supplier's calculation, and name it.")
