"""The sheets of the DXF, plotted in black on their own paper."""

from collections.abc import Iterable
from pathlib import Path

from ezdxf.document import Drawing
from ezdxf.fonts import fonts
from matplotlib import font_manager
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from bimgeo.errors import InputError
from bimgeo.model.result import Result
from bimgeo.model.settings import Language
from bimgeo.read.mappings import Mappings
from bimgeo.write.dxf.document import reread
from bimgeo.write.dxf.drawing import draw_set
from bimgeo.write.dxf.plotter import INCH, Ink
from bimgeo.write.fonts import has_glyph

_PREFERRED = ("wqy-", "notosanscjk", "notosanssc", "sourcehansans", "simhei", "msyh", "pingfang")


def write_pdf(result: Result, mappings: Mappings, language: Language, path: Path) -> None:
    plain = mappings.drafting.model_copy(update={"bar_symbols": "unicode"})
    document = reread(draw_set(result, mappings.model_copy(update={"drafting": plain}), language))
    use_installed_fonts(document, mappings, language, path)
    model = Ink(document.modelspace())
    with PdfPages(path, metadata={"CreationDate": None}) as pages:
        for name in document.layouts.names_in_taborder()[1:]:
            layout = document.paperspace(name)
            paper = Bbox.from_bounds(0, 0, layout.dxf.paper_width, layout.dxf.paper_height)
            figure = Figure((paper.width / INCH, paper.height / INCH))
            Ink(layout).lay(figure, paper, paper)
            for viewport in layout.viewports()[1:]:
                low, high = viewport.clipping_rect()
                model.lay(
                    figure,
                    Bbox.from_extents(*viewport.get_modelspace_limits()),
                    Bbox.from_extents(*low, *high),
                )
            pages.savefig(figure)


def use_installed_fonts(document: Drawing, mappings: Mappings, language: Language, path: Path) -> None:
    """A style whose font is not here gets one that is: with Chinese, unless it is the Latin style."""
    missing = [each for each in document.styles if not fonts.font_manager.has_font(each.dxf.font)]
    if not missing:
        return
    # Both libraries keep lists of fonts that miss any installed since.
    installed = {file.name.lower(): file for file in map(Path, sorted(font_manager.findSystemFonts()))}
    latin, chinese = Path(font_manager.findfont("DejaVu Sans")), _chinese_font(installed.values())
    for style in missing:
        font = installed.get(style.dxf.font.lower())
        if (
            font is None
            and chinese is None
            and language == "zh"
            and style.dxf.name == mappings.text_styles["chinese"].name
        ):
            remedy = "Install one, such as WenQuanYi Micro Hei or Noto Sans CJK, or plot plan.dxf."
            raise InputError(path.name, "--only pdf", "no installed font has Chinese characters", remedy)
        font = font or (latin if style.dxf.name == mappings.text_styles["text"].name else chinese or latin)
        if not fonts.font_manager.has_font(font.name):
            fonts.font_manager.scan_folder(font.parent)
        style.dxf.font = font.name
        style.discard_extended_font_data()


def _chinese_font(files: Iterable[Path]) -> Path | None:
    def rank(file: Path) -> tuple[bool, bool]:
        return not file.name.lower().startswith(_PREFERRED), "bold" in file.name.lower()

    return next((file for file in sorted(files, key=rank) if has_glyph(str(file), "础")), None)
