"""Values of a two-way table: along x within each column, and then across the columns.

``surface.sums`` states the method and its bound, and does the same operations in NumPy for a few points.
Eight points of one cell go through together. A *series* holds six parts for each order of a Taylor series.
"""

from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, Floats, Integers, U
from . import lanes
from .jit import inline, kernel
from .lanes import WIDTH, Lanes, fma, load, spread, store

_TINY, _FLOOR, _LEAST_PRODUCT = 2.0**-960, 2.0**-500, 2.0**-600
_VALUE, _BOUND, _DATA, _INTERPOLATION, _PRODUCT, _SIZE = range(6)
_ORDER = 6 * WIDTH
_HIGH, _LOW, _SLACK, _WEIGHT, _TERM, _TERM_BOUND, _TERM_DATA = range(7)
_BLOCK = 1024
_KINDS = 1024
"""More than the cells of a run, and than the columns that a cell uses, so that one integer holds several."""


@kernel
def slots_among(headings: Floats, points: Floats) -> Integers:
    """2i for a point at heading i, and 2i − 1 for one just below it. A block is bisected in step."""
    slots, last = np.zeros(len(points), np.int64), len(headings) - 1
    for start in range(0, len(points), _BLOCK):
        found, x, count = slots[start : start + _BLOCK], points[start : start + _BLOCK], len(headings)
        while count > 1:
            half = count >> 1
            for p in range(len(x)):
                found[p] += half * (headings[np.uint64(found[p] + half - 1)] < x[p])
            count -= half
        for p in range(len(x)):
            above = found[p] + (headings[np.uint64(found[p])] < x[p])
            found[p] = 2 * above - (headings[np.uint64(min(above, last))] != x[p])
    return slots


@kernel
def sorted_by_cell(x_slots: Integers, y_slots: Integers, height: int, width: int, chosen: Integers) -> Any:
    """For each chosen point the number of its pair of slots, and its index. A counting sort on the former.

    With far more cells than points, neighbouring cells share a bucket, which loses nothing.
    """
    shift = 0
    while (height * width) >> shift > 2 * len(chosen) + 65_536:
        shift += 1
    starts, found = (
        np.zeros(((height * width) >> shift) + 2, np.uint32),
        np.empty((len(chosen), 2), np.uint32),
    )
    for p in chosen:
        starts[((x_slots[p] * width + y_slots[p]) >> shift) + 1] += 1
    for bucket in range(1, len(starts)):
        starts[bucket] += starts[bucket - 1]
    for p in chosen:
        key = x_slots[p] * width + y_slots[p]
        found[starts[key >> shift], 0], found[starts[key >> shift], 1] = key, p
        starts[key >> shift] += 1
    return found


@inline
def _size(value: Lanes) -> Lanes:
    return lanes.maximum(value, lanes.negated(value))


@inline
def _distance(run: Floats, k: int, point: Any) -> tuple[Lanes, Lanes]:
    h = (point[0] - run[_HIGH, np.uint64(k)]) + (point[1] - run[_LOW, np.uint64(k)])
    return h, _size(h) + run[_SLACK, np.uint64(k)]


@kernel
def _prepare(
    axis: Floats, index: Integers, first: int, count: int, unit: float, run: Floats, at: int
) -> None:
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
def _first_state() -> Any:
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
def _store_sums(series: Floats, at: int, stride: int, state: Any) -> None:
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
    for own in range(at + order * _ORDER, at - 1, -_ORDER):
        state = _stepped(_loaded(series, own), h, size, terms)
        for part in range(6):
            lower = load(series, own - _ORDER + part * WIDTH) * slope if own > at else spread(0.0)
            store(series, own + part * WIDTH, state[part] + lower)


@inline
def _reach(series: Floats, at: int, order: int, unit: float) -> Lanes:
    """What multiplies the next divided difference, which may itself change by its size over the run."""
    reach = load(series, at + _SIZE * WIDTH)
    for r in range(1, order + 1):
        reach = fma(reach, unit / 2, load(series, at + r * _ORDER + _SIZE * WIDTH))
    return reach


