"""NTC 2008 as an option: each difference reaches a result, and every output names the edition."""

from dataclasses import fields
from functools import cache

import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura import analyse, calculate
from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.site import design_spectrum
from ossatura.analysis.structural_type import measured_system
from ossatura.design.storeys.regularity import criteria
from ossatura.design.storeys.scope import taken_on_trust
from ossatura.drawings.sheets import tavole
from ossatura.model.climate import Wind
from ossatura.model.sections import Rectangle
from ossatura.model.seismic import Hazard, Site
from ossatura.ntc.columns import slenderness_limit
from ossatura.ntc.editions import NTC_2008, NTC_2018, Edition
from ossatura.pipeline.summary import analysis_lines, verdict
from ossatura.report.editions import CAPTIONS
from ossatura.report.reports import report
from support import shells, walls
from support.calculated import small_calculation, small_frame
from support.columns import cantilever
from support.reports import table_of
from support.sheets import words_of
from support.strips import stair

FAINT = {"SLD": Hazard(ag=0.025, F0=2.5, Tc_star=0.2), "SLV": Hazard(ag=0.06, F0=2.5, Tc_star=0.3)}


def earlier(project):
    return replace(project, settings=replace(project.settings, edition="2008"))


def both(project):
    """To NTC 2018, then to NTC 2008."""
    return project, earlier(project)


def frame(**seismic):
    project = small_frame()
    return replace(project, seismic=replace(project.seismic, **seismic))


@cache
def frames(ductility="B"):
    return small_calculation(ductility), calculate(earlier(small_frame(ductility)))


def keys(calculation):
    return {rule.key for rule in calculation.checks.rules}


def working(calculation, key):
    return "\n".join(check.explanation() for check in calculation.checks.by_rule(key))


def test_the_table_lists_exactly_the_values_that_differ():
    wording = {"name", "decree", "references", "differences", "clauses", "other_clauses"}
    differing = {f.name for f in fields(Edition) if getattr(NTC_2008, f.name) != getattr(NTC_2018, f.name)}
    assert {name for row in NTC_2008.differences for name in row.fields} == differing - wording
    assert all(bool(row.fields) == (row.standing in ("confirmed", "assumed")) for row in NTC_2008.differences)


def test_the_least_eccentricity_is_a_twentieth_of_the_depth():
    project = cantilever(Rectangle(b=0.8, h=0.8), force=(0, 0, -1000))
    for each, eccentricity in zip(both(project), (0.02, 0.04), strict=True):
        assert f"{1.3 * 1000 * eccentricity:.1f} kNm" in working(calculate(each), "column.bending")


def test_the_slenderness_limit_is_that_of_the_least_C():
    assert [slenderness_limit(0.25, edition) for edition in (NTC_2018, NTC_2008)] == approx([50, 15.4 * 0.7 * 2])


def test_a_radius_between_0_8_and_1_is_torsionally_flexible_only_in_2018():
    """Four like walls, 2 m from the middle: r² = 2·2². The floor's mass has ls = r/0.9."""
    along_x, along_y = walls.rectangle(3.0, 0.2), walls.rectangle(0.2, 3.0)
    layout = {"S": (0, -2, along_x), "N": (0, 2, along_x), "W": (-2, 0, along_y), "E": (2, 0, along_y)}
    project = walls.building(layout, 3, walls.earthquake())
    mass = {"mass": 100.0, "polar_mass": 100.0 * 8 / 0.9**2}
    project = replace(project, levels={n: replace(v, **mass) if v.rigid else v for n, v in project.levels.items()})
    found = [measured_system(results.project, results.storeys, 0) for results in map(analyse, both(project))]
    assert found == ["torsional", "uncoupled_walls"]


def test_a_recess_may_be_a_quarter_of_the_side():
    now, then = ({row.label: row.limit for row in criteria(c.results, c.results.storeys)} for c in frames())
    assert [now[label] for label in now.keys() - then.keys()] == [0.05]
    assert [then[label] for label in then.keys() - now.keys()] == [0.25]


def test_the_designer_is_asked_for_a_smaller_change_of_strength():
    for project, share in zip(both(frame(regular_in_height=True)), ("30%", "20%"), strict=True):
        assert share in next(taken_on_trust(project))


@pytest.mark.parametrize(("ductility", "accelerations"), [("B", [0.10, 0.07]), ("ND", [0.10, 0.10])])
def test_the_acceleration_of_the_simplified_method(ductility, accelerations):
    projects = both(frame(method="low_seismicity", hazard=FAINT, ductility=ductility))
    assert [design_spectrum(project, "SLV", "X")(0.3) for project in projects] == approx(accelerations)


