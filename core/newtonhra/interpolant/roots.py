"""Real roots and extrema between the nodes, isolated by Descartes' rule of signs in ball arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import flint

from ..arithmetic import RATIONALS, Arithmetic, balls, modulo_a_prime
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

    def exact_form(arithmetic: Arithmetic) -> Any:
        form = power_form(polynomial.conditions, polynomial.centre, polynomial.radius, arithmetic, progress)
        return form.derivative() if order else form

    # Bisection cannot separate a multiple root, so those are split off exactly. They are rare, and a cheap
    # test modulo a prime proves their absence.
    residue = modulo_a_prime(exact_form)
    simple = residue.degree() == polynomial.degree - order and residue.gcd(residue.derivative()).degree() == 0
    factors = [(None, 1)] if simple else exact_form(RATIONALS).factor_squarefree()[1]

    found: list[Bracket] = []
    for factor, multiplicity in factors:
        for attempt, bits in enumerate(polynomial.precisions()):
            form = polynomial.form(bits, order, progress) if factor is None else _to_balls(factor, bits)
            search = _Search(polynomial, form, bits, progress)
            try:
                found += [Bracket(*search.refine(*ends), multiplicity) for ends in search.isolate(attempt)]
                break
            except _NeedsPrecision:
                continue
    inside = (bracket for bracket in found if bracket.high >= span[0] and bracket.low <= span[1])
    return sorted(inside, key=lambda bracket: bracket.low)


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

    def refine(self, low: Fraction, high: Fraction) -> tuple[Fraction, Fraction]:
        """Bisect to 64 bits of x and of the span. A root at or near zero stops at 2^−130 of the span."""
        centre, radius = self._polynomial.centre, self._polynomial.radius
        left_sign = self._sign(low)
        if not left_sign:
            raise _NeedsPrecision
        while (high - low) * 2**64 > max(min(abs(centre / radius + low), Fraction(1)), Fraction(1, 2**66)):
            self._reached = low
            self._report("Refining roots")
            middle, sign = self._split(low, high)
            low, high = (middle, high) if sign == left_sign else (low, middle)
        return centre + radius * low, centre + radius * high
