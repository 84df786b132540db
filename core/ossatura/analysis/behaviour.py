"""The behaviour factor of the project in each direction, with the reasoning that leads to it."""

import itertools
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ossatura.base.arrays import Bools, Floats, floats
from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr, with_local_decimals
from ossatura.base.memo import by_identity
from ossatura.model.floor_plans import floor_plans
from ossatura.model.placement import Placement, place
from ossatura.model.project import Project
from ossatura.model.sections import Rectangle
from ossatura.model.seismic import DUCTILITY_LABELS, SYSTEM_LABELS, Seismic
from ossatura.ntc import behaviour as rules
from ossatura.ntc.behaviour import StructuralType
from ossatura.ntc.editions import Edition

# A wall or a beam counts in a direction when it lies within about 60° and 30° of it.
_WALL_ALIGNMENT, _BEAM_ALIGNMENT = 0.5, 0.85


class Layout(NamedTuple):
    """What §7.4.3.2 counts in one direction. `wall_aspect` is α0, None without walls."""

    storeys: int
    bays: int
    walls: int
    wall_aspect: float | None
    has_columns: bool


@dataclass(frozen=True)
class Behaviour:
    """`q` is the one in use at SLV and `q0` the basic value that goes with it, for μφ. `allowed` is q0·KR by §7.3.1."""

    seismic: Seismic
    layout: Layout
    system: StructuralType
    assumed: bool  # the designer did not give the type
    overstrength: float | None  # αu/α1, where the type takes it
    kw: float
    KR: float
    allowed: float
    q0: float
    q: float

    @property
    def dual(self) -> bool:
        """Whether walls and frames may be sharing the action, so that walls need the shear envelope of §7.4.4.5.1."""
        mixed = self.layout.walls > 0 and self.layout.has_columns
        return self.system in ("dual_frame", "dual_wall") or (
            mixed and (self.assumed or self.system != "uncoupled_walls")
        )

    def steps(self) -> list[str]:
        """The reasoning, a line for each step, in the current language."""
        system = tr(SYSTEM_LABELS[self.system])
        lines = [
            tr("Type: {system} (assumed from the model)", system=system)
            if self.assumed
            else tr("Type: {system}", system=system)
        ]
        if self.seismic.ductility == "ND" and self.allowed == 1:
            lines.append(tr("Non-dissipative: q = 1"))
        elif self.seismic.ductility == "ND":
            basic = rules.tabulated_factor(self.system, "B")
            lines.append(
                tr(
                    "Non-dissipative: 2/3 · {basic:.1f}, from 1 to 1.5: q = {q:.2f} (§7.3.1)",
                    basic=basic,
                    q=self.allowed,
                )
            )
        else:
            lines += self._dissipative_steps(rules.tabulated_factor(self.system, self.seismic.ductility))
        if self.seismic.q is not None:
            lines.append(tr("The designer's value is used: q = {q:.2f}", q=self.q))
        return [with_local_decimals(line) for line in lines]

    def _dissipative_steps(self, basic: float) -> list[str]:
        seismic, layout = self.seismic, self.layout
        formula = f"{basic:.1f}" + (" · αu/α1" if self.overstrength else "")
        lines = [f"{tr(DUCTILITY_LABELS[seismic.ductility])}: q0 = {formula} (Tab. 7.3.II)"]
        if self.overstrength:
            counted = tr(
                "storeys: {storeys}, bays: {bays}, walls: {walls}",
                storeys=layout.storeys,
                bays=layout.bays,
                walls=layout.walls,
            )
            plan = tr("regular in plan") if seismic.regular_in_plan else tr("not regular in plan: mean with 1")
            lines.append(f"αu/α1 = {self.overstrength:.2f} ({counted}; {plan}; §7.4.3.2)")
        if self.system in rules.WALL_FACTOR_TYPES and layout.wall_aspect is not None:
            lines.append(f"kw = (1 + α0)/3 ∈ [0.5, 1] = {self.kw:.2f} (α0 = {layout.wall_aspect:.2f}; §7.3.1)")
        height = tr("regular in height") if seismic.regular_in_height else tr("not regular in height")
        q0 = basic * (self.overstrength or 1) * self.kw
        floor = f" → {self.allowed:.2f}" if q0 * self.KR < self.allowed else ""
        return [
            *lines,
            f"KR = {self.KR:.1f} ({height})",
            f"q = q0 · KR = {q0:.2f} · {self.KR:.1f} = {q0 * self.KR:.2f}{floor}",
        ]


def seismic_of(project: Project) -> Seismic:
    if project.seismic is None:
        raise OssaturaError(tr("The project has no earthquake. Turn it on first."), [Ref("seismic", "")])
    return project.seismic


def behaviour(project: Project, direction: str) -> Behaviour:
    """For "X" or "Y"."""
    axis = "XY".index(direction)
    return behaviour_of(seismic_of(project), _layouts(project)[axis], axis, project.edition)


