"""Least and greatest steel, spacings and sizes at every section (§4.1.6.1, §7.4.6.1.1, §7.4.6.2.1)."""

from collections.abc import Callable, Iterator

import numpy as np

from ossatura.base.arrays import Bools, Floats, Numbers, floats
from ossatura.base.i18n import msg, tr
from ossatura.design.beams.findings import CM2, Finding, cm_down, cm_up, face_name, quotient, worse_face
from ossatura.design.beams.placed import TOP, Placed
from ossatura.design.beams.service import of_profiles
from ossatura.design.checks import Rule, Step
from ossatura.design.foundations.beam_demand import least_ratios
from ossatura.ntc import beams
from ossatura.ntc.materials import least_cover


def detailing(key: str, clause: str, title: str, unit: str = "") -> Rule:
    return Rule(f"beam.{key}", clause, title, unit, "detailing")


LEAST_STEEL = detailing("least_steel", "4.1.6.1.1", msg("Least stretched steel"), "cm²")
FOUNDATION_STEEL = detailing("foundation_steel", "7.2.5", msg("Least steel of a foundation beam"), "cm²")
GREATEST_STEEL = detailing("greatest_steel", "4.1.6.1.1", msg("Greatest steel"), "cm²")
LEAST_STIRRUPS = detailing("least_stirrups", "4.1.6.1.1", msg("Least stirrups"), "cm²/m")
STIRRUP_SPACING = detailing("stirrup_spacing", "4.1.6.1.1", msg("Spacing of stirrups"), "cm")
CLEAR_SPACING = detailing("clear_spacing", "4.1.6.1.3", msg("The bars fit the width"), "cm")
CORNER_BARS = detailing("corner_bars", "4.1.6.1.1", msg("A bar in each corner of the stirrups"))
COVER = detailing("cover", "C4.1.6.1.3", msg("Cover"), "mm")
TWO_BARS = detailing("two_bars", "7.4.6.2.1", msg("Two bars of Ø 14 on each face"))
LEAST_RATIO = detailing("least_ratio", "7.4.6.2.1", msg("Least steel for ductility"), "cm²")
GREATEST_RATIO = detailing("greatest_ratio", "7.4.6.2.1", msg("Greatest steel for ductility"), "cm²")
COMPRESSED = detailing("compressed_steel", "7.4.6.2.1", msg("Least compressed steel"), "cm²")
TOP_QUARTER = detailing("top_quarter", "7.4.6.2.1", msg("A quarter of the top end bars runs through"), "cm²")
HOOP_SPACING = detailing("hoop_spacing", "7.4.6.2.1", msg("Spacing of hoops in dissipative zones"), "cm")
HOOP_DIAMETER = detailing("hoop_diameter", "7.4.6.2.1", msg("Diameter of hoops in dissipative zones"), "mm")
WIDTH = detailing("width", "7.4.6.1.1", msg("Least width of the beam"), "cm")


def least_steel(placed: Placed) -> Floats:
    """§4.1.6.1.1, on each face that some combination stretches."""
    at = placed.at
    stretched = np.any([placed.forces(state).moment > 0 for state in placed.demand.strength_states], axis=0)
    widths = floats([at.top_flange, at.bottom_flange])
    return floats(beams.least_tension_steel(at.fctm, at.fyk, widths, at.h - placed.steel.present_inset) * stretched)


def least_for_ductility(placed: Placed) -> Floats:
    at = placed.at
    return floats(beams.least_seismic_ratio(at.fyk) * at.b * at.h * at.primary)


def least_stirrups(placed: Placed) -> Floats:
    return floats(np.maximum(beams.least_stirrups(placed.at.b), 2 * placed.demand.meshes[placed.span]))


def greatest_spacings(placed: Placed, hoop: Numbers) -> tuple[Floats, Floats]:
    """Of stirrups anywhere, and of hoops in the dissipative zones."""
    thinnest = placed.steel.thinnest.min(axis=0)
    hoops = beams.greatest_hoop_spacing(placed.context.ductility or "", placed.d, thinnest, hoop)
    return beams.greatest_stirrup_spacing(placed.d, thinnest), np.where(placed.dissipative, hoops, np.inf)


