"""The commands on the level in view: copy it upward, insert one, change its height, remove it."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QCursor
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from ossatura.base.i18n import tr
from ossatura.model import drafting
from ossatura.model.drafting.kinds import KINDS
from ossatura.model.drafting.levels import PARTS, storey_height
from ossatura.model.project import Project
from ossatura.model.templates import ROOF_TYPE
from ossatura_app.window import parts, units
from ossatura_app.window.session import Session


def level_actions(session: Session, parent: QWidget) -> list[QAction]:
    """They act on `session.level`."""

    def on_level(run: Callable[[str], object]) -> Callable[[], object]:
        return lambda: session.level is not None and run(session.level)

    def opening(panel: Callable[[Session, str, QWidget], "_Panel"]) -> Callable[[], object]:
        return on_level(lambda level: panel(session, level, parent).pop_up())

    def remove(level: str) -> None:
        session.edit(tr("Remove the level"), lambda project: drafting.remove_level(project, level))

    return [
        parts.action(parent, tr("Copy floor upward…"), opening(CopyPanel), "layers-plus"),
        parts.action(parent, tr("Insert a level above…"), opening(InsertPanel), "table-row-plus-before"),
        parts.action(parent, tr("Storey height…"), opening(HeightPanel), "arrow-expand-vertical"),
        parts.action(parent, tr("Remove the level"), on_level(remove), "layers-remove"),
    ]


class _Panel(QDialog):
    """A few fields that pop up at the mouse, and go away at a click elsewhere."""

    def __init__(self, session: Session, level: str, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setObjectName("levelPanel")
        self.setStyleSheet("#levelPanel { border: 1px solid palette(mid); }")
        self.session, self.level, self.title = session, level, title
        self.storey_height = QLineEdit(units.text(storey_height(session.project, level), "m"))
        self.form, self.button = QFormLayout(), QPushButton(verb)
        self.form.addRow(tr("Storey height [{unit}]", unit=units.label("m")), self.storey_height)
        self.button.setDefault(True)
        self.button.clicked.connect(self._run)
        heading = parts.label(title)
        heading.setStyleSheet("font-weight: 600")
        self.setLayout(parts.column(heading, self.form, parts.row(None, self.button), margin=12, spacing=8))
        self.boxes: dict[str, QCheckBox] = {}

    def offer_parts(self) -> None:
        grid = QGridLayout()
        for number, table in enumerate(PARTS):
            self.boxes[table] = box = QCheckBox(tr(KINDS[table].label))
            box.setChecked(True)
            grid.addWidget(box, number // 2, number % 2)
        self.form.addRow(grid)

    def chosen_parts(self) -> list[str]:
        return [table for table, box in self.boxes.items() if box.isChecked()]

    def pop_up(self) -> None:
        self.adjustSize()
        room, at = self.screen().availableGeometry(), QCursor.pos() + QPoint(-24, 12)
        self.move(
            max(room.left(), min(at.x(), room.right() - self.width())),
            max(room.top(), min(at.y(), room.bottom() - self.height())),
        )
        self.show()
        first = self.form.itemAt(0, QFormLayout.ItemRole.FieldRole)
        if first and isinstance(field := first.widget(), QLineEdit | QSpinBox):
            field.setFocus()
            field.selectAll()

    def change(self, project: Project, height: float) -> Project:
        raise NotImplementedError

    def _run(self) -> None:
        if self.session.edit(self.title, lambda p: self.change(p, units.parse(self.storey_height.text(), "m"))):
            self.accept()


class CopyPanel(_Panel):
    def __init__(self, session: Session, level: str, parent: QWidget) -> None:
        super().__init__(session, level, parent, tr("Copy level {level} upward", level=level), tr("Copy"))
        self.count = QSpinBox(minimum=1, maximum=200)
        self.form.insertRow(0, tr("How many times"), self.count)
        self.storey_height.setToolTip(tr("For the levels that do not exist yet"))
        self.roof = QComboBox()
        self.roof.addItem(tr("Like the others"), None)
        for name in session.project.floor_types:
            self.roof.addItem(name, name)
        self.roof.setToolTip(tr("A roof takes this floor type, and no infill walls"))
        self.count.valueChanged.connect(self._suggest_roof)
        self.roof.activated.connect(lambda: self.count.blockSignals(True))
        self.form.addRow(tr("Top floor"), self.roof)
        self.offer_parts()
        self.only = QCheckBox(tr("Only the selection"))
        self.only.setEnabled(any(ref.table in KINDS for ref in session.selection))
        self.form.addRow(self.only)
        self.setTabOrder(self.count, self.storey_height)
        self.setTabOrder(self.storey_height, self.roof)

    def _suggest_roof(self, count: int) -> None:
        """Several new storeys at once are usually the whole building."""
        at_the_top = self.level == self.session.project.levels_upward()[-1]
        self.roof.setCurrentIndex(max(0, self.roof.findData(ROOF_TYPE)) if count > 1 and at_the_top else 0)

    def change(self, project: Project, height: float) -> Project:
        only = self.session.selection if self.only.isChecked() else None
        self.count.interpretText()
        return drafting.add_storeys(
            project, self.level, self.count.value(), height, self.chosen_parts(), only, self.roof.currentData()
        )


class InsertPanel(_Panel):
    def __init__(self, session: Session, level: str, parent: QWidget) -> None:
        super().__init__(session, level, parent, tr("Insert a level above {level}", level=level), tr("Insert"))
        self.offer_parts()

    def change(self, project: Project, height: float) -> Project:
        return drafting.insert_level(project, self.level, height, self.chosen_parts())


class HeightPanel(_Panel):
    def __init__(self, session: Session, level: str, parent: QWidget) -> None:
        super().__init__(session, level, parent, tr("Storey under level {level}", level=level), tr("Apply"))
        self.form.addRow(parts.label(tr("The levels above move with it."), "faint"))

    def change(self, project: Project, height: float) -> Project:
        return drafting.set_storey_height(project, self.level, height)
