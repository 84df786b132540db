"""The list of problems. It follows the project in the background; a click selects the culprit."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.model.faults import Problem
from ossatura_app.window import theme
from ossatura_app.window.background import Job
from ossatura_app.window.session import Session

MOST_SHOWN = 1000
SETTLE_MILLISECONDS = 300
SEISMIC = Ref("seismic", "")


class ProblemList(QListWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.problems: list[Problem] = []
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setProperty("role", "side")
        self._job = Job(self)
        self._job.finished.connect(self._show)
        self._job.refused.connect(self._show_refusal)
        self._timer = QTimer(self, singleShot=True, interval=SETTLE_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        QTimer.singleShot(0, self, self._schedule)  # the wait counts from when the other views have been built
        self.itemClicked.connect(self._reveal)
        self.itemActivated.connect(self._reveal)
        for signal in (session.project_changed, session.calculation_changed, session.refused):
            signal.connect(self._schedule)

    def _schedule(self) -> None:
        self._job.cancel()
        self._timer.start()

    def _look(self) -> None:
        project = self._session.project

        def look(_: object) -> tuple[Problem, ...]:
            from ossatura.model.validation import problems  # it brings in scipy, which the launch need not wait for

            return problems(project)

        self._job.start(look)

    def _show_refusal(self, error: OssaturaError) -> None:
        self._show((Problem(str(error), error.culprits),))

    def _show(self, found: tuple[Problem, ...]) -> None:
        session, colours = self._session, theme.colours()
        self.problems = list(found)
        if session.refusal and not any(problem.is_error for problem in found):
            self.problems.insert(0, Problem(str(session.refusal), session.refusal.culprits))
        known = {problem.message for problem in found}
        if session.current:
            from ossatura.pipeline.summary import rule_line, shortfalls

            for checks in shortfalls(session.current.checks):
                self.problems.append(Problem(rule_line(checks), tuple(check.subject for check in checks)))
        warnings = session.current.warnings if session.current else ()
        self.problems += [Problem(text, is_error=False) for text in warnings if text not in known]
        if session.project.seismic is None and session.project.floors:
            advice = tr("No earthquake is applied, so no seismic check is made. Click here and type the comune.")
            self.problems.append(Problem(advice, (SEISMIC,), is_error=False))
        self.problems.sort(key=lambda problem: not problem.is_error)
        icons = {True: theme.icon("alert-circle", colours.failed), False: theme.icon("alert", colours.near)}
        self.clear()
        for problem in self.problems[:MOST_SHOWN]:
            QListWidgetItem(icons[problem.is_error], problem.message, self)
        if (more := len(self.problems) - MOST_SHOWN) > 0:
            QListWidgetItem(tr("And {count} more.", count=more), self).setFlags(Qt.ItemFlag.NoItemFlags)
        if not self.problems:
            QListWidgetItem(tr("No problems found in the model."), self).setFlags(Qt.ItemFlag.NoItemFlags)
        self.changed.emit()

    def _reveal(self, item: QListWidgetItem) -> None:
        if self.row(item) < min(MOST_SHOWN, len(self.problems)):
            culprits = self.problems[self.row(item)].culprits
            if culprits == (SEISMIC,):
                self._session.page_requested.emit(SEISMIC.table)
            else:
                self._session.reveal(culprits)
