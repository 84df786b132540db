"""An entity as a row of single values, found from its fields' descriptions: a grid's columns and a form's editors."""

import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import msgspec

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import msg, tr
from ossatura.exchange.tables.starters import is_list, is_struct, recast, starter
from ossatura.model.faults import value_fault
from ossatura.model.fields import About, Field, fields_of, tag_of, variants
from ossatura.model.frame import DIRECTIONS
from ossatura.model.loads import LOAD_LABELS
from ossatura.model.project import Project
from ossatura.model.sections import SHAPE_LABELS
from ossatura.model.tables import SINGLES, TABLES, choices

Path: TypeAlias = tuple[str | int, ...]

ABSENT: Any = object()
"""What an entity has in a slot that belongs to another kind."""
MOST_ITEMS = 100
_KIND_LABELS = SHAPE_LABELS | LOAD_LABELS
_PARTS = {
    "psi": ("0", "1", "2"),
    "tube": ("Ø", "t"),
    "settlement_limits": ("SLE", "SLU"),
    "sway_limits": ("SLE", "SLU"),
}
_UNSEEN: Any = object()


@dataclass(frozen=True)
class Slot:
    """`titles` go from the outermost group to the field; `part` is a vector's component or a mapping's key.

    Most slots hold a value. The others say of a nested entity which kind it is, whether it is there, or how many.
    `holders` are the types along the `path`; `kinds` are the kinds of entity that have the slot.
    """

    path: Path
    titles: tuple[str, ...]
    type: Any
    about: About
    optional: bool = False
    default: Any = msgspec.NODEFAULT
    part: str = ""
    role: Literal["value", "kind", "presence", "count"] = "value"
    holders: tuple[Any, ...] = ()
    kinds: tuple[Any, ...] = ()

    @property
    def key(self) -> str:
        """As in the file, with dots: "releases.start", "q.2", "shape"."""
        tag = [variants(self.type)[0].__struct_config__.tag_field] if self.role == "kind" else []
        return ".".join(map(str, (*self.path, *tag)))

    @property
    def title(self) -> str:
        return " ".join(filter(None, (*map(tr, self.titles), self.part)))

    @property
    def is_switch(self) -> bool:
        return self.role == "presence" or (self.type is bool and not self.optional)

    @property
    def options(self) -> dict[Any, str]:
        """The values to choose from, each with its catalogue message; empty where any may be typed."""
        if self.role == "kind":
            return {tag: _KIND_LABELS.get(tag, tag) for tag in map(tag_of, variants(self.type))}
        if self.role == "presence" or self.type is bool:
            return {True: msg("Yes"), False: msg("No")}
        labels = dict(self.about.choices)
        values = typing.get_args(self.type) if typing.get_origin(self.type) is Literal else ()
        return {value: labels.get(value, str(value)) for value in values}

    def read(self, entity: Any) -> Any:
        if self.kinds and type(entity) not in self.kinds:
            return ABSENT
        for step in self.path:
            if entity is None or entity is ABSENT:
                break
            entity = _step(entity, step)
        if self.role == "value" or entity is ABSENT:
            return entity
        if self.role == "presence":
            return entity is not None
        return len(entity or ()) if self.role == "count" else entity and tag_of(type(entity))

    def written(self, entity: Any, value: Any, project: Project) -> Any:
        """The entity with this value in the slot. None in a component empties the whole vector."""
        return self._written(entity, 0, value, project)

    def _written(self, held: Any, depth: int, value: Any, project: Project) -> Any:
        if depth == len(self.path):
            return self._leaf(held, value, project)
        step, holder = self.path[depth], self.holders[depth]
        in_vector = isinstance(step, int) and not is_list(holder)
        if value is None and (held is None or in_vector):
            return None
        if held is None and in_vector:
            held = (value if value_fault(0.0, self.about) else 0.0,) * len(typing.get_args(holder))
        held = starter(holder, self.about, project) if held is None else held
        inner = self._written(_step(held, step), depth + 1, value, project)
        if isinstance(step, int):
            return (*held[:step], inner, *held[step + 1 :])
        if isinstance(held, Mapping):
            return {key: item for key, item in {**held, step: inner}.items() if item is not None}
        return msgspec.structs.replace(held, **{step: inner})

    def _leaf(self, held: Any, value: Any, project: Project) -> Any:
        if self.role == "kind" and value is not None:
            kind = next(kind for kind in variants(self.type) if tag_of(kind) == value)
            return held if type(held) is kind else recast(held, kind, project)
        if self.role == "presence":
            return (held or starter(self.type, self.about, project)) if value else None
        if self.role == "count":
            filler = held[-1] if held else starter(self.type, self.about, project)
            return (*(held or ()), *[filler] * value)[:value]
        return value

    def emptied(self) -> Any:
        """What an empty cell stands for."""
        if self.optional:
            return None
        if self.default is msgspec.NODEFAULT:
            raise OssaturaError(tr("a value is needed"))
        return self.default


def _step(held: Any, step: str | int) -> Any:
    if isinstance(step, int):
        return held[step] if step < len(held) else ABSENT
    return held.get(step) if isinstance(held, Mapping) else getattr(held, step, ABSENT)


