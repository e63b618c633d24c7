"""The plan of the foundations, which each view colours in its own way."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bimgeo.model.plan import polygons, ring_points
from bimgeo.model.sketch import Point
from bimgeo.write.report.drawing import (
    INK,
    PAGE_WIDTH,
    THIN,
    Align,
    Drawing,
    Lettering,
    Line,
    Pen,
    View,
    scale_for,
    shortened,
    text_width,
)
from bimgeo.write.report.index import Index
from bimgeo.write.report.sketches import scale_bar
from bimgeo.write.words import feature_title

Rings = list[list[Point]]

_MARGIN, _TALLEST, _LEGEND = 12.0, 125.0, 7.0
_SMALL = 2.2
_BUBBLE = 2.2
_MOST_LABELLED = 150
FAIL, UNKNOWN = "#ef6a5f", "#e6e6e6"
_AXIS = Pen("#aeb4ba", 0.1, is_dashed=True)
_FEATURE = Pen("#2e7d32", 0.35, is_dashed=True)
_HOLE = "#8a5a00"


class Paint(NamedTuple):
    """`text` is written at the foundation."""

    colour: str
    text: str = ""
    tip: str = ""


class Plan:
    """Square to the building. `others` are shapes that must be in view besides the foundations."""

    def __init__(self, index: Index, others: Sequence[BaseGeometry] = ()) -> None:
        self._index, building = index, index.result.building
        outlines = [each.shape.outline for each in index.foundations]
        near = building.frame.box(shapely.geometrycollections([*outlines, *others]))
        reach = building.frame.polygon(near.grown(0.35 * max(near.length, near.width, 30.0)))
        self._features = [
            (feature_title(each, index.voice.language), part)
            for each in index.result.features
            if each.plan is not None and not (part := shapely.make_valid(each.plan) & reach).is_empty
        ]
        shapes = [building.frame.polygon(near), *(part for _, part in self._features)]
        box = building.frame.box(shapely.geometrycollections(shapes)).grown(0.3)
        scale = min(scale_for(box, PAGE_WIDTH - 2 * _MARGIN, _TALLEST), 12.0)
        self._height = scale * box.width + 2 * _MARGIN
        self._view = View.fitting(box, (PAGE_WIDTH / 2, self._height / 2), scale)
        (self._left, self._top), (self._right, self._bottom) = self._view.all(
            [(box.u0, box.v1), (box.u1, box.v0)]
        )
        self._rings = dict(
            zip((each.id for each in index.foundations), self._rings_of(outlines), strict=True)
        )
        self._largest_first = sorted(
            index.foundations, key=lambda each: -round(each.shape.length * each.shape.width, 3)
        )
        self._under, self._over = Drawing(self._height), Drawing(self._height)
        self._draw_axes()
        self._draw_structure()
        self._draw_site()

    def _on_paper(self, points: Sequence[Sequence[float]] | np.ndarray) -> list[Point]:
        return self._view.all(self._index.result.building.frame.to_local(np.asarray(points)).tolist())

    def rings(self, shape: BaseGeometry) -> list[Rings]:
        """Of each polygon, its outline and then its holes."""
        return self._rings_of([shape])[0]

    def _rings_of(self, shapes: Sequence[BaseGeometry]) -> list[list[Rings]]:
        rings = [list(map(ring_points, polygons(shape))) for shape in shapes]
        flat = [ring for shape in rings for polygon in shape for ring in polygon]
        points = iter(self._on_paper(np.concatenate(flat)) if flat else ())
        return [
            [[list(islice(points, len(ring))) for ring in polygon] for polygon in shape] for shape in rings
        ]

    def painted(self, paints: Mapping[str, Paint], key: Mapping[str, str]) -> Drawing:
        index = self._index
        drawing = Drawing(
            self._height + _LEGEND, lines=list(self._under.lines), texts=list(self._under.texts)
        )
        width = 0.25 if len(self._rings) <= _MOST_LABELLED else 0.12
        for each in self._largest_first:
            paint = paints.get(each.id, Paint(UNKNOWN))
            tip = f"{index.labels[each.id]}\n{paint.tip}".strip()
            drawing.lines += [
                Line(rings, Pen(INK, width, paint.colour), index.anchors[each.id], tip)
                for rings in self._rings[each.id]
            ]
        drawing.lines += self._over.lines
        for text in self._over.texts:
            drawing.write(text)
        if len(self._rings) <= _MOST_LABELLED:
            self._label(drawing, paints)
        self._legend(drawing, key)
        return drawing

    def _label(self, drawing: Drawing, paints: Mapping[str, Paint]) -> None:
        """Number, mark and value, or as much of them as has room: beside the foundation, else on it."""
        shapes = {
            key: shapely.make_valid(shapely.Polygon(own[0][0], own[0][1:]))
            for key, own in self._rings.items()
            if own
        }
        tree = shapely.STRtree(list(shapes.values()))

        def is_free(texts: Sequence[Lettering], may_cover: bool) -> bool:
            boxes = (shapely.box(*text.bounds) for text in texts)
            is_on_ground = may_cover or not any(tree.query(box, "intersects").size for box in boxes)
            return is_on_ground and all(map(drawing.is_clear, texts))

        for each in (each for each in self._index.foundations if each.id in shapes):
            number, value = f"#{self._index.numbers[each.id]}", paints.get(each.id, Paint("")).text
            forms = ([f"{number} {shortened(each.mark, 14)}", value], [number, value], [number])
            trials = (
                texts
                for may_cover in (False, True)
                for lines in forms
                for texts in _places(shapes[each.id], [line for line in lines if line])
                if is_free(texts, may_cover)
            )
            drawing.texts += next(trials, [])

    def _draw_axes(self) -> None:
        drawing, room = self._under, _MARGIN - 2 * _BUBBLE - 1.5
        window = shapely.box(self._left - room, self._top - 1, self._right + 1, self._bottom + room)
        for axis in self._index.result.building.grid:
            first, last = np.array(self._on_paper([axis.points[0], axis.points[-1]]))
            along = (last - first) / max(math.dist(first, last), 1e-9)
            ends = shapely.get_coordinates(
                shapely.LineString([first - 1e3 * along, last + 1e3 * along]) & window
            )
            if len(ends) != 2:
                continue
            start, end = sorted(ends.tolist(), key=lambda point: point[0] - point[1])
            drawing.line([start, end], _AXIS)
            share = _BUBBLE / max(math.dist(start, end), 1e-9)
            centre = (start[0] + share * (start[0] - end[0]), start[1] + share * (start[1] - end[1]))
            if all(math.dist(centre, each.at) >= 2 * _BUBBLE for each in drawing.texts):
                drawing.circle(centre, _BUBBLE, Pen("#59636e", 0.13))
                label = shortened(axis.label, 7, _SMALL)
                size = min(_SMALL, _SMALL * 1.8 * _BUBBLE / max(text_width(label, _SMALL), 1e-9))
                drawing.texts.append(Lettering(centre, label, size=round(size, 1)))

    def _draw_structure(self) -> None:
        building, drawing, scale = self._index.result.building, self._over, self._view.scale
        for beam in building.tie_beams:
            self._under.line(
                self._on_paper([beam.start, beam.end]), Pen("#c4c9ce", round(beam.width * scale, 2))
            )
        if len(self._rings) > _MOST_LABELLED:
            return
        for pile in (pile for each in building.foundations for pile in each.piles):
            drawing.circle(self._on_paper([(pile.x, pile.y)])[0], scale * pile.size / 2, THIN)
        for support in building.supports:
            pen = Pen("", 0.1, "#3a3f45" if support.seats else FAIL)
            drawing.lines += [
                Line(rings, pen) for rings in self.rings(support.footprint) if self._is_in_view(rings[0][0])
            ]

    def _is_in_view(self, point: Point) -> bool:
        return self._left - 5 < point[0] < self._right + 5 and self._top - 5 < point[1] < self._bottom + 5

    def _draw_site(self) -> None:
        drawing, holes = self._over, [each for each in self._index.result.boreholes if each.point]
        for name, shape in self._features:
            parts = shapely.get_parts(shape.boundary if shape.area else shape)
            for part in parts:
                drawing.line(self._on_paper(shapely.get_coordinates(part)), _FEATURE)
            x, y = min(
                self._on_paper(shapely.get_coordinates(shape)), key=lambda point: (round(point[1]), point[0])
            )
            drawing.texts.append(
                Lettering((x + 1, y - 1.8), shortened(name, 50), "left", _SMALL, _FEATURE.stroke)
            )
        for hole in holes:
            if hole.point and self._is_in_view(at := self._on_paper([hole.point])[0]):
                (drawing if len(self._rings) <= _MOST_LABELLED else self._under).circle(
                    at, 0.8, Pen(_HOLE, 0.25, "#ffffff")
                )
                if len(holes) <= _MOST_LABELLED / 5:
                    drawing.texts.append(
                        Lettering((at[0] + 1.3, at[1]), shortened(hole.id, 15), "left", _SMALL, _HOLE)
                    )

    def _legend(self, drawing: Drawing, key: Mapping[str, str]) -> None:
        x, y = 2.0, drawing.height - 3
        for colour, text in key.items():
            drawing.box(x, y - 1.4, x + 4, y + 1.4, Pen(INK, 0.13, colour))
            drawing.texts.append(Lettering((x + 5, y), text, "left"))
            x += 9 + text_width(text)
        scale_bar(drawing, self._view.scale, (PAGE_WIDTH - 36, y + 0.4))


def _places(shape: BaseGeometry, lines: Sequence[str]) -> Iterator[list[Lettering]]:
    """Below a shape, above it, and to its right and left."""
    left, top, right, bottom = shape.bounds
    (x, y), pitch = shape.representative_point().coords[0], 1.12 * _SMALL
    half = pitch * len(lines) / 2
    spots: list[tuple[float, float, Align]] = [
        (x, bottom + half + 0.4, "centre"),
        (x, top - half - 0.4, "centre"),
        (right + 0.6, y, "left"),
        (left - 0.6, y, "right"),
    ]
    for x, y, align in spots:
        yield [
            Lettering((x, y - half + pitch * (at + 0.5)), line, align, _SMALL)
            for at, line in enumerate(lines)
        ]
