"""Factor the stiffness once, refuse it if it is singular or unstable, and solve for any number of loads."""

import numpy as np
from scipy import sparse

from ossatura.base.arrays import Floats
from ossatura.fem.assembly import Matrix, diagonal_of, times
from ossatura.fem.constraints import Constraints
from ossatura.fem.factor_store import factored
from ossatura.fem.factors import Factors, factors_of

SINGULAR = 1e-13
"""The least eigenvalue of the scaled stiffness: round-off is near 1e-16, sound structures are above 1e-10."""

LEAST_LEVER = 0.01
"""Makes a node's translational stiffness a yardstick for its rotations, in metres."""


class FreeMotionError(ArithmeticError):
    """The structure can take the `shape` (nodes, 6) without straining."""

    def __init__(self, shape: Floats) -> None:
        super().__init__("singular stiffness")
        self.shape = shape


class BucklingError(ArithmeticError):
    """The stiffness is not positive under the axial forces given."""


class Solver:
    """`springs` is (nodes, 6). `geometric` adds to a `stiffness` that is known to be sound without it."""

    def __init__(
        self, stiffness: Matrix, springs: Floats, constraints: Constraints, geometric: "Matrix | None" = None
    ) -> None:
        self.constraints = constraints
        self.springs = springs
        self.geometric = geometric
        elastic = stiffness + diagonal_of(springs)
        self.stiffness = elastic if geometric is None else elastic + geometric
        basis = constraints.basis
        self._scale = 1 / np.sqrt(times(basis.multiply(basis).T, _yardsticks(elastic)))
        self._basis = sparse.csr_array(basis @ diagonal_of(self._scale))
        self._factors = self._factor(sparse.csr_array(self._basis.T @ self.stiffness @ self._basis))

    def _factor(self, matrix: Matrix) -> Factors | None:
        size = matrix.shape[0]
        if size == 0:
            return None
        factors = factored(matrix, factors_of)
        if self.geometric is not None:
            if factors is None or not factors.positive:
                raise BucklingError
            return factors
        if factors is not None:
            shape = _softest_shape(factors, size)
            if np.isfinite(shape).all() and shape @ (matrix @ shape) > SINGULAR:
                return factors
        shifted = factors_of(matrix + diagonal_of(np.full(size, 10 * SINGULAR)))
        shape = np.ones(size) if shifted is None else _softest_shape(shifted, size)
        raise FreeMotionError(times(self._basis, shape).reshape(-1, 6))

    def solve_free(self, loads: Floats) -> Floats:
        """K⁻¹ on the free unknowns of the constraints' basis: (free, cases)."""
        if self._factors is None or loads.size == 0:
            return np.zeros(loads.shape)
        scale = self._scale[:, None]
        return np.asarray(self._factors.solve(loads * scale) * scale)

    def displacements(self, loads: Floats) -> Floats:
        """Both are (cases, nodes, 6)."""
        basis = self.constraints.basis
        return times(basis, self.solve_free(times(basis.T, _columns(loads)))).T.reshape(loads.shape)

    def reactions(self, loads: Floats, displacements: Floats) -> Floats:
        """What restraints and springs exert on the structure, (cases, nodes, 6)."""
        held = self.constraints.reactions(self.stiffness @ _columns(displacements) - _columns(loads))
        return np.asarray(held.T.reshape(loads.shape) - self.springs * displacements)

    def second_order_loads(self, displacements: Floats) -> Floats:
        """The loads that would have the effect of the geometric stiffness, (cases, nodes, 6)."""
        if self.geometric is None:
            return np.zeros(displacements.shape)
        return np.asarray(-(self.geometric @ _columns(displacements))).T.reshape(displacements.shape)


def _columns(values: Floats) -> Floats:
    return values.reshape(len(values), 6 * values.shape[1]).T


def _yardsticks(stiffness: Matrix) -> Floats:
    """A stiffness to measure each unknown by. It is the same for a node's three axes, or round-off would pass."""
    translation, rotation = stiffness.diagonal().reshape(-1, 2, 3).sum(axis=2).T
    sizes = np.stack([translation, rotation + translation * LEAST_LEVER**2], axis=1)
    return np.repeat(np.where(sizes > 0, sizes, 1.0).ravel(), 3)


def _softest_shape(factors: Factors, size: int) -> Floats:
    """Inverse iteration. Small pivots alone do not tell a mechanism: in a large model their round-off is not small."""
    shape = np.random.default_rng(0).standard_normal(size)
    with np.errstate(all="ignore"):
        for _ in range(3):
            shape = factors.solve(shape)
            shape /= np.linalg.norm(shape)
    return shape
