"""Runs long work off the window's thread, with progress and cancel."""

import gc
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from PySide6.QtCore import QCoreApplication, QObject, Qt, QTimer, Signal

from ossatura.base.errors import Cancelled, OssaturaError
from ossatura.base.progress import Progress

_WORKER = "ossatura job"


@cache
def _collector() -> QTimer:
    timer = QTimer(QCoreApplication.instance(), interval=200)
    timer.timeout.connect(_collect)
    return timer


def _collect() -> None:
    if not any(thread.name == _WORKER for thread in threading.enumerate()):
        _collector().stop()
        gc.enable()
    elif gc.get_count()[0] > gc.get_threshold()[0]:
        gc.collect(1)


class Job(QObject):
    """One piece of work at a time: starting another cancels it. Nothing is heard of work that was cancelled.

    The work must touch no widget. An error that is not a refusal is raised again in the window's thread.
    """

    progressed = Signal(float, str)
    finished = Signal(object)
    refused = Signal(OssaturaError)
    running_changed = Signal()
    _reported = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._stop: threading.Event | None = None
        self._reported.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def running(self) -> bool:
        return self._stop is not None

    def start(self, work: Callable[[Progress], object]) -> None:
        if self._stop:
            self._stop.set()
        self._stop = threading.Event()
        # While work runs only this thread collects cycles: a widget destroyed by another may deadlock Qt.
        gc.disable()
        if not _collector().isActive():
            _collector().start()
        threading.Thread(target=self._run, name=_WORKER, args=(work, self._stop), daemon=True).start()
        self.running_changed.emit()

    def cancel(self) -> None:
        if self._stop:
            self._stop.set()
            self._stop = None
            self.running_changed.emit()

    def _run(self, work: Callable[[Progress], object], stop: threading.Event) -> None:
        def report(action: Callable[[], None]) -> None:
            with suppress(RuntimeError):  # the window may have closed meanwhile
                self._reported.emit(stop, action)

        def progress(share: float, phase: str) -> None:
            if stop.is_set():
                raise Cancelled
            report(lambda: self.progressed.emit(share, phase))

        try:
            report(partial(self._succeed, work(progress)))
        except Cancelled:
            return
        except Exception as error:  # noqa: BLE001
            report(partial(self._fail, error))

    def _deliver(self, stop: threading.Event, action: Callable[[], None]) -> None:
        if stop is self._stop:
            action()

    def _succeed(self, outcome: object) -> None:
        self._stop = None
        self.finished.emit(outcome)
        self.running_changed.emit()

    def _fail(self, error: Exception) -> None:
        self.cancel()
        if not isinstance(error, OssaturaError):
            raise error
        self.refused.emit(error)
