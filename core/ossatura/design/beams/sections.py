"""Takes the steel at many points to the section engine, which sees each distinct question once."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ossatura.base.arrays import Floats, Ints, Numbers, floats
from ossatura.design.beams.arrays import distinct
from ossatura.design.beams.geometry import web_of
from ossatura.design.beams.placed import Placed
from ossatura.ntc.beams import effective_outstand
from ossatura.section.outline import Outline
from ossatura.section.reinforced import Sections, bar_area
from ossatura.section.resistance import resistance
from ossatura.section.service import service_stresses
from ossatura.section.uniaxial import uniaxial_resistance

_FINE = 2e-6
"""Areas are rounded down to 0.02 cm², so that like sections are solved once."""
_NEAR_SUPPORT = 0.15
"""Of a span, at each end, out to the point of zero moment (EN 1992-1-1 Fig. 5.2)."""


class Layers(NamedTuple):
    """Bars at each point: areas, depths from the top and distances from the web's centre, all (bars, points)."""

    area: Floats
    depth: Floats
    y: Floats

    def at(self, points: Ints) -> "Layers":
        return Layers(*(values[:, points] for values in self))


def developed_layers(placed: Placed) -> Layers:
    steel, h = placed.steel, placed.at.h
    area = np.floor(np.concatenate([steel.outer, steel.inner]) / _FINE) * _FINE
    depth = np.stack([steel.outer_inset[0], h - steel.outer_inset[1], steel.inner_inset[0], h - steel.inner_inset[1]])
    used = area.any(axis=1) | (np.arange(4) < 2)
    return Layers(area[used], depth[used], 0 * depth[used])


def spread_layers(placed: Placed) -> Layers:
    """For bending about both axes: the corner bars, and those between them at their mean distance on each side.

    To be safe, inner layers stay on the web's centre.
    """
    steel, (area, depth, y) = placed.steel, developed_layers(placed)
    thinnest = np.where(np.isfinite(steel.thinnest), steel.thinnest, 0.0)
    corner = np.minimum(bar_area(thinnest), area[:2] / np.maximum(steel.outer_bars, 2)) * (steel.outer_bars >= 2)
    half = np.maximum(placed.at.b / 2 - steel.outer_inset, 0.0)
    between = np.maximum(np.floor(steel.outer_bars) - 2, 1)
    mean = half * (between**2 - 1) / (2 * between * (between + 1))
    rest = np.maximum(area[:2] / 2 - corner, 0.0)
    return Layers(
        np.concatenate([corner, corner, rest, rest, area[2:]]),
        np.concatenate([*[depth[:2]] * 4, depth[2:]]),
        np.concatenate([half, -half, mean, -mean, y[2:]]),
    )


def present_layers(placed: Placed) -> Layers:
    steel, h = placed.steel, placed.at.h
    depth = np.stack([steel.present_inset[0], h - steel.present_inset[1], h / 2])
    return Layers(np.concatenate([steel.present, placed.side_steel[1][None]]), depth, 0 * depth)


def working_outstands(placed: Placed) -> Floats:
    """At each point, how far the flanges work beside the web, down to the centimetre; -1 where all of them does."""
    profiles, at = placed.context.placement.profiles, placed.at
    webs = (web_of(placed.context, number) for number in range(len(profiles)))
    sides = [
        max(centre - each.outline.bounds[0], each.outline.bounds[2] - centre) - width / 2
        for each, (width, centre, _) in zip(profiles, webs, strict=True)
    ]
    outstand = floats(sides)[at.profile]
    if outstand.max(initial=0.0) < 1e-6:
        return np.full(len(placed), -1.0)
    (start, end), free = (values[..., placed.span] for values in placed.demand.stretches)
    near = np.minimum(placed.s - start, end - placed.s) < _NEAR_SUPPORT * (end - start)
    share = np.where(free, 1.0, np.where(near, 2 * _NEAR_SUPPORT, 1 - 2 * _NEAR_SUPPORT))
    working = effective_outstand(outstand, share * (end - start))
    return np.where(working < outstand - 1e-6, np.floor(100 * working + 1e-6) / 100, -1.0)


@lru_cache(maxsize=1024)
def _trimmed(outline: Outline, centre: float, reach: float) -> Outline:
    return Outline(tuple((min(max(y, centre - reach), centre + reach), z) for y, z in outline.points))


