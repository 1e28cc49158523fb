"""What the compiled kernels and the rest of the engine both know about doubles."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

U = 2.0**-53
"""The unit roundoff."""

ROUND_UP = 1 + 2.0**-20
"""A factor on every bound that covers the roundings made in computing the bound itself."""

ZERO_EXPONENT = -(2**40)
"""The exponent that zero is given, so that it never sets the scale of a sum."""

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def two_sum(a: Any, b: Any) -> tuple[Any, Any]:
    """a + b, and exactly what its rounding left out."""
    total = a + b
    from_b = total - a
    return total, (a - (total - from_b)) + (b - from_b)


def _halves(a: Any) -> tuple[Any, Any]:
    spread = a * (2.0**27 + 1)
    high = spread - (spread - a)
    return high, a - high


def two_product(a: Any, b: Any) -> tuple[Any, Any]:
    """a·b, and exactly what its rounding left out."""
    product, (a1, a2), (b1, b2) = a * b, _halves(a), _halves(b)
    return product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2


def shifted_product(top: Any, rest: Any, ten: Any, origin: float) -> tuple[Any, Any, Any]:
    """(top + rest)·ten − origin as two doubles, within 2^−100 relatively unless the third result is true.

    ``rest`` is what rounding an integer to ``top`` left out, and ``ten`` is three doubles.
    """
    # The product is first + second + third, within 2^−153 relatively.
    first, a = two_product(top, ten[0])
    b, third = two_product(top, ten[1])
    second, left_out = two_sum(a, b)
    third += left_out + top * ten[2]
    c, d = two_product(rest, ten[0])
    second, left_out = two_sum(second, c)
    third += left_out + d + rest * ten[1]
    shifted, left_out = two_sum(first, -origin)
    high, low = two_sum(shifted, second)
    high, low = two_sum(high, (low + left_out) + third)
    size = abs(first)
    return high, low * (abs(low) >= size * 2.0**-150), abs(high) < size * 2.0**-45
