"""A list of checks, each of which opens into its clause, formula and numbers."""

from collections.abc import Sequence
from html import escape

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QSplitter, QTextBrowser

from ossatura.base.i18n import msg, tr
from ossatura.design.checks import Check
from ossatura.model.tables import named
from ossatura_app.window.results.table import Column, ResultTable, Rows, number_text
from ossatura_app.window.session import Session
from ossatura_app.window.theme import colours

STATUS_LABELS = {"passed": msg("Passes"), "failed": msg("Fails"), "not_checked": msg("Not checked")}


def worst_first(checks: Sequence[Check]) -> list[Check]:
    """Failures, then what was not checked, then strength and service, then detailing; each by its ratio."""
    ranks = {"failed": 0, "not_checked": 1, "passed": 2}

    def rank(check: Check) -> tuple[int, bool, float]:
        minor = check.status == "passed" and check.rule.family == "detailing"
        return ranks[check.status], minor, 0.0 if np.isnan(check.ratio) else -check.ratio

    return sorted(checks, key=rank)


def ratio_text(ratio: float) -> str:
    """A failure never rounds to 1.00."""
    return number_text(max(ratio, 1.01) if ratio > 1 + 1e-9 else ratio)


def _amount(value: float, unit: str) -> str:
    """In the unit of the rule, which its formulas use too."""
    digits = 0 if abs(value) >= 1000 else 1 if abs(value) >= 10 else 2 if abs(value) >= 0.1 or not value else 4
    return f"{number_text(value, '', digits)} {unit if np.isfinite(value) else ''}".strip()


def explanation_html(check: Check) -> str:
    shades = colours()
    where = " · ".join(filter(None, (f"§{check.clause}", named(check.subject), check.place, check.combination)))
    verdict = tr(STATUS_LABELS[check.status])
    if check.status != "not_checked":
        demand, capacity = (_amount(value, check.rule.unit) for value in (check.demand, check.capacity))
        verdict += ": " + tr("{demand} against {capacity}", demand=demand, capacity=capacity)
        verdict += f" ({ratio_text(check.ratio)})"
    lines = [
        f"<b>{escape(check.title)}</b><br><span style='color:{shades.faint}'>{escape(where)}</span>",
        f"<b style='color:{getattr(shades, check.status)}'>{escape(verdict)}</b> {escape(check.advice)}",
    ]
    for what, formula, numbers, result in check.steps():
        working = " = ".join(filter(None, (escape(formula), escape(numbers), result and f"<b>{escape(result)}</b>")))
        lines.append(
            f"<span style='color:{shades.faint}'>{escape(what)}{':' * bool(what and working)}</span> {working}"
        )
    if check.rule.unconfirmed:
        lines.append(f"<i>{escape(tr('The source of this rule could not be confirmed in full.'))}</i>")
    return "".join(f"<p style='margin:3px 0'>{line}</p>" for line in lines)


class ChecksPanel(QSplitter):
    """When the checks are renewed, it stays on the rule and place that were open."""

    chosen = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.checks: Sequence[Check] = ()
        self.current: Check | None = None
        self._renewing = self._picked = False
        self.table, self.explanation = ResultTable(session), QTextBrowser()
        self.explanation.setOpenLinks(False)
        self.addWidget(self.table)
        self.addWidget(self.explanation)
        self.setSizes([700, 400])
        self.table.chosen.connect(self._open)

    def show_checks(self, checks: Sequence[Check], if_none: str = "") -> None:
        was = self.current if self._picked else None
        self.checks = rows = worst_first(checks)

        def colour(row: int) -> QColor:
            return QColor(getattr(colours(), rows[row].status))

        columns = [
            Column(tr("Result"), lambda n: tr(STATUS_LABELS[rows[n].status]), colour=colour, width=104),
            Column(tr("Ratio"), lambda n: rows[n].ratio),
            Column(tr("Check"), lambda n: rows[n].title, width=250),
            Column(tr("Element"), lambda n: rows[n].subject.name or named(rows[n].subject), width=80),
            Column(tr("Place"), lambda n: rows[n].place),
        ]
        self._renewing, self.current = True, None
        self.table.show_rows(Rows(len(rows), columns, lambda n: rows[n].subject))
        self.explanation.setPlainText(if_none)
        same = [n for n, c in enumerate(rows) if was and (c.rule, c.subject) == (was.rule, was.subject)]
        same = [n for n in same if was and rows[n].place == was.place] or same
        self._picked = bool(same)
        if rows:
            self.table.choose(same[0] if same else 0)
        self._renewing = False

    def _open(self, row: int) -> None:
        self.current = self.checks[row]
        self.explanation.setHtml(explanation_html(self.current))
        if not self._renewing:
            self._picked = True
            self.chosen.emit(self.current)
