"""Reinforced plates: design moments and limits on the bars. Lengths in m."""

import numpy as np

from ossatura.base.arrays import Floats, Numbers, floats

RAFT_LEAST_RATIO = 0.001
"""Of the section, on each face and each way (§7.2.5)."""
GREATEST_RATIO = 0.04
BLINDING_COVER = 0.04
"""The least cover of concrete cast on prepared ground (EN 1992-1-1 §4.4.1.3)."""
SLIGHT_COMPRESSION = 0.01
"""Of h·fcd."""
YIELDING_BLOCK = 0.49
"""Of d: the deepest rectangular block with which B450 steel yields."""
THINNEST_WITH_LINKS = 0.2
"""EN 1992-1-1 §9.3.2."""


def wood_armer(m1: Numbers, m2: Numbers, twist: Numbers) -> tuple[Floats, Floats]:
    """What two orthogonal sets of bars must resist on the face that positive moments stretch; never negative.

    The same rule gives the design tensions of a membrane (EN 1992-1-1 Annex F).
    """
    return design_moment(m1, m2, twist), design_moment(m2, m1, twist)


def design_moment(own: Numbers, other: Numbers, twist: Numbers) -> Floats:
    """One of the two of `wood_armer`. The twist counts in full, unless the other moment compresses by more."""
    size = np.abs(twist)
    return floats(np.maximum(own + size * (size / np.maximum(np.maximum(-floats(other), size), 1e-30)), 0))


def greatest_spacing(thickness: Numbers) -> Floats:
    """That of main bars where moments peak (EN 1992-1-1 §9.3.1.1), here asked of the whole base mesh."""
    return floats(np.minimum(2 * floats(thickness), 0.25))


def least_ratio(fctm: float, fyk: float) -> float:
    """Of b·d, on each face and each way: that of a beam (§4.1.6.1.1)."""
    return max(0.26 * fctm / fyk, 0.0013)


def moment_with_compression(compression: Floats, pull: Floats, thickness: Floats, depth: Floats, fcd: float) -> Floats:
    """A lower bound of mRd in kNm/m: a rectangular block, and the stretched bars alone, which can `pull` so much.

    They count only while the block is shallow enough for them to yield. Forces in kN/m, `fcd` in kPa.
    """
    block = np.maximum(np.minimum((compression + pull) / fcd, YIELDING_BLOCK * depth), compression / fcd)
    return floats(fcd * block * (thickness - block) / 2 + (fcd * block - compression) * (depth - thickness / 2))
