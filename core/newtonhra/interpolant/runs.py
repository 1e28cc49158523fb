"""Which rows a curve's polynomials pass through, and where each of them is in use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic import ExactVector, Integers, WideArray
from ..estimation import SortedTable
from ..problem import Nodes
from .results import Piece


class Runs(NamedTuple):
    """Runs of neighbouring rows: the rank of each one's first row by rising node, and its number of rows."""

    starts: Integers
    counts: Integers

    def take(self, index: Any) -> Runs:
        return Runs(self.starts[index], self.counts[index])

    def batches(self, work: int) -> Iterator[tuple[Integers, Integers, Integers, int]]:
        """Batches of equally long runs: their indices, the distinct starts, which each has, and the length.

        A batch holds about ``work`` rows in all.
        """
        for count in np.flatnonzero(np.bincount(self.counts)).tolist():
            alike = np.flatnonzero(self.counts == count)
            alike = alike[np.argsort(self.starts[alike], kind="stable")]
            step = max(work // count, 1)
            for first in range(0, len(alike), step):
                batch = alike[first : first + step]
                starts, which = np.unique(self.starts[batch], return_inverse=True)
                yield batch, starts, which, count

    def rows(self, table: SortedTable) -> Integers:
        """A line of the problem's rows for each run. A short one repeats its last."""
        steps = np.minimum(np.arange(self.counts.max(initial=0)), self.counts[:, None] - 1)
        return table.rows[self.starts[:, None] + steps]


@dataclass(frozen=True)
class Stretches(Sequence[Piece]):
    """The pieces from ``low`` up to ``high``, held in arrays."""

    table: SortedTable
    runs: Runs
    borders: Integers
    """For each border between two pieces, the ranks of the two nodes that it is the mean of."""
    low: Fraction
    high: Fraction
    indices: Integers
    """The position of each among all the pieces of its curve."""

    def __len__(self) -> int:
        return len(self.runs.starts)

    def end(self, index: int) -> Fraction:
        """The low end of a piece, or the high end of the last."""
        if index in (0, len(self)):
            return self.high if index else self.low
        first, second = self.table.rows[self.borders[:, index - 1]].tolist()
        nodes = self.table.problem.nodes
        return (nodes[first] + nodes[second]) / 2

    def __getitem__(self, index: Any) -> Any:
        index = range(len(self))[index]
        if isinstance(index, range):
            return [self[k] for k in index]
        start, count = self.runs.take(index)
        return Piece(self.end(index), self.end(index + 1), self.table.rows[start : start + count])

    def merged(self) -> Stretches:
        """Neighbouring pieces with the same rows as one."""
        starts, counts = self.runs
        apart = (starts[1:] != starts[:-1]) | (counts[1:] != counts[:-1])
        kept = np.append(True, apart)
        return replace(
            self, runs=self.runs.take(kept), borders=self.borders[:, apart], indices=self.indices[kept]
        )

    def geometry(self) -> tuple[Integers, WideArray, WideArray]:
        """For each piece: a row, the distance from its node to the piece's low end, and the piece's width."""
        table, nodes = self.table, self.table.problem.nodes
        first, second = table.rows[self.borders]
        outer = table.rows[self.runs.starts[[0, -1]]].tolist()
        rows = np.concatenate([outer[:1], first, outer[1:]])
        ends = WideArray.from_exact([self.low - nodes[outer[0]], self.high - nodes[outer[1]]])
        offsets = WideArray.concatenate([ends[:1], nodes.frame.gaps(second, first) * 0.5, ends[1:]])
        widths = abs(nodes.frame.gaps(rows[1:], rows[:-1]) + (offsets[1:] - offsets[:-1]))
        return (
            rows[:-1],
            offsets[:-1],
            widths if len(self) > 1 else WideArray.from_exact([self.high - self.low]),
        )


def distances(nodes: Nodes, points: ExactVector, rows: Integers) -> WideArray:
    """x − t for each point and each of its line of rows, good to a dozen digits."""
    frame = nodes.frame
    high, low = frame.place_pairs(points)[:, :, None]
    with np.errstate(all="ignore"):
        rough = (high - frame.pairs[0][rows]) + (low - frame.pairs[1][rows])
        doubtful = ~np.isfinite(rough)
        if not frame.resolves:
            doubtful |= np.abs(rough) < np.maximum(2.0**-60 * np.abs(high), 2.0**-900)
    if not doubtful.any():
        return WideArray(rough, frame.scale)
    pairs = zip(np.nonzero(doubtful)[0].tolist(), rows[doubtful].tolist(), strict=True)
    exact = WideArray.from_exact(points[point] - nodes[row] for point, row in pairs)
    return WideArray(rough, frame.scale).replaced(doubtful, exact)
