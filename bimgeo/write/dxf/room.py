"""What is already drawn in a view, so that text can be put where nothing is."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from bimgeo.model.sketch import Point

Bounds = tuple[float, float, float, float]

# What a patch holds. Text never lies on a LINE, on TEXT or in an AREA, and keeps off a GUIDE where it can.
# PENCIL is where text is likely to go.
LINE, TEXT, AREA, GUIDE, PENCIL = 1, 2, 4, 8, 16
SOLID = LINE | TEXT | AREA
_SQUARE = 0.5


class Patch(NamedTuple):
    """A box, or the box around `shape` where that is not square to the sheet."""

    left: float
    bottom: float
    right: float
    top: float
    shape: BaseGeometry | None = None

    @property
    def geometry(self) -> BaseGeometry:
        return self.shape or shapely.box(self.left, self.bottom, self.right, self.top)

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2


def segment(start: Point, end: Point) -> Patch:
    (left, right), (bottom, top) = sorted((start[0], end[0])), sorted((start[1], end[1]))
    is_square = right - left < _SQUARE or top - bottom < _SQUARE
    return Patch(left, bottom, right, top, None if is_square else shapely.linestrings((start, end)))


def area(ring: Sequence[Point]) -> Patch:
    xs, ys = zip(*ring, strict=True)
    is_square = len(ring) == 4 and all(
        abs(xs[i] - xs[i - 1]) < _SQUARE or abs(ys[i] - ys[i - 1]) < _SQUARE for i in range(4)
    )
    return Patch(min(xs), min(ys), max(xs), max(ys), None if is_square else shapely.polygons(ring))


def around(centre: Point, radius: float) -> Patch:
    return Patch(centre[0] - radius, centre[1] - radius, centre[0] + radius, centre[1] + radius)


def turned(u: float, v: float, angle: float, origin: Point = (0.0, 0.0)) -> Point:
    """A point given along axes that are turned by `angle` degrees."""
    if angle == 0:
        return origin[0] + u, origin[1] + v
    if angle == 90:
        return origin[0] - v, origin[1] + u
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return origin[0] + u * cos - v * sin, origin[1] + u * sin + v * cos


def turned_box(box: Bounds, angle: float, origin: Point = (0.0, 0.0)) -> Patch:
    u0, v0, u1, v1 = box
    x, y = origin
    if angle == 0:
        return Patch(x + u0, y + v0, x + u1, y + v1)
    if angle == 90:
        return Patch(x - v1, y + u0, x - v0, y + u1)
    return area([turned(u, v, angle, origin) for u, v in ((u0, v0), (u1, v0), (u1, v1), (u0, v1))])


def meet(a: Bounds, b: Bounds) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


class Room:
    """A grid of buckets, which unlike a tree can be added to between questions."""

    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._buckets: dict[tuple[float, float], list[tuple[int, Patch]]] = defaultdict(list)
        self._patches: list[Patch] = []

    def take(self, patch: Patch, kind: int) -> None:
        if kind & SOLID:
            self._patches.append(patch)
        for key in self._cells(patch):
            self._buckets[key].append((kind, patch))

    def is_free(self, patch: Patch, kinds: int = SOLID) -> bool:
        left, bottom, right, top, shape = patch
        for key in self._cells(patch):
            for kind, other in self._buckets.get(key, ()):
                if not (kind & kinds and other[0] <= right and other[2] >= left):
                    continue
                if other[1] > top or other[3] < bottom:
                    continue
                if (shape is None and other[4] is None) or other.geometry.intersects(patch.geometry):
                    return False
        return True

    def texts_on(self, line: Patch) -> set[Patch]:
        found = (
            other for key in self._cells(line) for kind, other in self._buckets.get(key, ()) if kind == TEXT
        )
        return {other for other in found if meet(line[:4], other[:4])}

    @property
    def bounds(self) -> Bounds:
        if not self._patches:
            return 0.0, 0.0, 0.0, 0.0
        lefts, bottoms, rights, tops, _ = zip(*self._patches, strict=True)
        return min(lefts), min(bottoms), max(rights), max(tops)

    def _cells(self, patch: Patch) -> Iterable[tuple[float, float]]:
        cell = self._cell
        left, bottom, right, top = patch[0] // cell, patch[1] // cell, patch[2] // cell, patch[3] // cell
        if right - left > 1 or top - bottom > 1:
            return product(range(int(left), int(right) + 1), range(int(bottom), int(top) + 1))
        # Nearly every patch is smaller than a cell.
        return {(left, bottom), (left, top), (right, bottom), (right, top)}
