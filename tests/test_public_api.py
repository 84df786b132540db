import inspect
import re
from pathlib import Path

import pytest

import ossatura
from ossatura import Motion, Ref, soil

HERE = Path(__file__).parent
PROMISED = {
    name: arguments
    for name, *arguments in map(str.split, (HERE / "reference" / "api.txt").read_text().splitlines()[2:])
}
OFFERED = {name: getattr(ossatura, name) for name in ossatura.__all__} | {
    f"soil.{name}": getattr(soil, name) for name in soil.__all__
}


def test_what_is_offered_is_what_is_promised():
    assert sorted(OFFERED) == sorted(PROMISED)


@pytest.mark.parametrize("name", [name for name, arguments in PROMISED.items() if arguments])
def test_a_call_that_worked_goes_on_working(name):
    signature = inspect.signature(OFFERED[name])
    named = {word.strip("*/="): word for word in PROMISED[name] if not word.startswith("**")}
    in_order = [argument for argument, word in named.items() if word[0] != "*"]
    assert list(signature.bind(*in_order).arguments) == in_order
    signature.bind(**{argument: None for argument, word in named.items() if word[0] != "/"})
    signature.bind(**{argument: None for argument, word in named.items() if word[-1] != "="})


def test_every_name_and_argument_is_documented():
    manual = (HERE.parent / "docs" / "python.md").read_text("utf-8")
    for name in ossatura.__all__:
        calls = re.findall(rf"`{name}\b([^`]*)`", manual)
        wanted = {word.strip("*/=") for word in PROMISED[name]}
        assert any(wanted <= set(re.findall(r"\w+", call)) for call in calls), name


@pytest.mark.parametrize(
    ("edit", "rest"),
    [
        (ossatura.set_field, ("angle", 90)),
        (ossatura.delete, ()),
        (ossatura.erase, ()),
        (ossatura.move, (Motion((0.5, 0)),)),
        (ossatura.copy, ([Motion((0, 9))],)),
    ],
)
def test_one_ref_will_do_for_many(edit, rest):
    project, column = ossatura.regular_frame([5], [4], [3]), Ref("columns", "P1_1")
    assert project != edit(project, column, *rest) == edit(project, [column], *rest)
