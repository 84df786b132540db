"""Beams too short for plane sections (EN 1992-1-1 §5.3.1, §9.7), and those slender enough to buckle sideways (§5.9)."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ossatura.base.arrays import Floats
from ossatura.base.i18n import msg, tr
from ossatura.base.units import KPA_PER_MPA
from ossatura.design.beams.findings import CM2, Finding, cm_up, face_name, grown, quotient, worse_face
from ossatura.design.beams.limits import detailing
from ossatura.design.beams.placed import Placed
from ossatura.design.checks import Rule, Step
from ossatura.design.context import Context, per_context
from ossatura.ntc import beams

DEEP_TIE = Rule("beam.deep_tie", "EN 1992 9.7", msg("Tie of a deep beam"), "kN", unconfirmed=True)
DEEP_MESH = detailing("deep_mesh", "EN 1992 9.7", msg("Side bars of a deep beam"), "cm²/m")
BUCKLING = Rule(
    "beam.lateral_buckling", "EN 1992 5.9", msg("Length free to buckle sideways"), "m", "detailing", unconfirmed=True
)


def deep_ties(placed: Placed) -> Iterator[Finding]:
    length = placed.demand.deep_spans[0][placed.span]
    if not length.any():
        return
    forces, developed = [placed.forces(state) for state in placed.demand.strength_states], placed.steel.developed
    lever = beams.deep_lever(np.maximum(length, 0.1), placed.at.h)
    pull = np.max([np.maximum(f.moment, 0) / lever + np.maximum(f.N[1], 0) / 2 for f in forces], axis=0) * (length > 0)
    strength = developed * placed.at.fyd * KPA_PER_MPA
    ratio = quotient(pull, strength)
    own = face, _ = worse_face(ratio)

    def explain(p: int) -> list[Step]:
        return [
            Step(tr("Lever arm"), "z = min(0.2·(l + 1.5·h); 0.5·l)", "", f"{lever[p]:.3f} m"),
            Step(tr("Pull on the bars"), "M/z + N/2", "", f"{pull[face[p], p]:.1f} kN"),
            Step(tr("Resistance"), "As·fyd", "", f"{strength[face[p], p]:.1f} kN"),
        ]

    def cure(p: int) -> str:
        area = 10 * (pull - strength)[face[p], p] / placed.at.fyd[p] + 0.05
        return tr("Add {area:.1f} cm² to the {bars}", area=area, bars=face_name(face[p])) + "."

    yield Finding(
        DEEP_TIE, pull[own], strength[own], explain, cure, length > 0, face=face, wanted=lambda: grown(developed, ratio)
    )


def findings(placed: Placed) -> Iterator[Finding]:
    at, mesh = placed.at, placed.demand.meshes[placed.span]
    if mesh.any():
        yield _side_mesh(placed, mesh)
    length, limit = _unbraced_lengths(placed), beams.greatest_unbraced_length(at.b, at.h)
    yield Finding(
        BUCKLING,
        length,
        limit,
        lambda p: [
            Step(tr("Between supports or crossing beams, twice for a cantilever"), "l0t", "", f"{length[p]:.2f} m"),
            Step(tr("Limit"), "50·b/(h/b)^(1/3)", "", f"{limit[p]:.2f} m"),
        ],
        lambda p: tr(
            "Brace the beam with another, or widen the web to {width} cm.",
            width=cm_up(at.b[p] * (length[p] / limit[p]) ** 0.75),
        ),
        length > 0,
    )


def _side_mesh(placed: Placed, mesh: Floats) -> Finding:
    rows, area = placed.side_rows
    spacing = (placed.at.h - 2 * placed.at.cover - 0.03) / (rows + 1)
    there = area / np.maximum(rows, 1) / spacing
    return Finding(
        DEEP_MESH,
        CM2 * mesh,
        CM2 * there,
        lambda p: [
            Step(tr("Required"), "max(b; 150) mm²/m, s ≤ 30 cm", "", f"{CM2 * mesh[p]:.2f} cm²/m"),
            Step(tr("Placed"), "", "", f"{CM2 * there[p]:.2f} cm²/m, s = {100 * spacing[p]:.0f} cm"),
        ],
        lambda p: tr("Add side bars along the whole span."),
        mesh > 0,
        given_ratio=np.maximum(quotient(mesh, there), spacing / beams.MESH_SPACING),
    )


@per_context
def floor_edges(context: Context) -> set[frozenset[str]]:
    rings = (floor.nodes for floor in context.project.floors.values())
    return {frozenset(pair) for ring in rings for pair in pairwise((*ring, ring[0]))}


def _unbraced_lengths(placed: Placed) -> Floats:
    """At each point; zero where a floor holds the beam."""
    demand, edges, names = placed.demand, floor_edges(placed.context), placed.context.placement.node_names
    lengths = np.zeros(len(demand.spans.b))
    for g in placed.cages:
        joints = demand.travate[g].joints
        cuts = [0, *(i for i in range(1, len(joints) - 1) if joints[i].support != "none"), len(joints) - 1]
        for a, b in pairwise(cuts):
            length = (joints[b].at - joints[a].at) * (1 + ("none" in (joints[a].support, joints[b].support)))
            for i in range(a, b):
                if frozenset((names[joints[i].node], names[joints[i + 1].node])) not in edges:
                    lengths[demand.first_span[g] + i] = length
    return lengths[placed.span]
