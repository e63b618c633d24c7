"""The files that a run can write. Each writer imports its own libraries, which are slow to load."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from bimgeo.errors import InputError, suggest
from bimgeo.write.record import RESULTS

if TYPE_CHECKING:
    from bimgeo.model.result import Result
    from bimgeo.model.settings import Language
    from bimgeo.read.ifc.document import Document
    from bimgeo.read.mappings import Mappings
    from bimgeo.write.ifc import Landmarks
    from bimgeo.write.report.document import Document as Report


@dataclass(frozen=True)
class Matter:
    """What the outputs are made from. `document` gives a model by its number."""

    result: "Result"
    results_json: bytes
    document: Callable[[int], "Document | Landmarks"]
    mappings: "Mappings"
    language: "Language"

    @cached_property
    def report(self) -> "Report":
        from bimgeo.write.report.building import building_report

        return building_report(self.result, self.language)


class Output(NamedTuple):
    """`key` is its word in `--only`. An early one is begun before results.json and the changes exist.

    The early ones share a process, and so do those of one key, which share their work.
    """

    key: str
    write: Callable[[Matter, Path], object]
    by_default: bool = True
    is_early: bool = False
    module: str = ""


def _ifc(matter: Matter, path: Path) -> None:
    """Of several models, the one that holds the most foundations."""
    from bimgeo.write.ifc import write_ifc

    foundations = matter.result.foundations
    counts = Counter(each.shape.model for each in foundations)
    number = counts.most_common(1)[0][0] if counts else 0
    own = [each for each in foundations if each.shape.model == number]
    write_ifc(matter.document(number), matter.result, own, path)


def _dxf(matter: Matter, path: Path) -> None:
    from bimgeo.write.dxf.drawing import write_dxf

    write_dxf(matter.result, matter.mappings, matter.language, path)


def _pdf(matter: Matter, path: Path) -> None:
    from bimgeo.write.dxf.pdf import write_pdf

    write_pdf(matter.result, matter.mappings, matter.language, path)


def _schedule(matter: Matter, path: Path) -> None:
    from bimgeo.write.schedule import write_schedule

    write_schedule(matter.result, matter.language, path)


def _bcf(matter: Matter, path: Path) -> None:
    from bimgeo.write.bcf import write_bcf

    write_bcf(matter.result, matter.language, path)


def _ids(matter: Matter, path: Path) -> None:
    from bimgeo.write.ids import write_ids

    write_ids(matter.language, path)


def _html(matter: Matter, path: Path) -> None:
    from bimgeo.write.report.html import write_html

    write_html(matter.report, path)


def _docx(matter: Matter, path: Path) -> None:
    from bimgeo.write.report.docx import write_docx

    write_docx(matter.report, path)


def _json(matter: Matter, path: Path) -> None:
    path.write_bytes(matter.results_json)


OUTPUTS = {
    "model.ifc": Output("ifc", _ifc, is_early=True),
    "plan.dxf": Output("dxf", _dxf, module="dxf.drawing"),
    "plan.pdf": Output("pdf", _pdf, by_default=False, module="dxf.pdf"),
    "schedule.xlsx": Output("schedule", _schedule, is_early=True, module="schedule"),
    "failures.bcf": Output("bcf", _bcf, is_early=True, module="bcf"),
    "requirements.ids": Output("ids", _ids, by_default=False),
    "report.html": Output("report", _html, module="report.building"),
    "report.docx": Output("report", _docx, module="report.docx"),
    RESULTS: Output("json", _json),
}


def load_writers(names: Iterable[str]) -> None:
    """What a forked writer imports ends with it, so a process that will write again imports it once."""
    for module in filter(None, (OUTPUTS[name].module for name in names)):
        import_module(f"bimgeo.write.{module}")


def chosen_files(only: Iterable[str] | None) -> list[str]:
    if only is None:
        return [name for name, output in OUTPUTS.items() if output.by_default]
    keys = [key.strip().lower() for key in only]
    known = dict.fromkeys(output.key for output in OUTPUTS.values())
    for key in keys:
        if key not in known:
            raise InputError("", "--only", f"this version writes no output '{key}'", suggest(key, known))
    return [name for name, output in OUTPUTS.items() if output.key in keys]
