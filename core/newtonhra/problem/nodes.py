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


class Nodes(ExactVector):
    """An :class:`ExactVector` that is not empty and holds no number twice."""

    def __init__(self, items: Any, what: str = "node", places: Sequence[str] | None = None):
        if isinstance(items, Sized) and getattr(items, "shape", None) != ():
            check_row_count(len(items))
        if isinstance(items, ExactVector):
            items = items.fractions if items.doubles is None else items.doubles
        super().__init__(items, what, places)
        self.places = places
        if len(self) == 0:
            raise InputError("There are no rows: interpolation needs at least one node.")
        self._is_increasing = bool((self.rounded[1:] > self.rounded[:-1]).all())
        self.ascending = self._sort()
        """The rows, from the smallest node to the largest."""

    @classmethod
    def of(cls, items: Any, what: str = "node", places: Sequence[str] | None = None) -> Nodes:
        return items if isinstance(items, cls) else cls(items, what, places)

    def place(self, row: int) -> str:
        """Where the row at this index came from: ``row 3``, or ``line 12`` of a file."""
        return f"row {row + 1}" if self.places is None else self.places[row]

    def _sort(self) -> NDArray[np.intp]:
        rounded = self.rounded
        if self._is_increasing:
            return np.arange(len(self))
        order = np.argsort(rounded, kind="stable")
        if (rounded[order[1:]] > rounded[order[:-1]]).all():
            return order
        rows = sorted(order.tolist(), key=self.fractions.__getitem__)
        for first, second in pairwise(rows):
            if self.fractions[first] == self.fractions[second]:
                node = exact_text(self[first]) if self.doubles is None else repr(float(rounded[first]))
                raise InputError(
                    f"The node {node} is repeated, in {self.place(first)} and {self.place(second)}. Nodes "
                    "must be distinct: remove one, or give derivatives in a column of their own."
                )
        return np.array(rows)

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
        return Frame(self, self.ascending)


def matching_rows(nodes: Nodes, points: ExactVector, among: np.ndarray) -> np.ndarray:
    """For each of the points at the indices ``among``, the row whose node equals it exactly, or −1."""
    ordered, wanted = nodes.rounded[nodes.ascending], points.rounded[among]
    first, last = np.searchsorted(ordered, wanted), np.searchsorted(ordered, wanted, side="right")
    rows = np.full(len(among), -1)
    candidates = np.flatnonzero(last > first)
    if nodes.doubles is not None and points.doubles is not None:
        rows[candidates] = nodes.ascending[first[candidates]]
        return rows
    for index in candidates:
        point = points[int(among[index])]
        alike = nodes.ascending[first[index] : last[index]].tolist()
        rows[index] = next((row for row in alike if nodes[row] == point), -1)
    return rows
