"""Fili fissi, beams, columns and nodes, with supports and releases."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt

from ossatura.base.arrays import floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg
from ossatura.base.memo import by_identity
from ossatura.model.drafting.draft import stem_of
from ossatura.model.drafting.geometry import heading
from ossatura.model.drafting.storey import Storey
from ossatura.model.frame import FIXED, FREE
from ossatura_app.window.plan.ink import DIAMOND, ROUND, SQUARE, TRIANGLE, Ink, Style
from ossatura_app.window.plan.layers.layer import Figure, Label, Layer

FILO = Style("underlay", dashes=Qt.PenStyle.DashDotLine)
BEAM, OFF_LEVEL = Style("column", "beam", 0.85, 0.7), Style("column", "beam", 0.35, dashes=Qt.PenStyle.DashLine)
COLUMN, STANDING = Style("text", "column"), Style("text", "column", 0.3, dashes=Qt.PenStyle.DashLine)
NODE, INNER_NODE = Style("text", "canvas"), Style(fill="canvas")
BUBBLE = 9
FOOT_ROOM = 32
"""Pixels left to the scale bar and the switches."""


def _fili(storey: Storey) -> Iterator[Figure]:
    for name, line in storey.tables["grid_lines"].items():
        yield Figure(Ref("grid_lines", name), floats((line.start, line.end)), FILO)


def _fili_names(storey: Storey, ink: Ink) -> None:
    """In a bubble at each line's start, or where the line enters the view."""
    taken: list[QRectF] = []
    limits = floats((ink.view.width, ink.view.height - FOOT_ROOM)) - BUBBLE - 2
    for name, line in storey.tables["grid_lines"].items():
        start, end = ink.view.pixels(floats((line.start, line.end)))
        span = np.where(np.abs(end - start) < 1e-6, 1e-6, end - start)
        entry, leaving = np.sort([(BUBBLE + 2 - start) / span, (limits - start) / span], axis=0)
        if (at := max(entry.max(), -BUBBLE / np.linalg.norm(span))) <= min(leaving.min(), 1):
            box = QRectF(0, 0, max(2 * BUBBLE, ink.painter.fontMetrics().horizontalAdvance(name) + 8), 2 * BUBBLE)
            box.moveCenter(QPointF(*(start + at * span)))
            if not any(box.intersects(other) for other in taken):
                taken.append(box)
                ink.use(Style("faint", "canvas"))
                ink.painter.drawRoundedRect(box, BUBBLE, BUBBLE)
                ink.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)


def _beams(storey: Storey) -> Iterator[Figure]:
    for name in storey.tables["beams"]:
        on_level = storey.on_level[storey.placement.index[name]]
        yield Figure(Ref("beams", name), storey.outlines[name], BEAM if on_level else OFF_LEVEL)


def _releases(storey: Storey, ink: Ink) -> None:
    placed, points = storey.placement, []
    for member, entity in enumerate(placed.entities):
        for end, released in enumerate((entity.releases.start, entity.releases.end)):
            if released and placed.names[member] not in storey.above:
                inside = min(placed.faces[member, end] + 6 / ink.view.scale, placed.length[member] / 3)
                at = placed.length[member] - inside if end else inside
                points.append(placed.solid_points(member, at, np.zeros((1, 2)))[0, :2])
    ink.marks(floats(points).reshape(-1, 2), ROUND, 3.5, Style("bar", "canvas", width=1.3))


@by_identity
def _middles(storey: Storey) -> dict[str, list[float]]:
    """Of the outline of each member."""
    if not (rings := storey.outlines):
        return {}
    sizes = np.array([len(ring) for ring in rings.values()])
    sums = np.add.reduceat(np.concatenate([*rings.values()]), sizes.cumsum() - sizes)
    return dict(zip(rings, (sums / sizes[:, None]).tolist(), strict=True))


