"""Singular values of a bidiagonal matrix by bisection, for spectra that leave the range of doubles."""

import numpy as np

from ...doubles import Floats, Integers
from ..jit import kernel
from ..numbers.wide_ops import aligned_sum, normalised


@kernel
def count_below(square: Floats, square_exponent: Integers, shift: Floats, exponent: Integers) -> Integers:
    """For each shift x, how many singular values lie below it. O(N) for a shift.

    ``square`` holds the squares of the diagonal and the superdiagonal, interleaved. The pivots
    q = −x − a²/q of the Golub–Kahan matrix are exact for entries within a few roundings of the given ones
    (Demmel and Kahan, 1990), so the counts locate even the smallest value to high relative accuracy.
    """
    pivot, pivot_exponent = -shift, exponent.copy()
    negative = np.full(len(shift), 1 - (len(square) + 1) // 2)
    for k in range(len(square)):
        entry, entry_exponent = square[k], square_exponent[k]
        for j in range(len(shift)):
            quotient = -entry / pivot[j], entry_exponent - pivot_exponent[j]
            total, top = aligned_sum((-shift[j], exponent[j]), quotient)
            total = -(2.0**-200) if total == 0.0 else total
            pivot[j], pivot_exponent[j] = normalised(total, top)
            negative[j] += total < 0.0
    return negative
