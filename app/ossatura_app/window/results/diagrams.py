"""Internal forces, drawn on the members: moments on the side they stretch."""

import numpy as np

from ossatura.analysis.results import MY, MZ, VY, VZ, N, T
from ossatura.base.arrays import Bools, Floats, Ints, ints
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura.model.frame import FORCES
from ossatura_app.window import units
from ossatura_app.window.results.display import Display, EnvelopeOf, Showing, envelopes_and_others, has_members
from ossatura_app.window.results.stations import along_members, at_stations, places, station_at
from ossatura_app.window.results.table import Column, Rows
from ossatura_app.window.scene.marks import supports
from ossatura_app.window.scene.picture import Labels, Layer, Picture, rgb
from ossatura_app.window.theme import colours

ORDER = (MY, VZ, N, MZ, VY, T)


def _unit(force: int) -> str:
    return "kNm" if force >= T else "kN"


def _limits(showing: Showing) -> tuple[Floats, Floats]:
    if isinstance(showing.source, EnvelopeOf):
        envelope = showing.results.envelope(showing.source.state)
        return envelope.low, envelope.high
    forces = showing.response.forces
    return forces, forces


def _draw(showing: Showing) -> Picture:
    force, results, sight = ORDER[showing.component], showing.results, showing.sight
    member = results.stations.member
    low, high = (limit[:, force] for limit in _limits(showing))
    shown = sight.members[member]
    # Forces below the floor are rounding errors, which an automatic scale would blow up.
    peak = max(np.abs(low[shown]).max(initial=0), np.abs(high[shown]).max(initial=0), 0.05)
    across = results.placement.axes[member, 1 if force in (VY, MZ) else 2] * (-1 if force in (MY, MZ) else 1)
    across *= 0.3 * sight.size * showing.scale / peak
    base, pairs = places(results), along_members(showing)
    layers = [at_stations(showing, base, rgb(colours().column), 1.6), *supports(sight)]
    for values, colour in ((np.minimum(low, 0), colours().bar), (np.maximum(high, 0), colours().accent)):
        layers += _area(base, base + values[:, None] * across, pairs[values[pairs].any(axis=1)], colour)

    values = np.r_[low, high]
    peaks = _peaks(np.r_[member, member], np.r_[shown, shown], values, results.stations.x, 0.02 * peak)
    tips = np.r_[base, base][peaks] + values[peaks, None] * np.r_[across, across][peaks]
    labels = [Labels(tips, lambda n: units.text(values[peaks[n]], _unit(force), 1), colours().text)]
    unit = units.label(_unit(force))

    def describe(ref: Ref, point: Floats) -> str:
        if (station := station_at(showing, ref, point, base)) is None:
            return ""
        span = " … ".join(dict.fromkeys(units.text(limit[station], _unit(force), 2) for limit in (low, high)))
        return (
            f"x = {units.text(results.stations.x[station], 'm', 2)} {units.label('m')}\n{FORCES[force]} = {span} {unit}"
        )

    extremes = (units.text(v, _unit(force), 1) for v in (low[shown].min(initial=0), high[shown].max(initial=0)))
    return Picture(
        layers, labels if showing.values else [], f"{FORCES[force]} [{unit}]: {' … '.join(extremes)}", (), describe
    )


def _area(base: Floats, tips: Floats, pairs: Ints, colour: str) -> list[Layer]:
    points, lifted = np.r_[base, tips], pairs + len(base)
    triangles = np.r_[np.c_[pairs, lifted[:, 1]], np.c_[lifted, pairs[:, 0]]]
    ends = np.setxor1d(pairs[:, 0], pairs[:, 1])
    outline = np.r_[lifted, np.c_[ends, ends + len(base)]]
    return [Layer(points, triangles, rgb(colour), opacity=0.25, lit=False), Layer(points, outline, rgb(colour))]


def _peaks(member: Ints, shown: Bools, values: Floats, x: Floats, least: float) -> Ints:
    """Each member's least and greatest value, the largest first. A constant one is written at the middle."""
    middle = np.bincount(member, np.r_[x, x]) / np.bincount(member)
    off_middle = np.abs(np.r_[x, x] - middle[member])
    found = []
    for sense in (1, -1):
        order = np.lexsort((off_middle, -(sense * values).round(3), member))
        firsts = order[np.r_[True, np.diff(member[order]) > 0]]
        found.append(firsts[shown[firsts] & (sense * values[firsts] > least)])
    peaks = np.concatenate(found)
    return ints(peaks[np.argsort(-np.abs(values[peaks]))])


def _table(showing: Showing) -> Rows:
    results, refs = showing.results, showing.sight.member_refs()
    member = results.stations.member
    selected = np.array([ref in showing.sight.selection for ref in refs])
    rows = np.flatnonzero((selected if selected.any() else showing.sight.members)[member])
    low, high = _limits(showing)

    def forces(title: str, values: Floats, force: int) -> Column:
        return Column(title, lambda n: values[rows[n], force], _unit(force), 1)

    columns = [
        Column(tr("Member"), lambda n: refs[member[rows[n]]].name),
        Column("x", lambda n: results.stations.x[rows[n]], "m"),
    ]
    for force in ORDER:
        name = FORCES[force]
        both = [forces(f"{name} min", low, force), forces(f"{name} max", high, force)]
        columns += [forces(name, low, force)] if low is high else both
    return Rows(len(rows), columns, lambda n: refs[member[rows[n]]])


DIAGRAMS = Display(
    msg("Internal forces"),
    "chart-bell-curve",
    _draw,
    _table,
    envelopes_and_others,
    [FORCES[force] for force in ORDER],
    applies=has_members,
    scaled=True,
)
