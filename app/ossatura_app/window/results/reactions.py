"""What the supports give back."""

import numpy as np

from ossatura.base.arrays import Ints
from ossatura.base.errors import Ref
from ossatura.base.i18n import msg, tr
from ossatura_app.window import units
from ossatura_app.window.results.display import Display, Showing, cases_and_combinations
from ossatura_app.window.results.table import Column, Rows
from ossatura_app.window.scene.building import axis_lines
from ossatura_app.window.scene.marks import supports
from ossatura_app.window.scene.picture import Labels, Picture, arrows, segments
from ossatura_app.window.theme import colours

NAMES = ("FX", "FY", "FZ", "MX", "MY", "MZ")
ORDER = (2, 0, 1, 3, 4, 5)


def _unit(direction: int) -> str:
    return "kN" if direction < 3 else "kNm"


def _supported(showing: Showing) -> Ints:
    return np.flatnonzero(showing.response.reactions.any(axis=1) & showing.sight.nodes)


def _draw(showing: Showing) -> Picture:
    direction, sight, nodes = ORDER[showing.component], showing.sight, _supported(showing)
    values, tips, unit = (
        showing.response.reactions[nodes, direction],
        sight.placement.positions[nodes],
        _unit(direction),
    )
    lengths = 0.8 * sight.size * showing.scale * values / max(np.abs(values).max(initial=0), 0.05)
    vectors = lengths[:, None] * np.eye(3)[direction % 3]
    layers = [axis_lines(sight, colours().beam), *supports(sight), segments(arrows(tips, vectors), colours().load, 2)]
    labels = Labels(tips - 1.1 * vectors, lambda n: units.text(values[n], unit, 1), colours().text)
    caption = f"{NAMES[direction]} [{units.label(unit)}]: Σ = {units.text(values.sum(), unit, 1)}"
    return Picture(layers, [labels], caption)


def _table(showing: Showing) -> Rows:
    names, nodes, values = showing.results.placement.node_names, _supported(showing), showing.response.reactions

    def along(direction: int) -> Column:
        return Column(NAMES[direction], lambda n: values[nodes[n], direction], _unit(direction), 1)

    columns = [Column(tr("Node"), lambda n: names[nodes[n]]), *map(along, range(6))]
    return Rows(len(nodes), columns, lambda n: Ref("nodes", names[nodes[n]]))


REACTIONS = Display(
    msg("Reactions"),
    "arrow-collapse-up",
    _draw,
    _table,
    cases_and_combinations,
    [NAMES[n] for n in ORDER],
    scaled=True,
    valued=False,
)
