"""Copies of unsaved work. Each running window locks its own, so a copy without a live lock is left from a crash."""

import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from ossatura.base.errors import OssaturaError
from ossatura.base.files import write_atomically
from ossatura.model.file import SUFFIX, to_text
from ossatura_app.window import preferences
from ossatura_app.window.background import Job
from ossatura_app.window.session import Session

AUTOSAVE_MILLISECONDS = 10_000


class Origin(msgspec.Struct, frozen=True):
    """The file that the work came from, and the digest it then had."""

    title: str = ""
    path: str = ""
    digest: str = ""


@dataclass(frozen=True)
class Leftover:
    file: Path
    origin: Origin
    saved: datetime

    def discard(self) -> None:
        _remove(self.file)


def _folder() -> Path:
    folder = preferences.home() / "recovery"
    with suppress(OSError):
        folder.mkdir(exist_ok=True)
    return folder


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone
    return lock


def _remove(file: Path) -> None:
    for part in (file, file.with_suffix(".json")):
        with suppress(OSError):
            part.unlink()


def leftovers() -> list[Leftover]:
    """The newest first."""
    found = []
    for file in _folder().glob(f"*{SUFFIX}"):
        if (lock := _lock_of(file)).tryLock(0):
            lock.unlock()
            origin = Origin()
            with suppress(OSError, msgspec.DecodeError):
                origin = msgspec.json.decode(file.with_suffix(".json").read_bytes(), type=Origin)
            with suppress(OSError):
                found.append(Leftover(file, origin, datetime.fromtimestamp(file.stat().st_mtime)))
    return sorted(found, key=lambda leftover: leftover.saved, reverse=True)


class Autosave(QObject):
    """Keeps a copy no older than a few seconds while there is unsaved work. `digest` is that of the project's file."""

    failed = Signal(OssaturaError)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._file = _folder() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self._file)
        self._failing = False
        self.digest = ""
        self.timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MILLISECONDS)
        self.timer.timeout.connect(self._save_in_background)
        self._job = Job(self)
        self._job.finished.connect(self._write)
        session.project_changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self.timer.isActive():
            self.timer.start()

    def _save_in_background(self) -> None:
        """A large project takes a good part of a second to turn into text."""
        project = self._session.project
        self._job.start(lambda _: to_text(project))

    def save(self) -> bool:
        self._job.cancel()
        return self._write(to_text(self._session.project))

    def _write(self, text: str) -> bool:
        session = self._session
        if not session.unsaved:
            self.clear()
            return True
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        origin = Origin(session.project.title, str(session.path or ""), self.digest)
        try:
            write_atomically(self._file, text.encode(errors="replace"))
            write_atomically(self._file.with_suffix(".json"), msgspec.json.encode(origin))
        except OssaturaError as error:
            if not self._failing:
                self.failed.emit(error)
            self._failing = True
        else:
            self._failing = False
        return not self._failing

    def clear(self) -> None:
        self.timer.stop()
        self._job.cancel()
        _remove(self._file)
        self._lock.unlock()
