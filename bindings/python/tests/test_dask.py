"""The example that solves an archive on a cluster."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

EXAMPLE = Path(__file__).parents[1] / "examples/dask_archive.py"
PATIENCE = 120


def working_on(dask_worker, name):
    """The worker's process, if it is solving the drawing of that name."""
    is_busy = any(name in task.run_spec.args for task in dask_worker.state.executing)
    return os.getpid() if is_busy else None


def test_every_drawing_is_solved_though_a_worker_is_killed(drawn, endless, tmp_path):
    widths = range(1, 7)
    for width in widths:
        drawn(f"archive/{width}/part.json", front=(width, 2), top=(width, 3), right=(3, 2))
    (tmp_path / "archive/broken.dxf").write_text("not a drawing")
    # This one takes its whole time limit, in which its worker is killed.
    endless.rename(tmp_path / "archive/grid.json")

    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        arguments = [tmp_path / "archive", tmp_path / "results", "--scheduler", cluster.scheduler_address]
        run = subprocess.Popen([sys.executable, EXAMPLE, *arguments, "--timeout=8"], stdout=subprocess.PIPE, text=True)
        deadline = time.monotonic() + PATIENCE
        while not (busy := list(filter(None, client.run(working_on, name="grid.json").values()))):
            assert time.monotonic() < deadline and run.poll() is None
            time.sleep(0.05)
        os.kill(busy[0], signal.SIGKILL)
        printed, _ = run.communicate(timeout=PATIENCE)

    lines = [json.loads(line) for line in printed.splitlines()]
    results = {line["drawing"]: line for line in lines}
    assert run.returncode == 0 and len(lines) == len(results) == 8
    assert results["grid.json"]["status"] in ("solved", "stopped")
    assert "not a drawing" in results["broken.dxf"]["error"]
    for width in widths:
        assert results[f"{width}/part.json"]["volume"] == pytest.approx(6 * width)
        assert (tmp_path / f"results/{width}/part.json.step").read_text().startswith("ISO-10303-21;")
