"""A sheet's table: its header found and named, its numbers parsed and converted."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache

from bimgeo.errors import InputError
from bimgeo.read import units
from bimgeo.read.mappings import fold
from bimgeo.read.tables.sheets import LONGEST_HEADING, Cell, Sheet

_HEADER_ROWS = 50
_NO_VALUE = {"", "-", "--", "—", "——", "–", "－", "/", "／", "\\", "无", "未见", "n/a", "na", "null", "none"}
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_POINT_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?")
# Under any convention: only three digits after a point could be a group.
_BEYOND_DOUBT = re.compile(r"-?[0-9]{1,15}(\.([0-9]{1,2}|[0-9]{4,20}))?")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_TOTALS = re.compile(r"(grand |sub-? ?)?totals?:?|sum|合计|总计|小计|`{3}")
_TEXT_FIELDS = ("support", "case", "joint", "label", "element", "step", "case_type")


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    unit: str
    holds_numbers: bool = True


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


@lru_cache(maxsize=4096)
def _key(header: str) -> str:
    return re.sub(r"[\s_.*:-]", "", fold(header))


@lru_cache(maxsize=4096)
def _splits(header: str) -> list[tuple[str, str]]:
    """The ways to part a header into a name and a unit."""
    if len(header) >= LONGEST_HEADING:
        return []
    text = fold(header)
    splits = [(text, "")]
    if bracket := re.fullmatch(r"(.+?)[/ ]*[(\[【](.*)[)\]】](.*)", text):
        splits.append((bracket[1], bracket[2] + bracket[3]))
    for mark in re.finditer(r"[/_ ,]", text):
        if units.is_unit(text[mark.end() :]) or units.split_per_metre(text[mark.start() :]) == ("", True):
            splits.append(
                (
                    text[: mark.start()],
                    text[mark.end() :] if mark[0] != "/" or text[mark.end() :] != "m" else "/m",
                )
            )
    return splits


def _named(header: str, names: Mapping[str, str]) -> tuple[str, str] | None:
    """The field and unit of a header such as `fak (kPa)`, `N/kN`, `N_kN` or `重度γ`."""
    for name, unit in _splits(header):
        words = re.fullmatch(r"([\u4e00-\u9fff]+)([^\u4e00-\u9fff]+)", _key(name))
        if _key(name) in names:
            return names[_key(name)], unit
        if words and words[1] in names and names[words[1]] == names.get(words[2]):
            return names[words[1]], unit
    return None


def _is_row_of_units(cells: list[str], bare: list[str]) -> bool:
    """Known units, or anything in brackets: an unknown unit is then refused by name."""
    filled = [cell for cell in cells if cell]
    in_brackets = bool(filled) and all(cell[0] in "([（" for cell in filled)
    return (in_brackets or any(map(units.is_unit, bare))) and not any(map(_NUMBER.fullmatch, bare))


@dataclass
class Table:
    """The rows from `first` to before `end`. `unknown` lists the headers that name no field."""

    sheet: Sheet
    header_row: int
    first: int
    end: int
    columns: dict[str, Column]
    unknown: list[str]
    repeats: list[str]

    def refuse_repeats(self) -> None:
        if self.repeats:
            raise self.error(self.header_row, self.repeats[0], "Remove or rename one of the columns.")

    def unit(self, field: str) -> str:
        return self.columns[field].unit if field in self.columns else ""

    def error(self, row: int, problem: str, remedy: str, field: str = "") -> InputError:
        column = f", column {self.columns[field].header}" if field in self.columns else ""
        return InputError(self.sheet.path, self.sheet.place(row) + column, problem, remedy)

    @property
    def title(self) -> str:
        """Whatever stands above the header."""
        return " ".join(text_of(cell) for row in self.sheet.rows[: self.header_row] for cell in row).strip()

    def require(self, *fields: str) -> None:
        for field in fields:
            if field not in self.columns:
                close = get_close_matches(field, self.unknown, n=1)
                remedy = (
                    f"Rename '{close[0]}' if that is it."
                    if close
                    else "Add it; docs/tables.md lists the columns."
                )
                raise self.error(self.header_row, f"the column '{field}' is missing", remedy)

    def rows(self) -> Iterator[int]:
        """Rows of data: not empty ones, comments, totals, a repeated header or a note under the table."""
        heading = self.sheet.rows[self.header_row : self.first]
        header = max(heading, key=len)
        for index in range(self.first, self.end):
            row = self.sheet.rows[index]
            filled = [cell for cell in row if not isinstance(cell, str) or cell.strip("-—–=")]
            if not filled or row in heading or _TOTALS.fullmatch(fold(text_of(filled[0]))):
                continue
            is_comment = isinstance(filled[0], str) and filled[0].startswith(("# ", "//", "注:", "注："))
            if is_comment or (
                len(filled) == 1 and re.search(r"\w \w|:|[\u4e00-\u9fff]{4}", text_of(filled[0]))
            ):
                continue
            if self.sheet.delimiter and any(cell != "" for cell in row[len(header) :]):
                remedy = "Write numbers with a decimal point and no grouping, or put quotes around the cell."
                raise self.error(index, "this row has more cells than the header", remedy)
            if (
                self.sheet.delimiter
                and len(row) < len(header)
                and index == len(self.sheet.rows) - 1
                and self._is_even
            ):
                raise self.error(
                    index,
                    "the last row is shorter than the others",
                    "The file may be cut off: save it again.",
                )
            yield index

    @cached_property
    def _is_even(self) -> bool:
        """Whether the writer fills every row out to the header's width."""
        rows = [row for row in self.sheet.rows[self.first : -1] if row]
        return any("" in row[-1:] for row in rows) and all(
            len(row) >= len(self.sheet.rows[self.header_row]) for row in rows
        )

    def cell(self, row: int, field: str) -> Cell:
        column, cells = self.columns.get(field), self.sheet.rows[row]
        return cells[column.index] if column and column.index < len(cells) else ""

    def text(self, row: int, field: str) -> str:
        text = text_of(self.cell(row, field))
        return "" if text.lower() in _NO_VALUE else text

    def factor(self, field: str, quantity: units.Quantity, unit: str | None = None) -> float:
        if field not in self.columns:
            return 1.0
        factor = units.factor(self.columns[field].unit if unit is None else unit, quantity)
        if factor is None:
            problem = f"'{unit or self.unit(field)}' is not a known unit of {quantity.replace('_', ' ')}"
            raise self.error(self.header_row, problem, "docs/tables.md lists the units.", field)
        return factor

    def require_units_alike(self, fields: Sequence[str], are_unusual: Sequence[bool]) -> None:
        """Beside a column in tonnes or feet, one without a unit is hardly in kN or metres."""
        unusual = next((name for name, flag in zip(fields, are_unusual, strict=True) if flag), None)
        for field in fields if unusual else ():
            is_bare = field in self.columns and not self.columns[field].unit
            if unusual and is_bare and any(self.number(row, field) for row in self.rows()):
                problem = f"it has no unit, while {unusual} is in {self.columns[unusual].unit}"
                raise self.error(self.header_row, problem, "Write its unit in the header too.", field)

    def number(self, row: int, field: str) -> float | None:
        """In the column's own unit; None for an empty cell."""
        return self.parse(self.cell(row, field), row, field)

    def parse(self, cell: Cell, row: int, field: str) -> float | None:
        """A cell of this row and field, or a part of one, as a number."""
        if not isinstance(cell, str):
            return cell
        if _BEYOND_DOUBT.fullmatch(cell):
            return float(cell)
        if cell.lower() in _NO_VALUE:
            return None
        text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", unicodedata.normalize("NFKC", cell)).replace(
            "−", "-"
        )
        if self._has_decimal_commas:
            text = (
                text.replace(".", "") if _POINT_GROUPED.fullmatch(text) and "," in text else text
            ).replace(",", ".")
            is_ambiguous = bool(_POINT_GROUPED.fullmatch(cell)) and "," not in cell
        else:
            is_ambiguous = bool(_GROUPED.fullmatch(text)) and "." not in text and not self._has_decimal_points
            # Where semicolons part the cells, a point may well group thousands.
            if self.sheet.delimiter == ";" and _POINT_GROUPED.fullmatch(text):
                is_ambiguous = not self._has_decimal_points
            text = text.replace(",", "") if _GROUPED.fullmatch(text) else text
        if is_ambiguous:
            remedy = "Write numbers without a separator of thousands."
            raise self.error(row, f"'{cell}' may be a decimal or a number of thousands", remedy, field)
        if not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
            remedy = "Write a plain number, with its unit in the header."
            if cell.startswith("="):
                remedy = "Open the file in a spreadsheet program and save it, so that formulas have values."
            raise self.error(row, f"'{cell}' is not a number", remedy, field)
        return float(text)

    def _any_cell(self, test: Callable[[str], object]) -> bool:
        numeric = [column.index for column in self.columns.values() if column.holds_numbers]
        rows = self.sheet.rows[self.first : self.end]
        cells = (row[index] for row in rows for index in numeric if index < len(row))
        return any(isinstance(cell, str) and test(cell) for cell in cells)

    @cached_property
    def _has_decimal_commas(self) -> bool:
        return self._any_cell(
            lambda cell: re.fullmatch(r"[^,]*\d,\d+([eE][+-]?\d+)?", cell) and not _GROUPED.fullmatch(cell)
        )

    @cached_property
    def _has_decimal_points(self) -> bool:
        return self._any_cell(lambda cell: re.search(r"\.\d+$", cell) and not _POINT_GROUPED.fullmatch(cell))


