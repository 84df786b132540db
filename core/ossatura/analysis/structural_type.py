"""The structural type that the model measures as (§7.4.3.1), whichever was declared."""

import numpy as np

from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.results import MY, MZ, Storeys
from ossatura.analysis.storeys import STIFFEST
from ossatura.base.arrays import Floats, floats
from ossatura.model.floor_plans import floor_plans, gyration_squared
from ossatura.model.frame import FREE
from ossatura.model.placement import place
from ossatura.model.project import Project
from ossatura.ntc import regularity as rules
from ossatura.ntc.behaviour import StructuralType

_ALIGNED = 0.5
"""A beam frames a column in the directions within 60° of it."""


def free_stiffness(storeys: Storeys) -> Floats:
    """NaN for a storey that restraints hold still."""
    return floats(np.where(storeys.stiffness < STIFFEST / 2, storeys.stiffness, np.nan))


def torsional_ratios(project: Project, storeys: Storeys) -> Floats:
    """r²/ls² of each storey: under 1 it is torsionally flexible. NaN where it cannot be measured.

    A deformable level, such as a ridge, has no twist of its own: it counts only where no level is rigid.
    """
    rigid = np.array([project.levels[level].rigid for level in storeys.levels])
    along_x, along_y, twist = free_stiffness(storeys).T
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = rules.torsional_radius_squared(twist, along_x, along_y) / _gyration_squared(project, storeys)
    return floats(np.where(np.isfinite(ratios) & (ratios > 0) & (rigid | ~rigid.any()), ratios, np.nan))


def _gyration_squared(project: Project, storeys: Storeys) -> Floats:
    """ls² of the floor's plan, (L² + B²)/12 for a rectangle. Masses lumped at the nodes would overstate it."""
    plans, lumped = floor_plans(project), storeys.polar_masses / storeys.masses
    return floats(
        [
            gyration_squared(plans[level]) if level in plans and not project.levels[level].polar_mass else lumped[row]
            for row, level in enumerate(storeys.levels)
        ]
    )


def is_framed(project: Project, axis: int) -> bool:
    """Whether a primary beam, a slab or a restraint keeps the head of some primary column from turning."""
    placement = place(project)
    primary = np.array([not entity.secondary for entity in placement.entities], dtype=bool)
    held = np.array([node.restraints != FREE for node in project.nodes.values()], dtype=bool)
    if project.shells or held[placement.nodes[placement.is_column & primary, 1]].any():
        return True
    fixed = ~placement.released.reshape(-1, 2, 6)[..., MY]
    column = placement.support[placement.nodes]
    tips = (np.bincount(placement.nodes.ravel(), minlength=len(held)) == 1) & ~held & (placement.support < 0)
    spanning = primary & ~tips[placement.nodes].any(axis=1) & (np.abs(placement.axes[:, 0, axis]) > _ALIGNED)
    across = np.abs(placement.axes[column, 1:, axis]) > np.sqrt(0.5) - 1e-9
    head_fixed = (across & ~placement.released.reshape(-1, 2, 6)[column, 1][..., [MZ, MY]]).any(axis=2)
    return bool((spanning[:, None] & fixed & (column >= 0) & primary[column] & head_fixed).any())


def measured_system(project: Project, storeys: Storeys, axis: int) -> StructuralType:
    """From the torsional stiffness and the walls' share of the base shear. Coupling is as declared.

    Columns that no beam frames can dissipate only at their bases, and are taken as a pendulum.
    """
    declared = behaviour(project, "XY"[axis]).system
    share = float(np.nan_to_num(storeys.wall_shares[0, axis]))
    if declared == "pendulum" or (share <= 1 - rules.PREVAILING_SHARE and not is_framed(project, axis)):
        return "pendulum"
    if (torsional_ratios(project, storeys) < project.edition.least_torsional_ratio - 1e-6).any():
        return "torsional"
    if share >= rules.PREVAILING_SHARE:
        return "coupled_walls" if declared == "coupled_walls" else "uncoupled_walls"
    if declared == "framed_pendulum":
        return declared
    return "dual_wall" if share >= 0.5 else "dual_frame" if share > 1 - rules.PREVAILING_SHARE else "frame"


def walls_prevail(storeys: Storeys, axis: int) -> bool:
    """A wall system, which a name such as "torsionally flexible" or a declared type may hide."""
    return bool(storeys.wall_shares[0, axis] >= rules.PREVAILING_SHARE)
