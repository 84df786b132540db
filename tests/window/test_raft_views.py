import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from pytest import approx

from ossatura.base.errors import Ref
from ossatura_app.window import units
from ossatura_app.window.bars.workspace import BarsWorkspace
from ossatura_app.window.plan.view import PlanView
from ossatura_app.window.results.rafts import RAFT_DESIGN, RAFT_RESULTS
from ossatura_app.window.results.view import ResultsView
from ossatura_app.window.session import Session
from support.calculated import small_frame
from support.plan import Hand
from support.rafts import raft_calculation
from support.window import LEFT, PLAIN, choose, click, press, show, type_in

RAFT = Ref("rafts", "R")


def calculated():
    session = Session(raft_calculation().project)
    session.calculation = raft_calculation()
    return session


def sized(qtbot, widget):
    widget.resize(1300, 650)
    return show(qtbot, widget)


def test_a_raft_is_drawn_with_a_hole_or_accepted_round_the_columns(qtbot):
    view = sized(qtbot, PlanView(Session(small_frame())))
    hand = Hand(view)
    view.use("raft_around")
    hand.click((2, 2))
    assert np.ptp(hand.project.rafts["PL1"].outline, axis=0) == approx((8.5 + 1.45, 4.2 + 1.45))
    view.use("raft_hole")
    hand.click((1, 1), (3, 1), (2, 3), (1, 1))
    assert hand.project.raft_zones["Z1"].hole and len(hand.project.raft_zones["Z1"].outline) == 3
    view.use("raft")
    hand.click((5, 1), (7, 3), (7, 1), (5, 3.5), (5, 1))
    assert list(hand.project.rafts) == ["PL1"]


@pytest.fixture
def editor(qtbot):
    session = calculated()
    workspace = sized(qtbot, BarsWorkspace(session))
    session.select([RAFT])
    yield workspace.editor


def drag(canvas, start, end):
    first, last = (QPoint(*np.round(point).astype(int).tolist()) for point in canvas.to_pixels(np.array([start, end])))
    QTest.mousePress(canvas, LEFT, PLAIN, first)
    QTest.mouseMove(canvas, last)
    QTest.mouseRelease(canvas, LEFT, PLAIN, last)


def failed(editor):
    return {check.rule.key for check in editor.session.calculation.checks.failed if check.subject == RAFT}


def test_patches_are_drawn_moved_and_deleted(editor):
    before = editor.cage
    drag(editor.canvas, (2, 2), (5, 4))
    assert editor.boxes[-1].box == approx((2, 2, 5, 4)) and editor.session.project.pinned_bars
    drag(editor.canvas, (3, 3), (4, 3))
    drag(editor.canvas, (6, 3), (7, 3))
    assert editor.boxes[-1].box == approx((3, 2, 7, 4))
    choose(editor.diameter, "Ø20")
    assert editor.boxes[-1].diameter == 20
    editor.canvas.setFocus()
    press(Qt.Key.Key_Delete)
    assert set(editor.cage.patches) == set(before.patches)


def test_the_base_mesh_is_rechecked_at_once_and_bad_input_changes_nothing(editor):
    for text in ("0", "abc"):
        type_in(editor.base_spacing, text)
        assert not editor.session.project.pinned_bars
    type_in(editor.base_spacing, "0.5")
    assert {"plate.spacing", "plate.least_steel"} <= failed(editor)
    editor.tabs.setCurrentIndex(3)
    editor.point_at(next(c for c in editor.session.calculation.checks.failed if c.rule.key == "plate.least_steel"))
    assert editor.layer == 0
    editor.session.undo()
    assert not failed(editor)


def test_a_change_of_units_does_not_change_the_cover(editor):
    cover = editor.cage.cover
    units.choose("daN-cm")
    type_in(editor.base_spacing, "15")
    assert (editor.cage.cover, editor.cage.base[0].spacing) == (cover, 0.15)


def test_links_are_drawn_and_proposed_again(editor):
    before = editor.cage.links
    editor.tabs.setCurrentIndex(4)
    drag(editor.canvas, (2.5, 3), (4, 4))
    assert len(editor.cage.links) == len(before) + 1
    click(editor.relink)
    assert editor.cage.links == before


@pytest.mark.parametrize("display", [RAFT_RESULTS, RAFT_DESIGN])
def test_every_map_is_drawn_and_read(qtbot, display):
    view = sized(qtbot, ResultsView(calculated()))
    view.show_display(display)
    for source in {0, view.source.count() // 4, view.source.count() - 1}:
        for component in range(view.component.count()):
            view.source.setCurrentIndex(source)
            view.component.setCurrentIndex(component)
            picture = view.make_picture()
            assert "nan" not in picture.describe(RAFT, np.array([2.0, 2.0, 0.0]))
            assert len(picture.layers[0].cells) > 500 and display.table(view.showing()) is not None
