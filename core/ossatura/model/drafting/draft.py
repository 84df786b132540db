"""A working copy of a project, for an edit of many steps. It costs what it touches, however large the building."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from msgspec.structs import replace

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.model.drafting.geometry import SAME_PLACE, tidy_point
from ossatura.model.drafting.index import Index
from ossatura.model.faults import faults
from ossatura.model.fields import ZERO, Point, Vector, fields_of
from ossatura.model.frame import Node
from ossatura.model.project import Project
from ossatura.model.references import repointed
from ossatura.model.tables import TABLES, entries, name_space, named

MEMBERS = ("columns", "beams")
_CELL = 0.05


def stem_of(name: str) -> str:
    """The "P7" of "P7_2", which an entity shares with those above and below it."""
    return name.rpartition("_")[0] or name


class _Tables(dict[str, dict[str, Any]]):
    def __init__(self, project: Project) -> None:
        self.project = project

    def __missing__(self, table: str) -> dict[str, Any]:
        return self.setdefault(table, dict(entries(self.project, table)))


class Draft:
    """Read a table as `draft["beams"]`; change it only through the methods. Lists keep their numbers until the end."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._tables = _Tables(project)
        self._written: dict[Ref, None] = {}
        self._touched = defaultdict[str, set[str]](set)  # by table: the names that the project's indexes may have wrong
        self._cells = defaultdict[tuple[int, int], list[str]](list)  # of the nodes that were put
        self._stems: dict[tuple[str, str], Iterator[str]] = {}

    def __getitem__(self, table: str) -> Mapping[str, Any]:
        return self._tables[table]

    def get(self, ref: Ref) -> Any:
        if ref.table not in TABLES or ref.name not in self[ref.table]:
            raise OssaturaError(tr("{thing} does not exist.", thing=named(ref)))
        return self[ref.table][ref.name]

    def member(self, name: str) -> Ref:
        return Ref("columns" if name in self["columns"] else "beams", name)

    def put(self, ref: Ref, entity: Any) -> Ref:
        if self[ref.table].get(ref.name) != entity:
            self._tables[ref.table][ref.name] = entity
            self._note(ref)
            if ref.table == "nodes":
                self._cells[_cell(entity.x, entity.y)].append(ref.name)
        return ref

    def change(self, ref: Ref, **fields: Any) -> None:
        self.put(ref, replace(self.get(ref), **fields))

    def remove(self, ref: Ref) -> None:
        self._tables[ref.table].pop(ref.name, None)
        self._note(ref)

    def _note(self, ref: Ref) -> None:
        self._written[ref] = None
        self._touched[ref.table].add(ref.name)

    def add(self, table: str, entity: Any, letter: str = "", level: str | None = None, like: str = "") -> Ref:
        """Named as "T12_3": by the stem of `like` where that is free, else by `letter` and a new number."""
        if not TABLES[table].named:
            last = max(len(getattr(self.project, table)), int(next(reversed(self._tables[table]), 0)))
            return self.put(Ref(table, str(last + 1)), entity)
        stems = itertools.chain([stem_of(like)] if like else [], self._new_stems(table, letter))
        names = (stem if level is None else f"{stem}_{level}" for stem in stems)
        return self.put(Ref(table, next(name for name in names if self.is_free(table, name))), entity)

    def is_free(self, table: str, name: str) -> bool:
        return not any(name in self[other] for other in name_space(table))

    def _new_stems(self, table: str, letter: str) -> Iterator[str]:
        tables = ("nodes", "columns") if table in ("nodes", "columns") else (table,)
        if (tables[0], letter) not in self._stems:
            taken = {stem for other in tables for stem in self._stems_in(other)}
            self._stems[tables[0], letter] = (s for n in itertools.count(1) if (s := f"{letter}{n}") not in taken)
        return self._stems[tables[0], letter]

    def _stems_in(self, table: str) -> Iterator[object]:
        touched = self._touched[table]
        yield from (stem for stem, names in _by_stem(table).of(self.project).names.items() if not names <= touched)
        yield from (stem_of(name) for name in touched if name in self[table])

    def position(self, node: str) -> Vector:
        return self.position_of(self.get(Ref("nodes", node)))

    def position_of(self, node: Node) -> Vector:
        return node.x, node.y, self.get(Ref("levels", node.level or "")).z if node.z is None else node.z

    def axis(self, member: str) -> tuple[Vector, Vector]:
        """The line along which loads are measured: between the nodes, or the ends of the written offsets."""
        entity = self.get(self.member(member))
        start, end = self.position(entity.start), self.position(entity.end)
        return _sum(start, entity.offsets.start or ZERO), _sum(end, entity.offsets.end or ZERO)

    def length(self, member: str) -> float:
        return math.dist(*self.axis(member))

    def level_below(self, level: str) -> str | None:
        levels, z = self["levels"], self.get(Ref("levels", level)).z
        return max((name for name in levels if levels[name].z < z), key=lambda name: levels[name].z, default=None)

    def nodes_over(self, x: float, y: float) -> list[str]:
        """The nodes of every height at a point of the plan."""
        nodes, filed = self["nodes"], _BY_CELL.of(self.project)
        cells = {_cell(x + dx, y + dy) for dx in (-SAME_PLACE, SAME_PLACE) for dy in (-SAME_PLACE, SAME_PLACE)}
        found = (name for cell in sorted(cells) for name in (*filed.in_order([cell]), *self._cells.get(cell, ())))
        near = dict.fromkeys(name for name in found if name in nodes)
        return [name for name in near if math.hypot(nodes[name].x - x, nodes[name].y - y) <= SAME_PLACE]

    def node_like(self, node: Node) -> str | None:
        """The node already at this one's place. One with no `z` of its own matches any node of its level there."""
        over, z = self.nodes_over(node.x, node.y), self.position_of(node)[2]
        same = [name for name in over if abs(self.position(name)[2] - z) <= SAME_PLACE]
        of_level = (name for name in over if node.z is None and self["nodes"][name].level == node.level)
        return same[0] if same else next(of_level, None)

    def node_for(self, node: Node, letter: str = "N", like: str = "") -> str:
        """The node at this one's place, which is added if there is none."""
        if (found := self.node_like(node)) is not None:
            return found
        like = next(iter(self.nodes_over(node.x, node.y)), like)
        return self.add("nodes", node, letter, node.level, like).name

    def node_on(self, level: str, point: Point, letter: str = "N") -> str:
        x, y = tidy_point(point)
        return self.node_for(Node(level=level, x=x, y=y), letter)

    def users(self, table: str, names: Collection[str]) -> list[Ref]:
        """The entities that point to any of these."""
        wanted, found = set(names), list[Ref]()
        for user, field, many in _pointers(table) if wanted else ():
            filed = _by_target(user, field, many).of(self.project)
            if touched := self._touched[user]:
                pointing = filed.under_any(wanted) - touched
                pointing |= {n for n in touched if not wanted.isdisjoint(_targets(self[user].get(n), field, many))}
                found += [Ref(user, name) for name in filter(pointing.__contains__, self[user])]
            else:
                found += [Ref(user, name) for name in filed.in_order(wanted)]
        return list(dict.fromkeys(found))

    def repoint(self, table: str, names: Mapping[str, str], users: Collection[Ref] | None = None) -> None:
        for ref in self.users(table, names) if users is None else users:
            self.put(ref, repointed(self.get(ref), renaming({table: names})))

    def finish(self) -> Project:
        """The edited project; the very same if nothing changed. A fault that the edit brings in refuses it."""
        changes = {}
        for table in {ref.table for ref in self._written}:
            held = dict(self[table]) if TABLES[table].named else tuple(self[table].values())
            if held != getattr(self.project, table):
                changes[table] = held
        edited = replace(self.project, **changes) if changes else self.project
        for ref in self._written:
            if (entity := self[ref.table].get(ref.name)) is not None:
                for cause in faults(edited, ref, entity):
                    before = entries(self.project, ref.table).get(ref.name)
                    if before is None or cause not in faults(self.project, ref, before):
                        raise OssaturaError(f"{named(ref)}: {cause}.", [] if before is None else [ref])
        return edited


