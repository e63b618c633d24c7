"""The `diff`, `watch` and `batch` commands."""

import json
import os
import signal
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bimgeo.cli.arguments import (
    Afresh,
    AsJson,
    Boreholes,
    Designing,
    IfChanged,
    Lang,
    Language,
    Loads,
    Models,
    OnChange,
    Only,
    Out,
    ProjectFile,
)
from bimgeo.cli.jobs import announce, sounding
from bimgeo.cli.terminal import complain, exit_statuses, show, show_json
from bimgeo.errors import InputError
from bimgeo.model.request import Job, Request
from bimgeo.rerun.statuses import explained

if TYPE_CHECKING:
    from bimgeo.rerun.batches import Entry

_STYLES = {"pass": "green", "incomplete": "yellow", "fail": "red", "error": "bold red"}


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD_DIR", help="Folder of outputs, or its results.json.")],
    new: Annotated[Path, typer.Argument(metavar="NEW_DIR", help="The same, of the later run.")],
    lang: Language = Lang.en,
    as_json: AsJson = False,
) -> None:
    """Say what changed between two runs, and why."""
    with exit_statuses():
        from bimgeo.compare.changes import compare_runs
        from bimgeo.compare.snapshot import read_snapshot
        from bimgeo.write.changes import change_lines, changes_json

        changes = compare_runs(read_snapshot(old), read_snapshot(new))
        if as_json:
            show_json(changes_json(changes))
        else:
            show(change_lines(changes, lang.value))


def watch(
    out: Out,
    models: Models = None,
    project: ProjectFile = None,
    boreholes: Boreholes = None,
    loads: Loads = None,
    only: Only = None,
    lang: Language = Lang.en,
    designing: Designing = False,
    afresh: Afresh = False,
    on_change: OnChange = None,
    poll: Annotated[
        float, typer.Option(metavar="SECONDS", min=0.01, max=86_400, help="Time between looks at the inputs.")
    ] = 0.05,
    settle: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            min=0,
            max=86_400,
            help="Time without change that shows a save is whole. By default 1, or 0.3 if it looks whole.",
        ),
    ] = None,
) -> None:
    """Check again whenever an input is saved, until Ctrl+C."""
    with exit_statuses(), suppress(KeyboardInterrupt):
        _interrupt_on_termination()
        from bimgeo.rerun.alarm import Alarm
        from bimgeo.rerun.process import collect_between_runs
        from bimgeo.rerun.renewal import Renewal
        from bimgeo.rerun.watching import Pace, follow
        from bimgeo.runs import read_job
        from bimgeo.write.outputs import chosen_files

        job = _job(designing, afresh)
        request = Request.of(job, models, project, boreholes, loads, out, only, lang.value, afresh)
        # What no save can mend is refused now.
        alarm = Alarm.of(on_change)
        chosen_files(request.only)
        _require_numbers(poll=poll, settle=settle or 0.0)
        if project is None:
            read_job(None, request.models, request.boreholes)
        alarm.arm(out)
        complain("Watching the inputs. Press Ctrl+C to stop.")
        pace = Pace(poll) if settle is None else Pace(poll, settle, settle)
        for outcome in follow(request, pace, _say_waiting, Renewal()):
            now = time.strftime("%Y-%m-%d %H:%M:%S")
            problem = explained(outcome)[1] if isinstance(outcome, Exception) else ""
            with sounding(alarm, request, problem):
                if isinstance(outcome, Exception):
                    complain(f"{now} error: {problem} The outputs are not up to date.")
                else:
                    show([(f"\n{now}", "dim")])
                    announce(outcome, request)
            del outcome
            collect_between_runs()


def batch(
    projects: Annotated[
        list[Path],
        typer.Argument(metavar="PROJECT...", help="Project file, or folder with bimgeo.toml files."),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Gets a folder for each project. Default: results, beside each."),
    ] = None,
    only: Only = None,
    lang: Language = Lang.en,
    designing: Designing = False,
    afresh: Afresh = False,
    if_changed: IfChanged = False,
    on_change: OnChange = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Projects at once. Default: all cores.")
    ] = None,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", min=0, help="Stop a project that takes longer.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check many projects on all cores, and give one summary."""
    with exit_statuses():
        from bimgeo.rerun.alarm import Alarm
        from bimgeo.rerun.batches import gravest, requests_for, run_all, run_project
        from bimgeo.write.outputs import chosen_files
        from bimgeo.write.side_by_side import cores

        _interrupt_on_termination()
        pattern = Request.of(_job(designing, afresh), None, None, None, None, out, only, lang.value, afresh)
        chosen_files(pattern.only)
        requests, alarm, ended = requests_for(projects, pattern), Alarm.of(on_change), {}
        # A mistyped project gets no folder.
        outs = {str(each.project): each.out for each in requests if out or _is_in_a_folder(each.project)}
        for folder in outs.values():
            alarm.arm(folder)
        for entry in run_all(requests, run_project, jobs or cores(), timeout, if_changed):
            warning = alarm.sound(outs.get(entry.project), entry.message)
            ended[entry.project] = replace(entry, message="; ".join(filter(None, (entry.message, warning))))
            if not entry.unchanged:
                complain(f"{len(ended)} of {len(requests)}: {entry.project}")
        entries = [ended[str(each.project)] for each in requests]
        show(_summary(entries), to_error=as_json)
        if as_json:
            document = {"format": 1, "exit_status": gravest(entries), "projects": list(map(asdict, entries))}
            show_json(json.dumps(document, indent=1) + "\n")
        raise typer.Exit(gravest(entries))


def _is_in_a_folder(project: Path | None) -> bool:
    return project is not None and os.path.isdir(project.parent)


def _job(designing: bool, afresh: bool) -> Job:
    if afresh and not designing:
        raise InputError("", "--afresh", "it applies only to a design", "Add --design, or leave it out.")
    return "design" if designing else "check"


def _require_numbers(**options: float) -> None:
    for name, value in options.items():
        if value != value:
            raise InputError("", f"--{name}", "it is not a number", "Give a time in seconds.")


def _interrupt_on_termination() -> None:
    """A service manager's request to stop is then as tidy as Ctrl+C."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def _say_waiting(step: str) -> None:
    if step.startswith("Waiting"):
        complain(step)


def _summary(entries: Sequence["Entry"]) -> Iterator[tuple[str, str]]:
    for entry in entries:
        notes = [f"{count} {status}" for status, count in sorted(entry.foundations.items())]
        notes += [f"was {entry.status_before}"] * (entry.status_before not in (None, entry.status))
        notes += ["unchanged"] * entry.unchanged
        place = (
            "" if entry.status == "error" else f" -> {entry.out}  ({', '.join(notes) or 'no foundations'})"
        )
        yield f"{entry.status.upper():<11} {entry.project}{place}", _STYLES[entry.status]
        if entry.message:
            yield f"{'':<11} {entry.message}", ""
    counts = Counter(each.status for each in entries)
    yield f"{len(entries)} projects: " + ", ".join(f"{counts[status]} {status}" for status in _STYLES), "bold"
