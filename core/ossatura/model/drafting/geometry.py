"""Points, segments and rigid motions in plan."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import shapely

from ossatura.base.arrays import Bools, Floats, floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr
from ossatura.model.faults import FARTHEST
from ossatura.model.fields import Point, Vector

SAME_PLACE = 0.005
"""Metres within which drawing takes two points for one."""


def tidy(number: float) -> float:
    """Without the noise of arithmetic, which would otherwise end up in the file."""
    return round(float(number), 6) + 0.0


def tidy_point(point: Point | Floats) -> Point:
    if not all(abs(number) <= FARTHEST for number in point):
        raise OssaturaError(tr("The coordinates must be numbers within {limit:g} m of the origin.", limit=FARTHEST))
    return tidy(point[0]), tidy(point[1])


def half_turn(degrees: float) -> float:
    """The same direction, in (−180, 180]."""
    return tidy(180 - (180 - tidy(degrees)) % 360)


def heading(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def polar(origin: Point, length: float, degrees: float) -> Point:
    return origin[0] + length * math.cos(math.radians(degrees)), origin[1] + length * math.sin(math.radians(degrees))


def require_apart(start: Point, end: Point) -> None:
    if math.dist(tidy_point(start), tidy_point(end)) < SAME_PLACE:
        raise OssaturaError(tr("The two points are at the same place. Pick two different points."))


def cross(one: Floats, two: Floats) -> Floats:
    return floats(one[..., 0] * two[..., 1] - one[..., 1] * two[..., 0])


def feet(points: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """Where perpendiculars from points meet lines: the fraction from start to end, and the foot. In 2D or 3D."""
    span = ends - starts
    fraction = ((points - starts) * span).sum(axis=-1) / np.maximum((span * span).sum(axis=-1), 1e-18)
    return fraction, starts + fraction[..., None] * span


def distances(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """From points to segments."""
    fraction = np.clip(feet(points, starts, ends)[0], 0, 1)
    return floats(np.linalg.norm(starts + fraction[..., None] * (ends - starts) - points, axis=-1))


def crossings(one: Floats, two: Floats, margin: float = 0.0) -> tuple[Bools, Floats]:
    """Whether segments (..., end, xy) cross, at least `margin` metres inside both, and where."""
    first, second = one[..., 1, :] - one[..., 0, :], two[..., 1, :] - two[..., 0, :]
    lengths = np.linalg.norm(first, axis=-1), np.linalg.norm(second, axis=-1)
    turn, gap = cross(first, second), two[..., 0, :] - one[..., 0, :]
    meets = np.abs(turn) > 1e-4 * lengths[0] * lengths[1]
    turn = np.where(meets, turn, 1)
    fractions = cross(gap, second) / turn, cross(gap, first) / turn
    for fraction, length in zip(fractions, lengths, strict=True):
        meets &= np.minimum(fraction, 1 - fraction) * length >= margin
    return meets, one[..., 0, :] + fractions[0][..., None] * first


@dataclass(frozen=True)
class Motion:
    """A mirror about the X axis if `mirrors`, then a turn of `angle` degrees about the origin, then a `shift`."""

    shift: Point = (0.0, 0.0)
    angle: float = 0.0
    mirrors: bool = False

    @staticmethod
    def translation(start: Point, end: Point) -> "Motion":
        return Motion((end[0] - start[0], end[1] - start[1]))

    @staticmethod
    def rotation(centre: Point, degrees: float) -> "Motion":
        return Motion(angle=degrees)._keeping(centre)

    @staticmethod
    def mirror(start: Point, end: Point) -> "Motion":
        require_apart(start, end)
        return Motion(angle=2 * heading(start, end), mirrors=True)._keeping(start)

    def _keeping(self, fixed: Point) -> "Motion":
        x, y = self._turned(*fixed)
        return Motion((fixed[0] - x, fixed[1] - y), self.angle, self.mirrors)

    def _turned(self, x: float, y: float) -> Point:
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        y = -y if self.mirrors else y
        return x * cos - y * sin, x * sin + y * cos

    def point(self, point: Point) -> Point:
        x, y = self._turned(*point)
        return tidy_point((x + self.shift[0], y + self.shift[1]))

    def vector(self, vector: Vector) -> Vector:
        x, y = self._turned(*vector[:2])
        return tidy(x), tidy(y), vector[2]

    def moment(self, moment: Vector) -> Vector:
        """A mirror reverses the sense of every rotation."""
        x, y, z = self.vector(moment)
        return (0.0 - x, 0.0 - y, 0.0 - z) if self.mirrors else (x, y, z)

    def direction(self, degrees: float) -> float:
        return half_turn(self.angle + (-degrees if self.mirrors else degrees))


def polygons(rings: Collection[Floats]) -> list[shapely.Polygon]:
    """Made all at once, which is many times faster than one by one."""
    if not rings:
        return []
    owners = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    return list(np.asarray(shapely.polygons(shapely.linearrings(np.concatenate([*rings]), indices=owners))))
