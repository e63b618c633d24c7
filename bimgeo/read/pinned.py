"""A run sees each input as it was when first read, so that its hash is that of what was checked."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

# No reader takes a larger file, so none is worth hashing.
_LARGEST = 1 << 30
_LARGEST_COUNTED = 1 << 22


class Pinned:
    """`digests` has the SHA-256 of each file that was asked for, and "" for one that cannot be read.

    `lines` counts those of each small file that ends with the end of a line.
    """

    def __init__(self) -> None:
        self.lines: dict[Path, int] = {}
        self._contents: dict[Path, bytes] = {}
        self.digests: dict[Path, str] = {}

    def content(self, path: Path) -> bytes:
        if path not in self._contents:
            self.digests[path] = ""
            self._contents[path] = data = path.read_bytes()
            self.digests[path] = hashlib.sha256(data).hexdigest()
            if len(data) <= _LARGEST_COUNTED and data.endswith(b"\n"):
                self.lines[path] = data.count(b"\n")
        return self._contents[path]

    def pin(self, path: Path) -> str:
        """It is left to the file's reader to say what is wrong with it."""
        try:
            if _is_readable(path):
                self.content(path)
        except OSError:
            pass
        return self.digests.setdefault(path, "")

    @contextmanager
    def in_force(self) -> Iterator[None]:
        token = _PINNED.set(self)
        try:
            yield
        finally:
            _PINNED.reset(token)
            self._contents.clear()


_PINNED: ContextVar[Pinned | None] = ContextVar("pinned", default=None)


def content(path: Path) -> bytes:
    pinned = _PINNED.get()
    return pinned.content(path) if pinned else path.read_bytes()


def digest(path: Path) -> str:
    """Of the file as it is now."""
    try:
        if not _is_readable(path):
            return ""
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _is_readable(path: Path) -> bool:
    return path.is_file() and path.stat().st_size <= _LARGEST
