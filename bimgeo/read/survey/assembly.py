"""From the records of all the files to one investigation."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bimgeo.errors import InputError
from bimgeo.model.investigation import Investigation, Log, Sample
from bimgeo.read.survey.layer_table import LayerTable
from bimgeo.read.survey.logs import build_log
from bimgeo.read.survey.records import Draft, Survey, hole_key
from bimgeo.read.survey.repeats import each_once
from bimgeo.read.survey.split_logs import split_logs

_DEEPEST = 2000.0
_SKIP = "or list the hole under skip_boreholes in the mapping file."


def assemble(survey: Survey, by_depth: bool = False) -> tuple[Investigation, list[InputError]]:
    """The investigation, and the faults that keep it from being used in a check.

    `by_depth` is for using each hole on its own, when it needs neither a position nor a ground level.
    """
    _join_spellings(survey)
    _require_one_project(survey)
    skipped = set(map(hole_key, survey.mappings.skip_boreholes))
    drafts = [hole for key, hole in survey.holes.items() if key not in skipped]
    if len(drafts) < len(survey.holes):
        names = ", ".join(hole.id for key, hole in survey.holes.items() if key in skipped)
        survey.notes.assume("skip_boreholes", names, f"The mapping file leaves out {names}.")
    table = LayerTable(survey)
    built = [build_log(hole, table, survey.notes) for hole in drafts]
    logged = [fault for log, fault in built if log.depth or fault]
    if logged and logged[0] and all(logged):
        raise logged[0]
    logs, faults = [], []

    def refuse(hole: Draft, fault: InputError) -> None:
        faults.append(fault)
        message = f"{hole.place.path.name}: these holes cannot be used in a check."
        survey.notes.warn("unusable_hole", message, f"{fault.place}: {fault.problem}")

    for hole, (log, in_depths) in zip(drafts, built, strict=True):
        fault = in_depths or (_fault(hole, log, len(logged) > 1, by_depth) if log.depth else None)
        if fault:
            refuse(hole, fault)
        elif not log.depth:
            survey.notes.warn("hole_without_layers", "These holes have no layers, and are not used.", log.id)
        logs.append(replace(log, unused=fault.problem if fault else "" if log.depth else "it has no layers"))
    for hole, fault in () if by_depth else split_logs(drafts):
        refuse(hole, fault)
    logs = logs if by_depth else _without_doubles(logs, survey)
    holes = tuple(log.borehole() for log in logs if not log.unused)
    wet = [hole for hole, log in zip(drafts, logs, strict=True) if log.water_depth is not None]
    if holes and wet and all(hole.profile.water_level is None for hole in holes):
        problem = f"water is given only for holes that are not used ({_some(wet)}), so the site would be dry"
        faults.append(wet[0].water[0].place.error(problem, "Give the water for the holes that are logged."))
        survey.notes.warn("water_depth", "Water is given only for holes that are not used.", wet[0].id)
    for place in survey.unread_cavities:
        problem = "cavities are told here in a form that is not read"
        survey.notes.warn("cavity", f"Check that the logs have them all: {problem}.", str(place))
        if not any(entry.soil.kind == "cavity" for log in logs for entry in log.entries):
            faults.append(
                place.error(problem, "Give each cavity as a layer of its hole, named 溶洞 or cavity.")
            )
    samples = tuple(each for each in each_once(_samples(survey)) if hole_key(each.hole) not in skipped)
    return Investigation(holes, samples, tuple(logs), table.soils), faults


def _loose(name: str) -> str:
    return re.sub(r"(?<=[a-z])[_-]*0*(?=\d)|[#号孔]", "", hole_key(name))


def _join_spellings(survey: Survey) -> None:
    """`ZK-01` in one sheet is the `ZK1` of another, if one has only the collar and the other none."""
    groups: dict[str, list[str]] = defaultdict(list)
    for key in survey.holes:
        groups[_loose(key)].append(key)
    for keys in groups.values():
        placed = [survey.holes[key] for key in keys if "x" in survey.holes[key].collar]
        if len(placed) != 1 or sum(bool(survey.holes[key].logs) for key in keys) > 1:
            continue
        for key in (key for key in keys if survey.holes[key] is not placed[0]):
            other = survey.holes.pop(key)
            placed[0].logs |= other.logs
            placed[0].water += other.water
            for name, value in other.collar.items():
                placed[0].set(name, value, other.place)
            message = "These ids are taken as two spellings of one hole."
            survey.notes.warn("hole_spelling", message, f"{other.id} = {placed[0].id}")


def _require_one_project(survey: Survey) -> None:
    listed = [hole for hole in survey.holes.values() if hole.listed_in]
    by_source: dict[str, list[Draft]] = defaultdict(list)
    for hole in survey.holes.values():
        for source in hole.logs:
            by_source[source].append(hole)
    for source, holes in by_source.items() if listed else ():
        if not any(hole.listed_in or hole.collar for hole in holes):
            problem = (
                f"none of the holes logged here ({_some(holes)}) is among those of {listed[0].listed_in} "
                f"({_some(listed)}), so the data seems to mix different projects"
            )
            remedy = "Keep the sheets of one project only, and give every logged hole its position and level."
            raise holes[0].logs[source][0].place.error(problem, remedy)


def _some(holes: Sequence[Draft]) -> str:
    return ", ".join(hole.id for hole in holes[:3]) + (", …" if len(holes) > 3 else "")


def _fault(hole: Draft, log: Log, is_one_of_many: bool, by_depth: bool) -> InputError | None:
    needs_level = not by_depth or any(each.form != "water_depth" for each in hole.water)
    lacks_level = needs_level and log.ground_level is None
    if lacks_level or (is_one_of_many and not by_depth and log.point is None):
        lacking = "ground_level" if lacks_level else "x and y"
        return hole.place.error(
            f"{log.id} has no {lacking}", f"Give it here or in a table of collars, {_SKIP}"
        )
    if log.depth > _DEEPEST:
        return hole.place.error(
            f"{log.id} is {log.depth:g} m deep", f"Give depths in m or state their unit, {_SKIP}"
        )
    # Some programs count from the horizontal and some from the vertical.
    if 15 < abs(hole.collar.get("inclination", 90.0)) < 75:
        return hole.place.error(f"{log.id} is inclined", f"Give its vertical depths in a table, {_SKIP}")
    return None


def _without_doubles(logs: Sequence[Log], survey: Survey) -> list[Log]:
    """A pit or a first attempt at the place of a borehole yields to it, unless it shows worse ground."""

    def known(log: Log) -> float:
        return sum(each.bottom_depth - each.top_depth for each in log.entries if each.soil.kind != "unknown")

    def hazards(log: Log) -> set[str]:
        return {each.soil.kind for each in log.entries if each.soil.kind in ("cavity", "mud")}

    def spot(log: Log) -> tuple[float, ...]:
        return tuple(round(value, 2) for value in log.point or ())

    best = {spot(log): log for log in sorted(logs, key=known) if not log.unused}
    kept = []
    for log in logs:
        other = log if log.unused else best[spot(log)]
        if known(log) < known(other) / 2 and hazards(log) <= hazards(other):
            message = "These holes lie at the same point as a much fuller log, which is used instead."
            survey.notes.warn("double_hole", message, f"{log.id} at {other.id}")
            log = replace(log, unused=f"{other.id} is a fuller log at the same point")
        kept.append(log)
    return kept


def _samples(survey: Survey) -> Iterator[Sample]:
    """Each with its hole spelt as the log's."""
    spellings: dict[str, list[str]] = defaultdict(list)
    for key, hole in survey.holes.items():
        spellings[_loose(key)].append(hole.id)
    for sample in survey.samples:
        exact = survey.holes.get(hole_key(sample.hole))
        ids = [exact.id] if exact else spellings.get(_loose(sample.hole), [])
        if len(ids) == 1:
            sample = replace(sample, hole=ids[0])
        elif survey.holes and sample.hole:
            survey.notes.warn("sample_without_hole", "Samples name holes that no file lists.", sample.hole)
        yield sample
