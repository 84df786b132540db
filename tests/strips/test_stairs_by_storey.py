"""Stairs go with their storey when it is copied, raised or taken out."""

from functools import cache

import pytest
from pytest import approx

from ossatura import (
    Ref,
    add_stair,
    add_storeys,
    analyse,
    calculate,
    insert_level,
    problems,
    put,
    remove_level,
    set_storey_height,
)
from ossatura.model.drafting.kinds import KINDS
from ossatura.model.drafting.levels import PARTS
from ossatura.model.drafting.transforming import on_every_level
from ossatura.model.edits import with_field
from support.strips import furnished

FIRST = Ref("stairs", "SC1")


@cache
def two_flights(told_from_below=False):
    project = add_stair(furnished(), "2", (4.5, 1.0), (0.0, 1.0), "hanging")
    if not told_from_below:
        return project
    return put(project, {FIRST: with_field(with_field(project.stairs["SC1"], "level", "1"), "above_level", 0.0)})


def climbs(project):
    """The height of the foot and of the head of every flight, upward."""
    assert not [problem.message for problem in problems(project) if problem.is_error]
    feet = [(project.levels[stair.level].z + stair.above_level, stair.rise) for stair in project.stairs.values()]
    return [z for foot, rise in sorted(feet) for z in (foot, foot + rise)]


def test_a_copied_storey_has_the_load_and_the_mass_of_its_stairs():
    taller = add_storeys(two_flights(), "2", count=2)
    bare = add_storeys(two_flights(), "2", count=2, parts=set(PARTS) - {"stairs"})
    assert (len(taller.stairs), len(bare.stairs)) == (6, 2)
    with_them, without = analyse(taller), analyse(bare)
    added = (with_them.case("QA").reactions - without.case("QA").reactions)[:, 2].sum()
    assert added == approx(4 * 4.0 * 4.5 * 1.2)
    gains = with_them.storeys.masses - without.storeys.masses
    assert gains[0] == approx(0, abs=1e-9) and min(gains[1:]) > 4
    assert add_storeys(taller, "2", count=2).stairs == taller.stairs


@pytest.mark.parametrize("told_from_below", [False, True])
def test_flights_reach_their_floors_whatever_is_done_to_the_levels(told_from_below):
    project = two_flights(told_from_below)
    assert climbs(add_storeys(project, "2", height=3.6))[4:] == approx([6.4, 8.2, 8.2, 10.0])
    assert climbs(set_storey_height(project, "2", 3.5)) == approx([3.2, 4.95, 4.95, 6.7])
    assert climbs(set_storey_height(project, "1", 4.0)) == approx([4.0, 5.6, 5.6, 7.2])
    assert climbs(insert_level(project, "1", 3.0)) == approx([6.2, 7.8, 7.8, 9.4])
    assert climbs(insert_level(project, "2", 3.0))[4:] == approx([6.4, 7.9, 7.9, 9.4])
    assert climbs(remove_level(add_storeys(project, "2", height=3.6), "2")) == approx([3.2, 5.0, 5.0, 6.8])


def test_a_storey_too_tall_for_its_risers_is_a_problem_to_mend():
    found = problems(set_storey_height(two_flights(), "2", 6.0))
    assert any("no beam carries it" in problem.message for problem in found)


def test_only_the_chosen_flight_is_copied_and_its_edited_bars_with_it():
    calculation = calculate(two_flights())
    pinned = calculation.with_bars({FIRST: calculation.group(FIRST).cage}).project
    assert set(add_storeys(pinned, "2", only=[FIRST]).stairs) == {"SC1", "SC2", "SC1_3"}
    assert [pin.stairs for pin in add_storeys(pinned, "2").pinned_bars] == [("SC1",), ("SC1_3",)]


def test_every_level_means_the_flights_above_and_below_too():
    assert on_every_level(add_storeys(two_flights(), "2"), [FIRST]) == [FIRST, Ref("stairs", "SC1_3")]


def test_only_what_belongs_to_the_ground_or_to_no_level_stays_behind():
    ground = {"footings", "piles", "pile_caps", "rafts", "raft_zones", "earth_pressures"}
    assert KINDS.keys() - set(PARTS) == ground | {"nodes", "grid_lines"}
