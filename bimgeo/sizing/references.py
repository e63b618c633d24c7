"""What the project's other files say of the drawn foundations, carried over to the designed model."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import shapely

from bimgeo.assess.materials import override_keys
from bimgeo.errors import InputError
from bimgeo.model.building import Building
from bimgeo.model.loads import LoadRow
from bimgeo.model.notes import Notes
from bimgeo.model.scheme import Scheme
from bimgeo.model.settings import Settings

_GONE = (
    "Loads or settings name foundations that the design has merged or marked anew. They are carried over "
    "here; to check the written model, name the columns and walls, or the new foundations."
)


def require_usable(settings: Settings, drawn: Building, file: Path | None) -> None:
    """A misspelt lock must stop the run: the footing would be resized."""

    def refuse(place: str, problem: str, remedy: str) -> InputError:
        return InputError(file or "", place, problem, remedy)

    listing = "`bimgeo inspect` lists them."
    known = {key for each in drawn.foundations for key in override_keys(each)}
    for key in settings.foundations.keys() - known:
        raise refuse(f'foundations."{key}"', "it names no foundation", listing)
    sizing = settings.sizing
    names = {key for each in drawn.supports for key in (each.id, each.name, each.tag)}
    for key in () if isinstance(sizing.precast, bool) else sizing.precast:
        if key not in names:
            raise refuse("sizing.precast", f"'{key}' names no column", listing)
    for least, most in (
        ("least_width", "max_length"),
        ("least_height", "max_height"),
        ("least_depth", "max_depth"),
    ):
        if getattr(sizing, least) > getattr(sizing, most):
            raise refuse(f"sizing.{least}", f"it is more than {most}", f"Lower it, or raise {most}.")
    if sizing.boundary:
        site = shapely.Polygon(sizing.boundary)
        remedy = "List the site's corners in order, in the model's coordinates and in metres."
        if not site.is_valid:
            raise refuse("sizing.boundary", "it crosses itself, or has no area", remedy)
        site = site.buffer(0.002)
        for each in (each for each in drawn.supports if not site.covers(each.footprint)):
            raise refuse(
                "sizing.boundary", f"the {each.kind} at ({each.x:.2f}, {each.y:.2f}) is outside it", remedy
            )


def carried_rows(rows: Sequence[LoadRow], drawn: Building, scheme: Scheme, notes: Notes) -> list[LoadRow]:
    """A load on a footing that is gone passes to the one support that stood on it."""
    resized = {each.resizes.id for each in scheme.designed if each.resizes}
    with_own = {row.support for row in rows if row.source == "property"}
    heirs: dict[str, set[str]] = {}
    for each in drawn.foundations:
        for key in filter(None, (each.id, each.name, each.tag)):
            heirs.setdefault(key, set()).update(support.id for support, _ in drawn.carried[each.id])
    gone = {
        key for each in scheme.replaced if each.id not in resized for key in (each.id, each.name, each.tag)
    }
    gone -= {key for each in drawn.supports for key in (each.name, each.tag, *each.aliases)}

    def carried(row: LoadRow) -> LoadRow:
        if row.export or row.support not in gone or len(heirs.get(row.support, ())) != 1:
            return row
        (heir,) = heirs[row.support]
        if row.source == "property" and heir in with_own:
            return row
        notes.warn("renamed", _GONE, row.support)
        return replace(row, support=heir)

    return [carried(row) for row in rows]


def carried_settings(settings: Settings, drawn: Building, scheme: Scheme, notes: Notes) -> Settings:
    """Settings of single foundations, by GlobalId: marks change with the design."""
    lost = {each.id for each in scheme.replaced} - {
        each.resizes.id for each in scheme.designed if each.resizes
    }
    overrides = {}
    for each in drawn.foundations:
        key = next((key for key in override_keys(each) if key in settings.foundations), None)
        if key is not None and (each.id in lost or key == each.mark):
            notes.warn("renamed", _GONE, key)
        if key is not None and each.id not in lost:
            overrides[each.id] = settings.foundations[key]
    return settings.model_copy(update={"foundations": overrides}) if settings.foundations else settings
