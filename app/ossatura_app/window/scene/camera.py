"""A parallel projection, and what lies under a pixel."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ossatura.base.arrays import Floats, floats
from ossatura.base.errors import Ref
from ossatura.model.fields import Vector
from ossatura_app.window.scene.picture import Layer

REACH = 5.0
"""How near, in pixels, a click must come to a line."""


@dataclass(frozen=True)
class Camera:
    """The eye is at `azimuth` from X and `elevation` above the horizon, in degrees; `scale` is in pixels a metre."""

    azimuth: float = -55.0
    elevation: float = 24.0
    centre: Vector = (0.0, 0.0, 0.0)
    scale: float = 20.0

    @cached_property
    def axes(self) -> Floats:
        """Right, up, and toward the eye."""
        a, e = np.radians([self.azimuth, self.elevation])
        toward = floats([np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)])
        right = floats([-np.sin(a), np.cos(a), 0])
        return floats([right, np.cross(toward, right), toward])

    def project(self, points: Floats) -> Floats:
        """Pixels right and down from the middle of the view, and nearness to the eye in the same unit."""
        return floats((points - self.centre) @ self.axes.T * (self.scale, -self.scale, self.scale))

    def turned(self, right: float, down: float) -> "Camera":
        return replace(
            self, azimuth=self.azimuth - 0.4 * right, elevation=min(90, max(-90, self.elevation + 0.4 * down))
        )

    def panned(self, right: float, down: float) -> "Camera":
        return replace(self, centre=tuple(self.centre + (down * self.axes[1] - right * self.axes[0]) / self.scale))

    def zoomed(self, factor: float, right: float, down: float) -> "Camera":
        """About that pixel."""
        scale = min(max(self.scale * factor, 1e-3), 1e5)
        return replace(self.panned(-right, -down), scale=scale).panned(right, down)

    def fitted(self, points: Floats, width: int, height: int) -> "Camera":
        seen = self.axes @ points.T if len(points) else floats([(-5, 5)] * 3)
        low, high = seen.min(axis=1), seen.max(axis=1)
        scale = 0.84 * float(np.min(floats([width, height]) / np.maximum((high - low)[:2], 0.5)))
        return replace(self, centre=tuple((low + high) / 2 @ self.axes), scale=max(scale, 1e-3))


def pick(camera: Camera, layers: Iterable[Layer], pixel: Floats) -> tuple[Ref, Floats] | None:
    """The nearest entity at a pixel, and the point hit."""
    best, found = -np.inf, None
    for layer in layers:
        if layer.owner is None or not len(layer.cells):
            continue
        seen = camera.project(layer.points)[layer.cells]
        near = np.flatnonzero(
            ((seen.min(axis=1)[:, :2] < pixel + REACH) & (seen.max(axis=1)[:, :2] > pixel - REACH)).all(1)
        )
        weights = (_on_lines if layer.is_lines else _on_triangles)(seen[near, :, :2] - pixel)
        depth = np.nan_to_num((weights * seen[near, :, 2]).sum(axis=1), nan=-np.inf) + 2 * REACH * layer.is_lines
        if len(near) and depth.max() > best:
            best, cell = depth.max(), layer.cells[near[depth.argmax()]]
            found = layer.refs[layer.owner[cell[0]]], floats(weights[depth.argmax()] @ layer.points[cell])
    return found


def _on_triangles(corners: Floats) -> Floats:
    """The weights of the corners that give the origin; NaN where it is outside."""
    one, two = np.roll(corners, -1, axis=1), np.roll(corners, -2, axis=1)
    areas = one[..., 0] * two[..., 1] - one[..., 1] * two[..., 0]
    total = areas.sum(axis=1, keepdims=True)
    weights = areas / np.where(np.abs(total) > 1e-9, total, np.nan)
    return np.where((weights >= -1e-9).all(axis=1, keepdims=True), weights, np.nan)


def _on_lines(ends: Floats) -> Floats:
    run = ends[:, 1] - ends[:, 0]
    share = np.clip(-(ends[:, 0] * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-12), 0, 1)
    near = np.linalg.norm(ends[:, 0] + share[:, None] * run, axis=1) <= REACH
    return np.where(near[:, None], np.c_[1 - share, share], np.nan)
