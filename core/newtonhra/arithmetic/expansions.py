"""Numbers as sums of doubles."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..doubles import Floats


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


def in_rows(triples: Iterable[tuple[float, float, float]]) -> Floats:
    return np.ascontiguousarray(np.fromiter(triples, dtype=(np.float64, 3)).T)
