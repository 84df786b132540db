import numpy as np
import openpyxl
import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

from ossatura.base.errors import Ref
from ossatura.model.edits import rename, set_field
from ossatura_app.window import style, theme
from ossatura_app.window.results.diagrams import DIAGRAMS
from ossatura_app.window.results.workspace import ResultsWorkspace
from ossatura_app.window.scene import viewer
from ossatura_app.window.session import Session
from support.calculated import small_frame
from support.window import choose, choosing_file, click, click_item, on_dialog, show

BEAM = Ref("beams", "=1+1")


@pytest.fixture
def workspace(qtbot):
    session = Session(rename(small_frame(), "beams", {"T1-2_1": BEAM.name}))
    workspace = ResultsWorkspace(session)
    workspace.resize(1100, 600)
    show(qtbot, workspace)
    assert not workspace.content.isVisible()
    with qtbot.waitSignal(session.calculation_changed, timeout=60_000):
        click(workspace.button)
    return workspace


def go_to(workspace, row):
    click_item(workspace.choices, workspace.choices.model().index(row, 0))


def test_every_display_draws_every_kind_of_source(workspace):
    view = workspace.view
    for row in range(workspace.choices.count() - 1):
        go_to(workspace, row)
        view.values.setChecked(True)
        for source in {0, view.source.count() // 2, view.source.count() - 1}:
            for component in range(max(1, view.component.count())):
                view.source.setCurrentIndex(source)
                view.component.setCurrentIndex(component)
                view.source.activated.emit(source)
                assert all(np.isfinite(layer.points).all() for layer in view.canvas.picture.layers)
                assert any(len(layer.cells) for layer in view.canvas.picture.layers)
        workspace.grab()


def test_a_mode_swings_to_the_other_side(workspace, qtbot):
    go_to(workspace, 3)
    view = workspace.view
    before = view.canvas.picture.layers[1].points[:, :2].sum(axis=0)
    click(view.bar.widgetForAction(view.play))
    qtbot.waitUntil(lambda: view.phase < 0)
    assert np.abs(view.canvas.picture.layers[1].points[:, :2].sum(axis=0) - before).max() > 1
    click(view.bar.widgetForAction(view.play))
    assert view.canvas.picture.layers[1].points[:, :2].sum(axis=0) == pytest.approx(before)


def test_a_sagging_moment_is_drawn_below_the_beam_and_read_on_hover(workspace):
    go_to(workspace, 1)
    choose(workspace.view.part, "Y = 0.00 m")
    choose(workspace.view.source, "Case G1")
    canvas, forces = workspace.view.canvas, workspace.session.calculation.results.forces(BEAM.name, "G1")
    middle = np.abs(forces.x - 2.25).argmin()
    assert f"My = {forces.My[middle]:.2f} kNm" in canvas.description_at(canvas.pixel_of((2.25, 0, 3.2)))
    (labels,) = canvas.picture.labels
    heights = [point[2] for n, point in enumerate(labels.points) if labels.text(n) == f"{forces.My.max():.1f}"]
    assert min(heights) < 3.2


def test_the_grid_follows_the_selection_and_exports_names_as_text(workspace, tmp_path):
    go_to(workspace, 1)
    choose(workspace.view.source, "Case G1")
    workspace.session.select([BEAM])
    forces = workspace.session.calculation.results.forces(BEAM.name, "G1")
    on_dialog(choosing_file(tmp_path / "forze.xlsx"))
    workspace.table.actions()[1].trigger()
    _, *rows = openpyxl.load_workbook(tmp_path / "forze.xlsx").active.iter_rows()
    assert {(row[0].value, row[0].data_type) for row in rows} == {("=1+1", "s")}
    assert [row[2].value for row in rows] == pytest.approx(forces.My)
    workspace.table.selectRow(0)
    workspace.table.actions()[0].trigger()
    assert QApplication.clipboard().text().startswith("Member\tx [m]\tMy [kNm]")


def test_a_check_opens_into_its_formula_and_selects_its_member(workspace):
    panel = workspace.checks
    row = next(n for n, check in enumerate(panel.checks) if n and check.subject.table == "columns" and check.steps())
    click_item(panel.table, panel.table.model().index(row, 0))
    check = panel.checks[row]
    assert workspace.session.selection == (check.subject,)
    assert all(words in panel.explanation.toPlainText() for words in (check.clause, check.steps()[0].formula))


def test_results_are_marked_out_of_date_until_the_edit_is_undone(workspace):
    workspace.session.edit("Angle", lambda project: set_field(project, [Ref("columns", "P1_1")], "angle", 30))
    assert workspace.notice.isVisible()
    assert "OUT OF DATE" in workspace.view.canvas.picture.caption
    refusals = []
    workspace.session.refused.connect(refusals.append)
    pictures = [action for action in workspace.view.findChildren(QAction) if "the view" in action.text()]
    for action in (*workspace.checks.table.actions(), *pictures):
        action.trigger()
    assert len(refusals) == 4
    workspace.session.undo()
    assert not workspace.notice.isVisible()


def test_a_picture_that_lags_is_faded_and_is_not_the_one_saved(workspace, monkeypatch):
    def darkest():
        image = view.canvas.grab().toImage()
        return min(image.pixelColor(x, image.height() // 4).lightness() for x in range(image.width()))

    view = workspace.view
    assert darkest() < 150
    monkeypatch.setattr(viewer, "MOST_MEMBERS_AT_ONCE", 0)
    view.show_display(DIAGRAMS)
    assert darkest() > 190
    view.snapshot()
    assert "My" in view.canvas.picture.caption


def test_the_open_check_follows_the_theme(workspace):
    style.follow("dark")
    assert theme.DARK.faint in workspace.checks.explanation.toHtml()
