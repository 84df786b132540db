"""A cage held against the demand of its plate, place by place. Checks, maps and the proposal all read this."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ossatura.base.arrays import Floats, floats
from ossatura.base.units import KPA_PER_MPA
from ossatura.design.plates.bending import LayerBars, Use, steel_for, uniform_bars, uses_of, with_patches
from ossatura.design.plates.demand import PlateDemand
from ossatura.design.plates.perimeters import Control, Flow, Perimeter, Zone
from ossatura.ntc import punching, shear
from ossatura.rebar.plate_cage import PlateCage

TENSION_LOSS = 0.15
"""Of a membrane tension, which comes off the shear stress that the concrete resists. Past fctd nothing is left."""
STEEPEST_SHIFT = 2 / shear.LEVER
"""The cotθ at which the truss shifts the moments by the one depth that the anchorage of the bars allows for."""
CRACK_BAND = (0.15, 0.9)
"""Links between these shares of a perimeter's distance cross its crack: 1.5·d wide for the basic one."""


class Punch(NamedTuple):
    """One face on one perimeter. Stresses in MPa; `links` in m²."""

    perimeter: Perimeter
    flow: Flow
    depth: float
    ratio: float
    concrete: float
    links: float
    resistance: float

    @property
    def stress(self) -> float:
        return self.flow.shear / self.depth / KPA_PER_MPA

    @property
    def use(self) -> float:
        return self.stress / self.resistance


