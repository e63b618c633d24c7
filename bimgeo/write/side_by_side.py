"""Independent writers on several cores."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import NoReturn

Task = Callable[[], object]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def end_with_parent() -> None:
    """A parent that is killed cannot stop its children, which would go on to write."""
    from multiprocessing import parent_process
    from threading import Thread

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    Thread(target=follow, daemon=True).start()


def do_all(tasks: Iterable[Task], at_once: bool, own: Task = lambda: None) -> None:
    """`tasks` may prepare later ones while the first are running. `own` is done here, once all have begun.

    A task that fails in a process of its own is done again here, which raises its true error.
    Only Linux forks safely with the numerical libraries loaded.
    """
    if at_once and sys.platform == "linux" and cores() > 1:
        tasks = _forked(tasks, own)
    else:
        tasks = chain(tasks, [own])
    for task in tasks:
        task()


def _forked(tasks: Iterable[Task], own: Task) -> list[Task]:
    """Returns those that are still to do."""
    import multiprocessing
    from multiprocessing.connection import wait

    context = multiprocessing.get_context("fork")
    children: dict[multiprocessing.context.ForkProcess, Task] = {}
    try:
        for task in tasks:
            if len(busy := [each.sentinel for each in children if each.is_alive()]) > cores():
                wait(busy)
            children[child := context.Process(target=_quietly, args=(task,))] = task
            with suppress(OSError), _stops_put_off():
                child.start()
        own()
        for child in children:
            if child.is_alive():
                child.join()
    finally:
        for child in children:
            if child.is_alive():
                child.kill()
                child.join()
    return [task for child, task in children.items() if child.exitcode != 0]


@contextmanager
def _stops_put_off() -> Iterator[None]:
    """Python swallows an interrupt that arrives in the hooks of a fork. A child is stopped by its parent."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGINT, signal.SIGTERM))
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _quietly(task: Task) -> NoReturn:
    status = 1
    try:
        end_with_parent()
        task()
        status = 0
    finally:
        os._exit(status)
