"""Tables to score on: public ones where they are at hand, and generated ones of every troublesome kind."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import special

from newtonhra import Problem
from newtonhra.reading import ReadOptions, read_table

Function = Callable[[np.ndarray], np.ndarray]
Rng = np.random.Generator

REAL_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

_REAL: tuple[tuple[str, dict[str, Any], tuple[int, ...], tuple[int, ...]], ...] = (
    ("glonass_r02.csv", {}, (2, 3, 4), (2, 3)),
    ("igs19362.sp3c", {"table": "PG01"}, (2, 3, 4, 5), (2, 3)),
    ("saturated_by_temperature.csv", {}, tuple(range(2, 14)), (2, 5)),
    ("type_k.tab", {}, (2,), (2, 5)),
    ("type_k.tab", {"unfold": True}, (2,), (2, 10)),
    ("cu.nff", {}, (2, 3), (2, 3)),
    ("DU25_A17.dat", {}, (2, 3, 4), (2, 3)),
)
"""Each file with its options, its columns of values and its strides."""


@dataclass(frozen=True)
class Sample:
    kind: str
    name: str
    problem: Problem
    stride: int
    function: Function | None = None
    """What a generated table stands for, without its noise."""


def real_tables(folder: Path = REAL_DATA) -> Iterator[Sample]:
    for file, options, columns, strides in _REAL if folder.is_dir() else ():
        for column in columns:
            table = read_table(folder / file, ReadOptions(x="1", y=(str(column),), **options))
            problem = table.problem()
            problem = problem.take(np.flatnonzero(problem.values.rounded != -9999))
            for stride in strides:
                yield Sample(file, f"{file}, column {column}", problem, stride)


def _smooth_function(rng: Rng) -> Function:
    """A function on [0, 1] of about unit size."""
    a, b, phase = rng.uniform(1, 4), rng.uniform(3, 14), rng.uniform(0, 6)
    functions: list[Function] = [
        lambda x: np.sin(b * x + phase),
        lambda x: np.exp(-a * x) * np.cos(b * x + phase),
        lambda x: np.exp(a * (x - 1)),
        lambda x: 1 / (1 + (b * (x - phase / 6)) ** 2),
        lambda x: special.j0(2 * b * x),
        lambda x: special.erf(b * (x - 0.2 * a)),
        lambda x: np.log(1 + b * x),
        lambda x: np.tanh(b * (x - 0.2 * a)) + x,
        lambda x: np.exp(-((b * (x - 0.2 * a)) ** 2) / 2),
        lambda x: special.gammaln(1 + a * x),
    ]
    return functions[rng.integers(len(functions))]


Made = tuple[np.ndarray, np.ndarray, str, Function | None]
"""Nodes, values, the format in which the values are written, and the function behind them."""


def _even(rows: int) -> np.ndarray:
    return np.linspace(0, 1, rows).round(6)


def _smooth(rng: Rng, rows: int) -> Made:
    x, f = _even(rows), _smooth_function(rng)
    return x, f(x), rng.choice([".8f", ".10f", ".12f", ".15g", ".17g"]), f


def _coarse(rng: Rng, rows: int, stride: int) -> Made:
    """Five to twelve kept rows to a period."""
    x, (phase, other) = _even(rows), rng.uniform(0, 6, 2)
    turn, mix = 2 * np.pi * rows / stride / rng.uniform(5, 12), rng.choice([0, 0.5])

    def f(x: np.ndarray) -> np.ndarray:
        return np.sin(turn * x + phase) + mix * np.sin(0.37 * turn * x + other)

    return x, f(x), rng.choice([".6f", ".9f", ".12f"]), f


def _tide(rng: Rng, rows: int, stride: int) -> Made:
    """Six to eight kept rows to a period, and an overtone with half as many."""
    x, (phase, other), size = _even(rows), rng.uniform(0, 6, 2), rng.uniform(0.03, 0.3)
    turn = 2 * np.pi * rows / stride / rng.uniform(6, 8)

    def f(x: np.ndarray) -> np.ndarray:
        return np.sin(turn * x + phase) + size * np.sin(2 * turn * x + other)

    return x, f(x), rng.choice([".2f", ".3f", ".5f"]), f


def _rounded(rng: Rng, rows: int) -> Made:
    x, f = _even(rows), _smooth_function(rng)
    return x, f(x), rng.choice([".2f", ".3f", ".4f", ".5f", ".4g", ".5g"]), f


def _uneven(rng: Rng, rows: int) -> Made:
    steps = [
        rng.exponential(1, rows) + 0.001,
        rng.uniform(0.2, 1.8, rows),
        np.repeat(rng.choice([1, 2, 5, 10], 5), rows // 5 + 1)[:rows],
    ][rng.integers(3)]
    x, f = np.unique((steps.cumsum() / steps.sum()).round(7)), _smooth_function(rng)
    return x, f(x), rng.choice([".4f", ".6f", ".9f", ".12f"]), f


def _over_decades(rng: Rng, rows: int) -> Made:
    x, power = np.logspace(-1, rng.uniform(1.5, 5), rows).round(7), rng.choice([-3, -1.5, -0.5, 0.5, 2.5])
    functions: list[Function] = [
        lambda x: x**power,
        np.log,
        lambda x: x**power / (1 + x / 10),
        lambda x: 1 / np.sqrt(1 + x * x),
    ]
    f = functions[rng.integers(len(functions))]
    return x, f(x), rng.choice([".3e", ".5e", ".8e", ".11e"]), f


def _singular(rng: Rng, rows: int) -> Made:
    x, power = _even(rows), rng.choice([0.33, 0.5, 1.5])
    functions: list[Function] = [
        lambda x: x**power,
        lambda x: (1 - x) ** power + x,
        lambda x: np.sqrt(1 - x * x),
        lambda x: special.xlogy(x, x),
        lambda x: np.tan(1.55 * x),
        lambda x: np.log(x + 0.001),
    ]
    f = functions[rng.integers(len(functions))]
    return x, f(x), rng.choice([".4f", ".6f", ".9f", ".12f"]), f


def _kinked(rng: Rng, rows: int) -> Made:
    x, smooth, at = _even(rows), _smooth_function(rng), rng.uniform(0.2, 0.8, 2)
    functions: list[Function] = [
        lambda x: smooth(x) + np.abs(x - at[0]),
        lambda x: np.abs(np.sin(5 * x + 6 * at[0])),
        lambda x: np.interp(x, [0, *sorted(at), 1], [0, 1, 0.3, 0.8]),
        lambda x: smooth(x) + (x > at[0]),
        lambda x: np.maximum(smooth(x), smooth(at[:1])) + x / 3,
    ]
    f = functions[rng.integers(len(functions))]
    return x, f(x), rng.choice([".4f", ".6f", ".9f"]), f


def _noisy(rng: Rng, rows: int) -> Made:
    x, f, size = _even(rows), _smooth_function(rng), 10 ** rng.uniform(-4.5, -1)
    if rng.random() < 0.3:
        x = np.unique(rng.uniform(0, 1, rows).round(6))
    noise = [rng.normal(0, 1, len(x)), rng.uniform(-1.7, 1.7, len(x)), rng.normal(0, 0.3 + 1.4 * x)]
    return x, f(x) + size * noise[rng.choice([0, 0, 1, 2])], rng.choice([".5f", ".8f"]), f


def _random_walk(rng: Rng, rows: int) -> Made:
    return np.arange(float(rows)), rng.normal(0, 1, rows).cumsum(), rng.choice([".2f", ".4f", ".8f"]), None


KINDS: dict[str, Callable[[Rng, int, int], Made]] = {
    "smooth": lambda rng, rows, _: _smooth(rng, rows),
    "coarse": _coarse,
    "rounded": lambda rng, rows, _: _rounded(rng, rows),
    "uneven": lambda rng, rows, _: _uneven(rng, rows),
    "over decades": lambda rng, rows, _: _over_decades(rng, rows),
    "singular at an end": lambda rng, rows, _: _singular(rng, rows),
    "kinked": lambda rng, rows, _: _kinked(rng, rows),
    "noisy": lambda rng, rows, _: _noisy(rng, rows),
    "random walk": lambda rng, rows, _: _random_walk(rng, rows),
    "tide": _tide,
}


def _sample(kind: str, name: str, made: Made, stride: int) -> Sample:
    x, y, form, function = made
    problem = Problem([repr(t) for t in x.tolist()], [format(f, form) for f in y.tolist()])
    return Sample(kind, name, problem, stride, function)


def generated_tables(seed: int, each: int, kept: tuple[int, ...] = (30, 50, 100, 200)) -> Iterator[Sample]:
    """``each`` tables of each kind, of which about ``kept`` rows are left after hiding the others."""
    for number, (kind, make) in enumerate(KINDS.items()):
        for index in range(each):
            rng = np.random.default_rng([seed, number, index])
            stride = int(rng.choice([2, 2, 3, 5]))
            made = make(rng, stride * kept[index % len(kept)] + 1, stride)
            yield _sample(kind, f"{kind} {seed}.{index}", made, stride)


def short_tables(seed: int, count: int, fewest: int, most: int) -> Iterator[Sample]:
    """Smooth functions of which only a few rows are kept."""
    for index in range(count):
        rng = np.random.default_rng([seed, fewest, index])
        rows, f = int(rng.integers(fewest, most + 1)), _smooth_function(rng)
        width = min(rng.uniform(0.03, 0.08) * rows, 1)
        x = (rng.uniform(0, 1 - width) + width * np.linspace(0, 1, 3 * rows - 2)).round(6)
        yield _sample("short", f"short {seed}.{index}", (x, f(x), rng.choice([".3f", ".5f", ".8f"]), f), 3)
