"""The `calc` command."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bimgeo.cli.arguments import AsJson, Lang
from bimgeo.cli.terminal import exit_statuses, show, show_json

if TYPE_CHECKING:
    from bimgeo.model.calculation import Calculation
    from bimgeo.model.settings import Language


def calc(
    topic: Annotated[
        str | None, typer.Argument(metavar="TOPIC", help="Without it, the topics are listed.")
    ] = None,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="Input (TOML). Without it, an example is printed.")
    ] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Folder for report.html and report.docx.")
    ] = None,
    lang: Annotated[Lang, typer.Option("--lang", help="Language of the report and the listing.")] = Lang.en,
) -> None:
    """Make one calculation without a model."""
    status = 0
    with exit_statuses():
        from bimgeo.calc.registry import TOPICS, calculate, find_topic
        from bimgeo.errors import InputError
        from bimgeo.write.calculation import calculation_document, calculation_listing, topic_listing
        from bimgeo.write.json_text import dumps
        from bimgeo.write.summary import warning_lines

        language: Language = "zh" if lang is Lang.zh else "en"
        if out is not None and file is None:
            raise InputError("", "--out", "there is no calculation to report", "Give a TOPIC and its FILE.")
        if topic is None and as_json:
            show_json(dumps({"topics": TOPICS}))
        elif topic is None:
            show(topic_listing(TOPICS))
        elif file is None:
            # As bytes, so that a redirected example is UTF-8 whatever the console's code page.
            example = find_topic(topic).example
            show_json(dumps({"topic": topic, "example": example}) if as_json else example)
        else:
            calculation = calculate(topic, file)
            status = calculation.exit_status
            if out is not None:
                _write_report(calculation, TOPICS[topic], file, out, language)
            if as_json:
                show_json(dumps(calculation_document(calculation)))
            else:
                show(calculation_listing(calculation, language))
            show(warning_lines(calculation.warnings, language), to_error=as_json)
    raise typer.Exit(status)


def _write_report(
    calculation: "Calculation", subject: str, file: Path, out: Path, language: "Language"
) -> None:
    from hashlib import sha256

    from bimgeo.model.result import Source
    from bimgeo.read.toml import read_toml, to_path
    from bimgeo.write.folder import protect_inputs, write_set
    from bimgeo.write.report.docx import write_docx
    from bimgeo.write.report.html import write_html
    from bimgeo.write.report.single import calculation_report

    given, inputs = read_toml(file), [("input", file)]
    for role in ("boreholes", "mapping"):
        names = [given[role]] if isinstance(given.get(role), str) else given.get(role, [])
        inputs += [(role, path) for name in names if (path := to_path(name, file, role)).is_file()]
    sources = [Source(role, path.name, sha256(path.read_bytes()).hexdigest()) for role, path in inputs]
    report = calculation_report(calculation, subject, given, sources, language)
    writers = {"report.html": partial(write_html, report), "report.docx": partial(write_docx, report)}
    protect_inputs(out, writers, [path for _, path in inputs])
    write_set(out, writers)
