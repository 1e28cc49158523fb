"""Progress, cancellation, and jobs that run side by side."""

import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import numpy as np
import pytest

import newtonhra
from newtonhra import Cancelled, NewtonMatrix, Problem, interpolate

X = np.linspace(0, 1, 60)

LONG_CALLS = {
    "coefficients": lambda progress: interpolate(range(5000), np.ones(5000), progress=progress),
    "digits": lambda progress: interpolate(X, np.exp(X)).coefficients_in("chebyshev", 500, progress=progress),
    "evaluate": lambda progress: interpolate(X, np.exp(X))(np.linspace(0, 1, 10**6), progress),
    "window": lambda progress: interpolate(X, X, window=3).derivative(np.linspace(0, 1, 10**6), 1, progress),
    "roots": lambda progress: interpolate(X, np.sin(9 * X)).roots(progress),
    "rotations": lambda progress: NewtonMatrix(range(600)).singular_values(progress=progress),
    "unordered": lambda progress: NewtonMatrix(np.sin(range(60))).singular_values(progress=progress),
    "reference": lambda progress: NewtonMatrix(X).singular_values("reference", progress),
    "compare": lambda progress: newtonhra.compare(Problem(X, X), progress=progress),
    "samples": lambda progress: newtonhra.monte_carlo(
        newtonhra.PerturbationModel(X), 1e-9, 10**6, 0, progress
    ),
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_long_calls_report_and_stop(name):
    fractions = []

    def progress(fraction, stage):
        fractions.append(fraction)
        if len(fractions) == (200 if name == "reference" else 5):
            raise Cancelled

    with pytest.raises(Cancelled):
        LONG_CALLS[name](progress)
    assert all(0 <= fraction <= 1 for fraction in fractions)
    assert (flint.ctx.prec, mpmath.mp.prec) == (53, 53)


def test_threads_do_not_disturb_each_others_precision():
    def job(digits):
        p = interpolate(X, np.exp(X), "auto" if digits else "reference")
        found = p.coefficients_in(digits=digits)
        return found.decimals, found.route, found.error_bounds.tolist()

    wanted = [5, 1000, None, 300] * 3
    alone, interval = list(map(job, wanted)), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(job, wanted)) == alone
    finally:
        sys.setswitchinterval(interval)


def test_a_registered_method_is_compared_at_once(monkeypatch):
    monkeypatch.setattr(newtonhra.methods.registry, "_registry", dict(newtonhra.methods.registry._registry))

    def halved(problem, progress):
        return newtonhra.Result(
            interpolate(problem).coefficients * 0.5, np.inf, "guessing", "It halves them."
        )

    newtonhra.register_method(newtonhra.Method("half", "coefficients", halved, lambda _: False, "Wrong"))
    outcome = newtonhra.compare(Problem([0, 1], [1, 3]), ["coefficients"])[-1]
    assert (outcome.method, outcome.normwise_error, outcome.componentwise_error) == ("half", 0.5, 0.5)
