"""A run after every save. Files are polled, which works alike on local disks and on network shares."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from zipfile import is_zipfile

from bimgeo.model.notes import Progress
from bimgeo.model.request import Request
from bimgeo.pipeline import Outcome, Session, run
from bimgeo.read.pinned import Pinned, digest
from bimgeo.repeats import Repeats
from bimgeo.write.outputs import load_writers

# In seconds. A run that failed is tried again, and content is hashed though no date has changed, this seldom.
_RETRY, _REHASH = 10.0, 5.0
# Either is put off for this many times what it took, so that a large project does not keep a core busy.
_IDLE = 20

_Stamp = tuple[int, ...]


class _OvertakenError(Exception):
    """An input changed while it was being checked."""


@dataclass(frozen=True)
class Pace:
    """In seconds: between looks, and for which the inputs must stay unchanged before they count as saved.

    `settle_if_whole` takes the place of `settle` where every changed file looks whole.
    """

    interval: float = 0.05
    settle: float = 1.0
    settle_if_whole: float = 0.3
    sleep: Callable[[float], None] = time.sleep
    clock: Callable[[], float] = time.monotonic


def follow(
    request: Request, pace: Pace, report: Progress, before_rerun: Callable[[], None] = lambda: None
) -> Iterator[Outcome | Exception]:
    """Yields each run's outcome or error, for ever. An error is not repeated until an input changes.

    Work starts as soon as the files are still, and is thrown away if one of them then changes.
    """
    # Little of a design's many trials comes again.
    lasting = Session(may_fork=True, repeats=Repeats() if request.job == "check" else None)
    checked, reported = Pinned(), None
    while True:
        attempt = _Attempt(pace, report, checked)
        outcome = attempt.make(request, lasting)
        inputs, deadline = attempt.pinned.digests, None
        if isinstance(outcome, Outcome):
            checked, reported = attempt.pinned, None
            yield outcome
            load_writers(outcome.files.written)
        elif outcome is not None:
            deadline = pace.clock() + max(_RETRY, _IDLE * attempt.seconds)
            if reported != (reported := (inputs, str(outcome))):
                yield outcome
        if outcome is not None:
            del outcome
            _await_change(inputs, pace, deadline)
        _await_stillness(inputs, pace)
        before_rerun()


class _Attempt:
    def __init__(self, pace: Pace, report: Progress, earlier: Pinned) -> None:
        self._pace, self._report, self._earlier, self.pinned = pace, report, earlier, Pinned()
        self._start = pace.clock()
        self._read_by: float | None = None
        self.seconds = 0.0

    def make(self, request: Request, lasting: Session) -> Outcome | Exception | None:
        """None if it was overtaken: a half-written file gives neither a verdict nor an error."""
        session = replace(
            lasting, report=self._step, pinned=self.pinned, before_publishing=self._require_saved
        )
        try:
            return run(request, session)
        except _OvertakenError:
            return None
        except Exception as error:
            self.seconds = self._pace.clock() - self._start
            return error if self._is_saved(self._pace.settle) else None

    def _step(self, step: str) -> None:
        if self._read_by is None and self.pinned.digests:
            self._read_by = self._pace.clock()
        self._report(step)

    def _require_saved(self) -> None:
        is_whole = all(map(self._looks_whole, self.pinned.digests))
        if not self._is_saved(self._pace.settle_if_whole if is_whole else self._pace.settle):
            raise _OvertakenError

    def _looks_whole(self, path: Path) -> bool:
        """Text that is cut short seldom has as many lines as before, and a workbook cannot be read."""
        now, earlier = self.pinned, self._earlier
        return (
            now.digests[path] == earlier.digests.get(path)
            or now.lines.get(path, 0) == earlier.lines.get(path)
            or (path in earlier.digests and is_zipfile(path))
        )

    def _is_saved(self, settle: float) -> bool:
        now = self._pace.clock()
        self._pace.sleep(max((now if self._read_by is None else self._read_by) + settle - now, 0.0))
        return not _differ(self.pinned.digests)


def _await_change(inputs: Mapping[Path, str], pace: Pace, deadline: float | None) -> None:
    """Dates only say when to look: a share may round or cache them, and a save may change nothing."""
    seen: dict[Path, _Stamp] = {}
    due = 0.0
    while deadline is None or pace.clock() < deadline:
        stamps, start = _stamps(inputs), pace.clock()
        if stamps != seen or start >= due:
            # The likeliest first, since a model takes long to hash.
            if _differ(inputs, sorted(inputs, key=lambda path: stamps[path] == seen.get(path))):
                return
            seen, due = stamps, start + max(_REHASH, _IDLE * (pace.clock() - start))
        pace.sleep(pace.interval)


def _await_stillness(paths: Iterable[Path], pace: Pace) -> None:
    seen = None
    while (stamps := _stamps(paths)) != seen:
        seen = stamps
        pace.sleep(pace.interval / 4)


def _differ(inputs: Mapping[Path, str], order: Iterable[Path] | None = None) -> bool:
    return any(digest(path) != inputs[path] for path in order or inputs)


def _stamps(paths: Iterable[Path]) -> dict[Path, _Stamp]:
    return {path: _stamp(path) for path in paths}


def _stamp(path: Path) -> _Stamp:
    try:
        stat = os.stat(path)
    except (OSError, ValueError):
        return ()
    return stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino
