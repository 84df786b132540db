"""What every widget shares: the project and its history, the selection, the level in view, the calculation.

Widgets read the session, change it through its methods, and redraw on its signals. They never call each other.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.files import write_atomically
from ossatura.base.i18n import tr
from ossatura.base.progress import Progress
from ossatura.exchange.tables.relations import level_showing
from ossatura.model.box_template import keep_built
from ossatura.model.drafting import erase, keep_flush
from ossatura.model.edits import sound_part
from ossatura.model.pinned import Cage
from ossatura.model.placement import Placement, place
from ossatura.model.project import Project
from ossatura.model.tables import TABLES, entity_at
from ossatura_app.window.background import Job

if TYPE_CHECKING:
    from ossatura.pipeline.calculation import Calculation
    from ossatura.pipeline.incremental import Recalculator

MOST_UNDO_STEPS = 500


@dataclass(frozen=True)
class _Step:
    """An edit of the bars keeps the calculation it had, so that undoing it needs no new one."""

    label: str
    project: Project
    calculation: "Calculation | None"


class Session(QObject):
    opened = Signal()  # another project altogether: views fit it
    project_changed = Signal()
    selection_changed = Signal()
    revealed = Signal()  # the selection is something the user should look at
    level_changed = Signal()
    calculation_changed = Signal()  # new results or bars; also when they turn stale, or current again
    running_changed = Signal()
    progressed = Signal(float, str)
    refused = Signal(OssaturaError)  # an edit or a calculation; the window shows it without a dialog
    informed = Signal(str)  # for the status bar
    prompted = Signal(str)  # what the current tool wants next
    pointed = Signal(str)  # the coordinates and snap under the cursor
    bars_requested = Signal(object)  # a Ref, to open in its editor
    page_requested = Signal(str)  # an entry of the model's navigator, by its key

    def __init__(self, project: Project | None = None, path: Path | None = None) -> None:
        super().__init__()
        self._job = Job(self)
        self._job.progressed.connect(self.progressed)
        self._job.finished.connect(self._calculated)
        self._job.refused.connect(self._calculation_refused)
        self._job.running_changed.connect(self.running_changed)
        self.open(project or Project(), path)

    def open(self, project: Project, path: Path | None = None, unsaved: bool | None = None) -> None:
        """Start on another project. Unless told, one that has no file yet counts as unsaved."""
        self._job.cancel()
        self.project, self.path = project, path
        unsaved = not path and project != Project() if unsaved is None else unsaved
        self._saved = None if unsaved else project
        self._past: list[_Step] = []
        self._future: list[_Step] = []
        self.calculation: Calculation | None = None
        self._recalculator: Recalculator | None = None
        self._quiet = False
        self.refusal: OssaturaError | None = None  # why the last calculation did not run
        self.selection: tuple[Ref, ...] = ()
        self.level = self._default_level()
        for signal in (self.project_changed, self.level_changed, self.selection_changed, self.calculation_changed):
            signal.emit()
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.project

    def mark_unsaved(self) -> None:
        self._saved = None

    @property
    def unsaved(self) -> bool:
        return self.project is not self._saved

    @property
    def drawable(self) -> Project:
        """The project less what its faulty data make impossible to place. Views draw this, grids edit `project`."""
        return sound_part(self.project)

    @property
    def placement(self) -> Placement:
        return place(self.drawable)

    def edit(self, label: str, change: Callable[[Project], Project]) -> bool:
        """One undo step. A refusal is shown, changes nothing and gives False."""
        try:
            edited = keep_built(self.project, keep_flush(self.project, change(self.project)))
        except OssaturaError as error:
            self.refused.emit(error)
            return False
        if edited is not self.project:
            self._remember(label, None)
            self._become(edited, self.calculation)
        return True

    def set_bars(self, cages: "Mapping[Ref | str, Cage]", label: str = "") -> bool:
        """Pin cages, each given by a subject of its group, and recheck at once."""
        return self._edit_bars(label or tr("Edit bars"), lambda calculation: calculation.with_bars(cages))

    def reset_bars(self, *subjects: Ref) -> bool:
        return self._edit_bars(tr("Reset bars"), lambda calculation: calculation.with_proposed_bars(*subjects))

    def _edit_bars(self, label: str, change: "Callable[[Calculation], Calculation]") -> bool:
        try:
            if (before := self.current) is None:
                raise OssaturaError(tr("The model has changed. Calculate again before you edit the bars."))
            after = change(before)
        except OssaturaError as error:
            self.refused.emit(error)
            return False
        self._remember(label, before)
        self._become(after.project, after)
        return True

    @property
    def undo_label(self) -> str | None:
        return self._past[-1].label if self._past else None

    @property
    def redo_label(self) -> str | None:
        return self._future[-1].label if self._future else None

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _remember(self, label: str, calculation: "Calculation | None") -> None:
        self._past = [*self._past[1 - MOST_UNDO_STEPS :], _Step(label, self.project, calculation)]
        self._future = []

    def _travel(self, source: list[_Step], target: list[_Step]) -> None:
        if source:
            step = source.pop()
            target.append(_Step(step.label, self.project, step.calculation and self.current))
            self._become(step.project, step.calculation or self.calculation)

    def _become(self, project: Project, calculation: "Calculation | None") -> None:
        before = self.level, self.selection, self.calculation, self.stale
        self._job.cancel()
        shown = self.project.levels.get(self.level or "")
        calculation = calculation and (calculation.presented_as(project) or calculation)
        self.project, self.calculation, self.refusal = project, calculation, None
        if self.level not in project.levels:
            renamed = (name for name, level in project.levels.items() if level == shown)
            self.level = next(renamed, None) or self._default_level()
        self.selection = tuple(ref for ref in self.selection if entity_at(project, ref) is not None)
        self.project_changed.emit()
        if self.level != before[0]:
            self.level_changed.emit()
        if self.selection != before[1]:
            self.selection_changed.emit()
        if (self.calculation, self.stale) != before[2:]:
            self.calculation_changed.emit()

    def select(self, refs: Iterable[Ref]) -> None:
        chosen = tuple(dict.fromkeys(refs))
        if chosen != self.selection:
            self.selection = chosen
            self.selection_changed.emit()

    def toggle(self, refs: Iterable[Ref]) -> None:
        """As with Ctrl held: what was selected leaves the selection, the rest joins it."""
        toggled, held = dict.fromkeys(refs), set(self.selection)
        self.select([*(ref for ref in self.selection if ref not in toggled), *(r for r in toggled if r not in held)])

    def reveal(self, refs: Iterable[Ref]) -> None:
        """Select those that exist, and show the level of the first that has one."""
        if found := [ref for ref in refs if entity_at(self.project, ref) is not None]:
            self.show_level(next(filter(None, (level_showing(self.project, ref) for ref in found)), ""))
            self.select(found)
            if any(ref.table in TABLES for ref in found):
                self.revealed.emit()

    def write(self, path: Path, data: bytes) -> None:
        """Write an exported file, and say how it went."""
        try:
            write_atomically(path, data)
        except OssaturaError as error:
            self.refused.emit(error)
        else:
            self.informed.emit(tr("Written: {path}", path=path))

    def delete_selection(self) -> None:
        self.delete([ref for ref in self.selection if ref.table in TABLES], erase)

    def delete(self, refs: list[Ref], remove: Callable[[Project, list[Ref]], Project]) -> None:
        """It says all that went, since dependants may go too."""
        before = self.project
        if refs and self.edit(tr("Delete"), lambda project: remove(project, refs)):
            self.select(())
            lost = {
                table.label: len(getattr(before, key)) - len(getattr(self.project, key))
                for key, table in TABLES.items()
            }
            things = ", ".join(f"{tr(label)} ({count})" for label, count in lost.items() if count)
            self.informed.emit(tr("Deleted: {things}", things=things))

    def show_level(self, level: str) -> None:
        if level != self.level and level in self.project.levels:
            self.level = level
            self.level_changed.emit()

    def _default_level(self) -> str | None:
        upward = self.project.levels_upward()
        return upward[min(1, len(upward) - 1)] if upward else None

    @property
    def stale(self) -> bool:
        """There are results, but of an earlier state of the project."""
        return self.calculation is not None and self.calculation.project is not self.project

    @property
    def current(self) -> "Calculation | None":
        """The calculation, unless it is stale."""
        return None if self.stale else self.calculation

    def may_export(self) -> bool:
        """Results that are out of date stay in the window, and the user is told why."""
        if self.stale:
            self.refused.emit(OssaturaError(tr("These results are out of date. Calculate again to export them.")))
        return not self.stale

    @property
    def running(self) -> bool:
        return self._job.running

    @property
    def settled(self) -> bool:
        """A new run would change nothing."""
        return self.current is not None and self.current.settled

    def calculate(self, *, quietly: bool = False) -> None:
        """In the background. An edit meanwhile cancels it. A quiet refusal shows only among the problems."""
        project, self._quiet = self.project, quietly

        def work(progress: Progress) -> "Calculation":
            from ossatura.pipeline.incremental import Recalculator

            self._recalculator = self._recalculator or Recalculator()
            calculation = self._recalculator.calculate(project, progress)
            calculation.checks.worst_ratios  # noqa: B018  (worked out here, not in the window's thread)
            return calculation

        self._job.start(work)

    def cancel(self) -> None:
        self._job.cancel()

    def _calculated(self, calculation: "Calculation") -> None:
        self.calculation, self.refusal = calculation, None
        self.calculation_changed.emit()

    def _calculation_refused(self, error: OssaturaError) -> None:
        self.refusal = error
        if self._quiet:
            self.calculation_changed.emit()
        else:
            self.refused.emit(error)
