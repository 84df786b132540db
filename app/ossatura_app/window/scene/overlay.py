"""What Qt paints over the rendered image: labels, legend and axes; and the wireframe that needs no OpenGL."""

from collections.abc import Iterable, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QRegion

from ossatura.base.arrays import floats
from ossatura_app.window.paths import path_of_lines
from ossatura_app.window.scene.camera import Camera
from ossatura_app.window.scene.picture import Labels, Layer, Picture
from ossatura_app.window.theme import colours

MARGIN = 10
MOST_LABELS = 400
AXIS_COLOURS = {"X": "#e5534b", "Y": "#3fa34d", "Z": "#4184e4"}


def paint_wireframe(painter: QPainter, layers: Iterable[Layer], camera: Camera, size: QSize) -> None:
    for layer in layers:
        if not layer.is_lines or not len(layer.cells):
            continue
        ends = (camera.project(layer.points)[:, :2] + floats([size.width(), size.height()]) / 2)[layer.cells]
        shades = np.broadcast_to(layer.colours, layer.points.shape)[layer.cells[:, 0]].astype(int) & 0xF0 | 8
        codes = shades @ (1 << 16, 1 << 8, 1)
        for code in np.unique(codes).tolist():
            painter.setPen(QPen(QColor(code), 0))
            painter.drawPath(path_of_lines(ends[codes == code]))


def paint_overlay(painter: QPainter, picture: Picture, camera: Camera, size: QSize, notice: str) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _paint_labels(painter, picture.labels, camera, size)
    _paint_axes(painter, camera, QPointF(34, size.height() - 30))
    paint_legend(painter, picture.legend, size)
    area = QRectF(MARGIN, MARGIN, size.width() - 2 * MARGIN, size.height() - 2 * MARGIN)
    painter.setPen(QColor(colours().text))
    painter.drawText(area, Qt.TextFlag.TextWordWrap, picture.caption)
    painter.setPen(QColor(colours().faint))
    painter.drawText(area.adjusted(64, 0, 0, 0), Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap, notice)


def _veil() -> QColor:
    veil = QColor(colours().canvas)
    veil.setAlpha(215)
    return veil


def _paint_labels(painter: QPainter, sets: Iterable[Labels], camera: Camera, size: QSize) -> None:
    metrics, taken, veil = painter.fontMetrics(), QRegion(), _veil()
    half = floats([size.width(), size.height()]) / 2
    for labels in sets:
        seen = camera.project(labels.points)[:, :2]
        inside = np.flatnonzero((np.abs(seen) < half).all(axis=1))
        _, firsts = np.unique(seen[inside] // (2 * metrics.height()) @ (1, 10_000), return_index=True)
        painter.setPen(QColor(labels.colour))
        for number in inside[np.sort(firsts)[:MOST_LABELS]].tolist():
            text = labels.text(number)
            box = QRectF(0, 0, metrics.horizontalAdvance(text) + 4, metrics.height())
            box.moveCenter(QPointF(*(seen[number] + half)))
            if text and not taken.intersects(box.toRect()):
                taken += box.toRect().adjusted(-3, -2, 3, 2)
                painter.fillRect(box, veil)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _paint_axes(painter: QPainter, camera: Camera, origin: QPointF) -> None:
    for (name, colour), (right, up, _) in zip(AXIS_COLOURS.items(), camera.axes.T, strict=True):
        if abs(right) + abs(up) > 0.1:
            painter.setPen(QPen(QColor(colour), 1.6))
            painter.drawLine(origin, origin + QPointF(right, -up) * 18)
            box = QRectF(-8, -8, 16, 16).translated(origin + QPointF(right, -up) * 26)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)


def paint_legend(painter: QPainter, legend: Sequence[tuple[QColor, str]], size: QSize) -> None:
    metrics = painter.fontMetrics()
    step = metrics.height() + 3
    left = size.width() - MARGIN - step - 6 - max((metrics.horizontalAdvance(text) for _, text in legend), default=0)
    top = size.height() - MARGIN - step * len(legend)
    if legend:
        painter.fillRect(QRectF(left - 4, top - 4, size.width(), size.height()), _veil())
    painter.setPen(QColor(colours().text))
    for row, (colour, text) in enumerate(legend):
        painter.fillRect(QRectF(left, top + row * step, step - 3, step - 3), colour)
        painter.drawText(QPointF(left + step + 2, top + row * step + metrics.ascent()), text)
