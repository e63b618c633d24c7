"""The user's command for a changed verdict. No name from a model ever reaches its command line.

The folder keeps what the command last knew, so news is not lost to a kill or to a run made without it.
"""

import json
import os
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bimgeo.errors import InputError
from bimgeo.write.record import STATE, results_file

_PATIENCE = 120.0
_STANDARD_ERROR = 2
# The results that the command last knew, empty if there were none; and the error that it was told of since.
_TOLD, _TOLD_ERROR = f"{STATE}/told.json", f"{STATE}/told-error.txt"

News = dict[str, Any]


@dataclass(frozen=True)
class Alarm:
    words: tuple[str, ...] = ()

    @staticmethod
    def of(command: str | None) -> "Alarm":
        """A command that cannot run is refused now, not on the day that it is needed."""
        if command is None:
            return Alarm()
        try:
            words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
        except ValueError as error:
            raise InputError("", "--on-change", f"it cannot be read ({error})", "Close its quotes.") from None
        if not words or not shutil.which(words[0]):
            remedy = (
                "Name a program that can be run, then its arguments. Put pipes and redirections in a script."
            )
            raise InputError("", "--on-change", f"there is no program '{''.join(words[:1])}'", remedy)
        return Alarm(tuple(words))

    def arm(self, out: Path | None) -> None:
        """Before a run. A command that is new to the folder starts from the results that stand there."""
        if self.words and out and not os.path.exists(out / _TOLD):
            with _turn(out):
                if not os.path.exists(out / _TOLD):
                    _keep(out / _TOLD, _read(results_file(out)))

    def sound(self, out: Path | None, error: str = "") -> str:
        """After a run, or its `error`. Returns a warning if the command fails, which changes nothing else."""
        if not (self.words and out):
            return ""
        problem = error.encode(errors="replace")
        if _is_known(out, problem):
            return ""
        with _turn(out):
            if _is_known(out, problem):
                return ""
            told, had_error = _read(out / _TOLD), bool(_read(out / _TOLD_ERROR))
            results = told if error else _read(results_file(out))
            news = _news(told, results, had_error, problem.decode())
            if news and (warning := self._tell(news, out)):
                return warning
            _keep(out / _TOLD, results)
            _keep(out / _TOLD_ERROR, problem)
        return ""

    def _tell(self, news: News, out: Path) -> str:
        variables = {
            "BIMGEO_STATUS": news["status_after"],
            "BIMGEO_STATUS_BEFORE": news["status_before"] or "",
            "BIMGEO_OUT": str(out.absolute()),
        }
        try:
            status = subprocess.run(
                self.words,
                input=json.dumps(news, ensure_ascii=False, indent=1).encode() + b"\n",
                stdout=_STANDARD_ERROR,
                env=os.environ | variables,
                timeout=_PATIENCE,
            ).returncode
        except subprocess.TimeoutExpired:
            return f"the command of --on-change was stopped after {_PATIENCE:g} s"
        except OSError as error:
            return f"the command of --on-change cannot be run ({error.strerror})"
        return f"the command of --on-change ended with status {status}" if status else ""


def _is_known(out: Path, problem: bytes) -> bool:
    return _read(out / _TOLD_ERROR) == problem and (
        bool(problem) or _read(out / _TOLD) == _read(results_file(out))
    )


def _news(told: bytes, results: bytes, had_error: bool, error: str) -> News | None:
    """The document of `diff`, with `error` as one more status. None where no verdict is new."""
    from msgspec.structs import replace

    from bimgeo.compare.changes import compare_runs
    from bimgeo.compare.snapshot import Snapshot, parse_snapshot
    from bimgeo.write.changes import changes_json

    def parsed(data: bytes) -> Snapshot | None:
        try:
            return parse_snapshot(data)
        except InputError:
            return None

    old, new = parsed(told), None if error else parsed(results)
    nothing = Snapshot(format=1, status="pass", foundations=[])
    if new:
        changes = compare_runs(old or replace(new, foundations=[], status="pass"), new)
    else:
        changes = compare_runs(nothing, nothing)
    # Where the memory of what was told is damaged, even a pass may be news.
    if not (error or had_error or changes.has_new_verdict or (told and not old)):
        return None
    news: News = json.loads(changes_json(changes))
    return news | {
        "status_before": "error" if had_error else old and old.status,
        "status_after": new.status if new else "error",
        "message": error,
    }


@contextmanager
def _turn(out: Path) -> Iterator[None]:
    """Two runs tell their news in order. Without the lock it is still better told than not."""
    from filelock import FileLock

    with ExitStack() as stack:
        with suppress(OSError):
            (out / STATE).mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(out / STATE / "told.lock", timeout=2 * _PATIENCE))
        yield


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


def _keep(path: Path, data: bytes) -> None:
    """What cannot be kept is told again."""
    with suppress(OSError):
        path.with_suffix(".new").write_bytes(data)
        os.replace(path.with_suffix(".new"), path)
