"""Reading a million rows into a Problem with every digit kept, beside ``numpy.loadtxt`` on the same file."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from newtonhra.reading import ReadOptions, read_points, read_table

from .measuring import Row, duration, median_seconds, megabytes, result_and_peak, verdict

ROWS = 1_000_000
GOAL = 0.5


def _problems(path: Path) -> list[Any]:
    table = read_table(path, ReadOptions(all_columns=True))
    return [table.problem(column) for column in range(len(table.y_names))]


def _loadtxt(path: Path, dtype: Any = float) -> Any:
    return np.loadtxt(path, delimiter=",", skiprows=1, dtype=dtype)


def _write(path: Path, columns: list[np.ndarray], formats: list[str]) -> None:
    line = ",".join(formats) + "\n"
    with open(path, "w") as stream:
        stream.write(",".join(["x", *(f"y{k}" for k in range(1, len(columns)))]) + "\n")
        stream.writelines(line % row for row in zip(*(column.tolist() for column in columns), strict=True))


def measure() -> list[Row]:
    x = np.cumsum(np.random.default_rng(1).uniform(0.5, 1.5, ROWS)) / 1000
    y = np.sin(x)
    stamps = (np.datetime64("2024-01-01T00:00:00") + 10 * np.arange(ROWS)).astype(str)
    dated = partial(_loadtxt, dtype=[("x", "M8[s]"), ("y", float)])
    cases: list[tuple[str, list[np.ndarray], list[str], Callable[[Path], Any], Callable[[Path], Any]]] = [
        ("Two columns, shortest digits of doubles", [x, y], ["%r"] * 2, _problems, _loadtxt),
        ("Two columns as savetxt writes them, 19 digits", [x, y], ["%.18e"] * 2, _problems, _loadtxt),
        ("Two columns, 6 decimals", [x, y], ["%.6f"] * 2, _problems, _loadtxt),
        ("ISO dates as nodes", [stamps, y], ["%s", "%.6f"], _problems, dated),
        ("Ten columns of values", [x, *(y + k for k in range(10))], ["%.6f"] * 11, _problems, _loadtxt),
        ("One column of points", [x], ["%r"], read_points, _loadtxt),
    ]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for name, columns, formats, ours, peer in cases:
            _write(path, columns, formats)
            ours(path)
            peak = result_and_peak(partial(ours, path))[1]
            our_time, peer_time = median_seconds([partial(ours, path), partial(peer, path)])
            speed = peer_time / our_time
            rows.append(
                {
                    "1,000,000 rows": name,
                    "NewtonGUI": duration(our_time),
                    "loadtxt": duration(peer_time),
                    "Speed": f"{speed:.2f}×",
                    "Memory": megabytes(peak),
                    "Goal": verdict(f"{GOAL}×", speed >= GOAL) if name.startswith("Two") else "",
                }
            )
    return rows
