"""The goals for the window and for start-up. Each figure comes from a process of its own."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .measuring import Row, duration, verdict

_RUNS = 5


def _in_a_window(module: str, *arguments: str, **environment: str) -> dict:
    screen = [] if _has_display() else ["xvfb-run", "--auto-servernum", "-s", "-screen 0 1366x768x24"]
    command = [*screen, sys.executable, "-m", f"benchmarks.{module}", *arguments]
    if screen:  # the clock starts once the virtual screen is up
        command[len(screen) : len(screen)] = ["sh", "-c", 'STARTED_AT=$(date +%s.%N) exec "$@"', "sh"]
    environment["STARTED_AT"] = str(time.time())
    done = subprocess.run(command, env=os.environ | environment, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def _has_display() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _row(what: str, seconds: float, goal: float) -> Row:
    return {"What": what, "Measured": duration(seconds), "Goal": verdict(duration(goal), seconds <= goal)}


def _command_seconds(*arguments: str) -> float:
    times = []
    for _ in range(_RUNS + 1):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "newtonhra", *arguments], capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def _command_rows(folder: str) -> list[Row]:
    rows, table = [], str(Path(folder, "table.csv"))
    for count in (15, 100):
        _command_seconds("generate", str(count), "--formula", "exp(x)", "-o", table)
        rows.append(
            _row(f"`newtonhra coefficients`, {count} rows", _command_seconds("coefficients", table), 1)
        )
    return rows


def _window_rows(folder: str) -> list[Row]:
    cold = _in_a_window("session", "start", NUMBA_CACHE_DIR=str(Path(folder, "empty")))
    warm = _in_a_window("session", "jobs")
    rows = [
        _row("Window appears, first run", cold.pop("appears"), 1.5),
        _row("Window appears, later runs", warm.pop("appears"), 1.5),
        _row("Longest stall: first run, while kernels compile", cold["start-up"], 0.05),
    ]
    rows += [_row(f"Longest stall: {job}", stall, 0.05) for job, stall in warm.items()]
    stalls = _in_a_window("slider", "--stalls")
    rows.append(_row("Longest stall: θ steps and Monte Carlo, N = 1,000", max(stalls.values()) / 1000, 0.05))

    steps: dict[tuple[str, str], list[list[float]]] = {}
    for key, figures in _in_a_window("slider").items():  # as in "sweep/theta, 1,000 rows with a window"
        slider, _, table = key.partition(", ")
        steps.setdefault((table or "N = 100", slider.partition("/")[0]), []).append(figures)
    for (table, view), sliders in steps.items():
        median, slow = map(max, zip(*sliders, strict=True))
        rows.append(
            {
                "What": f"Slider step, {table}, view `{view}`: median / 95th percentile",
                "Measured": f"{median:.1f} / {slow:.1f} ms",
                "Goal": verdict("16 / 33 ms", median <= 16 and slow <= 33),
            }
        )
    return rows


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        if _has_display() or shutil.which("xvfb-run"):
            return _command_rows(folder) + _window_rows(folder)
        print("There is no display and no xvfb-run, so the window's rows are left out.\n")
        return _command_rows(folder)
