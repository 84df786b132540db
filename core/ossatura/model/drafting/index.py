"""Finds the entities of a table by a key, such as the node they start from, with no scan of the whole table."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import compress, count
from operator import is_not
from typing import Any

from ossatura.base.memo import by_identity
from ossatura.model.project import Project
from ossatura.model.tables import entries

NO_NAMES = frozenset[str]()


@dataclass(frozen=True, eq=False)
class Groups:
    """The `names` under each key, for exactly one table."""

    table: object
    entities: Mapping[str, Any]
    names: Mapping[Any, frozenset[str]]

    def under_any(self, keys: Iterable[Hashable]) -> set[str]:
        return set().union(*filter(None, map(self.names.get, keys)))

    def in_order(self, keys: Iterable[Hashable]) -> list[str]:
        """As `under_any`, in the order of the table."""
        names = self.under_any(keys)
        return sorted(names, key=_positions(self.entities).__getitem__) if len(names) > 1 else [*names]


_positions = by_identity(lambda entities: dict(zip(entities, count())), kept=16)


class Index:
    """It starts from the last table it saw, and files anew every entity that is not the very same.

    `keys` must read nothing but the name and the entity that it is given.
    """

    def __init__(self, table: str, keys: Callable[[str, Any], Iterable[Hashable]]) -> None:
        self._table, self._keys = table, keys
        self._last = Groups(None, {}, {})

    def of(self, project: Project) -> Groups:
        last, table = self._last, getattr(project, self._table)
        if last.table is table:
            return last
        entities, names = entries(project, self._table), dict(last.names)
        for key, gone in self._filed(last.entities, entities).items():
            if left := names.pop(key) - gone:
                names[key] = left
        for key, come in self._filed(entities, last.entities).items():
            names[key] = names.get(key, NO_NAMES) | come
        self._last = groups = Groups(table, entities, names)
        return groups

    def _filed(self, entities: Mapping[str, Any], others: Mapping[str, Any]) -> dict[Hashable, set[str]]:
        """By key, the names of the `entities` that are not among the `others`."""
        found = defaultdict(set)
        for name in compress(entities, map(is_not, entities.values(), map(others.get, entities))):
            for key in self._keys(name, entities[name]):
                found[key].add(name)
        return found
