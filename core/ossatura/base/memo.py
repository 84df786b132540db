"""Remembers results by the identity of immutable arguments, which costs nothing however large they are."""

import functools
import operator
from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

Arguments = TypeVarTuple("Arguments")
Result = TypeVar("Result")

# The window and a calculation in the background may each be on a project of their own.
KEPT = 3


def by_identity(function: Callable[[*Arguments], Result], kept: int = KEPT) -> Callable[[*Arguments], Result]:
    recent: list[tuple[tuple[object, ...], Result]] = []

    @functools.wraps(function, updated=())
    def remembering(*arguments: *Arguments) -> Result:
        for known, result in tuple(recent):
            if all(map(operator.is_, known, arguments)):
                return result
        result = function(*arguments)
        recent[:] = [(arguments, result), *recent[: kept - 1]]
        return result

    return remembering
