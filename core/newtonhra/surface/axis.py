"""One axis of a two-way table, linear or logarithmic, and where points lie on it.

A *slot* names a place on the axis: 2i is the i-th smallest heading, and 2i + 1 lies between it and the next.
"""

from __future__ import annotations

import math
import sys
from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, Real, balls, to_real, two_sum
from ..errors import InputError
from ..problem import Nodes
from .grid_problem import GridProblem

_MANY_POINTS = 50_000
_LOG_BITS = 320


@dataclass(frozen=True)
class Placed:
    """Points on an axis. Their coordinates are ``high + low``."""

    slots: Integers
    high: Floats
    low: Floats
    nearest: Integers
    """The slot of the heading that rounds to the same double as the point, or else the point's own."""
    is_exact: bool = False
    """Whether the coordinates have no error."""

    def take(self, rows: Integers | slice) -> Placed:
        return Placed(self.slots[rows], self.high[rows], self.low[rows], self.nearest[rows], self.is_exact)


class Axis:
    """The headings from the smallest up, as pairs of doubles in coordinates in which they span at most 1."""

    def __init__(self, problem: GridProblem, axis: int, log: bool):
        nodes = (problem.x, problem.y)[axis]
        self.name, self.log = problem.names[axis], log
        self.order = nodes.ascending
        """The problem's row or column for each heading."""
        self.headings = nodes.take(self.order)
        self._problem, self._axis = problem, axis
        if log and self.headings.signs[0] <= 0:
            raise InputError(f"A log scale needs positive headings, and one is {self.heading(0)}.")
        coordinates = _logarithms(self.headings) if log else self.headings
        self._frame = Nodes(coordinates if len(nodes) > 1 else [0.0]).frame
        self.high, self.low = np.ascontiguousarray(self._frame.pairs)
        self.scale = self._frame.scale
        """A step of 1 in the coordinates is 2^scale in the headings, or in their natural logarithms."""
        if not self._frame.resolves or (log and self.scale < -40):
            closest = int(np.argmin(self.widths / (np.abs(self.high[1:]) + 2.0**-160)))
            raise InputError(
                f"{self.heading(closest)} and the next heading are too close to tell apart. Remove one."
            )
        self.roundings = 40.0 if log else 3.0
        """A computed distance h from a heading is off by at most so many u·(|h| + slack)."""
        self.last_slot = 2 * len(self.order) - 2

    def __len__(self) -> int:
        return len(self.order)

    def heading(self, index: int) -> str:
        return self._problem.heading(self._axis, self.order[index])

    @property
    def widths(self) -> Floats:
        return np.diff(self.high) + np.diff(self.low)

    def slack(self, points: Placed) -> Floats:
        """What covers, for each heading, the 2^−100 by which its coordinates and a point's may be off."""
        if points.is_exact and self._frame.is_exact:
            return np.full(len(self), 2.0**-800)
        return 2.0**-43 * (np.abs(self.high) + (2.0**-self.scale if self.log else 0.0)) + 2.0**-800

    def at_headings(self, indices: Integers) -> Placed:
        return Placed(2 * indices, self.high[indices], self.low[indices], 2 * indices, not self.log)

    def between(self, intervals: Integers, shares: Floats) -> Placed:
        """Points at these shares of the way from a heading to the next, in the axis's own scale."""
        high, low = two_sum(self.high[intervals], shares * self.widths[intervals])
        return Placed(2 * intervals + 1, high, low + self.low[intervals], 2 * intervals + 1)

    def point(self, interval: int, share: float) -> Fraction:
        """The same in the headings' unit."""
        low, high = self.headings[interval], self.headings[min(interval + 1, len(self) - 1)]
        if share in (0, 1) or not self.log:
            return low + Fraction(share) * (high - low)
        with balls.precision(128):
            return balls.midpoint(balls.ball(low) * balls.ball(high / low) ** float(share))

    def distance(self, interval: int, x: Fraction, share: float) -> Real:
        """How far from x such a share of the interval's width reaches, in the headings' unit."""
        if not self.log or share == math.inf:
            return to_real(self.headings[interval + 1] - self.headings[interval]) * share
        return to_real(x) * math.expm1(min(math.ldexp(self.widths[interval], self.scale) * share, 700))

    def place(self, points: ExactVector) -> Placed:
        slots, nearest = self._slots(points)
        if len(self) == 1:
            return Placed(slots, np.zeros(len(points)), np.zeros(len(points)), nearest)
        if self.log:
            return Placed(slots, *self._log_coordinates(points, slots), nearest)
        if points.doubles is None:
            pairs = self._frame.place_pairs(points)
            return Placed(slots, pairs[0], pairs[1], nearest)
        high, low = self._frame.place_doubles(points.doubles)
        return Placed(slots, high, np.broadcast_to(low, len(high)), nearest, True)

    def _slots(self, points: ExactVector) -> tuple[Integers, Integers]:
        """Rounding keeps an order, so only a point that rounds to a heading's double needs exact care."""
        rounded = self.headings.rounded
        if len(points) >= _MANY_POINTS and (len(points) > 20 * _MANY_POINTS or "numba" in sys.modules):
            from ..kernels.curves.surface import slots_among

            nearest = slots_among(rounded, points.rounded)
        else:
            above = np.searchsorted(rounded, points.rounded)
            nearest = 2 * above - (rounded[np.minimum(above, len(self) - 1)] != points.rounded)
        ties = np.flatnonzero(nearest.astype(np.uint8) & 1 == 0)
        unequal = (
            ties[~self.headings.take(nearest[ties] // 2).equal(points.take(ties))] if len(ties) else ties
        )
        if not len(unequal):
            return nearest, nearest
        keys = unequal if points.doubles is None else points.doubles[unequal]
        _, first, index = np.unique(keys, return_index=True, return_inverse=True)
        slots = nearest.copy()
        slots[unequal] = np.array([self._exact_slot(points[row]) for row in unequal[first].tolist()])[index]
        if not (np.isfinite(rounded).all() and (np.diff(rounded) > 0).all()):
            return slots, slots
        # Only a float can have been meant for the heading that it is nearest to.
        return slots, slots if points.doubles is None and self.headings.doubles is None else nearest

    def _exact_slot(self, point: Fraction) -> int:
        above = bisect_left(self.headings, point)
        return 2 * above - (above == len(self) or self.headings[above] != point)

    def _log_coordinates(self, points: ExactVector, slots: Integers) -> tuple[Floats, Floats]:
        """log x = log t + log(x / t) from the nearest heading t, so that no digit of a distance is lost."""
        given, known = points.triples, self.headings.triples
        inside = slots.clip(0, self.last_slot)
        below, above = inside // 2, (inside + 1) // 2
        offsets = [_log_ratios(given, known, index) for index in (below, above)]
        is_below = np.abs(offsets[0]) <= np.abs(offsets[1])
        anchors = np.where(is_below, below, above)
        with np.errstate(all="ignore"):
            high, low = two_sum(
                self.high[anchors], np.where(is_below, offsets[0], offsets[1]) * 2.0**-self.scale
            )
        return high, low + self.low[anchors]


def _logarithms(headings: ExactVector) -> list[Fraction]:
    logarithms = []
    for heading in headings:
        with balls.precision(_LOG_BITS):
            logarithms.append(balls.midpoint(balls.ball(heading).log()))
    return logarithms


def _log_ratios(points: tuple[Floats, Integers], nodes: tuple[Floats, Integers], index: Integers) -> Floats:
    """log(x / t) within 32u, given that the library's log and log1p are within four units."""
    x, t, power = points[0], nodes[0][:, index], points[1] - nodes[1][index]
    with np.errstate(all="ignore"):
        shift = np.ldexp(1.0, power.clip(-4, 4).astype(np.intc))
        change = ((x[0] * shift - t[0]) + (x[1] * shift - t[1])) / t[0]
        far = np.log(x[0] / t[0]) + power * math.log(2)
        return np.where((change > -0.5) & (change < 1), np.log1p(change), far)
