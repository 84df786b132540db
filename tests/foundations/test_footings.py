import math

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.analysis.analyse import analyse
from ossatura.analysis.results import MY, N
from ossatura.analysis.site import elastic_spectrum
from ossatura.base.errors import OssaturaError, Ref
from ossatura.design.footings.loads import edge_resultants
from ossatura.design.foundations.beam_demand import design_envelope
from ossatura.design.foundations.sizing import first_foundation
from ossatura.design.foundations.ties import tie_forces
from ossatura.model.drafting.founding import add_footings
from ossatura.model.file import load_project, save_project
from ossatura.model.footing_layout import foundation_beams
from ossatura.model.footings import Footing, FoundationOptions
from ossatura.model.frame import FREE
from ossatura.model.loads import NodeLoad
from ossatura.model.soil import Soil, SoilLayer
from ossatura.model.templates import regular_frame
from ossatura.model.validation import problems
from ossatura.pipeline.calculation import calculate
from ossatura.rebar.footing_cage import with_bars
from support.footings import HAZARD, founded, house, lone_footing, on_sand, strip, worst_of
from support.frames import changed, uniform
from support.random_buildings import random_building
from support.sheets import assert_sound

F = Ref("footings", "F")


def failing(calculation):
    return {check.rule.key for check in calculation.checks.failed}


def test_a_rigid_footing_sinks_and_turns_as_statics_says():
    project = lone_footing((20.0, 0.0, -600.0), length=3.0, width=2.0, shift=(0.2, 0.0))
    moved = analyse(project).case("G").displacements[0]
    turn = (20 * 3.6 - 600 * 0.2) / (30000 * 2 * 3**3 / 12)
    assert moved[4] == approx(turn, rel=1e-5)
    assert moved[2] == approx(-600 / (30000 * 6) + 0.2 * turn, rel=1e-5)
    spun = changed(project, "footings", "F", length=2.0, width=3.0, angle=90.0)
    assert analyse(spun).case("G").displacements[0] == approx(moved, abs=1e-9)


def test_the_checks_on_the_soil_match_a_hand_calculation():
    calculation = calculate(lone_footing((40.0, 0.0, -600.0)))
    assert worst_of(calculation, "soil.bearing").capacity == approx(400 * 2 * (2 - 2 * 40 * 3.6 / 600), rel=1e-5)
    assert worst_of(calculation, "soil.sliding").ratio == approx(
        40 / (600 * math.tan(math.radians(30)) / 1.1), rel=1e-5
    )
    assert worst_of(calculation, "footing.overturning").ratio == approx(40 * 3.6 / 600, rel=1e-5)


def test_the_forces_in_a_centred_footing_match_a_hand_calculation():
    calculation = calculate(lone_footing((0.0, 0.0, -800.0), length=2.4, width=2.4))
    cage, q = calculation.group(F).cage, 1200 / 2.4**2
    dx = 0.55 - cage.bottom_x.diameter / 2000
    dy = dx - (cage.bottom_x.diameter + cage.bottom_y.diameter) / 2000

    def along_x(key):
        return calculation.checks.by_rule(key)[0].demand

    assert along_x("footing.bending") == approx(q * 2.4 * 1.06**2 / 2)
    assert along_x("footing.shear") == approx(q * 2.4 * (1.0 - dx))
    assert along_x("footing.tie") == approx(1200 * (2.4 - 0.4) / (8 * 0.85 * dx))
    d = (dx + dy) / 2
    a = d * np.arange(1, 8) / 4
    stress = (1200 - q * (0.16 + 1.6 * a + np.pi * a**2)) / ((1.6 + 2 * np.pi * a) * d) / 1000
    assert along_x("footing.punching") == approx(stress[np.argmax(stress * a)], rel=2e-3)
    assert not any(key.startswith("footing") for key in failing(calculation))


@pytest.mark.parametrize("e", [-0.8, -0.2, 0.0, 0.3, 0.7])
def test_the_pressure_has_the_resultant_it_answers(e):
    force, moment = edge_resultants(np.array(100.0), np.array(e), 2.0, np.array(2.0))
    assert (force, moment) == approx((100, 100 * (1 + e)))


