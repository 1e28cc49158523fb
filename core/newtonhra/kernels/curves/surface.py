"""Values of a two-way table: along x within each column, and then across the columns.

``surface.sums`` states the method and its bound, and does the same operations in NumPy for a few points.
"""

from typing import Any

import numpy as np

from ...doubles import ROUND_UP, Floats, Integers, U
from ..jit import inline, kernel
from ..numbers.lanes import WIDTH, fma, load, spread
from .surface_passes import (
    SERIES_STEP,
    across_columns,
    added,
    along_column,
    basis_products,
    basis_sums,
    distance,
    first_state,
    magnitude,
    prepare,
    set_terms,
    store_sums,
)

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


@kernel
def _scratch(count: int) -> Floats:
    """Zeros that start on a cache line, so that no load of eight straddles two."""
    room = np.zeros(count + WIDTH)
    return room[-(np.intp(room.ctypes.data) // 8) % WIDTH :]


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

    They come from :func:`sorted_by_cell`. The weights of a run cost O(K²), once for all the points of a
    cell. An empty array among the ``points`` stands for zeros. The bound holds wherever it is finite.
    """
    x_runs, x_first, x_count, x_unit, x_next, x_heading, x_entry, x_longest = columns[:8]
    y_runs, y_first, y_count, y_unit, y_next, y_heading, _, y_longest = rows[:8]
    corners, (x_axis, y_axis), x_order = cells[3], axes, order[0]
    ring, x_room, y_room, room = 2 * y_longest, x_longest + WIDTH, y_longest + WIDTH, len(chosen) + WIDTH
    along, across, held = np.zeros((7, ring * x_room)), np.zeros((4, 2 * y_room)), np.full(ring, -1)
    stride = (x_order + 1) * SERIES_STEP
    passed, series = _scratch(ring * stride), _scratch((order[1] + 1) * SERIES_STEP)
    placed, found, basis = np.zeros((4, room)), np.empty((4, room)), _scratch(4 * WIDTH * x_longest)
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
            prepare(y_axis, y_heading, y_first[run], y_count[run], y_unit[run], across, side * y_room)
        left, right = min(lefts), max(lefts[0] + y_count[sides[0]], lefts[1] + y_count[sides[1]])
        for j in range(left, right):
            run, spot = x_runs[x_slot, j], j % ring
            at = spots[j - left] = spot * x_room
            if held[spot] != run:  # the next cell along the row needs nearly the same columns
                held[spot] = run
                prepare(x_axis, x_heading, x_first[run], x_count[run], x_unit[run], along, at)
            first, last = x_first[run], x_first[run] + x_count[run] - 1
            unbroken = x_heading[last] - x_heading[first] == last - first
            kind = (x_heading[first] * _KINDS + x_count[run]) if unbroken else -2 - j
            place = j - left
            while place and kinds[place - 1] > kind * _KINDS:
                kinds[place], place = kinds[place - 1], place - 1
            kinds[place] = kind * _KINDS + j - left
            set_terms(along, at, x_entry, first, x_count[run], cells, reference, rate)

        # Lanes past the cell's last point give nonsense, which the next cell overwrites.
        for batch in range(start, stop, WIDTH):
            x = load(placed, batch), load(placed, room + batch)
            y = load(placed, 2 * room + batch), load(placed, 3 * room + batch)
            total, reach, last_kind = first_state()[:4], spread(0.0), -1
            for n in range(right - left):
                kind, j = kinds[n] // _KINDS, kinds[n] % _KINDS
                run, at = np.uint64(x_runs[np.uint64(x_slot), np.uint64(left + j)]), spots[np.uint64(j)]
                nodes = at, at + x_count[run]
                if x_order:
                    along_column(along, nodes, x_unit[run], x_next[run], x, x_order, passed, j * stride)
                    continue
                if kind != last_kind:  # columns with the same rows share these
                    reach, last_kind = basis_products(along, nodes, x_unit[run], x, basis), kind
                value, bound, data = basis_sums(along, nodes, basis)
                store_sums(passed, j * stride, WIDTH, (value, bound, data, reach * x_next[run]))
            for side in range(2):
                run, sign = sides[side], 2.0 * side - 1
                h, size = distance(x_axis, ends[1 - side], x)
                if side == 0 or not same:
                    blend = (
                        (spread(1.0), spread(1.0), 0.0)
                        if same
                        else (h / (sign * width), size / width, sign / width)
                    )
                    nodes, at = (side * y_room, side * y_room + y_count[run]), (lefts[side] - left) * stride
                    state, reach = across_columns(
                        across, nodes, y_unit[run], rate, y, order, blend, passed, at, series
                    )
                    total = added(total, state)
                shares = spread(0.5 / (width / 2) ** x_order if width else 0.5)
                shares = magnitude(h) / width if width and not x_order else shares
                total = total[0], total[1], total[2], fma(reach * shares, y_next[run], total[3])
            value = total[0] + (0.0 if x_order or order[1] else reference)
            bound = fma(magnitude(value), U, total[1]) * ROUND_UP
            store_sums(found, batch, room, (value, bound, total[2], total[3]))
    for p in range(len(chosen)):
        for part in range(4):
            sums[chosen[p, 1], part] = found[part, p]
