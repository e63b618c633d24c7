"""The `ground` command."""

from pathlib import Path
from typing import Annotated

import typer

from bimgeo.cli.arguments import AsJson, ProjectFile
from bimgeo.cli.terminal import exit_statuses, show, show_json


def ground(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="FILE...", help="Tables, Lizheng text, AGS or IFC files of the investigation."
        ),
    ] = None,
    project: ProjectFile = None,
    logs: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the logs: .png, .svg or .pdf.")
    ] = None,
    section: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw a section through the strata.")
    ] = None,
    holes: Annotated[str, typer.Option(metavar="IDS", help="The holes to draw, in order: ZK1,ZK4,ZK7.")] = "",
    as_json: AsJson = False,
) -> None:
    """Show the boreholes and tests as read, in the survey's own coordinates."""
    with exit_statuses():
        from bimgeo.ground.correlation import Correlated
        from bimgeo.model.notes import Notes
        from bimgeo.read.ground import read_as_recorded
        from bimgeo.read.mappings import read_mappings
        from bimgeo.read.project import read_project
        from bimgeo.write.ground_json import ground_document
        from bimgeo.write.ground_listing import ground_listing
        from bimgeo.write.json_text import dumps
        from bimgeo.write.summary import warning_lines

        job, notes = read_project(project, boreholes=files or ()), Notes()
        job.require("boreholes", job.boreholes, "a table of boreholes")
        investigation = read_as_recorded(job.boreholes, read_mappings(job.mapping), notes)
        if logs or section:
            from bimgeo.write.ground_drawing import draw_ground

            draw_ground(investigation, logs, section, holes, job.inputs, notes)
        correlated = Correlated(investigation.logs)
        if as_json:
            show_json(dumps(ground_document(investigation, correlated, notes.assumptions, notes.warnings)))
        else:
            show(ground_listing(investigation, correlated, notes.assumptions))
        show(warning_lines(notes.warnings, "en"), to_error=as_json)
