"""A foundation's bars in the flat method's words: B for the bottom, T for the top."""

import math
from collections.abc import Iterator, Mapping

from bimgeo.model.result import Bars, FoundationResult
from bimgeo.model.settings import Language
from bimgeo.write.dxf.lettering import bar_symbol
from bimgeo.write.words import word

FACES = (("B", ""), ("T", "top_"))


def bar_text(bars: Bars) -> str:
    size = f"{bar_symbol(bars.steel)}{bars.diameter}@{bars.spacing}"
    if bars.direction == "band":
        return f"{bars.count}{size}"
    return f"{size}({legs(bars)})" if bars.direction == "stirrups" else size


def bar_texts(
    sizes: Mapping[str, str], result: FoundationResult, sheet_angle: float, language: Language
) -> Iterator[str]:
    """One line for each face of the slab, then for the ribs, the junctions and the stirrups.

    `sizes` has the `bar_text` of each set.
    """
    if "band" in sizes:
        yield f"B: Δ{sizes['band']}×3"
    for face, prefix in FACES:
        own = {key: sizes[prefix + key] for key in ("width", "length") if prefix + key in sizes}
        if own:
            yield f"{face}: {_both_ways(own, result, sheet_angle)}"
    for part in ("rib", "junction"):
        faces = [f"{face}: {sizes[prefix + part]}" for face, prefix in FACES if prefix + part in sizes]
        if faces:
            yield f"{word(part, language)} {', '.join(faces)}"
    if "stirrups" in sizes:
        yield f"{word('stirrups', language)} {sizes['stirrups']}"


def runs_along_strips(result: FoundationResult) -> bool:
    """A plate whose bars all run one way gives that angle; a system of strips has none."""
    values = result.values
    is_plain = bool(result.shape.tiers) and "rib_depth" not in values
    return "bar_angle" not in values and (result.kind == "strip" or ("mesh_size" in values and not is_plain))


def bar_angle(result: FoundationResult) -> float:
    """Of the `length` bars, in radians from world x."""
    degrees = result.values.get("bar_angle")
    return result.shape.frame.angle if degrees is None else math.radians(degrees)


def is_along_x(angle: float) -> bool:
    return abs(math.cos(angle)) > 0.7071


def _both_ways(sizes: Mapping[str, str], result: FoundationResult, sheet_angle: float) -> str:
    """A strip's bars across it, then those along it; any other's by the sheet's X and Y."""
    if runs_along_strips(result):
        return f"{sizes.get('width', '–')}/{sizes.get('length', '–')}"
    axes = "XY" if is_along_x(bar_angle(result) - sheet_angle) else "YX"
    pairs = zip(axes, ("length", "width"), strict=True)
    named = dict(sorted((axis, sizes[key]) for axis, key in pairs if key in sizes))
    if named.get("X") == named.get("Y"):
        return f"X&Y {named['X']}"
    return ", ".join(f"{axis} {size}" for axis, size in named.items())


def legs(bars: Bars) -> int:
    return round(bars.area * bars.spacing / (250 * math.pi * bars.diameter**2))
