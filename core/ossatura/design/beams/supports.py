"""Where a primary beam meets a column: bar diameters, the first hoop, widths and offsets (§7.4.6.1, §7.4.6.2.1)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ossatura.base.arrays import Floats, floats, ints
from ossatura.base.i18n import msg, tr
from ossatura.base.units import MM_PER_M
from ossatura.design.beams.anchoring import Spot
from ossatura.design.beams.demand import STRIDE, Demand
from ossatura.design.beams.findings import Finding, cm_up, worse_face
from ossatura.design.beams.frames import carries_column, is_dissipative, joint_compression
from ossatura.design.beams.limits import detailing
from ossatura.design.beams.placed import Placed
from ossatura.design.checks import Step
from ossatura.design.context import Context
from ossatura.design.joints.concrete import FCTM, joint_concrete
from ossatura.ntc import beams
from ossatura.rebar.beam_axis import Span

JOINT_BAR = detailing("joint_bar", "7.4.6.2.1", msg("Diameter of the bars in the joint"), "mm")
FIRST_HOOP = detailing("first_hoop", "7.4.6.2.1", msg("First hoop near the column"), "cm")
FLAT_WIDTH = detailing("flat_width", "7.4.6.1.1", msg("Width of a flat beam"), "cm")
CARRIED_COLUMN = detailing("carried_column", "7.4.6.1.1", msg("A beam under a column has two supports, in line"), "cm")
_IN_LINE = 0.01


def column_hinges(demand: Demand, numbers: list[int]) -> Floats:
    """For each hinge at a column: its span, its sense, hc, νd, whether the joint is interior, and its fctm."""
    rows = []
    for g in numbers:
        travata = demand.travate[g]
        for hinge in demand.frames[g].hinges:
            joint = travata.joints[hinge.joint]
            if joint.support == "column":
                axial = joint_compression(demand.context)[demand.context.placement.tied_to[joint.node]]
                interior = 0 < hinge.joint < len(travata.spans) or any(
                    abs(demand.context.placement.axes[m, 0] @ travata.spans[hinge.span].along) > 0.9
                    for m in joint.crossing
                )
                span, depth = travata.spans[hinge.span], joint.high - joint.low
                fctm = joint_concrete(demand.context)[span.member, int((hinge.sense < 0) != span.flipped), FCTM]
                rows.append((demand.first_span[g] + hinge.span, hinge.sense, depth, axial, interior, fctm))
    return floats(rows).reshape(-1, 6).T


def joint_bars(placed: Placed) -> Finding:
    """The bars pushed into a joint take no more than they can be pulled with, so ρcomp/ρ stops at 1."""
    span, sense, depth, axial, interior, fctm = column_hinges(placed.demand, list(placed.cages))
    points = np.where(sense > 0, placed.first_of(ints(span)), placed.last_of(ints(span)))
    present, fyd = placed.steel.present[:, points], placed.at.fyd[points]
    shares = np.minimum(present[::-1] / np.maximum(present, 1e-9), 1) * interior
    alphas = beams.joint_bar_share(placed.context.ductility or "", fctm, fyd, axial, shares)
    own = face, _ = worse_face(placed.steel.thickest[:, points] / alphas)
    diameter, alpha, share = placed.steel.thickest[:, points][own], alphas[own], shares[own]
    limit = alpha * depth * MM_PER_M

    def explain(i: int) -> list[Step]:
        overstrength, kD = ("1.2", "1") if placed.context.ductility == "A" else ("1", "2/3")
        numbers = (
            f"7.5·{fctm[i]:.2f}/({overstrength}·{fyd[i]:.1f})·(1 + 0.8·{axial[i]:.3f})/(1 + 0.75·{kD}·{share[i]:.2f})"
        )
        return [
            Step(
                tr("Interior joint") if interior[i] else tr("Exterior joint"),
                "αbL = 7.5·fctm/(γRd·fyd)·(1 + 0.8·νd)/(1 + 0.75·kD·ρcomp/ρ)",
                numbers,
                f"{alpha[i]:.4f}",
            ),
            Step(tr("Limit"), "αbL·hc", f"{alpha[i]:.4f}·{MM_PER_M * depth[i]:.0f}", f"{limit[i]:.1f} mm"),
        ]

    def cure(i: int) -> str:
        wider = cm_up(diameter[i] / MM_PER_M / alpha[i])
        if limit[i] < beams.LEAST_SEISMIC_BAR:
            return tr("Not even Ø 14 may pass: lengthen the column to {side} cm along the beam.", side=wider)
        return tr(
            "Use bars of Ø {diameter} at most, or lengthen the column to {side} cm along the beam.",
            diameter=2 * int(limit[i] / 2),
            side=wider,
        )

    return Finding(JOINT_BAR, diameter, limit, explain, cure, face=face, halves=True, points=points)


def support_spots(placed: Placed) -> Iterator[Spot]:
    context = placed.context
    for g, cage in placed.cages.items():
        travata, frame, base = placed.demand.travate[g], placed.demand.frames[g], g * STRIDE
        for hinge in frame.hinges:
            span, joint, key = travata.spans[hinge.span], travata.joints[hinge.joint], base + hinge.face
            if hinge.sense > 0:
                gaps = [zone.start - hinge.face for zone in cage.stirrups if zone.end > hinge.face]
            else:
                gaps = [hinge.face - zone.end for zone in cage.stirrups if zone.start < hinge.face]
            gap = max(min(gaps, default=span.end - span.start), 0.0)
            yield Spot(
                FIRST_HOOP, key, -1, round(100 * gap, 4), 100 * beams.FIRST_HOOP, partial(_first_hoop_words, gap)
            )
            if joint.support == "column" and span.width > span.depth:
                most = float(beams.greatest_flat_width(joint.width, span.depth))
                yield Spot(
                    FLAT_WIDTH, key, -1, 100 * span.width, 100 * most, partial(_flat_words, span, joint.width, most)
                )
        for index, joint in enumerate(travata.joints):
            span = travata.spans[min(index, len(travata.spans) - 1)]
            if carries_column(joint) and is_dissipative(context, span.member) and _carries_it(placed, g, index):
                yield _carried_column(placed, g, index)


def _carries_it(placed: Placed, g: int, index: int) -> bool:
    """Not if the travata itself rests there on another beam."""
    stretches = placed.demand.frames[g].stretches
    return not any(
        (index == s.first and not s.free_start) or (index == s.last + 1 and not s.free_end) for s in stretches
    )


def _offset(context: Context, span: Span, column: int) -> float:
    placement = context.placement
    x, y, _ = (placement.end[column] + placement.to_solid[column]).tolist()
    return abs(float((x - span.origin[0]) * span.across[0] + (y - span.origin[1]) * span.across[1]))


def _carried_column(placed: Placed, g: int, index: int) -> Spot:
    travata = placed.demand.travate[g]
    bay = next(bay for bay in placed.demand.frames[g].bays if index <= bay.last + 1)
    ends = [
        (travata.joints[bay.first], travata.spans[bay.first]),
        (travata.joints[bay.last + 1], travata.spans[bay.last]),
    ]
    held = all(joint.support in ("column", "restraint") for joint, _ in ends)
    columns = [(span, joint.below) for joint, span in ends if joint.below >= 0]
    offset = max((_offset(placed.context, span, column) for span, column in columns), default=0.0)

    def words() -> tuple[list[Step], str]:
        if not held:
            return [], tr("A beam that carries a column must rest on a column or a wall at both ends.")
        return [Step(tr("Offset"), "e", "", f"{100 * offset:.1f} cm")], tr(
            "Centre the beam on the columns that carry it."
        )

    return Spot(
        CARRIED_COLUMN,
        g * STRIDE + travata.joints[index].at,
        -1,
        100 * offset,
        100 * _IN_LINE,
        words,
        None if held else np.inf,
    )


def _first_hoop_words(gap: float) -> tuple[list[Step], str]:
    return [Step(tr("From the face"), "", "", f"{100 * gap:.1f} cm ≤ 5 cm")], tr(
        "Start the stirrups within 5 cm of the face."
    )


def _flat_words(span: Span, column: float, most: float) -> tuple[list[Step], str]:
    numbers = f"min({100 * column:.0f} + {100 * span.depth:.0f}; 2·{100 * column:.0f})"
    cure = tr("Narrow the beam to {width:.0f} cm, or widen the column to {side} cm.",
              width=100 * most, side=cm_up(max(span.width - span.depth, span.width / 2)))  # fmt: skip
    return [Step(tr("Limit"), "min(bc + h; 2·bc)", numbers, f"{100 * most:.0f} cm")], cure
