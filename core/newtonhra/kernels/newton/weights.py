"""Barycentric weights, and Newton coefficients from them, in triple-double arithmetic."""

import numpy as np

from ...doubles import ZERO_EXPONENT, Floats, Integers
from ..jit import kernel, power_of_two
from ..numbers import triple
from ..numbers.triple import load, store


@kernel
def multiply_by_gaps(nodes: Floats, terms: Floats, exponent: Integers, node: int, count: int) -> None:
    """terms[j] *= t[j] − t[node], for each j < count other than node."""
    centre = load(nodes, node)
    for j in range(count):
        high, middle, low = triple.subtract(load(nodes, j), centre)
        product = triple.multiply(load(terms, j), (1.0 if j == node else high, middle, low))
        product, exponent[j] = triple.normalised(product, exponent[j])
        store(terms, j, product)


@kernel
def gap_products(nodes: Floats, terms: Floats, exponent: Integers, start: int, stop: int) -> None:
    """terms[j] *= ∏ (t[j] − t[i]) over start ≤ i < stop, i ≠ j."""
    for node in range(start, stop):
        multiply_by_gaps(nodes, terms, exponent, node, len(exponent))


@kernel
def quotients(above: Floats, below: Floats, exponent: Integers) -> Floats:
    """above / below, normalised; ``exponent`` holds the quotients' exponents and is adjusted."""
    result = np.empty_like(above)
    for j in range(len(exponent)):
        quotient = triple.multiply(load(above, j), triple.reciprocal(load(below, j)))
        quotient, exponent[j] = triple.normalised(quotient, exponent[j])
        store(result, j, quotient)
    return result


@kernel
def coefficient_sums(
    nodes: Floats, terms: Floats, exponent: Integers, start: int, stop: int, sums: Floats, tops: Integers
) -> None:
    """d[k] = Σ X[k,j]·f[j] for k from stop − 1 down to start, where X is the inverse of L.

    ``terms`` enters as X[stop−1,j]·f[j] and steps back by X[k−1,j] = X[k,j]·(t[j] − t[k]). The rows of
    ``sums`` receive d[k], what its rounding left out, and Σ|X[k,j]·f[j]|, each over 2^tops[k]. The error is a
    small multiple of that last sum for any order of the nodes, which the recurrence cannot promise. O(N²).
    """
    near, far = np.empty((4, stop)), np.empty((4, stop))
    for k in range(stop - 1, start - 1, -1):
        count = k + 1
        top = ZERO_EXPONENT
        for j in range(count):
            top = max(top, exponent[j])
        for j in range(count):
            term = triple.scaled(load(terms, j), power_of_two(exponent[j] - top))
            store(near, j, term)
            near[3, j] = abs(term[0])
        while count > 1:  # pairwise, so each term meets only log2(N) sums
            pairs = count // 2
            count -= pairs
            for part in range(4):
                upper = near[part, count:]
                for j in range(pairs):
                    far[part, j] = upper[j]
            for j in range(pairs):
                store(near, j, triple.add(load(near, j), load(far, j)))
                near[3, j] += far[3, j]
        sums[0, k], sums[1, k] = triple.rounded(load(near, 0))
        sums[2, k], tops[k] = near[3, 0], top
        multiply_by_gaps(nodes, terms, exponent, k, k)
