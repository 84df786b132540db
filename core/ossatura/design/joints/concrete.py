"""The concrete of a joint. It may be cast with the column under it or with the beams, so the weakest counts."""

import numpy as np

from ossatura.base.arrays import Floats, floats
from ossatura.design.context import Context, per_context

FCK, FCD, FCTM, FCTD = range(4)


@per_context
def joint_concrete(context: Context) -> Floats:
    """(members, 2 ends, 4): fck, fcd, fctm and fctd at each end. Each rises with fck, so the least go together."""
    placement = context.placement
    concretes = (profile.concrete for profile in placement.profiles)
    own = floats([(c.fck, c.fcd, c.fctm, c.fctd) for c in concretes]).reshape(-1, 4)[placement.profile_index]
    nodes, least = placement.tied_to[placement.nodes], np.full((len(placement.node_names), 4), np.inf)
    np.minimum.at(least, nodes[:, 1], own)
    np.minimum.at(least, nodes[~placement.is_column, 0], own[~placement.is_column])
    return floats(np.minimum(least[nodes], own[:, None]))
