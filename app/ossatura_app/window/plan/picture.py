"""A storey as figures: painted, picked, and labelled without overlaps."""

import itertools
import math
from collections.abc import Callable, Collection, Iterable
from functools import cache, cached_property

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF, QTransform

from ossatura.base.arrays import floats
from ossatura.base.errors import Ref
from ossatura.model.drafting.geometry import Motion
from ossatura.model.drafting.storey import Storey
from ossatura.model.fields import Point
from ossatura_app.window.plan.ink import ROUND, Ink, Style, colour, shared_polygon
from ossatura_app.window.plan.layers import LAYERS
from ossatura_app.window.plan.layers.layer import Label

STILL = Motion()
_CELL = 4
"""Pixels: the grain of the map of where labels already are."""
_GAP = 4
"""Pixels kept clear between labels in a line, or two would read as one word."""
_LEVEL = 1e-6
"""Degrees: a label turned by less is written straight, which is faster."""
NAMED_FROM = 4.0
"""Pixels to the metre below which labels would hide the plan."""


class Picture:
    def __init__(self, storey: Storey, hidden: Collection[str]) -> None:
        self.storey, self.hidden = storey, frozenset(hidden)
        self.layers = [layer for layer in LAYERS if layer.label not in hidden]
        by_layer = [list(layer.figures(storey)) for layer in self.layers]
        self.figures = [figure for figures in by_layer for figure in figures]
        self._stops = [0, *itertools.accumulate(map(len, by_layer))]
        self._shapes = [shared_polygon(figure.points) for figure in self.figures]
        self._by_ref: dict[Ref, list[int]] = {}
        for number, figure in enumerate(self.figures):
            self._by_ref.setdefault(figure.ref, []).append(number)

    def __contains__(self, ref: Ref) -> bool:
        return ref in self._by_ref

    @cached_property
    def _tree(self) -> shapely.STRtree:
        kinds: dict[int, Callable[..., object]] = {1: shapely.points, 2: shapely.linestrings}
        shapes, sizes = np.empty(len(self.figures), dtype=object), np.array([len(f.points) for f in self.figures])
        for size in np.unique(sizes):
            these = np.flatnonzero(sizes == size)
            points = floats([self.figures[number].points for number in these])
            shapes[these] = kinds.get(size, shapely.polygons)(points[:, 0] if size == 1 else points)
        return shapely.STRtree(shapes)

    def under(self, point: Point, reach: float) -> list[Ref]:
        """What a click may mean, the likeliest first."""
        spot = shapely.Point(point)
        near = self._tree.query(spot, "dwithin", reach)
        gaps = shapely.distance(self._tree.geometries[near], spot)

        def rank(number: int, gap: float) -> tuple[float, float, int]:
            ref, points, *_ = self.figures[number]
            if ref.table == "nodes" and ref.name in self.storey.supports:
                return 1.5, gap, 0  # under its column
            if len(points) == 1:
                return 0, gap, -number
            order = {"columns": 1, "infills": 2 if gap < reach / 4 else 4, "beams": 3, "grid_lines": 5, "floors": 7}
            return order.get(ref.table, 6), gap, -number

        ranked = sorted(zip(near.tolist(), gaps.tolist(), strict=True), key=lambda pair: rank(*pair))
        return list(dict.fromkeys(self.figures[number].ref for number, _ in ranked))

    def boxed(self, corner: Point, other: Point, crossing: bool) -> list[Ref]:
        """What lies inside a window or, with `crossing`, touches it. Fili fissi must lie inside."""
        box = shapely.MultiPoint([corner, other]).envelope
        found = set(self._tree.query(box, "covers").tolist())
        if crossing:
            found |= {
                k for k in self._tree.query(box, "intersects").tolist() if self.figures[k].ref.table != "grid_lines"
            }
        return list(dict.fromkeys(self.figures[k].ref for k in sorted(found) if not self.figures[k].click_only))

    def paint(self, ink: Ink) -> None:
        for layer, (start, end) in zip(self.layers, itertools.pairwise(self._stops), strict=True):
            styled: dict[Style, list[QPolygonF]] = {}
            for number in range(start, end):
                styled.setdefault(self.figures[number].style, []).append(self._shapes[number])
            for style, shapes in styled.items():
                ink.shapes(shapes, style)
            layer.marks(self.storey, ink)
        if ink.view.scale >= NAMED_FROM:
            lettering = _Lettering(ink)
            for label in self._labels:
                lettering.place(label)

    @cached_property
    def _labels(self) -> list[Label]:
        return [label for layer in self.layers[::-1] for label in layer.labels(self.storey)]

    def highlight(self, ink: Ink, refs: Iterable[Ref], style: Style, motion: Motion = STILL) -> None:
        numbers = sorted(number for ref in refs for number in self._by_ref.get(ref, ()))
        moving = QTransform().translate(*motion.shift).rotate(motion.angle).scale(1, -1 if motion.mirrors else 1)
        ink.shapes((moving.map(self._shapes[number]) for number in numbers), style)
        dots = [motion.point(points[0]) for number in numbers if len(points := self.figures[number].points) == 1]
        ink.marks(floats(dots).reshape(-1, 2), ROUND, 5, style)


