"""The checks of a real wall, worked again by hand from the analysis, and what each mutation of its bars breaks."""

from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.analysis.results import MZ, VY, N
from ossatura.base.errors import Ref
from ossatura.base.i18n import language
from ossatura.design.walls.checking import demand_of_member
from ossatura.model.detailing_walls import WallDetailing
from ossatura.model.edits import delete, put
from ossatura.model.frame import Beam, Level, Node
from ossatura.model.loads import NodeLoad
from ossatura.rebar.column_cage import Anchorage, Lap
from support.walls import building, channel, designed, earthquake, four_walls, plain_design, rectangle

FCD, FYD = 0.85 * 28 / 1.5, 450 / 1.15


def shaking(design, name):
    """Gravity, and the magnitude for shaking mainly along X, at the foot."""
    results = design.context.results
    foot = results.stations.at_faces[results.placement.index[name], 0]
    return results.seismic().gravity[foot], results.seismic().magnitudes[0, foot]


def demand_of(design, name):
    return demand_of_member(design.context)[design.context.placement.index[name]]


@cache
def squat_design():
    return designed(building(four_walls(6.5), 2, earthquake("B", 0.25), 700))


@cache
def core_design():
    return designed(building(four_walls() | channel(5, 6), 3, earthquake("B")))


def test_moments_follow_the_shifted_line():
    """hw 12 m and hcr 3 m: the second storey keeps the base moment at its foot, the fourth a half."""
    design = plain_design()
    base = shaking(design, "S_1")[1][MZ]
    assert [demand_of(design, f"S_{k}").moments[0, 0, 0] for k in (1, 2, 3, 4)] == approx(
        base * np.array([1, 1, 0.75, 0.5])
    )
    assert design.check("S_2", "wall.seismic_bending").demand == approx(base, rel=1e-3)


def test_axial_force_varies_by_half_of_gravity():
    gravity, swing = shaking(plain_design(), "S_1")
    assert demand_of(plain_design(), "S_1").seismic_rows("SLV").forces[:, 0].min() == approx(
        1.5 * gravity[N] - swing[N]
    )


@pytest.mark.parametrize(("ductility", "share"), [("B", 0.40), ("A", 0.35)])
def test_axial_limit(ductility, share):
    check = plain_design(ductility).check("S_1", "wall.axial_limit")
    assert (check.demand, check.capacity) == approx((1.3 * 25 * 0.9 * 12 + 1.5 * 1000, share * 0.9 * FCD * 1000))


def test_crushing_is_cut_in_the_dissipative_zone_only():
    design = plain_design()
    for name, compression, cut in (("S_1", 1000 + 22.5 * 9, 0.4), ("S_2", 750 + 22.5 * 6, 1.0)):
        alpha = 1 + compression / (900 * FCD)
        assert design.check(name, "wall.web_crushing").capacity == approx(cut * 2.4 * 300 * alpha * FCD / 4)


def test_shear_is_amplified_up_to_the_non_dissipative_demand():
    design = plain_design()
    ceiling = design.context.results.seismic().to_non_dissipative
    assert design.check("S_1", "wall.web_crushing").demand == approx(ceiling * shaking(design, "S_1")[1][VY])


def test_shear_grows_with_the_bars_at_the_base():
    design = designed(building(four_walls(), 5, earthquake("A", 0.25, q=5.0)))
    stronger = design.edited("S_1", bars=tuple(replace(bar, diameter=24.0) for bar in design.cage("S_1").bars))
    before, after = (each.check("S_3", "wall.web_crushing").demand for each in (design, stronger))
    assert 1.5 * shaking(design, "S_3")[1][VY] < before < after / 1.1


def test_the_other_reading_of_class_b():
    design = designed(building(four_walls(), 2, earthquake(), wall_detailing=WallDetailing(shear_in_class_B="fixed")))
    assert design.check("S_1", "wall.web_crushing").demand == approx(1.5 * shaking(design, "S_1")[1][VY])


def test_a_dual_system_keeps_half_the_base_shear_at_the_top():
    design = designed(building(four_walls(2.0), 6, earthquake(system_x="dual_wall", system_y="uncoupled_walls")))
    dual, alone = (
        design.check(f"{name}_6", "wall.web_crushing").demand / design.check(f"{name}_1", "wall.web_crushing").demand
        for name in "SW"
    )
    assert dual >= 0.5 > alone


def test_a_non_dissipative_wall_stays_under_first_yield_with_no_capacity_design():
    design = plain_design("ND")
    assert "εc2, εyd" in design.check("S_1", "wall.seismic_bending").explanation()
    assert design.check("S_1", "wall.web_crushing").demand == approx(shaking(design, "S_1")[1][VY])
    assert not {rule.key for rule in design.checks().rules} & {"wall.ductility", "wall.sliding", "wall.axial_limit"}


