"""Move, turn, mirror and copy entities, with everything they carry."""

from collections.abc import Collection, Hashable, Iterable
from typing import Any

from msgspec.structs import replace

from ossatura.base.errors import OssaturaError, Ref, listed
from ossatura.base.i18n import tr
from ossatura.model.drafting.draft import MEMBERS, Draft, renaming, stem_of
from ossatura.model.drafting.geometry import Motion
from ossatura.model.drafting.joining import connect, lengths_at, merge, refit
from ossatura.model.drafting.kinds import KINDS
from ossatura.model.drafting.kinds.kind import Change
from ossatura.model.drafting.storey import supports_of
from ossatura.model.fields import Point
from ossatura.model.project import Project
from ossatura.model.references import repointed

MOST_COPIED = 200_000
"""Entities that one command may make."""


def move(project: Project, refs: Ref | Iterable[Ref], motion: Motion) -> Project:
    """Move the nodes that these entities stand on. Members with one end left behind stretch."""
    draft = Draft(project)
    moved = with_followers(draft, with_supports(draft, listed(refs)), every_kind=True)
    nodes = [ref.name for ref in moved if ref.table == "nodes"]
    lengths, change = lengths_at(draft, nodes), Change(draft, motion)
    for ref, entity in _transformed(change, moved).items():
        draft.put(ref, entity)
    refit(draft, lengths)
    merge(draft, nodes)
    connect(draft, [ref.name for ref in lengths], nodes)
    return draft.finish()


def copy(project: Project, refs: Ref | Iterable[Ref], motions: Iterable[Motion]) -> Project:
    """One copy for each motion. It joins the nodes and members it lands on, and doubles nothing."""
    draft, motions = Draft(project), list(motions)
    copied = with_followers(draft, with_supports(draft, listed(refs)))
    require_modest(len(copied) * len(motions))
    copier = Copier(draft)
    for motion in motions:
        copier.copy(copied, Change(draft, motion))
    copier.connect()
    return draft.finish()


def array(project: Project, refs: Iterable[Ref], step: Point, count: int) -> Project:
    """`count` further copies in a row."""
    require_modest(count)
    return copy(project, refs, (Motion((k * step[0], k * step[1])) for k in range(1, count + 1)))


def require_modest(count: int) -> None:
    if count > MOST_COPIED:
        raise OssaturaError(tr("This would make more than {limit} entities. Ask for fewer copies.", limit=MOST_COPIED))


def on_every_level(project: Project, refs: Iterable[Ref]) -> list[Ref]:
    """These entities, and those of the same kind straight above and below them."""
    draft, found = Draft(project), dict.fromkeys(refs)
    stacks: dict[str, str] = {}
    for node in (ref.name for ref in with_supports(draft, found) if ref.table == "nodes"):
        if node not in stacks:
            stacks |= dict.fromkeys(draft.nodes_over(*draft.position(node)[:2]), node)

    def in_plan(ref: Ref) -> Hashable:
        if ref.table == "stairs":
            stair = draft.get(ref)
            return (stair.start, stair.angle) if stair.level else ref
        return ref.table, frozenset(
            stacks.get(r.name, r.name) for r in with_supports(draft, [ref]) if r.table == "nodes"
        )

    wanted = {in_plan(ref) for ref in found}
    near = with_followers(draft, [Ref("nodes", name) for name in stacks], every_kind=True)
    near += [Ref("stairs", name) for name in project.stairs]
    return list(found | dict.fromkeys(ref for ref in near if in_plan(ref) in wanted))


def with_supports(draft: Draft, refs: Iterable[Ref]) -> list[Ref]:
    found = list(dict.fromkeys(ref for ref in refs if ref.table in KINDS))
    known = set(found)
    for ref in found:
        fresh = dict.fromkeys(support for support in supports_of(draft, draft.get(ref)) if support not in known)
        found += fresh
        known.update(fresh)
    return found


def with_followers(draft: Draft, refs: Collection[Ref], every_kind: bool = False) -> list[Ref]:
    """With the entities that stand wholly on these, in the order of the kinds."""
    found: dict[str, dict[str, None]] = {table: {} for table in KINDS}
    for ref in refs:
        found[ref.table][ref.name] = None
    for table, names in found.items():
        for user in draft.users(table, names):
            wanted = user.table in KINDS and (every_kind or KINDS[user.table].follows)
            if wanted and all(support.name in found[support.table] for support in supports_of(draft, draft.get(user))):
                found[user.table][user.name] = None
    return [Ref(table, name) for table, names in found.items() for name in names]


def _transformed(change: Change, refs: Iterable[Ref]) -> dict[Ref, Any]:
    return {ref: KINDS[ref.table].transformed(ref.name, change.draft.get(ref), change) for ref in refs}


class Copier:
    """Adds copies to a draft. Where a copy would double an entity, what it carries goes onto that entity."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.made: list[Ref] = []
        self._places: dict[str, dict[Hashable, str]] = {}

    def copy(self, refs: Collection[Ref], change: Change) -> None:
        """`refs` are in the order of the kinds, and hold all that they stand on."""
        names: dict[str, dict[str, str]] = {table: {} for table in KINDS}
        new_name, backward, labels = renaming(names), set[Ref](), dict[str, str]()
        loaded = set[Hashable]()
        for ref, entity in _transformed(change, refs).items():
            kind, supports = KINDS[ref.table], supports_of(self.draft, entity) if backward else []
            entity = self._relabelled(repointed(entity, new_name), labels, change)
            if turned := next((support for support in supports if support in backward), None):
                if not kind.reversed:
                    continue
                entity = kind.reversed(entity, self.draft.length(new_name(*turned)))
            place = kind.place(entity)
            twin = self.draft.node_like(entity) if ref.table == "nodes" else self._known(ref.table).get(place)
            if twin is None or (ref.table == "loads" and place in loaded):  # equal loads on one member all count
                twin = self._add(ref, entity, change)
                loaded.add(place)
            elif ref.table in MEMBERS and self.draft[ref.table][twin].start != entity.start:
                backward.add(ref)
            names[ref.table][ref.name] = twin

    def connect(self) -> None:
        members = [ref.name for ref in self.made if ref.table in MEMBERS]
        connect(self.draft, members, [ref.name for ref in self.made if ref.table == "nodes"])

    def _known(self, table: str) -> dict[Hashable, str]:
        if table not in self._places:
            self._places[table] = {KINDS[table].place(entity): name for name, entity in self.draft[table].items()}
        return self._places[table]

    def _relabelled(self, entity: Any, labels: dict[str, str], change: Change) -> Any:
        """A copied core is another core, unless it is the same one on another storey."""
        if change.levels or not (label := getattr(entity, "composite", "")):
            return entity
        return replace(entity, composite=labels.setdefault(label, stem_of(entity.end)))

    def _add(self, source: Ref, entity: Any, change: Change) -> str:
        draft, kind = self.draft, KINDS[source.table]
        like = source.name if change.levels else ""
        if source.table == "nodes":
            name = draft.node_for(entity, "P" if source.name.startswith("P") else kind.letter, like)
        else:
            like = entity.end if source.table == "columns" and not like else like
            name = draft.add(source.table, entity, kind.letter, level_of(draft, entity), like).name
            self._known(source.table)[kind.place(entity)] = name
        self.made.append(Ref(source.table, name))
        return name


def level_of(draft: Draft, entity: Any) -> str | None:
    """The level that goes in an entity's name: that of the last node it stands on."""
    while supports := supports_of(draft, entity):
        entity = draft.get(supports[-1])
    return getattr(entity, "level", None)
