"""Cages that could not be built, or would not work, are never verified; nor are beams of unusual proportions."""

from functools import cache

import numpy as np
import pytest
import shapely
from msgspec.structs import replace
from pytest import approx

from ossatura.base.i18n import language
from ossatura.design.beams import sections
from ossatura.design.beams.kind import TRAVATA, place_groups
from ossatura.design.beams.placed import BOTTOM
from ossatura.rebar.beam_cage import BeamBar, BeamCage, Diagonals, Hook, SideBars, StirrupZone
from support.beams import beam_data, design


@cache
def frame():
    return design(beam_data([0, 5, 10.5, 15], "cccc", load=25, live=8, ductility="B"))


def _hooked(cage, hook):
    return replace(cage, bars=(replace(cage.bars[0], start_hook=hook), *cage.bars[1:]))


def _more(cage, table, item):
    return replace(cage, **{table: (*getattr(cage, table), item)})


def _zones(cage, **fields):
    return replace(cage, stirrups=tuple(replace(zone, **fields) for zone in cage.stirrups))


def _gap(cage):
    first, *rest = cage.stirrups
    halves = (replace(first, end=0.5, spacing=0.05), replace(first, start=0.6, spacing=0.03))
    return replace(cage, stirrups=(*halves, *rest))


SPOILED = [
    ("inside", lambda cage: _hooked(cage, Hook(length=0.6, angle=45))),
    ("inside", lambda cage: _hooked(cage, Hook(length=0.9, tail=0.9))),
    ("inside", lambda cage: _more(cage, "stirrups", StirrupZone(start=14, end=17, diameter=8, spacing=0.1))),
    ("inside", lambda cage: _more(cage, "diagonals", Diagonals(at=0.5, count=2, diameter=16, tail=2))),
    ("stock_length", lambda cage: _more(cage, "side_bars", SideBars(per_side=1, diameter=12, start=0, end=15))),
    ("layers", lambda cage: _more(cage, "side_bars", SideBars(per_side=12, diameter=12, start=0, end=5))),
    ("held_legs", lambda cage: _zones(cage, legs=12)),
    ("least_stirrups", _gap),
    ("corner_bars", lambda cage: BeamCage()),
]


@pytest.mark.parametrize(("rule", "spoil"), SPOILED)
def test_a_spoiled_cage_fails(rule, spoil):
    assert not frame().failing
    spoiled = frame().with_cage(spoil(frame().cage))
    assert rule in spoiled.failing
    with language("it"):
        assert all(check.explanation() for check in spoiled.checks.failed)


def test_layers_stay_in_their_half_of_a_flat_beam():
    flat = design(beam_data([0, 4], "pp", [(0.8, 0.24)], load=10))
    bar = BeamBar(face="bottom", count=2, diameter=16, start=1, end=3, layer=3)
    assert flat.with_cage(_more(flat.cage, "bars", bar)).failing - flat.failing >= {"layers"}


def test_the_hooks_of_a_beam_wider_than_its_column_do_not_hang_under_it():
    flat = design(beam_data([0, 5], "cc", [(0.7, 0.3)], load=10, ductility="B", column=0.45))
    assert not flat.failing
    assert max(bar.start_hook.length for bar in flat.cage.bars if bar.start_hook) <= 0.3 - 0.07
    assert "inside" in flat.with_cage(_hooked(flat.cage, Hook(length=0.8))).failing


def test_the_proposal_gives_every_leg_its_bars():
    heavy = design(beam_data([0, 2.2], "cc", [(0.5, 0.6)], load=700, ductility="A"))
    assert max(zone.legs for zone in heavy.cage.stirrups) > 2
    assert "held_legs" not in heavy.failing


def test_a_stub_of_bar_does_not_raise_the_neutral_axis():
    plain = design(beam_data([0, 5], "pp", load=45))
    stub = BeamBar(face="top", count=4, diameter=24, start=2.4, end=2.6, layer=2)
    assert (
        plain.with_cage(_more(plain.cage, "bars", stub)).worst("neutral_axis").demand
        >= 0.95 * plain.worst("neutral_axis").demand
    )


def test_a_bay_that_turns_in_plan_between_its_columns_has_capacity_shear():
    bent = design(beam_data([0, (3, 0.8, 0), 6], "c-c", ductility="B"))
    assert len(bent.reinforcement.groups) == 2
    assert {check.subject.name for check in bent.checks.by_rule("beam.capacity_shear")} == {"T1", "T2"}


@pytest.mark.parametrize(
    ("section", "share", "hoops"),
    [
        ({"shape": "T"}, 0.3 / 0.9, 1),
        ({"shape": "inverted_T"}, 0.3 / 0.9, 1),
        ({"shape": "I"}, 0.3 / 0.9, 2),
        ({"shape": "L", "flip_z": True}, 0.6 / 0.9, 1),
        ({"shape": "L", "flip_y": True}, 0.6 / 0.9, 1),
    ],
)
def test_flanges_get_hoops_for_their_shear_with_the_web(section, share, hoops):
    tee = design(beam_data([0, 6], "pp", [section | {"b": 0.9, "h": 0.6, "web": 0.3, "flange": 0.16}], load=30))
    assert not tee.failing
    flow = tee.worst("flange_struts")
    assert flow.demand == approx(
        max(c.demand for c in tee.checks.by_rule("beam.shear")) * share / (0.9 * 0.54), rel=0.04
    )
    assert flow.capacity == approx(0.16 * 0.5 * 0.85 * 25 / 1.5 * 1000 / 2)
    assert "flange_hoops" in tee.with_cage(_zones(tee.cage, flange_diameter=0)).failing
    assert "flange_hoops" in tee.with_cage(_zones(tee.cage, flange_diameter=20)).failing  # too thick to bend there
    span, pieces = tee.travata.spans[0], TRAVATA.pieces(tee.context, tee.group, tee.reinforcement)
    count = {role: sum(piece.count for piece in pieces if piece.role == role) for role in ("tie", "stirrup")}
    assert count["tie"] == hoops * count["stirrup"]
    points = np.concatenate([p.polylines().reshape(-1, 3) for p in pieces if p.role in ("tie", "longitudinal")])
    assert shapely.contains_xy(span.outline.polygon.buffer(-0.02), *(points - span.origin)[:, 1:].T).all()


