"""Vertical load through a frame that does not sway: beams in bending and torsion, and columns as springs.

A joint has three freedoms: its drop w, and the slopes of w along x and y.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from bimgeo.model.arrays import Floats, Ints

Sparse = Any

_SHORTEST = 0.1


class Beams(NamedTuple):
    """`freedoms` is (n, 6), first end then second; `span` is the vector between the ends in plan."""

    freedoms: Ints
    span: Floats
    bending: Floats
    torsion: Floats


class Columns(NamedTuple):
    """`bending` is (n, 2, 2): the rigidity against slopes along x and y."""

    freedoms: Ints
    length: Floats
    axial: Floats
    bending: Floats


def _lengths_and_directions(span: Floats) -> tuple[Floats, Floats, Floats]:
    angle = np.arctan2(span[:, 1], span[:, 0])
    return np.maximum(np.hypot(span[:, 0], span[:, 1]), _SHORTEST), np.cos(angle), np.sin(angle)


def _assembled(freedoms: Ints, blocks: Floats, size: int) -> Sparse:
    rows, columns = np.repeat(freedoms, 6, axis=1), np.tile(freedoms, 6)
    return sparse.coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size)).tocsc()


def beam_stiffness(beams: Beams, size: int) -> Sparse:
    length, cos, sin = _lengths_and_directions(beams.span)
    zero, chord = np.zeros_like(length), 1 / length
    # Each end's rotation from the chord, and the twist between the ends.
    first = np.stack([chord, cos, sin, -chord, zero, zero], axis=1)
    second = np.stack([chord, zero, zero, -chord, cos, sin], axis=1)
    twist = np.stack([zero, -sin, cos, zero, sin, -cos], axis=1)

    def outer(a: Floats, b: Floats) -> Floats:
        return a[:, :, None] * b[:, None, :]

    bent = (
        4 * outer(first, first)
        + 2 * outer(first, second)
        + 2 * outer(second, first)
        + 4 * outer(second, second)
    )
    blocks = (beams.bending / length)[:, None, None] * bent + (beams.torsion / length)[:, None, None] * outer(
        twist, twist
    )
    return _assembled(beams.freedoms, blocks, size)


def column_stiffness(columns: Columns, size: int) -> Sparse:
    length = np.maximum(columns.length, _SHORTEST)
    blocks = np.zeros((len(length), 6, 6))
    for i in (0, 3):
        for j in (0, 3):
            blocks[:, i, j] = (1 if i == j else -1) * columns.axial / length
            blocks[:, i + 1 : i + 3, j + 1 : j + 3] = (
                (4 if i == j else 2) * columns.bending / length[:, None, None]
            )
    return _assembled(columns.freedoms, blocks, size)


def beam_points(beams: Beams, which: Ints, share: Floats, size: int) -> tuple[Sparse, Sparse, Sparse]:
    """The drop and the two slopes at points along beams, as rows over the freedoms.

    Their transposes turn a force and moments at those points into loads on the joints.
    """
    length, cos, sin = _lengths_and_directions(beams.span[which])
    far = share * share * (3 - 2 * share)
    first, second = length * share * (1 - share) ** 2, -length * share**2 * (1 - share)
    zero = np.zeros_like(share)
    shapes = (
        (1 - far, first * cos, first * sin, far, second * cos, second * sin),
        (zero, 1 - share, zero, zero, share, zero),
        (zero, zero, 1 - share, zero, zero, share),
    )
    columns, starts = beams.freedoms[which].ravel(), np.arange(0, 6 * len(which) + 1, 6)
    drop, along_x, along_y = (
        sparse.csr_array(
            (np.stack(shape, axis=1).ravel(), columns.copy(), starts.copy()), shape=(len(which), size)
        )
        for shape in shapes
    )
    return drop, along_x, along_y


def solve(stiffness: Sparse, loads: Floats) -> Floats:
    """Displacements for each column of loads. The stiffness must be positive definite."""
    factors = splu(sparse.csc_array(stiffness), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    return np.asarray(factors.solve(loads))
