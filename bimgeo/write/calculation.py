"""What `calc` prints. docs/calc.md describes the fields."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import groupby

from bimgeo.model.calculation import Calculation, Step
from bimgeo.model.check import Check
from bimgeo.model.settings import Language
from bimgeo.write.json_text import Json
from bimgeo.write.report.voice import Voice
from bimgeo.write.results_json import FORMAT, note_fields
from bimgeo.write.summary import Line

_STYLES = {"pass": "green", "fail": "bold red", "not_checked": "yellow", "not_applicable": "dim"}


def topic_listing(topics: Mapping[str, str]) -> Iterator[Line]:
    width = max(map(len, topics))
    yield from (Line(f"{name:{width}}  {summary}") for name, summary in topics.items())
    yield Line("\nbimgeo calc TOPIC > input.toml    writes an example to edit", "dim")
    yield Line("bimgeo calc TOPIC input.toml      makes the calculation", "dim")


def calculation_document(calculation: Calculation) -> Json:
    return {
        "format": FORMAT,
        "topic": calculation.topic,
        "status": calculation.status,
        **note_fields(calculation.assumptions, calculation.warnings),
        "values": {
            f"{step.name} ({step.where})" if step.where else step.name: step.value
            for step in calculation.steps
        },
        "results": list(map(asdict, calculation.steps)),
        "checks": [asdict(check) | {"utilisation": check.utilisation} for check in calculation.checks],
    }


def calculation_listing(calculation: Calculation, language: Language = "en") -> Iterator[Line]:
    voice = Voice(language)
    for where, steps in groupby(calculation.steps, lambda step: step.where):
        yield Line(voice.prose(where), "bold")
        for step in steps:
            yield from _step(step, voice)
    if calculation.checks:
        yield Line("\n" + voice.say("Checks"), "bold")
    for check in calculation.checks:
        yield Line(f"  {_outcome(check, voice)}", _STYLES[check.status])
        yield from _working(check, voice)
    if calculation.assumptions:
        yield Line("\n" + voice.say("Assumptions"), "bold")
    yield from (Line(f"  {voice.prose(each.message)}") for each in calculation.assumptions)


def _step(step: Step, voice: Voice) -> Iterator[Line]:
    if step.value is None:
        yield Line("  " + voice.say("{} is not found: {}", step.name, voice.prose(step.reason)), "yellow")
    else:
        yield Line(f"  {step.name} = {voice.prose(_shown(step.value))} {step.unit}".rstrip())
        yield from _working(step, voice)


def _outcome(check: Check, voice: Voice) -> str:
    name = check.id if voice.language == "en" else voice.word(check.id)
    name = ", ".join(part for part in (name, voice.prose(check.where)) if part)
    if check.demand is None or check.capacity is None:
        return f"{name}: {voice.prose(check.status.replace('_', ' '))}: {voice.prose(check.reason)}"
    sign = ">" if check.status == "fail" else "≤"
    numbers = f"{_shown(check.demand)} {sign} {_shown(check.capacity)} {check.unit}"
    return f"{name}: {voice.word(check.status)}  {numbers}"


def _working(record: Step | Check, voice: Voice) -> Iterator[Line]:
    numbers = ", ".join(f"{name} = {_shown(value)}" for name, value in record.inputs.items())
    if parts := [part for part in (voice.prose(record.clause), voice.prose(record.formula), numbers) if part]:
        yield Line("      " + "; ".join(parts), "dim")


def _shown(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.0f}" if abs(value) >= 1e4 else f"{value + 0.0:.4g}"
