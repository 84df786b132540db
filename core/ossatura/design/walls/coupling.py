"""Coupling beams with two crossed bundles of bars (§7.4.4.6, §7.4.6.2.5)."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np
from msgspec.structs import replace

from ossatura.analysis.results import MY, MZ, VZ, N
from ossatura.base.arrays import Floats
from ossatura.base.i18n import msg, tr
from ossatura.base.units import MM_PER_M
from ossatura.design.beams.geometry import geometry_numbers, travata_of
from ossatura.design.checks import CheckBatch, Rule, Step
from ossatura.design.columns.splices import rounded_up
from ossatura.design.context import Context
from ossatura.design.findings import Finding, batches, worst
from ossatura.design.reinforcement import Group, Kind, Reinforcement
from ossatura.design.walls.coupled import Coupling, couplings
from ossatura.design.walls.forces import strength_states
from ossatura.design.walls.rules import at_least, at_most
from ossatura.design.walls.torque import small_torque
from ossatura.model.loads import StaticState
from ossatura.ntc import anchorage, service, walls
from ossatura.ntc.materials import environment, least_cover
from ossatura.rebar.beam_cage import FACES, BeamBar, BeamCage, CouplingBars, SideBars, StirrupZone
from ossatura.rebar.beam_layout import inset
from ossatura.rebar.beam_pieces import beam_pieces
from ossatura.rebar.pieces import Piece
from ossatura.section.cracking import section_crack_width
from ossatura.section.reinforced import Sections, bar_area
from ossatura.section.resistance import resistance
from ossatura.section.service import service_stresses

DETAILS = "7.4.6.2.5"
DIAGONALS = Rule("coupling.diagonals", "7.4.4.6", msg("Shear on the diagonal bars"), "kN")
BENDING = Rule("coupling.bending", "4.1.2.3.4.2", msg("Axial force and bending"), "kNm")
TORSION = Rule("coupling.torsion", "4.1.2.3.6", msg("Torque small enough to neglect"), "kNm", unconfirmed=True)
CONCRETE_STRESS = Rule("coupling.concrete_stress", "4.1.2.2.5.1", msg("Stress in the concrete"), "MPa", "service")
STEEL_STRESS = Rule("coupling.steel_stress", "4.1.2.2.5.2", msg("Stress in the steel"), "MPa", "service")
CRACKS = Rule("coupling.cracks", "4.1.2.2.4", msg("Crack width"), "mm", "service")
WIDTH = Rule("coupling.width", "7.4.6.1.1", msg("Least width"), "m", "detailing")
COVER = Rule("coupling.cover", "C4.1.6.1.3", msg("Cover"), "m", "detailing")
FIT = Rule("coupling.fit", "4.1.6.1.3", msg("The bundles fit the beam"), "m", "detailing")
BAR_GAP = Rule("coupling.bar_gap", "4.1.6.1.3", msg("Clear gap between bars"), "m", "detailing")
HOOPS = Rule("coupling.hoops", DETAILS, msg("Hoops round the diagonal bars"), "m", "detailing")
ANCHORAGE = Rule("coupling.anchorage", DETAILS, msg("Anchorage of the diagonal bars"), "m", "detailing")
CHORDS = Rule("coupling.chords", DETAILS, msg("Bars of at least 16 mm along the top and the bottom"), "", "detailing")
MESH = Rule("coupling.mesh", DETAILS, msg("Bars of at least 10 mm both ways on each face"), "m", "detailing")

_MESH_BAR = round(walls.COUPLING_MESH_DIAMETER)
_DIAMETERS, _COUNTS = (12, 14, 16, 18, 20, 22, 24, 26), (4, 6, 8, 12)
_CHORDS = ((2, 16), (3, 16), (3, 20), (4, 20), (4, 24))
_CRACKING: tuple[Literal["frequent", "quasi_permanent"], ...] = ("frequent", "quasi_permanent")
_SLACK = 0.051


class _Beam:
    """One coupling beam in the abscissae of its cage."""

    def __init__(self, context: Context, group: Group) -> None:
        self.results, self.coupling = context.results, couplings(context)[group.members[0]]
        self.profile = context.placement.profile(self.coupling.member)
        self.concrete, self.steel = self.profile.concrete, self.profile.steel
        span = travata_of(context, group).spans[0]
        self.start, self.end = sorted((span.abscissa(self.coupling.start), span.abscissa(self.coupling.end)))
        first, last = self.results.stations.at_faces[self.coupling.member]
        self.stations = np.arange(first, last + 1)
        states = [state for state in strength_states(context) if state in self.results.seismic_states]
        ultimate = [self.results.actions(state, self.stations) for state in ("ULS", *states)]  # type: ignore[arg-type]
        self.names = [name for actions in ultimate for name in actions.names]
        self.forces = np.concatenate([actions.forces for actions in ultimate])

    def anchorage(self, diameter: float) -> float:
        """Bars at the top of a pour, or nearly level, have poor bond."""
        bond = anchorage.bond_strength(self.concrete.fctd, diameter, good_bond=False)
        return float(anchorage.anchorage_length(diameter, self.steel.fyd, bond))

    def inside_stirrups(self, size: float) -> float:
        return size - 2 * (self.concrete.cover + _MESH_BAR / MM_PER_M)

    def chords(self, cage: BeamCage) -> list[BeamBar]:
        """The bars anchored in both walls."""
        reach = [min(self.anchorage(bar.diameter), min(self.coupling.room) - 2 * _SLACK) - 1e-6 for bar in cage.bars]
        return [b for b, r in zip(cage.bars, reach, strict=True) if b.start <= self.start - r and b.end >= self.end + r]

    def section(self, cage: BeamCage) -> Sections:
        """At a wall's face, where each bundle adds its horizontal component."""
        bars: list[tuple[float, float, float]] = []
        for bar in self.chords(cage):
            edge = inset(self.concrete.cover, _MESH_BAR, bar.diameter)
            z = (self.coupling.h / 2 - edge - 0.05 * (bar.layer - 1)) * (1 if bar.face == "top" else -1)
            bars += [(y, z, bar.diameter) for y in np.linspace(-1, 1, bar.count) * (self.coupling.b / 2 - edge)]
        if bundle := cage.coupling:
            size = bundle.diameter * math.sqrt(math.cos(_angle(bundle)))
            ys, level = np.linspace(-0.4, 0.4, bundle.count) * bundle.side, min(bundle.rise, self.coupling.h - 0.1) / 2
            bars += [(y, side * level, size) for y in ys for side in (1, -1)]
        return Sections.of(self.profile.outline, self.concrete, self.steel, [bars])


