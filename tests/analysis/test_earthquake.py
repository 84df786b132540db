"""Seismic analysis against hand calculations on shear-type buildings."""

from itertools import product

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.analysis.analyse import analyse
from ossatura.analysis.site import design_spectrum
from ossatura.base.errors import OssaturaError
from ossatura.model.frame import FIXED, Level, Node
from ossatura.model.loads import NodeLoad
from ossatura.model.seismic import Hazard
from support.frames import PINNED, E, bay, beam_line, changed, earthquake, rectangle, tower, uniform
from support.random_buildings import random_building

CORNERS = [(0, 0), (8, 0), (8, 5), (0, 5)]
KX, KY = E * 0.5 * 0.3**3 / 27, E * 0.3 * 0.5**3 / 27
"""Of one guided column, 3 m high."""


def shear_building(masses, seismic=None, **values):
    values = {"torsion_stiffness": 1e-9, "seismic": seismic or earthquake(), **values}
    return tower([3.0] * len(masses), CORNERS, rigid=True, guided=True, masses=masses, **values)


def acceleration(results, period, state="SLV", direction="X"):
    return 9.81 * design_spectrum(results.project, state, direction)(period)


def test_one_storey():
    results = analyse(shear_building([100.0]))
    period, storeys = 2 * np.pi * np.sqrt(100 / (4 * KX)), results.storeys
    shear, torsional = 100 * acceleration(results, period), 4 * (KX * 2.5**2 + KY * 4**2)
    assert results.fundamental_periods == approx((period, period * np.sqrt(KX / KY)))
    assert results.case("SLV_X").reactions[:, 0].sum() == approx(shear)
    assert storeys.stiffness[0] == approx([4 * KX, 4 * KY, torsional])
    assert (*storeys.mass_centres[0], *storeys.plan_sizes[0], storeys.polar_masses[0]) == approx((4, 2.5, 8, 5, 2225))
    ductility = 1 + 2 * 0.4 / period
    assert storeys.theta[0, 0] == approx(981 * ductility / (4 * KX * 3))
    # r² = 18.25 m² is under ls² = 22.25 m²: torsionally flexible, so the non-dissipative q is 2/3 of 2.
    assert results.seismic().to_non_dissipative == approx(3 / (2 / 3 * 2))


def test_centre_of_stiffness():
    project = shear_building([100.0, 80.0], sections={"S": rectangle(0.3, 0.5), "big": rectangle(0.6, 0.5)})
    storeys = analyse(changed(project, "columns", "C1", section="big")).storeys
    assert storeys.stiffness_centres == approx(np.array([[8 * 3 / 5, 5 * 9 / 11], [4, 2.5]]))
    assert storeys.stiffness[:, :2] == approx(np.array([[11 * KX, 5 * KY], [4 * KX, 4 * KY]]))


def test_every_quantity_is_combined_from_its_own_modal_values():
    """A light, tuned top storey: its two modes are close, and their drifts are far from a difference of maxima."""
    masses = np.array([200.0, 2.0])
    project = shear_building(masses.tolist(), sections={"S": rectangle(0.3, 0.5), "thin": rectangle(0.1, 0.135)})
    results = analyse(changed(project, "columns", ["A2", "B2", "C2", "D2"], section="thin"))
    low, high = 4 * KX, 4 * KX / 100
    squares, shapes = np.linalg.eigh(np.array([[low + high, -high], [-high, high]]) / np.sqrt(np.outer(masses, masses)))
    shapes /= np.sqrt(masses)[:, None]
    moved = shapes * (masses @ shapes) * acceleration(results, 2 * np.pi / np.sqrt(squares)) / squares
    r = np.sqrt(squares[0] / squares[1])
    rho = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)

    def cqc(pair):
        return np.sqrt(pair @ pair + 2 * rho * pair.prod())

    shaking, drift = results.storeys.shaking["SLV"], cqc(moved[1] - moved[0])
    assert results.case("SLV_X").displacements[1:3, 0] == approx([cqc(moved[0]), cqc(moved[1])])
    assert shaking.mean_drifts[0, :, 0] == approx([cqc(moved[0]), drift])
    assert drift > 1.1 * (cqc(moved[1]) - cqc(moved[0]))
    assert shaking.shears[0, :, 0] == approx([low * cqc(moved[0]), high * drift])
    assert shaking.column_drifts[0, 1, 0] >= drift
    assert results.forces("A2", "SLV_X").Mz == approx(high * drift / 4 * np.array([1.5, 0.75, 0, 0.75, 1.5]), abs=1e-6)


