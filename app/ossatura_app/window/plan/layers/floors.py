"""Floors with the direction of their joists, balconies and infill walls."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
import shapely
from PySide6.QtCore import Qt

from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg
from ossatura.base.memo import by_identity
from ossatura.model.drafting.geometry import polygons
from ossatura.model.drafting.storey import Storey
from ossatura.model.floors import Balcony
from ossatura_app.window.plan.ink import Ink, Style
from ossatura_app.window.plan.layers.layer import Figure, Label, Layer

FLOOR, BALCONY = Style(fill="floor", opacity=0.5), Style("foundation", "floor", 0.75)
INFILL = Style("stirrup", width=1.8, dashes=Qt.PenStyle.DashLine)


def _floors(storey: Storey) -> Iterator[Figure]:
    return (Figure(Ref("floors", name), ring, FLOOR) for name, ring in storey.floor_rings.items())


def span_lines(figures: list[shapely.Polygon], angles: Floats) -> Floats:
    """A line in the middle of each figure, in the direction of its joists."""
    shapes = np.array(figures, dtype=object)
    centres = shapely.centroid(shapes)
    outside = ~shapely.contains(shapes, centres)
    centres[outside] = shapely.point_on_surface(shapes[outside])
    half = 0.6 * shapely.distance(centres, shapely.boundary(shapes))[:, None]
    along = half * np.stack([np.cos(np.radians(angles)), np.sin(np.radians(angles))], axis=1)
    middle = shapely.get_coordinates(centres)
    return np.stack([middle - along, middle + along], axis=1)


@by_identity
def _spans(storey: Storey) -> dict[str, Floats]:
    if not (rings := storey.floor_rings):
        return {}
    shapes = polygons(rings.values())
    figures = dict(compress(zip(rings, shapes, strict=True), shapely.is_valid(shapes)))
    angles = floats([storey.tables["floors"][name].angle for name in figures])
    return dict(zip(figures, span_lines(list(figures.values()), angles), strict=True))


def _span_marks(storey: Storey, ink: Ink) -> None:
    ink.spans(floats(list(_spans(storey).values())), Style("faint", width=1.0))


def _floor_labels(storey: Storey) -> Iterator[Label]:
    for name, (start, end) in _spans(storey).items():
        floor, (x, y) = storey.tables["floors"][name], (start + end) / 2
        yield Label((x, y), floor.type, "faint", 0.1, floor.angle, 2 * float(np.linalg.norm(end - start)))


def stretch_of(storey: Storey, member: str, start: float | None, end: float | None) -> tuple[Floats, Floats]:
    """Two points on the line of a member's nodes, and the direction to its left."""
    first, last = storey.axis(member)
    length = max(float(storey.placement.length[storey.placement.index[member]]), 1e-9)
    shares = np.clip(floats([start or 0.0, length if end is None else end]) / length, 0, 1)
    left = (last - first)[::-1] * (-1, 1) / max(float(np.linalg.norm(last - first)), 1e-9)
    return first + shares[:, None] * (last - first), left


def balcony_ring(storey: Storey, balcony: Balcony) -> Floats:
    root, left = stretch_of(storey, balcony.beam, balcony.start, balcony.end)
    reach = floats([[balcony.reach], [balcony.reach if balcony.reach_end is None else balcony.reach_end]])
    return np.concatenate([root, (root + reach * left * (1 if balcony.side == "left" else -1))[::-1]])


def _balconies(storey: Storey) -> Iterator[Figure]:
    for name, balcony in storey.tables["balconies"].items():
        yield Figure(Ref("balconies", name), balcony_ring(storey, balcony), BALCONY)


def _infills(storey: Storey) -> Iterator[Figure]:
    for name, infill in storey.tables["infills"].items():
        line, left = stretch_of(storey, infill.beam, infill.start, infill.end)
        aside = (storey.outlines[infill.beam].mean(axis=0) - line[0]) @ left
        yield Figure(Ref("infills", name), line + aside * left, INFILL)


FLOORS = Layer(msg("Floors"), _floors, _span_marks)
BALCONIES = Layer(msg("Balconies"), _balconies)
INFILLS = Layer(msg("Infill walls"), _infills)
FLOOR_TYPES = Layer(msg("Floor types"), labels=_floor_labels, shown=False)
