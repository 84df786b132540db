"""How soon the whole window answers, at 1366 × 768. It needs a display. Status 1 if a target is missed."""

import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median

from bytecode import compile_sources

BUILDINGS = Path(__file__).parents[1] / "reference" / "buildings"
REPEATS = 5


def launch(*words):
    """The command itself, which says when it has painted what it was asked for and waits for the user."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from ossatura_app.cli import main

    def look():
        (window,) = (each for each in QApplication.topLevelWidgets() if hasattr(each, "session"))
        if window.windowHandle().isExposed() and window.has_project == bool(words):
            window.repaint()
            print("ready", flush=True)
            os._exit(0)
        QTimer.singleShot(5, look)

    run = QApplication.exec
    QApplication.exec = lambda: (QTimer.singleShot(0, look), run())
    main(words)


def launch_time(*words):
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, __file__, "--launch", *words], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        return time.perf_counter() - start


def run_until(done):
    """The event loop. Gives the longest time for which it did not answer."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer, ticks = QEventLoop(), QTimer(interval=2), [time.perf_counter()]
    timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), done() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    return max(later - earlier for earlier, later in pairwise(ticks))


def rest(seconds=1.5):
    end = time.perf_counter() + seconds
    return run_until(lambda: time.perf_counter() > end)


def opened(name):
    from ossatura import load_project
    from ossatura_app.window.main_window import MainWindow
    from ossatura_app.window.scene import opengl
    from ossatura_app.window.session import Session

    window = MainWindow(Session(load_project(BUILDINGS / f"{name}.ossatura")))
    window.resize(1366, 768)
    window.show()
    run_until(opengl.renderer().works.done)
    rest()
    return window


def timed(window, step, done=lambda: True, undo=lambda: None):
    """Median seconds until it is done and painted, and the longest pause until the window has come to rest."""
    from PySide6.QtWidgets import QApplication

    times, pauses = [], []
    for _ in range(REPEATS):
        start = time.perf_counter()
        step()
        QApplication.processEvents()
        pause = 0.0 if done() else run_until(done)
        QApplication.processEvents()
        times.append(time.perf_counter() - start)
        pauses.append(max(pause, rest()))
        undo()
        run_until(done)
        rest()
    return median(times), median(pauses)


def edits(window):
    from ossatura import Motion, Ref, add_beam, add_column, erase, move, set_field

    project, level = window.session.project, window.session.level
    column = Ref("columns", list(window.workspaces.built["model"].plan.desk.storey.tables["columns"])[5])
    section = project.columns[column.name].section
    other = next(name for name in project.sections if name != section)
    x, y = window.session.placement.positions[:, :2].min(axis=0).tolist()
    return column, {
        "change a section": lambda p: set_field(p, [column], "section", other),
        "add a column": lambda p: add_column(p, level, (x + 2, y), section),
        "add a beam": lambda p: add_beam(p, level, (x + 2, y), (x + 2, y - 1.5), section),
        "move a column": lambda p: move(p, [column], Motion((0.05, 0))),
        "delete a column": lambda p: erase(p, [column]),
    }


def measures():
    """A label, seconds, the longest pause, and the target."""
    yield "launch, to the start page", median(launch_time() for _ in range(REPEATS)), None, 2.0
    palazzina = str(BUILDINGS / "palazzina.ossatura")
    yield "launch, with palazzina open", median(launch_time(palazzina) for _ in range(REPEATS)), None, 2.0

    from PySide6.QtWidgets import QApplication

    from ossatura_app.cli import tune_interpreter
    from ossatura_app.window import preferences

    tune_interpreter()
    QApplication([])
    preferences.apply()

    def edit(label, change):
        def step():
            assert session.edit(label, change)

        return step

    window = opened("palazzina")
    session = window.session
    run_until(lambda: session.settled)
    for label, change in list(edits(window)[1].items())[::2]:
        found = timed(window, edit(label, change), lambda: session.settled, session.undo)
        yield f"palazzina, fresh bars: {label}", *found, 1.0
    window.hide()

    window = opened("torre")
    session, (column, changes) = window.session, edits(window)
    canvas = window.workspaces.built["model"].plan.canvas
    yield "torre: redraw the plan", *timed(window, lambda: canvas.pan(5, 0)), 0.1
    yield "torre: select", *timed(window, lambda: session.select([column]), undo=lambda: session.select([])), 0.1
    for label, change in changes.items():
        yield f"torre: {label}", *timed(window, edit(label, change), undo=session.undo), 0.1


def close_windows():
    """As the user would. Left open, they are hidden at exit, when their sessions may be gone, and PySide crashes."""
    from PySide6.QtWidgets import QApplication

    for window in QApplication.topLevelWidgets():
        if hasattr(window, "session"):
            window.session.mark_saved(window.session.path)
            window.close()


def main():
    compile_sources()
    missed = False
    for label, seconds, pause, most in measures():
        missed |= seconds > most
        paused = "" if pause is None else f"; longest pause after it {1000 * pause:.0f} ms"
        print(
            f"{label:42}{1000 * seconds:5.0f} ms (target {1000 * most:.0f}){' MISSED' * (seconds > most)}{paused}",
            flush=True,
        )
    return int(missed)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--launch"]:
        launch(*sys.argv[2:])
    with tempfile.TemporaryDirectory() as home:
        os.environ["OSSATURA_HOME"] = home
        status = main()
        close_windows()
    sys.exit(status)
