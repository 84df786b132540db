"""What is reused from one edit to the next is what a scan from scratch finds."""

import random
from contextlib import suppress

import numpy as np
import pytest
from msgspec.structs import replace

from ossatura.base.errors import OssaturaError, Ref
from ossatura.model import drafting as d
from ossatura.model.drafting.draft import Draft, stem_of
from ossatura.model.drafting.storey import node_ranks
from ossatura.model.edits import add, set_field
from ossatura.model.file import from_text, to_text
from ossatura.model.loads import LineLoad
from ossatura.model.references import references
from ossatura.model.tables import entries
from ossatura.model.templates import regular_frame

USERS = ("columns", "beams", "floors", "loads")


def edited(project, draw):
    level, point = draw.choice("12"), (draw.randrange(10), draw.randrange(9))
    column, beam = (Ref(table, draw.choice([*getattr(project, table)])) for table in ("columns", "beams"))
    edits = (
        lambda: d.add_column(project, level, point, "30x60"),
        lambda: d.add_beam(project, level, (point[0], 0), (point[0], 8), "30x60"),
        lambda: d.add_node(project, level, point, z=draw.uniform(1, 7)),
        lambda: d.move(project, column, d.Motion((0.25, 0))),
        lambda: d.erase(project, draw.choice([column, beam])),
        lambda: set_field(project, [column], "section", draw.choice([*project.sections])),
        lambda: set_field(project, [Ref("levels", "2")], "z", draw.uniform(5, 7)),
        lambda: add(project, "loads", [LineLoad(case="G2", member=beam.name)]),
        lambda: replace(project, beams=dict(reversed(project.beams.items()))),
    )
    with suppress(OssaturaError):
        return draw.choice(edits)()
    return project


def history(seed):
    """With undoing, so that a project does not always follow the one it came from."""
    draw, projects = random.Random(seed), [regular_frame([5, 4], [4, 4], [3.2, 3.0])]
    for _ in range(30):
        projects.append(edited(draw.choice(projects[-3:]), draw))
        yield projects[-1]


def contents(storey):
    placed = {name: value.tolist() for name, value in vars(storey.placement).items() if isinstance(value, np.ndarray)}
    tables = {table: [*held.items()] for table, held in storey.tables.items()}
    return tables, storey.above, storey.placement.names, placed["start"], placed["end"], placed["faces"], placed["axes"]


@pytest.mark.parametrize("seed", range(4))
def test_a_storey_after_edits_is_the_one_built_from_scratch(seed):
    reused = [(project, contents(d.storey_of(project, "1"))) for project in history(seed)]
    for project, found in reused:
        # Read from a file, it shares no entity with any project seen before.
        assert contents(d.storey_of(from_text(to_text(project)), "1")) == found
        assert [name for name, _ in found[0]["nodes"]] == [n for n, rank in node_ranks(project).items() if rank == 1]


@pytest.mark.parametrize("seed", range(4))
def test_a_draft_finds_what_a_scan_finds_even_after_its_own_changes(seed):
    draw = random.Random(seed)
    for project in history(seed):
        draft = Draft(project)
        moved, end = draw.sample([*project.nodes], 2)
        gone, turned = draw.sample([*project.beams], 2)
        draft.change(Ref("nodes", moved), x=0.0, y=0.0)
        draft.change(Ref("beams", turned), end=end)
        draft.remove(Ref("beams", gone))
        wanted = {end, project.beams[gone].start, project.beams[turned].end}
        assert set(draft.users("nodes", wanted)) == {
            Ref(table, name)
            for table in USERS
            for name, entity in draft[table].items()
            if any(to == "nodes" and node in wanted for _, to, node in references(entity))
        }
        assert set(draft.nodes_over(0, 0)) == {name for name, node in draft["nodes"].items() if node.x == node.y == 0}
        taken = {stem_of(name) for name in draft["beams"]}
        made = draft.add("beams", entries(project, "beams")[gone], "T", "1")
        assert stem_of(made.name) == next(f"T{n}" for n in range(1, 99) if f"T{n}" not in taken)
