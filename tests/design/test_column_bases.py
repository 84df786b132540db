"""On a basement that does not sway, columns have their base hinge at its top (§7.4.4.2.1, §7.4.6.2.2)."""

import pytest

from ossatura import Ref, add_wall, calculate, put, regular_frame, set_field
from support.calculated import HAZARD

SIDES = (((0.25, 0), (4.75, 0)), ((5.25, 10), (9.75, 10)), ((0, 0.25), (0, 4.75)), ((10, 5.25), (10, 9.75)))


def on_basement(kind):
    project = frame = regular_frame([5.0, 5.0], [5.0, 5.0], [3.0, 3.2, 3.2], column=(0.5, 0.5))
    if kind == "restraint":
        project = set_field(project, [Ref("nodes", "P1_1"), Ref("nodes", "P9_1")], "restraints", "110000")
    for start, end in SIDES if kind in ("walls", "panels") else ():
        project = add_wall(project, "1", start, end, 0.3)
    walls = [Ref("columns", name) for name in project.columns if name not in frame.columns]
    return put(set_field(project, walls, "shear_panel", kind == "panels"), {Ref("seismic", ""): {"hazard": HAZARD}})


@pytest.mark.parametrize("kind", ["panels", "walls", "restraint", None])
def test_the_foot_on_the_basement_is_a_base(kind):
    checks = calculate(on_basement(kind)).checks
    for key in ("column.ductility", "column.base"):
        found = {check.subject.name: check.status for check in checks.by_rule(key) if "P5" in check.subject.name}
        assert found == dict.fromkeys(["P5_1", "P5_2"] if kind else ["P5_1"], "passed")
