"""Live mode: the calculation follows the edits by itself."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QLineEdit

from ossatura_app.window import preferences
from ossatura_app.window.session import Session

MOST_MEMBERS = 800
"""Up to about this size a run takes a second or two, so the mode starts on."""
AFTER_EDIT_MS, AFTER_OPENING_MS, AFTER_BARS_MS = 30, 200, 1500


class LiveMode(QObject):
    """It decides by the size of the project until the user switches it. A user who switched it off keeps it off."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._chosen: bool | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._run)
        session.opened.connect(self._opened)
        session.project_changed.connect(self._schedule)
        self._opened()

    @property
    def on(self) -> bool:
        project = self._session.project
        meshed = any(getattr(project, table, None) for table in ("rafts", "shells"))
        short = len(project.columns) + len(project.beams) <= MOST_MEMBERS / (2 if meshed else 1)
        return short and project.box is None if self._chosen is None else self._chosen

    def switch(self, on: bool) -> None:
        self._chosen = on
        preferences.remember("live", "" if on else "off")
        self._schedule()

    def _opened(self) -> None:
        self._chosen = False if preferences.recall("live") == "off" else None
        self._schedule()
        # The project is painted first: the wait counts from when its views have been built.
        self._timer.stop()
        QTimer.singleShot(0, self, partial(self._schedule, AFTER_OPENING_MS))

    def _schedule(self, wait: int = AFTER_EDIT_MS) -> None:
        session, project = self._session, self._session.project
        self._timer.stop()
        self.changed.emit()
        if (
            self.on
            and any((project.columns, project.beams, project.shells, project.joists, project.stairs))
            and not session.settled
        ):
            self._timer.start(AFTER_BARS_MS if session.current else wait)

    def _run(self) -> None:
        session = self._session
        # Edited bars are already checked. Proposing their neighbours anew can wait for the user's hands to rest.
        busy = QApplication.mouseButtons() or isinstance(QApplication.focusWidget(), QLineEdit)
        if session.current and busy:
            self._timer.start()
        elif not (session.running or session.settled or session.refusal):
            session.calculate(quietly=True)
