"""Deformed shapes and modes."""

import numpy as np

from ossatura.base.arrays import Floats
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.model.frame import DIRECTIONS
from ossatura.pipeline.calculation import Calculation
from ossatura_app.window import units
from ossatura_app.window.results.display import (
    Display,
    EnvelopeOf,
    Showing,
    Source,
    cases_and_combinations,
    has_members,
)
from ossatura_app.window.results.stations import at_stations, places, station_at
from ossatura_app.window.results.table import Column, Rows, number_text
from ossatura_app.window.scene.building import axis_lines
from ossatura_app.window.scene.marks import supports
from ossatura_app.window.scene.picture import Labels, Picture, ramp, ramp_legend
from ossatura_app.window.theme import colours


def _millimetres(metres: float) -> str:
    return f"{number_text(1000 * metres)} mm"


def _of_nodes(showing: Showing) -> Floats:
    modes = showing.results.modes
    return modes.shapes[showing.source] if modes and isinstance(showing.source, int) else showing.response.displacements


def _draw(showing: Showing) -> Picture:
    results, sight, source = showing.results, showing.sight, showing.source
    if isinstance(source, EnvelopeOf):
        return Picture()
    moves = results.deflections(source)
    sizes = np.linalg.norm(moves, axis=1) * sight.members[results.stations.member]
    of_nodes = _of_nodes(showing)[:, :3]
    peak = max(float((sizes if len(sizes) else np.linalg.norm(of_nodes, axis=1)).max()), 1e-12)
    gain = 0.25 * sight.size * showing.scale / peak
    points = places(results) + gain * showing.phase * moves
    nodes = results.placement.positions + gain * showing.phase * of_nodes
    resting = axis_lines(sight, colours().line)
    layers = [resting, at_stations(showing, points, ramp(sizes / peak), 2.0, nodes), *supports(sight)]
    if isinstance(source, int):
        return Picture(layers)

    def describe(ref: Ref, point: Floats) -> str:
        station = station_at(showing, ref, point, points)
        return (
            ""
            if station is None
            else "\n".join(f"u{axis} = {_millimetres(u)}" for axis, u in zip("xyz", moves[station], strict=True))
        )

    order = np.lexsort((-sizes, results.stations.member))[results.stations.first[:-1]]
    peaks = order[np.argsort(-sizes[order])][: int(sight.members.sum()) if showing.values else 1]
    labels = Labels(points[peaks], lambda n: _millimetres(sizes[peaks[n]]), colours().text)
    caption = tr("Displacements, magnified {gain:.0f} times", gain=gain)
    if not isinstance(source, str) and any(source.shaking):
        caption += "\n" + tr("Of the design spectrum, without μd, with the signs of the dominant mode")
    return Picture(layers, [labels], caption, ramp_legend(0, peak, _millimetres), describe)


def _displacements(showing: Showing) -> Rows:
    names, nodes = showing.results.placement.node_names, np.flatnonzero(showing.sight.nodes)
    values = 1000 * _of_nodes(showing)

    def along(direction: int) -> Column:
        title = f"{DIRECTIONS[direction]} [{'mm' if direction < 3 else 'mrad'}]"
        return Column(title, lambda n: values[nodes[n], direction], decimals=3)

    columns = [Column(tr("Node"), lambda n: names[nodes[n]]), *map(along, range(6))]
    return Rows(len(nodes), columns, lambda n: Ref("nodes", names[nodes[n]]))


def _modes(calculation: Calculation) -> list[tuple[str, Source]]:
    periods = calculation.results.modes.periods if calculation.results.modes else ()
    return [
        (tr("Mode {number}: T = {period} s", number=mode + 1, period=units.text(period, "", 3)), mode)
        for mode, period in enumerate(periods)
    ]


def _periods(showing: Showing) -> Rows:
    if (modes := showing.results.modes) is None:
        return Rows()

    def share(title: str, values: Floats) -> Column:
        return Column(f"{title} [%]", lambda n: 100 * values[n], decimals=1)

    columns = [Column(tr("Mode"), lambda n: n + 1, decimals=0), Column("T", lambda n: modes.periods[n], "s", 3)]
    for axis, name in enumerate("XY"):
        shares = modes.mass_shares[:, axis]
        columns += [share(tr("Mass in {axis}", axis=name), shares), share(f"Σ {name}", shares.cumsum())]
    return Rows(len(modes.periods), columns)


DEFORMED = Display(
    msg("Deformed shape"),
    "vector-curve",
    _draw,
    _displacements,
    cases_and_combinations,
    animated=True,
    applies=has_members,
    scaled=True,
)
MODES = Display(
    msg("Modes"), "sine-wave", _draw, _periods, _modes, animated=True, applies=lambda c: bool(_modes(c)), scaled=True
)
