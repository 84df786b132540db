"""What is asked of each wall before any bar is known: its regime, its critical height, and the actions to resist."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.results import MY, MZ, Actions, N, SeismicForces
from ossatura.analysis.site import elastic_spectrum
from ossatura.analysis.structural_type import walls_prevail
from ossatura.base.arrays import Floats, Ints, floats
from ossatura.design.context import Context, per_context
from ossatura.design.walls.forces import MOMENTS, Forces, pier_forces
from ossatura.design.walls.legs import effective_parts, profile_along
from ossatura.design.walls.piers import Pier, WallLine, wall_lines
from ossatura.model.detailing_walls import WallDetailing
from ossatura.model.seismic import SeismicState
from ossatura.ntc import walls
from ossatura.ntc.columns import DuctilityClass
from ossatura.ntc.editions import Edition
from ossatura.section.outline import Outline

Regime: TypeAlias = Literal["ductile", "elastic", "plain"]
"""A ductile wall yields at its base. An elastic one stays under first yield in the earthquake. A plain one is
secondary, or has no earthquake."""

_AT_A_LEVEL = 0.1
_ALIGNED = 0.35
"""A web works in each global direction whose cosine is above this."""
_WALL_SYSTEMS = ("uncoupled_walls", "coupled_walls")
_LINED_SHARE = 0.5
_ON_THE_PERIMETER = 0.15
_SIGNS = floats(list(itertools.product((1, -1), repeat=3)))


class Shaking(NamedTuple):
    """Of one global direction. `spectral_ratio` is Se(TC)/Se(T1)."""

    q: float
    q0: float
    period: float
    TC: float
    spectral_ratio: float
    dual: bool
    large_walls: bool


class Way(NamedTuple):
    """A wall line loaded along one of its axes, in which it has a web."""

    lw: float
    slender: bool
    large: bool
    shakings: tuple[Shaking, ...]

    @property
    def q(self) -> float:
        return max(shaking.q for shaking in self.shakings)


class Rows(NamedTuple):
    """Actions that act together: (N, My, Mz), each with the name of its combination and its abscissa."""

    forces: Floats
    names: tuple[str, ...]
    named: Ints
    x: Floats

    @staticmethod
    def of(names: Sequence[str], forces: Floats, x: Floats) -> "Rows":
        """From forces shaped (names, ..., sections, 3)."""
        if not len(names):
            names, forces = [""], np.zeros((1, len(x), 3))
        named = np.arange(len(names)).repeat(forces[0].size // 3)
        return Rows(forces.reshape(-1, 3), tuple(names), named, np.broadcast_to(x, forces.shape[:-1]).ravel())

    def take(self, rows: Ints) -> "Rows":
        return Rows(self.forces[rows], self.names, self.named[rows], self.x[rows])

    def outermost(self) -> "Rows":
        """Domains are convex, so only the corners of the actions' hull can be the first to leave one."""
        from scipy.spatial import ConvexHull

        spread = np.ptp(self.forces, axis=0)
        varying = np.flatnonzero(spread > 1e-9 * (1 + spread.max()))
        if len(self.x) <= 12:
            return self
        if len(varying) < 2:
            return self.take(np.unique([self.forces.argmin(axis=0), self.forces.argmax(axis=0)]))
        points = (self.forces - self.forces.mean(axis=0))[:, varying] / spread[varying]
        return self.take(np.sort(ConvexHull(points, qhull_options="QJ").vertices).astype(np.intp))


class Effective(NamedTuple):
    """A pier's webs along one axis with their effective flanges: in plan, and as an outline bent about its y."""

    shape: BaseGeometry
    profile: Outline
    is_whole: bool


