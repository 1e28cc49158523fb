"""The whole table of divided differences."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from ..arithmetic import RATIONALS, Arithmetic, Result, WideArray, measured
from ..errors import InputError
from ..limits import check_matrix_size
from ..problem import Problem, diagnose
from ..progress import Progress, silent
from . import recurrence
from .certify import DOUBLE_GOAL, enclose
from .conditions import Conditions
from .routes import RECURRENCE_ROUTE

TABLE_METHODS = ("auto", "recurrence")


def divided_differences(problem: Problem, method: str = "auto", progress: Progress = silent) -> Result:
    """The square array whose entry [i, k] is f[t_i, ..., t_{i+k}], with zeros where i + k is past the end."""
    if method not in TABLE_METHODS:
        raise InputError(f"The table of divided differences is computed by {' or '.join(TABLE_METHODS)}.")
    check_matrix_size(problem.size)
    diagnosis = diagnose(problem)
    if method == "auto" and not diagnosis.holds:
        flat = _enclosed(
            Conditions.of(problem), progress, f"{diagnosis.message} More precision was used instead."
        )
        return Result(
            _square(flat, problem.size), _square(flat.error_bounds, problem.size), flat.route, flat.reason
        )
    table = _square(WideArray.concatenate(list(recurrence.rows(problem, progress))), problem.size)
    if diagnosis.holds:
        bounds = recurrence.theorem_bounds(problem) * (table.mantissa != 0)
        return Result(table, bounds, RECURRENCE_ROUTE, diagnosis.message)
    return measured(
        table, lambda later: divided_differences(problem, "auto", later), RECURRENCE_ROUTE, diagnosis.message
    )


def _square(flat: WideArray, size: int) -> WideArray:
    inside = np.add.outer(np.arange(size), np.arange(size)) < size
    return WideArray(np.zeros((size, size))).replaced(inside, flat).T


def _enclosed(conditions: Conditions, progress: Progress, reason: str) -> Result:
    size = len(conditions)
    starts = list(accumulate(range(size, 0, -1), initial=0))

    def compute(arithmetic: Arithmetic, count: int) -> list[Any]:
        entries: list[Any] = []
        for row in conditions.difference_rows(arithmetic, progress):
            entries += row
            if len(entries) >= count:
                break
        return entries + entries[-1:] * (count - len(entries))

    def zeros(suspects: list[int]) -> Iterator[int]:
        proven: set[tuple[int, int]] = set()
        for done, index in enumerate(suspects):
            if done % 64 == 0:
                progress(done / len(suspects), "Settling zeros")
            order = bisect_right(starts, index) - 1
            first = index - starts[order]
            parents_vanish = {(first, order - 1), (first + 1, order - 1)} <= proven
            if parents_vanish and conditions.nodes[first] != conditions.nodes[first + order]:
                proven.add((first, order))
                yield index
                continue
            part = conditions[first : first + order + 1]
            if part.symmetry_cancels_last() or part.newton(RATIONALS, progress)[-1] == 0:
                proven.add((first, order))
                yield index

    return enclose(compute, zeros, range(starts[-1]), DOUBLE_GOAL).result(reason, None, progress)
