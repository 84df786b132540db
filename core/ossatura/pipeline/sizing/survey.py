"""Finds the parts of a building, the sizes that each may take, and how they bind one another."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from ossatura.analysis.composite import composite_walls
from ossatura.base.errors import Ref
from ossatura.design.columns.lines import joint_nodes, meeting, neighbours
from ossatura.model.floor_shares import floor_shares
from ossatura.model.footing_layout import foundation_beams, pads
from ossatura.model.frame import Beam
from ossatura.model.sections import WALL_RATIO, Circle, InvertedT, ISection, LSection, Rectangle, TSection
from ossatura.model.tables import entity_at
from ossatura.pipeline.calculation import Calculation
from ossatura.pipeline.sizing.space import Dimension, Link, Part, PartKind, Space, Stop

LEAST_WALL, LEAST_FOUNDATION_WIDTH, LEAST_FLANGE = 200, 400, 250
LEAST_CAP, LEAST_PILE, LEAST_PILE_DIAMETER = 600, 6000, 400
FOOTING_RIM, LEAST_WING = 150, 100
SQUAT = 0.25
"""The least depth of a footing or of a wing, which are taken as rigid, over the width that juts out on both sides."""
PILE_COUNTS = (2, 3, 4, 5, 6, 8, 9)
SIZED_TABLES = ("columns", "beams", "footings", "rafts", "pile_caps", "piles")
_SWITCHES = {"column": "columns", "wall": "walls", "beam": "beams"}


def mm(length: float) -> int:
    return round(1000 * length)


def survey(calculation: Calculation, only: Collection[Ref] | None) -> Space:
    found = _Survey(calculation, only)
    found.add_columns()
    found.add_beams()
    found.add_footings()
    found.add_rafts_and_piles()
    return Space(found.parts, found.links, found.limits.sections)


def sides_of(column: Part) -> tuple[Dimension, Dimension]:
    """Along local y and z."""
    dimensions = list(column.dimensions.values())
    return dimensions[0], dimensions[-1]


class _Survey:
    def __init__(self, calculation: Calculation, only: Collection[Ref] | None) -> None:
        self.calculation, self.context, self.project = calculation, calculation.context, calculation.project
        self.placement, self.limits = self.context.placement, self.project.sizing
        self.least_depth = mm(self.limits.least_foundation)
        self.only = None if only is None else set(only)
        self.parts: list[Part] = []
        self.links: list[Link] = []
        self.columns: dict[int, Part] = {}
        self.pins = dict(self._held_by_pins())

    def _held_by_pins(self) -> Iterator[tuple[Ref, Stop]]:
        """Edited bars end at the faces of the members they meet, so those must stay too."""
        pinned = [group for group in self.calculation.reinforcement if group.pinned]
        refs, is_column = self.context.refs, self.placement.is_column
        for group in pinned:
            stop = Stop("beside_edited_bars", group.subjects[0])
            for member in group.members:
                for node in joint_nodes(self.context)[member].tolist():
                    met = (other for other, _ in meeting(self.context)[node])
                    yield from ((refs[other], stop) for other in met if is_column[other] != is_column[member])
            if node_name := getattr(entity_at(self.project, group.subjects[0]), "node", None):
                yield from ((refs[m], stop) for m, _ in meeting(self.context)[self.placement.node_index[node_name]])
        yield from ((ref, Stop("edited_bars", ref)) for group in pinned for ref in group.subjects)

    def _hold(self, kind: PartKind, ref: Ref) -> Stop | None:
        if getattr(entity_at(self.project, ref), "locked", False):
            return Stop("locked", ref)
        chosen = getattr(self.limits, _SWITCHES.get(kind, "foundations")) and (self.only is None or ref in self.only)
        return self.pins.get(ref) if chosen else Stop("not_chosen", ref)

    def _part(self, kind: PartKind, refs: Sequence[Ref], extent: float = 1.0) -> Part:
        self.parts.append(Part(kind, tuple(refs), extent))
        return self.parts[-1]

    def _add(
        self, part: Part, name: str, drawn: float, least: float, limit: str, held: Stop | None, step: int = 0
    ) -> Dimension:
        """`least` is in millimetres; what is drawn smaller may stay so."""
        now, step = mm(drawn), step or mm(self.limits.step)
        ladder: tuple[int, ...] = (now,)
        if not held:
            most = mm(getattr(self.limits, limit))
            lowest = math.ceil(min(least, now)) if self.limits.trim else now
            # Where no multiple of the step lies within the limits, the limits come first.
            off_step = (
                sorted({min(size, most) for size in (lowest, now, most)}) if self.limits.trim or now < most else [now]
            )
            ladder = tuple(range(math.ceil(lowest / step) * step, most + 1, step)) or tuple(off_step)
        part.dimensions[name] = Dimension(part, name, now, ladder, held or Stop(limit, part.refs[0]))
        return part.dimensions[name]

    def _keep(self, larger: Dimension, smaller: Dimension, share: float = 1.0, margin: float = 0.0) -> None:
        """A proportion of good practice, or as much of it as the drawing has."""
        self.links.append(Link(larger, smaller, share, min(margin, larger.drawn - share * smaller.drawn)))

    def add_columns(self) -> None:
        placement = self.placement
        joined = {member for group in composite_walls(placement) if len(group) > 1 for member in group}
        for member in np.flatnonzero(placement.is_column).tolist():
            self.columns[member] = self._column(member, member in joined)
        below, _ = neighbours(self.context)
        for member, upper in self.columns.items():
            if (lower := self.columns.get(int(below[member]))) is None:
                continue
            turned = abs(placement.axes[member, 1] @ placement.axes[below[member], 1]) < math.sqrt(0.5)
            for over, under in zip(sides_of(upper), sides_of(lower)[:: -1 if turned else 1], strict=True):
                if upper.kind == lower.kind or over.drawn <= under.drawn:
                    self.links.append(Link(under, over))

    def _column(self, member: int, joined: bool) -> Part:
        profile, ref = self.placement.profile(member), self.context.refs[member]
        section, height = profile.section, float(self.placement.length[member])
        part = self._part("wall" if self.placement.is_wall[member] else "column", [ref], height)
        held, least = self._hold(part.kind, ref), mm(self.limits.least_side)
        if isinstance(section, Circle):
            self._add(part, "diameter", section.diameter, least, "column_side", held)
        elif not isinstance(section, Rectangle):
            held = held or Stop("shape", ref)
            for name, side in (("b", profile.outline.width), ("h", profile.outline.depth)):
                self._add(part, name, side, least, "column_side", held)
        elif part.kind == "column":
            b, h = (
                self._add(part, name, side, max(least, mm(side) * joined), "column_side", held)
                for name, side in (("b", section.b), ("h", section.h))
            )
            self.links += [Link(b, h, 1 / WALL_RATIO), Link(h, b, 1 / WALL_RATIO)]
        else:
            # Thinner legs of a composite wall would no longer touch.
            thin, length = sorted((section.b, section.h))
            for name, side in (("b", section.b), ("h", section.h)):
                stop = held if side == thin else held or Stop("wall_length", ref)
                made = self._add(
                    part, name, side, mm(thin) if joined else max(least, LEAST_WALL), "wall_thickness", stop
                )
                if not stop and WALL_RATIO * made.top >= mm(length):
                    still = tuple(rung for rung in made.ladder if WALL_RATIO * rung < mm(length) - 1)
                    made.ladder, made.stop = still or (made.drawn,), Stop("wall_length", ref)
        if not held:
            b, h = sides_of(part)
            longest = max((b.drawn, "b"), (h.drawn, "h")) if part.kind == "wall" else ()
            part.family = (part.kind, type(section), section.concrete, section.steel, longest)
        return part

    def add_beams(self) -> None:
        """Spans of a travata that are drawn alike stay alike; so do all the beams on the soil, to keep a level bed."""
        placement, underground = self.placement, foundation_beams(self.project)
        floors = np.zeros(len(placement.names))
        for name, shares in floor_shares(self.project).items():
            edges = [beam for beam in shares.beams if beam >= 0]
            floors[edges] = np.maximum(
                floors[edges], self.project.floor_types[self.project.floors[name].type].thickness
            )
        alike: dict[object, tuple[PartKind, Stop | None, list[int]]] = {}
        for member, beam in enumerate(placement.entities):
            if isinstance(beam, Beam):
                kind: PartKind = "ground_beam" if underground[member] else "beam"
                held, group = (
                    self._hold(kind, self.context.refs[member]),
                    self.calculation.reinforcement.of_member(member),
                )
                run = beam.winkler is not None if underground[member] else group
                key = member if held or group is None else (run, placement.profile(member).section)
                alike.setdefault(key, (kind, held, []))[2].append(member)
        for kind, held, members in alike.values():
            part = self._part(kind, [self.context.refs[m] for m in members], float(placement.length[members].sum()))
            if kind == "beam":
                self._beam(part, members[0], held, float(floors[members].max()))
            else:
                self._ground_beam(part, members, held)

    def _beam(self, part: Part, member: int, held: Stop | None, floor: float) -> None:
        profile, least = self.placement.profile(member), mm(self.limits.least_side)
        section, upright = profile.section, abs(self.placement.axes[member, 1, 2]) < math.sqrt(0.5)
        if not isinstance(section, Rectangle | TSection | InvertedT | LSection | ISection) or not upright:
            self._add(part, "h", profile.outline.depth, least, "beam_depth", held or Stop("shape", part.refs[0]))
            return
        plain = isinstance(section, Rectangle)
        name, web = ("b", section.b) if isinstance(section, Rectangle) else ("web", section.web)
        flat = plain and (section.b > section.h or section.h <= floor + 1e-6)
        stays = Stop("keep_flat", part.refs[0]) if flat and self.limits.keep_flat else None
        flanges = 0 if isinstance(section, Rectangle) else mm(section.flanges() * section.flange) + LEAST_WING
        width = self._add(part, name, web, least, "flat_width" if flat else "beam_width", held)
        depth = self._add(part, "h", section.h, max(least, flanges, mm(floor)), "beam_depth", held or stays)
        self._keep(width, depth, 1 / WALL_RATIO)
        if not flat:
            self._keep(depth, width)
        if not held:
            rest = replace(
                section, b=round(section.b - web, 6), h=section.h if stays else 0, **{} if plain else {name: 0}
            )
            part.family = ("beam", flat, rest)

    def _ground_beam(self, part: Part, members: Sequence[int], held: Stop | None) -> None:
        profile = self.placement.profile(members[0])
        section, least = profile.section, LEAST_FOUNDATION_WIDTH
        if not isinstance(section, Rectangle | InvertedT):
            self._add(part, "h", profile.outline.depth, 0, "foundation_depth", held or Stop("shape", part.refs[0]))
            return
        sole = web = self._add(part, "b", section.b, least, "foundation_width", held)
        depth = self._add(part, "h", section.h, self.least_depth, "foundation_depth", held)
        if isinstance(section, InvertedT):
            web = self._add(part, "web", section.web, least, "foundation_width", held)
            flange = self._add(part, "flange", section.flange, LEAST_FLANGE, "foundation_depth", held)
            self._keep(sole, web, margin=2 * LEAST_WING)
            self._keep(depth, flange, margin=2 * LEAST_WING)
            self._keep(flange, sole, SQUAT, -SQUAT * web.drawn)
        self._keep(web, depth, 1 / WALL_RATIO)
        if not held:
            part.family = ("ground_beam", type(section), section.concrete, section.steel)
            bearing = [m for m in members if getattr(self.placement.entities[m], "winkler", None) is not None]
            for member in bearing:
                for column in self.placement.column_above[joint_nodes(self.context)[member]].tolist():
                    if column >= 0:
                        across = np.abs(self.placement.axes[column, 1:] @ self.placement.axes[member, 1]).argmax()
                        if (side := sides_of(self.columns[column])[int(across)]).drawn <= web.drawn:
                            self._keep(web, side)

    def add_footings(self) -> None:
        for pad in pads(self.project).values():
            footing, part = pad.footing, self._part("footing", [pad.ref])
            held, column = self._hold("footing", pad.ref), int(self.placement.column_above[pad.node])
            loaded, shift = np.ptp(pad.loaded_box, axis=0), 2 * mm(math.hypot(*footing.shift))
            height = self._add(part, "height", footing.height, self.least_depth, "foundation_depth", held)
            for axis, name in enumerate(("length", "width")):
                drawn, turn = getattr(footing, name), math.radians(footing.angle + 90 * axis)
                least = mm(drawn) if footing.socket or column < 0 else 2 * LEAST_FOUNDATION_WIDTH
                side = self._add(part, name, drawn, least, "foundation_width", held, 2 * mm(self.limits.step))
                self._keep(height, side, SQUAT, -SQUAT * mm(loaded[axis]))
                if column >= 0:
                    along = np.abs(self.placement.axes[column, 1:, :2] @ (math.cos(turn), math.sin(turn))).argmax()
                    over = sides_of(self.columns[column])[int(along)]
                    rim = 0 if held else 2 * FOOTING_RIM
                    self._keep(side, over, margin=mm(loaded[axis]) - over.drawn + shift + rim)
            part.family = None if held else ("footing", footing.concrete, footing.steel, footing.socket)

    def add_rafts_and_piles(self) -> None:
        project = self.project
        for name, raft in project.rafts.items():
            part = self._part("raft", [ref := Ref("rafts", name)])
            self._add(part, "thickness", raft.thickness, self.least_depth, "foundation_depth", self._hold("raft", ref))
        for name, cap in project.pile_caps.items():
            part = self._part("pile_cap", [ref := Ref("pile_caps", name)])
            held = self._hold("pile_cap", ref)
            self._add(
                part,
                "height",
                cap.height,
                max(LEAST_CAP, self.least_depth),
                "foundation_depth",
                held,
                2 * mm(self.limits.step),
            )
            counts = [n for n in PILE_COUNTS if not held and (self.limits.trim or n > cap.piles)]
            ladder = tuple(sorted({cap.piles, *counts}))
            part.dimensions["piles"] = Dimension(part, "piles", cap.piles, ladder, held or Stop("most_piles", ref))
        for name, pile in project.pile_types.items():
            tables = ("piles", "pile_caps")
            users = [Ref(t, key) for t in tables for key, user in getattr(project, t).items() if user.type == name]
            if not users:
                continue
            part = self._part("pile_type", [ref := Ref("pile_types", name)])
            held = (
                Stop("locked", ref)
                if pile.locked
                else next(filter(None, (self._hold("pile_cap", u) for u in users)), None)
            )
            if pile.compression or pile.tension or pile.lateral or pile.kinematic_moment is not None:
                held = held or Stop("typed_resistance", ref)
            self._add(part, "length", pile.length, LEAST_PILE + mm(pile.free_length), "pile_length", held, 1000)
            tube = Stop("shape", ref) if pile.tube else None
            self._add(part, "diameter", pile.diameter, LEAST_PILE_DIAMETER, "pile_diameter", held or tube, 100)
