"""The samples of tests/reference/formats are files as a release saved them. They are never edited."""

import json
import typing
from collections.abc import Mapping
from pathlib import Path

import msgspec
import pytest

from ossatura import Project, blank_project, load_project, problems
from ossatura.model.fields import fields_of
from ossatura.model.file import to_text

FORMATS = Path(__file__).parents[1] / "reference" / "formats"


def leaves(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(value, (*path, key))
    else:
        yield path, data


@pytest.mark.parametrize(
    "path", sorted(FORMATS.glob("*/*.ossatura")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_a_sample_opens_whole(path):
    project = load_project(path)
    written = dict(leaves(json.loads(path.read_text("utf-8"))))
    assert written.pop(("version",)) == int(path.parent.name)
    assert written.items() - set(leaves(json.loads(to_text(project)))) == set()
    assert not [problem.message for problem in problems(project) if problem.is_error]


def test_every_version_has_samples():
    current = json.loads(to_text(blank_project()))["version"]
    assert {int(path.parent.name) for path in FORMATS.glob("*/*.ossatura")} == set(range(1, current + 1))


def fields_under(hint):
    """Every (type, field) that the file can hold in a value of this type."""
    if isinstance(hint, type) and issubclass(hint, msgspec.Struct):
        for field in fields_of(hint):
            yield hint, field.name
            yield from fields_under(field.type)
    for part in typing.get_args(hint):
        yield from fields_under(part)


def fields_set(value):
    """Those that are not at their default. Only they are written, so only they would notice a change of key."""
    if isinstance(value, msgspec.Struct):
        for field in fields_of(type(value)):
            if (held := getattr(value, field.name)) != field.default:
                yield type(value), field.name
                yield from fields_set(held)
    elif isinstance(value, Mapping | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from fields_set(item)


def test_every_field_of_the_format_is_in_a_sample():
    sampled = {field for path in FORMATS.glob("*/*.ossatura") for field in fields_set(load_project(path))}
    missing = sorted(f"{kind.__name__}.{name}" for kind, name in set(fields_under(Project)) - sampled)
    assert not missing, "add a sample in which these are not at their default"
