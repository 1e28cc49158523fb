"""The data of one interpolation problem: immutable, exact and checked."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import ExactVector
from ..errors import InputError
from .nodes import Nodes


class Problem:
    """Nodes, a value at each, and optional columns of first, second, ... derivatives.

    A derivative that is not known is ``None`` or empty text. ``places`` says where each row came from, for
    messages: ``["line 4", "line 5", ...]``. Rows keep their order.
    """

    def __init__(
        self,
        nodes: Any,
        values: Any,
        derivatives: Iterable[Iterable[Any]] = (),
        places: Sequence[str] | None = None,
    ):
        self._nodes = Nodes.of(nodes, places=places)
        self._values = ExactVector.of(values, "value", places)
        self._check_length(len(self._values), "value")
        self._derivatives: tuple[tuple[Fraction | None, ...], ...] = ()
        for column in derivatives:
            self._derivatives += (self._derivative_column(column),)

    def _check_length(self, length: int, what: str) -> None:
        if length != len(self):
            lacking = what if length < len(self) else "node"
            raise InputError(
                f"The columns differ in length, with {len(self)} nodes and {length} {what}s: "
                f"row {min(length, len(self)) + 1} has no {lacking}."
            )

    def _derivative_column(self, column: Iterable[Any]) -> tuple[Fraction | None, ...]:
        if isinstance(column, str) or not isinstance(column, Iterable):
            raise InputError("Derivatives must be a list of columns: write derivatives=[slopes].")
        cells = list(column)
        self._check_length(len(cells), "derivative")
        known = [cell is not None and not (isinstance(cell, str) and not cell.strip()) for cell in cells]
        filled = [cell if given else 0 for cell, given in zip(cells, known, strict=True)]
        exact = ExactVector(filled, "derivative", self._nodes.places)
        for row, lower in enumerate(self._derivatives[-1] if self._derivatives else ()):
            if known[row] and lower is None:
                order = len(self._derivatives)
                raise InputError(
                    f"There is a derivative of order {order + 1} in {self._nodes.place(row)}, "
                    f"but none of order {order}."
                )
        return tuple(value if given else None for value, given in zip(exact, known, strict=True))

    @property
    def nodes(self) -> Nodes:
        return self._nodes

    @property
    def values(self) -> ExactVector:
        return self._values

    @property
    def derivatives(self) -> tuple[tuple[Fraction | None, ...], ...]:
        return self._derivatives

    def __len__(self) -> int:
        """The number of rows."""
        return len(self._nodes)

    @cached_property
    def size(self) -> int:
        """The number of conditions, and so of coefficients: each value and each derivative is one."""
        return len(self) + sum(value is not None for column in self._derivatives for value in column)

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
            for row in zip(self._values, *self._derivatives, strict=True)
        )

    @cached_property
    def condition_rows(self) -> Sequence[int]:
        """The row of each condition. A row with derivatives stands once more for each."""
        if not self.is_hermite:
            return range(len(self))
        return [row for row, known in enumerate(self.taylor) for _ in known]

    @cached_property
    def multiplicities(self) -> np.ndarray:
        """The number of conditions in each row."""
        return np.bincount(self.condition_rows)

    def take(self, rows: Iterable[int]) -> Problem:
        """The problem made of these rows, in this order."""
        rows = list(rows)
        return Problem(
            self._nodes.take(rows),
            self._values.take(rows),
            [[column[row] for row in rows] for column in self._derivatives],
            [self._nodes.place(row) for row in rows],
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and (self._nodes, self.taylor) == (other._nodes, other.taylor)

    def __hash__(self) -> int:
        return hash((self._nodes, self._values))

    def __repr__(self) -> str:
        return f"Problem({len(self)} rows, {self.size} conditions)"
