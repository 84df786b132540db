"""What the design of a plate starts from, whatever the plate is for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ossatura.analysis.demands import Demands
from ossatura.analysis.plate_results import PlateField
from ossatura.analysis.results import LimitState
from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.model.rafts import PlateDetailing
from ossatura.rebar.plate_layout import Plate

BARS_DEPTH = 0.04
"""From the cover to the mean plane of two layers of the thickest bars: what depends on no cage takes this."""


class Support(NamedTuple):
    """A column, a wall or a pile, by its footprint in the plate's axes."""

    name: str
    polygon: shapely.Polygon


@dataclass(frozen=True, eq=False)
class Source:
    """`origin` and the rows of `turn` are the plate's axes as the mesh sees them.

    `derived` gives the combinations of anything linear in the displacements. `spread` gives the names, signed and
    unsigned parts of a seismic state, raised by `amplification`: they are resisted at first yield if `elastic`.
    `ribs` are footprints that take shear as walls do.
    Punching is checked on `perimeters`, in effective depths. `least_ratio` is of the section, for each layer.
    """

    ref: Ref
    plate: Plate
    field: PlateField
    origin: Floats
    turn: Floats
    mesh_size: float
    derived: Callable[[Callable[[Floats], Floats]], Demands]
    spread: Callable[[Demands, LimitState], tuple[tuple[str, ...], Floats, Floats]]
    amplification: float
    elastic: bool
    supports: tuple[Support, ...]
    ribs: tuple[shapely.Polygon, ...]
    perimeters: tuple[float, ...]
    least_ratio: float
    least_cover: float
    detailing: PlateDetailing
    first_yield: frozenset[str] = frozenset()  # the ultimate combinations that stand for an earthquake

    @cached_property
    def points(self) -> Floats:
        """The places of the field, in the plate's axes."""
        return self.local(self.field.points)

    @cached_property
    def nodes(self) -> Floats:
        return self.local(self.field.mesh.points)

    @property
    def cover(self) -> float:
        return max(self.least_cover, self.plate.concrete.cover)

    def local(self, points: Floats) -> Floats:
        return floats((points - self.origin) @ self.turn.T)

    def nominal_depth(self, thickness: Floats) -> Floats:
        return floats(np.maximum(thickness - self.cover - BARS_DEPTH, thickness / 2))


def states_of(demands: Demands) -> list[LimitState]:
    return list(dict.fromkeys(combination.limit_state for combination in demands.combinations))


def strength_states(demands: Demands) -> list[LimitState]:
    """The SLD and SLO ask nothing of a member that resists the SLV, unless they are the stronger."""
    return [state for state in states_of(demands) if state in ("ULS", "SLV", "SLD")]


def rows_of(source: Source, demands: Demands, state: LimitState) -> Iterator[tuple[str, Floats, Floats]]:
    """Each combination's name, its signed part, and the unsigned part that may add to it with any sign."""
    if state in demands.quakes:
        yield from zip(*source.spread(demands, state), strict=True)
        return
    for name, values in demands.each_static(state):
        yield name, values, np.zeros(values.shape[-1:])
