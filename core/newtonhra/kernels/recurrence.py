"""The divided-difference recurrence in 53-bit arithmetic with a wide exponent."""

import numpy as np

from ..wide import Floats, Integers
from .jit import inline, kernel
from .wide_ops import Pair, aligned_sum, normalised


@inline
def _quotient(later: Pair, earlier: Pair, gap: float, scale: int) -> Pair:
    difference, exponent = aligned_sum(later, (-earlier[0], earlier[1]))
    return normalised(difference / gap, exponent - scale)


@kernel
def divided_differences(
    nodes: Floats, scale: int, mantissa: Floats, exponent: Integers
) -> tuple[Floats, Integers]:
    """d[i,k] = (d[i+1,k−1] − d[i,k−1]) / (t[i+k] − t[i]), in O(N²) time and O(N) memory.

    Returns two rows: the coefficients d[0,k], and the table's last entries d[n−k,k]. For ordered nodes and
    alternating values, order k has a relative error of at most γ(3k) (Theorem 1).
    """
    count = len(mantissa)
    edge, edge_exponent = np.empty((2, count)), np.empty((2, count), np.int64)
    old, old_exponent = mantissa.copy(), exponent.copy()
    new, new_exponent = np.empty(count), np.empty(count, np.int64)
    high, low = nodes[0], nodes[1]
    for order in range(count):
        length = count - order
        edge[0, order], edge_exponent[0, order] = old[0], old_exponent[0]
        edge[1, order], edge_exponent[1, order] = old[length - 1], old_exponent[length - 1]
        # Slices that start at 0 let the loop vectorise.
        far_high, far_low = high[order + 1 :], low[order + 1 :]
        for i in range(length - 1):
            gap = (far_high[i] - high[i]) + (far_low[i] - low[i])
            later = old[i + 1], old_exponent[i + 1]
            new[i], new_exponent[i] = _quotient(later, (old[i], old_exponent[i]), gap, scale)
        old, new, old_exponent, new_exponent = new, old, new_exponent, old_exponent
    return edge, edge_exponent


@kernel
def extend_edge(nodes: Floats, scale: int, mantissa: Floats, exponent: Integers) -> None:
    """The table's last entries after one more node, in O(N).

    On entry the arrays hold the new value, then the old last entries. They are overwritten with the new ones.
    """
    last = len(mantissa) - 1
    for order in range(1, last + 1):
        gap = (nodes[0, last] - nodes[0, last - order]) + (nodes[1, last] - nodes[1, last - order])
        later = mantissa[order - 1], exponent[order - 1]
        mantissa[order], exponent[order] = _quotient(later, (mantissa[order], exponent[order]), gap, scale)
