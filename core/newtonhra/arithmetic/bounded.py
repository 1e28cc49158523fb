"""Values of a polynomial with absolute error bounds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..doubles import ROUND_UP, two_product, two_sum
from . import balls
from .expansions import split
from .wide import U, WideArray, to_real


@dataclass(frozen=True)
class BoundedValues:
    """The exact value is within ``errors`` of ``values + left_out``."""

    values: WideArray
    errors: WideArray
    left_out: WideArray

    @classmethod
    def plain(cls, values: Any, errors: Any) -> BoundedValues:
        values = WideArray.of(values)
        return cls(values, WideArray.of(errors), WideArray(np.broadcast_to(0.0, values.shape)))

    @classmethod
    def zeros(cls, count: int) -> BoundedValues:
        return cls.plain(np.zeros(count), np.zeros(count))

    @classmethod
    def of_exact(cls, exact: Sequence[Fraction]) -> BoundedValues:
        rest = WideArray.from_exact(v - Fraction(*to_real(v).as_integer_ratio()) for v in exact)
        return cls(WideArray.from_exact(exact), abs(rest) * 2.0**-52, rest)

    @classmethod
    def of_balls(cls, enclosures: list[balls.Ball]) -> BoundedValues:
        rest = balls.left_out(enclosures)
        errors = (abs(rest) * 2.0**-52 + balls.radii(enclosures)) * ROUND_UP
        return cls(balls.rounded(enclosures), errors, rest).without_noise()

    def without_noise(self) -> BoundedValues:
        """Entries that cannot be told from zero become zero."""
        noise = abs(self.values) <= self.errors
        if not noise.any():
            return self
        zero = BoundedValues.plain(np.zeros(len(noise)), self.errors * (2 * ROUND_UP))
        return self.replaced(noise, zero[noise])

    @property
    def bounds(self) -> WideArray:
        """How far ``values`` alone can be from the exact ones."""
        return (self.errors + abs(self.left_out)) * ROUND_UP if self.left_out.mantissa.any() else self.errors

    def __getitem__(self, index: Any) -> BoundedValues:
        return BoundedValues(self.values[index], self.errors[index], self.left_out[index])

    def replaced(self, index: Any, new: BoundedValues) -> BoundedValues:
        return BoundedValues(
            self.values.replaced(index, new.values),
            self.errors.replaced(index, new.errors),
            self.left_out.replaced(index, new.left_out),
        )

    def times(self, factor: int) -> BoundedValues:
        """The product, which keeps the digits past the 53rd bit."""
        power = factor.bit_length()
        first, second, _ = split(factor, 1, power)
        mantissa, exponent = self.values.parts()
        with np.errstate(all="ignore"):
            rest = self.left_out.scaled(-exponent).to_doubles()
            high, low = two_product(mantissa, np.full(mantissa.shape, first))
            high, low = two_sum(high, low + (mantissa * second + rest * first))
        values, left_out = (WideArray(part, exponent + power) for part in (high, low))
        rounding = (abs(self.values) * U + abs(self.left_out)) * (8 * U)
        return BoundedValues(values, (self.errors + rounding) * factor * ROUND_UP, left_out)

    def minus(self, other: BoundedValues) -> BoundedValues:
        """The difference, which keeps its digits even where the two agree in all 53 bits."""
        high, low = self.values - other.values, self.left_out - other.left_out
        rounding = (abs(high) + abs(self.left_out) + abs(other.left_out)) * 2.0**-51
        return BoundedValues.plain(
            high + low, (self.errors + other.errors + rounding) * ROUND_UP
        ).without_noise()
