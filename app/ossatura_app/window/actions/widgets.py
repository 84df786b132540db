"""What the panels of actions share: a base that redraws when seen, a table of text, a small plot."""

from collections.abc import Callable, Collection, Iterable, Sequence

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHeaderView,
    QLabel,
    QScrollArea,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ossatura.base.arrays import Floats
from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import with_local_decimals
from ossatura.model.project import Project
from ossatura_app.window import parts, theme, units
from ossatura_app.window.session import Session

ROW_HEIGHT = 22


def show_lines(label: QLabel, lines: Iterable[str]) -> None:
    label.setText("\n".join(lines))
    label.setVisible(bool(label.text()))


def scrolled(content: QWidget, width: int) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFixedWidth(width)
    return area


class Panel(QWidget):
    """Redrawn when the project, the units or the theme change, but only while it is seen."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.cause = parts.label(role="cause", wrap=True)
        self.cause.hide()
        session.project_changed.connect(self.refresh_if_seen)
        units.choice.changed.connect(self.refresh_if_seen)

    def draw(self) -> None:
        """It may raise `OssaturaError`, which is shown in `cause`."""
        raise NotImplementedError

    def refresh_if_seen(self) -> None:
        if self.isVisible():
            self.cause.hide()
            try:
                self.draw()
            except OssaturaError as error:
                show_lines(self.cause, [str(error)])

    def change(self, label: str, edit: Callable[[Project], Project]) -> None:
        """One undo step. After a refusal the panel shows the values in force, and the cause."""
        try:
            edited = edit(self.session.project)
        except OssaturaError as error:
            self.refresh_if_seen()
            show_lines(self.cause, [str(error)])
            return
        if edited == self.session.project:
            self.refresh_if_seen()
        else:
            self.session.edit(label, lambda _: edited)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh_if_seen()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh_if_seen()


class TextTable(QTableWidget):
    """Columns are aligned as numbers, but for the first if it is `named`. Ctrl+C copies it for a spreadsheet."""

    entered = Signal(int, int, str)

    def __init__(self, wide_first: bool = False) -> None:
        super().__init__()
        self.wide_first = wide_first
        self.may_copy: Callable[[], bool] = lambda: True
        self.named = True
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.itemChanged.connect(self._changed)

    def show_rows(
        self,
        headers: Sequence[str],
        rows: Sequence[Sequence[str]],
        editable: Callable[[int, int], bool] = lambda row, column: False,
        beyond: Collection[tuple[int, int]] = (),
    ) -> None:
        self.blockSignals(True)
        self.setColumnCount(len(headers))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels(list(headers))
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self._show_cell(row, column, text, editable(row, column), (row, column) in beyond)
        self.blockSignals(False)
        header, modes = self.horizontalHeader(), QHeaderView.ResizeMode
        header.setSectionResizeMode(modes.ResizeToContents if self.wide_first else modes.Stretch)
        header.setMinimumSectionSize(56)
        if self.wide_first and headers:
            header.setSectionResizeMode(0, modes.Stretch)

    def _show_cell(self, row: int, column: int, text: str, editable: bool, beyond: bool) -> None:
        if (item := self.item(row, column)) is None:
            self.setItem(row, column, item := QTableWidgetItem())
        item.setText(text)
        side = Qt.AlignmentFlag.AlignRight if column or not self.named else Qt.AlignmentFlag.AlignLeft
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if editable else flags)
        item.setForeground(QColor(theme.colours().failed if beyond else theme.colours().text))

    def text_at(self, row: int, column: int) -> str:
        item = self.item(row, column)
        return item.text() if item else ""

    def _changed(self, item: QTableWidgetItem) -> None:
        self.entered.emit(item.row(), item.column(), item.text())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        if not self.may_copy():
            return
        cells = {(index.row(), index.column()) for index in self.selectedIndexes()}
        rows, columns = sorted({row for row, _ in cells}), sorted({column for _, column in cells})
        QApplication.clipboard().setText("\n".join("\t".join(self.text_at(r, c) for c in columns) for r in rows))


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        """Never scaled: pyqtgraph would write 0.5 g as 500, for a prefix that the label does not show."""
        return [with_local_decimals(text) for text in super().tickStrings(values, 1.0, spacing)]


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """It reads its labels as HTML: give it no user's text."""

    def __init__(self) -> None:
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")})
        self.setMenuEnabled(False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.showGrid(x=True, y=True, alpha=0.15)
        self.getPlotItem().setContentsMargins(2, 10, 12, 2)
        self._legend = self.addLegend(offset=(-6, 6), verSpacing=-6)

    def start(self, across: str, upward: str, to_scale: bool = False, legend_low: bool = False) -> None:
        colours = theme.colours()
        self.clear()
        self.setBackground(colours.canvas)
        self.setAspectLocked(to_scale)
        self._legend.setOffset((-6, -6 if legend_low else 6))
        self._legend.setLabelTextColor(colours.text)
        for side, title in (("bottom", across), ("left", upward)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(colours.faint)
            axis.setTextPen(colours.faint)
            axis.setLabel(title)
        self.enableAutoRange()

    def curve(self, x: Floats, y: Floats, colour: str, name: str | None = None, dashed: bool = False) -> None:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.plot(x, y, pen=pg.mkPen(colour, width=1.3 if dashed else 2, style=style), name=name, antialias=True)

    def points(self, x: Floats, y: Floats, colour: str, name: str, symbol: str) -> None:
        self.plot(x, y, pen=None, symbol=symbol, symbolPen=colour, symbolBrush=colour, symbolSize=9, name=name)
