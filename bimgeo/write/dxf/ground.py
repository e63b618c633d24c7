"""A section of the ground along the fullest row of foundations."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from bimgeo.ground.strata import Strata
from bimgeo.model.plan import Frame, polygons
from bimgeo.model.result import FoundationResult, Result
from bimgeo.model.sketch import Point
from bimgeo.model.soil import Profile, Soil, SoilKind
from bimgeo.write.dxf.axes import Axes, Axis, draw_axes_below
from bimgeo.write.dxf.cuts import Cut, moved_aside, profile, solid_of
from bimgeo.write.dxf.kinds import Kind
from bimgeo.write.dxf.labels import point_at
from bimgeo.write.dxf.lettering import SMALL, level_text, say, shortened
from bimgeo.write.dxf.room import GUIDE
from bimgeo.write.dxf.view import Hand, View, fitting_scale, lines_of, on_sheet, points_of
from bimgeo.write.words import soil_title

_STATIONS = 25
# In m: how far the section runs past the building, and how far from it a borehole is still shown.
_BEYOND, _NEAR = 2.0, 8.0
_LEAST_DEPTH = 4.0


def section_line(result: Result) -> Cut | None:
    """Along the building's longer side, by the row that has the most supports and is not a wall."""
    building = result.building
    if not building.foundations or not result.boreholes:
        return None
    whole = shapely.geometrycollections([each.outline for each in building.foundations])
    box = building.frame.box(whole)
    frame = Frame(angle=building.frame.angle + (math.pi / 2 if box.width > 1.2 * box.length else 0.0))
    points = [(each.x, each.y) for each in building.supports if each.seats]
    across = frame.to_local(
        np.array(points or [(each.frame.x, each.frame.y) for each in building.foundations])
    )
    box, rows = frame.box(whole), Counter(across[:, 1].round(1).tolist())
    walls = [frame.box(each.footprint) for each in building.supports if each.kind == "wall"]
    along = {v: sum(each.length for each in walls if each.v0 - 0.1 <= v <= each.v1 + 0.1) for v in rows}
    row = max(
        sorted(rows), key=lambda v: (along[v] < box.length / 4, rows[v], -round(abs(v - box.centre[1]), 1))
    )
    exact = float(across[np.abs(across[:, 1] - row).argmin(), 1])
    return Cut(moved_aside(frame, exact), box.u0, box.u1)


def draw_ground(result: Result, cut: Cut, axes: Axes, hand: Hand, paper: Point) -> View:
    """Heights are stretched only where a long building would leave them too small to read."""
    line, low, high = cut.line, cut.low - _BEYOND, cut.high + _BEYOND
    crossed = [each for each in result.foundations if each.shape.outline.intersects(line)]
    strata, us = Strata(result.boreholes), np.linspace(low, high, _STATIONS)
    profiles = [strata.at(x, y)[0] for x, y in cut.frame.to_world(np.column_stack([us, 0 * us])).tolist()]
    top = max(*(each.top for each in profiles), *(each.shape.top_level for each in result.foundations))
    floor = math.floor(min(map(_deepest, crossed or result.foundations)))
    floor = min(floor, math.floor(min(each.top for each in profiles)) - 2)
    scale = fitting_scale(1000 * (high - low), paper[0] - 115, result.settings.drawing.scale)
    upright = fitting_scale(1000 * (top - floor), min(paper[1] - 100, 0.4 * paper[1]), min(scale, 200))
    view = View("section", max(scale, upright), hand)
    rise = 1000.0 * view.scale / upright
    concrete = [_concrete(view, result, each, cut, rise) for each in crossed]
    hollows = [_basement(result, each, cut, rise) for each in crossed]
    hollows += [_cushion(view, each, cut, rise) for each in crossed if "cushion_thickness" in each.values]
    labels = _draw_strata(
        view, (1000 * us).tolist(), profiles, floor, rise, shapely.union_all(concrete + hollows)
    )
    _draw_ruler(view, 1000 * low - 4 * view.scale, floor, top, rise)
    draw_axes_below(view, _crossed_axes(result, axes, cut), rise * floor)
    for each, shape in zip(crossed, concrete, strict=True):
        if not shape.is_empty:
            labels.append((max(points_of(shape), key=lambda at: (round(at[1]), at[0])), [each.mark]))
    for hole in result.boreholes:
        u, v = cut.frame.to_local(np.array(hole.point)).tolist() if hole.point else (0, math.inf)
        if abs(v) <= _NEAR and low <= u <= high:
            collar = 1000 * u, rise * hole.profile.top
            view.line("boreholes", [(collar[0], rise * max(hole.profile.bottom, floor)), collar], kind=GUIDE)
            offset = [say("hole_offset", hand.language, offset=abs(v))] * (abs(v) >= 0.5)
            labels.append((collar, [shortened(hole.id), *offset]))
    for point, texts in labels:
        point_at(view, point, "detail_text", *texts)
    scales = (
        say("two_scales", hand.language, across=view.scale, up=upright) if upright != view.scale else None
    )
    view.caption(say("ground_section", hand.language), scales)
    return view


