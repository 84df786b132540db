"""What the plan of one level holds: its own entities, and the off-level ones between it and the level below."""

import bisect
import itertools
import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely
from msgspec.structs import replace

from ossatura.base.arrays import Bools, Floats, floats
from ossatura.base.errors import Ref
from ossatura.base.memo import by_identity
from ossatura.base.read_only import ReadOnly
from ossatura.model.drafting.draft import Draft
from ossatura.model.drafting.geometry import SAME_PLACE, polygons
from ossatura.model.drafting.index import Index
from ossatura.model.drafting.kinds import KINDS
from ossatura.model.faults import faults, value_faults
from ossatura.model.frame import Node
from ossatura.model.placement import Placement, place
from ossatura.model.project import Project
from ossatura.model.references import references

_BY_HEIGHT = Index("nodes", lambda _, node: ((node.level, node.z),))
_BY_FOOT = Index("columns", lambda _, column: (column.start,))


def _ranking(project: Project) -> Callable[[str | None, float | None], int]:
    """The storey that a node shows in, counted from the lowest. One above the top level shows in the top one."""
    upward = project.levels_upward()
    heights, ranks = [project.levels[name].z + SAME_PLACE for name in upward], {n: k for k, n in enumerate(upward)}

    def rank(level: str | None, z: float | None) -> int:
        if level in ranks:
            return ranks[level]
        return -1 if z is None else min(bisect.bisect_left(heights, z), len(heights) - 1)

    return rank


def node_ranks(project: Project) -> dict[str, int]:
    rank = _ranking(project)
    return {name: rank(node.level, node.z) for name, node in project.nodes.items()}


def stair_ranks(project: Project) -> dict[str, int]:
    """For each flight in the building, the storey that it climbs in. It stands on no node: its height tells."""
    heights = sorted(level.z for level in project.levels.values())
    middles = {
        name: project.levels[stair.level].z + stair.above_level + stair.rise / 2
        for name, stair in project.stairs.items()
        if stair.level and stair.level in project.levels
    }
    return {name: min(bisect.bisect_left(heights, z), len(heights) - 1) for name, z in middles.items()}


def supports_of(draft: Draft, entity: Any) -> list[Ref]:
    """The nodes, members and other drawn things that an entity stands on."""
    return [
        draft.member(name) if table == "members" else Ref(table, name)
        for _, table, name in references(entity)
        if table in KINDS or table == "members"
    ]


def storey_refs(draft: Draft, level: str) -> dict[str, list[str]]:
    """Names by table. An entity belongs to the storey of the highest node it stands on."""
    draft.get(Ref("levels", level))
    project = draft.project
    filed, rank_at, rank = _BY_HEIGHT.of(project), _ranking(project), project.levels_upward().index(level)
    found: dict[str, dict[str, None]] = {table: {} for table in KINDS}
    found["nodes"] = dict.fromkeys(filed.in_order(height for height in filed.names if rank_at(*height) == rank))
    higher = filed.under_any(height for height in filed.names if rank_at(*height) > rank)

    def reaches_higher(ref: Ref) -> bool:
        needs = _needs(draft[ref.table][ref.name]) or ()
        return not higher.isdisjoint([name for table, name in needs if table == "nodes"])

    for table, names in found.items():
        for ref in draft.users(table, names):
            if ref.table in found and not (table == "nodes" and reaches_higher(ref)):
                found[ref.table][ref.name] = None
    return {table: list(names) for table, names in found.items()}


