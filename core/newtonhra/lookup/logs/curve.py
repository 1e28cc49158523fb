"""A curve that is a plain one on log scales, and answers in the table's own units.

The plain curve through rounded logarithms chooses the rows and estimates the errors. Every result and its
bound come from the true logarithms of those rows.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from operator import add
from typing import Any, TypeVar

import numpy as np

from ...arithmetic import ROUND_UP, BoundedValues, ExactVector, Floats, WideArray, to_exact, to_real
from ...errors import LimitError
from ...estimation import ADVICE, SWAMPS, Cardinals
from ...interpolant import (
    Estimate,
    Evaluation,
    Extremum,
    Limits,
    Piece,
    Root,
    Runs,
    Sensitivities,
    as_points,
    checked_order,
    rounded_place,
    rows_between,
)
from ...problem import Problem
from ...progress import Progress, silent
from ..layer import Layer, one_line, sought, total, with_parts
from . import chain_rule
from .results import LogResults
from .scales import LogScales, derivative_moves

E = TypeVar("E", bound=Estimate)

_HIGHEST_ORDER = 100
_GAUSS_POINTS = 12
_ROWS_AT_A_TIME = 60_000
_SWAMPED = f"{SWAMPS} this curve on its log scale. {ADVICE}"


class Logarithmic(Layer):
    def __init__(self, problem: Problem, scales: LogScales, inner: Any):
        self.problem, self.inner, self._log_scales, self._log = problem, inner, scales, scales.log
        self._exact = LogResults(problem, scales.log)

    def runs_at(self, x: Any, progress: Progress = silent) -> Runs:
        return self.inner.runs_at(self._log_scales.of_points(as_points(x)[0]), progress)

    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        points, shape = as_points(x)
        return self.inner.lebesgue(self._log_scales.of_points(points), progress).reshape(shape)[()]

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        return _reworded(self.inner.warnings(progress))

    @property
    def row_errors(self) -> WideArray:
        return self.inner.row_errors * (self.problem.values.wide if "y" in self._log else 1.0)

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        points = as_points(x)[0]
        if checked_order(order) > _HIGHEST_ORDER:
            raise LimitError(f"On a log scale, derivatives go up to the order {_HIGHEST_ORDER}.")
        return self._exact.derivatives(points, self.runs_at(points, progress), int(order), progress)

    def _response(self, points: ExactVector, order: int, progress: Progress) -> dict[int, Any]:
        exponential = None
        if "y" in self._log:
            scaled = self._log_scales.of_points(points)
            inner = [self.inner.estimates(scaled, m, progress).values for m in range(1, order + 1)]
            exponential = chain_rule.of_exponential(
                [None, *inner], self.estimates(points, 0, progress).values
            )
        return chain_rule.response(order, points.wide if "x" in self._log else None, exponential)

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        points = as_points(x)[0]
        found, scaled = self.estimates(points, order, progress), self._log_scales.of_points(points)
        own = self.inner.evaluate(scaled, order, progress)
        parts: Sequence[WideArray] = own.interpolation_errors, own.data_errors
        if order:
            factors = self._response(points, order, progress)
            inner = {m: own if m == order else self.inner.evaluate(scaled, m, progress) for m in factors}
            parts = [
                reduce(add, (_times(abs(factor), getattr(inner[m], name)) for m, factor in factors.items()))
                for name in ("interpolation_errors", "data_errors")
            ]
        elif "y" in self._log:
            parts = _exponentiated(found.values, *parts)
        return replace(
            own,
            points=points,
            values=found.values,
            error_bounds=found.bounds,
            warnings=_reworded(own.warnings),
            error_estimates=parts[0] + parts[1] + found.bounds,
            interpolation_errors=parts[0],
            data_errors=parts[1],
        )

    def sensitivities(self, x: Any, order: int = 0, progress: Progress = silent) -> Sensitivities:
        points = as_points(x)[0]
        scaled, to_values, to_nodes = self._log_scales.of_points(points), WideArray(0.0), WideArray(0.0)
        for m, factor in self._response(points, checked_order(order), progress).items():
            inner, factor = self.inner.sensitivities(scaled, m, progress), WideArray.of(factor).reshape(-1, 1)
            by_node, by_value = self._through_derivatives(scaled, m, inner.rows, progress)
            to_values = to_values + factor * (inner.to_values + by_value)
            to_nodes = to_nodes + factor * (inner.to_nodes + by_node)
        if "y" in self._log:
            to_values = to_values / self.problem.values.wide[inner.rows]
        if "x" in self._log:
            to_nodes = to_nodes / self.problem.nodes.wide[inner.rows]
        return Sensitivities(inner.rows, to_values.to_doubles(), to_nodes.to_doubles())

    def _through_derivatives(
        self, scaled: ExactVector, order: int, rows: np.ndarray, progress: Progress
    ) -> Floats:
        """What nodes and values add to the inner curve by moving their derivatives on the scales."""
        found = np.zeros((2, *rows.shape))
        if not self.problem.is_hermite:
            return found
        moves, table = derivative_moves(self.problem, rows, self._log), self.inner.table
        for points, starts, which, count in self.inner.runs_at(scaled, progress).batches(_ROWS_AT_A_TIME):
            distances = scaled.wide[points][:, None] - table.problem.nodes.wide[rows[points, :count]]
            functions = Cardinals(table, starts, count, progress).at(which, distances, order)[0]
            for r, function in enumerate(functions[1:]):
                found[:, points, :count] += function.to_doubles() * moves[:, r, points, :count]
        return found

    def pieces(self, between: Limits = (None, None), progress: Progress = silent) -> Sequence[Piece]:
        low, high = sorted(self.limits(*between))
        inner = self.inner.pieces(self._log_scales.of_limits((low, high)), progress)
        if "x" not in self._log:
            return inner
        nodes = self.problem.nodes
        # A mean of two logarithms is that of the nodes' geometric mean.
        borders = [
            nodes[a] if a == b else _square_root(nodes[a] * nodes[b])
            for a, b in nodes.ascending[inner.borders].T.tolist()
        ]
        ends = pairwise([low, *(min(max(border, low), high) for border in borders), high])
        return [Piece(a, b, piece.rows) for (a, b), piece in zip(ends, inner, strict=True)]

    def _quadrature(self, low: Fraction, high: Fraction, progress: Progress) -> tuple[ExactVector, WideArray]:
        """Gauss's rule between each two nodes and borders. It serves the estimates, and no bound."""
        nodes, is_log = self.problem.nodes, "x" in self._log
        borders = ExactVector([low, *(piece.high for piece in self.pieces((low, high), progress))])
        marks = WideArray.concatenate([borders.wide, nodes.wide[rows_between(nodes, low, high)]])
        power = int(marks.parts()[1].max()) if marks.mantissa.any() else 0
        stops = np.unique(np.log(marks) if is_log else marks.scaled(-power).to_doubles())
        shares, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
        half = np.diff(stops)[:, None] / 2
        t, weights = (stops[:-1, None] + half * (1 + shares)).ravel(), (half * weights).ravel()
        if not is_log:
            return ExactVector(WideArray(t, power)), WideArray(weights, power)
        powers = np.floor(t / np.log(2))
        x = WideArray(np.exp(t - powers * np.log(2)), powers.astype(np.int64))
        return ExactVector(x), x * weights

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        low, high = self.limits(low, high)
        ends = min(low, high), max(low, high)
        found = total(
            self._exact.integrals(self.pieces(ends, progress), progress), sign=1 if low <= high else -1
        )
        points, weights = self._quadrature(*ends, progress)
        sampled = self.evaluate(points, 0, progress)
        parts = ((part * weights).sum() for part in (sampled.interpolation_errors, sampled.data_errors))
        return Estimate(**with_parts(found.value, found.error_bound, *parts))

    def integral_sensitivities(
        self, low: Any = None, high: Any = None, progress: Progress = silent
    ) -> Sensitivities:
        low, high = self.limits(low, high)
        points, weights = self._quadrature(min(low, high), max(low, high), progress)
        signed = (weights if low <= high else -weights).to_doubles()
        return one_line([(self.sensitivities(points, 0, progress), signed)])

    def where(self, y: Any, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        level, limits = sought(y), sorted(self.limits(*between))
        if "y" in self._log and level <= 0:
            return ()
        scaled = self._log_scales.of_values(ExactVector([level]))[0]
        found = []
        for root in self.inner.where(scaled, progress, self._log_scales.of_limits(limits)):
            own = self._placed(root, 0, level, limits, progress)
            if root.until is not None:
                end = rounded_place(self._nearest_mark(root.until, limits, progress)[0])
                own = replace(own, until=end.value, error_bound=max(own.error_bound, end.error_bound))
            found.append(own)
        return tuple(found)

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        found, limits = [], sorted(self.limits(*between))
        for turn in self.inner.extrema(progress, self._log_scales.of_limits(limits)):
            x = self._placed(turn.x, 1, Fraction(0), limits, progress)
            value, bound = self._exact.around(x, self.runs_at(x.value, progress))
            parts: Sequence[Any] = turn.value.interpolation_error, turn.value.data_error
            if "y" in self._log:
                parts = [part[()] for part in _exponentiated(*map(WideArray.of, (value, *parts)))]
            found.append(Extremum(turn.kind, x, Estimate(**with_parts(value, bound, *parts))))
        return tuple(found)

    def _nearest_mark(
        self, scaled: Any, limits: Sequence[Fraction], progress: Progress
    ) -> tuple[Fraction, Fraction]:
        """The node, border or limit that a place on the scale is, up to its rounding, and that rounding."""
        x = self._log_scales.point_at(to_exact(scaled))
        slack = abs(x) * (1 + abs(to_exact(scaled)) * ("x" in self._log)) / 2**49
        nodes, near = self.problem.nodes, (x - slack, x + slack)
        marks = [
            *(nodes[row] for row in rows_between(nodes, *near).tolist()),
            *(limit for limit in limits if abs(limit - x) <= slack),
            *(piece.low for piece in self.pieces(near, progress)[1:]),
        ]
        return (marks[0], Fraction(0)) if marks else (x, slack)

    def _placed(
        self, found: E, order: int, level: Fraction, limits: Sequence[Fraction], progress: Progress
    ) -> E:
        """A place where the inner curve's derivative of that order takes the level, as an x."""
        x, slack = self._nearest_mark(found.value, limits, progress)
        radius: Fraction | None = Fraction(0)
        if getattr(found, "until", None) is None:
            run = self.inner.runs_at(found.value, progress)
            crossing, radius = self._exact.crossing(x, run, order, level)
            # With no change of sign, an extremum on a mark is a corner between two pieces.
            x, radius = (x, Fraction(0)) if radius is None and order and not slack else (crossing, radius)
        place = rounded_place(x)
        bound = math.inf if radius is None else (place.error_bound + to_real(radius)) * ROUND_UP
        parts: Sequence[Any] = found.interpolation_error, found.data_error
        if "x" in self._log:
            parts = [part[()] for part in _exponentiated(*map(WideArray.of, (place.value, *parts)))]
        return replace(found, **with_parts(place.value, bound, *parts))


def _times(factor: Any, errors: WideArray) -> WideArray:
    return WideArray.where(factor == 0, 0.0, errors * factor)


def _exponentiated(values: WideArray, interpolation: WideArray, data: WideArray) -> list[WideArray]:
    """An error of e in a logarithm is up to exp(e) − 1 times the value. Both parts share the excess."""
    error = (interpolation + data).to_doubles()
    with np.errstate(all="ignore"):
        growth = np.where(error > 700, np.inf, np.where(error > 0, np.expm1(error) / error, 1.0))
    scale = WideArray.where(np.isinf(growth), np.inf, values * growth)
    return [WideArray.where(part == 0, 0.0, part * scale) for part in (interpolation, data)]


def _square_root(number: Fraction) -> Fraction:
    """To 160 bits, and exact where it is rational."""
    return Fraction(math.isqrt(number.numerator * number.denominator << 320), number.denominator << 160)


def _reworded(warnings: Sequence[str]) -> tuple[str, ...]:
    """The inner curve's own words name places and sizes on the log scale."""
    return (_SWAMPED,) * any(warning.startswith(SWAMPS) for warning in warnings)