@dataclass(frozen=True, eq=False)
class PierDemand:
    """`critical` is how much of its clear height, from the foot, is dissipative. `moments` are the seismic ones to
    design for at SLV, as (names, sections, axes), with the envelope of slender walls. `effective_length` is l0 out of
    the plane."""

    pier: Pier
    line: WallLine
    regime: Regime
    ductility: DuctilityClass | None
    ways: Mapping[int, Way]
    options: WallDetailing
    edition: Edition
    whole: Forces
    legs: tuple[Forces, ...]
    critical: float
    moments: Floats
    storey_height: float
    effective_length: float

    @property
    def is_base(self) -> bool:
        return self.pier is self.line.piers[0]

    @property
    def is_simple(self) -> bool:
        return len(self.pier.legs) == 1

    def seismic_scale(self, state: SeismicState) -> float:
        """The basement box of a dissipative building takes the forces of a non-dissipative analysis."""
        boxed = self.regime == "elastic" and self.ductility and state == "SLV"
        return self.whole.seismic[state].to_non_dissipative if boxed else 1.0

    @cached_property
    def effective(self) -> tuple[Effective, Effective]:
        pier, reach = self.pier, float(walls.flange_reach(self.line.piers[-1].top - self.pier.foot))
        y, z = (effective_parts(pier.outline, pier.legs, axis, reach) for axis in (0, 1))
        return (
            Effective(y, profile_along(y, 0), y.area > 0.999 * pier.outline.area),
            Effective(z, profile_along(z, 1), z.area > 0.999 * pier.outline.area),
        )

    @cached_property
    def varies_axial_force(self) -> bool:
        every = self.options.dynamic_axial_force == "all"
        return self.regime == "ductile" and any(way.q > 2 and (every or way.large) for way in self.ways.values())

    def seismic_rows(self, state: SeismicState) -> Rows:
        """With every sign of N, My and Mz."""
        seismic = self.whole.seismic[state]
        swing = seismic.magnitudes[..., [N, MY, MZ]] * self.seismic_scale(state)
        if state == "SLV" and self.regime == "ductile":
            swing[..., 1:] = self.moments[..., ::-1]
            swing[..., 0] += self.varies_axial_force * walls.DYNAMIC_AXIAL_SHARE * np.abs(seismic.gravity[:, N])
        forces = seismic.gravity[:, [N, MY, MZ]] + _SIGNS[:, None] * swing[:, None]
        return Rows.of(seismic.names, forces, self.whole.x)


def static_rows(actions: Actions, x: Floats) -> Rows:
    return Rows.of(actions.names, actions.forces[..., [N, MY, MZ]], x)


def compressions(seismic: SeismicForces, scale: float = 1.0) -> tuple[Floats, Floats]:
    """The least and the greatest in the storey, for each of the names."""
    swing = scale * seismic.magnitudes[..., N]
    return (-seismic.gravity[:, N] - swing).min(axis=1), (-seismic.gravity[:, N] + swing).max(axis=1)


@per_context
def demands(context: Context) -> Mapping[Pier, PierDemand]:
    return {d.pier: d for line in wall_lines(context.placement) for d in _line_demands(context, line)}


def _line_demands(context: Context, line: WallLine) -> list[PierDemand]:
    forces, base = pier_forces(context), line.piers[0]
    ductility = None if context.ductility == "ND" else context.ductility
    regime: Regime = "plain"
    if context.ductility and not base.secondary:
        regime = "ductile" if ductility and not line.boxed else "elastic"
    ways = _ways(context, line) if regime == "ductile" else {}
    critical = _critical_height(context, line, ways)
    moments = _moments(context, line, ways, critical)
    return [
        PierDemand(
            pier,
            line,
            regime,
            ductility,
            ways,
            context.project.wall_detailing,
            context.project.edition,
            *forces[pier],
            critical=round(float(np.clip(base.foot + critical - pier.foot, 0.0, pier.clear_height)), 3),
            moments=own,
            storey_height=_storey_height(context, line, pier),
            effective_length=_storey_height(context, line, pier) * _length_factor(context, line, pier),
        )
        for pier, own in zip(line.piers, moments, strict=True)
    ]


def _webs(line: WallLine) -> dict[int, tuple[float, Floats]]:
    """For each axis, the length of the lowest web along it and its global direction."""
    found = {}
    for pier in reversed(line.piers):
        for axis in (0, 1):
            if web := pier.web(axis):
                found[axis] = web.lw, floats(web.along) @ pier.axes[1:]
    return found


def _ways(context: Context, line: WallLine) -> dict[int, Way]:
    ways = {}
    for axis, (lw, direction) in _webs(line).items():
        aligned = np.abs(direction[:2]) >= min(_ALIGNED, np.abs(direction[:2]).max())
        shakings = tuple(itertools.compress(_shakings(context), aligned))
        large = any(shaking.large_walls for shaking in shakings)
        ways[axis] = Way(lw, line.height / lw > walls.SLENDER_RATIO + 1e-9, large, shakings)
    return ways


