"""The horizontal forces on the soil. Foundations that beams tie together slide as one body."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ossatura.analysis.beds import soles
from ossatura.analysis.demands import Demands
from ossatura.analysis.footings import grip_of, soil_stiffness, to_sole
from ossatura.analysis.results import LimitState
from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.design.checks import Step
from ossatura.design.context import Context, per_context
from ossatura.design.findings import Finding, worst
from ossatura.design.footings.loads import loaded_pads
from ossatura.design.foundations.demand import spread_of, states_of
from ossatura.design.foundations.ties import bodies
from ossatura.design.soil import shallow
from ossatura.model.footing_layout import pads, sole_depths


@dataclass(frozen=True, eq=False)
class Body:
    """`forces` are those on the soil: along two `axes` in plan, downward, and the torque about its middle."""

    ref: Ref
    area: float
    size: float
    axes: Floats
    forces: Demands
    footings: tuple[str, ...]
    soles: Ints


@per_context
def sliding_bodies(context: Context) -> dict[int, Body]:
    held, labels = np.isfinite(sole_depths(context.project)), bodies(context)
    return {label: _body(context, np.flatnonzero(held & (labels == label))) for label in set(labels[held].tolist())}


def _body(context: Context, nodes: Ints) -> Body:
    project, placement, solution = context.project, context.placement, context.results.solution
    own = [pad for pad in pads(project).values() if placement.tied_to[pad.node] in nodes]
    under = np.array([np.isin(placement.tied_to[placement.nodes[s.member]], nodes).any() for s in soles(project)], bool)
    beams = [sole for sole, mine in zip(soles(project), under, strict=True) if mine]
    axes = own[0].turn if own else placement.axes[beams[0].member, :2, :2]
    arms = placement.positions[nodes, :2] - placement.positions[nodes, :2].mean(axis=0)
    grip = grip_of(sole_depths(project)[nodes])

    def on_beams(gaps: Floats) -> Floats:
        return floats(solution.beds[0].forces(gaps)[:, under, ::2].sum(axis=(1, 2)))

    def quantity(moved: Floats) -> Floats:
        each = np.einsum("nij,knj->kni", grip, moved[:, nodes])
        torque = (each[..., 5] + arms[:, 0] * each[..., 1] - arms[:, 1] * each[..., 0]).sum(axis=1)
        down = on_beams(solution.beds[0].gaps_from(moved)) if beams else np.zeros(len(moved))
        for pad in own:
            down -= soil_stiffness(pad)[2] * moved[:, pad.node] @ to_sole(pad, 0.0)[2]
        return floats(np.c_[each[..., :2].sum(axis=1) @ axes.T, down, torque])

    forces = solution.derived(quantity, ints([]))
    if beams:
        loaded = np.outer(on_beams(solution.beds[0].gaps_under(solution.loading)), (0, 0, 1, 0))
        forces = replace(forces, service=forces.service + loaded, ultimate=forces.ultimate + loaded)
    area = sum(float(pad.base.prod()) for pad in own) + sum(float(sole.area.sum()) for sole in beams)
    alone = len(own) == 1 and not beams
    size = float(own[0].base.max() if alone else 4 * np.linalg.norm(arms, axis=1).mean())
    ref, names = own[0].ref if alone else Ref("foundations", ""), tuple(pad.ref.name for pad in own)
    return Body(ref, area, max(size, 0.3), axes, forces, names, np.flatnonzero(under))


def inclination(context: Context, node: int, state: LimitState, axes: Floats) -> Floats:
    """H/V of the whole body that a node belongs to, (combinations, 2), along two `axes` in plan."""
    body = sliding_bodies(context)[int(bodies(context)[node])]
    found, turn = spread_of(context, body.forces, state), axes @ body.axes.T
    sizes = np.abs(found.mean[:, :2] @ turn.T) + found.swing[:, :2] @ np.abs(turn.T)
    return floats(sizes / np.maximum(found.low[:, 2:3], 1e-6))


def sliding_findings(context: Context) -> Iterator[tuple[Ref, Finding]]:
    for _, body in sorted(sliding_bodies(context).items()):
        yield body.ref, worst(_sliding(context, body, state) for state in states_of(context, "ULS", "SLV"))


def _compressed_area(context: Context, body: Body, state: LimitState, count: int) -> Floats | None:
    """In each of `count` combinations. None on a soil that has no undrained strength, and so no use for it."""
    from ossatura.design.foundations.strips import strips  # which needs `inclination`

    if not any(layer.undrained_strength for layer in context.project.soil_layers):
        return None
    water, area = shallow.water_pressure(context.project), np.zeros(count)
    for name in body.footings:
        loaded = loaded_pads(context)[name]
        loads, base = loaded.loads(state), loaded.pad.base
        pressing = loads.N - water * base.prod()
        eccentricity = np.abs(loads.moments) / np.maximum(pressing, 1e-6)[:, None]
        each = np.clip(3 * (base / 2 - eccentricity), 0, base).prod(axis=1) * (pressing > 0)
        area += each.reshape(len(area), -1).min(axis=1)
    return floats(area + sum(strips(context)[number].compressed_area(state, water) for number in body.soles.tolist()))


def _sliding(context: Context, body: Body, state: LimitState) -> Finding:
    found = spread_of(context, body.forces, state)
    push, twist = np.hypot(*found.size[:, :2].T), 2 * found.size[:, 3] / body.size
    demand = twist + np.hypot(push, twist)
    compressed = _compressed_area(context, body, state, len(found.names))
    outcome = shallow.sliding_resistance(
        context.project, found.low[:, 2], body.area, compressed=compressed, seismic=state != "ULS"
    )
    row = int(np.argmax(demand / np.maximum(outcome.value, 1e-9)))

    def steps() -> list[Step]:
        numbers = f"{twist[row]:.1f} + √({push[row]:.1f}² + {twist[row]:.1f}²)"
        what = tr("Horizontal force, with the torque")
        return [Step(what, "2T/L + √(H² + (2T/L)²)", numbers, f"{demand[row]:.1f} kN"), *outcome.steps(row)]

    def cure() -> str:
        lacking = max(found.low[row, 2], 1.0) * (min(demand[row] / max(outcome.value[row], 1e-9), 10) - 1)
        return outcome.missing or tr(
            "Add about {weight:.0f} kN of weight, or tie it to other foundations.", weight=lacking
        )

    return Finding(shallow.SLIDING, demand[row], outcome.value[row], steps, cure, combination=found.names[row])
