"""Every method on the same problem: its error in the norm and in the worst entry, and its time."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import coefficients
from ..arithmetic import Real, Result, WideArray, balls
from ..errors import InputError, LimitError, MethodError
from ..limits import MAX_PRECISE_SVD_NODES, check_matrix_size, check_polynomial_size
from ..matrices import bidiagonal, collocation, singular
from ..methods import Method, methods_for
from ..problem import Nodes, Problem
from ..progress import Progress, part_of, silent

COMPARED_TASKS = ("coefficients", "inverse", "singular-values")
_NOISE = 2.0**-96


@dataclass(frozen=True, eq=False)
class Outcome:
    """One method on one task. If it failed, ``note`` says why and the figures are None."""

    task: str
    method: str
    size: int
    guaranteed: bool
    """Whether a theorem or a proven bound promises high relative accuracy on these data."""
    note: str
    result: Result | None = None
    errors: WideArray | None = None
    """The relative error of each entry."""
    normwise_error: Real | None = None
    componentwise_error: Real | None = None
    seconds: float | None = None


@dataclass(frozen=True)
class Yardstick:
    """The exact answer to 20 digits or more, as ``high + low``."""

    high: WideArray
    low: WideArray
    note: str = ""

    def errors(self, values: WideArray) -> tuple[WideArray, Real]:
        """The relative error of each entry, and the relative error in the 2-norm."""
        difference = (values - self.high) - self.low
        # What is left of an exact entry is the yardstick's own rounding, not the method's.
        difference = WideArray.where(abs(difference) <= abs(self.high) * _NOISE, 0.0, difference)
        each = WideArray.where(difference == 0, 0.0, abs(difference / self.high))
        error = _norm(difference)
        return each, (error / _norm(self.high))[()] if error else 0.0


def _norm(array: WideArray) -> WideArray:
    top = int(array.parts()[1].max())
    return WideArray(np.linalg.norm(WideArray(array.parts()[0], array.parts()[1] - top).to_doubles(), 2), top)


def yardstick(problem: Problem, task: str, progress: Progress) -> Yardstick:
    """The exact answer to a task; or to ``entries``, which is L itself."""
    nodes = problem.nodes
    if task == "coefficients":
        check_polynomial_size(problem.size)
        exact = coefficients.enclosed(problem, 96, progress).balls
        return Yardstick(balls.rounded(exact), balls.left_out(exact))
    check_matrix_size(len(nodes))
    if task == "singular-values":
        if len(nodes) > MAX_PRECISE_SVD_NODES:
            values = singular.automatic(nodes, progress)
            note = (
                f"Past {MAX_PRECISE_SVD_NODES} nodes there is no independent answer: errors are against auto."
            )
            return Yardstick(values, values * 0.0, note)
        exact = singular.precise_values(nodes, progress)
        return Yardstick(balls.rounded(exact), balls.left_out(exact))
    rows = {"entries": collocation.formed_rows, "bd": bidiagonal.bd_rows}.get(task, bidiagonal.inverse_rows)
    pairs = [(balls.rounded(row), balls.left_out(row)) for row in rows(nodes, bidiagonal.BALL_BITS, progress)]
    high, low = (bidiagonal.lower_triangle(list(part)) for part in zip(*pairs, strict=True))
    return Yardstick(high, low)


def _argument(problem: Problem, task: str) -> Any:
    """A copy that has cached nothing, so that no method's time leaves out another's work."""
    nodes = Nodes(problem.nodes, places=problem.nodes.places)
    return Problem(nodes, problem.values, problem.derivatives) if task == "coefficients" else nodes


def _timed(method: Method, problem: Problem, progress: Progress) -> tuple[Result, float]:
    """The best of up to three runs, since the first may have loaded or compiled code."""
    times: list[float] = []
    while True:
        argument, start = _argument(problem, method.task), time.perf_counter()
        result = method.function(argument, progress)
        times.append(time.perf_counter() - start)
        may_have_compiled = len(times) == 1 and method.name != "reference" and times[0] < 15
        if len(times) == 3 or (times[-1] > 0.05 and not may_have_compiled):
            return result, min(times)


def _outcome(method: Method, problem: Problem, truth: Yardstick | str, progress: Progress) -> Outcome:
    size = problem.size if method.task == "coefficients" else len(problem)
    if isinstance(truth, str):
        return Outcome(method.task, method.name, size, False, truth)
    try:
        result, seconds = _timed(method, problem, progress)
    except (MethodError, LimitError) as error:
        return Outcome(method.task, method.name, size, False, str(error))
    guaranteed = method.guarantee(_argument(problem, method.task))
    note = f"{result.route}. {truth.note}" if truth.note else result.route
    if truth.note and method.name in ("auto", "bidiagonal"):
        return Outcome(method.task, method.name, size, guaranteed, note, result, seconds=seconds)
    errors, normwise = truth.errors(result)
    return Outcome(
        method.task, method.name, size, guaranteed, note, result, errors, normwise, errors.max(), seconds
    )


def compare(
    problem: Problem,
    tasks: Sequence[str] = COMPARED_TASKS,
    methods: Sequence[str] | None = None,
    progress: Progress = silent,
) -> tuple[Outcome, ...]:
    """Run the methods (by default all) on the tasks. One that fails says why, and the others go on."""
    chosen = [m for task in tasks for m in methods_for(task) if methods is None or m.name in methods]
    for name in methods or ():
        if all(method.name != name for method in chosen):
            known = dict.fromkeys(method.name for task in tasks for method in methods_for(task))
            raise InputError(f"There is no method {name!r} for these tasks. Choose from {', '.join(known)}.")
    truths: dict[str, Yardstick | str] = {}
    outcomes = []
    for done, method in enumerate(chosen):
        step = part_of(progress, done, len(chosen), f"{method.task}: {method.name}")
        if method.task not in truths:
            try:
                truths[method.task] = yardstick(problem, method.task, step)
            except LimitError as error:
                truths[method.task] = str(error)
        outcomes.append(_outcome(method, problem, truths[method.task], step))
    return tuple(outcomes)


def compare_sizes(
    problems: Iterable[Problem], task: str, methods: Sequence[str] | None = None, progress: Progress = silent
) -> tuple[Outcome, ...]:
    """:func:`compare` on problems of growing size, for a plot of the error against N."""
    problems = list(problems)
    return tuple(
        outcome
        for done, problem in enumerate(problems)
        for outcome in compare(
            problem, [task], methods, part_of(progress, done, len(problems), f"N = {len(problem)}")
        )
    )
