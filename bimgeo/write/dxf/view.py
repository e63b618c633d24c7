"""One view of the set, in mm at full size, with its text sized for the scale at which it is plotted."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bimgeo.model.plan import Frame, polygons, ring_points
from bimgeo.model.settings import Language
from bimgeo.model.sketch import Point
from bimgeo.write.dxf.lettering import NORMAL, SMALL, TITLE, advance
from bimgeo.write.dxf.room import AREA, LINE, TEXT, Patch, Room, area, around, segment, turned, turned_box

Align = Literal["left", "centre", "right"]
Subject = Literal["plan", "notes", "schedules", "details", "section"]

# Text reaches this far below its baseline and above it, in heights.
DESCENT, ASCENT = 0.3, 1.2
_SCALES = (10, 20, 25, 30, 40, 50, 100, 150, 200, 300, 500, 1000, 2000, 5000, 10_000, 100_000)


class Line(NamedTuple):
    """`bulge` bows each stretch, and `width` is that of a line which is thick on screen too."""

    layer: str
    points: Sequence[Point]
    closed: bool = False
    bulge: float = 0.0
    width: float = 0.0


class Circle(NamedTuple):
    layer: str
    centre: Point
    radius: float


class Dots(NamedTuple):
    layer: str
    centres: Sequence[Point]
    radius: float


class Fill(NamedTuple):
    layer: str
    rings: Sequence[Sequence[Point]]
    pattern: str = ""


class Text(NamedTuple):
    """`at` is on the baseline."""

    layer: str
    text: str
    at: Point
    height: float
    align: Align = "left"
    angle: float = 0.0
    colour: int | None = None


class Dimension(NamedTuple):
    """Along axes turned by `angle`: from u0 to u1, off points at v `origin`, with its line at v `line`."""

    angle: float
    u0: float
    u1: float
    origin: float
    line: float
    text_at: Point
    leader: tuple[Point, Point] | None = None


class Insert(NamedTuple):
    layer: str
    block: "Block"
    at: Point
    angle: float = 0.0
    attributes: Mapping[str, str] = {}


class Inset(NamedTuple):
    view: "View"
    at: Point


Item = Line | Circle | Dots | Fill | Text | Dimension | Insert | Inset


@dataclass(frozen=True, eq=False)
class Block:
    name: str
    items: Sequence[Item]
    attributes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Hand:
    """How a set is lettered: its language, and how much its text styles narrow the letters."""

    language: Language
    narrowing: float


def fitting_scale(size: float, paper: float, least: int = 10) -> int:
    """The largest standard scale at which a size fits a length of paper."""
    return next((each for each in _SCALES if each >= least and size <= each * paper), _SCALES[-1])


def in_frame(shape: BaseGeometry, frame: Frame) -> BaseGeometry:
    """From world metres to mm along a frame's axes."""
    return shapely.transform(shape, lambda points: np.round(1000 * frame.to_local(points), 2))


def on_sheet(x: float, y: float, frame: Frame) -> Point:
    u, v = turned(1000 * (x - frame.x), 1000 * (y - frame.y), -math.degrees(frame.angle))
    return round(u, 2), round(v, 2)


def points_of(shape: BaseGeometry) -> list[Point]:
    return [(x, y) for x, y in shapely.get_coordinates(shape).tolist()]


def rings_of(polygon: shapely.Polygon) -> list[list[Point]]:
    return [[(x, y) for x, y in ring[:-1].tolist()] for ring in ring_points(polygon)]


def lines_of(shape: BaseGeometry) -> list[list[Point]]:
    parts = shapely.get_parts(shape)
    return [points_of(part) for part in parts if isinstance(part, shapely.LineString) and part.length > 0]


