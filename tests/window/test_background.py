import gc

from PySide6.QtCore import QObject

from ossatura_app.window.background import Job


def test_no_cycles_are_collected_in_the_thread_of_a_job(qtbot):
    job = Job(parent := QObject())
    with qtbot.waitSignal(job.finished, timeout=60_000) as finished:
        job.start(lambda _: gc.isenabled())
    assert finished.args == [False] and job.parent() is parent
    qtbot.waitUntil(gc.isenabled, timeout=60_000)
