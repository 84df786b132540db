"""Joints and capacity design, worked by hand from the bars that were placed."""

import re
from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.analysis.results import VY, N
from ossatura.design import building
from ossatura.design.columns.domains import sections_of
from ossatura.design.joints.frames import fully_confined
from ossatura.design.reinforcement import beam_ends
from ossatura.model.sections import ByNumbers, Rectangle
from ossatura.model.templates import regular_frame
from ossatura.pipeline.calculation import calculate
from ossatura.section.resistance import resistance
from support.calculated import small_calculation, small_frame
from support.columns import column, edited, failing, found, with_options

FCD, FYD = 0.85 * 28e3 / 1.5, 450e3 / 1.15


@cache
def uniaxial():
    return calculate(with_options(small_frame(), strong_column="uniaxial"))


def along_x(calculation, name, key):
    return next(c for c in calculation.checks.of(column(name)) if c.rule.key == key and c.place.endswith("along y"))


def ends(calculation, *beams):
    index = calculation.context.placement.index
    return beam_ends(calculation.context, calculation.reinforcement, np.array([index[beam] for beam in beams]))


def seismic_range(calculation, name, end, force):
    results = calculation.results
    station, envelope = results.stations.at_faces[results.placement.index[name], end], results.envelope("SLV")
    return np.array([envelope.low[station, force], envelope.high[station, force]])


def strengths(calculation, name, end):
    """About z, at the two extremes of the seismic axial force."""
    placement = calculation.context.placement
    sections = sections_of(placement.profile(placement.index[name]), [calculation.group(name).cage.bars])
    return resistance(sections, seismic_range(calculation, name, end, N), 0, 1).MRd


def stronger(cage):
    return replace(cage, bars=tuple(replace(bar, count=5, diameter=26) for bar in cage.bars))


def test_strong_column_at_an_interior_joint():
    calculation = uniaxial()
    beams = ends(calculation, "T1-2_1", "T2-3_1")
    moments = max(beams.hogging[0, 1] + beams.sagging[1, 0], beams.sagging[0, 1] + beams.hogging[1, 0])
    columns = strengths(calculation, "P2_1", 1).min() + strengths(calculation, "P2_2", 0).min()
    check = along_x(calculation, "P2_1", "joint.strong_column")
    assert check.demand == approx(1.3 * moments)
    assert 0.995 * columns < check.capacity <= columns * 1.0001


def test_the_moment_about_the_other_axis_weakens_the_columns_and_the_roof_is_exempt():
    calculation = small_calculation()
    columns = strengths(calculation, "P2_1", 1).min() + strengths(calculation, "P2_2", 0).min()
    assert 0.8 * columns < along_x(calculation, "P2_1", "joint.strong_column").capacity < 0.995 * columns
    assert {check.subject.name[-1] for check in calculation.checks.by_rule("joint.strong_column")} == {"1"}


def test_a_stronger_beam_fails_the_columns_and_joints_it_meets():
    after = edited(small_calculation(), "T1-2_1", stronger)
    assert {"joint.strong_column", "joint.strut", "joint.hoops"} <= failing(after, "P2_1")
    assert re.search(r"needs \d+ kNm", found(after, "P2_1", "joint.strong_column").advice)
    assert re.search(r"Widen the column to \d+ cm along y", found(after, "P2_1", "joint.strut").advice)
    full = building.check(after.context, after.reinforcement)
    assert sorted(check.ratio for check in after.bar_checks) == approx(sorted(check.ratio for check in full))


def test_strut_and_hoops_of_an_exterior_roof_joint():
    calculation = small_calculation()
    beam, cage = ends(calculation, "T1-2_2"), calculation.group("P1_2").cage
    shear, spread = 1.1 * max(beam.top_area[0, 0], beam.bottom_area[0, 0]) * FYD, 2 * max(bar.y for bar in cage.bars)
    strut = along_x(calculation, "P1_2", "joint.strut")
    assert (strut.demand, strut.capacity) == approx((shear, 0.48 * (1 - 28 / 250) * FCD * 0.45 * spread))
    fctd = 0.7 * 0.3 * 28 ** (2 / 3) / 1.5 * 1000
    uncracked = max((shear / (0.45 * spread)) ** 2 / fctd - fctd, 0) * 0.45 * beam.lever[0, 0]
    ratio = -seismic_range(calculation, "P1_2", 1, N).max() / (0.45**2 * FCD)
    cracked = 1.1 * beam.bottom_area[0, 0] * FYD * (1 - 0.8 * ratio)
    assert along_x(calculation, "P1_2", "joint.hoops").demand == approx(min(uncracked, cracked))


@pytest.mark.parametrize(("ductility", "factor"), [("A", 1.2), ("B", 1.1), ("ND", 1.1)])
def test_strut_of_an_interior_joint(ductility, factor):
    calculation = small_calculation(ductility)
    beams, cage = ends(calculation, "T1-2_1", "T2-3_1"), calculation.group("P2_1").cage
    steel = max(beams.top_area[0, 1] + beams.bottom_area[1, 0], beams.bottom_area[0, 1] + beams.top_area[1, 0])
    ratio, eta = -seismic_range(calculation, "P2_2", 0, N).min() / (0.45**2 * FCD), 0.6 * (1 - 28 / 250)
    check = along_x(calculation, "P2_1", "joint.strut")
    assert check.demand == approx(factor * steel * FYD - np.abs(seismic_range(calculation, "P2_2", 0, VY)).min())
    assert check.capacity == approx(eta * FCD * 0.45 * 2 * max(bar.y for bar in cage.bars) * np.sqrt(1 - ratio / eta))


