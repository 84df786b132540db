"""Where a column has its base hinge: on the foundation, or on top of a basement that does not sway (§7.4.4.2.1)."""

import numpy as np

from ossatura.base.arrays import Bools
from ossatura.design.columns.members import members_of
from ossatura.design.context import Context, per_context
from ossatura.design.walls.piers import top_of_box
from ossatura.ntc.regularity import PREVAILING_SHARE

_NEAR = 0.05
_NO_WALLS = 0.02
"""Of the storey shear."""


@per_context
def bases(context: Context) -> Bools:
    """For each member: it stands on no other column, or on one that a basement or a restraint holds still."""
    placement, nodes = context.placement, context.project.nodes.values()
    held = np.array(["1" in node.restraints[:2] for node in nodes], dtype=bool)
    feet = placement.nodes[:, 0]
    on_box = (np.abs(placement.positions[feet, 2, None] - _basement_tops(context)) < _NEAR).any(axis=1)
    return np.asarray((members_of(context).below < 0) | on_box | held[feet])


def _basement_tops(context: Context) -> list[float]:
    """Of shear panels or basement shells; of a rigid floor that is restrained; of any walls that prevail and stop."""
    project, storeys = context.project, context.results.storeys
    walls = (shell for shell in project.shells.values() if shell.role == "basement")
    shells = max((project.position(node)[2] for shell in walls for node in shell.nodes), default=-np.inf)
    held = {node.level for node in project.nodes.values() if "1" in node.restraints[:2]}
    tops = [top_of_box(context.placement), shells]
    tops += [level.z for name, level in project.levels.items() if level.rigid and name in held]
    if storeys is not None:
        shares = storeys.wall_shares
        tops += storeys.z[:-1][
            ((shares[:-1] >= PREVAILING_SHARE) & (np.abs(shares[1:]) < _NO_WALLS)).any(axis=1)
        ].tolist()
    return tops
