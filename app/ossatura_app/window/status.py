"""The status bar: the tool's prompt, coordinates and snap, progress, and the verdict."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from ossatura.base.i18n import tr
from ossatura_app.window import parts, theme, units
from ossatura_app.window.session import Session

NOTICE_MILLISECONDS = 8000
PROGRESS_MILLISECONDS = 200
"""Each repaint of the progress takes time from the calculation."""
_STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._prompt = session, ""
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 6, 0)
        self.message, self.pointer = parts.ElidedLabel(), parts.ElidedLabel("faint")
        self._units, self._phase = parts.label(role="faint"), parts.label(role="faint")
        self._bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self._bar.setFixedWidth(140)
        self.cancel = QToolButton()
        self.cancel.setText(tr("Cancel"))
        self.cancel.clicked.connect(session.cancel)
        self.progress = parts.holding(parts.row(self._phase, self._bar, self.cancel))
        self.verdict = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addWidget(self.message, 1)
        for widget in (self.pointer, self._units, self.progress, self.verdict):
            self.addPermanentWidget(widget)
        self._notice = QTimer(self, singleShot=True, interval=NOTICE_MILLISECONDS)
        self._notice.timeout.connect(self._show_prompt)
        session.prompted.connect(self._prompted)
        session.informed.connect(self._informed)
        session.pointed.connect(self.pointer.setText)
        self._latest = (0.0, "")
        self._pace = QTimer(self, singleShot=True, interval=PROGRESS_MILLISECONDS)
        self._pace.timeout.connect(self._show_progress)
        session.progressed.connect(self._progressed)
        for signal in (session.running_changed, session.calculation_changed, session.project_changed):
            signal.connect(self._refresh)
        session.refused.connect(self._refresh)
        units.choice.changed.connect(self._refresh)
        self._refresh()

    def _prompted(self, text: str) -> None:
        self._prompt = text
        if not self._notice.isActive() or self._notice.remainingTime() < NOTICE_MILLISECONDS - 300:
            self._show_prompt()

    def _show_prompt(self) -> None:
        self.message.setText(self._prompt)
        self.message.setToolTip(parts.tip(self._prompt))

    def _informed(self, text: str) -> None:
        self.message.setText(text)
        self.message.setToolTip(parts.tip(text))
        self._notice.start()

    def _progressed(self, share: float, phase: str) -> None:
        self._latest = share, phase
        if not self._pace.isActive():
            self._pace.start()

    def _show_progress(self) -> None:
        share, phase = self._latest
        self._bar.setValue(round(share * _STEPS))
        self._phase.setText(phase)

    def _refresh(self) -> None:
        running = self._session.running
        self._units.setText(f" {units.choice.system} ")
        if running == self.progress.isHidden():
            self._latest = 0, tr("Calculating…")
            self._show_progress()
        self.progress.setVisible(running)
        self.verdict.setVisible(not running)
        state, icon, text = self._verdict()
        self.verdict.setText(text)
        self.verdict.setIcon(theme.icon(icon))
        parts.restyle(self.verdict, "verdict", state)

    def _verdict(self) -> tuple[str, str, str]:
        session = self._session
        if session.refusal:
            return "failed", "alert-circle-outline", tr("Not calculated: see the problems")
        if session.calculation is None:
            return "none", "circle-outline", tr("Not calculated")
        if session.stale:
            return "stale", "history", tr("The model has changed: calculate again (F5)")
        from ossatura.pipeline.summary import verdict

        text = verdict(session.calculation)
        if not session.calculation.verified:
            return "failed", "close-circle-outline", text
        if not session.project.shaken:
            return "partial", "alert-outline", text
        return "passed", "check-circle-outline", text
