"""The method ``reference``: textbook algorithms in mpmath, at 100 digits or as many more as are needed."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from .. import coefficients
from ..arithmetic import Arithmetic, Result, U, WideArray, measured, split_ratio
from ..coefficients import Conditions
from ..errors import LimitError
from ..matrices import bidiagonal, singular
from ..problem import Nodes, Problem
from ..progress import Progress

DIGITS = 100
_MAX_INVERSE_NODES = 300


def _context(digits: int) -> Any:
    """A private context, since ``mpmath.mp`` holds one precision for every thread."""
    import mpmath

    context = mpmath.MPContext()
    context.dps = digits
    return context


def _number(context: Any, value: Fraction) -> Any:
    return context.mpf(value.numerator) / value.denominator


def _rounded(numbers: Iterable[Any]) -> WideArray:
    def split(number: Any) -> tuple[float, int]:
        sign, integer, power, _ = number._mpf_
        mantissa, exponent = split_ratio(-int(integer) if sign else int(integer), 1)
        return mantissa, exponent + power

    return WideArray.from_pairs(map(split, numbers))


def _until_stable(compute: Callable[[Any], list[Any]], zeros: np.ndarray) -> tuple[WideArray, str]:
    """Double the digits until two runs agree. No precision settles a zero, so those are given."""
    digits, earlier = DIGITS, None
    while True:
        try:
            entries = [
                0 * entry if zero else entry
                for entry, zero in zip(compute(_context(digits)), zeros, strict=True)
            ]
        except ZeroDivisionError:  # two nodes agree in all these digits
            digits *= 2
            continue
        if earlier is not None and all(
            zero or (b != 0 and abs(b - a) <= abs(b) * 1e-25)
            for a, b, zero in zip(earlier, entries, zeros, strict=True)
        ):
            return _rounded(entries), f"mpmath at {digits} digits"
        digits, earlier = 2 * digits, entries


_AGREED = "Two runs at different precisions agreed to 25 digits. The result is rounded to 53 bits."


def solve(problem: Problem, progress: Progress) -> Result:
    proven, conditions = coefficients.proven(problem, progress), Conditions.of(problem)

    def compute(context: Any) -> list[Any]:
        arithmetic = Arithmetic(f"{context.dps} digits", lambda value: _number(context, value), list)
        return conditions.newton(arithmetic, progress)

    values, route = _until_stable(compute, proven.mantissa == 0)
    return measured(values, lambda _: proven, route, _AGREED)


def _formed(nodes: Nodes, context: Any, progress: Progress) -> list[list[Any]]:
    rows = []
    for i, node in enumerate(nodes):
        progress(i / len(nodes), f"Forming L in {context.dps} digits")
        row = [context.one]
        for other in nodes.fractions[:i]:
            row.append(row[-1] * _number(context, node - other))
        rows.append(row)
    return rows


def _triangular(
    nodes: Nodes, compute: Callable[[Any], list[Any]], trusted: Callable[[Nodes, Progress], Result]
) -> Result:
    count = len(nodes)
    flat, route = _until_stable(compute, np.zeros(count * (count + 1) // 2, dtype=bool))
    matrix = WideArray(np.zeros((count, count))).replaced(np.tri(count, dtype=bool), flat)
    return measured(matrix, lambda later: trusted(nodes, later), route, _AGREED)


def bd(nodes: Nodes, progress: Progress) -> Result:
    def compute(context: Any) -> list[Any]:
        entries, t = [], nodes.fractions
        for i in range(len(t)):
            progress((i / len(t)) ** 2, f"BD(L) in {context.dps} digits")
            multiplier = pivot = context.one
            for k in range(1, i + 1):
                entries.append(multiplier)
                gap = _number(context, t[i] - t[i - k])
                pivot *= gap
                if k < i:
                    multiplier *= gap / _number(context, t[i - 1] - t[i - k - 1])
            entries.append(pivot)
        return entries

    return _triangular(nodes, compute, bidiagonal.accurate_bd)


def inverse(nodes: Nodes, progress: Progress) -> Result:
    """Forward substitution on the formed L, which shares nothing with the closed form."""
    if len(nodes) > _MAX_INVERSE_NODES:
        raise LimitError(
            f"The reference inverse takes at most {_MAX_INVERSE_NODES} nodes, and there are {len(nodes):,}. "
            "Use auto."
        )

    def compute(context: Any) -> list[Any]:
        entries: list[Any] = []
        columns: list[list[Any]] = []
        for i, row in enumerate(_formed(nodes, context, progress)):
            for j, column in enumerate(columns):
                progress((i / len(nodes)) ** 3, f"The inverse in {context.dps} digits")
                column.append(-context.fdot(row[j:i], column) / row[i])
            columns.append([1 / row[i]])
            entries += [column[-1] for column in columns]
        return entries

    return _triangular(nodes, compute, bidiagonal.closed_form_inverse)


def singular_values(nodes: Nodes, progress: Progress) -> Result:
    """mpmath's SVD is backward stable, so the condition number says how many digits it needs."""
    singular.check_precise_size(nodes, "The reference singular values take", "Use auto, on sorted nodes.")
    count = len(nodes)
    context = _context(max(DIGITS, math.ceil(singular.condition_bits(nodes, progress) * math.log10(2)) + 40))
    matrix = context.matrix([row + [0] * (count - len(row)) for row in _formed(nodes, context, progress)])
    reads, read = 0, type(matrix).__getitem__

    def watched_read(self: Any, key: Any) -> Any:
        nonlocal reads
        reads += 1
        if reads % 1024 == 0:
            progress(min(reads / (2.7 * count**3), 1.0), f"The SVD in {context.dps} digits")
        return read(self, key)

    # The SVD has no callback. The matrix class belongs to this context alone, so its reads can report.
    type(matrix).__getitem__ = watched_read
    values = _rounded(context.svd_r(matrix, compute_uv=False))
    reason = "It used 40 digits more than the condition number takes. The result is rounded to 53 bits."
    return Result(values, 1.001 * U, f"mpmath at {context.dps} digits", reason)
