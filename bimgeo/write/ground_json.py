"""The document that `ground --json` prints."""

from collections.abc import Iterable, Iterator

from bimgeo.ground.correlation import Correlated
from bimgeo.model.investigation import Investigation, Log, Sample
from bimgeo.model.notes import Assumption, Caution
from bimgeo.model.soil import Soil
from bimgeo.write.json_text import Json
from bimgeo.write.results_json import FORMAT, note_fields


def ground_document(
    investigation: Investigation,
    correlated: Correlated,
    assumptions: Iterable[Assumption],
    warnings: Iterable[Caution],
) -> Json:
    strata = [
        {"stratum": number, **_names(soil), "kind": soil.kind, "holes": list(holes)}
        for number, (soil, holes) in enumerate(correlated.strata, 1)
    ]
    return {
        "format": FORMAT,
        **note_fields(assumptions, warnings),
        "boreholes": [_borehole(log, correlated) for log in investigation.logs],
        "strata": strata,
        "parameters": [_names(soil) | _values(soil) for soil in investigation.soils],
        "samples": [_sample(sample) for sample in investigation.samples],
    }


def _names(soil: Soil) -> Json:
    return {"layer": soil.layer, "soil": soil.name}


def _values(soil: Soil) -> Json:
    return {**soil.parameters, **({"curve": soil.curve} if soil.curve else {})}


def _borehole(log: Log, correlated: Correlated) -> Json:
    def lines(are_gaps: bool) -> Iterator[Json]:
        for entry, stratum in correlated.entries(log):
            if entry.is_gap == are_gaps:
                depths = {"top_depth": entry.top_depth, "bottom_depth": entry.bottom_depth}
                yield _names(entry.soil) | depths | {"stratum": stratum} | _values(entry.soil)

    return {
        "id": log.id,
        **dict(zip("xy", log.point or (None, None), strict=True)),
        "ground_level": log.ground_level,
        "water_depth": log.water_depth,
        "layers": list(lines(are_gaps=False)),
        "gaps": list(lines(are_gaps=True)),
        "unused": log.unused or None,
    }


def _sample(sample: Sample) -> Json:
    tests = {name: getattr(sample, name) for name in ("method", "curve", "grading", "shear")}
    return {
        "id": sample.id,
        "borehole": sample.hole,
        "top_depth": sample.top_depth,
        "bottom_depth": sample.bottom_depth,
        "layer": sample.layer,
        "soil": sample.soil,
        **sample.values,
        **{name: value for name, value in tests.items() if value},
    }
