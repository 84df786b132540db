"""Copy a floor, insert and remove levels, change a storey's height."""

import itertools
from collections.abc import Callable, Collection, Iterable, Mapping

import numpy as np
from msgspec.structs import replace

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.model.drafting.draft import MEMBERS, Draft
from ossatura.model.drafting.geometry import tidy
from ossatura.model.drafting.joining import lengths_at, refit, remove_all
from ossatura.model.drafting.kinds import KINDS
from ossatura.model.drafting.kinds.kind import Change
from ossatura.model.drafting.kinds.strips import at_new_heights
from ossatura.model.drafting.naming import renumber_levels
from ossatura.model.drafting.storey import node_ranks, stair_ranks, storey_refs, supports_of
from ossatura.model.drafting.transforming import Copier, require_modest, with_followers, with_supports
from ossatura.model.edits import delete
from ossatura.model.frame import FIXED, Column, JointZones, Level, Node, Offsets, Releases
from ossatura.model.project import Project
from ossatura.model.templates import STOREY_HEIGHT

PARTS = tuple(table for table, kind in KINDS.items() if kind.label)
"""The tables that a copied floor may take or leave."""
LOWEST_STOREY = 0.1
DEEPEST_BEAM = 1.0
"""An infill wall that comes this near the next level is taken to fill the storey."""


def storey_height(project: Project, level: str) -> float:
    """From the level below; the usual height for the lowest."""
    below = Draft(project).level_below(level)
    return STOREY_HEIGHT if below is None else tidy(project.levels[level].z - project.levels[below].z)


def copy_floor(
    project: Project,
    level: str,
    targets: Iterable[str],
    parts: Collection[str] = PARTS,
    only: Iterable[Ref] | None = None,
) -> Project:
    """Copy a storey, or `only` some of it, onto other levels. What a target already has stays as it is."""
    draft, targets = Draft(project), [target for target in targets if target != level]
    own = _with_stairs(draft, level)
    if only is None:
        chosen = [Ref(table, name) for table, names in own.items() for name in names if table in parts]
        bare = set(own["nodes"]) - {
            s.name for u in draft.users("nodes", own["nodes"]) for s in supports_of(draft, draft.get(u))
        }
        chosen += [Ref("nodes", name) for name in own["nodes"] if name in bare]
    else:
        chosen = [ref for ref in only if ref.name in own.get(ref.table, ())]
    refs = with_followers(draft, with_supports(draft, chosen))
    wanted = {*with_supports(draft, chosen), *(Ref(table, name) for table in parts for name in own[table])}
    refs = [ref for ref in refs if ref in wanted]
    require_modest(len(refs) * len(targets))
    copier = Copier(draft)
    for target in targets:
        change = _onto(draft, level, target)
        reaches_down = draft.level_below(level) is not None and draft.level_below(target) is None
        copier.copy(_of_one_level(draft, refs, level) if reaches_down else refs, change)
    _fix_feet(draft, copier.made)
    copier.connect()
    return draft.finish()


def _with_stairs(draft: Draft, level: str) -> dict[str, list[str]]:
    """What stands on the nodes of a storey, and the flights that climb in it, with their edited bars."""
    own, rank = storey_refs(draft, level), draft.project.levels_upward().index(level)
    own["stairs"] = [name for name, of_stair in stair_ranks(draft.project).items() if of_stair == rank]
    for ref in draft.users("stairs", own["stairs"]):
        own[ref.table].append(ref.name)
    return own


def _onto(draft: Draft, level: str, target: str) -> Change:
    levels, below, under = {level: target}, draft.level_below(level), draft.level_below(target)
    if below is not None and under is not None:
        levels = {below: under} | levels
    return Change(
        draft, levels=levels, rise=_rise({draft["levels"][a].z: draft["levels"][b].z for a, b in levels.items()})
    )


def _rise(heights: Mapping[float, float]) -> Callable[[float], float]:
    """New heights from old ones: in proportion between those given, and carried along beyond them."""
    old = sorted(heights)
    gains = [heights[z] - z for z in old]
    return lambda z: tidy(z + np.interp(z, old, gains))


