import queue
import subprocess
import sys
import threading

import numpy as np
import pytest
from scipy import sparse

from ossatura.base.i18n import current_language, language
from ossatura.base.parallel import both
from ossatura.fem import factors


def chain(size):
    return sparse.csr_array(sparse.diags([-1.0, 3.0, -1.0], [-1, 0, 1], shape=(size, size)))


def test_factors_are_freed_by_the_thread_that_made_them_wherever_they_are_dropped(monkeypatch):
    threads = queue.Queue()

    class Watched:
        def __init__(self, *_, **__):
            threads.put(threading.current_thread())

        def __del__(self):
            threads.put(threading.current_thread())

    monkeypatch.setattr(factors, "splu", Watched)
    made = both(list, lambda: [factors.Factors(chain(3))])[1]
    maker = threads.get()
    assert threads.empty()
    made.clear()
    assert threads.get(timeout=60) is maker


@pytest.mark.parametrize("cases", [1, 2, 7])
def test_loads_shared_between_two_cores_are_solved_in_their_order(cases):
    matrix = chain(factors.SHARED_SOLUTION)
    loads = np.random.default_rng(cases).standard_normal((matrix.shape[0], cases))
    np.testing.assert_allclose(matrix @ factors.Factors(matrix).solve(loads), loads, atol=1e-12)


def test_a_program_that_still_holds_factors_ends_well():
    script = "from scipy import sparse; from ossatura.fem.factors import *; held = Factors(sparse.eye_array(3))"
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (ended.returncode, ended.stderr) == (0, "")


def test_a_singular_matrix_has_no_factors():
    assert factors.factors_of(sparse.csr_array(np.ones((2, 2)))) is None


def test_work_aside_keeps_the_language_and_the_numpy_settings_and_its_errors_come_back():
    with language("it"):
        assert both(current_language, current_language) == ("it", "it")
    with np.errstate(divide="raise"), pytest.raises(FloatingPointError):
        both(list, lambda: np.ones(1) / 0)