def _beam_labels(storey: Storey, names: bool) -> Iterator[Label]:
    placed, faces = storey.placement, storey.placement.faces.sum(axis=1).tolist()
    middles, lines = _middles(storey), storey.lines.tolist()
    for name, beam in storey.tables["beams"].items():
        member = placed.index[name]
        (start, end), (x, y) = lines[member], middles[name]
        room = math.dist(start, end) - faces[member]
        text = stem_of(name) if names else beam.section
        yield Label((x, y), text, "faint", placed.profile(member).outline.width / 2, heading(start, end), room)


def _columns(storey: Storey) -> Iterator[Figure]:
    """Those that stand on this level with none under them are dashed."""
    for name in storey.supports.values():
        if name not in storey.tables["columns"]:
            yield Figure(Ref("columns", name), storey.outlines[name], STANDING)
    for name, column in storey.tables["columns"].items():
        yield Figure(Ref("columns", name), storey.outlines[name], COLUMN)
        if storey.point(column.start) != storey.point(column.end):
            yield Figure(Ref("columns", name), storey.axis(name), STANDING)


def _column_labels(storey: Storey, names: bool) -> Iterator[Label]:
    middles = _middles(storey)
    for name in dict.fromkeys([*storey.tables["columns"], *storey.supports.values()]):
        (x, y), outline = middles[name], storey.placement.profile(storey.placement.index[name]).outline
        text = stem_of(name) if names else storey.project.columns[name].section
        yield Label((x, y), text, "text" if names else "faint", max(0.15, min(outline.width, outline.depth) / 2))


def _nodes(storey: Storey) -> Iterator[Figure]:
    names = storey.tables["nodes"]
    for name, point in zip(names, storey.points(names)[:, None], strict=True):
        yield Figure(Ref("nodes", name), point, NODE, name in storey.placement.node_index)


def _node_marks(storey: Storey, ink: Ink) -> None:
    nodes = storey.tables["nodes"]
    free = [name for name in nodes if name not in storey.supports]
    ink.marks(storey.points(name for name in free if nodes[name].level), ROUND, 2.2, NODE)
    ink.marks(storey.points(name for name in free if not nodes[name].level), DIAMOND, 3, NODE)
    if ink.view.scale > 30:
        ink.marks(storey.points(storey.supports), ROUND, 1.6, INNER_NODE)


def _support_marks(storey: Storey, ink: Ink) -> None:
    held = {name: node for name, node in storey.tables["nodes"].items() if node.restraints != FREE or node.springs}
    style = Style("passed", width=1.5)
    ink.marks(storey.points(name for name, node in held.items() if node.restraints == FIXED), SQUARE, 6, style)
    ink.marks(storey.points(name for name, node in held.items() if node.restraints != FIXED), TRIANGLE, 7, style)


def _node_labels(storey: Storey) -> Iterator[Label]:
    return (Label(storey.point(name), name, "accent", 0.1) for name in storey.tables["nodes"])


FILI = Layer(msg("Grid lines"), _fili, _fili_names)
BEAMS = Layer(msg("Beams"), _beams)
COLUMNS = Layer(msg("Columns"), _columns)
NODES = Layer(msg("Nodes"), _nodes, _node_marks)
SUPPORTS = Layer(msg("Supports and releases"), marks=_support_marks)
RELEASES = Layer(msg("Supports and releases"), marks=_releases)
NODE_NAMES = Layer(msg("Names of nodes"), labels=_node_labels, shown=False)
BEAM_NAMES = Layer(msg("Names of beams"), labels=lambda storey: _beam_labels(storey, True), shown=False)
COLUMN_NAMES = Layer(msg("Names of columns"), labels=lambda storey: _column_labels(storey, True))
BEAM_SECTIONS = Layer(msg("Sections of beams"), labels=lambda storey: _beam_labels(storey, False))
COLUMN_SECTIONS = Layer(msg("Sections of columns"), labels=lambda storey: _column_labels(storey, False), shown=False)
