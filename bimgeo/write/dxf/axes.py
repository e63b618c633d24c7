"""Grid axes with bubbles and chains of dimensions: the model's own, or inferred from its supports."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product

import shapely

from bimgeo.model.building import Building
from bimgeo.model.sketch import Point
from bimgeo.repeats import by_identity
from bimgeo.write.dxf.dimensions import Track, add_square_chain
from bimgeo.write.dxf.lettering import shortened
from bimgeo.write.dxf.room import GUIDE, Bounds, around, segment, turned
from bimgeo.write.dxf.view import Line, View, in_frame, points_of

Axis = tuple[float, str]
Gaps = dict[tuple[bool, float], list[tuple[float, float]]]

# In mm of paper: a bubble's radius, and how far the two chains and the bubbles stand from the plan.
_BUBBLE = 4.0
_CHAINS, _BUBBLES = (9.0, 17.0), 24.0
_SAME_AXIS = 300.0
_THICKEST_WALL = 700.0
_NEAR = 5000.0
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXY"


@dataclass(frozen=True)
class Axes:
    """`upright` are at values of x and `level` at values of y, in order."""

    upright: Sequence[Axis]
    level: Sequence[Axis]
    askew: Sequence[tuple[str, Point, Point]] = ()
    inferred: bool = False

    @cached_property
    def places(self) -> tuple[list[float], list[float]]:
        return [at for at, _ in self.upright], [at for at, _ in self.level]

    def nearest(self, coordinate: int, value: float) -> float | None:
        places = self.places[coordinate]
        index = bisect_left(places, value)
        return min(places[max(index - 1, 0) : index + 1], key=lambda at: abs(at - value), default=None)


def find_axes(building: Building, bounds: Bounds) -> Axes:
    upright: dict[float, str] = {}
    level: dict[float, str] = {}
    askew = []
    near = shapely.box(*bounds).buffer(_NEAR, join_style="mitre")
    for axis in building.grid:
        line = in_frame(shapely.LineString([axis.points[0], axis.points[-1]]), building.frame)
        start, end = points_of(line)
        if start == end or not axis.label.strip() or not near.intersects(line):
            continue
        if abs(start[0] - end[0]) < 2:
            upright.setdefault(round(start[0], 1), axis.label)
        elif abs(start[1] - end[1]) < 2:
            level.setdefault(round(start[1], 1), axis.label)
        else:
            inside = points_of(line.intersection(near))
            askew.append((axis.label, inside[0], inside[-1]))
    if upright or level or askew:
        return Axes(_distinct(upright), _distinct(level), askew)
    return _inferred(building)


def _distinct(axes: dict[float, str]) -> list[Axis]:
    ordered = sorted(axes.items())
    return [axis for i, axis in enumerate(ordered) if i == 0 or axis[0] - ordered[i - 1][0] >= 2]


@by_identity
def _inferred(building: Building) -> Axes:
    shapes = [each.footprint for each in building.supports] or [each.outline for each in building.foundations]
    is_wall = [each.kind == "wall" for each in building.supports] or [False] * len(shapes)
    boxes = (
        shapely.bounds(in_frame(shapely.geometrycollections(shapes), building.frame).geoms) if shapes else []
    )
    xs, ys = [], []
    for (left, bottom, right, top), wall in zip(boxes, is_wall, strict=True):
        xs += [float(left + right) / 2] if not wall or right - left < _THICKEST_WALL else []
        ys += [float(bottom + top) / 2] if not wall or top - bottom < _THICKEST_WALL else []
    letters = ("".join(each) for size in count(1) for each in product(_LETTERS, repeat=size))
    upright = list(zip(_lines(xs), map(str, count(1)), strict=False))
    return Axes(upright, list(zip(_lines(ys), letters, strict=False)), inferred=True)


def _lines(coordinates: Sequence[float]) -> list[float]:
    groups: list[list[float]] = []
    for value in sorted(coordinates):
        if groups and value - groups[-1][0] <= _SAME_AXIS:
            groups[-1].append(value)
        else:
            groups.append([value])
    return [round(group[len(group) // 2], 1) for group in groups]


def reserve_axes(view: View, axes: Axes, bounds: Bounds) -> None:
    """Before the labels, which keep off the axes. Those that lie askew are drawn at once."""
    reach = 40 * view.scale
    left, bottom, right, top = bounds
    for x in axes.places[0]:
        view.take_line([(x, bottom - reach), (x, top + reach)], kind=GUIDE)
    for y in axes.places[1]:
        view.take_line([(left - reach, y), (right + reach, y)], kind=GUIDE)
    radius = _BUBBLE * view.scale
    for label, start, end in axes.askew:
        angle = math.degrees(math.atan2(start[1] - end[1], start[0] - end[0]))
        while not view.room.is_free(around(turned(radius, 0, angle, start), 1.1 * radius)):
            start = turned(radius, 0, angle, start)
        view.line("axes", [end, start], kind=GUIDE)
        _bubble(view, turned(radius, 0, angle, start), label)


def gaps_in(view: View, axes: Axes) -> Gaps:
    """Where each axis is broken for text that had no other place."""
    left, bottom, right, top = view.room.bounds
    gaps: Gaps = {}
    for x in axes.places[0]:
        gaps[False, x] = sorted(
            (each.bottom, each.top) for each in view.room.texts_on(segment((x, bottom), (x, top)))
        )
    for y in axes.places[1]:
        gaps[True, y] = sorted(
            (each.left, each.right) for each in view.room.texts_on(segment((left, y), (right, y)))
        )
    return gaps


def draw_axes(view: View, axes: Axes, bounds: Bounds, gaps: Gaps) -> None:
    """Chains and bubbles lie below and to the left of the bounds, where nothing else is."""
    left, bottom, right, top = bounds
    for upright, own, edge, far in ((False, axes.upright, bottom, top), (True, axes.level, left, right)):
        _draw_side(view, own, upright, (edge, far), gaps)


def draw_axes_below(view: View, axes: Sequence[Axis], bottom: float) -> None:
    """Under a section, with their chains and bubbles."""
    _draw_side(view, axes, False, (bottom, bottom), {(False, at): [] for at, _ in axes})


def _draw_side(view: View, axes: Sequence[Axis], upright: bool, ends: Point, gaps: Gaps) -> None:
    edge, far = ends
    scale, places = view.scale, [at for at, _ in axes]

    def point(along: float, across: float) -> Point:
        return (across, along) if upright else (along, across)

    knee, rim = edge - (_CHAINS[1] + 3) * scale, edge - _BUBBLES * scale
    for (at, label), spread in zip(axes, _spread(places, 2.2 * _BUBBLE * scale), strict=True):
        start = edge
        for low, high in [*gaps[upright, at], (far, far)]:
            if low > start:
                view.items.append(Line("axes", [point(at, start), point(at, low)]))
            start = max(start, high)
        stalk = [point(at, edge), point(at, knee), point(spread, rim + scale), point(spread, rim)]
        view.line("axis_labels", stalk if abs(spread - at) > 1 else stalk[::3])
        _bubble(view, point(spread, rim - _BUBBLE * scale), label)
    for offset, stations in zip(
        _CHAINS, (places, places[:1] + places[-1:] if len(places) > 2 else []), strict=True
    ):
        line = edge - offset * scale
        add_square_chain(view, upright, stations, [Track(line + 3 * scale, line)])


def _spread(places: Sequence[float], pitch: float) -> list[float]:
    """Bubbles that would touch move apart about their mean, and keep their order."""
    runs: list[tuple[float, int]] = []
    for number, at in enumerate(places):
        start, size = at - number * pitch, 1
        while runs and runs[-1][0] > start:
            other, more = runs.pop()
            start, size = (other * more + start * size) / (more + size), more + size
        runs.append((start, size))
    starts = (start for start, size in runs for _ in range(size))
    return [start + number * pitch for number, start in enumerate(starts)]


def _bubble(view: View, centre: Point, label: str) -> None:
    radius = _BUBBLE * view.scale
    view.circle("axis_labels", centre, radius)
    view.fitted("axis_labels", shortened(label, 12), centre, 3.5, 1.45 * radius)
