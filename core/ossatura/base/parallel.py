"""The second core. A thread gains only while it is inside numpy, scipy or shapely, which let the other one run."""

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")


def both(here: Callable[[], First], aside: Callable[[], Second]) -> tuple[First, Second]:
    """Run the two at once, with the caller's language and numpy settings. An error of `here` is raised first.

    Neither may change what the other reads.
    """
    outcome = Future[Second]()

    def run() -> None:
        try:
            outcome.set_result(aside())
        except BaseException as error:  # noqa: BLE001
            outcome.set_exception(error)

    # A daemon, so that closing the program does not wait for it.
    thread = threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True)
    thread.start()
    try:
        first = here()
    except Exception:
        thread.join()
        raise
    return first, outcome.result()
