"""One foundation in plan and elevation, beside the ground under it."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bimgeo.model.building import Foundation, Support
from bimgeo.model.plan import Box, polygons, ring_points
from bimgeo.model.result import FoundationResult
from bimgeo.model.sketch import Point
from bimgeo.model.soil import ROCKS, Profile
from bimgeo.write.report.document import Figure
from bimgeo.write.report.drawing import (
    INK,
    THIN,
    Drawing,
    Lettering,
    Line,
    Pen,
    View,
    scale_for,
    shortened,
)
from bimgeo.write.report.sketches import PENS
from bimgeo.write.report.voice import Voice, fixed

_HEIGHT, _TOP, _BOTTOM = 62.0, 9.0, 54.0
_PLAN, _ELEVATION, _COLUMN = 30.0, 85.0, 133.0
_WIDEST, _STRATUM = 36.0, 9.0
_SMALL = 2.3
_PITCH = 1.2 * _SMALL
_STEM = Pen(INK, 0.2, "#8d939a")
_PILE = Pen(INK, 0.18, is_dashed=True)
_SOILS = {"fill": "#e2dfd3", "mud": "#b9c2b0", "clay": "#e9d3ae", "red_clay": "#e3b39a", "silt": "#efe3c2"}
_SOILS |= {"cavity": "#ffffff", "unknown": "#ffffff", "gravel": "#dcc9a0"} | dict.fromkeys(ROCKS, "#c5ccd3")
_SAND = "#f7e9a8"
_MOST_FACES = 3000


def foundation_figure(foundation: FoundationResult, supports: Sequence[Support], voice: Voice) -> Figure:
    drawing, shape = Drawing(_HEIGHT), foundation.shape
    _plan(drawing, shape, supports)
    _elevation(drawing, foundation, supports)
    titles = [
        (_PLAN, voice.say("Plan")),
        (_ELEVATION, voice.say("Section") if shape.tiers else voice.say("Elevation")),
    ]
    if foundation.profile and foundation.profile.layers:
        _soil_column(drawing, foundation, foundation.profile, voice)
        titles.append((_COLUMN + 12, voice.say("Ground")))
    drawing.texts += [Lettering((x, 2.5), text, size=2.9) for x, text in titles]
    return Figure(drawing, voice.say("Dimensions in mm, levels in m. The scales differ."))


def _mm(length: float) -> str:
    return f"{1000 * length:.0f}"


def _closed(points: list[Point]) -> list[Point]:
    return [*points, points[0]]


def _plan(drawing: Drawing, shape: Foundation, supports: Sequence[Support]) -> None:
    box = shape.frame.box(shape.outline)
    view = View.fitting(box, (_PLAN + 2, (_TOP + _BOTTOM) / 2 - 1), scale_for(box, _WIDEST + 4, _WIDEST + 4))

    def fill(area: BaseGeometry, pen: Pen) -> None:
        for polygon in polygons(area):
            rings = map(shape.frame.to_local, ring_points(polygon))
            drawing.lines.append(Line([view.all(ring.tolist()) for ring in rings], pen))

    fill(shape.outline, PENS["concrete"])
    for tier in shape.tiers:
        lower, upper = (view.all(each.corners.tolist()) for each in (tier.lower, tier.upper))
        drawing.lines += [Line([_closed(lower)], THIN), Line([_closed(upper)], THIN)]
        drawing.lines += [Line([pair], THIN) for pair in zip(lower, upper, strict=True) if tier.run]
    for pile in shape.piles:
        u, v = shape.frame.to_local(np.array([pile.x, pile.y])).tolist()
        half = pile.size / 2
        if pile.shape == "round":
            drawing.circle(view.at(u, v), view.scale * half, _PILE)
        else:
            drawing.box(*view.at(u - half, v - half), *view.at(u + half, v + half), _PILE)
    for support in supports:
        fill(support.footprint & shape.outline.convex_hull, _STEM)
    (left, top), (right, bottom) = view.at(box.u0, box.v1), view.at(box.u1, box.v0)
    drawing.dimension((left, bottom + 3), (right, bottom + 3), _mm(box.length))
    drawing.dimension((left - 3, top), (left - 3, bottom), _mm(box.width))
    angle = -shape.frame.angle
    for name, turn in (("x", angle), ("y", angle + math.pi / 2)):
        step, start = (math.cos(turn), -math.sin(turn)), (5.5, _HEIGHT - 5.5)
        drawing.line([start, (start[0] + 3.2 * step[0], start[1] + 3.2 * step[1])])
        drawing.texts.append(
            Lettering((start[0] + 4.4 * step[0], start[1] + 4.4 * step[1]), name, size=_SMALL)
        )


def _silhouette(shape: Foundation, quarter: int) -> list[list[Point]]:
    """Seen from the side, with heights above the base."""
    if shape.tiers:
        ends = [
            (box.turned(quarter), height)
            for tier in shape.tiers
            for box, height in ((tier.lower, tier.bottom), (tier.upper, tier.top))
        ]
        return [[(box.u1, z) for box, z in ends] + [(box.u0, z) for box, z in reversed(ends)]]
    meshes = shape.solid.meshes if shape.solid else ()
    if not meshes or sum(len(mesh.faces) for mesh in meshes) > _MOST_FACES:
        box = shape.frame.box(shape.outline)
        return [[(box.u0, 0.0), (box.u1, 0.0), (box.u1, shape.height), (box.u0, shape.height)]]
    corners = np.concatenate([mesh.vertices[mesh.faces] for mesh in meshes])
    side = np.stack([shape.frame.to_local(corners[..., :2])[..., 0], corners[..., 2] - shape.base_level], -1)
    faces = shapely.polygons(side.round(3))
    whole = shapely.union_all(faces[shapely.area(faces) > 1e-6], grid_size=1e-3)
    return [list(polygon.exterior.coords) for polygon in polygons(whole)]


def _elevation(drawing: Drawing, foundation: FoundationResult, supports: Sequence[Support]) -> None:
    shape, depth = foundation.shape, foundation.values.get("depth")
    quarter = int(shape.kind == "strip" and bool(shape.tiers))
    base = shape.frame.box(shape.outline).turned(quarter)
    top = max(shape.height, depth or 0.0)
    stub = 0.12 * max(top, base.length)
    box = Box(base.u0, -2 * stub * bool(shape.piles), base.u1, top + stub)
    view = View.fitting(box, (_ELEVATION, (_TOP + _BOTTOM) / 2 - 1), scale_for(box, _WIDEST, _WIDEST + 4))
    for pile in shape.piles:
        u = shape.frame.box(shapely.Point(pile.x, pile.y)).turned(quarter).u0
        drawing.box(
            *view.at(u - pile.size / 2, 0), *view.at(u + pile.size / 2, box.v0), Pen(INK, 0.2, "#eeeeee")
        )
    for support in supports:
        stem = shape.frame.box(support.footprint).turned(quarter).clipped(base)
        if stem.length < 0.6 * base.length or support.kind == "column" or quarter:
            drawing.box(*view.at(stem.u0, 0), *view.at(stem.u1, box.v1), _STEM)
    drawing.lines += [Line([view.all(ring)], PENS["concrete"]) for ring in _silhouette(shape, quarter)]
    (left, level), (right, bottom) = view.at(base.u0, 0), view.at(base.u1, box.v0)
    drawing.dimension((left, bottom + 3), (right, bottom + 3), _mm(base.length))
    for low, high in [(tier.bottom, tier.top) for tier in shape.tiers] or [(0.0, shape.height)]:
        drawing.dimension((left - 3, view.at(0, low)[1]), (left - 3, view.at(0, high)[1]), _mm(high - low))
    _level(drawing, (right, level), shape.base_level)
    if depth is not None:
        y = view.at(0, depth)[1]
        drawing.line([(left - 1, y), (right, y)], Pen("#8a7550", 0.3))
        _level(drawing, (right, y), shape.base_level + depth)


def _level(drawing: Drawing, at: Point, level: float) -> None:
    x, y = at
    drawing.line([at, (x + 4.5, y)])
    drawing.level_mark((x + 2.8, y))
    drawing.write(Lettering((x + 4.6, y - 1.4), fixed(level, 3), "left", _SMALL))


def _soil_column(drawing: Drawing, foundation: FoundationResult, profile: Profile, voice: Voice) -> None:
    """Down to a little below what the calculation reaches."""
    shape, zn = foundation.shape, foundation.values.get("zn")
    tip = min((pile.tip_level for pile in shape.piles), default=shape.base_level)
    reach = tip - max(zn or 0.0, 1.5 * min(shape.width, 10.0), 5.0)
    top = max(profile.top, shape.base_level)
    bottom = min(max(profile.bottom, reach - 0.15 * (top - reach)), tip, top - 1.0)
    scale = (_BOTTOM + 4 - _TOP) / (top - bottom)

    def y(level: float) -> float:
        return _TOP + scale * (top - level)

    left, right = _COLUMN, _COLUMN + _STRATUM

    def note(level: float, text: str, colour: str = INK) -> None:
        label = Lettering((left - 1.2, y(level)), text, "right", _SMALL, colour)
        if drawing.is_clear(label):
            drawing.texts.append(label)

    layers = list(profile.between(top, bottom))
    for layer in layers:
        drawing.box(
            left,
            y(layer.top),
            right,
            y(layer.bottom),
            Pen("#6b5d42", 0.15, _SOILS.get(layer.soil.kind, _SAND)),
        )
    named, lowest = sorted(layers, key=lambda each: -each.thickness)[:14], -math.inf
    for left_over, layer in zip(
        range(len(named), 0, -1), (each for each in layers if each in named), strict=False
    ):
        wanted = min(y((layer.top + layer.bottom) / 2), y(bottom) - (left_over - 1) * _PITCH)
        lowest = max(wanted, lowest + _PITCH)
        name = shortened(voice.soil(layer.soil), drawing.width - right - 2, _SMALL)
        drawing.texts.append(Lettering((right + 1.5, lowest), name, "left", _SMALL))
    middle, base = (left + right) / 2, y(shape.base_level)
    if shape.piles:
        drawing.box(middle - 0.6, base, middle + 0.6, y(tip), PENS["concrete"])
    drawing.box(
        middle - 2.8, min(y(min(shape.top_level, top)), base - 0.6), middle + 2.8, base, PENS["concrete"]
    )
    if profile.water_level is not None and bottom < profile.water_level <= top:
        drawing.line(
            [(left - 0.8, y(profile.water_level)), (right + 0.8, y(profile.water_level))], PENS["water"]
        )
        note(profile.water_level, f"▽ {fixed(profile.water_level, 2)}", PENS["water"].stroke)
    if zn and tip - zn >= bottom:
        drawing.line(
            [(left - 0.8, y(tip - zn)), (right + 0.8, y(tip - zn))], Pen("#c62828", 0.25, is_dashed=True)
        )
        note(tip - zn, "zn", "#c62828")
    for layer in layers:
        note(layer.top, fixed(layer.top, 2))
