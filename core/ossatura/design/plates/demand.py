"""The design moments and shears of a plate. They depend on no bar.

Moments are averaged across their bars, and shears along their section, so that neither follows the mesh at the corner
of a column.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
import shapely

from ossatura.analysis.demands import Demands
from ossatura.analysis.plate_results import turned
from ossatura.analysis.results import LimitState
from ossatura.base.arrays import Bools, Floats, Ints, floats
from ossatura.design.plates.perimeters import Punching
from ossatura.design.plates.source import Source, rows_of, states_of, strength_states
from ossatura.fem.assembly import Matrix, times
from ossatura.ntc.plates import design_moment, wood_armer

MOMENT_SAMPLES, SHEAR_SAMPLES = 40, 9
SHEAR_WIDTH = 4.0
"""In effective depths."""
ROUND_COLUMNS = 1.5
"""Shear is checked from this many depths off a column, where punching governs, and from one off a wall or a rib."""
WALL_LIKE = 25.0
"""The perimeter squared over the area of a section with sides of 1 to 4."""
LEVER = 0.75
"""Of the thickness: it only ranks a moment against a tension."""


@dataclass(frozen=True, eq=False)
class Governing:
    """The worst of some combinations at each place: a moment or a shear, and the membrane tension with it."""

    value: Floats
    tension: Floats
    by: Ints
    names: tuple[str, ...]


def averaging_width(thickness: Floats) -> Floats:
    """A metre, but between one and three thicknesses."""
    return floats(np.clip(1.0, thickness, 3 * thickness))


@dataclass(frozen=True, eq=False)
class PlateDemand:
    source: Source

    @property
    def thickness(self) -> Floats:
        return self.source.field.thickness

    @cached_property
    def punching(self) -> Punching:
        return Punching(self.source)

    @cached_property
    def moments(self) -> Mapping[str, Governing]:
        """By Wood and Armer, (layers, places), for "ULS", "seismic" and each service state that there is."""
        lever, found = 2 / (LEVER * self.thickness), dict[str, Governing]()

        def keep(key: str, rows: Iterable[tuple[str, Floats, Floats]]) -> None:
            each = ((name, design_moments(a, b), np.stack(2 * _tensions(a, b))) for name, a, b in rows)
            if first := next(each, None):
                found[key] = _worst(chain([first], each), lever)

        marked = self.source.first_yield
        for state in states_of(self._forces):
            if state not in self._forces.quakes:
                keep(state, (row for row in self.rows([state]) if state != "ULS" or row[0] not in marked))
        keep("seismic", ((row[0], row[2], row[3]) for row in self._strength_rows() if row[1]))
        return found

    def strength_rows(self) -> Iterator[tuple[str, bool, Floats, Floats]]:
        """As `rows`, with whether each is resisted at first yield."""
        for name, seismic, signed, unsigned in self._strength_rows():
            yield name, seismic and self.source.elastic, signed, unsigned

    def _strength_rows(self) -> Iterator[tuple[str, bool, Floats, Floats]]:
        for state in strength_states(self._forces):
            for name, signed, unsigned in self.rows([state]):
                yield name, state != "ULS" or name in self.source.first_yield, signed, unsigned

    @cached_property
    def shear(self) -> Governing:
        """The resultant, at the strength states. Zero within a depth of a support, where punching governs."""
        found = []
        for name, signed, unsigned in self.rows(strength_states(self._forces)):
            sizes = np.abs(signed) + unsigned
            tension = np.maximum(*_tensions(signed, unsigned))
            found.append((name, np.hypot(sizes[:, 4], sizes[:, 5]) * self._clear[0], tension))
        return _worst(found, None)

    def rows(self, states: Iterable[LimitState]) -> Iterator[tuple[str, Floats, Floats]]:
        """The name of each combination, its signed forces, and those that add to them with any sign."""
        for state in states:
            yield from rows_of(self.source, self._forces, state)

    @cached_property
    def _forces(self) -> Demands:
        """At each place: m1, m2, the twist that goes with each, the two shears, and any membrane forces."""
        source, field = self.source, self.source.field
        across = averaging_width(self.thickness)[:, None]
        first, second = (field.averaging(across * source.turn[axis], MOMENT_SAMPLES) for axis in (1, 0))
        clear, tangents = self._clear
        along = SHEAR_WIDTH * source.nominal_depth(self.thickness)[:, None] * (tangents @ source.turn)
        section = field.averaging(along * clear[:, None], SHEAR_SAMPLES, floats(clear))

        def quantity(displacements: Floats) -> Floats:
            forces = turned(field.forces(displacements), source.turn)
            one, two = _mean(first, forces[..., [0, 2]]), _mean(second, forces[..., [1, 2]])
            moments = np.stack([one, two], axis=-1).reshape(*one.shape[:2], 4)
            found = [moments, _mean(section, forces[..., 3:5])]
            if field.stretching:
                one, two = _mean(first, forces[..., [5, 7]]), _mean(second, forces[..., [6, 7]])
                found += [one[..., :1], two[..., :1], (one[..., 1:] + two[..., 1:]) / 2]
            return np.concatenate(found, axis=-1)

        return source.derived(quantity)

    @cached_property
    def _clear(self) -> tuple[Bools, Floats]:
        """Whether each place is a depth or more from every support, and the direction that runs round the nearest."""
        source = self.source
        areas = np.array([*(support.polygon for support in source.supports), *source.ribs], dtype=object)
        if not len(areas):
            return np.ones(len(source.points), dtype=bool), np.zeros(source.points.shape)
        places = shapely.points(source.points)
        nearest = shapely.STRtree(areas).nearest(places)
        ends = shapely.get_coordinates(shapely.shortest_line(places, areas[nearest])).reshape(-1, 2, 2)
        away = ends[:, 0] - ends[:, 1]
        distance = np.linalg.norm(away, axis=1)
        # Half an element early, so that the section at one depth never falls between two nodes.
        compact = shapely.length(areas) ** 2 < WALL_LIKE * shapely.area(areas)
        compact[len(source.supports) :] = False
        depth = source.nominal_depth(self.thickness) * np.where(compact, ROUND_COLUMNS, 1)[nearest]
        clear = distance >= np.maximum(depth - source.mesh_size / 2, depth / 2)
        return clear, away[:, ::-1] * (-1, 1) / np.maximum(distance, 1e-9)[:, None]


def design_moments(signed: Floats, unsigned: Floats) -> Floats:
    """(layers, places)."""
    forces, added = (np.ascontiguousarray(np.atleast_2d(each)[:, :4].T) for each in (signed, unsigned))
    twists = np.abs(forces[2:]) + added[2:]
    faces = (sense * forces[:2] + added[:2] for sense in (1, -1))
    return np.concatenate([design_moment(pair, pair[::-1], twists) for pair in faces])


def _mean(matrix: Matrix, values: Floats) -> Floats:
    """`values` are (shapes, places, k)."""
    flat = values.transpose(1, 0, 2).reshape(values.shape[1], -1)
    return times(matrix, flat).reshape(values.shape[1], len(values), -1).transpose(1, 0, 2)


def _tensions(signed: Floats, unsigned: Floats) -> tuple[Floats, Floats]:
    if signed.shape[1] == 6:
        return np.zeros(len(signed)), np.zeros(len(signed))
    n1, n2 = (signed[:, 6:8] + unsigned[..., 6:8]).T
    return wood_armer(n1, n2, np.abs(signed[:, 8]) + unsigned[..., 8])


def _worst(rows: Iterable[tuple[str, Floats, Floats]], weight: Floats | None) -> Governing:
    """Ranked by value·weight + tension. With no weight, the largest value goes with the largest tension."""
    names: list[str] = []
    for name, value, tension in rows:
        rank = value if weight is None else value * weight + tension
        if not names:
            best, values, tensions, by = rank.copy(), value.copy(), tension.copy(), np.zeros(value.shape, dtype=np.intp)
        worse = rank > best
        best, values, by = np.maximum(best, rank), np.where(worse, value, values), np.where(worse, len(names), by)
        tensions = np.maximum(tensions, tension) if weight is None else np.where(worse, tension, tensions)
        names.append(name)
    return Governing(values, tensions, by, tuple(names))
