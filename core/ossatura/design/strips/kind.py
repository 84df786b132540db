"""Joists and stairs, as kinds of member."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ossatura.base.arrays import floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg
from ossatura.design.beams.findings import batch_of
from ossatura.design.beams.geometry import geometry_numbers
from ossatura.design.beams.kind import TRAVATA, cage_of
from ossatura.design.checks import CheckBatch
from ossatura.design.context import Context
from ossatura.design.findings import batches
from ossatura.design.reinforcement import Group, Kind, Reinforcement
from ossatura.design.strips.analysed import StripDemand, analysed
from ossatura.design.strips.assessment import StripAssessment
from ossatura.design.strips.pieces import strip_pieces, strip_volume
from ossatura.design.strips.posts import post_findings
from ossatura.design.strips.precast import is_precast, without_the_supplier
from ossatura.design.strips.proposal import propose_cage
from ossatura.model.stairs import Stair
from ossatura.rebar.beam_cage import BeamCage
from ossatura.rebar.pieces import Piece


def demand_of(context: Context, group: Group) -> StripDemand:
    return analysed(context, group.subjects[0])


def as_travata(context: Context, group: Group) -> tuple[Context, Group]:
    """The strip's own frame and its one travata, for what edits or draws travate."""
    demand = demand_of(context, group)
    return demand.context, replace(group, kind=TRAVATA, members=tuple(span.member for span in demand.travata.spans))


def _propose(context: Context, groups: Sequence[Group], reinforcement: Reinforcement) -> list[BeamCage]:
    return [propose_cage(demand_of(context, group)) for group in groups]


def _check(context: Context, groups: Sequence[Group], reinforcement: Reinforcement) -> Iterator[CheckBatch]:
    """The `x` of a check is along the whole strip."""
    for group in groups:
        demand, (ref,) = demand_of(context, group), group.subjects
        assessment, starts = StripAssessment(demand, cage_of(group)), {s.name: s.start for s in demand.travata.spans}
        findings, waiting = (
            without_the_supplier(assessment) if is_precast(demand.strip) else (assessment.findings(), [])
        )
        yield from waiting
        for finding in findings:
            batch = batch_of(assessment.placed, finding)
            x = batch.x + floats([starts[subject.name] for subject in batch.subjects])
            yield replace(batch, subjects=[ref] * len(x), x=x)
        if isinstance(stair := demand.strip.slab, Stair):
            yield from batches((ref, finding) for finding in post_findings(demand, stair))


def _pieces(context: Context, group: Group, reinforcement: Reinforcement) -> list[Piece]:
    return strip_pieces(demand_of(context, group), cage_of(group))


def _kind(key: str, label: str, table: str) -> Kind:
    def arrange(context: Context) -> list[Group]:
        return [Group(kind, name, (Ref(table, name),)) for name in getattr(context.project, table)]

    kind = Kind(
        key,
        label,
        BeamCage,
        arrange,
        _propose,
        _check,
        _pieces,
        geometry=lambda context, group: geometry_numbers(*as_travata(context, group)),
        concrete=lambda context, group: strip_volume(demand_of(context, group), cage_of(group)),
    )
    return kind


JOISTS = _kind("joist", msg("Joist floors"), "joists")
STAIRS = _kind("stair", msg("Stairs"), "stairs")
