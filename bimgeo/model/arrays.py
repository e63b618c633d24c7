"""Array types, and ranges of indices."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Numbers = Floats | float
Shapes = NDArray[np.object_]


def ranges(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Every number of each half-open range, with the range that it belongs to."""
    counts = np.maximum(last - first, 0)
    owner = np.repeat(np.arange(len(first)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts - first)[owner]


def slices(count: int, step: int) -> Iterator[slice]:
    """That many rows, `step` at a time."""
    return (slice(start, start + step) for start in range(0, count, step))
