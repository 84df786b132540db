"""The options of the reports, the quantities with their prices, and the printing of one member's checks."""

from PySide6.QtGui import QShowEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.pipeline.quantities import quantities, total
from ossatura.report.pages import lay_out
from ossatura.report.reports import member_report
from ossatura_app.window import parts
from ossatura_app.window.deliverables.painter import print_pages
from ossatura_app.window.forms.form import Form
from ossatura_app.window.session import Session


class ReportsPanel(QScrollArea):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.form = Form(session, [Ref("report_options", "")])
        hint = parts.label(tr("The outcome, and what was not checked, are always printed."), role="faint")
        hint.setWordWrap(True)
        self.setWidget(parts.holding(parts.column(self.form, hint, None, margin=8, spacing=8)))
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)


class QuantitiesPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.form, self.totals = Form(session, [Ref("prices", "")]), parts.label()
        self.totals.setWordWrap(True)
        headings = [parts.label(text, role="heading") for text in (tr("Unit prices"), tr("Quantities"))]
        self.setLayout(parts.column(headings[0], self.form, headings[1], self.totals, None, margin=8, spacing=8))
        session.calculation_changed.connect(self._refresh)
        session.project_changed.connect(self._refresh)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        if (calculation := self._session.current) is None:
            self.totals.setText(tr("Calculate to see the quantities."))
            return
        amounts = total(quantities(calculation))
        cost = amounts.cost(self._session.project.prices)
        lines = (
            tr("Concrete: {amount:.1f} m³", amount=amounts.concrete),
            tr("Formwork: {amount:.0f} m²", amount=amounts.formwork),
            tr("Blinding concrete: {amount:.1f} m³", amount=amounts.blinding),
            tr("Reinforcing steel: {amount:.0f} kg", amount=amounts.steel),
            tr("Cost of what is designed: {amount:.0f} €", amount=cost) if cost else tr("Type prices to see the cost."),
        )
        self.totals.setText("\n".join(lines))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()


def print_member(parent: QWidget, session: Session, subject: Ref) -> None:
    """Checks that are out of date are printed with that stamp."""
    if session.calculation is None:
        return
    pages = lay_out(member_report(session.calculation, subject, session.stale)).pages
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setFullPage(True)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(pages))
    if dialog.exec():
        ranges = printer.pageRanges()
        chosen = [page for number, page in enumerate(pages, 1) if ranges.isEmpty() or ranges.contains(number)]
        try:
            print_pages(printer, chosen, own_paper=True)
        except OssaturaError as error:
            session.refused.emit(error)
    dialog.deleteLater()
