"""The tables of the schedule."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from bimgeo.model.check import Check
from bimgeo.model.result import FoundationResult, Result
from bimgeo.model.settings import Language
from bimgeo.version import __version__
from bimgeo.write.catalogue import translate
from bimgeo.write.report.voice import Voice
from bimgeo.write.words import check_name, counts, provisos, word

Cell = str | float | None
Row = Sequence[Cell]
# The decimals of a column that holds both forces and tilts.
ANY_SIZE = -1
_STATUS_WORDS = {
    "pass": "pass",
    "fail": "fail",
    "not_checked": "schedule_not_checked",
    "not_applicable": "schedule_not_applicable",
}


class Sheet(NamedTuple):
    """`columns` are English headings, each with its decimals: None for text."""

    name: str
    columns: dict[str, int | None]
    rows: Iterable[Row]


def _text(*headings: str) -> dict[str, int | None]:
    return dict.fromkeys(headings)


def _numbers(decimals: int, *headings: str) -> dict[str, int | None]:
    return dict.fromkeys(headings, decimals)


class Tables:
    def __init__(self, result: Result, language: Language) -> None:
        self._result, self._language = result, language
        self._cases = cache(Voice(language).cases)
        self._said = cache(lambda text: translate(text, language))
        self._check_name = cache(lambda key: check_name(key, language))
        self.status = cache(lambda key: word(key, language))
        self._labels = {each.id: result.building.label(each.shape) for each in result.foundations}

    def sheets(self) -> list[Sheet]:
        piles = [self._piles()] if any(each.shape.piles for each in self._result.foundations) else []
        return [
            self._foundations(),
            self._checks(),
            self._loads(),
            self._bars(),
            *piles,
            self._quantities(),
            self._notes(),
        ]

    def _foundations(self) -> Sheet:
        def row(each: FoundationResult) -> Row:
            shape, worst = each.shape, each.governing
            return (
                self._labels[each.id],
                each.mark,
                word(f"schedule_{each.kind}", self._language),
                self.status(each.status),
                self._check_name(worst.id) if worst else None,
                worst.utilisation if worst else None,
                *(shape.frame.x, shape.frame.y, shape.length, shape.width, shape.height, shape.base_level),
                *map(each.values.get, ("fa", "pk", "pk_max", "Ra", "settlement")),
                len(shape.piles) or None,
                each.name,
                each.id,
            )

        columns = _text("Foundation", "Mark", "Kind", "Status", "Governing check") | {"Utilisation": 3}
        columns |= _numbers(3, "x (m)", "y (m)", "Length (m)", "Width (m)", "Height (m)", "Base level (m)")
        columns |= _numbers(1, "fa (kPa)", "pk (kPa)", "pk max (kPa)", "Ra (kN)", "Settlement (mm)")
        columns |= {"Number of piles": 0} | _text("Name", "GlobalId")
        return Sheet("Foundations", columns, map(row, self._result.foundations))

    def _checks(self) -> Sheet:
        def row(label: str, check: Check) -> Row:
            is_asked = check.requirement and check.status == "pass"
            return (
                label,
                self._check_name(check.id),
                self._said(check.clause),
                self.status("schedule_required" if is_asked else _STATUS_WORDS[check.status]),
                check.demand,
                check.capacity,
                check.unit,
                check.utilisation,
                self._said(check.where),
                self._cases(check.combination),
                self._said(check.reason),
            )

        def rows() -> Iterator[Row]:
            for each in self._result.foundations:
                label = self._labels[each.id]
                yield from [row(label, check) for check in each.checks if not check.ids]
            label = word("building", self._language)
            yield from [row(label, check) for check in self._result.checks]

        columns = _text("Foundation", "Check", "Clause", "Status") | _numbers(ANY_SIZE, "Demand", "Capacity")
        columns |= _text("Unit")
        return Sheet("Checks", columns | {"Utilisation": 3} | _text("Where", "Combination", "Reason"), rows())

    def _loads(self) -> Sheet:
        def rows() -> Iterator[Row]:
            for support in self._result.building.supports:
                place = self._labels.get(support.foundation or ""), support.name, "/".join(support.grid)
                start, loads = (*place, support.x, support.y), self._result.loads.get(support.id)
                if loads is None:
                    yield (*start, *[None] * 6, self._said("no load is given"), support.id)
                    continue
                for case, forces in loads.cases.items():
                    yield (*start, self._cases(case), *forces, self._said(loads.origin), support.id)

        columns = _text("Foundation", "Support", "Grid") | _numbers(3, "x (m)", "y (m)") | _text("Case")
        columns |= _numbers(1, "N (kN)", "Vx (kN)", "Vy (kN)", "Mx (kN·m)", "My (kN·m)")
        return Sheet("Loads", columns | _text("Origin", "GlobalId"), rows())

    def _bars(self) -> Sheet:
        def named(direction: str) -> str:
            return self._said(f"bars: {direction}".replace("_", " ")).removeprefix("bars: ")

        rows = (
            (
                *(self._labels[each.id], each.mark, named(bars.direction), bars.steel),
                *(bars.diameter, bars.spacing or None, bars.count or None, bars.area, bars.mass),
            )
            for each in self._result.foundations
            for bars in each.bars
        )
        columns = _text("Foundation", "Mark", "Bars required", "Steel")
        columns |= _numbers(0, "Diameter (mm)", "Spacing (mm)", "Number", "Area (mm²)") | {"Mass (kg)": 1}
        return Sheet("Bars", columns, rows)

    def _piles(self) -> Sheet:
        def rows() -> Iterator[Row]:
            for each in self._result.foundations:
                outcomes = {outcome.id: outcome for outcome in each.piles}
                for pile in each.shape.piles:
                    own = outcomes.get(pile.id)
                    yield (
                        *(
                            self._labels[each.id],
                            pile.mark or pile.name,
                            pile.x,
                            pile.y,
                            pile.size,
                            pile.length,
                        ),
                        *(pile.top_level, pile.tip_level, self._said(own.bearing_layer) if own else None),
                        *((own.Ra, own.Qk_max, own.Qk_min) if own else [None] * 3),
                        *(
                            (own.steel_area, own.bar_count, own.bar_diameter, own.bar_length, own.steel_kg)
                            if own
                            else [None] * 5
                        ),
                        pile.id,
                    )

        columns = _text("Foundation", "Pile") | _numbers(3, "x (m)", "y (m)", "Size (m)", "Length (m)")
        columns |= _numbers(3, "Top level (m)", "Tip level (m)") | _text("Bearing layer")
        columns |= _numbers(1, "Ra (kN)", "Qk max (kN)", "Qk min (kN)")
        columns |= _numbers(0, "Steel required (mm²)", "Number of bars", "Diameter (mm)")
        columns |= _numbers(1, "Length of bars (m)", "Mass (kg)") | _text("GlobalId")
        return Sheet("Piles", columns, rows())

    def _quantities(self) -> Sheet:
        by_mark: dict[str, list[FoundationResult]] = defaultdict(list)
        for each in self._result.foundations:
            by_mark[each.mark].append(each)

        def row(name: str, group: Sequence[FoundationResult]) -> Row:
            piles = [pile for each in group for pile in each.shape.piles]
            return (
                name,
                len(group),
                sum(each.shape.outline.area for each in group),
                sum(each.shape.volume for each in group),
                sum(bars.mass for each in group for bars in each.bars),
                *(len(piles), sum(pile.length for pile in piles), sum(pile.volume for pile in piles)),
            )

        rows = [
            *(row(*each) for each in sorted(by_mark.items())),
            row(self._said("Total"), self._result.foundations),
        ]
        columns = _text("Mark") | {"Number": 0} | _numbers(2, "Base area (m²)", "Concrete (m³)")
        columns |= {"Steel (kg)": 0, "Number of piles": 0} | _numbers(
            2, "Length of piles (m)", "Volume of piles (m³)"
        )
        return Sheet("Quantities", columns, rows)

    def _notes(self) -> Sheet:
        result, language = self._result, self._language
        estimated = [word("estimated", language)] * any(map(result.is_estimated, result.foundations))
        notes = {
            "Verdict": [
                self.status(result.status),
                counts(result, language),
                *estimated,
                *provisos(result, language),
            ],
            "Warning": [self._said(each.message) for each in result.warnings],
            "Assumption": [self._said(each.message) for each in result.assumptions],
            "Input": [f"{each.name}  SHA-256 {each.sha256}" for each in result.sources],
            "Program": [f"bimgeo {__version__}"],
        }
        rows = [(self._said(kind), text) for kind, texts in notes.items() for text in texts]
        return Sheet("Notes", _text("Kind", "Note"), rows)
