"""schedule.xlsx, with numbers as numbers and text as text.

XlsxWriter makes the workbook, with one row of empty cells that shows the number of each style.
The real rows then take its place.
"""

import io
import math
import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import repeat
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter

from bimgeo.model.result import Result
from bimgeo.model.settings import Language
from bimgeo.write.catalogue import translate
from bimgeo.write.schedule_tables import ANY_SIZE, Cell, Row, Sheet, Tables
from bimgeo.write.sheet_rows import Column, rows_xml

_WIDEST, _ROWS = 70, 1_000_000
_LINE_HEIGHT, _MOST_LINES = 15, 20
_HEADING = {"bold": True, "bottom": 1, "bg_color": "#E7E6E6"}
_TEXT: dict[str, object] = {"align": "left", "indent": 1, "valign": "top"}
_COLOURS = {"fail": "#F8CBAD", "incomplete": "#FFE699", "schedule_not_checked": "#FFE699"}


def write_schedule(result: Result, language: Language, path: Path) -> None:
    # Made in memory, so that a full disk is reported as for any other output.
    shell, content = io.BytesIO(), io.BytesIO()
    book, tables = xlsxwriter.Workbook(shell, {"in_memory": True}), Tables(result, language)
    book.set_properties({"author": "bimgeo", "created": datetime(2000, 1, 1)})
    alarms = {
        tables.status(key): book.add_format(_TEXT | {"bg_color": colour}) for key, colour in _COLOURS.items()
    }
    pages = {
        f"xl/worksheets/sheet{number}.xml": each for number, each in enumerate(_pages(tables, language), 1)
    }
    for page in pages.values():
        page.add_to(book, list(alarms.values()))
    book.close()
    with ZipFile(shell) as empty, ZipFile(content, "w") as full:
        for entry in empty.infolist():
            data = empty.read(entry)
            if entry.filename in pages:
                data = pages[entry.filename].filled(data.decode(), list(alarms)).encode()
            full.writestr(entry, data, ZIP_DEFLATED, 1)
    path.write_bytes(content.getvalue())


def _pages(tables: Tables, language: Language) -> Iterator["_Page"]:
    for sheet in tables.sheets():
        rows = list(sheet.rows)
        for part, start in enumerate(range(0, max(len(rows), 1), _ROWS)):
            name = translate(sheet.name, language) + (f" {part + 1}" if part else "")
            yield _Page(name, sheet, rows[start : start + _ROWS], language)


def _width(text: str) -> int:
    """A Chinese character is two letters wide, as it is two bytes long in GB 18030."""
    return len(text) if text.isascii() else len(text.encode("gb18030", "replace"))


class _Page:
    def __init__(self, name: str, sheet: Sheet, rows: Sequence[Row], language: Language) -> None:
        self._name, self._count, self._decimals = name, len(rows), list(sheet.columns.values())
        self._cells = list(zip(*rows, strict=True)) or [()] * len(sheet.columns)
        self._headings = [translate(heading, language) for heading in sheet.columns]
        self._widths = [
            {cell: _width(cell) for cell in set(cells) if isinstance(cell, str)} if decimals is None else {}
            for cells, decimals in zip(self._cells, self._decimals, strict=True)
        ]

    def add_to(self, book: Any, alarms: Sequence[Any]) -> None:
        page = book.add_worksheet(self._name)
        for column, (heading, decimals) in enumerate(zip(self._headings, self._decimals, strict=True)):
            width = max(10, _width(heading), *self._widths[column].values())
            side, style = {"align": "left", "indent": 1}, _TEXT | {"text_wrap": width > _WIDEST}
            if decimals is not None:
                digits = "[<0.1]0.0000;0.00" if decimals == ANY_SIZE else f"{0:.{decimals}f}"
                side, style = {"align": "right"}, {"valign": "top", "num_format": digits}
            body = book.add_format(style)
            page.set_column(column, column, min(width, _WIDEST) + 4, body)
            page.write_string(0, column, heading, book.add_format(_HEADING | side))
            page.write_blank(1, column, None, body)
        for column, alarm in enumerate(alarms, len(self._headings)):
            page.write_blank(1, column, None, alarm)
        page.freeze_panes(1, 1)
        page.autofilter(0, 0, self._count, len(self._headings) - 1)
        page.set_landscape()
        page.set_paper(9)
        page.fit_to_pages(1, 0)
        page.repeat_rows(0)

    def filled(self, xml: str, alarms: Sequence[str]) -> str:
        start, end, count = xml.index('<row r="2"'), xml.index("</sheetData>"), len(self._headings)
        cells = [
            (letter, int(style)) for letter, style in re.findall(r'<c r="(\w+)2" s="(\d+)"', xml[start:end])
        ]
        marked = {text: style for text, (_, style) in zip(alarms, cells[count:], strict=True)}
        columns = [Column(style, marked) for _, style in cells[:count]]
        extent = f'<dimension ref="A1:{cells[count - 1][0]}{self._count + 1}"/>'
        head = re.sub(r"<dimension [^>]*>", extent, xml[:start])
        return head + rows_xml(self._cells, columns, self._heights()) + xml[end:]

    def _heights(self) -> list[int]:
        """Excel does not fit a row to its wrapped text when it opens a file."""
        heights = [0] * self._count
        for cells, widths in zip(self._cells, self._widths, strict=True):
            tall: dict[Cell, int] = {
                text: _LINE_HEIGHT * min(math.ceil(width / _WIDEST), _MOST_LINES)
                for text, width in widths.items()
                if width > _WIDEST
            }
            if tall:
                heights = list(map(max, heights, map(tall.get, cells, repeat(0))))
        return heights
