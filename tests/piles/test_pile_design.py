"""What is proposed passes, and each weakening fails the check that it should."""

import math
from functools import cache

import numpy as np
import pytest
import shapely
from msgspec.structs import replace
from pytest import approx

from ossatura import first_foundation
from ossatura.base.errors import Ref
from ossatura.base.i18n import language
from ossatura.design.piles.shaft import domain
from ossatura.model.drafting.piling import add_piles
from ossatura.model.edits import add
from ossatura.model.file import load_project, save_project
from ossatura.model.frame import Beam
from ossatura.model.pile_layout import clusters
from ossatura.model.piles import PileType
from ossatura.model.rafts import Raft
from ossatura.model.sections import Rectangle
from ossatura.model.seismic import Hazard
from ossatura.ntc.materials import Concrete, Steel
from ossatura.pipeline.calculation import calculate
from ossatura.rebar.pile_cage import with_value
from ossatura.section.outline import Outline
from ossatura.section.reinforced import Sections
from ossatura.section.resistance import resistance
from ossatura_resources import EXAMPLES
from support.calculated import small_frame
from support.piles import CAP, CLAY, SAND, column_on_piles
from support.sheets import assert_sound, words_of

MICROPILE = PileType(diameter=0.25, length=14.0, tube=(168.3, 10.0))


@cache
def shaken(**kind):
    return calculate(column_on_piles((0.0, 0.0, -900.0), kind=PileType(**kind), layers=(CLAY, SAND), seismic=True))


def failing(calculation):
    checks = [check for check in calculation.checks if check.subject.table.startswith("pile")]
    assert checks
    with language("it"):
        assert all(check.explanation() and check.place is not None for check in checks)
    return {check.rule.key for check in checks if check.status != "passed"}


def only(calculation, key):
    return max(calculation.checks.by_rule(key), key=lambda check: check.ratio)


@pytest.mark.parametrize("count", range(1, 10))
def test_proposal_passes_for_every_cap_and_its_bars_lie_in_the_concrete(count):
    project = column_on_piles((25.0, -15.0, -250.0 * count), piles=count, height=0.7 + 0.09 * count, angle=10.0 * count)
    calculation = calculate(project)
    assert failing(calculation) == set()
    cluster = clusters(project)[CAP]
    outline = shapely.Polygon(cluster.block.to_global(cluster.block.corners)[:, :2]).buffer(-0.049)
    for piece in calculation.pieces(calculation.group(CAP)):
        points = piece.polylines().reshape(-1, 3)
        assert piece.shape.cut_length <= 12 + 1e-9 and points[:, 2].max() < -0.049
        assert shapely.contains_xy(outline, *points[:, :2].T).all()
        below = points[points[:, 2] < -cluster.depth]
        assert (np.linalg.norm(below[:, None, :2] - cluster.heads[:, :2], axis=2).min(axis=1) < 0.245).all()


def test_tie_of_a_four_pile_cap_by_hand():
    calculation = calculate(column_on_piles())
    cap, pile = calculation.group(CAP).cage.cap, (1.5 * 1500 + 1.3 * 25 * (0.75 + 2.9**2)) / 4
    depth = 1 - 0.05 - cap.bottom[0].diameter / 2000
    assert only(calculation, "pile.compression").demand == approx(pile)
    assert calculation.checks.by_rule("pile_cap.tie")[0].demand == approx(2 * pile * (0.9 - 0.125) / (0.85 * depth))


def test_the_tabulated_domain_lies_just_inside_the_exact_one():
    layout = tuple((0.22 * math.cos(k * math.tau / 7), 0.22 * math.sin(k * math.tau / 7), 16) for k in range(7))
    materials, forces = (Concrete.of_strength(25), Steel()), np.linspace(-480, 3500, 60)[:, None]
    angles = np.linspace(0, math.tau / 7, 9)
    for first_yield in (False, True):
        sections = Sections.of(Outline.circle(0.6), *materials, [layout])
        exact = resistance(sections, -forces, np.cos(angles), np.sin(angles), first_yield=first_yield).MRd.min(axis=1)
        share = domain(0.6, *materials, layout, first_yield).at(forces[:, 0]) / exact
        assert share.max() < 1.005 and share.min() > 0.96


@pytest.mark.parametrize(
    ("path", "value", "rule"),
    [
        ("shaft.extra_length", 0.0, "pile.bending"),
        ("shaft.extra_length", 1.0, "pile.lateral"),
        ("shaft.diameter", 10, "pile.least_steel"),
        ("shaft.count", 40, "pile.clear_spacing"),
        ("shaft.pitch", 0.5, "pile.shear"),
        ("shaft.pitch", 0.15, "pile.spiral_pitch"),
        ("shaft.spiral_diameter", 6, "pile.spiral_diameter"),
        ("shaft.anchorage", 0.3, "pile.anchorage"),
        ("shaft.anchorage", 1.2, "pile.anchorage_room"),
        ("shaft.lap", 0.5, "pile.lap"),
        ("cap.bottom.1.diameter", 14, "pile_cap.tie"),
        ("cap.top.0.diameter", 12, "pile_cap.least_steel"),
        ("cap.top.0.count", 6, "pile_cap.spacing"),
        ("cap.leg", 0.1, "pile_cap.anchorage"),
        ("cap.leg", 1.0, "pile_cap.leg"),
        ("cap.ties", 0, "pile_cap.side_ties"),
    ],
)
def test_weakened_bars_fail_the_right_check(path, value, rule):
    calculation = shaken()
    cage = with_value(calculation.group(CAP).cage, path, value)
    if rule == "pile_cap.anchorage":
        cage = with_value(cage, "cap.top.0.diameter", 32)
    assert rule not in failing(calculation)
    assert rule in failing(calculation.with_bars({CAP: cage}))


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"kind": PileType(length=5.0)}, "pile.compression"),
        ({"kind": PileType(compression=300.0)}, "pile.compression"),
        ({"force": (0.0, 0.0, 2600.0)}, "pile.tension"),
        ({"force": (60.0, 0.0, -900.0), "kind": PileType(lateral=20.0)}, "pile.lateral"),
        ({"kind": PileType(settlement_limits=(0.001, 0.1))}, "pile.settlement"),
        ({"force": (60.0, 0.0, -900.0), "kind": PileType(sway_limits=(1e-4, 0.1))}, "pile.sway"),
        ({"height": 0.5}, "pile_cap.punching"),
        ({"height": 0.5, "piles": 2}, "pile_cap.shear"),
        ({"force": (0.0, 0.0, -2400.0)}, "pile_cap.strut"),
        ({"kind": replace(MICROPILE, tube=(60.0, 4.0))}, "pile.tube"),
        ({"kind": MICROPILE, "height": 0.5}, "pile.tube_embedment"),
    ],
)
def test_what_bars_cannot_cure_fails_with_a_figure(change, rule):
    calculation = calculate(column_on_piles(**change))
    assert rule in failing(calculation)
    assert any(letter.isdigit() for letter in only(calculation, rule).advice)


