"""The checks of the building as a whole, on frames simple enough for hand calculation."""

import math
import re
from dataclasses import replace as replace_results
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import shapely
from msgspec.structs import replace
from pytest import approx

from ossatura.analysis.analyse import analyse
from ossatura.analysis.structural_type import torsional_ratios
from ossatura.base.errors import Ref
from ossatura.base.i18n import language
from ossatura.design.building import check_building
from ossatura.design.context import Context
from ossatura.design.diaphragms import deep_beam, level_cuts
from ossatura.design.storeys.regularity import assumption_warnings, criteria, measured_seismic
from ossatura.design.storeys.scope import left_to_designer
from ossatura.design.storeys.tables import storey_tables
from ossatura.design.storeys.vertical import sensitive_members
from ossatura.model.climate import Snow, Wind
from ossatura.model.edits import add, delete, put, set_field
from ossatura.model.frame import Beam, Node
from ossatura.model.infill import Infill, InfillType
from ossatura.model.project import Settings
from ossatura.model.sections import Rectangle
from ossatura.model.seismic import Hazard, Seismic, Site
from ossatura.model.templates import regular_frame
from support.random_buildings import random_building, turned

HAZARD = {"SLD": Hazard(ag=0.08, F0=2.5, Tc_star=0.4), "SLV": Hazard(ag=0.2, F0=2.5, Tc_star=0.4)}


def shaken(project, **seismic):
    return replace(project, seismic=Seismic(**{"soil": "A", "hazard": HAZARD, **seismic}))


def frame(storeys=3, column=(0.4, 0.4), beam=(0.3, 0.5), **seismic):
    return shaken(regular_frame([5.0, 5.0], [5.0, 5.0], [3.0] * storeys, column=column, beam=beam), **seismic)


def checked(project):
    checks = check_building(Context(project, analyse(project)))
    assert all(check.explanation() for check in checks)
    return checks


def failing(project):
    checks = checked(project)
    return {check.rule.key for check in (*checks.failed, *checks.not_checked)}


def resized(project, columns, b, h):
    project = add(project, "sections", {"new": Rectangle(b=b, h=h)})
    return set_field(project, [Ref("columns", name) for name in columns], "section", "new")


@cache
def table():
    """100 t on four equal cantilevers, 3 m tall, at the corners of a square of 4 m."""
    project = shaken(regular_frame([4.0], [4.0], [3.0]), q=(2.0, 2.0), gap=0.1)
    project = replace(project, settings=Settings(rigid_joints=False, shear_deformation=False, torsion_stiffness=1e-6))
    project = set_field(project, [Ref("beams", name) for name in project.beams], "releases.start", ("My",))
    project = set_field(project, [Ref("beams", name) for name in project.beams], "releases.end", ("My",))
    project = put(project, {Ref("levels", "1"): replace(project.levels["1"], mass=100.0, polar_mass=400.0)})
    return Context(project, analyse(project))


STIFFNESS = 4 * 3 * 22e6 * 3.6**0.3 * 0.75 * 0.4**4 / 12 / 27
PERIOD = 2 * math.pi * math.sqrt(100 / STIFFNESS)


def corner_sway(ag, q):
    """Under one component: along it, with the twist of an eccentricity of 0.2 m, and across it."""
    sway = 981 * ag * 2.5 / q * min(0.4 / PERIOD, 1) / STIFFNESS
    twist = 0.2 * 2 / 8
    return sway * (1 + 1.3 * twist), sway * (0.3 + 1.3 * twist)