@dataclass(frozen=True, eq=False)
class Assessment:
    demand: PlateDemand
    cage: PlateCage

    @cached_property
    def bars(self) -> tuple[LayerBars, ...]:
        cage, places = self.cage, np.arange(len(self.demand.thickness))
        bases = (uniform_bars(layer, places, cage.clear_cover(layer), bars) for layer, bars in enumerate(cage.base))
        return tuple(with_patches(self.demand, base, cage.of_layer(base.layer), cage.cover) for base in bases)

    @cached_property
    def uses(self) -> tuple[dict[str, Use], ...]:
        return tuple(uses_of(self.demand, bars) for bars in self.bars)

    @cached_property
    def depths(self) -> Floats:
        """(layers, places)."""
        return floats([bars.depth(self.demand) for bars in self.bars])

    @cached_property
    def steel_ratios(self) -> Floats:
        return floats([bars.area for bars in self.bars]) / self.depths

    def needed_steel(self, layer: int) -> Floats:
        """For strength alone, in m²/m."""
        plate, needs = self.demand.source.plate, []
        for state in self.demand.moments.keys() & {"ULS", "seismic"}:
            worst, elastic = self.demand.moments[state], state == "seismic" and self.demand.source.elastic
            pulled = worst.tension[layer] / (2 * plate.steel.fyd * KPA_PER_MPA)
            needs.append(
                steel_for(plate.concrete, plate.steel, worst.value[layer], self.depths[layer], elastic) + pulled
            )
        return floats(np.max(needs, axis=0))

    @cached_property
    def link_ratios(self) -> Floats:
        found, points = np.zeros(len(self.demand.thickness)), self.demand.source.points
        for links in self.cage.links:
            inside = ((points >= np.subtract(links.box[:2], 1e-6)) & (points <= np.add(links.box[2:], 1e-6))).all(
                axis=1
            )
            found[inside] = np.maximum(found[inside], links.ratio)
        return found

    @cached_property
    def shear(self) -> Use:
        """Whatever its direction, with the lightest of the four layers. Its working: d, ρl, VRd without links, cotθ."""
        plate, worst, depth = self.demand.source.plate, self.demand.shear, self.depths.mean(axis=0)
        concrete, fyd, ratio = plate.concrete, plate.steel.fyd, self.steel_ratios.min(axis=0)
        pull = worst.tension / self.demand.thickness
        plain = shear.resistance_without_stirrups(1.0, depth, ratio * depth, concrete.fck, 0 * pull)
        plain = np.maximum(plain - TENSION_LOSS * pull * depth, 0) * (pull <= concrete.fctd * KPA_PER_MPA)
        cot = np.minimum(shear.balanced_cot(1.0, self.link_ratios, concrete.fcd, fyd), STEEPEST_SHIFT)
        truss = np.minimum(
            shear.stirrup_resistance(depth, self.link_ratios, fyd, cot),
            shear.strut_resistance(1.0, depth, concrete.fcd, cot),
        )
        return Use(worst.value, np.maximum(plain, truss), (depth, ratio, plain, cot))

    @cached_property
    def punches(self) -> tuple[tuple[Punch, ...], ...]:
        """For each zone of the demand."""
        return tuple(
            tuple(self.punch(zone, control, face) for control in zone.controls for face in (0, 1))
            for zone in self.demand.punching.zones
        )

    @cached_property
    def _bars_round(self) -> dict[int, list[list[float]]]:
        """By the identity of a zone, for each face: how deep its bars lie, and their ρl."""
        found = {}
        for zone in self.demand.punching.zones:
            insets = (self.demand.thickness[zone.places] - self.depths[:, zone.places]).max(axis=1).reshape(2, 2)
            ratios = self.steel_ratios[:, zone.places].mean(axis=1).reshape(2, 2)
            found[id(zone)] = np.c_[insets.mean(axis=1), np.sqrt(ratios.prod(axis=1))].tolist()
        return found

    def punch(self, zone: Zone, control: Control, face: int) -> Punch:
        plate, perimeter = self.demand.source.plate, control.perimeter
        inset, ratio = self._bars_round[id(zone)][face]
        depth = max(perimeter.thickness - inset, 1e-3)
        concrete = float(punching.concrete_resistance(depth, ratio, plate.concrete.fck, perimeter.distance))
        needed = control.flows[face].shear / depth / KPA_PER_MPA > concrete
        links = self._links_across(zone, perimeter) if needed and self.cage.links else 0.0
        gained = punching.reinforced_resistance(concrete, links, max(perimeter.length, 1e-3), depth, plate.steel.fyd)
        return Punch(perimeter, control.flows[face], depth, ratio, concrete, links, float(gained))

    def crack_band(self, zone: Zone, perimeter: Perimeter) -> BaseGeometry:
        inner, outer = (zone.area.polygon.buffer(share * perimeter.distance) for share in CRACK_BAND)
        band = (outer - inner) & self.demand.source.plate.core(self.cage.cover)
        return band if zone.area.side is None else band & zone.area.side

    def _links_across(self, zone: Zone, perimeter: Perimeter) -> float:
        band, total = self.crack_band(zone, perimeter), 0.0
        for links in sorted(self.cage.links, key=lambda links: -links.ratio):
            if band.intersects(box := shapely.box(*links.box)):
                total, band = total + (band & box).area * links.ratio, band - box
        return total

    def reach_needed(self, zone: Zone, punches: tuple[Punch, ...]) -> float:
        """How far from the loaded area links must go: zero where none are needed, infinite if no reach would do."""
        failing = [punch.perimeter.distance for punch in punches if punch.stress > punch.concrete]
        if not failing:
            return 0.0
        beyond = [control for control in zone.controls if control.perimeter.distance > max(failing)]
        for distance, controls in groupby(
            beyond or self.demand.punching.outer(zone.area), lambda c: c.perimeter.distance
        ):
            found = [self.punch(zone, control, face) for control in controls for face in (0, 1)]
            if all(punch.stress <= punch.concrete or punch.perimeter.length < zone.area.depth for punch in found):
                return max(distance - punching.LAST_LINKS * found[0].depth, CRACK_BAND[1] * max(failing))
        return np.inf

    def reach_given(self, zone: Zone) -> float:
        """To the nearest part of the plate that has no links."""
        boxes = shapely.union_all([shapely.box(*links.box) for links in self.cage.links])
        bare = self.demand.source.plate.core(self.cage.cover) - boxes - zone.area.polygon.buffer(1e-3)
        bare = bare if zone.area.side is None else bare & zone.area.side
        return 99.0 if bare.is_empty else float(bare.distance(zone.area.polygon))

    def layer_ratios(self, layer: int) -> Floats:
        """The worst of each place, with the least steel only where it fails."""
        found = [use.ratio * (use.ratio > 1 if key == "least_steel" else 1) for key, use in self.uses[layer].items()]
        return floats(np.max(found, axis=0))

    @cached_property
    def shear_ratios(self) -> Floats:
        """Of shear, and of punching near each support."""
        found, points = self.shear.ratio.copy(), self.demand.source.points
        for zone, punches in zip(self.demand.punching.zones, self.punches, strict=True):
            near = zone.places[self.demand.shear.value[zone.places] == 0]
            near = near[shapely.contains_xy(zone.area.polygon.buffer(zone.area.depth), *points[near].T)]
            found[near] = np.maximum(found[near], max(punch.use for punch in punches))
        return found
