"""Starts the window, or says why it cannot."""

import os
import sys
from pathlib import Path

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import msg, tr

DEBIAN_PACKAGES = (
    "libgl1 libegl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)
_NO_DISPLAY = msg("There is no display to open the window on. The commands of `ossatura --help` need none.")
_NO_LIBRARY = msg("The window cannot start: {cause}\nOn Debian or Ubuntu: sudo apt-get install {packages}")


def open_window(path: str | None) -> int:
    on_desktop = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform.startswith("linux") and not on_desktop:
        raise OssaturaError(tr(_NO_DISPLAY))
    try:
        from PySide6.QtCore import QTimer
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise OssaturaError(tr(_NO_LIBRARY, cause=error, packages=DEBIAN_PACKAGES)) from None
    _start_qt()

    from ossatura_app.window import crashes, preferences
    from ossatura_app.window.main_window import MainWindow

    preferences.apply()
    window = MainWindow()
    crashes.watch(window.report_crash)
    window.show_as_last_time()
    if path:
        QTimer.singleShot(0, lambda: window.documents.open(Path(path)))
    return QApplication.exec()


def _start_qt() -> None:
    """Qt aborts when it cannot reach the display; this turns that into a refusal."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    heard: list[str] = []

    def listen(kind: QtMsgType, _: object, text: str) -> None:
        heard.append(text)
        if kind == QtMsgType.QtFatalMsg:
            unreachable = any("could not connect to display" in line for line in heard)
            message = tr(_NO_DISPLAY) if unreachable else tr(_NO_LIBRARY, cause=heard[0], packages=DEBIAN_PACKAGES)
            print(message, file=sys.stderr, flush=True)
            os._exit(2)

    previous = qInstallMessageHandler(listen)
    QApplication.setApplicationName("Ossatura")
    QApplication.setDesktopFileName("ossatura")
    QApplication.instance() or QApplication(sys.argv[:1])
    qInstallMessageHandler(previous)
