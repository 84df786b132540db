"""A form for any entities, one or many: every change is an undo step, and a refused one is marked with its cause."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from ossatura.base.errors import OssaturaError, Ref
from ossatura.base.i18n import tr
from ossatura.exchange.tables.editing import with_typed_section
from ossatura.exchange.tables.slots import ABSENT, Slot, entity_slots
from ossatura.exchange.tables.text import from_text, to_text
from ossatura.model.edits import put
from ossatura.model.tables import TABLES, entity_at
from ossatura_app.window import parts, units
from ossatura_app.window.forms.editors import Editor, editor_for
from ossatura_app.window.session import Session

MOST_IN_A_ROW, LONGEST_UNIT_BESIDE, LONGEST_CHOICE_BESIDE = 3, 8, 20
BODIES_KEPT = 5
"""Editors are slow to make, and the selection goes to and fro among a few kinds of entity."""


class _Body(NamedTuple):
    """The editors of some slots, in one system of units."""

    slots: list[Slot]
    system: str
    widget: QWidget
    editors: dict[str, Editor]

    def set_shown(self, shown: bool) -> None:
        """An editor that loses the focus as it is hidden must enter nothing."""
        for editor in self.editors.values():
            editor.blockSignals(not shown)
        self.widget.setVisible(shown)


class Form(QWidget):
    """`fields` picks and orders fields by their dotted names. `editors` are keyed likewise: "releases.start", "q.0".

    In a `narrow` form, a long choice goes under its label.
    """

    def __init__(
        self, session: Session, refs: Iterable[Ref] = (), fields: Sequence[str] | None = None, narrow: bool = False
    ) -> None:
        super().__init__()
        self._narrow = narrow
        self._session, self._fields = session, None if fields is None else tuple(fields)
        self._refs = tuple(refs)
        self.editors: dict[str, Editor] = {}
        self._bodies = [_Body([], "", QWidget(), self.editors)]  # the one shown first
        self.cause = parts.label(role="cause", wrap=True)
        self._box = parts.column(self._bodies[0].widget, self.cause, None, spacing=4)
        self.setLayout(self._box)
        session.project_changed.connect(self._refresh_if_seen)
        units.choice.changed.connect(self._refresh_if_seen)
        self._refresh()

    def show_refs(self, refs: Iterable[Ref]) -> None:
        for editor in self.editors.values():
            editor.clearFocus()  # what was being typed belongs to the entities shown so far
        self._refs = tuple(refs)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh_if_seen(self) -> None:
        if self.isVisible() or not self.window().isVisible():
            self._refresh()

    def _entities(self) -> dict[Ref, Any]:
        found = {ref: entity_at(self._session.project, ref) for ref in self._refs}
        return {ref: entity for ref, entity in found.items() if entity is not None or ref.table not in TABLES}

    def _refresh(self) -> None:
        entities, notation = self._entities(), units.notation()
        slots = self._shared_slots(entities)
        self._show_body(slots, notation.units)
        self.cause.hide()
        for slot in slots:
            values = map(slot.read, entities.values())
            first = next(values)
            editor = self.editors[slot.key]
            editor.show_text(to_text(first, slot, notation) if all(value == first for value in values) else None)
            editor.setEnabled(slot.role == "presence" or None not in entities.values())
            parts.restyle(editor, "bad", False)

    def _shared_slots(self, entities: dict[Ref, Any]) -> list[Slot]:
        samples = {(ref.table, type(entity)): entity for (ref, entity) in entities.items()}
        each = [entity_slots(self._session.project, table, item, self._fields) for (table, _), item in samples.items()]
        alike = [{(slot.path, slot.type, slot.about.unit) for slot in slots} for slots in each[1:]]
        first = each[0] if each else []
        return [slot for slot in first if all((slot.path, slot.type, slot.about.unit) in keys for keys in alike)]

    def _show_body(self, slots: list[Slot], system: str) -> None:
        old = self._bodies[0]
        body = next((body for body in self._bodies if (body.slots, body.system) == (slots, system)), None)
        if body is old:
            return
        body = body or self._build(slots, system)
        self._bodies, self.editors = [body, *(other for other in self._bodies if other is not body)], body.editors
        self._box.replaceWidget(old.widget, body.widget)
        old.set_shown(False)
        body.set_shown(True)
        if len(self._bodies) > BODIES_KEPT:
            self._bodies.pop().widget.deleteLater()

    def _build(self, slots: list[Slot], system: str) -> _Body:
        body = _Body(slots, system, QWidget(self), {})
        grid = QGridLayout(body.widget)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(6)
        grid.setVerticalSpacing(3)
        for column, share in enumerate((6, 7)):
            grid.setColumnStretch(column, share)
            grid.setColumnMinimumWidth(column, 17 * share)
        heading: tuple[str, ...] = ()
        for _, grouped in groupby(slots, _line_key):
            line = list(grouped)
            group = line[0].titles if _is_keyed(line[0]) else line[0].titles[:-1]
            if group != heading:
                grid.addWidget(
                    parts.label(" ".join(map(tr, group)), "group" if group else "gap"), grid.rowCount(), 0, 1, 2
                )
                heading = group
            self._add_line(grid, line, body.editors)
        return body

    def _add_line(self, grid: QGridLayout, line: list[Slot], editors: dict[str, Editor]) -> None:
        first, at = line[0], grid.rowCount()
        name = parts.label(first.part if _is_keyed(first) else tr(first.titles[-1]), "field", wrap=True)
        name.setToolTip(parts.tip(tr(first.about.hint)))
        cells = QGridLayout()
        cells.setSpacing(2)
        cells.setContentsMargins(0, 0, 0, 0)
        for index, slot in enumerate(line):
            editor = editors[slot.key] = editor_for(slot, self._session)
            editor.setAccessibleName(slot.title)
            editor.setToolTip(parts.tip("\n".join(filter(None, (slot.title, tr(slot.about.hint))))))
            editor.entered.connect(partial(self._enter, slot))
            cells.addWidget(editor, *divmod(index, MOST_IN_A_ROW))
            cells.setColumnStretch(index % MOST_IN_A_ROW, 1)
        unit = units.label(first.about.unit) if first.role == "value" else ""
        if len(unit) > LONGEST_UNIT_BESIDE:
            name.setText(f"{name.text()} [{unit}]")
        elif unit:
            cells.addWidget(parts.label(f" {unit}", "faint"), 0, MOST_IN_A_ROW)
        stacked = self._narrow and any(len(tr(option)) > LONGEST_CHOICE_BESIDE for option in first.options.values())
        grid.addWidget(_sharing_width(name), at, 0, 1, 1 + stacked)
        grid.addWidget(_sharing_width(parts.holding(cells)), at + stacked, 1 - stacked, 1, 1 + stacked)

    def _enter(self, slot: Slot, text: str) -> None:
        project = self._session.project
        try:
            having = {ref: held for ref, held in self._entities().items() if slot.read(held) is not ABSENT}
            project = with_typed_section(project, slot, text, having.values())
            value = from_text(text, slot, units.notation(), project)
            edited = put(project, {ref: slot.written(held, value, project) for ref, held in having.items()})
        except OssaturaError as error:
            self._refuse(slot, str(error) if error.culprits else f"{slot.title}: {error}")
            return
        if edited is not self._session.project:
            self._session.edit(tr("Change {field}", field=slot.title), lambda _: edited)
        else:
            self._refresh()

    def _refuse(self, slot: Slot, cause: str) -> None:
        """The editor goes back to the project's value: a form never shows one that is not in force."""
        self._refresh()
        parts.restyle(self.editors[slot.key], "bad", True)
        self.cause.setText(cause)
        self.cause.show()
        self._session.refused.emit(OssaturaError(cause))


def _is_keyed(slot: Slot) -> bool:
    return bool(slot.part) and isinstance(slot.path[-1], str)


def _line_key(slot: Slot) -> tuple[Any, ...]:
    """The components of a vector share a line."""
    return (slot.path[:-1], "vector") if slot.part and not _is_keyed(slot) else (slot.path, slot.role)


def _sharing_width(widget: QWidget) -> QWidget:
    """Its width is a fixed share of the form's, so that forms one under another line up."""
    policy = widget.sizePolicy()
    policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
    widget.setSizePolicy(policy)
    return widget
