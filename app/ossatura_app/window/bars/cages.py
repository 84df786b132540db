"""The bars of some groups in 3D, inside their concrete."""

from collections.abc import Iterator, Sequence

import numpy as np

from ossatura.base.arrays import Floats, floats
from ossatura.base.i18n import msg, tr
from ossatura.base.units import MM_PER_M
from ossatura.design.reinforcement import Group
from ossatura.model.solids import solids
from ossatura.pipeline.calculation import Calculation
from ossatura.rebar.pieces import Piece
from ossatura_app.window.scene.picture import Layer, Picture, rgb
from ossatura_app.window.scene.viewer import Viewer
from ossatura_app.window.session import Session
from ossatura_app.window.theme import colours

SIDES = 6
MOST_AS_TUBES = 40_000
"""Beyond this many straight stretches, bars are drawn as lines."""


class CageView(Viewer):
    shows_results = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.group: Group | None = None
        self.part_action.setVisible(False)
        self.around = self.add_switches(self.bar, {"around": msg("With the adjoining members")})["around"]

    def show_group(self, group: Group) -> None:
        other = self.group is None or group.subjects != self.group.subjects
        self.group = group
        self.refresh()
        if other:
            self.canvas.fit()

    def subject(self) -> object:
        return self.session.calculation, self.session.stale, self.group and self.group.subjects

    def make_picture(self) -> Picture:
        calculation = self.session.calculation
        group = calculation and self.group and calculation.reinforcement.of(self.group.subjects[0])
        if calculation is None or not group:
            return Picture()
        groups = [group, *(_adjoining(calculation, group) if self.around.isChecked() else ())]
        pieces = [piece for shown in groups for piece in calculation.pieces(shown)]
        caption = f"{tr('OUT OF DATE')}\n{group.name}" if self.session.stale else group.name
        return Picture([*_concrete(calculation, groups), *_bars(pieces)], caption=caption)


def _adjoining(calculation: Calculation, group: Group) -> list[Group]:
    placement = calculation.context.placement
    members = [m for node in placement.nodes[list(group.members)].ravel() for m in placement.members_at[node]]
    return [
        other
        for other in dict.fromkeys(map(calculation.reinforcement.of_member, members))
        if other and other is not group
    ]


def _concrete(calculation: Calculation, groups: Sequence[Group]) -> Iterator[Layer]:
    subjects = {subject for group in groups for subject in group.subjects}
    for solid in solids(calculation.context.project):
        shown = np.array([ref in subjects for ref in solid.refs])[solid.owner]
        edges = solid.edges[shown[solid.edges[:, 0]]]
        yield Layer(solid.points, edges, rgb(colours().underlay), refs=solid.refs, owner=solid.owner)


def _bars(pieces: Sequence[Piece]) -> Iterator[Layer]:
    for transverse, colour in ((False, colours().bar), (True, colours().stirrup)):
        chosen = [piece for piece in pieces if (piece.shape.form != "bar") == transverse and piece.count]
        if not chosen:
            continue
        lines = [piece.polylines() for piece in chosen]
        stretches = [np.stack([line[:, :-1], line[:, 1:]], axis=2).reshape(-1, 2, 3) for line in lines]
        ends = np.concatenate(stretches)
        yield Layer(ends.reshape(-1, 3), np.arange(2 * len(ends)).reshape(-1, 2), rgb(colour))
        if len(ends) <= MOST_AS_TUBES:
            radii = np.repeat([piece.shape.diameter / MM_PER_M / 2 for piece in chosen], [*map(len, stretches)])
            yield _tubes(ends, floats(radii), colour)


def _tubes(ends: Floats, radii: Floats, colour: str) -> Layer:
    run = ends[:, 1] - ends[:, 0]
    one = np.cross(run, (0.267, 0.535, 0.802))
    across = np.stack([one, np.cross(run, one)], axis=1)
    across *= radii[:, None, None] / np.maximum(np.linalg.norm(across, axis=2, keepdims=True), 1e-12)
    angles = np.arange(SIDES) * np.pi * 2 / SIDES
    points = ends[:, :, None] + (np.c_[np.cos(angles), np.sin(angles)] @ across)[:, None]
    here, after = np.arange(SIDES), np.roll(np.arange(SIDES), -1)
    faces = np.c_[here, after, after + SIDES, here, after + SIDES, here + SIDES].reshape(-1, 3)
    return Layer(
        points.reshape(-1, 3), (2 * SIDES * np.arange(len(ends))[:, None, None] + faces).reshape(-1, 3), rgb(colour)
    )
