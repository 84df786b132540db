"""The bars of the whole building, in groups that each have one cage, and what a kind of member must provide."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ossatura.base.arrays import Floats, Ints
from ossatura.base.errors import Ref
from ossatura.design.checks import CheckBatch
from ossatura.design.context import Context
from ossatura.model.pinned import Cage
from ossatura.rebar.pieces import Piece


@dataclass(frozen=True, eq=False)
class Group:
    """A travata, or one storey of a column: what one cage reinforces. Every subject belongs to one group.

    `name` is for people, and unique within its kind. `subjects` are in the order the cage runs through them, which
    follows from the geometry and never from names; `members` are their positions in the placement, if they have any.
    Pinned bars are `outdated` when the geometry is no longer the one they were made for.
    """

    kind: "Kind"
    name: str
    subjects: tuple[Ref, ...]
    members: tuple[int, ...] = ()
    cage: Cage | None = None
    pinned: bool = False
    outdated: bool = False


class BeamEnds(NamedTuple):
    """What joints and capacity design need of the bars really placed at the faces of beams. Each is (members, 2).

    Moments are positive, in kNm, with the slab bars that count; areas in m²; the diameter, in mm, is the largest that
    passes or is anchored there; `lever` is hjw, between the top and the bottom bars.
    """

    sagging: Floats
    hogging: Floats
    top_area: Floats
    bottom_area: Floats
    diameter: Floats
    lever: Floats


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of member. Every function works on many groups at once, and as well on one.

    `arrange` finds the groups, without cages. `propose` gives a cage for each group asked; the reinforcement holds the
    pinned cages and the final ones of earlier kinds. `check` sees only cages, and gives rows only for subjects of the
    groups asked: the same rows whatever other groups are asked with them. `pieces` are the bent bars of one group,
    each bar belonging to one group only.

    `ends` (beams only) covers the members of the groups, in order. `geometry` lists the numbers a cage depends on, in
    place of the members' lengths, faces and sections; `concrete` replaces their volume, in m³. `affected` names the
    subjects, of any kind, to recheck after an edit of a group, beyond the members that meet it. A kind that
    stands `alone` reads no cage of another kind, and none reads its cages before they are checked: it is proposed on
    the second core.
    """

    key: str
    label: str
    cage_type: type
    arrange: Callable[[Context], Sequence[Group]]
    propose: Callable[[Context, Sequence[Group], "Reinforcement"], Sequence[Cage]]
    check: Callable[[Context, Sequence[Group], "Reinforcement"], Iterable[CheckBatch]]
    pieces: Callable[[Context, Group, "Reinforcement"], Sequence[Piece]]
    ends: Callable[[Context, Sequence[Group]], BeamEnds] | None = None
    geometry: Callable[[Context, Group], Sequence[float]] | None = None
    concrete: Callable[[Context, Group], float] | None = None
    affected: Callable[[Context, Group], Iterable[Ref]] | None = None
    alone: bool = False


@dataclass(frozen=True, eq=False)
class Reinforcement:
    groups: tuple[Group, ...]

    def __iter__(self) -> Iterator[Group]:
        return iter(self.groups)

    @cached_property
    def _by_subject(self) -> Mapping[Ref, Group]:
        return {subject: group for group in self.groups for subject in group.subjects}

    @cached_property
    def _by_member(self) -> Mapping[int, Group]:
        return {member: group for group in self.groups for member in group.members}

    def of(self, subject: Ref) -> Group | None:
        return self._by_subject.get(subject)

    def of_member(self, member: int) -> Group | None:
        return self._by_member.get(member)

    def of_kind(self, key: str) -> list[Group]:
        return [group for group in self.groups if group.kind.key == key]

    def with_groups(self, groups: Iterable[Group]) -> "Reinforcement":
        """With these in place of the groups of the same subjects."""
        fresh = {group.subjects: group for group in groups}
        return Reinforcement(tuple(fresh.get(group.subjects, group) for group in self.groups))

    def with_cages(self, groups: Sequence[Group], cages: Sequence[Cage]) -> "Reinforcement":
        return self.with_groups(replace(group, cage=cage) for group, cage in zip(groups, cages, strict=True))


def by_kind(groups: Iterable[Group]) -> dict[Kind, list[Group]]:
    found: dict[Kind, list[Group]] = {}
    for group in groups:
        found.setdefault(group.kind, []).append(group)
    return found


def beam_ends(context: Context, reinforcement: Reinforcement, members: Ints) -> BeamEnds:
    """For beams of any kind, in the order asked. NaN for one that has no bars: what depends on it is not checked."""
    values = np.full((len(BeamEnds._fields), len(context.placement.names), 2), np.nan)
    groups = dict.fromkeys(map(reinforcement.of_member, members.tolist()))
    for kind, these in by_kind(group for group in groups if group and group.cage is not None).items():
        if kind.ends:
            values[:, [member for group in these for member in group.members]] = kind.ends(context, these)
    return BeamEnds(*values[:, members])
