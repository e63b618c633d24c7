"""The C library keeps freed memory for small requests, where large arrays cannot use it."""

import sys
from contextlib import suppress


def return_free_memory() -> None:
    if sys.platform == "linux":
        import ctypes  # `--help` does without it

        with suppress(AttributeError, OSError):  # only glibc has it
            ctypes.CDLL(None).malloc_trim(0)
