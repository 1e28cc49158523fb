"""Local interpolation: each x uses its K nearest nodes, as is done with orbit and steam tables."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, BoundedValues, ExactVector, Floats, U, WideArray, gamma, to_exact, to_real
from ..errors import InputError, LimitError
from ..estimation import point_warnings
from ..interpolant import (
    ALLOWED_ROUNDINGS,
    FEW_POINTS,
    Curve,
    Estimate,
    Evaluation,
    Extremum,
    Interpolant,
    Limits,
    Root,
    as_points,
    checked_order,
    gap_points,
)
from ..limits import MAX_PIECES, check_polynomial_size
from ..output import display_text
from ..problem import FEW_NODES, Nodes, Problem, matching_rows
from ..progress import Progress, chunks, part_of, silent


class WindowedInterpolant(Curve):
    """A piecewise polynomial. Of two equally near nodes it takes the smaller."""

    def __init__(self, problem: Problem, window: int):
        if not isinstance(window, int | np.integer) or window < 1:
            raise InputError(f"A window is a whole number of nodes from 1 up, not {window}.")
        self.problem = problem
        self.window = min(int(window), len(problem))
        """The number of nodes in each polynomial: all of them, if the table has fewer than was asked for."""
        check_polynomial_size(self.window * (1 + len(problem.derivatives)))

    def piece(self, x: Any) -> Interpolant:
        """The polynomial that is used at x."""
        return self._piece(int(self._starts(as_points(x)[0])[0]))

    def _piece(self, start: int) -> Interpolant:
        return Interpolant(
            self.problem.take(self.problem.nodes.ascending[start : start + self.window].tolist())
        )

    def _starts(self, points: ExactVector) -> np.ndarray:
        """The rank of each point's first node. A window moves on where x passes (t[s] + t[s+K]) / 2."""
        nodes, size = self.problem.nodes, self.window
        ordered, x = nodes.rounded[nodes.ascending], points.rounded
        count = len(nodes) - size
        with np.errstate(all="ignore"):
            middles = ordered[:count] / 2 + ordered[size:] / 2
            slack = 8 * U * (np.abs(ordered[[0, -1]]).max() + np.abs(x)) + 1e-320
            starts, latest = np.searchsorted(middles, x - slack), np.searchsorted(middles, x + slack, "right")
        out_of_range = ~np.isfinite(slack)
        starts[out_of_range], latest[out_of_range] = 0, count

        def exact_sum(rank: int) -> Any:
            return nodes[int(nodes.ascending[rank])] + nodes[int(nodes.ascending[rank + size])]

        for index in np.flatnonzero(starts < latest).tolist():
            starts[index] = bisect_left(
                range(count), 2 * points[index], starts[index], latest[index], key=exact_sum
            )
        return starts

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        return self._evaluate(as_points(x)[0], checked_order(order), progress)[0]

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        points = as_points(x)[0]
        estimates, lebesgue = self._evaluate(points, checked_order(order), progress)
        values = None if order else estimates.values
        warnings = point_warnings(self.problem, points, lebesgue, values, "Use a smaller window.")
        return Evaluation(points, estimates.values, estimates.bounds, lebesgue, order, warnings)

    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        points, shape = as_points(x)
        return self._evaluate(points, 0, progress)[1].reshape(shape)[()]

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        return self.evaluate(gap_points(self.problem.nodes), 0, progress).warnings

    def _pieces(
        self, between: Limits, progress: Progress, stage: str
    ) -> Iterator[tuple[Interpolant, tuple[Fraction, Fraction], Progress]]:
        """Each polynomial in use between the limits, with the stretch on which it is."""
        nodes, (low, high) = self.problem.nodes, sorted(self.limits(*between))
        first, last = self._starts(ExactVector([low, high])).tolist()
        if (count := last - first + 1) > MAX_PIECES:
            raise LimitError(
                f"Roots, extrema and integrals go through at most {MAX_PIECES:,} windows, and this "
                f"interval has {count:,}. Choose a shorter interval."
            )
        for start in range(first, last + 1):
            end = high
            if start < last:
                end = (
                    nodes[int(nodes.ascending[start])] + nodes[int(nodes.ascending[start + self.window])]
                ) / 2
            if low < end or count == 1:
                yield self._piece(start), (low, end), part_of(progress, start - first, count, stage)
            low = end

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        low, high = self.limits(low, high)
        parts = [
            p.integral(*ends, step) for p, ends, step in self._pieces((low, high), progress, "Integrating")
        ]
        total = sum((to_exact(part.value) for part in parts), Fraction(0))
        value = to_real(total)
        error = sum((to_exact(part.error_bound) for part in parts), abs(total - to_exact(value)))
        return Estimate(value if low <= high else -value, to_real(error * Fraction(ROUND_UP)))

    def roots(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        """Those of each polynomial where it is in use. A jump across zero between two of them is no root."""
        found: list[Root] = []
        for piece, ends, step in self._pieces(between, progress, "Finding roots"):
            if not piece.coefficients_in(progress=step).mantissa.any():
                start, end = (display_text(to_real(x), 8) for x in ends)
                raise InputError(
                    f"The curve is zero from {start} to {end}, so every x there is a root. "
                    "Choose another interval."
                )
            roots = piece.roots(step, ends)
            found += roots[bool(found and roots and _coincide(found[-1], roots[0])) :]
        return tuple(found)

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        """Those of each polynomial where it is in use. A corner between two of them is not listed."""
        found: list[Extremum] = []
        for piece, ends, step in self._pieces(between, progress, "Finding extrema"):
            turns = piece.extrema(step, ends)
            found += turns[bool(found and turns and _coincide(found[-1].x, turns[0].x)) :]
        return tuple(found)

    def _evaluate(
        self, points: ExactVector, order: int, progress: Progress
    ) -> tuple[BoundedValues, WideArray]:
        starts = self._starts(points)
        values, errors, lebesgue = np.full((3, len(points)), np.nan)
        if len(points) > FEW_POINTS and self.window <= FEW_NODES and not (order or self.problem.is_hermite):
            for a, b in chunks(len(points), 25 * max(self.window**2, 16), progress, "Evaluating"):
                values[a:b], errors[a:b], lebesgue[a:b] = self._in_doubles(points[a:b], starts[a:b])
        estimates, amplification = BoundedValues.plain(values, errors), WideArray(lebesgue)

        pending = np.flatnonzero(np.isnan(errors))
        if not len(pending):
            return estimates, amplification
        pending = pending[np.argsort(starts[pending], kind="stable")]
        groups = np.split(pending, np.flatnonzero(np.diff(starts[pending])) + 1)
        parts = []
        for done, group in enumerate(groups):
            step = part_of(progress, done, len(groups), "Evaluating window by window")
            found, local = self._piece(starts[group[0]]).evaluator.with_lebesgue(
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

    def _in_doubles(self, points: ExactVector, starts: np.ndarray) -> tuple[Floats, Floats, Floats]:
        """Lagrange's formula for all the points at once. The error is NaN where it would be too large.

        Each of a term's K − 1 factors carries at most 6.02 roundings, relative to a majorant of x − t.
        """
        size = self.window
        failed = np.full(len(points), np.nan)
        ranks, where = np.unique(starts + np.arange(size)[:, None], return_inverse=True)
        where, rows = where.reshape(size, -1), self.problem.nodes.ascending[ranks].tolist()
        nodes, data = Nodes(self.problem.nodes.take(rows)), self.problem.values.take(rows)
        fits = (data.signs == 0) | ((np.abs(data.rounded) > 1e-250) & (np.abs(data.rounded) < 1e250))
        if not (nodes.frame.resolves and fits.all()):
            return failed, failed, failed
        high, low, f = nodes.frame.parts[0][where], nodes.frame.parts[1][where], data.rounded[where]
        x_high, x_low, _ = nodes.frame.place(points)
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
