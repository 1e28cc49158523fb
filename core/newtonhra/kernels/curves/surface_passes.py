"""The steps of the two passes of ``kernels.curves.surface``, for eight points of one cell.

A *state* is the value, its three errors, the product of the distances so far, and that product's size.
A *series* holds a state for each order of a Taylor series.
"""

from typing import Any

import numpy as np

from ...doubles import Floats, Integers
from ..jit import inline, kernel
from ..numbers import lanes
from ..numbers.lanes import WIDTH, Lanes, fma, load, spread, store

_TINY, _FLOOR, _LEAST_PRODUCT = 2.0**-960, 2.0**-500, 2.0**-600
_VALUE, _BOUND, _DATA, _INTERPOLATION, _PRODUCT, _SIZE = range(6)
SERIES_STEP = 6 * WIDTH
_HIGH, _LOW, _SLACK, _WEIGHT, _TERM, _TERM_BOUND, _TERM_DATA = range(7)


@inline
def magnitude(value: Lanes) -> Lanes:
    return lanes.maximum(value, lanes.negated(value))


@inline
def distance(run: Floats, k: int, point: Any) -> tuple[Lanes, Lanes]:
    h = (point[0] - run[_HIGH, np.uint64(k)]) + (point[1] - run[_LOW, np.uint64(k)])
    return h, magnitude(h) + run[_SLACK, np.uint64(k)]


@kernel
def prepare(axis: Floats, index: Integers, first: int, count: int, unit: float, run: Floats, at: int) -> None:
    """A run's headings times its unit, and their barycentric weights, as rows of ``run`` from ``at`` on."""
    room = run.shape[1]
    for k in range(count):
        for row in range(3):
            run[row, at + k] = axis[row, index[first + k]] * unit
    for k in range(at, at + count, WIDTH):
        high, low, product = load(run, _HIGH * room + k), load(run, _LOW * room + k), spread(1.0)
        for other in range(at, at + count):
            gap = (high - run[_HIGH, other]) + (low - run[_LOW, other])
            product = product * lanes.if_zero(gap, 1.0, gap)
        store(run, _WEIGHT * room + k, product)
    for k in range(at, at + count):
        run[_WEIGHT, k] = 1 / run[_WEIGHT, k] if abs(run[_WEIGHT, k]) >= _LEAST_PRODUCT else np.nan


@inline
def set_terms(
    run: Floats, at: int, entries: Integers, first: int, count: int, cells: Any, reference: float, rate: float
) -> None:
    """Weight times value, for the cells of a prepared run; and the same for their roundings and errors."""
    values, roundings, errors, _ = cells
    for k in range(count):
        own, cell = np.uint64(at + k), np.uint64(entries[np.uint64(first + k)])
        weight, value = run[_WEIGHT, own], values[cell] - reference
        run[_TERM, own] = weight * value
        run[_TERM_BOUND, own] = abs(weight) * (rate * (count + 3) * abs(value) + roundings[cell] + _FLOOR)
        run[_TERM_DATA, own] = abs(weight) * errors[cell]


@inline
def first_state() -> Any:
    return spread(0.0), spread(0.0), spread(0.0), spread(0.0), spread(1.0), spread(1.0)


@inline
def _stepped(state: Any, h: Lanes, size: Lanes, terms: Any) -> Any:
    """One more node: sum = sum·h + term·product, and product = product·h. The errors take magnitudes."""
    value, bound, data, interpolation, product, reach = state
    return (
        value * h + product * terms[_VALUE],
        fma(bound, size, fma(reach, terms[_BOUND], _TINY)),
        fma(data, size, reach * terms[_DATA]),
        fma(interpolation, size, reach * terms[_INTERPOLATION]),
        product * h,
        fma(reach, size, _TINY),
    )


@inline
def _loaded(series: Floats, at: int) -> Any:
    value, bound, data = load(series, at), load(series, at + WIDTH), load(series, at + 2 * WIDTH)
    return (
        value,
        bound,
        data,
        load(series, at + 3 * WIDTH),
        load(series, at + 4 * WIDTH),
        load(series, at + 5 * WIDTH),
    )


@inline
def store_sums(series: Floats, at: int, stride: int, state: Any) -> None:
    store(series, at, state[_VALUE])
    store(series, at + stride, state[_BOUND])
    store(series, at + 2 * stride, state[_DATA])
    store(series, at + 3 * stride, state[_INTERPOLATION])


@inline
def _start(series: Floats, at: int, order: int) -> None:
    for part in range(6 * (order + 1)):
        store(series, at + part * WIDTH, spread(1.0 if _PRODUCT <= part <= _SIZE else 0.0))


@inline
def _step_series(
    series: Floats, at: int, order: int, h: Lanes, size: Lanes, slope: float, terms: Any
) -> None:
    """:func:`_stepped` where h is h + slope·ε."""
    for own in range(at + order * SERIES_STEP, at - 1, -SERIES_STEP):
        state = _stepped(_loaded(series, own), h, size, terms)
        for part in range(6):
            lower = load(series, own - SERIES_STEP + part * WIDTH) * slope if own > at else spread(0.0)
            store(series, own + part * WIDTH, state[part] + lower)