def test_the_simplified_method_is_only_for_zone_4():
    now, then = map(calculate, both(frame(method="low_seismicity", hazard=FAINT, soil="A")))
    (check,) = then.checks.by_rule("building.low_zone")
    assert (check.demand, check.capacity) == approx((0.06, 0.05))
    assert "building.low_zone" not in keys(now)


@pytest.mark.parametrize(
    ("key", "factors"), [("beam.capacity_shear", ("1.10·", "1.00·")), ("joint.strong_column", ("1.30·", "1.10·"))]
)
def test_the_overstrength_factors_of_class_B(key, factors):
    now, then = (working(calculation, key) for calculation in frames())
    assert factors[0] in now
    assert factors[1] in then
    assert factors[0] not in then


def test_joints_are_checked_for_strength_only_in_class_A():
    assert ["joint.strut" in keys(each) for each in (*frames("B"), frames("A")[1])] == [True, False, True]


def test_least_areas_of_hoops_take_the_place_of_the_check_of_ductility():
    now, then = map(keys, frames())
    assert "column.ductility" in now - then
    assert {"column.hoop_share", "joint.hoop_share"} <= then - now


@pytest.mark.parametrize(("key", "share"), [("column.hoop_share", "/0.08"), ("joint.hoop_share", "/0.05")])
def test_the_least_areas_of_hoops_are_met(key, share):
    then = frames()[1]
    assert share in working(then, key)
    assert max(check.ratio for check in then.checks.by_rule(key)) <= 1


def test_walls_of_class_B_take_one_and_a_half_times_the_shear():
    project = walls.building(walls.four_walls(), 4, walls.earthquake())
    fixed = replace(project, wall_detailing=replace(project.wall_detailing, shear_in_class_B="fixed"))
    now, then, chosen = (
        max(check.demand for check in calculate(each).checks.by_rule("wall.web_crushing"))
        for each in (*both(project), fixed)
    )
    assert then == approx(chosen)
    assert then < now


def test_stairs_of_a_dwelling_are_warned_of_their_category():
    assert [any("ψ2 = 0.6" in line for line in calculate(each).warnings) for each in both(stair())] == [False, True]


def test_favourable_finishes_count_for_nothing():
    for calculation, least in zip(frames(), (0.8, 0.0), strict=True):
        ultimate = [each for each in calculation.results.combinations if each.limit_state == "ULS"]
        assert min(sum(f for vector, f in c.factors.items() if vector.case == "G2") for c in ultimate) == least


def test_wind_on_a_low_building_has_the_coefficients_of_a_tall_one():
    """At h/d = 0.25 the Circolare of 2019 gives +0.725 and −0.35."""
    project = shells.box(width=12.0, site=Site(altitude=0), wind=Wind(zone=3, exposure="III", cladding=0.0))
    now, then = (analyse(each).case("Vento+X").reactions[:, 0].sum() for each in both(project))
    assert then / now == approx((0.8 + 0.4) / (0.725 + 0.35))


def test_a_non_dissipative_structure_has_no_behaviour_factor():
    assert [behaviour(project, "X").q for project in both(small_frame("ND"))] == [1.5, 1.0]


def test_a_long_span_needs_the_vertical_component_at_any_site():
    project = shells.on_columns(bays=(1, 1), span=21.0, beams=True, seismic=replace(frame().seismic, hazard=FAINT))
    for each, needed in zip(both(replace(project, shells={})), (False, True), strict=True):
        assert ("building.vertical_component" in {check.rule.key for check in calculate(each).checks.failed}) == needed


def test_ductile_infill_has_the_drift_of_brittle_infill():
    now, then = (calculate(each).checks.by_rule("storey.drift")[0] for each in both(frame(infill="ductile")))
    assert then.ratio / now.ratio == approx(0.0075 / 0.005)


def test_the_summary_the_sheets_and_the_report_name_the_edition():
    for calculation, name, other in zip(frames(), ("NTC 2018", "NTC 2008"), ("NTC 2008", "NTC 2018"), strict=True):
        assert name in verdict(calculation)
        assert any(name in line for line in analysis_lines(calculation.results))
        for sheet in tavole(calculation):
            assert name in words_of(sheet)
            assert other not in words_of(sheet)
        assert f"{name} (D.M." in repr(report(calculation))


def test_the_report_lists_every_difference_by_its_standing():
    document = report(frames()[1])
    for standing, caption in CAPTIONS.items():
        subjects = [row.subject for row in NTC_2008.differences if row.standing == standing]
        assert [row[0] for row in table_of(document, caption).rows] == subjects


def test_clauses_have_their_number_of_2008_or_say_that_they_do_not():
    checks = frames()[1].checks
    assert checks.by_rule("storey.drift")[0].clause == "7.3.7.2"
    assert checks.by_rule("column.bending")[0].clause.endswith("[num. 2018]")
