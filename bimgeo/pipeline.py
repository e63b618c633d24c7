"""The two jobs, as their steps in order."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import cache, partial
from os import PathLike
from pathlib import Path

from bimgeo.errors import InputError
from bimgeo.memory import Memory
from bimgeo.model.changes import Changes
from bimgeo.model.notes import Notes, Progress
from bimgeo.model.request import Paths, Request
from bimgeo.model.result import Result
from bimgeo.model.settings import Language
from bimgeo.read.pinned import Pinned
from bimgeo.read.project import Project
from bimgeo.repeats import Repeats
from bimgeo.runs import Run, Runs, read_job
from bimgeo.write.dxf.readiness import require_drawable
from bimgeo.write.folder import protect_inputs
from bimgeo.write.json_text import dump_bytes
from bimgeo.write.out_folder import OutFolder
from bimgeo.write.outputs import OUTPUTS, Matter, chosen_files, load_writers
from bimgeo.write.publication import DESIGN_MEMORY, Draft, Published, publish
from bimgeo.write.record import RESULTS, results_file
from bimgeo.write.results_json import results_document


@dataclass(frozen=True)
class Session:
    """How a run is made, which never bears on its result. `before_publishing` may raise to call it off.

    `repeats` pays only where another run will have the same `memory`.
    """

    report: Progress = lambda step: None
    memory: Memory = field(default_factory=Memory)
    pinned: Pinned = field(default_factory=Pinned)
    before_publishing: Callable[[], None] = lambda: None
    may_fork: bool = False
    repeats: Repeats | None = None


@dataclass(frozen=True)
class Outcome:
    result: Result
    results_json: bytes = b""
    files: Published = field(default_factory=Published)


def check(
    model: Paths = None,
    *,
    project: str | PathLike[str] | None = None,
    boreholes: Paths = None,
    loads: Paths = None,
    out: str | PathLike[str] | None = None,
    only: str | Iterable[str] | None = None,
    lang: Language = "en",
    progress: Progress | None = None,
) -> Result:
    """Check the foundations of an IFC model as drawn.

    `model`, `boreholes` and `loads` each take one path or several, and override the project file.
    Nothing is written without `out`; `only` picks among the outputs, as `--only` does.
    `progress` is called with the name of each step. Raises InputError for an input that cannot be used.
    """
    request = Request.of("check", model, project, boreholes, loads, out, only, lang)
    return run(request, Session(progress) if progress else Session()).result


def design(
    model: Paths = None,
    *,
    project: str | PathLike[str] | None = None,
    boreholes: Paths = None,
    loads: Paths = None,
    out: str | PathLike[str] | None = None,
    only: str | Iterable[str] | None = None,
    lang: Language = "en",
    progress: Progress | None = None,
    afresh: bool = False,
) -> Result:
    """Size the foundations of an IFC model, or propose them where it has none, and check the outcome.

    The arguments are those of `check`. An earlier design in `out` is kept where it still passes, unless
    `afresh`. The result is that of the designed model, and its `design` field has the decisions and the
    quantities.
    """
    request = Request.of("design", model, project, boreholes, loads, out, only, lang, afresh)
    return run(request, Session(progress) if progress else Session()).result


def run(request: Request, session: Session) -> Outcome:
    names = chosen_files(request.only)
    with (
        nullcontext() if request.out is None else OutFolder(request.out, session.report) as folder,
        session.repeats.in_force() if session.repeats else nullcontext(),
    ):
        while (outcome := _attempt(request, names, session, folder)) is None:
            session.pinned.digests.clear()
        return outcome


def _attempt(
    request: Request, names: list[str], session: Session, folder: OutFolder | None
) -> Outcome | None:
    """None if another run got to a new folder first."""
    report, pinned = session.report, session.pinned
    with pinned.in_force():
        if request.project:
            pinned.pin(request.project)
        job = read_job(request.project, request.models, request.boreholes, request.loads)
        runs = Runs(job, report, session.memory, pinned, partial(load_writers, names if folder else ()))
        if folder:
            protect_inputs(folder.path, names, pinned.digests)
            require_drawable(names, runs.mappings, request.lang)
        if request.job == "design":
            done = _designed(job, runs, report, folder.read(DESIGN_MEMORY) if folder else "", request.afresh)
        else:
            done = runs.as_drawn()
        if folder is None:
            return Outcome(done.result)
        if not folder.lock_late():
            return None
        report("Writing " + ", ".join(names))
        early = Matter(done.result, b"", partial(runs.document, done), runs.mappings, request.lang)
        earlier = _earlier_results(folder.path)
        dumped = cache(lambda: replace(early, results_json=dump_bytes(results_document(early.result))))
        compared = cache(lambda: _compared(dumped(), earlier, session.memory))
        # Unless an output shows the changes, results.json need not wait for them.
        shows_changes = any(name != RESULTS and not OUTPUTS[name].is_early for name in names)
        draft = Draft(early, compared if shows_changes else dumped, session.before_publishing, bool(earlier))
        files = publish(draft, request, pinned.digests, folder, done.memory, session.may_fork)
        return Outcome(compared().result, compared().results_json, files)


def _earlier_results(folder: Path) -> bytes:
    try:
        return results_file(folder).read_bytes()
    except OSError:
        return b""


def _compared(matter: Matter, earlier: bytes, memory: Memory) -> Matter:
    changes: Changes | None = Changes(matter.result.status, matter.result.status)
    if earlier != matter.results_json:
        changes = _changes(earlier, matter.results_json, memory) if earlier else None
    return replace(matter, result=replace(matter.result, changes=changes))


def _designed(job: Project, runs: Runs, report: Progress, earlier: str, afresh: bool) -> Run:
    from bimgeo.sizing.design import design_foundations  # networkx is slow to load
    from bimgeo.sizing.references import require_usable

    drawn = runs.as_drawn(is_checked=False)
    require_usable(job.settings, drawn.result.building, job.file)
    return design_foundations(drawn, partial(runs.as_designed, drawn), report, earlier, afresh)


def _changes(earlier: bytes, results_json: bytes, memory: Memory) -> Changes | None:
    """None where the earlier results cannot be read."""
    from bimgeo.compare.changes import compare_runs
    from bimgeo.compare.snapshot import Snapshot, parse_snapshot

    def parsed(data: bytes) -> Snapshot:
        return memory.recall("results", data, Notes(), lambda _: parse_snapshot(data))

    try:
        return compare_runs(parsed(earlier), parsed(results_json))
    except InputError:
        return None