@pytest.mark.parametrize(
    ("force", "footing", "key"),
    [
        ((0, 0, -1200), {}, "soil.bearing"),
        ((100, 0, -300), {}, "footing.overturning"),
        ((200, 0, -300), {"length": 8.0, "height": 1.5}, "soil.sliding"),
        ((0, 0, 50), {}, "footing.uplift"),
        ((0, 0, -1500), {"length": 3.0, "width": 3.0, "height": 0.35}, "footing.punching"),
        ((0, 0, -1100), {"length": 4.5, "width": 1.0, "height": 0.5}, "footing.shear"),
        ((0, 0, -600), {"winkler": 1000.0}, "soil.settlement"),
        ((0, 0, -600), {"blinding": 0.0}, "footing.cover"),
        ((150, 0, -600), {"socket": True, "socket_wall": 0.15}, "socket.front_wall"),
        ((0, 0, -600), {"socket": True, "socket_depth": 0.4}, "socket.embedment"),
    ],
)
def test_a_wrong_footing_fails_the_right_check(force, footing, key):
    calculation = calculate(lone_footing(tuple(map(float, force)), **footing))
    assert key in failing(calculation)
    assert all(check.advice and "nan" not in check.explanation() for check in calculation.checks.failed)


@pytest.mark.parametrize(
    ("key", "value", "rule"),
    [
        ("diameter", 6, "footing.bending"),
        ("count", 3, "footing.spacing"),
        ("count", 90, "footing.fit"),
        ("leg", 0.9, "footing.fit"),
        ("leg", 0.0, "footing.anchorage"),
    ],
)
def test_spoiled_bars_fail_the_right_check_and_survive_the_file(key, value, rule, tmp_path):
    calculation = calculate(lone_footing((0.0, 0.0, -1000.0), length=1.4, width=2.6, height=0.5))
    assert rule not in failing(calculation)
    edited = calculation.with_bars({F: with_bars(calculation.group(F).cage, "bottom_x", key, value)})
    assert rule in failing(edited)
    save_project(edited.project, tmp_path / "pinned.ossatura")
    assert rule in failing(calculate(load_project(tmp_path / "pinned.ossatura")))


@pytest.mark.parametrize("kind", ["footings", "beams"])
def test_the_first_foundation_verifies_and_is_drawn(kind):
    calculation = founded(kind)
    assert calculation.verified, (calculation.checks.failed, calculation.checks.not_checked)
    assert first_foundation(calculation.project, kind) == calculation.project
    assert all(check.steps() for check in calculation.checks.overview())
    assert_sound(calculation)


@pytest.mark.parametrize(("seed", "kind"), [(1, "footings"), (2, "beams")])
def test_the_first_foundation_of_a_random_building_passes(seed, kind):
    project = on_sand(random_building(seed, storeys=2))
    calculation = calculate(first_foundation(replace(project, seismic=replace(project.seismic, hazard=HAZARD)), kind))
    beams = {calculation.context.refs[member] for member in np.flatnonzero(foundation_beams(calculation.project))}
    own = [c for c in calculation.checks if c.subject in beams or c.subject.table in ("footings", "foundations")]
    assert own and [check for check in own if check.status != "passed"] == []


def test_a_socket_is_sized_until_it_passes():
    project = first_foundation(on_sand(lone_footing((120.0, 60.0, -500.0), kind="G1", socket=True)), "footings")
    assert project.footings["F"].socket_wall > 0.2
    assert [check for check in calculate(project).checks.of(F) if check.status != "passed"] == []


def test_a_tie_takes_its_share_of_the_weight_on_the_columns_it_joins():
    calculation = founded("footings")
    results, member = calculation.results, calculation.context.placement.index["TF1"]
    feet = results.stations.at_faces[results.placement.column_above[results.placement.nodes[member]], 0]
    pull = 0.3 * elastic_spectrum(calculation.project, "SLC").S * 0.17 * -results.seismic().gravity[feet, N].mean()
    assert tie_forces(calculation.context)[member] == approx(pull)
    envelope, station = design_envelope(calculation.context, "SLV"), results.stations.at_faces[member, 0]
    assert (envelope.low[station, N], envelope.high[station, N]) == approx((-pull, pull), abs=0.1)
    assert envelope.low[station, MY] <= 1.1 * results.envelope("SLV").low[station, MY] + 1e-9
    assert worst_of(calculation, "beam.foundation_steel").demand == approx(0.002 * 40 * 50)


def test_footings_must_be_tied_unless_their_displacements_are_allowed_for():
    project = founded("footings").project
    loose = replace(project, beams={name: beam for name, beam in project.beams.items() if name != "TF1"})
    assert "foundation.tied" in failing(calculate(loose))
    allowed = replace(loose, foundations=FoundationOptions(displacements_allowed_for=True))
    assert "foundation.tied" not in failing(calculate(allowed))