@inline
def _along(
    run: Floats, nodes: Any, unit: float, next_size: float, x: Any, order: int, out: Floats, at: int
) -> None:
    """The series of one column, for a derivative in x."""
    _start(out, at, order)
    for k in range(nodes[0], nodes[1]):
        h, size = _distance(run, k, (x[0] * unit, x[1] * unit))
        _step_series(
            out, at, order, h, size, unit, (run[_TERM, k], run[_TERM_BOUND, k], run[_TERM_DATA, k], 0.0)
        )
    for r in range(order - 1, order + 1):
        store(out, at + r * _ORDER + _INTERPOLATION * WIDTH, _reach(out, at, r, unit) * next_size)


@inline
def _products(run: Floats, nodes: Any, unit: float, x: Any, basis: Floats) -> Lanes:
    """For each node the product of the distances from the others, and its size. Returns the size of all."""
    point, product, reach = (x[0] * unit, x[1] * unit), spread(1.0), spread(1.0)
    for k in range(nodes[0], nodes[1]):
        h, size = _distance(run, k, point)
        _store_sums(basis, 4 * WIDTH * (k - nodes[0]), WIDTH, (product, reach, h, size))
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
def _dot(run: Floats, nodes: Any, basis: Floats) -> tuple[Lanes, Lanes, Lanes]:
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
    return value * factor, fma(_size(value), share, bound) * size, data * size, interpolation * size


@inline
def _added(a: Any, b: Any) -> Any:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]