def renaming(names: Mapping[str, Mapping[str, str]]) -> Callable[[str, str], str]:
    """For `repointed`, from old and new names by table."""

    def new_name(table: str, name: str) -> str:
        for key in MEMBERS if table == "members" else (table,):
            if name in names.get(key, ()):
                return names[key][name]
        return name

    return new_name


@cache
def _pointers(table: str) -> tuple[tuple[str, str, bool], ...]:
    """Every (table, field, whether it holds many names) that refers to a table."""
    targets = (table, "members") if table in MEMBERS else (table,)
    found = (
        (user.key, field.name, field.type is not str)
        for user in TABLES.values()
        for kind in user.kinds
        for field in fields_of(kind)
        if field.about.refers in targets
    )
    return tuple(dict.fromkeys(found))


def _targets(entity: Any, field: str, many: bool) -> Iterable[str | None]:
    return getattr(entity, field, ()) if many else (getattr(entity, field, None),)


@cache
def _by_target(table: str, field: str, many: bool) -> Index:
    return Index(table, lambda _, entity: _targets(entity, field, many))


@cache
def _by_stem(table: str) -> Index:
    return Index(table, lambda name, _: (stem_of(name),))


_BY_CELL = Index("nodes", lambda _, node: (_cell(node.x, node.y),))


def _cell(x: float, y: float) -> tuple[int, int]:
    return round(x / _CELL), round(y / _CELL)


def _sum(one: Vector, two: Vector) -> Vector:
    return one[0] + two[0], one[1] + two[1], one[2] + two[2]
