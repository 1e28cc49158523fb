"""The relative change of BD(L) when the nodes move, without cancellation and with a running error bound."""

import numpy as np

from ...doubles import Floats, Integers, U
from ..jit import bits_of, fma, from_bits, kernel, power_of_two
from ..numbers.wide_ops import normalised


@kernel
def largest_changes(
    leverage: Floats,
    own_share: float,
    depth: Integers,
    starts: Integers,
    lengths: Integers,
    high: Floats,
    low: Floats,
    doubt: Floats,
    matrix: Floats,
) -> tuple[Floats, Floats, int]:
    """The largest relative change of an entry, for each row of δ = high + low. O(N·K) for pieces of K nodes.

    A gap t[i] − t[m] changes by the factor 1 + ε, with ε = own_share·δ[i] + (δ[i] − δ[m])·leverage[j, i] for
    m = i − j − 1. A pivot is a product of such factors, and a multiplier the ratio of two (Theorem 2). Each
    product is carried both whole and less one, so that neither a tiny nor a large change cancels. Pieces
    share their multipliers: node i has those of the first ``depth[i]`` columns.

    Also returns a bound on the absolute error of each entry's change, which holds where it is finite, if each
    leverage is within 10u and each δ within ``doubt``; and for one row of δ, the start of the piece that
    changes most. A ``matrix`` that is not empty receives the transposed changes of a single piece.
    """
    count = high.shape[1]
    largest, errors, where = np.empty(len(high)), np.empty(len(high)), starts[0]
    excess, product, shift = np.empty(count), np.empty(count), np.empty(count, np.int64)
    column, drift = np.empty(count), np.empty(count)
    for sample in range(len(high)):
        excess[:], product[:], shift[:], drift[:] = 0.0, 1.0, 0, 0.0
        delta, delta_low, worst = high[sample], low[sample], 0
        unsure = 2 * doubt[sample] + 1e-300
        for j in range(len(leverage)):
            r, p, e, length = excess[j:], product[j:], shift[j:], count - j - 1
            reach, before = depth[j + 1 :], worst
            for i in range(length):
                small = (abs(r[i]) < 0.5) & (abs(r[i + 1]) < 0.5)
                above = (
                    r[i + 1] - r[i] if small else p[i + 1] * power_of_two(min(e[i + 1] - e[i], 1024)) - p[i]
                )
                column[i] = above / (1.0 + r[i] if small else p[i]) if reach[i] > j else 0.0
            for i in range(length):
                worst = max(worst, bits_of(abs(column[i])))
            if len(high) == 1 and len(starts) > 1 and worst > before:
                i = int(np.abs(column[:length]).argmax())
                where = j + 1 + i - reach[i]
            for piece in range(len(starts)):
                if lengths[piece] > j:
                    size = bits_of(abs(r[starts[piece]]) if e[starts[piece]] < 1000 else np.inf)
                    worst, where = max(worst, size), starts[piece] if size > worst else where
            if matrix.size:
                matrix[j, j] = r[0] if e[0] < 1000 else np.inf
                for i in range(length):
                    matrix[j, j + 1 + i] = column[i]
            r, p, e, lost = r[1:], p[1:], e[1:], drift[j + 1 :]
            own, own_low, ratio = delta[j + 1 :], delta_low[j + 1 :], leverage[j, j + 1 :]
            for i in range(length):
                apart = (own[i] - delta[i]) + (own_low[i] - delta_low[i])
                change = fma(apart, ratio[i], own_share * own[i]) if reach[i] > j else 0.0
                slip = 16 * U * (abs(apart * ratio[i]) + abs(change)) + unsure * (abs(ratio[i]) + 1.0)
                rounding = 16 * U * min(abs(r[i]) + abs(change), 0.5)
                lost[i] += slip / abs(1.0 + change) + rounding if reach[i] > j else 0.0
                mantissa, exponent = normalised(p[i] * (1.0 + change), e[i])
                whole = mantissa * power_of_two(min(exponent, 1023)) - 1.0
                small = (abs(r[i]) < 0.5) & (abs(change) < 0.5)
                r[i] = fma(r[i], change, r[i] + change) if small else whole
                p[i], e[i] = mantissa, exponent
        most = 0
        for i in range(count):
            most = max(most, bits_of(abs(drift[i])))
        largest[sample], relative = from_bits(worst), from_bits(most)
        total = 2.1 * relative * (1.0 + largest[sample]) + 4 * U * largest[sample]
        errors[sample] = total if relative < 1e-3 else np.inf
    return largest, errors, where
