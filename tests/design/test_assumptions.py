"""What the analysis assumed must hold, or the building is not verified."""

import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura import Ref, add, analyse, regular_frame, set_field
from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.climate import with_climate
from ossatura.design.building import check_building
from ossatura.design.context import Context
from ossatura.design.storeys.regularity import assumption_warnings
from ossatura.design.storeys.tables import storey_tables
from ossatura.model.climate import Wind
from ossatura.model.frame import Releases
from ossatura.model.loads import LoadCase, NodeLoad, ThermalLoad
from ossatura.model.sections import Rectangle
from ossatura.model.seismic import Hazard, Seismic, Site
from support.frames import changed, earthquake, tower

HAZARD = {"SLD": Hazard(ag=0.05, F0=2.5, Tc_star=0.4), "SLV": Hazard(ag=0.15, F0=2.5, Tc_star=0.4)}


def frame(storeys=3, column=(0.4, 0.4), **seismic):
    project = regular_frame([5.0, 5.0], [5.0, 5.0], [3.0] * storeys, column=column)
    return replace(project, seismic=Seismic(hazard=HAZARD, **seismic))


def checked(project):
    checks = check_building(Context(project, analyse(project)))
    assert all(check.explanation() for check in checks)
    return checks


def failing(project):
    checks = checked(project)
    return {check.rule.key for check in (*checks.failed, *checks.not_checked)}


def with_heavy_floor(project):
    return set_field(project, [Ref("levels", "2")], "mass", 200.0)


def test_the_static_method_needs_regularity_both_declared_and_measured():
    assert "building.static_regularity" in failing(frame(1, method="static"))
    assert "building.static_regularity" not in failing(frame(1, method="static", regular_in_height=True))
    assert "building.static_regularity" in failing(with_heavy_floor(frame(method="static", regular_in_height=True)))


def test_a_regularity_that_is_not_there_fails_whether_declared_or_hidden_in_q():
    assert "building.regularity" in failing(with_heavy_floor(frame(regular_in_height=True)))
    assert "building.behaviour_factor" in failing(with_heavy_floor(frame(q=(3.9, 3.9))))
    assert not {"building.regularity", "building.behaviour_factor"} & failing(with_heavy_floor(frame()))


def test_what_cannot_be_measured_is_told():
    told = " ".join(assumption_warnings(analyse(frame(regular_in_height=True, system_x="coupled_walls"))))
    assert "20 % of the base moment" in told
    assert "capacity over demand" in told


def test_bracing_walls_by_the_formula_of_the_decree():
    (check,) = checked(frame(column=(1.5, 0.25))).by_rule("building.bracing")[:1]
    rigidity = 9 * 22000e3 * 3.6**0.3 / 1.2 * 0.25 * 1.5**3 / 12
    assert check.capacity == approx(0.31 * 3 / 4.6 * rigidity / 9**2)
    assert "building.bracing" in failing(frame(10, column=(1.1, 0.25)))
    assert not checked(frame()).by_rule("building.bracing")


def test_a_temperature_change_that_was_left_out_is_not_verified():
    project = add(frame(1), "load_cases", {"T": LoadCase(kind="Q", category="thermal")})
    project = replace(project, loads=(ThermalLoad(case="T", member=next(iter(project.beams)), uniform=15),))
    assert "storey.temperature" in failing(project)
    assert "storey.temperature" not in failing(set_field(project, [Ref("levels", "1")], "rigid", False))


def test_a_building_that_weighs_nothing_is_not_verified():
    assert "building.self_weight" in failing(set_field(frame(1), [Ref("load_cases", "G1")], "kind", "G2"))


def test_p_delta_and_theta_amplify_once():
    project = tower([3.0], seismic=earthquake())
    project = replace(project, loads=(NodeLoad(case="G2", node=list(project.nodes)[-1], force=(0, 0, -600)),))
    first, second = (analyse(replace(project, settings=replace(project.settings, p_delta=on))) for on in (False, True))
    assert first.storeys.theta[0, 0] > 0.1
    assert second.fundamental_periods[0] > 1.02 * first.fundamental_periods[0]
    assert second.storeys.theta == approx(first.storeys.theta, rel=0.015)
    moments = [r.seismic().magnitudes[0, 0, 5] / r.storeys.shaking["SLV"].shears[0, 0, 0] for r in (first, second)]
    assert moments[1] == approx(moments[0], rel=0.015)


