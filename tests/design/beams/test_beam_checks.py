"""Checks of hand-made cages against hand calculations, and that each fault fails the rule it should."""

import math
from functools import cache

import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.base.i18n import language
from ossatura.design.beams.kind import TRAVATA
from ossatura.rebar import beam_edits as edits
from ossatura.rebar.beam_cage import BeamBar, BeamCage, Hook, StirrupZone
from ossatura.rebar.beam_edits import Item
from support.beams import beam_data, design

FCD, FYD, FCTM, ECM, BAR = 0.85 * 25 / 1.5, 450 / 1.15, 2.565, 31476, 201.06e-6
D = 0.5 - 0.035 - 0.008 - 0.008
HOOKS = {"start_hook": Hook(length=0.4), "end_hook": Hook(length=0.4)}


def plain_cage(end, bottom=4, top=2, start=-0.1):
    faces = (("top", top), ("bottom", bottom))
    bars = tuple(BeamBar(face=f, count=n, diameter=16, start=start, end=end, **HOOKS) for f, n in faces)
    return BeamCage(bars=bars, stirrups=(StirrupZone(start=0.05, end=end - 0.15, diameter=8, spacing=0.2),))


def simple_data(**options):
    return beam_data([0, 5], "pp", load=16.25, live=5, **options)


@cache
def simple():
    """5 m, 30x50, 20 kN/m with its own weight and 5 live; 4Ø16 below and 2Ø16 above."""
    return design(simple_data()).with_cage(plain_cage(5.1))


@cache
def frame(ductility="B"):
    return design(beam_data([0, 5, 10.5, 15], "cccc", load=25, live=8, ductility=ductility))


def cracked_section(n):
    a, b, c = 0.15, 6 * n * BAR, -n * BAR * (4 * D + 2 * 0.051)
    x = (-b + math.sqrt(b * b - 4 * a * c)) / (2 * a)
    return x, 0.1 * x**3 + n * BAR * (4 * (D - x) ** 2 + 2 * (x - 0.051) ** 2)


def test_bending_and_shear_of_a_simple_beam():
    q, bending, shear = 1.3 * 20 + 1.5 * 5, simple().worst("bending"), simple().worst("shear")
    assert not simple().failing
    assert bending.demand == approx(q * 25 / 8)
    assert bending.capacity == approx(4 * BAR * FYD * 1000 * (D - 0.416 * 0.0915), rel=0.012)
    assert (shear.demand, shear.capacity) == approx((q * 2.5, 0.9 * D * 100.53e-6 / 0.2 * FYD * 2500), rel=1e-3)
    assert simple().worst("end_support").demand == approx(q * 2.5 * 2.5 / 2)


def test_service_stresses_and_cracks_of_a_simple_beam():
    x, inertia = cracked_section(15)
    assert simple().worst("concrete_rare").demand == approx(25 * 25 / 8 * x / inertia / 1000, rel=3e-3)
    assert simple().worst("steel_rare").demand == approx(15 * 25 * 25 / 8 * (D - x) / inertia / 1000, rel=3e-3)
    stress, rho = 15 * 21.5 * 25 / 8 * (D - x) / inertia / 1000, 4 * BAR / (0.3 * min(2.5 * 0.051, (0.5 - x) / 3))
    strain = (stress - 0.4 * FCTM / rho * (1 + 200000 / ECM * rho)) / 200000
    assert simple().worst("cracks_lasting").demand == approx(strain * (3.4 * 43 + 0.17 * 16 / rho), rel=5e-3)


def test_the_deflection_of_an_uncracked_beam_is_the_elastic_one():
    data = beam_data([0, 5], "pp", load=2.25) | {"beam_detailing": {"shrinkage": 0.0}}
    n = 200000 / ECM * 3.5
    inertia = 0.3 * 0.5**3 / 12 + n * 8 * BAR * 0.199**2
    found = design(data).with_cage(plain_cage(5.1, top=4)).worst("deflection")
    assert (found.demand, found.capacity) == approx((5 / 384 * 6 * 5**4 / (ECM / 3.5 * inertia), 20), rel=0.02)


