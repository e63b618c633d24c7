"""From the items of a view to DXF entities."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal

from ezdxf.document import Drawing
from ezdxf.layouts.base import BaseLayout

from bimgeo.model.settings import Language
from bimgeo.model.sketch import Point
from bimgeo.read.mappings import Mappings
from bimgeo.write.dxf.dimensions import GAP, OVERSHOOT, RISE, TICK
from bimgeo.write.dxf.document import LINETYPES
from bimgeo.write.dxf.lettering import BAR_CODES, NORMAL, is_chinese, literal
from bimgeo.write.dxf.patterns import pattern
from bimgeo.write.dxf.room import turned
from bimgeo.write.dxf.tags import Stroke, Style, Tags
from bimgeo.write.dxf.view import Block, Circle, Dimension, Dots, Fill, Insert, Inset, Item, Line, Text, View

_DIMENSION_STYLE = {
    "dimlfac": 1, "dimdec": 0, "dimtxt": NORMAL, "dimtad": 1, "dimgap": RISE - NORMAL / 2, "dimtsz": TICK,
    "dimexo": GAP, "dimexe": OVERSHOOT, "dimtih": 0, "dimtoh": 0, "dimzin": 8, "dimtmove": 2, "dimtofl": 1,
}  # fmt: skip
# A rotated dimension with a block, whose figure stays where it was put.
_DIMENSION_TYPE = 32 | 128
_BY_LAYER, _INVISIBLE = 256, 1


class Pen:
    def __init__(self, document: Drawing, mappings: Mappings, language: Language) -> None:
        self.document, self._language = document, language
        self._layers = {key: each.name for key, each in mappings.layers.items()}
        self._styles = {
            key: Style(each.name, document.styles.get(each.name).dxf.width or 1.0)
            for key, each in mappings.text_styles.items()
            if each.name in document.styles
        }
        self._has_codes = mappings.drafting.bar_symbols == "tssdeng"
        self._symbols = str.maketrans(BAR_CODES if self._has_codes else dict.fromkeys(BAR_CODES, "Φ"))
        self._dashes = {key: self._dash_factor(name) for key, name in self._layers.items()}
        self._blocks: dict[Block, str] = {}
        self._dimensions: dict[tuple[float, ...], tuple[str, Point]] = {}

    @property
    def narrowing(self) -> float:
        return max(each.width for key, each in self._styles.items() if key != "tssdeng" or self._has_codes)

    def layer(self, key: str) -> str:
        return self._layers[key]

    def style(self, text: str) -> Style:
        key: Literal["text", "chinese", "tssdeng"] = "text"
        if self._has_codes and not BAR_CODES.keys().isdisjoint(text):
            key = "tssdeng"
        elif self._language == "zh" or is_chinese(text):
            key = "chinese"
        return self._styles[key]

    def _dash_factor(self, layer: str) -> float | None:
        """Whatever lengths a template gives a linetype, it is plotted at ours."""
        name = self.document.layers.get(layer).dxf.linetype
        if name not in self.document.linetypes:
            return None
        length = sum(self.document.linetypes.get(name).simplified_line_pattern())
        wanted = LINETYPES.get(name.upper(), [8.0])[0]
        return wanted / length / (self.document.header.get("$LTSCALE") or 1.0) if length else None

    def dimension_style(self, scale: int) -> str:
        name = "BIMGEO" if scale == 100 else f"BIMGEO-{scale}"
        if name not in self.document.dimstyles:
            own = {"dimscale": scale, "dimtxsty": self.style("").name}
            self.document.dimstyles.new(name, dxfattribs=_DIMENSION_STYLE | own)
        return name

    def draw(self, space: BaseLayout, view: View, origin: Point) -> None:
        self._draw(space, view.items, origin, view.scale)

    def _draw(self, space: BaseLayout, items: Iterable[Item], origin: Point, scale: int) -> None:
        (x, y), tags = origin, Tags(space)

        def moved(point: Point) -> Point:
            return round(point[0] + x, 3), round(point[1] + y, 3)

        for item in items:
            match item:
                case Text():
                    words, layer = self._written(item.text), self._layers[item.layer]
                    tags.text(item, words, moved(item.at), layer, self.style(item.text))
                case Line():
                    points, stroke = list(map(moved, item.points)), self._stroke(item.layer, scale)
                    if len(points) == 2 and not item.width:
                        tags.line(points[0], points[1], stroke)
                    else:
                        tags.polyline(points, item.closed, item.bulge, item.width, stroke)
                case Insert():
                    self._insert(tags, item, moved(item.at), scale)
                case Dimension():
                    self._dimension(space, item, origin, scale)
                case Circle():
                    tags.circle(moved(item.centre), item.radius, self._stroke(item.layer, scale))
                case Dots():
                    half, stroke = item.radius / 2, Stroke(self.layer(item.layer))
                    for u, v in map(moved, item.centres):
                        tags.polyline([(u - half, v), (u + half, v)], True, 1.0, item.radius, stroke)
                case Fill():
                    self._fill(space, item, [[moved(each) for each in ring] for ring in item.rings], scale)
                case Inset():
                    self.draw(space, item.view, moved(item.at))

    def _stroke(self, layer: str, scale: int) -> Stroke:
        factor = self._dashes[layer]
        return Stroke(self._layers[layer], factor and round(factor * scale, 6))

    def _fill(self, space: BaseLayout, fill: Fill, rings: Sequence[Sequence[Point]], scale: int) -> None:
        lines = pattern(fill.pattern, scale)
        if fill.pattern and not lines:
            return
        hatch = space.add_hatch(_BY_LAYER, dxfattribs={"layer": self.layer(fill.layer)})
        if lines:
            hatch.set_pattern_fill(
                f"BIMGEO_{fill.pattern.upper()}", _BY_LAYER, pattern_type=2, definition=lines
            )
        for number, ring in enumerate(rings):
            hatch.paths.add_polyline_path(ring, flags=0 if number else 1)

    def _written(self, text: str) -> str:
        text = literal(text)
        return text if text.isascii() else text.translate(self._symbols)

    def _insert(self, tags: Tags, insert: Insert, at: Point, scale: int) -> None:
        """Attributes are unseen data, since some programs draw none: the label is plain text."""
        name = self._blocks.get(insert.block) or self._define(insert.block, scale)
        unseen = [
            (tag, self._written(text), (at[0], at[1] - 2 * scale * number))
            for number, (tag, text) in enumerate(insert.attributes.items())
        ]
        tags.insert(
            name, at, insert.angle, self._layers[insert.layer], unseen, self.layer("attributes"), scale
        )

    def _define(self, block: Block, scale: int) -> str:
        name = block.name
        while name in self.document.blocks:
            name += "_"
        layout, self._blocks[block] = self.document.blocks.new(name), name
        self._draw(layout, block.items, (0.0, 0.0), scale)
        unseen = {"layer": self.layer("attributes"), "flags": _INVISIBLE, "height": scale}
        for number, (tag, text) in enumerate(block.attributes.items()):
            layout.add_attdef(tag, (0, -2 * scale * number), self._written(text), dxfattribs=unseen)
        return name

    def _dimension(self, space: BaseLayout, dimension: Dimension, origin: Point, scale: int) -> None:
        """Like dimensions share the block of the first, and say how far from it they lie."""
        angle, u0, u1, start, line, (u, v), leader = dimension

        def point(along: float, across: float) -> Point:
            x, y = turned(along, across, angle, origin)
            return round(x, 3), round(y, 3)

        key = (
            scale,
            *(round(each, 2) for each in (angle, u1 - u0, line - start, u - u0, v - line, bool(leader))),
        )
        here, attributes = point(u0, start), {}
        if key in self._dimensions:
            name, first = self._dimensions[key]
            attributes = {"insert": (round(here[0] - first[0], 3), round(here[1] - first[1], 3))}
        else:
            block = self.document.blocks.new_anonymous_block("D")
            name, on = block.name, {"layer": self.layer("dimensions")}
            self._dimensions[key] = name, here
            side, tick = math.copysign(scale, line - start), TICK * scale
            block.add_line(point(u0, line), point(u1, line), on)
            for end in (u0, u1):
                near = start + GAP * side if line != start else line - OVERSHOOT * side
                block.add_line(point(end, near), point(end, line + OVERSHOOT * side), on)
                ends = point(end - tick, line - tick), point(end + tick, line + tick)
                block.add_line(*ends, on | {"lineweight": 35})
            if leader:
                block.add_line(point(*leader[0]), point(*leader[1]), on)
            figure = {"insert": point(u, v), "char_height": NORMAL * scale, "attachment_point": 5}
            block.add_mtext(f"{u1 - u0:.0f}", on | figure | {"rotation": angle, "style": self.style("").name})
        space.new_entity(
            "DIMENSION",
            attributes
            | {
                "layer": self.layer("dimensions"),
                "dimstyle": self.dimension_style(scale),
                "dimtype": _DIMENSION_TYPE,
                "geometry": name,
                "angle": angle,
                "defpoint": point(u1, line),
                "defpoint2": here,
                "defpoint3": point(u1, start),
                "text_midpoint": point(u, v),
                "text": "<>",
                "actual_measurement": round(u1 - u0, 3),
            },
        )
