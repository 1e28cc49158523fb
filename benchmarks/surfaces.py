"""Two-way tables beside SciPy's ``RegularGridInterpolator``: speed, closeness, and how the estimate holds."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from newtonhra.arithmetic import Floats
from newtonhra.reading import read_two_way
from newtonhra.surface import interpolate2d

from .measuring import Row, duration, median_seconds, megabytes, result_and_peak, verdict

_ROTOR = Path(__file__).resolve().parents[2] / "shared" / "data" / "Cp_Ct_Cq.txt"
_POINTS = 1_000_000


def _wave(x: Floats, y: Floats) -> Floats:
    """A dozen rows to a period, along each axis."""
    return np.sin(np.pi / 6 * x + 0.3) * np.cos(np.pi / 6 * y - 0.2)


def _written(values: Floats, places: int) -> np.ndarray:
    return np.char.mod(f"%.{places}f", values)


def _against_scipy() -> Iterator[Row]:
    t = np.arange(100.0)
    values = _wave(t[:, None], t).round(9)
    x, y = np.random.default_rng(0).uniform(0, 99, (2, _POINTS))
    points = np.column_stack([x, y])
    calls = (
        lambda: np.asarray(interpolate2d(t, t, values).evaluate(x, y).values),
        lambda: RegularGridInterpolator((t, t), values, method="cubic")(points),
    )
    ours, theirs = (np.abs(call() - _wave(x, y)) for call in calls)
    seconds = median_seconds(calls, budget=4)
    yield {
        "Work": "1e6 random points on 100 × 100, with building, bounds and estimates",
        "Ours": duration(seconds[0]),
        "SciPy cubic": duration(seconds[1]),
        "Ratio": f"{seconds[1] / seconds[0]:.2f}×",
        "Goal": verdict("1×", seconds[0] <= seconds[1]),
    }
    for name, summary in (("largest", np.max), ("median", np.median)):
        ratio = summary(theirs) / summary(ours)
        yield {
            "Work": f"The {name} error there: nine decimals, a dozen rows to a period",
            "Ours": f"{summary(ours):.1e}",
            "SciPy cubic": f"{summary(theirs):.1e}",
            "Ratio": f"{ratio:,.0f}×",
            "Goal": verdict("100×", ratio >= 100),
        }


def _largest() -> Row:
    t = np.arange(1000.0)
    values = _wave(t[:, None], t).round(9)
    x, y = np.random.default_rng(0).uniform(0, 999, (2, _POINTS))
    start = time.perf_counter()
    found, peak = result_and_peak(lambda: interpolate2d(t, t, values).evaluate(x, y))
    seconds, errors = time.perf_counter() - start, np.abs(np.asarray(found.values) - _wave(x, y))
    covered = (errors <= np.asarray(found.error_estimates)).mean()
    return {
        "Work": "1e6 random points on 1,000 × 1,000",
        "Ours": f"{duration(seconds)}, {megabytes(peak)}, {covered:.1%} covered",
        "Goal": verdict("works, with 90% covered", covered >= 0.9),
    }


def sample_tables() -> Iterator[tuple[str, Floats, Floats, np.ndarray]]:
    """Names, headings, and the cells as text, empty in a hole."""
    random, t, s = np.random.default_rng(1), np.arange(61.0), np.linspace(0, 1, 41)
    x, y = s[:, None], s
    yield "wave, nine decimals", t, t, _written(_wave(t[:, None] / 2, t / 2), 9)
    yield "wave, three decimals", t, t, _written(_wave(t[:, None] / 2, t / 2), 3)
    yield "coarse wave", t, t, _written(_wave(t[:, None], t), 6)
    yield "peak", s, s, _written(1 / (1 + 25 * ((x - 0.4) ** 2 + (y - 0.6) ** 2)), 6)
    uneven = np.cumsum(random.uniform(0.2, 1.8, (2, 41)), axis=1)
    yield "uneven steps", *uneven, _written(_wave(uneven[0, :, None] / 2, uneven[1] / 2), 6)
    yield "gas law", 300 + 500 * s, 1 + 9 * s, _written(0.4615 * (300 + 500 * x) / (1 + 9 * y), 3)
    few = np.linspace(0, 1, 13)
    yield "small table", few, few, _written(np.exp(few[:, None]) / (1 + few), 4)
    yield "singular edge", s, s, _written(np.sqrt(x) * (1 + y * y), 6)
    yield "diagonal kink", s, s, _written(np.abs(x - 0.8 * y - 0.11) + np.sin(2 * y), 6)
    yield "noise", s, s, _written(np.sin(3 * x + 2 * y) + random.normal(0, 0.01, (41, 41)), 5)
    holes = (x - 0.5) ** 2 + (y - 0.3) ** 2 < 0.02
    yield "hole and corner", s, s, np.where(holes | (x + y > 1.6), "", _written(np.exp(x) * np.cos(4 * y), 6))
    for table in read_two_way(_ROTOR).tables if _ROTOR.exists() else ():
        yield (
            f"rotor, {table.names[2].lower()}",
            np.array(table.x, float),
            np.array(table.y, float),
            np.array(table.cells),
        )


def hidden_cell_scores(x: Floats, y: Floats, cells: np.ndarray) -> tuple[float, float]:
    """Keep every other row and column. The share of the rest within the estimate, and its looseness."""
    found = interpolate2d(x[::2], y[::2], cells[::2, ::2].tolist()).on_grid(x, y)
    hidden = (np.indices(cells.shape) % 2).any(axis=0).ravel() & ~found.declined & (cells.ravel() != "")
    texts = cells.ravel()[hidden]
    half = 0.5 * 10.0 ** -np.array([len(text.partition(".")[2]) for text in texts])
    errors = np.abs(np.asarray(found.values)[hidden] - texts.astype(float))
    estimates = np.asarray(found.error_estimates)[hidden] + half
    return float((errors <= estimates).mean()), float(np.exp(np.log(estimates / (errors + half)).mean()))


def _estimates() -> Iterator[Row]:
    for name, *table in sample_tables():
        covered, looseness = hidden_cell_scores(*table)
        yield {
            "Work": f"Hidden cells: {name}",
            "Ours": f"{covered:.1%} covered, looseness {looseness:.1f}",
            "Goal": verdict("90% and 20", covered >= 0.9 and looseness <= 20),
        }


def measure() -> list[Row]:
    return [*_against_scipy(), _largest(), *_estimates()]
