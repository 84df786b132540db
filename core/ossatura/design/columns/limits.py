"""Limits on a column's section and longitudinal bars (§4.1.6.1.2 to 4, §7.4.4.2.1, §7.4.6.1.2, §7.4.6.2.2)."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ossatura.base.arrays import Floats, Ints, floats
from ossatura.base.i18n import msg, tr
from ossatura.base.units import CM_PER_M, KPA_PER_MPA, MM_PER_M
from ossatura.design.checks import CheckBatch, Rule, Step
from ossatura.design.columns import cures
from ossatura.design.columns.bars import Bars, Hoops, cores_of
from ossatura.design.columns.demands import axial_range
from ossatura.design.columns.hoops import zones_present
from ossatura.design.columns.members import dissipative_class, free_heights, members_of
from ossatura.design.columns.rows import CM2, At, Rows
from ossatura.design.context import Context
from ossatura.model.placement import Profile
from ossatura.ntc import anchorage, columns
from ossatura.ntc.materials import least_cover


def detailing(key: str, clause: str, title: str, unit: str = "") -> Rule:
    return Rule(key, clause, title, unit, "detailing")


BAR_DIAMETER = detailing("column.bar_diameter", "4.1.6.1.2", msg("Diameter of bars"), "mm")
LEAST_STEEL = detailing("column.least_steel", "4.1.6.1.2", msg("Least longitudinal steel"), "cm²")
MOST_STEEL = detailing("column.most_steel", "4.1.6.1.2", msg("Greatest longitudinal steel"), "cm²")
PITCH = detailing("column.bar_pitch", "4.1.6.1.2", msg("Distance between bars"), "cm")
GAP = detailing("column.bar_gap", "4.1.6.1.3", msg("Clear gap between bars"), "mm")
COVER = detailing("column.cover", "4.1.6.1.3", msg("Cover"), "mm")
CORNERS = detailing("column.corner_bars", "7.4.6.2.2", msg("Hoops enclose the bars and hold the corners"))
SEISMIC_STEEL = detailing("column.seismic_steel", "7.4.6.2.2", msg("Least longitudinal steel"), "cm²")
SEISMIC_PITCH = detailing("column.seismic_bar_pitch", "7.4.6.2.2", msg("Distance between bars"), "cm")
HELD_PITCH = detailing("column.held_bars", "7.4.6.2.2", msg("Distance between held bars"), "cm")
SIDE = detailing("column.side", "7.4.6.1.2", msg("Least side"), "cm")
FREE_HEIGHT = detailing("column.free_height", "7.4.6.2.2", msg("Height free of infill"), "cm")
AXIAL = Rule("column.axial_limit", "7.4.4.2.1", msg("Limit on the axial force"), "kN")

_SQUAT_FREE_HEIGHT = 1.5


class Limits(NamedTuple):
    """Makes the checks that set one number against one limit. A `cure` is a message that may use {limit}."""

    rows: Rows

    def at_least(
        self,
        rule: Rule,
        given: ArrayLike,
        limit: ArrayLike,
        formula: str,
        cure: str,
        numbers: Callable[[At], str] = lambda at: "",
        where: ArrayLike = True,
    ) -> CheckBatch:
        return self._compare(rule, given, limit, formula, cure, numbers, where, least=True)

    def at_most(
        self,
        rule: Rule,
        given: ArrayLike,
        limit: ArrayLike,
        formula: str,
        cure: str,
        numbers: Callable[[At], str] = lambda at: "",
        where: ArrayLike = True,
    ) -> CheckBatch:
        return self._compare(rule, given, limit, formula, cure, numbers, where, least=False)

    def _compare(
        self,
        rule: Rule,
        given: ArrayLike,
        limit: ArrayLike,
        formula: str,
        cure: str,
        numbers: Callable[[At], str],
        where: ArrayLike,
        *,
        least: bool,
    ) -> CheckBatch:
        there, bound = (np.broadcast_to(floats(each).round(6), self.rows.members.shape) for each in (given, limit))

        def steps(at: At) -> list[Step]:
            return [
                Step(
                    tr("Least value") if least else tr("Limit"),
                    formula,
                    numbers(at),
                    f"{bound[at]:.4g} {rule.unit}".strip(),
                ),
                Step(tr("In the member"), result=f"{there[at]:.4g} {rule.unit}".strip()),
            ]

        def advice(at: At) -> str:
            return tr(cure, limit=f"{(np.ceil if least else np.floor)(10 * bound[at]) / 10:g}")

        return self.rows.compare(rule, *((bound, there) if least else (there, bound)), steps, advice, where=where)


def required_cover(context: Context, profile: Profile) -> float:
    concrete = profile.concrete
    return least_cover(concrete.fck, concrete.exposure, nominal_life=context.project.settings.nominal_life)


def check_fit(context: Context, bars: Bars, members: Ints) -> Iterator[CheckBatch]:
    """What binds the bars of any cage."""
    limits, thickest = Limits(Rows(context, members)), bars.thickest[members]
    gap = MM_PER_M * np.minimum(bars.values(lambda fit: fit.least_gap)[members], 1.0)
    least = MM_PER_M * anchorage.least_clear_spacing(thickest)
    yield limits.at_least(
        GAP,
        gap,
        least,
        "max(Ø; dg + 5 mm; 20 mm)",
        msg("Leave {limit} mm between the bars: use fewer, thicker ones."),
        lambda at: f"max({thickest[at]:g}; 25; 20)",
    )
    loose = bars.values(lambda fit: fit.free_corners)[members]
    yield limits.at_most(
        CORNERS,
        loose,
        0,
        tr("Bars left free"),
        msg("Put a hoop round every bar, with a bend at each corner of the layout."),
    )


def check_cover(context: Context, bars: Bars, members: Ints, hoops: Hoops) -> CheckBatch:
    covers = np.where(zones_present(context, members, hoops.limits), cores_of(bars, members, hoops.diameter).cover, 1.0)
    given = np.minimum(covers.min(axis=1), bars.values(lambda fit: fit.bar_cover)[members])
    needed = floats([required_cover(context, profile) for profile in bars.profiles])[bars.which[members]]
    cure = msg("Move the bars inward, or thin the hoops, to leave {limit} mm outside them.")
    return Limits(Rows(context, members)).at_least(
        COVER, np.round(MM_PER_M * given), MM_PER_M * needed, "Tab. C4.1.IV + 10 mm", cure
    )


def least_column_steel(context: Context, members: Ints) -> Floats:
    found = members_of(context)
    least = columns.least_steel(axial_range(context).greatest[members], found.area[members], found.fyd[members])
    return np.maximum(least, columns.LEAST_SEISMIC_STEEL_RATIO * found.area[members] * bool(dissipative_class(context)))


def check_column_bars(context: Context, bars: Bars, members: Ints) -> Iterator[CheckBatch]:
    found, limits = members_of(context), Limits(Rows(context, members))
    steel, area, fyd = CM2 * bars.steel[members], CM2 * found.area[members], found.fyd[members]
    compression, pitch = (
        axial_range(context).greatest[members],
        CM_PER_M * bars.values(lambda fit: fit.pattern.widest_bar_gap)[members],
    )
    more, closer = (
        msg("Raise the longitudinal steel to {limit} cm²."),
        msg("Add bars, so that none is over {limit} cm from the next."),
    )
    yield limits.at_least(
        BAR_DIAMETER, bars.thinnest[members], columns.LEAST_BAR_DIAMETER, "Ø", msg("Use bars of at least Ø{limit}.")
    )
    yield limits.at_least(
        LEAST_STEEL, steel, CM2 * columns.least_steel(compression, area / CM2, fyd),
        "max(0.10·NEd/fyd; 0.003·Ac)", more,
        lambda at: f"max(0.10·{compression[at]:.0f} kN/{fyd[at]:.1f}; 0.003·{area[at]:.0f})",
    )  # fmt: skip
    less = msg("Cut the longitudinal steel to {limit} cm², or enlarge the section.")
    yield limits.at_most(
        MOST_STEEL, steel, columns.GREATEST_STEEL_RATIO * area, "0.04·Ac", less, lambda at: f"0.04·{area[at]:.0f}"
    )
    if (ductility := dissipative_class(context)) is None:
        yield limits.at_most(PITCH, pitch, CM_PER_M * columns.GREATEST_BAR_PITCH, "", closer)
        return
    yield limits.at_least(
        SEISMIC_STEEL,
        steel,
        columns.LEAST_SEISMIC_STEEL_RATIO * area,
        "0.01·Ac",
        more,
        lambda at: f"0.01·{area[at]:.0f}",
    )
    yield limits.at_most(SEISMIC_PITCH, pitch, CM_PER_M * columns.GREATEST_SEISMIC_BAR_PITCH, "", closer)
    held = CM_PER_M * bars.values(lambda fit: fit.pattern.widest_held_gap)[members]
    cure = msg("Add cross-ties, and bars if need be, so that held bars are at most {limit} cm apart.")
    yield limits.at_most(HELD_PITCH, held, CM_PER_M * columns.GREATEST_HELD_PITCH[ductility], "", cure)


def check_column_section(context: Context, members: Ints, ductility: columns.DuctilityClass) -> Iterator[CheckBatch]:
    """What no bar can cure."""
    found, rows = members_of(context), Rows(context, members)
    limits, free, depth = Limits(rows), CM_PER_M * free_heights(context)[members], CM_PER_M * found.depth[members]
    yield limits.at_least(
        SIDE,
        CM_PER_M * found.side[members],
        CM_PER_M * columns.LEAST_SEISMIC_SIDE,
        "",
        msg("Widen the column to {limit} cm."),
    )
    cure = msg(
        "So short a column needs crossed diagonal bars, which the program does not design. "
        "Leave {limit} cm free of infill, or part the infill from the column."
    )
    yield limits.at_least(
        FREE_HEIGHT,
        free,
        _SQUAT_FREE_HEIGHT * depth,
        "1.5·h",
        cure,
        lambda at: f"1.5·{depth[at]:.0f}",
        np.isfinite(free),
    )

    axial, share = axial_range(context), columns.GREATEST_AXIAL_RATIO[ductility]
    seismic, area, fcd = axial.seismic[members].max(axis=(1, 2)), found.area[members], found.fcd[members]
    compression = axial.greatest[members] if context.project.column_detailing.axial_limit == "all" else seismic
    allowed = share * area * fcd * KPA_PER_MPA
    yield rows.compare(
        AXIAL,
        compression,
        allowed,
        lambda at: [
            Step(tr("Greatest compression"), "NEd", result=f"{compression[at]:.1f} kN"),
            Step(
                tr("Limit"),
                f"{share}·Ac·fcd",
                f"{share}·{CM2 * area[at]:.0f} cm²·{fcd[at]:.2f}",
                f"{allowed[at]:.1f} kN",
            ),
        ],
        lambda at: cures.enlarge(
            context.placement.profile(members[at]).outline, np.sqrt(compression[at] / allowed[at])
        ),
        where=found.primary[members],
        combination=lambda at: "SLV" if compression[at] <= seismic[at] else tr("ULS envelope"),
    )
