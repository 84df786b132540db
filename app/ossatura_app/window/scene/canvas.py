"""The widget that shows a picture, turns it under the mouse and says what was clicked."""

from concurrent.futures import Future
from dataclasses import replace
from html import escape
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.model.tables import named
from ossatura_app.window.scene import opengl
from ossatura_app.window.scene.camera import Camera, pick
from ossatura_app.window.scene.overlay import paint_overlay, paint_wireframe
from ossatura_app.window.scene.picture import Picture
from ossatura_app.window.theme import colours

DRAG, SNAP = 4, 14
SETTLE_MS, POLL_MS = 150, 15
MOST_CELLS_AWAITED = 40_000
FADED = 0.2


class Frame(NamedTuple):
    """An image and what it was made from, so that labels are laid over the picture that they belong to."""

    picture: Picture
    camera: Camera
    ratio: float = 0.0
    image: QImage | None = None


class Canvas(QWidget):
    """Drag to turn; with the right or middle button, or Shift, to pan. It keeps the picture fitted until it is zoomed.

    While things move it renders coarsely, and again at twice the resolution once they rest.
    An image of anything but its `subject` is faded, until the right one is ready.
    """

    clicked = Signal(object, bool)  # a Ref or None, and whether Ctrl was held
    double_clicked = Signal(object)
    escaped = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.picture, self.camera = Picture(), Camera()
        self.subject: object = None
        self._fitting = True
        self._frame = Frame(Picture(), Camera())
        self._awaited: tuple[Frame, Future[QImage | None]] | None = None
        self._pressed: QPointF | None = None
        self._dragged = False
        self._click = QPointF()
        self._settling = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settling.timeout.connect(self.update)
        self._polling = QTimer(self, interval=POLL_MS)
        self._polling.timeout.connect(self._take_image)
        self.setMinimumSize(120, 120)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

    def show_picture(self, picture: Picture, *, steady: bool = False) -> None:
        """A `steady` picture, such as a frame of an animation, leaves the camera alone."""
        self.picture = picture
        self._look(self._fitted(self.camera) if self._fitting and not steady else self.camera)

    def expect(self, subject: object) -> None:
        if subject != self.subject:
            self.subject = subject
            self.update()

    def clear(self) -> None:
        self.picture, self._frame, self._awaited = Picture(), Frame(Picture(), self.camera), None
        self.update()

    def fit(self) -> None:
        self._fitting = True
        self._look(self._fitted(self.camera))

    def look_from(self, azimuth: float, elevation: float) -> None:
        self.camera = replace(self.camera, azimuth=azimuth, elevation=elevation)
        self.fit()

    def pixel_of(self, point: Floats) -> QPointF:
        return QPointF(*self.camera.project(floats(point))[:2]) + QPointF(self.width(), self.height()) / 2

    def entity_at(self, pixel: QPointF) -> tuple[Ref, Floats] | None:
        return pick(self.camera, self.picture.layers, self._from_middle(pixel))

    def nearest_to_click(self, points: Floats) -> int | None:
        """Of points that coincide on the screen, the one nearest the eye."""
        seen = self.camera.project(points)
        gaps = np.linalg.norm(seen[:, :2] - self._from_middle(self._click), axis=1)
        return int(np.lexsort((-seen[:, 2], gaps.round(1)))[0]) if (gaps < SNAP).any() else None

    def snapshot(self, ratio: float = 3.0) -> QImage:
        image = QImage(self.size() * ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        frame, rendered = self._ask(ratio)
        with QPainter(image) as painter:
            painter.setFont(self.font())
            self._paint(painter, frame._replace(image=rendered.result()))
        return image

    def _from_middle(self, pixel: QPointF) -> Floats:
        return floats([pixel.x() - self.width() / 2, pixel.y() - self.height() / 2])

    def _fitted(self, camera: Camera) -> Camera:
        shown = [layer.points.take(layer.cells[:, 0], axis=0) for layer in self.picture.layers]
        return camera.fitted(np.concatenate([np.empty((0, 3)), *shown]), self.width(), self.height())

    def _look(self, camera: Camera) -> None:
        self.camera = replace(camera)  # a new one even if it is alike: the widget's size may have changed
        self._settling.start()
        self.update()

    @property
    def _small(self) -> bool:
        return sum(len(layer.cells) for layer in self.picture.layers) <= MOST_CELLS_AWAITED

    def _ask(self, ratio: float) -> tuple[Frame, Future[QImage | None]]:
        size = self.width(), self.height()
        image = opengl.renderer().render(self.picture.layers, self.camera, size, ratio, colours().canvas)
        return Frame(self.picture, self.camera, ratio), image

    def _render_if_due(self) -> None:
        """A small picture is waited for. Any other shows when it is ready, and the last one stays until then."""
        frame, renderer = self._frame, opengl.renderer()
        current = frame.picture is self.picture and frame.camera is self.camera
        ratio = max(2.0, self.devicePixelRatioF()) if current and not self._settling.isActive() else 1.0
        if renderer.failed or (current and frame.ratio >= ratio):
            return
        if self._small and not current and renderer.works.done():
            self._awaited = None
            frame, image = self._ask(ratio)
            self._frame = frame._replace(image=image.result())
        elif self._awaited is None:
            self._awaited = self._ask(ratio)
            self._polling.start()

    def _take_image(self) -> None:
        if self._awaited and self._awaited[1].done():
            self._frame, self._awaited = self._awaited[0]._replace(image=self._awaited[1].result()), None
            self.update()
        if self._awaited is None:
            self._polling.stop()

    def _paint(self, painter: QPainter, frame: Frame) -> None:
        failed = opengl.renderer().failed
        painter.fillRect(self.rect(), QColor(colours().canvas))
        if frame.image is None or failed:
            frame = Frame(self.picture, self.camera)
        behind = frame.picture.subject != self.subject or (frame.image is None and not (failed or self._small))
        painter.setOpacity(FADED if behind else 1)
        if frame.image is None:
            if failed or self._small:
                paint_wireframe(painter, self.picture.layers, self.camera, self.size())
        else:
            place = QRectF(QPointF(), frame.image.deviceIndependentSize())
            place.moveCenter(QRectF(self.rect()).center())
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(place, frame.image)
        notice = tr("Wireframe only: this computer has no working OpenGL driver. Everything else works.")
        paint_overlay(painter, frame.picture, frame.camera, self.size(), notice if failed else "")
        if behind:
            painter.setOpacity(1)
            painter.setPen(QColor(colours().text))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, tr("Drawing the view…"))

    def paintEvent(self, event: QPaintEvent) -> None:
        self._render_if_due()
        with QPainter(self) as painter:
            self._paint(painter, self._frame)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_picture(self.picture)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragged = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        move = event.position() - self._pressed
        if self._dragged or move.manhattanLength() > DRAG:
            self._pressed, self._dragged = event.position(), True
            shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            turning = event.buttons() == Qt.MouseButton.LeftButton and not shifted
            self._fitting &= turning
            self._look((self.camera.turned if turning else self.camera.panned)(move.x(), move.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and not self._dragged and event.button() == Qt.MouseButton.LeftButton:
            self._click = event.position()
            found = self.entity_at(self._click)
            self.clicked.emit(found and found[0], bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        self._pressed = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if found := self.entity_at(event.position()):
            self.double_clicked.emit(found[0])
        else:
            self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.escaped.emit()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._fitting = False
        self._look(self.camera.zoomed(1.2 ** (event.angleDelta().y() / 120), *self._from_middle(event.position())))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self.description_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), text and f"<p style='white-space:pre'>{escape(text)}</p>", self)
            return True
        return super().event(event)

    def description_at(self, pixel: QPointF) -> str:
        if (found := self.entity_at(pixel)) is None:
            return ""
        return f"{named(found[0])}\n{self.picture.describe(*found) if self.picture.describe else ''}".strip()
