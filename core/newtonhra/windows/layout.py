"""Which run of rows serves each x: plain arrays, built once, that every result reads."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, U, two_sum
from ..estimation import SortedTable
from ..interpolant import Runs, Stretches


class Layout(ABC):
    """Pieces by rising x. The first and the last also serve beyond the nodes."""

    def __init__(self, table: SortedTable, runs: Runs, window: int = 0):
        self.table, self.runs = table, runs
        self.window = window
        """The number of rows in a fixed window, else 0."""
        self._nodes = table.problem.nodes
        self._known_means: dict[int, Floats] = {}

    @abstractmethod
    def pieces_at(self, points: ExactVector) -> Integers: ...

    @abstractmethod
    def borders(self, pieces: Integers) -> Integers:
        """The ranks of the two nodes whose mean is the high end of each of these pieces."""

    @abstractmethod
    def by_interval(self) -> Runs:
        """The run at the middle of each interval between neighbouring nodes."""

    def typical_intervals(self) -> Integers:
        """For each piece, the interval at which its error is estimated."""
        return np.arange(len(self.runs.starts))

    def between(self, low: Fraction, high: Fraction) -> Stretches:
        first, last = self.pieces_at(ExactVector([low, high])).tolist()

        def stretches(indices: Integers) -> Stretches:
            return Stretches(
                self.table, self.runs.take(indices), self.borders(indices[:-1]), low, high, indices
            )

        # A limit on a border may belong to the piece beyond it.
        first += first < last and stretches(np.array([first, first + 1])).end(1) == low
        last -= first < last and stretches(np.array([last - 1, last])).end(1) == high
        return stretches(np.arange(first, last + 1))

    @cached_property
    def coordinates(self) -> Floats:
        """The nodes by rank, as the frame's pairs of doubles."""
        pairs = self._nodes.frame.pairs
        return pairs if self._nodes.order == "increasing" else np.ascontiguousarray(pairs[:, self.table.rows])

    def intervals_at(self, points: ExactVector) -> tuple[Integers, np.ndarray]:
        """The rank of the last node not above each point, or −1; and whether the point is that node."""
        below, reached = self._means_below(points, 0)
        return reached - 1, below < reached

    def _means_below(self, points: ExactVector, apart: int) -> tuple[Integers, Integers]:
        """How many of the means (t[s] + t[s + apart]) / 2 lie below each point, and how many not above it."""
        t, place = self.coordinates[0], self._nodes.frame.place_pairs(points)
        count, x = len(t) - apart, place[0]
        if not len(x):
            return np.empty(0, np.int64), np.empty(0, np.int64)
        means = self._means(apart)
        with np.errstate(all="ignore"):
            slack = 8 * U * (np.abs(t[[0, -1]]).max() + np.abs(x)) + 1e-320
            below, latest = np.searchsorted(means, x - slack), np.searchsorted(means, x + slack, "right")
        out_of_range = ~np.isfinite(slack)
        below[out_of_range], latest[out_of_range] = 0, count
        close, reached = np.flatnonzero(latest == below + 1), below.copy()
        if len(close):
            sides = self._sides(points.take(close), place[:, close], below[close], apart)
            reached[close] += sides >= 0
            below[close] += sides > 0
            latest[close[~np.isnan(sides)]] = 0

        def doubled_mean(rank: int) -> Fraction:
            return self._nodes[int(self.table.rows[rank])] + self._nodes[int(self.table.rows[rank + apart])]

        for index in np.flatnonzero(below < latest).tolist():
            twice = 2 * points[index]
            below[index] = rank = bisect_left(
                range(count), twice, below[index], latest[index], key=doubled_mean
            )
            reached[index] = rank + (rank < count and doubled_mean(rank) == twice)
        return below, reached

    def _means(self, apart: int) -> Floats:
        if apart not in self._known_means:
            t = self.coordinates[0]
            self._known_means[apart] = (t[:-apart] + t[apart:]) / 2 if apart else t
        return self._known_means[apart]

    def _sides(self, points: ExactVector, place: Floats, ranks: Integers, apart: int) -> Floats:
        """The sign of 2x − t[rank] − t[rank + apart], which is tiny. NaN where the pairs cannot tell."""
        a, b = self.coordinates[:, ranks], self.coordinates[:, ranks + apart]
        with np.errstate(all="ignore"):
            total, left_out = two_sum(a[0], b[0])
            difference = (2 * place[0] - total) + ((2 * place[1] - left_out) - (a[1] + b[1]))
            error = 2.0**-96 * (np.abs(a[0]) + np.abs(b[0]) + np.abs(place[0])) + 1e-290
            # The exact difference is a multiple of a grain, so below that it is zero.
            rows = self.table.rows
            grains = np.minimum(*(_grains(self._nodes.take(rows[at])) for at in (ranks, ranks + apart)))
            alike = (points.doubles is None) == (self._nodes.doubles is None)
            grains = np.minimum(grains, _grains(points)) if alike else grains * _grains(points)
            zero = 4 * error < np.ldexp(grains, np.clip(-self._nodes.frame.scale, -5000, 5000))
            return np.where(np.abs(difference) > error, np.sign(difference), np.where(zero, 0.0, np.nan))


