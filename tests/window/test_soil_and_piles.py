import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolBar
from pytest import approx

from ossatura.base.errors import Ref
from ossatura.design.soil.cases import BearingCase, load_case
from ossatura_app.window.bars.workspace import BarsWorkspace
from ossatura_app.window.plan.view import PlanView
from ossatura_app.window.results.piles import PILE_DIAGRAMS
from ossatura_app.window.results.workspace import ResultsWorkspace
from ossatura_app.window.session import Session
from ossatura_app.window.soil.calculators import SoilCalculators
from ossatura_app.window.soil.page import SoilPage
from support.calculated import small_frame
from support.piles import CAP, CLAY, SAND, column_on_piles
from support.plan import Hand
from support.window import answering, choose, choosing_file, click, click_item, on_dialog, press, show, type_in


def type_cell(view, row, column, text):
    click_item(view, view.model().index(row, column))
    view.setFocus()
    QTest.keyClick(view, text[0])
    for letter in text[1:]:
        press(letter)
    press(Qt.Key.Key_Return)


def calculated(qtbot, kind):
    workspace = kind(Session(column_on_piles((0.0, 0.0, -900.0), layers=(CLAY, SAND), seismic=True)))
    workspace.resize(1300, 640)
    show(qtbot, workspace)
    with qtbot.waitSignal(workspace.session.calculation_changed, timeout=60_000):
        click(workspace.button)
    return workspace


def test_the_page_edits_the_soil_and_shows_what_follows(qtbot):
    session = Session(column_on_piles())
    page = SoilPage(session)
    page.resize(1100, 600)
    show(qtbot, page)
    dry = page.figures.text()
    type_in(page.form.editors["water_depth"], "0.5")
    assert session.project.soil.water_depth == 0.5 and page.figures.text() != dry
    click(page.layers.findChild(QToolBar).widgetForAction(page.layers.commands["add"]))
    assert len(page.sketch.layers) == len(session.project.soil_layers) == 2
    assert not page.sketch.grab().isNull()


def test_a_calculator_follows_its_data_refuses_bad_ones_saves_and_prints(qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: True)
    window = SoilCalculators()
    show(qtbot, window, lambda w: [setattr(sheet, "saved", sheet.case) for sheet in w.sheets.values()])
    sheet, bar = window.sheets[BearingCase], window.findChild(QToolBar)
    first = sheet.working.values["ec7"]
    type_cell(sheet.layers, 0, 3, "28")
    qtbot.waitUntil(lambda: sheet.case.layers[0].friction_angle == 28)
    assert sheet.working.values["ec7"] < first
    type_in(sheet.editors["width"], "-2")
    assert sheet.cause.isVisible() and sheet.editors["width"].text() == "2"
    choose(sheet.editors["shape"], "Strip")
    assert sheet.case.shape == "strip" and not sheet.cause.isVisible()
    for key, name in (("save", "a.soil"), ("print", "a.pdf")):
        on_dialog(choosing_file(tmp_path / name))
        click(bar.widgetForAction(window.commands[key]))
    assert load_case(tmp_path / "a.soil") == sheet.case and (tmp_path / "a.pdf").exists()
    for _ in range(2):
        click(bar.widgetForAction(window.commands["undo"]))
    assert sheet.working.values["ec7"] == first
    on_dialog(answering("Cancel"))
    assert not window.close()


def test_caps_and_piles_are_drawn_and_picked_in_the_plan(qtbot):
    view = PlanView(Session(replace(small_frame(), soil_layers=(SAND,))))
    view.resize(700, 520)
    show(qtbot, view)
    view.canvas.view_now()
    view.canvas.frame(np.array([(-3.0, -3.0), (12.0, 8.0)]))
    hand = Hand(view)
    hand.take("pile_cap")
    hand.set("cap_piles", "5")
    hand.click((0.0, 0.0), (2.2, 2.0))
    assert [(cap.node, cap.piles) for cap in hand.project.pile_caps.values()] == [("P1_0", 5)]
    assert view.session.level == "0" and "no column here" in str(hand.refusals[-1])
    hand.take("pile_grid")
    hand.set("piles_x", "2")
    hand.set("piles_y", "2")
    hand.click((4.5, 0.0), (8.5, 4.2))
    assert {pile.node for pile in hand.project.piles.values()} == {"P2_0", "P3_0", "P5_0", "P6_0"}
    hand.take("select")
    hand.click((-1.0, 0.0))
    assert list(view.session.selection) == [Ref("pile_caps", "PP1")]
    hand.key(Qt.Key.Key_Delete)
    assert not hand.project.pile_caps


def test_the_editor_pins_rechecks_refuses_and_undoes(qtbot):
    workspace = calculated(qtbot, BarsWorkspace)
    session = workspace.session
    session.select([CAP])
    editor, proposed = workspace.editor, session.calculation.group(CAP).cage
    type_in(editor.fields["shaft.pitch"], "0.3")
    assert session.calculation.group(CAP).pinned
    assert "pile.spiral_pitch" in {check.rule.key for check in session.calculation.checks.failed}
    with qtbot.waitSignal(session.refused):
        type_in(editor.fields["shaft.count"], "0")
    assert editor.fields["shaft.count"].text() == str(proposed.shaft.count)
    assert not editor.picture.grab().isNull()
    (bending,) = session.calculation.checks.by_rule("pile.bending")
    editor.point_at(bending)
    found = editor.plots.diagrams
    assert np.interp(bending.x, found.depths, found.moment) == approx(bending.demand)
    session.undo()
    assert session.calculation.group(CAP).cage == proposed and editor.fields["shaft.pitch"].text() == "0.125"
    editor.hoops.click()
    assert session.calculation.group(CAP).cage.shaft.hoops


def test_results_show_every_diagram_of_the_piles(qtbot):
    workspace = calculated(qtbot, ResultsWorkspace)
    (item,) = workspace.choices.findItems("Piles", Qt.MatchFlag.MatchExactly)
    click_item(workspace.choices, workspace.choices.indexFromItem(item))
    view = workspace.view
    assert view.display is PILE_DIAGRAMS
    for name in PILE_DIAGRAMS.components:
        choose(view.component, name)
        assert name in view.make_picture().caption
