"""Dimensiona, opened with F6 over the main window."""

import pytest
from PySide6.QtCore import Qt

from ossatura.base.errors import Ref
from ossatura.model.templates import regular_frame
from support.window import PATIENCE_MILLISECONDS, click, click_item, open_main, press, type_in

FRAME = regular_frame([7], [6], [3])
COLUMN = Ref("columns", "P1_1")


@pytest.fixture
def window(qtbot):
    return open_main(qtbot, FRAME)


@pytest.fixture
def panel(qtbot, window):
    press(Qt.Key.Key_F6)
    panel = window.commands.tools["size"]
    panel.activateWindow()
    qtbot.waitUntil(panel.isActiveWindow)
    return panel


def size(qtbot, panel):
    click(panel.start)
    assert panel.stop.isEnabled() and not panel.start.isEnabled()
    qtbot.waitUntil(lambda: panel.sizing is not None, timeout=PATIENCE_MILLISECONDS)


def test_nothing_changes_until_it_is_accepted_and_one_undo_takes_it_back(qtbot, window, panel):
    session = window.session
    assert not panel.accept.isEnabled()
    size(qtbot, panel)
    assert session.project == FRAME and panel.verdict.text().startswith("Verified")
    click_item(panel.changes, panel.changes.model().index(0, 0))
    assert COLUMN in session.selection
    click(panel.accept)
    assert session.project.columns["P1_1"].section == "30x30" and not panel.accept.isEnabled()
    qtbot.waitUntil(lambda: session.current is not None, timeout=PATIENCE_MILLISECONDS)
    assert session.current.verified
    session.undo()
    assert session.project == FRAME and panel.verdict.text() == "No sizing yet"


def test_a_locked_column_keeps_its_size(qtbot, window, panel):
    assert not panel.lock.isEnabled()
    window.session.select([COLUMN])
    click(panel.lock)
    assert window.session.project.columns["P1_1"].locked and panel.unlock.isEnabled()
    size(qtbot, panel)
    changed = {subject for subject, _, _ in panel.sizing.changes}
    assert changed and COLUMN not in changed
    click(panel.unlock)
    assert panel.verdict.property("verdict") == "stale" and not panel.accept.isEnabled()


def test_a_typed_limit_is_kept(qtbot, window, panel):
    type_in(panel.limits.editors["least_side"], "0,35")
    size(qtbot, panel)
    click(panel.accept)
    assert {column.section for column in window.session.project.columns.values()} == {"35x35"}


def test_stop_and_escape_leave_the_project_alone(window, panel):
    click(panel.start)
    click(panel.stop)
    assert panel.verdict.text() == "Sizing stopped" and not panel.job.running
    click(panel.start)
    press(Qt.Key.Key_Escape)
    assert not panel.isVisible() and not panel.job.running and window.session.project == FRAME
