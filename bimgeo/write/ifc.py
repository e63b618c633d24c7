"""A copy of the model with a property set of results on each foundation."""

import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

import ifcopenshell.guid

from bimgeo.errors import InputError
from bimgeo.model.result import FoundationResult, Result
from bimgeo.model.takedown import LEFT_OUT
from bimgeo.read.ifc.document import Document, Entity, source_text
from bimgeo.read.ifc.parser import PARSER
from bimgeo.read.ifc.relations import RESULTS_SET, definitions
from bimgeo.read.ifc.units import declared_unit
from bimgeo.version import __version__
from bimgeo.write.ifc_colours import add_colours, remove_colours, verdict_styles
from bimgeo.write.step import StepLines, quoted, reference, typed
from bimgeo.write.words import provisos

FORMAT = 1
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "bimgeo")

# Measure: its unit type, and the SI unit to state where the project declares none.
_UNITS = {
    "IfcLengthMeasure": ("LENGTHUNIT", "$", "METRE", 1.0),
    "IfcAreaMeasure": ("AREAUNIT", "$", "SQUARE_METRE", 1.0),
    "IfcPressureMeasure": ("PRESSUREUNIT", ".KILO.", "PASCAL", 1e3),
    "IfcForceMeasure": ("FORCEUNIT", ".KILO.", "NEWTON", 1e3),
    "IfcMassMeasure": ("MASSUNIT", ".KILO.", "GRAM", 1.0),
}
# Value: property, measure, and the value's unit in SI.
_VALUES = {
    "depth": ("EmbedmentDepth", "IfcLengthMeasure", 1.0),
    "fa": ("BearingCapacity", "IfcPressureMeasure", 1e3),
    "pk": ("MeanPressure", "IfcPressureMeasure", 1e3),
    "pk_max": ("EdgePressure", "IfcPressureMeasure", 1e3),
    "settlement": ("Settlement", "IfcLengthMeasure", 1e-3),
    "Ra": ("PileCapacity", "IfcForceMeasure", 1e3),
    "steel_length": ("SteelRequiredAlongLength", "IfcAreaMeasure", 1e-6),
    "steel_width": ("SteelRequiredAlongWidth", "IfcAreaMeasure", 1e-6),
}


@dataclass(frozen=True)
class Landmarks:
    """All that is needed to add results to a model's text, so that the parsed model can be let go.

    `elements` has the references to each foundation and to its owner history. `units` are the declared ones.
    """

    path: Path
    last: int
    elements: Mapping[str, tuple[str, str]]
    units: Mapping[str, float | None]


def landmarks_of(document: Document, guids: Iterable[str]) -> Landmarks:
    file = document.file
    elements = {
        guid: (reference(each := document.element(guid)), reference(each.OwnerHistory)) for guid in guids
    }
    units: dict[str, float | None] = {}
    for unit_type, *_ in _UNITS.values():
        with suppress(InputError):
            units[unit_type] = declared_unit(document, unit_type)
    return Landmarks(document.path, max(file.entity_names()), elements, units)


def is_untouched(document: Document) -> bool:
    """Whether results can be added to the file's own text: none are there, and no reference dangles."""
    return not (document.broken or _earlier_sets(document) or verdict_styles(document))


def write_ifc(
    document: Document | Landmarks, run: Result, results: Sequence[FoundationResult], path: Path
) -> None:
    """Changes neither the document nor its file."""
    if isinstance(document, Landmarks):
        _write(source_text(document.path), document, run, results, path)
        return
    colour = run.settings.ifc.colour
    if colour or _earlier_sets(document) or verdict_styles(document):
        document = replace(document, file=PARSER.parse(document.file.to_string()))
        _remove_earlier_results(document)
        remove_colours(document)
    if colour:
        add_colours(document, results)
    _write(
        document.file.to_string(), landmarks_of(document, (each.id for each in results)), run, results, path
    )


def _write(
    text: str, landmarks: Landmarks, run: Result, results: Sequence[FoundationResult], path: Path
) -> None:
    lines = StepLines(landmarks.last)
    properties = _Properties(landmarks.units, lines, run)
    for result in results:
        element, owner = landmarks.elements[result.id]
        own = ",".join(properties.of(result))
        guids = [quoted(derived_guid(role, result.id)) for role in ("set", "relation")]
        property_set = lines.add("IfcPropertySet", guids[0], owner, quoted(RESULTS_SET), "$", f"({own})")
        lines.add("IfcRelDefinesByProperties", guids[1], owner, "$,$", f"({element})", property_set)
    # Through Python, because the library's own writer does not report a full disk.
    with path.open("w", encoding="utf-8", newline="") as output:
        output.writelines(lines.within(text))