def _at_least(
    rule: Rule,
    needed: Floats,
    there: Floats,
    formula: str,
    numbers: Callable[[int, int], str],
    where: Bools | None = None,
) -> Finding:
    """A least area on each face."""
    needed = np.broadcast_to(needed, there.shape)
    own = face, _ = worse_face(quotient(needed, there))

    def explain(p: int) -> list[Step]:
        asked = Step(tr("Required"), formula, numbers(face[p], p), f"{CM2 * needed[face[p], p]:.2f} cm²")
        return [asked, Step(tr("Placed"), "As", "", f"{CM2 * there[face[p], p]:.2f} cm²")]

    def cure(p: int) -> str:
        lacking = CM2 * (needed - there)[face[p], p] + 0.05
        return tr("Add {area:.1f} cm² to the {bars}", area=lacking, bars=face_name(face[p])) + "."

    return Finding(
        rule,
        CM2 * needed[own],
        CM2 * there[own],
        explain,
        cure,
        where,
        face=face,
        wanted=lambda: np.where(needed > there + 1e-13, needed, 0.0),
    )


def bar_limits(placed: Placed) -> Iterator[Finding]:
    at, steel = placed.at, placed.steel

    def least_numbers(face: int, p: int) -> str:
        width, d = (at.top_flange, at.bottom_flange)[face][p], at.h[p] - steel.present_inset[face, p]
        return f"max(0.26·{at.fctm[p]:.2f}/{at.fyk[p]:.0f}; 0.0013)·{100 * width:.1f}·{100 * d:.1f}"

    yield _at_least(LEAST_STEEL, least_steel(placed), steel.counted, "max(0.26·fctm/fyk; 0.0013)·bt·d", least_numbers)
    if (ratios := least_ratios(placed.context)[at.member]).any():
        area = CM2 * at.area
        yield _at_least(
            FOUNDATION_STEEL,
            ratios * at.area,
            steel.counted,
            "0.002·Ac",
            lambda _, p: f"0.002·{area[p]:.0f}",
            ratios > 0,
        )
    most, limit = CM2 * steel.present.max(axis=0), CM2 * beams.GREATEST_STEEL * at.area
    yield Finding(
        GREATEST_STEEL,
        most,
        limit,
        lambda p: [
            Step(tr("Limit"), "0.04·Ac", f"0.04·{CM2 * at.area[p]:.0f}", f"{limit[p]:.1f} cm²"),
            Step(tr("Placed"), "As", "", f"{most[p]:.2f} cm²"),
        ],
        lambda p: tr("Remove bars, or deepen the beam to {depth} cm.", depth=cm_up(at.h[p] * most[p] / limit[p])),
    )
    yield from _fit(placed)
    if at.primary.any():
        yield from _ductile_bars(placed)


def _fit(placed: Placed) -> Iterator[Finding]:
    at, steel = placed.at, placed.steel
    room, taken = 100 * (at.b - 2 * at.cover) - placed.stirrup_diameter / 5, 100 * steel.width.max(axis=0)
    yield Finding(
        CLEAR_SPACING,
        taken,
        room,
        lambda p: [
            Step(tr("The fullest layer, with gaps of max(Ø; dg + 5 mm; 20 mm)"), "", "", f"{taken[p]:.1f} cm"),
            Step(tr("Inside the stirrups"), "", "", f"{room[p]:.1f} cm"),
        ],
        lambda p: tr(
            "Move bars to another layer, use fewer and larger ones, or widen the web to {width} cm.",
            width=cm_up(at.b[p] + (taken[p] - room[p]) / 100),
        ),
        face=steel.width.argmax(axis=0),
    )
    fewest = steel.outer_bars.min(axis=0)
    yield Finding(
        CORNER_BARS,
        np.full(len(placed), 2.0),
        fewest,
        lambda p: [Step(tr("Bars of the first layer"), "", "", f"{fewest[p]:.0f}")],
        lambda p: tr("Run at least two bars along this face."),
        face=steel.outer_bars.argmin(axis=0),
    )


