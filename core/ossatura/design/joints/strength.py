"""The strut and the hoops of a joint, and beams that meet it off centre (§7.4.4.3.1, §7.4.6.1.3)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ossatura.analysis.results import VY, VZ
from ossatura.base.arrays import Bools, Floats, Ints, floats
from ossatura.base.i18n import msg, tr
from ossatura.base.units import CM_PER_M, KPA_PER_MPA
from ossatura.design.checks import CheckBatch, Rule, Step
from ossatura.design.columns import cures
from ossatura.design.columns.bars import Bars, Hoops
from ossatura.design.columns.demands import axial_range, earthquake
from ossatura.design.columns.members import dissipative_class, members_of, overstrength
from ossatura.design.columns.rows import CM2, At, Rows, quotient, up_to_five
from ossatura.design.context import Context
from ossatura.design.joints import frames
from ossatura.design.joints.concrete import FCD, FCK, FCTD, joint_concrete
from ossatura.design.joints.frames import ALIGNED, BeamSteel
from ossatura.design.joints.hierarchy import joint_along
from ossatura.ntc import columns, joints
from ossatura.section.reinforced import bar_area

STRUT = Rule("joint.strut", "7.4.4.3.1", msg("Joint: diagonal strut"), "kN")
HOOPS = Rule("joint.hoops", "7.4.4.3.1", msg("Joint: diagonal tension"), "kN")
OFFSET = Rule("joint.beam_offset", "7.4.6.1.3", msg("Joint: offset of the beams"), "cm", "detailing")
ECCENTRIC = Rule("joint.eccentric_beam", "7.4.6.1.3", msg("Joint: hoops for an eccentric beam"), "kN", unconfirmed=True)

_WIDENINGS = np.arange(1, 41) * 0.05


class Panels(NamedTuple):
    """(joints, 2 axes). Axial ratios are of the column above, but for `holding`, which goes with `anchored`."""

    applies: Bools
    interior: Bools
    factor: float
    fyd: Floats  # of the beams
    steel: Floats
    column_shear: Floats
    shear: Floats
    beam_width: Floats
    width: Floats
    bar_distance: Floats
    lever: Floats
    most_axial: Floats
    least_axial: Floats
    anchored: Floats
    holding: Floats
    against_cracking: Floats
    after_cracking: Floats
    offset: Floats
    off_centre: Bools
    bar_force: Floats  # of the beam farthest off centre

    @property
    def hoop_force(self) -> Floats:
        return np.where(self.applies, np.minimum(self.against_cracking, self.after_cracking), 0.0)

    @property
    def splitting(self) -> Floats:
        """The couple of an eccentric beam's bars, over the column's depth: it pulls on the legs across the beam."""
        return np.where(self.off_centre, self.bar_force * self.offset / self.bar_distance, 0.0)


def panels(context: Context, bars: Bars, steel: BeamSteel, members: Ints) -> Panels:
    """A non-dissipative structure follows CD"B" (§7.4.1)."""
    found, arms, directions = members_of(context), frames.arms_of(context), frames.plan_axes(context)[members]
    cosine = frames.cosines(context, members, directions) * arms.framing[members, None]
    above = context.placement.column_above[context.placement.nodes[members, 1]]
    weight, primary = np.abs(cosine), found.primary[members, None]
    entering = (weight > 0) & (weight >= np.minimum(ALIGNED, weight.max(axis=2, keepdims=True)))
    interior = np.asarray((cosine > ALIGNED).any(axis=2) & (cosine < -ALIGNED).any(axis=2))
    factor = overstrength(context, joints.OVERSTRENGTH[dissipative_class(context) or "B"])
    fyd = np.where(weight > 0, found.fyd[arms.beam[members, None]], 0.0).max(axis=2)
    top, bottom = steel.top[members], steel.bottom[members]
    area = frames.by_sense(cosine, bottom, top).max(axis=2)
    column_shear = _column_shear(context, above, directions)
    shear = joints.shear_demand(area, fyd, column_shear, factor)

    beam_width = np.where(entering, arms.width[members, None], 9.0).min(axis=2)
    width = joints.effective_width(found.web_widths[members], beam_width, found.web_depths[members])
    bar_distance = bars.values(lambda fit: fit.bar_spread)[members]
    moments = frames.by_sense(cosine, *((top + bottom) * steel.lever[members],) * 2)[..., 0]
    lever = quotient(moments, frames.by_sense(cosine, top + bottom, top + bottom)[..., 0])
    fcd, fctd = (joint_concrete(context)[members, 1, which, None] for which in (FCD, FCTD))
    least, most = _axial_ratios(context, above, 0, fcd)
    anchored = np.where(interior, area, frames.by_sense(cosine, bottom, bottom)[..., 0])
    holding = np.where(interior, least, _axial_ratios(context, members, 1, fcd)[0])

    offsets = np.where(entering, arms.offset[members, None], 0.0)
    far = offsets > columns.greatest_beam_offset(found.sizes[members, ::-1, None]) + 1e-6
    off_centre = far.any(axis=2) & primary & (dissipative_class(context) is not None)
    return Panels(
        frames.framed(context, members, directions) & primary & ~_exempt(context)[members, None],
        interior, factor, fyd, area, column_shear, shear, beam_width, width, bar_distance, lever,
        np.repeat(most, 2, axis=1), np.repeat(least, 2, axis=1), anchored, holding,
        joints.hoop_force_against_cracking(shear, width, bar_distance, lever, least, fcd, fctd),
        joints.hoop_force_after_cracking(anchored, fyd, holding, factor),
        offsets.max(axis=2), off_centre,
        joints.shear_demand(frames.by_sense(cosine * far, bottom, top).max(axis=2), fyd, 0.0, factor),
    )  # fmt: skip


def layer_force(context: Context, bars: Bars, members: Ints, diameter: Floats) -> Floats:
    """(joints, 2 axes): what one layer of hoops carries at yield."""
    return floats(KPA_PER_MPA * (bar_area(diameter) * members_of(context).fyd[members])[:, None] * bars.legs[members])


def widest_spacing(found: Panels, layer: Floats) -> Floats:
    """At which whole layers between the beams' bars carry what is asked of them."""
    layers = np.ceil(np.maximum(quotient(found.hoop_force, layer), quotient(found.splitting, layer[:, ::-1])) - 1e-9)
    return floats(np.where(layers > 0, found.lever / np.maximum(layers, 1), np.inf).min(axis=1))