def test_drift_theta_gap_and_torsional_radius_of_one_storey_by_hand():
    checks, results = check_building(table()), table().results
    drift = checks.by_rule("storey.drift")[0]
    assert (drift.demand, drift.capacity) == approx((1000 * math.hypot(*corner_sway(0.08, 1)), 15), rel=1e-3)
    ductility = 1 + max(0.4 / PERIOD, 1)
    assert checks.by_rule("storey.theta")[0].demand == approx(981 * ductility / STIFFNESS / 3, rel=1e-3)
    gap = 1000 * (ductility * corner_sway(0.2, 2)[0] + 0.03 * 0.2)
    assert checks.by_rule("building.gap")[0].demand == approx(gap, rel=1e-3)
    assert torsional_ratios(results.project, results.storeys) == approx([8 / 4], rel=1e-3)


def test_second_order_effects_are_judged_without_an_earthquake_too():
    project = replace(table().project, seismic=None)
    (along_x, _) = checked(project).by_rule("storey.second_order")
    weight = 1.3 * (16 * 3.0 + 25 * (16 * 0.15 + 12 * 0.16)) + 1.5 * 16 * (1.5 + 0.5)
    assert along_x.demand == approx(weight / STIFFNESS / 3, rel=1e-3)
    assert [found.key for found in storey_tables(analyse(project))] == ["masses", "stiffness"]
    slender = replace(frame(column=(0.18, 0.18), storeys=5), seismic=None)
    assert failing(slender) == {"storey.second_order"}


def test_diaphragm_of_one_storey_by_hand():
    results = table().results
    force = 1.3 * 1.1 * 981 * 0.25 * min(0.4 / PERIOD, 1)
    cuts = level_cuts(results, results.storeys, 0)
    assert (cuts.shear.max(), cuts.moment.max(), cuts.depth.min()) == approx((force / 2, force * 4 / 8, 4), rel=0.01)
    assert check_building(table()).by_rule("diaphragm.shear")[0].capacity == approx(0.141 * 450 / 1.15 * 3.2)
    assert check_building(table()).by_rule("diaphragm.strut")[0].capacity == approx(
        0.25 * 0.8 * (0.85 * 28e3 / 1.5) * 0.04 * 3.2, rel=1e-4
    )


def test_the_steel_that_a_diaphragm_asks_for_is_enough():
    checks = checked(frame(topping_mesh=10.0))
    mesh, chord = (
        max(float(re.search(r"\d+", check.advice)[0]) for check in checks.by_rule(key) if check.advice)
        for key in ("diaphragm.shear", "diaphragm.bending")
    )
    assert not failing(frame(topping_mesh=mesh, chord_steel=chord))


@pytest.mark.parametrize("angle", [0, 35])
def test_a_deep_beam_on_two_end_walls_has_wl2_over_8(angle):
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turn = np.array([[c, s], [-s, c]])
    plan = shapely.Polygon(np.array([(0, 0), (20, 0), (20, 5), (0, 5)]) @ turn)
    reactions = np.array([[(0, 0), (0, 0)], [(0, -100), (0, -100)]]) @ turn
    cuts = deep_beam(plan, np.array([(0, 2.5), (20, 2.5)]) @ turn, reactions)
    assert (cuts.shear.max(), cuts.moment.max(), cuts.depth[cuts.moment.argmax()]) == approx((100, 500, 5), rel=0.01)


def test_a_sound_frame_passes_and_its_tables_are_whole():
    project = replace(frame(), site=Site(comune="Perugia", altitude=481), snow=Snow(), wind=Wind())
    results = analyse(project)
    assert check_building(Context(project, results)).verified
    with language("it"):
        tables = storey_tables(results)
    assert len(tables) == 8
    assert all(len(row) == len(table.headers) and "–" not in row for table in tables for row in table.rows)
    assert results.case("Neve").reactions[:, 2].sum() == approx(100 * 0.8 * 1.7)
    pushed = sum(load.force[0] for load in results.project.loads if load.case == "Vento+X")
    assert results.case("Vento+X").reactions[:, 0].sum() == approx(-pushed)


