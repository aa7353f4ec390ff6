"""Solves an archive of drawings on a Dask cluster, and goes on if a worker is lost.

    python dask_archive.py ARCHIVE RESULTS [--scheduler tcp://HOST:8786]

The workers need orthosat and no shared disk: a drawing travels as bytes, and its best solid comes back as STEP. A task
changes nothing outside its worker, so Dask may run it again on another. A line of JSON is printed for each drawing.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from distributed import Client, Future, KilledWorker, as_completed

import orthosat

SUFFIXES = {".dxf", ".dwg", ".iges", ".igs", ".svg", ".pdf", ".tif", ".tiff", ".json"}
# Enough to keep a large cluster busy, without the whole archive in the scheduler's memory.
IN_FLIGHT = 256

Line = dict[str, object]


def solve_content(name: str, content: bytes, timeout: float) -> orthosat.Report:
    """The task, which runs on a worker."""
    with TemporaryDirectory() as folder:
        drawing = Path(folder, name)
        drawing.write_bytes(content)
        return orthosat.solve(drawing, limit=1, timeout=timeout)


def submitted(client: Client, drawing: Path, timeout: float) -> "Future[orthosat.Report]":
    # As an argument the content stays with the scheduler. Scattered, it would be lost with its worker.
    future: Future[orthosat.Report] = client.submit(
        solve_content, drawing.name, drawing.read_bytes(), timeout, pure=False
    )
    return future


def solve_archive(client: Client, archive: Path, results: Path, timeout: float) -> Iterator[tuple[Path, Line]]:
    """Each drawing and what came of it, as it is done."""
    waiting = iter(sorted(path for path in archive.rglob("*") if path.suffix.lower() in SUFFIXES and path.is_file()))
    running: dict[Future[orthosat.Report], Path] = {}
    done = as_completed()
    while True:
        while len(running) < IN_FLIGHT and (drawing := next(waiting, None)):
            try:
                future = submitted(client, drawing, timeout)
            except OSError as error:
                yield drawing, failure(error)
            else:
                running[future] = drawing
                done.add(future)
        if not running:
            return
        future = next(done)
        drawing = running.pop(future)
        try:
            line = keep(future.result(), results / drawing.relative_to(archive))
        except (orthosat.Error, KilledWorker, OSError) as error:
            line = failure(error)
        yield drawing, line


def failure(error: Exception) -> Line:
    return {"status": "error", "error": str(error)}


def keep(report: orthosat.Report, stem: Path) -> Line:
    """Writes the best solid of each part, and returns what is printed for the drawing."""
    parts = [report, *report.other_parts]
    for number, part in enumerate(parts, 1):
        if part.solutions:
            stem.parent.mkdir(parents=True, exist_ok=True)
            part.best.save(f"{stem}.step" if number == 1 else f"{stem}.part-{number}.step")
    volume = report.best.volume if report.solutions else None
    return {"status": report.status, "sure": all(part.sure for part in parts), "volume": volume}


def main() -> None:
    parser = argparse.ArgumentParser(description="Solve an archive of drawings on a Dask cluster.")
    parser.add_argument("archive", type=Path, help="a folder of drawings")
    parser.add_argument("results", type=Path, help="a folder for the STEP files")
    parser.add_argument("--scheduler", help="the cluster's address (default: start one on this machine)")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for each drawing (default: 60)")
    options = parser.parse_args()
    if not options.archive.is_dir():
        sys.exit(f"{options.archive} is not a folder")
    with Client(options.scheduler) as client:
        for drawing, line in solve_archive(client, options.archive, options.results, options.timeout):
            print(json.dumps({"drawing": str(drawing.relative_to(options.archive)), **line}), flush=True)


if __name__ == "__main__":
    main()
