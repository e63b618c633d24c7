"""Outcomes of pure functions, kept from one run to the next. Outside `Repeats.in_force` nothing is kept.

A function that is marked here reads nothing but its arguments, and no caller changes what it returns.
"""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar, TypeVarTuple

import numpy as np

Given = TypeVarTuple("Given")
Record = TypeVar("Record")
Value = TypeVar("Value")

_MOST_BYTES = 200_000_000


class Repeats:
    def __init__(self) -> None:
        self.earlier: dict[Hashable, Any] = {}
        self.current: dict[Hashable, Any] = {}
        self.room = _MOST_BYTES

    @contextmanager
    def in_force(self) -> Iterator[None]:
        """A run that ends well forgets whatever it did not use."""
        token, self.current, self.room = _REPEATS.set(self), {}, _MOST_BYTES
        try:
            yield
            self.earlier = self.current
        finally:
            _REPEATS.reset(token)


_REPEATS: ContextVar[Repeats | None] = ContextVar("repeats", default=None)


def is_keeping() -> bool:
    return _REPEATS.get() is not None


def by_identity(function: Callable[[*Given], Value]) -> Callable[[*Given], Value]:
    """Kept for the very same arguments, which must be frozen."""

    @wraps(function)
    def kept(*given: *Given) -> Value:
        if (repeats := _REPEATS.get()) is None:
            return function(*given)
        key = function, *map(id, given)
        # The arguments are held too, so that their ids are not given to others.
        found: tuple[Value, object] = (
            repeats.earlier.get(key) or repeats.current.get(key) or (function(*given), given)
        )
        repeats.current[key] = found
        return found[0]

    return kept


def each_by_identity(function: Callable[[Record], Value], records: Iterable[Record]) -> list[Value]:
    """As `by_identity`, for each of many records, at a fraction of its cost."""
    if (repeats := _REPEATS.get()) is None:
        return list(map(function, records))
    earlier, current = repeats.earlier.get(function, {}), repeats.current.setdefault(function, {})
    values = []
    for each in records:
        key = id(each)
        found = current[key] = earlier.get(key) or current.get(key) or (function(each), each)
        values.append(found[0])
    return values


def by_content(function: Callable[[*Given], Value]) -> Callable[[*Given], Value]:
    """Kept for arguments that are equal arrays of numbers, while the arrays that it returns have room."""

    @wraps(function)
    def kept(*given: *Given) -> Value:
        if (repeats := _REPEATS.get()) is None or repeats.room <= 0:
            return function(*given)
        arrays = [np.ascontiguousarray(each) for each in given]
        key = function, *((each.dtype, each.shape, hashlib.sha256(each.data).digest()) for each in arrays)
        found: tuple[Value] = repeats.earlier.get(key) or repeats.current.get(key) or (function(*given),)
        repeats.current[key] = found
        repeats.room -= getattr(found[0], "nbytes", 0)
        return found[0]

    return kept
