"""What the reports say of each kind of structure. A new kind adds its entry to `KIND_TEXTS`, under its key.

A kind with no entry still has its checks, materials and quantities printed.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ossatura.base.i18n import msg
from ossatura.design.reinforcement import Group
from ossatura.model.footing_layout import foundation_beams
from ossatura.pipeline.calculation import Calculation
from ossatura.report.document import Block
from ossatura.report.shells import shells
from ossatura.report.strips import joists, stairs


class Upkeep(NamedTuple):
    """For the piano di manutenzione: what the members do, and what goes wrong with them beyond `maintenance.DECAY`."""

    function: str
    faults: tuple[str, ...] = ()


class KindText(NamedTuple):
    """`method` says how it is designed, and `limits` what is not checked. `tables` are those of the project that
    describe it, and `options` the settings to print only where it is present. `section` adds
    blocks of its own, before its checks."""

    method: str = ""
    limits: tuple[str, ...] = ()
    upkeep: Upkeep = Upkeep("Concorrono a portare i carichi della costruzione fino alle fondazioni.")
    foundation: bool = False
    tables: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    section: Callable[[Calculation], Iterable[Block]] | None = None


SOIL_LIMITS = (
    "Le indagini e la caratterizzazione del terreno, i cui parametri sono dati di ingresso (§6.2.1, §6.2.2).",
    "La stabilità globale del sito e dei pendii (§6.3, §7.11.3.5) e la liquefazione (§7.11.3.4).",
    "La risposta sismica locale, oltre le categorie di sottosuolo e topografica (§3.2.2).",
    "I cedimenti differenziali dovuti a un terreno non uniforme o all'influenza reciproca delle fondazioni.",
    "Il nodo fra il pilastro e la sua fondazione (§7.4.4.3).",
    "Gli scavi, le opere di sostegno e gli effetti sulle costruzioni vicine.",
)
_BEAM = Upkeep(
    "Portano i solai e i tamponamenti, e con i pilastri formano i telai.",
    ("Fessure verticali in campata o sugli appoggi, o inclinate presso gli appoggi.", "Frecce che crescono nel tempo."),
)
_GROUND = (
    "Cedimenti o rotazioni, rivelati da lesioni nei tamponamenti e nei pavimenti o da infissi che non chiudono.",
    "Ristagni d'acqua, perdite dalle condotte, erosione o scavi presso le fondazioni.",
)
_LINEAR_SOIL = "Effetto sulla struttura del distacco dal terreno: le molle dell'analisi sono lineari."
_BASE = Upkeep("Trasmettono al terreno le azioni della struttura in elevazione.", _GROUND)
_PILES = KindText(
    "I pali entrano nel modello con la loro rigidezza assiale e trasversale. Se ne verificano la capacità portante "
    "assiale e trasversale (§6.4.3), gli spostamenti e le sezioni lungo il fusto, con le prescrizioni del §7.2.5.",
    (
        "Attrito negativo, rottura a blocco del gruppo, prove di carico e controlli di integrità dei pali (§6.4.3).",
        "Armatura longitudinale per la torsione, taglio dovuto ai momenti cinematici, giunti dei tubi dei micropali.",
        "Nei plinti su pali: fenditura e trasferimento del momento con un solo palo; momento nel punzonamento.",
    ),
    Upkeep("Trasmettono le azioni della struttura agli strati profondi del terreno.", _GROUND),
    True,
    ("pile_types", "piles"),
    ("foundations",),
)

KIND_TEXTS = {
    "travata": KindText(
        "Le travate sono verificate con i ferri effettivamente disposti, che contano solo dove sono ancorati: a "
        "flessione, a taglio con il traliccio a inclinazione variabile e a torsione (§4.1.2.3); in esercizio, per "
        "tensioni, fessurazione e deformazione (§4.1.2.2). Nelle strutture dissipative il taglio deriva dai momenti "
        "resistenti delle estremità (§7.4.4.1).",
        (
            "Collaborazione dei solai oltre le ali della sezione assegnata, e flessione delle ali per i loro carichi.",
            "Nodi dei puntoni delle travi parete; spinta a vuoto dei ferri dove la travata devia in pianta.",
        ),
        _BEAM,
    ),
    "joist": KindText(
        "Ogni solaio è calcolato su un travetto, come trave continua su appoggi fissi, con i carichi variabili "
        "disposti campata per campata e con momenti convenzionali minimi agli estremi e in campata. Con i ferri "
        "disposti si verificano flessione, taglio senza armature trasversali (§4.1.2.3.5.1), tensioni, "
        "fessurazione e freccia a lungo termine. Dove la nervatura non basta, presso gli appoggi, la sezione è "
        "piena.",
        (
            "Blocchi di alleggerimento, flessione locale della soletta, nervature trasversali, fori e fasi di getto.",
            "Cedimento delle travi di appoggio; componente verticale del sisma sugli sbalzi; spinta sui parapetti.",
            "Travetti di luce o carico diversi da quello calcolato, nello stesso campo di solaio.",
            "Se i travetti sono prefabbricati, i loro ferri inferiori e le verifiche che ne dipendono (fornitore).",
        ),
        Upkeep("Portano i carichi di piano alle travi.", ("Frecce crescenti, fessure e distacchi all'intradosso.",)),
        tables=("joists",),
        section=joists,
    ),
    "stair": KindText(
        "Ogni rampa è calcolata con i suoi pianerottoli come soletta appoggiata agli estremi, non spingente, per i "
        "soli carichi verticali e con un momento convenzionale agli appoggi. Si verificano flessione con sforzo "
        "normale, taglio senza armature trasversali, tensioni, fessurazione e freccia. Le reazioni delle scale "
        "inserite nell'edificio ne caricano le travi e concorrono alle masse sismiche.",
        (
            "Azione sismica sulle rampe e sui pilastrini, e ampiezza dei giunti; fondazione delle rampe a terra.",
            "Ancoraggio dei pilastrini nella trave e staffe di sospensione; flessione trasversale dei pianerottoli.",
        ),
        Upkeep("Collegano i piani.", ("Fessure negli angoli fra rampa e pianerottolo; giunti ostruiti.",)),
        tables=("stairs",),
        section=stairs,
    ),
    "coupling_beam": KindText(
        "Le travi di accoppiamento che non possono essere armate come travi ordinarie hanno due fasci di barre "
        "diagonali, confinati da staffe (§7.4.4.6).",
        upkeep=Upkeep("Collegano le pareti e ne accoppiano la risposta al sisma.", ("Fessure diagonali incrociate.",)),
    ),
    "biaxial_beam": KindText(
        "Le travi con sezione ruotata o priva di anima sono verificate a pressoflessione deviata e a taglio nelle due "
        "direzioni, con armatura costante lungo l'asse.",
        ("Freccia dopo la costruzione dei tramezzi, staffe di sospensione e instabilità laterale.",),
        upkeep=_BEAM,
        options=("column_detailing",),
    ),
    "column": KindText(
        "I pilastri sono verificati a pressoflessione deviata, con gli effetti della snellezza, a taglio nelle due "
        "direzioni e in esercizio (§4.1.2). Nelle strutture dissipative si applicano la progettazione in capacità "
        "con i ferri reali delle travi (§7.4.4.2), le verifiche dei nodi (§7.4.4.3) e i dettagli per la duttilità "
        "(§7.4.6).",
        (
            "Nodo fra un pilastro e la parete su cui poggia, oltre l'ancoraggio dei ferri.",
            "Tamponamenti a mezza altezza o su un solo lato che non siano stati indicati nel pilastro (§7.4.6.2.2).",
        ),
        upkeep=Upkeep(
            "Portano i carichi verticali alle fondazioni e resistono, con le travi, alle azioni orizzontali.",
            (
                "Fessure verticali o espulsione del copriferro alle estremità e nei nodi.",
                "Fuori piombo e danni da urto.",
            ),
        ),
        options=("column_detailing",),
    ),
    "wall": KindText(
        "Le pareti sono verificate come sezioni intere, semplici o composte, a pressoflessione e a taglio. Nelle "
        "strutture dissipative si applicano gli inviluppi di progetto, la verifica a scorrimento e il confinamento "
        "delle estremità nella zona critica (§7.4.4.5).",
        (
            "Nodo fra una parete e una trave che vi si innesta di piatto, oltre l'ancoraggio dei ferri della trave.",
            "Collegamento dei pannelli di taglio agli elementi vicini, e loro flessione orizzontale per spinta delle "
            "terre.",
            "Aperture nelle pareti che non siano modellate con maschi e travi di accoppiamento.",
        ),
        Upkeep(
            "Resistono alle azioni orizzontali e portano parte dei carichi verticali.",
            ("Fessure diagonali, o orizzontali alle riprese di getto.", "Infiltrazioni nelle pareti contro terra."),
        ),
        options=("wall_detailing", "column_detailing"),
    ),
    "shell": KindText(
        "Solette e pareti a guscio sono modellate con elementi finiti triangolari, solidali con travi, pilastri e "
        "fondazioni. Ogni strato di armatura è verificato per i momenti e le trazioni membranali di Wood e Armer; la "
        "compressione membranale è verificata a parte, con imperfezione e snellezza. Si verificano inoltre taglio, "
        "punzonamento (§4.1.2.3.5.4), tensioni, fessurazione e freccia delle solette. I gusci che resistono al sisma "
        "restano in campo sostanzialmente elastico sotto la domanda non dissipativa. La spinta delle terre è quella "
        "a riposo, con l'incremento sismico di Wood.",
        (
            "Ferri attorno alle aperture, agli angoli rientranti e lungo i bordi liberi, oltre le piegature.",
            "Nodo fra soletta e pilastro oltre il punzonamento, e armatura contro il collasso progressivo.",
            "Bielle nei nodi d'angolo fra i gusci; legature fra le due facce delle pareti.",
            "Ritiro e temperatura nei gusci; vento perpendicolare alla singola parete, se non è assegnato come carico.",
        ),
        Upkeep(
            "Le solette portano i carichi di piano; le pareti portano i solai e sostengono il terreno.",
            ("Fessure radiali o circolari attorno ai pilastri; frecce crescenti.", "Infiltrazioni contro terra."),
        ),
        section=shells,
        options=("shell_detailing",),
    ),
    "footing": KindText(
        "Per i plinti si verificano il carico limite, lo scorrimento e i cedimenti del terreno (§6.4.2), e la "
        "resistenza del corpo in calcestruzzo armato.",
        (_LINEAR_SOIL, "Spostamenti relativi dei plinti non collegati (§3.2.4.2)."),
        upkeep=_BASE,
        foundation=True,
        tables=("footings",),
        options=("foundations",),
    ),
    "foundation_beam": KindText(
        "Le travi di fondazione (rovesce su suolo alla Winkler, nervature e travi di collegamento) sono risolte "
        "insieme alla struttura, e sono armate come travate che restano in campo elastico, con lo sforzo normale di "
        "collegamento del §7.2.5. Per il terreno sotto le travi rovesce si applica il §6.4.2.",
        (_LINEAR_SOIL,),
        upkeep=_BASE,
        foundation=True,
        options=("foundations",),
    ),
    "raft": KindText(
        "Le platee sono piastre a elementi finiti su suolo elastico alla Winkler, risolte insieme alla struttura. Sono "
        "verificate a flessione, a taglio, a punzonamento e in esercizio; per il terreno si applica il §6.4.2.",
        (
            _LINEAR_SOIL,
            "Ritiro e calore di idratazione delle platee.",
            "Ferri attorno ai fori e lungo i bordi liberi, oltre le piegature, e distanziatori della maglia superiore.",
            "Carico limite e scorrimento di una platea su pali: l'intero carico è affidato ai pali.",
        ),
        upkeep=_BASE,
        foundation=True,
        tables=("rafts", "raft_zones"),
        options=("foundations", "raft_detailing"),
    ),
    "shell_on_soil": KindText(
        "Le solette su suolo elastico alla Winkler sono verificate come gli altri gusci, e restano in campo elastico; "
        "per il terreno si applica il §6.4.2.",
        (_LINEAR_SOIL,),
        upkeep=_BASE,
        foundation=True,
        options=("shell_detailing",),
    ),
    "pile_cap": _PILES._replace(
        method="I plinti su pali sono considerati rigidi. " + _PILES.method, tables=("pile_types", "pile_caps")
    ),
    "pile": _PILES,
}


class Family(NamedTuple):
    """The groups that the reports tell of together: those of one kind, with what lies on the ground apart."""

    label: str
    groups: list[Group]


def kinds_present(calculation: Calculation, foundation: bool | None = None) -> list[tuple[Family, KindText]]:
    on_ground, families = foundation_beams(calculation.context.project), dict[str, Family]()
    for group in calculation.reinforcement:
        key, label = group.kind.key, group.kind.label
        if key == "travata" and on_ground[group.members[0]]:
            key, label = "foundation_beam", msg("Foundation beams")
        if key == "shell" and calculation.project.shells[group.name].winkler:
            key, label = "shell_on_soil", msg("Slabs on the soil")
        families.setdefault(key, Family(label, [])).groups.append(group)
    found = [(family, KIND_TEXTS.get(key, KindText())) for key, family in families.items()]
    return [(family, text) for family, text in found if foundation in (None, text.foundation)]
