"""Distinct nodes in the user's order, with the work on them that every column of values shares."""

from __future__ import annotations

from collections.abc import Sequence, Sized
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arithmetic import ExactVector, exact_text
from ..errors import InputError
from ..limits import check_row_count
from .frame import Frame


class PlacesOf(Sequence[str]):
    """The places of some rows of a table, worded only when one is asked for."""

    def __init__(self, places: Sequence[str] | None, rows: Any):
        self._places, self._rows = places, rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return PlacesOf(self._places, self._rows[index])
        row = int(self._rows[index])
        return f"row {row + 1}" if self._places is None else self._places[row]


class Nodes(ExactVector):
    """An :class:`ExactVector` that is not empty and holds no number twice, but at one of ``breaks``."""

    def __init__(self, items: Any, what: str = "node", places: Sequence[str] | None = None, breaks: Any = ()):
        if isinstance(items, Sized) and getattr(items, "shape", None) != ():
            check_row_count(len(items))
        super().__init__(items, what, places)
        self.places = places
        if len(self) == 0:
            raise InputError("There are no rows: interpolation needs at least one node.")
        self._is_increasing = bool((self.rounded[1:] > self.rounded[:-1]).all())
        self._doubled: dict[Fraction, tuple[int, int]] = {}
        self.ascending = self._sort(breaks)
        """The rows, from the smallest node to the largest. At a break, the left side comes first."""
        self.doubled = tuple(self._doubled)
        """The breaks at which two rows stand. No single polynomial exists while there is one."""

    @classmethod
    def of(cls, items: Any, what: str = "node", places: Sequence[str] | None = None) -> Nodes:
        return items if isinstance(items, cls) else cls(items, what, places)

    def place(self, row: int) -> str:
        """Where the row at this index came from: ``row 3``, or ``line 12`` of a file."""
        return f"row {row + 1}" if self.places is None else self.places[row]

    def check_distinct(self) -> None:
        for first, second in self._doubled.values():
            raise InputError(
                f"The rows in {self.place(first)} and {self.place(second)} are the two sides of a break, "
                "and no single polynomial passes through both. Leave out the rows of one side."
            )

    def _sort(self, breaks: Any) -> NDArray[np.intp]:
        rounded = self.rounded
        if self._is_increasing:
            return np.arange(len(self))
        order = np.argsort(rounded, kind="stable")
        ties = np.flatnonzero(rounded[order[1:]] == rounded[order[:-1]])
        unsettled = np.union1d(ties, ties + 1) if len(ties) else ties
        rows = sorted(order[unsettled].tolist(), key=self.__getitem__)
        allowed = set(ExactVector(breaks, "break")) if rows else set()
        for rank, (first, second) in enumerate(pairwise(tuple(rows))):
            if (node := self[first]) != self[second]:
                continue
            if node not in allowed or node in self._doubled:
                text = exact_text(node) if self.doubles is None else repr(float(rounded[first]))
                raise InputError(
                    f"The node {text} is repeated, in {self.place(first)} and {self.place(second)}. Nodes "
                    "must be distinct: remove one, or give derivatives in a column of their own. Two rows "
                    "can also be the sides of a break (--break X)."
                )
            self._doubled[node] = first, second
            if self[-1] < self[0]:
                rows[rank : rank + 2] = second, first
        order[unsettled] = rows
        return order

    @cached_property
    def first_unordered(self) -> int | None:
        """The index of the first node that turns against the direction of those before it."""
        if self._is_increasing:
            return None
        rank = np.empty(len(self), dtype=np.intp)
        rank[self.ascending] = np.arange(len(self))
        rising = rank[1:] > rank[:-1]
        turns = np.flatnonzero(rising != rising[:1])
        return int(turns[0]) + 1 if len(turns) else None

    @property
    def order(self) -> str:
        """``increasing``, ``decreasing`` or ``unordered``."""
        if self.first_unordered is not None:
            return "unordered"
        return "increasing" if self.ascending[0] == 0 else "decreasing"

    @property
    def span(self) -> tuple[Fraction, Fraction]:
        """The smallest node and the largest."""
        return self[int(self.ascending[0])], self[int(self.ascending[-1])]

    @cached_property
    def frame(self) -> Frame:
        self.check_distinct()
        return Frame(self, self.ascending)


def matching_rows(nodes: Nodes, points: ExactVector, among: np.ndarray) -> np.ndarray:
    """For each of the points at the indices ``among``, the row whose node equals it exactly, or −1."""
    ordered, wanted = nodes.rounded[nodes.ascending], points.rounded[among]
    first, last = np.searchsorted(ordered, wanted), np.searchsorted(ordered, wanted, side="right")
    rows = np.full(len(among), -1)
    candidates = np.flatnonzero(last > first)
    while len(candidates):  # more than once only where several nodes round to one double
        tried = nodes.ascending[first[candidates]]
        same = nodes.take(tried).equal(points.take(among[candidates]))
        rows[candidates[same]] = tried[same]
        first[candidates] += 1
        candidates = candidates[~same & (first[candidates] < last[candidates])]
    return rows