def _angle(bundle: CouplingBars) -> float:
    return math.atan2(bundle.rise, max(bundle.end - bundle.start, 1e-3))


def _arrange(context: Context) -> list[Group]:
    return [Group(COUPLING_BEAMS, context.refs[m].name, (context.refs[m],), (m,)) for m in couplings(context)]


def _check(context: Context, groups: Sequence[Group], reinforcement: Reinforcement) -> Iterator[CheckBatch]:
    rows = []
    for group in groups:
        if isinstance(group.cage, BeamCage):
            beam = _Beam(context, group)
            found = (
                *_diagonal_findings(beam, group.cage),
                *_section_findings(beam, group.cage),
                *_details(beam, group.cage),
                *small_torque(context, TORSION, beam.coupling.member, [(beam.coupling.b, beam.coupling.h)]),
            )
            rows += [(group.subjects[0], finding) for finding in found]
    return batches(rows)


def _diagonal_findings(beam: _Beam, cage: BeamCage) -> Iterator[Finding]:
    bundle, fyd, coupling = cage.coupling, beam.steel.fyd, beam.coupling
    shears = np.abs(beam.forces[..., VZ]).max(axis=1)
    spans = bundle is not None and bundle.start <= beam.start + _SLACK and bundle.end >= beam.end - _SLACK
    area, angle = (bundle.count * float(bar_area(bundle.diameter)), _angle(bundle)) if bundle and spans else (0.0, 0.0)
    capacity = float(walls.diagonal_resistance(area, fyd, math.degrees(angle)))
    ordinary = f"l/h {coupling.span / coupling.h:.2f} < 3; VEd > fctd·b·d"
    yield Finding(
        DIAGONALS,
        float(shears.max()),
        capacity,
        lambda: [
            Step(tr("Not an ordinary beam"), "", ordinary),
            Step(
                tr("Resistance"),
                "2·As·fyd·sinφ",
                f"2·{1e4 * area:.2f} cm²·{fyd:.1f}·sin {math.degrees(angle):.1f}°",
                f"{capacity:.1f} kN",
            ),
        ],
        lambda: tr(
            "Add diagonal bars from wall to wall; if no more fit, widen the beam or make it shallower and less stiff."
        ),
        combination=beam.names[int(shears.argmax())],
    )
    if bundle is None:
        return
    cure = msg("Keep the bundles inside the stirrups.")
    depth = bundle.rise + bundle.side / math.cos(_angle(bundle))
    yield worst(
        [
            at_most(FIT, depth, beam.inside_stirrups(coupling.h), "h − 2·(c + Ø)", "", cure),
            at_most(FIT, bundle.side, beam.inside_stirrups(coupling.b), "b − 2·(c + Ø)", "", cure),
        ]
    )
    gaps = math.ceil(bundle.count / 4)
    gap = (bundle.side - (2 * bundle.hoop_diameter + (gaps + 1) * bundle.diameter) / MM_PER_M) / gaps
    least = float(anchorage.least_clear_spacing(bundle.diameter))
    yield at_least(
        BAR_GAP, max(gap, 0.0), least, "max(Ø; 25 mm)", "", msg("Keep the bars {limit} clear of each other.")
    )
    yield at_most(HOOPS, bundle.hoop_spacing, walls.DIAGONAL_HOOP_SPACING, "", "", msg("Close the hoops to {limit}."))
    within = (min(coupling.room) - beam.concrete.cover) / math.cos(_angle(bundle))
    needed = walls.COUPLING_ANCHORAGE_FACTOR * beam.anchorage(bundle.diameter)
    cure = msg("Anchor the bars for {limit}, or use thinner ones.")
    yield at_least(
        ANCHORAGE, min(bundle.anchorage, within), needed, "1.5·Ø·fyd/(4·0.7·fbd)", f"Ø {bundle.diameter}", cure
    )


