import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from ossatura.base.errors import Ref
from ossatura.model.edits import rename
from ossatura.model.loads import ThermalLoad
from ossatura.model.templates import regular_frame
from ossatura_app.window import units
from ossatura_app.window.grids.grid import Grid
from ossatura_app.window.session import Session
from support.window import CTRL, LEFT, PLAIN, SHIFT, choose, choosing_file, click_item, on_dialog, press, show

FRAME = regular_frame([4.0], [5.0], [3.0, 3.0])
Key = Qt.Key


class Driver:
    def __init__(self, qtbot, table):
        self.session = Session(FRAME)
        self.refusals = []
        self.session.refused.connect(self.refusals.append)
        self.grid = Grid(self.session, table)
        self.grid.resize(1200, 500)
        show(qtbot, self.grid)
        self.view, self.cells = self.grid.view, self.grid.view.cells

    def index(self, position, key):
        return self.cells.index(position, [slot.key for slot in self.cells.sheet.slots].index(key))

    def click(self, position, key="", modifier=PLAIN):
        self.view.setFocus()
        click_item(self.view, self.index(position, key), modifier)

    def type(self, position, key, text):
        self.click(position, key)
        for letter in text:
            press(letter)
        press(Key.Key_Return)


@pytest.fixture
def nodes(qtbot):
    return Driver(qtbot, "nodes")


def test_typing_edits_a_cell_and_moves_down(nodes):
    nodes.type(1, "x", "4,25")
    assert nodes.session.project.nodes["P2_0"].x == 4.25
    assert nodes.view.currentIndex() == nodes.index(2, "x")
    nodes.session.undo()
    assert nodes.index(1, "x").data() == "4"


def test_a_bad_cell_is_marked_with_its_cause_and_changes_nothing(nodes):
    nodes.type(1, "x", "<b>")
    assert nodes.session.project is FRAME
    assert "&lt;b&gt;" in nodes.index(1, "x").data(Qt.ItemDataRole.ToolTipRole)
    assert "Node P2_0, X" in str(nodes.refusals[0])
    assert nodes.view.currentIndex() == nodes.index(1, "x")


def test_reopening_an_editor_changes_nothing_in_either_units(nodes):
    nodes.type(1, "x", "0.1234567890123456")
    project = nodes.session.project
    units.choose("daN-cm")
    for _ in range(3):
        nodes.click(1, "x")
        press(Key.Key_F2)
        press(Key.Key_Return)
    assert nodes.session.project is project
    nodes.type(1, "x", "29")
    assert nodes.session.project.nodes["P2_0"].x == 0.29


def test_renaming_carries_the_references(nodes):
    nodes.type(0, "", "=1+1")
    assert nodes.session.project.columns["P1_1"].start == "=1+1"


def test_a_choice_is_typed_and_filled_down_in_one_step(qtbot):
    beams = Driver(qtbot, "beams")
    beams.type(0, "section", "60X24")
    beams.click(0, "section")
    beams.click(2, "section", SHIFT)
    press(Key.Key_D, CTRL)
    assert [beam.section for beam in beams.session.project.beams.values()][:4] == ["60x24"] * 3 + ["30x50"]
    assert beams.session.undo_label == "Fill down"


def test_a_switch_is_ticked(qtbot):
    levels = Driver(qtbot, "levels")
    box = levels.view.visualRect(levels.index(1, "rigid"))
    QTest.mouseClick(levels.view.viewport(), LEFT, PLAIN, QPoint(box.left() + 9, box.center().y()))
    assert not levels.session.project.levels["1"].rigid


def test_copy_and_paste_with_a_spreadsheet(nodes):
    nodes.click(1, "x")
    nodes.click(2, "y", SHIFT)
    press(Key.Key_C, CTRL)
    assert QApplication.clipboard().text().splitlines() == ["4\t0", "0\t5"]
    QApplication.clipboard().setText("1,5\t2\r\n3\tx\r\n")
    press(Key.Key_V, CTRL)
    assert nodes.session.project is FRAME
    assert list(nodes.cells.bad) == [(2, nodes.index(2, "y").column())]
    QApplication.clipboard().setText("A\t1\t7,5\t1\r\n\r\nB\t2\t8\t2\r\n")
    nodes.click(len(FRAME.nodes))
    press(Key.Key_V, CTRL)
    assert [nodes.session.project.position(name) for name in "AB"] == [(7.5, 1, 3), (8, 2, 6)]


