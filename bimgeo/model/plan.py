"""Axes and rectangles in plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bimgeo.model.arrays import Floats

# Faces that are drawn to meet may miss by this much.
JOINT = 0.005


class Box(NamedTuple):
    """A rectangle along the axes of a frame."""

    u0: float
    v0: float
    u1: float
    v1: float

    @classmethod
    def centred(cls, length: float, width: float) -> "Box":
        return cls(-length / 2, -width / 2, length / 2, width / 2)

    @property
    def length(self) -> float:
        return self.u1 - self.u0

    @property
    def width(self) -> float:
        return self.v1 - self.v0

    @property
    def area(self) -> float:
        return self.length * self.width

    @property
    def centre(self) -> tuple[float, float]:
        return (self.u0 + self.u1) / 2, (self.v0 + self.v1) / 2

    @property
    def corners(self) -> Floats:
        """Anticlockwise."""
        return np.array([(self.u0, self.v0), (self.u1, self.v0), (self.u1, self.v1), (self.u0, self.v1)])

    def turned(self, quarters: int = 1) -> "Box":
        """As axes see it that are turned anticlockwise by that many right angles."""
        box = self
        for _ in range(quarters):
            box = Box(box.v0, -box.u1, box.v1, -box.u0)
        return box

    def grown(self, margin: float) -> "Box":
        return Box(self.u0 - margin, self.v0 - margin, self.u1 + margin, self.v1 + margin)

    def clipped(self, other: "Box") -> "Box":
        u0, v0 = max(self.u0, other.u0), max(self.v0, other.v0)
        return Box(u0, v0, max(u0, min(self.u1, other.u1)), max(v0, min(self.v1, other.v1)))


@dataclass(frozen=True)
class Frame:
    """Plan axes u, v with their origin at (x, y), and u turned `angle` radians from world x."""

    x: float = 0.0
    y: float = 0.0
    angle: float = 0.0

    @property
    def axes(self) -> Floats:
        """The unit vectors u and v, as rows."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([(cos, sin), (-sin, cos)])

    def to_local(self, points: Floats) -> Floats:
        return (points - (self.x, self.y)) @ self.axes.T

    def to_world(self, points: Floats) -> Floats:
        return points @ self.axes + (self.x, self.y)

    def box(self, shape: BaseGeometry) -> Box:
        """The least rectangle along these axes that holds the shape."""
        points = self.to_local(shapely.get_coordinates(shape))
        return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())

    def polygon(self, box: Box) -> shapely.Polygon:
        return shapely.Polygon(self.to_world(box.corners))

    def is_parallel(self, other: "Frame") -> bool:
        return abs(math.sin(self.angle - other.angle)) < math.sin(math.radians(10))


def own_axes(shape: BaseGeometry) -> tuple[Frame, float, float]:
    """The frame at the centre of the least enclosing rectangle, its length and its width.

    u runs along the length; for a square, along the side nearer to world x.
    """
    hull = shapely.get_coordinates(shape.convex_hull)
    return _least_rectangle((hull if len(hull) > 1 else np.repeat(hull, 2, axis=0)).tolist())


def axes_of_hulls(hulls: Sequence[BaseGeometry]) -> list[tuple[Frame, float, float]]:
    """`own_axes` of many convex outlines."""
    points = shapely.get_coordinates(hulls).tolist()
    ends = np.cumsum(shapely.get_num_coordinates(hulls)).tolist()
    return [_least_rectangle(points[start:end]) for start, end in pairwise([0, *ends])]


def _least_rectangle(ring: Sequence[Sequence[float]]) -> tuple[Frame, float, float]:
    x0, y0 = ring[0]
    (u, v), angle, length, width = _rectangle_about(tuple([(x - x0, y - y0) for x, y in ring]))
    return Frame(x0 + u, y0 + v, angle), length, width


# A building repeats a few outlines many times.
@lru_cache(maxsize=4096)
def _rectangle_about(ring: tuple[tuple[float, float], ...]) -> tuple[list[float], float, float, float]:
    hull = np.array(ring)
    edges = hull[1:] - hull[:-1]
    angles = (np.arctan2(edges[:, 1], edges[:, 0]) + math.pi / 4 - 1e-7) % (math.pi / 2) - math.pi / 4 + 1e-7
    cos, sin = np.cos(angles), np.sin(angles)
    along = hull @ np.array([(cos, sin), (-sin, cos)])
    low = along.min(axis=1)
    sizes = along.max(axis=1) - low
    best = int((sizes[0] * sizes[1]).argmin())
    angle, (length, width) = float(angles[best]), (round(size, 6) for size in sizes[:, best].tolist())
    middle = (low[:, best] + sizes[:, best] / 2) @ Frame(angle=angle).axes
    return (
        middle.tolist(),
        angle + math.pi / 2 * (width > length + 1e-4),
        max(length, width),
        min(length, width),
    )


def mean_thickness(shape: BaseGeometry) -> float:
    """Of a long, thin shape, however it bends."""
    return float(2 * shape.area / shape.length)


def is_straight(footprint: BaseGeometry) -> bool:
    """Whether every pier of a wall has the whole thickness of its enclosing rectangle."""
    frame, _, width = own_axes(footprint)
    return bool(footprint.area > 0.7 * width * sum(frame.box(piece).length for piece in polygons(footprint)))


def polygons(shape: BaseGeometry) -> list[shapely.Polygon]:
    """The pieces of a shape that have area, largest first."""
    if isinstance(shape, shapely.Polygon):
        return [] if shape.is_empty else [shape]
    pieces = [piece for part in getattr(shape, "geoms", ()) for piece in polygons(part)]
    return sorted(pieces, key=lambda piece: -piece.area)


def ring_points(polygon: shapely.Polygon) -> list[Floats]:
    """Of its outline and then of its holes, each closed."""
    has_holes = shapely.get_num_interior_rings(polygon)
    return list(map(shapely.get_coordinates, shapely.get_rings(polygon) if has_holes else (polygon,)))


def healed(shape: BaseGeometry) -> BaseGeometry:
    """Without the hairline gaps that are left between the triangles or the elements it was made of."""
    if shape.is_empty:
        return shape
    # Near the origin, since offsets lose precision at survey coordinates.
    origin = np.array(shape.bounds[:2])
    near = shapely.transform(shape, lambda points: points - origin)
    closed = near.buffer(JOINT, join_style="mitre").simplify(1e-4).buffer(-JOINT, join_style="mitre")
    return shapely.transform(closed.simplify(1e-4), lambda points: points + origin)


def inscribed_box(shape: BaseGeometry, frame: Frame) -> Box:
    """The shape's bounding box in the frame, shrunk until it fits inside the shape's convex hull.

    A rectangle along the axes is unchanged, and a circle gives its inscribed square.
    """
    points = frame.to_local(shapely.get_coordinates(shape.convex_hull)).tolist()
    us, vs = zip(*points, strict=True)
    u, v, du, dv = (
        (max(us) + min(us)) / 2,
        (max(vs) + min(vs)) / 2,
        (max(us) - min(us)) / 2,
        (max(vs) - min(vs)) / 2,
    )
    scale = 1.0
    for (u0, v0), (u1, v1) in pairwise(points):
        if needed := abs(v1 - v0) * du + abs(u1 - u0) * dv:
            scale = min(scale, abs((u0 - u) * (v1 - v0) - (v0 - v) * (u1 - u0)) / needed)
    edges = u - scale * du, v - scale * dv, u + scale * du, v + scale * dv
    return Box(*(round(each * 1e6) / 1e6 for each in edges))
