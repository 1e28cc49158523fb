"""The runs of neighbouring rows that the polynomials of a curve pass through."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arithmetic import Integers
from ..errors import LimitError
from ..limits import MAX_MATRIX_NODES, check_matrix_size

MAX_RUN_ENTRIES = 40_000_000
"""The table's rows times those of its longest run."""


@dataclass(frozen=True, eq=False)
class Layout:
    """Run k is ``order[starts[k] : starts[k] + lengths[k]]``. A place in ``order`` is a rank."""

    order: Integers
    starts: Integers
    """Increasing."""
    lengths: Integers

    @classmethod
    def whole(cls, count: int) -> Layout:
        """One polynomial, with the rows in the user's order."""
        if count > MAX_MATRIX_NODES:
            raise LimitError(
                f"A perturbation study takes at most {MAX_MATRIX_NODES:,} nodes in one polynomial, and "
                f"there are {count:,}. Use a window (--window auto), or fewer rows."
            )
        return cls(np.arange(count), np.zeros(1, np.int64), np.array([count]))

    @classmethod
    def of(cls, order: Integers, starts: Integers, lengths: Integers) -> Layout:
        """Of the runs with one start it keeps the longest, since its BD(L) holds those of the others."""
        longest = np.zeros(len(order), np.int64)
        np.maximum.at(longest, starts, lengths)
        check_matrix_size(int(longest.max()))
        if len(order) * longest.max() > MAX_RUN_ENTRIES:
            raise LimitError(
                f"A perturbation study takes at most {MAX_RUN_ENTRIES:,} for the rows times the window, and "
                f"these are {len(order):,} × {longest.max():,}. Use a smaller window or fewer rows."
            )
        kept = np.flatnonzero(longest)
        return cls(np.asarray(order, np.int64), kept, longest[kept])

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def is_whole(self) -> bool:
        return len(self) == 1 and np.array_equal(self.rows(0), np.arange(len(self.order)))

    @cached_property
    def longest(self) -> int:
        return int(self.lengths.max())

    def rows(self, index: int) -> Integers:
        return self.order[self.starts[index] : self.starts[index] + self.lengths[index]]

    @cached_property
    def depth(self) -> Integers:
        """For each rank, the most rows that stand before it in any one run."""
        depth = np.zeros(len(self.order), np.int64)
        for before in range(1, self.longest):
            depth[self.starts[self.lengths > before] + before] = before
        return depth

    @cached_property
    def longest_over_gaps(self) -> Integers:
        """For each rank but the last, the length of the longest run that holds it and the next, or 0."""
        found = np.zeros(len(self.order) - 1, np.int64)
        for offset in range(self.longest - 1):
            reaching = self.lengths > offset + 1
            ranks = self.starts[reaching] + offset
            found[ranks] = np.maximum(found[ranks], self.lengths[reaching])
        return found

    def over_gap(self, rank: int) -> int:
        """The longest run that holds this rank and the next; of several, the most central."""
        holding = np.flatnonzero((self.starts <= rank) & (self.starts + self.lengths > rank + 1))
        lengths = self.lengths[holding]
        off_centre = np.abs(2 * (self.starts[holding] - rank - 1) + lengths)
        return int(holding[np.lexsort((off_centre, -lengths))[0]])
