"""How time and memory grow at ten times the usual size."""

import math
from collections.abc import Callable

import numpy as np

from newtonhra import NewtonMatrix, interpolate

from .measuring import Call, Row, duration, median_seconds, megabytes, result_and_peak
from .peers import alternating


def _coefficients(values: Callable[[np.ndarray], np.ndarray]) -> Callable[[int], Call]:
    def prepare(count: int) -> Call:
        x = np.linspace(-2, 2, count)
        y = values(x)
        return lambda: interpolate(x, y).error_bounds

    return prepare


def _evaluation(count: int) -> Call:
    t, x = np.cos(np.pi * np.arange(100) / 99), np.linspace(-1, 1, count)
    return lambda: interpolate(t, np.exp(t))(x)


def _window(count: int) -> Call:
    t = np.arange(float(count))
    y = np.sin(t / 50)
    return lambda: interpolate(t, y, window=6)(t[1:] - 0.3)


def _singular_values(count: int) -> Call:
    return lambda: NewtonMatrix(np.linspace(0, 1, count)).singular_values()


_WORK = (
    ("Coefficients, alternating; nodes", _coefficients(lambda x: alternating(len(x))), 1000, 2),
    ("Coefficients, exp; nodes", _coefficients(np.exp), 1000, 2),
    ("Evaluation; points", _evaluation, 10**6, 1),
    ("Window of 6; rows and points", _window, 10**5, 1),
    ("Singular values; nodes", _singular_values, 100, 3),
)


def measure() -> list[Row]:
    rows = []
    for work, prepare, size, expected in _WORK:
        calls = [prepare(size), prepare(10 * size)]
        calls[0]()
        peaks = [result_and_peak(call)[1] for call in calls]
        small, large = median_seconds(calls)
        rows.append(
            {
                "Work; what grows": work,
                "Size": f"{size:,} → {10 * size:,}",
                "Time": f"{duration(small)} → {duration(large)}",
                "Exponent": f"{math.log10(large / small):.2f}",
                "Expected": str(expected),
                "Peak memory": " → ".join(map(megabytes, peaks)),
            }
        )
    return rows
