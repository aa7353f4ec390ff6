"""A job beside other threads, signals and processes, and the command on a terminal."""

import json
import multiprocessing
import os
import pty
import signal
import subprocess
import sys
import termios
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

import orthosat

PROGRAM = Path(sys.executable).with_name("orthosat")
# Ends a job that a test has failed to stop.
LAST_RESORT = 120


class Enough(Exception):
    pass


def test_python_runs_while_another_thread_solves(endless):
    started, answered = threading.Event(), threading.Event()

    def progress(stage):
        started.set()
        if answered.is_set():
            raise Enough(stage)

    with ThreadPoolExecutor() as pool:
        job = pool.submit(orthosat.solve, endless, all=True, timeout=LAST_RESORT, progress=progress)
        assert started.wait(LAST_RESORT)
        answered.set()
        assert isinstance(job.exception(), Enough)


def test_the_gil_is_free_without_a_progress_function(endless):
    job = threading.Thread(target=lambda: orthosat.solve(endless, all=True, timeout=2))
    job.start()
    job.join(0.5)
    # With the GIL held, this thread could not wake before the job had ended.
    assert job.is_alive()
    job.join()


def test_ctrl_c_raises_and_leaves_the_package_usable(endless, brick):
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        orthosat.solve(endless, all=True)
    assert orthosat.solve(brick).sure


def test_a_forked_process_can_solve(fixtures):
    drawing = fixtures / "textbook/tube.dxf"
    volume = orthosat.solve(drawing).best.volume
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(orthosat.solve, (drawing,)).get(LAST_RESORT).best.volume == volume


def test_the_command_runs_a_batch(brick, squares, tmp_path):
    (tmp_path / "json.py").write_text("raise SystemExit('a file beside the drawings was imported')")
    run = subprocess.run([PROGRAM, "batch", brick, squares], cwd=tmp_path, capture_output=True, text=True)
    assert sorted(json.loads(line)["report"]["count"] for line in run.stdout.splitlines()) == [1, 5]


def on_a_terminal(*arguments, columns=60, interrupt_at=None):
    """The exit code and all that is shown. Ctrl-C is sent once, when `interrupt_at` has been shown."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, columns))
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "1"} if interrupt_at is None else {"TERM": "xterm"}
    process = subprocess.Popen([PROGRAM, *arguments], stdout=terminal, stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    # Linux ends a terminal's output with an error.
    with suppress(OSError):
        while more := os.read(screen, 4096):
            shown += more
            if interrupt_at and interrupt_at.encode() in shown:
                process.send_signal(signal.SIGINT)
                interrupt_at = None
    os.close(screen)
    return process.wait(), shown.decode()


def test_long_work_shows_progress_and_ctrl_c_gives_a_report(endless):
    code, shown = on_a_terminal(
        "solve", endless, "--all", f"--timeout={LAST_RESORT}", columns=100, interrupt_at="Ctrl-C"
    )
    assert code in (0, 3) and "interrupted" in shown and "Traceback" not in shown


def test_a_terminal_gets_folded_lines_and_a_batch_in_words(brick, squares):
    _, shown = on_a_terminal("solve", squares)
    assert "--solid-at" in shown and max(map(len, shown.splitlines())) <= 60
    _, shown = on_a_terminal("batch", brick, squares, columns=200)
    assert f"sure      {brick}" in shown and f"doubtful  {squares}" in shown
