"""Bent bars as the yard makes them and the site places them: what drawings, schedule, quantities and 3D all read.

Lengths in m, diameters in mm, weights in kg, angles in degrees.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ossatura.base.arrays import Floats, floats
from ossatura.base.units import MM_PER_M
from ossatura.ntc.anchorage import hoop_hook_length, mandrel_diameter

STEEL_DENSITY = 7850.0
HOOK_ANGLE = 135.0
_ARC_STEP = math.radians(22.5)

Point: TypeAlias = tuple[float, float]
Vector: TypeAlias = tuple[float, float, float]
Form: TypeAlias = Literal["bar", "hoop", "tie", "ring", "spiral"]
Role: TypeAlias = Literal[
    "top", "bottom", "side", "diagonal", "longitudinal", "starter", "stirrup", "tie", "vertical", "horizontal"
]


def bar_area(diameter: float) -> float:
    """In m²."""
    return math.pi * (diameter / MM_PER_M) ** 2 / 4


@dataclass(frozen=True)
class Shape:
    """One bar, bent in a plane. `points` are the corners of its centre line in (u, v), before they are rounded.

    The first and last sides of a hoop, a tie or a ring are its hooks. A ring has its centre-line `ring_diameter`.
    A spiral is told as one of its turns.
    """

    diameter: int
    points: tuple[Point, ...]
    form: Form = "bar"
    ring_diameter: float = 0.0

    @cached_property
    def turns(self) -> tuple[float, ...]:
        """The angle of each bend, positive from u toward v."""
        headings = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in pairwise(self.points)]
        return tuple(math.degrees(math.remainder(b - a, math.tau)) for a, b in pairwise(headings))

    @cached_property
    def sides(self) -> tuple[float, ...]:
        """Outer lengths, as written on a drawing: to the outer corner, or to the back of a bend of over 90°."""
        half, radius = self.diameter / MM_PER_M / 2, _centre_radius(self.diameter)
        tangents = [math.tan(math.radians(abs(turn)) / 2) for turn in self.turns]
        gains = [0.0, *(half * t if t <= 1 else half + radius * (1 - t) for t in tangents), 0.0]
        return tuple(math.dist(a, b) + gains[i] + gains[i + 1] for i, (a, b) in enumerate(pairwise(self.points)))

    @cached_property
    def cut_length(self) -> float:
        """Along the centre line, bends rounded."""
        angles = [math.radians(abs(turn)) for turn in self.turns]
        saved = _centre_radius(self.diameter) * sum(2 * math.tan(angle / 2) - angle for angle in angles)
        return sum(math.dist(a, b) for a, b in pairwise(self.points)) - saved

    @cached_property
    def weight(self) -> float:
        return self.cut_length * bar_area(self.diameter) * STEEL_DENSITY

    @cached_property
    def key(self) -> tuple[int, str, tuple[int, ...], tuple[int, ...]]:
        """Equal for bars the yard makes alike (to the cm and the degree), however they are turned or flipped."""
        sides, turns = tuple(round(100 * s) for s in self.sides), tuple(round(t) for t in self.turns)
        mirrored = tuple(-turn for turn in turns)
        ways = [(sides, turns), (sides, mirrored), (sides[::-1], turns[::-1]), (sides[::-1], mirrored[::-1])]
        return (self.diameter, self.form, *min(ways))

    @cached_property
    def path(self) -> Floats:
        """The centre line with its bends rounded, as (n, 2) points."""
        radius, path = _centre_radius(self.diameter), [self.points[0]]
        for before, corner, turn in zip(self.points, self.points[1:], self.turns, strict=False):
            path += _arc(before, corner, math.radians(turn), radius)
        return floats([*path, self.points[-1]])


class Row(NamedTuple):
    """`copies` of a shape, `step` apart. The first has its (0, 0) at `origin`; all vectors are global."""

    origin: Vector
    u: Vector
    v: Vector
    copies: int = 1
    step: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True, slots=True)
class Piece:
    """Equal bars with one job. `source` is the position, in its tuple of the cage, of the item they come from."""

    shape: Shape
    role: Role
    rows: tuple[Row, ...]
    source: int = 0

    @property
    def count(self) -> int:
        return sum(row.copies for row in self.rows)

    @property
    def weight(self) -> float:
        """Of all its bars."""
        return self.count * self.shape.weight

    def polylines(self, *, rounded: bool = True) -> Floats:
        """The centre line of every bar in global coordinates: (count, points, 3)."""
        path = self.shape.path if rounded else floats(self.shape.points)
        lines = [
            (path @ floats((row.u, row.v)) + row.origin) + np.arange(row.copies)[:, None, None] * floats(row.step)
            for row in self.rows
        ]
        return np.concatenate(lines) if lines else np.empty((0, len(path), 3))


def total_weight(pieces: Iterable[Piece]) -> float:
    return sum(piece.weight for piece in pieces)


def bent_bar(diameter: int, points: Sequence[Point]) -> Shape:
    """A bar through the corners of its centre line. Equal bars share one Shape, and what is derived from it."""
    return _shared(diameter, tuple((round(u, 4), round(v, 4)) for u, v in points), "bar")


def straight_bar(diameter: int, length: float) -> Shape:
    return bent_bar(diameter, ((0.0, 0.0), (length, 0.0)))


@lru_cache(maxsize=4096)
def hoop(diameter: int, corners: tuple[Point, ...]) -> Shape:
    """A closed stirrup through the corners of its centre line, with two 135° hooks of 10 Ø at the first corner."""
    first, second, last = corners[0], corners[1], corners[-1]
    sense = math.copysign(1, sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise((*corners, first))))
    opening, closing = _hook(diameter, second, first, -sense), _hook(diameter, last, first, sense)
    return Shape(diameter, (*opening[::-1], *corners[1:], *closing), "hoop")


@lru_cache(maxsize=4096)
def rectangular_hoop(diameter: int, width: float, height: float) -> Shape:
    """By its outer sides, centred on (0, 0), with the hooks at the top left."""
    u, v = (round((side - diameter / MM_PER_M) / 2, 4) for side in (width, height))
    return hoop(diameter, ((-u, v), (-u, -v), (u, -v), (u, v)))


@lru_cache(maxsize=4096)
def cross_tie(diameter: int, length: float) -> Shape:
    """From (0, 0) along u, `length` between the centre lines of the hoop sides it joins; 135° hooks at both ends."""
    start, end = (0.0, 0.0), (length, 0.0)
    return Shape(diameter, (*_hook(diameter, end, start, -1)[::-1], *_hook(diameter, start, end, 1)), "tie")


@lru_cache(maxsize=1024)
def ring(diameter: int, ring_diameter: float) -> Shape:
    """A circular hoop about (0, 0), by its centre-line diameter; its ends overlap by an eighth and hook inward."""
    sides = 32
    step = math.tau / sides
    radius = ring_diameter / 2 * (step / 2) / math.sin(step / 2)
    circle = [(radius * math.cos(i * step), radius * math.sin(i * step)) for i in range(sides + sides // 8 + 1)]
    opening, closing = _hook(diameter, circle[1], circle[0], -1), _hook(diameter, circle[-2], circle[-1], 1)
    return Shape(diameter, (*opening[::-1], *circle[1:-1], *closing), "ring", ring_diameter)


@lru_cache(maxsize=16384)
def _shared(diameter: int, points: tuple[Point, ...], form: Form) -> Shape:
    return Shape(diameter, points, form)


def _centre_radius(diameter: int) -> float:
    return (mandrel_diameter(diameter) + diameter / MM_PER_M) / 2


def _hook(diameter: int, behind: Point, end: Point, sense: float) -> tuple[Point, Point]:
    """The corner and the tip of a 135° hook whose bend reaches `end`, coming from `behind`."""
    radius, turn = _centre_radius(diameter), math.radians(HOOK_ANGLE)
    heading = math.atan2(end[1] - behind[1], end[0] - behind[0])
    tangent = radius * math.tan(turn / 2)
    corner = _walk(end, heading, tangent - radius)
    return corner, _walk(corner, heading + sense * turn, tangent + hoop_hook_length(diameter))


def _walk(point: Point, heading: float, distance: float) -> Point:
    return point[0] + distance * math.cos(heading), point[1] + distance * math.sin(heading)


def _arc(before: Point, corner: Point, turn: float, radius: float) -> list[Point]:
    steps = round(abs(turn) / _ARC_STEP)
    if steps < 2:
        return [corner]
    heading = math.atan2(corner[1] - before[1], corner[0] - before[0])
    inward = heading + math.copysign(math.pi / 2, turn)
    centre = _walk(_walk(corner, heading, -radius * math.tan(abs(turn) / 2)), inward, radius)
    return [_walk(centre, inward + math.pi + turn * i / steps, radius) for i in range(steps + 1)]
