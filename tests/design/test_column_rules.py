"""Each fault in a cage or a frame makes its own check fail."""

from functools import cache

import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.design import building
from ossatura.design.context import Context
from ossatura.model.materials import ConcreteType
from ossatura.model.sections import Rectangle
from ossatura.pipeline.calculation import calculate
from ossatura.rebar import column_edits as edits
from ossatura.rebar.column_cage import Anchorage, ColumnBar, ColumnCage, HoopZone, Lap
from support.calculated import small_calculation, small_frame
from support.columns import cantilever, edited, failing, found, four_bars, ours, with_columns, with_options


def value(path, new):
    return lambda cage: edits.with_value(cage, path, new)


def every_bar(diameter):
    return lambda cage: edits.with_bars_changed(cage, range(len(cage.bars)), diameter=diameter)


def corners_only(cage):
    return edits.without_bars(cage, range(4, len(cage.bars)))


FAULTS = {
    "column.seismic_bending": lambda cage: every_bar(6)(corners_only(cage)),
    "column.seismic_steel": corners_only,
    "column.seismic_bar_pitch": corners_only,
    "column.least_steel": every_bar(6),
    "column.bar_diameter": every_bar(10),
    "column.most_steel": every_bar(40),
    "column.hoop_diameter": lambda cage: value(("zones", 1, "diameter"), 6)(every_bar(28)(cage)),
    "column.held_bars": lambda cage: edits.without_ties(cage, cage.ties[1:]),
    "column.corner_bars": lambda cage: edits.without_ties(cage, cage.ties[:1]),
    "column.cover": lambda cage: edits.with_bars_moved(cage, [0], -0.02, 0),
    "column.bar_gap": lambda cage: edits.with_bar_added(cage, ColumnBar(cage.bars[0].y + 0.03, cage.bars[0].z, 16)),
    "column.lap": value(("lap", "length"), 0.5),
    "column.anchorage": value(("foot",), Anchorage(0.3)),
    "column.base": value(("foot",), Anchorage(0.3)),
    "column.hoop_spacing": value(("zones", 1, "spacing"), 0.3),
    "column.end_hoop_spacing": value(("zones", 2, "spacing"), 0.2),
    "column.end_hoop_diameter": value(("zones", 2, "diameter"), 5),
    "column.dissipative_length": value(("zones", 0, "length"), 0.3),
    "column.hoop_ratio": value(("zones", 2), HoopZone(6, 0.16, 0.5)),
    "column.ductility": value(("zones", 0), HoopZone(6, 0.4, 0.5)),
    "column.shear": value(("zones", 1), HoopZone(4, 0.6)),
    "column.capacity_shear": value(("zones", 1), HoopZone(5, 0.8)),
    "joint.hoops": value(("joint",), None),
    "joint.least_hoops": value(("joint",), HoopZone(6, 0.15)),
}


def table(checks):
    return sorted((c.subject, c.rule.key, c.place, round(c.ratio, 5)) for c in checks)


@cache
def variant(**fields):
    return calculate(with_columns(small_frame(), ["P2_1"], **fields))


@pytest.mark.parametrize("ductility", ["A", "B", "ND"])
def test_the_proposal_passes(ductility):
    assert not failing(small_calculation(ductility))


@pytest.mark.parametrize("key", FAULTS)
def test_a_fault_fails_its_check_with_a_cure(key):
    check = found(edited(small_calculation(), "P2_1", FAULTS[key]), "P2_1", key)
    assert check.status == "failed"
    assert check.steps()
    assert check.advice


@pytest.mark.parametrize("key", ["column.seismic_bending", "column.most_steel", "column.ductility"])
@pytest.mark.parametrize("name", ["P2_1", "P2_2"])
def test_a_recheck_equals_a_full_check(key, name):
    after = edited(small_calculation(), name, FAULTS[key])
    assert table(after.bar_checks) == table(building.check(after.context, after.reinforcement))


def test_a_cage_of_one_loose_bar_fails_and_every_check_still_opens():
    after = edited(small_calculation(), "P2_1", lambda cage: ColumnCage(bars=(ColumnBar(5, 0, 16),)))
    assert {"column.shear", "column.cover", "column.corner_bars", "column.anchorage"} <= failing(after, "P2_1")
    assert all(check.explanation() for check in after.checks.of(*after.group("P2_1").subjects))


def test_a_lap_counts_only_inside_the_clear_height_and_an_anchorage_only_where_there_is_concrete():
    after = edited(small_calculation(), "P2_2", lambda cage: replace(cage, lap=Lap(2.2, 2.0), head=Anchorage(2.0)))
    assert found(after, "P2_2", "column.lap").capacity == approx(30)
    assert found(after, "P2_2", "column.anchorage").capacity == approx(50 - 3.5)


def test_bars_that_the_storey_above_no_longer_takes_over_must_be_anchored():
    unanchored = edited(small_calculation(), "P2_1", value(("head",), Anchorage()))
    assert not failing(unanchored)
    assert "column.anchorage" in failing(edited(unanchored, "P2_2", every_bar(22)), "P2_1")


