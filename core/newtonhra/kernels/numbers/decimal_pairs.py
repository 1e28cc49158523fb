"""A long column of decimals as pairs of doubles, by the formula that NumPy runs on a short one."""

from typing import Any

import numpy as np
from numba.extending import overload

from ...doubles import Floats, shifted_product, two_product, two_sum
from ..jit import fma, inline, kernel

_INLINED = {"jit_options": {"forceinline": True}, "strict": False}
overload(two_sum, **_INLINED)(lambda a, b: two_sum)
overload(two_product, **_INLINED)(lambda a, b: lambda a, b: (a * b, fma(a, b, -(a * b))))
_shifted_product = inline(shifted_product)


@kernel
def fill_pairs(
    magnitudes: Any,
    negative: Any,
    exponents: Any,
    tens: Floats,
    origin: float,
    high: Floats,
    low: Floats,
    cancelled: Any,
) -> None:
    """The middle column of ``tens`` is 10⁰."""
    for row in range(len(magnitudes)):
        top, power = np.float64(magnitudes[row]), np.uint64(exponents[row] + tens.shape[1] // 2)
        rest, sign = np.float64(np.int64(magnitudes[row] - np.uint64(top))), -1.0 if negative[row] else 1.0
        ten = tens[0, power] * sign, tens[1, power] * sign, tens[2, power] * sign
        high[row], low[row], cancelled[row] = _shifted_product(top, rest, ten, origin)
