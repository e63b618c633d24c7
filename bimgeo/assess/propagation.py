"""How the errors in the layers' means pass into capacity and settlement, by the 1988 text's second route."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from bimgeo.assess.bed import Bed
from bimgeo.assess.capacity import Mix, corrected_capacity, from_strength, strength_capacity, strength_mixes
from bimgeo.assess.compression import Settlement
from bimgeo.assess.context import Context
from bimgeo.codes.gb50007_2011 import bearing, deformation
from bimgeo.ground.scatter import scatter_of
from bimgeo.mechanics.statistics import Estimate

# Each stratum's part in an error, with its degrees of freedom. Strata are independent of one another.
Errors = Mapping[str, tuple[float, float]]
_TABLE_STEP = 2.0
_SOFTER = 0.95
# Layers of unknown scatter may give this share of a settlement.
_UNKNOWN_SHARE = 0.1


def combined(mean: float, errors: Iterable[tuple[float, float]]) -> Estimate:
    """With the fewest degrees of freedom of any part."""
    parts = [part for part in errors if part[0]]
    return Estimate(
        mean, math.hypot(*(error for error, _ in parts)), min((n for _, n in parts), default=math.inf)
    )


def capacity_estimate(bed: Bed, width: float, context: Context) -> Estimate | None:
    """By the method that the check uses; where the scatter of fak is unknown, from c and φ."""
    if not bed.layers:
        return None
    layer, soil = bed.layers[0], bed.layers[0].soil
    if context.settings.design.bearing_method == "fak" or soil.kind == "rock":
        for name in ("fak", "frk"):
            basic = scatter_of(soil, name)
            if (
                basic
                and name in (used := corrected_capacity(bed, layer, width, context)).inputs
                and not used.reason
            ):
                factor = used.inputs.get("psi_r", 1.0)
                mean = used.value + factor * (basic.mean - used.inputs[name])
                return Estimate(mean, factor * basic.error, basic.freedom)
    if soil.kind == "rock" or scatter_of(soil, "phi") is None:
        return None
    mixes = strength_mixes(bed, layer, width)
    strengths = [pair for mix in mixes if (pair := _strength(mix))]
    if len(strengths) < len(mixes):
        return None
    used = strength_capacity(bed, layer, width, context)
    if used.reason:
        return None
    if context.settings.design.bearing_method == "fak":
        message = (
            "Where the scatter of fak is unknown, the capacity at a confidence is from c and φ "
            f"({used.clause})."
        )
        context.notes.assume("reliability_from_strength", True, message)

    def capacity(c: float, phi: float) -> float:
        return from_strength(c, phi, soil, used.inputs, context)

    def propagated(c: Estimate, phi: Estimate) -> Estimate:
        """1-27, with the slopes of the table across one step each side."""
        middle, mean = min(phi.mean, bearing.STEEPEST), capacity(c.mean, phi.mean)
        low, high = max(middle - _TABLE_STEP, 0.0), min(middle + _TABLE_STEP, bearing.STEEPEST)
        by_phi = (capacity(c.mean, high) - capacity(c.mean, low)) / (high - low)
        by_c = capacity(c.mean + 1, phi.mean) - mean
        return combined(mean, [(by_c * c.error, c.freedom), (by_phi * phi.error, phi.freedom)])

    confidence = context.settings.ground.capacity_confidence
    return min((propagated(*pair) for pair in strengths), key=lambda each: each.lower(confidence))


def _strength(mix: Mix) -> tuple[Estimate, Estimate] | None:
    soils = {soil.label: soil for soil, _ in mix}
    shares = {label: sum(share for soil, share in mix if soil.label == label) for label in soils}
    found = []
    for name in ("c", "phi"):
        known = [(each, shares[label]) for label, soil in soils.items() if (each := scatter_of(soil, name))]
        if len(known) < len(soils):
            return None
        mean = max(sum(each.mean * share for each, share in known), 0.0)
        found.append(combined(mean, [(each.error * share, each.freedom) for each, share in known]))
    return found[0], found[1]


def settlement_errors(settlement: Settlement, context: Context) -> Errors | None:
    """In mm. A softer layer compresses more, and raises ψs as well."""
    if not any(scatter_of(layer.soil, "Es") for layer, _ in settlement.parts):
        return None
    gain = 1.0
    if not context.settings.design.psi_s:
        softer = float(deformation.psi_s(_SOFTER * settlement.es_bar, settlement.loading))
        gain += (softer / settlement.psi_s - 1) / (1 - _SOFTER)
    errors: dict[str, tuple[float, float]] = defaultdict(lambda: (0.0, math.inf))
    unknown, total = 0.0, sum(part for _, part in settlement.parts)
    for layer, part in settlement.parts:
        modulus, share = scatter_of(layer.soil, "Es"), part / total
        if modulus is None:
            unknown += share
            continue
        error = gain * share * settlement.final * modulus.error / modulus.mean
        errors[layer.soil.label] = errors[layer.soil.label][0] + error, modulus.freedom
    if errors and unknown > _UNKNOWN_SHARE:
        message = (
            "No settlement at a confidence is given where over a tenth of it is in layers without "
            "Es_cov or tests."
        )
        context.notes.warn("scatter_unknown", message)
    return dict(errors) if unknown <= _UNKNOWN_SHARE else None


def chance_of_settling_over(limit: float, settlement: Estimate) -> float:
    """Through 1/s, which scatters as Es does. In s itself the far tail would come out too thin."""
    return Estimate(1.0, settlement.error / settlement.mean, settlement.freedom).chance_below(
        settlement.mean / limit
    )


def difference_errors(first: Errors, second: Errors) -> list[tuple[float, float]]:
    """A stratum under both points moves both the same way."""
    return [
        (first.get(label, (0.0,))[0] - second.get(label, (0.0,))[0], freedom)
        for label, (_, freedom) in {**first, **second}.items()
    ]
