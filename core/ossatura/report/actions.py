"""The chapters on loads, combinations and the earthquake."""

from collections import Counter
from collections.abc import Iterator

from ossatura.analysis import site
from ossatura.analysis.behaviour import behaviour
from ossatura.analysis.climate.snow import snow_values
from ossatura.analysis.climate.wind import wind_values
from ossatura.analysis.combinations import gamma_of, psi_of, seismic_gravity
from ossatura.analysis.load_analysis import matches_loads, totals
from ossatura.base.i18n import tr, with_local_decimals
from ossatura.model.fields import fields_of, tag_of
from ossatura.model.load_analysis import Surface
from ossatura.model.loads import LOAD_LABELS, LoadCase
from ossatura.model.project import Project
from ossatura.pipeline.calculation import Calculation
from ossatura.report.diagrams import spectra_chart
from ossatura.report.document import Block, Figure, Heading, Paragraph, Table, bullets
from ossatura.report.shells import shell_loads
from ossatura.report.wording import field_table, fixed, shown

STATES = {"ULS": "SLU", "rare": "SLE rara", "frequent": "SLE frequente", "quasi_permanent": "SLE quasi permanente"}
NATURES = {"G1": "Permanente strutturale", "G2": "Permanente non strutturale", "Q": "Variabile"}
_CATEGORY = next(field for field in fields_of(LoadCase) if field.name == "category")


def loads(calculation: Calculation) -> Iterator[Block]:
    project = calculation.results.project
    yield Heading("Azioni e combinazioni")
    yield Heading("Condizioni di carico", 2)
    yield _cases(project)
    yield Heading("Analisi dei carichi", 2)
    yield Paragraph(
        "Il peso proprio degli elementi è calcolato dalla geometria. I solai scaricano sulle travi secondo l'orditura; "
        "balconi e tamponamenti sono carichi lineari sulla trave che li porta. I valori sono caratteristici."
    )
    yield from _surfaces(project)
    if used := dict.fromkeys(infill.type for infill in project.infills.values()):
        kinds = {name: project.infill_types[name] for name in used}
        rows = [(name, k.description or "–", k.case, fixed(k.thickness), fixed(k.weight)) for name, k in kinds.items()]
        yield Table("Tamponamenti", ("Tipo", "Descrizione", "Condizione", "Spessore (m)", "Peso (kN/m²)"), rows)
    if counts := Counter((load.case, tag_of(type(load))) for load in project.loads):
        counted = [(case, tr(LOAD_LABELS.get(tag, tag)), str(count)) for (case, tag), count in counts.items()]
        yield Table("Altri carichi applicati, per tipo", ("Condizione", "Tipo", "Numero"), counted)
    yield from shell_loads(project)
    if project.snow:
        yield Heading("Neve", 2)
        yield from bullets(snow_values(project, project.snow).steps())
        yield field_table("Dati per il carico della neve (§3.4)", project.snow)
    if project.wind:
        yield Heading("Vento", 2)
        yield from bullets(wind_values(project, project.wind).steps())
        yield field_table("Dati per l'azione del vento (§3.3)", project.wind)
    yield from _combinations(calculation)


def _cases(project: Project) -> Table:
    rows = []
    for name, case in project.load_cases.items():
        psi = map(fixed, psi_of(project, case)) if case.kind == "Q" else ["–"] * 3
        gammas = map(fixed, sorted(gamma_of(project, case)))
        rows.append(
            (name, case.description or NATURES[case.kind], case.kind, shown(case.category, _CATEGORY), *gammas, *psi)
        )
    headers = "Condizione", "Descrizione", "Tipo", "Categoria", "γ fav.", "γ sfav.", "ψ0", "ψ1", "ψ2"
    return Table("Condizioni di carico e coefficienti (Tab. 2.5.I e 2.6.I, A1)", headers, rows)


def _surfaces(project: Project) -> Iterator[Block]:
    used: dict[str, Surface] = {f"Solaio «{f.type}»": project.floor_types[f.type] for f in project.floors.values()}
    used |= {f"Balcone «{b.type}»": project.balcony_types[b.type] for b in project.balconies.values()}
    for name, surface in used.items():
        rows = []
        if surface.analysis and matches_loads(project, surface):
            for layer in surface.analysis.layers:
                working = f"{fixed(layer.thickness, 3)} m × {fixed(layer.weight)} kN/m³" if layer.thickness else ""
                rows.append((f"{layer.description} ({'G1' if layer.structural else 'G2'})", working, fixed(layer.load)))
            if surface.analysis.partitions:
                working = f"{fixed(surface.analysis.partitions)} kN/m (§3.1.3)"
                rows.append(("Tramezzi (G2)", working, fixed(totals(surface.analysis).partitions)))
        rows += [(f"Totale nella condizione {case}", "", fixed(load)) for case, load in surface.loads.items()]
        edges = getattr(surface, "edge_loads", {})
        rows += [(f"Sul bordo, nella condizione {case}", f"{fixed(load)} kN/m", "") for case, load in edges.items()]
        yield Table(
            name + f": {surface.description}" * bool(surface.description), ("Voce", "Calcolo", "Carico (kN/m²)"), rows
        )


