"""Evaluating the interpolant: doubles where they suffice, then triple-doubles, then balls."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from ..arithmetic import (
    ROUND_UP,
    BoundedValues,
    ExactVector,
    Floats,
    Integers,
    U,
    WideArray,
    balls,
    gamma,
    wide_triples,
)
from ..coefficients import DOUBLE_GOAL
from ..estimation import LebesgueFunction
from ..parallel import ordered_map
from ..problem import FEW_NODES, TRIPLE_ERROR, Problem, matching_rows
from ..progress import Progress, chunks
from .ball_polynomial import BallPolynomial

FEW_POINTS = 64
"""So few points skip the doubles, and come out as good as correctly rounded."""

ALLOWED_ROUNDINGS = 60
"""A value is accepted within this many times N·u of its scale. The promise is 64."""

_FINE_GOAL = 128


class Evaluator:
    """Keeps what evaluations of one interpolant share."""

    def __init__(self, problem: Problem, polynomial: Callable[[Progress], BallPolynomial]):
        self._problem, self._polynomial = problem, polynomial
        self._largest = WideArray.of(problem.values.largest)
        self._table: tuple[Floats, int] | None = None
        self._numerators: tuple[Floats, int, float] | None = None
        self._lebesgue: LebesgueFunction | None = None

    def _worth_compiling(self, count: int) -> bool:
        return (self._problem.size > FEW_NODES or count > FEW_POINTS) and self._problem.nodes.frame.resolves

    def values(
        self, points: ExactVector, order: int, progress: Progress, fine: bool = False
    ) -> BoundedValues:
        """p^(order) at the points. ``fine`` keeps the digits beyond the 53rd bit, for taking differences."""
        return self._values_and_lebesgue(points, order, progress, fine)[0]

    def with_lebesgue(
        self, points: ExactVector, order: int, progress: Progress
    ) -> tuple[BoundedValues, WideArray]:
        estimates, rough = self._values_and_lebesgue(points, order, progress, False)
        return estimates, self.lebesgue(points, progress, rough)

    def lebesgue(self, points: ExactVector, progress: Progress, rough: Floats | None = None) -> WideArray:
        if rough is None:
            compiled = self._worth_compiling(len(points)) and not self._problem.is_hermite
            rough = self._in_doubles(points, progress)[1] if compiled else np.full(len(points), np.nan)
        missing = np.flatnonzero(~np.isfinite(rough))
        at_node = matching_rows(self._problem.nodes, points, missing) >= 0
        rough[missing[at_node]] = 1.0
        missing = missing[~at_node]
        if not len(missing):
            return WideArray(rough)
        self._lebesgue = self._lebesgue or LebesgueFunction(self._problem, progress)
        return WideArray(rough).replaced(missing, self._lebesgue(points.take(missing), progress))

    def _values_and_lebesgue(
        self, points: ExactVector, order: int, progress: Progress, fine: bool
    ) -> tuple[BoundedValues, Floats | None]:
        problem = self._problem
        if order >= problem.size:
            return BoundedValues.zeros(len(points)), None
        many = len(points) > FEW_POINTS and self._worth_compiling(len(points))
        if not many or order or fine or problem.is_hermite:
            return self._carefully(points, order, progress, fine), None

        values, lebesgue = self._in_doubles(points, progress)
        largest, exponent = self._largest.parts()
        unit = gamma(3.1 * len(problem) + 4) * float(largest) * ROUND_UP
        errors = lebesgue * unit
        allowed = ALLOWED_ROUNDINGS * len(problem) * U
        doubtful = np.flatnonzero(~(errors <= allowed * largest))
        pending = doubtful[~(errors[doubtful] * (1 + allowed) < allowed * np.abs(values[doubtful]))]
        noise = np.flatnonzero(np.abs(values) <= errors)
        values[noise], errors[noise] = 0.0, errors[noise] + np.abs(values[noise]) * ROUND_UP
        scale = exponent if largest else 0
        estimates = BoundedValues.plain(WideArray(values, scale), WideArray(errors, scale))
        if len(pending):
            better = self._carefully(points.take(pending), 0, progress, False)
            estimates = BoundedValues.plain(
                _patched(values, int(scale), pending, better.values),
                _patched(errors, int(scale), pending, better.bounds),
            )
        return estimates, lebesgue

    def _carefully(self, points: ExactVector, order: int, progress: Progress, fine: bool) -> BoundedValues:
        problem, estimates = self._problem, BoundedValues.zeros(len(points))
        rows = matching_rows(problem.nodes, points, np.arange(len(points)))
        given = rows >= 0
        if order:
            given[given] = [len(problem.taylor[row]) > order for row in rows[given]]
        if given.any():
            used, back = np.unique(rows[given], return_inverse=True)
            column: Any = problem.derivatives[order - 1] if order else problem.values
            estimates = estimates.replaced(
                given, BoundedValues.of_exact([column[row] for row in used.tolist()])[back]
            )
        pending = np.flatnonzero(~given)
        if len(pending) and self._worth_compiling(len(points)):
            found = self._in_triple_doubles(points.take(pending), order, progress)
            scale = abs(found.values) if order else np.maximum(abs(found.values), self._largest)
            good = np.isfinite(found.errors) & (found.errors <= scale * (2.0**-90 if fine else U))
            estimates, pending = (
                estimates.replaced(pending[good], found[good].without_noise()),
                pending[~good],
            )
        if len(pending):
            goal = _FINE_GOAL if fine else DOUBLE_GOAL
            found = self._polynomial(progress).values(points.take(pending), order, goal, progress)
            estimates = estimates.replaced(pending, found)
        return estimates

    def _in_doubles(self, points: ExactVector, progress: Progress) -> tuple[Floats, Floats]:
        """Values over the largest value's power of two, and Λ. Both are NaN where doubles may fail."""
        from ..kernels.curves.barycentric import evaluate

        frame, count = self._problem.nodes.frame, len(self._problem)
        if self._table is None:
            weights, shift = frame.weighted(ExactVector(np.ones(count)), progress)
            terms, exponent = frame.weighted(self._problem.values, progress)
            power = int(shift.max())
            scale = int(self._largest.parts()[1]) if self._largest else 0
            rows = (
                WideArray(terms[0] + terms[1], exponent - power - scale).to_doubles(),
                WideArray(np.abs(weights[0] + weights[1]), shift - power).to_doubles(),
            )
            self._table = np.vstack([frame.parts[:2], *rows]), power
        table, power = self._table
        values, lebesgue = np.empty(len(points)), np.empty(len(points))
        step = min(max(8_000_000 // count, 256), 65_536)

        def fill(start: int) -> None:
            part = slice(start, start + step)
            if points.doubles is not None:
                high, low = frame.place_doubles(points.doubles[part])
            else:
                high, low = frame.place_pairs(points[part])
            split = isinstance(low, np.ndarray) or not frame.is_exact
            low = low if isinstance(low, np.ndarray) else np.zeros(len(high) if split else 0)
            evaluate(table, high, low, split, power, values[part], lebesgue[part])

        starts = range(0, len(points), step)
        for _ in ordered_map(fill, zip(starts), len(starts), progress, "Evaluating"):
            pass
        return values, lebesgue

    def _in_triple_doubles(self, points: ExactVector, order: int, progress: Progress) -> BoundedValues:
        from ..kernels.curves.barycentric import evaluate_finely

        problem, frame = self._problem, self._problem.nodes.frame
        self._numerators = self._numerators or _numerators(problem, progress)
        numerators, power, numerator_error = self._numerators
        multiplicity = problem.multiplicities
        work = 4 * problem.size * (order + 1)
        pieces = [
            evaluate_finely(frame.parts, multiplicity, numerators, frame.place(points[a:b]), order)
            for a, b in chunks(len(points), work, progress, "Evaluating in triple-doubles")
        ]
        values, left_out, majorant, drift = np.hstack([piece[0] for piece in pieces])
        exponent = np.concatenate([piece[1] for piece in pieces]) + power - order * frame.scale
        with np.errstate(all="ignore"):
            errors = 1.01 * majorant * (numerator_error + drift + (3 * problem.size + 4) * TRIPLE_ERROR)
            errors = np.where(np.isfinite(errors + values), errors + U * np.abs(left_out), np.inf)
        found = BoundedValues(*(WideArray(part, exponent) for part in (values, errors, left_out)))
        return found if order < 2 else found.times(math.factorial(order))


def _patched(doubles: Floats, scale: int, index: np.ndarray, new: WideArray) -> WideArray:
    """doubles·2^scale with some entries replaced. It works in place, and stores exponents only if it must."""
    mantissa, exponent = new.scaled(-scale).parts()
    if (np.abs(exponent[mantissa != 0]) > 1000).any():
        return WideArray(doubles, scale).replaced(index, new)
    doubles[index] = new.scaled(-scale).to_doubles()
    return WideArray(doubles, scale)


def _numerators(problem: Problem, progress: Progress) -> tuple[Floats, int, float]:
    """The partial fractions of p(x) / ∏(x − t): triple-doubles and majorants, exponent, relative error."""
    frame = problem.nodes.frame
    if problem.is_hermite:
        terms, exponent, spread = _confluent_numerators(problem, progress)
        error = 2 * TRIPLE_ERROR
    else:
        (terms, exponent), spread, error = frame.weighted(problem.values, progress), 0.0, frame.weight_error
    majorant = abs(WideArray(terms[0], exponent)) + spread
    power = int(majorant.parts()[1].max()) if majorant.mantissa.any() else 0
    rows = WideArray(terms, exponent - power).to_doubles(), majorant.scaled(-power).to_doubles()
    return np.vstack(rows), power, error


def _confluent_numerators(problem: Problem, progress: Progress) -> tuple[Floats, Integers, Any]:
    unit = Fraction(2) ** problem.nodes.frame.scale
    with balls.precision(320):
        t = [balls.ball((node - problem.nodes[0]) / unit) for node in problem.nodes]
    numerators: list[balls.Ball] = []
    for row, known in enumerate(problem.taylor):
        progress(row / len(problem), "Barycentric weights")
        with balls.precision(320):
            series = [balls.ball(c * unit**r) for r, c in enumerate(known)]
            for other in problem.condition_rows:
                if other != row:
                    gap, previous = t[row] - t[other], flint.arb(0)
                    for r, term in enumerate(series):
                        series[r] = previous = (term - previous) / gap
        numerators += reversed(series)
    terms, exponent = wide_triples([balls.midpoint(numerator) for numerator in numerators])
    return terms, exponent, balls.radii(numerators) / TRIPLE_ERROR
