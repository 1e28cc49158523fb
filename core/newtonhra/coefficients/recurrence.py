"""Divided differences in 53-bit arithmetic (Theorem 1)."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ..arithmetic import Floats, WideArray, gamma
from ..problem import FEW_NODES, Problem
from ..progress import Progress


def rows(problem: Problem, progress: Progress) -> Iterator[WideArray]:
    """The whole table, one order at a time, for any nodes. Repeated conditions take their derivative."""
    source = np.asarray(problem.condition_rows)
    row = WideArray.from_exact(problem.values)[source]
    yield row
    for order in range(1, problem.size):
        progress(1 - (1 - order / problem.size) ** 2, "Divided differences")
        later, earlier = source[order:], source[:-order]
        row = (row[1:] - row[:-1]) / problem.nodes.frame.gaps(later, earlier)
        confluent = later == earlier
        if confluent.any():
            known = (problem.taylor[index][order] for index in later[confluent])
            row = row.replaced(confluent, WideArray.from_exact(known))
        yield row


def edges(problem: Problem, progress: Progress) -> WideArray:
    """Two rows: the Newton coefficients, and the last entry of each order."""
    frame = problem.nodes.frame
    not_worth_loading = (
        len(problem) <= 8 * FEW_NODES and "numba" not in sys.modules
    )  # both give the same bits
    if problem.is_hermite or not_worth_loading or not frame.resolves:
        return WideArray.stack([row[[0, -1]] for row in rows(problem, progress)], axis=1)
    from ..kernels.newton.recurrence import divided_differences, on_one_scale

    values = WideArray.from_exact(problem.values).parts()
    mantissa, exponent, in_range = on_one_scale(frame.parts, frame.scale, not frame.is_exact, *values)
    if not in_range:
        mantissa, exponent = divided_differences(frame.parts, frame.scale, *values)
    return WideArray(mantissa, exponent)


def extended_edges(longer: Problem, before: WideArray) -> WideArray:
    """:func:`edges` of a problem, in O(N) from those of the same problem without its last row."""
    from ..kernels.newton.recurrence import extend_edge

    frame, value = longer.nodes.frame, longer.values[-1]
    mantissa, exponent = WideArray.concatenate([WideArray.from_exact([value]), before[1]]).parts()
    extend_edge(frame.parts, frame.scale, mantissa, exponent)
    last = WideArray(mantissa, exponent)
    return WideArray.stack([WideArray.concatenate([before[0], last[-1:]]), last])


def value_roundings(problem: Problem) -> int:
    """1 if the values must be rounded to 53 bits, else 0."""
    return int(problem.values.doubles is None and not all(map(_fits, problem.values)))


def _fits(value: Fraction) -> bool:
    return value.denominator & (value.denominator - 1) == 0 and value.numerator.bit_length() <= 53


def theorem_bounds(problem: Problem, gap_roundings: float | None = None) -> Floats:
    """The relative error of each order where Theorem 1 holds: γ(3k) for doubles, γ(4.01·k + 1) for text."""
    each_order = 2 + (gap_roundings or problem.nodes.frame.gap_roundings)
    return _gammas(len(problem), each_order, value_roundings(problem))


@lru_cache(maxsize=8)
def _gammas(count: int, step: float, start: int) -> Floats:
    bounds = gamma(step * np.arange(count) + start)
    bounds.flags.writeable = False
    return bounds
