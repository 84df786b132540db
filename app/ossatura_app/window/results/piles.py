"""Forces and sway along the piles: their envelopes, drawn on the shafts."""

from collections.abc import Iterator

import numpy as np

from ossatura.analysis.results import LimitState
from ossatura.base.arrays import Floats, floats
from ossatura.base.i18n import msg, tr
from ossatura.base.units import MM_PER_M
from ossatura.design.foundations.demand import states_of
from ossatura.design.piles.demand import Piled, piled
from ossatura.pipeline.calculation import Calculation
from ossatura_app.window import units
from ossatura_app.window.results.display import STATE_LABELS, Display, EnvelopeOf, Showing, Source
from ossatura_app.window.results.table import Column, Rows
from ossatura_app.window.scene.building import axis_lines
from ossatura_app.window.scene.picture import Labels, Picture, segments
from ossatura_app.window.theme import colours

STATES: tuple[LimitState, ...] = ("ULS", "SLV", "rare", "quasi_permanent")
QUANTITIES = (("M", "kNm", 1), ("V", "kN", 1), ("N max", "kN", 0), ("N min", "kN", 0), ("u", "mm", 2))


def _envelopes(showing: Showing) -> Iterator[tuple[Piled, Floats]]:
    """(quantities, piles, stations), with compression positive."""
    assert isinstance(showing.source, EnvelopeOf)
    for pile in piled(showing.calculation.context).values():
        loads = pile.loads(showing.source.state)
        most = [values.max(axis=0) for values in (loads.moment, loads.shear, loads.most_compression)]
        yield pile, floats([*most, loads.least_compression.min(axis=0), MM_PER_M * loads.sway.max(axis=0)])


def _draw(showing: Showing) -> Picture:
    name, unit, decimals = QUANTITIES[showing.component]
    found = [(pile, values[showing.component]) for pile, values in _envelopes(showing)]
    scale = (
        0.3
        * showing.sight.size
        * showing.scale
        / max(max(np.abs(values).max() for _, values in found), 10.0**-decimals)
    )
    shafts, strokes, tips, peaks = [], [], [], []
    for pile, values in found:
        cluster = pile.cluster
        base = (
            cluster.heads[:, None]
            + (pile.depths / cluster.type.length)[:, None] * (cluster.tips - cluster.heads)[:, None]
        )
        curve = base + scale * values[..., None] * (1, 0, 0)
        shafts += [
            np.stack([cluster.heads, ends], axis=1)
            for ends in (cluster.tips, np.broadcast_to(cluster.top, cluster.heads.shape))
        ]
        strokes += [
            np.stack(pair, axis=2).reshape(-1, 2, 3)
            for pair in ((curve[:, :-1], curve[:, 1:]), (base[:, ::4], curve[:, ::4]))
        ]
        at = np.unravel_index(np.abs(values).argmax(), values.shape)
        tips.append(curve[at])
        peaks.append(float(values[at]))
    order = np.argsort(-np.abs(peaks))
    layers = [
        axis_lines(showing.sight, colours().beam),
        segments(np.concatenate(shafts), colours().foundation, 2),
        segments(np.concatenate(strokes), colours().accent),
    ]
    labels = Labels(floats(tips)[order], lambda n: units.text(peaks[order[n]], unit, decimals), colours().text)
    return Picture(layers, [labels], f"{name} [{units.label(unit)}]")


def _table(showing: Showing) -> Rows:
    rows = [
        (pile.cluster.ref, number + 1, [*values[:2, number].max(axis=1), *values[2:, number, 0]])
        for pile, values in _envelopes(showing)
        for number in range(values.shape[1])
    ]

    def column(position: int) -> Column:
        title, unit, decimals = QUANTITIES[position]
        return Column(title, lambda n: rows[n][2][position], unit, decimals)

    names = [Column(tr("Name"), lambda n: rows[n][0].name), Column(tr("Pile"), lambda n: str(rows[n][1]))]
    return Rows(len(rows), [*names, *map(column, range(len(QUANTITIES)))], lambda n: rows[n][0])


def _sources(calculation: Calculation) -> list[tuple[str, Source]]:
    states = states_of(calculation.context, *STATES)
    return [(tr("Envelope {state}", state=tr(STATE_LABELS.get(state, state))), EnvelopeOf(state)) for state in states]


PILE_DIAGRAMS = Display(
    msg("Piles"),
    "format-vertical-align-bottom",
    _draw,
    _table,
    _sources,
    [name for name, _, _ in QUANTITIES],
    applies=lambda calculation: bool(piled(calculation.context) and _sources(calculation)),
    scaled=True,
    valued=False,
)
