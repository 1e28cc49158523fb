"""The one shape in which results reach a view, a file or a workflow."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Wide, exact_text, to_real


@dataclass(frozen=True, eq=False)
class Table:
    """Named columns of equal length.

    A column is anything with a length and an index: a tuple, an array, a ``WideArray`` or an ``ExactVector``.
    A cell is a number of any kind that the engine has, text, a truth value, or ``None`` for an empty cell.
    """

    names: tuple[str, ...]
    columns: tuple[Any, ...]
    header: bool = True
    """False for a matrix, which is written as bare rows."""
    notes: tuple[str, ...] = ()
    """How the result was computed, in words."""
    warnings: tuple[str, ...] = ()
    """What the user should know before trusting it."""

    def __post_init__(self) -> None:
        if len(self.names) != len(self.columns) or len({len(column) for column in self.columns}) > 1:
            raise ValueError("A table needs one name for each column, and columns of equal length.")

    @classmethod
    def of(cls, columns: dict[str, Any], notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> Table:
        return cls(tuple(columns), tuple(columns.values()), notes=tuple(notes), warnings=tuple(warnings))

    @classmethod
    def from_rows(cls, names: Sequence[str], rows: Iterable[Sequence[Any]], **rest: Any) -> Table:
        return cls(tuple(names), tuple(zip(*rows, strict=True)) or ((),) * len(names), **rest)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def column(self, name: str) -> Any:
        return self.columns[self.names.index(name)]

    def cell(self, row: int, column: int) -> Any:
        return self.columns[column][row]

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*self.columns, strict=True)


@dataclass(frozen=True, eq=False)
class WithBlanks(Sequence[Any]):
    """A column of numbers in which some cells are empty. It stays an array, so it is written quickly."""

    cells: Any
    blank: np.ndarray

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return WithBlanks(self.cells[row], self.blank[row])
        return None if self.blank[row] else self.cells[row]

    def __iter__(self) -> Iterator[Any]:
        return (None if blank else cell for cell, blank in zip(self.cells, self.blank.tolist(), strict=True))


def cell_text(cell: Any) -> str:
    """A cell with every digit that is needed to read it back."""
    if isinstance(cell, float | np.floating):
        return repr(float(cell) + 0.0)
    if cell is None:
        return ""
    if isinstance(cell, bool | np.bool_):
        return "yes" if cell else "no"
    if isinstance(cell, Fraction):
        return exact_text(cell)
    if isinstance(cell, Decimal):
        return f"{cell:e}" if cell else "0"
    return str(cell)


def display_text(cell: Any, digits: int = 6) -> str:
    """A cell rounded for the eye. Exact numbers that are short stay whole."""
    if isinstance(cell, Fraction):
        text = exact_text(cell)
        return text if len(text) <= max(digits + 6, 22) else display_text(to_real(cell), digits)
    if isinstance(cell, Wide):
        return f"{cell.to_decimal(digits):e}"
    if isinstance(cell, float | np.floating) and math.isfinite(cell):
        return cell_text(cell) if digits >= 17 else f"{cell + 0.0:.{digits}g}"
    return cell_text(cell)


def bound_text(bound: Any, digits: int = 2) -> str:
    """A bound for the eye. It is rounded up, or it might no longer hold."""
    if not isinstance(bound, float | np.floating | Wide) or bound == math.inf:
        return display_text(bound, digits)
    upward = Context(prec=digits, rounding=ROUND_CEILING).create_decimal(cell_text(bound))
    if 10 <= upward < 10**6:
        return f"{upward.normalize():f}"
    return f"{upward.normalize():e}" if isinstance(bound, Wide) else display_text(float(upward), digits)
