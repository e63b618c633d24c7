"""The rows of a worksheet as XML. XlsxWriter takes ten times as long, since it goes cell by cell."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import count
from xml.sax.saxutils import escape

from bimgeo.write.schedule_tables import Cell, Row

_LONGEST_TEXT = 32_000
# What XML cannot hold, and text that Excel would take for the code of such a character.
_CODED = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# Stands for a row's number. No text holds it once it is coded.
_ROW = "\0"


class Column(dict[Cell, str]):
    """The XML of each value, made when first asked for. `marked` has the texts with a style of their own."""

    def __init__(self, letter: str, style: int, marked: Mapping[str, int]) -> None:
        self._letter, self._style, self._marked = letter, style, marked

    def __missing__(self, cell: Cell) -> str:
        xml = ""
        if isinstance(cell, str):
            text = escape(_CODED.sub(lambda match: f"_x{ord(match[0]):04X}_", cell[:_LONGEST_TEXT]))
            start = f'<c r="{self._letter}{_ROW}" s="{self._marked.get(cell, self._style)}" t="inlineStr">'
            space = ' xml:space="preserve"' * (text != text.strip())
            xml = f"{start}<is><t{space}>{text}</t></is></c>" if text else ""
        elif cell is not None and math.isfinite(cell):
            number = cell if abs(cell) > 1e-9 else 0
            xml = f'<c r="{self._letter}{_ROW}" s="{self._style}"><v>{number:.10g}</v></c>'
        self[cell] = xml
        return xml


def rows_xml(rows: Sequence[Row], columns: Sequence[Column], heights: Sequence[int]) -> str:
    """From the sheet's second row on. A height of 0 is the usual one."""
    starts = {
        each: f'<row r="{_ROW}"' + (f' ht="{each}" customHeight="1">' if each else ">")
        for each in set(heights)
    }
    cells = (
        map(column.__getitem__, own) for column, own in zip(columns, zip(*rows, strict=True), strict=False)
    )
    lines = map("".join, zip(map(starts.__getitem__, heights), *cells, strict=True))
    return "".join([line.replace(_ROW, str(number)) + "</row>" for number, line in zip(count(2), lines)])
