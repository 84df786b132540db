"""Precast joists: the supplier is given forces, and nothing is claimed of bars that are not ours."""

from functools import cache

import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura import calculate
from ossatura.design.strips.precast import orders
from ossatura.drawings.sheets import tavole
from ossatura.report.pages import lay_out
from ossatura.report.reports import report
from support.reports import assert_tidy, table_of
from support.sheets import assert_sound, words_of
from support.strips import JOIST, demand, joist

BALCONY = {"length": 1.4, "balcony_type": "Balcone"}


@cache
def two_spans(precast=True):
    return calculate(joist(5.0, 4.0, BALCONY, width=3.0, precast=precast))


def test_the_supplier_is_given_the_moments_and_shears_of_one_joist():
    calculation = calculate(joist(4.0, precast=True))
    (order,) = orders(demand(calculation), calculation.group(JOIST).cage)
    loads = 0.5 * (1.3 * 3.0 + 1.5 * 2.8 + 1.5 * 2.0), 0.5 * 7.8, 0.5 * (5.8 + 0.3 * 2.0)
    assert (order.ultimate, order.rare, order.lasting) == approx([q * 4.0**2 / 8 for q in loads], rel=1e-3)
    assert order.shears == approx([loads[0] * (4.0 - 0.3) / 2] * 2, rel=1e-3)
    assert order.area_in_span >= order.area_at_supports > 0


def test_only_the_bottom_bars_of_the_ribs_leave_the_schedule():
    ours, whole = (one.pieces(one.group(JOIST)) for one in (two_spans(), two_spans(False)))
    balcony = demand(two_spans()).travata.spans[2]

    def listed(pieces):
        return [(piece.shape, piece.count) for piece in pieces]

    bars = two_spans().group(JOIST).cage.bars
    assert listed(ours) == listed(p for p in whole if p.role != "bottom" or bars[p.source].start > balcony.start - 1)
    assert two_spans().steel_kg < two_spans(False).steel_kg
    assert two_spans().concrete_m3 == two_spans(False).concrete_m3


def test_what_rests_on_the_bottom_bars_is_not_checked():
    checks = two_spans().checks
    assert two_spans(False).verified and not checks.verified and not checks.failed
    waiting = {check.rule.key for check in checks.not_checked}
    assert {"beam.bending", "beam.deflection", "beam.end_support", "beam.steel_rare", "strip.shear"} <= waiting
    assert all("supplier" in check.advice for check in checks.not_checked)
    passed = [check for check in checks if check.status == "passed"]
    assert {"beam.bending", "strip.shear", "strip.ribs"} <= {check.rule.key for check in passed}
    assert not [check for check in passed if "bottom" in check.place or "deflection" in check.rule.key]


def test_a_named_calculation_of_the_supplier_answers_for_them_and_is_cited():
    calculation = calculate(joist(4.0, precast=True, supplier_report="Rossi <b> n. 12"))
    assert calculation.verified and not calculation.checks.by_rule("beam.deflection")
    assert "«Rossi <b> n. 12»" in " ".join(getattr(block, "text", "") for block in report(calculation).blocks)
    assert "Rossi <b>" in " ".join(map(words_of, tavole(calculation)))
    assert not calculate(joist(4.0, precast=True, supplier_report=" ")).verified


def test_failures_still_show():
    cage = two_spans().group(JOIST).cage
    thin = replace(cage, bars=tuple(replace(bar, diameter=8) if bar.face == "top" else bar for bar in cage.bars))
    assert "beam.bending" in {check.rule.key for check in two_spans().with_bars({JOIST: thin}).checks.failed}
    assert calculate(joist(9.0, precast=True)).checks.failed


@pytest.mark.parametrize("spans", [(5.0, 4.0, BALCONY), (4.0,)])
def test_the_sheet_and_the_report_give_the_forces(spans):
    calculation = calculate(joist(*spans, precast=True))
    assert_sound(calculation)
    document, words = report(calculation), " ".join(map(words_of, tavole(calculation)))
    assert_tidy(lay_out(document).pages)
    rows = table_of(document, "travetti prefabbricati").rows
    assert len(rows) == min(len(spans), 2) and all(cell in words for row in rows for cell in row)
    assert "fornitore" in words and "Distinta dei ferri - " not in words
