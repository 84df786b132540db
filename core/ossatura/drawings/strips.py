"""The sheets of joists and stairs, drawn as travate, and their traces on the plans."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from ossatura.design.beams.kind import cage_of
from ossatura.design.reinforcement import Group
from ossatura.design.strips.assessment import is_ribbed
from ossatura.design.strips.bands import with_bands
from ossatura.design.strips.kind import as_travata, demand_of
from ossatura.design.strips.pieces import cross_bars, other_pieces
from ossatura.design.strips.posts import EDGE_BARS, HOOP, HOOP_SPACING, post_cover
from ossatura.design.strips.precast import is_precast, laid_on_site
from ossatura.drawings import layers, precast
from ossatura.drawings.arranging import flow
from ossatura.drawings.bars import drawn_out
from ossatura.drawings.beam_elevation import Elevation
from ossatura.drawings.scene import between
from ossatura.drawings.sketch import Sketch
from ossatura.drawings.tables import table
from ossatura.drawings.travate import TravataDrawing
from ossatura.drawings.views import Brief, Series, View, repeats
from ossatura.drawings.wording import centimetres, pitch
from ossatura.model.joists import Joist
from ossatura.model.stair_layout import steps
from ossatura.model.stairs import Stair
from ossatura.model.strip_shapes import plan_lines, post_views
from ossatura.model.strips import level_of_strip, strips

_NOTES = {"longitudinal": "dei pilastrini", "stirrup": "dei pilastrini"}


def strip_series(brief: Brief, groups: Sequence[Group]) -> Iterator[Series]:
    for key, title in (("joist", "Armatura dei solai"), ("stair", "Armatura delle scale")):
        drawings = [_StripDrawing(brief, group) for group in groups if group.kind.key == key]
        if drawings:
            yield Series(title, [view for drawing in drawings for view in drawing.views()])


class _StripDrawing(TravataDrawing):
    def __init__(self, brief: Brief, group: Group) -> None:
        self.demand, self.key = demand_of(brief.context, group), f"{group.kind.key} {group.name}"
        self.whole_cage = cage_of(group)
        self.strip, self.bands = self.demand.strip, with_bands(self.demand, self.whole_cage)[1]
        self.title = f"{'Scala' if isinstance(self.strip.slab, Stair) else 'Solaio'} {group.name}"
        context, travata = as_travata(brief.context, group)
        own = replace(brief, calculation=replace(brief.calculation, context=context))
        super().__init__(
            own, [replace(travata, cage=laid_on_site(self.demand, self.whole_cage))] * len(self.strip.lanes)
        )

    def views(self) -> Iterator[View]:
        for row, view in enumerate(super().views(), 1):
            yield replace(view, key=f"{self.key} {row}")
        if is_precast(self.strip):
            yield self._for_the_supplier()
        yield self._other_bars()

    def _head(self, sketch: Sketch, part: str) -> None:
        options, slab = self.brief.options, self.strip.slab
        notes = [
            f"Scala 1:{options.elevation_scale}, sezioni 1:{options.section_scale}; "
            f"cls {slab.concrete}, acciaio {slab.steel}, copriferro {centimetres(slab.cover)}.",
            repeats(len(self.twins)),
        ]
        if isinstance(slab, Stair):
            notes.append(
                f"{slab.risers} alzate di {centimetres(slab.riser)} e pedate di {centimetres(slab.tread)}, al rustico; "
                f"larghezza {centimetres(slab.width)}. Negli angoli rientranti i ferri si incrociano: non vanno "
                "piegati lungo lo spigolo."
            )
        elif isinstance(slab, Joist):
            notes.append(
                f"Ferri di un {'travetto' if is_ribbed(self.strip) else 'tratto'}, ogni {centimetres(slab.spacing)}."
            )
            notes += ["Travetti prefabbricati: i loro ferri inferiori non sono disegnati."] * slab.precast
            notes += [f"Attraversa: {', '.join(ref.name for ref in self.strip.covers)}."] * bool(self.strip.covers)
            notes += ["Le fasce piene (f.p., campite) sono misurate dal filo della trave."] * bool(self.bands)
        self.brief.head(sketch, self.title + part, *notes)

    def _draw(self, elevation: Elevation) -> Sketch:
        sketch, slab = elevation.sketch, self.strip.slab
        if isinstance(slab, Stair):
            sketch.figure(shapely.LineString(steps(slab, self.strip)), layers.CONCRETE, avoided=True)
            for _, ring in post_views(self.strip)[:1]:
                sketch.trace(ring, layers.CONCRETE, closed=True)
        super()._draw(elevation)
        for joint in (joint for _, joint in elevation.joints if joint.support != "none"):
            span = self.travata.span_at(joint.at)
            for at in (joint.low, joint.high):
                sketch.trace([span.elevation(at), span.elevation(at, span.depth)], layers.HIDDEN)
        for number, start, end in (band for band in self.bands if elevation.shows(band.start)):
            span = self.travata.spans[number]
            ring = [
                span.elevation(*corner) for corner in ((start, 0), (end, 0), (end, span.depth), (start, span.depth))
            ]
            sketch.hatch(shapely.Polygon(ring))
            sketch.trace(ring, layers.CONCRETE, closed=True)
            (x, y), inward = sketch.at(between(ring[2], ring[3])), 1 if start + end < span.start + span.end else -1
            spots = [(x + inward * slide * sketch.size, y - 1.8 * sketch.size) for slide in (4, 6, 8)]
            sketch.label(f"f.p. {centimetres(round(end - start, 2))}", *spots)
        return sketch

    def _for_the_supplier(self) -> View:
        sketch = self.brief.sketch(self.brief.options.elevation_scale)
        headers = [header.replace(" (", "\n(") for header in precast.HEADERS]
        sketch.put(table(headers, precast.order_rows(self.demand, self.whole_cage), sketch.size), (0, 0))
        self.brief.head(sketch, f"{self.title} - travetti prefabbricati", precast.note(self.demand))
        return View(f"{self.key} supplier", sketch)

    def _other_bars(self) -> View:
        brief, slab, options = self.brief, self.strip.slab, self.brief.options
        parts = [
            drawn_out(
                brief.sketch(options.elevation_scale if piece.shape.form == "bar" else options.section_scale),
                brief.marks,
                [piece],
                _NOTES.get(piece.role, "di bordo" if number else "di ripartizione"),
            )
            for number, piece in enumerate(other_pieces(self.demand, self.whole_cage))
        ]
        sketch, where = (
            brief.sketch(options.elevation_scale),
            "in soletta" if is_ribbed(self.strip) else "sui due lembi",
        )
        flow(sketch, parts, (0, 0), min(70 * sketch.size, brief.width), 2.5 * sketch.size)
        notes = [
            f"Ripartizione {pitch(*cross_bars(self.demand, self.whole_cage))} {where}; quantità per l'intera larghezza."
        ]
        if isinstance(slab, Stair) and slab.posts != "none":
            side = centimetres(slab.post_side)
            notes.append(
                f"Due pilastrini {side}x{side} agli angoli del pianerottolo, ciascuno con 4Ø{slab.post_bars} "
                f"piegati verso l'interno nella trave e nella soletta, staffe {pitch(HOOP, HOOP_SPACING)}, "
                f"copriferro {centimetres(post_cover(slab))}. "
                f"Fra i due, {EDGE_BARS}Ø{slab.post_bars} di bordo all'intradosso. "
                "Il pianerottolo va separato con un giunto dall'altra rampa e dalla struttura."
            )
        brief.head(sketch, f"{self.title} - altri ferri", *notes)
        return View(f"{self.key} others", sketch, (options.elevation_scale,))


def strips_in_plan(brief: Brief, level: str, sketch: Sketch) -> None:
    project = brief.context.project
    for ref, strip in strips(project).items():
        if level_of_strip(project, ref) == level:
            (a, b, c, d), *risers = plan_lines(strip)
            for line in [[a, b, c, d, a], *risers] if risers else [[between(a, d), between(b, c)]]:
                sketch.trace(line, layers.CONCRETE if risers else layers.HIDDEN)
            spots = [sketch.at(between(d, c, share)) for share in (0.15, 0.3, 0.7, 0.85)]
            name = f"{'Scala' if risers else 'Solaio'} {ref.name}"
            sketch.label(name, *((x, y + sketch.size) for x, y in spots))
