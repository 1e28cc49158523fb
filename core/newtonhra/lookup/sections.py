"""Where breaks, long gaps and the table's ends divide the line of x, and which rows serve each part."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, U, nearest_double
from ..interpolant import OUTSIDE
from ..problem import Nodes
from .options import CurveOptions

IN_A_GAP = "in a gap longer than the limit"
NO_ROWS = "no rows on this side of the break"
NOT_POSITIVE = "x is not positive, on a log scale"


@dataclass(frozen=True)
class Section:
    """From ``low`` to ``high``, where ``None`` is no end. It has rows, or a reason for giving no answer."""

    low: Fraction | None
    high: Fraction | None
    holds_high: bool
    ranks: range = range(0)
    """Its rows, by their ranks among the ascending nodes."""
    refusal: str = ""


class Sections:
    def __init__(self, nodes: Nodes, options: CurveOptions):
        self._nodes = nodes
        self.breaks = sorted({self._snapped(x) for x in options.breaks})
        self.all = self._divide(options)
        self._ends = ExactVector([section.high for section in self.all[:-1]])
        self.bounds = [-np.inf, *self._ends.rounded.tolist(), np.inf]
        """The sections' ends as doubles."""

    def _node(self, rank: int) -> Fraction:
        return self._nodes[int(self._nodes.ascending[rank])]

    def _rank(self, x: Fraction) -> int:
        return bisect_left(range(len(self._nodes)), x, key=self._node)

    def _snapped(self, x: Fraction) -> Fraction:
        """The float 0.3 is not three tenths, but as a break beside that node it means the node."""
        rank = self._rank(x)
        near = [self._node(k) for k in (rank, rank - 1) if 0 <= k < len(self._nodes)]
        return x if x in near else next((node for node in near if is_float_of(x, node)), x)

    def _divide(self, options: CurveOptions) -> list[Section]:
        count = len(self._nodes)
        # Each cut: the rank of the first row after it, and the break there or None for a gap.
        cuts: list[tuple[int, Fraction | None]] = [
            (self._rank(x) + (x in self._nodes.doubled), x) for x in self.breaks
        ]
        gaps = set(_long_gaps(self._nodes, options.max_gap))
        cuts = sorted(
            [*(cut for cut in cuts if cut[0] not in gaps), *((rank, None) for rank in gaps)], key=_first
        )
        sections: list[Section] = []
        start, low = 0, None
        for stop, at in [*cuts, (count, None)]:
            is_last = stop == count and at is None
            high = None if is_last else self._node(stop - 1) if at is None else at
            ranks = range(start, stop)
            sections.append(Section(low, high, at is None, ranks, "" if ranks else NO_ROWS))
            start, low = stop, at
            if at is None and not is_last:
                low = self._node(stop)
                sections.append(Section(high, low, False, refusal=IN_A_GAP))
        if options.extrapolates and "x" not in options.log:
            return sections
        return _cut_off(sections, *((Fraction(0), None) if options.extrapolates else self._nodes.span))

    def holding_all(self, points: ExactVector) -> int | None:
        """The section in which all the points lie, if there is one. This is much quicker than a search."""
        if not len(x := points.rounded):
            return None
        least, most = x.min(), x.max()
        section = bisect_left(self.bounds, most, 1) - 1
        if self.bounds[section] < least and most < self.bounds[section + 1]:
            return section
        outermost = np.unique(self.locate(points.take(np.flatnonzero((x == least) | (x == most)))))
        return int(outermost[0]) if len(outermost) == 1 else None

    def between(self, low: Fraction, high: Fraction) -> Iterator[tuple[int, tuple[Fraction, Fraction]]]:
        """The index of each section that holds a part of the stretch, and that part's ends."""
        first, last = self.locate(ExactVector([low, high])).tolist()
        for k in range(first, last + 1):
            start, end = (low if k == first else self.all[k].low), (high if k == last else self.all[k].high)
            assert start is not None and end is not None
            yield k, (min(start, end), end)

    def locate(self, points: ExactVector) -> np.ndarray:
        """The index of each point's section."""
        ends, x = self._ends.rounded, points.rounded
        found = np.searchsorted(ends, x)
        if not len(ends):
            return found
        for index in np.flatnonzero(ends[np.minimum(found, len(ends) - 1)] == x).tolist():
            while not self._reaches(self.all[found[index]], points[index]):
                found[index] += 1
        return found

    @staticmethod
    def _reaches(section: Section, x: Fraction) -> bool:
        if section.high is None:
            return True
        return section.holds_high if x == section.high or is_float_of(x, section.high) else x < section.high


def _first(cut: tuple[int, Any]) -> int:
    return cut[0]


def is_float_of(a: Fraction, b: Fraction) -> bool:
    """Whether one of the two is the float that stands for the other, a short decimal."""
    double = nearest_double(a)
    return abs(double) < 2**53 and {a, b} == {Fraction(double), Fraction(repr(double))}


def _long_gaps(nodes: Nodes, limit: Fraction | None) -> list[int]:
    """The rank after each. A gap that passes the limit only by the roundings of floats is not one."""
    if limit is None:
        return []
    t, longest = nodes.rounded[nodes.ascending], nearest_double(limit)
    with np.errstate(all="ignore"):
        excess, slack = np.diff(t) - longest, 4 * U * (np.abs(t[1:]) + np.abs(t[:-1]) + longest)
    long = excess > slack
    for rank in np.flatnonzero(~(long | (excess < -slack) | (slack < 1e-3 * longest))).tolist():
        long[rank] = nodes[int(nodes.ascending[rank + 1])] - nodes[int(nodes.ascending[rank])] > limit
    return (np.flatnonzero(long) + 1).tolist()


def _cut_off(sections: list[Section], low: Fraction, high: Fraction | None) -> list[Section]:
    """No answer beyond the table's span or, with no upper end, at or below the zero of a log scale."""
    kept = [Section(None, low, high is None, refusal=OUTSIDE if high is not None else NOT_POSITIVE)]
    for section in sections:
        if section.high is not None and (section.high < low or (section.high == low and not section.ranks)):
            continue
        start = low if section.low is None else max(section.low, low)
        if high is not None and (section.high is None or section.high > high):
            kept.append(Section(start, high, True, section.ranks, section.refusal))
            return [*kept, Section(high, None, False, refusal=OUTSIDE)]
        kept.append(Section(start, section.high, section.holds_high, section.ranks, section.refusal))
    return kept
