import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.site import analysed_states, design_spectrum, hazards, non_dissipative_spectrum, state_rows
from ossatura.base.errors import OssaturaError, Ref
from ossatura.model.project import Project
from ossatura.model.sections import LSection
from ossatura.model.seismic import Hazard, Seismic, Site
from ossatura.model.templates import regular_frame

TYPED = {"SLD": Hazard(ag=0.06, F0=2.5, Tc_star=0.3), "SLV": Hazard(ag=0.2, F0=2.5, Tc_star=0.3)}
REGULAR = {"regular_in_plan": True, "regular_in_height": True}


def frame(bays=2, storeys=3, column=(0.4, 0.4), **seismic):
    project = regular_frame([5.0] * bays, [5.0], [3.0] * storeys, column=column)
    return replace(project, seismic=Seismic(soil="A", hazard=TYPED, **seismic))


def test_a_comune_gives_the_four_limit_states():
    rows = state_rows(Project(site=Site(comune="L'Aquila"), seismic=Seismic()))
    assert [(row.state, round(row.return_period)) for row in rows] == [
        ("SLO", 30),
        ("SLD", 50),
        ("SLV", 475),
        ("SLC", 975),
    ]
    assert [row.hazard.ag for row in rows] == approx([0.079, 0.104, 0.261, 0.334], abs=0.002)


def test_the_site_replaces_typed_values_unless_they_are_preferred():
    project = replace(frame(), site=Site(comune="Milano"))
    assert hazards(project)["SLV"].ag < 0.06
    assert hazards(replace(project, seismic=replace(project.seismic, prefer_typed=True)))["SLV"].ag == 0.2


@pytest.mark.parametrize(
    "site", [Site(latitude=48.85, longitude=2.35), Site(latitude=42.0), Site(comune="Atlantide"), Site(comune="Samone")]
)
def test_a_site_with_no_data_is_refused_and_never_falls_back_on_typed_values(site):
    with pytest.raises(OssaturaError) as refusal:
        analysed_states(replace(frame(), site=site))
    assert refusal.value.culprits == (Ref("site", ""),)


def test_limit_states_follow_the_use_class_and_the_method():
    def states(**seismic):
        return analysed_states(Project(site=Site(comune="Roma"), seismic=Seismic(**seismic)))

    assert states() == ("SLD", "SLV")
    assert states(use_class="III") == ("SLO", "SLD", "SLV")
    assert states(method="low_seismicity") == ("SLV",)
    with pytest.raises(OssaturaError, match="no hazard for SLV"):
        analysed_states(Project(seismic=Seismic()))


def test_plateaus_by_state_and_direction():
    project = frame(q=(4.0, 2.0))
    assert [design_spectrum(project, "SLV", axis)(0.2) for axis in "XY"] == approx([0.125, 0.25])
    assert design_spectrum(project, "SLV", "Z")(0.1) == approx(0.2 * 1.35 * 2.5 * 0.2**0.5 / 1.5)
    assert design_spectrum(project, "SLD", "X")(0.2) == approx(0.15)
    assert design_spectrum(frame(q_sld=1.5), "SLD", "X")(0.2) == approx(0.10)
    assert non_dissipative_spectrum(project, "X", "frame")(0.2) == approx(0.5 / 1.5)
    assert design_spectrum(frame(method="low_seismicity"), "SLV", "Y")([0, 0.2, 3]) == approx(0.1)


@pytest.mark.parametrize(
    ("options", "along_x", "along_y"),
    [
        (REGULAR, 3.9, 3.6),
        ({}, 2.76, 2.64),
        ({"ductility": "A", **REGULAR}, 5.85, 5.4),
        ({"storeys": 1, **REGULAR}, 3.3, 3.3),
        ({"system_x": "torsional", "system_y": "pendulum"}, 1.6, 1.5),
        ({"ductility": "ND", "system_y": "torsional"}, 1.5, 4 / 3),
        ({"column": (1.5, 0.25), "ductility": "A", **REGULAR}, 4.4, 5.4),
        ({"column": (3.0, 0.25), "storeys": 1, **REGULAR}, 2.0, 3.3),
    ],
)
def test_behaviour_factors_by_hand(options, along_x, along_y):
    found = [behaviour(frame(**options), axis) for axis in "XY"]
    assert [item.q for item in found] == approx([along_x, along_y])
    assert f"{along_x:.2f}" in found[0].steps()[-1]


def test_a_core_is_a_wall_both_ways():
    project = frame()
    core = replace(project, sections={**project.sections, "40x40": LSection(b=2.0, h=1.8, web=0.25, flange=0.25)})
    assert [behaviour(core, axis).system for axis in "XY"] == ["uncoupled_walls"] * 2


def test_the_ductility_demand_never_rests_on_less_than_the_typed_q():
    assert [behaviour(frame(q=(q, q)), "X").q0 for q in (2.0, 3.12, 3.9, 5.0)] == approx([2.5, 3.9, 3.9, 5.0])
    assert behaviour(frame(q=(3.0, 3.0), **REGULAR), "X").q0 == 3.0
