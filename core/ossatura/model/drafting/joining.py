"""Keeps the frame connected: splits members at nodes and crossings, merges nodes, deletes with dependants."""

import itertools
import math
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from operator import attrgetter

import numpy as np
from msgspec.structs import replace

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.errors import Ref, listed
from ossatura.model.drafting.draft import MEMBERS, Draft
from ossatura.model.drafting.geometry import SAME_PLACE, crossings, distances, feet, tidy, tidy_point
from ossatura.model.drafting.kinds import KINDS
from ossatura.model.drafting.kinds.kind import Stretch
from ossatura.model.drafting.storey import supports_of
from ossatura.model.edits import delete
from ossatura.model.fields import Vector
from ossatura.model.frame import FREE, JointZones, Node, Offsets, Releases
from ossatura.model.project import Project


def erase(project: Project, refs: Ref | Iterable[Ref]) -> Project:
    """Delete entities, what stands on them, and the nodes that only they used."""
    refs = listed(refs)
    if any(ref.table not in KINDS for ref in refs):
        return delete(project, refs)
    draft = Draft(project)
    stood_on = {support for ref in refs for support in supports_of(draft, draft.get(ref))}
    stood_on |= remove_all(draft, refs)
    remove_unused(draft, [ref.name for ref in stood_on if ref.table == "nodes"])
    return draft.finish()


def split_at_crossings(project: Project) -> Project:
    """Give a node to beams of one level that cross, and split every member at the nodes that lie on it."""
    draft = Draft(project)
    connect(draft, [*project.columns, *project.beams], project.nodes)
    return draft.finish()


def merge_nodes(project: Project) -> Project:
    """Make one node of those at the same place, and one member of those that then coincide."""
    draft = Draft(project)
    merge(draft, list(project.nodes)[::-1])
    _drop_doubles(draft, [Ref(table, name) for table in MEMBERS for name in draft[table]])
    return draft.finish()


def remove_all(draft: Draft, refs: Iterable[Ref]) -> set[Ref]:
    """Remove entities and their dependants. Returns what they stood on."""
    stood_on: set[Ref] = set()
    while refs := [ref for ref in refs if ref.name in draft[ref.table]]:
        for ref in refs:
            stood_on.update(supports_of(draft, draft[ref.table].get(ref.name)))
            draft.remove(ref)
        tables = {ref.table for ref in refs}
        refs = [user for table in tables for user in draft.users(table, [r.name for r in refs if r.table == table])]
    return stood_on


def remove_unused(draft: Draft, nodes: Collection[str]) -> None:
    used = {support for user in draft.users("nodes", nodes) for support in supports_of(draft, draft.get(user))}
    for ref in {Ref("nodes", name) for name in nodes} - used:
        draft.remove(ref)


def merge(draft: Draft, nodes: Iterable[str]) -> None:
    """Each of these nodes gives way to another at its place, which takes over its supports and its mass."""
    into: dict[str, str] = {}
    for name in nodes:
        node, (x, y, z) = draft["nodes"][name], draft.position(name)
        same = [n for n in draft.nodes_over(x, y) if n != name and abs(draft.position(n)[2] - z) <= SAME_PLACE]
        if same:
            into = {old: same[0] if new == name else new for old, new in into.items()} | {name: same[0]}
            draft.put(Ref("nodes", same[0]), _merged(draft["nodes"][same[0]], node))
            draft.remove(Ref("nodes", name))
    users = draft.users("nodes", into)
    draft.repoint("nodes", into, users)
    _drop_doubles(draft, users)


def _merged(kept: Node, gone: Node) -> Node:
    restraints = "".join(map(max, kept.restraints, gone.restraints)) if gone.restraints != FREE else kept.restraints
    level = kept.level or gone.level
    return replace(
        kept, level=level, restraints=restraints, springs=kept.springs or gone.springs, mass=kept.mass + gone.mass
    )


def _drop_doubles(draft: Draft, refs: Collection[Ref]) -> None:
    """Of these, remove what has collapsed or now lies on another. The twin takes over what a member carried."""
    for table in (*MEMBERS, "floors"):
        suspects = {ref.name for ref in refs if ref.table == table}
        if not suspects:
            continue
        place, twins = KINDS[table].place, dict[Hashable, str]()
        held = draft[table]
        if table in MEMBERS:
            ends = {node for name in suspects & held.keys() for node in (held[name].start, held[name].end)}
            near = (ref.name for ref in draft.users("nodes", ends) if ref.table == table)
            held = {name: held[name] for name in near if held[name].start in ends}
        for name, entity in sorted(held.items(), key=lambda item: item[0] in suspects):
            key = place(entity)
            twin = twins.setdefault(key, name)
            if name not in suspects:
                continue
            if table == "floors":
                ring = tuple(dict.fromkeys(entity.nodes))
                draft.change(Ref(table, name), nodes=ring)
                if twin != name or len(ring) < 3:
                    draft.remove(Ref(table, name))
            elif entity.start == entity.end:
                remove_all(draft, [Ref(table, name)])
            elif twin != name:
                _hand_over(draft, Ref(table, name), twin)


