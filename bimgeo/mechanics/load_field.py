"""The stress that many loaded areas, each at its own level, put on vertical lines."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from bimgeo.mechanics.clusters import Cluster
from bimgeo.mechanics.stress import Edges, alpha_integral, edges_from, point_load_integral
from bimgeo.model.arrays import Floats, Ints, ranges, slices
from bimgeo.repeats import by_content

# Beyond both distances an area acts as a point load, and point loads are gathered in rings.
_NEAR_DISTANCE = 14.0
_NEAR_RADII = 6.0
_RING_RATIO = 1.1
_BAND = 0.5
# With more than a few areas, the points in one tile of the plan share their view of far clusters.
_FEW, TILE = 200, 40.0
# Numbers worked on at once, to stay in the processor's cache; and kept at once for a rerun.
_CELLS, _KEPT_CELLS = 12_000, 200_000

# `LoadField.stress_integral` on several vertical lines, given a row of levels for each.
Verticals = Callable[[Floats], Floats]


@dataclass(frozen=True)
class LoadedArea:
    outline: shapely.Polygon
    level: float
    pressure: float


class LoadField:
    """Each area loads a half-space whose surface is its own level, and nothing above that level."""

    def __init__(self, areas: Sequence[LoadedArea]) -> None:
        outlines = shapely.orient_polygons(np.array([area.outline for area in areas], dtype=object))
        rings, owners = shapely.get_rings(outlines, return_index=True)
        points, ring_of = shapely.get_coordinates(rings, return_index=True)
        joined = ring_of[:-1] == ring_of[1:]
        self._segments = np.stack([points[:-1][joined], points[1:][joined]], axis=1)
        self._owner = owners[ring_of[:-1][joined]]
        self._level = np.array([area.level for area in areas])
        self._pressure = np.array([area.pressure for area in areas])
        self._first_edge = np.searchsorted(self._owner, np.arange(len(areas) + 1))
        centre = shapely.get_coordinates(shapely.centroid(outlines))
        reach = np.full(len(areas), _NEAR_DISTANCE)
        np.maximum.at(
            reach, self._owner, _NEAR_RADII * np.hypot(*(self._segments[:, 0] - centre[self._owner]).T)
        )
        self._loads = np.column_stack([centre, self._level, self._pressure * shapely.area(outlines), reach])
        self._tiles: dict[tuple[float, float], tuple[Ints, Floats]] = {}

    def stress_integral(self, point: Floats, levels: Floats) -> Floats:
        """The integral of vertical stress in kPa·m from `levels[0]` down to each of the levels."""
        return np.asarray(self.under(point[None])(levels[None])[0])

    def under(self, points: Floats) -> Verticals:
        """What loads the lines under several points. It is quickest for points that lie together."""
        tiles: dict[tuple[float, float], list[int]] = defaultdict(list)
        for number, (i, j) in enumerate((points // TILE * (len(self._loads) > _FEW)).tolist()):
            tiles[i, j].append(number)
        pairs, rings = [], []
        for tile, numbers in tiles.items():
            (singles, loads), rows = self._seen_from(tile), np.array(numbers)
            distance = np.hypot(*(loads[:, axis] - points[rows, axis, None] for axis in (0, 1)))
            is_near = distance <= loads[:, 4]
            row, source = np.nonzero(is_near)
            pairs.append((rows[row], singles[source]))
            if not is_near.all():
                row, source = np.nonzero(~is_near & (loads[:, 3] != 0))
                row, *gathered = _in_rings(row, distance[row, source], loads[source, 2], loads[source, 3])
                rings.append((rows[row], *gathered))
        row, area = map(np.concatenate, zip(*pairs, strict=True))
        pair, edge = ranges(self._first_edge[area], self._first_edge[area + 1])
        near = _Near(
            row, self._level[area], self._pressure[area], pair, self._segments[edge] - points[row[pair], None]
        )
        return _Gathered(
            near, _Rings(*map(np.concatenate, zip(*rings, strict=True))) if rings else None
        ).stress_integrals

    def _seen_from(self, tile: tuple[float, float]) -> tuple[Ints, Floats]:
        """The areas that count singly; and their loads, followed by the lumps, which are never near."""
        if len(self._loads) <= _FEW:
            return np.arange(len(self._loads)), self._loads
        if tile not in self._tiles:
            singles, lumps = self._tree.seen_from(
                (tile[0] + 0.5) * TILE, (tile[1] + 0.5) * TILE, TILE / 2**0.5
            )
            self._tiles[tile] = singles, np.vstack([self._loads[singles], np.pad(lumps, ((0, 0), (0, 1)))])
        return self._tiles[tile]

    @cached_property
    def _tree(self) -> Cluster:
        return Cluster(self._loads, np.arange(len(self._loads)))

    def shares(self, point: Floats, levels: Floats, weights: Floats) -> Floats:
        """For each area, the weighted sum of its integrals of stress between successive levels."""
        depths = np.maximum(self._level[self._owner, None] - levels, 0.0)
        by_edge = np.diff(alpha_integral(edges_from(point, self._segments), depths)) @ weights
        return np.asarray(self._pressure * np.bincount(self._owner, by_edge, len(self._pressure)))


class _Near(NamedTuple):
    """A pair of a vertical and an area a row; those of one vertical follow one another.

    `segments` are the areas' edges from the foot of the vertical, and `pair` gives the row of each.
    """

    line: Ints
    level: Floats
    pressure: Floats
    pair: Ints
    segments: Floats


class _Rings(NamedTuple):
    line: Ints
    distance: Floats
    level: Floats
    force: Floats


def _in_rings(
    line: Ints, distance: Floats, level: Floats, force: Floats
) -> tuple[Ints, Floats, Floats, Floats]:
    ring = (np.log(distance / _NEAR_DISTANCE) / np.log(_RING_RATIO)).astype(np.intp)
    band = ((level - level.min(initial=np.inf)) // _BAND).astype(np.intp) * 2 + (force < 0)
    bands, rings = band.max(initial=0) + 1, ring.max(initial=0) + 1
    key = (line * bands + band) * rings + ring
    totals = np.bincount(key, force).astype(float)
    used = np.flatnonzero(totals)
    distance, level = (np.bincount(key, force * each)[used] / totals[used] for each in (distance, level))
    return used // (bands * rings), distance, level, totals[used]


@dataclass(frozen=True)
class _Gathered:
    near: _Near
    rings: _Rings | None

    def stress_integrals(self, levels: Floats) -> Floats:
        total, near, rings = np.zeros(levels.shape), self.near, self.rings
        for at in _pieces(len(near.line), levels, _KEPT_CELLS):
            own = slice(*np.searchsorted(near.pair, (at.start, at.stop)))
            pair, segments = near.pair[own] - at.start, near.segments[own]
            unit = _unit_integrals(near.line[at], near.level[at], pair, segments, levels)
            _add(total, near.line[at], near.pressure[at, None] * unit)
        if rings:
            for at in _pieces(len(rings.line), levels):
                depths = np.maximum(rings.level[at, None] - levels[rings.line[at]], 0.0)
                unit = point_load_integral(rings.distance[at, None], depths)
                _add(total, rings.line[at], rings.force[at, None] * unit)
        return total - total[:, :1]


@by_content
def _unit_integrals(line: Ints, level: Floats, pair: Ints, segments: Floats, levels: Floats) -> Floats:
    """For each pair, under a pressure of 1. This is most of the work, and no load bears on it."""
    depths, edges = np.maximum(level[:, None] - levels[line], 0.0), edges_from(np.zeros(2), segments)
    total = np.zeros(depths.shape)
    for at in _pieces(len(pair), levels):
        _add(total, pair[at], alpha_integral(Edges(*(each[at] for each in edges)), depths[pair[at]]))
    return total


def _pieces(rows: int, levels: Floats, cells: int = _CELLS) -> Iterator[slice]:
    return slices(rows, max(cells // levels.shape[1], 1))


def _add(total: Floats, line: Ints, rows: Floats) -> None:
    if line[0] == line[-1]:
        total[line[0]] += rows.sum(axis=0)
    else:
        starts = np.flatnonzero(np.diff(line, prepend=-1))
        total[line[starts]] += np.add.reduceat(rows, starts)
