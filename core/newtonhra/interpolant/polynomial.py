"""The interpolating polynomial, as users hold it."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from .. import coefficients
from ..arithmetic import ROUND_UP, BoundedValues, ExactVector, Real, Result, WideArray, exact_text, to_real
from ..coefficients import Conditions, bases, divided_differences, goal_for, recurrence
from ..errors import InputError
from ..estimation import LebesgueConstant, point_warnings, sensitivity, span_warnings
from ..limits import check_matrix_size, check_polynomial_size
from ..methods import find_method
from ..problem import Diagnosis, Problem, diagnose
from ..progress import Progress, silent
from .ball_polynomial import BallPolynomial
from .curve import Curve, Limits, as_points, checked_order
from .evaluator import Evaluator
from .results import Estimate, Evaluation, Extremum, Root
from .roots import Bracket, brackets


class Interpolant(Curve):
    """The polynomial through a problem's data. Each part is computed when first asked for, then kept.

    ``method`` decides how the Newton coefficients are computed. Values, derivatives, integrals and roots
    never pass through those, so they are accurate with any method; :meth:`newton_form` shows what a method's
    own coefficients give.
    """

    def __init__(self, problem: Problem, method: str = "auto"):
        check_polynomial_size(problem.size)
        self.problem = problem
        self.method = find_method("coefficients", method).name
        self._newton: dict[str, Result] = {}
        self._conditions: WideArray | None = None
        self._polynomial: BallPolynomial | None = None
        self._constant: LebesgueConstant | None = None
        self._evaluator: Evaluator | None = None

    def __repr__(self) -> str:
        return f"Interpolant({self.problem.size} coefficients, method={self.method!r})"

    def __getstate__(self) -> dict[str, Any]:
        """Balls cannot be pickled, so a copy computes its own."""
        return {**vars(self), "_polynomial": None, "_evaluator": None}

    @property
    def diagnosis(self) -> Diagnosis:
        return diagnose(self.problem)

    @property
    def coefficients(self) -> Result:
        """d[k] = f[t_0, ..., t_k]."""
        return self._by(self.method, silent)

    @property
    def error_bounds(self) -> WideArray:
        """A proven bound on the relative error of each coefficient."""
        return self.coefficients.error_bounds

    @property
    def condition_numbers(self) -> WideArray:
        return self.conditioning()

    @property
    def route(self) -> str:
        return self.coefficients.route

    @property
    def reason(self) -> str:
        return self.coefficients.reason

    def _by(self, method: str, progress: Progress) -> Result:
        if method not in self._newton:
            self._newton[method] = find_method("coefficients", method).function(self.problem, progress)
        return self._newton[method]

    def conditioning(self, progress: Progress = silent) -> WideArray:
        """For each coefficient, the factor by which relative errors in the values can grow in it."""
        if self._conditions is None:
            self._conditions = (
                WideArray(np.ones(self.problem.size))
                if self.diagnosis.holds
                else sensitivity.condition_numbers(self.problem, self._by("auto", progress), progress)
            )
        return self._conditions

    def coefficients_in(
        self,
        basis: str = "newton",
        digits: int | None = None,
        interval: tuple[Any, Any] | None = None,
        progress: Progress = silent,
    ) -> Result:
        """Coefficients in the ``newton``, ``monomial`` or ``chebyshev`` basis, lowest degree first.

        With ``digits``, the result's ``decimals`` have that many correct digits. Chebyshev polynomials are
        those of ``interval``, by default the span of the nodes.
        """
        goal = goal_for(digits)
        if basis not in bases.BASES:
            raise InputError(f"There is no basis {basis!r}. Choose from {', '.join(bases.BASES)}.")
        if interval is not None and basis != "chebyshev":
            raise InputError("An interval applies only to the Chebyshev basis.")
        if basis == "newton" and digits is None:
            return self._by(self.method, progress)
        if self.method not in ("auto", "reference"):
            raise InputError(
                f"The method {self.method} gives only Newton coefficients of 53 bits. "
                "Use the method auto for another basis or for more digits."
            )
        if basis == "newton":
            reason = f"{digits} digits were asked for."
            return coefficients.enclosed(self.problem, goal, progress).result(reason, digits)
        polynomial, conditions = self._ball_polynomial(progress), Conditions.of(self.problem)
        if basis == "monomial":
            reason = "A change of basis cancels digits, so it is made in more precision."
            return bases.monomial(conditions, polynomial.degree, goal, progress).result(reason, digits)
        default = polynomial.centre - polynomial.radius, polynomial.centre + polynomial.radius
        low, high = default if interval is None else ExactVector(interval, "end of the interval")
        if low >= high:
            raise InputError(
                "The interval of the Chebyshev basis must run from a smaller to a larger number."
            )
        reason = f"The Chebyshev polynomials are those of [{exact_text(low)}, {exact_text(high)}]."
        return bases.chebyshev(conditions, polynomial.degree, (low, high), goal, progress).result(
            reason, digits
        )

    def divided_differences(self, progress: Progress = silent) -> Result:
        """The array whose entry [i, k] is f[t_i, ..., t_{i+k}], with zeros where i + k is past the end."""
        return divided_differences(self.problem, self.method, progress)

    def add_node(self, node: Any, value: Any, progress: Progress = silent) -> Interpolant:
        """The interpolant with one more row. While Theorem 1 holds, this costs O(N)."""
        old = self.problem
        columns = [(*column, None) for column in old.derivatives]
        problem = Problem(old.nodes.appended(node, "node"), old.values.appended(value, "value"), columns)
        longer, before, diagnosis = (
            Interpolant(problem, self.method),
            self._by(self.method, progress),
            diagnose(problem),
        )
        if (
            isinstance(before, coefficients.RecurrenceResult)
            and diagnosis.holds
            and problem.nodes.frame.resolves
        ):
            edges = recurrence.extended_edges(problem, before.edges)
            result = coefficients.RecurrenceResult(problem, edges, diagnosis.message, before.gap_roundings)
            longer._newton[self.method] = result
        longer._by(self.method, progress)
        return longer

    def _ball_polynomial(self, progress: Progress) -> BallPolynomial:
        self._polynomial = self._polynomial or BallPolynomial(self.problem, self._by("auto", progress))
        return self._polynomial

    @property
    def evaluator(self) -> Evaluator:
        self._evaluator = self._evaluator or Evaluator(self.problem, self._ball_polynomial)
        return self._evaluator

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        return self.evaluator.values(as_points(x)[0], checked_order(order), progress)

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        points = as_points(x)[0]
        estimates, lebesgue = self.evaluator.with_lebesgue(points, checked_order(order), progress)
        warnings = point_warnings(
            self.problem, points, lebesgue, None if order else estimates.values
        ) or tuple(f"The points asked for are not swamped. {warning}" for warning in self.warnings(progress))
        return Evaluation(points, estimates.values, estimates.bounds, lebesgue, order, warnings)

    def newton_form(self, x: Any, progress: Progress = silent) -> Any:
        """Horner's rule on this method's coefficients in 53 bits. It has no bound, and can be far off."""
        points, shape = as_points(x)
        newton, rows = self._by(self.method, progress), self.problem.condition_rows
        pieces = [WideArray([])]
        for start in range(0, len(points), 1024):
            h = self.problem.nodes.frame.distances(points[start : start + 1024])
            total = WideArray(np.zeros(len(h)))
            for k in reversed(range(len(rows))):
                progress(start / len(points), "Evaluating the Newton form")
                total = total * h[:, rows[k]] + newton[k]
            pieces.append(total)
        return WideArray.concatenate(pieces).reshape(shape)[()]

    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        points, shape = as_points(x)
        return self.evaluator.lebesgue(points, progress).reshape(shape)[()]

    def lebesgue_constant(self, progress: Progress = silent) -> LebesgueConstant:
        """The largest Λ(x) between the nodes, and where it is."""
        self._constant = self._constant or sensitivity.lebesgue_constant(
            self.problem, lambda points: self.evaluator.lebesgue(points, progress)
        )
        return self._constant

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        """Plain words if the data's last digit swamps the polynomial somewhere between its nodes."""
        return span_warnings(self.problem, self.lebesgue_constant(progress))

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        found = self._ball_polynomial(progress).integral(*self.limits(low, high), progress)
        return Estimate(found.values[0], found.bounds[0])

    def _brackets(
        self, order: int, between: Limits, progress: Progress
    ) -> tuple[BallPolynomial, list[Bracket]]:
        low, high = sorted(self.limits(*between))
        polynomial = (
            self._ball_polynomial(progress)
            if (low, high) == self.problem.nodes.span
            else BallPolynomial(self.problem, self._by("auto", progress), (low, high))
        )
        check_matrix_size(polynomial.degree + 1)
        return polynomial, brackets(polynomial, order, (low, high), progress)

    def roots(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        polynomial, found = self._brackets(0, between, progress)
        if polynomial.degree < 0:
            raise InputError("All the data are zero, so every x is a root.")
        return tuple(Root(*_located(b), b.multiplicity) for b in found)

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        found = []
        polynomial, level = self._brackets(1, between, progress)
        for bracket in level:
            if bracket.multiplicity % 2:
                falling, value = polynomial.turning_point(bracket.low, bracket.high, progress)
                kind = "minimum" if falling else "maximum"
                found.append(
                    Extremum(kind, Estimate(*_located(bracket)), Estimate(value.values[0], value.bounds[0]))
                )
        return tuple(found)


def _located(bracket: Bracket) -> tuple[Real, Real]:
    x = 0.0 if bracket.low <= 0 <= bracket.high else to_real((bracket.low + bracket.high) / 2)
    exact = Fraction(*x.as_integer_ratio())
    return x, to_real(max(bracket.high - exact, exact - bracket.low) * Fraction(ROUND_UP))