@pytest.mark.parametrize(
    ("project", "expected"),
    [
        (lambda: frame(column=(0.18, 0.18), storeys=5), {"storey.drift", "storey.theta", "storey.second_order"}),
        (lambda: frame(use_class="III"), {"storey.drift"}),
        (lambda: frame(gap=0.03), {"building.gap"}),
        (lambda: frame(q=(4.5, 3.0)), {"building.behaviour_factor"}),
        (lambda: frame(use_class="IV", hazard={"SLV": HAZARD["SLV"]}), {"storey.drift", "building.strength_at_sld"}),
        (
            lambda: set_field(frame(method="static"), [Ref("levels", "2")], "mass", 150.0),
            {"building.static_regularity"},
        ),
        (lambda: frame(ductility="A", beam=(0.6, 0.24)), {"building.flat_beams"}),
        (lambda: frame(topping_mesh=10.0), {"diaphragm.shear", "diaphragm.bending"}),
        (lambda: delete(frame(), [Ref("columns", "P5_1"), Ref("nodes", "P5_0")]), {"building.vertical_component"}),
        (
            lambda: set_field(frame(), [Ref("columns", f"P{n}_1") for n in (4, 5, 6)], "secondary", True),
            {"storey.secondary"},
        ),
    ],
)
def test_each_fault_fails_its_check(project, expected):
    assert failing(project()) >= expected


@pytest.mark.parametrize(
    ("method", "expected"),
    [("static", {"building.static_period", "building.static_height"}), ("low_seismicity", {"building.low_seismicity"})],
)
def test_the_simpler_methods_are_held_to_their_conditions(method, expected):
    results = replace_results(analyse(frame(storeys=14)), project=frame(storeys=14, method=method))
    assert {check.rule.key for check in check_building(Context(results.project, results)).failed} >= expected


def test_too_long_a_period_and_too_few_modes_fail():
    results = table().results
    modes = replace_results(results.modes, mass_shares=0.8 * results.modes.mass_shares)
    poor = replace_results(results, modes=modes, fundamental_periods=(4.1, 1.0))
    failed = {check.rule.key for check in check_building(Context(poor.project, poor)).failed}
    assert failed >= {"building.period", "building.participating_mass"}


def test_a_one_bay_frame_is_judged_by_the_radius_of_its_plan():
    results = analyse(shaken(regular_frame([6.0], [4.0], [3.0], column=(0.3, 0.5))))
    along_x, along_y, twist = results.storeys.stiffness[0]
    assert torsional_ratios(results.project, results.storeys) == approx([twist / max(along_x, along_y) / (52 / 12)])


def test_a_stiff_core_in_a_light_frame_is_torsionally_flexible():
    project = resized(frame(column=(0.3, 0.3)), ["P5_1", "P5_2", "P5_3"], 1.2, 1.2)
    results = analyse(project)
    assert "building.behaviour_factor" in failing(project)
    measured = measured_seismic(results, results.storeys)
    assert measured.system_x == "torsional"
    assert "building.behaviour_factor" not in failing(replace(project, seismic=measured))


def test_walls_that_take_the_shear_make_a_wall_system():
    project = resized(frame(), [f"P{n}_{k}" for n in (2, 8) for k in (1, 2, 3)], 3.0, 0.25)
    results = analyse(project)
    assert measured_seismic(results, results.storeys).system_x == "uncoupled_walls"


def test_declared_regularity_is_contradicted_by_an_l_plan_and_by_a_heavy_floor():
    project = delete(frame(regular_in_plan=True, regular_in_height=True), [Ref("floors", f"S4_{k}") for k in (1, 2, 3)])
    results = analyse(set_field(project, [Ref("levels", "2")], "mass", 200.0))
    unmet = {criterion.label: criterion.value for criterion in criteria(results, results.storeys) if not criterion.met}
    assert unmet["Largest recess over floor area"] == approx(12.5 / 75)
    assert unmet["Change of mass"] > 1
    assert sum("declared regular" in warning for warning in assumption_warnings(results)) == len(unmet)
    assert any("q = 3.90 is in use" in warning for warning in assumption_warnings(results))


