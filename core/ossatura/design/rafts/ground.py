"""The soil under a raft: tension, bearing, sliding and settlement. None of it depends on the bars."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ossatura.analysis.demands import Demands
from ossatura.analysis.raft_model import RaftModel
from ossatura.analysis.results import LimitState
from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import Rule, Step
from ossatura.design.context import Context, per_context
from ossatura.design.findings import Finding, worst
from ossatura.design.foundations.demand import Spread, spread_of, states_of
from ossatura.design.rafts.source import raft_models
from ossatura.design.soil import shallow
from ossatura.model.box_combinations import box_combinations, own_combinations
from ossatura.ntc.geotechnics import WATER_FACTOR

TENSION = Rule("raft.soil_tension", "6.4.2.1", msg("Soil in tension under the raft"), "m²")
PEAK = Rule("raft.peak_pressure", "6.4.2.1", msg("Greatest pressure under the raft"), "kPa")
FLOTATION = Rule("raft.flotation", "6.2.4.2", msg("Flotation of the raft"), "kN")
WATER = Rule("raft.water", "6.2.4.2", msg("Water pressure on the raft"), "kPa")
UPLIFT_FACTORS = {"G1": (0.9, 1.1), "Q": (0.0, 1.5)}
"""Tab. 6.2.III: favourable and unfavourable."""


class Underside(NamedTuple):
    """A level plate as the soil sees it, in plan. `depth` is from the plane of its nodes down to the soil.

    `entered` is the upward pressure among its loads, taken as the water's.
    """

    points: Floats
    polygon: shapely.Polygon
    springs: Floats
    tributary: Floats
    rise: Callable[[Floats], Floats]  # of each point, from the displacements
    thrust: Callable[[Floats, Floats], Floats]  # on the soil along X and Y, from displacements and reactions
    depth: float
    allowed_uplift: float
    columns: Ints
    on_piles: bool
    entered: float


def _underside(context: Context, model: RaftModel) -> Underside:
    layout, members = model.layout, context.placement.entities
    # A secondary column's own forces are amplified for its design; what the building puts on the soil is not.
    primary = [column for column in layout.columns.tolist() if not members[column].secondary]
    return Underside(
        points=model.mesh.points,
        polygon=layout.polygon,
        springs=model.springs,
        tributary=model.tributary,
        rise=lambda moved: model.motion(moved)[..., 0],
        thrust=lambda _, reactions: -reactions[:, layout.nodes, :2].sum(axis=1),
        depth=layout.raft.drop + layout.volume / layout.polygon.area,
        allowed_uplift=layout.raft.allowed_uplift,
        columns=ints(primary) if primary else layout.columns,
        on_piles=bool(len(layout.piles)),
        entered=sum(max(-load, 0.0) for load in layout.raft.loads.values()),
    )


@dataclass(frozen=True, eq=False)
class Ground:
    context: Context
    model: Underside

    @cached_property
    def settlements(self) -> Demands:
        """Downward, at each node of the mesh."""
        model = self.model
        return self.context.results.solution.derived(lambda moved: -model.rise(moved), model.columns)

    @cached_property
    def moduli(self) -> Floats:
        return self.model.springs / self.model.tributary

    @cached_property
    def base(self) -> tuple[Floats, Floats, Floats]:
        """The centroid, axes and sides of the rectangle that has the area and the proportions of the contact."""
        weights, points = self.model.tributary * (self.moduli > 0), self.model.points
        centre = weights @ points / weights.sum()
        sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(self.model.polygon))[:3], axis=0)
        axes = sides / np.linalg.norm(sides, axis=1, keepdims=True)
        spread = np.sqrt(weights @ ((points - centre) @ axes.T) ** 2)
        return centre, axes, spread * np.sqrt(weights.sum() / spread.prod())

    @cached_property
    def resultants(self) -> Demands:
        """On the soil, in the axes of the base: V, its two first moments, and the two horizontal forces."""
        model, (centre, axes, _), solution = self.model, self.base, self.context.results.solution
        levers = model.springs[:, None] * np.c_[np.ones(len(model.springs)), (model.points - centre) @ axes.T]

        def on_soil(moved: Floats, reactions: Floats) -> Floats:
            pressing, pushing = (
                -model.rise(moved) @ levers,
                model.thrust(moved, reactions) @ axes.T,
            )
            pressing[:, 1:] += model.depth * pushing
            return floats(np.c_[pressing, pushing])

        return solution.derived_with_reactions(on_soil, model.columns)

    @cached_property
    def loose_water(self) -> float:
        """The pressure of the water that is no load of the analysis.

        On even springs it bends nothing, and only comes off the pressure of the soil.
        """
        return max(shallow.water_pressure(self.context.project) - self.model.entered, 0.0)

    def findings(self) -> Iterator[Finding]:
        """A raft on piles leaves the loads to them: only soil in tension is looked for."""
        context = self.context
        if self.loose_water > 0.05 and (self.model.on_piles or np.ptp(self.moduli) > 1e-6 * self.moduli.max()):
            yield self._unloaded_water()
        if not self.model.springs.any():
            return
        yield worst(self._tension(state) for state in self._states("rare", "ULS", "SLV"))
        if self.model.on_piles:
            return
        for state in self._states("ULS", "SLV", "SLD"):
            yield self._bearing(state)
            yield self._sliding(state)
            if context.project.soil.bearing_limit:
                yield self._peak(state)
        if self._states("quasi_permanent"):
            yield self._settlement()
        if shallow.water_pressure(context.project):
            yield self._flotation()

    def _states(self, *wanted: LimitState) -> list[LimitState]:
        box = self.context.project.box
        return [state for state in wanted if states_of(self.context, state) or (state == "SLV" and box and box.kh)]

    def _spread(self, demands: Demands, state: LimitState) -> Spread:
        """A box has its earthquake among the static combinations, and some of those ask nothing of the soil."""
        project = self.context.project
        if project.box is None:
            return spread_of(self.context, demands, state)
        found, own = spread_of(self.context, demands, "ULS" if state == "SLV" else state), own_combinations(project)
        apart = {name for name, made in box_combinations(project).items() if not made.on_soil}
        rows = [k for k, name in enumerate(found.names) if name not in apart and own[name].seismic == (state == "SLV")]
        return Spread(tuple(found.names[row] for row in rows), found.mean[rows], found.swing[rows])

    def _unloaded_water(self) -> Finding:
        def cure() -> str:
            return tr(
                "On piles or on uneven soil the water bends the raft and lifts it. "
                "Give the raft a load of −{pressure:.1f} kN/m², in a variable case of its own with every ψ at 1.",
                pressure=shallow.water_pressure(self.context.project),
            )

        return Finding(WATER, np.nan, np.nan, tuple, cure)

    def _tension(self, state: LimitState) -> Finding:
        found, model = self._spread(self.settlements, state), self.model
        water = self.loose_water * (WATER_FACTOR if state == "ULS" else 1.0)
        pressures = found.low * self.moduli - water * (self.moduli > 0)
        areas = (pressures < -1e-6) @ model.tributary
        row = int(areas.argmax() if areas.any() else np.where(self.moduli > 0, pressures, np.inf).min(axis=1).argmin())
        least = np.where(self.moduli > 0, pressures[row], np.inf)
        x, y = model.points[least.argmin()].tolist()
        area, whole, lowest = float(areas[row]), float(model.tributary.sum()), float(least.min())
        allowed = 0.0 if state == "rare" else model.allowed_uplift * whole

        def steps() -> list[Step]:
            return [
                Step(tr("Least pressure"), "p = k·w" + " − u" * (water > 0), result=f"{lowest:.1f} kPa"),
                Step(tr("Area in tension"), result=f"{area:.2f} m² ({100 * area / whole:.1f} %)"),
            ]

        def cure() -> str:
            return tr(
                "The springs pull on {share:.1f} % of the base, which soil cannot do. Widen or weigh the raft there. "
                "At the ultimate limit states you may accept a small share, in the raft's area that may lift.",
                share=100 * area / whole,
            )

        use = 1 + area / whole if area and not allowed else None
        return Finding(
            TENSION, area, allowed, steps, cure, lambda: tr("at ({x:.2f}; {y:.2f})", x=x, y=y), found.names[row], use
        )

    def _bearing(self, state: LimitState) -> Finding:
        found, sides = self._spread(self.resultants, state), self.base[2]
        vertical, sizes = np.r_[found.high[:, 0], found.low[:, 0]], np.tile(found.size, (2, 1))
        off = sizes[:, 1:3] / np.maximum(vertical, 1e-6)[:, None]
        outcome = shallow.bearing_resistance(
            self.context.project, sides[0], sides[1], vertical, across=sizes[:, 3], along=sizes[:, 4],
            eccentricity_across=off[:, 0], eccentricity_along=off[:, 1], seismic=state != "ULS", water=self.loose_water,
        )  # fmt: skip
        rule = shallow.BEARING if state == "ULS" else shallow.SEISMIC_BEARING
        return self._against(rule, np.maximum(vertical, 1e-6), outcome, found.names * 2)

    def _sliding(self, state: LimitState) -> Finding:
        found = self._spread(self.resultants, state)
        area = self.base[2].prod()
        compressed = area * (1 - self.model.allowed_uplift)
        outcome = shallow.sliding_resistance(
            self.context.project, found.low[:, 0], area, compressed=compressed, seismic=state != "ULS"
        )
        return self._against(shallow.SLIDING, np.hypot(*found.size[:, 3:].T), outcome, found.names)

    def _against(self, rule: Rule, demand: Floats, outcome: shallow.Outcome, names: tuple[str, ...]) -> Finding:
        row = int(np.nan_to_num(demand / np.maximum(outcome.value, 1e-9)).argmax())
        need, have, sides = float(demand[row]), float(outcome.value[row]), self.base[2]

        def steps() -> list[Step]:
            size = Step(tr("Rectangle of the same area"), "B × L", result=f"{sides.min():.2f} × {sides.max():.2f} m")
            return [size, *outcome.steps(row), Step(tr("Demand"), "Ed", result=f"{need:.0f} kN")]

        def cure() -> str:
            return outcome.missing or tr(
                "The soil gives {share:.0f} % of what is needed. Widen the raft, found it deeper, or use piles.",
                share=100 * have / need,
            )

        return Finding(rule, need, have, steps, cure, combination=names[row])

    def _peak(self, state: LimitState) -> Finding:
        """A limit typed as a pressure binds every point too."""
        soil, found = self.context.project.soil, self._spread(self.settlements, state)
        limit = (state != "ULS" and soil.seismic_bearing_limit) or soil.bearing_limit or 0.0
        pressures = found.high * self.moduli
        row, node = divmod(int(pressures.argmax()), pressures.shape[1])
        peak, (x, y) = float(pressures[row, node]), self.model.points[node].tolist()
        numbers = f"{self.moduli[node]:.0f}·{peak / self.moduli[node]:.5f}"
        return Finding(
            PEAK,
            peak,
            limit,
            lambda: [Step(tr("Greatest pressure"), "p = k·w", numbers, f"{peak:.0f} kPa")],
            lambda: tr("Widen or stiffen the raft there, until the pressure falls to {limit:.0f} kPa.", limit=limit),
            lambda: tr("at ({x:.2f}; {y:.2f})", x=x, y=y),
            found.names[row],
        )

    def _settlement(self) -> Finding:
        """On the layers where there are any, and never less than on the springs."""
        project, sides = self.context.project, self.base[2]
        found = self._spread(self.resultants, "quasi_permanent")
        row = int(found.mean[:, 0].argmax())
        outcome = shallow.settlement(project, sides[0], sides[1], floats([found.mean[row, 0] / sides.prod()]))
        on_springs = float(self._spread(self.settlements, "quasi_permanent").mean.max())
        need, limit = float(np.fmax(outcome.value[0], on_springs)), project.soil.settlement_limit
        return Finding(
            shallow.SETTLEMENT,
            need,
            limit,
            lambda: [*outcome.steps(0), Step(tr("On the Winkler springs"), "max w", result=f"{on_springs:.4f} m")],
            lambda: tr(
                "Lighten the building by {share:.0f} %, found it deeper, or use piles.", share=100 * (1 - limit / need)
            ),
            combination=found.names[row],
        )

    def _flotation(self) -> Finding:
        project, solution = self.context.project, self.context.results.solution
        cases = {vector.case: number for vector, number in solution.vectors.items() if not vector.pattern}
        kinds = {name: case.kind for name, case in self.context.results.project.load_cases.items()}
        pairs = UPLIFT_FACTORS | {"G2": project.edition.gamma_G2[::-1]}
        down = [(pairs[kinds[case]], float(self.resultants.service[row, 0])) for case, row in cases.items()]
        weight = sum(factors[0] * max(force, 0.0) for factors, force in down)
        pull = sum(factors[1] * max(-force, 0.0) for factors, force in down)
        pressure, area = self.loose_water, self.model.polygon.area
        lift, numbers = WATER_FACTOR * pressure * area + pull, f"1.1·{pressure:.1f}·{area:.1f} + {pull:.0f}"
        return Finding(
            FLOTATION,
            lift,
            weight,
            lambda: [
                Step(tr("Thrust of the water"), "1.1·u·A + Σγ·F↑", numbers, f"{lift:.0f} kN"),
                Step(tr("Weight"), f"0.9·G1 + {pairs['G2'][0]:g}·G2", result=f"{weight:.0f} kN"),
            ],
            lambda: tr("Add {weight:.0f} kN of permanent weight, or anchor the raft.", weight=(lift - weight) / 0.9),
        )


@per_context
def grounds(context: Context) -> dict[str, Ground]:
    return {name: Ground(context, _underside(context, model)) for name, model in raft_models(context).items()}


@per_context
def ground_findings(context: Context) -> dict[str, tuple[Finding, ...]]:
    return {name: tuple(ground.findings()) for name, ground in grounds(context).items()}
