"""What the decree asks of piles and the program cannot work out is shown as not checked."""

import pytest
from msgspec.structs import replace

from ossatura import Ref, add, calculate, set_field
from ossatura.model.piles import PileType
from support.piles import SAND, column_on_piles

SEISMIC = [Ref("seismic", "")]


def left_out(project):
    checks = calculate(project).checks.not_checked
    assert all(check.advice for check in checks)
    return {check.rule.key for check in checks}


@pytest.mark.parametrize(("field", "value"), [("soil", "D"), ("use_class", "III")])
def test_kinematic_moments_are_due_on_soft_soil_and_in_important_buildings(field, value):
    def due(**given):
        return "pile.kinematic" in left_out(set_field(column_on_piles(seismic=True, **given), SEISMIC, field, value))

    assert due()
    assert not due(kind=PileType(kinematic_moment=20.0))
    assert not due(layers=[replace(SAND, shear_wave_velocity=200.0)])
    assert "pile.kinematic" not in left_out(column_on_piles(seismic=True))


def test_piles_beside_a_footing_need_a_study_in_an_earthquake():
    nodes = {"C": {"level": "0", "x": 8, "y": 0}, "D": {"level": "1", "x": 8, "y": 0}}
    project = add(column_on_piles(seismic=True), "nodes", nodes)
    project = add(project, "columns", {"Q": {"start": "C", "end": "D", "section": "C"}})
    project = add(project, "footings", {"F": {"node": "C", "length": 2, "width": 2, "height": 0.6}})
    assert "foundation.mixed" in left_out(project)
    assert "foundation.mixed" not in left_out(set_field(project, [Ref("foundations", "")], "mixed_studied", True))
    assert "foundation.mixed" not in left_out(replace(project, seismic=None))
