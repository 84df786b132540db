"""Symbols on the building: nodes, supports, releases, span directions and local axes."""

from collections.abc import Iterator, Sequence

import numpy as np

from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.model.frame import FIXED, FREE
from ossatura_app.window.scene.building import Sight
from ossatura_app.window.scene.overlay import AXIS_COLOURS
from ossatura_app.window.scene.picture import Layer, arrows, rgb, segments
from ossatura_app.window.theme import colours


def _chain(*points: tuple[float, float, float]) -> Floats:
    return floats([points[:-1], points[1:]]).swapaxes(0, 1)


_SQUARE = _chain((-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0), (-1, -1, 0))
_CLAMP = np.r_[_SQUARE, _chain((-1, -1, 0), (1, 1, 0)), _chain((1, -1, 0), (-1, 1, 0))]
_PIN = 0.7 * np.r_[_SQUARE - (0, 0, 1.5), (_SQUARE - (0, 0, 1.5)) * [[1], [0]]]
_SPRING = _chain((0, 0, 0), *((0.5 * (-1) ** k, 0.5 * (-1) ** k, -0.2 - 0.25 * k) for k in range(6)), (0, 0, -1.7))
_DIAMOND = _chain((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (1, 0, 0))
_GEM = np.concatenate([np.roll(_DIAMOND, turn, axis=2) for turn in range(3)])


def stamped(sight: Sight, refs: Sequence[Ref], symbols: Floats, colour: str, width: float = 1.3) -> Layer:
    """Clickable symbols, from (refs, segments, 2, 3) end points."""
    owner = np.repeat(np.arange(len(refs)), 2 * symbols.shape[1])
    cells = np.arange(len(owner)).reshape(-1, 2)
    return Layer(symbols.reshape(-1, 3), cells, sight.tinted(refs, rgb(colour))[owner], width, refs=refs, owner=owner)


def _at_nodes(sight: Sight, names: Sequence[str], symbol: Floats, colour: str) -> Layer:
    placement, shown = sight.placement, sight.nodes
    names = [name for name in names if shown[placement.node_index[name]]]
    places = placement.positions[[placement.node_index[name] for name in names]]
    return stamped(sight, [Ref("nodes", name) for name in names], places[:, None, None] + symbol, colour)


def supports(sight: Sight) -> Iterator[Layer]:
    nodes, size = sight.project.nodes.items(), 0.11 * sight.size
    for symbol, names in (
        (_CLAMP, [name for name, node in nodes if node.restraints == FIXED]),
        (_PIN, [name for name, node in nodes if node.restraints not in (FIXED, FREE)]),
        (_SPRING, [name for name, node in nodes if node.springs]),
    ):
        yield _at_nodes(sight, names, size * symbol, colours().accent)


def node_marks(sight: Sight) -> Layer:
    """In a solid view, only the nodes that are selected or have no member."""
    placement = sight.placement
    every = sight.style != "solid"
    marked = zip(placement.node_names, placement.members_at, strict=True)
    names = [name for name, members in marked if every or not members or Ref("nodes", name) in sight.selection]
    return _at_nodes(sight, names, (0.02 if every else 0.1) * sight.size * _GEM, colours().text)


def releases(sight: Sight) -> Layer:
    placement, places = sight.placement, []
    for member in np.flatnonzero(sight.members).tolist():
        entity = placement.entities[member]
        if not (entity.releases.start or entity.releases.end):
            continue
        reach = placement.faces[member] + 0.06 * placement.length[member]
        for forces, x in (
            (entity.releases.start, reach[0]),
            (entity.releases.end, placement.length[member] - reach[1]),
        ):
            if forces:
                radius = (
                    0.05 * sight.size if sight.style == "wireframe" else 0.8 * placement.profile(member).outline.depth
                )
                places.append(placement.solid_points(member, x, np.zeros(2)) + radius * _GEM)
    return segments(floats(places), colours().bar, 1.6)


def span_directions(sight: Sight) -> Layer:
    placement, found = sight.placement, [np.empty((0, 2, 3))]
    floors = [floor for floor in sight.project.floors.values() if len(floor.nodes) > 2]
    for sides in {len(floor.nodes) for floor in floors}:
        these = [floor for floor in floors if len(floor.nodes) == sides]
        rings = placement.positions[[[placement.node_index[node] for node in floor.nodes] for floor in these]]
        middle, angle = rings.mean(axis=1), np.radians([floor.angle for floor in these])
        rings = rings - middle[:, None]
        normal = np.cross(rings, np.roll(rings, -1, axis=1)).sum(axis=1)
        run = np.c_[np.cos(angle), np.sin(angle), np.zeros_like(angle)]
        run[:, 2] = -(run * normal).sum(axis=1) / np.where(np.abs(normal[:, 2]) > 1e-9, normal[:, 2], np.inf)
        run *= 0.22 * np.ptp(np.einsum("fpi,fi->fp", rings, run), axis=1)[:, None]
        shown = sight.region.holds(middle - (0, 0, 0.1))
        found += [arrows((middle + sense * run + (0, 0, 0.02))[shown], sense * run[shown]) for sense in (1, -1)]
    return segments(np.concatenate(found), colours().faint, 1.2)


def local_axes(sight: Sight) -> Iterator[Layer]:
    placement, shown = sight.placement, sight.members
    middle = (placement.start + placement.end)[shown] / 2
    for axis, colour in enumerate(AXIS_COLOURS.values()):
        vectors = 0.2 * sight.size * placement.axes[shown, axis]
        yield segments(arrows(middle + vectors, vectors), colour, 1.6)
