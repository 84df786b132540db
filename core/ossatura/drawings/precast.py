"""What the supplier of precast joists is told, in the words that the sheet and the report share."""

from ossatura.design.beams.findings import CM2
from ossatura.design.strips.analysed import StripDemand
from ossatura.design.strips.precast import orders, supplier_report
from ossatura.drawings.wording import number
from ossatura.rebar.beam_cage import BeamCage

HEADERS = (
    "Campata",
    "Luce (m)",
    "M SLU (kNm)",
    "M rara (kNm)",
    "M q. perm. (kNm)",
    "V SLU sx (kN)",
    "V SLU dx (kN)",
    "As campata (cm²)",
    "As appoggi (cm²)",
)
_NOTE = (
    "Le armature inferiori, compresi gli spezzoni agli appoggi, sono progettate e verificate dal fornitore per i "
    "momenti positivi e i tagli indicati, riferiti a un travetto, e non sono in distinta. As è l'armatura inferiore "
    "ipotizzata per le fasce piene e per le verifiche agli appoggi: se quella fornita è minore, vanno ripetute."
)


def note(demand: StripDemand) -> str:
    named = supplier_report(demand.strip)
    where = f"sono nel documento «{named}»" if named else "il calcolo del fornitore non è ancora indicato"
    return f"{_NOTE} Le verifiche che ne dipendono, freccia compresa, non sono eseguite dal programma: {where}."


def order_rows(demand: StripDemand, cage: BeamCage) -> list[tuple[str, ...]]:
    labels = [joint.label for joint in demand.travata.joints]
    return [
        (
            f"{labels[order.span]} – {labels[order.span + 1]}",
            *(number(value, 2) for value in (order.length, order.ultimate, order.rare, order.lasting, *order.shears)),
            *(number(CM2 * area, 2) for area in (order.area_in_span, order.area_at_supports)),
        )
        for order in orders(demand, cage)
    ]
