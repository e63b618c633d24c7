"""Settings for a process that only runs bimgeo. A host program's own are left alone."""

import atexit
import gc
import os

from bimgeo.heap import return_free_memory

_RUNS_TO_A_FULL_COLLECTION = 10


def prepare_process() -> None:
    # A run keeps nearly all that it makes, so frequent collections only cost time.
    gc.set_threshold(100_000, 50, 100)
    atexit.register(gc.freeze)  # nothing is gained by collecting on the way out
    # The arrays are small, and threads would make the last digits depend on the number of cores.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")


def collect_between_runs() -> None:
    """Now, while nobody waits, and not in the middle of the next run unless it is a large one."""
    if gc.get_count()[2] < _RUNS_TO_A_FULL_COLLECTION:
        gc.collect(1)
    else:
        gc.collect()
        return_free_memory()
    gc.set_threshold(500_000, 50, 100)
