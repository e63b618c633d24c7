"""Estimated loads for the supports that have none, and a comparison for those that do."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from shapely.errors import GEOSException

from bimgeo.loads.matching import Matched
from bimgeo.memory import Same
from bimgeo.model.building import Building
from bimgeo.model.check import not_checked
from bimgeo.model.loads import Forces, SupportLoads, case_kind
from bimgeo.model.notes import Notes
from bimgeo.model.settings import Settings
from bimgeo.model.takedown import LEFT_OUT, Estimate, Takedown
from bimgeo.repeats import by_identity

_LEAST_FLOOR = 0.25
_LEANING = 0.05
_PLUMB = 0.98
# Nothing this far above a foundation is taken to rest on it.
_CLEAR_OF_FOUNDATIONS = 1.0
# Lost weight matters from these shares of the whole building's load, and of the nearest support's.
_MATTERS_OVERALL, _MATTERS_LOCALLY = 0.01, 0.05
_AGREEING = (0.65, 1.6)
_LIKELY_CAUSES = {9.81: "tonnes and kN", 1000.0: "N and kN", 4.448: "kips and kN"}

TakeDown = Callable[[Building, float, Settings, Notes], Takedown]


@dataclass(frozen=True)
class Loaded:
    """`settings` has the ψq of the building's uses where the project file gave none and that is greater."""

    matched: Matched
    takedown: Takedown | None
    settings: Settings


def with_estimates(
    building: Building,
    matched: Matched,
    ground: float,
    settings: Settings,
    notes: Notes,
    take: TakeDown | None = None,
) -> Loaded:
    """`take` stands in for the takedown, so that a rerun can remember it."""
    wanting = [support.id for support in building.supports if support.id not in matched.loads]
    has_floors = any(member.role == "slab" for member in building.members)
    if not building.members or not (wanting or has_floors):
        return Loaded(matched, None, settings)
    # Only an estimate that is used brings its assumptions.
    takedown = _estimated(building, ground, settings, notes if wanting else Notes(), notes, take)
    if takedown is None:
        return Loaded(matched, None, settings)
    _compare(matched.loads, takedown, notes)
    wanting = [key for key in wanting if key in takedown.estimates]
    if not wanting:
        return Loaded(matched, takedown, settings)
    _label(wanting, takedown, building, settings, notes)
    doubts = _doubts(building, takedown, bool(matched.loads or matched.checks))
    loads = dict(matched.loads)
    for key in wanting:
        estimate = takedown.estimates[key]
        cases = {
            "dead": Forces(takedown.margin * estimate.dead),
            "live": Forces(takedown.margin * estimate.live),
        }
        loads[key] = SupportLoads(
            "takedown", "estimated from the model", cases, doubts.get(key, ""), estimate.intensities
        )
    checks = list(matched.checks)
    if takedown.unfounded_area > 1:
        reason = f"{takedown.unfounded_area:.0f} m² of floor rests on walls that have no foundation"
        checks.append(not_checked("load_path", "3.0.5", reason))
    return Loaded(
        replace(matched, loads=loads, checks=checks), takedown, _with_psi_q(settings, takedown, notes)
    )


@by_identity
def takedown_basis(building: Building) -> object:
    """Equal only for buildings with one takedown. Foundations that only columns reach play no part."""
    supports = {each.id for each in building.supports}
    clear = max((each.top_level for each in building.foundations), default=-math.inf) + _CLEAR_OF_FOUNDATIONS
    for each in building.members:
        solid = each.solid
        if each.id in supports:
            is_apart = each.role == "column" and solid.volume > _PLUMB * solid.hull.area * solid.height
        else:
            is_apart = solid.bottom > clear
        if not is_apart:
            return Same(building)
    return (
        [
            (each.id, each.role, each.load_bearing, each.material, Same(each.solid))
            for each in building.members
        ],
        [(each.id, each.kind, each.x, each.y, each.base_level, each.aliases) for each in building.supports],
        [(each.outline.wkb, each.level, each.use) for each in building.spaces],
        building.storeys,
    )


def _estimated(
    building: Building, ground: float, settings: Settings, own: Notes, notes: Notes, take: TakeDown | None
) -> Takedown | None:
    from bimgeo.loads.takedown.estimate import take_down  # scipy and networkx are slow to load

    try:
        takedown = (take or take_down)(building, ground, settings, own)
    except (ArithmeticError, GEOSException, RuntimeError, ValueError) as error:
        problem = f"the model's geometry defeats it ({error})"
    else:
        errors = [
            abs(each.applied - each.delivered - each.on_ground - each.lost) for each in takedown.balance
        ]
        if sum(errors) <= 1e-4 * sum(each.applied for each in takedown.balance):
            return takedown
        problem = "its loads do not balance"
    notes.warn("no_takedown", f"Loads could not be estimated: {problem}. Give them in a table.")
    return None