def _under(sheet: Sheet, header_row: int, names: Mapping[str, str]) -> Table:
    table = Table(sheet, header_row, header_row + 1, len(sheet.rows), {}, [], [])
    below = [text_of(cell) for cell in sheet.rows[table.first]] if table.first < table.end else []
    stated = [cell.strip("()[]（）") for cell in below]
    if _is_row_of_units(below, stated):
        table.first += 1
    else:
        stated = []
    for index, cell in enumerate(sheet.rows[header_row]):
        header = text_of(cell)
        found = _named(header, names)
        if found and found[0] in table.columns:
            table.repeats.append(f"'{table.columns[found[0]].header}' and '{header}' both give {found[0]}")
        elif found:
            unit = found[1] or "".join(stated[index : index + 1])
            table.columns[found[0]] = Column(index, header, unit, found[0] not in _TEXT_FIELDS)
        elif header:
            table.unknown.append(header)
    return table


def find_table(sheet: Sheet, headers: Mapping[str, Sequence[str]], may_repeat: bool = False) -> Table | None:
    """The table under the row that names the most fields; None where no row names two.

    `may_repeat` puts off the error for a field in two columns, until the table is known to be wanted.
    """
    names = {_key(name): field for field, aliases in reversed(list(headers.items())) for name in aliases}
    counts = [
        len(
            {
                found[0]
                for cell in row
                if isinstance(cell, str) and len(cell) < 100 and (found := _named(cell, names))
            }
        )
        for row in sheet.rows[:_HEADER_ROWS]
    ]
    table = _under(sheet, counts.index(max(counts)), names) if max(counts, default=0) >= 2 else None
    if table and not may_repeat:
        table.refuse_repeats()
    return table