def test_without_an_earthquake_bars_may_be_30_cm_apart_and_no_bar_passes_12_m():
    tall = calculate(cantilever(Rectangle(b=0.8, h=0.8), 14, force=(0, 0, -100)))
    assert not failing(tall)
    assert max(piece.shape.cut_length for piece in tall.pieces(tall.group("P"))) <= 12
    assert "column.bar_length" in failing(edited(tall, "P", value(("lap",), None)))
    assert "column.bar_pitch" in failing(tall.with_bars({"P": four_bars(0.34, 0.34, 26)}))


def test_part_height_infill_raises_the_shear_and_closes_the_hoops_all_the_way():
    short = variant(free_height=1.0)
    assert not failing(short)
    assert found(short, "P2_1", "column.dissipative_length").demand == approx(270)
    assert found(short, "P2_1", "column.capacity_shear").demand > 2.5 * (
        found(small_calculation(), "P2_1", "column.capacity_shear").demand
    )
    assert "column.free_height" in failing(variant(free_height=0.6), "P2_1")


def test_a_secondary_column_has_no_capacity_design_and_is_confined_at_both_ends():
    checks = [check for check in ours(variant(secondary=True)) if check.subject.name == "P2_1"]
    assert not {check.rule.key for check in checks} & {"column.capacity_shear", "joint.strong_column", "joint.strut"}
    assert {check.place for check in checks if check.rule.key == "column.ductility"} == {"foot", "head"}


def test_use_classes_three_and_four_check_strength_at_sld():
    frame = small_frame()
    important = calculate(replace(frame, seismic=replace(frame.seismic, use_class="III")))
    assert 0 < found(important, "P2_1", "column.sld_bending").ratio < 1
    assert not small_calculation().checks.by_rule("column.sld_bending")


def test_a_section_that_no_bar_can_cure():
    frame = small_frame()
    thin = replace(frame, sections={**frame.sections, "45x45": Rectangle(b=0.2, h=0.15, concrete="C16/20")})
    calculation = calculate(thin)
    assert {"column.side", "column.axial_limit", "joint.strut"} <= failing(calculation)
    assert found(calculation, "P2_1", "column.side").advice == "Widen the column to 25 cm."
    axial = found(calculation, "P2_1", "column.axial_limit")
    assert axial.capacity == approx(0.65 * 0.03 * 0.85 * 16e3 / 1.5)
    assert (
        found(calculate(with_options(thin, axial_limit="seismic")), "P2_1", "column.axial_limit").demand < axial.demand
    )


def test_a_typed_cover_under_that_of_the_code_is_not_followed():
    project = replace(cantilever(), concretes={"C25/30": ConcreteType(cover=0.01, exposure="XS3")})
    assert found(calculate(project), "P", "column.cover").demand == approx(60)
    assert not failing(calculate(project))


@cache
def tilted(ductility):
    frame = small_frame(ductility)
    return calculate(replace(frame, beams={**frame.beams, "T1-4_1": replace(frame.beams["T1-4_1"], angle=15)}))


BEAM_FAULTS = {
    "least_steel": every_bar(6),
    "seismic_steel": every_bar(8),
    "through_bars": every_bar(12),
    "most_steel": lambda cage: edits.with_bar_added(every_bar(50)(cage), ColumnBar(0, 0.19, 50)),
    "joint_bars": every_bar(30),
    "hoop_spacing": value(("zones", 1, "spacing"), 0.4),
    "end_hoop_spacing": value(("zones", 0, "spacing"), 0.15),
    "dissipative_length": value(("zones", 2, "length"), 0.3),
    "capacity_shear": value(("zones", 0), HoopZone(5, 0.8, 0.5)),
}


@pytest.mark.parametrize("key", BEAM_FAULTS)
def test_a_fault_in_a_tilted_beam_fails_the_rule_of_beams(key):
    assert not failing(tilted("B"))
    check = found(edited(tilted("B"), "T1-4_1", BEAM_FAULTS[key]), "T1-4_1", f"biaxial_beam.{key}")
    assert (check.status, bool(check.steps()), bool(check.advice)) == ("failed", True, True)


def test_the_bars_of_a_tilted_beam_reach_the_checks_of_its_joints():
    before = found(tilted("B"), "P1_1", "joint.strong_column").ratio
    assert found(edited(tilted("B"), "T1-4_1", every_bar(30)), "P1_1", "joint.strong_column").ratio > 1.5 * before


def test_in_class_a_a_tilted_beam_may_not_need_diagonal_bars():
    check = found(tilted("A"), "T1-4_1", "biaxial_beam.shear_reversal")
    depth = 0.25 + max(bar.z for bar in tilted("A").group("T1-4_1").cage.bars)
    assert check.capacity == approx(0.7 * 0.3 * 28 ** (2 / 3) / 1.5 * 1000 * 0.3 * depth)


def test_a_column_on_a_foundation_is_fixed_there_without_a_restraint():
    calculation = small_calculation()
    free = {name: replace(node, restraints="000000") for name, node in calculation.project.nodes.items()}
    context = Context(replace(calculation.project, nodes=free), calculation.results)
    assert table(c for c in building.check(context, calculation.reinforcement) if c.subject.table == "columns") == (
        table(c for c in calculation.bar_checks if c.subject.table == "columns")
    )