def check_strength(context: Context, bars: Bars, steel: BeamSteel, members: Ints, hoops: Hoops) -> Iterator[CheckBatch]:
    rows, found = Rows(context, members), panels(context, bars, steel, members)
    yield _check_strut(rows, found)
    yield from _check_hoops(rows, bars, found, hoops)
    if dissipative_class(context):
        yield _check_offset(rows, found)


def _exempt(context: Context) -> Bools:
    """By the edition, or by C7.4.4.3.1 where the designer follows it."""
    confined = frames.fully_confined(context)
    if context.ductility not in context.project.edition.joint_strength_classes:
        return np.ones_like(confined)
    if context.project.column_detailing.joint_strength == "decree" or context.ductility == "A":
        return np.zeros_like(confined)
    return confined | (context.ductility == "ND")


def _axial_ratios(context: Context, members: Ints, end: int, fcd: Floats) -> Floats:
    """The least and the greatest νd, as (2, members, 1), over the column's fcd or the joint's; zero with no column."""
    found = members_of(context)
    strengths = floats([found.fcd[members], fcd[:, 0]])[:, None]
    ratios = columns.axial_ratio(axial_range(context).seismic[members, end].T, found.area[members], strengths)
    return floats(floats([ratios.min(axis=(0, 1)), ratios.max(axis=(0, 1))]) * (members >= 0))[..., None]


