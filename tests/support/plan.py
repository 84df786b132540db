"""Drives the plan with the mouse and the keyboard, in metres."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from support.window import LEFT, PLAIN, click, type_in


class Hand:
    def __init__(self, view):
        self.view, self.session, self.surface = view, view.session, view.canvas
        self.refusals, self.told = [], []
        self.session.refused.connect(self.refusals.append)
        self.session.informed.connect(self.told.append)

    @property
    def project(self):
        return self.session.project

    def pixel(self, point):
        return QPoint(*self.view.canvas.view_now().pixels(point).round().astype(int).tolist())

    def hover(self, point):
        """It repaints at once, so that a faulty preview fails the test."""
        QTest.mouseMove(self.surface, self.pixel(point))
        self.surface.repaint()

    def click(self, *points, modifier=PLAIN, button=LEFT):
        for point in points:
            self.hover(point)
            QTest.mouseClick(self.surface, button, modifier, self.pixel(point))

    def drag(self, start, end, button=LEFT):
        first, last = self.pixel(start), self.pixel(end)
        QTest.mousePress(self.surface, button, PLAIN, first)
        self.hover(end)
        QTest.mouseRelease(self.surface, button, PLAIN, last)

    def key(self, key, modifier=PLAIN):
        QTest.keyClick(self.view.canvas, key, modifier)

    def type(self, text):
        self.key(text[0])
        QTest.keyClicks(self.view.entry, text[1:])
        QTest.keyClick(self.view.entry, Qt.Key.Key_Return)

    def take(self, key):
        """A tool, by its buttons."""
        strip = self.view.strip
        click(strip.buttons[key])
        QApplication.processEvents()
        if self.view.tool.key != key:
            click(self.view.options.widgetForAction(strip.tools[key]))
            QApplication.processEvents()

    def option(self, key):
        QApplication.processEvents()
        return next(widget for widget in self.view.options.findChildren(QWidget, key) if widget.isVisible())

    def set(self, key, text):
        type_in(self.option(key), text)

    def run(self, command):
        QApplication.processEvents()
        click(self.view.options.widgetForAction(self.view.named[command]))