@inline
def _across(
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
    point, state, share = (y[0] * unit, y[1] * unit), _first_state(), rate * (nodes[1] - nodes[0] + 4)
    (x_order, y_order), (factor, factor_size, tilt) = order, blend
    if y_order:
        _start(series, 0, y_order)
    for k in range(nodes[0], nodes[1]):
        own, weight = at + ((k - nodes[0]) * (x_order + 1) + x_order) * _ORDER, run[_WEIGHT, np.uint64(k)]
        terms = _weighted(passed, own, factor, factor_size, share)
        if x_order:
            terms = _added(terms, _weighted(passed, own - _ORDER, spread(tilt), spread(abs(tilt)), share))
        terms = (
            terms[0] * weight,
            (terms[1] + _FLOOR) * abs(weight),
            terms[2] * abs(weight),
            terms[3] * abs(weight),
        )
        h, size = _distance(run, k, point)
        if y_order:
            _step_series(series, 0, y_order, h, size, unit, terms)
        else:
            state = _stepped(state, h, size, terms)
    if y_order:
        return _loaded(series, y_order * _ORDER), _reach(series, 0, y_order, unit)
    return state, state[_SIZE]


@inline
def _smallest_corner(corners: Floats, x_slot: int, y_slot: int) -> float:
    smallest = np.inf
    for j in (y_slot >> 1, (y_slot + 1) >> 1):
        for i in (x_slot >> 1, (x_slot + 1) >> 1):
            smallest = corners[i, j] if abs(corners[i, j]) < abs(smallest) else smallest
    return smallest


@kernel
def look_up(
    columns: Any,
    rows: Any,
    cells: Any,
    axes: Any,
    order: Any,
    rate: float,
    points: Any,
    chosen: Any,
    sums: Floats,
) -> None:
    """Fill the lines of ``sums`` for the ``chosen`` points, in O(K_x·K_y) each.

    They come from :func:`sorted_by_cell`. The weights of a run cost O(K²), once for
    all the points of a cell. An empty array among the ``points`` stands for zeros.
    The bound holds wherever it is finite.
    """
    x_runs, x_first, x_count, x_unit, x_next, x_heading, x_entry, x_longest = columns[:8]
    y_runs, y_first, y_count, y_unit, y_next, y_heading, _, y_longest = rows[:8]
    (values, roundings, errors, corners), (x_axis, y_axis), x_order = cells, axes, order[0]
    ring, x_room, y_room, room = 2 * y_longest, x_longest + WIDTH, y_longest + WIDTH, len(chosen) + WIDTH
    along, across, held = np.zeros((7, ring * x_room)), np.zeros((4, 2 * y_room)), np.full(ring, -1)
    stride = (x_order + 1) * _ORDER
    passed, series = np.zeros(ring * stride), np.zeros((order[1] + 1) * _ORDER)
    placed, found, basis = np.zeros((4, room)), np.empty((4, room)), np.zeros(4 * WIDTH * x_longest)
    spots, kinds = np.empty(ring, np.int64), np.empty(ring, np.int64)
    for part in range(4):
        given = points[part]
        for p in range(len(chosen) if len(given) else 0):
            placed[part, p] = given[chosen[p, 1]]

    stop = 0
    while stop < len(chosen):
        start = stop
        while stop < len(chosen) and chosen[stop, 0] == chosen[start, 0]:
            stop += 1
        x_slot, y_slot = divmod(np.int64(chosen[start, 0]), len(y_runs))
        ends, reference = (x_slot >> 1, (x_slot + 1) >> 1), _smallest_corner(corners, x_slot, y_slot)
        width = (x_axis[0, ends[1]] - x_axis[0, ends[0]]) + (x_axis[1, ends[1]] - x_axis[1, ends[0]])
        sides = y_runs[y_slot, ends[0]], y_runs[y_slot, ends[1]]
        lefts = y_heading[y_first[sides[0]]], y_heading[y_first[sides[1]]]
        same = lefts[0] == lefts[1] and y_count[sides[0]] == y_count[sides[1]]
        for side in range(2 - same):
            run = sides[side]
            _prepare(y_axis, y_heading, y_first[run], y_count[run], y_unit[run], across, side * y_room)
        left, right = min(lefts), max(lefts[0] + y_count[sides[0]], lefts[1] + y_count[sides[1]])
        for j in range(left, right):
            run, spot = x_runs[x_slot, j], j % ring
            at = spots[j - left] = spot * x_room
            if held[spot] != run:  # the next cell along the row needs nearly the same columns
                held[spot] = run
                _prepare(x_axis, x_heading, x_first[run], x_count[run], x_unit[run], along, at)
            first, last = x_first[run], x_first[run] + x_count[run] - 1
            unbroken = x_heading[last] - x_heading[first] == last - first
            kind = (x_heading[first] * _KINDS + x_count[run]) if unbroken else -2 - j
            place = j - left
            while place and kinds[place - 1] > kind * _KINDS:
                kinds[place], place = kinds[place - 1], place - 1
            kinds[place] = kind * _KINDS + j - left
            share = rate * (x_count[run] + 3)
            for k in range(x_count[run]):
                cell, weight = x_entry[x_first[run] + k], along[_WEIGHT, at + k]
                value = values[cell] - reference
                along[_TERM, at + k] = weight * value
                along[_TERM_BOUND, at + k] = abs(weight) * (share * abs(value) + roundings[cell] + _FLOOR)
                along[_TERM_DATA, at + k] = abs(weight) * errors[cell]

        # Lanes past the cell's last point give nonsense, which the next cell overwrites.
        for batch in range(start, stop, WIDTH):
            x = load(placed, batch), load(placed, room + batch)
            y = load(placed, 2 * room + batch), load(placed, 3 * room + batch)
            total, reach, last_kind = _first_state()[:4], spread(0.0), -1
            for n in range(right - left):
                kind, j = divmod(kinds[n], _KINDS)
                run, at = x_runs[x_slot, left + j], spots[j]
                nodes = at, at + x_count[run]
                if x_order:
                    _along(along, nodes, x_unit[run], x_next[run], x, x_order, passed, j * stride)
                    continue
                if kind != last_kind:  # columns with the same rows share these
                    reach, last_kind = _products(along, nodes, x_unit[run], x, basis), kind
                value, bound, data = _dot(along, nodes, basis)
                _store_sums(passed, j * stride, WIDTH, (value, bound, data, reach * x_next[run]))
            for side in range(2):
                run, sign = sides[side], 2.0 * side - 1
                h, size = _distance(x_axis, ends[1 - side], x)
                if side == 0 or not same:
                    blend = (
                        (spread(1.0), spread(1.0), 0.0)
                        if same
                        else (h / (sign * width), size / width, sign / width)
                    )
                    nodes, at = (side * y_room, side * y_room + y_count[run]), (lefts[side] - left) * stride
                    state, reach = _across(
                        across, nodes, y_unit[run], rate, y, order, blend, passed, at, series
                    )
                    total = _added(total, state)
                shares = spread(0.5 / (width / 2) ** x_order if width else 0.5)
                shares = _size(h) / width if width and not x_order else shares
                total = total[0], total[1], total[2], fma(reach * shares, y_next[run], total[3])
            value = total[0] + (0.0 if x_order or order[1] else reference)
            bound = fma(_size(value), U, total[1]) * ROUND_UP
            _store_sums(found, batch, room, (value, bound, total[2], total[3]))
    for p in range(len(chosen)):
        for part in range(4):
            sums[chosen[p, 1], part] = found[part, p]
