"""Armature: the groups on the left, the editor of the chosen one in the middle, its checks below."""

import pkgutil
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedWidget

from ossatura.base.errors import Ref
from ossatura.base.i18n import tr
from ossatura.design.building import affected_by
from ossatura.design.checks import Check
from ossatura.design.reinforcement import Group
from ossatura.model.fields import tag_of
from ossatura.model.tables import entity_at
from ossatura.pipeline.calculation import Calculation
from ossatura.rebar.pieces import total_weight
from ossatura_app.window import parts, theme
from ossatura_app.window.bars.cages import CageView
from ossatura_app.window.bars.groups import GroupList
from ossatura_app.window.results.checks import ChecksPanel
from ossatura_app.window.results.gate import CalculationGate
from ossatura_app.window.session import Session

EDITORS = {
    "footing": "ossatura_app.window.bars.footing.editor:FootingEditor",
    "pile": "ossatura_app.window.bars.pile.editor:PileEditor",
    "beam": "ossatura_app.window.bars.travata.editor:TravataEditor",
    "joist": "ossatura_app.window.bars.travata.strip_editor:StripEditor",
    "stair": "ossatura_app.window.bars.travata.strip_editor:StripEditor",
    "plate": "ossatura_app.window.bars.plate.editor:PlateEditor",
    "column": "ossatura_app.window.bars.column.editor:ColumnEditor",
}
"""By the kind of cage, or of strip. An editor takes the session, and has `show_group(group)` and `point_at(check)`."""


class BarsWorkspace(CalculationGate):
    def __init__(self, session: Session) -> None:
        self.group: Group | None = None
        self.groups, self.checks, self.cages = GroupList(), ChecksPanel(session), CageView(session)
        self.pages = QStackedWidget()
        self.pages.addWidget(self.cages)
        self.title, self.state = parts.label(role="heading"), parts.ElidedLabel("faint")
        self.keep = QPushButton(theme.icon("pin-outline"), tr("Keep these bars"))
        self.reset = QPushButton(theme.icon("restore"), tr("Reset bars"))
        self.in_3d = QPushButton(theme.icon("cube-outline"), tr("Cage in 3D"))
        self.print_button = QPushButton(theme.icon("printer-outline"), tr("Print checks…"))
        self.in_3d.setCheckable(True)
        self.keep.setToolTip(tr("Pin them, so that a new calculation checks them and leaves them as they are"))
        self.reset.setToolTip(tr("Give up the edited bars for those the program proposes"))
        self.heading = parts.row(
            self.title, self.state, self.print_button, self.in_3d, self.keep, self.reset, margin=4, spacing=8
        )
        self.heading.setStretch(1, 1)
        editor = parts.holding(parts.column(self.heading, self.pages))
        middle = parts.split(Qt.Orientation.Vertical, (editor, 500), (self.checks, 150))
        super().__init__(session, parts.split(Qt.Orientation.Horizontal, (self.groups, 220), (middle, 1100)))
        self._editors: dict[str, Any] = {}
        self.renewed.connect(self._renew)
        self.groups.chosen.connect(self._choose)
        self.checks.chosen.connect(self._point_at)
        self.in_3d.clicked.connect(self._follow_selection)
        self.print_button.clicked.connect(self._print)
        self.keep.clicked.connect(self._keep)
        self.reset.clicked.connect(self._reset)
        session.selection_changed.connect(self._follow_selection)
        session.bars_requested.connect(self._open)

    @property
    def editor(self) -> Any:
        """That of the group in view."""
        if self.group is None:
            return None
        kind = self.group.kind.key if self.group.kind.key in ("joist", "stair") else tag_of(self.group.kind.cage_type)
        if kind not in self._editors:
            self._editors[kind] = pkgutil.resolve_name(EDITORS[kind])(self.session)
            self.pages.addWidget(self._editors[kind])
        return self._editors[kind]

    def _renew(self) -> None:
        if self.session.calculation:
            self.groups.show_calculation(self.session.calculation)
            self._follow_selection()

    def _open(self, ref: Ref) -> None:
        self.session.select([ref])

    def _choose(self, group: Group) -> None:
        self.group = group
        self.session.select(ref for ref in group.subjects if entity_at(self.session.project, ref) is not None)

    def _follow_selection(self) -> None:
        calculation = self.session.calculation
        if calculation is None or not self.isVisible():
            return
        wanted = (*self.session.selection, *(self.group.subjects if self.group else ()))
        found = (*filter(None, map(calculation.reinforcement.of, wanted)), *calculation.reinforcement.groups[:1])
        self.content.setEnabled(bool(found))
        if found:
            self._show(calculation, found[0])

    def _show(self, calculation: Calculation, group: Group) -> None:
        self.group = group
        self.groups.mark(group)
        page = self.cages if self.in_3d.isChecked() else self.editor
        page.show_group(group)
        page.setEnabled(page is self.cages or not self.session.stale)
        self.pages.setCurrentWidget(page)
        self.checks.show_checks(calculation.checks.of(*group.subjects))
        self.title.setText(group.name)
        self.state.setText(_state(calculation, group))
        self.keep.setVisible(not group.pinned or group.outdated)
        self.reset.setVisible(group.pinned)
        for button in (self.print_button, self.keep, self.reset):
            button.setEnabled(not self.session.stale)

    def _point_at(self, check: Check) -> None:
        if not self.in_3d.isChecked():
            self.editor.point_at(check)

    def _print(self) -> None:
        from ossatura_app.window.deliverables.reports import print_member

        if self.group:
            print_member(self, self.session, self.group.subjects[0])

    def _keep(self) -> None:
        if self.group and self.group.cage:
            self.session.set_bars({self.group.subjects[0]: self.group.cage}, tr("Keep these bars"))

    def _reset(self) -> None:
        if self.group:
            self.session.reset_bars(self.group.subjects[0])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_selection()


def _state(calculation: Calculation, group: Group) -> str:
    steel = total_weight(calculation.pieces(group))
    facts = [tr("Edited by you") if group.pinned else tr("Proposed")]
    if group.outdated:
        facts.append(tr("the geometry has changed since"))
    facts.append(f"{steel:.0f} kg, {steel / max(calculation.concrete_of(group), 1e-9):.0f} kg/m³")
    # Capacity design: a change here may fail a column or a joint that is not in view.
    others = {check.subject.name: None for check in calculation.checks.failed if check.subject not in group.subjects}
    near = [ref.name for ref in dict.fromkeys(affected_by(calculation.context, group)) if ref.name in others]
    if near:
        facts.append("⚠ " + tr("failing beside it: {names}", names=", ".join(near)))
    return " · ".join(facts)
