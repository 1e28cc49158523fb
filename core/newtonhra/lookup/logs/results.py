"""Results on log scales with their proven bounds, once the rows are chosen: in doubles, or else in balls."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ...arithmetic import Ball, BoundedValues, ExactVector, Real, U, WideArray, to_exact
from ...errors import LimitError
from ...interpolant import FEW_POINTS, Estimate, Piece, Runs, rows_between
from ...limits import MAX_EXPONENT
from ...problem import Problem, matching_rows
from ...progress import Progress, part_of
from .enclosures import log_derivatives
from .polynomial import LogPolynomial

_LONGEST_IN_DOUBLES = 24
_ACCEPTED = 2.0**-38
"""The relative bound up to which doubles serve a value. Each order of derivative is allowed 6 bits more."""
_KEPT = 64


class LogResults:
    def __init__(self, problem: Problem, log: str):
        self._problem, self._log = problem, log
        self._polynomials: dict[tuple[int, ...], LogPolynomial] = {}

    def __getstate__(self) -> dict[str, Any]:
        """Balls cannot be pickled."""
        return {**vars(self), "_polynomials": {}}

    def _through(self, rows: np.ndarray) -> LogPolynomial:
        key = tuple(rows.tolist())
        if (found := self._polynomials.get(key)) is None:
            if len(self._polynomials) >= _KEPT:
                self._polynomials = {}
            found = self._polynomials[key] = LogPolynomial(self._problem, list(key), self._log)
        return found

    def _rows(self, runs: Runs, index: int = 0) -> np.ndarray:
        start, count = runs.take(index)
        return self._problem.nodes.ascending[start : start + count]

    def derivatives(self, points: ExactVector, runs: Runs, order: int, progress: Progress) -> BoundedValues:
        problem, everywhere = self._problem, np.arange(len(points))
        values, bounds = np.full((2, len(points)), np.nan)
        if len(points) > FEW_POINTS and not problem.is_hermite:
            for batch, starts, which, count in runs.batches(200_000):
                progress(np.count_nonzero(bounds >= 0) / len(points), "Evaluating")
                if count <= _LONGEST_IN_DOUBLES:
                    # From the middle outwards, the Newton form's terms stay small.
                    outwards = np.argsort(np.abs(np.arange(count) - (count - 1) / 2), kind="stable")
                    rows = problem.nodes.ascending[starts + outwards[:, None]]
                    data = problem.nodes.rounded[rows], problem.values.rounded[rows]
                    found = log_derivatives(*data, which, points.rounded[batch], order, self._log)
                    values[batch], bounds[batch] = found.middle, found.radius
        result = BoundedValues.plain(values, bounds)
        with np.errstate(invalid="ignore"):
            pending = ~(np.isfinite(values) & (bounds <= min(_ACCEPTED * 64.0**order, 1e-6) * np.abs(values)))
        if not order and (at_node := (rows := matching_rows(problem.nodes, points, everywhere)) >= 0).any():
            given = problem.values.take(rows[at_node])
            result = result.replaced(
                at_node, BoundedValues.plain(given.wide, abs(given.wide) * (U * ~given.is_double))
            )
            pending &= ~at_node
        if not len(left := everywhere[pending]):
            return result
        left, balls = left[np.argsort(runs.starts[left], kind="stable")], []
        for done, index in enumerate(left.tolist()):
            step = part_of(progress, done, len(left), "Evaluating in balls")
            balls.append(self._through(self._rows(runs, index)).derivative(points[index], order, step))
        return result.replaced(left, _bounded(balls))

    def crossing(
        self, guess: Fraction, run: Runs, order: int, level: Fraction
    ) -> tuple[Fraction, Fraction | None]:
        """See :meth:`LogPolynomial.crossing`. A row that has the value sought needs no search."""
        problem, rows = self._problem, self._rows(run)
        for row in rows_between(problem.nodes, guess, guess).tolist():
            if not order and problem.values[row] == level:
                return guess, Fraction(0)
        if order and not problem.is_hermite and len(set(problem.values.take(rows))) == 1:
            return guess, Fraction(0)  # the slope is zero all along a level top
        width = problem.nodes[int(rows[-1])] - problem.nodes[int(rows[0])]
        reach = (min(width, guess) if "x" in self._log else width) / 2**20 + abs(guess) / 2**44
        return self._through(rows).crossing(guess, reach, order, level)

    def around(self, x: Estimate, run: Runs) -> tuple[Real, Real]:
        """The value at a place that is known only within its bound, and the value's own bound."""
        known = x.error_bound != math.inf
        radius = to_exact(x.error_bound) if known else Fraction(0)
        found = _bounded([self._through(self._rows(run)).near(to_exact(x.value), radius)])
        return found.values[0], found.bounds[0] if known else math.inf

    def integrals(self, pieces: Sequence[Piece], progress: Progress) -> list[Estimate]:
        balls = [
            self._through(piece.rows).integral(
                piece.low, piece.high, part_of(progress, k, len(pieces), "Integrating")
            )
            for k, piece in enumerate(pieces)
        ]
        found = _bounded(balls)
        if not (np.isfinite(found.bounds).all() and (found.values.log10() < MAX_EXPONENT).all()):
            raise LimitError(
                "This curve swings too wildly on its log scale to be integrated. Use a few neighbouring rows "
                "(--window auto)."
            )
        return [Estimate(value, bound) for value, bound in zip(found.values, found.bounds, strict=True)]


def _bounded(balls: list[Ball]) -> BoundedValues:
    """The exponential of a wild polynomial can pass even the range of a ``WideArray``."""
    lost = np.array([not (ball.is_finite() and abs(ball.abs_upper().man_exp()[1]) < 2**32) for ball in balls])
    sizes = [
        np.inf if not ball.abs_upper() < 1 else 0.0 for ball, gone in zip(balls, lost, strict=True) if gone
    ]
    found = BoundedValues.of_balls(
        [type(ball)(0) if gone else ball for ball, gone in zip(balls, lost, strict=True)]
    )
    if not sizes:
        return found
    return found.replaced(
        lost, BoundedValues.plain(np.array(sizes), WideArray(np.maximum(sizes, 1.0), -(2**31)))
    )
