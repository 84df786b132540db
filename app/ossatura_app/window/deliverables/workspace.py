"""Elaborati: the list of sheets and the export on the left, one sheet in the middle, its options on the right."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QAbstractPrintDialog, QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QListWidget, QProgressBar, QPushButton, QTabWidget, QWidget

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.base.progress import Progress
from ossatura.drawings.files import chosen_sheets, write_dxf
from ossatura.drawings.sheets import Drawn, Sheet, draw_views, move_view, tavole
from ossatura.exchange.package import DELIVERABLES, export
from ossatura.model.edits import set_field
from ossatura_app.window import dialogs, parts, theme
from ossatura_app.window.background import Job
from ossatura_app.window.deliverables.painter import print_pages
from ossatura_app.window.deliverables.preview import SheetPreview
from ossatura_app.window.deliverables.reports import QuantitiesPanel, ReportsPanel
from ossatura_app.window.deliverables.title_panel import TitlePanel
from ossatura_app.window.forms.form import Form
from ossatura_app.window.results.gate import CalculationGate
from ossatura_app.window.session import Session

OPTIONS = Ref("drawing_options", "")


class DeliverablesWorkspace(CalculationGate):
    """Out-of-date sheets can be looked at, stamped as such, but neither printed nor exported."""

    def __init__(self, session: Session) -> None:
        self.list, self.preview = QListWidget(), SheetPreview()
        self.options, self.title_panel = Form(session, [OPTIONS]), TitlePanel(session)
        self.reports, self.quantities = ReportsPanel(session), QuantitiesPanel(session)
        self.wanted = {key: QCheckBox(tr(deliverable.label)) for key, deliverable in DELIVERABLES.items()}
        self.export_button = QPushButton(theme.icon("export"), tr("Export…"))
        self.print_button = QPushButton(theme.icon("printer-outline"), tr("Print…"))
        self.dxf_button = QPushButton(theme.icon("export"), tr("DXF of the selected sheets…"))
        self.rearrange_button, self.cancel_button = QPushButton(tr("Put the views back")), QPushButton(tr("Cancel"))
        self.bar = QProgressBar(maximum=100, textVisible=False)
        panes = (self._side(), 270), (self.preview, 730), (self._tabs(), 360)
        super().__init__(session, parts.split(Qt.Orientation.Horizontal, *panes))
        self.sheets: Sequence[Sheet] = ()
        self._drawn: Drawn | None = None
        self._exported_bars: object = None
        self._drawing, self._exporting = Job(self), Job(self)
        for job, done in ((self._drawing, self._show_sheets), (self._exporting, self._exported)):
            job.finished.connect(done)
            job.refused.connect(session.refused)
            job.progressed.connect(self._progressed)
            job.running_changed.connect(self._enable)
        self.renewed.connect(self._renew)
        session.calculation_changed.connect(self._outdate)
        session.opened.connect(self._forget)
        self.list.currentRowChanged.connect(self._choose)
        self.preview.view_dropped.connect(self._move_view)
        self.export_button.clicked.connect(self._export)
        self.print_button.clicked.connect(self._print)
        self.dxf_button.clicked.connect(self._export_selected)
        self.list.itemSelectionChanged.connect(self._enable)
        self.rearrange_button.clicked.connect(self._rearrange)
        self.cancel_button.clicked.connect(self._exporting.cancel)
        for key, box in self.wanted.items():
            missing = DELIVERABLES[key].missing()
            box.setChecked(not missing)
            box.setEnabled(not missing)
            box.setToolTip(parts.tip(missing) if missing else "")
            box.toggled.connect(self._enable)
        self._enable()

    def _side(self) -> QWidget:
        self.list.setProperty("role", "side")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setWordWrap(True)
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.dxf_button.setToolTip(tr("Ctrl or Shift selects several sheets in the list"))
        buttons, waiting = parts.row(self.export_button, self.print_button), parts.row(self.bar, self.cancel_button)
        footer = parts.column(*self.wanted.values(), buttons, self.dxf_button, waiting, margin=8, spacing=6)
        return parts.holding(parts.column(self.list, parts.holding(footer, "footer")))

    def _tabs(self) -> QWidget:
        hint = parts.label(tr("Drag a view to move it. The wheel zooms, and a double click shows the whole sheet."))
        hint.setWordWrap(True)
        hint.setProperty("role", "faint")
        layout = parts.column(self.options, hint, self.rearrange_button, None, margin=8, spacing=8)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(parts.holding(layout), tr("Sheet layout"))
        self.tabs.addTab(self.title_panel, tr("Title block"))
        self.tabs.addTab(self.reports, tr("Reports"))
        self.tabs.addTab(self.quantities, tr("Quantities"))
        return self.tabs

    @property
    def busy(self) -> bool:
        return self._drawing.running or self._exporting.running

    def _enable(self) -> None:
        ready = self.session.current is not None and not self._exporting.running
        self.export_button.setEnabled(ready and any(box.isChecked() for box in self.wanted.values()))
        self.print_button.setEnabled(ready and bool(self.sheets) and not self._drawing.running)
        self.dxf_button.setEnabled(self.print_button.isEnabled() and bool(self.list.selectedItems()))
        self.rearrange_button.setEnabled(bool(self.session.project.drawing_options.moved))
        self.bar.setVisible(self.busy)
        self.cancel_button.setVisible(self._exporting.running)

    def _progressed(self, share: float, phase: str) -> None:
        self.bar.setValue(round(100 * share))

    def _outdate(self) -> None:
        current = self.session.current
        if self._exporting.running and (current is None or current.reinforcement is not self._exported_bars):
            self._exporting.cancel()
            self.session.refused.emit(OssaturaError(tr("The export was stopped, because the model has changed.")))
        self._enable()

    def _forget(self) -> None:
        self._drawing.cancel()
        self._show_sheets((None, ()))

    def _renew(self) -> None:
        if (calculation := self.session.calculation) is None:
            return
        known, stale = self._drawn, self.session.stale

        def work(progress: Progress) -> tuple[Drawn, Sequence[Sheet]]:
            drawn = draw_views(calculation, progress, known)
            return drawn, tavole(calculation, out_of_date=stale, drawn=drawn)

        if not self.sheets:
            self.session.informed.emit(tr("Drawing the sheets…"))
        self._drawing.start(work)

    def _show_sheets(self, outcome: tuple[Drawn | None, Sequence[Sheet]]) -> None:
        if outcome[1] and not self.sheets:
            self.session.informed.emit(tr("Sheets drawn: {count}", count=len(outcome[1])))
        self._drawn, self.sheets = outcome
        row = min(max(self.list.currentRow(), 0), len(self.sheets) - 1)
        self.list.blockSignals(True)
        self.list.clear()
        for at, sheet in enumerate(self.sheets):
            self.list.addItem(sheet.name)
            self.list.item(at).setToolTip(parts.tip(f"{sheet.name}, {sheet.paper.name}"))
        self.list.setCurrentRow(row)
        self.list.blockSignals(False)
        self._choose(row)
        self._enable()

    def _choose(self, row: int) -> None:
        self.preview.show_sheet(self.sheets[row] if row >= 0 else None)

    def _move_view(self, key: str, x: float, y: float) -> None:
        if sheet := self.preview.sheet:
            self.session.edit(tr("Move a view"), lambda project: move_view(project, sheet, key, (x, y)))

    def _rearrange(self) -> None:
        self.session.edit(tr("Put the views back"), lambda project: set_field(project, [OPTIONS], "moved", {}))

    def _export(self) -> None:
        parts.finish_typing()
        folder = dialogs.folder_to_write(self, tr("Folder of the deliverables"))
        if folder and (calculation := self.session.current):
            only = [key for key, box in self.wanted.items() if box.isChecked()]
            self._exported_bars = calculation.reinforcement
            self._exporting.start(lambda progress: export(calculation, folder, only, progress))

    def _export_selected(self) -> None:
        parts.finish_typing()
        rows = sorted(index.row() for index in self.list.selectedIndexes())
        first, last = self.sheets[rows[0]], self.sheets[rows[-1]]
        name = first.name if first is last else f"tavole {first.number}-{last.number}"
        path = dialogs.file_to_write(self, tr("DXF of the selected sheets"), {"DXF": "*.dxf"}, f"{name}.dxf")
        if path and (calculation := self.session.current):
            known, numbers = self._drawn, [row + 1 for row in rows]

            def work(progress: Progress) -> list[Path]:
                # Laid out again, for what was typed in the title block just now.
                sheets = tavole(calculation, drawn=draw_views(calculation, progress, known))
                return write_dxf(chosen_sheets(sheets, numbers), path, progress)

            self._exported_bars = calculation.reinforcement
            self._exporting.start(work)

    def _exported(self, paths: Sequence[Path]) -> None:
        names = ", ".join(path.name for path in paths)
        self.session.informed.emit(tr("Written in {folder}: {names}", folder=paths[0].parent, names=names))

    def _print(self) -> None:
        printer, sheets = QPrinter(QPrinter.PrinterMode.HighResolution), self.sheets
        printer.setFullPage(True)
        dialog = QPrintDialog(printer, self)
        dialog.setOption(QAbstractPrintDialog.PrintDialogOption.PrintCurrentPage)
        dialog.setMinMax(1, len(sheets))
        if dialog.exec() and self.session.current:
            if printer.printRange() == QPrinter.PrintRange.CurrentPage:
                sheets = [sheets[self.list.currentRow()]]
            elif not (ranges := printer.pageRanges()).isEmpty():
                sheets = [sheet for number, sheet in enumerate(sheets, 1) if ranges.contains(number)]
            try:
                to_file = printer.outputFormat() == QPrinter.OutputFormat.PdfFormat
                print_pages(printer, [sheet.page for sheet in sheets], own_paper=to_file)
            except OssaturaError as error:
                self.session.refused.emit(error)
        dialog.deleteLater()
