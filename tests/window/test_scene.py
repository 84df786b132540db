import numpy as np
import pypdf
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from ossatura.base.errors import Ref
from ossatura.model.edits import delete, set_field
from ossatura.model.placement import place
from ossatura.model.solids import solids
from ossatura.model.templates import regular_frame
from ossatura_app.window.scene import canvas, opengl, viewer
from ossatura_app.window.scene.camera import Camera
from ossatura_app.window.scene.view import SceneView
from ossatura_app.window.session import Session
from ossatura_app.window.theme import colours
from support.random_buildings import random_building
from support.window import CTRL, LEFT, PLAIN, choose, choosing_file, click, on_dialog, pick, show

FRAME = regular_frame([5, 4], [4], [3, 3])
NEAR_COLUMN = (9, 0, 1.2)


def scene_of(qtbot, project):
    view = SceneView(Session(project))
    view.resize(500, 400)
    return show(qtbot, view)


def click_at(view, point, modifier=PLAIN):
    QTest.mouseClick(view.canvas, LEFT, modifier, view.canvas.pixel_of(point).toPoint())


def use_menu(view, text):
    pick(next(m for m in view.findChildren(QMenu) if text in (action.text() for action in m.actions())), text)


def shown_refs(view):
    layers = [layer for layer in view.canvas.picture.layers if layer.owner is not None]
    return {layer.refs[owner] for layer in layers for owner in layer.owner[layer.cells[:, 0]]}


def test_the_solid_of_a_column_has_its_size_and_place():
    columns = solids(FRAME)[0]
    points = columns.points[columns.owner == columns.refs.index(Ref("columns", "P2_2"))]
    assert np.r_[points.min(axis=0), points.max(axis=0)] == pytest.approx([4.8, -0.2, 3, 5.2, 0.2, 6])


def test_zooming_keeps_the_point_under_the_cursor():
    camera, point = Camera(), np.array([3.0, -2.0, 5.0])
    pixel = camera.project(point)[:2]
    assert camera.zoomed(2.5, *pixel).project(point)[:2] == pytest.approx(pixel)


@pytest.mark.parametrize("look", ["solid", "transparent", "wireframe"])
def test_a_click_selects_the_nearest_member(qtbot, look):
    view = scene_of(qtbot, FRAME)
    use_menu(view, look.capitalize())
    click_at(view, NEAR_COLUMN)
    click_at(view, (2, 0, 5.95), CTRL)
    assert view.session.selection[0] == Ref("columns", "P3_1")
    assert view.session.selection[1] in (Ref("beams", "T1-2_2"), *[Ref("floors", "S1_2")] * (look == "wireframe"))
    QTest.mouseClick(view.canvas, LEFT, PLAIN, QPoint(3, 3))
    assert view.session.selection == ()


def test_a_drag_turns_the_view_and_selects_nothing(qtbot):
    view = scene_of(qtbot, FRAME)
    before, start = view.canvas.camera, view.canvas.pixel_of(NEAR_COLUMN).toPoint()
    QTest.mousePress(view.canvas, LEFT, PLAIN, start)
    QTest.mouseMove(view.canvas, start + QPoint(-50, 0))
    QTest.mouseRelease(view.canvas, LEFT, PLAIN, start + QPoint(-50, 0))
    assert (view.canvas.camera.azimuth, view.session.selection) == (before.azimuth + 20, ())


def test_the_rendered_column_is_where_the_camera_says(qtbot):
    if not opengl.renderer().works.result():
        pytest.skip("no OpenGL driver")
    view = scene_of(qtbot, FRAME)
    pixel = view.canvas.pixel_of(NEAR_COLUMN).toPoint()
    assert view.canvas.grab().toImage().pixelColor(pixel).name() != colours().canvas
    view.session.select([Ref("columns", "P3_1")])
    shade = view.canvas.grab().toImage().pixelColor(pixel)
    assert shade.red() > 150 > 50 > shade.blue()


def test_without_opengl_there_is_a_wireframe_that_can_be_clicked(qtbot, monkeypatch):
    monkeypatch.setenv("OSSATURA_NO_OPENGL", "1")
    refused = opengl.Renderer()
    monkeypatch.setattr(opengl, "renderer", lambda: refused)
    assert refused.works.result() is False
    view = scene_of(qtbot, FRAME)
    image, middle = view.canvas.grab().toImage(), view.canvas.pixel_of(NEAR_COLUMN).toPoint()
    assert len({image.pixelColor(middle + QPoint(step, 0)).name() for step in range(-15, 15)}) > 1
    click_at(view, NEAR_COLUMN)
    assert view.session.selection == (Ref("columns", "P3_1"),)


def test_a_driver_that_crashes_later_leaves_the_wireframe(qtbot, monkeypatch):
    renderer = opengl.Renderer()
    if not renderer.works.result():
        pytest.skip("no OpenGL driver")
    monkeypatch.setattr(opengl, "renderer", lambda: renderer)
    view = scene_of(qtbot, FRAME)
    solid = view.canvas.grab().toImage()
    renderer._process.kill()
    view.canvas.fit()
    assert view.canvas.grab().toImage() != solid and renderer.failed
    click_at(view, NEAR_COLUMN)
    assert view.session.selection == (Ref("columns", "P3_1"),)


