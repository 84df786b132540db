"""The rules of beams (§4.1.6.1.1, §7.4.4.1.1, §7.4.6.1.1, §7.4.6.2.1), for one that has a column's cage.

Its top and bottom are the faces across the more upright of its two axes. The steel of a face is that on its side of
the centroid.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ossatura.base.arrays import Floats, Ints, floats, ints
from ossatura.base.i18n import msg, tr
from ossatura.base.units import CM_PER_M, KPA_PER_MPA, MM_PER_M
from ossatura.design.checks import CheckBatch, Rule
from ossatura.design.columns.bars import Bars
from ossatura.design.columns.capacity import greatest_strength
from ossatura.design.columns.demands import axial_range
from ossatura.design.columns.hoops import ENDS, Bound, HoopRules
from ossatura.design.columns.limits import Limits, detailing
from ossatura.design.columns.lines import joint_nodes
from ossatura.design.columns.members import dissipative_class, members_of, stem_widths
from ossatura.design.columns.rows import CM2, At, Rows, quotient
from ossatura.design.columns.shape import Fit
from ossatura.design.columns.shear import Cases
from ossatura.design.columns.splices import room
from ossatura.design.context import Context
from ossatura.design.joints.concrete import FCTM, joint_concrete
from ossatura.design.reinforcement import BeamEnds, Group
from ossatura.ntc import beams, columns
from ossatura.ntc.columns import DuctilityClass
from ossatura.rebar.column_cage import ColumnCage
from ossatura.rebar.column_layouts import Layout
from ossatura.section.reinforced import bar_area

LEAST_DIAMETER = float(beams.LEAST_SEISMIC_BAR)


def _rule(key: str, clause: str, title: str, unit: str) -> Rule:
    return detailing(f"biaxial_beam.{key}", clause, title, unit)


LEAST_STEEL = _rule("least_steel", "4.1.6.1.1", msg("Least steel of a face"), "cm²")
MOST_STEEL = _rule("most_steel", "4.1.6.1.1", msg("Greatest steel of a face"), "cm²")
SEISMIC_STEEL = _rule("seismic_steel", "7.4.6.2.1", msg("Least steel of a face"), "cm²")
MOST_SEISMIC_STEEL = _rule("most_seismic_steel", "7.4.6.2.1", msg("Greatest steel of a face"), "cm²")
THROUGH_BARS = _rule("through_bars", "7.4.6.2.1", msg("Two Ø14 bars at the top and at the bottom"), "")
JOINT_BARS = _rule("joint_bars", "7.4.6.2.1", msg("Diameter of the bars in a joint"), "mm")
WIDTH = _rule("width", "7.4.6.1.1", msg("Least width"), "cm")
FLAT_WIDTH = _rule("flat_width", "7.4.6.1.1", msg("Width of a flat beam"), "cm")
SPACING = _rule("hoop_spacing", "4.1.6.1.1", msg("Spacing of hoops"), "cm")
END_SPACING = _rule("end_hoop_spacing", "7.4.6.2.1", msg("Spacing of hoops in dissipative zones"), "cm")
DIAMETER = _rule("end_hoop_diameter", "7.4.6.2.1", msg("Diameter of hoops in dissipative zones"), "mm")
END_LENGTH = _rule("dissipative_length", "7.4.6.1.1", msg("Length of the end zones"), "cm")
REVERSAL = Rule("biaxial_beam.shear_reversal", "7.4.4.1.1", msg("Reversed shear without diagonal bars"), "kN")

_FACE = 0.4
"""A bar stands at a face if it lies beyond this share of the way from the centroid to the outermost bar."""


def upright_axis(context: Context, members: Ints) -> Ints:
    """0 for y, 1 for z."""
    rise = np.abs(context.placement.axes[members, 1:, 2])
    return ints(rise[:, 1] >= rise[:, 0] - 1e-9)


def ends(context: Context, groups: Sequence[Group]) -> BeamEnds:
    members = ints([group.members[0] for group in groups])
    cages = [group.cage for group in groups if isinstance(group.cage, ColumnCage)]
    bars = Bars(context, {member: Layout(c.bars, c.ties) for member, c in zip(members.tolist(), cages, strict=True)})
    axis, every = upright_axis(context, members), np.arange(len(members))
    up = context.placement.axes[members, 1:, 2] + 1e-9 * np.eye(2)[axis]
    toward = (up / np.linalg.norm(up, axis=1, keepdims=True))[:, None, None] * floats([1, -1])[:, None]
    moments = np.stack([greatest_strength(context, bars, members, end, toward)[:, 0] for end in (0, 1)], axis=2)
    halves = bars.values(_face_areas)[members, axis]
    top, bottom = np.where(up[every, axis] > 0, halves.T, halves.T[::-1])
    lever = bars.values(lambda fit: np.ptp(fit.spots, axis=0))[members, axis]
    return BeamEnds(
        moments[:, 0],
        moments[:, 1],
        *(np.column_stack([each] * 2) for each in (top, bottom, bars.thickest[members], lever)),
    )


def beam_hoop_rules(context: Context, bars: Bars, members: Ints, diameter: Floats) -> HoopRules:
    found, axis = members_of(context), upright_axis(context, members)
    depth, thinnest = bars.effective_depth[members, axis, None], bars.thinnest[members, None]
    legs_over_need = quotient(bars.legs[members], beams.least_stirrups(found.web_widths[members])).min(axis=1)
    for_area = np.maximum(bar_area(diameter) * legs_over_need[:, None], 1e-4)
    usual = np.minimum(beams.greatest_stirrup_spacing(depth, thinnest), for_area)

    def sizes(at: At, depth: Floats = depth) -> dict[str, str]:
        return {
            "d": f"{MM_PER_M * depth[at[0], 0]:.0f}",
            "bar": f"{thinnest[at[0], 0]:g}",
            "hoop": f"{diameter[at]:.0f}",
        }

    def usual_numbers(at: At) -> str:
        return "min(0.8·{d}; 333; 15·{bar}; {area:.0f})".format(area=MM_PER_M * for_area[at], **sizes(at))

    spacing = Bound(SPACING, usual, np.ones(4, dtype=bool), "min(0.8·d; 333 mm; 15·Ø; Asw/(1.5·b))", usual_numbers)
    if (ductility := dissipative_class(context)) is None:
        return HoopRules([spacing], [], None)
    # The hinge is as deep as the section, even where a flange is its best strip for shear.
    whole = np.maximum(depth, bars.values(lambda fit: np.ptp(fit.spots, axis=0))[members, axis, None])
    zones, close = (
        ENDS & found.primary[members, None],
        beams.greatest_hoop_spacing(ductility, whole, thinnest, diameter),
    )
    pattern = "min({d}/4; 175; 6·{bar}; 24·{hoop})" if ductility == "A" else "min({d}/4; 225; 8·{bar}; 24·{hoop})"
    formula = pattern.format(d="d", bar="Ø", hoop="Øw")

    nodes, placement = joint_nodes(context)[members], context.placement
    planted = ((placement.column_above[nodes] >= 0) & (placement.column_below[nodes] < 0)).any(axis=1)
    times = np.where(planted, beams.UNDER_COLUMN_DEPTHS, beams.DISSIPATIVE_DEPTHS[ductility])
    height = found.sizes[members, axis]
    length = np.minimum(times * height, found.clear[members]) * found.primary[members]
    return HoopRules(
        [spacing, Bound(END_SPACING, close, zones, formula, lambda at: pattern.format(**sizes(at, whole)))],
        [Bound(DIAMETER, floats(beams.LEAST_HOOP), zones, "6 mm", lambda at: "")],
        Bound(END_LENGTH, length[:, None], ENDS, "k·h", lambda at: f"{times[at[0]]:g}·{CM_PER_M * height[at[0]]:.0f}"),
    )


def bar_shortage(context: Context, bars: Bars, members: Ints) -> Floats:
    """Above 1 where a face wants more steel."""
    faces, axis = bars.values(_face_areas)[members].min(axis=2), upright_axis(context, members)
    seismic = quotient(_least_seismic(context, members), faces[np.arange(len(members)), axis])
    return floats(np.maximum(quotient(_least_steel(context, bars, members), faces).max(axis=1), seismic))


def check_beam_bars(context: Context, bars: Bars, members: Ints) -> Iterator[CheckBatch]:
    found, limits, every = members_of(context), Limits(Rows(context, members)), np.arange(len(members))
    faces, least = CM2 * bars.values(_face_areas)[members], CM2 * _least_steel(context, bars, members)
    worst = every, quotient(least, faces.min(axis=2)).argmax(axis=1)
    more, less = (
        msg("Raise the steel of each face to {limit} cm²."),
        msg("Cut the steel of the heavier face to {limit} cm²."),
    )
    yield limits.at_least(LEAST_STEEL, faces.min(axis=2)[worst], least[worst], "max(0.26·fctm/fyk; 0.0013)·bt·d", more)
    yield limits.at_most(
        MOST_STEEL, faces.max(axis=(1, 2)), CM2 * beams.GREATEST_STEEL * found.area[members], "0.04·Ac", less
    )
    if (ductility := dissipative_class(context)) is None:
        return
    web = CM2 * _web_area(context, members)
    axis, primary = upright_axis(context, members), found.primary[members]
    light, heavy, share = (
        faces[every, axis].min(axis=1),
        faces[every, axis].max(axis=1),
        CM2 * _least_seismic(context, members),
    )
    yield limits.at_least(
        SEISMIC_STEEL, light, np.maximum(share, heavy / 2), "max(1.4/fyk·b·h; As/2)", more, where=primary
    )
    yield limits.at_most(
        MOST_SEISMIC_STEEL,
        heavy,
        web * beams.greatest_seismic_ratio(light / web, _material(context, members)[1]),
        "As,comp + 3.5/fyk·b·h",
        less,
        where=primary,
    )
    thick = bars.values(lambda fit: _beyond(fit, floats(fit.areas >= bar_area(LEAST_DIAMETER)), _FACE))[
        members, axis
    ].min(axis=1)
    yield limits.at_least(
        THROUGH_BARS, thick, 2, "", msg("Put two bars of Ø14 or more at the top and at the bottom."), where=primary
    )
    allowed = np.minimum(*(_joint_bar_limit(context, members, end, ductility) for end in (0, 1)))
    formula = "7.5·fctm/(γRd·fyd)·(1 + 0.8·νd)/(1 + 0.75·kD·ρcomp/ρ)·hc"
    cure = msg("Use bars of at most Ø{limit}, or deepen the column.")
    yield limits.at_most(
        JOINT_BARS, bars.thickest[members], allowed, formula, cure, where=primary & np.isfinite(allowed)
    )


def check_beam_section(context: Context, bars: Bars, members: Ints, capacity: Cases) -> Iterator[CheckBatch]:
    if not dissipative_class(context):
        return
    found, limits, axis = members_of(context), Limits(Rows(context, members)), upright_axis(context, members)
    primary, width, height = (
        found.primary[members],
        CM_PER_M * stem_widths(context)[members, axis],
        CM_PER_M * found.sizes[members, axis],
    )
    yield limits.at_least(
        WIDTH,
        width,
        np.maximum(CM_PER_M * beams.LEAST_WIDTH, beams.LEAST_WIDTH_OVER_DEPTH * height),
        "max(20 cm; h/4)",
        msg("Widen the beam to {limit} cm."),
        where=primary,
    )
    column = CM_PER_M * np.minimum(*(_column_size(context, members, end, across=True) for end in (0, 1)))
    flat = primary & (width > height) & np.isfinite(column)
    yield limits.at_most(
        FLAT_WIDTH,
        width,
        beams.greatest_flat_width(column, height),
        "min(bc + h; 2·bc)",
        msg("Narrow the beam to {limit} cm."),
        where=flat,
    )
    if context.ductility == "A":
        shear = capacity.forces[np.arange(len(members)), ::2, axis, axis].max(axis=1)
        limit = (
            KPA_PER_MPA * found.fctd[members] * found.web_widths[members, axis] * bars.effective_depth[members, axis]
        )
        cure = msg(
            "Over {limit} kN the beam needs diagonal bars, which this cage cannot hold. "
            "Enlarge the section, or make the beam secondary."
        )
        yield limits.at_most(REVERSAL, shear, limit, tr("fctd·bw·d, for a full reversal"), cure, where=primary)


def _beyond(fit: Fit, amounts: Floats, share: float) -> Floats:
    """(2 axes, the + and the − face). With no `share` a bar on the axis counts half for each."""
    along = fit.spots.T[:, None] * floats([1, -1])[:, None]
    past = along - share * along.max(axis=2, keepdims=True)
    return floats(np.where(np.abs(past) < 1e-3, 0.0 if share else 0.5, past > 0) @ amounts)


def _face_areas(fit: Fit) -> Floats:
    return _beyond(fit, fit.areas, 0.0)


def _material(context: Context, members: Ints) -> Floats:
    """fctm and fyk."""
    placement = context.placement
    return floats([(each.concrete.fctm, each.steel.fyk) for each in placement.profiles])[
        placement.profile_index[members]
    ].T


def _least_steel(context: Context, bars: Bars, members: Ints) -> Floats:
    fctm, fyk = _material(context, members)[..., None]
    return beams.least_tension_steel(fctm, fyk, members_of(context).web_widths[members], bars.effective_depth[members])


def _web_area(context: Context, members: Ints) -> Floats:
    found, axis = members_of(context), upright_axis(context, members)
    return floats(stem_widths(context)[members, axis] * found.sizes[members, axis])


def _least_seismic(context: Context, members: Ints) -> Floats:
    applies = members_of(context).primary[members] & bool(dissipative_class(context))
    return floats(beams.least_seismic_ratio(_material(context, members)[1]) * _web_area(context, members) * applies)


def _supports(context: Context, members: Ints, end: int) -> Ints:
    column = context.placement.column_below[joint_nodes(context)[members, end]]
    return np.where(members_of(context).column[column], column, -1)


def _column_size(context: Context, members: Ints, end: int, *, across: bool) -> Floats:
    """Of the column under one end, along the beam or across it; infinite where there is none."""
    placement, column = context.placement, _supports(context, members, end)
    heading = np.abs(np.einsum("mai,mi->ma", placement.axes[column, 1:], placement.axes[members, 0]))
    return np.where(column >= 0, members_of(context).sizes[column, heading.argmax(axis=1) ^ across], np.inf)


def _joint_bar_limit(context: Context, members: Ints, end: int, ductility: DuctilityClass) -> Floats:
    """With ρcomp = ρ where the bars run on into another beam, as a symmetric cage has."""
    found, fctm = members_of(context), joint_concrete(context)[members, end, FCTM]
    above = context.placement.column_above[joint_nodes(context)[members, end]]
    axial = columns.axial_ratio(axial_range(context).seismic[above, 0, 0], found.area[above], found.fcd[above])
    interior = floats([room(context, member, end).laps for member in members.tolist()])
    share = beams.joint_bar_share(ductility, fctm, found.fyd[members], np.maximum(axial, -1) * (above >= 0), interior)
    return floats(MM_PER_M * share * _column_size(context, members, end, across=False))
