"""Edit the base mesh, the patches and the links of a plate over the map of its ratios."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QComboBox, QFormLayout, QLabel, QLineEdit, QPushButton, QTabBar, QWidget

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import Check
from ossatura.design.plates.assessment import Assessment
from ossatura.design.plates.bending import CM2
from ossatura.design.plates.checking import locate
from ossatura.design.plates.groups import assessment_of
from ossatura.design.plates.proposal import propose_links
from ossatura.design.reinforcement import Group
from ossatura.rebar.plate_cage import DIAMETERS, LAYER_LABELS, LAYERS, Bars, Box, Boxed, Links, Patch, PlateCage
from ossatura_app.window import parts, theme, units
from ossatura_app.window.bars.plate.canvas import PlateCanvas
from ossatura_app.window.session import Session

LINKS = len(LAYERS)
CORNERS = (msg("From, along 1"), msg("From, along 2"), msg("To, along 1"), msg("To, along 2"))


class PlateEditor(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.current = session, -1
        self.group: Group | None = None
        self.found: Assessment | None = None
        self.tabs, self.canvas, self.readout = QTabBar(), PlateCanvas(), parts.ElidedLabel("faint")
        for label in (*LAYER_LABELS, msg("Shear and punching")):
            self.tabs.addTab(tr(label))
        self.tabs.setExpanding(False)
        self.base_diameter, self.diameter = QComboBox(), QComboBox()
        self.base_spacing, self.spacing, self.cover = QLineEdit(), QLineEdit(), QLineEdit()
        self.corners = [QLineEdit() for _ in CORNERS]
        self.remove = QPushButton(theme.icon("delete-outline"), tr("Delete"))
        self.relink = QPushButton(theme.icon("auto-fix"), tr("Propose the links"))
        self.chosen = parts.label(role="heading")
        self._unit_labels: list[QLabel] = []
        side = parts.holding(self._form())
        side.setFixedWidth(270)
        whole = parts.column(self.tabs, body := parts.row(self.canvas, side), self.readout, margin=4)
        self.setLayout(whole)
        whole.setStretch(1, 1)
        body.setStretch(0, 1)
        self.tabs.currentChanged.connect(self._change_layer)
        self.canvas.drawn.connect(self._add)
        self.canvas.changed.connect(self._reshape)
        self.canvas.picked.connect(self._pick)
        self.canvas.removed.connect(self._remove)
        self.canvas.hovered.connect(self._read)
        self.remove.clicked.connect(self._remove)
        self.relink.clicked.connect(self._relink)
        for box in (self.base_diameter, self.diameter):
            box.addItems([f"Ø{size}" for size in DIAMETERS])
            box.activated.connect(self._typed)
        for line in (self.base_spacing, self.spacing, self.cover, *self.corners):
            line.setAlignment(Qt.AlignmentFlag.AlignRight)
            line.editingFinished.connect(self._typed)
        units.choice.changed.connect(self._refresh)

    def _form(self) -> QFormLayout:
        form = self.form = QFormLayout()
        form.setHorizontalSpacing(6)
        form.setVerticalSpacing(4)
        form.addRow(tr("Cover"), self._with_unit(self.cover))
        form.addRow(tr("Base mesh"), self._with_unit(self.base_diameter, self.base_spacing))
        form.addRow(self.relink)
        form.addRow(self.chosen)
        form.addRow(tr("Ø and spacing"), self._with_unit(self.diameter, self.spacing))
        for label, line in zip(CORNERS, self.corners, strict=True):
            form.addRow(tr(label), self._with_unit(line))
        form.addRow(self.remove)
        return form

    def _with_unit(self, *editors: QWidget) -> QBoxLayout:
        self._unit_labels.append(unit := parts.label(role="faint"))
        return parts.row(*editors, unit, spacing=4)

    @property
    def layer(self) -> int:
        return self.tabs.currentIndex()

    @property
    def cage(self) -> PlateCage:
        assert self.found
        return self.found.cage

    @property
    def boxes(self) -> Sequence[Boxed]:
        return self.cage.links if self.layer == LINKS else self.cage.of_layer(self.layer)

    def show_group(self, group: Group) -> None:
        if self.session.calculation:
            self.group, self.found = group, assessment_of(self.session.calculation.context, group)
            for layer, label in enumerate(self.found.demand.source.plate.layer_labels):
                self.tabs.setTabText(layer, tr(label))
            self._refresh()

    def point_at(self, check: Check) -> None:
        if self.found and (where := locate(self.found, check)):
            self.tabs.setCurrentIndex(LINKS if where[0] is None else where[0])
            self.canvas.mark = where[1][None]
            self.canvas.update()

    def _refresh(self) -> None:
        if self.found is None:
            return
        links, boxes = self.layer == LINKS, self.boxes
        self.current = self.current if self.current < len(boxes) else -1
        self._ratios = self.found.shear_ratios if links else self.found.layer_ratios(self.layer)
        self.canvas.show_plate(self.found.demand.source, self._ratios, boxes, self.current)
        self.form.setRowVisible(1, not links)
        self.form.setRowVisible(2, links)
        for unit in self._unit_labels:
            unit.setText(units.label("m"))
        self.cover.setText(units.text(self.cage.cover, "m", 3))
        _fill(self.base_diameter, self.base_spacing, self.cage.base[self.layer % LINKS])
        for row in range(3, self.form.rowCount()):
            self.form.setRowVisible(row, self.current >= 0)
        if self.current >= 0:
            self.chosen.setText(tr("Links") if links else tr("Added bars"))
            _fill(self.diameter, self.spacing, boxes[self.current])
            for line, value in zip(self.corners, boxes[self.current].box, strict=True):
                line.setText(units.text(value, "m", 3))
        self.readout.setText(tr("Drag on the plate to add bars; click them to move or stretch them. Red fails."))

    def _change_layer(self) -> None:
        self.canvas.mark = np.empty((0, 2))
        self._pick(-1)

    def _pick(self, number: int) -> None:
        self.current = number
        self._refresh()

    def _read(self, place: int) -> None:
        if self.found is None:
            return
        words = tr("Ratio {ratio:.2f}", ratio=self._ratios[place])
        if self.layer != LINKS:
            need, have = self.found.needed_steel(self.layer)[place], self.found.bars[self.layer].area[place]
            words += " · " + tr("needed {need:.1f}, anchored {have:.1f} cm²/m", need=need * CM2, have=have * CM2)
        self.readout.setText(words)

    def _with_boxes(self, cage: PlateCage, boxes: Sequence[Boxed]) -> PlateCage:
        if self.layer == LINKS:
            return replace(cage, links=tuple(boxes))
        return replace(cage, patches=(*(p for p in cage.patches if p.layer != LAYERS[self.layer]), *boxes))

    def _apply(self, cage: PlateCage) -> None:
        if self.group and cage != self.cage and self.session.set_bars({self.group.subjects[0]: cage}):
            assert self.session.calculation
            self.show_group(self.session.calculation.group(self.group.subjects[0]))
        else:
            self._refresh()

    def _add(self, box: Box) -> None:
        base, boxes = self.cage.base[self.layer % LINKS], self.boxes
        fresh: Boxed = Links(box=box, diameter=10, spacing=base.spacing)
        if self.layer != LINKS:
            fresh = Patch(layer=LAYERS[self.layer], box=box, diameter=base.diameter, spacing=base.spacing)
        self.current = len(boxes)
        self._apply(self._with_boxes(self.cage, [*boxes, fresh]))

    def _replaced(self, number: int, **changes: object) -> list[Boxed]:
        return [replace(boxed, **changes) if n == number else boxed for n, boxed in enumerate(self.boxes)]

    def _reshape(self, number: int, box: Box) -> None:
        self._apply(self._with_boxes(self.cage, self._replaced(number, box=box)))

    def _remove(self) -> None:
        if self.current >= 0:
            kept, self.current = [boxed for n, boxed in enumerate(self.boxes) if n != self.current], -1
            self._apply(self._with_boxes(self.cage, kept))

    def _relink(self) -> None:
        if self.found:
            bare = Assessment(self.found.demand, replace(self.cage, links=()))
            self._apply(replace(self.cage, links=propose_links(bare)))

    def _typed(self) -> None:
        if self.found is None:
            return
        try:
            cage = replace(self.cage, cover=_length(self.cover, self.cage.cover))
            if self.layer != LINKS:
                base = cage.base[self.layer]
                cage = cage.with_base(
                    self.layer,
                    Bars(
                        diameter=_diameter(self.base_diameter, base), spacing=_length(self.base_spacing, base.spacing)
                    ),
                )
            if self.current >= 0:
                old = self.boxes[self.current]
                box = tuple(map(_length, self.corners, old.box))
                boxes = self._replaced(
                    self.current,
                    box=box,
                    diameter=_diameter(self.diameter, old),
                    spacing=_length(self.spacing, old.spacing),
                )
                cage = cage if boxes == list(self.boxes) else self._with_boxes(cage, boxes)
        except OssaturaError as error:
            cage = self.cage
            self.session.refused.emit(error)
        self._apply(cage)


def _fill(diameter: QComboBox, spacing: QLineEdit, bars: Bars) -> None:
    diameter.setCurrentIndex(diameter.findText(f"Ø{bars.diameter}"))
    spacing.setText(units.text(bars.spacing, "m", 3))


def _diameter(box: QComboBox, old: Bars) -> int:
    return DIAMETERS[box.currentIndex()] if box.currentIndex() >= 0 else old.diameter


def _length(line: QLineEdit, old: float) -> float:
    """What was not typed over keeps all its figures."""
    return old if line.text() == units.text(old, "m", 3) else units.parse(line.text(), "m")
