"""Reruns of the reference building, as real processes: python -m benchmarks.rerun (Linux only)"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from benchmarks.reference_building import make

RUNS = 7
BIMGEO = sys.executable, "-m", "bimgeo"
INPUTS = "frame.ifc", "--boreholes", "holes.csv", "--loads", "loads.csv"


def whole_process(folder, *arguments):
    """CPU seconds, with those of its children, and wall seconds."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([*BIMGEO, *arguments], cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, time.perf_counter() - start


def used_so_far(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")


def rerun(process, results, save):
    """CPU and wall seconds from a save until `watch` has replaced results.json."""
    earlier = results.stat().st_mtime_ns
    cpu, wall = used_so_far(process), time.perf_counter()
    save()
    while results.stat().st_mtime_ns == earlier:
        time.sleep(0.01)
    return used_so_far(process) - cpu, time.perf_counter() - wall


def in_turns(folder, only):
    """The least times of a first run and of a rerun. They take turns, since a machine's speed drifts."""
    loads, firsts, reruns = folder / "loads.csv", [], []
    text, command = loads.read_text(), [*BIMGEO, "watch", *INPUTS, "--out", "watched", *only]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            written = (line for line in process.stdout if line.startswith(b"Written"))
            next(written)
            for run in range(1, RUNS + 1):
                shutil.rmtree(folder / "fresh", ignore_errors=True)
                firsts.append(whole_process(folder, "check", *INPUTS, "--out", "fresh", *only))
                place = f"{6.0 * (3 + 4 * run)},72.0,dead"  # another column each time
                changed = text.replace(f"\n{place},1500", f"\n{place},1540")
                assert changed != text
                save = partial(loads.write_text, text := changed)
                reruns.append(rerun(process, folder / "watched/results.json", save))
                next(written)
        finally:
            process.terminate()
    return [map(min, zip(*times, strict=True)) for times in (firsts, reruns)]


def main():
    print("| Outputs | Seconds | First run | Rerun | Ratio |\n|---|---|---|---|---|")
    for only in (("--only", "json"), ("--only", "json,ifc,dxf"), ()):
        with tempfile.TemporaryDirectory() as name:
            make(Path(name))
            label = f"`{' '.join(only)}`" if only else "All"
            for clock, first, again in zip(("CPU", "Clock"), *in_turns(Path(name), only), strict=True):
                print(f"| {label} | {clock} | {first:.2f} | {again:.2f} | {again / first:.2f} |", flush=True)


if __name__ == "__main__":
    main()
