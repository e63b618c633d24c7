"""What a report is made of, whatever its format."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from bimgeo.model.settings import Language
from bimgeo.write.report.drawing import PAGE_WIDTH, Drawing, text_width

Look = Literal["", "bold", "symbol", "sub", "quiet", "code", "pass", "fail", "incomplete"]

# In mm, with an allowance for wide fonts.
_CELL_TEXT, _CELL_MARGINS = 3.3, 3.4
_SHORT_TABLE = 10
# Neither XML nor HTML may hold these, and the marks of direction would reorder the text around a name.
_ILLEGAL = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]"
)


class Span(NamedTuple):
    """`link` is the anchor that it leads to."""

    text: str
    look: Look = ""
    link: str = ""


Text = str | Span | list[str | Span]


class Heading(NamedTuple):
    level: int
    text: Text
    anchor: str = ""
    starts_page: bool = False


class Paragraph(NamedTuple):
    """A `lead` stays on the page of what follows it. A verdict is set in a coloured band."""

    text: Text
    kind: Literal["plain", "lead", "item", "note", "pass", "fail", "incomplete"] = "plain"


class Column(NamedTuple):
    """`width` is a share of the table's."""

    head: Text
    width: float = 1.0
    is_number: bool = False


class Table(NamedTuple):
    """Without heads it has no heading row. `anchors`, if any, has an entry for each row.

    In a `spanning` column, a cell goes on down through the empty ones below it.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[Text]]
    anchors: Sequence[str] = ()
    spanning: tuple[int, ...] = ()

    def without_empty_columns(self) -> "Table":
        kept = [at for at in range(len(self.columns)) if any(row[at] for row in self.rows)]
        return Table(
            [self.columns[at] for at in kept], [[row[at] for at in kept] for row in self.rows], self.anchors
        )

    def depth(self, row: int, column: int) -> int:
        """How many rows a cell fills; 0 for one that another covers."""
        if column not in self.spanning:
            return 1
        if row and not self.rows[row][column]:
            return 0
        return (
            next((at for at in range(row + 1, len(self.rows)) if self.rows[at][column]), len(self.rows)) - row
        )

    @property
    def has_head(self) -> bool:
        return any(column.head for column in self.columns)

    @property
    def is_short(self) -> bool:
        """A short one is kept on one page."""
        return len(self.rows) <= _SHORT_TABLE

    @property
    def shares(self) -> list[float]:
        """As the columns ask, but with room for each number and each word of a head on one line."""
        least = [self._least_width(at) / PAGE_WIDTH for at in range(len(self.columns))]
        shares = [column.width for column in self.columns]
        for _ in range(4):
            total = sum(shares)
            shares = [max(share / total, floor) for share, floor in zip(shares, least, strict=True)]
        return [share / sum(shares) for share in shares]

    def _least_width(self, at: int) -> float:
        column = self.columns[at]
        texts = {plain(row[at]) for row in self.rows} if column.is_number else set()
        words = re.findall(r"[^\s\u2e80-\uffff]+", " ".join((plain(column.head), *texts)))
        return _CELL_MARGINS + text_width(max(words, key=len, default="")[:20], _CELL_TEXT)


class Working(NamedTuple):
    """One check: a title, its outcome, and labelled lines. It is kept on one page."""

    title: Text
    outcome: Text
    lines: Sequence[tuple[str, Text]]
    anchor: str = ""


class Figure(NamedTuple):
    drawing: Drawing
    caption: str


class Views(NamedTuple):
    """Figures of one thing, by name. A screen shows one at a time, and paper all of them."""

    figures: Sequence[tuple[str, Figure]]


class Contents(NamedTuple):
    title: str
    headings: Sequence[Heading]


Block = Heading | Paragraph | Table | Working | Figure | Views | Contents


@dataclass(frozen=True)
class Document:
    title: str
    subject: str
    language: Language
    footer: str
    blocks: Sequence[Block]


def spans(*texts: Text) -> list[str | Span]:
    return [span for text in texts for span in (text if isinstance(text, list) else (text,))]


def joined(texts: Iterable[Text], joint: str) -> list[str | Span]:
    return [span for text in texts if text for span in spans(joint, text)][1:]


def plain(text: Text) -> str:
    if isinstance(text, str):
        return text
    return "".join(span if isinstance(span, str) else span.text for span in spans(text))


def legal(text: str) -> str:
    return text if text.isprintable() else _ILLEGAL.sub("\ufffd", text)


def escaped(text: str) -> str:
    """For the text and the attributes of HTML and XML alike."""
    return legal(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")


def numbered(chapters: Iterable[tuple[str, Iterable[Block]]]) -> list[Block]:
    """Chapters under their titles, without those that are empty."""
    filled = [(title, blocks) for title, content in chapters if (blocks := list(content))]
    return [
        block
        for number, (title, blocks) in enumerate(filled, 1)
        for block in (Heading(1, f"{number}  {title}", f"chapter{number}"), *blocks)
    ]
