"""Coefficients and divided differences as tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..arithmetic import WideArray
from ..interpolant import Interpolant
from ..output import Table
from ..progress import Progress, silent
from .printing import printed_bounds, remarks


def coefficient_table(
    p: Interpolant,
    basis: str = "newton",
    digits: int | None = None,
    interval: tuple[Any, Any] | None = None,
    progress: Progress = silent,
) -> Table:
    result = p.coefficients_in(basis, digits, interval, progress)
    bounds = printed_bounds(result, progress)
    columns: dict[str, Any] = {
        "k": range(len(result)),
        "coefficient": result.decimals or result,
        "rel_error_bound": bounds,
    }
    if basis == "newton":
        columns |= {"node": _condition_nodes(p), "condition": p.conditioning(progress)}
    return Table.of(columns, **remarks(result, bounds, "coefficients"))


def _condition_nodes(p: Interpolant) -> tuple[Fraction, ...]:
    return tuple(p.problem.nodes[row] for row in p.problem.condition_rows)


@dataclass(frozen=True)
class _Padded(Sequence[Any]):
    """A column that ends in empty cells."""

    cells: WideArray
    length: int

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, row: Any) -> Any:
        row = range(self.length)[row]
        return self.cells[row] if row < len(self.cells) else None

    def __iter__(self) -> Iterator[Any]:
        yield from self.cells
        yield from [None] * (self.length - len(self.cells))


def difference_table(p: Interpolant, progress: Progress = silent) -> Table:
    """Row i holds f[t_i], f[t_i, t_i+1], ..., so the first row is the Newton coefficients."""
    result = p.divided_differences(progress)
    size = len(result)
    orders = {f"order_{k}": _Padded(result[: size - k, k], size) for k in range(size)}
    said = remarks(result, printed_bounds(result, progress), "entries")
    return Table.of({"node": _condition_nodes(p), **orders}, **said)
