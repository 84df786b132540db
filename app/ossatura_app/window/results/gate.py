"""Shows its content once there is a calculation, and says so when that is out of date."""

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from ossatura.base.i18n import tr
from ossatura_app.window import parts, theme
from ossatura_app.window.session import Session


class CalculationGate(QWidget):
    """`renewed` tells the content to read the calculation again. It waits until the gate is in view."""

    renewed = Signal()

    def __init__(self, session: Session, content: QWidget) -> None:
        super().__init__()
        self.session, self.content = session, content
        self.message = parts.label()
        self.button = QPushButton(theme.icon("play"), tr("Calculate"))
        self.button.clicked.connect(lambda: session.calculate())
        self.notice = parts.holding(parts.row(None, self.message, self.button, None, margin=6, spacing=12))
        layout = parts.column(self.notice)
        layout.addWidget(content, 1)
        self.setLayout(layout)
        self._behind, self._colours = True, theme.colours()
        session.calculation_changed.connect(self._calculation_changed)
        session.running_changed.connect(self._word)

    def _calculation_changed(self) -> None:
        self._behind = not self.isVisible()
        self._word()
        if not self._behind and self.session.calculation is not None:
            self.renewed.emit()

    def _word(self) -> None:
        session = self.session
        self.content.setVisible(session.calculation is not None)
        self.notice.setVisible(session.current is None)
        parts.restyle(self.message, "role", "cause" if session.stale else "")
        self.button.setEnabled(not session.running)
        if session.stale:
            self.message.setText(tr("Out of date: the model has changed since this calculation."))
        else:
            self.message.setText(tr("Calculating…") if session.running else tr("Nothing has been calculated yet."))

    def changeEvent(self, event: QEvent) -> None:
        """Lists and rich text keep the colours that they were filled in."""
        if event.type() == QEvent.Type.PaletteChange and self._colours != theme.colours():
            self._colours = theme.colours()
            self._calculation_changed()

    def showEvent(self, event: QShowEvent) -> None:
        if self._behind:
            self._calculation_changed()
