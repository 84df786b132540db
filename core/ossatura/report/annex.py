"""The tabulati: the data and the results of every node and member."""

from collections.abc import Iterator

import numpy as np

from ossatura.base.i18n import tr
from ossatura.model.fields import fields_of, tag_of
from ossatura.model.frame import FREE
from ossatura.model.loads import LOAD_LABELS
from ossatura.pipeline.calculation import Calculation
from ossatura.report.analysis import base_actions
from ossatura.report.beam_tables import beam_tables
from ossatura.report.checks import READING, building_checks, check_table, checks_by_group, worst_of_each
from ossatura.report.diagrams import ultimate_envelope
from ossatura.report.document import Block, Heading, Paragraph, Table
from ossatura.report.kinds import kinds_present
from ossatura.report.node_tables import node_tables
from ossatura.report.wording import fixed, label, shown


def annex(calculation: Calculation) -> Iterator[Block]:
    """The long tables are written only on request; with the short form they are all that the annex holds."""
    options = calculation.project.report_options
    if options.depth == "full" or not options.has_annex:
        yield from (*_data(calculation), *_forces(calculation), *_checks(calculation))
    if options.node_tables:
        yield from node_tables(calculation)
    if options.beam_tables:
        yield from beam_tables(calculation)


def _forces(calculation: Calculation) -> Iterator[Block]:
    results = calculation.results
    yield Heading("Sollecitazioni e reazioni")
    low, high = ultimate_envelope(results)
    least, most = (
        np.minimum.reduceat(low, results.stations.first[:-1]),
        np.maximum.reduceat(high, results.stations.first[:-1]),
    )
    size = np.maximum(most, -least)
    values = np.c_[least[:, 0], most[:, 0], size[:, 1:4], least[:, 4], most[:, 4], size[:, 5]].tolist()
    yield Table(
        "Valori estremi lungo ogni asta agli stati limite ultimi, sisma compreso (kN, kNm; N > 0 di trazione)",
        ("Asta", "N min", "N max", "|Vy|", "|Vz|", "|T|", "My min", "My max", "|Mz|"),
        [
            (name, *(fixed(value, 1) for value in row))
            for name, row in zip(results.placement.names, values, strict=True)
        ],
    )
    yield from base_actions(calculation)


def _checks(calculation: Calculation) -> Iterator[Block]:
    yield Heading("Verifiche")
    yield Paragraph(f"Per ogni elemento e ogni regola si riportano la sezione e la combinazione peggiori. {READING}")
    if whole := building_checks(calculation):
        yield Heading("Verifiche d'insieme", 2)
        yield check_table("Verifiche d'insieme", whole, located=True)
    for kind, _ in kinds_present(calculation):
        yield Heading(tr(kind.label), 2)
        for group, checks in checks_by_group(calculation, kind).items():
            yield check_table(
                group.name, worst_of_each(checks, lambda check: (check.subject, check.rule)), located=True
            )


def _data(calculation: Calculation) -> Iterator[Block]:
    project, placement = calculation.results.project, calculation.context.placement
    yield Heading("Dati del modello")
    nodes = [
        (
            name,
            node.level or "–",
            *(fixed(at, 3) for at in project.position(name)),
            node.restraints * (node.restraints != FREE),
        )
        for name, node in project.nodes.items()
    ]
    yield Table("Nodi", ("Nodo", "Piano", "X (m)", "Y (m)", "Z (m)", "Vincoli"), nodes)
    members = [
        (name, member.start, member.end, member.section, fixed(member.angle, 0), fixed(length), fixed(clear))
        for name, member, length, clear in zip(
            placement.names, placement.entities, placement.length, placement.clear_length, strict=True
        )
    ]
    yield Table(
        "Aste", ("Asta", "Inizio", "Fine", "Sezione", "Rotazione (°)", "Lunghezza (m)", "Luce netta (m)"), members
    )
    if floors := [
        (name, floor.type, ", ".join(floor.nodes), fixed(floor.angle, 0)) for name, floor in project.floors.items()
    ]:
        yield Table("Solai", ("Solaio", "Tipo", "Nodi", "Orditura (°)"), floors)
    listed = [(tr(LOAD_LABELS.get(tag_of(type(load)), "")), load) for load in project.loads]
    rows = []
    for name, entity in (*listed, *project.balconies.items(), *project.infills.items()):
        given = (field for field in fields_of(type(entity)) if getattr(entity, field.name) != field.default)
        rows.append(
            (name, "; ".join(f"{label(field)}: {shown(getattr(entity, field.name), field)}" for field in given))
        )
    if rows:
        yield Table("Carichi applicati, balconi e tamponamenti", ("Carico", "Dati"), rows)