def combination_table(calculation: Calculation) -> Table:
    """Those that differ only in which spans are loaded share a row."""
    found: dict[tuple[str, str], list[str]] = {}
    for one in calculation.results.combinations:
        if one.limit_state in STATES:
            terms = " + ".join(
                f"{factor:.3g}·".replace(".", ",") + vector.case for vector, factor in one.factors.items() if factor
            )
            found.setdefault((STATES[one.limit_state], terms), []).append(one.name)
    rows = [(with_local_decimals(names[0]), *key, str(len(names))) for key, names in found.items()]
    return Table("Combinazioni non sismiche", ("Nome", "Stato limite", "Azioni", "Disposizioni"), rows)


def _combinations(calculation: Calculation) -> Iterator[Block]:
    results = calculation.results
    yield Heading("Combinazioni", 2)
    yield Paragraph(
        f"Le azioni sono combinate secondo il §2.5.3, per un totale di {len(results.combinations)} combinazioni. I "
        "carichi variabili per cui è richiesto sono disposti anche a campate alterne: ogni disposizione dà una "
        "combinazione, distinta dal numero che segue la barra nel nome."
    )
    yield combination_table(calculation)
    if results.seismic_states:
        terms = " + ".join(
            f"{fixed(factor)}·{case}" for case, factor in seismic_gravity(results.project).items() if factor
        )
        yield Paragraph(
            f"Nelle combinazioni sismiche ({', '.join(results.seismic_states)}) l'azione E si somma a {terms}, da cui "
            "derivano anche le masse. Ogni componente agisce per intero con il 30 % delle altre (§7.3.5), con tutti i "
            f"segni e con un'eccentricità accidentale del {100 * site.accidental_eccentricity(results.project):.0f} % "
            "(§7.2.6)."
        )


def earthquake(calculation: Calculation) -> Iterator[Block]:
    project = calculation.project
    yield Heading("Azione sismica")
    if (seismic := project.seismic) is None:
        yield Paragraph("L'azione sismica non è stata applicata.", "alarm")
        return
    yield Heading("Sito e pericolosità", 2)
    if position := site.site_position(project):
        comune = f"nel comune di {project.site.comune}, " if project.site and project.site.comune else ""
        yield Paragraph(
            f"Il sito è {comune}alle coordinate WGS84 {fixed(position[0], 5)}° N, {fixed(position[1], 5)}° E."
        )
    yield Paragraph(
        f"Categoria di sottosuolo {seismic.soil}, categoria topografica {seismic.topography} (§3.2.2). Origine dei "
        f"parametri di pericolosità: «{site.hazard_source(project).rstrip('.')}»."
    )
    states = site.state_rows(project)
    yield Table(
        "Pericolosità e parametri degli spettri elastici orizzontali (§3.2.3.2.1)",
        ("Stato limite", "TR (anni)", "ag (g)", "F0", "TC* (s)", "S", "TB (s)", "TC (s)", "TD (s)"),
        [
            (state, fixed(period, 0), *(fixed(v, 3) for v in (h.ag, h.F0, h.Tc_star, s.S, s.TB, s.TC, s.TD)))
            for state, period, h, s in ((row.state, row.return_period, row.hazard, row.spectrum) for row in states)
        ],
    )
    yield Heading("Fattore di comportamento", 2)
    x, y = (behaviour(project, axis).steps() for axis in "XY")
    for title, steps in {"Direzioni X e Y": x}.items() if x == y else {"Direzione X": x, "Direzione Y": y}.items():
        yield Heading(title, 3)
        yield from bullets(steps)
    if seismic.q:
        yield Paragraph(
            "Il valore assegnato dal progettista è confrontato, nelle verifiche d'insieme, con quello ammesso dalla "
            "tipologia e dalla regolarità misurate sul modello."
        )
    yield Heading("Spettri di risposta", 2)
    yield Paragraph(
        f"Lo smorzamento viscoso è ξ = {with_local_decimals(f'{seismic.damping:g}')} %, da cui η = "
        f"{fixed(states[0].spectrum.eta, 3)} negli spettri elastici (§3.2.3.2.1). Negli spettri di progetto η è "
        "sostituito da 1/q (§3.2.3.5)."
        + " Lo stesso smorzamento vale per tutti i modi nella combinazione CQC."
        * (seismic.method == "modal")
    )
    spectra = {f"{row.state} elastico": row.spectrum for row in states}
    along_x, along_y = site.design_spectrum(project, "SLV", "X"), site.design_spectrum(project, "SLV", "Y")
    designs = {"": along_x} if along_x.q == along_y.q else {" X": along_x, " Y": along_y}
    spectra |= {f"SLV di progetto{axis}, q = {fixed(spectrum.q)}": spectrum for axis, spectrum in designs.items()}
    yield Figure(spectra_chart(spectra), "Spettri di risposta delle componenti orizzontali")
