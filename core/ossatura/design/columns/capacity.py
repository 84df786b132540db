"""Capacity design of one member: its shear, and the base of a column (§7.4.4.2.1, §7.4.4.1.1, §7.2.2)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ossatura.analysis.results import MY, MZ, VY, VZ, T
from ossatura.base.arrays import Floats, Ints, floats
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import CheckBatch, Rule, Step
from ossatura.design.columns.bars import Bars
from ossatura.design.columns.bases import bases
from ossatura.design.columns.demands import axial_range, earthquake
from ossatura.design.columns.lines import on_shells, supported
from ossatura.design.columns.members import free_ends, free_heights, hinged, members_of, overstrength, spans
from ossatura.design.columns.rows import At, Rows, along, quotient
from ossatura.design.columns.shear import Cases, Zoned
from ossatura.design.context import Context
from ossatura.design.joints.frames import BeamSteel, by_sense, cosines, framed, plan_axes
from ossatura.design.joints.hierarchy import SENSES, column_end
from ossatura.ntc import columns
from ossatura.ntc.columns import DuctilityClass

CAPACITY_SHEAR = Rule("column.capacity_shear", "7.4.4.2.1", msg("Shear from capacity design"), "kN")
BEAM_CAPACITY_SHEAR = Rule("biaxial_beam.capacity_shear", "7.4.4.1.1", msg("Shear from capacity design"), "kN")
BASE = Rule("column.base", "7.4.4.2.1", msg("The base is as strong as the head"), "kNm", "detailing")

TOWARD = np.eye(2)[:, None] * SENSES[:, None]
"""(2 axes, 2 senses, y and z)."""
_AXIAL_STEPS = np.linspace(0, 1, 5)


class EndMoments(NamedTuple):
    """(members, 2 axes, 2 senses of sway): the strength of one end, and the most that its joint can put into it."""

    strength: Floats
    moment: Floats


def greatest_strength(context: Context, bars: Bars, members: Ints, end: int, toward: Floats) -> Floats:
    """MRd over the range of the seismic axial force, shaped like `toward` without its last axis."""
    low, high = -axial_range(context).seismic[members, end].T
    axial = (low[:, None] + (high - low)[:, None] * _AXIAL_STEPS)[:, None, None]
    return floats(
        bars.domains().greatest(bars.which[members, None, None, None], axial, toward[..., None, :]).max(axis=3)
    )


def end_moments(context: Context, bars: Bars, steel: BeamSteel, members: Ints, end: int) -> EndMoments:
    placement, found = context.placement, members_of(context)
    strength = greatest_strength(context, bars, members, end, (1 - 2 * end) * TOWARD[None])
    fixed = ~hinged(context)[members, end] & ~free_ends(context)[members, end, None]
    if not found.column[members].any():
        return EndMoments(strength, strength * fixed[..., None])
    neighbour = (found.above if end else found.below)[members]
    joint, directions = members if end else neighbour, plan_axes(context)[members]
    other = column_end(context, bars, neighbour, 1 - end, directions, biaxial=False).resistance
    of_beams = by_sense(cosines(context, joint, directions), steel.sagging[joint], steel.hogging[joint])
    limited = framed(context, joint, directions) & (joint >= 0)[:, None]
    if end:
        node = placement.nodes[members, 1]
        fixed &= (
            limited | ((placement.column_above[node] >= 0) | (supported(context) | on_shells(context))[node])[:, None]
        )
    else:
        limited &= np.isnan(free_heights(context)[members, None]) & ~bases(context)[members, None]
    # Across a bare node the hinge may form in the next member.
    split = spans(context).top[members if end else neighbour] != (members if end else neighbour)[:, None]
    unlimited = np.maximum(strength, other * split[..., None])
    moment = np.where(limited[..., None], columns.end_moment(strength, of_beams, strength + other), unlimited)
    return EndMoments(strength, np.where(fixed[..., None], moment, 0.0))


def capacity_cases(
    context: Context, bars: Bars, steel: BeamSteel, members: Ints, zoned: Zoned, ductility: DuctilityClass
) -> Cases:
    """One for sway along each axis, with the other shear and the torque of the analysis."""
    found, forces, faces = members_of(context), earthquake(context), context.results.stations.at_faces[members]
    is_column = bool(found.column[members].any())
    factor = overstrength(
        context,
        columns.SHEAR_OVERSTRENGTH[ductility]
        if is_column
        else context.project.edition.beam_shear_overstrength[ductility],
    )
    foot, head = (end_moments(context, bars, steel, members, end) for end in (0, 1))
    free = free_heights(context)[members, None]
    height = np.fmin(spans(context).clear[members], free)
    sense = np.nan_to_num(foot.moment + head.moment, nan=np.inf).round(6).argmax(axis=2)
    worst = (*np.indices(sense.shape), sense)
    swaying = columns.capacity_shear(foot.moment[worst], head.moment[worst], height, factor)

    gravity, sizes = (
        forces.gravity[zoned.stations][..., [VY, VZ, T]],
        forces.magnitudes[:, zoned.stations][..., [VY, VZ, T]],
    )
    from_end_moments = np.diff(forces.gravity[faces][..., [MZ, MY]], axis=1) / found.clear[members, None, None]
    capacity = swaying[:, None] + np.abs(gravity[..., :2] - from_end_moments)
    # The analysis knows nothing of the infill that shortens a column.
    ceiling = np.abs(gravity[..., :2]) + forces.to_non_dissipative * sizes[..., :2].max(axis=0)
    ceiling[np.isfinite(free[:, 0]) | (not context.project.column_detailing.shear_ceiling)] = np.inf
    cases = []
    for axis in (0, 1):
        main = sizes[..., axis].max(axis=2).argmax(axis=0)
        # Who takes the non-dissipative demand takes all of it: the other shear and the torque too.
        scale = np.where((ceiling < capacity)[..., axis].any(axis=1), forces.to_non_dissipative, 1.0)
        cases.append(np.abs(gravity) + scale[:, None, None] * sizes[main, np.arange(len(members))])
        cases[axis][..., axis] = np.minimum(capacity[..., axis], ceiling[..., axis])

    def steps(row: int, axis: int) -> list[Step]:
        at = row, axis, sense[row, axis]
        formula = "Mc,Rd·min(1; ΣMb,Rd/ΣMc,Rd)" if is_column else "MRd"
        lines = [
            Step(
                what,
                formula,
                f"{end.strength[at]:.1f}·{quotient(end.moment[at], end.strength[at]):.3f}",
                f"{end.moment[at]:.1f} kNm",
            )
            for what, end in (("Mi", foot), ("Ms", head))
        ]
        numbers = f"{factor:.2f}·({head.moment[at]:.1f} + {foot.moment[at]:.1f})/{height[row, axis]:.2f}"
        lines.append(Step(tr("Shear of the end moments"), "γRd·(Ms + Mi)/lp", numbers, f"{swaying[row, axis]:.1f} kN"))
        if (loads := capacity[row, :, axis].max() - swaying[row, axis]) > 0.05:
            lines.append(Step(tr("Shear of the loads on the member"), "Vg", result=f"{loads:.1f} kN"))
        if (ceiling < capacity)[row, :, axis].any():
            lines.append(
                Step(
                    tr("At most the shear of a non-dissipative analysis (§7.2.2)"),
                    result=f"{ceiling[row, :, axis].max():.1f} kN",
                )
            )
        return lines

    def name(row: int, zone: int, axis: int) -> str:
        return f"SLV, {along((row, axis))}"

    rule = CAPACITY_SHEAR if is_column else BEAM_CAPACITY_SHEAR
    return Cases(rule, zoned.greatest(floats(cases)), name, found.primary[members], steps)


def base_strengths(context: Context, bars: Bars, members: Ints) -> tuple[Floats, Floats]:
    """(members, 2 axes): MRd of the head of the storey and of the foot, both at the axial force of the foot."""
    top, axial = spans(context).top[members], -axial_range(context).seismic[members, 0][:, None, None]
    head, foot = (
        bars.domains().greatest(which[..., None, None], axial, TOWARD[None, :, :, None])
        for which in (bars.which[top], np.repeat(bars.which[members, None], 2, axis=1))
    )
    worst = quotient(head, foot).reshape(len(members), 2, -1).round(9).argmax(axis=2)[..., None]
    head, foot = (np.take_along_axis(each.reshape(len(members), 2, -1), worst, axis=2)[..., 0] for each in (head, foot))
    return head, foot


def check_base(context: Context, bars: Bars, members: Ints, developed: Floats) -> Iterator[CheckBatch]:
    """`developed` is the share of their strength that the bars' anchorage gives them at the foot."""
    found = members_of(context)
    head, foot = base_strengths(context, bars, members)
    given = foot * developed[:, None]

    def cure(at: At) -> str:
        if developed[at[0]] < 1:
            return tr("Anchor the starters fully: they develop {share:.0%} of their strength.", share=developed[at[0]])
        top = spans(context).top[members[at[0]], at[1]]
        return tr(
            "Give the base the strength of {name} above it: {moment:.0f} kNm.",
            name=context.placement.names[top],
            moment=head[at],
        )

    yield Rows(context, members).compare(
        BASE,
        head,
        given,
        lambda at: [
            Step(tr("Head of the storey"), "Mc,Rd", result=f"{head[at]:.1f} kNm"),
            Step(
                tr("Base, as far as its bars are anchored"),
                "Mc,Rd·lb/lbd",
                f"{foot[at]:.1f}·{developed[at[0]]:.2f}",
                f"{given[at]:.1f} kNm",
            ),
        ],
        cure,
        where=(bases(context)[members] & found.primary[members])[:, None] & ~hinged(context)[members, 0],
        place=along,
        x=context.placement.faces[members, :1],
    )
