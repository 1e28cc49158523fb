"""The data of one interpolation problem: immutable, exact and checked."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import ExactVector
from ..errors import InputError
from .nodes import Nodes, PlacesOf

_BLANK_TYPES = ("MaskedConstant", "NAType")
"""NumPy's masked entry and pandas' NA, by name, since importing either takes time."""


def _is_unknown(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else cell is None or type(cell).__name__ in _BLANK_TYPES


@dataclass(frozen=True, eq=False)
class PartlyKnown:
    """A column of derivatives. ``values`` holds zero where a row is not ``known``."""

    values: ExactVector
    known: np.ndarray

    def __len__(self) -> int:
        return len(self.known)

    def __iter__(self) -> Iterator[Fraction | None]:
        return (value if given else None for value, given in zip(self.values, self.known, strict=True))


class Problem:
    """Nodes, a value at each, and optional columns of first, second, ... derivatives.

    An unknown derivative is ``None``, masked or empty text. ``places`` says where each row came from, for
    messages: ``["line 4", "line 5", ...]``. Rows keep their order.
    A node that is one of ``breaks`` may stand twice.
    """

    def __init__(
        self,
        nodes: Any,
        values: Any,
        derivatives: Iterable[Iterable[Any]] = (),
        places: Sequence[str] | None = None,
        breaks: Any = (),
    ):
        self._nodes = nodes if isinstance(nodes, Nodes) else Nodes(nodes, places=places, breaks=breaks)
        self._values = ExactVector.of(values, "value", places)
        self._check_length(len(self._values), "value")
        self.derivative_columns: tuple[PartlyKnown, ...] = ()
        """:attr:`derivatives` as arrays, with their last digits."""
        for column in derivatives:
            self.derivative_columns += (self._derivative_column(column),)

    def _check_length(self, length: int, what: str) -> None:
        if length != len(self):
            lacking = what if length < len(self) else "node"
            raise InputError(
                f"The columns differ in length, with {len(self)} nodes and {length} {what}s: "
                f"row {min(length, len(self)) + 1} has no {lacking}."
            )

    def _derivative_column(self, column: Any) -> PartlyKnown:
        if isinstance(column, str) or not isinstance(column, Iterable):
            raise InputError("Derivatives must be a list of columns: write derivatives=[slopes].")
        if isinstance(column, ExactVector) or (type(column) is np.ndarray and column.dtype.kind in "fiu"):
            self._check_length(len(column), "derivative")
            column = PartlyKnown(
                ExactVector(column, "derivative", self._nodes.places), np.ones(len(self), bool)
            )
        if not isinstance(column, PartlyKnown):
            cells = list(column)
            self._check_length(len(cells), "derivative")
            known = np.array([not _is_unknown(cell) for cell in cells], dtype=bool)
            first = cells[known.argmax()]
            zero = (
                "0" if isinstance(first, str) else 0.0 if isinstance(first, float) else 0
            )  # all of one type
            filled = [cell if given else zero for cell, given in zip(cells, known, strict=True)]
            column = PartlyKnown(ExactVector(filled, "derivative", self._nodes.places), known)
        self._check_length(len(column), "derivative")
        order = len(self.derivative_columns)
        if order and (lacking := column.known & ~self.derivative_columns[-1].known).any():
            raise InputError(
                f"There is a derivative of order {order + 1} in {self._nodes.place(int(lacking.argmax()))}, "
                f"but none of order {order}."
            )
        return column

    @property
    def nodes(self) -> Nodes:
        return self._nodes

    @property
    def values(self) -> ExactVector:
        return self._values

    @cached_property
    def derivatives(self) -> tuple[tuple[Fraction | None, ...], ...]:
        return tuple(map(tuple, self.derivative_columns))

    def __len__(self) -> int:
        """The number of rows."""
        return len(self._nodes)

    @cached_property
    def size(self) -> int:
        """The number of conditions, and so of coefficients: each value and each derivative is one."""
        return len(self) + sum(int(column.known.sum()) for column in self.derivative_columns)

    @property
    def is_hermite(self) -> bool:
        return self.size > len(self)

    @cached_property
    def taylor(self) -> tuple[tuple[Fraction, ...], ...]:
        """For each row: f, f′, f″/2!, ... as far as they are known."""
        return tuple(
            tuple(
                value / math.factorial(k) if k > 1 else value
                for k, value in enumerate(row)
                if value is not None
            )
            for row in zip(self._values, *self.derivatives, strict=True)
        )

    @cached_property
    def condition_rows(self) -> Sequence[int]:
        """The row of each condition. A row with derivatives stands once more for each."""
        if not self.is_hermite:
            return range(len(self))
        return np.repeat(np.arange(len(self)), self.multiplicities).tolist()

    @cached_property
    def multiplicities(self) -> np.ndarray:
        """The number of conditions in each row."""
        return sum((column.known for column in self.derivative_columns), np.ones(len(self), np.intp))

    def take(self, rows: Iterable[int]) -> Problem:
        """The problem made of these rows, in this order."""
        rows = rows if isinstance(rows, np.ndarray) else np.fromiter(rows, np.intp)
        return Problem(
            self._nodes.take(rows),
            self._values.take(rows),
            [PartlyKnown(column.values.take(rows), column.known[rows]) for column in self.derivative_columns],
            PlacesOf(self._nodes.places, rows),
            self._nodes.doubled,
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and (self._nodes, self.taylor) == (other._nodes, other.taylor)

    def __hash__(self) -> int:
        return hash((self._nodes, self._values))

    def __repr__(self) -> str:
        return f"Problem({len(self)} rows, {self.size} conditions)"