def _grains(column: ExactVector) -> Floats:
    """A power of two or of ten, at most 1, that each entry is a multiple of; 0 where none is at hand."""
    if column.doubles is not None:
        whole = column.doubles == np.rint(column.doubles)
        return np.where(whole, 1.0, np.spacing(np.abs(column.doubles)))
    return np.zeros(len(column)) if column.decimals is None else np.minimum(column.decimals.units(), 1.0)


class IntervalLayout(Layout):
    """One piece for each interval between neighbouring nodes. A node belongs to the one on its right."""

    def pieces_at(self, points: ExactVector) -> Integers:
        return self.intervals_at(points)[0].clip(0, len(self.runs.starts) - 1)

    def borders(self, pieces: Integers) -> Integers:
        return np.array([pieces + 1, pieces + 1])

    def by_interval(self) -> Runs:
        return self.runs


class FixedLayout(Layout):
    """K rows: the two nodes around x, then the nearest others. Of two equally near it takes the smaller.

    The window moves on from rank s where x passes (t[s] + t[s+K]) / 2, held between t[s+1] and t[s+K−1].
    """

    def __init__(self, table: SortedTable, size: int):
        starts = np.arange(len(table) - size + 1)
        super().__init__(table, Runs(starts, np.broadcast_to(size, len(starts))), size)

    def pieces_at(self, points: ExactVector) -> Integers:
        nearest = self._means_below(points, self.window)[0]
        if self.window == 1:
            return nearest
        below, reached = self._means_below(points, 0)
        return nearest.clip(below + 1 - self.window, reached - 1).clip(0, len(self.runs.starts) - 1)

    def borders(self, pieces: Integers) -> Integers:
        first, second = pieces, pieces + self.window
        if self.window <= 2:
            return np.array([first + self.window - 1, first + 1])
        early = self._mean_side(first, second, first + 1, first + 1) < 0
        late = self._mean_side(first, second, second - 1, second - 1) > 0
        return np.where(early, first + 1, np.where(late, second - 1, [first, second]))

    def by_interval(self) -> Runs:
        intervals, last = np.arange(len(self.table) - 1), len(self.runs.starts) - 1
        low, high = (intervals + 2 - self.window).clip(0, last), intervals.clip(0, last)
        low = np.minimum(low, high)
        while len(open_ := np.flatnonzero(low < high)):
            middle = (low[open_] + high[open_]) // 2
            passed = self._mean_side(middle, middle + self.window, open_, open_ + 1) < 0
            low[open_[passed]], high[open_[~passed]] = middle[passed] + 1, middle[~passed]
        return self.runs.take(low)

    def typical_intervals(self) -> Integers:
        intervals = self.runs.starts + max(self.window // 2 - 1, 0)
        intervals[[-1, 0]] = (len(self.table) - 2, 0) if self.window > 1 else intervals[[-1, 0]]
        return intervals

    def _mean_side(self, a: Integers, d: Integers, b: Integers, c: Integers) -> Floats:
        """The sign of (t[a] + t[d]) − (t[b] + t[c]), for ranks a ≤ b ≤ c ≤ d."""
        rows, nodes = self.table.rows, self._nodes
        above, below = nodes.frame.gaps(rows[d], rows[c]), nodes.frame.gaps(rows[b], rows[a])
        sign = np.sign(above - below)
        close = np.flatnonzero(abs(above - below) < above * 2.0**-48)
        grains = np.minimum.reduce([_grains(nodes.take(rows[ranks[close]])) for ranks in (a, b, c, d)])
        equal = above[close] * 2.0**-46 < grains
        sign[close[equal]] = 0
        for index in close[~equal].tolist():
            ta, tb, tc, td = (nodes[int(rows[ranks[index]])] for ranks in (a, b, c, d))
            sign[index] = (ta + td > tb + tc) - (ta + td < tb + tc)
        return sign