class View:
    """Whatever is drawn takes its room. A length in mm of paper is multiplied by `scale`."""

    def __init__(self, subject: Subject, scale: int, hand: Hand) -> None:
        self.subject, self.scale, self.hand, self.language = subject, scale, hand, hand.language
        self.items: list[Item] = []
        self.room = Room(40.0 * scale)

    def line(self, layer: str, points: Sequence[Point], closed: bool = False, kind: int = LINE) -> None:
        self.items.append(Line(layer, points, closed))
        self.take_line(points, closed, kind)

    def take_line(self, points: Sequence[Point], closed: bool = False, kind: int = LINE) -> None:
        for start, end in pairwise([*points, *points[:closed]]):
            self.room.take(segment(start, end), kind)

    def outline(self, layer: str, shape: BaseGeometry, kind: int = LINE) -> None:
        for polygon in polygons(shape):
            for ring in rings_of(polygon):
                self.line(layer, ring, True, kind)

    def fill(self, layer: str, shape: BaseGeometry, pattern: str = "") -> None:
        self.items += [Fill(layer, rings_of(polygon), pattern) for polygon in polygons(shape)]

    def keep_clear(self, shape: BaseGeometry) -> None:
        for polygon in polygons(shape):
            patch = area(rings_of(polygon)[0])
            if polygon.interiors or patch.shape:
                shapely.prepare(polygon)
                patch = patch._replace(shape=polygon)
            self.room.take(patch, AREA)

    def inset(self, view: "View", at: Point) -> None:
        left, bottom, right, top = view.room.bounds
        self.items.append(Inset(view, at))
        self.room.take(Patch(left + at[0], bottom + at[1], right + at[0], top + at[1]), AREA)

    def circle(self, layer: str, centre: Point, radius: float, kind: int = AREA) -> None:
        self.items.append(Circle(layer, centre, radius))
        self.room.take(around(centre, radius), kind)

    def width(self, text: str, size: float = NORMAL) -> float:
        return advance(text) * self.hand.narrowing * size * self.scale

    def wrap_width(self, paper: float, size: float) -> float:
        """A length of paper, as `wrapped` wants it."""
        return paper / (size * self.hand.narrowing)

    def patch(
        self, text: str, at: Point, size: float = NORMAL, align: Align = "left", angle: float = 0.0
    ) -> Patch:
        width, height = self.width(text, size), size * self.scale
        left = {"left": 0.0, "centre": -width / 2, "right": -width}[align]
        box = left - 0.1 * height, -DESCENT * height, left + width + 0.1 * height, ASCENT * height
        return turned_box(box, angle, at)

    def text(
        self,
        layer: str,
        text: str,
        at: Point,
        size: float = NORMAL,
        align: Align = "left",
        angle: float = 0.0,
    ) -> None:
        if text:
            self.items.append(Text(layer, text, at, size * self.scale, align, angle))
            self.room.take(self.patch(text, at, size, align, angle), TEXT)

    def fitted(self, layer: str, text: str, centre: Point, size: float, width: float) -> None:
        """Centred both ways, and made smaller where it is wider than `width`."""
        size *= min(1.0, width / max(self.width(text, size), 1e-9))
        self.text(layer, text, (centre[0], centre[1] - size * self.scale / 2), size, "centre")

    def caption(self, title: str, remark: str | None = None, size: float = TITLE) -> None:
        """Under all that is drawn: a heavily underlined title, and the scale or another remark beside it."""
        left, bottom, right, _ = self.room.bounds
        remark = f"1:{self.scale}" if remark is None else remark
        small, width, scale = max(0.6 * size, SMALL), self.width(title, size), self.scale
        x = (left + right - width - self.width(remark, small)) / 2
        y = bottom - (4 + size) * scale
        self.text("titles", title, (x + width / 2, y), size, "centre")
        self.text("titles", remark, (x + width + 2 * scale, y), small)
        rule = [(x, y - 0.45 * size * scale), (x + width, y - 0.45 * size * scale)]
        self.items.append(Line("titles", rule, width=0.5 * scale))
        self.take_line(rule)
