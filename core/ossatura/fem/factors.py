"""The triangular factors of a symmetric sparse matrix, safe to hand from one thread to another."""

import atexit
import threading
import weakref
from queue import SimpleQueue
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse.linalg import splu

from ossatura.base.arrays import Floats
from ossatura.base.parallel import both
from ossatura.fem.assembly import Matrix

if TYPE_CHECKING:
    from scipy.sparse.linalg import SuperLU

SHARED_SOLUTION = 50_000
"""Unknowns times cases, from which two cores solve faster than one."""

_owners = weakref.WeakKeyDictionary[threading.Thread, SimpleQueue[None]]()


class Factors:
    """scipy frees SuperLU's memory only in the thread that took it, and the window calculates in a new one each time.

    So a thread of their own makes the factors, waits until they are dropped, and frees them.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._kept: list[SuperLU[np.float64]] = []
        errors: list[Exception] = []
        made, dropped = threading.Event(), SimpleQueue[None]()
        weakref.finalize(self, dropped.put, None)
        owner = threading.Thread(target=_own, args=([matrix], self._kept, errors, made, dropped), daemon=True)
        owner.start()
        _owners[owner] = dropped
        made.wait()
        if errors:
            raise errors.pop()

    @property
    def positive(self) -> bool:
        """Whether the matrix is positive definite."""
        (factors,) = self._kept
        return bool((factors.U.diagonal() > 0).all() and (factors.perm_r == factors.perm_c).all())

    def solve(self, loads: Floats) -> Floats:
        solve, half = self._kept[0].solve, loads.shape[-1] // 2
        if loads.ndim == 1 or half == 0 or loads.size < SHARED_SOLUTION:
            return np.asarray(solve(loads))
        return np.hstack(both(lambda: solve(loads[:, :half]), lambda: solve(loads[:, half:])))


def factors_of(matrix: Matrix) -> Factors | None:
    """None where a pivot is exactly zero."""
    try:
        return Factors(matrix)
    except RuntimeError:
        return None


def _own(
    matrix: list[Matrix],
    kept: "list[SuperLU[np.float64]]",
    errors: list[Exception],
    made: threading.Event,
    dropped: SimpleQueue[None],
) -> None:
    try:
        options = {"SymmetricMode": True}
        kept.append(splu(matrix.pop().tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options))
    except Exception as error:  # noqa: BLE001
        errors.append(error)
    made.set()
    dropped.get()
    kept.clear()


@atexit.register
def _free_all() -> None:
    """A thread that still owned factors would make scipy fail the interpreter's exit."""
    for owner, dropped in list(_owners.items()):
        dropped.put(None)
        owner.join()
