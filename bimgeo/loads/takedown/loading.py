"""Weights and floor loads placed on the structure, with an account of every element."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from bimgeo.loads.takedown.parts import Deck
from bimgeo.loads.takedown.path import LoadPath
from bimgeo.loads.takedown.storeys import Storeys
from bimgeo.loads.takedown.structure import Structure
from bimgeo.loads.takedown.uses import FloorLoads
from bimgeo.model.arrays import Floats, Ints, ranges, slices
from bimgeo.model.building import Element

# The sets of load in each storey. The last two are bookkeeping: ψq × live, and floor area.
DEAD, REDUCIBLE, FIXED, LASTING, AREA = range(5)
SETS = 5

_AT_ONCE = 150_000
_SAMPLES = 300_000
_DENSITIES = (4.0, 60.0)
_LONGEST_CANTILEVER = 3.0
_LOOSE_REACH = 4.0
_NEAR_GROUND = 0.5
_GOLDEN = (math.sqrt(5) - 1) / 2


class Loading:
    """`applied`, `on_ground` and `lost` are storeys × sets. The rest is `on_joints`, by freedom."""

    def __init__(
        self, path: LoadPath, structure: Structure, storeys: Storeys, floors: FloorLoads, ground: float
    ) -> None:
        self._structure, self._storeys, self._floors, self._ground = structure, storeys, floors, ground
        self.applied, self.on_ground, self.lost = np.zeros((3, len(storeys.levels), SETS))
        self.grounded_elements: dict[Element, float] = {}
        self.lost_elements: dict[Element, float] = {}
        self._entries: list[tuple[Ints, Ints, Floats, Floats]] = []
        self._waiting = 0
        self.on_joints = np.zeros((structure.freedoms, self.applied.size))
        self._layout: tuple[Floats, Floats] | None = None
        self._add_members(path)
        area = sum(deck.plan.area for deck in path.decks)
        self._density = float(np.clip(_SAMPLES / max(area, 1.0), *_DENSITIES))
        for deck in path.decks:
            self._add_deck(deck)
        self._flush()

    def _add(self, points: Ints, sets: Ints, forces: Floats, arms: Floats) -> None:
        self._entries.append((points, sets, forces, arms))
        self._waiting += len(points)
        if self._waiting >= _AT_ONCE:
            self._flush()

    def _flush(self) -> None:
        """Turns the waiting forces, and their moments about the load points, into loads on the joints."""
        if self._waiting:
            points, sets, forces, arms = (np.concatenate(each) for each in zip(*self._entries, strict=True))
            is_loaded = np.bincount(points) > 0
            loaded, rows = np.flatnonzero(is_loaded), (np.cumsum(is_loaded) - 1)[points]
            for shape, values in zip(
                self._structure.shapes(loaded), (forces, *(forces * arms.T)), strict=True
            ):
                kept = values != 0
                given = sparse.coo_array(
                    (values[kept], (rows[kept], sets[kept])), (len(loaded), self.applied.size)
                )
                on_joints = (shape.T @ given).tocoo()
                self.on_joints[on_joints.row, on_joints.col] += on_joints.data
        self._entries, self._waiting = [], 0

    def _add_members(self, path: LoadPath) -> None:
        structure = self._structure
        # The points of each piece follow one another.
        pieces: list[tuple[Element, Sequence[int], float, float]] = []
        for post in path.posts:
            for (low, _), (high, joint) in pairwise(sorted(post.joints)):
                pieces.append(
                    (
                        post.element,
                        [joint],
                        (low + high) / 2,
                        post.weight * (high - low) / (post.top - post.bottom),
                    )
                )
        pieces += [
            (each.element, structure.points_of(each), min(each.levels), each.weight) for each in path.girders
        ]
        held = np.flatnonzero(structure.is_held)
        tree = KDTree(structure.points[held]) if path.loose and len(held) else None
        for element, weight in path.loose:
            centre = element.solid.vertices.mean(axis=0)
            distance, nearest = tree.query(centre) if tree else (math.inf, 0)
            pieces.append((element, [held[nearest]] if distance < _LOOSE_REACH else [], centre[2], weight))
        carried: list[tuple[int, int, int, float]] = []
        for element, at, level, weight in pieces:
            storey = self._storeys.of_member(level)
            self.applied[storey, DEAD] += weight
            if at and structure.is_held[at[0]]:
                carried.append((at[0], len(at), storey * SETS + DEAD, weight / len(at)))
            elif weight:
                self._leave(
                    element,
                    storey,
                    weight * np.eye(SETS)[DEAD],
                    element.solid.bottom < self._ground + _NEAR_GROUND,
                )
        for start in range(0, len(carried), _AT_ONCE // 20):
            first, count, sets, force = map(
                np.array, zip(*carried[start : start + _AT_ONCE // 20], strict=True)
            )
            piece, points = ranges(first, first + count)
            self._add(points, sets[piece], force[piece], np.zeros((len(points), 2)))

    def _leave(self, element: Element, storey: int, loads: Floats, is_on_ground: bool) -> None:
        totals, elements = (
            (self.on_ground, self.grounded_elements) if is_on_ground else (self.lost, self.lost_elements)
        )
        totals[storey] += loads
        elements[element] = elements.get(element, 0.0) + float(loads[:LASTING].sum())

    def _add_deck(self, deck: Deck) -> None:
        structure, storey = self._structure, self._storeys.of_floor(deck.element.solid.top)
        samples = _samples(deck, self._density)
        loads = np.zeros((SETS, len(samples)))
        if not deck.is_topping:
            loads[:AREA], loads[AREA] = self._floors.at(deck, samples), 1.0
        loads *= deck.plan.area / len(samples)
        loads[DEAD] += deck.weight / len(samples)
        self.applied[storey] += loads.sum(axis=1)
        carriers = structure.carriers(deck)
        carriers = carriers[structure.is_held[carriers]]
        if not len(carriers):
            is_on_ground = deck.is_on_ground or any(
                each.is_on_ground for each in deck.lies_on if deck.is_topping
            )
            self._leave(deck.element, storey, loads.sum(axis=1), is_on_ground)
            return
        places = structure.points[carriers, :2]
        # Typical floors follow one another, and share their layout.
        if not (self._layout and all(map(_is_same, self._layout, (places, samples)))):
            self._layout, self._carriage = (places, samples), _carriage(places, samples)
        nearest, arms = self._carriage
        forces, moments = (
            np.array([np.bincount(nearest, values, len(carriers)) for values in each], dtype=float)
            for each in (loads, (values * arm for values in loads for arm in arms.T))
        )
        mean_arms = moments.reshape(SETS, 2, -1)
        mean_arms /= np.where(forces == 0, 1.0, forces)[:, None]
        # All the sets of a point go together, so that its shape is found once.
        for at in slices(len(carriers), _AT_ONCE // SETS):
            for number in range(SETS):
                sets = np.full(len(carriers[at]), storey * SETS + number)
                self._add(carriers[at], sets, forces[number, at], mean_arms[number, :, at].T)


def _is_same(first: Floats, second: Floats) -> bool:
    return first.shape == second.shape and bool(np.abs(first - second).max() < 1e-9)


def _carriage(places: Floats, samples: Floats) -> tuple[Ints, Floats]:
    """The place that carries each sample, and the arm of its moment there."""
    nearest = KDTree(places).query(samples, workers=-1 if len(samples) > _AT_ONCE // 10 else 1)[1]
    # Within its supports a slab spans; beyond them it is a cantilever, and brings its moment too.
    hull = shapely.convex_hull(shapely.linestrings(np.vstack([places, places[:1]])))
    shapely.prepare(hull)
    arms = (samples - places[nearest]) * ~shapely.contains_xy(hull, *samples.T)[:, None]
    return nearest, arms * (_LONGEST_CANTILEVER / np.maximum(np.hypot(*arms.T), _LONGEST_CANTILEVER))[:, None]


def _samples(deck: Deck, density: float) -> Floats:
    """Points spread evenly over a deck: a golden lattice, which lines up with no beam, mirrored both ways."""
    frame, length, width = deck.element.axes
    count = max(math.ceil(length * width * density / 4), 8)
    steps = np.arange(count) + 0.5
    quarter = np.column_stack([steps / count * length / 2, steps * _GOLDEN % 1 * width / 2])
    points = frame.to_world(
        np.concatenate([quarter * signs for signs in ((1, 1), (-1, 1), (1, -1), (-1, -1))])
    )
    inside = points[shapely.contains_xy(deck.plan, *points.T)]
    return inside if len(inside) else np.array(deck.plan.representative_point().coords)
