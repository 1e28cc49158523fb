"""Three arithmetics that run the same algorithms: balls, integers modulo a prime, and rationals."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint

from . import balls


@dataclass(frozen=True)
class Arithmetic:
    name: str
    number: Callable[[Fraction], Any]
    polynomial: Callable[[list[Any]], Any]
    working: Callable[[], AbstractContextManager[None]] = nullcontext
    """Every operation runs inside this."""


def in_balls(bits: int) -> Arithmetic:
    return Arithmetic(f"{bits}-bit balls", balls.ball, flint.arb_poly, lambda: balls.precision(bits))


RATIONALS = Arithmetic("exact rationals", balls.rational, flint.fmpq_poly)


def _modulo(prime: int) -> Arithmetic:
    return Arithmetic(
        "modular arithmetic",
        lambda value: flint.nmod(value.numerator % prime, prime) / (value.denominator % prime),
        lambda coefficients: flint.nmod_poly(coefficients, prime),
    )


def modulo_a_prime(compute: Callable[[Arithmetic], Any]) -> Any:
    """Run an algorithm modulo a prime that divides none of its divisors. A non-zero result is proven so."""
    prime = 0x1D4F_9A37_C65B_E281
    while True:
        prime += 2
        if flint.fmpz(prime).is_prime():
            try:
                return compute(_modulo(prime))
            except ZeroDivisionError:
                continue
