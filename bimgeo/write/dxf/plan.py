"""The foundation plan: footings, supports, piles, tie beams, boreholes, marks and dimensions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from bimgeo.model.building import Building
from bimgeo.model.pile import TieBeam
from bimgeo.model.plan import polygons
from bimgeo.model.result import FoundationResult, Result
from bimgeo.model.sketch import Point
from bimgeo.model.soil import Borehole
from bimgeo.repeats import by_identity
from bimgeo.write.dxf.axes import Axes, draw_axes, find_axes, gaps_in, reserve_axes
from bimgeo.write.dxf.blocks import Blocks, sheet_angle
from bimgeo.write.dxf.kinds import Kind, usual_level
from bimgeo.write.dxf.labels import Row, add_label, point_at
from bimgeo.write.dxf.lettering import level_text, mm, say, shortened
from bimgeo.write.dxf.overlays import draw_contours, draw_verdicts
from bimgeo.write.dxf.pile_kinds import tie_beam_marks
from bimgeo.write.dxf.room import AREA, Bounds, Patch, area, around, turned
from bimgeo.write.dxf.setting_out import Placed, set_out
from bimgeo.write.dxf.site import draw_clouds, draw_features
from bimgeo.write.dxf.symbols import add_cut_mark, add_north
from bimgeo.write.dxf.view import Dots, Hand, Insert, Line, View, in_frame, on_sheet, rings_of

# Boreholes and site features are shown to this many mm from the building.
REACH = 20_000.0
_HOLE = 2.0


@dataclass(frozen=True)
class Plan:
    """`body` holds all but the bands of axes below and to its left, which `framed` holds too."""

    view: View
    axes: Axes
    body: Bounds
    framed: Bounds
    placed: Sequence[Placed]
    far_holes: Sequence[str]


def draw_plan(result: Result, kinds: Sequence[Kind], hand: Hand, section_at: Sequence[Point]) -> Plan:
    building, blocks = result.building, Blocks()
    view = View("plan", result.settings.drawing.scale, hand)
    pairs = [(kind, _place(view, blocks, kind, each)) for kind in kinds for each in kind.members]
    placed = [each for _, each in pairs]
    _draw_supports(view, blocks, building)
    later = _draw_tie_beams(view, building)
    extent = view.room.bounds
    near = shapely.box(*extent).buffer(REACH)
    holes = [(hole, on_sheet(*hole.point, building.frame)) for hole in result.boreholes if hole.point]
    shown = [(hole, at) for hole, at in holes if shapely.intersects_xy(near, *at)]
    later += [_draw_borehole(view, hole, at) for hole, at in shown]
    later += draw_features(view, result, near) + draw_clouds(view, result)
    axes = find_axes(building, extent)
    reserve_axes(view, axes, view.room.bounds)
    set_out(view, axes, placed)
    _label_foundations(view, pairs, usual_level(result))
    for target, rows in later:
        add_label(view, target, rows)
    for end, other in zip(section_at, section_at[::-1], strict=True):
        add_cut_mark(view, end, math.degrees(math.atan2(end[1] - other[1], end[0] - other[0])), "A")
    gaps = gaps_in(view, axes)
    draw_verdicts(view, placed)
    draw_contours(view, result)
    body = _body(view, axes)
    draw_axes(view, axes, body, gaps)
    add_north(view, (body[0] - 19 * view.scale, body[1] - 21 * view.scale), _north(result), 10)
    framed = view.room.bounds
    view.caption(say("plan", hand.language), size=7.0)
    far = {hole.id for hole, _ in holes} - {hole.id for hole, _ in shown}
    return Plan(view, axes, body, framed, placed, [hole.id for hole, _ in holes if hole.id in far])


def _body(view: View, axes: Axes) -> Bounds:
    left, bottom, right, top = view.room.bounds
    xs, ys, margin = [left, right, *axes.places[0]], [bottom, top, *axes.places[1]], 5 * view.scale
    body = min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin
    view.room.take(around(body[2:], 0), AREA)
    return body


def _north(result: Result) -> float:
    site = result.settings.site
    turn = site.rotation if site.rotation is not None else math.degrees(result.georeference.angle)
    return 90 - turn - math.degrees(result.building.frame.angle)


def _place(view: View, blocks: Blocks, kind: Kind, result: FoundationResult) -> Placed:
    shape, frame = result.shape, kind.building.frame
    centre, angle = on_sheet(shape.frame.x, shape.frame.y, frame), sheet_angle(shape.frame, frame)
    attributes = {
        "MARK": kind.mark,
        "HEIGHTS": kind.heights,
        "BARS": "; ".join(kind.bar_lines(result, view.language)),
        "LEVEL": level_text(shape.base_level),
    }
    block = blocks.footing(shape, attributes)
    view.items.append(Insert("footings", block, centre, angle, attributes))
    lines = [
        line._replace(points=[turned(u, v, angle, centre) for u, v in line.points])
        for line in block.items
        if isinstance(line, Line) and (line.layer == "footings" or shape.kind == "raft")
    ]
    rings = [line.points for line in lines if line.layer == "footings"]
    patch = area(rings[0])
    if shape.kind == "raft":
        for line in lines:
            view.take_line(line.points, line.closed)
    elif len(rings) == 1 and patch.shape is None:
        view.room.take(patch, AREA)
    else:
        view.keep_clear(in_frame(shape.outline, frame))
    for pile in shape.piles:
        at = on_sheet(pile.x, pile.y, frame)
        view.items.append(Insert("piles", blocks.pile(pile), at, angle, {"MARK": pile.mark}))
        view.room.take(around(at, 500 * (pile.bell or pile.breadth or pile.size)), AREA)
    return Placed(result, block, centre, angle, rings, patch)


class _Footprint(NamedTuple):
    """Of a support, on the sheet. Each of a column's `pieces` has its rings about `at`, and its room."""

    at: Point
    wall: shapely.Geometry | None
    pieces: Sequence[tuple[list[list[Point]], Patch]] = ()


