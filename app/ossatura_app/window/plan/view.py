"""The plan of the level in view, with its tools."""

import numpy as np
from PySide6.QtCore import QBuffer, QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from ossatura.base.errors import OssaturaError
from ossatura.base.files import AnyPath, write_atomically
from ossatura.base.i18n import tr
from ossatura.model import drafting
from ossatura.model.drafting.snapping import SNAPS, Snap
from ossatura_app.window import dialogs, parts, units
from ossatura_app.window.plan.bars import OptionsBar, ToolStrip, ViewBar
from ossatura_app.window.plan.canvas import Canvas
from ossatura_app.window.plan.commands import plan_commands
from ossatura_app.window.plan.desk import Desk
from ossatura_app.window.plan.founding import Founder
from ossatura_app.window.plan.tools import TOOLS
from ossatura_app.window.plan.tools.tool import Cursor, Tool
from ossatura_app.window.session import Session

ARCHIVES = ("sections", "floor_types", "balcony_types", "infill_types", "load_cases")
ARROWS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class PlanView(QWidget):
    enlarged = Signal()

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.session, self.desk = session, Desk(session, self)
        self.canvas = Canvas(self.desk, TOOLS["select"](self.desk))
        self.founder = Founder(session, self)
        self.named = plan_commands(self.desk, self) | self.founder.actions
        self.commands = [self.named[key] for key in ("propose", "fill", "perimeter", "split", "merge", "renumber")]
        self.commands.append(self.founder.menu.menuAction())
        self.fit_action = parts.action(self, tr("Fit the plan (Home)"), self.fit, "fit-to-screen-outline")
        self._save = parts.action(self, tr("Save the plan as a picture…"), self._ask_to_save, "camera-outline")
        self._print = parts.action(self, tr("Print the view…"), self._ask_to_print, "printer-outline")
        self.strip = ToolStrip(self.use)
        self.options = OptionsBar(self.desk, self.strip.tools, self.named)
        self.enlarge = parts.action(self, tr("Enlarge the plan"), self.enlarged.emit, "arrow-expand", "F11")
        self.enlarge.setCheckable(True)
        more = [*self.commands, self._save, self._print]
        self.switches = ViewBar(self.desk, self.canvas, [self.fit_action, self.enlarge], more)
        self.switches.more_menu.addSeparator()
        parts.add_choices(self.switches.more_menu, parts.TEXT_SIZES, 0, self._resize_text)
        self.entry = QLineEdit(self.canvas)
        self.entry.returnPressed.connect(self._enter)
        self.entry.installEventFilter(self)
        self.setLayout(parts.row(self.strip, parts.column(self.options, self.canvas), spacing=0))
        self.setFocusProxy(self.canvas)
        self._archives: list[object] = []
        self._connect()
        self.use("select", focus=False)

    def _connect(self) -> None:
        session, canvas = self.session, self.canvas
        session.opened.connect(self._opened)
        session.project_changed.connect(self._project_changed)
        session.level_changed.connect(self._level_changed)
        session.selection_changed.connect(self._prompt)
        session.revealed.connect(self._bring_into_view)
        units.choice.changed.connect(self._show_options)
        self.desk.changed.connect(self._option_changed)
        self.desk.finished.connect(self._back_to_select)
        canvas.used.connect(self._prompt)
        canvas.moved.connect(self._tell_position)
        canvas.key_pressed.connect(self._key)
        canvas.menu_requested.connect(self._context_menu)
        canvas.resized.connect(self._place_switches)

    @property
    def tool(self) -> Tool:
        return self.canvas.tool

    def use(self, key: str, focus: bool = True) -> None:
        """Take up a tool, by its key in `TOOLS`."""
        self.canvas.tool = TOOLS[key](self.desk)
        self.canvas.spot = self.canvas.spot and Cursor(self.canvas.spot.raw, Snap(self.canvas.spot.raw))
        self.canvas.setCursor(Qt.CursorShape.ArrowCursor if key == "select" else Qt.CursorShape.CrossCursor)
        self.entry.hide()
        self.strip.mark(key)
        self._show_options()
        self._prompt()
        if focus:
            self.canvas.setFocus()

    def fit(self) -> None:
        self.canvas.fit()

    def _resize_text(self, change: int) -> None:
        self.canvas.setFont(parts.resized(self.font(), change))
        self.canvas.repaint_soon()

    def save_picture(self, path: AnyPath) -> None:
        """As PNG, at twice the size on the screen."""
        write_atomically(path, self._png())

    def _png(self) -> bytes:
        buffer = QBuffer()
        self.canvas.image().save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())

    def _ask_to_save(self) -> None:
        if path := dialogs.file_to_write(
            self, self._save.iconText(), {"PNG": "*.png"}, f"{tr('Plan')} {self.desk.level}"
        ):
            self.session.write(path, self._png())

    def _ask_to_print(self) -> None:
        dialogs.print_picture(self, self.canvas.image(4.0))

    def _opened(self) -> None:
        self.desk.values.clear()
        self.use("select", focus=False)
        self.fit()

    def _project_changed(self) -> None:
        if self._archive_names() != self._archives:
            QTimer.singleShot(0, self, self._show_options)  # one of its widgets may be the cause
        self.canvas.repaint_soon()

    def _level_changed(self) -> None:
        self.tool.cancel()
        self._prompt()

    def _bring_into_view(self) -> None:
        if self.session.level is not None:
            chosen = set(self.session.selection)
            self.canvas.reveal([figure.points for figure in self.desk.picture.figures if figure.ref in chosen])

    def _back_to_select(self) -> None:
        self.use("select")

    def _archive_names(self) -> list[object]:
        return [list(getattr(self.session.project, table)) for table in ARCHIVES]

    def _show_options(self) -> None:
        self._archives = self._archive_names()
        self.options.show_tool(self.tool)
        self.canvas.repaint_soon()

    def _option_changed(self) -> None:
        if self.options.isAncestorOf(self.focusWidget()):
            self.canvas.setFocus()
        self.canvas.repaint_soon()

    def _prompt(self) -> None:
        if self.isVisible():
            self.session.prompted.emit(self.tool.prompt())
        self.canvas.repaint_soon()

    def showEvent(self, event: QEvent) -> None:
        self._place_switches()
        self._prompt()

    def hideEvent(self, event: QEvent) -> None:
        self.session.prompted.emit("")
        self.session.pointed.emit("")

    def _tell_position(self) -> None:
        if spot := self.canvas.spot:
            x, y = (units.text(value, "m", 2) for value in spot.point)
            snap = f" · {tr(SNAPS[spot.snap.kind])}" if spot.snap.kind else ""
            self.session.pointed.emit(f"X {x}  Y {y} {units.label('m')}{snap}")

    def _place_switches(self) -> None:
        self.switches.adjustSize()
        self.switches.move(
            self.canvas.width() - self.switches.width() - 4, self.canvas.height() - self.switches.height() - 4
        )

    def _key(self, event: QKeyEvent) -> None:
        key, text = Qt.Key(event.key()), event.text().upper()
        runs = {
            Qt.Key.Key_Escape: self._escape,
            Qt.Key.Key_Return: self.tool.cancel,
            Qt.Key.Key_Enter: self.tool.cancel,
            Qt.Key.Key_Delete: self.named["delete"].trigger,
            Qt.Key.Key_Home: self.fit,
            Qt.Key.Key_PageUp: lambda: self._climb(1),
            Qt.Key.Key_PageDown: lambda: self._climb(-1),
            Qt.Key.Key_F3: self.switches.snapping.trigger,
            Qt.Key.Key_F8: self.switches.ortho.trigger,
        }
        if self.session.level is None:
            event.ignore()
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self._select_all()
        elif key in runs:
            runs[key]()
            self._prompt()
        elif key in ARROWS:
            self.canvas.pan(*(60 * np.array(ARROWS[key])).tolist())
        elif text and text in "0123456789@-+.," and self.tool.key != "select":
            self._start_typing(text)
        elif text in ("+", "-"):
            self.canvas.zoom(1.4 if text == "+" else 1 / 1.4)
        elif chosen := next((tool.key for tool in TOOLS.values() if text and tool.shortcut == text), None):
            self.use(chosen)
        else:
            event.ignore()

    def _escape(self) -> None:
        """One step back: the line under way, then the tool, then the selection."""
        if not self.tool.cancel():
            if self.tool.key == "select":
                self.session.select(())
            else:
                self.use("select")

    def _climb(self, step: int) -> None:
        upward = self.session.project.levels_upward()
        self.session.show_level(upward[max(0, min(len(upward) - 1, upward.index(self.desk.level) + step))])

    def _select_all(self) -> None:
        self.session.select(figure.ref for figure in self.desk.picture.figures if not figure.click_only)

    def _start_typing(self, text: str) -> None:
        view, spot = self.canvas.view_now(), self.canvas.spot
        x, y = view.pixels(spot.raw).round().astype(int).tolist() if spot else (view.width // 2, view.height // 2)
        width, height = 130, self.entry.sizeHint().height()
        self.entry.setGeometry(
            max(0, min(x + 14, view.width - width)), max(0, min(y + 12, view.height - height)), width, height
        )
        self.entry.setText(text)
        self.entry.show()
        self.entry.setFocus()

    def _enter(self) -> None:
        spot = self.canvas.spot or Cursor((0.0, 0.0), Snap((0.0, 0.0)))
        try:
            self.tool.typed(self.entry.text(), spot)
        except OssaturaError as error:
            self.session.refused.emit(error)
            return
        self.canvas.setFocus()
        self.entry.hide()
        self._prompt()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Esc, or a click elsewhere, drops what was typed. No key of the box goes on to the canvas."""
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if escape and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
        elif event.type() == QEvent.Type.FocusOut:
            self.entry.hide()
        elif event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            if escape:
                self.canvas.setFocus()
                self.entry.hide()
            else:
                self.entry.keyPressEvent(event)
            event.accept()
            return True
        return False

    def _context_menu(self, at: QPoint) -> None:
        under = self.desk.under(self.canvas.spot.raw) if self.canvas.spot else []
        if under and not set(under) & set(self.session.selection):
            self.session.select(under[:1])
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.session.selection:
            menu.addActions(self._selection_actions(menu))
            menu.addSeparator()
        menu.addActions([*self.commands[:3], self.named["copy_up"]])
        menu.addSeparator()
        menu.addActions([self.fit_action, self._save, self._print])
        menu.popup(at)

    def _selection_actions(self, menu: QMenu) -> list[QAction]:
        first = self.session.selection[0]
        made = [self.strip.tools[key] for key in ("move", "copy", "mirror", "rotate", "array")]
        made.append(parts.action(menu, tr("Select on every level"), self._select_stack, "layers-outline"))
        if first.table in ("columns", "beams"):
            made.insert(0, parts.action(menu, tr("Open the bars"), lambda: self.session.bars_requested.emit(first)))
        return [*made, self.named["delete"]]

    def _select_stack(self) -> None:
        self.session.select(drafting.on_every_level(self.session.project, self.session.selection))
