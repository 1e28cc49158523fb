"""BD(L), elimination with it, and the closed-form inverse. Matrices are mantissas and exponents."""

import numpy as np

from ...doubles import ZERO_EXPONENT, Floats, Integers
from ..jit import fma, inline, kernel
from ..numbers import triple
from ..numbers.triple import Triple
from ..numbers.wide_ops import add, normalised
from .weights import multiply_by_gaps


@inline
def _rounded_quotient(above: Triple, below: Triple) -> float:
    """Within u·(1 + 16u)."""
    reciprocal = 1.0 / below[0]
    quotient = above[0] * reciprocal
    residual = fma(-quotient, below[1], fma(-quotient, below[0], above[0]) + above[1])
    return fma(residual, reciprocal, quotient)


@kernel
def accurate_bd(nodes: Floats, scale: int) -> tuple[Floats, Integers]:
    """BD(L) with each entry rounded once, for any order of the nodes (Theorem 2). O(N²).

    With Q[i,j] = ∏ (t[i] − t[i−k]) over k = 1..j, carried in triple-double, the multipliers are
    Q[i,j] / Q[i−1,j] and the pivots are Q[i,i].
    """
    count = nodes.shape[1]
    mantissa, exponent = np.zeros((count, count)), np.full((count, count), ZERO_EXPONENT)
    product, shift = np.zeros((3, count)), np.zeros(count, np.int64)
    product[0] = 1.0
    for j in range(count):
        mantissa[j, j], exponent[j, j] = normalised(product[0, j] + product[1, j], shift[j] + j * scale)
        for i in range(count - 1, j, -1):
            above, below = triple.load(product, i), triple.load(product, i - 1)
            entry = _rounded_quotient(above, below)
            mantissa[i, j], exponent[i, j] = normalised(entry, shift[i] - shift[i - 1])
            gap = triple.subtract(triple.load(nodes, i), triple.load(nodes, i - j - 1))
            longer, shift[i] = triple.normalised(triple.multiply(above, gap), shift[i])
            triple.store(product, i, longer)
    return mantissa, exponent


@kernel
def eliminate(
    bd: Floats, bd_exponent: Integers, x: Floats, exponent: Integers, start: int, stop: int, banded: bool
) -> None:
    """X[i] −= B[i,j]·X[i−1], for j in start..stop and i from n down to j + 1.

    All j together apply the inverse of the lower factors, in O(N²) for a column. With positive multipliers
    and alternating columns no digits cancel (Corollary 2). ``banded`` says that X began as the identity.
    """
    for j in range(start, stop):
        for i in range(len(bd) - 1, j, -1):
            first, last = (i - j - 1, i) if banded else (0, x.shape[1])
            factor, shift = -bd[i, j], bd_exponent[i, j]
            row, row_exponent = x[i, first:last], exponent[i, first:last]
            source, source_exponent = x[i - 1, first:last], exponent[i - 1, first:last]
            for c in range(last - first):
                product = factor * source[c], shift + source_exponent[c]
                row[c], row_exponent[c] = add((row[c], row_exponent[c]), product)


@kernel
def closed_form_inverse(nodes: Floats, scale: int) -> tuple[Floats, Integers]:
    """X[k,j] = 1 / ∏ (t[j] − t[i]) over i ≤ k, i ≠ j, for any order of the nodes. O(N²).

    Only nodes are subtracted and the products are carried in triple-double, so each entry is rounded once.
    """
    count = nodes.shape[1]
    mantissa, exponent = np.zeros((count, count)), np.zeros((count, count), np.int64)
    product, shift = np.zeros((3, count)), np.zeros(count, np.int64)
    product[0] = 1.0
    for k in range(count):
        multiply_by_gaps(nodes, product, shift, k, count)
        row, row_exponent, power = mantissa[k], exponent[k], k * scale
        for j in range(k + 1):
            row[j], row_exponent[j] = (
                _rounded_quotient((1.0, 0.0, 0.0), triple.load(product, j)),
                -shift[j] - power,
            )
    return mantissa, exponent