@pytest.mark.parametrize("irregular", [False, True])
def test_accidental_torsion(irregular):
    results = analyse(shear_building([100.0], earthquake(irregular_infill=irregular)))
    shears = np.diagonal(results.storeys.shaking["SLV"].shears[:, 0])
    twists = shears * np.array([5, 8]) * 0.05 * (1 + irregular) / results.storeys.stiffness[0, 2]
    along_x = np.array([shears[0] / 4 + KX * 2.5 * twists[0], KX * 2.5 * twists[1]])
    assert results.seismic().magnitudes[:, 0, 1] == approx([along_x @ (1, 0.3), along_x @ (0.3, 1)])
    assert results.storeys.shaking["SLV"].column_drifts[:, 0, 0] == approx(along_x / KX)


def test_the_envelope_is_that_of_the_32_combinations_and_the_actions_try_every_sign():
    results = analyse(random_building(2, walls=True))
    forces = np.array([results.combined(c).forces for c in results.combinations if c.limit_state == "SLV"])
    envelope = results.envelope("SLV")
    assert len(forces) == 32
    assert np.allclose(forces.max(axis=0), envelope.high) and np.allclose(forces.min(axis=0), envelope.low)
    actions, seismic = results.actions("SLV", np.array([0, 7])), results.seismic()
    added = (actions.forces - seismic.gravity[[0, 7]])[:8, 0]
    assert {tuple(row) for row in np.sign(added[:, [0, 4, 5]])} == set(product((1, -1), repeat=3))
    assert np.abs(actions.forces).max(axis=0) == approx(np.maximum(envelope.high, -envelope.low)[[0, 7]])


def test_static_actions_and_envelopes_name_their_combination():
    results = analyse(random_building(1, all_loads=True, seismic=False))
    by_name, envelope = {c.name: c for c in results.combinations}, results.envelope("ULS")
    actions = results.actions("ULS", np.array([3, 400]))
    assert actions.forces[:, 1].min(axis=0) == approx(envelope.low[400])
    worst = by_name[envelope.names[envelope.high_by[400, 4]]]
    assert results.combined(worst).forces[400, 4] == approx(envelope.high[400, 4])
    node, foot = results.placement.nodes[0, 0], results.stations.at_ends[0, 0]
    assert results.deflections(worst)[foot] == approx(results.combined(worst).displacements[node, :3], abs=1e-12)


def test_sway_has_the_sense_of_a_push_even_with_twin_modes():
    results = analyse(shear_building([100.0], sections={"S": rectangle(0.4, 0.4)}))
    assert results.seismic().sway[0, 0, 5] > 0 and results.seismic().sway[1, 0, 4] > 0
    assert np.sort(results.modes.mass_shares[:, :2].ravel()) == approx([0, 0, 0, 0, 1, 1], abs=1e-9)


def test_mass_on_restrained_nodes_stays_in_the_total():
    results = analyse(changed(shear_building([300.0, 100.0]), "nodes", ["A1", "B1", "C1", "D1"], restraints=FIXED))
    assert results.modes.total_mass == approx(400) and results.storeys.masses == approx([300, 100])
    assert results.modes.mass_shares.sum(axis=0)[:2] == approx(0.25)
    assert results.modes.held_shares[:2] == approx(0.75)
    assert results.storeys.theta[0] == approx(0)


def test_masses_are_the_seismic_weights_above_the_foundation():
    loads = [uniform("AB", 10), uniform("AB", 20, "Q"), NodeLoad(case="G2", node="A0", force=(0, 0, -500))]
    project = changed(bay(CORNERS, unit_weight=25.0, loads=loads, seismic=earthquake()), "nodes", "C1", mass=3.0)
    assert analyse(project).storeys.masses == approx([(3.75 * (26 + 6) + 8 * 16) / 9.81 + 3])


def test_a_centre_and_a_polar_mass_by_hand():
    results = analyse(changed(shear_building([100.0]), "levels", "1", mass_centre=(4.0, 3.5), polar_mass=900.0))
    torsional = 4 * (KX * 2.5**2 + KY * 4**2)
    coupled = np.array([[4 * KX / 100, 4 * KX / 300], [4 * KX / 300, (torsional + 4 * KX) / 900]])
    squares = np.sort([*np.linalg.eigvalsh(coupled), 4 * KY / 100])
    assert results.modes.periods == approx(2 * np.pi / np.sqrt(squares))
    assert (*results.storeys.mass_centres[0], results.storeys.polar_masses[0]) == approx((4, 3.5, 900))


def test_a_stiff_low_storey_is_shaken_though_the_modes_stop_at_95_per_cent():
    sections = {"S": rectangle(0.3, 0.5), "stiff": rectangle(3.0, 3.0)}
    project = changed(
        shear_building([4.0, 100.0], sections=sections), "columns", ["A1", "B1", "C1", "D1"], section="stiff"
    )
    results = analyse(project)
    assert len(results.modes.periods) == 3
    assert results.storeys.shaking["SLV"].floor_forces[0, 0, 0] == approx(4 * 0.2 * 9.81, rel=0.01)