def _section_findings(beam: _Beam, cage: BeamCage) -> Iterator[Finding]:
    sections, concrete = beam.section(cage), beam.concrete
    found = resistance(sections, beam.forces[..., N], beam.forces[..., MY], beam.forces[..., MZ])
    at = np.unravel_index(found.utilisation.argmax(), found.utilisation.shape)
    (axial, moment, lateral), MRd = beam.forces[at][[N, MY, MZ]].tolist(), float(found.MRd[at])
    yield Finding(
        BENDING,
        math.hypot(moment, lateral),
        MRd,
        lambda: [
            Step(tr("Action"), "N; My; Mz", "", f"{axial:.1f} kN; {moment:.1f} kNm; {lateral:.1f} kNm"),
            Step(tr("With the chords and the bundles"), "MRd(As,chord + As·cosφ)", "", f"{MRd:.1f} kNm"),
        ],
        lambda: tr("Add bars along the top and the bottom."),
        combination=beam.names[at[0]],
        utilisation=float(found.utilisation[at]),
    )

    def actions(state: StaticState) -> tuple[Floats, Floats]:
        forces = beam.results.actions(state, beam.stations).forces
        return forces[..., N], forces[..., MY]

    rare, lasting = (
        service_stresses(sections, *actions(state), 0.0, held=True) for state in ("rare", "quasi_permanent")
    )
    add, enlarge = msg("Add bars along the top and the bottom."), msg("Enlarge the section or use a stronger concrete.")
    yield worst(
        at_most(
            CONCRETE_STRESS, stresses.concrete.max(initial=0), share * concrete.fck, f"{share:.2f}·fck", "", enlarge
        )
        for stresses, share in ((rare, service.CONCRETE_RARE), (lasting, service.CONCRETE_QUASI_PERMANENT))
    )
    yield at_most(STEEL_STRESS, rare.steel.max(initial=0), service.STEEL_RARE * beam.steel.fyk, "0.80·fyk", "", add)
    for state in _CRACKING:
        width = section_crack_width(sections, *actions(state), 0.0).max(initial=0)
        yield at_most(
            CRACKS, width, service.crack_limit(environment(concrete.exposure), state), concrete.exposure, "", add
        )


def _details(beam: _Beam, cage: BeamCage) -> Iterator[Finding]:
    coupling = beam.coupling
    yield at_least(WIDTH, coupling.b, 0.20, "", "", msg("Widen the beam to {limit}."))
    concrete, life = beam.concrete, beam.results.project.settings.nominal_life
    least = least_cover(concrete.fck, concrete.exposure, nominal_life=life)
    cure = msg("Keep every bar inside the concrete, with a cover of {limit}.")
    yield at_least(COVER, concrete.cover, least, "Tab. C4.1.IV", concrete.exposure, cure)
    thick = [bar for bar in beam.chords(cage) if bar.diameter >= walls.COUPLING_CHORD_DIAMETER]
    count = min(sum(bar.count for bar in thick if bar.face == face) for face in FACES)
    yield at_least(
        CHORDS,
        count,
        walls.COUPLING_CHORD_BARS,
        "",
        "",
        msg("Run {limit} such bars along each face, anchored in both walls."),
    )
    sides = [s for s in cage.side_bars if s.diameter >= _MESH_BAR and s.start <= beam.start and s.end >= beam.end]
    up = _between_chords(beam) / (sum(side.per_side for side in sides) + 1)
    reached, along = beam.start - _SLACK, 0.0
    for zone in sorted((zone for zone in cage.stirrups if zone.diameter >= _MESH_BAR), key=lambda zone: zone.start):
        along, reached = max(along, zone.start - reached - 2e-3, zone.spacing), max(reached, zone.end)
    along = max(along, beam.end + _SLACK - reached - 2e-3)
    yield at_most(MESH, max(up, along), walls.COUPLING_MESH_PITCH, "", "", msg("Close the bars to {limit}."))


