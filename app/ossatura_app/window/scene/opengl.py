"""Renders in another process: VTK crashes where there is no driver, and a large building would hold up the window."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count

import numpy as np
from PySide6.QtGui import QImage

from ossatura.base.arrays import floats
from ossatura_app.window.scene.camera import Camera
from ossatura_app.window.scene.picture import Layer, Order, rgb

PAINTER_MODULE = "ossatura_app.window.scene.vtk_painter"
PATIENCE = 60


class Renderer:
    """It `works` once it has rendered a trial pixel rightly. When the other process is lost, every image is None."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._sent: dict[Layer, int] = {}
        self._keys = count()
        self._queue = ThreadPoolExecutor(1)
        self.works = self._queue.submit(self._start)

    @property
    def failed(self) -> bool:
        return self.works.done() and self._process is None

    def render(
        self, layers: Sequence[Layer], camera: Camera, size: tuple[int, int], ratio: float, ground: str
    ) -> Future[QImage | None]:
        """`size` is in the widget's pixels, and the image has `ratio` times as many each way."""
        # A copy of the camera, whose cache must not fill while it is pickled.
        return self._queue.submit(self._render, layers, replace(camera), size, ratio, ground)

    def _start(self) -> bool:
        if os.environ.get("OSSATURA_NO_OPENGL"):
            return False
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", PAINTER_MODULE],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        triangle = Layer(floats([(-9, -9, 0), (9, -9, 0), (0, 9, 0)]), np.array([[0, 1, 2]]), rgb("red"), lit=False)
        image = self._render([triangle], Camera(elevation=90), (8, 8), 1, "blue")
        if image is None or image.pixelColor(4, 4).name() != "#ff0000":
            self._give_up()
        return self._process is not None

    def _render(
        self, layers: Sequence[Layer], camera: Camera, size: tuple[int, int], ratio: float, ground: str
    ) -> QImage | None:
        if (process := self._process) is None or process.stdin is None or process.stdout is None:
            return None
        known, drawn = self._sent, [layer for layer in layers if len(layer.cells)]
        self._sent = {layer: known[layer] if layer in known else next(self._keys) for layer in drawn}
        news = {
            key: None if layer in known else replace(layer, refs=(), owner=None) for layer, key in self._sent.items()
        }
        width, height = (max(2, round(side * ratio)) for side in size)
        watchdog = threading.Timer(PATIENCE, process.kill)
        watchdog.start()
        pixels = b""
        with suppress(OSError):
            process.stdin.write(pickle.dumps(Order(news, camera, width, height, ratio, ground)))
            process.stdin.flush()
            pixels = process.stdout.read(4 * width * height)
        watchdog.cancel()
        if len(pixels) < 4 * width * height:
            self._give_up()
            return None
        image = QImage(pixels, width, height, 4 * width, QImage.Format.Format_RGBX8888).copy()
        image.setDevicePixelRatio(ratio)
        return image

    def _give_up(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.communicate()


@cache
def renderer() -> Renderer:
    """One serves every view."""
    return Renderer()
