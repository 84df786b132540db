"""The surface of the plan: it paints the storey, moves the view, and passes the mouse to the tool."""

import contextlib
import dataclasses

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.model.drafting.snapping import Snap
from ossatura.model.fields import Point
from ossatura_app.window import units
from ossatura_app.window.plan import ink as marks
from ossatura_app.window.plan.desk import Desk
from ossatura_app.window.plan.ink import Ink, Style, Viewport, colour
from ossatura_app.window.plan.tools.tool import DRAG_PIXELS, Cursor, Tool
from ossatura_app.window.theme import colours

SELECTED = Style("selected", "selected", 0.35, 1.8)
SNAP_MARKS = {
    "node": marks.ROUND,
    "end": marks.SQUARE,
    "middle": marks.TRIANGLE,
    "intersection": marks.CROSS,
    "perpendicular": ((-1, 1), (1, 1), (0, 1), (0, -1), (0, 1)),
    "beam": ((-1, -1), (1, -1), (-1, 1), (1, 1)),
    "filo": ((-1, -1), (1, -1), (-1, 1), (1, 1)),
    "underlay": marks.DIAMOND,
}
SCALES = (0.02, 5000.0)
"""Pixels to the metre."""
SETTLE_MS = 120
EMPTY_EXTENT = ((-1.0, -1.0), (16.0, 12.0))
LEFT = Qt.MouseButton.LeftButton


