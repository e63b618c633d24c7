"""results.json, and the documents that `--json` prints. docs/results.md describes the fields."""

from collections.abc import Iterable
from dataclasses import asdict

import shapely

from bimgeo.model.building import Building, Foundation, Support
from bimgeo.model.calculation import Step
from bimgeo.model.check import Check
from bimgeo.model.feature import Feature
from bimgeo.model.loads import SupportLoads
from bimgeo.model.notes import Assumption, Caution
from bimgeo.model.plan import polygons
from bimgeo.model.result import FoundationResult, Result
from bimgeo.model.soil import Profile
from bimgeo.model.takedown import LEFT_OUT, Estimate, Takedown
from bimgeo.version import __version__
from bimgeo.write.json_text import Json, fields, fragment, fragments

FORMAT = 1


def results_document(result: Result) -> Json:
    """It can be dumped only once."""
    building = result.building
    estimates = result.takedown.estimates if result.takedown else {}
    piles = [pile for each in building.foundations for pile in each.piles]
    return {
        "format": FORMAT,
        "version": __version__,
        "standard": result.standard,
        "status": result.status,
        **note_fields(result.assumptions, result.warnings),
        "supports": (
            fields(_support, each, building)
            | _loads(result.loads.get(each.id))
            | {"estimate": fragment(_estimate, estimates.get(each.id))}
            for each in building.supports
        ),
        "foundations": (
            fields(_foundation, each.shape, building)
            | {"estimated_loads": result.is_estimated(each)}
            | _outcome(each)
            for each in result.foundations
        ),
        "checks": (_check(check) | {"ids": check.ids} for check in result.checks),
        "tie_beams": list(map(asdict, building.tie_beams)),
        "features": list(map(_feature, result.features)),
        "advice": list(map(asdict, result.advice)),
        "sources": list(map(asdict, result.sources)),
        "takedown": _takedown(result.takedown) if result.takedown else None,
        "design": asdict(result.design) if result.design else None,
        "totals": {
            "concrete_m3": result.concrete_m3,
            "steel_kg": result.steel_kg,
            "pile_m": sum(pile.length for pile in piles),
            "pile_m3": sum(pile.volume for pile in piles),
            "pile_steel_kg": sum(pile.steel_kg or 0.0 for each in result.foundations for pile in each.piles),
            "tie_steel_kg": sum(each.values.get("tie_steel_kg", 0.0) for each in result.foundations),
        },
    }


def inspection_document(
    building: Building, assumptions: Iterable[Assumption], warnings: Iterable[Caution]
) -> Json:
    return {
        "format": FORMAT,
        **note_fields(assumptions, warnings),
        "foundations": [_foundation(each, building) for each in building.foundations],
        "supports": [_support(each, building) for each in building.supports],
        "members": [{"id": each.id, "name": each.name, "role": each.role} for each in building.members],
        "ignored": [{"id": each.id, "name": each.name, "reason": each.reason} for each in building.ignored],
    }


def note_fields(assumptions: Iterable[Assumption], warnings: Iterable[Caution]) -> Json:
    return {"assumptions": list(map(asdict, assumptions)), "warnings": list(map(asdict, warnings))}


def profile_fields(profile: Profile) -> Json:
    top, water = profile.top, profile.water_level
    layers = [
        {
            "layer": each.soil.layer,
            "soil": each.soil.name,
            "top_depth": top - each.top,
            "bottom_depth": top - each.bottom,
            **each.soil.parameters,
        }
        for each in profile.layers
    ]
    return {"ground_level": top, "water_depth": None if water is None else top - water, "layers": layers}


def _support(support: Support, building: Building) -> Json:
    offset = None
    if support.foundation:
        frame = building.by_id[support.foundation].frame
        offset = [support.x - frame.x, support.y - frame.y]
    return {
        "id": support.id,
        "name": support.name,
        "kind": support.kind,
        "x": support.x,
        "y": support.y,
        "foundation": support.foundation,
        "offset": offset,
        "grid": "/".join(support.grid) or None,
    }


def _loads(loads: SupportLoads | None) -> Json:
    if loads is None:
        return {"source": None, "origin": None, "loads": {}}
    cases = {case: forces._asdict() for case, forces in loads.cases.items()}
    return {"source": loads.source, "origin": loads.origin, "loads": cases}


def _estimate(estimate: Estimate) -> Json:
    totals = {name: getattr(estimate, name) for name in ("dead", "live", "live_reduction", "floor_area")}
    return totals | {"intensities": dict(estimate.intensities), "trace": list(map(vars, estimate.trace))}


def _takedown(takedown: Takedown) -> Json:
    return {
        "margin": takedown.margin,
        "leaves_out": LEFT_OUT,
        "balance": list(map(asdict, takedown.balance)),
        "lost": list(map(asdict, takedown.lost)),
        "on_ground": list(map(asdict, takedown.on_ground)),
    }


def _foundation(foundation: Foundation, building: Building) -> Json:
    outline = shapely.orient_polygons(polygons(foundation.outline)[0])
    return {
        "id": foundation.id,
        "name": foundation.name,
        "mark": foundation.mark,
        "kind": foundation.kind,
        "supports": [support.id for support, _ in building.carried[foundation.id]],
        "outline": list(outline.exterior.coords)[:-1],
        "holes": [list(ring.coords)[:-1] for ring in outline.interiors],
        "length": foundation.length,
        "width": foundation.width,
        "height": foundation.height,
        "base_level": foundation.base_level,
        "volume": foundation.volume,
        "tiers": [
            {"height": each.height, "length": each.lower.length, "width": each.lower.width}
            | {"top_length": each.upper.length, "top_width": each.upper.width}
            for each in foundation.tiers
        ],
        "piles": list(map(asdict, foundation.piles)),
    }


def _outcome(result: FoundationResult) -> Json:
    governing, piles = result.governing, zip(result.shape.piles, result.piles, strict=False)
    return {
        **({"piles": [asdict(pile) | vars(outcome) for pile, outcome in piles]} if result.piles else {}),
        "status": result.status,
        "governing": governing.id if governing else None,
        "values": dict(result.values),
        "bars": fragments(vars, result.bars),
        "ground": fragment(profile_fields, result.profile),
        "steps": fragments(_step, result.steps),
        "compression": list(map(vars, result.compression)),
        "checks": fragments(_check, result.checks),
    }


def _feature(feature: Feature) -> Json:
    return {
        "kind": feature.kind,
        "name": feature.name,
        "plan": None if feature.plan is None else shapely.geometry.mapping(feature.plan),
        "steps": list(map(_step, feature.steps)),
        "checks": list(map(_check, feature.checks)),
    }


def _step(step: Step) -> Json:
    return vars(step) | {"inputs": dict(step.inputs)}


def _check(check: Check) -> Json:
    return {
        "id": check.id,
        "clause": check.clause,
        "status": check.status,
        "demand": check.demand,
        "capacity": check.capacity,
        "unit": check.unit,
        "utilisation": check.utilisation,
        "combination": check.combination,
        "where": check.where,
        "reason": check.reason,
        "formula": check.formula,
        "inputs": dict(check.inputs),
        "requirement": check.requirement,
    }
