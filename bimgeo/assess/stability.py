"""Sliding, overturning and flotation, with every partial factor 1.0 (3.0.5 item 3)."""

import numpy as np

from bimgeo.assess.bases import Base
from bimgeo.assess.batch import Batch, Loading
from bimgeo.assess.bed import Bed
from bimgeo.assess.context import Context
from bimgeo.codes.gb50007_2011 import stability
from bimgeo.mechanics.mesh import segments_of
from bimgeo.model.arrays import Floats
from bimgeo.model.check import Check, compare, not_applicable, not_checked
from bimgeo.model.soil import WATER_WEIGHT, Soil
from bimgeo.model.works_settings import Cushion

_NOTHING = 1e-6


def check_stability(loading: Loading, context: Context) -> None:
    batch, actions = loading.batch, loading.actions
    weight = batch.column(base.bed.least_weight for base in batch.bases) * batch.area
    hold = batch.column(base.bed.anchors.hold if base.bed.anchors else 0.0 for base in batch.bases)
    shear, normal = np.hypot(actions.shear_u, actions.shear_v), np.maximum(actions.n + weight + hold, 0.0)
    tipping, holding = _about_edges(loading, weight)
    sliding_columns = _most_used(shear, np.nan_to_num(normal))
    tipping_columns = _most_used(tipping, holding)
    for row, base in enumerate(batch.bases):
        findings = context.findings[base.foundation.id]
        column = sliding_columns[row]
        findings.add(_sliding(base, shear[row, column], normal[row, column], loading.names[column], context))
        if base.bed.anchors:
            findings.add(not_applicable("overturning", "6.7.5", "anchors hold it down (8.6.2)"))
        elif base.form != "mean":
            column = tipping_columns[row]
            name = loading.names[column * len(loading.names) // tipping.shape[1]]
            findings.add(_overturning(tipping[row, column], holding[row, column], name, context))


def _most_used(demand: Floats, resistance: Floats) -> list[int]:
    return [int(column) for column in (demand / np.maximum(resistance, _NOTHING)).argmax(axis=1)]


def _about_edges(loading: Loading, weight: Floats) -> tuple[Floats, Floats]:
    """Overturning and resisting moments, as bases × (combinations × edges)."""
    batch, a = loading.batch, loading.actions
    tipping, holding = [], []
    for reach, out_u, out_v in _edges(batch):
        of_load = a.n * reach - out_u * a.offset_u - out_v * a.offset_v
        tipping.append(np.maximum(out_u * a.tip_u + out_v * a.tip_v, 0) + np.maximum(-of_load, 0))
        holding.append(np.maximum(of_load + np.minimum(weight, 0) * reach, 0) + np.maximum(weight, 0) * reach)
    rows = len(batch.bases)
    return np.stack(tipping, axis=-1).reshape(rows, -1), np.stack(holding, axis=-1).reshape(rows, -1)


def _edges(batch: Batch) -> list[tuple[Floats, float, float]]:
    """The lines that the bases can tip about: how far each is from the centroid, and its outward normal."""
    bearing = batch.bases[0].bearing
    if bearing is None:
        half_u, half_v = batch.length / 2, batch.width / 2
        return [(half_u, 1, 0), (half_u, -1, 0), (half_v, 0, 1), (half_v, 0, -1)]
    sides = segments_of(bearing.convex_hull)
    normals = (sides[:, 1] - sides[:, 0])[:, ::-1] * (1, -1)
    normals /= np.hypot(*normals.T)[:, None]
    return [(side[0] @ normal, *normal) for side, normal in zip(sides, normals, strict=True)]


def friction(soil: Soil | None, context: Context) -> float | None:
    if soil is None:
        return None
    if given := soil.get("mu") or context.settings.design.base_friction:
        return given
    if mu := stability.mu(soil):
        message = f"μ = {mu:g} on {soil.label}, the lower end of table 6.7.5-2."
        context.notes.assume(f"base_friction ({soil.label})", mu, message)
    return mu


def without_friction(soil: Soil) -> Check:
    reason = (
        f"table 6.7.5-2 gives no friction for {soil.label}: give mu in the boreholes, or set base_friction"
    )
    return not_checked("sliding", "6.7.5", reason)


def _sliding(base: Base, shear: float, normal: float, combination: str, context: Context) -> Check:
    if shear < _NOTHING:
        return not_applicable("sliding", "6.7.5", "no horizontal load is given")
    soil = base.bed.soil
    if soil is None:
        return not_checked("sliding", "6.7.5", base.bed.problem)
    mu = friction(soil, context)
    if mu is None:
        return without_friction(soil)
    _note_borrowed_factors(context)
    if base.bed.improvement and isinstance(base.bed.improvement.zone, Cushion):
        message = "Sliding is checked on top of a cushion, not on the ground under it."
        context.notes.warn("cushion_sliding", message, base.foundation.id)
    pressing = "Fk + Gk"
    if base.bed.anchors:
        pressing += " + ΣRt"
        message = "Against sliding and flotation, each rock anchor clamps its pad with Rt, up to fy·As/1.5."
        context.notes.assume("anchor_hold", True, message)
    return compare(
        "sliding",
        "6.7.5",
        stability.SLIDING * shear,
        mu * normal,
        "kN",
        f"1.3·H ≤ μ·({pressing})",
        {"H": shear, "mu": mu, pressing: normal},
        combination=combination,
    )


def _overturning(tipping: float, holding: float, combination: str, context: Context) -> Check:
    if tipping < _NOTHING:
        return not_applicable("overturning", "6.7.5", "no moment or horizontal load is given")
    _note_borrowed_factors(context)
    return compare(
        "overturning",
        "6.7.5",
        stability.OVERTURNING * tipping,
        holding,
        "kN·m",
        "1.6·Mov ≤ Mres, about an edge",
        {"Mov": tipping, "Mres": holding},
        combination=combination,
    )


def _note_borrowed_factors(context: Context) -> None:
    message = (
        "Sliding (1.3) and overturning (1.6) take the factors of retaining walls. Passive pressure and "
        "tie beams do not help."
    )
    context.notes.assume("stability_factors", "6.7.5", message)


def check_flotation(batch: Batch, context: Context) -> None:
    for row, base in enumerate(batch.bases):
        permanent = batch.permanent.actions.n[row, 0] if batch.permanent else None
        context.findings[base.foundation.id].add(_flotation(base, permanent, context))


def highest_head(bed: Bed, context: Context) -> float:
    level = context.settings.site.flotation_level
    return bed.water_head if level is None else max(level - bed.level, bed.water_head)


def dry_weight(bed: Bed) -> float:
    """The least weight of a foundation and what lies on it, in kPa, without buoyancy."""
    return bed.least_weight + WATER_WEIGHT * min(bed.water_head, bed.depth)


def _flotation(base: Base, permanent: float | None, context: Context) -> Check:
    bed, site = base.bed, context.settings.site
    head = highest_head(bed, context)
    if bed.profile.water_level is not None:
        context.assume_default(
            site, "flotation_level", "The water in the boreholes is the highest that will occur."
        )
    if head <= 0:
        return not_applicable("flotation", "5.4.3", "the water is below the base")
    if bed.basement_floor is not None and bed.level + head > bed.basement_floor:
        return not_checked(
            "flotation", "5.4.3", "water stands above the basement floor, whose uplift is not analysed yet"
        )
    dry = dry_weight(bed) * base.area
    uplift = WATER_WEIGHT * head * base.area
    held = {"ΣRt": bed.anchors.hold} if bed.anchors else {}
    check = compare(
        "flotation",
        "5.4.3",
        stability.FLOTATION * uplift,
        dry + (permanent or 0.0) + sum(held.values()),
        "kN",
        f"1.05·Nw,k ≤ Gk + Fk{' + ΣRt' * bool(held)}; Nw,k = 10·head·A",
        {"Nw,k": uplift, "head": head, "A": base.area, "Gk": dry, "Fk": permanent or 0.0} | held,
        combination="dead",
    )
    if permanent is None and check.status == "fail":
        return not_checked("flotation", "5.4.3", "it needs the dead load alone: add a dead case")
    return check