def test_the_deflection_of_a_cracked_beam_is_near_the_fully_cracked_one():
    x, inertia = cracked_section(n := 200000 / ECM * 3.5)
    shrinkage = 0.4e-3 * n * BAR * (4 * (D - x) - 2 * (x - 0.051)) / inertia * 25 / 8 * 1000
    cracked = 5 / 384 * 21.5 * 5**4 / (ECM / 3.5 * inertia) + shrinkage
    assert 0.85 * cracked < simple().worst("deflection").demand < cracked
    assert "deflection" in simple().with_cage(plain_cage(5.1, bottom=1)).failing


@pytest.mark.parametrize("supports", ["f-", "-f"])
def test_a_cantilever_deflects_from_its_root(supports):
    data = beam_data([0, 2], supports, load=4.25) | {"beam_detailing": {"shrinkage": 0.0}}
    start, end = (-0.1, 1.95) if supports == "f-" else (0.05, 2.1)
    found = design(data).with_cage(plain_cage(end, top=4, start=start)).worst("deflection")
    inertia = 0.3 * 0.5**3 / 12 + 200000 / ECM * 3.5 * 8 * BAR * 0.199**2
    assert (found.demand, found.capacity) == approx((8 * 2**4 / 8 / (ECM / 3.5 * inertia), 16), rel=0.2)


def test_a_bar_cut_where_the_unshifted_moment_allows_it_fails():
    """Two bars resist 68 kNm, which the moment reaches 1.02 m from the support; the shift takes 0.51 m of that."""
    cage = plain_cage(5.1, bottom=2)
    added = [BeamBar(face="bottom", count=2, diameter=16, start=cut, end=5 - cut) for cut in (0.7, 0.15)]
    fails = [simple().with_cage(replace(cage, bars=(*cage.bars, bar))).worst("bending").ratio > 1 for bar in added]
    assert fails == [True, False]


@pytest.mark.parametrize(
    ("load", "worse"),
    [
        ({"kind": "node", "case": "G1", "node": "P2_1", "force": [150, 0, 0]}, "bending"),
        ({"kind": "line", "case": "G1", "member": "T1", "q": [0, 14, 0]}, "bending"),
        ({"kind": "line", "case": "G1", "member": "T1", "q": [0, 14, 0]}, "steel_rare"),
    ],
)
def test_axial_force_and_lateral_bending_are_never_ignored(load, worse):
    data = simple_data()
    data["loads"].append(load)
    assert design(data).with_cage(simple().cage).worst(worse).ratio > 1.2 * simple().worst(worse).ratio
    assert worse not in design(data).failing


def test_torsion_by_hand_and_waived():
    data = beam_data([0, 2], "f-", load=5)
    data["loads"].append({"kind": "node", "case": "G1", "node": "P2_1", "moment": [10, 0, 0]})
    twisted = design(data)
    assert not twisted.failing
    core = (0.3 - 0.102) * (0.5 - 0.102)
    found = twisted.with_cage(plain_cage(1.95, top=4)).worst("torsion_stirrups")
    assert found.demand == approx(10 * (13 / (2 * core) + 1.3 * 8.75 * 2 / (2 * 0.9 * D)) / FYD / 2.5, rel=0.01)
    data["beams"]["T1"]["waive_torsion"] = True
    assert not design(data).checks.by_rule("beam.torsion_stirrups")


@pytest.mark.parametrize(("ductility", "overstrength", "cot"), [("A", 1.2, 1.0), ("B", 1.1, 2.5)])
def test_capacity_shear_comes_from_the_bars_placed(ductility, overstrength, cot):
    data = beam_data([0, 5], "cc", load=16.25, ductility=ductility)
    data["nodes"]["P1_1"]["mass"] = 200.0
    portal = design(data).with_cage(plain_cage(5.25, top=4, start=-0.25))
    ends, found = TRAVATA.ends(portal.context, [portal.group]), portal.worst("capacity_shear")
    assert ends.hogging == approx(4 * BAR * FYD * 1000 * 0.41, rel=0.02)
    assert found.demand == approx(20 * 2.2 + overstrength * 2 * ends.hogging[0, 0] / 4.4, rel=1e-3)
    assert found.capacity == approx(0.9 * D * 100.53e-6 / 0.2 * FYD * 1000 * cot, rel=1e-3)
    data["beam_detailing"] = {"slab_steel": 5.0}
    data["sections"]["S1"]["b"] = 0.4
    slab = design(data).with_cage(portal.cage)
    assert TRAVATA.ends(slab.context, [slab.group]).top_area == approx(4 * BAR + 5e-4 * 0.2, rel=1e-3)


