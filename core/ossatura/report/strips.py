"""The data of joists and stairs, with the reactions of the stairs."""

from collections.abc import Iterator

from ossatura.base.errors import Ref
from ossatura.design.beams.kind import cage_of
from ossatura.design.strips.analysed import analysed
from ossatura.design.strips.bands import with_bands
from ossatura.drawings import precast
from ossatura.model.stair_layout import carriers, reactions
from ossatura.model.strip import Strip
from ossatura.pipeline.calculation import Calculation
from ossatura.report.document import Block, Paragraph, Table
from ossatura.report.wording import fixed


def _scheme(title: str, strip: Strip) -> Iterator[Block]:
    cases = list(dict.fromkeys(case for reach in strip.reaches for case in reach.loads))
    held = [f"{fixed(100 * bearing.width, 0)}" if bearing.width else "–" for bearing in strip.bearings]
    rows = [
        (
            str(n + 1),
            fixed(reach.length),
            fixed(reach.rise),
            fixed(100 * reach.section.h, 0),
            f"{held[n]} / {held[n + 1]}",
            *(fixed(reach.loads.get(case, 0.0)) for case in cases),
        )
        for n, reach in enumerate(strip.reaches)
    ]
    headers = ("Tratto", "Luce (m)", "Dislivello (m)", "Spessore (cm)", "Appoggi (cm)", *(f"{c} (kN/m)" for c in cases))
    yield Table(f"{title}: schema e carichi in pianta, su {fixed(strip.width)} m di larghezza", headers, rows)
    if strip.weights:
        weights = [(case, fixed(at), fixed(force)) for case, at, force in strip.weights]
        yield Table(f"{title}: carichi concentrati", ("Condizione", "Ascissa (m)", "Forza (kN)"), weights)


def joists(calculation: Calculation) -> Iterator[Block]:
    rows = []
    for name, joist in calculation.project.joists.items():
        demand = analysed(calculation.context, Ref("joists", name))
        cage = cage_of(calculation.group(Ref("joists", name)))
        bands = with_bands(demand, cage)[1]
        yield from _scheme(f"Solaio {name}", demand.strip)
        if joist.precast:
            yield Table(f"Solaio {name}: travetti prefabbricati", precast.HEADERS, precast.order_rows(demand, cage))
            yield Paragraph(precast.note(demand), "note")
        sizes = (fixed(100 * size, 0) for size in (joist.spacing, joist.rib, joist.topping))
        moments = (f"p·l²/{divisor:g}" for divisor in (joist.end_divisor, joist.span_divisor))
        solid = "; ".join(f"tratto {band.span + 1}: {fixed(100 * (band.end - band.start), 0)}" for band in bands)
        rows.append((name, *sizes, *moments, solid or "–"))
    headers = ("Solaio", "Interasse", "Nervatura", "Soletta", "M agli estremi", "M minimo in campata", "Fasce piene")
    yield Table("Travetti: misure in cm e momenti convenzionali", headers, rows)


def stairs(calculation: Calculation) -> Iterator[Block]:
    project, rows = calculation.project, []
    for name, stair in project.stairs.items():
        title = (
            f"Scala {name} ({stair.risers} gradini di {fixed(100 * stair.riser, 1)} × {fixed(100 * stair.tread, 1)} cm)"
        )
        yield from _scheme(title, analysed(calculation.context, Ref("stairs", name)).strip)
        for end, label in enumerate(("inferiore", "superiore")):
            beams = ", ".join(beam for beam, _, _ in carriers(project, name, end)) if stair.level else ""
            forces = "; ".join(f"{case}: {fixed(pair[end])}" for case, pair in reactions(project, name).items())
            rows.append((name, label, forces, beams or "–"))
    yield Table("Reazioni delle scale", ("Scala", "Appoggio", "Reazioni (kN)", "Applicate alle travi"), rows)
