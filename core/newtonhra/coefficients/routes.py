"""Newton coefficients with proven bounds, by the cheapest route that proves them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ..arithmetic import (
    RATIONALS,
    ROUND_UP,
    BoundedValues,
    Floats,
    Integers,
    Result,
    U,
    WideArray,
    measured,
    relative_bounds,
)
from ..problem import FEW_NODES, Problem, diagnose
from ..progress import Progress, chunks
from . import recurrence
from .certify import DOUBLE_GOAL, Enclosure, enclose
from .conditions import Conditions

RECURRENCE_ROUTE = "53-bit recurrence"


class RecurrenceResult(Result):
    """Coefficients under Theorem 1, with what adding a node needs."""

    def __init__(self, problem: Problem, edges: WideArray, reason: str, gap_roundings: float = 0.0):
        # Entries made before a node was added keep the errors of the frame that they were made in.
        self.gap_roundings = max(gap_roundings, problem.nodes.frame.gap_roundings)
        self.edges = edges
        bounds = recurrence.theorem_bounds(problem, self.gap_roundings) * (edges.mantissa[0] != 0)
        super().__init__(edges[0], bounds, RECURRENCE_ROUTE, reason)


def by_recurrence(problem: Problem, progress: Progress) -> Result:
    diagnosis = diagnose(problem)
    edges = recurrence.edges(problem, progress)
    if diagnosis.holds:
        return RecurrenceResult(problem, edges, diagnosis.message)
    return measured(edges[0], lambda later: proven(problem, later), RECURRENCE_ROUTE, diagnosis.message)


def proven(problem: Problem, progress: Progress) -> Result:
    """Each coefficient within 8·N·u of the exact one, and exact zeros as zeros."""
    diagnosis = diagnose(problem)
    if diagnosis.holds:
        return RecurrenceResult(problem, recurrence.edges(problem, progress), diagnosis.message)
    reason = f"{diagnosis.message} More precision was used instead."
    if not _suits_triple_doubles(problem):
        return enclosed(problem, DOUBLE_GOAL, progress).result(reason)

    values, bounds = _in_triple_doubles(problem, progress)
    route = "triple-double arithmetic"
    still_open = np.flatnonzero(bounds > 1.5 * U)
    if len(still_open):
        rest = enclosed(problem, DOUBLE_GOAL, progress, still_open.tolist()).result(reason)
        values, bounds = values.replaced(still_open, rest), bounds.replaced(still_open, rest.error_bounds)
        route += f", then {rest.route}"
    return Result(values, bounds, route, reason)


def _suits_triple_doubles(problem: Problem) -> bool:
    return not problem.is_hermite and len(problem) > FEW_NODES and problem.nodes.frame.resolves


def _in_triple_doubles(problem: Problem, progress: Progress) -> tuple[WideArray, WideArray]:
    values, left_out, errors, exponent = _triple_double_sums(problem, progress)
    bounds = relative_bounds(WideArray(values), WideArray(np.abs(left_out) * ROUND_UP + errors))
    return WideArray(values, exponent), bounds


def _triple_double_sums(problem: Problem, progress: Progress) -> tuple[Floats, Floats, Floats, Integers]:
    """The coefficients, what their rounding left out, the sums' errors; all three over 2^exponent."""
    from ..kernels.newton.weights import coefficient_sums

    frame, count = problem.nodes.frame, len(problem)
    terms, exponent = frame.weighted(problem.values, progress)
    sums, tops = np.empty((3, count)), np.empty(count, dtype=np.int64)
    for start, stop in chunks(count, count, progress, "Newton coefficients"):
        coefficient_sums(frame.parts, terms, exponent, count - stop, count - start, sums, tops)
    values, left_out, magnitude = sums
    # Stepping back and summing take fewer operations than the weights did, twice over.
    return values, left_out, 3 * frame.weight_error * magnitude, tops - frame.scale * np.arange(count)


def finely(problem: Problem, progress: Progress) -> BoundedValues | None:
    """The coefficients with the digits past the 53rd bit, for taking differences; ``None`` if balls must."""
    if not _suits_triple_doubles(problem):
        return None
    values, left_out, errors, exponent = _triple_double_sums(problem, progress)
    errors = (errors + 2 * U * np.abs(left_out)) * ROUND_UP
    return BoundedValues(*(WideArray(part, exponent).compact() for part in (values, errors, left_out)))


def enclosed(
    problem: Problem, goal: int, progress: Progress, left_open: Sequence[int] | None = None
) -> Enclosure:
    """Balls of ``goal`` bits around the coefficients: all, or those that a cheaper route left open."""
    conditions = Conditions.of(problem)
    return enclose(
        lambda arithmetic, count: conditions[:count].newton(arithmetic, progress),
        lambda suspects: _zeros(conditions, suspects, progress),
        range(len(conditions)) if left_open is None else left_open,
        goal,
        known_hard=left_open is not None,
    )


def _zeros(conditions: Conditions, suspects: list[int], progress: Progress) -> Iterator[int]:
    """Those of the suspects that are zero. Rationals grow fast, so symmetry is tried first."""
    unexplained = []
    for _, group in groupby(enumerate(suspects), lambda pair: pair[1] - pair[0]):
        run = [k for _, k in group]
        progress(run[0] / len(conditions), "Settling zeros")
        if len(run) == 1 and conditions[: run[0] + 1].symmetry_cancels_last():
            yield run[0]
        else:
            unexplained += run
    if unexplained:
        exact = conditions[: unexplained[-1] + 1].newton(RATIONALS, progress)
        yield from (k for k in unexplained if exact[k] == 0)