def _of_one_level(draft: Draft, refs: Iterable[Ref], level: str) -> list[Ref]:
    def levels(ref: Ref) -> set[str | None]:
        return {draft.get(node).level for node in with_supports(draft, [ref]) if node.table == "nodes"}

    return [ref for ref in refs if levels(ref) == {level}]


def _fix_feet(draft: Draft, made: Collection[Ref]) -> None:
    """A column that has come to stand on a new node of the lowest level is fixed there."""
    fresh, lowest = set(made), min(draft["levels"], key=lambda name: draft["levels"][name].z)
    for foot in (Ref("nodes", draft.get(ref).start) for ref in made if ref.table == "columns"):
        if foot in fresh and draft.get(foot).level == lowest:
            draft.change(foot, restraints=FIXED)


def add_storeys(
    project: Project,
    level: str,
    count: int = 1,
    height: float | None = None,
    parts: Collection[str] = PARTS,
    only: Iterable[Ref] | None = None,
    roof_type: str | None = None,
) -> Project:
    """Copy a storey onto the next `count` levels, making those that are missing, `height` apart.

    With a `roof_type`, the floors copied to the top level take that type, and no infill is copied there.
    """
    height = _usable(storey_height(project, level) if height is None else height)
    require_modest(100 * count)
    draft, upward = Draft(project), project.levels_upward()
    model, first = draft.get(Ref("levels", level)), upward.index(level) + 1
    while len(upward) < first + count:
        z = tidy(draft["levels"][upward[-1]].z + height)
        upward.append(_add_level(draft, Level(z=z, rigid=model.rigid or first == 1)))
    targets, only = upward[first : first + count], None if only is None else list(only)
    if roof_type is None or targets[-1:] != upward[-1:]:
        return copy_floor(draft.finish(), level, targets, parts, only)
    below = copy_floor(draft.finish(), level, targets[:-1], parts, only)
    draft = Draft(copy_floor(below, level, targets[-1:], [part for part in parts if part != "infills"], only))
    for name in draft["floors"].keys() - below.floors.keys():
        draft.change(Ref("floors", name), type=roof_type)
    return draft.finish()


def _usable(height: float) -> float:
    if not LOWEST_STOREY <= height <= 1000:
        raise OssaturaError(tr("A storey must be from {least:g} to 1000 m high.", least=LOWEST_STOREY))
    return height


def _add_level(draft: Draft, level: Level) -> str:
    name = next(str(number) for number in itertools.count(len(draft["levels"])) if str(number) not in draft["levels"])
    return draft.put(Ref("levels", name), level).name


def set_storey_height(project: Project, level: str, height: float) -> Project:
    """Change the height from the level below. All that is above moves along; full-height infill and stairs follow."""
    draft = Draft(project)
    if (below := draft.level_below(level)) is None:
        raise OssaturaError(tr("Level {level} is the lowest: it has no storey under it.", level=level))
    floor, old = project.levels[below].z, storey_height(project, level)
    lengths = lengths_at(
        draft, [name for name, rank in node_ranks(project).items() if rank == project.levels_upward().index(level)]
    )
    for name in storey_refs(draft, below)["infills"]:
        infill = project.infills[name]
        if infill.height >= old - DEEPEST_BEAM:
            draft.change(Ref("infills", name), height=max(tidy(infill.height + _usable(height) - old), LOWEST_STOREY))
    _lift(draft, _rise({floor: floor, floor + old: floor + _usable(height)}), project.levels_upward().index(level))
    refit(draft, lengths)
    return draft.finish()


def _lift(draft: Draft, rise: Callable[[float], float], lowest_rank: int) -> None:
    """Give new heights to the levels, nodes, members and stairs of the storeys from this rank up."""
    project, ranks = draft.project, node_ranks(draft.project)
    for name in project.levels_upward()[lowest_rank:]:
        draft.change(Ref("levels", name), z=rise(project.levels[name].z))
    for name, node in project.nodes.items():
        if node.z is not None and ranks[name] >= lowest_rank and name in draft["nodes"]:
            draft.change(Ref("nodes", name), z=rise(node.z))
    for table in MEMBERS:
        for name, member in list(draft[table].items()):
            if (point := member.plane_point) and max(
                ranks.get(member.start, 0), ranks.get(member.end, 0)
            ) >= lowest_rank:
                draft.change(Ref(table, name), plane_point=(*point[:2], rise(point[2])))
    for name in (name for name, rank in stair_ranks(project).items() if rank >= lowest_rank):
        stair = draft["stairs"][name]
        old, new = project.levels[project.stairs[name].level or ""], draft["levels"][stair.level]
        draft.put(Ref("stairs", name), at_new_heights(stair, old.z, new.z, rise))