def _column_shear(context: Context, above: Ints, directions: Floats) -> Floats:
    """VC, less what gravity could take from it. It relieves the joint, so it has none of the factors of design."""
    forces, stations = earthquake(context), context.results.stations.at_faces[above, 0]
    local = np.einsum("mai,mdi->mda", context.placement.axes[above, 1:], directions)
    sizes = (forces.magnitudes[:, stations][..., None, [VY, VZ]] * local**2).sum(axis=3).max(axis=0)
    sizes /= context.results.solution.quakes["SLV"].factors[above].max(axis=1, keepdims=True)
    gravity = np.abs((forces.gravity[stations][:, None, [VY, VZ]] * local).sum(axis=2))
    return floats(np.maximum(sizes - gravity, 0.0) * (above >= 0)[:, None])


def _demand_steps(found: Panels, at: At) -> list[Step]:
    what, steel = (tr("Interior joint"), "(As1 + As2)") if found.interior[at] else (tr("Exterior joint"), "As1")
    numbers = f"{found.factor:.2f}·{CM2 * found.steel[at]:.2f} cm²·{found.fyd[at]:.1f} − {found.column_shear[at]:.1f}"
    return [
        Step(what, f"Vjbd = γRd·{steel}·fyd − VC", numbers, f"{found.shear[at]:.1f} kN"),
        Step(tr("Effective width"), "bj = min(max(bc; bw); min(bc; bw) + hc/2)", result=f"{found.width[at]:.3f} m"),
    ]


def _no_bars() -> str:
    return tr("A beam at this joint has no bars, so its strength is unknown.")


def _check_strut(rows: Rows, found: Panels) -> CheckBatch:
    column = members_of(rows.context)
    fck, fcd = (joint_concrete(rows.context)[rows.members, 1, which] for which in (FCK, FCD))
    efficiency = joints.strut_efficiency(fck[:, None], found.interior)
    strut = joints.strut_resistance(efficiency, fcd[:, None], found.width, found.bar_distance, found.most_axial)

    def steps(at: At) -> list[Step]:
        eta, alpha = efficiency[at], 0.6 if found.interior[at] else 0.48
        numbers = f"{eta:.3f}·{fcd[at[0]]:.2f}·{found.width[at]:.3f}·{found.bar_distance[at]:.3f}"
        numbers += f"·√(1 − {found.most_axial[at]:.3f}/{eta:.3f})"
        return [
            *_demand_steps(found, at),
            Step("η", "αj·(1 − fck/250)", f"{alpha}·(1 − {fck[at[0]]:g}/250)", f"{eta:.3f}"),
            Step(tr("Strut"), "η·fcd·bj·hjc·√(1 − νd/η)", numbers, f"{strut[at]:.1f} kN"),
        ]

    def cure(at: At) -> str:
        if np.isnan(found.shear[at]):
            return _no_bars()
        place = rows.members[at[0]], at[1]
        depth = column.web_depths[place] + _WIDENINGS
        width = joints.effective_width(column.web_widths[place], found.beam_width[at], depth)
        axial = found.most_axial[at] * column.web_depths[place] / depth
        deeper = joints.strut_resistance(efficiency[at], fcd[at[0]], width, found.bar_distance[at] + _WIDENINGS, axial)
        enough = np.append(deeper[:-1] >= found.shear[at], True).argmax()
        return tr(
            "Widen the column to {size} cm along {axis}, raise the concrete class, "
            "or cut the beams' bars at the joint to {steel:.1f} cm².",
            size=up_to_five(column.sizes[place] + _WIDENINGS[enough]),
            axis="yz"[at[1]],
            steel=np.floor(
                10 * CM2 * (strut[at] + found.column_shear[at]) / (found.factor * found.fyd[at] * KPA_PER_MPA)
            )
            / 10,
        )

    return rows.compare(
        STRUT, found.shear, strut, steps, cure, where=found.applies, place=joint_along, combination=lambda at: "SLV",
        x=rows.context.placement.length[rows.members, None],
    )  # fmt: skip


