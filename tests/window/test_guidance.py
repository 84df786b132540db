"""What the window tells someone who has never seen it."""

from msgspec.structs import replace
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog

from ossatura.base.errors import Ref
from ossatura.model.templates import regular_frame
from ossatura_app.window import theme, view_colours
from support.window import PATIENCE_MILLISECONDS, click, click_item, on_dialog, open_main, pick, press, type_in


def calculated(qtbot, project):
    window = open_main(qtbot, project)
    with qtbot.waitSignal(window.session.calculation_changed, timeout=PATIENCE_MILLISECONDS):
        click(window.status.verdict)
    return window, window.workspaces.currentWidget()


def click_problem(qtbot, model, words):
    listed = model.drawer.problems
    model.drawer.show_table("problems")
    qtbot.waitUntil(lambda: any(words in problem.message for problem in listed.problems))
    click_item(listed, listed.indexFromItem(listed.findItems(words, Qt.MatchFlag.MatchContains)[0]))


def test_verified_without_an_earthquake_says_so_and_leads_to_it(qtbot):
    window, model = calculated(qtbot, regular_frame([4], [4], [3]))
    assert "WITHOUT earthquake" in window.status.verdict.text()
    assert window.status.verdict.property("verdict") != "passed"
    click_problem(qtbot, model, "No earthquake")
    type_in(model.pages.currentWidget().site.comune, "Bologna")
    assert window.session.project.seismic is not None
    window.session.undo()
    assert (window.session.project.seismic, window.session.project.site) == (None, None)


def test_a_failed_check_selects_its_members_for_a_new_size(qtbot):
    window, model = calculated(qtbot, regular_frame([9], [9], [3], column=(0.5, 0.5), beam=(0.3, 0.3)))
    session = window.session
    worst = session.current.checks.failed[0]
    failing = {check.subject for check in session.current.checks.failed if check.rule == worst.rule}
    click_problem(qtbot, model, f"{worst.title}, §")
    assert set(session.selection) == failing

    click(window.status.verdict)
    assert session.selection == () and window.status.message.text() == ""
    window.workspaces.currentWidget().summary.anchorClicked.emit(QUrl("0"))
    assert (set(session.selection), window.workspaces.key) == (failing, "model")
    type_in(model.inspector.form.editors["section"].line, "30x65")
    assert {session.project.member(ref.name).section for ref in failing} == {"30x65"}
    session.undo()
    assert "30x65" not in session.project.sections


def test_a_typed_size_keeps_the_materials_of_the_members(qtbot):
    frame = regular_frame([4], [4], [3])
    stronger = replace(frame.sections["30x50"], concrete="C35/45")
    window = open_main(qtbot, replace(frame, sections={**frame.sections, "30x50": stronger}))
    session, form = window.session, window.workspaces.currentWidget().inspector.form
    session.select([Ref("beams", "T1-2_1")])
    type_in(form.editors["section"].line, "large")
    assert form.cause.isVisible() and form.editors["section"].currentText() == "30x50"
    type_in(form.editors["section"].line, "30x70")
    assert session.project.sections["30x70"] == replace(stronger, h=0.7)


def test_a_chosen_colour_reaches_the_plan_and_is_remembered(qtbot):
    def take_magenta(dialog: QColorDialog):
        dialog.setCurrentColor(QColor("#ff00ff"))
        dialog.accept()

    window = open_main(qtbot, regular_frame([4], [4], [3]))
    canvas, menu = window.workspaces.currentWidget().plan.canvas, window.findChild(view_colours.ColourMenu)
    before = canvas.image()
    on_dialog(take_magenta)
    try:
        menu.actions()[0].trigger()
        theme.in_force.update(theme.USUAL)
        view_colours.recall()
        assert theme.colours().column == "#ff00ff" and canvas.image() != before
    finally:
        menu.actions()[-1].trigger()
    assert canvas.image() == before


def test_a_floor_too_thin_for_its_span_is_pointed_out(qtbot):
    window = open_main(qtbot, regular_frame([9, 4], [8], [3]))
    click_problem(qtbot, window.workspaces.currentWidget(), "span up to 9.0 m with 24 cm")
    assert window.session.selection == (Ref("floors", "S1_1"),)


def test_one_view_takes_the_whole_room_and_gives_it_back(qtbot):
    model = open_main(qtbot, regular_frame([4], [4], [3])).workspaces.currentWidget()

    def in_sight():
        return [part.isVisible() for part in (model.plan, model.scene, model.drawer)]

    click(model.plan.switches.widgetForAction(model.plan.enlarge))
    assert in_sight() == [True, False, False]
    press(Qt.Key.Key_F12)
    assert in_sight() == [False, True, False]
    press(Qt.Key.Key_F12)
    assert in_sight() == [True, True, True]


def test_the_text_of_the_plan_can_be_larger(qtbot):
    plan = open_main(qtbot, regular_frame([4], [4], [3])).workspaces.currentWidget().plan
    before = plan.canvas.grab().toImage()
    pick(plan.switches.more_menu, "Large text")
    assert plan.canvas.grab().toImage() != before
