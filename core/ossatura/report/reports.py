"""The reports of a calculation, as documents and as the files of the package."""

from collections.abc import Callable, Iterable, Iterator

from ossatura.base.errors import Ref
from ossatura.base.i18n import language, tr
from ossatura.base.progress import Progress, silent
from ossatura.drawings.wording import size_of
from ossatura.pipeline.calculation import Calculation
from ossatura.rebar.pieces import total_weight
from ossatura.report import actions, analysis, box, checks, geotechnics, opening
from ossatura.report.acceptability import acceptability
from ossatura.report.annex import annex
from ossatura.report.document import Block, Document, Heading, Paragraph
from ossatura.report.front import titled
from ossatura.report.maintenance import maintenance_plan
from ossatura.report.materials import material_names, material_tables, materials_report
from ossatura.report.pages import document_pdf, lay_out
from ossatura.report.wording import fixed

Writer = Callable[[Calculation], Iterable[Block]]


def _materials_and_soil(calculation: Calculation) -> Iterator[Block]:
    yield from (Heading("Materiali e terreno"), Heading("Materiali", 2), *material_tables(calculation))
    yield from (Heading("Terreno", 2), *geotechnics.soil(calculation))


CHAPTERS: tuple[tuple[str | None, Writer], ...] = (
    (None, opening.description),
    ("codes", opening.codes),
    ("materials", _materials_and_soil),
    ("actions", actions.loads),
    ("earthquake", actions.earthquake),
    ("model", analysis.model),
    ("results", analysis.findings),
    ("checks", checks.member_checks),
    ("checks", geotechnics.foundations),
    ("explanations", checks.explanations),
    ("options", opening.options),
    (None, opening.limits),
    ("acceptability", acceptability),
)
"""Each with the field of `ReportOptions` that asks for it. Those with none cannot be left out."""

WITHOUT_BUILDING: tuple[tuple[str | None, Writer], ...] = (
    (None, opening.description),
    ("codes", opening.codes),
    ("materials", lambda calculation: (Heading("Materiali"), *material_tables(calculation))),
    ("checks", checks.member_checks),
    ("explanations", checks.explanations),
    (None, opening.limits),
)
OF_A_BOX = tuple(
    (option, box.actions if write is actions.loads else write)
    for option, write in CHAPTERS
    if write not in (actions.earthquake, analysis.findings)
)


def _calculation_report(calculation: Calculation) -> Iterator[Block]:
    project = calculation.project
    for option, write in WITHOUT_BUILDING if project.only_strips else OF_A_BOX if project.box else CHAPTERS:
        if option is None or getattr(calculation.project.report_options, option):
            yield from write(calculation)


REPORTS: dict[str, tuple[str, Writer]] = {
    "relazione-di-calcolo": ("Relazione di calcolo", _calculation_report),
    "relazione-sui-materiali": ("Relazione sui materiali", materials_report),
    "relazione-geotecnica": ("Relazione geotecnica e sulle fondazioni", geotechnics.geotechnical_report),
    "piano-di-manutenzione": ("Piano di manutenzione delle strutture", maintenance_plan),
    "tabulati-di-calcolo": ("Tabulati di calcolo", annex),
}


def report_names(calculation: Calculation) -> list[str]:
    if calculation.project.only_strips:
        return ["relazione-di-calcolo", "relazione-sui-materiali", "piano-di-manutenzione"]
    annexed = calculation.project.report_options.has_annex
    return [name for name, (_, write) in REPORTS.items() if annexed or write is not annex]


def report(calculation: Calculation, name: str = "relazione-di-calcolo", out_of_date: bool = False) -> Document:
    title, write = REPORTS[name]
    with language("it"):
        return titled(calculation, title, write(calculation), out_of_date)


def report_files(calculation: Calculation, progress: Progress = silent) -> dict[str, bytes]:
    from ossatura.report.word import document_docx

    files, names = {}, report_names(calculation)
    for at, name in enumerate(names):
        progress(at / len(names), tr("Reports"))
        document = report(calculation, name)
        layout = lay_out(document)
        files[f"{name}.pdf"] = document_pdf(document, layout)
        progress((at + 0.5) / len(names), tr("Reports"))
        files[f"{name}.docx"] = document_docx(document, layout)
    return files


def member_report(calculation: Calculation, subject: Ref | str, out_of_date: bool = False) -> Document:
    """Every check of one travata, column or foundation, and the worst of each rule worked out."""
    group = calculation.group(subject)
    found, placement = calculation.checks.of(*group.subjects), calculation.context.placement
    sizes = ", ".join(dict.fromkeys(size_of(placement.profile(member)) for member in group.members))
    concrete, steel = material_names(calculation.project, group.subjects[0])
    with language("it"):
        blocks = [
            Paragraph(
                f"{tr(group.kind.label)}: {group.name}.{f' Sezione {sizes} cm.' * bool(sizes)} Calcestruzzo "
                f"{concrete}, {fixed(calculation.concrete_of(group))} m³; acciaio {steel}, "
                f"{fixed(total_weight(calculation.pieces(group)), 0)} kg."
            ),
            Heading("Verifiche"),
            Paragraph(checks.READING, "note"),
            checks.check_table("", found, located=True),
            Heading("Caso peggiore di ogni regola"),
            *checks.worked(checks.worst_of_each(found)),
        ]
        return titled(calculation, f"Verifiche di {group.name}", blocks, out_of_date, cover=False)
