"""The checks of shallow foundations and of ties that depend on no bar."""

import math
from collections.abc import Iterator

from ossatura.analysis.site import hazards
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.design.checks import CheckBatch, Rule
from ossatura.design.context import Context
from ossatura.design.findings import Finding, batches
from ossatura.design.footings.loads import loaded_pads
from ossatura.design.footings.soil import lifts, soil_findings
from ossatura.design.foundations.demand import states_of
from ossatura.design.foundations.distortion import distortion_findings
from ossatura.design.foundations.grip import sliding_findings
from ossatura.design.foundations.strips import strips
from ossatura.design.foundations.ties import tie_findings, tie_warnings
from ossatura.model.footing_layout import beams_on_soil, columns_left_out, founded_nodes
from ossatura.model.pile_problems import beside_piles
from ossatura.model.project import Project
from ossatura.model.soil import profile_of
from ossatura.ntc.piles import kinematic_effects_due

MISSING = Rule("foundation.missing", "6.4", msg("Foundation of the column"))
MIXED = Rule("foundation.mixed", "7.2.2", msg("One type of foundation"))
KINEMATIC = Rule("pile.kinematic", "7.11.5.3.2", msg("Kinematic moment"))
MOST_NAMED = 6

_NO_VELOCITY = msg(
    "The kinematic moments of the piles (§7.11.5.3.2) are left out where a layer has no shear-wave "
    "velocity. Enter it, or type the moment in the pile type."
)


def check_foundations(context: Context) -> Iterator[CheckBatch]:
    return batches(foundation_findings(context) if founded_nodes(context.project).any() else ())


def foundation_findings(context: Context) -> Iterator[tuple[Ref, Finding]]:
    for loaded in loaded_pads(context).values():
        yield from ((loaded.pad.ref, finding) for finding in soil_findings(loaded))
    for strip in strips(context):
        yield from ((strip.ref, finding) for finding in strip.findings())
    why = msg("It stands on a restraint, outside every foundation. Put one under it.")
    for column in columns_left_out(context.project):
        yield context.refs[column], Finding(MISSING, math.nan, math.nan, tuple, lambda: tr(why))
    yield from _pile_omissions(context)
    yield from sliding_findings(context)
    yield from tie_findings(context)
    yield from distortion_findings(context)


def foundation_warnings(context: Context) -> Iterator[str]:
    yield from tie_warnings(context)
    if _without_kinematic_moments(context.project):
        yield tr(_NO_VELOCITY)
    yield from _tension_warnings(context)


def _pile_omissions(context: Context) -> Iterator[tuple[Ref, Finding]]:
    project, seismic = context.project, context.project.seismic
    if seismic is None:
        return
    if not project.foundations.mixed_studied and beside_piles(project, context.placement):
        why = msg(
            "Piles beside shallow foundations need a specific study. Use one type, or make the study and say so in "
            "the Foundations page."
        )
        yield Ref("foundations", ""), Finding(MIXED, math.nan, math.nan, tuple, lambda: tr(why))
    if kinematic_effects_due(seismic.use_class, seismic.soil, hazards(project)["SLV"].ag):
        finding = Finding(KINEMATIC, math.nan, math.nan, tuple, lambda: tr(_NO_VELOCITY))
        yield from ((ref, finding) for ref in _without_kinematic_moments(project))


def _without_kinematic_moments(project: Project) -> list[Ref]:
    """The piles and caps with no typed moment that cross a layer of unknown shear-wave velocity."""
    users = {Ref(t, name): each.type for t in ("piles", "pile_caps") for name, each in getattr(project, t).items()}
    if project.seismic is None or not users:
        return []
    profile, head, lacking = profile_of(project.soil_layers, None), project.soil.founding_depth, set()
    for name, kind in project.pile_types.items():
        crossed = project.soil_layers[int(profile.layer_at(head)) : int(profile.layer_at(head + kind.length)) + 1]
        if kind.kinematic_moment is None and any(layer.shear_wave_velocity is None for layer in crossed):
            lacking.add(name)
    return [ref for ref, name in users.items() if name in lacking]


def _tension_warnings(context: Context) -> Iterator[str]:
    if not context.project.footings and not len(beams_on_soil(context.project)):
        return
    for state in states_of(context, "rare", "ULS", "SLV"):
        names = [name for name, loaded in loaded_pads(context).items() if lifts(loaded, state)]
        names += [strip.ref.name for strip in strips(context) if strip.tension(state).demand > 0]
        if names:
            yield tr(
                "The soil would be in tension under part of {names} ({state}). The analysis keeps its springs there.",
                names=", ".join(names[:MOST_NAMED]) + "…" * (len(names) > MOST_NAMED),
                state={"rare": "SLE", "ULS": "SLU"}.get(state, state),
            )
            return
