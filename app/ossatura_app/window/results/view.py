"""The 3D view of results, with its choice of what to show."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QSlider

from ossatura.base.i18n import msg, tr
from ossatura_app.window import parts
from ossatura_app.window.results.diagrams import DIAGRAMS
from ossatura_app.window.results.display import Display, Showing, Source
from ossatura_app.window.results.piles import PILE_DIAGRAMS
from ossatura_app.window.results.rafts import RAFT_DESIGN, RAFT_RESULTS, SHELL_DESIGN, SHELL_RESULTS
from ossatura_app.window.results.ratios import RATIOS
from ossatura_app.window.results.reactions import REACTIONS
from ossatura_app.window.results.shapes import DEFORMED, MODES
from ossatura_app.window.results.soil import SOIL_PRESSURES
from ossatura_app.window.scene.building import Sight
from ossatura_app.window.scene.picture import Picture
from ossatura_app.window.scene.viewer import Viewer
from ossatura_app.window.session import Session

DISPLAYS = (
    RATIOS,
    DIAGRAMS,
    DEFORMED,
    MODES,
    REACTIONS,
    SOIL_PRESSURES,
    PILE_DIAGRAMS,
    RAFT_RESULTS,
    RAFT_DESIGN,
    SHELL_RESULTS,
    SHELL_DESIGN,
)


class ResultsView(Viewer):
    """It draws the project that was calculated, which a later edit does not change."""

    choice_changed = Signal()
    shows_results = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.display: Display = DISPLAYS[0]
        self._sources: Sequence[tuple[str, Source]] = ()
        self._listed_for: object = None
        self.source, self.component = QComboBox(), QComboBox()
        self.source.setMaxVisibleItems(24)
        self.source.setFixedWidth(260)
        self.component.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.magnifier = QSlider(Qt.Orientation.Horizontal)
        self.magnifier.setRange(-8, 8)
        self.magnifier.setToolTip(tr("Scale"))
        self.magnifier.setFixedWidth(90)
        self.bar.addSeparator()
        self._controls = [self.bar.addWidget(widget) for widget in (self.source, self.component, self.magnifier)]
        self.values = self.add_switches(self.bar, {"values": msg("Values")})["values"]
        self.play = parts.action(self, tr("Animate"), self._play, "motion-play-outline")
        self.play.setCheckable(True)
        self.bar.addAction(self.play)
        self.source.activated.connect(self._chosen)
        self.component.activated.connect(self._chosen)
        self.part.activated.connect(self.choice_changed)
        self.magnifier.valueChanged.connect(self.refresh)

    def show_display(self, display: Display) -> None:
        """Also after a new calculation: the same case stays chosen if it still exists."""
        if display is not self.display:
            self.component.clear()
            self.component.addItems([tr(name) for name in display.components])
            self.values.setChecked(display is DIAGRAMS)
        self.display, source = display, self.source.currentText()
        self._sources = display.sources(self.session.calculation) if self.session.calculation else ()
        self._listed_for = self.session.calculation and self.session.calculation.context
        self.source.clear()
        self.source.addItems([text for text, _ in self._sources])
        self.source.setCurrentIndex(max(0, self.source.findText(source)))
        for control, wanted in zip(self._controls, (self._sources, display.components, display.scaled), strict=True):
            control.setVisible(bool(wanted))
        self.values.setVisible(display.valued)
        self.play.setVisible(display.animated)
        self._play()
        self.choice_changed.emit()

    def _chosen(self) -> None:
        self.refresh()
        self.choice_changed.emit()

    def _play(self) -> None:
        self.animate(self.play.isChecked() and self.display.animated)
        self.refresh()

    def subject(self) -> object:
        choice = self.display, self.source.currentText(), self.component.currentIndex()
        return self.session.calculation, self.session.stale, choice

    def showing(self) -> Showing | None:
        if (calculation := self.session.calculation) is None or calculation.context is not self._listed_for:
            return None
        sight = Sight(
            calculation.context.project, self.region(), set(self.session.selection), hidden=("floor", "infill")
        )
        source = self._sources[self.source.currentIndex()][1] if self._sources else ""
        scale = 2 ** (self.magnifier.value() / 3)
        return Showing(
            calculation, sight, source, self.component.currentIndex(), scale, self.phase, self.values.isChecked()
        )

    def make_picture(self) -> Picture:
        if (showing := self.showing()) is None:
            return Picture()
        picture = self.display.draw(showing)
        lines = (tr("OUT OF DATE") if self.session.stale else "", self.source.currentText(), picture.caption)
        return replace(picture, caption="\n".join(filter(None, lines)))
