"""The relative change of BD(L) when each node t becomes t·(1 + δ), without cancellation."""

import numpy as np

from ..arithmetic import Floats
from .jit import bits_of, fma, from_bits, kernel, power_of_two
from .wide_ops import normalised


@kernel
def largest_changes(leverage: Floats, high: Floats, low: Floats, matrix: Floats) -> Floats:
    """The largest relative change of an entry, for each row of δ = high + low. O(N²) for a row.

    A gap t[i] − t[m] changes by the factor 1 + ε, with ε = δ[i] + (δ[i] − δ[m])·t[m] / (t[i] − t[m]);
    ``leverage[j, i]`` is that last ratio for m = i − j − 1. Each product of such factors is carried both
    whole and less one, so that neither a tiny nor a large change cancels. The result is infinite where it
    overflows or two nodes nearly meet. A ``matrix`` that is not empty receives the transposed changes.
    """
    count = high.shape[1]
    largest = np.empty(len(high))
    excess, product, shift = np.empty(count), np.empty(count), np.empty(count, np.int64)
    column = np.empty(count)
    for sample in range(len(high)):
        excess[:], product[:], shift[:] = 0.0, 1.0, 0
        delta, delta_low, worst, collisions = high[sample], low[sample], 0, 0
        for j in range(count):
            r, p, e, length = excess[j:], product[j:], shift[j:], count - j - 1
            column[0] = r[0] if e[0] < 1000 else np.inf
            for i in range(length):
                small = (abs(r[i]) < 0.5) & (abs(r[i + 1]) < 0.5)
                above = (
                    r[i + 1] - r[i] if small else p[i + 1] * power_of_two(min(e[i + 1] - e[i], 1024)) - p[i]
                )
                column[i + 1] = above / (1.0 + r[i] if small else p[i])
            for i in range(length + 1):
                worst = max(worst, bits_of(abs(column[i])))
            if matrix.size:
                for i in range(length + 1):
                    matrix[j, j + i] = column[i]
            r, p, e = r[1:], p[1:], e[1:]
            own, own_low, ratio = delta[j + 1 :], delta_low[j + 1 :], leverage[j, j + 1 :]
            for i in range(length):
                change = fma((own[i] - delta[i]) + (own_low[i] - delta_low[i]), ratio[i], own[i])
                collisions += abs(1.0 + change) < 2.0**-20
                mantissa, exponent = normalised(p[i] * (1.0 + change), e[i])
                whole = mantissa * power_of_two(min(exponent, 1023)) - 1.0
                small = (abs(r[i]) < 0.5) & (abs(change) < 0.5)
                r[i] = fma(r[i], change, r[i] + change) if small else whole
                p[i], e[i] = mantissa, exponent
        largest[sample] = np.inf if collisions else from_bits(worst)
    return largest
