"""A flat triangular shell: thick-plate bending (Katili's DKMT) and a membrane with drilling (Felippa's OPT).

`corners` are (elements, 3, 2), anticlockwise in the element's plane. Bending has w, θx, θy at each corner, the membrane
u, v, θz; rotations are right-handed. Moments [mx, my, mxy] are positive when they stretch the −z face, and the shears
are their divergence. The two parts do not couple, so a structure that needs only one pays only for that.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ossatura.base.arrays import Floats, Ints, floats
from ossatura.fem.assembly import Batch, unknowns_of

SHEAR_FACTOR = 5 / 6
BENDING, MEMBRANE = (2, 3, 4), (0, 1, 5)
"""Which of a node's six unknowns each part has."""

_NEXT, _LAST = [1, 2, 0], [2, 0, 1]
_MIDSIDES = floats([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])
_CENTROID = np.full(3, 1 / 3)
_OPTIMAL = floats([[1, 2, 1], [0, 1, -1], [-1, -1, -2]])
_DRILLING_SHARE = 1.5


@dataclass(frozen=True, eq=False)
class Triangles:
    """`modulus` is in force over area. It, `poisson` and `thickness` have one value for each element."""

    corners: Floats
    modulus: Floats
    poisson: Floats
    thickness: Floats

    @cached_property
    def sides(self) -> Floats:
        """Side k runs from corner k to the next."""
        return self.corners[:, _NEXT] - self.corners

    @cached_property
    def lengths(self) -> Floats:
        return floats(np.hypot(self.sides[..., 0], self.sides[..., 1]))

    @cached_property
    def area(self) -> Floats:
        return (self.sides[:, 0, 0] * self.sides[:, 1, 1] - self.sides[:, 0, 1] * self.sides[:, 1, 0]) / 2

    @cached_property
    def gradients(self) -> Floats:
        """Of the three linear shape functions, (elements, 3, 2)."""
        return self.sides[:, _NEXT, ::-1] * floats([-1, 1]) / (2 * self.area[:, None, None])

    def bending_stiffness(self) -> Floats:
        """(elements, 9, 9)."""
        rigidity = self._plane_stress(self.thickness**3 / 12)
        flexibility = 2 * (1 + self.poisson) / (SHEAR_FACTOR * self.modulus * self.thickness)
        curvatures, shears = ([part(point) for point in _MIDSIDES] for part in (self._curvatures, self._shears))
        forces = [*(rigidity @ each for each in curvatures), *(flexibility[:, None, None] * each for each in shears)]
        return floats(np.hstack([*curvatures, *shears]).mT @ np.hstack(forces) * (self.area / 3)[:, None, None])

    def moments(self) -> Floats:
        """From the bending unknowns to [mx, my, mxy] at the centroid, (elements, 3, 9)."""
        return self._plane_stress(self.thickness**3 / 12) @ self._curvatures(_CENTROID)

    def membrane_stiffness(self) -> Floats:
        """(elements, 9, 9)."""
        rigidity, uniform = self._plane_stress(self.thickness), self._strains()
        along = self._headings
        natural = np.linalg.inv(np.stack([along[..., 0] ** 2, along[..., 1] ** 2, along.prod(axis=2)], axis=2))
        scale = (2 * self.area[:, None] / 3 / self.lengths**2)[:, :, None]
        at_corners = np.stack([np.roll(_OPTIMAL, (k, k), axis=(0, 1)) for k in range(3)])
        higher = np.zeros((len(self.area), 3, 3))
        for point in _MIDSIDES:
            strain = natural @ (scale * np.tensordot(point, at_corners, axes=1))
            higher += strain.mT @ rigidity @ strain
        higher *= (0.75 * np.maximum((1 - 4 * self.poisson**2) / 2, 0.01))[:, None, None]
        spin = np.stack([self.gradients[..., 1] / 2, -self.gradients[..., 0] / 2, 0 * self.lengths], axis=2)
        deviation = spin.reshape(-1, 1, 9) + np.eye(9)[2::3]
        return floats(uniform.mT @ rigidity @ uniform + deviation.mT @ higher @ deviation) * self.area[:, None, None]

    def membrane_forces(self) -> Floats:
        """From the membrane unknowns to the mean [nx, ny, nxy], positive in tension, (elements, 3, 9)."""
        return self._plane_stress(self.thickness) @ self._strains()

    @cached_property
    def _headings(self) -> Floats:
        return self.sides / self.lengths[..., None]

    def _plane_stress(self, factor: Floats) -> Floats:
        matrix = np.zeros((len(self.area), 3, 3))
        matrix[:, 0, 0] = matrix[:, 1, 1] = 1
        matrix[:, 0, 1] = matrix[:, 1, 0] = self.poisson
        matrix[:, 2, 2] = (1 - self.poisson) / 2
        return matrix * (factor * self.modulus / (1 - self.poisson**2))[:, None, None]

    @cached_property
    def _bulges(self) -> Floats:
        """How far the slope along each side departs, at its middle, from the mean of its ends: (elements, 3, 9).

        Each side is a Timoshenko beam, which is what keeps a thin plate from locking.
        """
        gap = np.zeros((len(self.area), 3, 3, 3))
        for side, following in enumerate(_NEXT):
            gap[:, side, side, 0], gap[:, side, following, 0] = -1 / self.lengths[:, side], 1 / self.lengths[:, side]
            gap[:, side, side, 1:] = gap[:, side, following, 1:] = self._headings[:, side, ::-1] * (-0.5, 0.5)
        shear_share = 2 / (SHEAR_FACTOR * (1 - self.poisson[:, None])) * (self.thickness[:, None] / self.lengths) ** 2
        return floats(gap.reshape(-1, 3, 9) * (1.5 / (1 + shear_share))[..., None])

    def _curvatures(self, point: Floats) -> Floats:
        """The slopes are −θy along x and θx along y."""
        linear = np.zeros((len(self.area), 3, 3, 3))
        linear[:, :, :, 1] = _symmetric(self.gradients, floats([0, 1]))
        linear[:, :, :, 2] = _symmetric(self.gradients, floats([-1, 0]))
        bubbles = 4 * (point[:, None] * self.gradients[:, _NEXT] + point[_NEXT, None] * self.gradients)
        return linear.reshape(-1, 3, 9) + _symmetric(bubbles, self._headings) @ self._bulges

    def _shears(self, point: Floats) -> Floats:
        rigidity = self.modulus * self.thickness**3 / (12 * (1 - self.poisson**2))
        whitney = point[:, None] * self.gradients[:, _NEXT] - point[_NEXT, None] * self.gradients
        return floats((whitney * (-8 * rigidity[:, None] / self.lengths)[..., None]).mT @ self._bulges)

    def _strains(self) -> Floats:
        """The mean strain. A difference of drilling rotations bows a side."""
        strains = np.zeros((len(self.area), 3, 3, 3))
        strains[:, :, :, 0] = _symmetric(self.gradients, floats([1, 0]))
        strains[:, :, :, 1] = _symmetric(self.gradients, floats([0, 1]))
        outward = self.sides[..., ::-1] * (1, -1)
        bowing = _symmetric(outward, outward) * (_DRILLING_SHARE / 12 / self.area)[:, None, None]
        strains[:, :, :, 2] = bowing[:, :, _LAST] - bowing
        return strains.reshape(-1, 3, 9)


def _symmetric(gradients: Floats, vectors: Floats) -> Floats:
    """The strains [xx, yy, 2·xy] of fields with these gradients and directions: (elements, 3 strains, 3 fields)."""
    gx, gy, vx, vy = gradients[..., 0], gradients[..., 1], vectors[..., 0], vectors[..., 1]
    return np.stack([gx * vx, gy * vy, gx * vy + gy * vx], axis=1)


def shells(nodes: Ints, triangles: Triangles, axes: Floats) -> Batch:
    """Both parts in global axes. The rows of `axes` (3, 3) are the x, y and normal of the plane of the `triangles`."""
    local = np.zeros((len(nodes), 18, 18))
    for directions, matrices in ((BENDING, triangles.bending_stiffness()), (MEMBRANE, triangles.membrane_stiffness())):
        places = (6 * np.arange(3)[:, None] + directions).ravel()
        local[:, places[:, None], places] = matrices
    turn = np.kron(np.eye(6), axes)
    return Batch(unknowns_of(nodes), turn.T @ local @ turn)
