"""Dimensiona: the limits, the search in the background, and its changes to accept as one undo step."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.base.progress import Progress
from ossatura.model.edits import set_field
from ossatura.model.project import Project
from ossatura.model.tables import entity_at, named
from ossatura_app.window import parts, theme
from ossatura_app.window.background import Job
from ossatura_app.window.forms.form import Form
from ossatura_app.window.session import Session

if TYPE_CHECKING:
    from ossatura.pipeline.sizing.outcome import Sizing

_REFS = Qt.ItemDataRole.UserRole


def _sized(project: Project, only: Sequence[Ref] | None, progress: Progress) -> "Sizing":
    from ossatura.pipeline.sizing.outcome import size

    return size(project, only, progress)


def _button(text: str, run: Callable[[], object]) -> QPushButton:
    button = QPushButton(text)
    button.clicked.connect(lambda: run())
    return button


class SizingPanel(QWidget):
    """A window of its own over the main one, which stays in use."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Tool)
        self._session, self.job = session, Job(self)
        self.sizing: Sizing | None = None
        self._subjects: list[tuple[Ref, ...]] = []
        self.setWindowTitle(tr("Automatic sizing"))
        self.limits = Form(session, [Ref("sizing", "")])
        self.selected_only = QCheckBox()
        self.lock = _button(tr("Lock selected"), partial(self._lock, True))
        self.unlock = _button(tr("Unlock selected"), partial(self._lock, False))
        self.start, self.stop = _button(tr("Size"), self._start), _button(tr("Stop"), self._stop)
        self.accept = _button(tr("Accept the changes"), self._accept)
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.bar.setFixedHeight(6)
        self.verdict, self.cost = parts.label(role="heading", wrap=True), parts.label(wrap=True)
        self.cause = parts.label(role="cause", wrap=True)
        self.changes = QTreeWidget()
        self.changes.setHeaderLabels([tr("Element"), tr("As drawn"), tr("Sized")])
        self.changes.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.remarks = QListWidget()
        self.remarks.setWordWrap(True)
        self.remarks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remarks.setProperty("role", "side")
        self._lay_out()
        self.changes.currentItemChanged.connect(self._reveal_change)
        self.changes.itemClicked.connect(self._reveal_change)
        self.remarks.itemClicked.connect(self._reveal_remark)
        self.job.progressed.connect(self._progressed)
        self.job.finished.connect(self._show)
        self.job.refused.connect(self._refused)
        self.job.running_changed.connect(self._refresh)
        session.project_changed.connect(self._project_changed)
        session.selection_changed.connect(self._refresh)
        session.opened.connect(self._reset)
        self._reset()

    def _lay_out(self) -> None:
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(parts.holding(parts.column(self.limits, margin=2)))
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        left = parts.holding(parts.column(scroll, self.selected_only, parts.row(self.lock, self.unlock), spacing=6))
        left.setFixedWidth(380)
        buttons = parts.row(self.start, self.stop, None, self.accept)
        right = parts.column(
            self.verdict, self.cost, self.bar, self.cause, self.changes, self.remarks, buttons, spacing=6
        )
        right.setStretchFactor(self.changes, 3)
        right.setStretchFactor(self.remarks, 2)
        self.setLayout(parts.row(left, right, margin=10, spacing=14))
        self.resize(900, 610)

    def _reset(self) -> None:
        self.job.cancel()
        self._clear(tr("No sizing yet"), tr("Set the limits and press Size. Nothing changes until you accept."))

    def _clear(self, heading: str, text: str = "") -> None:
        self.sizing, self._subjects, self._accepted = None, [], False
        self.changes.clear()
        self.remarks.clear()
        self.cause.clear()
        self.verdict.setText(heading)
        self.cost.setText(text)
        self._refresh()

    def _lockable(self) -> list[Ref]:
        return [ref for ref in self._session.selection if hasattr(entity_at(self._session.project, ref), "locked")]

    def _refresh(self) -> None:
        session, running, sizing = self._session, self.job.running, self.sizing
        locks = [entity_at(session.project, ref).locked for ref in self._lockable()]
        self.selected_only.setText(tr("Only the selection ({count})", count=len(locks)))
        self.lock.setEnabled(not all(locks))
        self.unlock.setEnabled(any(locks))
        self.start.setEnabled(not running)
        self.stop.setEnabled(running)
        self.bar.setVisible(running)
        if sizing:
            try:
                sizing.applied_to(session.project)
                self.cause.clear()
            except OssaturaError as error:
                self.cause.setText(str(error))
        parts.restyle(self.verdict, "verdict", self._outcome())
        ready = bool(sizing and sizing.changes and not self.cause.text())
        self.accept.setEnabled(ready)
        self.accept.setDefault(ready)
        self.start.setDefault(not ready)
        self.cause.setVisible(bool(self.cause.text()))
        self.remarks.setVisible(self.remarks.count() > 0)

    def _outcome(self) -> str:
        if self.sizing is None:
            return ""
        if self.cause.text():
            return "stale"
        return "failed" if not self.sizing.verified else "passed" if self.sizing.project.shaken else "partial"

    def _project_changed(self) -> None:
        if self._accepted:
            self._reset()
        elif self.job.running:
            self.job.cancel()
            self._clear(tr("Sizing stopped"), tr("The project changed while it was being sized."))
        self._refresh()

    def _lock(self, locked: bool) -> None:
        refs = self._lockable()
        self._session.edit(tr("Locked size"), lambda project: set_field(project, refs, "locked", locked))

    def _start(self) -> None:
        parts.finish_typing()
        only = self._session.selection if self.selected_only.isChecked() else None
        self._clear(tr("Sizing…"))
        self.bar.setValue(0)
        self.job.start(partial(_sized, self._session.project, only))

    def _stop(self) -> None:
        self.job.cancel()
        self._clear(tr("Sizing stopped"), tr("Nothing was changed."))

    def _progressed(self, share: float, phase: str) -> None:
        self.bar.setValue(round(1000 * share))
        self.cost.setText(phase)

    def _refused(self, error: OssaturaError) -> None:
        self._clear(tr("The project cannot be sized"))
        self._remark(str(error), error.culprits, "alert-circle", theme.colours().failed)
        self._refresh()

    def _show(self, sizing: "Sizing") -> None:
        from ossatura.pipeline.summary import verdict

        colours = theme.colours()
        self._clear(verdict(sizing.calculation), sizing.cost_line())
        self.sizing = sizing
        alike: dict[tuple[str, str, str], list[Ref]] = {}
        for subject, old, new in sizing.changes:
            alike.setdefault((subject.table, old, new), []).append(subject)
        for (_, old, new), refs in alike.items():
            more = f"  (+{len(refs) - 1})" * (len(refs) > 1)
            group = self._change_row(self.changes.invisibleRootItem(), [named(refs[0]) + more, old, f"→ {new}"], refs)
            for ref in refs if more else ():
                self._change_row(group, [named(ref), old, f"→ {new}"], [ref])
        if not sizing.changes:
            self._remark(tr("No change was found that does better."), (), "information-outline", colours.faint)
        for blocker in sizing.blockers:
            subjects = [blocker.at, *(check.subject for check in blocker.checks)]
            self._remark(str(blocker), subjects, "alert-circle", colours.failed)
        for note in sizing.notes:
            self._remark(note, (), "information-outline", colours.faint)
        self._refresh()

    def _numbered(self, refs: Sequence[Ref]) -> int:
        self._subjects.append(tuple(refs))
        return len(self._subjects) - 1

    def _change_row(self, parent: QTreeWidgetItem, texts: list[str], refs: Sequence[Ref]) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, texts)
        item.setData(0, _REFS, self._numbered(refs))
        return item

    def _remark(self, text: str, refs: Sequence[Ref], icon: str, colour: str) -> None:
        QListWidgetItem(theme.icon(icon, colour), text, self.remarks).setData(_REFS, self._numbered(refs))

    def _reveal_change(self, item: QTreeWidgetItem | None) -> None:
        if item and self._subjects:
            self._session.reveal(self._subjects[item.data(0, _REFS)])

    def _reveal_remark(self, item: QListWidgetItem) -> None:
        self._session.reveal(self._subjects[item.data(_REFS)])

    def _accept(self) -> None:
        parts.finish_typing()
        if (sizing := self.sizing) and self._session.edit(tr("Automatic sizing"), sizing.applied_to):
            self._clear(tr("Changes accepted: {count}", count=len(sizing.changes)), sizing.cost_line())
            self._accepted = True
            self._session.calculate()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.job.running:
            self._stop()
