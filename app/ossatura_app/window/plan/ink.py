"""Draws in metres with pens, marks and text whose sizes are in pixels."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QTransform

from ossatura.base.arrays import Bools, Floats, floats
from ossatura.model.fields import Point
from ossatura_app.window.theme import colours

Mark = tuple[Point, ...]
SQUARE: Mark = ((-1, -1), (1, -1), (1, 1), (-1, 1))
TRIANGLE: Mark = ((-1, 0.8), (1, 0.8), (0, -1))
DIAMOND: Mark = ((-1.2, 0), (0, -1.2), (1.2, 0), (0, 1.2))
ROUND: Mark = tuple((math.cos(k * math.pi / 8), math.sin(k * math.pi / 8)) for k in range(16))
CROSS: Mark = ((-1, -1), (1, 1), (0, 0), (1, -1), (-1, 1), (0, 0))
PLUS: Mark = ((-1, 0), (1, 0), (0, 0), (0, -1), (0, 1), (0, 0))


@dataclass(frozen=True)
class Viewport:
    """`scale` pixels to the metre, with (`left`, `top`) of the plan in the corner."""

    left: float
    top: float
    scale: float
    width: int
    height: int

    def pixels(self, points: Floats | Point) -> Floats:
        return floats((floats(points) - (self.left, self.top)) * (self.scale, -self.scale))

    def metres(self, x: float, y: float) -> Point:
        return self.left + x / self.scale, self.top - y / self.scale

    def transform(self) -> QTransform:
        return QTransform(self.scale, 0, 0, -self.scale, -self.left * self.scale, self.top * self.scale)

    def round_step(self, pixels: float) -> float:
        """The least of 1, 2, 5, 10… times a power of ten, in metres, that is this long on the screen."""
        power = 10.0 ** math.floor(math.log10(pixels / self.scale))
        return next(power * k for k in (1, 2, 5, 10) if power * k * self.scale >= pixels - 1e-6)


@dataclass(frozen=True, eq=False)
class Style:
    """Colours go by their names in the theme; an empty one is not drawn."""

    stroke: str = ""
    fill: str = ""
    opacity: float = 1.0
    width: float = 1.0
    dashes: Qt.PenStyle = Qt.PenStyle.SolidLine


PREVIEW = Style("accent", "accent", 0.25, 1.3)
GUIDE = Style("accent", dashes=Qt.PenStyle.DashLine)


def colour(name: str, opacity: float = 1.0) -> QColor:
    made = QColor(getattr(colours(), name))
    made.setAlphaF(opacity)
    return made


def polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def shared_polygon(points: Floats) -> QPolygonF:
    """Not to be changed. An edit leaves most figures as they were."""
    return _polygon_of(points.tobytes())


@lru_cache(maxsize=8192)
def _polygon_of(coordinates: bytes) -> QPolygonF:
    return polygon(np.frombuffer(coordinates).reshape(-1, 2))


class Ink:
    def __init__(self, painter: QPainter, view: Viewport) -> None:
        self.painter, self.view = painter, view
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def use(self, style: Style) -> None:
        pen = QPen(colour(style.stroke), style.width, style.dashes) if style.stroke else QPen(Qt.PenStyle.NoPen)
        pen.setCosmetic(True)
        self.painter.setPen(pen)
        self.painter.setBrush(colour(style.fill, style.opacity) if style.fill else Qt.BrushStyle.NoBrush)

    def shapes(self, shapes: Iterable[QPolygonF], style: Style) -> None:
        """Polygons in metres. One of two points is a line."""
        self.painter.save()
        self.painter.setTransform(self.view.transform(), True)
        self.use(style)
        for shape in shapes:
            if shape.size() > 2:
                self.painter.drawPolygon(shape)
            else:
                self.painter.drawPolyline(shape)
        self.painter.restore()

    def shape(self, points: Floats | Iterable[Point], style: Style = PREVIEW) -> None:
        self.shapes([polygon(floats(points))], style)

    def marks(self, points: Floats | Point, mark: Mark, size: float, style: Style) -> None:
        self.use(style)
        shape, at = polygon(size * floats(mark)), self.view.pixels(points).reshape(-1, 2)
        for x, y in at[self._in_sight(at)].tolist():
            self.painter.drawPolygon(shape.translated(x, y))

    def spans(self, lines: Floats, style: Style) -> None:
        """The symbol of a floor's joists: a line with half an arrowhead at each end."""
        self.use(style)
        ends = self.view.pixels(lines.reshape(-1, 2, 2))
        ends = ends[self._in_sight(ends.mean(axis=1), 2000) & (np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) > 8)]
        along = ends[:, 1] - ends[:, 0]
        length = np.linalg.norm(along, axis=1, keepdims=True)
        barb = along / length * np.minimum(8, length / 3) @ floats([[0.87, 0.5], [-0.5, 0.87]])
        for points in np.stack([ends[:, 0] + barb, ends[:, 0], ends[:, 1], ends[:, 1] - barb], axis=1):
            self.painter.drawPolyline(shared_polygon(points))

    def tag(self, point: Point, text: str) -> None:
        """A note beside the cursor, kept inside the view."""
        x, y = self.view.pixels(point)
        size = self.painter.fontMetrics().size(0, text)
        box = QRectF(0, 0, size.width() + 10, size.height() + 4)
        box.moveTo(max(0, min(x + 14, self.view.width - box.width())), y - 28 if y > 30 else y + 14)
        self.use(Style("line", "window", 0.94))
        self.painter.drawRoundedRect(box, 3, 3)
        self.use(Style("text"))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _in_sight(self, at: Floats, margin: float = 20) -> Bools:
        return np.asarray(((at > -margin) & (at < floats((self.view.width, self.view.height)) + margin)).all(axis=1))
