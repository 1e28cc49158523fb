"""How far each row of a table may be from the truth: its last digit, the table's noise, or a stated ±."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, WideArray, nearest_double
from ..errors import InputError
from ..problem import Problem
from ..progress import Progress, silent
from .differences import SortedTable, plain_doubles
from .last_digits import half_digits, rounded_floats
from .noise import noise_by_condition

NOISE_COVERAGE = 2.2
"""A noisy row's ± is so many standard deviations."""

_HIGHEST_EXACT_DEGREE = 12
_SPARE_ROWS = 2
_MANY_ROWS = 12


def checked_precision(precision: Any, problem: Problem) -> WideArray | None:
    """The stated ± of each row."""
    if precision is None:
        return None
    if isinstance(precision, WideArray) and precision.ndim:
        stated, single = precision, False
    else:
        single = (
            isinstance(precision, str)
            or not isinstance(precision, Iterable)
            or getattr(precision, "ndim", 1) == 0
        )
        places = ["all rows"] if single else None
        stated = ExactVector.of([precision] if single else precision, "precision", places).wide
    if not single and stated.shape != (len(problem),):
        raise InputError(
            f"Give one precision, or one for each of the {len(problem):,} rows, not {stated.size:,}."
        )
    if len(negative := np.flatnonzero(~(stated.mantissa >= 0))):
        where = "" if single else f" in {problem.nodes.place(int(negative[0]))}"
        raise InputError(f"The precision{where} is negative. Give a ± of 0 or more; 0 means exact data.")
    return stated[np.zeros(len(problem), np.intp)] if single else stated


def row_errors(problem: Problem, precision: Any = None) -> WideArray:
    """The ± that the estimates give each row's value, in the problem's order."""
    table = SortedTable(problem)
    return table.by_row(condition_errors(table, checked_precision(precision, problem)))


def with_noise(rounding: WideArray, noise: WideArray) -> WideArray:
    """Each row's ± from half its last digit and the noise around it."""
    # Rounding alone shows as noise of 0.58 half digits, which must not count twice.
    with np.errstate(all="ignore"):
        beyond = np.sqrt(np.fmax(1 - 0.4 * np.square(plain_doubles(rounding / noise)), 0.0))
    return WideArray.of(np.maximum(noise * (NOISE_COVERAGE * beyond), rounding))


def condition_errors(table: SortedTable, stated: WideArray | None, progress: Progress = silent) -> WideArray:
    """The ± of each condition. Values that are stated to be exact make their derivatives exact too."""
    exact = _is_exact(table) if stated is None else not stated.mantissa.any()
    if exact:
        return WideArray(np.zeros(table.size))
    values = table.problem.values
    if stated is None:
        noise = noise_by_condition(table, progress)
        noise = noise[table.first[:-1]] if table.is_hermite else noise
        # Floats such as k / 10 are short decimals too, and were not rounded.
        is_formula = rounded_floats(values) is not None and _is_exact(table, _as_printed)
        digits = table.by_rank(values.last_digits) * 0.5 if is_formula else half_digits(values, table.rows)
        errors = with_noise(digits, noise)
    else:
        errors = table.by_rank(stated)
    if not table.is_hermite:
        return errors
    errors = errors[table.ranks]
    for order, column in enumerate(table.problem.derivative_columns, 1):
        digits = half_digits(column.values, table.rows[column.known[table.rows]]) / math.factorial(order)
        errors = errors.replaced(table.orders == order, digits)
    return errors


def _as_printed(number: Fraction) -> Fraction:
    return Fraction(repr(nearest_double(number))) if abs(number) < 1e300 else number


def _is_exact(table: SortedTable, read: Callable[[Fraction], Fraction] = Fraction) -> bool:
    """Whether the rows lie exactly on a polynomial of low degree, with rows to spare, as squares do.

    A few rounded rows can do so by chance, so in a short table only whole numbers count. Rows that
    are all alike show nothing of their precision.
    """
    nodes, values = table.problem.nodes, table.problem.values
    sample = min(len(table), _HIGHEST_EXACT_DEGREE + 1 + _SPARE_ROWS)
    rows = table.rows[np.linspace(0, len(table) - 1, sample).round().astype(int)].tolist()
    t, differences = [read(nodes[row]) for row in rows], [read(values[row]) for row in rows]
    if len(set(t)) < sample:
        return False
    are_whole = all(value.denominator == 1 for value in differences) and (
        values.doubles is not None or not (abs(values.last_digits[rows] - 0.5) < 0.5).any()
    )
    newton: list[Fraction] = []
    while any(differences) or not newton:
        newton.append(differences[0])
        if len(differences) <= _SPARE_ROWS:
            return False
        k = len(newton)
        differences = [(differences[a + 1] - differences[a]) / (t[a + k] - t[a]) for a in range(sample - k)]
    enough = len(table) >= _MANY_ROWS or (are_whole and (len(newton) > 2 or 2 * len(table) >= _MANY_ROWS))
    if len(newton) == 1 or not enough:
        return False
    # The rows that were not sampled are checked in doubles.
    every = np.arange(len(table))
    total = size = WideArray(np.zeros(len(table)))
    for row, coefficient in zip(reversed(rows[: len(newton)]), reversed(newton), strict=True):
        distance = nodes.frame.gaps(every, row)
        total, size = total * distance + coefficient, size * abs(distance) + abs(coefficient)
    return bool((abs(total - values.wide) <= size * 2.0**-46).all())