def insert_level(project: Project, level: str, height: float | None = None, parts: Collection[str] = PARTS) -> Project:
    """Put a new storey on `level`, a copy of it, and raise what is above. Columns run on through it."""
    height = _usable(storey_height(project, level) if height is None else height)
    draft = Draft(project)
    model, rank = draft.get(Ref("levels", level)), project.levels_upward().index(level)
    standing = _standing_on(draft, rank)
    _lift(draft, lambda z: tidy(z + height), rank + 1)
    new = _add_level(draft, Level(z=tidy(model.z + height), rigid=model.rigid or not rank))
    for ref, feet in standing.items():
        entity = draft.get(ref)
        raised = {foot: _node_under(draft, foot, new) for foot in feet}
        draft.repoint("nodes", raised, [ref])
        if isinstance(entity, Column) and entity.start in raised:
            plain = replace(entity, releases=Releases(), offsets=Offsets(), joint_zones=JointZones(), free_height=None)
            head = raised[entity.start]
            draft.add("columns", replace(plain, end=head), "P", new, like=head)
    copied = copy_floor(draft.finish(), level, [new], parts if rank else ())
    return _numbered_like(project, copied)


def remove_level(project: Project, level: str) -> Project:
    """Take out a level with the storey under it. What is above comes down onto the level below."""
    draft = Draft(project)
    if (below := draft.level_below(level)) is None:
        raise OssaturaError(tr("Level {level} is the foundation, and cannot be removed.", level=level))
    rank, height, own = project.levels_upward().index(level), storey_height(project, level), _with_stairs(draft, level)
    before = set(draft["nodes"])
    for ref, feet in _standing_on(draft, rank).items():
        draft.repoint("nodes", {foot: _node_under(draft, foot, below) for foot in feet}, [ref])
    if rank == 1:
        for name in draft["nodes"].keys() - before:
            draft.change(Ref("nodes", name), restraints=FIXED)
    remove_all(draft, [Ref("nodes", name) for name in own["nodes"]])
    flights = [Ref("stairs", name) for name in own["stairs"]]
    kept = [ref for ref in draft.users("levels", [level]) if ref.table == "stairs" and ref not in flights]
    draft.repoint("levels", {level: below}, kept)
    _lift(draft, lambda z: tidy(z - height), rank + 1)
    return _numbered_like(project, delete(draft.finish(), [*flights, Ref("levels", level)]))


def _standing_on(draft: Draft, rank: int) -> dict[Ref, list[str]]:
    """The entities that rise from a storey into those above, each with its nodes in that storey."""
    ranks, found = node_ranks(draft.project), {}
    for ref in draft.users("nodes", [name for name, of_node in ranks.items() if of_node == rank]):
        nodes = [support.name for support in supports_of(draft, draft.get(ref)) if support.table == "nodes"]
        if any(ranks.get(node, -1) > rank for node in nodes):
            found[ref] = [node for node in nodes if ranks.get(node) == rank]
    return found


def _node_under(draft: Draft, name: str, level: str) -> str:
    """The node of a level on the vertical through another."""
    node = draft["nodes"][name]
    mine = (n for n in draft.nodes_over(node.x, node.y) if draft["nodes"][n].level == level)
    return next(mine, None) or draft.add("nodes", Node(level=level, x=node.x, y=node.y), "N", level, name).name


def _numbered_like(before: Project, after: Project) -> Project:
    """Levels that were named 0, 1, 2… stay so."""
    after = replace(after, levels={name: after.levels[name] for name in after.levels_upward()})
    return renumber_levels(after) if before.levels_upward() == [*map(str, range(len(before.levels)))] else after