def _ductile_bars(placed: Placed) -> Iterator[Finding]:
    at, steel, primary = placed.at, placed.steel, placed.at.primary
    present, section, thick = steel.present, at.b * at.h, steel.thick_bars.min(axis=0)
    yield Finding(
        TWO_BARS,
        np.full(len(placed), 2.0),
        thick,
        lambda p: [Step(tr("Bars of Ø 14 or more, developed or lapped"), "", "", f"{thick[p]:.2f}")],
        lambda p: tr("Run two bars of at least Ø 14 along the whole face, with full laps."),
        primary,
        face=steel.thick_bars.argmin(axis=0),
    )
    yield _at_least(
        LEAST_RATIO,
        least_for_ductility(placed),
        steel.counted,
        "1.4/fyk·b·h",
        lambda _, p: f"1.4/{at.fyk[p]:.0f}·{CM2 * section[p]:.0f}",
        primary,
    )
    share = beams.least_compressed_share(placed.dissipative) * primary
    yield _at_least(
        COMPRESSED,
        share * present[::-1],
        present,
        "ρcomp/ρ·As",
        lambda face, p: f"{share[p]:.2f}·{CM2 * present[1 - face, p]:.2f}",
        primary,
    )
    ends = _top_end_bars(placed)
    yield _at_least(
        TOP_QUARTER,
        np.stack([ends / 4, 0 * ends]),
        steel.counted,
        "As/4",
        lambda _, p: f"{CM2 * ends[p]:.2f}/4",
        ends > 0,
    )
    limit = beams.greatest_seismic_ratio(present[::-1] / section, at.fyk) * section
    own = face, _ = worse_face(present / limit)

    def explain(p: int) -> list[Step]:
        numbers = f"{CM2 * present[1 - face[p], p]:.2f} + 3.5/{at.fyk[p]:.0f}·{CM2 * section[p]:.0f}"
        return [
            Step(tr("Limit"), "As,comp + 3.5/fyk·b·h", numbers, f"{CM2 * limit[face[p], p]:.2f} cm²"),
            Step(tr("Placed"), "As", "", f"{CM2 * present[face[p], p]:.2f} cm²"),
        ]

    yield Finding(
        GREATEST_RATIO,
        CM2 * present[own],
        CM2 * limit[own],
        explain,
        lambda p: (
            tr(
                "Add {area:.1f} cm² to the {bars}",
                area=CM2 * (present - limit)[face[p], p] + 0.05,
                bars=face_name(1 - face[p]),
            )
            + "."
        ),
        primary,
        face=face,
        wanted=lambda: np.where((present > limit)[::-1] & primary, present + (present - limit)[::-1], 0.0),
    )


def _top_end_bars(placed: Placed) -> Floats:
    """At each point, the larger top steel at the hinges of its bay."""
    demand, area, top = placed.demand, np.zeros(len(placed)), placed.steel.present[TOP]
    first = np.searchsorted(placed.span, np.arange(len(demand.spans.b) + 1)).tolist()
    for g in placed.cages:
        frame, base = demand.frames[g], int(demand.first_span[g])
        hinged = {(hinge.span, hinge.sense) for hinge in frame.hinges}
        for bay in frame.bays:
            start, stop = first[base + bay.first], first[base + bay.last + 1]
            area[start:stop] = max(top[start] * ((bay.first, 1) in hinged), top[stop - 1] * ((bay.last, -1) in hinged))
    return floats(area * placed.at.primary)


