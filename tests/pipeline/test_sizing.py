"""Automatic sizing keeps its limits, and its verdict is that of a fresh calculation."""

from functools import cache

import pytest
from pytest import approx

from ossatura import (
    OssaturaError,
    Ref,
    add_wall,
    calculate,
    load_project,
    put,
    regular_frame,
    save_project,
    set_field,
    size,
)
from ossatura_app.cli import main

LIMITS = Ref("sizing", "")


def slender(**limits):
    frame = regular_frame([6.5, 5], [5], [3.4, 3.2], column=(0.3, 0.3), beam=(0.3, 0.3))
    return put(frame, {Ref("site", ""): {"comune": "Parma"}, Ref("seismic", ""): {"soil": "C"}, LIMITS: limits})


@cache
def sized():
    return size(slender(sections=3, beam_depth=0.6, trials=14))


def sides(project, member):
    section = project.sections[member.section]
    return section.b, section.h


def test_what_failed_is_verified_by_a_fresh_calculation_of_the_saved_file(tmp_path):
    assert calculate(sized().original).checks.failed
    save_project(sized().project, tmp_path / "sized.ossatura")
    assert sized().verified and calculate(load_project(tmp_path / "sized.ossatura")).verified


def test_it_keeps_the_limits():
    project = sized().project
    beams, columns = ({sides(project, m) for m in table.values()} for table in (project.beams, project.columns))
    assert len(beams) <= 3 and len(columns) <= 3 and max(h for _, h in beams) <= 0.6
    assert all(side / 0.05 == approx(round(side / 0.05)) for pair in beams | columns for side in pair)
    under = {column.end: column for column in project.columns.values()}
    stacked = [
        (sides(project, c), sides(project, under[c.start])) for c in project.columns.values() if c.start in under
    ]
    assert stacked and all(upper[0] <= lower[0] and upper[1] <= lower[1] for upper, lower in stacked)


def test_the_changes_are_those_made():
    before, after = sized().original, sized().project
    differing = {
        Ref(table, name)
        for table in ("beams", "columns")
        for name, member in getattr(before, table).items()
        if sides(before, member) != sides(after, getattr(after, table)[name])
    }
    assert {change.subject for change in sized().changes} == differing


def test_locked_members_stay_and_are_named_as_what_blocks_it():
    project = slender(trials=6)
    found = size(set_field(project, [Ref("columns", name) for name in project.columns], "locked", True))
    assert {sides(found.project, column) for column in found.project.columns.values()} == {(0.3, 0.3)}
    assert not found.verified and "locked" in {blocker.limit for blocker in found.blockers}


def test_an_oversized_frame_gets_cheaper():
    found = size(put(regular_frame([4], [4], [3], column=(0.7, 0.7), beam=(0.5, 0.8)), {LIMITS: {"trials": 8}}))
    assert found.verified and found.cost_after < 0.7 * found.cost_before


def test_with_nothing_to_change_it_says_so():
    with pytest.raises(OssaturaError, match="Nothing may change"):
        size(slender(beams=False, columns=False))


def test_the_command_writes_the_sized_project(tmp_path, capsys):
    save_project(regular_frame([4], [4], [3], column=(0.6, 0.6)), tmp_path / "a.ossatura")
    assert main(["size", str(tmp_path / "a.ossatura"), "-o", str(tmp_path / "b.ossatura"), "--trials", "8"]) == 0
    assert "60x60 →" in capsys.readouterr().out and calculate(load_project(tmp_path / "b.ossatura")).verified


def test_a_wall_keeps_the_least_side():
    project = add_wall(regular_frame([5], [5], [3.2], column=(0.5, 0.5)), "1", (1, 0), (4, 0), 0.4)
    found = size(put(project, {LIMITS: {"least_side": 0.4, "trials": 8}})).project
    assert min(min(sides(found, column)) for column in found.columns.values()) == approx(0.4)


@pytest.mark.parametrize("drawn", [0.33, 0.4])
def test_limits_with_no_step_between_them_are_kept(drawn):
    limits = {"least_side": 0.32, "column_side": 0.34, "trials": 3, "beams": False}
    found = size(put(regular_frame([3], [3], [3.2], column=(drawn, drawn)), {LIMITS: limits})).project
    assert all(0.32 <= side <= 0.34 for column in found.columns.values() for side in sides(found, column))