def _crossed_axes(result: Result, axes: Axes, cut: Cut) -> list[Axis]:
    """A cut starts from the world's origin, and runs along one of the plan's two ways."""
    way = int(cut.frame.angle != result.building.frame.angle)
    origin = on_sheet(0.0, 0.0, result.building.frame)[way]
    along = ((at - origin, label) for at, label in (axes.upright, axes.level)[way])
    return [(at, label) for at, label in along if cut.low - _BEYOND <= at / 1000 <= cut.high + _BEYOND]


def _cushion(view: View, member: FoundationResult, cut: Cut, rise: float) -> shapely.Geometry:
    top, values = member.shape.base_level, member.values
    margin, bottom = 1000 * values.get("cushion_margin", 0.0), top - values["cushion_thickness"]
    shape = shapely.union_all(
        [
            shapely.box(low - margin, rise * bottom, high + margin, rise * top)
            for low, high in cut.spans(member.shape.outline)
        ]
    )
    view.outline("strata", shape)
    view.fill("hatching", shape, "fine_sand")
    return shape


def _deepest(member: FoundationResult) -> float:
    shape = member.shape
    if shape.piles:
        return min(pile.tip_level for pile in shape.piles) - _LEAST_DEPTH
    return shape.base_level - min(max(member.values.get("zn", 0.0), _LEAST_DEPTH), 15.0)


def _basement(result: Result, member: FoundationResult, cut: Cut, rise: float) -> shapely.Geometry:
    """The space over a raft's floor, between its outer supports, where the checks took it to have no fill."""
    shape, floor = member.shape, result.settings.site.floor_level
    if shape.kind != "raft":
        return shapely.Polygon()
    if floor is None and any(each.key == "raft_basement" for each in result.assumptions):
        ground = member.profile.top if member.profile else shape.top_level
        is_sunken = shape.floor_level is not None and shape.floor_level < ground - 1
        floor = shape.floor_level if is_sunken else shape.base_level + shape.height / 2
    ends = [
        u for _, seat in result.building.carried[shape.id] for span in cut.spans(seat.contact) for u in span
    ]
    if floor is None or not ends:
        return shapely.Polygon()
    return shapely.box(min(ends), rise * floor, max(ends), rise * (floor + 100))


def _concrete(
    view: View, result: Result, member: FoundationResult, cut: Cut, rise: float
) -> shapely.Geometry:
    shape, kind = member.shape, Kind(member.mark, [member], result.building, result.settings)
    section = profile(solid_of(kind), cut, 0.0)
    parts, head = (
        [section],
        1000 * max(shape.top_level, member.profile.top if member.profile else shape.top_level),
    )
    for low, high in (span for stem, _ in kind.stems for span in cut.spans(stem)):
        foot = shape.base_level + (kind.tiers[-1].top if kind.tiers else shape.height / 2)
        foot = shape.base_level + shape.socket.floor if shape.socket else foot
        parts.append(shapely.box(low, 1000 * foot - 1, high, head + 500))
    for pile in shape.piles:
        u, v = (1000 * cut.frame.to_local(np.array([pile.x, pile.y]))).tolist()
        if abs(v) <= 3000 * pile.size + 500:
            half = 500 * pile.size
            parts.append(shapely.box(u - half, 1000 * pile.tip_level, u + half, 1000 * shape.base_level + 1))
    whole = shapely.transform(shapely.union_all(parts), lambda points: points * (1, rise / 1000))
    view.outline("detail", whole)
    view.keep_clear(whole)
    return whole


