"""The interpolant in powers of x and in Chebyshev polynomials, with proven bounds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import flint

from ..arithmetic import RATIONALS, Arithmetic
from ..progress import Progress
from .certify import Enclosure, enclose
from .conditions import Conditions

BASES = ("newton", "monomial", "chebyshev")


def power_form(
    conditions: Conditions, origin: Fraction, unit: Fraction, arithmetic: Arithmetic, progress: Progress
) -> Any:
    """The interpolant as a flint polynomial in s, where x = origin + unit·s."""
    newton = conditions.newton(arithmetic, progress)
    polynomial = arithmetic.polynomial([])
    for k in reversed(range(len(conditions))):
        progress(1 - k / len(conditions), f"Changing basis in {arithmetic.name}")
        with arithmetic.working():
            factor = [arithmetic.number(origin - conditions.nodes[k]), arithmetic.number(unit)]
            polynomial = polynomial * arithmetic.polynomial(factor) + arithmetic.polynomial([newton[k]])
    return polynomial


def _chebyshev_form(
    conditions: Conditions, centre: Fraction, radius: Fraction, arithmetic: Arithmetic, progress: Progress
) -> list[Any]:
    """Horner's rule in z, where x = centre + radius·(z + 1/z)/2 and so T_k = (z^k + z^−k)/2."""
    newton = conditions.newton(arithmetic, progress)
    degree = len(conditions) - 1
    shifted = arithmetic.polynomial([])
    for k in reversed(range(degree + 1)):
        progress(1 - k / len(conditions), f"Changing basis in {arithmetic.name}")
        with arithmetic.working():
            factor = [arithmetic.number(c) for c in (radius / 2, centre - conditions.nodes[k], radius / 2)]
            constant = arithmetic.polynomial([newton[k]]).left_shift(degree - k)
            shifted = shifted * arithmetic.polynomial(factor) + constant
    with arithmetic.working():
        return [shifted[degree + k] * (2 if k else 1) for k in range(degree + 1)]


def _settled(
    conditions: Conditions,
    degree: int,
    compute: Callable[[Conditions, Arithmetic], list[Any]],
    centre: Fraction,
    given_zeros: set[int],
    goal: int,
) -> Enclosure:
    """The first degree + 1 conditions decide the polynomial, but only all of them show its symmetry."""
    needed = conditions[: max(degree, 0) + 1]

    def zeros(suspects: list[int]) -> list[int]:
        parity = conditions.vanishing_parity(centre)
        explained = given_zeros | {k for k in suspects if k > 0 and k % 2 == parity}
        if parity == 0 and _odd_without_constant(conditions, centre):
            explained.add(0)
        if explained.issuperset(suspects):
            return suspects
        exact = compute(needed, RATIONALS)
        return [k for k in suspects if exact[k] == 0]

    found = enclose(lambda arithmetic, _: compute(needed, arithmetic), zeros, range(len(needed)), goal)
    return replace(found, balls=found.balls + [flint.arb(0)] * (len(conditions) - len(needed)))


def _odd_without_constant(conditions: Conditions, centre: Fraction) -> bool:
    mirror = conditions.nodes.index(2 * centre - conditions.nodes[0])
    return conditions.taylor[0][0] + conditions.taylor[mirror][0] == 0


def monomial(conditions: Conditions, degree: int, goal: int, progress: Progress) -> Enclosure:
    """The coefficients of 1, x, x², ... of an interpolant whose true degree is known."""

    def compute(needed: Conditions, arithmetic: Arithmetic) -> list[Any]:
        polynomial = power_form(needed, Fraction(0), Fraction(1), arithmetic, progress)
        return [polynomial[k] for k in range(len(needed))]

    at_zero = dict(zip(conditions.nodes, conditions.taylor, strict=True)).get(Fraction(0), ())
    return _settled(
        conditions, degree, compute, Fraction(0), {k for k, c in enumerate(at_zero) if not c}, goal
    )


def chebyshev(
    conditions: Conditions, degree: int, interval: tuple[Fraction, Fraction], goal: int, progress: Progress
) -> Enclosure:
    """The coefficients of T_0, T_1, ... on the interval."""
    centre, radius = (interval[0] + interval[1]) / 2, (interval[1] - interval[0]) / 2

    def compute(needed: Conditions, arithmetic: Arithmetic) -> list[Any]:
        return _chebyshev_form(needed, centre, radius, arithmetic, progress)

    return _settled(conditions, degree, compute, centre, set(), goal)
