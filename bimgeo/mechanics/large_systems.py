"""Stiffness equations whose factors would fill the memory."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spilu

from bimgeo.mechanics import grillage
from bimgeo.model.arrays import Floats, slices

LARGE = 50_000
# In a frame, a joint hardly feels those far from it, so most of the factors can be dropped.
_NEGLIGIBLE, _MOST_FILL = 1e-6, 20
_MOST_STEPS, _ENOUGH = 6, 1e-9
_SETS_AT_ONCE = 8


def solve(stiffness: grillage.Sparse, loads: Floats) -> Floats:
    """`grillage.solve`, from incomplete factors where refining leads to the same answer."""
    found = _refined(stiffness, loads) if len(loads) > LARGE else None
    return grillage.solve(stiffness, loads) if found is None else found


def _refined(stiffness: grillage.Sparse, loads: Floats) -> Floats | None:
    """None where the steps do not converge."""
    scale = stiffness.diagonal()[:, None] ** -0.5
    scaling = sparse.diags_array(scale[:, 0])
    single = sparse.csc_array(scaling @ stiffness @ scaling, dtype=np.float32)
    try:
        factors = spilu(
            single, _NEGLIGIBLE, _MOST_FILL, "basic", "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}
        )
    except RuntimeError:
        return None
    del single
    found = np.zeros_like(loads)
    for sets in slices(loads.shape[1], _SETS_AT_ONCE):
        wanted, own = loads[:, sets], found[:, sets]
        left = wanted * scale
        enough = _ENOUGH * np.abs(left).max(axis=0)
        for _ in range(_MOST_STEPS):
            own += scale * factors.solve(left.astype(np.float32))
            left = (wanted - stiffness @ own) * scale
            if (np.abs(left).max(axis=0) <= enough).all():
                break
        else:
            return None
    return found
