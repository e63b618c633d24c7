"""Differences of settlement against table 5.3.4: between neighbours, along walls, and across the building."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bimgeo.assess.context import Context
from bimgeo.assess.neighbours import delaunay_pairs, points_between
from bimgeo.assess.settlement import Station
from bimgeo.codes.gb50007_2011 import deformation
from bimgeo.model.arrays import Floats
from bimgeo.model.check import Check, compare, not_applicable, not_checked, severity
from bimgeo.model.plan import Frame
from bimgeo.repeats import by_content

_CLAUSE = "5.3.4"
_IN_LINE = 0.5
_UNKNOWN = "the settlement of one of them is unknown"


def check_distortion(stations: Sequence[Station], context: Context) -> None:
    design = context.settings.design
    context.assume_default(design, "structure", "Limits of settlement are those of a {} (table 5.3.4).")
    points = np.array([(station.x, station.y) for station in stations])
    points -= points[0]
    context.shared_checks.extend(_between_neighbours(stations, points, context))
    context.shared_checks.extend(_along_walls(stations, points))
    context.shared_checks.append(_overall_tilt(stations, points, context))


def _neighbours(stations: Sequence[Station], points: Floats) -> Sequence[tuple[int, int]]:
    return _pairs(points, np.array([each.foundation.frame.angle for each in stations]))


@by_content
def _pairs(points: Floats, angles: Floats) -> Sequence[tuple[int, int]]:
    """Those with no third foundation between them. A bay's diagonal is no pair; a grid line always is."""
    pairs = []
    for i, j, others in points_between(points):
        if not len(others):
            pairs.append((i, j))
            continue
        middle, span = (points[i] + points[j]) / 2, points[j] - points[i]
        line = Frame(middle[0], middle[1], math.atan2(span[1], span[0]))
        if any(abs(math.sin(2 * (line.angle - angles[k]))) < 0.1 for k in (i, j)):
            local = line.to_local(others)
            is_diagonal = (np.hypot(*local.T) > 0.999 * math.hypot(*span) / 2).any()
            if not is_diagonal and np.abs(local[:, 1]).min() > _IN_LINE:
                pairs.append((i, j))
    return pairs


def _past_walls(stations: Sequence[Station], points: Floats) -> Iterator[tuple[int, int]]:
    """A column on a plate is a neighbour of the next one, though a wall stands between them."""
    columns = [number for number, each in enumerate(stations) if each.along is None]
    if 1 < len(columns) < len(stations) and any(stations[number].support for number in columns):
        for i, j in _neighbours([stations[number] for number in columns], points[columns]):
            if stations[columns[i]].support or stations[columns[j]].support:
                yield columns[i], columns[j]


def _between_neighbours(stations: Sequence[Station], points: Floats, context: Context) -> list[Check]:
    """Wall footings at their nearest points; the supports on a plate at their worst pair."""
    pairs: dict[tuple[str, ...], list[tuple[float, int, int]]] = defaultdict(list)
    for i, j in (*_neighbours(stations, points), *_past_walls(stations, points)):
        if _are_compared(stations[i], stations[j]):
            ids = tuple(dict.fromkeys((stations[i].foundation.id, stations[j].foundation.id)))
            pairs[ids].append((round(math.dist(points[i], points[j]), 6), i, j))
    on_perimeter = _perimeter(points) if context.settings.design.structure == "infilled_frame" else set()
    checks = []
    for ids, found in sorted(pairs.items(), key=lambda item: min(item[1])[1:]):
        _, first, second = min(found)
        is_plate = stations[first].support or stations[second].support
        differences = [
            _difference(stations[i], stations[j], distance, {i, j} <= on_perimeter, ids, context)
            for distance, i, j in (found if is_plate else [min(found)])
        ]
        checks.append(max(differences, key=severity))
    return checks or [
        not_applicable("differential_settlement", _CLAUSE, "no foundation has a separate neighbour")
    ]


def _are_compared(first: Station, second: Station) -> bool:
    """Wall footings that touch are one wall, and have local tilt instead."""
    if first.foundation is second.foundation:
        return first.support != second.support
    if first.along is None or second.along is None:
        return True
    return bool(first.foundation.outline.distance(second.foundation.outline) >= 0.1)


