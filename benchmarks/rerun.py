"""Reruns of the reference building, as real processes: python -m benchmarks.rerun (Linux only)"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.reference_building import make

RUNS = 3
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


def reruns(folder, *options):
    """CPU and wall seconds from the saving of one changed load until `watch` has replaced results.json."""
    loads, command = folder / "loads.csv", [*BIMGEO, "watch", *INPUTS, *options]
    text, times = loads.read_text(), []
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            next(line for line in process.stdout if line.startswith(b"Written"))
            for run in range(1, RUNS + 1):
                time.sleep(1)  # as between two saves
                results = folder / options[1] / "results.json"
                earlier = results.stat().st_mtime_ns
                cpu, wall = used_so_far(process), time.perf_counter()
                loads.write_text(text.replace("114.0,72.0,dead,1500", f"114.0,72.0,dead,{1500 + 40 * run}"))
                while results.stat().st_mtime_ns == earlier:
                    time.sleep(0.01)
                times.append((used_so_far(process) - cpu, time.perf_counter() - wall))
                next(line for line in process.stdout if line.startswith(b"Written"))
        finally:
            process.terminate()
            loads.write_text(text)
    return map(min, zip(*times, strict=True))


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make(folder)
        print("| Outputs | Seconds | First run | Rerun | Ratio |\n|---|---|---|---|---|")
        for only in (("--only", "json"), ("--only", "json,ifc,dxf"), ()):
            label = f"`{' '.join(only)}`" if only else "All"
            outs = [("--out", f"out{len(label)}-{run}", *only) for run in range(RUNS)]
            firsts = [whole_process(folder, "check", *INPUTS, *options) for options in outs]
            least = map(min, zip(*firsts, strict=True))
            for clock, first, again in zip(("CPU", "Clock"), least, reruns(folder, *outs[0]), strict=True):
                print(f"| {label} | {clock} | {first:.2f} | {again:.2f} | {again / first:.2f} |", flush=True)
        for arguments in (("check", *INPUTS, *outs[-1], "--if-changed"), ("--help",)):
            print(
                f"{arguments[-1]}: {min(whole_process(folder, *arguments) for _ in range(RUNS))[0]:.2f} CPU s"
            )


if __name__ == "__main__":
    main()
