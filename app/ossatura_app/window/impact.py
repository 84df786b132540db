"""A strip of key figures, with what the last edit did to each."""

import math
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ossatura.base.i18n import msg, tr
from ossatura_app.window import units
from ossatura_app.window.background import Job
from ossatura_app.window.session import Session
from ossatura_app.window.theme import colours

if TYPE_CHECKING:
    from ossatura.pipeline.indicators import Indicators

# The title, the factor and the decimals of each indicator.
CELLS = {
    "period_x": (msg("T in X [s]"), 1, 3),
    "period_y": (msg("T in Y [s]"), 1, 3),
    "drift": (msg("Drift/limit"), 1, 2),
    "worst_ratio": (msg("Worst ratio"), 1, 2),
    "steel_kg": (msg("Steel [t]"), 1e-3, 1),
    "cost": (msg("Cost [k€]"), 1e-3, 1),
}
CELL_WIDTH = 88


class ImpactStrip(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.before: Indicators | None = None
        self.now: Indicators | None = None
        self._of: object = None
        self._job = Job(self)
        self._job.finished.connect(self._show)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.setToolTip(tr("Key figures, and how the last edit changed them"))
        session.calculation_changed.connect(self._measure)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() - 4)

    def _measure(self) -> None:
        if calculation := self._session.current:
            from ossatura.pipeline.indicators import indicators

            self._job.start(lambda _: (calculation.project, indicators(calculation)))
        elif self._session.calculation is None:
            self._job.cancel()
            self.before = self.now = None
        self.update()

    def _show(self, found: "tuple[object, Indicators]") -> None:
        if found[0] is not self._of:
            self.before = self.now
        self._of, self.now = found
        self.update()

    @property
    def current(self) -> bool:
        """The figures come a moment after the calculation."""
        return self._of is self._session.project

    def cells(self) -> list[tuple[str, str, str]]:
        """The title, the value and the change of each figure that the building has."""
        found = []
        for name, (title, factor, decimals) in CELLS.items():
            value, old = getattr(self.now, name, math.nan), getattr(self.before, name, math.nan)
            if not math.isnan(value):
                change = value / old - 1 if 0 < old < math.inf and value < math.inf else 0.0
                arrow = f"{'▲' if change > 0 else '▼'}{units.text(100 * abs(change), '', int(abs(change) < 0.0995))}%"
                if change >= 1:
                    arrow = f"▲×{units.text(1 + change, '', int(change < 9))}"
                text = units.text(value * factor, "", decimals) if math.isfinite(value) else "∞"
                found.append((tr(title), text, arrow if abs(change) >= 5e-4 else ""))
        return found

    def paintEvent(self, event: QPaintEvent) -> None:
        cells, half = self.cells(), self.height() / 2
        cells = cells[max(0, len(cells) - self.width() // CELL_WIDTH) :]
        small = self.font()
        small.setPointSizeF(0.82 * small.pointSizeF())
        middle = Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            painter.setOpacity(1.0 if self.current else 0.45)
            for number, (title, value, change) in enumerate(cells):
                left = self.width() - CELL_WIDTH * (len(cells) - number)
                painter.setFont(self.font())
                painter.setPen(QColor(colours().text))
                used = painter.drawText(QRectF(left, half, CELL_WIDTH, half), middle, value)
                painter.setFont(small)
                painter.setPen(QColor(colours().accent))
                painter.drawText(QRectF(used.right() + 3, half, CELL_WIDTH, half), middle, change)
                painter.setPen(QColor(colours().faint))
                painter.drawText(QRectF(left, 0, CELL_WIDTH, half), middle, title)