def _earlier_sets(document: Document) -> list[Entity]:
    return [each for each in document.file.by_type("IfcPropertySet") if each.get_argument(2) == RESULTS_SET]


@lru_cache(maxsize=32_768)
def derived_guid(role: str, element: str) -> str:
    return str(ifcopenshell.guid.compress(uuid.uuid5(_NAMESPACE, f"{role} {element}").hex))


@cache
def _bars_name(direction: str) -> str:
    face, _, place = direction.title().rpartition("_")
    return f"{face}BarsRequired{'Along' * (place in ('Length', 'Width'))}{place}"


def _remove_earlier_results(document: Document) -> None:
    """From every element, also one that is no foundation any more. Shared properties stay."""
    file = document.file
    for property_set in _earlier_sets(document):
        members = set(property_set.HasProperties or ())
        for user in file.get_inverse(property_set):
            if user.is_a("IfcRelDefinesByProperties") and len(definitions(user)) == 1:
                file.remove(user)
        file.remove(property_set)
        for member in members:
            if not file.get_total_inverses(member):
                unit = getattr(member, "Unit", None)
                file.remove(member)
                if unit and not file.get_total_inverses(unit):
                    file.remove(unit)


class _Properties:
    def __init__(self, declared: Mapping[str, float | None], lines: StepLines, run: Result) -> None:
        self._declared, self._lines, self._run = declared, lines, run
        self._provisos = " ".join(provisos(run, "en"))
        self._units: dict[str, tuple[str, float]] = {}

    def of(self, result: FoundationResult) -> Iterator[str]:
        governing, run = result.governing, self._run
        yield self._single("Verdict", "IfcLabel", result.status)
        yield self._single("Mark", "IfcLabel", result.mark)
        if governing:
            yield self._single("GoverningCheck", "IfcLabel", governing.id)
            yield self._single("GoverningClause", "IfcLabel", governing.clause)
            if governing.utilisation is not None:
                yield self._single("Utilisation", "IfcRatioMeasure", float(round(governing.utilisation, 6)))
            if governing.reason:
                yield self._single("Reason", "IfcText", governing.reason)
        for key, (name, measure, si) in _VALUES.items():
            if key in result.values:
                per_metre = "PerMetre" if measure == "IfcAreaMeasure" and result.kind == "strip" else ""
                yield self._measured(name + per_metre, measure, result.values[key] * si)
        for bars in result.bars:
            yield self._single(_bars_name(bars.direction), "IfcLabel", bars.label)
        if result.bars:
            yield self._measured("SteelMass", "IfcMassMeasure", sum(bars.mass for bars in result.bars))
        sources = sorted({run.loads[key].source for key in result.supports if key in run.loads})
        yield self._single("LoadSource", "IfcLabel", ", ".join(sources) or "none")
        if run.is_estimated(result):
            yield self._single("LoadNote", "IfcText", f"Loads are estimated, and leave out {LEFT_OUT}.")
        yield self._single("Standard", "IfcLabel", "GB 50007-2011")
        if self._provisos:
            yield self._single("BearingNote", "IfcText", self._provisos)
        yield self._single("Program", "IfcLabel", f"bimgeo {__version__}")
        yield self._single("Format", "IfcInteger", FORMAT)

    def _single(self, name: str, measure: str, value: str | float, unit: str = "$") -> str:
        return self._lines.add("IfcPropertySingleValue", quoted(name), "$", typed(measure, value), unit)

    def _measured(self, name: str, measure: str, si_value: float) -> str:
        """In the project's unit, which every viewer understands; else with a unit of its own."""
        if measure not in self._units:
            unit_type, prefix, unit_name, size = _UNITS[measure]
            declared = self._declared.get(unit_type)
            own = (
                "$"
                if declared
                else self._lines.add("IfcSIUnit", "*", f".{unit_type}.", prefix, f".{unit_name}.")
            )
            self._units[measure] = own, declared or size
        unit, size = self._units[measure]
        return self._single(name, measure, float(f"{si_value / size:.7g}"), unit)