class _Lettering:
    """Writes each label in the first free spot round its point, or leaves it out."""

    def __init__(self, ink: Ink) -> None:
        self.ink, self.metrics = ink, ink.painter.fontMetrics()
        self.taken = [0] * (ink.view.height // _CELL + 1)  # a bit for each cell of each row
        self.width_of = cache(self.metrics.horizontalAdvance)
        self.height = self.metrics.capHeight()
        self.colour = ""

    def place(self, label: Label) -> None:
        view = self.ink.view
        x, y = float(label.point[0] - view.left) * view.scale, float(view.top - label.point[1]) * view.scale
        if not (0 < x < view.width and 0 < y < view.height):
            return
        width, height = self.width_of(label.text), self.height + 4
        clear = label.clear * view.scale + 1
        if label.room is None:
            dx, dy = clear + width / 2 + 1, clear + height / 2
            angle, spots = 0.0, [(dx, -dy), (-dx, -dy), (dx, dy), (-dx, dy)]
        elif width + 36 > label.room * view.scale:
            return
        else:
            angle, aside = 90.01 - (90.01 - label.angle) % 180, clear + height / 2
            aside *= 1 if label.room < math.inf or abs(angle - label.angle) < 1 else -1
            dx, dy = -aside * math.sin(math.radians(angle)), -aside * math.cos(math.radians(angle))
            slide_x, slide_y = 2 * _GAP * math.cos(math.radians(angle)), -2 * _GAP * math.sin(math.radians(angle))
            spots = [(side * dx + k * slide_x, side * dy + k * slide_y) for side in (1, -1) for k in (0, 1, -1)]
        cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
        length = width + _GAP
        half_x, half_y = (length * cos + height * sin) / 2, (length * sin + height * cos) / 2
        for dx, dy in spots:
            if self._claim(x + dx - half_x, y + dy - half_y, x + dx + half_x, y + dy + half_y):
                self._write(label, x + dx, y + dy, angle, width)
                return

    def _claim(self, left: float, top: float, right: float, bottom: float) -> bool:
        if min(left, top) < 0 or right > self.ink.view.width or bottom > self.ink.view.height:
            return False
        rows = slice(int(top) // _CELL, int(bottom) // _CELL + 1)
        cells = (2 << int(right) // _CELL) - (1 << int(left) // _CELL)
        if any(row & cells for row in self.taken[rows]):
            return False
        self.taken[rows] = [row | cells for row in self.taken[rows]]
        return True

    def _write(self, label: Label, x: float, y: float, angle: float, width: float) -> None:
        painter = self.ink.painter
        if label.colour != self.colour:
            self.colour = label.colour
            painter.setPen(colour(label.colour))
        if abs(angle) < _LEVEL:
            painter.drawText(QPointF(x - width / 2, y + self.height / 2), label.text)
            return
        painter.save()
        painter.translate(x, y)
        painter.rotate(-angle)
        painter.drawText(QPointF(-width / 2, self.height / 2), label.text)
        painter.restore()