def test_rows_are_added_and_deleted_with_their_dependants(nodes):
    nodes.type(len(FRAME.nodes), "", "New")
    press(Key.Key_Insert)
    assert list(nodes.session.project.nodes)[-2:] == ["New", "N1"]
    nodes.click(0)
    press(Key.Key_Minus, CTRL)
    assert "P1_0" not in nodes.session.project.nodes
    assert "P1_1" not in nodes.session.project.columns


def test_a_new_row_is_typed_across_with_tab(nodes):
    nodes.click(len(FRAME.nodes))
    for key in ("A", Key.Key_Tab, "1", Key.Key_Tab, "7", Key.Key_Tab, "8", Key.Key_Return):
        press(key)
    assert len(nodes.session.project.nodes) == len(FRAME.nodes) + 1
    assert nodes.session.project.position("A") == (7, 8, 3)


def test_a_choice_picked_in_the_blank_row_adds_one_row(qtbot):
    loads = Driver(qtbot, "loads")
    loads.click(0, "kind")
    press(Key.Key_F2)
    choose(loads.view.findChild(QComboBox), "Thermal")
    press(Key.Key_Return)
    assert [type(load) for load in loads.session.project.loads] == [ThermalLoad]
    loads.click(0)
    loads.click(0, "across_z", SHIFT)
    press(Key.Key_C, CTRL)
    assert QApplication.clipboard().text().split() == ["1", "Thermal", "G1", "P1_1", "0", "0", "0"]
    loads.click(1)
    press(Key.Key_V, CTRL)
    assert [type(load) for load in loads.session.project.loads] == [ThermalLoad] * 2


def test_delete_on_a_cell_clears_it_and_keeps_the_row(nodes):
    nodes.click(0, "restraints")
    press(Key.Key_Delete)
    assert nodes.session.project.nodes["P1_0"].restraints == "000000"


def test_edits_go_to_the_right_row_when_sorted_and_filtered(nodes, qtbot):
    header = nodes.view.horizontalHeader()
    for _ in range(2):
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, QPoint(20, 8))
    QTest.keyClicks(nodes.grid.filter, "level = 1")
    qtbot.waitUntil(lambda: len(nodes.cells.rows) == 4)
    nodes.type(0, "mass", "2")
    assert [name for name, node in nodes.session.project.nodes.items() if node.mass] == ["P4_1"]


def test_the_selection_is_shared_both_ways(nodes):
    nodes.click(3)
    assert nodes.session.selection == (Ref("nodes", "P4_0"),)
    nodes.session.select([Ref("nodes", "P1_1"), Ref("beams", "T1-2_1"), Ref("nodes", "P3_1")])
    assert nodes.view.positions() == [4, 6]
    assert len(nodes.session.selection) == 3


def test_a_table_goes_out_to_a_workbook_and_comes_back(nodes, tmp_path):
    on_dialog(choosing_file(tmp_path / "nodi"))
    nodes.grid.commands["export"].trigger()
    nodes.grid.activateWindow()
    nodes.cells.setData(nodes.index(1, "x"), "9")
    on_dialog(choosing_file(tmp_path / "nodi.xlsx"))
    nodes.grid.commands["import"].trigger()
    assert nodes.session.project == FRAME
    assert nodes.session.undo_label == "Import a table"


def test_the_columns_are_fitted_to_another_project(qtbot):
    driver = Driver(qtbot, "sections")
    narrow = driver.view.columnWidth(0)
    driver.session.open(rename(FRAME, "sections", {"30x50": "Trave di bordo del vano scala"}))
    assert driver.view.columnWidth(0) > 2 * narrow
