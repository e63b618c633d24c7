"""One log that a slip in a hole's name has split in two. Either part alone would hide layers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bimgeo.errors import InputError
from bimgeo.read.mappings import fold
from bimgeo.read.survey.records import Draft, Interval

_REMEDY = (
    "Spell the name alike on every row of the hole. If they are two holes, give the top of each layer, "
    "or list one under skip_boreholes in the mapping file."
)


def split_logs(holes: Sequence[Draft]) -> Iterator[tuple[Draft, InputError]]:
    """Where tops are given, the lost layers show as gaps, and one hole may truly go on below another."""
    at_one_point: dict[tuple[str, float, float], list[tuple[Draft, list[Interval]]]] = defaultdict(list)
    for hole in (each for each in holes if {"x", "y"} <= each.collar.keys()):
        for source, rows in hole.logs.items():
            if rows and all(each.top is None and each.top_level is None for each in rows):
                at_one_point[source, hole.collar["x"], hole.collar["y"]].append((hole, rows))
    for group in at_one_point.values():
        (fullest, whole), *others = sorted(group, key=lambda each: -len(each[1]))
        for hole, rows in others:
            if _is_part_of(rows, whole):
                problem = f"'{hole.id}' lies at the very point of '{fullest.id}', and seems a part of its log"
                yield hole, rows[0].place.error(problem, _REMEDY)


def _is_part_of(rows: Sequence[Interval], whole: Sequence[Interval]) -> bool:
    """Two true logs of one point begin in the same stratum."""
    numbers = [{fold(each.layer) for each in log} for log in (rows, whole)]
    if "" not in numbers[0] | numbers[1]:
        return numbers[0].isdisjoint(numbers[1])
    if len(rows) > 1:
        return False
    goes_deeper = (rows[0].bottom or 0.0) > (whole[min(1, len(whole) - 1)].bottom or 0.0)
    return goes_deeper or fold(rows[0].name) != fold(whole[0].name)
