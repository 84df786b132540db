"""A field is described once, beside its type. File, validation, renaming, grids and inspector all read that."""

import types
import typing
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, TypeAlias

import msgspec

from ossatura.base.read_only import ReadOnly

Point: TypeAlias = tuple[float, float]
Vector: TypeAlias = tuple[float, float, float]

ZERO: Vector = (0.0, 0.0, 0.0)


class Entity(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, cache_hash=True):
    """Base of everything saved in a project. An edit makes a new value."""


class WithTables(Entity, frozen=True):
    """Base of the entities that hold mappings. It keeps read-only copies, and shares those that already are."""

    def __post_init__(self) -> None:
        for name in _containers(type(self)):
            held = getattr(self, name)
            if type(held) is not ReadOnly and isinstance(held, Mapping | list):
                msgspec.structs.force_setattr(self, name, tuple(held) if isinstance(held, list) else ReadOnly(held))


@dataclass(frozen=True)
class About:
    """What a type does not say. Limits bind every number in the field; `refers` names the table its text points to.

    `refers` is a table of the project, or "members" for columns and beams. In a mapping it is the keys that refer.
    `label`, `hint` and the values of `choices` are catalogue messages. A `hidden` field has an editor of its own.
    """

    label: str
    unit: str = ""
    above: float | None = None
    least: float | None = None
    most: float | None = None
    pattern: str | None = None
    refers: str | None = None
    choices: tuple[tuple[str, str], ...] = ()
    hint: str = ""
    hidden: bool = False


@dataclass(frozen=True)
class Field:
    """`type` is without its `None`; `default` is `msgspec.NODEFAULT` where the field is required."""

    name: str
    type: Any
    optional: bool
    default: Any
    about: About

    @property
    def required(self) -> bool:
        return self.default is msgspec.NODEFAULT

    @property
    def options(self) -> tuple[Any, ...]:
        """The values of a literal type; empty for any other."""
        return typing.get_args(self.type) if typing.get_origin(self.type) is Literal else ()

    @property
    def is_mapping(self) -> bool:
        return typing.get_origin(self.type) is Mapping


@cache
def fields_of(kind: type[msgspec.Struct]) -> tuple[Field, ...]:
    return tuple(_describe(field) for field in msgspec.structs.fields(kind))


@cache
def _containers(kind: type[msgspec.Struct]) -> tuple[str, ...]:
    return tuple(field.name for field in fields_of(kind) if typing.get_origin(field.type) in (Mapping, tuple))


def variants(hint: Any) -> tuple[Any, ...]:
    """The alternatives of a union, or the type alone."""
    return typing.get_args(hint) if typing.get_origin(hint) in (typing.Union, types.UnionType) else (hint,)


def tag_of(kind: type[msgspec.Struct]) -> str:
    """The "shape" of a section type, the "kind" of a load type."""
    return str(kind.__struct_config__.tag)


def _describe(field: msgspec.structs.FieldInfo) -> Field:
    hint, about = field.type, About(field.name)
    if typing.get_origin(hint) is Annotated:
        hint, *notes = typing.get_args(hint)
        about = next((note for note in notes if isinstance(note, About)), about)
    kinds = [kind for kind in variants(hint) if kind is not types.NoneType]
    optional = len(kinds) < len(variants(hint))
    default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
    return Field(field.name, typing.Union[tuple(kinds)], optional, default, about)  # noqa: UP007
