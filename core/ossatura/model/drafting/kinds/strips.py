"""How joists and stairs follow a motion."""

import math
from collections.abc import Callable

from msgspec.structs import replace

from ossatura.base.i18n import msg
from ossatura.model.drafting.geometry import heading, tidy
from ossatura.model.drafting.kinds.kind import Change, Kind
from ossatura.model.faults import value_faults
from ossatura.model.joists import Joist
from ossatura.model.stairs import Stair


def _joist(name: str, joist: Joist, change: Change) -> Joist:
    return replace(joist, through=joist.through and change.motion.point(joist.through))


def _stair(name: str, stair: Stair, change: Change) -> Stair:
    ahead = change.motion.vector((math.cos(math.radians(stair.angle)), math.sin(math.radians(stair.angle)), 0.0))
    angle = tidy(heading((0.0, 0.0), ahead[:2]))
    moved = replace(stair, start=change.motion.point(stair.start), angle=angle)
    if stair.level is None or not change.levels:
        return moved
    levels, level = change.draft["levels"], change.levels.get(stair.level, stair.level)
    return at_new_heights(replace(moved, level=level), levels[stair.level].z, levels[level].z, change.rise)


def at_new_heights(stair: Stair, old_z: float, new_z: float, rise: Callable[[float], float]) -> Stair:
    """Its level goes from `old_z` to `new_z`, and its ends where `rise` takes them. Its plan stays.

    Risers that would pass their limits are left alone: the flight then misses its beam, and validation says so.
    """
    foot, head = rise(old_z + stair.above_level), rise(old_z + stair.above_level + stair.rise)
    lifted = replace(stair, above_level=tidy(foot - new_z))
    fitted = replace(lifted, riser=(head - foot) / stair.risers)
    return lifted if abs(head - foot - stair.rise) < 1e-4 or value_faults(fitted) or fitted.fault() else fitted


JOISTS = Kind("joists", "SO", _joist, lambda joist: (joist.floor, joist.balcony, joist.through), msg("Joist floors"))
JOIST_LOADS = Kind("joist_loads", "", lambda name, load, change: load, lambda load: load, msg("Loads across joists"))
STAIRS = Kind(
    "stairs", "SC", _stair, lambda stair: (stair.level, stair.above_level, stair.start), msg("Stairs"), follows=False
)
