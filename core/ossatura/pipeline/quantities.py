"""Concrete, formwork, blinding and steel of each group of bars, and what they cost."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ossatura.base.errors import Ref
from ossatura.design.context import Context, per_context
from ossatura.design.reinforcement import Group
from ossatura.model.floor_shares import floor_shares
from ossatura.model.project import Project
from ossatura.model.report_options import Prices
from ossatura.model.shell_layout import ShellLayout, shell_layouts
from ossatura.model.strips import STRIP_TABLES, level_of_strip, strips
from ossatura.model.tables import entity_at
from ossatura.pipeline.calculation import Calculation
from ossatura.pipeline.takeoff import TOUCH, Block, foundation_blocks, takeoff

BLINDING = 0.10
"""Its thickness under a foundation that does not give its own."""


class Amounts(NamedTuple):
    """In m³, m², m³ and kg."""

    concrete: float
    formwork: float
    blinding: float
    steel: float

    def cost(self, prices: Prices) -> float:
        return float(sum(amount * getattr(prices, name) for name, amount in zip(self._fields, self, strict=True)))


class Quantity(NamedTuple):
    group: Group
    level: str
    amounts: Amounts
    by_diameter: Mapping[int, float]


def total(lines: Iterable[Quantity]) -> Amounts:
    return Amounts(*np.reshape([line.amounts for line in lines], (-1, 4)).sum(axis=0).tolist())


def quantities(calculation: Calculation) -> list[Quantity]:
    lines = []
    for group in calculation.reinforcement:
        steel: dict[int, float] = {}
        for piece in calculation.pieces(group):
            steel[piece.shape.diameter] = steel.get(piece.shape.diameter, 0.0) + piece.weight
        amounts = Amounts(calculation.concrete_of(group), *_surfaces(calculation.context, group), sum(steel.values()))
        lines.append(Quantity(group, level_of(calculation.project, group.subjects[0]), amounts, steel))
    return lines


def cost(calculation: Calculation, prices: Prices | None = None) -> float:
    """In euros, at the project's unit prices unless others are given."""
    return total(quantities(calculation)).cost(prices or calculation.project.prices)


def level_of(project: Project, ref: Ref) -> str:
    """That of its highest node, or the next above; the lowest for a foundation."""
    entity, levels = entity_at(project, ref), project.levels_upward()
    if ref.table in STRIP_TABLES:
        return level_of_strip(project, ref) or next(iter(levels), "")
    if ref.table in ("balconies", "infills"):
        entity = project.beams[entity.beam]
    nodes = [name for key in ("start", "end", "node") if isinstance(name := getattr(entity, key, None), str)]
    z = max((project.position(node)[2] for node in (*nodes, *getattr(entity, "nodes", ()))), default=-np.inf)
    return next((level for level in levels if project.levels[level].z >= z - TOUCH), levels[-1] if levels else "")


def _surfaces(context: Context, group: Group) -> tuple[float, float]:
    parts = [_of_member(context, member) for member in group.members]
    for ref in group.subjects:
        if strip := strips(context.project).get(ref):
            sides = strip.width * len(strip.lanes) + 2 * strip.reaches[0].section.h * (ref.table == "stairs")
            parts.append((sides * sum(reach.true_length for reach in strip.reaches), 0.0))
        if ref.table == "shells":
            parts.append(_of_shell(shell_layouts(context.project)[ref.name]))
        if blocks := _foundations(context).get(ref):
            thickness = getattr(entity_at(context.project, ref), "blinding", BLINDING)
            parts.append((_sides(blocks), thickness * shapely.union_all([block.plan for block in blocks]).area))
    return sum(part[0] for part in parts), sum(part[1] for part in parts)


def _of_shell(layout: ShellLayout) -> tuple[float, float]:
    """Both faces of a wall and the sides of its openings; the underside and all the edges of a slab."""
    polygon, thickness = layout.polygon, layout.shell.thickness
    if layout.plane.is_wall:
        return 2 * layout.net_area + (polygon.boundary - layout.outline.boundary).length * thickness, 0.0
    if layout.shell.winkler:
        return polygon.length * thickness, BLINDING * polygon.area
    return layout.net_area + polygon.length * thickness, 0.0


@per_context
def _foundations(context: Context) -> dict[Ref, list[Block]]:
    found: dict[Ref, list[Block]] = {}
    for ref, block in foundation_blocks(context.project):
        found.setdefault(ref, []).append(block)
    return found


def _sides(blocks: Sequence[Block]) -> float:
    heights = sorted({z for block in blocks for z in block[1:]})
    return sum(
        (high - low) * shapely.union_all([b.plan for b in blocks if b.bottom < (low + high) / 2 < b.top]).length
        for low, high in pairwise(heights)
    )


@per_context
def _against_floors(context: Context) -> Counter[int]:
    """For each beam, the millimetres of its two sides that floors are cast against."""
    project, placement, found = context.project, context.placement, Counter[int]()
    for name, shares in floor_shares(project).items():
        thickness = project.floor_types[project.floors[name].type].thickness
        for beam in shares.beams:
            if beam >= 0:
                found[beam] += round(1000 * min(thickness, placement.profile(beam).outline.depth))
    return found


def _of_member(context: Context, member: int) -> tuple[float, float]:
    """Its formwork and its blinding, over the length that its net volume stands for."""
    placement, project = context.placement, context.project
    outline = placement.profile(member).outline
    length, girth = takeoff(context).volumes[member] / outline.area, outline.polygon.length
    if placement.is_column[member]:
        return girth * length, 0.0
    lowest = min(level.z for level in project.levels.values()) if project.levels else -np.inf
    if placement.positions[placement.nodes[member], 2].max() <= lowest + TOUCH:
        return max(girth - 2 * outline.width, 0.0) * length, BLINDING * outline.width * length
    return max(girth - outline.width - _against_floors(context)[member] / 1000, 0.0) * length, 0.0
