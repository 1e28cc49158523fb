"""``newtonhra lookup`` from file to file, beside a script of ``loadtxt``, ``CubicSpline`` and ``savetxt``.

Each runs as a process of its own, start-up included. The best of a few runs counts: the first compiles.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from .measuring import Row, duration, markdown, megabytes, verdict

ROWS = 1_000_000
_REPEATS = 3
_MOST_MEGABYTES = 300
_START = np.datetime64("2024-01-01T00:00:00")

_NUMBERS_PEER = """
import numpy as np
from scipy.interpolate import CubicSpline
table = np.loadtxt("table.csv", delimiter=",", skiprows=1)
x = np.loadtxt("points.csv", skiprows=1)
np.savetxt("peer.csv", np.column_stack([x, CubicSpline(table[:, 0], table[:, 1:])(x)]), delimiter=",")
"""
_DATES_PEER = """
import numpy as np
from scipy.interpolate import CubicSpline
table = np.loadtxt("table.csv", "M8[s],f8", delimiter=",", skiprows=1)
x = np.loadtxt("points.csv", "M8[s]", skiprows=1)
y = CubicSpline(table["f0"].astype(float), table["f1"])(x.astype(float))
np.savetxt("peer.csv", np.rec.fromarrays([x, y]), "%s,%.18e")
"""
# A child's peak starts from its parent's size, so this small process stands between the two.
_COUNTER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""
_OURS = [
    "-m",
    "newtonhra",
    "lookup",
    "table.csv",
    "--all-columns",
    "--at-file",
    "points.csv",
    "-q",
    "-o",
    "ours.csv",
]

WORK = {
    "two columns": (1, False, False),
    "points in random order": (1, False, True),
    "dates as nodes": (1, True, False),
    "ten value columns": (10, False, False),
}
"""The number of value columns, whether the nodes are dates, and whether the points are shuffled."""


def _truth(seconds: np.ndarray, column: int) -> np.ndarray:
    return np.sin(seconds / (200 + 10 * column))


def _write_input(folder: Path, rows: int, columns: int, dated: bool, shuffled: bool) -> np.ndarray:
    """Rows a minute apart with nine decimals, and as many points between them, which are returned."""
    rng, nodes = np.random.default_rng(0), 60 * np.arange(rows)
    points = rng.integers(0, nodes[-1], rows)
    points = points if shuffled else np.sort(points)
    values = [_truth(nodes, column) for column in range(columns)]
    for name, x, y in (("table.csv", nodes, values), ("points.csv", points, [])):
        header = ",".join(["t", *(f"y{column}" for column in range(len(y)))])
        cells = np.rec.fromarrays([_START + x if dated else x, *y])
        np.savetxt(folder / name, cells, ["%s", *["%.9f"] * len(y)], ",", header=header, comments="")
    return points


def _run(arguments: list[str], folder: Path) -> tuple[float, float, float | None]:
    """Seconds on the clock and of the processor, and the peak of resident memory in MB, which needs Linux."""
    counted = ["-S", "-c", _COUNTER, sys.executable] if sys.platform == "linux" else []
    # As in an installation, the modules' bytecode is kept.
    environment = {
        **os.environ,
        "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),
        "PYTHONDONTWRITEBYTECODE": "",
    }
    start = time.perf_counter()
    shown = subprocess.run(
        [sys.executable, *counted, *arguments],
        cwd=folder,
        env=environment,
        check=True,
        stdout=subprocess.PIPE,
    )
    seconds = time.perf_counter() - start
    used, kilobytes = map(float, shown.stdout.split()) if counted else (seconds, 0.0)
    return seconds, used, kilobytes * 1024 / 1e6 or None


def _worst_error(path: Path, points: np.ndarray, header_lines: int) -> float:
    found = np.loadtxt(path, delimiter=",", skiprows=header_lines, usecols=1)
    return float(np.abs(found - _truth(points, 0)).max())


def measure_one(work: str, rows: int = ROWS, repeats: int = _REPEATS) -> Row:
    columns, dated, shuffled = WORK[work]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        points = _write_input(folder, rows, columns, dated, shuffled)
        programs = _OURS, ["-c", _DATES_PEER if dated else _NUMBERS_PEER]
        runs = [[_run(program, folder) for program in programs] for _ in range(repeats)]
        errors = _worst_error(folder / "ours.csv", points, 1), _worst_error(folder / "peer.csv", points, 0)
    ours, peer = (min(times) for times in zip(*runs, strict=True))
    speed = peer[0] / ours[0]
    goals = [verdict("1×", speed >= 1)]
    if columns == 1 and ours[2] is not None:
        goals.append(verdict(f"{_MOST_MEGABYTES} MB", ours[2] <= _MOST_MEGABYTES))
    return {
        "Work": f"{rows:,} rows to {rows:,} points, {work}",
        "lookup": duration(ours[0]),
        "Script": duration(peer[0]),
        "Speed": f"{speed:.2f}×",
        "By processor time": f"{peer[1] / ours[1]:.2f}×",
        "Memory": megabytes(ours[2]),
        "Script's memory": megabytes(peer[2]),
        "Largest error": f"{errors[0]:.1e}",
        "Script's largest error": f"{errors[1]:.1e}",
        "Goal": "; ".join(goals) if work == "two columns" else "",
    }


def measure() -> list[Row]:
    return [measure_one(work) for work in WORK]


if __name__ == "__main__":
    print(markdown([measure_one(work, repeats=2) for work in sys.argv[1:] or WORK]))
