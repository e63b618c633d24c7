"""Supports found by GlobalId, name, tag, grid position or point."""

import unicodedata
from collections import defaultdict

import shapely

from bimgeo.model.building import Building, Support
from bimgeo.model.loads import LoadRow
from bimgeo.repeats import by_identity

_TIE = 0.02


def _key(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


class Finder:
    def __init__(self, building: Building) -> None:
        self._supports = building.supports
        self._found: dict[tuple[float, ...], list[Support]] = {}
        self._tree = shapely.STRtree(
            [
                support.footprint.convex_hull if support.kind == "column" else support.footprint
                for support in building.supports
            ]
        )
        # GlobalIds differ by case alone, so they are looked up as written, and first.
        self._by_id = {
            key: support
            for support in building.supports
            for key in support.aliases
            if len(key) == 22 and key.isascii() and " " not in key
        }
        self._by_id |= {key: on[0][0] for key, on in building.carried.items() if len(on) == 1}
        self._by_id |= {support.id: support for support in building.supports}
        self._by_name: list[dict[str, dict[str, Support]]] = [defaultdict(dict) for _ in range(2)]
        for support in building.supports:
            alone = [
                building.by_id[seat.foundation]
                for seat in support.seats
                if len(building.carried[seat.foundation]) == 1
            ]
            own = (support.name, support.tag, *_grid_names(support.grid))
            others = (*support.aliases, *(key for each in alone for key in (each.name, each.tag)))
            for names, keys in zip(self._by_name, (own, others), strict=True):
                for key in filter(None, keys):
                    if key not in self._by_id:
                        names[_key(key)][support.id] = support

    def find(self, row: LoadRow, reach: float) -> list[Support]:
        named = self.named(row.support)
        if row.point is None or row.support in self._by_id:
            return named
        near, ids = self.near(row.point, reach), {each.id for each in named}
        # A name and a position that disagree are ambiguous.
        return [each for each in near if each.id in ids] or [*named, *near]

    def named(self, name: str) -> list[Support]:
        if name in self._by_id:
            return [self._by_id[name]]
        return list(next((names[_key(name)] for names in self._by_name if _key(name) in names), {}).values())

    def own(self, element: str) -> list[Support]:
        """The support of a property's element. A load on a column further up is not the load at the foot."""
        support = self._by_id.get(element)
        return [support] if support and element not in support.aliases else []

    def near(self, xy: tuple[float, float], reach: float) -> list[Support]:
        """Every case of a support asks for the same point."""
        if (key := (*xy, reach)) not in self._found:
            self._found[key] = self._nearest(xy, reach)
        return list(self._found[key])

    def _nearest(self, xy: tuple[float, float], reach: float) -> list[Support]:
        point = shapely.Point(xy)
        found = [self._supports[i] for i in sorted(self._tree.query(point, "dwithin", reach).tolist())]
        if len(found) < 2:
            return found
        centred = [each for each in found if point.distance(shapely.Point(each.x, each.y)) <= reach]
        distances = [
            point.distance(shapely.Point(each.x, each.y) if centred else each.footprint)
            for each in centred or found
        ]
        return [
            each for each, d in zip(centred or found, distances, strict=True) if d <= min(distances) + _TIE
        ]


@by_identity
def finder_of(building: Building) -> Finder:
    return Finder(building)


def _grid_names(labels: tuple[str, ...]) -> list[str]:
    return (
        [joint.join(pair) for pair in (labels, labels[::-1]) for joint in ("/", "-", ",", "x", "×", "交", "")]
        if labels
        else []
    )