def test_use_class_iii_checks_strength_at_sld():
    design = designed(building(four_walls(), 1, earthquake(use_class="III")))
    assert design.check("S_1", "wall.sld_bending").status == "passed"
    assert not plain_design().checks("S_1").by_rule("wall.sld_bending")


def test_a_composite_wall_takes_the_resultant_of_its_legs():
    """With no beams, the bending of all the walls at the base balances the floor forces."""
    design = core_design()
    core = demand_of(design, "Uw_1")
    assert len(core.pier.members) == 3 and core.pier.outline.area == approx(0.3 * (3 + 2 * 1.7))
    assert core.whole.seismic["SLV"].gravity[0, N] == approx(-3 * 3 * 250 - 25 * 9 * core.pier.outline.area)
    assert core.whole.seismic["SLV"].magnitudes[:, 0, N] == approx(0, abs=1e-3)
    arm = np.ptp(core.pier.offsets[:, 0])
    assert core.whole.seismic["SLV"].magnitudes[0, 0, MZ] > 0.9 * arm * shaking(design, "Uw_1")[1][N]
    assert design.checks("Uw_3").by_rule("wall.flange_bending") and not design.checks("Uw_1").by_rule(
        "wall.flange_bending"
    )


def hoops_changed(cage, position, **keys):
    return {"hoop_sets": tuple(replace(s, **keys) if i == position else s for i, s in enumerate(cage.hoop_sets))}


def bars_of(cage, size):
    return {"bars": tuple(replace(bar, diameter=size(bar.diameter)) for bar in cage.bars)}


def horizontal(cage, **keys):
    return {"web_bars": tuple(replace(bars, **keys) for bars in cage.web_bars)}


def moved(cage, position, **keys):
    return {"bars": tuple(replace(bar, **keys) if i == position else bar for i, bar in enumerate(cage.bars))}


def only_hoops(cage):
    return hoops_changed(cage, 0, ties=tuple(tie for tie in cage.hoop_sets[0].ties if tie.shape == "hoop"))


MUTATIONS = [
    ("S_1", "seismic_bending", lambda cage: bars_of(cage, lambda d: d / 2)),
    ("S_1", "boundary_least_steel", lambda cage: bars_of(cage, lambda d: 12.0)),
    ("S_1", "boundary_greatest_steel", lambda cage: bars_of(cage, lambda d: 36.0)),
    ("S_1", "boundary_hoop_spacing", lambda cage: hoops_changed(cage, 0, spacing=0.16)),
    ("S_1", "ductility", lambda cage: hoops_changed(cage, 0, spacing=0.25)),
    ("S_1", "boundary_hoop_ratio", lambda cage: hoops_changed(cage, 0, diameter=5.0)),
    ("S_1", "boundary_hoop_diameter", lambda cage: hoops_changed(cage, 0, diameter=5.0)),
    ("S_1", "boundary_length", lambda cage: hoops_changed(cage, 0, length=2.0)),
    ("S_1", "boundary_held_pitch", only_hoops),
    ("S_1", "web_tension", lambda cage: {"web_bars": ()}),
    ("S_4", "web_vertical", lambda cage: horizontal(cage, diameter=16.0, spacing=0.05)),
    ("S_1", "foot_anchorage", lambda cage: {"foot": Anchorage(0.3)}),
    ("S_2", "foot_anchorage", lambda cage: {"foot": Anchorage(0.6)}),
    ("S_2", "lap", lambda cage: {"lap": Lap(0.0, 0.5)}),
    ("S_2", "lap", lambda cage: {"lap": Lap(2.6, 1.5)}),
    ("S_3", "horizontal_pitch", lambda cage: horizontal(cage, diameter=12.0, spacing=0.2)),
    ("S_3", "horizontal_ratio", lambda cage: horizontal(cage, diameter=6.0)),
    ("S_3", "vertical_ratio", lambda cage: bars_of(cage, lambda d: 8.0)),
    ("S_3", "least_diameter", lambda cage: bars_of(cage, lambda d: 10.0)),
    ("S_3", "least_steel", lambda cage: bars_of(cage, lambda d: 10.0)),
    ("S_3", "greatest_steel", lambda cage: bars_of(cage, lambda d: 40.0)),
    ("S_3", "greatest_diameter", lambda cage: bars_of(cage, lambda d: 32.0)),
    ("S_3", "vertical_pitch", lambda cage: {"bars": cage.bars[:-4]}),
    ("S_3", "ties", lambda cage: hoops_changed(cage, 1, spacing=0.6)),
    ("S_3", "cover", lambda cage: moved(cage, 0, z=0.5)),
    ("S_3", "bar_gap", lambda cage: moved(cage, 0, y=cage.bars[2].y - 0.02)),
]


@pytest.mark.parametrize(("name", "rule", "change"), MUTATIONS, ids=[f"{name} {rule}" for name, rule, _ in MUTATIONS])
def test_a_mutation_fails_its_check(name, rule, change):
    design = plain_design()
    assert design.check(name, f"wall.{rule}").status == "passed"
    check = design.edited(name, **change(design.cage(name))).check(name, f"wall.{rule}")
    assert check.status == "failed" and check.advice and check.steps()


