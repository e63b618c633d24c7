"""Mindlin's vertical stress from loads inside a half-space, as piles apply them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bimgeo.mechanics.clusters import Cluster
from bimgeo.mechanics.load_field import TILE, LoadedArea, LoadField, Verticals
from bimgeo.model.arrays import Floats, Ints, Numbers, slices

POISSON = 0.3
# Piles beyond this distance are gathered in rings, by the metre of their tips' level.
_NEAR = 3.0
_RING_RATIO = 1.1
_CELLS = 12_000


def _shaft_points(count: int) -> tuple[Floats, Floats]:
    """Relative depths that crowd towards the tip, and the shares of a friction that grows with depth."""
    x, weights = np.polynomial.legendre.leggauss(count)
    from_tip = (x + 1) / 2
    depths = 1 - from_tip**2
    return depths, 2 * depths * from_tip * weights


# From so many of its lengths away, a shaft is these point loads.
_SHAFTS = {0.0: _shaft_points(14), 0.2: _shaft_points(6), 0.8: _shaft_points(4)}


def point_integral(r: Numbers, z: Numbers, c: Numbers, poisson: float = POISSON) -> Floats:
    """A primitive over the depth z of the stress at distance r from a unit load at depth c."""
    r2, w = r * r, z + c
    direct, image = 1 / (r2 + (z - c) ** 2), 1 / (r2 + w * w)
    near = np.sqrt(direct) * (2 * poisson - 4 + r2 * direct)
    sine2 = r2 * image
    far = (
        10 * poisson - 8
        + (3 - 4 * poisson) * sine2
        + c * image * (w * (6 * sine2 - 4 - 4 * poisson) + c * (4 - 6 * sine2))
    )  # fmt: skip
    return np.asarray((near + np.sqrt(image) * far) / (8 * np.pi * (1 - poisson)))


class LoadedPiles(NamedTuple):
    """One entry a pile. The half-space of each has its surface at its `head` level."""

    points: Floats
    head: Floats
    length: Floats
    radius: Floats
    on_tip: Floats
    on_shaft: Floats


class _Seen(NamedTuple):
    """A pile, or a ring of them, as the vertical numbered `line` sees it."""

    line: Ints
    distance: Floats
    head: Floats
    length: Floats
    radius: Floats
    on_tip: Floats
    on_shaft: Floats

    def as_points(self) -> Iterator[tuple[Ints, Floats, Floats, Floats, Floats]]:
        """Line, distance, head, depth and force.

        On a pile's own axis its shaft is a ring; its base settles as a ring of half the radius does.
        """
        yield self.line, np.maximum(self.distance, self.radius / 2), self.head, self.length, self.on_tip
        rule = np.searchsorted(list(_SHAFTS), self.distance / self.length, "right") - 1
        for number, (depths, shares) in enumerate(_SHAFTS.values()):
            at = (rule == number) & (self.on_shaft > 0)
            line, distance, head = (
                np.repeat(each[at], len(depths))
                for each in (self.line, np.maximum(self.distance, self.radius), self.head)
            )
            depth, force = np.outer(self.length[at], depths), np.outer(self.on_shaft[at], shares)
            yield line.astype(np.intp), distance, head, depth.ravel(), force.ravel()


class PileField(LoadField):
    """The stress from piles, and from any loaded areas beside them."""

    def __init__(self, piles: Sequence[LoadedPiles], areas: Sequence[LoadedArea] = ()) -> None:
        self._piles = own = LoadedPiles(*map(np.concatenate, zip(*piles, strict=True)))
        self._areas = LoadField(areas) if areas else None
        force = own.on_tip + own.on_shaft
        loads = np.column_stack([own.points, own.head - own.length, force, np.zeros(len(force))])
        self._clusters = Cluster(loads, np.arange(len(force)))

    def under(self, points: Floats) -> Verticals:
        tiles = np.unique(points // TILE, axis=0, return_inverse=True)[1].ravel()
        seen = [
            each
            for tile in range(tiles.max() + 1)
            for each in self._seen(points, np.flatnonzero(tiles == tile))
        ]
        loads = _Seen(*map(np.concatenate, zip(*seen, strict=True))).as_points()
        line, distance, head, depth, force = map(np.concatenate, zip(*loads, strict=True))
        by_areas = self._areas.under(points) if self._areas else None

        def integrals(levels: Floats) -> Floats:
            total, count = np.zeros(levels.size), levels.shape[1]
            # In pieces that stay in the processor's cache.
            step = max(_CELLS // count, 1)
            for at in slices(len(line), step):
                z = np.maximum(head[at, None] - levels[line[at]], 0.0)
                parts = force[at, None] * point_integral(distance[at, None], z, depth[at, None])
                total += np.bincount(
                    (line[at, None] * count + np.arange(count)).ravel(), parts.ravel(), total.size
                )
            sums = total.reshape(levels.shape)
            return np.asarray(sums - sums[:, :1] + (by_areas(levels) if by_areas else 0.0))

        return integrals

    def _around(self, points: Floats) -> LoadedPiles:
        """Far clusters are lumped into piles with the site's mean length and share on the tip."""
        piles, middle = self._piles, (points.min(axis=0) + points.max(axis=0)) / 2
        singles, lumps = self._clusters.seen_from(middle[0], middle[1], np.hypot(*(points - middle).T).max())
        length, force = np.full(len(lumps), piles.length.mean()), lumps[:, 3]
        on_tip = force * piles.on_tip.sum() / (self._clusters.lump[3] or 1.0)
        far = lumps[:, :2], lumps[:, 2] + length, length, 0 * length, on_tip, force - on_tip
        return LoadedPiles(*(np.concatenate([a[singles], b]) for a, b in zip(piles, far, strict=True)))

    def _seen(self, points: Floats, lines: Ints) -> Iterator[_Seen]:
        """The near piles singly, and the rest in rings."""
        piles = self._around(points[lines])
        east, north = (piles.points[:, axis] - points[lines, axis, None] for axis in (0, 1))
        distance = np.sqrt(east * east + north * north)
        ring = (np.log(np.maximum(distance * (_RING_RATIO / _NEAR), 1.0)) / np.log(_RING_RATIO)).astype(
            np.intp
        )
        row, near = np.nonzero(ring == 0)
        yield _Seen(lines[row], distance[row, near], *(each[near] for each in piles[1:]))
        band = np.unique(np.round(piles.head - piles.length), return_inverse=True)[1]
        rings, bands = ring.max() + 1, band.max() + 1
        key = ((np.arange(len(lines))[:, None] * bands + band) * rings + ring).ravel()

        def summed(values: Floats) -> Floats:
            return np.asarray(np.bincount(key, np.broadcast_to(values, distance.shape).ravel()), float)

        force = piles.on_tip + piles.on_shaft
        totals = summed(force)
        used = np.flatnonzero((totals > 0) & (np.arange(len(totals)) % rings > 0))
        apart, head, length = (
            summed(force * each)[used] / totals[used] for each in (distance, piles.head, piles.length)
        )
        on_tip = summed(piles.on_tip)[used]
        yield _Seen(
            lines[used // (bands * rings)], apart, head, length, 0 * apart, on_tip, totals[used] - on_tip
        )
