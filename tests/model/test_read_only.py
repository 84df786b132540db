"""Results are remembered by the identity of a project, so nothing in one may change."""

import copy
import operator
import pickle

import pytest
from msgspec.structs import replace

from ossatura import OssaturaError, Ref, set_field
from ossatura.model.fields import Entity, WithTables, fields_of
from ossatura.model.file import from_text, to_text
from support.calculated import small_frame

EDITS = {
    "set": lambda table, key: operator.setitem(table, key, None),
    "del": operator.delitem,
    "or": lambda table, key: operator.ior(table, {key: None}),
    "update": lambda table, key: table.update({key: None}),
    "setdefault": lambda table, key: table.setdefault("new"),
    "pop": lambda table, key: table.pop(key),
    "popitem": lambda table, key: table.popitem(),
    "clear": lambda table, key: table.clear(),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_in_place_is_refused_however_the_project_was_made(edit):
    made = small_frame()
    copies = from_text(to_text(made)), copy.deepcopy(made), pickle.loads(pickle.dumps(made))
    for project in (made, replace(made, sections=dict(made.sections)), *copies):
        for table in (project.sections, project.seismic.hazard, next(iter(project.floor_types.values())).loads):
            with pytest.raises(OssaturaError, match="set_field"):
                EDITS[edit](table, next(iter(table)))
        assert project == made


def test_what_a_project_was_made_from_can_change_without_it():
    sections, loads = dict(small_frame().sections), []
    project = replace(small_frame(), sections=sections, loads=loads)
    sections.clear()
    loads.append(None)
    assert project == small_frame()


def test_an_edit_shares_the_tables_that_it_leaves_alone():
    project = small_frame()
    assert set_field(project, [Ref("sections", "45x45")], "b", 0.5).nodes is project.nodes


def test_every_entity_of_a_project_with_a_mapping_guards_it():
    kinds = [Entity]
    for kind in kinds:
        kinds += kind.__subclasses__()
    holders = [kind for kind in kinds if ".model." in kind.__module__ and any(f.is_mapping for f in fields_of(kind))]
    assert holders and all(issubclass(kind, WithTables) for kind in holders)
