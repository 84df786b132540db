"""The look of the widgets: one style sheet, filled with the colours of the theme."""

from dataclasses import asdict
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from ossatura_app.window import theme
from ossatura_resources import FOLDER

_SHEET = Template("""
QToolTip { color: $text; background: $canvas; border: 1px solid $line; padding: 4px; }
QMenuBar { background: $window; border: none; }
QMenuBar::item { padding: 3px 8px; background: transparent; }
QMenuBar::item:selected, QMenu::item:selected { background: $chosen; border-radius: 4px; }
QMenu { background: $canvas; border: 1px solid $line; padding: 4px; }
QMenu::item { padding: 4px 20px 4px 8px; }
QMenu::item:disabled { color: $underlay; }
QMenu::separator { height: 1px; background: $line; margin: 4px 6px; }
QToolBar { border: none; spacing: 1px; padding: 1px; background: transparent; }
QToolBar#main { background: $window; border-bottom: 1px solid $line; }
QWidget[role="footer"] { border-top: 1px solid $line; }
QToolBar::separator { width: 1px; height: 1px; background: $line; margin: 4px; }
QToolButton { border: 1px solid transparent; border-radius: 4px; padding: 2px; background: transparent; }
QToolButton:hover { background: $hover; }
QToolButton:checked, QToolButton:pressed { background: $chosen; }
QToolButton[popupMode="1"], QToolButton[popupMode="MenuButtonPopup"] { padding-right: 14px; }
QToolButton::menu-button { border: none; width: 12px; }
QToolButton[role="workspace"] { padding: 3px 10px; }
QToolButton[role="flag"] { background: $canvas; border-color: $line; padding: 2px 0; font-size: 8pt; }
QToolButton[role="flag"]:checked { background: $chosen; border-color: $accent; }
QToolButton[various="true"] { border-style: dashed; color: $underlay; }
QPushButton { background: $canvas; border: 1px solid $line; border-radius: 4px; padding: 4px 12px; }
QPushButton:hover, QPushButton:focus { border-color: $accent; }
QPushButton:pressed, QPushButton:checked { background: $chosen; }
QPushButton:default, QToolButton[role="primary"] { background: #1f6feb; border-color: #1f6feb; color: white; }
QToolButton[role="primary"] { padding: 3px 12px; font-weight: 600; }
QToolButton[role="primary"]:hover { background: #1a5fcc; }
QPushButton:disabled, QToolButton[role="primary"]:disabled { background: $hover; border-color: $line; color: $faint; }
QLineEdit { background: $canvas; border: 1px solid $line; border-radius: 3px; padding: 2px 3px; }
QLineEdit:focus { border-color: $accent; }
QLineEdit:disabled { background: $window; }
QLineEdit[bad="true"] { border-color: $failed; }
QComboBox { background: $canvas; border: 1px solid $line; border-radius: 3px; padding: 3px 2px 3px 5px; }
QComboBox { combobox-popup: 0; }
QComboBox:hover, QComboBox:focus { border-color: $accent; }
QComboBox:disabled { background: $window; }
QComboBox::drop-down { border: none; width: 18px; }
QComboBox::down-arrow { image: url("$chevron"); }
QComboBox QAbstractItemView { background: $canvas; border: 1px solid $line; selection-background-color: $chosen; }
QAbstractSpinBox QLineEdit, QComboBox QLineEdit { border: none; padding: 0; }
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked {
    width: 12px; height: 12px; background: $canvas; border: 1px solid $underlay;
}
QSlider::groove:horizontal { height: 4px; background: $underlay; border-radius: 2px; }
QSlider::handle:horizontal { width: 12px; margin: -4px 0; background: $accent; border-radius: 6px; }
QSplitter::handle { background: $line; }
QTabWidget::pane { border: none; border-top: 1px solid $line; }
QTabBar { qproperty-drawBase: 0; }
QTabBar::tab { padding: 5px 8px; border: none; border-bottom: 2px solid transparent; color: $faint; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar QToolButton { background: $window; border-radius: 0; }
QHeaderView { background: $window; }
QHeaderView::section, QTableCornerButton::section {
    background: $window; color: $faint; padding: 2px 6px;
    border: none; border-right: 1px solid $line; border-bottom: 1px solid $line;
}
QTableView { gridline-color: $hover; border: none; }
QTreeView[role="side"], QListView[role="side"] { background: transparent; border: none; outline: 0; }
QTreeView[role="side"]::item, QListView[role="side"]::item { padding: 2px 3px; }
QTreeView[role="side"]::item:hover, QListView[role="side"]::item:hover { background: $hover; }
QTreeView[role="side"]::item:selected, QListView[role="side"]::item:selected { background: $chosen; color: $text; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QScrollArea { border: none; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 11px; }
QScrollBar:horizontal { height: 11px; }
QScrollBar::handle { background: $underlay; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
QStatusBar { border-top: 1px solid $line; }
QStatusBar::item { border: none; }
QProgressBar { border: none; background: $line; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QLabel[role="faint"], QLabel[role="field"] { color: $faint; }
QLabel[role="cause"] { color: $failed; }
QLabel[verdict="passed"] { color: $passed; }
QLabel[verdict="partial"] { color: $near; }
QLabel[verdict="failed"] { color: $failed; }
QLabel[verdict="stale"] { color: $faint; text-decoration: line-through; }
QLabel[role="group"] { font-weight: 600; padding-top: 8px; qproperty-indent: 0; }
QLabel[role="gap"] { max-height: 8px; }
QLabel[role="heading"] { font-weight: 600; font-size: 11pt; }
QLabel[role="title"] { font-weight: 600; font-size: 24pt; }
QPushButton[role="card"] { padding: 0; border-radius: 8px; }
QFrame[tone="error"] { background: $failed_ground; border-bottom: 1px solid $failed; }
QFrame[tone="warning"] { background: $near_ground; border-bottom: 1px solid $near; }
QToolButton[verdict] { padding: 1px 8px; }
QToolButton[verdict="none"] { color: $faint; }
QToolButton[verdict="passed"] { background: $passed_ground; border-color: $passed; }
QToolButton[verdict="failed"] { background: $failed_ground; border-color: $failed; }
QToolButton[verdict="stale"], QToolButton[verdict="partial"] { background: $near_ground; border-color: $near; }
""")
_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
_choice: str | None = None


def follow(choice: str) -> None:
    """Take "light" or "dark"; anything else follows the system, also when it changes."""
    global _choice
    hints = QGuiApplication.styleHints()
    if _choice is None:
        QApplication.setStyle("Fusion")
        hints.colorSchemeChanged.connect(_paint)
    _choice = choice
    hints.setColorScheme(_SCHEMES.get(choice, Qt.ColorScheme.Unknown))
    _paint()


def _paint() -> None:
    scheme = _SCHEMES.get(_choice or "", QGuiApplication.styleHints().colorScheme())
    colours = theme.DARK if scheme == Qt.ColorScheme.Dark else theme.LIGHT
    values = asdict(colours) | {"chevron": (FOLDER / "icons" / "chevron.svg").as_posix()}
    values["hover"] = theme.blend(colours.text, colours.window, 0.07).name()
    values["chosen"] = theme.blend(colours.accent, colours.window, 0.2).name()
    for name in ("passed", "near", "failed"):
        values[f"{name}_ground"] = theme.blend(values[name], colours.canvas, 0.14).name()
    application = QApplication.instance()
    if isinstance(application, QApplication) and application.styleSheet() != (sheet := _SHEET.substitute(values)):
        theme.use(colours)
        application.setStyleSheet(sheet)