@pytest.mark.parametrize(("weight", "lifted"), [(0.5, True), (6.0, False)])
def test_wind_lifts_a_light_roof(weight, lifted):
    project = replace(frame(1), seismic=None, site=Site(altitude=0), wind=Wind(zone=3, exposure="II"))
    types = {name: replace(kind, loads={"G1": weight}) for name, kind in project.floor_types.items()}
    project = replace(project, floor_types=types)
    assert ("Vento+X-sollevamento" in with_climate(project).load_cases) == lifted
    if lifted:
        pressure = 0.625e-3 * 27**2 * 1.8005  # ce of category II at its least height
        assert analyse(project).case("Vento+X-sollevamento").reactions[:, 2].sum() == approx(-100 * pressure, rel=1e-3)


def test_storey_tables_follow_the_display_units():
    results = analyse(frame(1))
    plain, shown = (
        next(table for table in storey_tables(results, units) if table.key == "shears")
        for units in (None, lambda unit: ("daN", 2) if unit == "kN" else (unit, 0))
    )
    assert shown.headers[1] == "Fx (daN)"
    assert float(shown.rows[0][1]) == approx(100 * float(plain.rows[0][1]), rel=1e-3)


def test_a_model_softer_than_half_the_gross_sections_fails():
    project = frame(1)
    assert "building.cracked_stiffness" not in failing(project)
    assert "building.cracked_stiffness" in failing(
        replace(project, settings=replace(project.settings, beam_stiffness=0.3))
    )


@pytest.mark.parametrize("change", [{"releases": Releases(start=("My",), end=("My",))}, {"secondary": True}])
def test_columns_that_no_beam_frames_have_the_q_of_a_pendulum(change):
    project = frame(1)
    along_x = [n for n, beam in project.beams.items() if project.nodes[beam.start].y == project.nodes[beam.end].y]
    x, y = checked(changed(project, "beams", along_x, **change)).by_rule("building.behaviour_factor")
    assert (x.status, x.capacity, y.status) == ("failed", 1.5, "passed")


def test_walls_declared_alone_must_take_65_per_cent_of_the_shear():
    def with_walls(length, **seismic):
        project = frame(**seismic)
        project = replace(project, sections={**project.sections, "W": Rectangle(b=length, h=0.25)})
        return changed(project, "columns", [f"P{n}_{k}" for n in (2, 8) for k in (1, 2, 3)], section="W")

    assert "building.dual_system" in failing(with_walls(1.05, system_x="uncoupled_walls"))
    assert "building.dual_system" not in failing(with_walls(1.05, system_x="dual_wall"))
    assert "building.dual_system" not in failing(with_walls(3.0, system_x="uncoupled_walls"))


def test_the_ceiling_of_a_pendulum_is_elastic_whatever_type_was_declared():
    project = frame(1, q=(1.5, 1.5))
    hinged = changed(project, "beams", list(project.beams), releases=Releases(start=("My",), end=("My",)))
    assert analyse(project).seismic().to_non_dissipative == approx(1.5 / 1.5)
    assert analyse(hinged).seismic().to_non_dissipative == approx(1.5 / (2 / 3 * 1.5))


def test_declaring_walls_does_not_lift_the_ban_on_flat_beams():
    project = regular_frame([4.0, 4.0], [4.0, 4.0], [3.0], column=(0.6, 0.6), beam=(0.6, 0.24))
    walls = {"system_x": "uncoupled_walls", "system_y": "uncoupled_walls"}
    assert "building.flat_beams" in failing(replace(project, seismic=Seismic(hazard=HAZARD, ductility="A", **walls)))


def test_a_basement_of_shear_panels_makes_no_storey():
    project = frame(2, regular_in_plan=True, regular_in_height=True, system_x="frame")
    boxed = set_field(project, [Ref("columns", "P1_1"), Ref("columns", "P9_1")], "shear_panel", True)
    assert [behaviour(each, "X").q for each in (project, boxed)] == approx([3.0 * 1.3, 3.0 * 1.1])


def test_an_empty_level_or_a_ridge_makes_no_storey():
    regular = {"regular_in_plan": True, "regular_in_height": True}
    empty = add(frame(1, **regular), "levels", {"2": {"z": 4.5}})
    ridge = add(empty, "nodes", {f"R{n}": {"level": "2", "x": 5.0 * (n - 4), "y": 5.0} for n in (4, 5, 6)})
    ridge = add(
        ridge, "columns", {f"C{n}": {"start": f"P{n}_1", "end": f"R{n}", "section": "40x40"} for n in (4, 5, 6)}
    )
    ridge = add(ridge, "beams", {f"B{n}": {"start": f"R{n}", "end": f"R{n + 1}", "section": "30x50"} for n in (4, 5)})
    assert [behaviour(project, "X").q for project in (empty, ridge)] == approx([3.0 * 1.1] * 2)
    assert [
        behaviour(each, "X").q for each in (frame(2, **regular), replace(frame(2, **regular), floors={}))
    ] == approx([3.0 * 1.3] * 2)
