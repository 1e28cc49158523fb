"""Local interpolation: each x uses a few neighbouring rows, as is done with orbit and steam tables."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, BoundedValues, ExactVector, Floats, U, WideArray, gamma, to_exact, to_real
from ..errors import InputError, LimitError
from ..estimation import next_terms
from ..interpolant import (
    ALLOWED_ROUNDINGS,
    FEW_POINTS,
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
    gap_points,
)
from ..limits import MAX_PIECES, check_polynomial_size
from ..problem import FEW_NODES, Nodes, Problem, matching_rows
from ..progress import Progress, part_of, silent
from .choice import chosen_runs
from .layout import FixedLayout, IntervalLayout, Layout

AUTO = "auto"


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
                runs = Runs(*chosen_runs(self.table, self.condition_errors, progress))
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

    def runs_at(self, x: Any, progress: Progress = silent) -> Runs:
        layout = self.layout(progress)
        return layout.runs.take(layout.pieces_at(as_points(x)[0]))

    def _stretches(self, low: Fraction, high: Fraction, progress: Progress) -> Stretches:
        return self.layout(progress).between(low, high)

    def _next_sizes(self, runs: Runs, progress: Progress) -> WideArray:
        first = self.table.first
        sizes = next_terms(
            self.table, self.condition_errors, first[runs.starts], first[runs.starts + runs.counts]
        )
        lacking = np.flatnonzero(np.isnan(sizes))
        for batch, starts, which, count in runs.take(lacking).batches(2**62):
            own = []
            for done, start in enumerate(starts.tolist()):
                piece = self._piece(start, count)
                piece.condition_errors = self.condition_errors[first[start] : first[start + count]]
                step = part_of(progress, done, len(starts), "Estimating errors")
                own.append(piece._next_sizes(piece.all_runs(), step))
            sizes = sizes.replaced(lacking[batch], WideArray.concatenate(own)[which])
        return sizes

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        return self._evaluate(as_points(x)[0], checked_order(order), progress)[0]

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        points, order = as_points(x)[0], checked_order(order)
        found, lebesgue = self._evaluate(points, order, progress)
        return self._evaluation(points, order, found, lebesgue, *self._errors_at(points, order, progress))

    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        points, shape = as_points(x)
        return self._evaluate(points, 0, progress)[1].reshape(shape)[()]

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        return self.evaluate(gap_points(self.problem.nodes), 0, progress).warnings

    def _pieces(
        self, between: Limits, progress: Progress, stage: str
    ) -> Iterator[tuple[Interpolant, tuple[Fraction, Fraction], Progress]]:
        """Each polynomial in use between the limits, with the stretch on which it is."""
        stretches = self.pieces(between, progress)
        if len(stretches) > MAX_PIECES:
            raise LimitError(
                f"Roots, extrema and integrals go through at most {MAX_PIECES:,} windows, and this "
                f"interval has {len(stretches):,}. Choose a shorter interval."
            )
        for k, piece in enumerate(stretches):
            step = part_of(progress, k, len(stretches), stage)
            yield self._piece(*stretches.runs.take(k)), (piece.low, piece.high), step

    def _integral(self, low: Fraction, high: Fraction, progress: Progress) -> Estimate:
        parts = [
            p._integral(*ends, step) for p, ends, step in self._pieces((low, high), progress, "Integrating")
        ]
        total = sum((to_exact(part.value) for part in parts), Fraction(0))
        value = to_real(total)
        error = sum((to_exact(part.error_bound) for part in parts), abs(total - to_exact(value)))
        return Estimate(value if low <= high else -value, to_real(error * Fraction(ROUND_UP)))

    def _crossings(self, level: Fraction, between: Limits, progress: Progress) -> list[Root]:
        """Those of each polynomial where it is in use. A jump across the level between two is none."""
        found: list[Root] = []
        for piece, ends, step in self._pieces(between, progress, "Finding roots"):
            roots = piece._crossings(level, ends, step)
            found += roots[
                bool(found and roots and _coincide(found[-1], roots[0]) and roots[0].until is None) :
            ]
        return found

    def _extrema(self, between: Limits, progress: Progress) -> list[Extremum]:
        """Those of each polynomial where it is in use."""
        found: list[Extremum] = []
        for piece, ends, step in self._pieces(between, progress, "Finding extrema"):
            turns = piece._extrema(ends, step)
            found += turns[bool(found and turns and _coincide(found[-1].x, turns[0].x)) :]
        return found

    def _evaluate(
        self, points: ExactVector, order: int, progress: Progress
    ) -> tuple[BoundedValues, WideArray]:
        runs = self.runs_at(points, progress)
        values, errors, lebesgue = np.full((3, len(points)), np.nan)
        if len(points) > FEW_POINTS and not (order or self.problem.is_hermite):
            for batch, starts, which, count in runs.batches(100_000):
                if count <= FEW_NODES:
                    found = self._in_doubles(points.take(batch), starts[which], count)
                    values[batch], errors[batch], lebesgue[batch] = found
        estimates, amplification = BoundedValues.plain(values, errors), WideArray(lebesgue)

        pending = np.flatnonzero(np.isnan(errors))
        if not len(pending):
            return estimates, amplification
        keys = runs.starts * (len(self.problem) + 1) + runs.counts
        pending = pending[np.argsort(keys[pending], kind="stable")]
        groups = np.split(pending, np.flatnonzero(np.diff(keys[pending])) + 1)
        parts = []
        for done, group in enumerate(groups):
            step = part_of(progress, done, len(groups), "Evaluating window by window")
            found, local = self._piece(*runs.take(group[0])).evaluator.with_lebesgue(
                points.take(group), order, step
            )
            parts.append((found.values, found.bounds, local))
        found_values, found_errors, found_lebesgue = (
            WideArray.concatenate(list(p)) for p in zip(*parts, strict=True)
        )
        return (
            estimates.replaced(pending, BoundedValues.plain(found_values, found_errors)),
            amplification.replaced(pending, found_lebesgue),
        )

    def _in_doubles(
        self, points: ExactVector, starts: np.ndarray, size: int
    ) -> tuple[Floats, Floats, Floats]:
        """Lagrange's formula for all the points at once. The error is NaN where it would be too large.

        Each of a term's K − 1 factors carries at most 6.02 roundings, relative to a majorant of x − t.
        """
        failed = np.full(len(points), np.nan)
        ranks, where = np.unique(starts + np.arange(size)[:, None], return_inverse=True)
        where, rows = where.reshape(size, -1), self.problem.nodes.ascending[ranks]
        nodes, data = Nodes(self.problem.nodes.take(rows)), self.problem.values.take(rows)
        fits = (data.signs == 0) | ((np.abs(data.rounded) > 1e-250) & (np.abs(data.rounded) < 1e250))
        if not (nodes.frame.resolves and fits.all()):
            return failed, failed, failed
        high, low, f = nodes.frame.pairs[0][where], nodes.frame.pairs[1][where], data.rounded[where]
        x_high, x_low = nodes.frame.place_pairs(points)
        value, magnitude, lebesgue = np.zeros((3, len(points)))
        try:
            with np.errstate(all="raise"):
                h = (x_high - high) + (x_low - low)
                majorant = np.abs(h) + 2.0**-40 * (np.abs(x_high) + np.abs(high)) + 2.0**-100
                for j in range(size):
                    gaps = (high[j] - high) + (low[j] - low)
                    others = np.arange(size) != j
                    cardinal = (h[others] / gaps[others]).prod(axis=0)
                    value += cardinal * f[j]
                    lebesgue += np.abs(cardinal)
                    magnitude += np.abs((majorant[others] / gaps[others]).prod(axis=0) * f[j])
                error = gamma(7.1 * size + 2) * ROUND_UP * magnitude
        except FloatingPointError:
            return failed, failed, failed
        with np.errstate(invalid="ignore"):  # a point beyond the range of doubles is infinite here
            scale = np.maximum(np.abs(value) - error, np.abs(f).max(axis=0))
        error[~(np.isfinite(error) & (error <= ALLOWED_ROUNDINGS * size * U * scale))] = np.nan
        hits = matching_rows(nodes, points, np.arange(len(points)))
        at_node = hits >= 0
        value[at_node], lebesgue[at_node] = data.rounded[hits[at_node]], 1.0
        error[at_node] = U * np.abs(value[at_node]) * (data.doubles is None)
        return value, error, lebesgue


def _coincide(first: Estimate, second: Estimate) -> bool:
    """A point on the border of two windows is found by both."""
    return bool(abs(first.value - second.value) <= first.error_bound + second.error_bound)