def _batches(
    placed: Placed, layers: Layers, points: Ints, *columns: Floats, whole: bool = False
) -> tuple[Iterator[tuple[Sections, Ints, Ints]], int, Ints]:
    """For each outline its layouts, their positions among the distinct questions and among `points`; then how many
    questions there are, and which one each of `points` asks. Flanges are cut to what works, unless `whole`.

    `layers` and `columns` have an entry for each of `points`.
    """
    outstands = np.full(len(points), -1.0) if whole else working_outstands(placed)[points]
    profiles = placed.at.profile[points]
    examples, shapes = distinct([floats(profiles), outstands])
    first, kind = distinct([floats(shapes), *layers.area, *layers.depth, *(y for y in layers.y if y.any()), *columns])

    def each() -> Iterator[tuple[Sections, Ints, Ints]]:
        for shape, example in enumerate(examples.tolist()):
            rows, number = np.flatnonzero(shapes[first] == shape), int(profiles[example])
            profile, (width, centre, top) = placed.context.placement.profiles[number], web_of(placed.context, number)
            outstand = float(outstands[example])
            outline = profile.outline if outstand < 0 else _trimmed(profile.outline, centre, width / 2 + outstand)
            area, depth, y = (values.T for values in layers.at(first[rows]))
            yield (
                Sections(outline, profile.concrete, profile.steel, centre + y, top - depth, area),
                rows,
                first[rows],
            )

    return each(), len(first), kind


def _sense(face: Ints) -> Floats:
    return floats(2 * face - 1)


def _about_centroid(sections: Sections, N: Floats, My: Floats, Mz: Floats) -> tuple[Floats, Floats, Floats]:
    """N acts on the member's axis, which a section with trimmed flanges does not have at its centroid."""
    y, z = np.round(sections.outline.centroid, 9)
    return N, My + N * z, Mz + N * y


def resisting_moment(
    placed: Placed, layers: Layers, points: Ints, face: Ints, N: float | Floats, elastic: bool, *, whole: bool = False
) -> Floats:
    """MRd with `face` stretched, x and d: (3, points). An axial force goes with `whole` flanges.

    `layers` has an entry for each of `points`.
    """
    axial = np.broadcast_to(floats(N), len(points))
    batches, count, kind = _batches(placed, layers, points, floats(face), axial, whole=whole)
    found = np.zeros((3, count))
    for s, rows, asked in batches:
        result = uniaxial_resistance(
            s.outline, s.concrete, s.steel, s.z, s.area, axial[asked], _sense(face[asked]), elastic
        )
        found[:, rows] = result.MRd, result.x, result.d
    return found[:, kind]


def biaxial(placed: Placed, points: Ints, N: Floats, My: Floats, Mz: Floats, elastic: bool) -> Floats:
    """MRd and the utilisation: (2, points)."""
    batches, count, kind = _batches(placed, spread_layers(placed).at(points), points, N, My, Mz)
    found = np.zeros((2, count))
    for sections, rows, asked in batches:
        result = resistance(
            sections, *_about_centroid(sections, N[asked], My[asked], Mz[asked]), np.arange(len(rows)), elastic
        )
        found[:, rows] = result.MRd, result.utilisation
    return found[:, kind]


class Stressed(NamedTuple):
    concrete: Floats
    tension: Floats
    steel: Floats
    x: Floats
    inertia: Floats


def stresses(
    placed: Placed, points: Ints, N: Floats, My: Floats, Mz: Floats, ratio: Numbers, cracked: bool = True
) -> Stressed:
    """Stresses grow with the actions, so those that differ only in size are solved once."""
    size = np.maximum(np.abs(N) + np.abs(My) + np.abs(Mz), 1e-9)
    unit, ratios = [values / size for values in (N, My, Mz)], np.broadcast_to(floats(ratio), len(points))
    held = not Mz.any()
    batches, count, kind = _batches(
        placed, (developed_layers if held else spread_layers)(placed).at(points), points, *unit, ratios
    )
    found = np.zeros((5, count))
    for sections, rows, asked in batches:
        axial, about_y, about_z = _about_centroid(sections, *(values[asked] for values in unit))
        result = service_stresses(sections, axial, about_y, about_z, np.arange(len(rows)), ratios[asked], cracked, held)
        found[:, rows] = result.concrete, result.concrete_tension, result.steel, result.x, result.inertia
    return Stressed(*(found[:3, kind] * size), *found[3:, kind])
