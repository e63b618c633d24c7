"""Rows of loads matched to supports. A table comes before reactions, and reactions before properties."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bimgeo.loads.finder import finder_of
from bimgeo.loads.fit_notes import suggest_fit
from bimgeo.loads.joints import JointPlacer
from bimgeo.model.building import Building, Support
from bimgeo.model.check import Check, not_checked
from bimgeo.model.loads import COMBINED_KINDS, Export, Forces, LoadRow, Source, SupportLoads, case_kind
from bimgeo.model.notes import Notes

_PRECEDENCE: tuple[Source, ...] = ("table", "ifc", "property")
_LISTED_ROWS = 5
_ENVELOPE_DOUBT = (
    "a response spectrum or an envelope does not tell how the loads on one foundation's joints act together: "
    "give signed cases"
)


@dataclass(frozen=True)
class Matched:
    """`checks` keeps the run from passing while a load has nowhere to go."""

    loads: dict[str, SupportLoads]
    checks: list[Check]


def match_loads(building: Building, rows: Sequence[LoadRow], reach: float, notes: Notes) -> Matched:
    found: dict[tuple[str, Source], list[LoadRow]] = defaultdict(list)
    lost: list[LoadRow] = []
    for row, supports in _with_supports(building, rows, reach, notes):
        if len(supports) == 1:
            found[supports[0].id, row.source].append(row)
        elif row.source != "property":
            lost.append(row)
            _report(row, supports, notes)
    loads = {}
    for support in building.supports:
        given = [found[support.id, source] for source in _PRECEDENCE if (support.id, source) in found]
        if given:
            top = building.by_id[support.foundation].top_level if support.foundation else None
            loads[support.id] = _gathered(support, given[0], top, notes)
            if _shares_an_envelope(support, given[0], building):
                loads[support.id] = replace(
                    loads[support.id], doubt=loads[support.id].doubt or _ENVELOPE_DOUBT
                )
            dropped = {case_kind(row.case) for rows in given[1:] for row in rows}
            if dropped - {case_kind(case) for case in loads[support.id].cases}:
                message = (
                    "The model gives these supports cases that their table or reactions lack; those "
                    "are not used."
                )
                notes.warn("cases_not_used", message, support.id)
    _warn_of_absent_cases(loads, notes)
    for file in dict.fromkeys(row.file for row in lost if _is_plain(row) and row.point):
        suggest_fit(
            [row for row in rows if row.file == file and _is_plain(row)], building.supports, reach, notes
        )
    return Matched(loads, _checks_of_lost(lost, has_table=any(row.source == "table" for row in rows)))


def _with_supports(
    building: Building, rows: Sequence[LoadRow], reach: float, notes: Notes
) -> Iterator[tuple[LoadRow, list[Support]]]:
    finder = finder_of(building)
    exports: dict[Export, list[LoadRow]] = defaultdict(list)
    for row in rows:
        if row.export:
            exports[row.export].append(row)
        else:
            yield row, finder.own(row.support) if row.source == "property" else finder.find(row, reach)
    for export, own in exports.items():
        yield from JointPlacer(own, export, building, finder, reach, notes).place()


def _is_plain(row: LoadRow) -> bool:
    return row.source == "table" and row.export is None


def _shares_an_envelope(support: Support, rows: list[LoadRow], building: Building) -> bool:
    has_neighbours = any(len(building.carried[seat.foundation]) > 1 for seat in support.seats)
    has_several_joints = len({row.support for row in rows}) > 1
    return any(row.is_envelope for row in rows) and (has_neighbours or has_several_joints)


def _checks_of_lost(lost: list[LoadRow], has_table: bool) -> list[Check]:
    places = [
        f"{row.file}, {row.place}"
        for row in lost
        if any(row.forces) and (row.source == "table" or not has_table)
    ]
    reason = f"{len(places)} rows of loads match no support, or several: " + "; ".join(places[:_LISTED_ROWS])
    return [not_checked("loads", "3.0.5", reason)] if places else []


def _report(row: LoadRow, supports: list[Support], notes: Notes) -> None:
    named = (
        f"'{row.support}'"
        if row.source == "table" and row.support
        else "({:.3f}, {:.3f})".format(*row.point or (0, 0))
    )
    start = f"{row.file}, {row.place}: {named}"
    remedy = "`bimgeo inspect` lists the supports."
    if row.export:  # one warning for all the cases of a joint
        start = f"{row.file}: joint {named}"
        remedy = "Give its coordinates, or name its support under joints in [[reaction_files]]."
    if supports:
        message = f"{start} matches {len(supports)} supports and is not used. Name one by its GlobalId."
        notes.warn("ambiguous_load", message, *(each.id for each in supports))
    else:
        notes.warn("unmatched_load", f"{start} matches no support and is not used. {remedy}")


def _gathered(support: Support, rows: list[LoadRow], top_level: float | None, notes: Notes) -> SupportLoads:
    cases: dict[str, Forces] = {}
    origins: dict[str, Export | None] = {}
    doubt = next((row.doubt for row in rows if row.doubt), "")
    if rows[0].source == "property":  # the support's own, else its footing's
        rows = [row for row in rows if row.support == support.id] or rows
    for row in rows:
        forces = _at_foot(row, support, top_level)
        if any(row.per_metre) and support.kind == "column":
            doubt = (
                f"{row.file}, {row.place} is per metre, but this is a column: give columns in a table "
                "of their own"
            )
        case = row.case
        is_node = row.source == "ifc" or (origins.setdefault(case, row.export) is row.export is not None)
        if case in cases and is_node:  # several nodes along one wall
            forces = Forces(*(a + b for a, b in zip(cases[case], forces, strict=True)))
        elif case in cases and case_kind(case) in COMBINED_KINDS:
            case = f"{case} ({len(cases) + 1})"
        elif case in cases:
            doubt = (
                f"{row.file}, {row.place} gives the case '{case}' a second time: keep one row, or "
                "name them apart"
            )
            notes.warn("duplicate_load", doubt + ".", support.id)
            forces = max(forces, cases[case])
        if case_kind(case) is None:
            doubt = f"the kind of the case '{case}' is unknown: classify it under [loads.cases]"
        cases[case] = forces
    return SupportLoads(
        rows[0].source,
        f"{rows[0].file}, " + ", ".join(dict.fromkeys(row.place for row in rows)),
        cases,
        doubt,
    )


def _at_foot(row: LoadRow, support: Support, top_level: float | None) -> Forces:
    """In total, and moved from an analysis node to the top of the foundation under the support's centre."""
    run = support.run if support.kind == "wall" and any(row.per_metre) else 1.0
    n, vx, vy, mx, my = (
        value * (run if flag else 1.0) for value, flag in zip(row.forces, row.per_metre, strict=True)
    )
    if row.point is None or (row.source != "ifc" and row.export is None):
        return Forces(n, vx, vy, mx, my)
    dx, dy = row.point[0] - support.x, row.point[1] - support.y
    rise = max(row.level - top_level, 0.0) if row.level is not None and top_level is not None else 0.0
    return Forces(n, vx, vy, mx - rise * vy - dy * n, my + rise * vx + dx * n)


def _warn_of_absent_cases(loads: dict[str, SupportLoads], notes: Notes) -> None:
    kinds = {key: {case_kind(case) for case in each.cases} for key, each in loads.items()}
    for kind in ("live", "snow", "wind", "seismic"):
        if any(kind in own for own in kinds.values()):
            for key in (key for key, own in kinds.items() if "dead" in own and kind not in own):
                notes.warn(
                    "case_absent",
                    f"Other supports have a {kind} case; these have none, and it counts as zero.",
                    key,
                )
