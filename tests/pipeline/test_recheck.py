"""After an edit of the bars, the checks are those that a check of the whole building gives."""

from collections import Counter

import pytest
from msgspec.structs import replace

from ossatura import Ref, add_wall, calculate, put, regular_frame
from ossatura.design import building
from support.calculated import HAZARD


def rows(checks):
    return Counter((check.rule.key, check.subject, f"{check.ratio:.6f}") for check in checks)


def with_a_wall(storeys):
    project = regular_frame([5.0], [5.0], [3.4] * storeys, column=(0.5, 0.5))
    for level in range(1, storeys + 1):
        project = add_wall(project, str(level), (1.5, 0), (3.5, 0), 0.25)
    return project


@pytest.mark.parametrize("line", ["P5", "P1"], ids=["wall", "column"])
def test_bars_unlapped_through_four_storeys_are_longer_than_twelve_metres(line):
    calculation = calculate(with_a_wall(5))
    for name in (f"{line}_2", f"{line}_3", f"{line}_4"):
        calculation = calculation.with_bars({name: replace(calculation.group(name).cage, lap=None)})
    assert rows(calculation.bar_checks) == rows(building.check(calculation.context, calculation.reinforcement))
    assert max(check.demand for check in calculation.checks.failed if "length" in check.rule.key) > 12


def test_thicker_bars_in_any_member_leave_no_check_stale():
    calculation = calculate(put(with_a_wall(3), {Ref("seismic", ""): {"hazard": HAZARD}}))
    for name in ("P5_1", "P5_2", "P5_3", "P1_1", "P1_3", "P3_2", "T3-4_1", "T3-4_2"):
        cage = calculation.group(name).cage
        bars = tuple(replace(bar, diameter=bar.diameter + 4) for bar in cage.bars)
        calculation = calculation.with_bars({name: replace(cage, bars=bars)})
        assert rows(calculation.bar_checks) == rows(building.check(calculation.context, calculation.reinforcement))