def test_a_squat_wall_needs_inclined_bars_that_rise_and_are_anchored():
    design = squat_design()
    assert design.checks("S_1").verified
    for keys in ({"length": 1.5}, {"below": 0.2}, {"direction": 90.0}):
        spoilt = design.edited("S_1", inclined=tuple(replace(bars, **keys) for bars in design.cage("S_1").inclined))
        assert spoilt.check("S_1", "wall.inclined_bars").capacity == 0
    assert (
        design.edited("S_1", inclined=()).check("S_1", "wall.sliding").ratio > design.check("S_1", "wall.sliding").ratio
    )


def test_legs_must_be_stitched_together():
    design = core_design()
    loose = design.edited("Us_2", **horizontal(design.cage("Us_2"), reach=(0.0, 0.0)))
    assert [each.check("Us_2", "wall.junction").status for each in (design, loose)] == ["passed", "failed"]


def test_one_bar_is_checked_like_any_cage():
    design = plain_design()
    checks = design.edited("S_1", bars=design.cage("S_1").bars[:1]).checks("S_1", "S_2")
    assert checks.failed and not checks.not_checked and all(check.explanation() for check in checks)


def test_what_no_bars_can_cure_says_so():
    checks = designed(building(four_walls(1.5, 0.14), 2, earthquake("B", 0.3), 700)).checks("S_1")
    failed = {check.rule.key: check.advice for check in checks.failed}
    assert "0.15 m" in failed["wall.thickness"]
    assert all(failed[key].startswith("No bars can cure") for key in ("wall.axial_limit", "wall.web_crushing"))


def test_a_wall_may_not_stand_on_a_beam():
    project = building(four_walls() | {"M": (6, 6, rectangle(1.5, 0.25))}, 2, earthquake(), 50)
    beams = {Ref("beams", side): Beam(start=f"{side}_1", end="M_1", section="M") for side in "WE"}
    project = delete(put(project, beams), [Ref("nodes", "M_0")])
    assert designed(project).check("M_2", "wall.support").status == "failed"


@pytest.mark.parametrize("declared", ["uncoupled_walls", "dual_wall", "torsional"])
def test_large_walls_are_barred_from_class_a(declared):
    design = designed(building(four_walls(6.5), 2, earthquake("A", system_x=declared)))
    assert design.check("S_1", "wall.large_walls").status == "failed"


def test_rows_do_not_depend_on_what_else_is_asked_and_open_in_italian():
    design = core_design()
    alone, among = design.checks("Un_2").of(Ref("columns", "Un_2")), design.checks().of(Ref("columns", "Un_2"))
    assert sorted((c.rule.key, round(c.ratio, 4)) for c in alone) == sorted(
        (c.rule.key, round(c.ratio, 4)) for c in among
    )
    with language("it"):
        assert "Amplificazione del taglio sismico" in design.check("Un_2", "wall.web_crushing").explanation()


def test_a_node_between_floors_does_not_shorten_the_dissipative_zone():
    project = building(four_walls(), 4, earthquake())
    landing = {
        Ref("nodes", "L"): Node(x=6, y=0, z=1.2),
        Ref("columns", "low"): replace(project.columns["S_1"], end="L"),
        Ref("columns", "S_1"): replace(project.columns["S_1"], start="L"),
    }
    design = designed(put(project, landing))
    assert [demand_of(design, name).critical for name in ("low", "S_1", "S_2")] == approx([1.2, 1.8, 0])
    assert design.checks("low", "S_1").verified


def test_a_free_standing_wall_is_slender_over_twice_its_height():
    """15 cm by 3 m: λ = 139, and e2 = (εyd/(0.45·d))·l0²/10 with d = 95 mm."""
    project = building({"P": (0, 0, rectangle(2.0, 0.15))}, 1, load=300)
    free = designed(put(project, {Ref("levels", "1"): Level(z=3.0)})).check("P_1", "wall.bending")
    compression = 1.5 * 300 + 1.3 * 25 * 0.3 * 3
    assert free.demand == approx(compression * (6 / 200 + 6 / 300 + FYD / 200000 / (0.45 * 0.095) * 3.6), rel=0.07)
    assert designed(project).check("P_1", "wall.bending").demand == approx(0.02 * compression, rel=0.07)


def test_shear_across_a_wall_in_tension_needs_close_ties():
    project = building({"P": (0, 0, rectangle(2.0, 0.25))}, 1, load=-100)
    design = designed(replace(project, loads=(*project.loads, NodeLoad(case="G2", node="P_1", force=(0.0, 5.0, 0.0)))))
    sparse = tuple(replace(hoops, spacing=0.25) for hoops in design.cage("P_1").hoop_sets)
    assert design.checks().verified
    assert design.edited("P_1", hoop_sets=sparse).check("P_1", "wall.shear_across").status == "failed"
