"""A figure as lines and text on paper, in mm from its top left corner."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from bimgeo.model.sketch import Point

Align = Literal["left", "centre", "right"]
PAGE_WIDTH = 174.0
TEXT = 2.6
INK = "#1f2328"


class Pen(NamedTuple):
    stroke: str = INK
    width: float = 0.2
    fill: str = ""
    is_dashed: bool = False


THIN = Pen(width=0.13)


class Line(NamedTuple):
    """A filled one is closed, and its later rings are holes. `tip` is shown under the pointer."""

    rings: Sequence[Sequence[Point]]
    pen: Pen
    link: str = ""
    tip: str = ""


class Lettering(NamedTuple):
    """`at` is at the middle of the text's height."""

    at: Point
    text: str
    align: Align = "centre"
    size: float = TEXT
    colour: str = INK

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        width = text_width(self.text, self.size)
        left = self.at[0] - width * {"left": 0.0, "centre": 0.5, "right": 1.0}[self.align]
        return left, self.at[1] - 0.55 * self.size, left + width, self.at[1] + 0.55 * self.size


def text_width(text: str, size: float = TEXT) -> float:
    """An estimate, since the reader's font is unknown."""
    return size * sum(1.0 if letter >= "\u2e80" else 0.32 if letter in " .,:il/'" else 0.6 for letter in text)


def shortened(text: str, width: float, size: float = TEXT) -> str:
    if text_width(text, size) <= width:
        return text
    text = text[: int(width / (0.3 * size))]
    while text and text_width(text + "…", size) > width:
        text = text[:-1]
    return text + "…"


class View(NamedTuple):
    """From metres, y up, to paper. `origin` is where (0, 0) falls."""

    scale: float
    origin: Point

    @classmethod
    def fitting(cls, bounds: Sequence[float], centre: Point, scale: float) -> "View":
        x, y = (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2
        return cls(scale, (centre[0] - scale * x, centre[1] + scale * y))

    def at(self, x: float, y: float) -> Point:
        return self.origin[0] + self.scale * x, self.origin[1] - self.scale * y

    def all(self, points: Iterable[Sequence[float]]) -> list[Point]:
        return [self.at(point[0], point[1]) for point in points]


def bounds_of(points: Iterable[Sequence[float]]) -> tuple[float, float, float, float]:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def scale_for(bounds: Sequence[float], width: float, height: float) -> float:
    return min(width / max(bounds[2] - bounds[0], 1e-3), height / max(bounds[3] - bounds[1], 1e-3))


@dataclass
class Drawing:
    """Text lies over all lines."""

    height: float
    width: float = PAGE_WIDTH
    lines: list[Line] = field(default_factory=list)
    texts: list[Lettering] = field(default_factory=list)

    def line(self, points: Sequence[Point], pen: Pen = THIN) -> None:
        self.lines.append(Line([points], pen))

    def box(self, left: float, top: float, right: float, bottom: float, pen: Pen) -> None:
        self.line([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], pen)

    def circle(self, centre: Point, radius: float, pen: Pen) -> None:
        angles = [math.tau * step / 24 for step in range(25)]
        self.line([(centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles], pen)

    def arrow(self, points: Sequence[Point], pen: Pen) -> None:
        (x0, y0), (x, y) = points[-2:]
        angle = math.atan2(y - y0, x - x0)
        barbs = [(x - 2.2 * math.cos(angle + a), y - 2.2 * math.sin(angle + a)) for a in (-0.3, 0.3)]
        self.line(points, pen)
        self.line([(x, y), *barbs], Pen(pen.stroke, 0.1, pen.stroke))

    def level_mark(self, at: Point, colour: str = INK) -> None:
        x, y = at
        self.line([(x, y), (x - 1.1, y - 1.6), (x + 1.1, y - 1.6)], Pen(colour, 0.15, "#ffffff"))

    def dimension(self, start: Point, end: Point, text: str) -> None:
        """A level one has its text below, and an upright one to its left."""
        self.line([start, end])
        for x, y in (start, end):
            self.line([(x - 0.7, y + 0.7), (x + 0.7, y - 0.7)], Pen(width=0.3))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if abs(start[0] - end[0]) > abs(start[1] - end[1]):
            self.write(Lettering((x, y + 2.2), text))
        else:
            self.write(Lettering((x - 1.2, y), text, "right"))

    def is_clear(self, text: Lettering) -> bool:
        left, top, right, bottom = text.bounds
        near = (each.bounds for each in self.texts if abs(each.at[1] - text.at[1]) < 2 * TEXT)
        return not any(a < right and left < c and b < bottom and top < d for a, b, c, d in near)

    def write(self, text: Lettering) -> None:
        """On the paper, and moved up or down as little as keeps it off other text."""
        left, _, right, _ = text.bounds
        x = text.at[0] + max(-left, 0.0) - max(right - self.width, 0.0)
        middle = min(max(text.at[1], text.size), self.height - text.size)
        ys = (middle + sign * step * 0.4 * text.size for step in range(20) for sign in (1, -1))
        moved = (text._replace(at=(x, y)) for y in ys if text.size <= y <= self.height - text.size)
        self.texts.append(next(filter(self.is_clear, moved), text._replace(at=(x, middle))))
