"""The rows of a worksheet as XML. XlsxWriter takes ten times as long, since it goes cell by cell."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import chain
from xml.sax.saxutils import escape

from bimgeo.write.schedule_tables import Cell

_LONGEST_TEXT = 32_000
# What XML cannot hold, and text that Excel would take for the code of such a character.
_CODED = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# A cell that does not say where it is follows the one before it.
_EMPTY = "<c/>"


class Column(dict[Cell, str]):
    """The XML of each value, made when first asked for. `marked` has the texts with a style of their own."""

    def __init__(self, style: int, marked: Mapping[str, int]) -> None:
        self._style, self._marked = style, marked

    def __missing__(self, cell: Cell) -> str:
        xml = _EMPTY
        if isinstance(cell, str):
            text = escape(_CODED.sub(lambda match: f"_x{ord(match[0]):04X}_", cell[:_LONGEST_TEXT]))
            start = f'<c s="{self._marked.get(cell, self._style)}" t="inlineStr">'
            space = ' xml:space="preserve"' * (text != text.strip())
            xml = f"{start}<is><t{space}>{text}</t></is></c>" if text else _EMPTY
        elif cell is not None and math.isfinite(cell):
            number = cell if abs(cell) > 1e-9 else 0
            xml = f'<c s="{self._style}"><v>{number:.10g}</v></c>'
        self[cell] = xml
        return xml


def rows_xml(cells: Sequence[Sequence[Cell]], columns: Sequence[Column], heights: Sequence[int]) -> str:
    """From the sheet's second row on, given the cells of each column. A height of 0 is the usual one."""
    starts = [
        f'<row r="{number}" ht="{height}" customHeight="1">' if height else f'<row r="{number}">'
        for number, height in enumerate(heights, 2)
    ]
    texts = (map(column.__getitem__, own) for column, own in zip(columns, cells, strict=True))
    return "".join(chain.from_iterable(zip(starts, *texts, ["</row>"] * len(starts), strict=True)))
