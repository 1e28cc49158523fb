"""Angles and clocks: the curve runs through the unwrapped values, and its results are wrapped again."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from itertools import count, pairwise
from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, BoundedValues, ExactVector, U, WideArray, exact_text, to_exact, to_real
from ..errors import InputError, LimitError
from ..interpolant import Estimate, Evaluation, Extremum, Limits, Root, Sensitivities, as_points, rows_between
from ..problem import Problem, matching_rows
from ..progress import Progress, part_of, silent
from .layer import Layer, joined, one_line, sought, total, value_digits, with_parts

_MOST_SWINGS = 100
_ROWS_AT_A_TIME = 2_000


def unwrapped(problem: Problem, period: Fraction) -> ExactVector:
    """The values with whole periods added, exactly, so that each step to the next row is the shortest."""
    values, ascending = problem.values, problem.nodes.ascending
    shares = (values.wide / WideArray.of(period)).to_doubles()
    if not np.abs(shares).max() < 2**40:
        raise InputError(f"The period {exact_text(period)} is too small for values of this size.")
    turns = np.zeros(len(values), np.int64)
    turns[ascending[1:]] = -np.cumsum(np.rint(np.diff(shares[ascending])))
    if not turns.any():
        return values
    shifted = _shifted_decimals(values, turns, period)
    if shifted is None:
        shifted = ExactVector([value + k * period for value, k in zip(values, turns.tolist(), strict=True)])
    shifted.last_digits = value_digits(problem)
    return shifted


def _shifted_decimals(values: ExactVector, turns: np.ndarray, period: Fraction) -> ExactVector | None:
    own, step = values.decimals, ExactVector([exact_text(period)]).decimals
    if own is None or step is None:
        return None
    place = int(min(own.exponents.min(), step.exponents[0]))
    unit = Fraction(10) ** place
    if to_exact(values.largest) + int(np.abs(turns).max()) * period > 10**18 * unit:
        return None
    sizes = own.magnitudes.astype(np.int64) * 10 ** np.minimum(own.exponents.astype(np.int64) - place, 18)
    return ExactVector.from_decimals(
        np.where(own.negative, -sizes, sizes) + turns * int(period / unit), place
    )


def range_start(values: ExactVector, period: Fraction) -> Fraction | None:
    """Where the range that the data use begins, such as 0 or −180. None if they run on over many turns."""
    least, most = values[int(values.rounded.argmin())], values[int(values.rounded.argmax())]
    slack = period / 10**4  # a rounded π may lie beyond half the period
    for step in (period, period / 2):
        start = (least + slack) // step * step
        if most <= start + period + slack:
            return start
    return least if most - least <= period else None


class Periodic(Layer):
    """The bound of a value is on its distance round the circle: 359.99 and 0 are close."""

    def __init__(self, problem: Problem, period: Fraction, inner: Any):
        self.problem, self.inner, self._period = problem, inner, period
        self.start = range_start(problem.values, period)
        if self.start is None and inner.problem.values is not problem.values:
            self.start = -period / 2 * bool((problem.values.signs < 0).any())

    def _turns(self, values: WideArray) -> np.ndarray:
        return np.floor(((values - WideArray.of(self.start)) / WideArray.of(self._period)).to_doubles())

    def _wrapped(self, points: ExactVector, found: BoundedValues) -> BoundedValues:
        if self.start is None:
            return found
        period, start = WideArray.of(self._period), WideArray.of(self.start)
        shift = period * self._turns(found.values)
        values = np.minimum(start + period, np.maximum(start, found.values - shift + found.left_out))
        moved = (shift.mantissa != 0) | (values != found.values)
        bounds = (found.bounds + (abs(shift) + abs(start) + period) * (6 * U * moved)) * ROUND_UP
        # A row gives back its own value, be that 0 or 360. The left side of a break is not the row in use.
        rows = matching_rows(self.problem.nodes, points, np.arange(len(points)))
        own = self.inner.problem.values.wide[rows] == found.values
        values = WideArray.where((rows >= 0) & own, self.problem.values.wide[rows], values)
        return BoundedValues.plain(values, bounds)

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        points = as_points(x)[0]
        found = self.inner.estimates(points, order, progress)
        return found if order else self._wrapped(points, found)

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        found = self.inner.evaluate(x, order, progress)
        if order:
            return found
        own = self._wrapped(found.points, BoundedValues.plain(found.values, found.error_bounds))
        whole = found.interpolation_errors + found.data_errors + own.bounds
        return replace(found, values=own.values, error_bounds=own.bounds, error_estimates=whole)

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        found = []
        for turn in self.inner.extrema(progress, between):
            y = turn.value
            own = self._wrapped(ExactVector([turn.x.value]), BoundedValues.plain([y.value], [y.error_bound]))
            fields = with_parts(own.values[0], own.bounds[0], y.interpolation_error, y.data_error)
            found.append(replace(turn, value=replace(y, **fields)))
        return tuple(found)

    def where(self, y: Any, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        """A long table is searched in stretches, since each of them reaches only a few of its turns."""
        level, nodes = sought(y), self.problem.nodes
        if self.start is None:
            return self.inner.where(level, progress, between)
        low, high = sorted(self.limits(*between))
        inside = rows_between(nodes, low, high)[_ROWS_AT_A_TIME:-1:_ROWS_AT_A_TIME]
        stretches = list(pairwise([low, *nodes.take(inside), high]))
        return joined(
            root
            for done, ends in enumerate(stretches)
            for root in self._in_each_turn(level, ends, part_of(progress, done, len(stretches), "Searching"))
        )

    def _in_each_turn(self, level: Fraction, between: Limits, progress: Progress) -> list[Root]:
        """The turns that the rows reach are searched, and those beyond for as long as the curve goes."""
        values = self.inner.problem.values.wide[rows_between(self.problem.nodes, *between)]
        values = WideArray.concatenate(
            [values, self.inner.estimates(ExactVector(between), 0, progress).values]
        )
        if not len(values := values[np.isfinite(values)]):
            return []
        reached = to_exact(values.min()), to_exact(values.max())
        first, last = (math.floor((v - level) / self._period) for v in reached)
        found: list[Root] = []
        for turns in (count(first, -1), count(first + 1)):
            for tried, turn in enumerate(turns):
                roots = self.inner.where(level + turn * self._period, progress, between)
                found += roots
                if not (roots or first < turn <= last):
                    break
                if tried > last - first + _MOST_SWINGS:
                    raise LimitError(
                        f"Between its rows this curve swings by more than {_MOST_SWINGS} periods. Use a few "
                        "neighbouring rows (--window auto)."
                    )
        return sorted(found, key=lambda root: root.value)

    def _wraps(self, low: Fraction, high: Fraction, progress: Progress) -> list[Root]:
        if self.start is None:
            return []
        return list(self.where(self.start, progress, (low, high)))

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        """That of the wrapped values: the unwrapped integral, less the whole periods at each x."""
        low, high = self.limits(low, high)
        found, sign = self.inner.integral(low, high, progress), 1 if low <= high else -1
        if self.start is None or found.value != found.value:
            return found
        low, high = sorted((low, high))
        wraps = self._wraps(low, high, progress)
        places = {to_exact(x) for root in wraps for x in (root.value, root.until) if x is not None}
        stops = sorted({low, *(piece.high for piece in self.pieces((low, high), progress)), *places})
        stretches = [(a, b) for a, b in pairwise(stops) if low < b and a < high]
        middles = self.inner.estimates(ExactVector([(a + b) / 2 for a, b in stretches]), 0, progress)
        turns = self._turns(middles.values).tolist()
        turned = sum(
            (int(k) * (min(b, high) - max(a, low)) for k, (a, b) in zip(turns, stretches, strict=True)),
            Fraction(0),
        )
        period = to_real(self._period)
        # A wrap that moves by d moves the integral by d periods.
        moves = [
            Estimate(
                **with_parts(
                    0.0, *(period * e for e in (2 * r.error_bound, r.interpolation_error, r.data_error))
                )
            )
            for r in wraps
        ]
        return total([found, *moves], -sign * turned * self._period)

    def integral_sensitivities(
        self, low: Any = None, high: Any = None, progress: Progress = silent
    ) -> Sensitivities:
        low, high = self.limits(low, high)
        found = self.inner.integral_sensitivities(low, high, progress)
        wraps = self._wraps(min(low, high), max(low, high), progress)
        if not (points := ExactVector([root.value for root in wraps if root.until is None])):
            return found
        moves = WideArray.of(self._period) / abs(self.inner.estimates(points, 1, progress).values)
        weights = moves.to_doubles() * (-1 if low <= high else 1)
        return one_line([(found, 1.0), (self.inner.sensitivities(points, 0, progress), weights)])
