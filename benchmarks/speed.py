"""Whole processes, against opening and saving the same IFC with ifcopenshell.

python -m benchmarks.speed              the reference of 1,000 pads
python -m benchmarks.speed large        also ten times as many
python -m benchmarks.speed FILE.ifc...  other models, on one borehole

Times are by the clock, the best of several, so run it on an idle machine. Memory needs Linux.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean

ONLY = "--only", "json,ifc,dxf"
HOLE = """borehole,ground_level,layer,soil,bottom_depth,gamma,e,IL,fak,Es,qsa,qpa
ZK1,0,1,clay,60,19,0.7,0.4,220,10,30,1000"""


def once(arguments, folder):
    """Seconds by the clock and of the processor, and the greatest memory of any one process in MB."""
    start = time.perf_counter()
    silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *map(str, arguments)], cwd=folder, **silent)
    _, status, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 1, 3), arguments
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def best(arguments, folder, runs=3, is_fresh=True):
    found = []
    for _ in range(runs):
        if is_fresh:
            shutil.rmtree(folder / "out", ignore_errors=True)
        found.append(once(arguments, folder))
    return min(found)


def peer(model):
    return "-c", f"import ifcopenshell; ifcopenshell.open({str(model)!r}).write('copy.ifc')"


def job(name, model="frame.ifc"):
    return "-m", "bimgeo", name, model, "--boreholes", "holes.csv", "--out", "out"


def row(work, own, against=None):
    ratios = f"{own[0] / against[0]:.1f} | {own[2] / against[2]:.1f}" if against else " | "
    print(f"| {work} | {own[0]:.2f} | {own[1]:.2f} | {own[2]:.0f} | {ratios} |", flush=True)
    return own


def make(folder, *size):
    """In a process of its own, since a child's greatest memory is never less than its parent's."""
    code = (
        f"import pathlib, benchmarks.reference_building as b; b.make(pathlib.Path({str(folder)!r}), *{size})"
    )
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[1], check=True)


def reference(folder, is_large):
    make(folder)
    works = peer("frame.ifc"), (*job("check"), *ONLY), job("check"), (*job("design"), *ONLY)
    # In turns, since a machine's speed drifts.
    rounds = [[best(work, folder, 1) for work in works] for _ in range(5)]
    saved, check, whole, design = map(min, zip(*rounds, strict=True))
    row("Open and save", saved)
    row("`check --only json,ifc,dxf`, against that", check, saved)
    row("`check`, all outputs, against the same", whole, saved)
    row("`design --only json,ifc,dxf`, against `check`", design, check)
    row("`check --if-changed`, unchanged", best((*job("check"), "--if-changed"), folder, is_fresh=False))
    row("`--help`", best(("-m", "bimgeo", "--help"), folder))
    if is_large:
        (large := folder / "large").mkdir()
        make(large, 125, 80)
        # A long run cannot pick a quiet moment, so it is set against the mean of short ones around it.
        times = [best(works[1], place, 1) for place in (*[folder] * 3, large, *[folder] * 3)]
        own = times.pop(3)
        around = row("`check --only json,ifc,dxf`, mean", [fmean(each) for each in zip(*times, strict=True)])
        row("The same of 10,000 pads, against that", own, around)


def main(arguments):
    print("| Work | Seconds | Processor | MB | Ratio of time | Of memory |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments in ([], ["large"]):
            reference(folder, bool(arguments))
            return
        (folder / "holes.csv").write_text(HOLE)
        for model in (Path(each).resolve() for each in arguments):
            row(model.name, best((*job("check", model), *ONLY), folder), best(peer(model), folder))


if __name__ == "__main__":
    main(sys.argv[1:])
