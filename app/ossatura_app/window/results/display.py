"""What a way of showing results is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ossatura.analysis.results import Combination, LimitState, Response, Results
from ossatura.base.i18n import msg, tr
from ossatura.pipeline.calculation import Calculation
from ossatura_app.window.results.table import Rows
from ossatura_app.window.scene.building import Sight
from ossatura_app.window.scene.picture import Picture

STATE_LABELS = {
    "ULS": msg("ULS"),
    "rare": msg("Rare"),
    "frequent": msg("Frequent"),
    "quasi_permanent": msg("Quasi-permanent"),
}


class EnvelopeOf(NamedTuple):
    state: LimitState


Source: TypeAlias = str | Combination | EnvelopeOf | int
"""A load case, a combination, an envelope or a mode."""


@dataclass(frozen=True)
class Showing:
    """`scale` multiplies the automatic one; `phase` swings from 1 to −1 while animating."""

    calculation: Calculation
    sight: Sight
    source: Source
    component: int
    scale: float
    phase: float
    values: bool

    @property
    def results(self) -> Results:
        return self.calculation.results

    @property
    def response(self) -> Response:
        source = self.source
        return self.results.combined(source) if isinstance(source, Combination) else self.results.case(str(source))


@dataclass(frozen=True)
class Display:
    """`label` and `components` are catalogue messages or symbols. Without a `table`, the checks show below.

    A `scaled` one heeds `Showing.scale`, and a `valued` one `Showing.values`.
    """

    label: str
    icon: str
    draw: Callable[[Showing], Picture]
    table: Callable[[Showing], Rows] | None = None
    sources: Callable[[Calculation], Sequence[tuple[str, Source]]] = lambda calculation: ()
    components: Sequence[str] = ()
    animated: bool = False
    scaled: bool = False
    valued: bool = True
    applies: Callable[[Calculation], bool] = lambda calculation: True


def has_members(calculation: Calculation) -> bool:
    return bool(calculation.project.beams or calculation.project.columns)


def cases_and_combinations(calculation: Calculation) -> list[tuple[str, Source]]:
    results = calculation.results
    cases: list[tuple[str, Source]] = [(tr("Case {name}", name=name), name) for name in results.project.load_cases]
    return [*cases, *((combination.name, combination) for combination in results.combinations)]


def envelopes_and_others(calculation: Calculation) -> list[tuple[str, Source]]:
    states = dict.fromkeys(combination.limit_state for combination in calculation.results.combinations)
    envelopes = [(tr("Envelope {state}", state=tr(STATE_LABELS.get(s, s))), EnvelopeOf(s)) for s in states]
    return [*envelopes, *cases_and_combinations(calculation)]
