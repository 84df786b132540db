"""The chapters on the model and on what the analysis found."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ossatura.analysis.members import properties_of
from ossatura.analysis.results import Results
from ossatura.base.arrays import Ints
from ossatura.design.storeys.tables import storey_tables
from ossatura.drawings.wording import size_of
from ossatura.model.frame import FREE
from ossatura.model.placement import Placement
from ossatura.model.solids import solids
from ossatura.pipeline.calculation import Calculation
from ossatura.report import diagrams
from ossatura.report.axonometry import axonometry
from ossatura.report.document import Block, Figure, Heading, Paragraph, Table, bullets
from ossatura.report.kinds import kinds_present
from ossatura.report.wording import fixed

METHODS = {
    "modal": "Per il sisma si esegue un'analisi dinamica lineare con spettro di risposta, e gli effetti dei modi sono "
    "combinati con la regola CQC (§7.3.3.1): è il metodo di riferimento della norma, e non richiede regolarità.",
    "static": "Per il sisma si esegue un'analisi statica lineare, ammessa per le costruzioni regolari in altezza il "
    "cui periodo rispetta i limiti del §7.3.3.2.",
    "low_seismicity": "Per il sisma si applica il metodo semplificato del §7.0, ammesso dove ag·S ≤ 0,075 g.",
}
FORCES = {"M": "del momento flettente (kNm), dal lato teso", "V": "del taglio (kN)", "N": "dello sforzo normale (kN)"}
MOST_REACTIONS = 60


def model(calculation: Calculation) -> Iterator[Block]:
    project, placement = calculation.project, calculation.context.placement
    parts = (
        f"{int(placement.in_use.sum())} nodi e {len(placement.names)} aste" * bool(placement.names),
        f"{len(project.shells)} gusci, con elementi di circa {fixed(project.settings.mesh_size)} m"
        * bool(project.shells),
    )
    yield Heading("Modello di calcolo")
    yield Heading("Tipo di analisi e ipotesi", 2)
    yield Paragraph(
        f"La struttura è un modello spaziale di {' e '.join(filter(None, parts))}, risolto in campo elastico lineare "
        "con il metodo degli elementi finiti. "
        f"{METHODS[project.seismic.method] if project.seismic else ''}"
    )
    yield from bullets(list(_assumptions(calculation)))
    if frame := [solid for solid in solids(project) if solid.material not in ("infill", "floor")]:
        yield Figure(axonometry(frame, 145, 95), "Gli elementi del modello, senza i solai")
    if not placement.names:
        return
    yield Heading("Piani e sezioni", 2)
    levels = [(name, project.levels[name]) for name in project.levels_upward()[::-1]]
    rows = [(name, fixed(level.z), "sì" if level.rigid else "no") for name, level in levels]
    yield Table("Piani", ("Piano", "Quota (m)", "Impalcato rigido"), rows)
    sections = []
    for at, count in sorted(Counter(placement.profile_index.tolist()).items()):
        profile = placement.profiles[at]
        values = properties_of(profile)
        numbers = fixed(1e4 * values.area, 0), fixed(1e8 * values.Iy, 0), fixed(1e8 * values.Iz, 0), str(count)
        sections.append((profile.name, size_of(profile), profile.section.concrete, *numbers))
    yield Table(
        "Sezioni", ("Nome", "Dimensioni (cm)", "Calcestruzzo", "A (cm²)", "Iy (cm⁴)", "Iz (cm⁴)", "Aste"), sections
    )


def _assumptions(calculation: Calculation) -> Iterator[str]:
    project, placement, settings = calculation.project, calculation.context.placement, calculation.project.settings
    if not placement.names:
        yield "I gusci si incontrano sui piani medi, senza zone rigide. L'asse Z è verso l'alto."
        return
    yield f"Le aste sono prismatiche, {'con' if settings.shear_deformation else 'senza'} deformabilità a taglio."
    if settings.rigid_joints:
        yield "I nodi hanno zone rigide, e le aste hanno le eccentricità che derivano dai fili fissi."
    else:
        yield "Gli assi delle aste passano per i nodi, senza zone rigide."
    yield (
        f"Per la fessurazione (§7.2.6) la rigidezza flessionale è moltiplicata per {fixed(settings.beam_stiffness)} "
        f"nelle travi e per {fixed(settings.column_stiffness)} nei pilastri, e quella torsionale per "
        f"{fixed(settings.torsion_stiffness)}."
    )
    if placement.is_wall.any():
        yield "Le pareti sono aste di grande sezione, collegate rigidamente a ciò che vi si appoggia."
    yield "I tamponamenti danno peso e massa, ma non rigidezza."
    if settings.p_delta:
        yield "Gli effetti del secondo ordine sono compresi, attraverso la rigidezza geometrica."
    if released := sum(bool(member.releases.start or member.releases.end) for member in placement.entities):
        yield f"Aste con svincoli alle estremità: {released}."
    if secondary := sum(member.secondary for member in placement.entities):
        yield f"Elementi secondari (§7.2.3): {secondary}."
    if kinds_present(calculation, foundation=True):
        yield "Le fondazioni fanno parte del modello, con la deformabilità descritta nel loro capitolo."
    else:
        held = Counter(
            "incastri" if n.restraints == "111111" else "vincoli parziali o elastici"
            for n in project.nodes.values()
            if n.restraints != FREE or n.springs
        )
        yield f"Vincoli esterni: {', '.join(f'{kind} ({count})' for kind, count in held.items())}."
    yield "L'asse Z è verso l'alto. Lo sforzo normale è positivo di trazione; le reazioni sono negli assi globali."


def findings(calculation: Calculation) -> Iterator[Block]:
    results = calculation.results
    yield Heading("Risultati dell'analisi")
    if tables := storey_tables(results):
        yield Heading("Masse, modi e risposta dei piani", 2)
    for table in tables:
        yield Table(table.title, table.headers, table.rows, table.beyond)
        yield from [Paragraph(table.note, "note")] * bool(table.note)
    yield Heading("Deformate", 2)
    yield from _shapes(results)
    yield from _diagrams(results)
    yield Heading("Reazioni e azioni alla base", 2)
    yield from base_actions(calculation, MOST_REACTIONS)


def _shapes(results: Results) -> Iterator[Block]:
    if results.modes and (periods := results.modes.periods[:3].tolist()):
        modes = {
            f"Modo {at + 1}, T = {fixed(period, 3)} s": results.deflections(at) for at, period in enumerate(periods)
        }
        yield Figure(diagrams.deformed_shapes(results, modes), "Primi modi di vibrare")
    wanted = {"SLE rara": [one for one in results.combinations if one.limit_state == "rare"]}
    for axis, name in enumerate("XY"):
        wanted[f"SLV {name}"] = [
            one for one in results.combinations if one.limit_state == "SLV" and one.shaking[axis] == 1
        ]
    moves = {name: results.deflections(these[0]) for name, these in wanted.items() if these}
    if shapes := {
        f"{name}: massimo {fixed(1000 * np.linalg.norm(m, axis=1).max(), 1)} mm": m for name, m in moves.items()
    }:
        yield Figure(diagrams.deformed_shapes(results, shapes), "Deformate elastiche, amplificate")
        yield Paragraph("Gli spostamenti non comprendono la viscosità, né il fattore μd del §7.3.3.3.", "note")


def _diagrams(results: Results) -> Iterator[Block]:
    low, high = diagrams.ultimate_envelope(results)
    if not (frames := diagrams.busiest_frames(results, low, high)):
        return
    yield Heading("Sollecitazioni", 2)
    yield Paragraph(
        "Si riportano gli inviluppi agli stati limite ultimi, sisma compreso, per il telaio con la trave più "
        "inflessa in ciascuna direzione. Sono le sollecitazioni dell'analisi, prima della progettazione in capacità."
    )
    for frame in frames:
        name = (
            f"Telaio in {'XY'[int(np.abs(frame.along).argmax())]} della trave {results.placement.names[frame.through]}"
        )
        for force, words in FORCES.items():
            yield Figure(diagrams.frame_diagram(results, frame, low, high, force), f"{name}: inviluppo {words}")


def _reactions(results: Results, most: int | None) -> Table:
    rows = []
    states = [one for one in results.combinations if one.limit_state in ("ULS", "SLV")]
    if states:
        reactions = np.array([results.combined(one).reactions for one in states])
        low, high, size = reactions.min(axis=0), reactions.max(axis=0), np.abs(reactions).max(axis=0)
        nodes = np.flatnonzero(size[: len(results.placement.node_names)].max(axis=1) > 1e-6)
        for node in np.sort(nodes[np.argsort(-high[nodes, 2])[:most]]).tolist():
            values = low[node, 2], high[node, 2], *size[node, [0, 1, 3, 4]]
            rows.append((results.placement.node_names[node], *(fixed(value, 1) for value in values)))
    headers = "Nodo", "Fz min (kN)", "Fz max (kN)", "|Fx| (kN)", "|Fy| (kN)", "|Mx| (kNm)", "|My| (kNm)"
    return Table("Inviluppo delle reazioni agli stati limite ultimi, sisma compreso", headers, rows)


def lowest_columns(placement: Placement) -> Ints:
    heights = placement.positions[placement.nodes[:, 0], 2]
    return np.flatnonzero(placement.is_column & (heights < heights.min(initial=np.inf) + 1e-3))


def _feet(results: Results, most: int | None) -> Table:
    placement, (low, high) = results.placement, diagrams.ultimate_envelope(results)
    columns = lowest_columns(placement)
    feet, rows = results.stations.at_ends[:, 0], []
    for column in np.sort(columns[np.argsort(low[feet[columns], 0])[:most]]).tolist():
        least, greatest = low[feet[column]], high[feet[column]]
        values = least[0], greatest[0], *np.maximum(greatest, -least)[[1, 2, 4, 5]]
        rows.append((placement.names[column], *(fixed(value, 1) for value in values)))
    headers = "Elemento", "N min (kN)", "N max (kN)", "|Vy| (kN)", "|Vz| (kN)", "|My| (kNm)", "|Mz| (kNm)"
    return Table("Inviluppo delle azioni allo spiccato agli stati limite ultimi (N < 0 di compressione)", headers, rows)


def base_actions(calculation: Calculation, most: int | None = None) -> Iterator[Block]:
    """The reactions; on foundations, where the soil reacts all over, the forces at the feet of columns and walls."""
    table = (_feet if kinds_present(calculation, foundation=True) else _reactions)(calculation.results, most)
    if not table.rows:
        yield Paragraph("La struttura è risolta con il terreno: le azioni su di esso sono riportate nelle verifiche.")
        return
    cut = f" Sono elencati i {most} più caricati." * (len(table.rows) == most)
    yield table
    yield Paragraph(f"I valori non sono contemporanei, e non comprendono la sovraresistenza del §7.2.5.{cut}", "note")