class Canvas(QWidget):
    """The storey is painted once into a pixmap; a move of the mouse repaints only what lies over it."""

    used = Signal()  # the tool took a click, and may want something else now
    moved = Signal()
    menu_requested = Signal(QPoint)
    key_pressed = Signal(QKeyEvent)
    resized = Signal()

    def __init__(self, desk: Desk, tool: Tool) -> None:
        super().__init__()
        self.desk, self.tool = desk, tool
        self._middle, self._span = np.zeros(2), np.ones(2)  # in metres: what stays in view, whatever the widget's size
        self.spot: Cursor | None = None
        self._fitted = True  # until the user moves the view, it follows the widget's size
        self._needs_fit = True
        self._grabbed: tuple[QPointF, QPointF] | None = None
        self._still = QPixmap()
        self._still_of: tuple[object, ...] = ()
        self._settling = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settling.timeout.connect(self.repaint_soon)
        self._resting = QTimer(self, singleShot=True, interval=2 * SETTLE_MS)
        self._resting.timeout.connect(self._rest)
        self.setMinimumSize(160, 120)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def repaint_soon(self) -> None:
        self.update()

    def _rest(self) -> None:
        self.spot = self.spot and dataclasses.replace(self.spot, resting=True)
        self.repaint_soon()

    def view_now(self) -> Viewport:
        if self._needs_fit:
            self._needs_fit = False
            self.frame(self._extent())
        width, height = max(1, self.width()), max(1, self.height())
        scale, (x, y) = float(((width, height) / self._span).min()), self._middle.tolist()
        self.desk.view = Viewport(x - width / 2 / scale, y + height / 2 / scale, scale, width, height)
        return self.desk.view

    def fit(self) -> None:
        self._fitted = self._needs_fit = True
        self.repaint_soon()

    def frame(self, points: Floats) -> None:
        """Fill the view with these points, leaving room for labels."""
        low, high = points.min(axis=0), points.max(axis=0)
        size = floats((self.width(), self.height()))
        scale = float(np.clip((np.maximum(size - (64, 80), 20) / np.maximum(high - low, 4)).min(), *SCALES))
        self._middle, self._span = (low + high) / 2 - (0, 6 / scale), size / scale
        self.repaint_soon()

    def reveal(self, figures: list[Floats]) -> None:
        """Bring these to the middle, if any of them is out of sight."""
        if figures:
            view = self.view_now()
            at, size = view.pixels(np.concatenate(figures)), floats((view.width, view.height))
            if (np.ptp(at, axis=0) > size).any():
                self.fit()
            elif (at < 0).any() or (at > size).any():
                self.pan(*((size - at.min(axis=0) - at.max(axis=0)) / 2).tolist())

    def _extent(self) -> Floats:
        if self.desk.session.level is None:
            return floats(EMPTY_EXTENT)
        figures = self.desk.picture.figures
        model = [figure.points for figure in figures if figure.ref.table != "grid_lines"]
        others = floats([(node.x, node.y) for node in self.desk.project.nodes.values()]).reshape(-1, 2)
        for points in (model, [others], [self.desk.backdrop.extent(), *(figure.points for figure in figures)]):
            if len(joined := np.concatenate([np.empty((0, 2)), *points])):
                return floats(joined[np.isfinite(joined).all(axis=1)])
        return floats(EMPTY_EXTENT)

    def zoom(self, factor: float, centre: Point | None = None) -> None:
        scale = self.view_now().scale
        shrink = scale / float(np.clip(scale * factor, *SCALES))
        fixed = self._middle if centre is None else floats(centre)
        self._middle, self._span = fixed + shrink * (self._middle - fixed), shrink * self._span
        self._view_moved()

    def pan(self, dx: float, dy: float) -> None:
        """By pixels."""
        scale = self.view_now().scale
        self._middle = self._middle + floats((-dx, dy)) / scale
        self._view_moved()

    def _view_moved(self) -> None:
        self._fitted = False
        self._settling.start()
        self.repaint_soon()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, desk = self.view_now(), self.desk
        ratio, moving = self.devicePixelRatioF(), self._settling.isActive()
        shown = None if desk.session.level is None else desk.picture
        state = (shown, desk.backdrop, view, ratio, moving, colours(), units.choice.system, self.font())
        if state != self._still_of:
            self._still, self._still_of = QPixmap(self.size() * ratio), state
            self._still.setDevicePixelRatio(ratio)
            with QPainter(self._still) as painter:
                self._paint_storey(self._ink(painter, view), moving)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._still)
            if shown is not None:
                ink = self._ink(painter, view)
                shown.highlight(ink, desk.session.selection, SELECTED)
                self._paint_tool(ink)

    def image(self, magnified: float = 2.0) -> QImage:
        """The view as it is, without selection or cursor."""
        image = QImage(self.size() * magnified, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(magnified)
        image.fill(Qt.GlobalColor.white)
        with QPainter(image) as painter:
            self._paint_storey(self._ink(painter, self.view_now()), moving=False)
        return image

    def _ink(self, painter: QPainter, view: Viewport) -> Ink:
        font = QFont(self.font())
        font.setPixelSize(max(10, round(0.85 * self.fontInfo().pixelSize())))
        painter.setFont(font)
        return Ink(painter, view)

    def _paint_storey(self, ink: Ink, moving: bool) -> None:
        whole = QRectF(0, 0, ink.view.width, ink.view.height)
        ink.painter.fillRect(whole.adjusted(0, 0, 1, 1), colour("canvas"))
        if self.desk.session.level is None:
            ink.use(Style("faint"))
            ink.painter.drawText(whole, Qt.AlignmentFlag.AlignCenter, tr("Add a level to start drawing."))
            return
        if not len(self.desk.backdrop.segments.all):
            _paint_grid(ink)
        self.desk.backdrop.paint(ink.painter, ink.view, moving)
        ink.marks((0, 0), marks.PLUS, 7, Style("faint"))
        self.desk.picture.paint(ink)
        _paint_scale(ink)

    def _paint_tool(self, ink: Ink) -> None:
        if self.spot is not None and self._grabbed is None:
            with contextlib.suppress(OssaturaError):  # the click will say what is wrong
                self.tool.preview(ink, self.spot)
            if mark := SNAP_MARKS.get(self.spot.snap.kind):
                ink.marks(self.spot.point, mark, 6, Style("passed", width=2))

    def _track(self, event: QMouseEvent | QWheelEvent) -> Cursor | None:
        if self.desk.session.level is None:
            return None
        raw, keys = self.view_now().metres(event.position().x(), event.position().y()), event.modifiers()
        shift = bool(keys & Qt.KeyboardModifier.ShiftModifier)
        snap = self.desk.snap(raw, self.tool.anchor, shift) if self.tool.snaps() else Snap(raw)
        self.spot = Cursor(raw, snap, bool(keys & Qt.KeyboardModifier.ControlModifier))
        self._resting.start()
        self.moved.emit()
        self.repaint_soon()
        return self.spot

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed is None:
            self._track(event)
        else:
            start, last = self._grabbed
            self._grabbed = start, event.position()
            self.pan(*(event.position() - last).toTuple())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if event.button() != LEFT:
            self._grabbed = event.position(), event.position()
        elif spot := self._track(event):
            self._fitted = False
            try:
                self.tool.press(spot)
            except OssaturaError as error:
                self.desk.session.refused.emit(error)
            self.used.emit()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grabbed, self._grabbed = self._grabbed, None
        if (spot := self._track(event)) is None:
            return
        if event.button() == LEFT:
            try:
                self.tool.release(spot)
            except OssaturaError as error:
                self.desk.session.refused.emit(error)
        elif grabbed and event.button() == Qt.MouseButton.RightButton:
            clicked = (event.position() - grabbed[0]).manhattanLength() < DRAG_PIXELS
            if clicked and not self.tool.cancel():
                self.menu_requested.emit(event.globalPosition().toPoint())
        self.used.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.MiddleButton:
            self.fit()
        elif event.button() == LEFT and (spot := self._track(event)):
            self.tool.double_click(spot)
            self.used.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.25 ** (event.angleDelta().y() / 120), self.view_now().metres(*event.position().toTuple()))
        self._track(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.key_pressed.emit(event)

    def event(self, event: QEvent) -> bool:
        """Esc and Delete are the plan's own while it has the focus."""
        asked = event.type() == QEvent.Type.ShortcutOverride
        if asked and isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Delete):
            event.accept()
            return True
        return super().event(event)

    def leaveEvent(self, event: QEvent) -> None:
        if self.tool.anchor is None:
            self.spot = None
            self.repaint_soon()

    def resizeEvent(self, event: QEvent) -> None:
        self._needs_fit |= self._fitted
        self.resized.emit()


def _paint_grid(ink: Ink) -> None:
    view, step = ink.view, ink.view.round_step(24)
    (left, bottom), (right, top) = view.metres(0, view.height), view.metres(view.width, 0)
    ink.painter.setPen(colour("line", 0.4))
    for x in np.arange(np.ceil(left / step), right / step) * step:
        at = round(view.pixels((x, 0))[0]) + 0.5
        ink.painter.drawLine(QPointF(at, 0), QPointF(at, view.height))
    for y in np.arange(np.ceil(bottom / step), top / step) * step:
        at = round(view.pixels((0, y))[1]) + 0.5
        ink.painter.drawLine(QPointF(0, at), QPointF(view.width, at))


def _paint_scale(ink: Ink) -> None:
    step, y = ink.view.round_step(40), ink.view.height - 10.5
    end = round(10 + step * ink.view.scale) + 0.5
    ink.use(Style("faint"))
    ink.painter.drawPolyline([QPointF(10.5, y - 4), QPointF(10.5, y), QPointF(end, y), QPointF(end, y - 4)])
    ink.painter.drawText(QPointF(end + 5, y + 1), f"{units.text(step, 'm')} {units.label('m')}")