def test_a_storey_held_by_restraints_is_not_taken_for_a_flexible_one():
    project = frame()
    held = set_field(project, [Ref("nodes", f"P{n}_1") for n in range(1, 10)], "restraints", "110001")
    assert not failing(held)
    assert "diaphragm action of the floors of levels 1 " in " ".join(left_to_designer(held))


def test_spans_and_cantilevers_are_measured_across_their_nodes():
    def with_beams(project, points, chain):
        project = add(project, "nodes", {name: Node(level="1", x=x, y=0) for name, x in points.items()})
        return add(
            project,
            "beams",
            {a + b: Beam(start=a, end=b, section="30x50") for a, b in pairwise(chain)},
        )

    portal = regular_frame([21.0], [], [3.0])
    assert sensitive_members(portal) == {Ref("beams", "T1-2_1"): "span over 20 m"}
    split = with_beams(delete(portal, [Ref("beams", "T1-2_1")]), {"A": 7, "B": 14}, ["P1_1", "A", "B", "P2_1"])
    assert sensitive_members(split) == {Ref("beams", "AB"): "span over 20 m"}
    short = regular_frame([20.0], [], [3.0])
    assert not sensitive_members(with_beams(short, {"A": -2, "B": -4}, ["P1_1", "A", "B"]))
    long = with_beams(short, {"A": -2, "B": -4.1}, ["P1_1", "A", "B"])
    assert sensitive_members(long) == {Ref("beams", "AB"): "cantilever over 4 m"}


def with_infill(**described):
    project = put(frame(), {Ref("infill_types", "wall"): InfillType(weight=3.0, thickness=0.3, **described)})
    return add(project, "infills", {"W": Infill(beam="T1-2_2", type="wall", height=2.5)})


def test_infill_against_expulsion_by_hand():
    (rocking,) = checked(with_infill(held_by="bending", fk=2.0)).by_rule("infill.expulsion")
    assert rocking.capacity == approx(8 * (3.75 * 0.15 * (1 - 12.5 / 850)) / 2.5**2)
    rigid = 0.2 * (1 + 7.25 / 9) * 3 / 2
    assert rigid < rocking.demand < 1.5 * rigid
    (arching,) = checked(with_infill(held_by="arching", fk=2.0)).by_rule("infill.expulsion")
    assert arching.capacity == approx(1000 * (0.3 / 2.5) ** 2)
    assert failing(with_infill(held_by="arching")) == {"infill.expulsion"}


def test_infill_that_nothing_is_said_to_hold_is_not_checked():
    assert [check.subject.name for check in checked(with_infill()).not_checked] == ["W"]
    assert not failing(with_infill(held_by="mesh")) and not failing(with_infill(held_by="designer"))
    assert not failing(shaken(with_infill(), use_class="I"))


def test_what_is_not_modelled_is_listed():
    listed = " ".join(left_to_designer(with_infill()))
    assert "expulsion of the infill wall" in listed
    assert "Snow, which is not applied" in listed
    assert "Snow, which" not in " ".join(left_to_designer(replace(frame(), snow=Snow())))
    assert "lean of the whole building" in listed and "[4.1.44]" not in listed and "drift of 1 %" not in listed
    project = frame(infill="undamaged")
    project = replace(project, settings=replace(project.settings, p_delta=True))
    assert all(words in " ".join(left_to_designer(project)) for words in ("[4.1.44]", "drift of 1 %"))


@pytest.mark.parametrize("seed", range(3))
def test_random_buildings_check_alike_after_a_half_turn(seed):
    project = random_building(seed, seismic=True)
    first, second = (
        [c.ratio for c in checked(p) if c.rule.family != "strength"] for p in (project, turned(project, 180))
    )
    assert np.isfinite(first).any()
    assert second == approx(first, rel=1e-3, nan_ok=True)
