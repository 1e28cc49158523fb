"""One polynomial through the true logarithms of some rows, in ball arithmetic.

A logarithm has no exact form, so a polynomial through rounded ones is not that of the data as written.
Balls enclose each logarithm, and so every bound from here is about the data as written.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import flint

from ...arithmetic import Ball, ball, midpoint, precision
from ...problem import Problem
from ...progress import Progress, silent
from . import chain_rule

_GOAL = 64
_ATTEMPTS = 4
_EVALUATIONS = 4_000


def row_on_scales(problem: Problem, row: int, log: str) -> tuple[Ball, list[Ball]]:
    """A row's node, and its value with its derivatives, on the log scales. Call it inside ``precision``."""
    return on_scales(*row_in_balls(problem, row), log)


def row_in_balls(problem: Problem, row: int) -> tuple[Ball, list[Ball]]:
    given = (problem.values[row], *(column[row] for column in problem.derivatives))
    return ball(problem.nodes[row]), [ball(number) for number in given if number is not None]


def on_scales(node: Ball, known: list[Ball], log: str) -> tuple[Ball, list[Ball]]:
    if "x" in log:
        node, known = node.log(), chain_rule.by_log_x(known, node)
    return node, chain_rule.of_logarithm(known, known[0].log()) if "y" in log else known


class LogPolynomial:
    """y = P(X) or exp(P(X)), where X is x or ln x."""

    def __init__(self, problem: Problem, rows: list[int], log: str):
        self._problem, self._rows, self._log = problem, rows, log
        self._forms: dict[int, tuple[Ball, list[Any]]] = {}

    def _precisions(self) -> Iterator[int]:
        least = 192 + 64 * (len(self._rows) * (1 + len(self._problem.derivatives)) // 16)
        return (least << attempt for attempt in range(_ATTEMPTS))

    def _form(self, bits: int, progress: Progress) -> tuple[Ball, list[Any]]:
        """A centre, and P in powers of X less that centre. The list grows by P's derivatives on demand."""
        if bits not in self._forms:
            with precision(bits):
                data = [row_on_scales(self._problem, row, self._log) for row in self._rows]
                centre = data[len(data) // 2][0].mid()
                terms = [(node - centre, known) for node, known in data for _ in known]
                table = [known[0] for _, known in terms]
                form, product = flint.arb_poly([table[0]]), flint.arb_poly([1])
            for k in range(1, len(terms)):
                progress(k / len(terms), "Interpolating the logarithms")
                with precision(bits):
                    table = [
                        known[k] / math.factorial(k) if known is same else (right - left) / (last - first)
                        for left, right, (first, known), (last, same) in zip(
                            table, table[1:], terms, terms[k:], strict=False
                        )
                    ]
                    product *= flint.arb_poly([-terms[k - 1][0], 1])
                    form += product * table[0]
            self._forms[bits] = centre, [form]
        return self._forms[bits]

    def _settle(self, compute: Callable[[Ball, list[Any]], Ball], goal: int, progress: Progress) -> Ball:
        """More precision until the goal is met. A result of exactly zero never meets it, and ends tiny."""
        for bits in self._precisions():
            centre, forms = self._form(bits, progress)
            with precision(bits):
                found = compute(centre, forms)
            if found.rel_accuracy_bits() >= goal:
                break
        return found

    def _at(self, x: Ball, order: int, centre: Ball, forms: list[Any]) -> Ball:
        while len(forms) <= order:
            forms.append(forms[-1].derivative())
        offset = (x.log() if "x" in self._log else x) - centre
        found = [form(offset) for form in forms[: order + 1]]
        if "y" in self._log:
            found = chain_rule.of_exponential(found, found[0].exp())
        return chain_rule.highest_by_x(found, x) if "x" in self._log else found[-1]

    def derivative(self, x: Fraction, order: int, progress: Progress = silent) -> Ball:
        return self._settle(lambda *form: self._at(ball(x), order, *form), _GOAL, progress)

    def near(self, x: Fraction, radius: Fraction) -> Ball:
        """A ball around every value within the radius of x, by the mean value theorem."""
        value = self.derivative(x, 0)

        def compute(centre: Ball, forms: list[Any]) -> Ball:
            spread = flint.arb(0, ball(radius).upper())
            slope = self._at(ball(x) + spread, 1, centre, forms)
            return value + slope * spread

        return self._settle(compute, 0, silent)

    def crossing(self, guess: Fraction, reach: Fraction, order: int, level: Fraction) -> tuple[Fraction, Any]:
        """Where the derivative of that order takes the level, near the guess, and a radius around it.

        Newton's method mends the guess, and a change of sign proves the radius. It is ``None`` if none shows.
        """

        def excess(x: Fraction) -> Ball:
            value = self.derivative(x, order)
            with precision(next(self._precisions())):
                return value - ball(level)

        x = guess
        for _ in range(3):
            residual, slope = excess(x), self.derivative(x, order + 1)
            with precision(128):
                step = residual / slope
            if not step.is_finite() or abs(x - midpoint(step) - guess) > reach:
                break
            x -= midpoint(step)
        radius = min(reach, abs(x) or reach) / 2**70
        while radius <= reach:
            left, right = excess(x - radius), excess(x + radius)
            if left < 0 < right or right < 0 < left:
                return x, radius
            radius *= 256
        return guess, None

    def integral(self, low: Fraction, high: Fraction, progress: Progress) -> Ball:
        """Arb's rigorous quadrature. In X the integrand is entire, which is all that it needs."""

        def compute(centre: Ball, forms: list[Any]) -> Ball:
            form = flint.acb_poly(forms[0])

            def integrand(offset: Any, _: bool) -> Any:
                value = form(offset).exp() if "y" in self._log else form(offset)
                return value * (offset + centre).exp() if "x" in self._log else value

            ends = [(ball(x).log() if "x" in self._log else ball(x)) - centre for x in (low, high)]
            size = abs(integrand(flint.acb(ends[0] + ends[1]) / 2, False)) * (ends[1] - ends[0])
            tolerance = flint.arb(2) ** -(_GOAL + 6)
            return flint.acb.integral(
                integrand,
                *ends,
                rel_tol=tolerance,
                abs_tol=tolerance * abs(size).lower(),
                eval_limit=_EVALUATIONS,
            ).real

        for end in (low, high):  # they settle how many bits the form needs
            self.derivative(end, 0, progress)
        with precision(bits := max(self._forms)):
            return compute(*self._forms[bits])