def test_a_soft_storey_takes_1_4():
    plain = shear_building([100.0, 100.0])
    before, after = (
        analyse(p).seismic().magnitudes[0, :, 1] for p in (plain, changed(plain, "levels", "1", soft=True))
    )
    assert (after / before)[[0, 5]] == approx([1.4, 1])


def test_theta_amplifies_the_design_forces_only():
    results = analyse(tower([3.0], guided=True, masses=[230.0], seismic=earthquake()))
    theta = 230 * 9.81 * 3 / (KX * 3)
    assert 0.1 < theta < 0.2
    assert results.storeys.theta[0, 0] == approx(theta)
    assert results.seismic().magnitudes[0, 0, 1] == approx(results.case("SLV_X").forces[0, 1] / (1 - theta))
    assert results.seismic("SLD").magnitudes[0, 0, 1] == approx(results.case("SLD_X").forces[0, 1])


def test_primary_members_take_the_whole_earthquake_and_secondary_ones_its_slc_drift():
    sections = {"S": rectangle(0.3, 0.5), "thin": rectangle(0.15, 0.4)}
    points = [*CORNERS, (4, 2.5)]
    project = tower([3.0], points, rigid=True, guided=True, masses=[400.0], sections=sections, seismic=earthquake())
    results = analyse(changed(project, "columns", "E1", section="thin", secondary=True))
    assert results.storeys.secondary_shares[0, 0] == approx(0.025, rel=1e-3)
    shear = results.storeys.shaking["SLV"].shears[0, 0, 0]
    sway = np.abs(results.seismic().sway[0, :, 1])
    assert 4 * sway[0] == approx(shear, rel=1e-4)
    assert results.fundamental_periods[0] > 0.4
    assert sway[-1] == approx(KX / 10 * 1.25 * 3 * shear / (4 * KX), rel=1e-4)


def test_static_method():
    results = analyse(shear_building([100.0, 50.0], earthquake(method="static")))
    period = 2 * np.sqrt(9.81 * (150 + 50) / (4 * KX))
    assert results.modes is None and results.fundamental_periods[0] == approx(period)
    assert results.storeys.shaking["SLV"].floor_forces[0, :, 0] == approx([75 * acceleration(results, period)] * 2)
    assert "regular in height" in results.warnings[0]


def test_low_seismicity_method():
    seismic = earthquake(method="low_seismicity", hazard={"SLV": Hazard(ag=0.06, F0=2.5, Tc_star=0.3)})
    results = analyse(shear_building([50.0] * 3, seismic))
    assert results.seismic_states == ("SLV",)
    assert results.storeys.shaking["SLV"].shears[1, 0, 1] == approx(0.10 * 150 * 9.81 * 0.85)


@pytest.mark.parametrize(
    ("method", "mass", "words"), [("static", 2000.0, "T1 ≤ 1.00 s"), ("low_seismicity", 50.0, "0.200 g")]
)
def test_a_method_is_refused_outside_its_conditions(method, mass, words):
    with pytest.raises(OssaturaError, match=words):
        analyse(shear_building([mass], earthquake(method=method)))


def test_an_earthquake_with_no_mass_is_refused():
    with pytest.raises(OssaturaError, match="no mass"):
        analyse(tower([3.0], seismic=earthquake()))


def test_vertical_component_on_a_column():
    results = analyse(tower([3.0], masses=[100.0], seismic=earthquake(vertical=True)))
    period = 2 * np.pi * np.sqrt(100 * 3 / (E * 0.15))
    force = 100 * acceleration(results, period, direction="Z")
    assert results.vertical_modes.periods == approx([period])
    assert approx(force) == results.forces("A1", "SLV_Z").N
    assert results.seismic().magnitudes[:, 0, 0] == approx([0.3 * force, 0.3 * force, force])


def test_vertical_component_bends_a_span_that_has_no_node_inside():
    project = beam_line([20.0], [PINNED] * 2, loads=[uniform("T1", 10)], seismic=earthquake(vertical=True))
    nodes = {name: replace(node, level="1", z=None) for name, node in project.nodes.items()}
    nodes["spare"] = Node(level="0", x=0.0, y=0.0)
    results = analyse(replace(project, levels={"0": Level(z=0.0), "1": Level(z=3.0)}, nodes=nodes))
    peak = 0.2 * 1.35 * 2.5 * np.sqrt(0.2) / 1.5
    assert results.forces("T1", "SLV_Z").My.max() == approx(peak * 10 * 20**2 / 8)


def test_storeys_are_measured_without_an_earthquake_too():
    storeys = analyse(replace(shear_building([100.0]), seismic=None)).storeys
    assert storeys.stiffness[0, :2] == approx([4 * KX, 4 * KY]) and not storeys.shaking
