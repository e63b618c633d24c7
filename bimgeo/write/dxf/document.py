"""The DXF document, new or from an office's template, with its layers and text styles."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ezdxf import recover
from ezdxf._options import options
from ezdxf.document import Drawing
from ezdxf.filemanagement import new, read
from ezdxf.lldxf.const import DXF2010, VALID_DXF_LINEWEIGHTS

from bimgeo.errors import InputError
from bimgeo.read.files import MEGABYTE, read_bytes
from bimgeo.read.mappings import Mappings

# In mm of paper, with the whole length first.
LINETYPES = {"CENTER": [16.0, 12.0, -1.5, 1.0, -1.5], "DASHED": [3.0, 2.0, -1.0]}
_FAMILIES = {"dejavusans.ttf": "DejaVu Sans", "wqy-microhei.ttc": "WenQuanYi Micro Hei"}
_LARGEST_TEMPLATE = 20 * MEGABYTE


@contextmanager
def without_dates() -> Iterator[None]:
    """ezdxf otherwise stamps a file with the time and a random id."""
    earlier, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = earlier


def new_document(mappings: Mappings) -> Drawing:
    """What a template defines is kept as it is, and the rest is added."""
    template = mappings.drafting.template
    document = _from_template(Path(template)) if template else new(DXF2010)
    document.units = 4
    for key, value in (("$MEASUREMENT", 1), ("$LWDISPLAY", 0), ("$PSLTSCALE", 0), ("$TILEMODE", 1)):
        document.header[key] = value
    for name, pattern in LINETYPES.items():
        if name not in document.linetypes:
            document.linetypes.add(name, pattern)
    for layer in mappings.layers.values():
        if layer.name not in document.layers:
            weight = min(VALID_DXF_LINEWEIGHTS, key=lambda each: abs(each - 100 * layer.weight))
            document.layers.add(
                layer.name, color=layer.colour, linetype=layer.linetype, lineweight=weight, plot=layer.plot
            )
    for key, style in mappings.text_styles.items():
        if style.name not in document.styles and (key != "tssdeng" or mappings.drafting.bar_symbols == key):
            entry = document.styles.add(style.name, font=style.font, dxfattribs={"width": style.width})
            entry.dxf.bigfont = style.big_font
            if family := _FAMILIES.get(style.font.lower()):  # lets a CAD program find a like font
                entry.set_extended_font_data(family)
    return document


def _from_template(path: Path) -> Drawing:
    data = read_bytes(path, _LARGEST_TEMPLATE)
    try:
        document, _ = recover.read(io.BytesIO(data))
        is_whole = b"EOF" in data[-200:]
    except Exception:  # ezdxf raises errors of many classes on a file that is no DXF
        is_whole = False
    if not is_whole:
        remedy = "Save the template from your CAD program as a text DXF, not as DWG or DWT."
        raise InputError(path, "drafting.template", "this is no whole DXF file", remedy)
    document.dxfversion = max(document.dxfversion, DXF2010)
    document.modelspace().delete_all_entities()
    return document


def reread(document: Drawing) -> Drawing:
    """With an entity for each that `Tags` has added."""
    text = io.StringIO()
    document.write(text)
    return read(io.StringIO(text.getvalue()))


def save(document: Drawing, path: Path) -> None:
    # Left to itself, ezdxf lists the classes in the order of a set.
    for name in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(name)
    document.saveas(path)
