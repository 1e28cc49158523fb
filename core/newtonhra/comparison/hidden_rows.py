"""Windows and SciPy's usual interpolants, scored on rows of a table that they were not shown."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic import Floats, Real, WideArray, make_real
from ..errors import InputError
from ..estimation import checked_precision, half_digits
from ..interpolant import Interpolant
from ..problem import Problem
from ..progress import Progress, part_of, silent
from ..windows import AUTO, WindowedInterpolant

MOST_ROWS = 4_001
"""A longer table is scored on so many neighbouring rows from its middle."""

WINDOWS = (AUTO, 2, 4, 6, 8, 12, None)
_LONGEST_POLYNOMIAL = 300
_STAGE = "Predicting hidden rows"


@dataclass(frozen=True)
class HiddenRowScore:
    """How one method predicts the hidden rows. h is half the last digit of a hidden row."""

    method: str
    is_ours: bool
    window: int | str | None
    """For our methods, the argument of ``interpolate``."""
    typical_error: Real
    """The geometric mean of |error| + h."""
    worst_error: Real
    worst_at: Fraction
    against_best: float
    """``typical_error`` over that of the best of SciPy's interpolants."""
    covered: float | None
    """The share of the rows with |error| ≤ estimate + h. SciPy gives no estimate."""
    looseness: float | None
    """The geometric mean of (estimate + h) / (|error| + h)."""


@dataclass(frozen=True)
class HiddenRowComparison:
    scores: tuple[HiddenRowScore, ...]
    """Ours first, in the order asked for."""
    kept: int
    hidden: int
    notes: tuple[str, ...]


def _peers() -> dict[str, tuple[int, Callable[[Floats, Floats], Any]]]:
    """Each with the fewest rows that it takes."""
    from scipy import interpolate

    return {
        "SciPy linear": (2, lambda t, f: interpolate.make_interp_spline(t, f, k=1)),
        "SciPy cubic spline": (2, interpolate.CubicSpline),
        "SciPy PCHIP": (2, interpolate.PchipInterpolator),
        "SciPy makima": (3, lambda t, f: interpolate.Akima1DInterpolator(t, f, method="makima")),
        "SciPy quintic spline": (6, lambda t, f: interpolate.make_interp_spline(t, f, k=5)),
        "SciPy Floater-Hormann": (4, lambda t, f: interpolate.FloaterHormannInterpolator(t, f)),
    }


def _split(problem: Problem, stride: int) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """The rows to keep and those to hide, which all lie between kept ones."""
    problem.nodes.check_distinct()
    if not isinstance(stride, int | np.integer) or stride < 2:
        raise InputError(f"The stride is a whole number from 2 up, not {stride}.")
    if len(problem) <= stride:
        raise InputError(f"Hiding rows takes at least {stride + 1} of them, and there are {len(problem)}.")
    rows, notes, most = problem.nodes.ascending, [], max(MOST_ROWS, stride + 1)
    if len(rows) > most:
        rows = rows[(len(rows) - most) // 2 :][:most]
        notes.append(f"Only the {most:,} rows in the middle of the table are used.")
    rows = rows[: (len(rows) - 1) // stride * stride + 1]
    if problem.is_hermite:
        notes.append("SciPy's interpolants do not use the derivative columns.")
    return rows[::stride], rows[np.arange(len(rows)) % stride > 0], notes


def compare_on_hidden_rows(
    problem: Problem,
    stride: int = 2,
    windows: Sequence[int | str | None] = WINDOWS,
    precision: Any = None,
    progress: Progress = silent,
) -> HiddenRowComparison:
    """Keep every ``stride``-th row and predict the others. A window of None is the one polynomial.

    The kept rows are further apart than the table's, so errors between the table's own rows are smaller.
    """
    kept, hidden, notes = _split(problem, stride)
    truth = problem.values.wide[hidden]
    # A row with no last digit, such as 1/3, is still rounded to a double here.
    floor = abs(truth) * 2.0**-54 + WideArray.of(problem.values.largest or 1.0) * 1e-300
    half = half_digits(problem.values, problem.nodes.ascending)[np.argsort(problem.nodes.ascending)[hidden]]
    half = np.maximum(half, floor)

    ours = list(_by_windows(problem, kept, hidden, windows, precision, progress))
    progress(len(windows) / (len(windows) + 1), _STAGE)
    if not (peers := list(_by_scipy(problem, kept, hidden))):
        notes.append("Doubles cannot hold this table, so SciPy's interpolants are left out.")

    def mean_log(errors: WideArray) -> float:
        return float((errors + half).log10().mean())

    best, scores = min((mean_log(abs(peer.values - truth)) for peer in peers), default=np.nan), []
    for method, window, values, estimates in (*ours, *peers):
        errors = abs(values - truth)
        size, worst = mean_log(errors), errors.argmax()
        scores.append(
            HiddenRowScore(
                method,
                estimates is not None,
                window,
                _from_log10(size),
                errors[worst],
                problem.nodes[int(hidden[worst])],
                float(_from_log10(size - best, 300)),
                None if estimates is None else float(np.mean(errors <= estimates + half)),
                None if estimates is None else float(_from_log10(mean_log(estimates) - size, 300)),
            )
        )
    return HiddenRowComparison(tuple(scores), len(kept), len(hidden), tuple(notes))


class _Prediction(NamedTuple):
    method: str
    window: int | str | None
    values: WideArray
    estimates: WideArray | None


def _by_windows(
    problem: Problem,
    kept: np.ndarray,
    hidden: np.ndarray,
    windows: Sequence[int | str | None],
    precision: Any,
    progress: Progress,
) -> Iterator[_Prediction]:
    shown, points, stated = (
        problem.take(kept),
        problem.nodes.take(hidden),
        checked_precision(precision, problem),
    )
    stated = None if stated is None else stated[kept]
    for done, window in enumerate(windows):
        step = part_of(progress, done, len(windows) + 1, _STAGE)
        if window is None and shown.size <= _LONGEST_POLYNOMIAL:
            found = Interpolant(shown, precision=stated).evaluate(points, 0, step)
            yield _Prediction("one polynomial", None, found.values, found.error_estimates)
        elif window is not None and not (isinstance(window, int) and window > len(kept)):
            found = WindowedInterpolant(shown, window, stated).evaluate(points, 0, step)
            yield _Prediction(f"window {window}", window, found.values, found.error_estimates)


def _by_scipy(problem: Problem, kept: np.ndarray, hidden: np.ndarray) -> Iterator[_Prediction]:
    """One that refuses these rows, or overflows on them, is left out."""
    t, power = problem.nodes.frame.pairs[0], int(WideArray.of(problem.values.largest or 1.0).parts()[1])
    values = problem.values.wide[kept].scaled(-power).to_doubles()
    for name, (fewest, build) in _peers().items():
        if len(kept) >= fewest and (np.diff(t[kept]) > 0).all():
            with np.errstate(all="ignore"), suppress(ValueError, np.linalg.LinAlgError):
                if np.isfinite(predicted := build(t[kept], values)(t[hidden])).all():
                    yield _Prediction(name, None, WideArray(predicted, power), None)


def _from_log10(size: float, highest: float = np.inf) -> Real:
    if not abs(size) < highest:
        return 0.0 if size < 0 else size * np.inf
    power, rest = divmod(size * np.log2(10), 1)
    return make_real(2.0**rest, int(power))
