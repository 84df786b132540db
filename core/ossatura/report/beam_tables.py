"""Travate section by section: moments and shears beside the resistances of the bars, by the numbers of the checks."""

from collections.abc import Iterator, Sequence

import numpy as np

from ossatura.base.arrays import Ints
from ossatura.design.beams.diagrams import Diagrams, diagrams_of
from ossatura.design.beams.findings import quotient
from ossatura.design.beams.geometry import travata_of
from ossatura.design.checks import status_of
from ossatura.pipeline.calculation import Calculation
from ossatura.report.document import Block, Heading, Paragraph, Table
from ossatura.report.wording import fixed

HEADERS = ("Trave", "s (m)", "MEd sup.", "MRd sup.", "MEd inf.", "MRd inf.", "MEd/MRd", "VEd", "VRd", "VEd/VRd")
_RATIO_COLUMNS = HEADERS.index("MEd/MRd"), HEADERS.index("VEd/VRd")
SAME_SECTION = 0.005


def beam_tables(calculation: Calculation) -> Iterator[Block]:
    tables = []
    for group in calculation.reinforcement:
        if diagrams := diagrams_of(calculation.context, group):
            names = [span.name for span in travata_of(calculation.context, group).spans]
            tables.append(_table(f"Travata {group.name} (kNm, kN)", names, diagrams))
    if tables:
        yield Heading("Travate, sezione per sezione")
        yield Paragraph(
            "Per ogni campata si riportano gli estremi, i quarti, la mezzeria e le sezioni più impegnate a flessione "
            "e a taglio; s è l'ascissa lungo la travata. I valori sono quelli dello stato limite che governa nella "
            "sezione. MEd tende il lembo superiore o l'inferiore, e comprende la traslazione del diagramma e l'effetto "
            "della torsione; MRd conta le barre per quanto sono ancorate. VEd comprende la progettazione in capacità.",
            "note",
        )
        yield from tables


def _table(caption: str, names: Sequence[str], diagrams: Diagrams) -> Table:
    moment, shear = diagrams.moment, diagrams.shear
    bending, shearing = (quotient(one.demand, one.resistance) for one in (moment, shear))
    rows, beyond = list[tuple[str, ...]](), set[tuple[int, int]]()
    for span, name in enumerate(names):
        points = np.flatnonzero(diagrams.span == span)
        worst = [int(points[ratio[points].argmax()]) for ratio in (*bending, shearing.max(axis=0))]
        for p in _main_sections(diagrams, points, worst):
            sense = shearing[:, p].argmax()
            ratios = bending[:, p].max(), shearing[sense, p]
            moments = (fixed(of[face, p], 1) for face in (0, 1) for of in (moment.demand, moment.resistance))
            shears = (fixed(of[sense, p], 1) for of in (shear.demand, shear.resistance))
            beyond |= {
                (len(rows), at) for at, r in zip(_RATIO_COLUMNS, ratios, strict=True) if status_of(r) != "passed"
            }
            rows.append((name, fixed(diagrams.at[p]), *moments, fixed(ratios[0]), *shears, fixed(ratios[1])))
    return Table(caption, HEADERS, rows, frozenset(beyond))


def _main_sections(diagrams: Diagrams, points: Ints, worst: Sequence[int]) -> list[int]:
    """The worst ones, and those nearest to the ends and the quarters, unless one of the worst is there already."""
    at, chosen = diagrams.at, set(worst)
    for wanted in np.linspace(at[points].min(), at[points].max(), 5):
        nearest = int(points[np.abs(at[points] - wanted).argmin()])
        if all(abs(at[nearest] - at[other]) > SAME_SECTION for other in chosen):
            chosen.add(nearest)
    return sorted(chosen)
