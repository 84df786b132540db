"""The displacements of the nodes and the reactions, load case by load case."""

from collections.abc import Iterator

import numpy as np

from ossatura.analysis.results import Response, Results
from ossatura.base.units import MM_PER_M
from ossatura.pipeline.calculation import Calculation
from ossatura.report.analysis import lowest_columns
from ossatura.report.document import Block, Heading, Paragraph, Table
from ossatura.report.kinds import kinds_present
from ossatura.report.wording import fixed


def node_tables(calculation: Calculation) -> Iterator[Block]:
    results = calculation.results
    if not results.placement.in_use.any():
        return
    axes = "XYZ" if results.vertical_modes else "XY"
    shaken = [f"{state}_{axis}" for state in results.seismic_states for axis in axes]
    cases = {name: results.case(name) for name in (*results.project.load_cases, *shaken)}
    yield Heading("Risultati per condizione di carico")
    yield Paragraph(
        "I valori sono caratteristici, senza coefficienti parziali, e nel riferimento globale."
        + (
            " Quelli sismici sono la risposta allo spettro di progetto, senza segno, senza eccentricità accidentale "
            "e senza il fattore μd del §7.3.3.3."
        )
        * bool(shaken),
        "note",
    )
    yield Heading("Spostamenti dei nodi", 2)
    yield from (_displacements(results, name, response) for name, response in cases.items())
    # The soil reacts all over a foundation, so the reactions of the nodes would tell only part of it.
    founded = bool(kinds_present(calculation, foundation=True))
    tables = [(_feet if founded else _reactions)(results, name, response) for name, response in cases.items()]
    if tables := [table for table in tables if table.rows]:
        yield Heading("Azioni allo spiccato" if founded else "Reazioni", 2)
        yield from tables


def _displacements(results: Results, case: str, response: Response) -> Table:
    names, values = results.placement.node_names, (MM_PER_M * response.displacements).tolist()
    rows = [(names[n], *(fixed(v, 3) for v in values[n])) for n in np.flatnonzero(results.placement.in_use).tolist()]
    headers = "Nodo", "ux (mm)", "uy (mm)", "uz (mm)", "φx (mrad)", "φy (mrad)", "φz (mrad)"
    return Table(f"Spostamenti: {case}", headers, rows)


def _reactions(results: Results, case: str, response: Response) -> Table:
    names = results.placement.node_names
    held = np.flatnonzero(np.abs(response.reactions[: len(names)]).max(axis=1) > 1e-6).tolist()
    rows = [(names[n], *map(fixed, response.reactions[n].tolist())) for n in held]
    headers = "Nodo", "Fx (kN)", "Fy (kN)", "Fz (kN)", "Mx (kNm)", "My (kNm)", "Mz (kNm)"
    return Table(f"Reazioni: {case}", headers, rows)


def _feet(results: Results, case: str, response: Response) -> Table:
    placement, forces = results.placement, response.forces[results.stations.at_ends[:, 0]]
    lowest = lowest_columns(placement).tolist()
    rows = [(placement.names[column], *map(fixed, forces[column].tolist())) for column in lowest]
    headers = "Elemento", "N (kN)", "Vy (kN)", "Vz (kN)", "T (kNm)", "My (kNm)", "Mz (kNm)"
    return Table(f"Azioni allo spiccato, negli assi dell'elemento (N < 0 di compressione): {case}", headers, rows)
