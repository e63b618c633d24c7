"""The record of one check, which every output is made from."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

CheckStatus = Literal["pass", "fail", "not_checked", "not_applicable"]
Verdict = Literal["pass", "fail", "incomplete"]

# Forgives floating-point noise where demand equals capacity, and nothing more.
_ROUNDING = 1e-6
RANKS = {"not_applicable": 0, "pass": 1, "not_checked": 2, "fail": 3}


@dataclass(frozen=True)
class Check:
    """`ids` names the foundations or supports of a check that lies between them.

    A `requirement` states what must be provided, and verifies nothing that was drawn.
    """

    id: str
    clause: str
    status: CheckStatus
    demand: float | None = None
    capacity: float | None = None
    unit: str = ""
    combination: str = ""
    where: str = ""
    reason: str = ""
    formula: str = ""
    inputs: Mapping[str, float] = field(default_factory=dict)
    ids: tuple[str, ...] = ()
    requirement: bool = False

    @property
    def utilisation(self) -> float | None:
        if self.demand is None or self.capacity is None or self.capacity <= 0:
            return None
        return self.demand / self.capacity


def compare(
    check_id: str,
    clause: str,
    demand: float,
    capacity: float,
    unit: str,
    formula: str,
    inputs: Mapping[str, float] | None = None,
    *,
    combination: str = "",
    where: str = "",
    reason: str = "",
    ids: tuple[str, ...] = (),
    requirement: bool = False,
) -> Check:
    """The only way to a pass: two finite numbers, the first no greater than the second."""
    if not (math.isfinite(demand) and math.isfinite(capacity)):
        return not_checked(check_id, clause, reason or "a value that it needs is unknown", where, ids)
    status: CheckStatus = "pass" if demand <= capacity + _ROUNDING * abs(capacity) else "fail"
    known = {name: float(value) for name, value in (inputs or {}).items() if math.isfinite(value)}
    return Check(
        check_id,
        clause,
        status,
        float(demand),
        float(capacity),
        unit,
        combination,
        where,
        reason,
        formula,
        known,
        ids,
        requirement,
    )


def failed(check_id: str, clause: str, reason: str, where: str = "", combination: str = "") -> Check:
    """A failure that has no numbers, such as a load that nothing can balance."""
    return Check(check_id, clause, "fail", combination=combination, where=where, reason=reason)


def not_checked(check_id: str, clause: str, reason: str, where: str = "", ids: tuple[str, ...] = ()) -> Check:
    return Check(check_id, clause, "not_checked", where=where, reason=reason, ids=ids)


def not_applicable(
    check_id: str, clause: str, reason: str, where: str = "", ids: tuple[str, ...] = ()
) -> Check:
    return Check(check_id, clause, "not_applicable", where=where, reason=reason, ids=ids)


def severity(check: Check) -> tuple[int, float]:
    """A key that sorts the worst check last."""
    used = check.utilisation
    return RANKS[check.status], used if used is not None else math.inf if check.status == "fail" else 0.0


def verdict(checks: Iterable[Check]) -> Verdict:
    statuses = {check.status for check in checks}
    if "fail" in statuses:
        return "fail"
    return "pass" if "pass" in statuses and "not_checked" not in statuses else "incomplete"


# Limits on dimensions are often met exactly, and would hide the check that decides the size.
_DETAILING = frozenset(
    {
        "depth", "concrete_grade", "edge_height", "cover", "bar_spacing", "bar_diameter", "socket",
        "rib_ledge", "pile_spacing", "pile_edge", "pile_head", "pile_embedment", "pile_bell", "cap_width",
        "cap_thickness", "borehole_depth", "tie_beam_size", "pile_concrete", "compaction", "cushion_width",
        "anchor_hole", "anchor_length", "anchor_spacing", "gradient", "anchor_pitch", "base_tilt",
        "wall_top", "wall_height",
    }
)  # fmt: skip


def governing(checks: Iterable[Check]) -> Check | None:
    """The worst failure; else a check not made; else the most used capacity.

    A foundation's own failure comes before one that it shares, since mending it changes the other.
    """
    telling = [
        check
        for check in checks
        if check.status in ("fail", "not_checked")
        or (check.status == "pass" and not check.requirement and check.id not in _DETAILING)
    ]
    return max(telling, key=lambda c: (c.status == "fail" and not c.ids, severity(c)), default=None)
