"""Renders layers off screen with VTK. It runs as a program of its own, which `opengl.py` starts."""

import os
import pickle
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  (it registers the render window)
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkObject, vtkPoints, vtkUnsignedCharArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkRenderingCore import vtkActor, vtkLight, vtkPolyDataMapper, vtkRenderer, vtkRenderWindow

from ossatura.base.arrays import Floats, floats
from ossatura_app.window.scene.camera import Camera
from ossatura_app.window.scene.picture import Layer, Order, rgb


class VtkPainter:
    def __init__(self) -> None:
        vtkObject.GlobalWarningDisplayOff()
        self._renderer = vtkRenderer()
        self._window = vtkRenderWindow()
        self._window.SetOffScreenRendering(True)
        self._window.SetMultiSamples(0)
        self._window.AddRenderer(self._renderer)
        self._layers: dict[int, Layer] = {}
        self._actors: dict[Layer, Any] = {}
        self._origin = np.zeros(3)
        for position, intensity in (((-0.45, 0.9, 0.7), 0.75), ((0.2, 0.1, 1.0), 0.4)):
            light = vtkLight()
            light.SetLightTypeToCameraLight()
            light.SetPosition(position)
            light.SetIntensity(intensity)
            self._renderer.AddLight(light)

    def paint(self, order: Order) -> bytes:
        """Rows of RGBX pixels, from the top."""
        width, height = order.width, order.height
        self._layers = {key: layer or self._layers[key] for key, layer in order.layers.items()}
        self._show([*self._layers.values()], order.camera)
        for layer, actor in self._actors.items():
            actor.GetProperty().SetLineWidth(layer.width * order.ratio)
        self._renderer.SetBackground(*(rgb(order.ground) / 255))
        self._aim(order.camera, height / order.ratio)
        self._window.SetSize(width, height)
        self._window.Render()
        pixels = vtkUnsignedCharArray()
        self._window.GetRGBACharPixelData(0, 0, width - 1, height - 1, 1, pixels, 0)
        rows = np.ascontiguousarray(vtk_to_numpy(pixels).reshape(height, width, 4)[::-1])
        rows[..., 3] = 255
        return rows.tobytes()

    def _show(self, layers: Sequence[Layer], camera: Camera) -> None:
        # The graphics card works in single precision, which map coordinates would exhaust.
        moved = np.abs(self._origin - camera.centre).max() > 1000
        self._origin = floats(camera.centre) if moved else self._origin
        for layer in [layer for layer in self._actors if moved or layer not in layers]:
            self._renderer.RemoveActor(self._actors.pop(layer))
        for layer in layers:
            if layer not in self._actors:
                self._actors[layer] = _actor(layer, self._origin)
                self._renderer.AddActor(self._actors[layer])

    def _aim(self, camera: Camera, height: float) -> None:
        eye, centre = self._renderer.GetActiveCamera(), camera.centre - self._origin
        eye.ParallelProjectionOn()
        eye.SetFocalPoint(*centre)
        eye.SetPosition(*(centre + 3000 * camera.axes[2]))
        eye.SetViewUp(*camera.axes[1])
        eye.SetParallelScale(height / 2 / camera.scale)
        self._renderer.ResetCameraClippingRange()


def _actor(layer: Layer, origin: Floats) -> Any:
    points, cells, data = vtkPoints(), vtkCellArray(), vtkPolyData()
    points.SetData(numpy_to_vtk((layer.points - origin).astype(np.float32), deep=True))
    cells.SetData(layer.cells.shape[1], numpy_to_vtkIdTypeArray(layer.cells.astype(np.int64).ravel(), deep=True))
    data.SetPoints(points)
    (data.SetLines if layer.is_lines else data.SetPolys)(cells)
    colours = np.ascontiguousarray(np.broadcast_to(layer.colours, layer.points.shape))
    data.GetPointData().SetScalars(numpy_to_vtk(colours, deep=True))
    mapper, actor = vtkPolyDataMapper(), vtkActor()
    mapper.SetInputData(data)
    mapper.SetResolveCoincidentTopologyToPolygonOffset()
    mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 1)
    actor.SetMapper(mapper)
    look = actor.GetProperty()
    look.SetLighting(layer.lit and not layer.is_lines)
    look.SetAmbient(0.62)
    look.SetDiffuse(0.52)
    look.SetOpacity(layer.opacity)
    return actor


def serve() -> None:
    """Until the window closes its end of the pipe."""
    with (
        os.fdopen(os.dup(0), "rb") as orders,
        os.fdopen(os.dup(1), "wb") as images,
        suppress(EOFError, BrokenPipeError),
    ):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # whatever a driver prints must stay out of the images
        painter = VtkPainter()
        while True:
            images.write(painter.paint(pickle.load(orders)))
            images.flush()


if __name__ == "__main__":
    serve()
