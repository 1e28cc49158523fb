"""The interpolant as a polynomial with ball coefficients: the slow route that always succeeds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from ..arithmetic import RATIONALS, Ball, BoundedValues, ExactVector, U, WideArray, balls, in_balls
from ..coefficients import Conditions, power_form
from ..problem import Problem
from ..progress import Progress


class BallPolynomial:
    """p in the variable s = (x − centre) / radius, which runs over [−1, 1] between the nodes."""

    def __init__(
        self, problem: Problem, coefficients: WideArray, span: tuple[Fraction, Fraction] | None = None
    ):
        """``coefficients`` are the proven Newton coefficients, whose zeros give the true degree.

        With ``span``, s runs over [−1, 1] there instead.
        """
        self.degree = int(np.flatnonzero(coefficients.mantissa).max(initial=-1))
        self.all_conditions = Conditions.of(problem)
        self.conditions = self.all_conditions[: max(self.degree, 0) + 1]
        """Those that decide the polynomial."""
        low, high = span or problem.nodes.span
        self.centre, self.radius = (low + high) / 2, (high - low) / 2 or Fraction(1)
        self._log10_coefficients = coefficients.log10()[: self.degree + 1]
        self._largest_value = problem.values.largest
        self._forms: dict[int, Any] = {}

    def precisions(self) -> Iterator[int]:
        bits = 192 + 64 * (self.degree // 32)
        while True:
            yield bits
            bits *= 2

    def form(self, bits: int, order: int, progress: Progress) -> Any:
        """The derivative of the given order with respect to x, as an ``arb_poly`` in s."""
        if bits not in self._forms:
            self._forms[bits] = power_form(
                self.conditions, self.centre, self.radius, in_balls(bits), progress
            )
        polynomial = self._forms[bits]
        for done in range(order):
            progress(done / order, "Differentiating")
            with balls.precision(bits):
                polynomial = polynomial.derivative() * balls.ball(1 / self.radius)
        return polynomial

    def coordinate(self, x: Fraction) -> Ball:
        return balls.ball((x - self.centre) / self.radius)

    def _negligible(self, order: int) -> Ball:
        """A size far below the largest |p^(order)| between the nodes, so that a zero can be accepted.

        Some m-th derivative there equals m!·d[m], and each differentiation gains at most Markov's n²/radius.
        """
        if order == 0 and self._largest_value != 0:
            size = float(WideArray.of(self._largest_value).log10())
        else:
            markov = math.log10(max(self.degree, 1) ** 2) - float(WideArray.of(self.radius).log10())
            size = max(
                coefficient + math.lgamma(m + 1) / math.log(10) - (m - order) * markov
                for m, coefficient in enumerate(self._log10_coefficients)
                if m >= order
            )
        return flint.arb((1, math.floor(size * math.log2(10)) - 30))

    def _settle(
        self,
        at: Callable[[Any, int], Ball],
        count: int,
        order: int,
        floor: Ball,
        goal: int,
        progress: Progress,
    ) -> BoundedValues:
        found: dict[int, Ball] = {}
        pending, precisions = list(range(count)), self.precisions()
        while pending:
            bits = next(precisions)
            polynomial = self.form(bits, order, progress)
            for done, index in enumerate(pending):
                progress(done / len(pending), f"Evaluating in {bits}-bit balls")
                with balls.precision(bits):
                    value = at(polynomial, index)
                    if value.rel_accuracy_bits() >= goal or value.rad() * 2**goal < floor:
                        found[index] = value
            pending = [index for index in pending if index not in found]
        return BoundedValues.of_balls([found[index] for index in range(count)])

    def values(self, points: ExactVector, order: int, goal: int, progress: Progress) -> BoundedValues:
        if order > self.degree:
            return BoundedValues.zeros(len(points))

        def at(polynomial: Any, index: int) -> Ball:
            return polynomial(self.coordinate(points[index]))

        found = self._settle(at, len(points), order, self._negligible(order), goal, progress)
        if order or self._largest_value != 0:
            return found
        # Hermite data whose values are all zero give no scale beside which a value is negligible.
        small = np.flatnonzero(found.bounds > abs(found.values) * (4 * U))
        return found.replaced(small, self._exactly(points.take(small), progress)) if len(small) else found

    def _exactly(self, points: ExactVector, progress: Progress) -> BoundedValues:
        form = power_form(self.conditions, self.centre, self.radius, RATIONALS, progress)
        values = []
        for done, x in enumerate(points):
            progress(done / len(points), "Evaluating in rationals")
            value = form(balls.rational((x - self.centre) / self.radius))
            values.append(Fraction(int(value.p), int(value.q)))
        return BoundedValues.of_exact(values)

    def integral(self, low: Fraction, high: Fraction, progress: Progress) -> BoundedValues:
        if self.degree < 0 or low == high:
            return BoundedValues.zeros(1)

        def at(polynomial: Any, _: int) -> Ball:
            primitive = polynomial.integral()
            return (primitive(self.coordinate(high)) - primitive(self.coordinate(low))) * balls.ball(
                self.radius
            )

        with balls.precision(64):
            floor = self._negligible(0) * balls.ball(abs(high - low))
        return self._settle(at, 1, 0, floor, 64, progress)

    def turning_point(self, low: Fraction, high: Fraction, progress: Progress) -> tuple[bool, BoundedValues]:
        """For a narrow bracket around a sign change of p′: whether p falls into it, and p at that root."""
        precisions = self.precisions()
        while True:
            bits = next(precisions)
            form, slope = self.form(bits, 0, progress), self.form(bits, 1, progress)
            with balls.precision(bits):
                left = self.coordinate(low)
                falling = slope(left)
                # Expanded about the bracket, the polynomial does not magnify the bracket's width.
                local = form(flint.arb_poly([left, self.coordinate(high) - left]))
                value = local(flint.arb(0.5, 0.5))
                if falling.rel_accuracy_bits() > 0 and (
                    local[0].rel_accuracy_bits() >= 64 or local[0].rad() * 2**64 < self._negligible(0)
                ):
                    break
        return bool(falling < 0), BoundedValues.of_balls([value])
