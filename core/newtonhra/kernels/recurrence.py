"""The divided-difference recurrence in 53-bit arithmetic with a wide exponent."""

import numpy as np

from ..wide import Floats, Integers
from . import lanes
from .jit import kernel
from .lanes import WIDTH, load, power_of_two, store
from .wide_ops import aligned_sum, normalised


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
    plane = count + WIDTH + 1
    row, t = np.zeros(2 * plane), np.zeros(2 * plane)
    for i in range(count):
        row[i], row[plane + i], t[i], t[plane + i] = mantissa[i], exponent[i], nodes[0, i], nodes[1, i]
    for order in range(count):
        last = count - 1 - order
        edge[0, order], edge_exponent[0, order] = row[0], row[plane]
        edge[1, order], edge_exponent[1, order] = row[last], row[plane + last]
        for i in range(0, last, WIDTH):
            j = i + order + 1
            gap = (load(t, j) - load(t, i)) + (load(t, plane + j) - load(t, plane + i))
            earlier, later = load(row, plane + i), load(row, plane + i + 1)
            top = lanes.maximum(earlier, later)
            difference = load(row, i + 1) * power_of_two(later - top) - load(row, i) * power_of_two(
                earlier - top
            )
            quotient = difference / gap
            factor, shifted = lanes.rescaling(quotient, top - float(scale))
            store(row, i, quotient * factor)
            store(row, plane + i, shifted)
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
        difference, top = aligned_sum(later, (-mantissa[order], exponent[order]))
        mantissa[order], exponent[order] = normalised(difference / gap, top - scale)
