"""What the view shows, as plain arrays that any painter can draw."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.errors import Ref

if TYPE_CHECKING:
    from ossatura_app.window.scene.camera import Camera

Rgb: TypeAlias = NDArray[np.uint8]

_RAMP = floats([(49, 84, 184), (46, 160, 214), (60, 178, 130), (150, 200, 70), (245, 200, 50)])


@dataclass(frozen=True, eq=False)
class Layer:
    """Triangles or line segments, by the width of `cells`. `colours` is one RGB, or one for each point.

    With `refs` it can be clicked: `owner` gives each point's position in them.
    """

    points: Floats
    cells: Ints
    colours: Rgb
    width: float = 1.0
    opacity: float = 1.0
    lit: bool = True
    refs: Sequence[Ref] = ()
    owner: Ints | None = None

    @property
    def is_lines(self) -> bool:
        return bool(self.cells.shape[1] == 2)


@dataclass(frozen=True, eq=False)
class Labels:
    """Texts by importance: one that would cover an earlier one is left out."""

    points: Floats
    text: Callable[[int], str]
    colour: str


@dataclass(frozen=True, eq=False)
class Picture:
    """`describe` words what is under the cursor, from its entity and the point in space.

    `subject` stands for what it is a picture of, such as one result of one calculation.
    """

    layers: Sequence[Layer] = ()
    labels: Sequence[Labels] = ()
    caption: str = ""
    legend: Sequence[tuple[QColor, str]] = ()
    describe: Callable[[Ref, Floats], str] | None = None
    subject: object = None


class Order(NamedTuple):
    """One image for the painter, `ratio` of its pixels to the widget's. A layer that it had last time is None."""

    layers: dict[int, Layer | None]
    camera: "Camera"
    width: int
    height: int
    ratio: float
    ground: str


def rgb(colour: str | QColor) -> Rgb:
    shade = QColor(colour)
    return np.array([shade.red(), shade.green(), shade.blue()], dtype=np.uint8)


def segments(pairs: Floats, colour: str | QColor, width: float = 1.0) -> Layer:
    """From (segments, 2, 3) end points."""
    points = floats(pairs).reshape(-1, 3)
    return Layer(points, np.arange(len(points)).reshape(-1, 2), rgb(colour), width)


def arrows(tips: Floats, vectors: Floats) -> Floats:
    """The segments of arrows that end at `tips`."""
    side = np.cross(vectors, (0.36, 0.48, 0.8))
    side *= (
        0.08 * np.linalg.norm(vectors, axis=1, keepdims=True) / (np.linalg.norm(side, axis=1, keepdims=True) + 1e-12)
    )
    tails = np.stack([tips - vectors, tips - 0.22 * vectors + side, tips - 0.22 * vectors - side])
    return floats(np.stack([tails, np.broadcast_to(tips, tails.shape)], axis=2).reshape(-1, 2, 3))


def ramp(shares: Floats) -> Rgb:
    """Blue at 0 to yellow at 1. Red is kept for what fails."""
    stops = np.linspace(0, 1, len(_RAMP))
    return np.stack([np.interp(shares, stops, channel) for channel in _RAMP.T], axis=-1).astype(np.uint8)


def ramp_legend(low: float, high: float, text: Callable[[float], str]) -> list[tuple[QColor, str]]:
    shares = np.linspace(1, 0, len(_RAMP))
    shades = (QColor(*ints(shade).tolist()) for shade in ramp(shares))
    return [(shade, text(low + share * (high - low))) for shade, share in zip(shades, shares, strict=True)]