def test_the_picture_of_a_large_building_follows_the_edit_and_what_was_deleted_cannot_be_picked(qtbot, monkeypatch):
    view, column = scene_of(qtbot, FRAME), Ref("columns", "P3_1")
    monkeypatch.setattr(viewer, "MOST_MEMBERS_AT_ONCE", 0)
    monkeypatch.setattr(canvas, "MOST_CELLS_AWAITED", 0)
    before, image = view.canvas.picture, view.canvas.grab().toImage()
    view.session.delete([column], delete)
    assert view.canvas.picture is before
    view.on_click(column, False)
    assert view.session.selection == ()
    qtbot.waitUntil(lambda: view.canvas.picture is not before)
    assert not any(column in layer.refs for layer in view.canvas.picture.layers)
    qtbot.waitUntil(lambda: view.canvas.grab().toImage() != image, timeout=60_000)


def test_a_level_or_a_slice_hides_the_rest(qtbot):
    view = scene_of(qtbot, FRAME)
    choose(view.part, "X = 5.00 m")
    members = {ref.name for ref in shown_refs(view) if ref.table in ("columns", "beams")}
    assert members == {"P2_1", "P2_2", "P5_1", "P5_2", "T2-5_1", "T2-5_2"}
    choose(view.part, "This level")
    view.session.show_level("2")
    assert {ref.name[-2:] for ref in shown_refs(view)} == {"_2"}


def test_a_brace_is_drawn_between_two_levels(qtbot):
    view = scene_of(qtbot, FRAME)
    click(view.bar.widgetForAction(view.drawing))
    click_at(view, (5, 0, 3))
    click_at(view, (9, 0, 6))
    QTest.keyClick(view.canvas, Qt.Key.Key_Escape)
    (brace,) = (beam for name, beam in view.session.project.beams.items() if name not in FRAME.beams)
    assert (brace.start, brace.end, view.drawing.isChecked()) == ("P2_1", "P3_2", False)


def test_a_mechanism_is_shown_moving(qtbot):
    portal = regular_frame([5], [], [3])
    view = scene_of(qtbot, set_field(portal, [Ref("nodes", "P1_0"), Ref("nodes", "P2_0")], "restraints", "111000"))
    with qtbot.waitSignal(view.session.refused, timeout=30_000):
        view.session.calculate()
    qtbot.waitUntil(lambda: view.phase < 0.9)
    resting, moved = view.canvas.picture.layers[:2]
    assert np.abs(moved.points - resting.points).max(axis=0).argmax() == 1


def test_every_load_of_a_building_is_drawn(qtbot):
    project = random_building(3, all_loads=True, oddities=True, walls=True)
    view, drawn = scene_of(qtbot, project), set()
    for switch in view.switches.values():
        switch.setChecked(True)
    for case in project.load_cases:
        view.show_loads(case)
        view.canvas.grab()
        drawn |= shown_refs(view)
    assert {Ref("loads", str(number + 1)) for number in range(len(project.loads))} <= drawn
    assert {ref.name for ref in drawn} >= {*place(project).names, *project.floors, *project.balconies}


def test_the_view_is_saved_as_a_picture(qtbot, tmp_path):
    view = scene_of(qtbot, FRAME)
    on_dialog(choosing_file(tmp_path / "vista.png"))
    use_menu(view, "Save the view as a picture…")
    assert QImage(str(tmp_path / "vista.png")).width() == 3 * view.canvas.width()


def test_the_view_is_printed_on_one_page(qtbot, tmp_path):
    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "vista.pdf"))
        dialog.done(dialog.DialogCode.Accepted)

    view = scene_of(qtbot, FRAME)
    on_dialog(to_file)
    use_menu(view, "Print the view…")
    (page,) = pypdf.PdfReader(tmp_path / "vista.pdf").pages
    assert page.mediabox.width > page.mediabox.height and "/XObject" in page["/Resources"]


@pytest.mark.parametrize(
    ("name", "unseen"),
    [("From above", (0, 0, 3)), ("From the front (X-Z)", (0, 4, 0)), ("From the side (Y-Z)", (5, 0, 0))],
)
def test_a_standard_view_looks_along_its_axis(qtbot, name, unseen):
    view = scene_of(qtbot, FRAME)
    use_menu(view, name)
    assert (view.canvas.pixel_of(unseen) - view.canvas.pixel_of((0, 0, 0))).manhattanLength() < 0.5


def test_a_box_keeps_what_is_round_the_selection(qtbot):
    view = scene_of(qtbot, FRAME)
    click_at(view, NEAR_COLUMN)
    choose(view.part, "Box of the selection")
    assert {ref.name for ref in shown_refs(view) if ref.table in ("columns", "beams")} == {"P3_1"}


def test_names_axes_and_loads_are_switched_on_from_the_menus(qtbot):
    view = scene_of(qtbot, FRAME)
    layers, size = len(view.canvas.picture.layers), view.canvas.font().pointSizeF()
    for text in ("Names of members", "Local axes", "Large text"):
        use_menu(view, text)
    picture = view.canvas.picture
    assert {found.text(n) for found in picture.labels for n in range(len(found.points))} == {*place(FRAME).names}
    assert (len(picture.layers), view.canvas.font().pointSizeF()) == (layers + 3, size + 3)
    pick(view.cases, "G2")
    assert view.canvas.picture.caption == "Loads of G2"