@pytest.mark.parametrize(("points", "supports"), [([0, 2], "pp"), ([0, 0.9, 2], "p-p")])
def test_a_deep_beam_has_a_shorter_lever_arm_and_a_mesh(points, supports):
    deep = design(beam_data(points, supports, [(0.3, 1.5)], load=300))
    assert not deep.failing
    peak = 1.3 * (300 + 25 * 0.45) * 4 / 8 / (0.2 * (2 + 1.5 * 1.5))
    assert 0.5 * peak < deep.worst("deep_tie").demand <= peak * 1.001
    assert deep.worst("least_stirrups").demand == approx(6.0)
    assert "deep_mesh" in deep.with_cage(replace(deep.cage, side_bars=())).failing
    assert not frame().checks.by_rule("beam.deep_tie")


def test_a_long_thin_beam_may_buckle_sideways():
    thin = design(beam_data([0, 11], "pp", [(0.2, 1.0)], load=2)).worst("lateral_buckling")
    assert (thin.demand, thin.capacity, thin.status) == (approx(11), approx(10 / 5 ** (1 / 3)), "failed")


def test_the_deflection_after_the_walls_leaves_out_that_of_the_structure_at_once():
    data = beam_data([0, 5], "pp", load=2.25) | {"beam_detailing": {"shrinkage": 0.0}}
    assert not design(data).checks.by_rule("beam.later_deflection")
    data["levels"]["2"] = {"z": 6.0}
    found = design(data)
    at_once = 5 / 384 * 6 * 5**4 / (31476 * 0.3 * 0.5**3 / 12)
    later = found.worst("later_deflection")
    assert found.worst("deflection").demand - later.demand == approx(at_once, rel=0.1)
    assert later.capacity == approx(10)


def test_the_wings_of_a_foundation_beam_resist_the_soil():
    section = {"shape": "inverted_T", "b": 1.8, "h": 1.0, "web": 0.4, "flange": 0.3}
    data = beam_data([0, 5], "--", [section], load=330, rigid=False)
    data["beams"]["T1"]["winkler"] = 20000.0
    data["nodes"]["P1_1"]["restraints"], data["nodes"]["P2_1"]["restraints"] = "110000", "010000"
    strip = design(data)
    pressure, d = 1.3 * (330 + 25 * 0.82) / 1.8, 0.3 - 0.045
    assert strip.worst("wing_shear").demand == approx(pressure * (0.7 - d), rel=0.03)
    assert strip.worst("flange_hoops").demand == approx(2e4 * pressure * 0.7**2 / 2 / (0.85 * d * 391300), rel=0.05)
    assert not strip.failing & {"flange_hoops", "wing_shear"}
    assert "flange_hoops" in strip.with_cage(_zones(strip.cage, flange_diameter=6)).failing


def test_an_anchorage_is_no_longer_than_the_bar_that_is_cut():
    cage = frame().cage
    bar = next(bar for bar in cage.bars if bar.face == "bottom" and bar.start_hook)
    bar = replace(bar, start_hook=Hook(length=0.3), end=3.0, end_hook=None)
    alone = frame().with_cage(replace(cage, bars=(bar,)))
    cut = TRAVATA.pieces(alone.context, alone.group, alone.reinforcement)[0].shape.cut_length
    bonded, fbd = cut - (3.0 - 0.3) - 0.006 * bar.diameter, 2.25 * 0.7 * 2.565 / 1.5
    assert alone.worst("joint_anchorage").capacity == approx(4000 * fbd * bonded / bar.diameter, rel=2e-3)


def test_a_crowded_flat_beam_gets_the_compressed_bars_that_it_needs():
    crowded = design(beam_data([0, 5, 10], "ccc", [(0.8, 0.26)], load=62, live=8, column=0.65))
    assert crowded.worst("neutral_axis").ratio > 0.9
    assert not crowded.failing & {"neutral_axis", "layers"}


def test_a_flange_works_only_as_far_as_the_span_allows():
    """Over 3 m, 0.2·(0.7·3) = 0.42 m of each outstand works: a flange of 3.3 m resists as one of 1.14 m would."""
    section = {"shape": "T", "b": 3.3, "h": 0.5, "web": 0.3, "flange": 0.16}
    tee = design(beam_data([0, 3], "pp", [section], load=150))
    bars = (BeamBar(face="bottom", count=6, diameter=26, start=-0.1, end=3.1),)
    placed = place_groups(tee.context, tee.with_cage(replace(tee.cage, bars=bars)).reinforcement.groups)
    middle = np.abs(placed.s - 1.5).argmin(keepdims=True)
    layers = sections.present_layers(placed)
    pull = 6 * np.pi * 0.013**2 * 450e3 / 1.15
    for whole, width in ((False, 1.14), (True, 3.3)):
        _, x, _ = sections.resisting_moment(
            placed, layers.at(middle), middle, np.array([BOTTOM]), 0.0, False, whole=whole
        )
        assert x == approx(pull / (0.81 * width * 0.85 * 25e3 / 1.5), rel=0.005)
