"""A plate, turned as on the tavole: a colour map, with boxes on it to draw, move and stretch."""

from collections.abc import Sequence

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QTransform, QWheelEvent
from PySide6.QtWidgets import QWidget

from ossatura.base.arrays import Floats, Ints, floats
from ossatura.design.checks import ROUNDING
from ossatura.design.plates.source import Source
from ossatura.drawings.plates import quarter_turns
from ossatura.rebar.plate_cage import Box, Boxed
from ossatura_app.window import units
from ossatura_app.window.plan.ink import polygon
from ossatura_app.window.scene.overlay import paint_legend
from ossatura_app.window.scene.picture import ramp, ramp_legend, rgb
from ossatura_app.window.theme import colours

GRID = 0.1
GRIP = 6
PIXELS = 420


class PlateCanvas(QWidget):
    """A drag on the plate draws a box; on the chosen box it moves it, or the sides near the cursor."""

    drawn = Signal(tuple)
    changed = Signal(int, tuple)
    picked = Signal(int)
    removed = Signal()
    hovered = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(300, 200)
        self.source: Source | None = None
        self.boxes: Sequence[Boxed] = ()
        self.current, self.mark = -1, np.empty((0, 2))
        self._image, self._zoom, self._centre = QImage(), 1.0, np.zeros(2)
        self._quarters, self._turn = 0, np.eye(2)
        self._drag: tuple[Floats, Floats | None] | None = None  # where it began, and which sides follow it
        self._dragged: Box | None = None
        self._pan: Floats | None = None

    def show_plate(self, source: Source, ratios: Floats, boxes: Sequence[Boxed], current: int) -> None:
        if source is not self.source:
            self._zoom, self._centre = 1.0, np.reshape(source.plate.polygon.bounds, (2, 2)).mean(axis=0)
            self._pixels, self._quarters = _pixels(source), quarter_turns(source)
            self._turn = np.linalg.matrix_power(floats([(0, 1), (-1, 0)]), self._quarters)
        self.source, self.boxes, self.current = source, boxes, current
        places, weights = self._pixels
        values = (ratios[places] * weights).sum(axis=2)
        shades = np.concatenate(
            [ramp(values.clip(0, 1)), np.where(places[..., :1] < 0, 0, 235).astype(np.uint8)], axis=2
        )
        # A failure at one node must show, so it colours all that is nearest to it.
        shades[np.take_along_axis(ratios[places], weights.argmax(axis=2)[..., None], 2)[..., 0] > 1 + ROUNDING, :3] = (
            rgb(colours().failed)
        )
        image = QImage(shades.tobytes(), shades.shape[1], len(shades), QImage.Format.Format_RGBA8888).copy()
        self._image = image.transformed(QTransform().rotate(-90 * self._quarters))
        self.update()

    @property
    def scale(self) -> float:
        left, low, right, high = self.source.plate.polygon.bounds if self.source else (0, 0, 1, 1)
        width, height = np.abs(floats([right - left, high - low]) @ self._turn).tolist()
        return float(self._zoom * min((self.width() - 24) / width, (self.height() - 24) / height))

    def to_pixels(self, points: Floats) -> Floats:
        turned = (points - self._centre) @ self._turn
        return floats(turned * self.scale * floats([1, -1]) + (self.width() / 2, self.height() / 2))

    def _metres(self, at: QPointF) -> Floats:
        turned = floats([at.x() - self.width() / 2, self.height() / 2 - at.y()]) / self.scale
        return floats(turned @ self._turn.T + self._centre)

    def _rectangle(self, box: Sequence[float]) -> QRectF:
        return polygon(self.to_pixels(np.reshape(box, (2, 2)))).boundingRect()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.source is None:
            return
        with QPainter(self) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            painter.fillRect(self.rect(), QColor(colours().canvas))
            painter.drawImage(self._rectangle(self.source.plate.polygon.bounds), self._image)
            painter.setPen(QPen(QColor(colours().text), 1))
            for ring in shapely.get_rings([*(part for part, _ in self.source.plate.regions), *self.source.ribs]):
                painter.drawPolyline(polygon(self.to_pixels(floats(ring.coords))))
            painter.setBrush(QColor(colours().text))
            for support in self.source.supports:
                painter.drawPolygon(polygon(self.to_pixels(floats(support.polygon.exterior.coords))))
            for number, boxed in enumerate(self.boxes):
                self._paint_box(painter, boxed.box, boxed.label, number == self.current)
            if self._dragged:
                self._paint_box(painter, self._dragged, "", True)
            painter.setPen(QPen(QColor(colours().failed), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for x, y in self.to_pixels(self.mark).tolist():
                painter.drawEllipse(QPointF(x, y), 11, 11)
            paint_legend(painter, ramp_legend(0, 1, lambda ratio: units.text(ratio, decimals=2)), self.size())

    def _paint_box(self, painter: QPainter, box: Box, label: str, chosen: bool) -> None:
        rectangle = self._rectangle(box)
        painter.setPen(QPen(QColor(colours().accent if chosen else "#202020"), 2.5 if chosen else 1))
        painter.setBrush(QColor(255, 255, 255, 130 if chosen else 70))
        painter.drawRect(rectangle)
        if rectangle.width() > painter.fontMetrics().horizontalAdvance(label) and rectangle.height() > 12:
            text = painter.boundingRect(rectangle.adjusted(1, 1, 0, 0), Qt.AlignmentFlag.AlignTop, f" {label} ")
            painter.fillRect(text, QColor(255, 255, 255, 190))
            painter.setPen(QColor("#202020"))
            painter.drawText(text, Qt.AlignmentFlag.AlignCenter, label)

    def _sides_at(self, point: Floats) -> Floats | None:
        if not 0 <= self.current < len(self.boxes):
            return None
        box, grip = floats(self.boxes[self.current].box), GRIP / self.scale
        if (point < box[:2] - grip).any() or (point > box[2:] + grip).any():
            return None
        near = np.abs(np.tile(point, 2) - box) < grip
        return floats(near if near.any() and not (near[:2] & near[2:]).any() else np.ones(4))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self._metres(event.position())
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag = point, self._sides_at(point)
        else:
            self._pan = point

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._metres(event.position())
        if self._pan is not None:
            self._centre = self._centre + self._pan - point
        elif self._drag and np.linalg.norm(point - self._drag[0]) * self.scale > GRIP / 2:
            start, sides = self._drag
            corners = np.round(np.r_[start, point] / GRID) * GRID
            if sides is not None:
                corners = self.boxes[self.current].box + sides * np.tile(np.round((point - start) / GRID) * GRID, 2)
            left, low, right, high = np.sort(corners.reshape(2, 2), axis=0).round(4).ravel().tolist()
            self._dragged = left, low, right, high
        elif self.source:
            self.hovered.emit(int(np.linalg.norm(self.source.points - point, axis=1).argmin()))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, box, self._drag, self._dragged, self._pan = self._drag, self._dragged, None, None, None
        self.update()
        if drag and box and drag[1] is None:
            self.drawn.emit(box)
        elif drag and box:
            self.changed.emit(self.current, box)
        elif drag:
            under = [
                n for n, boxed in enumerate(self.boxes) if shapely.intersects_xy(shapely.box(*boxed.box), *drag[0])
            ]
            self.picked.emit(under[-1] if under else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        held = self._metres(event.position())
        self._zoom = float(np.clip(self._zoom * 1.25 ** (event.angleDelta().y() / 120), 1, 40))
        self._centre = self._centre + held - self._metres(event.position())
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self.removed.emit()
        else:
            super().keyPressEvent(event)


def _pixels(source: Source) -> tuple[Ints, Floats]:
    """For each pixel of a picture of the plate, the three places round it (−1 outside) and their weights."""
    left, low, right, high = source.plate.polygon.bounds
    step = max(right - left, high - low) / PIXELS
    xs, ys = (
        np.linspace(a, b, 2 * max(round(abs(b - a) / step), 1) + 1)[1::2] for a, b in ((left, right), (high, low))
    )
    element, weights = source.field.mesh.locate(
        np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2) @ source.turn + source.origin
    )
    places = np.where(element[:, None] < 0, -1, source.field.recovery.corners[element])
    return places.reshape(len(ys), len(xs), 3), weights.reshape(len(ys), len(xs), 3)
