"""The divided-difference recurrence in 53-bit arithmetic with a wide exponent."""

import numpy as np

from ...doubles import Floats, Integers
from .. import jit
from ..jit import kernel
from ..numbers import lanes
from ..numbers.lanes import WIDTH, load, power_of_two, store
from ..numbers.wide_ops import aligned_sum, normalised

_SMALLEST = 2.0**-700


@kernel
def _aligned_copy(values: Floats) -> Floats:
    """A copy that starts on a cache line and ends in spare entries."""
    room = np.zeros(len(values) + 2 * WIDTH + 1)
    copy = room[-(np.intp(room.ctypes.data) // 8) % WIDTH :]
    for i in range(len(values)):
        copy[i] = values[i]
    return copy


@kernel
def on_one_scale(
    nodes: Floats, scale: int, split: bool, mantissa: Floats, exponent: Integers
) -> tuple[Floats, Integers, bool]:
    """:func:`divided_differences` to the same bits, but faster: a whole order shares one exponent.

    The last result says whether the entries stayed in range. If not, the others are void. An overflow reaches
    the last coefficient. No gap is above 1, so without cancellation only a rescaling can underflow.
    Without ``split``, the nodes' low parts are taken as zero.
    """
    count, shift = len(mantissa), exponent.max()
    edge, edge_exponent = np.empty((2, count)), np.empty((2, count), np.int64)
    row, high, low = _aligned_copy(mantissa), _aligned_copy(nodes[0]), _aligned_copy(nodes[1])
    underflows = 0
    for i in range(count):
        row[i] *= jit.power_of_two(exponent[i] - shift)
        underflows += (mantissa[i] != 0) & (abs(row[i]) < _SMALLEST)
    for order in range(count):
        last, drift = count - 1 - order, jit.exponent_of(row[0])
        if 300 < abs(drift) < 1000:
            shift += drift
            for i in range(last + 1):
                entry = row[i] * jit.power_of_two(-drift)
                underflows += (row[i] != 0) & (abs(entry) < _SMALLEST)
                row[i] = entry
        edge[0, order], edge[1, order] = row[0], row[last]
        edge_exponent[0, order] = edge_exponent[1, order] = shift - order * scale
        for i in range(0, last, WIDTH):
            gap = load(high, i + order + 1) - load(high, i)
            if split:
                gap = gap + (load(low, i + order + 1) - load(low, i))
            store(row, i, (load(row, i + 1) - load(row, i)) / gap)
    return edge, edge_exponent, underflows == 0 and np.isfinite(row[0])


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
