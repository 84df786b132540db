"""Risultati: the choice of result on the left, its picture in the middle, its numbers below."""

from html import escape

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QTextBrowser

from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.design.checks import Check
from ossatura.model.tables import entity_at, named
from ossatura.pipeline.summary import analysis_lines, quantity_lines, shortfalls
from ossatura_app.window import parts, theme, units
from ossatura_app.window.actions.storeys import StoreysPanel
from ossatura_app.window.navigator import STRUCTURE
from ossatura_app.window.results.checks import ChecksPanel
from ossatura_app.window.results.display import Display
from ossatura_app.window.results.gate import CalculationGate
from ossatura_app.window.results.table import ResultTable
from ossatura_app.window.results.view import DISPLAYS, ResultsView
from ossatura_app.window.session import Session


class ResultsWorkspace(CalculationGate):
    def __init__(self, session: Session) -> None:
        self.choices, self.summary = QListWidget(), QTextBrowser()
        self.choices.setProperty("role", "side")
        self.choices.setIconSize(QSize(20, 20))
        self.view, self.table, self.checks = ResultsView(session), ResultTable(session), ChecksPanel(session)
        self.numbers, self.pages = QStackedWidget(), QStackedWidget()
        self.numbers.addWidget(self.checks)
        self.numbers.addWidget(self.table)
        self.pages.addWidget(parts.split(Qt.Orientation.Vertical, (self.view, 470), (self.numbers, 190)))
        self.pages.addWidget(StoreysPanel(session))
        side = parts.holding(parts.column(self.choices, self.summary))
        super().__init__(session, parts.split(Qt.Orientation.Horizontal, (side, 220), (self.pages, 1100)))
        self._displays: list[Display] = []
        self._failures: list[list[Check]] = []
        self._selecting = False
        self.summary.setOpenLinks(False)
        self.summary.anchorClicked.connect(self._edit_failing)
        self.renewed.connect(self._renew)
        self.choices.currentRowChanged.connect(self._choose)
        self.table.chosen.connect(self._select_row)
        self.checks.chosen.connect(self._select_check)
        for signal in (self.view.choice_changed, session.selection_changed, units.choice.changed):
            signal.connect(self._fill_numbers)

    def _renew(self) -> None:
        if (calculation := self.session.calculation) is None:
            return
        chosen = self.choices.currentItem().text() if self.choices.currentItem() else ""
        offered = DISPLAYS[:1] if calculation.project.only_strips else DISPLAYS
        self._displays = [display for display in offered if display.applies(calculation)]
        entries = [(tr(display.label), display.icon) for display in self._displays]
        if calculation.results.storeys and calculation.project.box is None:
            entries.append((tr("Storeys and regularity"), "office-building-outline"))
        self.choices.clear()
        for text, icon in entries:
            self.choices.addItem(QListWidgetItem(theme.icon(icon), text))
        self.choices.setFixedHeight(len(entries) * self.choices.sizeHintForRow(0) + 8)
        self.choices.setCurrentRow(next((row for row, (text, _) in enumerate(entries) if text == chosen), 0))
        warnings = (f"⚠ {warning}" for warning in calculation.warnings)
        lines = (*warnings, *analysis_lines(calculation.results), *quantity_lines(calculation))
        self._failures = shortfalls(calculation.checks)
        self.summary.setHtml("".join(f"<p>{line}</p>" for line in (*self._failure_links(), *map(escape, lines))))

    def _failure_links(self) -> list[str]:
        links = [
            f"<a href='{at}'>{escape(checks[0].title)} ({len({check.subject for check in checks})})</a>"
            for at, checks in enumerate(self._failures)
        ]
        heading = f"<b>{escape(tr('To put right. Click to select the members:'))}</b>"
        return [heading, *links] if links else []

    def _edit_failing(self, link: QUrl) -> None:
        checks = self._failures[int(link.toString())]
        self.session.reveal(check.subject for check in checks)
        self.session.page_requested.emit(STRUCTURE)
        self.session.informed.emit(f"{named(checks[0].subject)}: {checks[0].advice}")

    def _choose(self, row: int) -> None:
        self.pages.setCurrentIndex(int(row == len(self._displays)))
        if 0 <= row < len(self._displays):
            self.view.show_display(self._displays[row])

    def _fill_numbers(self) -> None:
        if self._selecting or not self.isVisible() or (showing := self.view.showing()) is None:
            return
        table, checks = self.view.display.table, showing.calculation.checks
        self.numbers.setCurrentWidget(self.table if table else self.checks)
        if table:
            self.table.show_rows(table(showing))
        else:
            self.checks.show_checks(checks.of(*self.session.selection) or checks.overview())

    def _select_row(self, row: int) -> None:
        if self.table.rows.subject:
            self._select(self.table.rows.subject(row))

    def _select_check(self, check: Check) -> None:
        self._select(check.subject)

    def _select(self, ref: Ref) -> None:
        """Without narrowing the list to what was just picked from it."""
        self._selecting = True
        self.session.select([ref] if entity_at(self.session.project, ref) is not None else [])
        self._selecting = False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill_numbers()
