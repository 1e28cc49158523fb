"""Reduction of a totally positive matrix to a bidiagonal one, on its BD and without a subtraction.

The method is Koev's (Eigenvalues and SVDs of totally nonnegative matrices, SIAM J. Matrix Anal. Appl. 27,
2005). Clearing entry i of a row leaves a factor J_i, the identity but for [[y, 0], [x, 1/y]] at i − 1, i,
which is carried leftwards through the upper factors, the pivots, and into the lower factors. J_i needs only
what J_{i+1} did one diagonal earlier, so all the J of a row cross the BD together, a diagonal at a time.

In 53 bits, the N³ roundings add up to 1e-14 at N = 100. Double-doubles remove them, and lanes pay for that.
"""

import numpy as np

from ...doubles import ZERO_EXPONENT, Floats, Integers
from ..jit import kernel
from ..numbers.doubled import add, hypot_one, if_zero, load, over, store, store_as_is, store_first, times
from ..numbers.lanes import WIDTH
from ..numbers.wide_ops import normalised

# The strips of the work array. The diagonals above and below follow: strip d of each has the entries at
# distance d from the main diagonal, by the smaller of their two indices.
_X, _Y, _SCRATCH, _PIVOTS, _DIAGONALS = range(5)


@kernel
def pack(mantissa: Floats, exponent: Integers) -> Floats:
    """The work array for the magnitudes of a BD: strips of high parts, low parts and exponents."""
    count = len(mantissa)
    work = np.zeros((_DIAGONALS + 2 * (count + 1), 3, (count // WIDTH + 4) * WIDTH))
    for strip in range(len(work)):
        for position in range(work.shape[2]):
            work[strip, 2, position] = 1.0 if strip == _PIVOTS else ZERO_EXPONENT
    for position in range(work.shape[2]):
        work[_PIVOTS, 0, position] = 0.5
    for i in range(count):
        for j in range(count):
            strip = _PIVOTS if i == j else _DIAGONALS + abs(i - j) + (count + 1) * (i > j)
            work[strip, 0, min(i, j)], work[strip, 2, min(i, j)] = normalised(
                abs(mantissa[i, j]), exponent[i, j]
            )
    return work


def unpack(work: Floats, count: int) -> list[tuple[Floats, Floats]]:
    """Mantissas and exponents of the reduced matrix's pivots, and of its multipliers."""
    return [(work[k, 0, :count], work[k, 2, :count]) for k in (_PIVOTS, _DIAGONALS + 1)]


@kernel
def _through_upper(work: Floats, plane: int, upper: int, count: int, row: int, keep: int) -> None:
    strip = 3 * plane
    xs, ys = _X * strip, _Y * strip
    for distance in range(count - 1 - row, 0, -1):
        here = upper + distance * strip
        if row + distance > keep:
            x = times(load(work, here + row, plane), load(work, ys + row + distance + 1, plane))
            length = hypot_one(x)
            store_first(work, xs + row + distance, plane, over(x, length))
            store_first(work, ys + row + distance, plane, length)
            work[here + row], work[here + row + plane], work[here + row + 2 * plane] = 0.0, 0.0, ZERO_EXPONENT
        for r in range(row, count - distance, WIDTH):
            i = r + distance
            y, entry = (
                load(work, ys + i, plane),
                times(load(work, here + r, plane), load(work, ys + i + 1, plane)),
            )
            z = add(y, times(load(work, xs + i, plane), entry))
            store_as_is(work, here + strip + r, plane, times(load(work, here + strip + r, plane), y))
            store(work, here + r, plane, over(entry, times(y, z)))
            store(work, ys + i, plane, z)


@kernel
def _through_pivots(work: Floats, plane: int, upper: int, count: int, row: int) -> None:
    strip = 3 * plane
    xs, ys, grown, pivots = _X * strip, _Y * strip, _SCRATCH * strip, _PIVOTS * strip
    for i in range(row, count + WIDTH, WIDTH):
        y = load(work, ys + i, plane)
        pivot = times(load(work, pivots + i, plane), load(work, ys + i + 1, plane))
        store(work, upper + strip + i, plane, times(load(work, upper + strip + i, plane), y))
        store(work, grown + i, plane, pivot)
        store(work, pivots + i, plane, over(pivot, y))
    for i in range(row + 1, count, WIDTH):
        ratio = over(load(work, grown + i, plane), load(work, grown + i - 1, plane))
        store(work, xs + i, plane, times(load(work, xs + i, plane), ratio))


@kernel
def _into_lower(work: Floats, plane: int, lower: int, count: int, row: int) -> None:
    strip = 3 * plane
    xs, totals = _X * strip, _SCRATCH * strip
    for distance in range(1, count - row):
        here = lower + distance * strip
        last = row + 1 + (count - distance - row - 1) // WIDTH * WIDTH
        for i in range(last + WIDTH, row, -WIDTH):
            store_as_is(
                work, totals + i, plane, add(load(work, here + i - 1, plane), load(work, xs + i, plane))
            )
        for i in range(last, row, -WIDTH):
            total, following = load(work, totals + i, plane), load(work, totals + i + 1, plane)
            share, x = over(following, total), load(work, xs + i, plane)
            entry = times(share, load(work, here + i - 1, plane))
            store(work, here + i, plane, if_zero(total, following, entry))
            store(work, xs + i, plane, if_zero(total, x, times(share, x)))
        store_first(work, here + row, plane, load(work, totals + row + 1, plane))


@kernel
def reduce(strips: Floats, count: int, start: int, stop: int) -> None:
    """Clear columns and rows start..stop by Givens rotations. All of them take O(N³)."""
    plane, work = strips.shape[2], strips.reshape(-1)
    above, below = _DIAGONALS * 3 * plane, (_DIAGONALS + count + 1) * 3 * plane
    for row in range(start, stop):
        # A column is cleared as a row of the transpose, which only swaps the two sets of diagonals.
        for upper, lower, keep in ((below, above, row), (above, below, row + 1)):
            for i in range(plane):
                strips[_X, 0, i], strips[_X, 1, i], strips[_X, 2, i] = 0.0, 0.0, ZERO_EXPONENT
                strips[_Y, 0, i], strips[_Y, 1, i], strips[_Y, 2, i] = 0.5, 0.0, 1.0
            _through_upper(work, plane, upper, count, row, keep)
            _through_pivots(work, plane, upper, count, row)
            _into_lower(work, plane, lower, count, row)
