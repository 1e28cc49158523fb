"""Real roots and extrema between the nodes, isolated by Descartes' rule of signs in ball arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import count, pairwise
from typing import Any

import flint

from ..arithmetic import RATIONALS, Arithmetic, balls, in_balls, modulo_a_prime
from ..coefficients import power_form
from ..progress import Progress
from .ball_polynomial import BallPolynomial

# Splits avoid the middle, where symmetric data put a root. A split that hits one is tried again elsewhere.
_SPLITS = (Fraction(33, 67), Fraction(37, 71), Fraction(34, 73), Fraction(43, 79))
_TERMS_A_STEP = 64


@dataclass(frozen=True)
class Bracket:
    """An interval of x that holds exactly one root."""

    low: Fraction
    high: Fraction
    multiplicity: int


class _NeedsPrecision(Exception):
    pass


def brackets(
    polynomial: BallPolynomial, order: int, span: tuple[Fraction, Fraction], progress: Progress
) -> list[Bracket]:
    """Narrow brackets around the real roots of p^(order) within the span, in increasing order."""
    if polynomial.degree <= order:
        return []
    exact_roots, factors = _squarefree(polynomial, order, span, progress)
    for goal in (64 * 2**doubling for doubling in count()):
        reach = polynomial.radius / 4**goal
        found = [Bracket(x - reach, x + reach, multiplicity) for x, multiplicity in exact_roots.items()]
        searched = [b for factor in factors for b in _search(polynomial, *factor, goal, progress)]
        found = sorted(found + searched, key=lambda bracket: bracket.low)
        # Only then do the signs at a bracket's ends belong to its root, and is it on one side of each limit.
        are_apart = all(a.high < b.low for a, b in pairwise(found))
        if are_apart and not any(b.low <= end <= b.high for b in searched for end in span):
            break
    return [b for b in found if span[0] <= (b.low + b.high) / 2 <= span[1]]


_Factor = tuple[Callable[[int], Any], int]
"""A polynomial in s with simple roots, in balls of so many bits; and its multiplicity."""


def _search(
    polynomial: BallPolynomial, form: Callable[[int], Any], multiplicity: int, goal: int, progress: Progress
) -> list[Bracket]:
    attempts = enumerate(polynomial.precisions())
    while True:
        attempt, bits = next(attempts)
        search = _Search(polynomial, form(bits), bits, progress)
        with suppress(_NeedsPrecision):
            return [Bracket(*search.refine(*ends, goal), multiplicity) for ends in search.isolate(attempt)]


def _evident_roots(
    polynomial: BallPolynomial, order: int, span: tuple[Fraction, Fraction]
) -> dict[Fraction, int]:
    """The multiple roots, and those at the limits, that zeros among the data or their symmetry prove."""
    conditions = polynomial.all_conditions
    zeros = {
        node: {k for k, term in enumerate(known) if term == 0}
        for node, known in zip(conditions.nodes, conditions.taylor, strict=True)
    }
    centre = (min(zeros) + max(zeros)) / 2
    if (parity := conditions.vanishing_parity(centre)) is not None:
        zeros.setdefault(centre, set()).update(range(parity or 2, polynomial.degree + 1, 2))
    counts = {x: next(m for m in count() if order + m not in known) for x, known in zeros.items()}
    return {x: m for x, m in counts.items() if m > 1 or (m and x in span)}


def _squarefree(
    polynomial: BallPolynomial, order: int, span: tuple[Fraction, Fraction], progress: Progress
) -> tuple[dict[Fraction, int], list[_Factor]]:
    """Roots that are known exactly, with their multiplicities; and the factors that hold all the others.

    Bisection can neither separate a multiple root nor tell that one is at a limit. Rationals can, but take
    minutes at a high degree. So the evident ones are divided out, and a prime proves that no other is left.
    """
    evident = _evident_roots(polynomial, order, span)

    def line(x: Fraction, arithmetic: Arithmetic) -> Any:
        root = (x - polynomial.centre) / polynomial.radius
        return arithmetic.polynomial([arithmetic.number(-root), arithmetic.number(Fraction(1))])

    def deflated(form: Any, arithmetic: Arithmetic) -> Any:
        for x, multiplicity in evident.items():
            progress(0.0, "Dividing out known roots")
            with arithmetic.working():
                form = divmod(form, line(x, arithmetic) ** multiplicity)[0]
        return form

    def exact_form(arithmetic: Arithmetic) -> Any:
        form = power_form(polynomial.conditions, polynomial.centre, polynomial.radius, arithmetic, progress)
        return form.derivative() if order else form

    def rest_is_plain(arithmetic: Arithmetic) -> bool:
        rest = deflated(exact_form(arithmetic), arithmetic)
        return (
            rest.degree() == polynomial.degree - order - sum(evident.values())
            and rest.gcd(rest.derivative()).degree() == 0
            and all(rest % line(x, arithmetic) != 0 for x in (*evident, *span))
        )

    if modulo_a_prime(rest_is_plain):
        return evident, [(lambda bits: deflated(polynomial.form(bits, order, progress), in_balls(bits)), 1)]
    at_limits, factors = {}, []
    for factor, multiplicity in exact_form(RATIONALS).factor_squarefree()[1]:
        for end in set(span):
            quotient, remainder = divmod(factor, line(end, RATIONALS))
            if remainder == 0:
                at_limits[end], factor = multiplicity, quotient
        factors.append((partial(_to_balls, factor), multiplicity))
    return at_limits, list(factors)


def _to_balls(exact: Any, bits: int) -> Any:
    with balls.precision(bits):
        return flint.arb_poly([flint.arb(coefficient) for coefficient in exact.coeffs()])


class _Search:
    """One attempt at one precision. Intervals are in the polynomial's variable s."""

    def __init__(self, polynomial: BallPolynomial, form: Any, bits: int, progress: Progress):
        self._polynomial, self._form, self._bits, self._progress = polynomial, form, bits, progress
        self._reached = Fraction(-1)

    def _sign(self, s: Fraction) -> int:
        with balls.precision(self._bits):
            value = self._form(balls.ball(s))
        return (value > 0) - (value < 0)

    def _split(self, low: Fraction, high: Fraction) -> tuple[Fraction, int]:
        for share in _SPLITS:
            # A coarse grid keeps the fractions short.
            grid = Fraction(2) ** (
                (high - low).numerator.bit_length() - (high - low).denominator.bit_length() - 8
            )
            point = (low + share * (high - low)) // grid * grid
            if sign := self._sign(point):
                return point, sign
        raise _NeedsPrecision

    def _substituted(self, coefficients: list[Any], start: Fraction, width: Fraction) -> list[Any]:
        """The coefficients after s becomes start + width·s. It goes in steps: flint holds the GIL in each."""
        with balls.precision(self._bits):
            line = flint.arb_poly([balls.ball(start), balls.ball(width)])
            power, total = line ** min(_TERMS_A_STEP, len(coefficients)), flint.arb_poly([])
        for first in reversed(range(0, len(coefficients), _TERMS_A_STEP)):
            self._report("Isolating roots")
            with balls.precision(self._bits):
                total = total * power + flint.arb_poly(coefficients[first : first + _TERMS_A_STEP])(line)
        return total.coeffs()

    def _report(self, stage: str) -> None:
        self._progress(min(max(float(self._reached + 1) / 2, 0), 1), stage)

    def _sign_changes(self, low: Fraction, high: Fraction) -> int:
        """An upper bound on the number of roots between the ends, exact when it is 0 or 1."""
        on_unit = self._substituted(self._form.coeffs(), low, high - low)
        mapped = self._substituted(on_unit[::-1], Fraction(1), Fraction(1))
        signs = [(c > 0) - (c < 0) for c in mapped]
        known = [sign for sign in signs if sign]
        changes = sum(a != b for a, b in pairwise(known))
        if changes < 2 and len(signs) - len(known) > 2:
            raise _NeedsPrecision
        return changes + 2 * (len(signs) - len(known))

    def isolate(self, attempt: int) -> list[tuple[Fraction, Fraction]]:
        reach = 1 + Fraction(1, 2**20 + 7 + attempt)  # a root may sit on the first or last node
        isolated, stack = [], [(-reach, reach)]
        while stack:
            low, high = stack.pop()
            self._reached = low
            changes = self._sign_changes(low, high)
            if changes == 1:
                isolated.append((low, high))
            elif changes:
                middle = self._split(low, high)[0]
                stack += [(middle, high), (low, middle)]
        return isolated

    def refine(self, low: Fraction, high: Fraction, goal: int) -> tuple[Fraction, Fraction]:
        """Bisect to ``goal`` bits of x and of the span. A root near zero takes twice as many."""
        centre, radius = self._polynomial.centre, self._polynomial.radius
        left_sign = self._sign(low)
        if not left_sign:
            raise _NeedsPrecision
        floor = Fraction(1, 2 ** (goal + 2))
        while (high - low) * 2**goal > max(min(abs(centre / radius + low), Fraction(1)), floor):
            self._reached = low
            self._report("Refining roots")
            middle, sign = self._split(low, high)
            low, high = (middle, high) if sign == left_sign else (low, middle)
        return centre + radius * low, centre + radius * high
