"""Putting a run's outputs in its folder, with the record of what they were made from."""

import hashlib
import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bimgeo.model.request import Request
from bimgeo.read.pinned import digest
from bimgeo.write.folder import is_among
from bimgeo.write.out_folder import OutFolder
from bimgeo.write.outputs import OUTPUTS, Matter, chosen_files
from bimgeo.write.record import HIDDEN_RESULTS, RECORD, RESULTS, STATE, Record, program, read_record
from bimgeo.write.side_by_side import Task, do_all

DESIGN_MEMORY = f"{STATE}/design.json"


@dataclass(frozen=True)
class Published:
    """`withdrawn` were made from other inputs. `foreign` have outputs' names, but are in no record."""

    written: tuple[str, ...] = ()
    withdrawn: tuple[str, ...] = ()
    foreign: tuple[str, ...] = ()


@dataclass(frozen=True)
class Draft:
    """`early` lacks results.json and the changes, which `complete` adds. `confirm` may raise to stop."""

    early: Matter
    complete: Callable[[], Matter]
    confirm: Callable[[], None] = lambda: None
    has_earlier_run: bool = True


def publish(
    draft: Draft,
    request: Request,
    inputs: Mapping[Path, str],
    folder: OutFolder,
    design_memory: str,
    at_once: bool,
) -> Published:
    names, result = chosen_files(request.only), draft.early.result
    origin = program(), request.options, {str(path): sha256 for path, sha256 in inputs.items()}
    with folder.staging() as swap:
        known = _write_all(draft, names, swap.new, at_once)
        hidden = {} if RESULTS in names else {HIDDEN_RESULTS: draft.complete().results_json}
        hidden |= {DESIGN_MEMORY: design_memory.encode()} if design_memory else {}
        for name, data in hidden.items():
            (swap.new / Path(name).name).write_bytes(data)
        hashes = {name: known.get(name) or digest(swap.new / Path(name).name) for name in (*names, *hidden)}
        before = read_record(folder.path)
        recorded = before.outputs if before else {}
        same = before and (before.program, before.options, before.inputs) == origin
        intact = (
            before.intact(folder.path) if before and same and _results(recorded) == _results(hashes) else []
        )
        others = [
            name
            for name in OUTPUTS
            if name not in names
            and (folder.path / name).is_file()
            and not is_among(folder.path / name, inputs)
        ]
        hashes |= {name: recorded[name] for name in others if name in intact}
        withdrawn = [name for name in others if name in recorded and name not in intact]
        counts = Counter[str](each.status for each in result.foundations)
        record = Record(*origin, hashes, result.status, result.exit_status, dict(counts))
        (swap.new / Path(RECORD).name).write_text(record.text(), encoding="utf-8")
        for name in (*hidden, RECORD):
            _flush(swap.new / Path(name).name)
        draft.confirm()
        # results.json comes last, so that a script which waits for it finds the others in place.
        swap.make(
            sorted({RECORD, HIDDEN_RESULTS, *hidden, *withdrawn, *names}, key=lambda n: (n == RESULTS, n))
        )
        folder.shelve(swap, result.settings.rerun.keep, is_repeat=bool(intact) and intact == list(recorded))
    foreign = [name for name in others if name not in recorded]
    return Published(tuple(names), tuple(withdrawn), tuple(foreign))


def _write_all(draft: Draft, names: Sequence[str], folder: Path, at_once: bool) -> dict[str, str]:
    """Returns the hashes that it found on the way.

    Every process pays to copy the memory that it reads, so there are few, and this one does its share.
    """
    early: dict[str, list[str]] = defaultdict(list)
    late: dict[str, list[str]] = defaultdict(list)
    for name in (name for name in names if name != RESULTS):
        output = OUTPUTS[name]
        is_early = output.is_early or not draft.has_earlier_run
        (early if is_early else late)["" if output.is_early else output.key].append(name)
    own = late.pop(next(iter(late))) if late else []
    hashes: dict[str, str] = {}

    def write(team: Sequence[str], matter: Matter) -> None:
        for name in team:
            OUTPUTS[name].write(matter, folder / name)
            _flush(folder / name)

    def others() -> Iterator[Task]:
        yield from (partial(write, team, draft.early) for team in early.values())
        yield from (partial(write, team, draft.complete()) for team in late.values())

    def finish() -> None:
        """results.json needs little of the interpreter. A thread is safe only now, after the last fork."""
        matter = draft.complete()
        with ThreadPoolExecutor(1) as pool:
            written = pool.submit(write, [name for name in names if name == RESULTS], matter)
            hashed = pool.submit(hashlib.sha256, matter.results_json)
            write(own, matter)
        written.result()
        hashes.update(dict.fromkeys((RESULTS, HIDDEN_RESULTS), hashed.result().hexdigest()))

    do_all(others(), at_once and len(set(names) - {RESULTS}) > 1, finish)
    return hashes


def _results(hashes: Mapping[str, str]) -> str | None:
    return hashes.get(RESULTS) or hashes.get(HIDDEN_RESULTS)


def _flush(path: Path) -> None:
    """A share may report a full disk only now, and a power cut must not leave empty files in force."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())