def _all(cage, table, **fields):
    return replace(cage, **{table: tuple(replace(item, **fields) for item in getattr(cage, table))})


def _lap(cage, start, end):
    first, second, *rest = cage.bars
    return replace(cage, bars=(replace(first, end=end), replace(second, start=start), *rest))


def _face(cage, face, **fields):
    return replace(cage, bars=tuple(replace(bar, **fields) if bar.face == face else bar for bar in cage.bars))


def _more(cage, **fields):
    return replace(cage, bars=(*cage.bars, BeamBar(**{"face": "top", "count": 1, "diameter": 14} | fields)))


FAULTS = {
    "bending": lambda c: _face(c, "top", count=2, diameter=8),
    "bending_seismic": lambda c: _face(c, "top", count=2, diameter=8),
    "least_steel": lambda c: _face(c, "bottom", count=2, diameter=8),
    "least_ratio": lambda c: _face(c, "bottom", count=2, diameter=14),
    "two_bars": lambda c: _face(c, "bottom", count=5, diameter=12),
    "compressed_steel": lambda c: _face(c, "top", count=4, diameter=24),
    "greatest_ratio": lambda c: _face(c, "top", count=4, diameter=26),
    "greatest_steel": lambda c: _face(c, "top", count=9, diameter=32),
    "neutral_axis": lambda c: _face(c, "top", count=5, diameter=30),
    "top_quarter": lambda c: _more(c, count=5, diameter=26, start=3, end=7, layer=2),
    "clear_spacing": lambda c: _face(c, "bottom", count=7),
    "corner_bars": lambda c: _face(c, "bottom", layer=2),
    "joint_bar": lambda c: _face(c, "top", diameter=32),
    "joint_anchorage": lambda c: _all(c, "bars", start_hook=None),
    "end_support": lambda c: _face(c, "bottom", start_hook=None, start=0.1),
    "inside": lambda c: edits.with_end_at(c, Item("bars", 0), "start", -0.4),
    "stock_length": lambda c: edits.joined(c, Item("bars", 0)),
    "lap": lambda c: _lap(c, 7.4, 8.0),
    "clear_zones": lambda c: _lap(c, 5.4, 6.9),
    "shear": lambda c: _all(c, "stirrups", spacing=0.5, diameter=6),
    "capacity_shear": lambda c: _all(c, "stirrups", spacing=0.5, diameter=6),
    "least_stirrups": lambda c: edits.removed(c, Item("stirrups", 1)),
    "stirrup_spacing": lambda c: edits.changed(c, Item("stirrups", 1), spacing=0.3, diameter=10),
    "hoop_spacing": lambda c: edits.with_end_at(c, Item("stirrups", 0), "end", 0.6),
    "hoop_diameter": lambda c: _all(c, "stirrups", diameter=5),
    "first_hoop": lambda c: edits.with_end_at(c, Item("stirrups", 0), "start", 0.37),
    "steel_rare": lambda c: _face(c, "bottom", count=2, diameter=10),
    "concrete_lasting": lambda c: _face(c, "top", count=1, diameter=8),
    "cracks_lasting": lambda c: _face(c, "bottom", count=2, diameter=10),
}


@pytest.mark.parametrize("key", FAULTS)
def test_a_fault_fails_its_rule_and_says_what_to_do(key):
    assert not frame().failing
    faulty = frame().with_cage(FAULTS[key](frame().cage))
    assert key in faulty.failing
    assert all(check.advice and check.explanation() and check.place for check in faulty.checks.failed)


def test_a_bar_anchored_past_a_joint_may_not_end_in_the_dissipative_zone():
    ends = [frame().with_cage(_more(frame().cage, start=3.0, end=end, layer=2)).failing for end in (5.7, 6.0)]
    assert ["clear_zones" in failing for failing in ends] == [True, False]


def test_a_beam_with_no_bars_fails_with_numbers():
    bare = frame().with_cage(BeamCage())
    assert {"bending", "shear", "least_steel", "first_hoop"} <= bare.failing
    assert all(check.explanation() for check in bare.checks)


def _changed(key, name, **fields):
    return lambda data: data[key][name].update(fields)