def _between_chords(beam: _Beam) -> float:
    return beam.coupling.h - 2 * inset(beam.concrete.cover, _MESH_BAR, _MESH_BAR)


def _propose(context: Context, groups: Sequence[Group], reinforcement: Reinforcement) -> list[BeamCage]:
    return [_cage(_Beam(context, group)) for group in groups]


def _cage(beam: _Beam) -> BeamCage:
    def past_faces(diameter: int) -> dict[str, Any]:
        reach = min(rounded_up(beam.anchorage(diameter)), min(beam.coupling.room) - _SLACK)
        return {"start": round(beam.start - reach, 3), "end": round(beam.end + reach, 3)}

    sizes = sorted(((count, d) for count in _COUNTS for d in _DIAMETERS), key=lambda size: size[0] * size[1] ** 2)
    cages = [BeamCage(coupling=_bundle(beam, beam.coupling, *size)) for size in sizes]
    findings = [list(_diagonal_findings(beam, cage)) for cage in cages]
    fitting = [i for i, own in enumerate(findings) if all(finding.passes for finding in own[1:])] or [0]
    cage = cages[next((i for i in fitting if findings[i][0].passes), min(fitting, key=lambda i: findings[i][0].ratio))]
    per_side = min(max(math.ceil(_between_chords(beam) / walls.COUPLING_MESH_PITCH - 1e-6) - 1, 1), 60)
    first, last = round(beam.start + 0.05, 3), round(beam.end - 0.05, 3)
    cage = replace(
        cage,
        side_bars=(SideBars(per_side=per_side, diameter=_MESH_BAR, **past_faces(_MESH_BAR)),),
        stirrups=(StirrupZone(start=first, end=last, diameter=_MESH_BAR, spacing=walls.COUPLING_MESH_PITCH),),
    )
    for count, diameter in _CHORDS:
        cage = replace(
            cage, bars=tuple(BeamBar(face=f, count=count, diameter=diameter, **past_faces(diameter)) for f in FACES)
        )
        if all(finding.passes for finding in _section_findings(beam, cage)):
            break
    return cage


def _bundle(beam: _Beam, coupling: Coupling, count: int, diameter: int) -> CouplingBars:
    """As narrow as its bars allow, and at least half as wide as the beam (EN 1998-1 5.5.3.5)."""
    hoop, gaps = 6 if diameter <= 16 else 8, math.ceil(count / 4)
    tight = (2 * hoop + (gaps + 1) * diameter) / MM_PER_M + gaps * float(anchorage.least_clear_spacing(diameter))
    side = math.ceil(100 * max(tight, min(coupling.b / 2, beam.inside_stirrups(coupling.b) - 0.01)) - 1e-6) / 100
    room = beam.inside_stirrups(coupling.h)
    rise = room - side * math.hypot(coupling.span, room - side) / coupling.span
    return CouplingBars(
        count=count,
        diameter=diameter,
        start=round(beam.start, 3),
        end=round(beam.end, 3),
        rise=max(math.floor(100 * rise - 0.1) / 100, 0.0),
        anchorage=rounded_up(walls.COUPLING_ANCHORAGE_FACTOR * beam.anchorage(diameter)),
        side=side,
        hoop_diameter=hoop,
        hoop_spacing=walls.DIAGONAL_HOOP_SPACING,
    )


def _pieces(context: Context, group: Group, reinforcement: Reinforcement) -> Sequence[Piece]:
    return beam_pieces(travata_of(context, group), group.cage) if isinstance(group.cage, BeamCage) else ()


COUPLING_BEAMS: Kind = Kind(
    "coupling_beam",
    msg("Coupling beams"),
    BeamCage,
    _arrange,
    _propose,
    _check,
    _pieces,
    geometry=geometry_numbers,
)
