"""Double-double balls: (high, low, radius) holds every number within the radius of high + low.

The parts are floats, or arrays that broadcast. This file loads no numba; ``one_point`` compiles it.
With |low| ≤ u·|high|, a sum errs by under 4u² of |a| + |b|, a product by under 9u² and a quotient by under
16u² of its size (Joldes, Muller and Popescu, 2017). Underflow adds under 2^−1000. Overflow gives NaN. Radii
are computed in doubles, so a user multiplies the last one by ``ROUNDED_RADIUS``.
"""

from typing import Any

from ...doubles import two_sum

PairBall = tuple[Any, Any, Any]

ROUNDED_RADIUS = 1 + 2.0**-30
_ERROR = 2.0**-101
_UNDERFLOW = 2.0**-1000


def two_product(a: Any, b: Any) -> tuple[Any, Any]:
    """Dekker's: a·b, and exactly what its rounding left out."""
    product, a1, b1 = a * b, a * 134217729.0, b * 134217729.0
    a1, b1 = a1 - (a1 - a), b1 - (b1 - b)
    a2, b2 = a - a1, b - b1
    return product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2


def add(a: PairBall, b: PairBall) -> PairBall:
    high, low = two_sum(a[0], b[0])
    high, low = two_sum(high, low + (a[1] + b[1]))
    return high, low, a[2] + b[2] + _ERROR * (abs(a[0]) + abs(b[0]))


def subtract(a: PairBall, b: PairBall) -> PairBall:
    return add(a, (-b[0], -b[1], b[2]))


def multiply(a: PairBall, b: PairBall) -> PairBall:
    product, rest = two_product(a[0], b[0])
    rest = rest + (a[0] * b[1] + a[1] * b[0])
    high = product + rest
    radius = (abs(a[0]) + a[2]) * b[2] + abs(b[0]) * a[2] + (_ERROR * abs(high) + _UNDERFLOW)
    return high, rest - (high - product), radius


def divide(a: PairBall, b: PairBall) -> PairBall:
    """The radius is infinite or NaN where b may be zero, or is below 2^−400."""
    first = a[0] / b[0]
    product, rest = two_product(first, b[0])
    second = (((a[0] - product) - rest) + (a[1] - first * b[1])) / b[0]
    high, least = first + second, abs(b[0]) - b[2]
    least = least * ((2 * b[2] < abs(b[0])) & (least > 2.0**-400))
    radius = (a[2] + abs(high) * b[2] + _UNDERFLOW) / least + (_ERROR * abs(high) + _UNDERFLOW)
    return high, second - (high - first), radius


def scaled(a: PairBall, factor: Any) -> PairBall:
    """Times a power of two."""
    return a[0] * factor, a[1] * factor, a[2] * factor + _UNDERFLOW
