"""Triple-double arithmetic: about 150 bits, in operations that vectorise.

A number is three doubles whose sum it is. Call M a majorant of it when the three are at most M, 1.01·u·M and
1.01·u²·M in size. Only the lowest part of a result is rounded, so:

- a sum has the majorant Ma + Mb, and its error is at most 16·u³·(Ma + Mb): three roundings of terms below
  4·u²·(Ma + Mb);
- a product has the majorant Ma·Mb, and its error is at most 128·u³·Ma·Mb: terms that total under
  11·u²·Ma·Mb meet at most seven roundings each, and the dropped terms are under 3·u³·Ma·Mb.

``frame.TRIPLE_ERROR`` is that 128·u³. Majorants are themselves rounded; callers allow 1% for it.
"""

from ...doubles import ZERO_EXPONENT, Floats
from ..jit import exponent_of, fma, inline, power_of_two

Triple = tuple[float, float, float]


@inline
def two_sum(a: float, b: float) -> tuple[float, float]:
    total = a + b
    from_b = total - a
    return total, (a - (total - from_b)) + (b - from_b)


@inline
def two_product(a: float, b: float) -> tuple[float, float]:
    product = a * b
    return product, fma(a, b, -product)


@inline
def _gathered(high: float, middle: float, low: float) -> Triple:
    high, rest = two_sum(high, middle)
    middle, low = two_sum(rest, low)
    return high, middle, low


@inline
def add(a: Triple, b: Triple) -> Triple:
    high, carry = two_sum(a[0], b[0])
    middle, first = two_sum(a[1], b[1])
    middle, second = two_sum(carry, middle)
    return _gathered(high, middle, (first + second) + (a[2] + b[2]))


@inline
def subtract(a: Triple, b: Triple) -> Triple:
    return add(a, (-b[0], -b[1], -b[2]))


@inline
def multiply(a: Triple, b: Triple) -> Triple:
    high, carry = two_product(a[0], b[0])
    left, left_error = two_product(a[0], b[1])
    right, right_error = two_product(a[1], b[0])
    middle, first = two_sum(left, right)
    middle, second = two_sum(middle, carry)
    low = fma(a[0], b[2], fma(a[2], b[0], fma(a[1], b[1], (left_error + right_error) + (first + second))))
    return _gathered(high, middle, low)


@inline
def reciprocal(a: Triple) -> Triple:
    """Two Newton steps from the double reciprocal; as accurate as four products."""
    result = (1.0 / a[0], 0.0, 0.0)
    for _ in range(2):
        result = add(result, multiply(result, subtract((1.0, 0.0, 0.0), multiply(a, result))))
    return result


@inline
def scaled(a: Triple, factor: float) -> Triple:
    return a[0] * factor, a[1] * factor, a[2] * factor


@inline
def normalised(a: Triple, exponent: int) -> tuple[Triple, int]:
    shift = exponent_of(a[0])
    return scaled(a, power_of_two(-shift)), (ZERO_EXPONENT if a[0] == 0.0 else exponent + shift)


@inline
def rounded(a: Triple) -> tuple[float, float]:
    """The nearest double and what it leaves out, also after cancellation."""
    high, rest = two_sum(a[0], a[1])
    return two_sum(high, rest + a[2])


@inline
def load(parts: Floats, index: int) -> Triple:
    return parts[0, index], parts[1, index], parts[2, index]


@inline
def store(parts: Floats, index: int, value: Triple) -> None:
    parts[0, index], parts[1, index], parts[2, index] = value
