"""§7.4.2 asks for C20/25 and B450C in everything that is built for an earthquake."""

from pathlib import Path
from types import SimpleNamespace

import pytest
from msgspec.structs import replace

import ossatura_resources
from ossatura import Ref, calculate, load_project, set_field
from ossatura.design.checks import Checks
from ossatura.design.materials import check_materials
from support.calculated import small_frame

EXAMPLES = Path(ossatura_resources.__file__).parent / "examples"


def failures(project):
    checks = Checks(check_materials(SimpleNamespace(project=project)))
    assert all(check.explanation() for check in checks)
    return {(check.rule.key, check.subject.table) for check in checks.failed}


@pytest.mark.parametrize(
    ("example", "table", "subjects"),
    [
        ("palazzina", "sections", ("columns", "beams")),
        ("plinti", "footings", ("footings",)),
        ("platea-nervata", "rafts", ("rafts",)),
        ("pali", "pile_caps", ("pile_caps",)),
        ("pali", "pile_types", ("pile_caps",)),
        ("sottovia", "shells", ("shells",)),
    ],
)
def test_weak_concrete_and_brittle_steel_fail_in_every_kind(example, table, subjects):
    project = load_project(EXAMPLES / f"{example}.ossatura")
    refs = [Ref(table, name) for name in getattr(project, table)]
    assert not failures(set_field(project, refs, "concrete", "C20/25"))
    assert failures(set_field(project, refs, "concrete", "C16/20")) == {("member.concrete_class", t) for t in subjects}
    assert failures(set_field(project, refs, "steel", "B450A")) == {("member.steel_class", t) for t in subjects}


def test_the_building_fails_only_with_an_earthquake():
    project = set_field(small_frame(), [Ref("sections", "30x50")], "steel", "B450A")
    assert "member.steel_class" in {check.rule.key for check in calculate(project).checks.failed}
    assert not failures(replace(project, seismic=None))