def _hand_over(draft: Draft, member: Ref, twin: str) -> None:
    backward = draft.get(member).start != draft[member.table][twin].start
    carried = {
        (r.table, KINDS[r.table].place(draft.get(r))) for r in draft.users(member.table, [twin]) if r.table in KINDS
    }
    for ref in draft.users(member.table, [member.name]):
        draft.repoint(member.table, {member.name: twin}, [ref])
        if (kind := KINDS.get(ref.table)) is None:
            continue
        if backward and kind.reversed:
            draft.put(ref, kind.reversed(draft.get(ref), draft.length(twin)))
        if not kind.reversed or (ref.table, kind.place(draft.get(ref))) in carried:
            draft.remove(ref)
    draft.remove(member)


def connect(draft: Draft, members: Collection[str], nodes: Collection[str]) -> None:
    """Join new or moved members and nodes to whatever they touch."""
    frame = _Frame(draft, members, nodes)
    frame.add_nodes({(name := draft.node_for(node)): draft.position(name) for node in frame.crossing_nodes()})
    cuts = frame.nodes_on_members()
    pieces = [ref for member, at in cuts.items() for ref in split(draft, member, at)]
    _drop_doubles(draft, pieces)


class _Frame:
    """The members as arrays, with the nodes and members that are `fresh` marked."""

    def __init__(self, draft: Draft, members: Collection[str], nodes: Collection[str]) -> None:
        heights = {name: level.z for name, level in draft["levels"].items()}
        self.nodes = {n: node for n, node in draft["nodes"].items() if node.z is not None or node.level in heights}
        self.node_names, index = list(self.nodes), dict(zip(self.nodes, itertools.count()))
        held = self.nodes.values()
        axes = floats(
            [[n.x for n in held], [n.y for n in held], [heights[n.level] if n.z is None else n.z for n in held]]
        )
        self.points = axes.T
        every = {**draft["columns"], **draft["beams"]}
        self.names = list(every)
        tips = (map(index.get, map(attrgetter(end), every.values()), itertools.repeat(-1)) for end in ("start", "end"))
        self.ends = np.fromiter(itertools.chain(*tips), np.intp, 2 * len(every)).reshape(2, -1).T
        lines = axes.take(self.ends.T, axis=1) if len(held) else np.zeros((3, 2, len(every)))
        self.lines, starts, ends = lines.T, lines[:, 0], lines[:, 1]
        self.low, self.high = np.minimum(starts, ends) - SAME_PLACE, np.maximum(starts, ends) + SAME_PLACE
        self.low[:, np.minimum(*self.ends.T) < 0] = np.inf
        wanted = itertools.compress(itertools.count(), map(set(members).__contains__, self.names))
        self.fresh = [k for k in wanted if self.ends[k].min() >= 0]
        self.fresh_nodes = [index[name] for name in nodes if name in index]

    def add_nodes(self, places: Mapping[str, Vector]) -> None:
        new = {name: place for name, place in places.items() if name not in self.nodes}
        self.node_names += new
        self.points = np.concatenate([self.points, floats(list(new.values())).reshape(-1, 3)])
        self.fresh_nodes = sorted({*self.fresh_nodes, *(k for k, name in enumerate(self.node_names) if name in places)})

    def _members_near(self, low: Floats, high: Floats) -> Ints:
        near = np.flatnonzero((self.low[2] <= high[2]) & (self.high[2] >= low[2]))
        return ints(near[((high[:2] >= self.low[:2, near].T) & (low[:2] <= self.high[:2, near].T)).all(axis=1)])

    def crossing_nodes(self) -> list[Node]:
        """Two braces may well pass each other; two level beams are cast together."""
        found, flat = [], np.abs(self.lines[:, 0, 2] - self.lines[:, 1, 2]) < SAME_PLACE
        for member in (member for member in self.fresh if flat[member]):
            others = self._members_near(self.low[:, member], self.high[:, member])
            meets, points = crossings(self.lines[member, :, :2], self.lines[others[flat[others]], :, :2], SAME_PLACE)
            start = self.nodes[self.node_names[self.ends[member, 0]]]
            found += [Node(level=start.level, x=x, y=y, z=start.z) for x, y in map(tidy_point, points[meets])]
        return found

    def nodes_on_members(self) -> dict[str, list[str]]:
        pairs = {(m, n) for n in self.fresh_nodes for m in self._members_near(self.points[n], self.points[n]).tolist()}
        for member in self.fresh if len(self.fresh_nodes) < len(self.points) else ():
            low, high = self.low[:, member], self.high[:, member]
            near = np.flatnonzero((self.points[:, 2] >= low[2]) & (self.points[:, 2] <= high[2]))
            near = near[((self.points[near] >= low) & (self.points[near] <= high)).all(axis=1)]
            pairs.update((member, node) for node in near.tolist())
        members, nodes = np.array(sorted(pairs), dtype=np.intp).reshape(-1, 2).T
        points, lines = self.points[nodes], self.lines[members]
        inside = np.linalg.norm(lines - points[:, None], axis=2).min(axis=1) > SAME_PLACE
        on = inside & (distances(points, lines[:, 0], lines[:, 1]) <= SAME_PLACE)
        found: dict[str, list[str]] = {}
        for member, node in zip(members[on].tolist(), nodes[on].tolist(), strict=True):
            found.setdefault(self.names[member], []).append(self.node_names[node])
        return found