def test_capacity_shear_of_a_ground_floor_column():
    calculation = uniaxial()
    beam = ends(calculation, "T1-2_1")
    own, above = strengths(calculation, "P1_1", 1).max(), strengths(calculation, "P1_2", 0).min()
    head = own * min(1, max(beam.hogging[0, 0], beam.sagging[0, 0]) / (own + above))
    shears = []
    for check in calculation.checks.of(column("P1_1")):
        if check.rule.key == "column.capacity_shear":
            shears += [float(step.result.split()[0]) for step in check.steps() if step.formula.startswith("γRd")]
    beam = ends(calculation, "T1-4_1")
    across = own * min(1, max(beam.hogging[0, 0], beam.sagging[0, 0]) / (own + above))
    expected = [1.1 * (moment + strengths(calculation, "P1_1", 0).max()) / 2.7 for moment in (head, across)]
    assert shears
    assert all(any(shear == approx(each, rel=0.005) for each in expected) for shear in shears)


def test_only_a_joint_with_four_wide_beams_is_confined_and_the_circolare_exempts_it():
    frame = replace(regular_frame([4, 4], [4, 4], [3], column=(0.4, 0.4)), seismic=small_frame().seismic)
    calculation = calculate(with_options(frame, joint_strength="circolare"))
    names = calculation.context.placement.names
    assert [names[member] for member in np.flatnonzero(fully_confined(calculation.context))] == ["P5_1"]
    assert {check.subject.name for check in calculation.checks.by_rule("joint.strut")} == set(frame.columns) - {"P5_1"}


def test_a_beam_far_off_centre_gets_hoops_designed_for_it():
    frame = small_frame()
    beams = {n: replace(b, shift={"T1-2_1": 0.15, "T4-5_1": 0.05}.get(n, 0)) for n, b in frame.beams.items()}
    calculation = calculate(replace(frame, beams=beams))
    beam, cage = ends(calculation, "T1-2_1"), calculation.group("P1_1").cage
    force = 1.1 * max(beam.top_area[0, 0], beam.bottom_area[0, 0]) * FYD
    check = found(calculation, "P1_1", "joint.eccentric_beam")
    assert (check.demand, check.status) == (approx(force * 0.15 / (2 * max(bar.y for bar in cage.bars))), "passed")
    assert found(calculation, "P4_1", "joint.beam_offset").ratio == approx(0.05 / (0.45 / 4))


def test_a_beam_that_is_not_designed_leaves_its_joints_not_checked():
    frame = small_frame()
    sections = {**frame.sections, "acciaio": ByNumbers(area=0.1, Iy=2e-3, Iz=1e-3, J=1e-3)}
    beams = {**frame.beams, "T1-2_1": replace(frame.beams["T1-2_1"], section="acciaio")}
    checks = calculate(replace(frame, sections=sections, beams=beams)).checks
    left = {check.rule.key for check in checks.not_checked if check.subject == column("P1_1")}
    assert left == {"joint.strong_column", "joint.strut", "joint.hoops", "column.capacity_shear"}


def test_discordant_column_moments_leave_one_column_to_resist():
    """Stout columns with light beams bend as cantilevers: at the first floor their moment does not change sign."""
    frame = regular_frame([4], [4], [3, 3, 3, 3], column=(0.9, 0.9), beam=(0.25, 0.3))
    calculation = calculate(replace(frame, seismic=small_frame().seismic, sections={
        **frame.sections, "90x90": Rectangle(b=0.9, h=0.9, concrete="C28/35")
    }))  # fmt: skip
    check = along_x(calculation, "P1_1", "joint.strong_column")
    assert "discordant" in check.explanation()
    assert check.capacity <= max(strengths(calculation, "P1_1", 1).min(), strengths(calculation, "P1_2", 0).min())


@pytest.mark.parametrize("strong", ["45x45", "30x50"], ids=["column", "beam"])
def test_a_joint_is_of_the_weaker_concrete(strong):
    frame = small_frame()
    sections = {n: replace(s, concrete="C45/55" if n == strong else "C25/30") for n, s in frame.sections.items()}
    calculation = calculate(replace(frame, sections=sections))
    roof = [check for check in calculation.checks.by_rule("beam.joint_bar") if check.subject.name == "T1-4_2"]
    assert roof and [check.capacity for check in roof] == approx([7.5 * 0.3 * 25 ** (2 / 3) / (450 / 1.15) * 450] * 2)
    strut = along_x(calculation, "P1_2", "joint.strut")
    hjc = np.ptp([bar.y for bar in calculation.group("P1_2").cage.bars])
    assert strut.capacity == approx(0.48 * (1 - 25 / 250) * 0.85 * 25e3 / 1.5 * 0.45 * hjc)


def test_the_factor_of_a_soft_storey_does_not_relieve_the_joint_under_it():
    plain = small_calculation()
    levels = {**plain.project.levels, "2": replace(plain.project.levels["2"], soft=True)}
    soft = calculate(replace(plain.project, levels=levels))
    relief = [along_x(each, "P2_1", "joint.strut").steps()[0].numbers.rpartition("− ")[2] for each in (plain, soft)]
    assert relief[0] == relief[1] and float(relief[0]) > 10
