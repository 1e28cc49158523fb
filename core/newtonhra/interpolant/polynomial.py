"""The interpolating polynomial, as users hold it."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from .. import coefficients
from ..arithmetic import (
    ROUND_UP,
    BoundedValues,
    ExactVector,
    Integers,
    Real,
    Result,
    WideArray,
    exact_text,
    to_real,
)
from ..coefficients import Conditions, bases, divided_differences, goal_for, recurrence
from ..errors import InputError
from ..estimation import (
    HARMLESS,
    SWAMPS,
    Cardinals,
    LebesgueConstant,
    reach_and_data_errors,
    sensitivity,
    span_warnings,
    whole_table_size,
)
from ..limits import check_matrix_size, check_polynomial_size
from ..methods import find_method
from ..problem import Diagnosis, Problem, diagnose
from ..progress import Progress, silent
from .ball_polynomial import BallPolynomial
from .curve import Limits, as_points, checked_order
from .evaluator import Evaluator
from .places import level_stretch
from .plain_curve import PlainCurve
from .results import Estimate, Evaluation, Extremum, Root
from .roots import Bracket, brackets
from .runs import Runs, Stretches

_QUICK_COEFFICIENTS = 300
_WORTH_COMPILING = 50_000


class Interpolant(PlainCurve):
    """The polynomial through a problem's data. Each part is computed when first asked for, then kept.

    ``method`` decides how the Newton coefficients are computed. Values, derivatives, integrals and roots
    never pass through those, so they are accurate with any method; :meth:`newton_form` shows what a method's
    own coefficients give. ``precision`` is the ± of the values: a number or one for each row, 0 for exact
    data, or by default what their last digits and their noise show.
    """

    def __init__(self, problem: Problem, method: str = "auto", precision: Any = None):
        check_polynomial_size(problem.size)
        problem.nodes.check_distinct()
        super().__init__(problem, precision)
        self._cardinal_functions: Cardinals | None = None
        self._next_size: WideArray | None = None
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
            Interpolant(problem, self.method, self._precision_with_one_more()),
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

    def _precision_with_one_more(self) -> WideArray | None:
        """A new row is taken to be as precise as the least precise so far."""
        stated = self._stated
        return None if stated is None else WideArray.concatenate([stated, stated.max(keepdims=True)])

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
        points, order = as_points(x)[0], checked_order(order)
        found, lebesgue = self.evaluator.with_lebesgue(points, order, progress)
        evaluation = self._evaluation(points, order, found, lebesgue, progress)
        if any(warning.startswith(SWAMPS) for warning in evaluation.warnings):
            return evaluation
        elsewhere = (f"The points asked for are not swamped. {text}" for text in self.warnings(progress))
        return replace(evaluation, warnings=(*evaluation.warnings, *elsewhere))

    def _pieces_at(self, points: ExactVector, progress: Progress) -> Integers:
        return np.zeros(len(points), np.int64)

    def all_runs(self, progress: Progress = silent) -> Runs:
        return Runs(np.array([0]), np.array([len(self.problem)]))

    def _stretches(self, low: Fraction, high: Fraction, progress: Progress) -> Stretches:
        return Stretches(self.table, self.all_runs(), np.empty((2, 0), np.int64), low, high, np.array([0]))

    def _cardinals(self, starts: Integers, count: int, progress: Progress) -> Cardinals:
        self._cardinal_functions = self._cardinal_functions or super()._cardinals(starts, count, progress)
        return self._cardinal_functions

    def next_size(self, errors: WideArray, progress: Progress) -> WideArray:
        """The size that stands for f[t_0..t_n, x], as an array of one, given the ± of each condition."""
        cardinals = self._cardinals(np.array([0]), len(self.problem), progress)
        # Values do not wait for the coefficients of a large table, which can take minutes.
        proven = self.problem.size <= _QUICK_COEFFICIENTS or self.problem.is_hermite
        return whole_table_size(cardinals, errors, self._by("auto", progress) if proven else None)

    def _next_sizes(self, pieces: Integers, progress: Progress) -> WideArray:
        if self._next_size is None:
            self._next_size = self.next_size(self.condition_errors(progress), progress)
        return self._next_size[pieces]

    def _errors_at(self, points: ExactVector, order: int, progress: Progress) -> tuple[WideArray, WideArray]:
        if (
            order
            or self.problem.is_hermite
            or len(points) * len(self.problem) <= _WORTH_COMPILING
            or not self.problem.nodes.frame.resolves
        ):
            return super()._errors_at(points, order, progress)
        cardinals = self._cardinals(np.array([0]), len(self.problem), progress)
        reach, data = reach_and_data_errors(cardinals, self.condition_errors(progress), points, progress)
        interpolation = reach * self._next_sizes(np.array([0]), progress)
        if not len(rest := np.flatnonzero(~np.isfinite(data))):
            return interpolation, data
        better = super()._errors_at(points.take(rest), 0, progress)
        return interpolation.replaced(rest, better[0]), data.replaced(rest, better[1])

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
        constant = self.lebesgue_constant(progress)
        if not constant.value > HARMLESS:
            return ()
        data = self._errors_at(ExactVector([constant.at]), 0, progress)[1]
        return span_warnings(self.problem, constant, data[0])

    def bounded_integral(self, low: Fraction, high: Fraction, progress: Progress) -> Estimate:
        found = self._ball_polynomial(progress).integral(low, high, progress)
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

    def bounded_crossings(self, level: Fraction, between: Limits, progress: Progress) -> list[Root]:
        if level:
            problem = self.problem
            lowered = Problem(problem.nodes, [value - level for value in problem.values], problem.derivatives)
            return Interpolant(lowered).bounded_crossings(Fraction(0), between, progress)
        polynomial, found = self._brackets(0, between, progress)
        if polynomial.degree < 0:
            return [level_stretch(*sorted(self.limits(*between)))]
        return [Root(*_located(b), b.multiplicity) for b in found]

    def _no_list_of_roots(self, stretch: Root) -> str:
        return "All the data are zero, so every x is a root."

    def bounded_extrema(self, between: Limits, progress: Progress) -> list[Extremum]:
        found = []
        polynomial, level = self._brackets(1, between, progress)
        for bracket in level:
            if bracket.multiplicity % 2:
                falling, value = polynomial.turning_point(bracket.low, bracket.high, progress)
                kind = "minimum" if falling else "maximum"
                found.append(
                    Extremum(kind, Estimate(*_located(bracket)), Estimate(value.values[0], value.bounds[0]))
                )
        return found


def _located(bracket: Bracket) -> tuple[Real, Real]:
    x = 0.0 if bracket.low <= 0 <= bracket.high else to_real((bracket.low + bracket.high) / 2)
    exact = Fraction(*x.as_integer_ratio())
    return x, to_real(max(bracket.high - exact, exact - bracket.low) * Fraction(ROUND_UP))
