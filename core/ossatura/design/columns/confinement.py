"""Confinement of the ends of columns, and the ductility that it gives (§7.4.6.2.2)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.site import elastic_spectrum
from ossatura.base.arrays import Bools, Floats, Ints, floats
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import CheckBatch, Rule, Step
from ossatura.design.columns import cures
from ossatura.design.columns.bars import Bars, Cores, Hoops, cores_of
from ossatura.design.columns.bases import bases
from ossatura.design.columns.demands import axial_range
from ossatura.design.columns.members import members_of
from ossatura.design.columns.rows import At, Rows
from ossatura.design.context import Context, per_context
from ossatura.ntc import columns, confinement
from ossatura.ntc.columns import DuctilityClass

HOOP_RATIO = Rule("column.hoop_ratio", "7.4.6.2.2", msg("Mechanical ratio of hoops"), family="detailing")
DUCTILITY = Rule("column.ductility", "7.4.6.2.2", msg("Confinement for ductility"), family="detailing")

_TRIED_SPACINGS = np.arange(0.30, 0.004, -0.005)


class Need(NamedTuple):
    """(members, 2 ends). `ductile` ends are the bases of primary columns and both ends of secondary ones."""

    cores: Cores
    strength_ratio: Floats  # fyd/fcd
    axial_ratio: Floats
    ductile: Bools
    least_ratio: Floats
    least_confinement: Floats

    def given(self, spacing: Floats) -> tuple[Floats, Floats]:
        """ωwd and α. `spacing` may have axes before those of the ends."""
        cores = self.cores
        in_height = confinement.height_effectiveness(spacing, cores.width, cores.depth)
        return confinement.hoop_ratio(
            cores.volume, cores.area, spacing, self.strength_ratio, 1.0
        ), cores.plan_effectiveness * in_height

    def widest_spacing(self) -> Floats:
        ratio, alpha = self.given(_TRIED_SPACINGS[:, None, None])
        enough = (ratio >= self.least_ratio) & (~self.ductile | (alpha * ratio >= self.least_confinement))
        return floats((enough * _TRIED_SPACINGS[:, None, None]).max(axis=0))


@per_context
def curvature_demand(context: Context) -> tuple[float, float, float, float]:
    """μφ in the worse direction, with its q0, T1 and TC."""
    corner, periods = elastic_spectrum(context.project, "SLV").TC, context.results.fundamental_periods or (0.0, 0.0)
    pairs = [
        (behaviour(context.project, axis).q0, period or corner) for axis, period in zip("XY", periods, strict=True)
    ]
    return max((float(confinement.curvature_ductility(q0, period, corner)), q0, period, corner) for q0, period in pairs)


def confinement_need(context: Context, bars: Bars, members: Ints, diameters: Floats, ductility: DuctilityClass) -> Need:
    """`diameters` are those of the hoops at the two ends."""
    found, cores, each = members_of(context), cores_of(bars, members, diameters), (members, None)
    ductile = ~found.primary[each] | (bases(context)[each] & (np.arange(2) == 0))
    ductile &= context.project.edition.column_ductility
    axial = columns.axial_ratio(axial_range(context).seismic[members, :, 1], found.area[each], found.fcd[each])
    needed = confinement.required_confinement(
        curvature_demand(context)[0], axial, found.yield_strain[each], found.side[each], cores.width
    )
    least = np.where(ductile, confinement.LEAST_DUCTILE_HOOP_RATIO[ductility], confinement.LEAST_HOOP_RATIO)
    return Need(cores, found.fyd[each] / found.fcd[each], axial, ductile, least, needed)


def check_confinement(
    context: Context, bars: Bars, members: Ints, hoops: Hoops, ductility: DuctilityClass
) -> Iterator[CheckBatch]:
    rows, found, spacing = Rows(context, members), members_of(context), hoops.spacing[:, ::2]
    need = confinement_need(context, bars, members, hoops.diameter[:, ::2], ductility)
    (ratio, alpha), cores = need.given(spacing), need.cores

    def ratio_steps(at: At) -> list[Step]:
        member = members[at[0]]
        numbers = f"{1e6 * cores.volume[at]:.0f}/{1e6 * cores.area[at] * spacing[at]:.0f}"
        numbers += f"·{found.fyd[member]:.1f}/{found.fcd[member]:.2f}"
        return [Step(tr("Hoops over core, in cm³"), "ωwd = Vst/Vnc·fyd/fcd", numbers, f"{ratio[at]:.3f}")]

    def ductility_steps(at: At) -> list[Step]:
        member, (demand, q0, period, corner) = members[at[0]], curvature_demand(context)
        in_height = (
            f"(1 − {spacing[at]:.3f}/(2·{cores.width[at]:.3f}))·(1 − {spacing[at]:.3f}/(2·{cores.depth[at]:.3f}))"
        )
        numbers = f"30·{demand:.2f}·{need.axial_ratio[at]:.3f}·{found.yield_strain[member]:.5f}"
        numbers += f"·{found.side[member]:.3f}/{cores.width[at]:.3f} − 0.035"
        return [
            Step(
                "μφ",
                "1.2·(1 + 2·(q0 − 1)·max(1; TC/T1))",
                f"1.2·(1 + 2·({q0:.2f} − 1)·max(1; {corner:.3f}/{period:.3f}))",
                f"{demand:.2f}",
            ),
            Step(tr("Demand"), "30·μφ·νd·εsy,d·bc/b0 − 0.035", numbers, f"{need.least_confinement[at]:.3f}"),
            *ratio_steps(at),
            Step("αn", "1 − Σbi²/(6·b0·h0)", result=f"{cores.plan_effectiveness[at]:.3f}"),
            Step(
                "α",
                "αn·(1 − s/(2·b0))·(1 − s/(2·h0))",
                f"{cores.plan_effectiveness[at]:.3f}·{in_height}",
                f"{alpha[at]:.3f}",
            ),
            Step(tr("Capacity"), "α·ωwd", f"{alpha[at]:.3f}·{ratio[at]:.3f}", f"{alpha[at] * ratio[at]:.3f}"),
        ]

    def cure(at: At) -> str:
        return cures.closer_hoops(hoops.diameter[at[0], 2 * at[1]], need.widest_spacing()[at])

    def least_steps(at: At) -> list[Step]:
        return [*ratio_steps(at), Step(tr("Least value"), "ωwd", result=f"{need.least_ratio[at]:.2f}")]

    yield rows.compare(HOOP_RATIO, need.least_ratio, ratio, least_steps, cure, place=rows.end, x=rows.faces)
    yield rows.compare(
        DUCTILITY, need.least_confinement, alpha * ratio, ductility_steps, cure, where=need.ductile, place=rows.end,
        combination=lambda at: "SLV", x=rows.faces,
    )  # fmt: skip
