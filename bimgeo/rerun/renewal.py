"""A lasting process starts itself again, since ifcopenshell never frees most of a model that it has parsed.

All that a run needs of earlier ones is in the output folder, so only time is lost.
"""

import os
import subprocess
import sys
from contextlib import suppress

from bimgeo.read.ifc.parser import PARSER

# Of IFC text, which leaves about four times its size behind.
_MOST_PARSED = 100_000_000
# Windows has no true exec. There the first process stays, and starts the others one after another.
_CAN_EXEC = os.name != "nt"
_IS_CHILD, _START_AGAIN = "BIMGEO_RENEWED", 75


class Renewal:
    """Called between runs. What the first run parsed does not count, since a new process would repeat it."""

    def __init__(self) -> None:
        self._first: int | None = None

    def __call__(self) -> None:
        self._first = PARSER.characters if self._first is None else self._first
        if PARSER.characters - self._first > _MOST_PARSED:
            with suppress(OSError):  # it is better to grow than to stop
                _start_again()


def _start_again() -> None:
    command = [sys.executable, *sys.orig_argv[1:]]
    sys.stdout.flush()
    if _CAN_EXEC:
        os.execv(sys.executable, command)
    status = _START_AGAIN
    while status == _START_AGAIN and _IS_CHILD not in os.environ:
        status = subprocess.call(command, env=os.environ | {_IS_CHILD: "1"})
    raise SystemExit(status)