def split(draft: Draft, member: str, nodes: Sequence[str]) -> list[Ref]:
    """Split a member at nodes on it. The first piece keeps the name; releases stay at the outer ends."""
    ref = draft.member(member)
    whole, (start, end), length = draft.get(ref), floats(draft.axis(member)), draft.length(member)
    cuts = []
    for node in nodes:
        fraction, foot = feet(floats(draft.position(node)), start, end)
        x, y, z = map(tidy, foot - draft.position(node))
        link = (x, y, z) if whole.offsets != Offsets() else None
        cuts.append((float(np.clip(fraction, 0, 1)) * length, node, link))
    stops = [(0.0, whole.start, whole.offsets.start), *sorted(cuts), (length, whole.end, whole.offsets.end)]
    stretches = []
    for (low, first, link), (high, last, next_link) in itertools.pairwise(stops):
        head, tail = first == whole.start, last == whole.end
        piece = replace(
            whole,
            start=first,
            end=last,
            offsets=Offsets(start=link, end=next_link),
            releases=Releases(start=whole.releases.start * head, end=whole.releases.end * tail),
            joint_zones=JointZones(
                start=whole.joint_zones.start if head else None, end=whole.joint_zones.end if tail else None
            ),
        )
        made = (
            draft.put(ref, piece)
            if head
            else draft.add(ref.table, piece, KINDS[ref.table].letter, draft["nodes"][last].level)
        )
        stretches.append(Stretch(member, length, made.name, low, high))
    _share_out(draft, ref, stretches)
    _thread_floors(draft, [node for _, node, _ in stops])
    return [Ref(ref.table, stretch.name) for stretch in stretches]


def _share_out(draft: Draft, member: Ref, stretches: Sequence[Stretch]) -> None:
    for ref in draft.users(member.table, [member.name]):
        if ref.table in KINDS and (divided := KINDS[ref.table].divided):
            first, *others = divided(draft.get(ref), stretches, draft)
            draft.put(ref, first)
            level = draft["nodes"][draft.get(member).end].level
            for piece in others:
                draft.add(ref.table, piece, KINDS[ref.table].letter, level)


def _thread_floors(draft: Draft, chain: Sequence[str]) -> None:
    """A floor that has the split member for a side takes the new nodes into its ring."""
    inner = {(chain[0], chain[-1]): chain[1:-1], (chain[-1], chain[0]): chain[-2:0:-1]}
    for name, floor in list(draft["floors"].items()):
        if chain[0] in floor.nodes and chain[-1] in floor.nodes and not set(chain[1:-1]) & set(floor.nodes):
            sides = zip(floor.nodes, (*floor.nodes[1:], floor.nodes[0]), strict=True)
            draft.change(Ref("floors", name), nodes=tuple(n for side in sides for n in (side[0], *inner.get(side, ()))))


def lengths_at(draft: Draft, nodes: Collection[str]) -> dict[Ref, float]:
    """The lengths of the members at these nodes, to give to `refit` after the nodes have moved."""
    return {ref: draft.length(ref.name) for ref in draft.users("nodes", nodes) if ref.table in MEMBERS}


def refit(draft: Draft, lengths: Mapping[Ref, float]) -> None:
    """What a stretched member carries keeps its place in proportion, so that it cannot fall off the end."""
    for table in MEMBERS:
        ratios = {r.name: draft.length(r.name) / old for r, old in lengths.items() if r.table == table and old > 0}
        ratios = {name: ratio for name, ratio in ratios.items() if not math.isclose(ratio, 1, abs_tol=1e-6)}
        for ref in draft.users(table, ratios):
            entity = draft.get(ref)
            for field in KINDS[ref.table].along if ref.table in KINDS else ():
                if at := getattr(entity, field, None):
                    draft.change(
                        ref, **{field: math.floor(1e6 * at * ratios[supports_of(draft, entity)[0].name]) / 1e6}
                    )