def _draw_strata(
    view: View,
    xs: Sequence[float],
    profiles: Sequence[Profile],
    floor: float,
    rise: float,
    concrete: shapely.Geometry,
) -> list[tuple[Point, list[str]]]:
    """Returns the labels, which are placed when all else is drawn."""
    labels = []
    window = shapely.box(xs[0], rise * floor, xs[-1], rise * max(each.top for each in profiles) + 1)
    for soil, band in _bands(xs, profiles, rise):
        shown = band.intersection(window).simplify(0.05 * view.scale)
        if pieces := polygons(shown):
            view.outline("strata", shown.difference(concrete))
            view.fill("hatching", shown.difference(concrete), soil.kind)
            view.keep_clear(shown)
            _, bottom, right, top = pieces[0].bounds
            edge = pieces[0].intersection(shapely.box(right - 6 * view.scale, bottom, right, top))
            is_lens = right < xs[-1] - 1 or edge.area < 3 * view.scale**2
            point = (pieces[0] if is_lens else edge).representative_point()
            labels.append(((point.x, point.y), [soil_text(soil, view)]))
    wet = [
        (x, rise * each.water_level)
        for x, each in zip(xs, profiles, strict=True)
        if each.water_level is not None
    ]
    if len(wet) > 1 and wet[-1][1] > rise * floor:
        for line in lines_of(shapely.LineString(wet).simplify(0.05 * view.scale).difference(concrete)):
            view.line("water", line)
        labels.append((wet[-1], [say("water", view.language, level=level_text(wet[-1][1] / rise))]))
    return labels


def soil_text(soil: Soil, view: View) -> str:
    fak = soil.get("fak")
    name = shortened(soil_title(soil, view.language), 28)
    return f"{name}, fak={fak:.0f} kPa" if fak else name


def _bands(
    xs: Sequence[float], profiles: Sequence[Profile], rise: float
) -> list[tuple[Soil, shapely.Geometry]]:
    """A layer that one station lacks thins out to it, at the underside of the layer above."""
    columns, soils = [], {}
    for each in profiles:
        seen: Counter[tuple[str, str]] = Counter()
        column = {}
        for layer in each.layers:
            seen[name := (layer.soil.layer, layer.soil.kind)] += 1
            column[key := (*name, seen[name])] = rise * layer.top, rise * layer.bottom
            soils[key] = layer.soil
        columns.append(column)
    quads: dict[tuple[str, SoilKind, int], list[shapely.Geometry]] = {key: [] for key in soils}
    for i in range(len(xs) - 1):
        for own, other, x, far in (
            (columns[i], columns[i + 1], xs[i], xs[i + 1]),
            (columns[i + 1], columns[i], xs[i + 1], xs[i]),
        ):
            level = next(iter(other.values()))[0]
            for key, (top, bottom) in own.items():
                far_top, level = other.get(key, (level, level))
                if key not in other or x < far:
                    quads[key].append(shapely.Polygon([(x, top), (far, far_top), (far, level), (x, bottom)]))
    return [(soils[key], shapely.union_all(shapely.make_valid(pieces))) for key, pieces in quads.items()]


def _draw_ruler(view: View, x: float, floor: int, top: float, rise: float) -> None:
    step = next(each for each in (1, 2, 5, 10, 50, 1000, 10**6) if each * rise >= 6 * view.scale)
    view.line("dimensions", [(x, rise * floor), (x, rise * math.ceil(top))])
    for level in range(step * math.ceil(floor / step), math.ceil(top) + 1, step):
        view.line("dimensions", [(x - 1.5 * view.scale, rise * level), (x, rise * level)])
        at = x - 2.5 * view.scale, rise * level - SMALL * view.scale / 2
        view.text("dimensions", level_text(level), at, SMALL, "right")
