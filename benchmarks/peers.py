"""The goals against GSL, mpmath, SciPy and NumPy. Ours is the public interface with its default method."""

import ctypes
import ctypes.util
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np
from scipy.interpolate import BarycentricInterpolator

import newtonhra
from newtonhra import NewtonMatrix, Problem, WideArray, interpolate
from newtonhra.comparison import yardstick
from newtonhra.output import display_text
from newtonhra.parallel import core_count
from newtonhra.progress import silent

from .measuring import Call, Row, duration, median_seconds, megabytes, result_and_peak, verdict


@dataclass(frozen=True)
class Contest:
    work: str
    ours: Call
    peer_name: str
    peer: Call
    goal: float
    error: Callable[[Any], Any] | None
    memory_goal: float | None = None

    def row(self) -> Row:
        self.ours()
        (ours, our_peak), (theirs, their_peak) = result_and_peak(self.ours), result_and_peak(self.peer)
        our_time, their_time = median_seconds([self.ours, self.peer])
        ratio, goal = their_time / our_time, f"{self.goal:,g}×"
        met = ratio >= self.goal and (self.memory_goal is None or (our_peak or 0) < self.memory_goal)
        errors = (
            [display_text(self.error(result), 1) for result in (ours, theirs)] if self.error else ["", ""]
        )
        return {
            "Work": self.work,
            "Peer": self.peer_name,
            "Time, ours / peer": f"{duration(our_time)} / {duration(their_time)}",
            "Peak memory": f"{megabytes(our_peak)} / {megabytes(their_peak)}",
            "Worst-entry error": " / ".join(errors) if self.error else "",
            "Speed-up": f"{ratio:,.{2 if ratio < 10 else 0}f}×",
            "Goal": verdict(goal + (f", under {self.memory_goal:g} MB" if self.memory_goal else ""), met),
        }


def _worst_entry(problem: Problem, task: str) -> Callable[[Any], Any]:
    """Results of more than 53 bits are rounded first, so no error shows below 1e-16."""
    truth = yardstick(problem, task, silent)

    def error(result: Any) -> Any:
        if isinstance(result, list):
            result = [Fraction(*mpmath.libmp.to_rational(entry._mpf_)) for entry in result]
        return truth.errors(WideArray.of(result))[0].max()

    return error


def with_bounds(result: newtonhra.Result) -> newtonhra.Result:
    result.bounds()
    return result


def alternating(count: int) -> np.ndarray:
    return np.array(newtonhra.alternating_values(count), dtype=float)


def _against_gsl() -> Iterator[Contest]:
    name = ctypes.util.find_library("gsl")
    if name is None:
        print("GSL is not installed, so its row is left out. On Debian: sudo apt install libgsl-dev\n")
        return
    dd_init = ctypes.CDLL(name).gsl_poly_dd_init
    dd_init.argtypes = [*[ctypes.c_void_p] * 3, ctypes.c_size_t]
    x, y = np.linspace(-2, 2, 1000), alternating(1000)

    def gsl() -> np.ndarray:
        found = np.empty(len(x))
        dd_init(found.ctypes.data, x.ctypes.data, y.ctypes.data, len(x))
        return found

    error = _worst_entry(Problem(x, y), "coefficients")
    work = "Coefficients, N = 1,000, alternating"
    yield Contest(work, lambda: with_bounds(interpolate(x, y).coefficients), "GSL", gsl, 2, error)


def _against_mpmath_recurrence(count: int) -> Contest:
    x = np.linspace(0, 1, count)
    y = np.exp(x)

    def recurrence() -> list[Any]:
        with mpmath.workdps(100):
            t, d = [mpmath.mpf(node) for node in x], [mpmath.mpf(value) for value in y]
            for order in range(1, count):
                for i in range(count - 1, order - 1, -1):
                    d[i] = (d[i] - d[i - 1]) / (t[i] - t[i - order])
        return d

    work, error = f"Coefficients, N = {count:,}, exp", _worst_entry(Problem(x, y), "coefficients")
    return Contest(
        work, lambda: with_bounds(interpolate(x, y).coefficients), "mpmath, 100 digits", recurrence, 10, error
    )


def _against_scipy() -> Contest:
    t, x = np.cos(np.pi * np.arange(100) / 99), np.random.default_rng(0).uniform(-1, 1, 10**6)
    y = np.exp(t)
    with mpmath.workdps(40):
        nodes = [mpmath.mpf(node) for node in t]
        weights = [1 / mpmath.fprod(own - other for other in nodes if other != own) for own in nodes]
        terms = [[w / (point - node) for w, node in zip(weights, nodes, strict=True)] for point in x[::500]]
        truth = [mpmath.fdot(row, y.tolist()) / mpmath.fsum(row) for row in terms]

    def error(values: Any) -> float:
        return float(max(abs((v - exact) / exact) for v, exact in zip(values[::500], truth, strict=True)))

    work = "1e6 evaluations, 100 Chebyshev nodes"
    return Contest(
        work, lambda: interpolate(t, y)(x), "SciPy", lambda: BarycentricInterpolator(t, y)(x), 20, error, 50
    )


def _on_the_matrix() -> Iterator[Contest]:
    x = np.linspace(0, 1, 100)
    problem, formed = Problem(x, x), np.asarray(NewtonMatrix(x).entries())
    lower, inverse_error = np.tri(100), _worst_entry(problem, "inverse")
    yield Contest(
        "Inverse, N = 100",
        lambda: with_bounds(NewtonMatrix(x).inverse()),
        "NumPy",
        lambda: np.linalg.inv(formed),
        1,
        lambda inverse: inverse_error(inverse * lower),
    )
    with mpmath.workdps(100):
        rows = [[mpmath.fprod(mpmath.mpf(a) - b for b in x[:j]) for j in range(100)] for a in x]

    def svd() -> list[Any]:
        with mpmath.workdps(100):
            return list(mpmath.svd_r(mpmath.matrix(rows), compute_uv=False))

    yield Contest(
        "Singular values, N = 100",
        lambda: with_bounds(NewtonMatrix(x).singular_values()),
        "mpmath, 100 digits",
        svd,
        1500,
        _worst_entry(problem, "singular-values"),
    )


def _against_one_core() -> Iterator[Contest]:
    def study(workers: int) -> Call:
        x = np.linspace(0, 1, 100)
        return lambda: newtonhra.monte_carlo(newtonhra.PerturbationModel(x), 1e-10, 200_000, workers=workers)

    if core_count() > 1:
        yield Contest(
            "Monte Carlo, N = 100, 200,000 samples, two cores", study(2), "one core", study(1), 1.7, None
        )


def measure() -> list[Row]:
    contests = [
        *_against_gsl(),
        *map(_against_mpmath_recurrence, (100, 1000)),
        _against_scipy(),
        *_on_the_matrix(),
        *_against_one_core(),
    ]
    return [contest.row() for contest in contests]