@dataclass(frozen=True, eq=False)
class Storey:
    """`tables` holds the sound entities of the storey by name; `placement` its members, and the columns `above`."""

    project: Project
    level: str
    tables: Mapping[str, Mapping[str, Any]]
    above: tuple[str, ...]
    placement: Placement

    def point(self, node: str) -> tuple[float, float]:
        held = self.project.nodes[node]
        return held.x, held.y

    def points(self, nodes: Iterable[str]) -> Floats:
        return floats([self.point(node) for node in nodes]).reshape(-1, 2)

    @cached_property
    def lines(self) -> Floats:
        """For each placed member, its two nodes in plan."""
        return floats(self.placement.positions[self.placement.nodes][..., :2])

    @cached_property
    def on_level(self) -> Bools:
        """For each placed member, whether both its nodes are of the level."""
        own = [self.project.nodes[name].level == self.level for name in self.placement.node_names]
        return np.asarray(np.array(own, dtype=bool)[self.placement.nodes].all(axis=1))

    @cached_property
    def outlines(self) -> Mapping[str, Floats]:
        """Each member from above: an upright one by its section at this level, any other at its true width."""
        placed, found = self.placement, {}
        upright = placed.is_column | (np.abs(placed.axes[:, 0, 2]) > 0.9)
        ends = np.stack([placed.start, placed.end], axis=1)[..., :2] + placed.to_solid[:, None, :2]
        standing = np.array([name not in self.tables["columns"] for name in placed.names], dtype=bool)
        for number in np.unique(placed.profile_index):
            these = np.flatnonzero(placed.profile_index == number)
            section = floats(placed.profiles[number].outline.points) @ placed.axes[these, 1:, :2]
            cut = section + np.where(standing[these, None], ends[these, 0], ends[these, 1])[:, None]
            left = placed.axes[these, 0, 1::-1] * (-1, 1)
            left /= np.maximum(np.linalg.norm(left, axis=1, keepdims=True), 1e-12)
            across = (section * left[:, None]).sum(axis=2)
            sides = np.stack([across.min(axis=1), across.max(axis=1)], axis=1)[:, (0, 0, 1, 1), None] * left[:, None]
            strips = ends[these][:, (0, 1, 1, 0)] + sides
            for row, member in enumerate(these.tolist()):
                found[placed.names[member]] = cut[row] if upright[member] else strips[row]
        return found

    @cached_property
    def supports(self) -> Mapping[str, str]:
        """The columns that beams of this level frame into, by their node on it: those above, where none is below."""
        standing = {self.project.columns[name].start: name for name in self.above}
        below = {column.end: name for name, column in self.tables["columns"].items()}
        nodes = self.project.nodes
        return {node: name for node, name in (standing | below).items() if nodes[node].level == self.level}

    @cached_property
    def footprints(self) -> Mapping[str, shapely.Polygon]:
        """The outline of each support, by its node."""
        return dict(zip(self.supports, polygons([self.outlines[name] for name in self.supports.values()]), strict=True))

    @cached_property
    def floor_rings(self) -> Mapping[str, Floats]:
        """The corners of each floor that has enough of them."""
        rings = {name: floor.nodes for name, floor in self.tables["floors"].items() if len(floor.nodes) > 2}
        corners = self.points(itertools.chain(*rings.values()))
        stops = itertools.pairwise([0, *itertools.accumulate(map(len, rings.values()))])
        return {name: corners[start:end] for name, (start, end) in zip(rings, stops, strict=True)}

    def supports_off_the_floors(self) -> list[str]:
        """The columns and walls under this level that touch none of its floors."""
        floors = shapely.STRtree(polygons(self.floor_rings.values()))
        return [
            name
            for node, name in self.supports.items()
            if name in self.tables["columns"] and not len(floors.query(self.footprints[node], "dwithin", SAME_PLACE))
        ]

    def is_wall(self, node: str) -> bool:
        return node in self.supports and bool(self.placement.is_wall[self.placement.index[self.supports[node]]])

    def axis(self, member: str) -> Floats:
        """The two nodes of a member, in plan."""
        return floats(self.lines[self.placement.index[member]])


def storey_of(project: Project, level: str) -> Storey:
    """Faulty entities are left out. Calling it again costs nothing."""
    known = _storeys(project)
    if level not in known:
        known[level] = _storey(project, level)
    return known[level]


@by_identity
def _storeys(project: Project) -> dict[str, Storey]:
    return {}


def _storey(project: Project, level: str) -> Storey:
    draft = Draft(project)
    names = storey_refs(draft, level)
    own = set(names["nodes"])
    above = [name for name in _BY_FOOT.of(project).in_order(own) if project.columns[name].end not in own]
    names["grid_lines"] = list(project.grid_lines)
    sound = _Soundness(draft)
    tables = {table: sound.among(table, held) for table, held in names.items()}
    above = [name for name in sound.among("columns", above) if name not in tables["columns"]]
    columns = tables["columns"] | {name: project.columns[name] for name in above}
    members = (*columns.values(), *tables["beams"].values())
    nodes = {name: project.nodes[name] for member in members for name in (member.start, member.end)}
    part: dict[str, Mapping[str, Any]] = {
        "sections": {member.section: project.sections[member.section] for member in members},
        "nodes": nodes,
        "footings": {name: footing for name, footing in project.footings.items() if footing.node in nodes},
        "columns": columns,
        "beams": tables["beams"],
    }
    shared = {table: _as_last_time(table, held) for table, held in part.items()}
    return Storey(project, level, tables, tuple(above), place(replace(project, **shared)))


_last_part: dict[str, Mapping[str, Any]] = {}


def _as_last_time(table: str, held: Mapping[str, Any]) -> Mapping[str, Any]:
    """The table that was last placed, if it has the very same entities: `place` remembers tables by their identity."""
    last = _last_part.get(table)
    if last is None or [*last] != [*held] or not all(map(operator.is_, last.values(), held.values())):
        last = _last_part[table] = ReadOnly(held)
    return last


class _Soundness(dict[Ref, bool]):
    """Whether an entity, and all it points to, is without fault."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft

    def among(self, table: str, names: Iterable[str]) -> dict[str, Any]:
        return {name: self.draft[table][name] for name in names if self[Ref(table, name)]}

    def __missing__(self, ref: Ref) -> bool:
        self[ref] = False
        if ref.table == "members":
            self[ref] = self[self.draft.member(ref.name)]
        elif (entity := self.draft[ref.table].get(ref.name)) is None:
            self[ref] = ref.table in ("concretes", "steels")  # a class needs no definition
        elif ref.table not in KINDS:
            held = (Ref(table, name) for _, table, name in references(entity))
            self[ref] = not any(faults(self.draft.project, ref, entity)) and all(self[other] for other in held)
        elif (needs := _needs(entity)) is not None:
            twice = ref.table == "beams" and ref.name in self.draft["columns"]
            self[ref] = not twice and all(map(self.__getitem__, needs))
        return self[ref]


@lru_cache(maxsize=20_000)
def _needs(entity: Any) -> tuple[Ref, ...] | None:
    """What a drawn entity points to; None if its own values are faulty. An edit leaves most of them as they were."""
    if value_faults(entity) or (isinstance(entity, Node) and entity.level is None and entity.z is None):
        return None
    return tuple(Ref(table, name) for _, table, name in references(entity))
