"""Footings and neighbouring buildings that stand beside a pit and load its side."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely

from bimgeo.assess.context import Context
from bimgeo.assess.pit.outline import grown
from bimgeo.model.sketch import Point

# In depths of the pit, as far as 9.2.6 has the surroundings surveyed.
_REACH = 2.0


class Beside(NamedTuple):
    """`spread` is its pressure, in kPa, once that has spread at 45° as far as the pit's edge."""

    outline: shapely.Geometry
    pressure: float
    spread: float
    nearest: Point


def loads_beside(plan: shapely.Polygon, floor: float, depth: float, context: Context) -> list[Beside]:
    """The heaviest first."""
    found = []
    for outline, level, pressure in _loads(context):
        outside = outline.difference(plan)
        if level > floor and outside.area > 0.01 and (gap := plan.distance(outside)) < _REACH * depth:
            x, y = shapely.shortest_line(plan.exterior, outside).coords[0]
            found.append(
                Beside(outside, pressure, pressure * outside.area / grown(outside, gap).area, (x, y))
            )
    if found:
        message = (
            "Footings and buildings within two depths of the pit spread their load at 45° to its edge, and "
            "add that to the surcharge."
        )
        context.notes.assume("pit_surroundings", True, message)
    return sorted(found, key=lambda each: -each.spread)


def warn_of_surroundings(rim: shapely.Geometry, depth: float, context: Context) -> None:
    near = rim.buffer(_REACH * depth)
    if any(each.plan.intersects(near) for each in context.settings.neighbours):
        message = (
            "A neighbour stands within two depths of the pit. How far digging and dewatering move it is not "
            "checked (9.1.7)."
        )
        context.notes.warn("pit_neighbour", message)
    if any(each.plan.difference(rim).intersects(near) for each in context.settings.floor_loads):
        message = (
            "A floor load lies within two depths of the pit, and is taken to come after backfilling. If it "
            "is there sooner, add it to the pit's surcharge."
        )
        context.notes.warn("pit_floor_load", message)
    sloping = (each.plan for each in context.features if each.kind in ("slope", "landslide", "wall"))
    if any(near.intersects(plan) for plan in sloping):
        message = (
            "A slope or retaining wall lies within two depths of the pit. Each is checked without the other: "
            "add any higher ground to the pit's surcharge, and check the slope while the pit is open."
        )
        context.notes.warn("pit_on_hillside", message)


def _loads(context: Context) -> Iterator[tuple[shapely.Geometry, float, float]]:
    for each in context.building.foundations:
        if not each.piles and (pressure := context.findings[each.id].values.get("pk")):
            yield each.outline, each.base_level, pressure
    for neighbour in context.settings.neighbours:
        yield neighbour.plan, neighbour.base_level, neighbour.pressure


def surcharge_at(place: Point, loads: list[Beside], depth: float) -> float:
    """Together they cannot press harder than the heaviest does on its own base."""
    near = [each for each in loads if each.outline.distance(shapely.Point(place)) < _REACH * depth]
    return min(sum(each.spread for each in near), max((each.pressure for each in near), default=0.0))
