"""The two passes that give a value of the surface, its proven bound and the parts of its estimate.

Each pass is the first barycentric form without a division: for each node in turn, with h its distance,
sum = sum·h + w·f·product and product = product·h. It runs on Taylor series for derivatives. The first pass
goes along x within each column. The second goes across, once with the columns that the row below the point
chose and once with those of the row above, and the two are blended linearly in x. The errors of the first
pass are the data errors of the second.

Every term takes a known number of roundings, so the same sums over magnitudes bound the arithmetic error.
Values are measured from the cell's smallest corner, which keeps a constant part out of that bound.
"""

from __future__ import annotations

import itertools
import sys
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic import ROUND_UP, Floats, Integers, U
from ..parallel import ordered_map
from ..progress import Progress
from .axis import Axis, Placed
from .runs import Runs

_TINY, _FLOOR, _LEAST_PRODUCT = 2.0**-960, 2.0**-500, 2.0**-600
"""The first two cover every underflow, provided that no weight's product is below the third."""
_WORTH_COMPILING = 10_000_000
VALUE, BOUND, DATA, INTERPOLATION = range(4)


class Cells(NamedTuple):
    """The table by rising headings, scaled to at most 1. The first three are flat."""

    values: Floats
    roundings: Floats
    errors: Floats
    corners: Floats
    """The values as a matrix, with any number where there is none."""