def behaviour_of(seismic: Seismic, layout: Layout, axis: int, edition: Edition) -> Behaviour:
    given = (seismic.system_x, seismic.system_y)[axis]
    system = given or ("uncoupled_walls" if layout.walls else "frame")
    typed = seismic.q[axis] if seismic.q else None
    if seismic.ductility == "ND":
        allowed = rules.non_dissipative_factor(system, edition)
        return Behaviour(seismic, layout, system, not given, None, 1, 1, allowed, typed or allowed, typed or allowed)

    def ratio(regular: bool) -> float:
        return rules.overstrength_ratio(
            system, storeys=layout.storeys, bays=layout.bays, walls=layout.walls, regular_in_plan=regular
        )

    overstrength = ratio(seismic.regular_in_plan) if rules.takes_overstrength(system, seismic.ductility) else None
    walled = system in rules.WALL_FACTOR_TYPES
    kw = rules.wall_factor(layout.wall_aspect) if walled and layout.wall_aspect is not None else 1.0
    KR = rules.height_factor(seismic.regular_in_height)
    basic = rules.tabulated_factor(system, seismic.ductility) * kw
    allowed = max(basic * (overstrength or 1) * KR, rules.LEAST_DISSIPATIVE_Q)
    q = typed or allowed
    # A typed q hides its q0. Undo KR, but not past the largest q0 that the structure could have.
    best = "frame" if not given else system
    largest = rules.tabulated_factor(best, seismic.ductility) * (
        1.3 if rules.takes_overstrength(best, seismic.ductility) else 1
    )
    return Behaviour(seismic, layout, system, not given, overstrength, kw, KR, allowed, max(min(q / KR, largest), q), q)


@by_identity
def _layouts(project: Project) -> tuple[Layout, ...]:
    placement = place(project)
    primary = np.array([not entity.secondary for entity in placement.entities], dtype=bool)
    columns = placement.is_column & ~placement.is_wall & primary
    walls = _wall_lines(placement, np.flatnonzero(placement.is_wall & primary).tolist())
    layouts, storeys = [], _storeys(project, placement, placement.is_column & primary)
    for axis in (0, 1):
        along = walls[np.abs(walls[:, axis]) >= _WALL_ALIGNMENT]
        aspect = float(along[:, 3].sum() / along[:, 2].sum()) if len(along) else None
        beams = ~placement.is_column & primary & (np.abs(placement.axes[:, 0, axis]) >= _BEAM_ALIGNMENT)
        layouts.append(
            Layout(
                storeys, _bays(placement, beams.nonzero()[0].tolist(), axis), len(along), aspect, bool(columns.any())
            )
        )
    return tuple(layouts)


def _storeys(project: Project, placement: Placement, upright: Bools) -> int:
    """The levels where primary columns or walls carry a floor, or where most of them meet beams.

    So an empty level makes no storey, and neither does a ridge or a landing that only a few columns reach.
    Nor does a basement of shear panels, which forms no hinges.
    """
    heads, nodes = placement.nodes[upright, 1], list(project.nodes.values())
    framed = np.isin(heads, placement.tied_to[placement.nodes[~placement.is_column]])
    levels = [nodes[head].level for head in heads.tolist()]
    ending, with_beams = Counter(levels), Counter(itertools.compress(levels, framed.tolist()))
    most, floors = max(ending.values(), default=0), floor_plans(project)
    basement = {project.nodes[column.end].level for column in project.columns.values() if column.shear_panel}
    return max(sum(level in floors or 2 * with_beams[level] > most for level in ending.keys() - {None} - basement), 1)


def _wall_lines(placement: Placement, walls: list[int]) -> Floats:
    """For each wall from its foot to its top: its direction in plan (X, Y), its length and its whole height."""
    lines, among = [], set(walls)
    for foot in walls:
        if placement.column_below[placement.nodes[foot, 0]] in among:
            continue
        profile = placement.profile(foot)
        y_low, z_low, y_high, z_high = profile.outline.bounds
        sides = (y_high - y_low, z_high - z_low)
        height, member, seen = 0.0, foot, set()
        while member in among and member not in seen:
            seen.add(member)
            height += placement.length[member]
            member = int(placement.column_above[placement.nodes[member, 1]])
        # A core of L, T or U section is a wall both ways.
        along = (int(np.argmax(sides)),) if isinstance(profile.section, Rectangle) else (0, 1)
        lines += [(*placement.axes[foot, 1 + side, :2], sides[side], height) for side in along]
    return floats(lines).reshape(-1, 4)


def _bays(placement: Placement, beams: list[int], axis: int) -> int:
    """The bays of the longest frame: the columns along the longest run of beams, less one."""
    position, on_column = placement.positions[:, axis].tolist(), (placement.support >= 0).tolist()
    runs = sorted(
        (sorted(ends, key=position.__getitem__) for ends in placement.nodes[beams].tolist()),
        key=lambda e: position[e[0]],
    )
    columns: dict[int, int] = {}
    for near, far in runs:
        columns[far] = max(columns.get(far, 0), columns.get(near, on_column[near]) + on_column[far])
    return max(max(columns.values(), default=0) - 1, 1)