def test_micropiles_pass_with_no_cage_and_are_drawn():
    calculation = calculate(column_on_piles((10.0, 0.0, -400.0), kind=MICROPILE, splay=8.0))
    assert failing(calculation) == set() and calculation.group(CAP).cage.shaft is None
    assert any("Tubo" in words_of(sheet) for sheet in assert_sound(calculation))


def test_a_pile_that_may_yield_has_its_dissipative_zone():
    calculation = shaken(may_yield=True)
    cage = calculation.group(CAP).cage
    assert failing(calculation) == set()
    assert (
        cage.shaft.hoops and cage.shaft.head_length >= 6.5 and cage.shaft.head_pitch <= 6 * cage.shaft.diameter / 1000
    )
    assert only(calculation, "pile.shear").demand == approx(1.3 * only(shaken(), "pile.shear").demand)
    assert failing(calculation.with_bars({CAP: with_value(cage, "shaft.hoops", False)})) == {"pile.zone_hoops"}
    assert "pile.zone_steel" in failing(calculation.with_bars({CAP: with_value(cage, "shaft.count", 4)}))
    assert_sound(calculation)


def test_kinematic_moments_add_to_the_inertial_ones_and_call_for_bars():
    calculation = shaken(kinematic_moment=90.0)
    assert failing(calculation) == set()
    assert calculation.steel_kg > shaken().steel_kg
    assert "pile.bending" in failing(calculation.with_bars({CAP: shaken().group(CAP).cage}))


def test_edited_bars_are_saved_and_outdated_by_another_geometry(tmp_path):
    cage = with_value(shaken().group(CAP).cage, "shaft.diameter", 20)
    save_project(shaken().with_bars({CAP: cage}).project, tmp_path / "a.ossatura")
    project = load_project(tmp_path / "a.ossatura")
    group = calculate(project).group(CAP)
    assert group.pinned and not group.outdated and group.cage == cage
    changed = calculate(replace(project, pile_types={"T": MICROPILE}))
    assert changed.group(CAP).outdated and not changed.verified


def on_ground(frame):
    hazard = {**frame.seismic.hazard, "SLC": Hazard(ag=0.19, F0=2.4, Tc_star=0.36)}
    return replace(
        frame,
        seismic=replace(frame.seismic, hazard=hazard),
        soil_layers=(CLAY, SAND),
        soil=replace(frame.soil, borings=3),
    )


def test_first_caps_pass():
    assert calculate(first_foundation(on_ground(small_frame()), "piles")).verified


def test_grillage_on_piles():
    frame = add(on_ground(small_frame()), "sections", {"G": Rectangle(b=0.8, h=0.7)})
    beams = {
        f"{n}g": Beam(start=b.start[:-1] + "0", end=b.end[:-1] + "0", section="G")
        for n, b in frame.beams.items()
        if n.endswith("_1")
    }
    project = add_piles(add(frame, "beams", beams), [(n.x, n.y) for n in frame.nodes.values() if n.level == "0"])
    calculation = calculate(project)
    assert calculation.verified
    assert clusters(project)[Ref("piles", "PA1")].depth == approx(0.7)
    assert_sound(calculation)


def test_raft_on_piles_passes_all_its_load_to_them():
    raft = Raft(outline=((-1.0, -1.0), (9.5, -1.0), (9.5, 5.2), (-1.0, 5.2)), thickness=0.8, winkler=0.0)
    frame = add(on_ground(small_frame()), "rafts", {"R": raft})
    project = add_piles(frame, [(x, y) for x in (0.0, 2.25, 4.5, 8.5) for y in (0.0, 4.2)])
    calculation = calculate(project)
    reactions = calculation.results.case("G1").reactions[[cluster.node for cluster in clusters(project).values()]]
    above = calculate(small_frame()).results.case("G1").reactions[:, 2].sum()
    assert reactions[:, 2].sum() == approx(above + 25 * 0.8 * 10.5 * 6.2)
    assert failing(calculation) == set()


def test_the_example_is_verified_and_drawn():
    calculation = calculate(load_project(EXAMPLES / "pali.ossatura"))
    assert calculation.verified and not calculation.warnings
    assert any("Palo tipo D60" in words_of(sheet) for sheet in assert_sound(calculation))
