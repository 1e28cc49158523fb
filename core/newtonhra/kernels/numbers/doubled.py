"""Lanes of non-negative double-double numbers with a wide exponent: (high, low, exponent).

No digits cancel among non-negative numbers, so each operation has a relative error below 2^−100.
Results are brought back into shape only when they are stored.
"""

from ...doubles import Floats
from ..jit import inline
from . import lanes
from .lanes import Lanes, fma, negated

Number = tuple[Lanes, Lanes, Lanes]


@inline
def load(work: Floats, index: int, plane: int) -> Number:
    """The three parts of a number lie ``plane`` entries apart."""
    return lanes.load(work, index), lanes.load(work, index + plane), lanes.load(work, index + 2 * plane)


@inline
def normalised(a: Number) -> Number:
    high = a[0] + a[1]
    factor, exponent = lanes.rescaling(high, a[2])
    return high * factor, (a[1] - (high - a[0])) * factor, exponent


@inline
def store_as_is(work: Floats, index: int, plane: int, a: Number) -> None:
    """For a result that meets only a few more operations before it is stored in shape."""
    lanes.store(work, index, a[0])
    lanes.store(work, index + plane, a[1])
    lanes.store(work, index + 2 * plane, a[2])


@inline
def store(work: Floats, index: int, plane: int, a: Number) -> None:
    store_as_is(work, index, plane, normalised(a))


@inline
def store_first(work: Floats, index: int, plane: int, a: Number) -> None:
    high, low, exponent = normalised(a)
    work[index], work[index + plane] = lanes.first(high), lanes.first(low)
    work[index + 2 * plane] = lanes.first(exponent)


@inline
def add(a: Number, b: Number) -> Number:
    top = lanes.maximum(a[2], b[2])
    scale_a, scale_b = lanes.power_of_two(a[2] - top), lanes.power_of_two(b[2] - top)
    left, right = a[0] * scale_a, b[0] * scale_b
    high = left + right
    from_right = high - left
    carry = (left - (high - from_right)) + (right - from_right)
    return high, fma(a[1], scale_a, fma(b[1], scale_b, carry)), top


@inline
def times(a: Number, b: Number) -> Number:
    high = a[0] * b[0]
    return high, fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], negated(high)))), a[2] + b[2]


@inline
def over(a: Number, b: Number) -> Number:
    reciprocal = 1.0 / b[0]
    high = a[0] * reciprocal
    residual = fma(negated(high), b[1], fma(negated(high), b[0], a[0]) + a[1])
    return high, residual * reciprocal, a[2] - b[2]


@inline
def hypot_one(x: Number) -> Number:
    """√(1 + x²). A square's exponent is even, and so is that of its sum with 1·2^0."""
    square = add(times(x, x), (lanes.spread(1.0), lanes.spread(0.0), lanes.spread(0.0)))
    high = lanes.sqrt(square[0])
    return high, (fma(negated(high), high, square[0]) + square[1]) / (high + high), square[2] * 0.5


@inline
def if_zero(test: Number, a: Number, b: Number) -> Number:
    high = test[0]
    return lanes.if_zero(high, a[0], b[0]), lanes.if_zero(high, a[1], b[1]), lanes.if_zero(high, a[2], b[2])
