"""What :mod:`polynomial` computes, for many points at once: ball arithmetic on arrays of doubles."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arithmetic import ROUND_UP, Floats, U
from . import chain_rule

_LIBRARY_ROUNDINGS = 8
"""The bounds hold where NumPy's exp and log are within 4 units in the last place."""
_UNDERFLOW = 1e-300


@dataclass(frozen=True)
class Enclosure:
    """Each exact number is within ``radius`` of ``middle``. After an overflow one of them is not finite."""

    middle: Floats
    radius: Floats

    @classmethod
    def rounded(cls, middle: Any, carried: Any = 0.0, roundings: int = 1) -> Enclosure:
        return cls(middle, (carried + roundings * U * np.abs(middle)) * ROUND_UP + _UNDERFLOW)

    def __getitem__(self, index: Any) -> Enclosure:
        return Enclosure(self.middle[index], self.radius[index])

    def __add__(self, other: Enclosure) -> Enclosure:
        return self.rounded(self.middle + other.middle, self.radius + other.radius)

    def __sub__(self, other: Enclosure) -> Enclosure:
        return self.rounded(self.middle - other.middle, self.radius + other.radius)

    def __mul__(self, other: Enclosure | int) -> Enclosure:
        if isinstance(other, int):
            return self if other == 1 else self * self.rounded(np.float64(other))
        carried = np.abs(self.middle) * other.radius + self.radius * (np.abs(other.middle) + other.radius)
        return self.rounded(self.middle * other.middle, carried)

    def __truediv__(self, other: Enclosure) -> Enclosure:
        quotient = self.middle / other.middle
        return self.rounded(quotient, (self.radius + np.abs(quotient) * other.radius) / other._least())

    def _least(self) -> Floats:
        return np.maximum(np.abs(self.middle) - self.radius, 0.0)

    def log(self) -> Enclosure:
        return self.rounded(np.log(self.middle), self.radius / self._least(), _LIBRARY_ROUNDINGS)

    def exp(self) -> Enclosure:
        value = np.exp(self.middle)
        return self.rounded(value, (value + _UNDERFLOW) * np.expm1(self.radius), _LIBRARY_ROUNDINGS)


def log_derivatives(
    nodes: Floats, values: Floats, piece: np.ndarray, x: Floats, order: int, log: str
) -> Enclosure:
    """The Newton form on log scales, and its derivative in the table's units.

    Column j of ``nodes`` and ``values`` holds the rows of one polynomial, and ``piece`` says which of them
    each x takes. All inputs are the doubles nearest to the exact numbers. The cost is O(K²) for each
    polynomial and O(K·order) for each point.
    """
    with np.errstate(all="ignore"):
        centres, table, points = (Enclosure.rounded(numbers) for numbers in (nodes, values, x))
        at = points
        # Ratios to the first row keep the logarithms small, and with them their roundings.
        if "x" in log:
            centres, at = (centres / centres[0]).log(), (points / centres[0][piece]).log()
        if "y" in log:
            first, table = table[0][piece], (table / table[0]).log()
        coefficients = [table[0]]
        for k in range(1, len(nodes)):
            table = (table[1:] - table[:-1]) / (centres[k:] - centres[:-k])
            coefficients.append(table[0])

        found = [coefficients[-1][piece], *[Enclosure(np.zeros(len(x)), np.zeros(len(x)))] * order]
        for k in reversed(range(len(nodes) - 1)):
            factor = at - centres[k][piece]
            higher = [found[m] * factor + found[m - 1] * m for m in range(1, order + 1)]
            found = [found[0] * factor + coefficients[k][piece], *higher]
        if "y" in log:
            found = chain_rule.of_exponential(found, found[0].exp() * first)
        return chain_rule.highest_by_x(found, points) if "x" in log else found[-1]
