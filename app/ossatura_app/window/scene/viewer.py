"""A canvas with the controls that every 3D view has: standard views, the part shown, labels, animation, printing."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QBuffer, QEvent, QTimer
from PySide6.QtGui import QAction, QImage, QShowEvent
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton, QWidget

from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.model.solids import solids
from ossatura.model.tables import entity_at
from ossatura_app.window import dialogs, parts, theme, units
from ossatura_app.window.background import Job
from ossatura_app.window.scene import region
from ossatura_app.window.scene.canvas import Canvas
from ossatura_app.window.scene.picture import Picture
from ossatura_app.window.session import Session

AXONOMETRIC = (-55, 24)
STANDARD_VIEWS = {
    msg("Axonometric"): AXONOMETRIC,
    msg("From above"): (-90, 90),
    msg("From the front (X-Z)"): (-90, 0),
    msg("From the side (Y-Z)"): (0, 0),
}
FRAMES, FRAME_MS = 24, 60
MOST_MEMBERS_AT_ONCE, PAUSE_MS = 600, 150


class Viewer(QWidget):
    """Subclasses make the picture. It is redone on `refresh`, or when the widget is next shown."""

    shows_results = False

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.canvas = Canvas()
        self.part = QComboBox()
        self.part.setToolTip(tr("The part of the building in view"))
        self.part.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.part.setMinimumContentsLength(11)
        self.bar = parts.toolbar(parts.action(self, tr("Fit to view"), self.canvas.fit, "fit-to-screen-outline"))
        views = self.add_menu(tr("Standard views"), "axis-arrow")
        for name, angles in STANDARD_VIEWS.items():
            views.addAction(parts.action(self, tr(name), partial(self.canvas.look_from, *angles)))
        views.addSeparator()
        parts.add_choices(views, parts.TEXT_SIZES, 0, self._resize_text)
        views.addSeparator()
        views.addAction(parts.action(self, tr("Save the view as a picture…"), self._save, "image-outline"))
        views.addAction(parts.action(self, tr("Print the view…"), self._print, "printer-outline"))
        self.part_action = self.bar.addWidget(self.part)
        self.setLayout(parts.column(self.bar, self.canvas))

        self._box, self._frame, self._outdated = region.Region(), 0, True
        self._clock = QTimer(self, interval=FRAME_MS)
        self._clock.timeout.connect(self._next_frame)
        self._making = Job(self)
        self._making.finished.connect(self._show)
        self._making.refused.connect(session.refused)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._start_making)
        self._listed: object = None
        self._openings = 0
        self._list_parts()
        self.part.activated.connect(self._part_chosen)
        self.canvas.clicked.connect(self.on_click)
        self.canvas.double_clicked.connect(session.bars_requested)
        session.opened.connect(self._opened)
        session.level_changed.connect(self._level_changed)
        session.selection_changed.connect(self.refresh)
        units.choice.changed.connect(self.refresh)

    def make_picture(self) -> Picture:
        raise NotImplementedError

    def subject(self) -> object:
        """When this changes, the last picture would mislead, and fades until the next is ready."""
        return self._openings

    def picture_maker(self) -> Callable[[], Picture]:
        """The part of `make_picture` that may run in the background, where it must touch no widget."""
        picture = self.make_picture()
        return lambda: picture

    def refresh(self) -> None:
        """The picture of a large building follows once the user pauses, so that no edit waits for it."""
        self._refresh(MOST_MEMBERS_AT_ONCE)

    def follow_edit(self) -> None:
        """The limit is lower, since the plan and the live calculation would both wait for the picture."""
        self._refresh(MOST_MEMBERS_AT_ONCE // 3)

    def _refresh(self, most_at_once: int) -> None:
        self._outdated, project = not self.isVisible(), self.session.project
        self._making.cancel()
        self._pause.stop()
        self.canvas.expect((self.subject(), theme.colours().canvas))
        if self._outdated:
            return
        if len(project.columns) + len(project.beams) > most_at_once and not self.moving:
            self._pause.start()
        else:
            self._list_parts()
            self._show(self.make_picture())

    def _start_making(self) -> None:
        self._list_parts()
        make = self.picture_maker()
        self._making.start(lambda _: make())

    def _show(self, picture: Picture) -> None:
        self.canvas.show_picture(replace(picture, subject=self.canvas.subject), steady=self.moving)

    def _opened(self) -> None:
        self._openings += 1
        self.canvas.clear()
        self.refresh()
        self.canvas.fit()

    def on_click(self, ref: Ref | None, adding: bool) -> None:
        """The picture may still show what was deleted."""
        found = [ref] if ref and entity_at(self.session.project, ref) is not None else []
        (self.session.toggle if adding else self.session.select)(found)

    @property
    def phase(self) -> float:
        """From 1 to −1 and back while animating; otherwise 1."""
        return math.cos(math.tau * self._frame / FRAMES)

    @property
    def moving(self) -> bool:
        return self._clock.isActive()

    def animate(self, moving: bool) -> None:
        if moving:
            self._clock.start()
        else:
            self._clock.stop()
            self._frame = 0

    def _next_frame(self) -> None:
        self._frame += 1
        self.refresh()

    def region(self) -> region.Region:
        kind, _, value = str(self.part.currentData()).partition(" ")
        if kind == "level" and self.session.level and self.session.level in self.session.drawable.levels:
            return region.storey(self.session.drawable, self.session.level)
        if kind in ("X", "Y"):
            return region.vertical_slice("XY".index(kind), float(value))
        return self._box if kind == "box" else region.Region()

    def _list_parts(self) -> None:
        if self._listed == (listed := (self.session.project.nodes, units.label("m"))):
            return
        chosen, self._listed = self.part.currentData(), listed
        self.part.clear()
        for text, key in (
            (tr("Whole building"), "all"),
            (tr("This level"), "level"),
            (tr("Box of the selection"), "box"),
        ):
            self.part.addItem(text, key)
        for axis, name in enumerate("XY"):
            for at in region.slice_positions(self.session.project, axis):
                self.part.addItem(f"{name} = {units.text(at, 'm', 2)} {units.label('m')}", f"{name} {at}")
        self.part.setCurrentIndex(max(0, self.part.findData(chosen)))

    def _part_chosen(self) -> None:
        chosen, placement = set(self.session.selection), self.session.placement
        points = [placement.positions[np.array([Ref("nodes", n) in chosen for n in placement.node_names], dtype=bool)]]
        for solid in solids(self.session.drawable):
            points.append(solid.points[np.array([ref in chosen for ref in solid.refs])[solid.owner]])
        self._box = region.box_around(every) if len(every := np.concatenate(points)) else region.Region()
        self.refresh()
        facing = {"X": (0, 0), "Y": (-90, 0)}.get(str(self.part.currentData())[0])
        self.canvas.look_from(*(facing or AXONOMETRIC))

    def _level_changed(self) -> None:
        if self.part.currentData() == "level":
            self.refresh()

    def add_menu(self, text: str, icon: str) -> QMenu:
        button = QToolButton()
        button.setIcon(theme.icon(icon))
        button.setToolTip(text)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(menu := QMenu(button))
        self.bar.addWidget(button)
        return menu

    def add_switches(self, menu: QWidget, options: Mapping[str, str], on: Iterable[str] = ()) -> dict[str, QAction]:
        switches = {key: parts.action(menu, tr(text), self.refresh) for key, text in options.items()}
        for key, switch in switches.items():
            switch.setCheckable(True)
            switch.setChecked(key in on)
            menu.addAction(switch)
        return switches

    def _resize_text(self, change: int) -> None:
        self.canvas.setFont(parts.resized(self.font(), change))

    def snapshot(self) -> QImage:
        """Of the present state, even if the picture on the screen has yet to follow."""
        if self._pause.isActive() or self._making.running:
            self._show(self.make_picture())
        return self.canvas.snapshot()

    def _save(self) -> None:
        if self.shows_results and not self.session.may_export():
            return
        if path := dialogs.file_to_write(self, tr("Save the view as a picture…"), {"PNG": "*.png"}, tr("3D view")):
            buffer = QBuffer()
            self.snapshot().save(buffer, "PNG")  # type: ignore[call-overload]
            self.session.write(path, bytes(buffer.data().data()))

    def _print(self) -> None:
        if not self.shows_results or self.session.may_export():
            dialogs.print_picture(self, self.snapshot())

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()
