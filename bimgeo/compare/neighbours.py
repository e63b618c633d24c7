"""Which neighbour's change reached a foundation."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import shapely

from bimgeo.compare.snapshot import Post, Snapshot

# Beyond this, in m, no neighbour is blamed.
_REACH = 60.0
_NAMED, _WORTH_NAMING = 3, 0.25
# The checks that another foundation can move.
AFFECTED = ("settlement", "tilt", "overlap", "soft_layer", "slope", "slip", "adjacent", "neighbour")


@dataclass(frozen=True)
class Disturbance:
    """A foundation that changed by itself. `cause` has {} for its label, and `force` is in kN."""

    id: str
    label: str
    plan: shapely.Geometry
    cause: str
    force: float


def weight(posts: Iterable[Post]) -> float:
    """A measure of the lasting load, good enough to rank neighbours by."""
    return sum(
        forces.get("N", 0.0)
        for post in posts
        for case, forces in post.loads.items()
        if not case.startswith(("wind", "seismic", "basic"))
    )


class Neighbours:
    def __init__(
        self, disturbances: Sequence[Disturbance], old: Snapshot, new: Snapshot, renamed: Mapping[str, str]
    ) -> None:
        self._disturbances = disturbances
        self._tree = shapely.STRtree([each.plan for each in disturbances])
        self._partners: dict[str, set[str]] = defaultdict(set)
        for snapshot, names in ((old, renamed), (new, {})):
            for check in snapshot.checks:
                ids = [names.get(key, key) for key in check.ids]
                if len(ids) == 2 and check.status in ("fail", "not_checked"):
                    for key in ids:
                        self._partners[key].update(ids)

    def cause(self, key: str, plan: shapely.Geometry, own_force: float) -> str:
        """One that shares a failed check with it, else those whose change weighs most here; else nothing."""
        found = self._tree.query(plan, "dwithin", distance=_REACH)
        distances = shapely.distance(plan, self._tree.geometries[found]).tolist()
        # Stress in the ground falls off about as the square of the distance.
        effects: list[tuple[float, Disturbance]] = [
            (each.force / (1 + distance) ** 2, each)
            for each, distance in zip((self._disturbances[n] for n in found), distances, strict=True)
            if each.id != key
        ]
        partners = [pair for pair in effects if pair[1].id in self._partners[key]]
        ranked = partners or [pair for pair in effects if pair[0] > _WORTH_NAMING * own_force]
        if not ranked:
            return ""
        ranked.sort(key=lambda pair: (-pair[0], pair[1].label))
        most, first = ranked[0]
        alike = [
            each for effect, each in ranked if effect >= _WORTH_NAMING * most and each.cause == first.cause
        ]
        return first.cause.replace("{}", ", ".join(each.label for each in alike[:_NAMED]))