@inline
def _reach(series: Floats, at: int, order: int, unit: float) -> Lanes:
    """What multiplies the next divided difference, which may itself change by its size over the run."""
    reach = load(series, at + _SIZE * WIDTH)
    for r in range(1, order + 1):
        reach = fma(reach, unit / 2, load(series, at + r * SERIES_STEP + _SIZE * WIDTH))
    return reach


@inline
def along_column(
    run: Floats, nodes: Any, unit: float, next_size: float, x: Any, order: int, out: Floats, at: int
) -> None:
    """The series of one column, for a derivative in x."""
    _start(out, at, order)
    for k in range(nodes[0], nodes[1]):
        h, size = distance(run, k, (x[0] * unit, x[1] * unit))
        _step_series(
            out, at, order, h, size, unit, (run[_TERM, k], run[_TERM_BOUND, k], run[_TERM_DATA, k], 0.0)
        )
    for r in range(order - 1, order + 1):
        store(out, at + r * SERIES_STEP + _INTERPOLATION * WIDTH, _reach(out, at, r, unit) * next_size)


@inline
def basis_products(run: Floats, nodes: Any, unit: float, x: Any, basis: Floats) -> Lanes:
    """For each node the product of the distances from the others, and its size. Returns the size of all."""
    point, product, reach = (x[0] * unit, x[1] * unit), spread(1.0), spread(1.0)
    for k in range(nodes[0], nodes[1]):
        h, size = distance(run, k, point)
        store_sums(basis, 4 * WIDTH * (k - nodes[0]), WIDTH, (product, reach, h, size))
        product, reach = product * h, fma(reach, size, _TINY)
    later, later_reach = spread(1.0), spread(1.0)
    for at in range(4 * WIDTH * (nodes[1] - nodes[0] - 1), -1, -4 * WIDTH):
        store(basis, at, load(basis, at) * later)
        store(basis, at + WIDTH, fma(load(basis, at + WIDTH), later_reach, _TINY))
        later, later_reach = (
            later * load(basis, at + 2 * WIDTH),
            fma(later_reach, load(basis, at + 3 * WIDTH), _TINY),
        )
    return reach


@inline
def basis_sums(run: Floats, nodes: Any, basis: Floats) -> tuple[Lanes, Lanes, Lanes]:
    value, bound, data, at = spread(0.0), spread(_TINY), spread(0.0), 0
    for k in range(np.uint64(nodes[0]), np.uint64(nodes[1])):
        size = load(basis, at + WIDTH)
        value = value + load(basis, at) * run[_TERM, k]
        bound, data = fma(size, run[_TERM_BOUND, k], bound), fma(size, run[_TERM_DATA, k], data)
        at += 4 * WIDTH
    return value, bound, data


@inline
def _weighted(passed: Floats, at: int, factor: Lanes, size: Lanes, share: float) -> Any:
    """A result of the first pass as a term of the second."""
    value, bound, data, interpolation, _, _ = _loaded(passed, at)
    return value * factor, fma(magnitude(value), share, bound) * size, data * size, interpolation * size


@inline
def added(a: Any, b: Any) -> Any:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]


@inline
def across_columns(
    run: Floats,
    nodes: Any,
    unit: float,
    rate: float,
    y: Any,
    order: Any,
    blend: Any,
    passed: Floats,
    at: int,
    series: Floats,
) -> tuple[Any, Lanes]:
    """The sums over the columns of one row's run, times that row's blend; and the reach of its next term."""
    point, state, share = (y[0] * unit, y[1] * unit), first_state(), rate * (nodes[1] - nodes[0] + 4)
    (x_order, y_order), (factor, factor_size, tilt) = order, blend
    if y_order:
        _start(series, 0, y_order)
    for k in range(nodes[0], nodes[1]):
        own, weight = (
            at + ((k - nodes[0]) * (x_order + 1) + x_order) * SERIES_STEP,
            run[_WEIGHT, np.uint64(k)],
        )
        terms = _weighted(passed, own, factor, factor_size, share)
        if x_order:
            terms = added(terms, _weighted(passed, own - SERIES_STEP, spread(tilt), spread(abs(tilt)), share))
        terms = (
            terms[0] * weight,
            (terms[1] + _FLOOR) * abs(weight),
            terms[2] * abs(weight),
            terms[3] * abs(weight),
        )
        h, size = distance(run, k, point)
        if y_order:
            _step_series(series, 0, y_order, h, size, unit, terms)
        else:
            state = _stepped(state, h, size, terms)
    if y_order:
        return _loaded(series, y_order * SERIES_STEP), _reach(series, 0, y_order, unit)
    return state, state[_SIZE]
