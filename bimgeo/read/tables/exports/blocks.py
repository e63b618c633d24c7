"""Several `TABLE:` blocks in one sheet or text file, as ETABS and SAP2000 write them."""

import re
from dataclasses import replace
from pathlib import Path

from bimgeo.read.mappings import fold
from bimgeo.read.tables.sheets import Cell, Sheet

_TITLE = re.compile(r'(?:table|表格?) ?: ?"?(.*?)"?')
_PAIR = re.compile(r'(\w+)=("[^"]*"|\S+)')
_KEYED_ROW = re.compile(r"^\s*Joint=\S+\s+\w+=", re.MULTILINE)
_TOTALS = re.compile(r"(?:^|\t)(?:summation of reaction forces|反力合计)", re.IGNORECASE)
_WANTED = re.compile("joint (reactions|coordinates|local axes)")


def title_of(sheet: Sheet) -> str:
    """In lower case; empty for a sheet that does not start with `TABLE:`."""
    return _title(sheet.rows[0]) if sheet.rows else ""


def _title(row: list[Cell]) -> str:
    found = _TITLE.fullmatch(fold(row[0])) if row and isinstance(row[0], str) and len(row[0]) > 3 else None
    return found[1] if found else ""


def split_blocks(sheet: Sheet) -> list[Sheet]:
    """One sheet a table, without the totals that Midas appends."""
    starts = sorted({0, *(index for index, row in enumerate(sheet.rows) if _title(row))})
    blocks = []
    for start, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        rows = sheet.rows[start:end]
        totals = (index for index, row in enumerate(rows) if _starts_totals(row))
        blocks.append(replace(sheet, rows=rows[: next(totals, None)], offset=start))
    return blocks


def _starts_totals(row: list[Cell]) -> bool:
    return bool(_TOTALS.search("\t".join(map(str, row))))


def keyed_blocks(text: str, path: Path) -> list[Sheet]:
    """The tables of a SAP2000 text file, whose rows read `Joint=1 F3=250`; none for any other text."""
    if not _KEYED_ROW.search(text):
        return []
    stated = re.search(r'CurrUnits="(\w+), *(\w+)', text)
    units = (stated[1], stated[2]) if stated else ("", "")
    lines = text.split("\n")
    starts = [index for index, line in enumerate(lines) if _title([line])]
    return [
        _keyed_block(lines[start:end], start, path, *units)
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=False)
        if _WANTED.match(_title([lines[start]]))
    ]


def _keyed_block(lines: list[str], start: int, path: Path, force: str, length: str) -> Sheet:
    records: list[dict[str, str]] = [{} for _ in lines]
    first = 0
    for index, line in enumerate(lines[1:], 1):
        first = first if lines[index - 1].rstrip().endswith(" _") else index  # " _" continues a row
        records[first] |= {key: value.strip('"') for key, value in _PAIR.findall(line)}
    keys = list(dict.fromkeys(key for record in records for key in record))
    by_start = {
        "[FU][123]": force,
        "[MR][123]": force and f"{force}-{length}",
        "(Global)?[XYZ](orR)?": length,
    }
    header: list[Cell] = [
        key + "".join(f" ({unit})" for name, unit in by_start.items() if unit and re.fullmatch(name, key))
        for key in keys
    ]
    rows: list[list[Cell]] = [[record.get(key, "") for key in keys] for record in records[1:]]
    # The header has no line of its own in the file, so the rows below it start one earlier.
    return Sheet(path, "", [[lines[0].strip()], header, *rows], offset=start - 1)
