"""Edits that treat every table alike. Each returns a new project, or refuses and changes nothing."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from msgspec.structs import replace

from ossatura.base.errors import OssaturaError, Ref, listed
from ossatura.base.i18n import tr
from ossatura.base.memo import by_identity
from ossatura.model.faults import data_faults, faults, value_fault
from ossatura.model.json_text import convert, plain
from ossatura.model.project import Project
from ossatura.model.references import every_entity, references, repointed
from ossatura.model.tables import SINGLES, TABLES, entity_at, entries, exists, name_space, named

ARCHIVES = ("concretes", "steels", "sections", "floor_types", "balcony_types", "infill_types", "pile_types")
"""Deleting one of these is refused while it is in use; any other entity takes its dependants along."""

_SINGLES = {field.name: field for field in SINGLES}


def put(project: Project, entities: Mapping[Ref, Any]) -> Project:
    """Add or replace entities, which may point to each other. A fault that an entity already had does not stop it."""
    typed = {ref: _typed(ref, entity) for ref, entity in entities.items()}
    edited = _stored(project, typed)
    for ref, entity in typed.items():
        before = entity_at(project, ref)
        if before is None and ref.table in TABLES and TABLES[ref.table].named:
            _require_usable_name(edited, ref)
        for cause in _faults(edited, ref, entity):
            if before is None or cause not in _faults(project, ref, before):
                raise OssaturaError(f"{named(ref)}: {cause}.", [ref])
    return edited


def add(project: Project, table: str, entities: Mapping[str, Any] | Iterable[Any]) -> Project:
    """Add entities by name, or, to a list such as "loads", in order."""
    if not isinstance(entities, Mapping):
        entities = {str(number): item for number, item in enumerate(entities, len(getattr(project, table)) + 1)}
    for name in entities:
        if entity_at(project, Ref(table, name)) is not None:
            raise _name_taken(Ref(table, name))
    return put(project, {Ref(table, name): entity for name, entity in entities.items()})


def set_field(project: Project, refs: Ref | Iterable[Ref], path: str, value: Any) -> Project:
    """Give one field, such as "section" or "releases.start", the same value in many entities."""
    return put(project, {ref: with_field(_existing(project, ref), path, value) for ref in listed(refs)})


def with_field(entity: Any, path: str, value: Any) -> Any:
    name, _, rest = path.partition(".")
    if name not in entity.__struct_fields__:
        raise OssaturaError(tr('There is no field "{name}".', name=name))
    return replace(entity, **{name: with_field(getattr(entity, name), rest, value) if rest else value})


def free_names(project: Project, table: str, stem: str) -> Iterable[str]:
    """Endless unused names: stem1, stem2 and so on."""
    taken = [getattr(project, key) for key in name_space(table)]
    return (name for number in itertools.count(1) if all((name := f"{stem}{number}") not in names for names in taken))


def rename(project: Project, table: str, names: Mapping[str, str]) -> Project:
    """Rename entities, old name to new, all at once, and everything that points to them."""
    renamed: dict[str, Any] = {}
    for old in names:
        _existing(project, Ref(table, old))
    for old, entity in entries(project, table).items():
        if (new := names.get(old, old)) in renamed:
            raise _name_taken(Ref(table, new))
        renamed[new] = entity
    edited = replace(project, **{table: renamed})
    for old, new in names.items():
        _require_usable_name(edited, Ref(table, new))
        if set(faults(edited, Ref(table, new), renamed[new])) - set(faults(project, Ref(table, old), renamed[new])):
            raise OssaturaError(tr("{thing} takes its values from its name.", thing=named(Ref(table, old))))
    pointing = {table, "members"} if table in name_space("members") else {table}
    result: Project = repointed(edited, lambda to, name: names.get(name, name) if to in pointing else name)
    return result


def delete(project: Project, refs: Ref | Iterable[Ref]) -> Project:
    """Delete entities, and those that cannot stand without them."""
    gone = set(listed(refs))
    for ref in gone:
        _existing(project, ref)
    remaining = _without(project, gone)
    for ref, entity in every_entity(remaining) if any(ref.table in ARCHIVES for ref in gone) else ():
        for _, table, name in references(entity):
            if table in ARCHIVES and Ref(table, name) in gone and not exists(remaining, table, name):
                message = tr("{thing} is in use by {user}.", thing=named(Ref(table, name)), user=named(ref))
                raise OssaturaError(message, [ref])
    return _without_dependants(project, remaining)


@by_identity
def sound_part(project: Project) -> Project:
    """The project without its faulty entities and their dependants: what can be placed and drawn."""
    while found := data_faults(project):
        project = _without(project, {problem.culprits[0] for problem in found})
    return project


def _without_dependants(whole: Project, project: Project) -> Project:
    def lost(table: str, name: str) -> bool:
        return not exists(project, table, name) and exists(whole, table, name)

    while True:
        orphans = {
            ref
            for ref, entity in every_entity(project)
            if any(lost(table, name) and not field.is_mapping for field, table, name in references(entity))
        }
        if not orphans:
            result: Project = repointed(project, lambda table, name: None if lost(table, name) else name)
            return result
        project = _without(project, orphans)


def _without(project: Project, gone: set[Ref]) -> Project:
    changes = {}
    for table in {ref.table for ref in gone}:
        if table in TABLES:
            kept = {name: item for name, item in entries(project, table).items() if Ref(table, name) not in gone}
            changes[table] = kept if TABLES[table].named else tuple(kept.values())
        else:
            changes[table] = _SINGLES[table].default
    return replace(project, **changes)


def _stored(project: Project, entities: Mapping[Ref, Any]) -> Project:
    tables: dict[str, dict[str, Any]] = {}
    changes = {}
    for (table, name), entity in entities.items():
        if table not in TABLES:
            changes[table] = entity
        elif table in tables:
            tables[table][name] = entity
        else:
            tables[table] = {**entries(project, table), name: entity}
    changes |= {table: held if TABLES[table].named else tuple(held.values()) for table, held in tables.items()}
    changes = {key: held for key, held in changes.items() if held != getattr(project, key)}
    return replace(project, **changes) if changes else project


def _typed(ref: Ref, entity: Any) -> Any:
    """Constructors check nothing, so an entity passes through the same gate as the file. Plain data will do too."""
    if ref.table in TABLES:
        return convert(plain(entity), TABLES[ref.table].entity_type, named(ref))
    if ref.table not in _SINGLES:
        raise OssaturaError(tr('There is no field "{name}".', name=ref.table))
    field = _SINGLES[ref.table]
    return None if entity is None and field.optional else convert(plain(entity), field.type, named(ref))


def _faults(project: Project, ref: Ref, entity: Any) -> list[str]:
    if hasattr(entity, "__struct_fields__"):
        return list(faults(project, ref, entity))
    return list(filter(None, [value_fault(entity, _SINGLES[ref.table].about)]))


def _existing(project: Project, ref: Ref) -> Any:
    if not hasattr(project, ref.table) or (entity := entity_at(project, ref)) is None:
        raise OssaturaError(tr("{thing} does not exist.", thing=named(ref)))
    return entity


def _require_usable_name(project: Project, ref: Ref) -> None:
    if not ref.name.strip() or not ref.name.isprintable():
        raise OssaturaError(tr("A name must be one line of text, and not empty."))
    if any(table != ref.table and ref.name in getattr(project, table) for table in name_space(ref.table)):
        raise _name_taken(ref)


def _name_taken(ref: Ref) -> OssaturaError:
    return OssaturaError(tr('The name "{name}" is already in use.', name=ref.name), [ref])
