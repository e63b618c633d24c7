import json
import os
import signal
import subprocess
import sys
import threading

import pytest

from tests.rows import Row

WATCH = """
import os, sys
from bimgeo.cli import main
from bimgeo.rerun import renewal
renewal._MOST_PARSED, renewal._CAN_EXEC = 0, {can_exec}
print("Started", os.getpid(), flush=True)
main()
"""


@pytest.mark.skipif(os.name == "nt", reason="stops a group of processes")
@pytest.mark.parametrize("can_exec", [True, False])
def test_watch_starts_itself_again_and_misses_no_change(tmp_path, can_exec):
    row, lines, statuses = Row(tmp_path), [], []
    options = "watch", "--project", row.project, "--out", row.out, "--only", "json", "--settle", "0.05"
    command = [sys.executable, "-c", WATCH.format(can_exec=can_exec), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        guard = threading.Timer(120, os.killpg, (process.pid, signal.SIGKILL))
        guard.start()
        try:
            for save in range(5):
                for line in process.stdout:
                    lines.append(line)
                    if line.startswith("Written"):
                        break
                statuses.append(json.loads((row.out / "results.json").read_bytes())["status"])
                with (row.folder / "model.ifc").open("a") as model:
                    model.write("\n")
                loads = f"support,case,N\nA,dead,{500 if save % 2 else 1200}\nB,dead,500\nC,dead,500\n"
                (row.folder / "loads.csv").write_text(loads)
        finally:
            os.killpg(process.pid, signal.SIGTERM)
            guard.cancel()
    assert statuses == ["pass", "fail", "pass", "fail", "pass"]
    started = [line for line in lines if line.startswith("Started")]
    assert len(started) >= 3
    assert (len(set(started)) == 1) == can_exec
    assert sum("verdict from" in line for line in lines) >= 4