@by_identity
def _footprints(building: Building) -> list[_Footprint]:
    whole, found = shapely.geometrycollections([each.footprint for each in building.supports]), []
    parts = shapely.get_parts(in_frame(whole, building.frame)) if building.supports else ()
    for support, shape in zip(building.supports, parts, strict=True):
        x, y = on_sheet(support.x, support.y, building.frame)
        if support.kind == "wall":
            found.append(_Footprint((x, y), shape))
            continue
        pieces = [
            ([[(u - x, v - y) for u, v in ring] for ring in rings], area(rings[0]))
            for rings in map(rings_of, polygons(shape))
        ]
        found.append(_Footprint((x, y), None, pieces))
    return found


def _draw_supports(view: View, blocks: Blocks, building: Building) -> None:
    for at, wall, pieces in _footprints(building):
        if wall is not None:
            view.outline("walls", wall)
            view.keep_clear(wall)
        elif not pieces:
            view.circle("columns", at, view.scale)
        for rings, patch in pieces:
            view.items.append(Insert("columns", blocks.column(rings), at))
            view.room.take(patch, AREA)


def _draw_tie_beams(view: View, building: Building) -> list[tuple[Patch, list[Row]]]:
    """Between the foundations that they join. The first of each mark gives its section."""
    labels, marks, named = [], tie_beam_marks(building), set()
    for beam in building.tie_beams:
        seen = _seen(beam, building)
        view.outline("tie_beams", seen)
        view.keep_clear(seen)
        mark = marks[beam.id]
        text = mark if mark in named else f"{mark} {mm(beam.width)}×{mm(beam.height)}"
        for piece in polygons(seen)[:1]:
            named.add(mark)
            labels.append((area(rings_of(piece)[0]), [Row("marks", text)]))
    return labels


def _seen(beam: TieBeam, building: Building) -> shapely.Geometry:
    band = shapely.LineString([beam.start, beam.end]).buffer(beam.width / 2, cap_style="flat")
    joined = [building.by_id[key].outline for key in beam.foundations if key in building.by_id]
    return in_frame(band.difference(shapely.union_all(joined)), building.frame).simplify(1.0)


def _draw_borehole(view: View, hole: Borehole, at: Point) -> tuple[Patch, list[Row]]:
    view.circle("boreholes", at, _HOLE * view.scale)
    view.items.append(Dots("boreholes", [at], 0.45 * _HOLE * view.scale))
    rows = [Row("boreholes", shortened(hole.id)), Row("boreholes", level_text(hole.profile.top))]
    return around(at, _HOLE * view.scale), rows


def _label_foundations(view: View, pairs: Sequence[tuple[Kind, Placed]], usual: float | None) -> None:
    """In full on the first of each mark and bearing. The rest have their mark, and their level if unusual."""
    full, short, seen = [], [], set()
    for kind, placed in pairs:
        member, skew = placed.result, kind.turn_of(placed.result)
        level = f" ({level_text(member.shape.base_level)})"
        lines = kind.bar_lines(member, view.language)
        remarks = kind.own_remarks(member, view.language)
        turn = [say("bearing_angle", view.language, angle=skew)] if skew else []
        if (key := (kind.mark, *lines)) not in seen and (member is kind.first or not kind.bar_doubt(member)):
            seen.add(key)
            full.append((placed, [f"{kind.mark}, {kind.heights}{level}", *lines, *remarks, *turn]))
        else:
            mark = kind.mark + level * (round(member.shape.base_level, 3) != usual)
            short.append((placed, [mark, *remarks, *turn]))
    for placed, texts in full + short:
        add_label(view, placed.target, [Row("marks", text) for text in texts])
    for kind, placed in pairs:
        if len({pile.mark for pile in placed.result.shape.piles}) > 1:
            for pile in placed.result.shape.piles:
                point_at(view, on_sheet(pile.x, pile.y, kind.building.frame), "marks", pile.mark)
