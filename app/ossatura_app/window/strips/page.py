"""Joists and stairs: the data of the chosen one, beside a sketch that follows every edit."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QPushButton, QTabWidget

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.model.drafting.strips import new_joist, new_stair
from ossatura.model.edits import delete
from ossatura.model.project import Project
from ossatura.model.stair_layout import reactions
from ossatura.model.strips import strip_of, strip_problems, strip_refs
from ossatura.model.tables import TABLES, named
from ossatura_app.window import parts, theme, units
from ossatura_app.window.actions.widgets import Panel, scrolled, show_lines
from ossatura_app.window.forms.form import Form
from ossatura_app.window.grids.grid import Grid
from ossatura_app.window.session import Session
from ossatura_app.window.strips.sketch import StripSketch


class StripsPage(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chosen: Ref | None = None
        self._in_form: Ref | None = None
        self._refs: list[Ref] = []
        self.names, self.form, self.sketch = QComboBox(), Form(session), StripSketch()
        self.figures, self.grids = parts.label(role="faint", wrap=True), QTabWidget()
        for table in ("joist_spans", "joist_loads"):
            self.grids.addTab(Grid(session, table), tr(TABLES[table].label))
        self.new_joist = self._button(tr("New joist"), "plus", partial(self._add, tr("New joist"), new_joist))
        self.new_stair = self._button(tr("New stair"), "plus", partial(self._add, tr("New stair"), new_stair))
        self.remove = self._button(tr("Delete"), "delete-outline", self._remove)
        self.names.setMinimumWidth(220)
        self.names.activated.connect(self._choose)
        words = parts.column(self.cause, self.figures, margin=8, spacing=4)
        view = parts.column(self.sketch, words)
        view.setStretch(0, 1)
        right = parts.split(Qt.Orientation.Vertical, (parts.holding(view), 340), (self.grids, 200))
        inputs = scrolled(parts.holding(parts.column(self.form, None, margin=8)), 420)
        top = parts.row(self.names, self.new_joist, self.new_stair, self.remove, None, margin=6)
        layout = parts.column(top, parts.row(inputs, right, spacing=0))
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _button(self, text: str, icon: str, run: Callable[[], None]) -> QPushButton:
        button = QPushButton(theme.icon(icon), text)
        button.clicked.connect(lambda: run())
        return button

    def _add(self, label: str, make: Callable[[Project], Project]) -> None:
        known = set(self._refs)
        self.change(label, make)
        if fresh := [index for index, ref in enumerate(self._refs) if ref not in known]:
            self._choose(fresh[0])

    def _remove(self) -> None:
        if self.chosen:
            self.session.delete([self.chosen], delete)

    def _choose(self, index: int) -> None:
        self.chosen = self._refs[index]
        self.refresh_if_seen()

    def draw(self) -> None:
        refs = strip_refs(self.session.project)
        self.chosen = next((ref for ref in (self.chosen, *self.session.selection, *refs) if ref in refs), None)
        if refs != self._refs:
            self._refs = refs
            self.names.clear()
            self.names.addItems([named(ref) for ref in refs])
        self.names.setCurrentIndex(refs.index(self.chosen) if self.chosen else -1)
        if self.chosen != self._in_form:
            self._in_form = self.chosen
            self.form.show_refs([self.chosen] if self.chosen else [])
        self.names.setVisible(bool(refs))
        self.remove.setEnabled(bool(self.chosen))
        self.grids.setVisible(bool(self.chosen and self.chosen.table == "joists"))
        self.sketch.show_strip(None)
        hint = tr("Add one here, or draw it in the plan so that it follows the building.")
        show_lines(self.figures, [] if self.chosen else [hint])
        if self.chosen in strip_refs(project := self.session.drawable) and self.chosen:
            self.sketch.show_strip(strip_of(project, self.chosen))
            show_lines(self.figures, _stair_lines(project, self.chosen.name) if self.chosen.table == "stairs" else [])
            if causes := [found.message for found in strip_problems(project) if self.chosen in found.culprits]:
                raise OssaturaError("\n".join(causes))


def _stair_lines(project: Project, name: str) -> list[str]:
    def sized(value: float, unit: str) -> str:
        return f"{units.text(value, unit, 2)} {units.label(unit)}"

    stair = project.stairs[name]
    lines = [tr("Two risers and a tread: {stride}", stride=sized(2 * stair.riser + stair.tread, "m"))]
    for case, (lower, upper) in sorted(reactions(project, name).items()):
        below, above = sized(lower, "kN"), sized(upper, "kN")
        lines.append(tr("Reactions of {case}: {lower} below, {upper} above", case=case, lower=below, upper=above))
    return lines
