"""Rafts among the kinds of member. What they need is imported only for a building that has one."""

from collections.abc import Iterator, Sequence

from ossatura.base.errors import Ref
from ossatura.base.i18n import msg
from ossatura.design.checks import CheckBatch
from ossatura.design.context import Context
from ossatura.design.findings import batches
from ossatura.design.plates.groups import assessment_of, demand_of, geometry, propose
from ossatura.design.reinforcement import Group, Kind, Reinforcement
from ossatura.model.raft_layout import raft_layouts
from ossatura.rebar.pieces import Piece
from ossatura.rebar.plate_cage import PlateCage
from ossatura.rebar.plate_layout import plate_pieces


def _arrange(context: Context) -> list[Group]:
    return [Group(RAFTS, name, (Ref("rafts", name),)) for name in context.project.rafts]


def _check(context: Context, groups: Sequence[Group], reinforcement: Reinforcement) -> Iterator[CheckBatch]:
    from ossatura.design.plates.checking import plate_findings
    from ossatura.design.rafts.ground import ground_findings

    return batches(
        (group.subjects[0], finding)
        for group in groups
        for finding in (*plate_findings(assessment_of(context, group)), *ground_findings(context)[group.name])
    )


def _pieces(context: Context, group: Group, reinforcement: Reinforcement) -> list[Piece]:
    assert isinstance(group.cage, PlateCage)
    return plate_pieces(demand_of(context, group).source.plate, group.cage)


def _concrete(context: Context, group: Group) -> float:
    return float(raft_layouts(context.results.project)[group.name].volume)


RAFTS = Kind(
    "raft",
    msg("Rafts"),
    PlateCage,
    _arrange,
    propose,
    _check,
    _pieces,
    geometry=geometry,
    concrete=_concrete,
    alone=True,
)
