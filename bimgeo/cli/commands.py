"""The commands and their arguments."""

from pathlib import Path
from typing import Annotated

import typer

from bimgeo.cli.arguments import AsJson, Lang, Language, Models, Out, ProjectFile
from bimgeo.cli.calc import calc
from bimgeo.cli.ground import ground
from bimgeo.cli.jobs import check, design, run_once
from bimgeo.cli.reruns import batch, diff, watch
from bimgeo.cli.terminal import exit_statuses, progress, show, show_json
from bimgeo.model.request import Request
from bimgeo.version import __version__

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"bimgeo {__version__}")
        raise typer.Exit


@app.callback()
def bimgeo(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Check or design the foundations of an IFC model to GB 50007-2011.

    Exit status: 0 all pass, 1 a check fails, 2 bad input, 3 a check could not be made, 4 a fault in bimgeo.
    """


app.command()(check)
app.command()(design)


@app.command()
def demo(out: Out = Path("bimgeo-demo"), lang: Language = Lang.en) -> None:
    """Check the packaged sample, a small clinic."""
    with exit_statuses():
        from bimgeo.resources import resource

        project = resource("sample_models", "clinic", "bimgeo.toml")
        run_once(Request("check", project, out=out, lang=lang.value))
        show([(f"The sample's inputs are in {project.parent}", "dim")])


@app.command()
def inspect(
    models: Models = None,
    project: ProjectFile = None,
    plan: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw a plan: .png, .svg or .pdf.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show what is recognised, what is ignored, and why."""
    with exit_statuses():
        from bimgeo.model.notes import Notes
        from bimgeo.read.mappings import read_mappings
        from bimgeo.read.project import read_project
        from bimgeo.runs import read_building
        from bimgeo.write.json_text import dumps
        from bimgeo.write.listings import building_listing
        from bimgeo.write.results_json import inspection_document
        from bimgeo.write.summary import warning_lines

        job, notes = read_project(project, models or ()), Notes()
        job.require("model", job.models, "an IFC file")
        with progress() as report:
            report("Reading the model")
            building = read_building(job, read_mappings(job.mapping), notes).building
        if plan:
            from bimgeo.write.picture import write_picture

            write_picture(building, plan, job.inputs)
        if as_json:
            show_json(dumps(inspection_document(building, notes.assumptions, notes.warnings)))
        else:
            show(building_listing(building))
        show(warning_lines(notes.warnings, "en"), to_error=as_json)


@app.command()
def init(models: Models = None, out: Out = Path()) -> None:
    """Write a commented project file and input templates for this model."""
    with exit_statuses():
        from bimgeo.model.notes import Notes
        from bimgeo.read.mappings import read_mappings
        from bimgeo.read.project import read_project
        from bimgeo.runs import read_building
        from bimgeo.write.templates import write_templates

        job = read_project(None, models or ())
        job.require("model", job.models, "an IFC file")
        with progress() as report:
            report("Reading the model")
            read = read_building(job, read_mappings(), Notes())
        names = write_templates(out, job.models, read.building, read.model.georeference)
        steps = "Fill in boreholes.csv, and loads.csv if you have the loads. Then, in that folder, run:"
        show([(f"Written to {out}: {', '.join(names)}", ""), (steps, "")])
        show([("  bimgeo check --project bimgeo.toml --out results", "bold")])


app.command()(ground)
app.command()(calc)
app.command()(diff)
app.command()(watch)
app.command()(batch)