def _check_hoops(rows: Rows, bars: Bars, found: Panels, hoops: Hoops) -> Iterator[CheckBatch]:
    column, diameter = members_of(rows.context), hoops.diameter[:, 3]
    layer = layer_force(rows.context, bars, rows.members, diameter)
    layers = np.floor(found.lever / hoops.spacing[:, 3:] + 1e-6)

    def placed(at: At, axis: int) -> Step:
        member = rows.members[at[0]]
        numbers = f"{layers[at]:.0f}·{bars.legs[member, axis]:.3g}"
        numbers += f"·{CM2 * bar_area(diameter[at[0]]):.2f} cm²·{column.fyd[member]:.1f}"
        what = tr("Layers within hjw = {lever:.3f} m, times legs", lever=found.lever[at])
        return Step(what, "Ash·fywd", numbers, f"{layers[at] * layer[at[0], axis]:.1f} kN")

    def steps(at: At) -> list[Step]:
        member, width = rows.members[at[0]], found.width[at]
        stress = found.shear[at] / (width * found.bar_distance[at]) / KPA_PER_MPA
        fcd, fctd = joint_concrete(rows.context)[member, 1, [FCD, FCTD]]
        uncracked = f"({stress:.2f}²/({fctd:.2f} + {found.least_axial[at]:.3f}·{fcd:.2f}) − {fctd:.2f})"
        uncracked += f"·{width:.3f}·{found.lever[at]:.3f}"
        cracked = f"{found.factor:.2f}·{CM2 * found.anchored[at]:.2f} cm²·{found.fyd[at]:.1f}"
        cracked += f"·(1 − 0.8·{found.holding[at]:.3f})"
        steel = "(As1 + As2)" if found.interior[at] else "As2"
        first = f"{found.against_cracking[at]:.1f} kN" if found.against_cracking[at] < 1e6 else "∞"
        return [
            *_demand_steps(found, at),
            Step(tr("Either against cracking"), "([Vjbd/(bj·hjc)]²/(fctd + νd·fcd) − fctd)·bj·hjw", uncracked, first),
            Step(
                tr("or after cracking"), f"γRd·{steel}·fyd·(1 − 0.8·νd)", cracked, f"{found.after_cracking[at]:.1f} kN"
            ),
            placed(at, at[1]),
        ]

    def splitting_steps(at: At) -> list[Step]:
        numbers = f"{found.bar_force[at]:.1f}·{found.offset[at]:.3f}/{found.bar_distance[at]:.3f}"
        what = tr("The beam is over bc/4 off centre: pull across it")
        return [Step(what, "γRd·As·fyd·e/hjc", numbers, f"{found.splitting[at]:.1f} kN"), placed(at, 1 - at[1])]

    def cure(at: At) -> str:
        if np.isnan(found.shear[at]):
            return _no_bars()
        return cures.closer_hoops(diameter[at[0]], widest_spacing(found, layer)[at[0]] * (diameter[at[0]] > 1))

    for rule, demand, capacity, explain, where in (
        (HOOPS, found.hoop_force, layers * layer, steps, found.applies),
        (ECCENTRIC, found.splitting, layers * layer[:, ::-1], splitting_steps, found.off_centre),
    ):
        yield rows.compare(
            rule, demand, capacity, explain, cure, where=where, place=joint_along, combination=lambda at: "SLV",
            x=rows.context.placement.length[rows.members, None],
        )  # fmt: skip


def _check_offset(rows: Rows, found: Panels) -> CheckBatch:
    """Beyond the limit, the hoops are checked for it instead."""
    width = CM_PER_M * members_of(rows.context).sizes[rows.members, ::-1]
    offset, limit = np.round(CM_PER_M * found.offset, 3), columns.greatest_beam_offset(width)
    return rows.compare(
        OFFSET,
        offset,
        limit,
        lambda at: [
            Step(tr("Between the axes of beam and column"), "e", result=f"{offset[at]:.1f} cm"),
            Step(tr("Limit"), "bc/4", f"{width[at]:.0f}/4", f"{limit[at]:.1f} cm"),
        ],
        lambda at: tr("Move the beam to within {limit:.0f} cm of the column's axis.", limit=np.floor(limit[at])),
        where=(offset > 0) & ~found.off_centre & members_of(rows.context).primary[rows.members, None],
        place=joint_along,
    )
