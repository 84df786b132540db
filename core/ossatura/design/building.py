"""`propose` and `check` for the whole building."""

from collections.abc import Iterable, Iterator, Sequence

from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.base.parallel import both
from ossatura.base.progress import Progress, silent
from ossatura.design.checks import CheckBatch, Checks, Rule, not_checked, under
from ossatura.design.context import Context, per_context
from ossatura.design.kinds import BUILDING_CHECKS, KINDS
from ossatura.design.pinning import with_pins
from ossatura.design.reinforcement import Group, Reinforcement, by_kind
from ossatura.design.strips.kind import JOISTS, STAIRS
from ossatura.model.pinned import PinnedBars

UNDESIGNED = Rule("member.undesigned", "4.1", msg("Reinforcement and resistance"))
OUTDATED = Rule("member.outdated_bars", "4.1.6", msg("Edited bars fit the member"), family="detailing")


@per_context
def arrange(context: Context) -> tuple[Group, ...]:
    kinds = (JOISTS, STAIRS) if context.project.only_strips else KINDS
    return tuple(group for kind in kinds for group in kind.arrange(context))


def propose(context: Context, keep: Sequence[PinnedBars] = (), progress: Progress = silent) -> Reinforcement:
    reinforcement = Reinforcement(tuple(with_pins(context, arrange(context), keep)))
    wanted = [group for group in reinforcement if group.cage is None]
    if not (alone := [group for group in wanted if group.kind.alone]):
        return _proposed(context, wanted, reinforcement, progress)
    others, apart = both(
        lambda: _proposed(context, [group for group in wanted if not group.kind.alone], reinforcement, progress),
        lambda: _proposed(context, alone, reinforcement, silent),
    )
    return others.with_groups(group for group in apart if group.kind.alone)


def _proposed(
    context: Context, bare: Sequence[Group], reinforcement: Reinforcement, progress: Progress
) -> Reinforcement:
    wanted = by_kind(bare)
    for done, (kind, groups) in enumerate(wanted.items()):
        progress(done / len(wanted), tr("Proposing bars: {kind}", kind=tr(kind.label)))
        reinforcement = reinforcement.with_cages(groups, kind.propose(context, groups, reinforcement))
    return reinforcement


def check(context: Context, reinforcement: Reinforcement, progress: Progress = silent) -> Checks:
    """The checks that depend on the bars. A member that no kind takes is shown as not checked."""
    left_out = [ref for ref in context.refs if reinforcement.of(ref) is None]
    return Checks(
        under(
            context.project.edition,
            [*_check_groups(context, reinforcement, reinforcement, progress), _undesigned(left_out)],
        )
    )


@per_context
def check_building(context: Context) -> Checks:
    checkings = () if context.project.only_strips else BUILDING_CHECKS
    return Checks(under(context.project.edition, (batch for checking in checkings for batch in checking(context))))


def recheck(context: Context, reinforcement: Reinforcement, checks: Checks, edited: Iterable[Group]) -> Checks:
    """What `check` would give, redoing only the edited groups and those that their bars bear on."""
    subjects = dict.fromkeys(ref for group in edited for ref in affected_by(context, group))
    groups = [group for group in dict.fromkeys(map(reinforcement.of, subjects)) if group]
    stale = [ref for group in groups for ref in group.subjects]
    return checks.replacing(stale, under(context.project.edition, _check_groups(context, groups, reinforcement)))


def affected_by(context: Context, group: Group) -> Iterator[Ref]:
    """A group's own subjects, the columns and walls that meet it, and those its kind adds."""
    placement = context.placement
    yield from group.subjects
    for node in placement.tied_to[placement.nodes[list(group.members)]].ravel().tolist():
        yield from (context.refs[member] for member in placement.members_at[node] if placement.is_column[member])
    if group.kind.affected:
        yield from group.kind.affected(context, group)


def _check_groups(
    context: Context, groups: Iterable[Group], reinforcement: Reinforcement, progress: Progress = silent
) -> Iterator[CheckBatch]:
    kinds = by_kind(groups)
    for done, (kind, these) in enumerate(kinds.items()):
        progress(done / len(kinds), tr("Checking: {kind}", kind=tr(kind.label)))
        batches = list(kind.check(context, these, reinforcement))
        yield from batches
        covered = set().union(*(batch.subjects for batch in batches))
        yield _undesigned([ref for group in these for ref in group.subjects if ref not in covered])
        yield not_checked(OUTDATED, [group.subjects[0] for group in these if group.outdated], _why_outdated)


def _undesigned(subjects: Sequence[Ref]) -> CheckBatch:
    why = msg("The program does not design this member, as with a section given by numbers. Check it by other means.")
    return not_checked(UNDESIGNED, subjects, lambda row: tr(why))


def _why_outdated(row: int) -> str:
    return tr("The geometry has changed since these bars were edited. Look at them and keep them, or reset them.")
