"""From Taylor coefficients in the axes' coordinates to derivatives in the table's own units."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arithmetic import ROUND_UP, ExactVector, Floats, U, WideArray
from .axis import Axis
from .sums import BOUND, DATA, INTERPOLATION, VALUE


@dataclass(frozen=True)
class Figures:
    """Values with their three errors. Sums and products keep the bound proven."""

    values: WideArray
    bounds: WideArray
    data: WideArray
    interpolation: WideArray

    @classmethod
    def of_sums(cls, sums: Floats, power: int) -> Figures:
        """Takes ``sums`` over. They stay plain doubles where those surely hold the results."""
        if abs(power) < 50:
            sums, power = np.multiply(sums, 2.0**power, out=sums), 0
        return cls(*(WideArray(sums[:, part], power) for part in (VALUE, BOUND, DATA, INTERPOLATION)))

    @property
    def errors(self) -> tuple[WideArray, WideArray, WideArray]:
        return self.bounds, self.data, self.interpolation

    def _rounded(self, roundings: float = 1) -> Figures:
        bounds = (self.bounds + abs(self.values) * (roundings * U)) * ROUND_UP
        return Figures(self.values, bounds, self.data, self.interpolation)

    def __add__(self, other: Figures) -> Figures:
        errors = (a + b for a, b in zip(self.errors, other.errors, strict=True))
        return Figures(self.values + other.values, *errors)._rounded()

    def __mul__(self, other: Figures) -> Figures:
        pairs = zip(self.errors, other.errors, strict=True)
        errors = (a * abs(other.values) + b * (abs(self.values) + a) for a, b in pairs)
        return Figures(self.values * other.values, *errors)._rounded()

    def times(self, factor: int | WideArray) -> Figures:
        """The factor may have been rounded, and so may a division that made it."""
        wide = WideArray.of(factor)
        return Figures(self.values * wide, *(error * abs(wide) for error in self.errors))._rounded(4)

    def exp(self) -> Figures:
        logarithms = self.values.to_doubles()
        with np.errstate(all="ignore"):
            twos = np.where(np.abs(logarithms) > 700, np.rint(logarithms.clip(-1e9, 1e9) / math.log(2)), 0)
            values = WideArray(np.exp(logarithms - twos * math.log(2)), twos.astype(np.int64))
            own = (10 + 3 * np.abs(twos)) * U
            growth = np.expm1(self.bounds.to_doubles() + own) * ROUND_UP
            return Figures(
                values, values * growth, *(values * np.expm1(e.to_doubles()) for e in self.errors[1:])
            )


@cache
def _stirling(n: int, k: int) -> int:
    """x^n·(d/dx)^n = Σ s(n, k)·(d/d log x)^k, with the Stirling numbers of the first kind."""
    if n == 0 or k == 0:
        return int(n == k)
    return _stirling(n - 1, k - 1) - (n - 1) * _stirling(n - 1, k)


def derivative(
    taylor: Callable[[tuple[int, int]], Floats],
    scale: int,
    axes: tuple[Axis, Axis],
    log: bool,
    points: tuple[ExactVector, ExactVector],
    order: tuple[int, int],
) -> Figures:
    """``taylor`` gives the sums of the two passes, which are over 2^``scale`` and logarithms if ``log``."""

    @cache
    def inner(a: int, b: int) -> Figures:
        found = Figures.of_sums(taylor((a, b)), scale - a * axes[0].scale - b * axes[1].scale)
        return found.times(math.factorial(a) * math.factorial(b)) if max(a, b) > 1 else found

    @cache
    def outer(a: int, b: int) -> Figures:
        """For F = exp(G), Leibniz's rule on F′ = F·G′."""
        if not log or not (a or b):
            return inner(a, b).exp() if log else inner(a, b)
        p, q = (a - 1, b) if a else (0, b - 1)
        first, *rest = (
            (outer(i, j) * inner(a - i, b - j)).times(math.comb(p, i) * math.comb(q, j))
            for i, j in itertools.product(range(p + 1), range(q + 1))
        )
        return sum(rest, first)

    if not any(axis.log and k for axis, k in zip(axes, order, strict=True)):
        return outer(*order)
    weights = [
        {j: _stirling(k, j) for j in range(1, k + 1)} if axis.log and k else {k: 1}
        for axis, k in zip(axes, order, strict=True)
    ]
    first, *rest = (outer(a, b).times(weights[0][a] * weights[1][b]) for a, b in itertools.product(*weights))
    total = sum(rest, first)
    for axis, given, k in zip(axes, points, order, strict=True):
        for _ in range(k * axis.log):
            total = total.times(1.0 / given.wide)
    return total