def table_slots(project: Project, table: str) -> list[Slot]:
    """The columns of a table: those of all its kinds of entity. Lists of nested entities take one column each."""
    merged: dict[tuple[Any, ...], Slot] = {}
    root = _root(table)
    for kind in TABLES[table].kinds:
        for slot in _Walk(project).fields(root, kind, _UNSEEN):
            known = merged.get(key := (slot.key, slot.about.unit, slot.type), slot)
            merged[key] = replace(known, kinds=(*known.kinds, kind))
    return [*_kind_slot(root), *sorted(merged.values(), key=_rarity)]


def _rarity(slot: Slot) -> int:
    """Names that point elsewhere come first, and vectors that are mostly left empty last."""
    if slot.about.refers:
        return 0
    return 2 if slot.optional and isinstance(slot.path[-1], int) else 1


def entity_slots(project: Project, table: str, entity: Any, only: tuple[str, ...] | None = None) -> list[Slot]:
    """The slots of one entity as it now is. `only` picks fields by their dotted names, hidden ones included."""
    slots = list(_Walk(project, only or ()).slots(_root(table), entity))
    if only is None:
        return slots
    return [slot for name in only for slot in slots if f"{slot.key}.".startswith(f"{name}.")]


def _root(table: str) -> Slot:
    if table in TABLES:
        return Slot((), (), TABLES[table].entity_type, About(TABLES[table].singular))
    field = next(field for field in SINGLES if field.name == table)
    titles = () if is_struct(field.type) else (field.about.label,)
    return Slot((), titles, field.type, field.about, field.optional, field.default)


def _kind_slot(slot: Slot) -> Iterator[Slot]:
    if len(kinds := variants(slot.type)) > 1:
        label = msg("Shape") if kinds[0].__struct_config__.tag_field == "shape" else msg("Kind")
        yield replace(slot, titles=(*slot.titles, label), role="kind", default=msgspec.NODEFAULT)


@dataclass(frozen=True)
class _Walk:
    project: Project
    wanted: tuple[str, ...] = ()

    def slots(self, slot: Slot, value: Any) -> Iterator[Slot]:
        origin, arguments = typing.get_origin(slot.type), typing.get_args(slot.type)
        if is_struct(slot.type):
            yield from self._entity(slot, value)
        elif origin is Mapping and (keys := self._keys(slot, value)) is not None:
            for key in keys:
                item = _within(slot, key, type=arguments[1], optional=True, about=replace(slot.about, refers=None))
                item = replace(item, titles=(*slot.titles, key)) if is_struct(item.type) else replace(item, part=key)
                yield from self.slots(item, value if value is _UNSEEN else (value or {}).get(key))
        elif is_list(slot.type) and is_struct(arguments[0]) and value is not _UNSEEN:
            about = About(slot.about.label, least=0, most=MOST_ITEMS)
            yield replace(slot, type=arguments[0], role="count", about=about, default=0, optional=False)
            for index, item in enumerate(value or ()):
                titles = (*slot.titles, str(index + 1))
                yield from self.slots(_within(slot, index, type=arguments[0], titles=titles, optional=False), item)
        elif origin is tuple and set(arguments) <= {float, int}:
            for index, part in enumerate(_parts(slot, len(arguments))):
                default = slot.default[index] if isinstance(slot.default, tuple) else msgspec.NODEFAULT
                yield _within(slot, index, type=arguments[index], part=part, default=default)
        else:
            yield slot

    def _entity(self, slot: Slot, value: Any) -> Iterator[Slot]:
        if slot.optional:
            yield replace(slot, titles=slot.titles or (slot.about.label,), role="presence")
        if value is None and not any(name.startswith(f"{slot.key}.") or not slot.path for name in self.wanted):
            return
        yield from _kind_slot(slot)
        for kind in variants(slot.type) if value is _UNSEEN or value is None else (type(value),):
            yield from self.fields(slot, kind, value)

    def fields(self, slot: Slot, kind: Any, value: Any) -> Iterator[Slot]:
        for field in fields_of(kind):
            inner = _field_slot(slot, kind, field)
            if not field.about.hidden or any(f"{name}.".startswith(f"{inner.key}.") for name in self.wanted):
                yield from self.slots(inner, value if value is _UNSEEN else getattr(value, field.name, None))

    def _keys(self, slot: Slot, value: Any) -> list[str] | None:
        """A key that points nowhere is listed too, so that it can be emptied."""
        if slot.about.refers:
            held = value if isinstance(value, Mapping) else ()
            return list(dict.fromkeys([*choices(self.project, slot.about.refers), *held]))
        return list(typing.get_args(typing.get_args(slot.type)[0])) or None


def _within(slot: Slot, step: str | int, **changes: Any) -> Slot:
    return replace(slot, path=(*slot.path, step), holders=(*slot.holders, slot.type), **changes)


def _field_slot(slot: Slot, kind: Any, field: Field) -> Slot:
    titles, holders = (*slot.titles, field.about.label), (*slot.holders, kind)
    default = () if field.required and is_list(field.type) else field.default
    return Slot((*slot.path, field.name), titles, field.type, field.about, field.optional, default, holders=holders)


def _parts(slot: Slot, count: int) -> tuple[str, ...]:
    usual = DIRECTIONS[:count] if count in (2, 3, 6) else tuple(str(number + 1) for number in range(count))
    return _PARTS.get(str(slot.path[-1]), usual) if slot.path else usual
