"""Wide-exponent arithmetic without branches. A number is (mantissa in [0.5, 1), exponent).

Each operation rounds once, exactly as the same operation on doubles would with an unbounded exponent.
"""

from ...doubles import ZERO_EXPONENT
from ..jit import bits_of, exponent_of, from_bits, inline, power_of_two

Pair = tuple[float, int]

_ALL_BUT_EXPONENT = ~(0x7FF << 52)
_HALF = 1022 << 52


@inline
def normalised(mantissa: float, exponent: int) -> Pair:
    unit = from_bits((bits_of(mantissa) & _ALL_BUT_EXPONENT) | _HALF)
    shifted = exponent + exponent_of(mantissa)
    is_zero = mantissa == 0.0
    return (0.0 if is_zero else unit), (ZERO_EXPONENT if is_zero else shifted)


@inline
def aligned_sum(a: Pair, b: Pair) -> Pair:
    """a + b, not yet normalised."""
    top = max(a[1], b[1])
    return a[0] * power_of_two(a[1] - top) + b[0] * power_of_two(b[1] - top), top


@inline
def add(a: Pair, b: Pair) -> Pair:
    total, top = aligned_sum(a, b)
    return normalised(total, top)
