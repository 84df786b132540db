"""Every kind of member, in the order of design: each may build on the final bars of those before it."""

from collections.abc import Callable, Iterable

from ossatura.design.beams.kind import TRAVATA
from ossatura.design.beams.struts import check_struts
from ossatura.design.checks import CheckBatch
from ossatura.design.columns.kind import BIAXIAL_BEAMS, COLUMNS
from ossatura.design.context import Context
from ossatura.design.diaphragms import check_diaphragms
from ossatura.design.footings.kind import FOOTINGS
from ossatura.design.foundations.checking import check_foundations
from ossatura.design.infill import check_infill
from ossatura.design.materials import check_materials
from ossatura.design.piles.kind import PILE_CAPS, PILES
from ossatura.design.rafts.kind import RAFTS
from ossatura.design.reinforcement import Kind
from ossatura.design.shells.kind import SHELLS
from ossatura.design.storeys import check_storeys
from ossatura.design.strips.kind import JOISTS, STAIRS
from ossatura.design.walls.coupling import COUPLING_BEAMS
from ossatura.design.walls.kind import WALLS

KINDS: tuple[Kind, ...] = (
    TRAVATA,
    COUPLING_BEAMS,
    BIAXIAL_BEAMS,
    COLUMNS,
    WALLS,
    SHELLS,
    FOOTINGS,
    RAFTS,
    PILE_CAPS,
    PILES,
    JOISTS,
    STAIRS,
)

BUILDING_CHECKS: tuple[Callable[[Context], Iterable[CheckBatch]], ...] = (
    check_storeys,
    check_materials,
    check_struts,
    check_diaphragms,
    check_infill,
    check_foundations,
)
"""Checks that do not depend on any bar. A subject may be any entity, or a single such as Ref("seismic", "")."""
