"""What an interval with a kink or a jump adds to the estimates of values, derivatives and integrals."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ..arithmetic import ExactVector, Integers, WideArray
from ..estimation import Corners
from .layout import Layout


def _widths(layout: Layout, intervals: Integers) -> WideArray:
    rows = layout.table.rows
    return layout.table.problem.nodes.frame.gaps(rows[intervals + 1], rows[intervals])


def at_points(
    layout: Layout, corners: Corners, points: ExactVector, order: int
) -> tuple[Integers, WideArray]:
    """The points inside such intervals, and the addition for each. A slope's is over half the width."""
    if not len(corners.intervals):
        return corners.intervals, corners.errors
    t, x = layout.table.problem.nodes.rounded[layout.table.rows], points.rounded
    nearest = np.searchsorted(t[corners.intervals], x, "right") - 1
    near = np.flatnonzero((nearest >= 0) & (x <= t[corners.intervals + 1][nearest]))
    intervals, at_node = layout.intervals_at(points.take(near))
    which = np.searchsorted(corners.intervals, intervals).clip(0, len(corners.intervals) - 1)
    inside = (corners.intervals[which] == intervals) & (~at_node | (order > 0))
    added = corners.errors[which[inside]]
    for _ in range(order):
        added = added * 2.0 / _widths(layout, intervals[inside])
    return near[inside], added


def area(layout: Layout, corners: Corners, low: Fraction, high: Fraction) -> WideArray:
    first, last = layout.intervals_at(ExactVector([low, high]))[0].tolist()
    nodes, rows = layout.table.problem.nodes, layout.table.rows
    within = slice(*np.searchsorted(corners.intervals, [first, last + 1]))
    intervals = corners.intervals[within]
    widths = _widths(layout, intervals)
    for k in {0, len(intervals) - 1} if len(intervals) else ():
        start, end = (nodes[int(row)] for row in rows[intervals[k] : intervals[k] + 2])
        widths = widths.replaced(k, min(end, high) - max(start, low))
    # Wherever the corner lies, on average over the interval the curve is off by under half of the most.
    return WideArray.of((corners.errors[within] * widths).sum()) * 0.5
