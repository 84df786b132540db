"""The errors a user can meet. Anything else that escapes is a fault of ours."""

from collections.abc import Iterable
from typing import NamedTuple


class Ref(NamedTuple):
    """An entity of the project: its table ("beams") and its name, or its position in a list such as "loads"."""

    table: str
    name: str


def listed(refs: Ref | Iterable[Ref]) -> list[Ref]:
    """A script may give one Ref where many are taken. It is a tuple too, and would be read as two names."""
    return [refs] if isinstance(refs, Ref) else list(refs)


class OssaturaError(Exception):
    """Refused input. The message names the thing, the cause and the way out; `culprits` lets the window select it."""

    def __init__(self, message: str, culprits: Iterable[Ref] = ()) -> None:
        super().__init__(message)
        self.culprits = tuple(culprits)


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