def two_passes(
    columns: Runs,
    rows: Runs,
    cells: Cells,
    axes: tuple[Axis, Axis],
    points: tuple[Placed, Placed],
    order: tuple[int, int],
    chosen: Integers,
    progress: Progress,
) -> Floats:
    """For each point a line: the Taylor coefficient, its bound, and its data and interpolation errors.

    ``chosen`` lists points in rising order. The others get NaN.
    """
    x, y = points
    frames = tuple(np.array([a.high, a.low, a.slack(p)]) for a, p in zip(axes, points, strict=True))
    # For each node: its distance, two products and two sums, and a gap and a product in the weight.
    rate = (max(axis.roundings for axis in axes) + 7.1) * U
    everyone = len(chosen) == len(x.slots)
    sums = np.empty((len(chosen), 4)) if everyone else np.full((len(x.slots), 4), np.nan)
    work = columns.longest * rows.longest * (order[0] + 1)
    if len(chosen) * work * columns.longest < _WORTH_COMPILING / (1 + 20 * ("numba" in sys.modules)):
        with np.errstate(all="ignore"):
            sums[chosen] = _in_numpy(
                columns, rows, cells, frames, x.take(chosen), y.take(chosen), order, rate
            )
        return sums
    from ..kernels.curves.surface import look_up, sorted_by_cell

    ordered = sorted_by_cell(x.slots, y.slots, len(columns.of_slot), len(rows.of_slot), chosen)
    flat = tuple(
        np.require(part, requirements=("C", "W"))
        for p in points
        for part in (p.high, p.low if p.low.any() else p.low[:0])
    )
    fill = partial(look_up, tuple(columns), tuple(rows), tuple(cells), frames, order, rate, flat)
    step = min(max(8_000_000 // work, 64), 32_768)
    parts = [(ordered[start : start + step], sums) for start in range(0, len(ordered), step)]
    for _ in ordered_map(fill, parts, len(parts), progress, "Looking up"):
        pass
    return sums


def _in_numpy(
    columns: Runs,
    rows: Runs,
    cells: Cells,
    frames: Any,
    x: Placed,
    y: Placed,
    order: tuple[int, int],
    rate: float,
) -> Floats:
    """The operations of ``kernels.curves.surface.look_up``, which give the same bits for the values."""
    (x_axis, y_axis), (x_order, y_order) = frames, order
    ends = np.array([x.slots >> 1, (x.slots + 1) >> 1])
    corners = np.array(
        [cells.corners[i, j] for j, i in itertools.product((y.slots >> 1, (y.slots + 1) >> 1), ends)]
    )
    reference = corners[np.abs(corners).argmin(axis=0), np.arange(len(x.slots))]

    # Arrays have the axes: node in a column, node across, side, point.
    sides = rows.of_slot[y.slots, ends]
    across = _Run(rows, sides, y_axis, y)
    same = (across.index[0, 0] == across.index[0, 1]) & (across.count[0] == across.count[1])
    runs = columns.of_slot[x.slots, across.index]
    along = _Run(columns, runs, x_axis, x)
    entries = columns.entry[along.positions]
    values = cells.values[entries] - reference
    bounds = rate * (along.count + 3) * np.abs(values) + cells.roundings[entries] + _FLOOR
    terms = np.stack([values, bounds, cells.errors[entries], 0 * bounds])
    passed, reach = along.sums(terms, x_order) if x_order else along.plain_sums(terms)
    passed[:, INTERPOLATION] = reach * columns.next_size[runs]

    width = np.diff(x_axis[0, ends], axis=0) + np.diff(x_axis[1, ends], axis=0)
    h, sign = (x.high - x_axis[0, ends[::-1]]) + (x.low - x_axis[1, ends[::-1]]), np.array([[-1.0], [1.0]])
    blend = np.where(same, sign < 0, h / (sign * width))
    blend_size = np.where(same, sign < 0, (np.abs(h) + x_axis[2, ends[::-1]]) / width)
    tilt = np.where(same, 0.0, sign / width)
    passed[:, BOUND] += rate * (across.count + 4) * np.abs(passed[:, VALUE])
    own, lower = passed[-1], passed[-2] if x_order else 0 * passed[-1]
    terms = own * blend_size + lower * np.abs(tilt)
    terms[VALUE] = own[VALUE] * blend + lower[VALUE] * tilt
    terms[BOUND] += _FLOOR
    series, reach = across.sums(terms, y_order)
    shares = np.where(width > 0, 0.5 / (width / 2) ** x_order if x_order else np.abs(h) / width, 0.5)
    series[-1, INTERPOLATION] += reach[-1] * shares * rows.next_size[sides]
    total = series[-1, :, 0] + series[-1, :, 1]
    total[VALUE] += 0.0 if any(order) else reference
    total[BOUND] = (total[BOUND] + U * np.abs(total[VALUE])) * ROUND_UP
    return total.T


class _Run:
    """An array of runs, each with a point. Arrays gain a first axis for the nodes, padded to the longest."""

    def __init__(self, runs: Runs, chosen: Integers, axis: Floats, points: Placed):
        self.count, self.unit = runs.length[chosen], runs.unit[chosen]
        steps = np.arange(self.count.max(initial=1)).reshape(-1, *[1] * chosen.ndim)
        self.used = steps < self.count
        self.positions = runs.first[chosen] + np.minimum(steps, self.count - 1)
        self.index = runs.heading[self.positions]
        high, low, slack = axis[:, self.index] * self.unit
        products = np.ones(high.shape)
        for other in range(len(steps)):
            gaps = (high - high[other]) + (low - low[other])
            products *= np.where((gaps == 0) | ~self.used[other], 1.0, gaps)
        self.weights = np.where(np.abs(products) >= _LEAST_PRODUCT, 1 / products, np.nan) * self.used
        h = (points.high * self.unit - high) + (points.low * self.unit - low)
        self.h, self.sizes = np.where(self.used, h, 1.0), np.where(self.used, np.abs(h) + slack, 1.0)

    def plain_sums(self, terms: Floats) -> tuple[Floats, Floats]:
        """:meth:`sums` of order 0 as products with a basis, which the kernel shares among the columns."""
        factors = np.stack([self.h, self.sizes, self.sizes, self.sizes], axis=1)
        before, after = np.ones((2, len(factors) + 1, *factors.shape[1:]))
        floor = np.array([0, _TINY, _TINY, _TINY]).reshape(4, *[1] * self.count.ndim)
        for k, factor in enumerate(factors):
            before[k + 1], after[-k - 2] = before[k] * factor + floor, after[-k - 1] * factors[-k - 1] + floor
        total = floor + 0 * before[0]
        for k, weight in enumerate(self.weights):
            weighted = terms[:, k] * np.stack([weight, *[np.abs(weight)] * 3])
            total += (before[k] * after[k + 1] + floor) * weighted
        return total[None], before[-1:, BOUND]

    def sums(self, terms: Floats, order: int) -> tuple[Floats, Floats]:
        """From a value and its three errors at each node: their series, and the reach of the next term."""
        series = np.zeros((order + 1, 6, *self.count.shape))
        series[0, 4:] = 1.0
        for k, (h, size, weight) in enumerate(zip(self.h, self.sizes, self.weights, strict=True)):
            new = series * np.stack([h, size, size, size, h, size])
            new[:, VALUE] += terms[VALUE, k] * weight * series[:, 4]
            new[:, 1:4] += terms[1:, k] * np.abs(weight) * series[:, 5:]
            new[:, BOUND::4] += _TINY
            new[1:] += series[:-1] * (self.unit * self.used[k])
            series = new
        reach = series[:, 5].copy()
        for r in range(1, order + 1):
            reach[r] += reach[r - 1] * self.unit / 2
        return series[:, :4], reach
