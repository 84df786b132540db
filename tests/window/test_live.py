from msgspec.structs import replace

from ossatura.base.errors import Ref
from ossatura.model.edits import set_field
from ossatura.model.file import load_project
from ossatura.model.templates import regular_frame
from ossatura_resources import EXAMPLES
from support.calculated import small_frame
from support.window import open_main


def settle(qtbot, session):
    qtbot.waitUntil(lambda: session.settled, timeout=60_000)


def set_depth(session, depth):
    session.edit("Depth", lambda project: set_field(project, [Ref("sections", "30x50")], "h", depth))


def test_results_follow_the_last_edit_and_the_strip_shows_what_it_did(qtbot):
    window = open_main(qtbot, small_frame(), live=True)
    session, strip = window.session, window.commands.impact
    qtbot.waitUntil(lambda: strip.now is not None, timeout=60_000)
    set_depth(session, 0.4)
    qtbot.waitUntil(lambda: session.running)
    set_depth(session, 0.6)
    assert (session.stale, session.running, strip.current) == (True, False, False)
    qtbot.waitUntil(lambda: strip.before is not None, timeout=60_000)
    assert session.current.project.sections["30x50"].h == 0.6
    assert strip.now.period_x < strip.before.period_x
    assert strip.cells()[0][2].startswith("▼")


def test_columns_are_proposed_anew_for_a_stronger_beam(qtbot):
    session = (window := open_main(qtbot, small_frame(), live=True)).session
    settle(qtbot, session)
    window.setFocus()
    cage, results = session.current.group("T1-2_1").cage, session.current.results
    session.set_bars({"T1-2_1": replace(cage, bars=tuple(replace(bar, diameter=22) for bar in cage.bars))})
    weak = [check for check in session.current.checks.failed if check.subject.table == "columns"]
    settle(qtbot, session)
    assert len([check for check in session.current.checks.failed if check.subject.table == "columns"]) < len(weak)
    assert session.current.results is results


def test_a_model_that_cannot_be_solved_yet_raises_no_alarm(qtbot):
    frame = regular_frame([5], [], [3])
    window = open_main(
        qtbot, set_field(frame, [Ref("nodes", "P1_0"), Ref("nodes", "P2_0")], "restraints", "111000"), live=True
    )
    qtbot.waitUntil(lambda: window.session.refusal is not None, timeout=60_000)
    assert not window.banner.isVisible()
    assert "see the problems" in window.status.verdict.text()


def test_it_starts_off_for_a_large_building_and_can_be_switched(qtbot):
    window = open_main(qtbot, small_frame(), live=True)
    switch = window.commands.actions["live"]
    assert switch.isChecked()
    window.session.open(regular_frame([4] * 9, [4] * 9, [3] * 3))
    assert not switch.isChecked()
    window.session.open(small_frame())
    switch.trigger()
    qtbot.wait(400)
    assert (window.session.calculation, window.session.running) == (None, False)
    switch.trigger()
    settle(qtbot, window.session)


def test_a_stair_with_no_building_is_followed_too(qtbot):
    settle(qtbot, open_main(qtbot, load_project(EXAMPLES / "scala.ossatura"), live=True).session)
