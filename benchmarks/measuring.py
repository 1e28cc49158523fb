"""Time and memory of a call, and the rows that report them."""

import ctypes
import gc
import re
import statistics
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Call = Callable[[], Any]
Row = dict[str, str]


def median_seconds(calls: Sequence[Call], budget: float = 2.0) -> list[float]:
    """The calls take turns in short bursts, so that a busy spell of the machine slows them all alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(5):
        for call, found in zip(calls, times, strict=True):
            if sum(found) > 2 * budget:
                continue
            until = time.perf_counter() + budget / 5 / len(calls)
            while True:
                start = time.perf_counter()
                call()
                found.append(time.perf_counter() - start)
                if start + found[-1] > until:
                    break
    return [statistics.median(found) for found in times]


def _resident(field: str) -> int:
    match = re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return int(match[1]) * 1024 if match else 0


def result_and_peak(call: Call) -> tuple[Any, float | None]:
    """The result, and how many MB the process's resident memory rose at most. The figure needs Linux."""
    gc.collect()
    try:
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")
    except (OSError, AttributeError, TypeError):
        return call(), None
    before = _resident("VmRSS")
    result = call()
    return result, max(_resident("VmHWM") - before, 0) / 1e6


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def megabytes(peak: float | None) -> str:
    return "n/a" if peak is None else f"{peak:,.1f} MB"


def verdict(goal: str, met: bool) -> str:
    return f"{goal}: {'met' if met else 'MISSED'}"


def markdown(rows: Sequence[Row]) -> str:
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [names, ["---"] * len(names), *([row.get(name, "") for name in names] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
