"""Walls and shear panels as a kind of member: one cage for each member."""

from ossatura.base.errors import Ref
from ossatura.base.i18n import msg
from ossatura.design.columns.lines import line_of
from ossatura.design.columns.pieces import column_pieces
from ossatura.design.context import Context
from ossatura.design.reinforcement import Group, Kind
from ossatura.design.walls.checking import check_walls, demand_of_member
from ossatura.design.walls.piers import wall_lines
from ossatura.design.walls.proposal import propose_walls
from ossatura.rebar.column_cage import ColumnCage


def _arrange(context: Context) -> list[Group]:
    members = sorted(member for line in wall_lines(context.placement) for member in line.members)
    return [Group(WALLS, context.refs[member].name, (context.refs[member],), (member,)) for member in members]


def _affected(context: Context, group: Group) -> list[Ref]:
    """The bars at the base set the shear of the whole line, and unlapped bars run through several storeys."""
    demand = demand_of_member(context)[group.members[0]]
    members = (*(demand.line if demand.is_base else demand.pier).members, *line_of(context, group.members[0]).members)
    return [context.refs[member] for member in members]


WALLS: Kind = Kind(
    "wall", msg("Walls"), ColumnCage, _arrange, propose_walls, check_walls, column_pieces, affected=_affected
)
