"""How long the plan takes to answer on a large building. Usage: python tests/benchmarks/plan.py [PROJECT]"""

import sys
import time

import numpy as np
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from ossatura.base.errors import Ref
from ossatura.model import drafting
from ossatura.model.file import load_project
from ossatura.model.templates import regular_frame
from ossatura.model.underlay import Underlay, pack_segments
from ossatura_app.window.plan.view import PlanView
from ossatura_app.window.session import Session

SEGMENTS = 400_000


def main():
    application = QApplication([])
    project = load_project(sys.argv[1]) if sys.argv[1:] else regular_frame([4.5] * 14, [4.5] * 10, [3.2] * 20)
    session = Session(project)
    view = PlanView(session)
    view.resize(800, 600)
    view.show()
    application.processEvents()
    canvas, level, section = view.canvas, session.level, next(iter(project.sections))
    column = Ref("columns", list(view.desk.storey.tables["columns"])[40])

    def timed(label, step, reset=lambda: None):
        times = []
        for _ in range(3):
            start = time.process_time()
            step()
            canvas.repaint()
            times.append(time.process_time() - start)
            reset()
            canvas.repaint()
        print(f"{label:36}{1000 * np.median(times):6.0f} ms")

    def edit(label, change):
        timed(label, lambda: session.edit(label, change), session.undo)

    timed("pan", lambda: canvas.pan(5, 0))
    timed("select a whole level", lambda: session.select(view.desk.picture.boxed((-99, -99), (99, 99), True)))
    session.select(())
    edit("column", lambda p: drafting.add_column(p, level, (2, 0), section))
    edit("beam across the plan", lambda p: drafting.add_beam(p, level, (0, 2), (30, 2), section))
    edit("floor", lambda p: drafting.add_floor(p, level, (2, 2), next(iter(p.floor_types)), 45))
    edit("delete", lambda p: drafting.erase(p, [column]))
    edit("move a stack", lambda p: drafting.move(p, drafting.on_every_level(p, [column]), drafting.Motion((0.2, 0))))
    edit("copy a floor", lambda p: drafting.add_storeys(p, p.levels_upward()[-1]))
    edit("insert a level", lambda p: drafting.insert_level(p, level))
    random = np.random.default_rng(0)
    starts = random.uniform(0, 50, (SEGMENTS, 1, 2))
    lines = np.concatenate([starts, starts + random.normal(0, 0.1, starts.shape)], axis=1)
    session.open(replace(project, underlays={"plan": Underlay(layers={"0": pack_segments(lines)})}))
    canvas.repaint()
    timed(f"pan over {SEGMENTS} segments", lambda: canvas.pan(5, 0))
    timed("snap to them", lambda: view.desk.snap((11.3, 11.7), None))
    timed("redraw them once the view rests", lambda: (canvas.pan(5, 0), canvas.image(1.0)))


if __name__ == "__main__":
    main()