@per_context
def _shakings(context: Context) -> tuple[Shaking, ...]:
    project, periods = context.project, context.results.fundamental_periods or (0.0, 0.0)
    spectrum, storeys = elastic_spectrum(project, "SLV"), context.results.storeys
    # The definition takes the period of uncracked members, which is no shorter than this share of the cracked one.
    uncracking = math.sqrt(min(project.settings.column_stiffness, project.settings.beam_stiffness))
    found = []
    for axis, period in enumerate(periods):
        own = behaviour(project, "XY"[axis])
        walled = own.system in _WALL_SYSTEMS or (storeys is not None and walls_prevail(storeys, axis))
        large = walled and period * uncracking <= spectrum.TC and _form_a_box(context)
        ratio = float(spectrum(spectrum.TC) / spectrum(period))
        found.append(Shaking(own.q, own.q0, period, spectrum.TC, ratio, own.dual, large))
    return tuple(found)


@per_context
def _form_a_box(context: Context) -> bool:
    """§7.4.3.1 asks for walls along "a good part" of the perimeter: half of it here, unless the designer says."""
    placement, choice = context.placement, context.project.wall_detailing.large_walls
    if choice != "automatic":
        return choice == "yes"
    bases = [line.piers[0] for line in wall_lines(placement) if not (line.boxed or line.piers[0].secondary)]
    plans = []
    for pier in bases:
        first = pier.members[0]
        centre = placement.start[first] + placement.to_solid[first] - pier.offsets[0] @ pier.axes[1:]
        plans.append(shapely.Polygon((centre + floats(pier.outline.points) @ pier.axes[1:])[:, :2]))
    standing = shapely.MultiPoint(placement.start[placement.is_column, :2])
    plan = shapely.union_all([standing, *plans]).convex_hull
    lined = plan.boundary.intersection(shapely.union_all(plans).buffer(_ON_THE_PERIMETER, join_style="mitre"))
    return bool(lined.length >= _LINED_SHARE * shapely.oriented_envelope(plan).length)


def _under_floors(context: Context, line: WallLine) -> list[Pier]:
    """The piers that end at a level, and the last. A node between levels, as at a landing, makes no storey."""
    levels = [level.z for level in context.project.levels.values()]
    return [
        pier for pier in line.piers if pier is line.piers[-1] or any(abs(pier.top - z) < _AT_A_LEVEL for z in levels)
    ]


def _storey_height(context: Context, line: WallLine, pier: Pier) -> float:
    """Clear, of the storey that the pier is in."""
    ends = _under_floors(context, line)
    floor = max((other.top for other in ends if other.top < pier.top), default=line.piers[0].foot)
    return min(other.head for other in ends if other.top >= pier.top) - floor


def _length_factor(context: Context, line: WallLine, pier: Pier) -> float:
    """Out of its plane, a wall with nothing at its head is a cantilever."""
    placement, project, top = context.placement, context.project, line.piers[-1]
    if any(other.top >= pier.top for other in _under_floors(context, line)[:-1]):
        return 1.0
    heads = placement.nodes[list(top.members), 1]
    level = project.nodes[placement.node_names[heads[0]]].level
    joined = np.isin(placement.tied_to[placement.nodes], heads).sum() > len(heads)
    return 1.0 if joined or len(top.legs) > 1 or (level and project.levels[level].rigid) else 2.0


def _critical_height(context: Context, line: WallLine, ways: Mapping[int, Way]) -> float:
    heads = [pier.head - line.piers[0].foot for pier in _under_floors(context, line)]
    clear, storeys = (heads[0], heads[:2][-1]), max(len(context.project.levels) - 1, len(heads))
    return max(
        (float(walls.critical_height(way.lw, line.height, clear, storeys)) for way in ways.values()), default=0.0
    )


def _moments(context: Context, line: WallLine, ways: Mapping[int, Way], critical: float) -> list[Floats]:
    forces = [pier_forces(context)[pier].whole for pier in line.piers]
    if "SLV" not in forces[0].seismic:
        return [np.zeros((0, len(own.x), 2)) for own in forces]
    heights = np.concatenate([pier.foot + own.x - own.x[0] for pier, own in zip(line.piers, forces, strict=True)])
    moments = np.concatenate([own.seismic["SLV"].magnitudes[..., MOMENTS] for own in forces], axis=1)
    for axis in (axis for axis, way in ways.items() if way.slender):
        moments[..., axis] = [walls.moment_envelope(heights, diagram, critical) for diagram in moments[..., axis]]
    return np.split(moments, np.cumsum([len(own.x) for own in forces])[:-1], axis=1)
