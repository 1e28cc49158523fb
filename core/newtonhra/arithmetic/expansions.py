"""Numbers as sums of doubles."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

import numpy as np

from .wide import Floats, Integers, WideArray


def split(numerator: int, denominator: int, power: int = 0) -> tuple[float, float, float]:
    """Three doubles whose sum is within u³ of the ratio over 2^power; infinite past their range."""
    if power >= 0:
        denominator <<= power
    else:
        numerator <<= -power
    try:
        first = numerator / denominator
    except OverflowError:
        return np.inf, 0.0, 0.0
    above, below = first.as_integer_ratio()
    numerator, denominator = numerator * below - above * denominator, denominator * below
    second = numerator / denominator
    above, below = second.as_integer_ratio()
    return first, second, (numerator * below - above * denominator) / (denominator * below)


def in_rows(triples: Iterable[tuple[float, float, float]]) -> Floats:
    return np.ascontiguousarray(np.fromiter(chain.from_iterable(triples), np.float64).reshape(-1, 3).T)


def wide_triples(values: Sequence[Fraction]) -> tuple[Floats, Integers]:
    """Each value as three doubles, in three rows, and an exponent of its own."""
    mantissa, exponent = WideArray.from_exact(values).parts()
    entries = zip(values, np.where(mantissa == 0, 0, exponent).tolist(), strict=True)
    return in_rows(split(v.numerator, v.denominator, power) for v, power in entries), exponent
