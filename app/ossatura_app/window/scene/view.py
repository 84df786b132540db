"""The model in 3D, beside the plan."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Signal

from ossatura.base.arrays import Floats
from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import msg, tr
from ossatura.model.drafting import join_nodes
from ossatura.model.edits import sound_part
from ossatura.model.project import Project
from ossatura.model.solids import Material
from ossatura_app.window import parts
from ossatura_app.window.scene import marks
from ossatura_app.window.scene.building import Sight, Style, axis_lines, bodies, names
from ossatura_app.window.scene.loads import load_picture
from ossatura_app.window.scene.picture import Picture
from ossatura_app.window.scene.viewer import Viewer
from ossatura_app.window.session import Session
from ossatura_app.window.theme import colours

STYLES = {msg("Solid"): "solid", msg("Transparent"): "transparent", msg("Wireframe"): "wireframe"}
MATERIALS: dict[Material, str] = {"floor": msg("Floors"), "infill": msg("Infill walls")}
NAMES = {"nodes": msg("Names of nodes"), "members": msg("Names of members"), "sections": msg("Names of sections")}


def _usual_section(project: Project) -> str:
    """That of the latest beam."""
    return next((beam.section for beam in reversed([*project.beams.values()])), next(iter(project.sections), ""))


class SceneView(Viewer):
    enlarged = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.look: Style = "solid"
        self.load_case: str | None = None
        self._first_node: str | None = None
        menu = self.add_menu(tr("What is shown"), "eye-outline")
        parts.add_choices(menu, STYLES, self.look, self.set_look)
        menu.addSeparator()
        self.switches = self.add_switches(menu, {**NAMES, "axes": msg("Local axes")})
        self.switches |= self.add_switches(menu, dict(MATERIALS.items()), on=MATERIALS)
        self.cases = self.add_menu(tr("Loads"), "arrow-collapse-down")
        self.cases.aboutToShow.connect(self._list_cases)
        self.drawing = parts.action(self, tr("Draw a beam between two nodes"), self._start_beam, "vector-line")
        self.drawing.setCheckable(True)
        self.enlarge = parts.action(self, tr("Enlarge the 3D view"), self.enlarged.emit, "arrow-expand", "F12")
        self.enlarge.setCheckable(True)
        self.bar.addActions([self.drawing, self.enlarge])
        self.canvas.escaped.connect(self._escape)
        session.project_changed.connect(self._project_changed)
        session.refused.connect(self._show_mechanism)

    def set_look(self, look: Style) -> None:
        self.look = look
        self.refresh()

    def show_loads(self, case: str | None) -> None:
        self.load_case = case
        self.refresh()

    def _list_cases(self) -> None:
        self.cases.clear()
        for case in (None, *self.session.project.load_cases):
            text = tr("No loads") if case is None else case.replace("&", "&&")
            self.cases.addAction(option := parts.action(self.cases, text, partial(self.show_loads, case)))
            option.setCheckable(True)
            option.setChecked(case == self.load_case)

    def _project_changed(self) -> None:
        self.animate(False)
        self.follow_edit()

    def _show_mechanism(self, error: OssaturaError) -> None:
        self.animate(hasattr(self.session.refusal, "shape"))

    def make_picture(self) -> Picture:
        return self.picture_maker()()

    def picture_maker(self) -> Callable[[], Picture]:
        hidden = [material for material in MATERIALS if not self.switches[material].isChecked()]
        look: Style = "wireframe" if self.drawing.isChecked() else self.look
        project, seen = self.session.project, (self.region(), set(self.session.selection), look, hidden)

        def sight() -> Sight:
            return Sight(sound_part(project), *seen)

        if self.moving and (shape := getattr(self.session.refusal, "shape", None)) is not None:
            moved = shape[:, :3] * self.phase / max(np.abs(shape[:, :3]).max(), 1e-3)
            return lambda: _mechanism_picture(sight(), moved)
        switched = [key for key, switch in self.switches.items() if switch.isChecked()]
        case = self.load_case
        return lambda: _model_picture(sight(), switched, case)

    def _start_beam(self) -> None:
        self._first_node = None
        self.session.prompted.emit(tr("Click the first node of the beam") if self.drawing.isChecked() else "")
        self.canvas.setFocus()
        self.refresh()

    def _escape(self) -> None:
        self.animate(False)
        self.drawing.setChecked(False)
        self._start_beam()

    def on_click(self, ref: Ref | None, adding: bool) -> None:
        if not self.drawing.isChecked():
            super().on_click(ref, adding)
        elif node := self._node_at_click():
            first, self._first_node = self._first_node, node
            if first and first in self.session.project.nodes and first != node:
                self.session.edit(
                    tr("Draw beam"), lambda project: join_nodes(project, first, node, _usual_section(project))
                )
            self.session.select([Ref("nodes", node)])
            self.session.prompted.emit(tr("Click the next node, or press Esc"))

    def _node_at_click(self) -> str | None:
        sight = Sight(self.session.drawable, self.region())
        shown = np.flatnonzero(sight.nodes)
        found = self.canvas.nearest_to_click(sight.placement.positions[shown])
        return None if found is None else sight.placement.node_names[shown[found]]


def _mechanism_picture(sight: Sight, moved: Floats) -> Picture:
    lines = [axis_lines(sight, colours().line), axis_lines(sight, colours().failed, 2, 0.25 * sight.size * moved)]
    layers = [*lines, marks.node_marks(sight), *marks.supports(sight)]
    return Picture(layers, caption=tr("The mechanism, moving. Esc stops it."))


def _model_picture(sight: Sight, switched: Collection[str], load_case: str | None) -> Picture:
    def section_of(ref: Ref, _: Floats) -> str:
        return sight.project.member(ref.name).section if ref.table in ("columns", "beams") else ""

    layers = [*bodies(sight), *marks.supports(sight), marks.node_marks(sight), marks.releases(sight)]
    if "floor" in switched:
        layers.append(marks.span_directions(sight))
    if "axes" in switched:
        layers += marks.local_axes(sight)
    labels = [found for of in NAMES if of in switched for found in names(sight, of)]
    picture = Picture(layers, labels, describe=section_of)
    if load_case is None or load_case not in sight.project.load_cases:
        return picture
    loads = load_picture(sight, load_case)
    caption = tr("Loads of {case}", case=load_case)
    return replace(picture, layers=[*layers, *loads.layers], labels=[*loads.labels, *labels], caption=caption)
