"""From a project to its results, bars and checks."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ossatura.analysis.analyse import analyse_beside
from ossatura.analysis.results import Results
from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.base.progress import Progress, part_of, silent
from ossatura.design import building, pinning
from ossatura.design.checks import Checks
from ossatura.design.context import Context
from ossatura.design.edition import edition_warnings
from ossatura.design.foundations.checking import foundation_warnings
from ossatura.design.reinforcement import Group, Reinforcement
from ossatura.design.storeys.regularity import assumption_warnings
from ossatura.model.json_text import plain
from ossatura.model.pinned import Cage
from ossatura.model.project import Project
from ossatura.model.tables import member_ref
from ossatura.pipeline.takeoff import takeoff, takeoff_of
from ossatura.rebar.pieces import Piece, total_weight

PRESENTATION = ("title_block", "drawing_options", "report_options", "prices", "sizing", "underlays")
"""The fields of a project that no result depends on. Read them from `Calculation.project`, not from its context."""


@dataclass(frozen=True, eq=False)
class Calculation:
    """The results, bars and checks of exactly one `project`."""

    project: Project
    context: Context
    reinforcement: Reinforcement
    bar_checks: Checks
    settled: bool = True  # not after an edit of the bars, whose neighbours a new run may propose differently
    _pieces: dict[Group, Sequence[Piece]] = field(default_factory=dict, init=False, repr=False)

    @property
    def results(self) -> Results:
        return self.context.results

    @cached_property
    def checks(self) -> Checks:
        return building.check_building(self.context) + self.bar_checks

    @property
    def verified(self) -> bool:
        """Every check passes, and none was left out."""
        return self.checks.verified

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        stray = pinning.stray_pins(self.reinforcement, self.project.pinned_bars)
        return (
            *edition_warnings(self.project),
            *self.results.warnings,
            *assumption_warnings(self.results),
            *(() if self.project.only_strips else foundation_warnings(self.context)),
            *map(pinning.stray_warning, stray),
        )

    def group(self, subject: Ref | str) -> Group:
        """The group of an entity, or of the member with this name."""
        ref = member_ref(self.project, subject) if isinstance(subject, str) else subject
        if (group := self.reinforcement.of(ref)) is None:
            raise OssaturaError(tr("There are no bars for {name}.", name=ref.name), [ref])
        return group

    def bars(self, subject: Ref | str) -> Any:
        """The cage of a member's group as plain data, in the form of the project file. `with_bars` takes it back."""
        return plain(self.group(subject).cage)

    def pieces(self, group: Group) -> Sequence[Piece]:
        """The bent bars that drawings, schedules and quantities all read."""
        if group not in self._pieces:
            self._pieces[group] = group.kind.pieces(self.context, group, self.reinforcement)
        return self._pieces[group]

    def concrete_of(self, group: Group) -> float:
        """In m³. What two bodies share is counted with one of them only."""
        if group.kind.concrete:
            return group.kind.concrete(self.context, group)
        return sum(takeoff(self.context).volumes[member] for member in group.members)

    @cached_property
    def steel_kg(self) -> float:
        return sum(total_weight(self.pieces(group)) for group in self.reinforcement)

    @cached_property
    def concrete_m3(self) -> float:
        return sum(map(self.concrete_of, self.reinforcement))

    def differs_only_in(self, project: Project, fields: Collection[str]) -> bool:
        others = (name for name in project.__struct_fields__ if name not in fields)
        return all(getattr(project, name) is getattr(self.project, name) for name in others)

    def presented_as(self, project: Project) -> "Calculation | None":
        """The same calculation for a project that differs only in `PRESENTATION`; None for any other."""
        if project is self.project:
            return self
        if not self.differs_only_in(project, PRESENTATION):
            return None
        same = replace(self, project=project)
        vars(same).update(vars(self), project=project)  # with all that has been worked out so far
        return same

    def with_bars(self, cages: Mapping[Ref | str, Cage]) -> "Calculation":
        """Pin these cages and check them, with what they bear on. Every other bar stays as it is.

        The new calculation's `project` holds the pinned bars.
        """
        project = self.project
        groups = [self.group(subject) for subject in cages]
        for group, cage in zip(groups, cages.values(), strict=True):
            project = pinning.pin(project, self.context, group, cage)
        return self._rechecked(project, pinning.with_pins(self.context, groups, project.pinned_bars))

    def with_proposed_bars(self, *subjects: Ref | str) -> "Calculation":
        """Drop the pinned bars of these groups, and propose new ones."""
        calculation = self
        for subject in subjects:
            bare = replace(calculation.group(subject), cage=None, pinned=False, outdated=False)
            (cage,) = bare.kind.propose(self.context, [bare], calculation.reinforcement.with_groups([bare]))
            calculation = calculation._rechecked(pinning.unpin(calculation.project, bare), [replace(bare, cage=cage)])
        return calculation

    def _rechecked(self, project: Project, edited: Sequence[Group]) -> "Calculation":
        reinforcement = self.reinforcement.with_groups(edited)
        checks = building.recheck(self.context, reinforcement, self.bar_checks, edited)
        return Calculation(project, self.context, reinforcement, checks, settled=False)


def calculate(project: Project, progress: Progress = silent) -> Calculation:
    """Analyse the project, propose bars wherever none are pinned, and check them all."""
    results = analyse_beside(
        project, part_of(progress, 0.0, 0.3), lambda placement: takeoff_of(project, placement).volumes
    )
    context = Context(project, results)
    return design(project, context, part_of(progress, 0.3, 1.0))


def design(project: Project, context: Context, progress: Progress) -> Calculation:
    reinforcement = building.propose(context, project.pinned_bars, part_of(progress, 0.0, 0.65))
    checks = building.check(context, reinforcement, part_of(progress, 0.65, 1.0))
    building.check_building(context)
    return Calculation(project, context, reinforcement, checks)
