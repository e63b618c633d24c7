"""The commonest entities as ready tags. A plan has thousands, which ezdxf would validate one by one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.tagwriter import AbstractTagWriter

from bimgeo.model.sketch import Point
from bimgeo.write.dxf.view import Text

_ALIGNMENTS = {"centre": 1, "right": 2}


class Style(NamedTuple):
    name: str
    width: float


class Stroke(NamedTuple):
    """`dashes` scales the layer's linetype, where that is not continuous."""

    layer: str
    dashes: float | None = None


class _Ready(DXFGraphic):
    """Stands for entities in a layout. Only a document that is written and read again has them."""

    DXFTYPE = "BIMGEO_TAGS"

    def __init__(self) -> None:
        super().__init__()
        self.entities: list[str] = []

    def export_dxf(self, tagwriter: AbstractTagWriter) -> None:
        tagwriter.write_str("".join(self.entities))


def _point(x: float, y: float, code: int = 10) -> str:
    return f" {code}\n{x}\n {code + 10}\n{y}\n {code + 20}\n0.0\n"


class Tags:
    """Adds to one layout, in order with what ezdxf adds. Every text must be `literal` already."""

    def __init__(self, space: BaseLayout) -> None:
        self._space, self._owner = space, space.block_record_handle
        self._next_handle = space.entitydb.next_handle
        self._on_paper = " 67\n1\n" if space.is_any_paperspace else ""
        self._ready: _Ready | None = None

    def text(self, text: Text, words: str, at: Point, layer: str, style: Style) -> None:
        tags = self._start("TEXT", self._next_handle(), self._owner, layer)
        tags += f" 62\n{text.colour}\n" if text.colour else ""
        tags += f"100\nAcDbText\n{_point(*at)} 40\n{round(text.height, 3)}\n  1\n{words}\n"
        tags += f" 50\n{text.angle}\n" if text.angle else ""
        tags += f" 41\n{style.width}\n  7\n{style.name}\n"
        tags += f" 72\n{_ALIGNMENTS[text.align]}\n{_point(*at, 11)}" if text.align != "left" else ""
        self._add(tags + "100\nAcDbText\n")

    def line(self, start: Point, end: Point, stroke: Stroke) -> None:
        self._add(f"{self._stroked('LINE', stroke)}100\nAcDbLine\n{_point(*start)}{_point(*end, 11)}")

    def circle(self, centre: Point, radius: float, stroke: Stroke) -> None:
        self._add(f"{self._stroked('CIRCLE', stroke)}100\nAcDbCircle\n{_point(*centre)} 40\n{radius}\n")

    def polyline(
        self, points: Sequence[Point], closed: bool, bulge: float, width: float, stroke: Stroke
    ) -> None:
        if not points:  # ezdxf leaves such a one out too
            return
        tags = (
            f"{self._stroked('LWPOLYLINE', stroke)}100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{closed:d}\n"
        )
        tags += f" 43\n{width}\n" if width else ""
        bow = f" 42\n{bulge}\n" if bulge else ""
        self._add(tags + "".join([f" 10\n{x}\n 20\n{y}\n{bow}" for x, y in points]))

    def insert(
        self,
        block: str,
        at: Point,
        angle: float,
        layer: str,
        unseen: Iterable[tuple[str, str, Point]],
        on: str,
        height: int,
    ) -> None:
        """`unseen` are its attributes, each with its tag, text and place, `on` a layer of their own."""
        handle = self._next_handle()
        attributes = "".join(
            f"{self._start('ATTRIB', self._next_handle(), handle, on)}100\nAcDbText\n{_point(*place)}"
            f" 40\n{height}\n  1\n{words}\n100\nAcDbAttribute\n  2\n{tag}\n 70\n1\n"
            for tag, words, place in unseen
        )
        tags = self._start("INSERT", handle, self._owner, layer) + "100\nAcDbBlockReference\n"
        tags += " 66\n1\n" if attributes else ""
        tags += f"  2\n{block}\n{_point(*at)}" + (f" 50\n{angle}\n" if angle else "")
        end = self._start("SEQEND", self._next_handle(), handle, layer) if attributes else ""
        self._add(tags + attributes + end)

    def _stroked(self, kind: str, stroke: Stroke) -> str:
        tags = self._start(kind, self._next_handle(), self._owner, stroke.layer)
        return f"{tags} 48\n{stroke.dashes}\n" if stroke.dashes else tags

    def _start(self, kind: str, handle: str, owner: str, layer: str) -> str:
        return f"  0\n{kind}\n  5\n{handle}\n330\n{owner}\n100\nAcDbEntity\n{self._on_paper}  8\n{layer}\n"

    def _add(self, tags: str) -> None:
        if self._ready is None or self._space[-1] is not self._ready:
            self._ready = _Ready.new(doc=self._space.doc)
            self._space.add_entity(self._ready)
        self._ready.entities.append(tags)
