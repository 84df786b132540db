"""The optional tables of the annex."""

import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura import Ref, calculate, put
from ossatura.report.document import Table
from ossatura.report.pages import lay_out
from ossatura.report.reports import report, report_names
from support.calculated import small_calculation
from support.piles import column_on_piles
from support.rafts import raft_calculation
from support.reports import assert_tidy, chapters_of, table_of

ANNEX = "tabulati-di-calcolo"
BEAMS, NODES = "Travate, sezione per sezione", "Risultati per condizione di carico"


def annex(calculation, **options):
    shown = calculation.presented_as(put(calculation.project, {Ref("report_options", ""): options}))
    assert ANNEX in report_names(shown)
    return report(shown, ANNEX)


def column(table, header):
    cells = (row[table.headers.index(header)] for row in table.rows)
    return [float(cell.replace(",", ".").replace("−", "-").replace("∞", "inf")) for cell in cells]


def travate(calculation):
    return [group for group in calculation.reinforcement if group.kind.key == "travata"]


def test_they_are_written_only_when_asked_for():
    calculation = small_calculation()
    assert ANNEX not in report_names(calculation)
    assert not {BEAMS, NODES} & set(chapters_of(annex(calculation, depth="full")))
    both = annex(calculation, beam_tables=True, node_tables=True)
    assert chapters_of(both) == [NODES, BEAMS]
    assert_tidy(lay_out(both).pages)


def test_the_worst_row_of_a_travata_is_its_check():
    calculation = small_calculation()
    document = annex(calculation, beam_tables=True)
    for group in travate(calculation):
        table, checks = table_of(document, f"Travata {group.name} "), calculation.checks.of(*group.subjects)
        assert len(table.rows) >= 5 * len(group.members) and not table.beyond
        for header, rule in (("MEd/MRd", "bending"), ("VEd/VRd", "shear")):
            worst = max(check.ratio for check in checks if rule in check.rule.key)
            assert max(column(table, header)) == approx(worst, abs=0.006)


def test_a_section_that_fails_stands_out():
    group = travate(small_calculation())[0]
    thin = replace(group.cage, bars=tuple(replace(bar, diameter=8) for bar in group.cage.bars))
    spoiled = small_calculation().with_bars({group.subjects[0]: thin})
    table = table_of(annex(spoiled, beam_tables=True), f"Travata {group.name} ")
    assert table.beyond and all(column(table, table.headers[at])[row] >= 1 for row, at in table.beyond)


def test_the_reactions_of_a_case_add_up_to_its_load():
    document = annex(small_calculation(), node_tables=True)
    assert sum(column(table_of(document, "Reazioni: QA"), "Fz (kN)")) == approx(2.0 * 8.5 * 4.2, abs=0.05)
    sway = column(table_of(document, "Spostamenti: SLV_X"), "ux (mm)")
    assert len(sway) == 18
    assert max(sway) == approx(1000 * small_calculation().results.case("SLV_X").displacements[:, 0].max(), abs=1e-3)


@pytest.mark.parametrize("founded", [raft_calculation, lambda: calculate(column_on_piles())])
def test_on_foundations_the_forces_at_the_feet_stand_for_the_reactions(founded):
    captions = [b.caption for b in annex(founded(), node_tables=True, beam_tables=True).blocks if isinstance(b, Table)]
    assert any("spiccato" in caption for caption in captions) and not any("Reazioni" in caption for caption in captions)