def test_the_demand_follows_the_option():
    def bearing(demand):
        project = replace(founded("footings").project, foundations=FoundationOptions(demand=demand))
        return worst_of(calculate(project), "footing.overturning").ratio

    assert bearing("non_dissipative") > 1.5 * bearing("seismic")


def test_a_beam_that_lifts_off_the_soil_is_reported():
    project = on_sand(strip([2.0, 12.0], loads=[NodeLoad(case="G2", node="N0", force=(0.0, 0.0, -300.0))]))
    calculation = calculate(replace(project, soil=replace(project.soil, founding_depth=0.0)))
    assert "foundation_beam.soil_tension" in failing(calculation)
    assert any("in tension" in warning for warning in calculation.warnings)


def test_bad_foundations_get_a_clear_message():
    project = founded("footings").project
    bare = replace(
        house(), footings={name: f for name, f in project.footings.items() if name != "F1"}, concretes=project.concretes
    )
    assert [(p.is_error, "outside every foundation" in p.message) for p in problems(bare)] == [(False, True)]
    for wrong, words in (
        (changed(bare, "nodes", "P1_0", restraints=FREE), "outside every foundation"),
        (changed(project, "footings", "F1", winkler=0.0), "modulus is zero"),
        (changed(project, "beams", "TF1", winkler=0.0), "modulus is zero"),
        (changed(project, "footings", "F1", shift=(0.9, 0.0)), "overhangs"),
        (changed(project, "footings", "F1", length=9.0), "overlaps"),
        (changed(project, "footings", "F1", node="P1_1"), "not the foot"),
    ):
        with pytest.raises(OssaturaError, match=words):
            analyse(wrong)
    with pytest.raises(OssaturaError, match="another kind"):
        first_foundation(project, "raft")


def test_a_column_left_on_a_restraint_is_not_verified():
    calculation = calculate(add_footings(house(), ["P1_0"], Footing(node="")))
    assert sum(check.rule.key == "foundation.missing" for check in calculation.checks.not_checked) == 5


def test_no_support_takes_load_off_a_footing():
    project = lone_footing((0.0, 0.0, -600.0))
    pinned = calculate(changed(project, "nodes", "A0", restraints="111001"))
    assert worst_of(pinned, "soil.bearing").demand == approx(900)
    assert any("replaces its restraints" in warning for warning in pinned.warnings)
    with pytest.raises(OssaturaError, match="springs"):
        analyse(changed(project, "nodes", "A0", springs=(0.0, 0.0, 1e5, 0.0, 0.0, 0.0)))


def test_columns_too_close_for_footings_are_sent_to_another_kind():
    with pytest.raises(OssaturaError, match="too close"):
        first_foundation(regular_frame([1.0], [4.0], [3.0]), "footings")


def test_a_beam_bears_as_a_strip_with_the_soil_above_it():
    soil = Soil(founding_depth=1.6, bearing_limit=150.0, base_friction=30.0)
    calculation = calculate(strip([6.0], loads=[uniform("T1", 100.0)], soil=soil))
    check = worst_of(calculation, "foundation_beam.bearing")
    assert (check.demand, check.capacity) == approx((1.5 * 100 + 1.3 * 18 * 1.0, 150), rel=1e-4)
    assert check.status == "failed" and "Widen" in check.advice


def test_under_water_the_eccentricity_is_that_of_the_buoyant_load():
    project = lone_footing((20.0, 0.0, -300.0))
    dry, wet = (
        calculate(
            replace(project, soil=Soil(founding_depth=2.0, water_depth=depth, bearing_limit=400.0))
        ).checks.by_rule("soil.bearing")[0]
        for depth in (None, 0.0)
    )
    moment = dry.demand * (2 - dry.capacity / 400 / 2) / 2
    assert moment == approx(1.5 * 20 * 3.6)
    assert wet.capacity == approx(400 * 2 * (2 - 2 * moment / (wet.demand - 9.81 * 2 * 4)), rel=1e-3)


def test_only_the_compressed_part_of_a_footing_adheres_to_clay():
    clay = SoilLayer(thickness=20.0, unit_weight=18.0, friction_angle=24.0, undrained_strength=20.0, modulus=10.0)
    project = replace(lone_footing((50.0, 0.0, -300.0)), soil_layers=(clay,))
    (sliding,) = calculate(project).checks.by_rule("soil.sliding")
    eccentricity = 50 * 3.6 / 300
    assert sliding.capacity == approx(3 * (1 - eccentricity) * 2 * 20 / 1.1)
