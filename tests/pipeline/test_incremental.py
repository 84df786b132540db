import random

import numpy as np
import pytest
from msgspec.structs import replace

from ossatura.base.errors import Ref
from ossatura.fem import factors
from ossatura.model.edits import add, delete, rename, set_field
from ossatura.model.faults import data_faults, faults
from ossatura.model.file import from_text, to_text
from ossatura.model.loads import LineLoad
from ossatura.model.references import every_entity
from ossatura.pipeline.calculation import calculate
from ossatura.pipeline.incremental import Recalculator
from support.calculated import small_frame


def with_a_load(calculation, draw):
    project = calculation.project
    load = LineLoad(case="G2", member=draw.choice([*project.beams]), q=(0, 0, -draw.uniform(1, 9)))
    return add(project, "loads", [load])


def with_other_bars(calculation, draw):
    group = draw.choice(calculation.reinforcement.of_kind("travata"))
    bars = tuple(replace(bar, diameter=draw.choice([14, 16, 20])) for bar in group.cage.bars)
    return calculation.with_bars({group.subjects[0]: replace(group.cage, bars=bars)}).project


def with_another_section(calculation, draw):
    return set_field(calculation.project, [Ref("beams", draw.choice([*calculation.project.beams]))], "section", "30x60")


def with_another_name(calculation, draw):
    return rename(calculation.project, "beams", {draw.choice([*calculation.project.beams]): f"N{draw.random():.6f}"})


def with_another_earthquake(calculation, draw):
    return set_field(calculation.project, [Ref("seismic", "")], "soil", draw.choice("ABC"))


EDITS = (
    with_a_load,
    with_other_bars,
    with_other_bars,
    with_another_section,
    with_another_name,
    with_another_earthquake,
)


@pytest.mark.parametrize("seed", range(2))
def test_a_run_after_edits_is_identical_to_one_from_scratch(seed):
    draw, recalculator = random.Random(seed), Recalculator()
    calculation = recalculator.calculate(small_frame())
    for edit in draw.sample(EDITS, len(EDITS)):
        calculation = recalculator.calculate(edit(calculation, draw))
        fresh = calculate(from_text(to_text(calculation.project)))
        assert [group.cage for group in calculation.reinforcement] == [group.cage for group in fresh.reinforcement]
        np.testing.assert_array_equal([c.ratio for c in calculation.checks], [c.ratio for c in fresh.checks])


def test_a_load_is_not_factored_again_and_a_bar_is_not_analysed_again(monkeypatch):
    draw, recalculator, factorings = random.Random(0), Recalculator(), []
    first = recalculator.calculate(small_frame())
    real = factors.splu
    monkeypatch.setattr(factors, "splu", lambda *given, **options: factorings.append(1) or real(*given, **options))
    loaded = recalculator.calculate(with_a_load(first, draw))
    assert (factorings, loaded.results is first.results) == ([], False)
    assert recalculator.calculate(with_other_bars(loaded, draw)).results is loaded.results
    recalculator.calculate(with_another_section(loaded, draw))
    assert factorings


@pytest.mark.parametrize("table", ["nodes", "sections", "levels", "beams", "load_cases", "floor_types"])
def test_faults_are_found_whatever_was_checked_before(table):
    sound = add(small_frame(), "loads", [LineLoad(case="G1", member="T1-2_1")])
    for name in list(getattr(sound, table))[:4]:
        assert data_faults(delete(sound, [])) == data_faults(replace(sound)) == ()
        broken = replace(sound, **{table: {key: item for key, item in getattr(sound, table).items() if key != name}})
        expected = [ref for ref, entity in every_entity(broken) for _ in faults(broken, ref, entity)]
        assert [problem.culprits[0] for problem in data_faults(broken)] == expected