def _label(
    wanting: list[str], takedown: Takedown, building: Building, settings: Settings, notes: Notes
) -> None:
    notes.warn("estimated_loads", f"Loads are ESTIMATED from the model. They leave out {LEFT_OUT}.", *wanting)
    notes.assume("estimated_loads", True, f"Loads are estimated by a takedown, which leaves out {LEFT_OUT}.")
    if "takedown_margin" not in settings.loads.model_fields_set:
        notes.assume(
            "takedown_margin", takedown.margin, f"Estimated loads are multiplied by {takedown.margin:g}."
        )
    if takedown.on_ground:
        message = (
            "These floors and walls lie on the ground and load no foundation; see suspended_ground_floor."
        )
        notes.warn("on_ground", message, *(each.id for each in takedown.on_ground))
    if takedown.lost:
        message = (
            f"{sum(each.load for each in takedown.lost):.1f} kN has no path to the ground, and is on "
            "no foundation."
        )
        notes.warn("no_load_path", message, *(each.id for each in takedown.lost))
    if not any(member.role == "wall" for member in building.members):
        notes.warn(
            "no_walls",
            "The model has no walls, so no partitions or cladding are weighed: allow for them in floor_dead.",
        )
    for each in building.ignored:
        if each.unread or each.unweighed:
            notes.warn("not_weighed", "These elements may have weight, but are not in the estimate.", each.id)


def _doubts(building: Building, takedown: Takedown, has_given_loads: bool) -> dict[str, str]:
    """Why an estimate cannot carry a pass, by support."""
    estimates = takedown.estimates
    lost = sum(each.load for each in takedown.lost)
    unread = [
        each
        for each in building.ignored
        if each.unread in ("slab", "beam", "wall", "column") and (each.has_body or each.unread == "slab")
    ]
    overall = ""
    if has_given_loads:
        overall = "no load is given for its support, though others have theirs; the estimate stands in"
    elif max((each.floor_area for each in estimates.values()), default=0.0) < _LEAST_FLOOR:
        overall = (
            "no load is given, and the model has no floor or roof to estimate one from: give a table of loads"
        )
    elif lost > _MATTERS_OVERALL * sum(each.dead + each.live for each in estimates.values()):
        overall = (
            f"{lost:.0f} kN of the model has no path to the ground: see the warning, and mend or "
            "exclude those elements"
        )
    elif unread:
        overall = (
            f"{len(unread)} structural elements are left out, so their load is unknown: `bimgeo "
            "inspect` says why"
        )
    if overall:
        return dict.fromkeys(estimates, overall)
    supports = [each for each in building.supports if each.id in estimates]
    doubts = {
        each.id: "its column carries no floor or roof in the model, so its load is unknown"
        for each in supports
        if each.kind == "column" and abs(estimates[each.id].floor_area) < _LEAST_FLOOR
    }
    doubts |= {
        each.id: "the estimate lifts its support, which is seldom real"
        for each in supports
        if estimates[each.id].dead <= 0
    }
    members = {each.id: each for each in building.members}
    for each in (each for each in supports if each.kind == "column" and each.foundation):
        estimate, solid = estimates[each.id], members[each.id].solid
        is_leaning = math.dist(solid.hull.centroid.coords[0], (each.x, each.y)) > _LEANING * solid.height
        kern = building.by_id[each.foundation or ""].width / 6
        if is_leaning or estimate.foot_moment > kern * (estimate.dead + estimate.live):
            doubts.setdefault(
                each.id,
                "its column leans or is bent by gravity, which the estimate leaves out: give its loads",
            )
    near: dict[str, float] = {}
    for stray in takedown.lost:
        key = min(supports, key=lambda each: math.hypot(each.x - stray.x, each.y - stray.y)).id
        near[key] = near.get(key, 0.0) + stray.load
        if near[key] > _MATTERS_LOCALLY * estimates[key].dead:
            doubts[key] = (
                "weight near it has no path to the ground: see the warning, and mend or exclude "
                "those elements"
            )
    return doubts


def _with_psi_q(settings: Settings, takedown: Takedown, notes: Notes) -> Settings:
    psi_q = round(takedown.psi_q, 2)
    if psi_q <= settings.loads.psi_q:
        return settings
    if "psi_q" in settings.loads.model_fields_set:
        notes.warn("psi_q", f"The uses of the floors have ψq = {psi_q:g}, more than the project file gives.")
        return settings
    notes.assume("psi_q", psi_q, f"ψq of live load is {psi_q:g}, the mean over the uses of the floors.")
    return settings.model_copy(update={"loads": settings.loads.model_copy(update={"psi_q": psi_q})})


def _compare(given: Mapping[str, SupportLoads], takedown: Takedown, notes: Notes) -> None:
    """A wrong unit or sign shows as a load far from the estimate."""
    for key, loads in given.items():
        estimate = takedown.estimates.get(key)
        ratio = (
            _ratio(loads, estimate)
            if estimate and estimate.floor_area >= _LEAST_FLOOR and estimate.dead > 0
            else None
        )
        if ratio is None or _AGREEING[0] <= ratio <= _AGREEING[1]:
            continue
        if ratio <= 0:
            message = "are upward or nil where the estimate from the model is downward: check the sign of N"
        else:
            causes = [
                cause
                for factor, cause in _LIKELY_CAUSES.items()
                if 0.7 < max(ratio, 1 / ratio) / factor < 1.4
            ]
            message = f"are much {'greater' if ratio > 1 else 'less'} than the estimate from the model"
            message += f": check {causes[0]}" if causes else ""
        notes.warn("load_mismatch", f"The given loads of these supports {message}.", key)


def _ratio(loads: SupportLoads, estimate: Estimate) -> float | None:
    def forces(kind: str) -> list[float]:
        return [each.N for case, each in loads.cases.items() if case_kind(case) == kind]

    if forces("dead") and (forces("live") or not forces("characteristic")):
        return (sum(forces("dead")) + sum(forces("live"))) / (
            estimate.dead + estimate.live * bool(forces("live"))
        )
    if forces("characteristic"):
        return max(forces("characteristic")) / (estimate.dead + estimate.live)
    return None
