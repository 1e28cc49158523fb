"""Numbers as sums of doubles, and the sums and products that lose nothing."""

from __future__ import annotations

import numpy as np

from .wide import Floats


def split(numerator: int, denominator: int, power: int = 0) -> tuple[float, float, float]:
    """Three doubles whose sum is within u³ of the ratio over 2^power; infinite past their range."""
    if power >= 0:
        denominator <<= power
    else:
        numerator <<= -power
    parts = []
    try:
        for _ in range(3):
            parts.append(numerator / denominator)
            above, below = parts[-1].as_integer_ratio()
            numerator, denominator = numerator * below - above * denominator, denominator * below
    except OverflowError:
        return np.inf, 0.0, 0.0
    return parts[0], parts[1], parts[2]


def _halves(a: Floats) -> tuple[Floats, Floats]:
    spread = a * (2.0**27 + 1)
    high = spread - (spread - a)
    return high, a - high


def two_product(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    product, (a1, a2), (b1, b2) = a * b, _halves(a), _halves(b)
    return product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2