@pytest.mark.parametrize(
    ("key", "change", "figure"),
    [
        ("width", _changed("sections", "S1", b=0.18), "20 cm"),
        ("flat_width", _changed("sections", "S1", b=1.0, h=0.3), "90 cm"),
        ("joint_bar", _changed("sections", "col", b=0.25), "30 cm"),
        ("cover", lambda data: data.update(concretes={"C25/30": {"cover": 0.02}}), "35 mm"),
        ("shear", lambda data: data["loads"][0].update(q=[0, 0, -200]), "widen the web to"),
    ],
)
def test_what_no_bars_can_cure_is_said_with_a_figure(key, change, figure):
    data = beam_data([0, 5], "cc", load=10, ductility="B")
    change(data)
    assert figure in design(data).worst(key).advice


def test_each_kind_of_structure_has_its_own_rules():
    def keys(designed):
        return {rule.key.removeprefix("beam.") for rule in designed.checks.rules}

    ductile = {"capacity_shear", "hoop_spacing", "joint_bar", "least_ratio"}
    assert ductile <= keys(frame())
    assert not ductile & keys(frame("ND"))
    assert "first yield" in frame("ND").worst("bending_seismic").explanation()
    assert "bending_seismic" not in keys(frame(None))
    data = beam_data([0, 5, 10], "ccc", ductility="B")
    data["seismic"] |= {
        "use_class": "III",
        "hazard": {**data["seismic"]["hazard"], "SLO": {"ag": 0.05, "F0": 2.4, "Tc_star": 0.3}},
    }
    data["beams"]["T2"]["secondary"] = True
    important = design(data)
    assert {"bending_sld", "shear_sld"} <= keys(important)
    assert {check.subject.name for check in important.checks.by_rule("beam.capacity_shear")} == {"T1"}


def test_a_short_beam_in_class_a_needs_diagonals():
    data = beam_data([0, 2.2], "cc", load=5, ductility="A", column=0.7)
    data["nodes"]["P1_1"]["mass"] = 150.0
    data["beams"]["T1"]["waive_torsion"] = True
    short = design(data)
    assert len(short.cage.diagonals) == 2
    assert not short.failing
    assert short.with_cage(replace(short.cage, diagonals=())).failing == {"diagonals"}


def test_stirrups_lift_the_beam_that_rests_on_the_travata():
    data = beam_data([0, 2.5, 5], "p-p", load=2)
    data["nodes"]["F"] = {"level": "1", "x": 2.5, "y": 4, "restraints": "101000"}
    data["beams"]["X"] = {"start": "P2_1", "end": "F", "section": "S1", "hung": False, "releases": {"start": ["My"]}}
    data["loads"].append({"kind": "line", "case": "G1", "member": "X", "q": [0, 0, -36.25]})
    carrier = design(data)
    assert not carrier.failing
    assert {check.subject.name for check in carrier.checks.by_rule("beam.hanging")} == {"T1", "T2"}
    assert f"{1.3 * 40 * 2 / 0.8:.1f}" in carrier.worst("hanging").explanation()
    light = carrier.with_cage(_all(carrier.cage, "stirrups", spacing=0.2, diameter=6))
    assert light.failing & {"hanging", "shear"} == {"hanging"}


def test_a_beam_under_a_column_is_hooped_beside_it_and_needs_two_supports():
    def planted(points, supports):
        data = beam_data(points, supports, sections=[(0.3, 0.6)], ductility="B")
        data["nodes"]["top"] = {"x": points[-2 if supports[-1] == "c" else -1], "y": 0, "z": 5.0}
        data["columns"]["up"] = {"start": f"P{2 if supports[-1] == 'c' else 3}_1", "end": "top", "section": "col"}
        return design(data)

    sound = planted([0, 4, 8], "c-c")
    assert not sound.failing
    assert all(zone.spacing <= 0.135 for zone in sound.cage.stirrups if zone.end > 2.5 and zone.start < 5.5)
    assert "carried_column" in planted([0, 4, 5], "cc-").failing


def test_every_check_opens_in_italian():
    with language("it"):
        texts = {check.rule.key: check.explanation() + check.place for check in frame("A").checks}
    assert "Momento nella sezione" in texts["beam.bending"]
    assert not any("nan" in text.split() for text in texts.values())
