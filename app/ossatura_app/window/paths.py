"""Many lines as one path, made with no loop in Python."""

import struct

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream
from PySide6.QtGui import QPainterPath

from ossatura.base.arrays import Floats

_ELEMENT = np.dtype([("drawn", ">i4"), ("point", ">f8", 2)])
"""As Qt serialises a path: each element moves to its point, or draws a line to it."""


def path_of_lines(lines: Floats) -> QPainterPath:
    """`lines` is (lines, 2, 2). Those that are not finite are left out, or Qt would drop them all."""
    lines = lines[np.isfinite(lines).all(axis=(1, 2))]
    elements, path = np.empty((len(lines), 2), _ELEMENT), QPainterPath()
    elements["drawn"], elements["point"] = (0, 1), lines
    # The count comes first; the start of the last figure and the fill rule come last.
    data = QByteArray(struct.pack(">i", elements.size) + elements.tobytes() + bytes(8))
    QDataStream(data) >> path
    return path