def _difference(
    first: Station,
    second: Station,
    distance: float,
    on_perimeter: bool,
    ids: tuple[str, ...],
    context: Context,
) -> Check:
    design, a, b = context.settings.design, first.settlement, second.settlement
    walls = (first.along is not None) + (second.along is not None)
    if walls == 2 or (walls and len(ids) == 1):
        distance = max(distance, deformation.LOCAL_TILT_SPAN[0])  # walls are gauged over 6 m at least
    limit = design.differential_limit or deformation.differential_limit(
        design.structure, a.highly_compressible and b.highly_compressible, on_perimeter
    )
    return compare(
        "differential_settlement",
        _CLAUSE,
        abs(a.final - b.final),
        1000 * limit * distance,
        "mm",
        f"|s1 − s2| ≤ {limit:g}·l",
        {"s1": a.final, "s2": b.final, "l": distance},
        combination="quasi-permanent",
        reason=_UNKNOWN if a.reason or b.reason else "",
        ids=ids,
    )


def _perimeter(points: Floats) -> set[int]:
    """Points that lack a neighbour in some quarter of the compass, which takes in re-entrant corners."""
    sides = [math.dist(points[i], points[j]) for i, j in delaunay_pairs(points)]
    reach = 2.2 * float(np.median(sides or [0.0]))
    outer = set()
    for number, point in enumerate(points):
        offsets = points - point
        distances = np.hypot(*offsets.T)
        angles = np.sort(np.arctan2(*offsets[(distances > 1e-6) & (distances <= reach)].T))
        if len(angles) < 3 or np.diff(angles, append=angles[0] + 2 * math.pi).max() > math.radians(85):
            outer.add(number)
    return outer


def _along_walls(stations: Sequence[Station], points: Floats) -> list[Check]:
    """Two points 6 to 10 m apart on one line of wall footings; on a shorter line, its ends."""
    by_wall: dict[tuple[str, str, float], list[int]] = defaultdict(list)
    for number, station in enumerate(stations):
        if station.along is not None:
            by_wall[station.foundation.id, station.support, station.along].append(number)
    everyone = np.array([number for numbers in by_wall.values() for number in numbers], dtype=np.intp)
    checks: dict[str, list[Check]] = defaultdict(list)
    for (key, _, along), own in by_wall.items():
        x, y = points[own[0]]
        line = everyone[np.abs(Frame(x, y, along).to_local(points[everyone])[:, 1]) < _IN_LINE - 1e-3]
        checks[key].append(_local_tilt(own, line.tolist(), stations, points))
    return [max(each, key=severity) for each in checks.values()]


def _local_tilt(own: list[int], line: list[int], stations: Sequence[Station], points: Floats) -> Check:
    key = stations[own[0]].foundation.id
    least, most = deformation.LOCAL_TILT_SPAN
    pairs = [
        (distance, i, j)
        for i in own
        for j in line
        if 0 < (distance := math.dist(points[i], points[j])) <= most
    ]
    if not pairs:
        return not_applicable("local_tilt", _CLAUSE, "the wall footing is too short to distort", ids=(key,))
    least = min(least, max(pairs)[0]) - 1e-6
    checks = []
    for distance, i, j in (pair for pair in pairs if pair[0] >= least):
        a, b = stations[i].settlement, stations[j].settlement
        limit = deformation.local_tilt_limit(a.highly_compressible and b.highly_compressible)
        checks.append(
            compare(
                "local_tilt",
                _CLAUSE,
                abs(a.final - b.final) / (1000 * distance),
                limit,
                "",
                "|s1 − s2|/l ≤ limit",
                {"s1": a.final, "s2": b.final, "l": distance},
                combination="quasi-permanent",
                reason=_UNKNOWN if a.reason or b.reason else "",
                ids=tuple(dict.fromkeys((key, stations[j].foundation.id))),
            )
        )
    return max(checks, key=severity)


def _overall_tilt(stations: Sequence[Station], points: Floats, context: Context) -> Check:
    """The slope of the plane that best fits all settlements."""
    structure = context.settings.design.structure
    if structure in ("bent", "determinate"):
        return not_applicable(
            "tilt", _CLAUSE, "the table limits overall tilt only for storeyed buildings and towers"
        )
    settlements = np.array([station.settlement.final for station in stations])
    centred = points - points.mean(axis=0)
    _, spreads, directions = np.linalg.svd(centred, full_matrices=False)
    directions = directions[
        spreads / math.sqrt(len(points)) > _IN_LINE
    ]  # a single row tilts only along itself
    if not len(directions):
        return not_applicable("tilt", _CLAUSE, "there is a single foundation")
    if np.isnan(settlements).any():
        return not_checked("tilt", _CLAUSE, "the settlement of a foundation is unknown")
    slope = np.linalg.lstsq(centred @ directions.T, settlements - settlements.mean())[0]
    return compare(
        "tilt",
        _CLAUSE,
        float(np.linalg.norm(slope)) / 1000,
        deformation.tilt_limit(structure, context.height),
        "",
        ("slope of the plane fitted to all settlements ≤ limit"),
        {"Hg": context.height},
        combination="quasi-permanent",
    )
