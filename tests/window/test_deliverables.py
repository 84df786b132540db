import ezdxf
import pypdf
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QPageSize, QPdfWriter
from PySide6.QtTest import QTest
from pytest import approx

from ossatura import Ref, set_field
from ossatura.drawings.sheets import tavole
from ossatura_app.window.deliverables.painter import print_pages
from ossatura_app.window.deliverables.workspace import DeliverablesWorkspace
from support.calculated import small_calculation, small_frame
from support.sheets import words_of
from support.window import LEFT, PATIENCE_MILLISECONDS, choosing_file, click, click_item, on_dialog, open_main, type_in


def settle(qtbot, workspace):
    qtbot.waitUntil(lambda: bool(workspace.sheets) and not workspace.busy, timeout=PATIENCE_MILLISECONDS)


@pytest.fixture
def workspace(qtbot):
    window = open_main(qtbot, small_frame())
    window.show_workspace("deliverables")
    workspace = window.findChild(DeliverablesWorkspace)
    click(workspace.button)
    settle(qtbot, workspace)
    yield workspace
    window.hide()


def test_title_block_and_moved_views_reach_the_export_with_no_new_calculation(qtbot, workspace, tmp_path):
    session, preview, results = workspace.session, workspace.preview, workspace.session.current.results
    workspace.tabs.setCurrentWidget(workspace.title_panel)
    type_in(workspace.title_panel.form.editors["client"], "Comune <b>")
    click(workspace.title_panel.add)
    workspace.title_panel.revisions.item(0, 1).setText("Variante")
    settle(qtbot, workspace)
    click_item(workspace.list, workspace.list.model().index(1, 0))
    before = preview.sheet.boxes[0]
    grip = preview.to_screen().map(QPointF(before.left + 20, before.top - 20)).toPoint()
    QTest.mousePress(preview, LEFT, pos=grip)
    QTest.mouseMove(preview, grip + QPoint(12, 0))
    preview.grab()
    QTest.mouseRelease(preview, LEFT, pos=grip + QPoint(12, 0))
    settle(qtbot, workspace)
    assert preview.sheet.boxes[0].left == approx(before.left + 12 / preview.to_screen().m11(), abs=0.01)
    assert session.current.results is results

    for key, box in workspace.wanted.items():
        box.setChecked(key == "drawings")
    (folder := tmp_path / "out").mkdir()
    on_dialog(choosing_file(folder))
    click(workspace.export_button)
    settle(qtbot, workspace)
    pages = pypdf.PdfReader(folder / "tavole.pdf").pages
    assert len(pages) == workspace.list.count() and (folder / "tavole.dxf").exists()
    assert "Comune <b>" in pages[1].extract_text() and "Variante" in pages[1].extract_text()

    session.undo()
    settle(qtbot, workspace)
    assert preview.sheet.boxes[0] == before and session.current.results is results


def test_the_sheet_in_view_or_those_selected_go_into_a_dxf_of_their_own(qtbot, workspace, tmp_path):
    def exported(name):
        on_dialog(choosing_file(tmp_path / name))
        click(workspace.dxf_button)
        settle(qtbot, workspace)
        return ezdxf.readfile(tmp_path / name).layouts.names()[1:]

    assert exported("prima.dxf") == [workspace.sheets[0].name]
    click_item(workspace.list, workspace.list.model().index(1, 0))
    workspace.list.item(3).setSelected(True)
    assert exported("due.dxf") == [workspace.sheets[1].name, workspace.sheets[3].name]


def test_stale_sheets_are_stamped_and_cannot_leave_the_window(qtbot, workspace):
    session = workspace.session
    session.edit("", lambda project: set_field(project, [Ref("settings", "")], "p_delta", True))
    session.edit("", lambda project: set_field(project, [Ref("title_block", "")], "client", "Rossi"))
    settle(qtbot, workspace)
    assert all("NON AGGIORNATO" in words_of(sheet) for sheet in workspace.sheets)
    assert not workspace.export_button.isEnabled() and not workspace.print_button.isEnabled()
    assert not workspace.dxf_button.isEnabled()
    session.undo()
    session.undo()
    settle(qtbot, workspace)
    assert "NON AGGIORNATO" not in words_of(workspace.sheets[0]) and workspace.export_button.isEnabled()


@pytest.mark.parametrize("own_paper", [True, False])
def test_a_print_is_at_true_scale_or_says_that_it_is_not(qapp, tmp_path, own_paper):
    pages = [sheet.page for sheet in tavole(small_calculation())[:2]]
    printer = QPdfWriter(str(tmp_path / "print.pdf"))
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    print_pages(printer, pages, own_paper)
    for page, printed in zip(pages, pypdf.PdfReader(tmp_path / "print.pdf").pages, strict=True):
        assert float(printed.mediabox.width) * 25.4 / 72 == approx(page.width if own_paper else 297, abs=0.5)
        assert ("RIDOTTA" in printed.extract_text()) is not own_paper
