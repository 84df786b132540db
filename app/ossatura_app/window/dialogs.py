"""The few modal questions, about files and printing."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPageLayout, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ossatura.base.i18n import tr
from ossatura_app.window import preferences


def ask(parent: QWidget, question: str, *answers: str) -> int | None:
    """The position of the answer given, or None for Cancel. The first answer is the safe one."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Ossatura", question, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setEscapeButton(box.addButton(tr("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((at for at, button in enumerate(buttons) if button is box.clickedButton()), None)


def file_to_open(parent: QWidget, title: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps a description to its patterns, such as "*.csv *.xlsx"."""
    dialog = _dialog(parent, title, kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def file_to_write(parent: QWidget, title: str, kinds: dict[str, str], name: str) -> Path | None:
    """A name typed without a suffix gets that of the chosen kind, before the dialog asks about overwriting."""
    dialog = _dialog(parent, title, kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds.values())).removeprefix("*."))
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kind.rpartition("*.")[2].rstrip(")")))
    dialog.selectFile("".join("_" if letter in '\\/:*?"<>|' else letter for letter in name))
    return _chosen(dialog)


def folder_to_write(parent: QWidget, title: str) -> Path | None:
    dialog = _dialog(parent, title, {})
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return _chosen(dialog)


def print_picture(parent: QWidget, image: QImage) -> None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    if image.width() > image.height():
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
    if QPrintDialog(printer, parent).exec():
        with QPainter(printer) as painter:
            page = painter.viewport()
            page.setSize(image.size().scaled(page.size(), Qt.AspectRatioMode.KeepAspectRatio))
            painter.drawImage(page, image)


def _dialog(parent: QWidget, title: str, kinds: dict[str, str]) -> QFileDialog:
    dialog = QFileDialog(parent, title, preferences.recall("folder"))
    # Qt's own Italian lacks these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of type:"))
    dialog.setNameFilters([f"{name} ({patterns})" for name, patterns in kinds.items()])
    return dialog


def _chosen(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        preferences.remember("folder", str(path.parent))
    return path