def stirrup_limits(placed: Placed) -> Iterator[Finding]:
    at, stirrups = placed.at, placed.stirrups
    there, least = CM2 * stirrups.legs * stirrups.leg, CM2 * least_stirrups(placed)
    anywhere, in_zones = greatest_spacings(placed, np.maximum(stirrups.diameter, 1))
    thinnest = placed.steel.thinnest.min(axis=0)

    def close(p: int, spacing: float) -> str:
        if not stirrups.legs[p]:
            return tr("There are no stirrups here: add a zone, or extend one.")
        return tr("Close the stirrups to {spacing:g} cm.", spacing=cm_down(spacing))

    def spacing_finding(rule: Rule, limit: Floats, formula: str, where: Bools) -> Finding:
        def explain(p: int) -> list[Step]:
            sizes = f"{100 * placed.d[p]:.1f} cm, {thinnest[p]:.0f} mm, {stirrups.diameter[p]:.0f} mm"
            return [
                Step(tr("Depth, thinnest bar and stirrup"), "d, Øl, Øst", "", sizes),
                Step(tr("Limit"), formula, "", f"{100 * limit[p]:.1f} cm"),
                Step(tr("Placed"), "s", "", f"{100 * stirrups.spacing[p]:g} cm"),
            ]

        spacing = np.where(where, 100 * stirrups.spacing, 0.0)
        return Finding(rule, spacing, 100 * limit, explain, lambda p: close(p, limit[p]), where)

    yield Finding(
        LEAST_STIRRUPS,
        least,
        there,
        lambda p: [
            Step(tr("Required in a deep beam"), "2·max(b; 150) mm²/m", "", f"{least[p]:.2f} cm²/m")
            if placed.demand.meshes[placed.span[p]]
            else Step(tr("Required"), "1.5·b mm²/m", f"1.5·{1000 * at.b[p]:.0f}/100", f"{least[p]:.2f} cm²/m"),
            Step(tr("Placed"), "Asw/s", "", f"{there[p]:.2f} cm²/m"),
        ],
        lambda p: close(p, stirrups.spacing[p] * there[p] / least[p] if there[p] else 0.0),
    )
    hooped = placed.dissipative & (stirrups.legs > 0)
    yield spacing_finding(STIRRUP_SPACING, anywhere, "min(33 cm; 0.8·d; 15·Øl)", stirrups.legs > 0)
    formula = (
        "min(d/4; 17.5 cm; 6·Øl; 24·Øst)" if placed.context.ductility == "A" else "min(d/4; 22.5 cm; 8·Øl; 24·Øst)"
    )
    yield spacing_finding(HOOP_SPACING, in_zones, formula, hooped)
    yield Finding(
        HOOP_DIAMETER,
        np.full(len(placed), float(beams.LEAST_HOOP)),
        stirrups.diameter,
        lambda p: [Step(tr("Placed"), "Øst", "", f"{stirrups.diameter[p]:.0f} mm ≥ 6 mm")],
        lambda p: tr("Use hoops of at least Ø 6."),
        hooped,
    )


def section_limits(placed: Placed) -> Iterator[Finding]:
    at, context = placed.at, placed.context
    profiles, life = context.placement.profiles, context.project.settings.nominal_life
    cover = 1000 * of_profiles(
        placed, [least_cover(p.concrete.fck, p.concrete.exposure, nominal_life=life) for p in profiles]
    )
    yield Finding(
        COVER,
        cover,
        1000 * at.cover,
        lambda p: [
            Step(tr("Least for the exposure and the class, with the tolerance"), "", "", f"{cover[p]:.0f} mm"),
            Step(tr("Cover"), "c", "", f"{1000 * at.cover[p]:.0f} mm"),
        ],
        lambda p: tr("Raise the cover of this concrete to {cover:.0f} mm.", cover=cover[p]),
    )
    width = 100 * np.maximum(beams.LEAST_WIDTH, beams.LEAST_WIDTH_OVER_DEPTH * at.h)
    yield Finding(
        WIDTH,
        width,
        100 * at.b,
        lambda p: [Step(tr("Required"), "max(20 cm; h/4)", f"max(20; {100 * at.h[p]:.0f}/4)", f"{width[p]:.1f} cm")],
        lambda p: tr("Widen the web to {width} cm.", width=cm_up(width[p] / 100)),
        at.primary,
    )
