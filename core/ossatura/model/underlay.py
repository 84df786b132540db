"""The architect's plan, kept in the project to draw over.

A layer is a list of segments in tenths of a millimetre: differences of 32-bit integers, deflated, in base 64.
"""

import base64
import zlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated

import numpy as np

from ossatura.base.arrays import Floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import msg, tr
from ossatura.model.fields import About, Point, WithTables

MAX_SEGMENTS = 1_000_000
"""In one underlay, all its layers together."""
REACH = 100_000.0
"""Metres from the origin within which segments can be stored."""
_STEPS_IN_A_METRE = 10_000
_SEGMENT_BYTES = 16


class Underlay(WithTables, frozen=True, kw_only=True):
    """Without a `level` it shows under every level that has none of its own.

    `scale`, `origin`, `crop` and the lists of layers remember the import, so that a revised plan can follow it.
    """

    level: Annotated[str | None, About(msg("Level"), refers="levels")] = None
    visible: Annotated[bool, About(msg("Visible"))] = True
    source: Annotated[str, About(msg("Drawing file"))] = ""
    offset: Annotated[Point, About(msg("Offset (X, Y)"), "m")] = (0.0, 0.0)
    scale: Annotated[float, About(msg("Drawing unit"), "m", above=0, hidden=True)] = 1.0
    origin: Annotated[Point, About(msg("Origin in the drawing"), hidden=True)] = (0.0, 0.0)
    crop: Annotated[tuple[float, float, float, float] | None, About(msg("Crop"), hidden=True)] = None
    column_layers: Annotated[tuple[str, ...], About(msg("Column layers"), hidden=True)] = ()
    wall_layers: Annotated[tuple[str, ...], About(msg("Wall layers"), hidden=True)] = ()
    hidden_layers: Annotated[tuple[str, ...], About(msg("Hidden layers"), hidden=True)] = ()
    layers: Annotated[Mapping[str, str], About(msg("Layers"), hidden=True)] = {}

    def segments(self) -> dict[str, Floats]:
        """For each layer that is not hidden, read-only segments as (segment, end, xy) in the project's metres."""
        layers = _unpacked(tuple(self.layers.items()), self.offset)
        return {name: part for name, part in layers.items() if name not in self.hidden_layers}


def underlays_at(underlays: Mapping[str, Underlay], level: str | None) -> list[Underlay]:
    """The visible underlays of a level."""
    own = [underlay for underlay in underlays.values() if underlay.level == level]
    shared = [underlay for underlay in underlays.values() if underlay.level is None]
    return [underlay for underlay in own or shared if underlay.visible]


def pack_segments(segments: Floats) -> str:
    """The text that stands for a layer. Segments beyond `REACH` are left out."""
    near = segments[(np.abs(segments) < REACH).all(axis=(1, 2))]
    steps = np.rint(near.reshape(-1, 2) * _STEPS_IN_A_METRE)
    differences = np.diff(steps, axis=0, prepend=0).astype("<i4")
    return base64.b64encode(zlib.compress(differences.tobytes())).decode("ascii")


@lru_cache(maxsize=8)
def _unpacked(layers: tuple[tuple[str, str], ...], offset: Point) -> dict[str, Floats]:
    unpacked, room = {}, MAX_SEGMENTS
    for name, text in layers:
        differences = np.frombuffer(_inflated(name, text, room), "<i4").reshape(-1, 2)
        segments = differences.cumsum(axis=0, dtype=np.float64).reshape(-1, 2, 2) / _STEPS_IN_A_METRE + offset
        segments.flags.writeable = False
        unpacked[name] = segments
        room -= len(segments)
    return unpacked


def _inflated(name: str, text: str, room: int) -> bytes:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.b64decode(text, validate=True), room * _SEGMENT_BYTES + 1)
    except (ValueError, zlib.error):
        data = b""
    if not inflater.eof or len(data) % _SEGMENT_BYTES:
        raise OssaturaError(
            tr(
                "The layer {layer} of an underlay is damaged, or beyond the limit of {limit} segments. "
                "Delete the underlay and import the drawing again.",
                layer=name,
                limit=MAX_SEGMENTS,
            )
        )
    return data
