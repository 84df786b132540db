"""The bent bars and the concrete of a strip."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ossatura.base.units import MM_PER_M
from ossatura.design.beams.splices import down
from ossatura.design.strips.analysed import StripDemand
from ossatura.design.strips.assessment import is_ribbed
from ossatura.design.strips.bands import with_bands
from ossatura.design.strips.posts import post_pieces
from ossatura.design.strips.precast import is_supplied
from ossatura.model.stair_layout import post_volume
from ossatura.model.stairs import Stair
from ossatura.model.strip import Strip
from ossatura.rebar.beam_cage import BeamCage
from ossatura.rebar.beam_layout import cross_section
from ossatura.rebar.beam_pieces import beam_pieces
from ossatura.rebar.pieces import Piece, Row, bar_area, straight_bar

CROSS_SHARE = 0.2
CROSS_LAP = 0.6


class CrossBars(NamedTuple):
    diameter: int
    spacing: float


def cross_bars(demand: StripDemand, cage: BeamCage) -> CrossBars:
    """A fifth of the most main steel that a face has in a span, and never less than Ø 6 every 25 cm."""
    cuts = [cross_section(demand.travata, cage, (span.start + span.end) / 2) for span in demand.travata.spans]
    areas = [
        sum(bar_area(b.diameter) for b in cut.bars if b.role == face) for cut in cuts for face in ("top", "bottom")
    ]
    needed = max(CROSS_SHARE * max(areas) / demand.strip.width, 1e-9)
    sizes = (6, 8, 10, 12, 16)[0 if is_ribbed(demand.strip) else 1 :]
    size = next((size for size in sizes if bar_area(size) / needed >= 0.15), sizes[-1])
    return CrossBars(size, min(max(down(bar_area(size) / needed), 0.05), 0.25))


def cross_pieces(demand: StripDemand, cage: BeamCage) -> Iterator[Piece]:
    """Inside the main bars: in the topping of a ribbed floor, and on both faces of a solid slab."""
    strip, (size, spacing) = demand.strip, cross_bars(demand, cage)
    whole = len(strip.lanes) * strip.width - 2 * strip.slab.cover
    parts = math.ceil(whole / (12 - CROSS_LAP))
    length = round((whole + CROSS_LAP * (parts - 1)) / parts, 2)
    first = strip.lanes[0] - strip.width / 2 + strip.slab.cover
    inset = strip.slab.cover + (max((bar.diameter for bar in cage.bars), default=0) + size / 2) / MM_PER_M
    rows = []
    for span in demand.travata.spans:
        start, end = span.clear_start + 0.05, span.clear_end - 0.05
        gaps = max(math.ceil((end - start) / spacing), 1)
        x, _, z = (part * (end - start) / gaps for part in span.along)
        for depth in [span.flanges[0].bottom / 2] if span.flanges else [inset, span.depth - inset]:
            places = (span.position(start, first + n * (length - CROSS_LAP), depth) for n in range(parts))
            rows += [Row(place, span.across, span.up, gaps + 1, (x, 0.0, z)) for place in places]
    yield Piece(straight_bar(size, length), "horizontal", tuple(rows))


def other_pieces(demand: StripDemand, cage: BeamCage) -> list[Piece]:
    """Those that the cage implies, for the whole width."""
    slab = demand.strip.slab
    return [*cross_pieces(demand, cage), *(post_pieces(demand, slab) if isinstance(slab, Stair) else ())]


def strip_pieces(demand: StripDemand, cage: BeamCage) -> list[Piece]:
    """In the building's axes, without those that come with precast joists."""
    strip = demand.strip
    own = [
        _placed(strip, piece, strip.lanes)
        for piece in beam_pieces(demand.travata, cage)
        if piece.role != "bottom" or not is_supplied(demand, cage.bars[piece.source])
    ]
    return own + [_placed(strip, piece, (0.0,)) for piece in other_pieces(demand, cage)]


def _placed(strip: Strip, piece: Piece, lanes: tuple[float, ...]) -> Piece:
    rows = (
        Row(strip.position((x, y + lane, z)), strip.direction(u), strip.direction(v), copies, strip.direction(step))
        for (x, y, z), u, v, copies, step in piece.rows
        for lane in lanes
    )
    return Piece(piece.shape, piece.role, tuple(rows), piece.source)


def strip_volume(demand: StripDemand, cage: BeamCage) -> float:
    """Between the faces of the supports."""
    strip, travata, slab = demand.strip, demand.travata, demand.strip.slab
    ends = zip(travata.spans, travata.joints, travata.joints[1:], strict=False)
    volume = sum(span.outline.area * (after.low - before.high) for span, before, after in ends)
    if isinstance(slab, Stair):
        wings = slab.well / 2 * slab.landing * (slab.lower_landing + slab.upper_landing)
        return volume + slab.going * slab.riser / 2 * slab.width + wings + post_volume(slab)
    for number, start, end in with_bands(demand, cage)[1]:
        span = travata.spans[number]
        volume += (end - start) * (strip.width * span.depth - span.outline.area)
    return volume * len(strip.lanes)
