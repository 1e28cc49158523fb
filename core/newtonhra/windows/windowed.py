"""Local interpolation: each x uses a few neighbouring rows, as is done with orbit and steam tables."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import BoundedValues, ExactVector, Integers, WideArray
from ..errors import InputError
from ..estimation import HARMLESS, Corners, find_corners, next_terms, plain_doubles
from ..interpolant import (
    Deferred,
    Estimate,
    Evaluation,
    Extremum,
    Interpolant,
    Limits,
    PlainCurve,
    Root,
    Runs,
    Stretches,
    as_points,
    checked_order,
    lebesgue_function,
    middles,
)
from ..limits import check_polynomial_size
from ..problem import Problem
from ..progress import Progress, part_of, silent
from . import corners, features, integrals, values
from .choice import chosen_runs
from .layout import FixedLayout, IntervalLayout, Layout
from .one_point import OnePoint

AUTO = "auto"

_CALLS_IN_A_LOOP = 8
"""After so many calls for a single point, more are likely, and worth loading compiled code for."""


class WindowedInterpolant(PlainCurve):
    """A piecewise polynomial.

    A ``window`` of K takes the two nodes around x and then the nearest others. ``"auto"`` chooses the rows
    for each interval. ``precision`` is the ± of the values: a number or one for each row, 0 for exact data,
    or by default what their last digits and their noise show.
    """

    def __init__(self, problem: Problem, window: int | str, precision: Any = None):
        problem.nodes.check_distinct()
        super().__init__(problem, precision)
        self.window: int | str = AUTO
        """``"auto"``, or the number of rows in each polynomial: all, if the table has fewer."""
        self._layout: Layout | None = None
        self._sizes: WideArray | None = None
        self._corners: Corners | None = None
        self._one_point: OnePoint | None = None
        self._single_calls = 0
        if isinstance(window, str) and window == AUTO:
            self._advice = "The rows there are too unevenly spaced, or too far from x, for their precision."
            return
        if not isinstance(window, int | np.integer) or window < 1:
            raise InputError(f"A window is auto or a whole number of nodes from 1 up, not {window}.")
        self.window = size = min(int(window), len(problem))
        self._advice = "Use a smaller window, or let the rows be chosen (--window auto)."
        check_polynomial_size(size * (1 + len(problem.derivative_columns)))

    @classmethod
    def from_runs(
        cls, problem: Problem, first: Any, count: Any, precision: Any = None
    ) -> WindowedInterpolant:
        """The curve with ``count`` rows from the rank ``first`` on in each interval, as in :attr:`runs`."""
        runs, intervals = (
            Runs(np.array(first, np.int64), np.array(count, np.int64)),
            np.arange(len(problem) - 1),
        )
        stops = (
            runs.starts + runs.counts if runs.starts.shape == runs.counts.shape == intervals.shape else None
        )
        if (
            stops is None
            or not (
                (runs.starts >= 0)
                & (runs.starts <= intervals)
                & (intervals + 2 <= stops)
                & (stops <= len(problem))
            ).all()
        ):
            raise InputError("Each interval needs one run of the table's rows, which holds both its ends.")
        curve = cls(problem, AUTO, precision)
        if len(intervals):
            curve._layout = IntervalLayout(curve.table, runs)
        return curve

    def __repr__(self) -> str:
        return f"WindowedInterpolant({len(self.problem)} rows, window={self.window!r})"

    def layout(self, progress: Progress = silent) -> Layout:
        """The pieces, which are chosen when first needed."""
        if self._layout is None:
            if isinstance(self.window, int) or len(self.problem) == 1:
                self._layout = FixedLayout(self.table, self.window if isinstance(self.window, int) else 1)
            else:
                runs = Runs(*chosen_runs(self.table, self.condition_errors(progress), progress))
                self._layout = IntervalLayout(self.table, runs)
        return self._layout

    @property
    def runs(self) -> Runs:
        """The rows in use at the middle of each interval between neighbouring nodes."""
        return self.layout().by_interval()

    def all_runs(self, progress: Progress = silent) -> Runs:
        return self.layout(progress).runs

    def piece(self, x: Any) -> Interpolant:
        """The polynomial that is used at x."""
        start, count = self.runs_at(x).take(0)
        return self._piece(start, count)

    def _piece(self, start: Any, count: Any) -> Interpolant:
        rows = self.table.rows[start : start + count]
        return Interpolant(
            self.problem.take(rows), precision=None if self._stated is None else self._stated[rows]
        )

    def _pieces_at(self, points: ExactVector, progress: Progress) -> Integers:
        return self.layout(progress).pieces_at(points)

    def _stretches(self, low: Fraction, high: Fraction, progress: Progress) -> Stretches:
        return self.layout(progress).between(low, high)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_one_point": None}

    def __call__(self, x: Any, progress: Progress = silent) -> Any:
        return self.derivative(x, 0, progress)

    def derivative(self, x: Any, order: int = 1, progress: Progress = silent) -> Any:
        if (quick := self._in_a_loop(x, order)) and (value := quick.value(x, order)) is not None:
            return value
        return super().derivative(x, order, progress)

    def _in_a_loop(self, x: Any, order: Any) -> OnePoint | None:
        if (
            not (isinstance(x, float) or (type(x) is int and abs(x) < 2**53))
            or type(order) is not int
            or order < 0
        ):
            return None
        if self._one_point is None:
            self._single_calls += 1
            if self._single_calls > _CALLS_IN_A_LOOP and OnePoint.serves(self.table):
                self._one_point = OnePoint(self.layout())
        return self._one_point

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        layout, points = self.layout(progress), as_points(x)[0]
        return values.bounded_values(layout, self._piece, points, checked_order(order), progress)[0]

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        if (quick := self._in_a_loop(x, order)) and not order:
            if not quick.has_estimates:
                errors = self.condition_errors(progress)
                quick.take_estimates(
                    errors, self._all_sizes(progress), self._all_corners(progress), self._note_texts
                )
            if (evaluation := quick.evaluation(x)) is not None:
                return evaluation
        points, order = as_points(x)[0], checked_order(order)
        layout, at_once = self.layout(progress), progress is not silent
        found, rough = values.bounded_values(layout, self._piece, points, order, progress, at_once)
        if rough is None or at_once:
            lebesgue = self._lebesgue(points, progress, rough)
        elif rough[0].max() <= HARMLESS and (self._lebesgue(points.take(rough[1]), silent) <= HARMLESS).all():
            lebesgue = Deferred(lambda: self._lebesgue(points, silent))
        else:
            lebesgue = self._lebesgue(points, progress)
        return self._evaluation(points, order, found, lebesgue, progress)

    def _lebesgue(
        self, points: ExactVector, progress: Progress, rough: values.Rough | None = None
    ) -> WideArray:
        layout = self.layout(progress)
        if rough is None and values.worth_compiling(layout, points, 0):
            rough = values.in_doubles(layout, layout.table.data, None, points, progress, True)[2:]
        rest = points if rough is None else points.take(rough[1])
        found = lebesgue_function(self._cardinals, self.runs_at(rest, progress), rest, progress)
        return found if rough is None else values.patched(*rough, found)

    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        points, shape = as_points(x)
        return self._lebesgue(points, progress).reshape(shape)[()]

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        """Plain words if the data's errors swamp the curve at the middle of some interval."""
        points = middles(self.problem.nodes)
        return self._swamped(points, self._lebesgue(points, progress), None, None)

    def _all_sizes(self, progress: Progress) -> WideArray:
        """NaN for a piece whose neighbours cannot be used."""
        if self._sizes is None:
            layout, first = self.layout(progress), self.table.first
            starts, stops, at = (
                layout.runs.starts,
                layout.runs.starts + layout.runs.counts,
                layout.typical_intervals(),
            )
            if self.table.is_hermite:
                starts, stops, at = first[starts], first[stops], first[at + 1] - 1
            sizes = next_terms(self.table, self.condition_errors(progress), starts, stops, at, progress)
            # A window over the whole table is the one polynomial, and has its estimate.
            self._sizes = WideArray([np.nan]) if layout.window == len(self.table) else sizes
        return self._sizes

    def _next_sizes(self, pieces: Integers, progress: Progress) -> WideArray:
        sizes, first = self._all_sizes(progress)[pieces], self.table.first
        lacking = np.flatnonzero(np.isnan(sizes))
        for batch, starts, which, count in self.all_runs().take(pieces[lacking]).batches(2**62):
            own = [
                self._piece(start, count).next_size(
                    self.condition_errors()[first[start] : first[start + count]],
                    part_of(progress, done, len(starts), "Estimating errors"),
                )
                for done, start in enumerate(starts.tolist())
            ]
            sizes = sizes.replaced(lacking[batch], WideArray.concatenate(own)[which])
        return sizes

    def _all_corners(self, progress: Progress) -> Corners:
        if self._corners is None:
            self._corners = find_corners(self.table, self.condition_errors(progress), progress)
        return self._corners

    def _corner_errors(
        self, points: ExactVector, order: int, progress: Progress
    ) -> tuple[Integers, WideArray]:
        return corners.at_points(self.layout(progress), self._all_corners(progress), points, order)

    def _corner_area(self, low: Fraction, high: Fraction, progress: Progress) -> WideArray:
        return corners.area(self.layout(progress), self._all_corners(progress), low, high)

    def _errors_at(self, points: ExactVector, order: int, progress: Progress) -> tuple[WideArray, WideArray]:
        layout = self.layout(progress)
        if values.worth_compiling(layout, points, order):
            # The last digit of a zero double is too small for the kernel, and for any reader.
            errors = self.condition_errors(progress)
            if (unseen := (self.table.data.mantissa == 0) & ~(plain_doubles(errors) > 1e-300)).any():
                errors = errors * ~unseen
            *rough, _, missing = values.in_doubles(
                layout, errors, self._all_sizes(progress), points, progress
            )
            better = self._by_cardinals(points.take(missing), 0, progress)
            interpolation, data = (values.patched(a, missing, b) for a, b in zip(rough, better, strict=True))
        else:
            interpolation, data = self._by_cardinals(points, order, progress)
        at, added = self._corner_errors(points, order, progress)
        if len(at):
            interpolation = interpolation.replaced(at, interpolation[at] + added)
        return interpolation, data

    def bounded_integral(self, low: Fraction, high: Fraction, progress: Progress) -> Estimate:
        if low == high:
            return Estimate(0.0, 0.0)
        total, error = integrals.integrate(self.pieces((low, high), progress), self._piece, progress)
        return integrals.rounded_integral(total if low < high else -total, error)

    def bounded_crossings(self, level: Fraction, between: Limits, progress: Progress) -> list[Root]:
        return features.crossings(self.pieces(between, progress), self._piece, level, progress)

    def bounded_extrema(self, between: Limits, progress: Progress) -> list[Extremum]:
        return features.turns(self.pieces(between, progress), self._piece, self.estimates, progress)
