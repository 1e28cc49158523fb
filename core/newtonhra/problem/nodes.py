"""Distinct nodes in the user's order, with the work on them that every column of values shares."""

from __future__ import annotations

from collections.abc import Sequence, Sized
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .exact import ExactVector, exact_text
from .limits import check_row_count

if TYPE_CHECKING:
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
        from .frame import Frame

        return Frame(self)
