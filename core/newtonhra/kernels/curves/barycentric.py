"""The first barycentric form without a division: s = s·h + c[j]·l, then l = l·h, with h = x − t[j]."""

import numpy as np

from ...doubles import Floats, Integers, U
from ..jit import exponent_of, fma, inline, kernel, power_of_two
from ..numbers import triple
from ..numbers.triple import Triple, load, store

_LANES = 256
_NODES_PER_RESCALING = 8
# Added to every majorant, so that an underflow is smaller than a rounding error.
_FLOOR = 2.0**-900
_VALUE, _PRODUCT, _LEBESGUE, _NEAREST, _HIGH, _LOW = (row * _LANES for row in range(6))


@inline
def _absorb(state: Floats, shift: Integers, table: Floats, first: int, width: int, split: bool) -> None:
    for p in range(_LANES):
        value, product, lebesgue = state[_VALUE + p], state[_PRODUCT + p], state[_LEBESGUE + p]
        nearest = state[_NEAREST + p]
        for k in range(width):
            j = np.uint64(first + k)
            h = state[_HIGH + p] - table[0, j]
            if split:
                h += state[_LOW + p] - table[1, j]
            distance = abs(h)
            nearest = distance if distance < nearest else nearest
            value = fma(value, h, table[2, j] * product)
            lebesgue = fma(lebesgue, distance, table[3, j] * abs(product))
            product *= h
        size = exponent_of(product)
        factor = power_of_two(-size)
        state[_VALUE + p], state[_PRODUCT + p] = value * factor, product * factor
        state[_LEBESGUE + p], state[_NEAREST + p] = lebesgue * factor, nearest
        shift[p] += size


@kernel
def evaluate(
    table: Floats, high: Floats, low: Floats, split: bool, power: int, values: Floats, lebesgue: Floats
) -> None:
    """Values and the Lebesgue function Λ in doubles, in O(N) for a point.

    The rows of ``table`` are the nodes' high and low parts, w·f and |w|, the last two over 2^power. The error
    is at most γ(3.1·N + 4)·Λ(x)·max|f|. Λ is NaN where that may fail: beside a node, or far out of range.
    """
    count = table.shape[1]
    grouped = count - count % _NODES_PER_RESCALING
    state, shift = np.empty(6 * _LANES), np.empty(_LANES, np.int64)
    for start in range(0, len(high), _LANES):
        for p in range(_LANES):
            point = min(start + p, len(high) - 1)
            state[_VALUE + p], state[_PRODUCT + p], state[_LEBESGUE + p] = 0.0, 1.0, 0.0
            state[_NEAREST + p], shift[p] = np.inf, power
            state[_HIGH + p], state[_LOW + p] = high[point], (low[point] if split else 0.0)
        for first in range(0, grouped, _NODES_PER_RESCALING):
            if split:
                _absorb(state, shift, table, first, _NODES_PER_RESCALING, True)
            else:
                _absorb(state, shift, table, first, _NODES_PER_RESCALING, False)
        for first in range(grouped, count):
            _absorb(state, shift, table, first, 1, True)
        block_values, block_lebesgue = values[start:], lebesgue[start:]
        for p in range(min(_LANES, len(high) - start)):
            size = abs(state[_HIGH + p])
            sound = (state[_NEAREST + p] >= max(2.0**-40 * size, 2.0**-70)) & (size < 2.0**30)
            factor = power_of_two(shift[p]) if sound & (abs(shift[p]) < 800) else np.nan
            block_values[p], block_lebesgue[p] = state[_VALUE + p] * factor, state[_LEBESGUE + p] * factor


@kernel
def _add_product(target: Floats, a: Floats, b: Floats, addend: Floats, lanes: int) -> None:
    """target = a·b + addend, on triple-doubles whose fourth row is their majorant."""
    for p in range(lanes):
        store(target, p, triple.add(triple.multiply(load(a, p), load(b, p)), load(addend, p)))
    for p in range(lanes):
        target[3, p] = a[3, p] * b[3, p] + addend[3, p] + _FLOOR


@inline
def _times_factor(new: Floats, old: Floats, h: Floats, zero: Floats, lanes: int) -> None:
    """new = old·(h + ε), as a series in ε."""
    for k in range(len(old)):
        _add_product(new[k], old[k], h, old[k - 1] if k else zero, lanes)


@inline
def _fill(rows: Floats, value: Triple, majorant: float, lanes: int) -> None:
    for p in range(lanes):
        store(rows, p, value)
        rows[3, p] = majorant


@kernel
def evaluate_finely(
    nodes: Floats, multiplicity: Integers, numerators: Floats, points: Floats, order: int
) -> tuple[Floats, Integers]:
    """The Taylor coefficient of the given order at each point, in triple-double. O(N·order) for a point.

    The same form runs on series in ε at x + ε, so it holds at the nodes too. A node of multiplicity m brings
    m numerators, highest power first, each with a majorant in the fourth row. Returns the rounded result,
    what the rounding left out, the majorant and the summed relative error of the h; and a common exponent.
    """
    total = points.shape[1]
    result, exponent = np.zeros((4, total)), np.zeros(total, np.int64)
    shape = (order + 1, 4, 64)
    value, product, spare = np.empty(shape), np.empty(shape), np.empty(shape)
    h, numerator, zero = np.empty(shape[1:]), np.empty(shape[1:]), np.zeros(shape[1:])
    x, factor = np.empty(shape[1:]), np.empty(shape[2])
    for start in range(0, total, shape[2]):
        lanes = min(shape[2], total - start)
        drift, shift = result[3, start:], exponent[start:]
        value.fill(0.0)
        product.fill(0.0)
        _fill(product[0], (1.0, 0.0, 0.0), 1.0, lanes)
        for p in range(lanes):
            store(x, p, load(points, start + p))
        condition = 0
        for j in range(len(multiplicity)):
            node = load(nodes, j)
            for p in range(lanes):
                store(h, p, triple.subtract(load(x, p), node))
            for p in range(lanes):
                size = abs(x[0, p]) + abs(node[0])
                h[3, p] = abs(h[0, p]) + 2.0**-40 * size + _FLOOR
                drift[p] += multiplicity[j] * 32 * U**3 * size / h[3, p]
            for _ in range(multiplicity[j]):
                _times_factor(spare, value, h, zero, lanes)
                _fill(numerator, load(numerators, condition), numerators[3, condition] + _FLOOR, lanes)
                for k in range(order + 1):
                    _add_product(value[k], product[k], numerator, spare[k], lanes)
                condition += 1
            for _ in range(multiplicity[j]):
                _times_factor(spare, product, h, zero, lanes)
                product, spare = spare, product
            for p in range(lanes):
                size = exponent_of(max(product[0, 3, p], product[min(order, j + 1), 3, p]))
                factor[p] = power_of_two(-size) if size < 1000 else np.nan
                shift[p] += size
            for k in range(order + 1):
                for part in range(4):
                    floor = _FLOOR if part == 3 else 0.0
                    for p in range(lanes):
                        value[k, part, p] = value[k, part, p] * factor[p] + floor
                        product[k, part, p] = product[k, part, p] * factor[p] + floor
        for p in range(lanes):
            result[0, start + p], result[1, start + p] = triple.rounded(load(value[order], p))
            result[2, start + p] = value[order, 3, p]
    return result, exponent
