import math
from functools import cache

import pytest
from msgspec.structs import replace
from pytest import approx

from ossatura.design.roles import roles
from ossatura.design.walls.coupling import COUPLING_BEAMS
from ossatura.model.materials import ConcreteType
from support.walls import building, designed, earthquake, four_walls, rectangle


@cache
def coupled(depth=0.9, ductility="B", ag=0.2, angle=0.0):
    pair = {"A": (3, 3, rectangle(2.5, 0.3)), "B": (6.7, 3, rectangle(2.5, 0.3), {"angle": angle})}
    project = building(four_walls() | pair, 4, earthquake(ductility, ag), beams=[("A", "B", rectangle(0.3, depth))])
    return designed(project, COUPLING_BEAMS)


def test_the_proposal_passes_and_its_diagonals_resist_as_worked_by_hand():
    design = coupled()
    bundle = design.cage("AB_2").coupling
    assert design.checks().verified and bundle.end - bundle.start == approx(1.2)
    force = bundle.count * math.pi * bundle.diameter**2 / 4 * 450 / 1.15 / 1000
    assert design.check("AB_2", "coupling.diagonals").capacity == approx(
        2 * force * bundle.rise / math.hypot(1.2, bundle.rise)
    )


def test_diagonals_stay_under_the_roof_and_keep_their_length():
    design = coupled(depth=0.6, ag=0.5)
    group = next(group for group in design.reinforcement if group.name == "AB_4")
    bundle, pieces = group.cage.coupling, COUPLING_BEAMS.pieces(design.context, group, design.reinforcement)
    bars = [piece for piece in pieces if piece.role == "diagonal" and piece.shape.form == "bar"]
    assert max(piece.polylines()[..., 2].max() for piece in pieces) < 12 - 0.03
    assert sum(piece.count for piece in bars) == 2 * bundle.count
    assert bars[0].shape.cut_length == approx(math.hypot(1.2, bundle.rise) + 2 * bundle.anchorage, abs=0.01)


@pytest.mark.parametrize("keys", [{"depth": 0.4}, {"ductility": "ND"}, {"ag": 0.03}, {"angle": 90.0}], ids=str)
def test_any_other_beam_between_walls_is_an_ordinary_one(keys):
    context = coupled(**keys).context
    assert roles(context)[context.placement.index["AB_2"]] == "travata"


def bundle(**keys):
    return lambda cage: {"coupling": replace(cage.coupling, **keys)}


@pytest.mark.parametrize(
    ("rule", "change"),
    [
        ("diagonals", bundle(diameter=8)),
        ("diagonals", bundle(start=1.8)),
        ("diagonals", lambda cage: {"coupling": None}),
        ("bending", lambda cage: {"coupling": None, "bars": ()}),
        ("fit", bundle(rise=0.85)),
        ("bar_gap", bundle(count=20)),
        ("hoops", bundle(hoop_spacing=0.15)),
        ("anchorage", bundle(anchorage=0.6)),
        ("chords", lambda cage: {"bars": (cage.bars[0], replace(cage.bars[1], start=1.2))}),
        ("mesh", lambda cage: {"side_bars": ()}),
        ("mesh", lambda cage: {"stirrups": (replace(cage.stirrups[0], end=2.0),)}),
    ],
)
def test_a_mutation_fails_its_check(rule, change):
    check = coupled().edited("AB_2", **change(coupled().cage("AB_2"))).check("AB_2", f"coupling.{rule}")
    assert check.status == "failed" and check.advice


def test_the_cover_is_that_of_the_table():
    project = replace(coupled().context.project, concretes={"C28/35": ConcreteType(cover=0.02)})
    check = designed(project, COUPLING_BEAMS).check("AB_2", "coupling.cover")
    assert (check.status, check.demand) == ("failed", approx(0.025 + 0.010))
