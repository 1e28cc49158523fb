"""What the user can say about a table's columns."""

from __future__ import annotations

from dataclasses import dataclass

Column = str | int
"""A column's name, in any letter case, or its 1-based number."""


@dataclass(frozen=True)
class ColumnSettings:
    x: Column | None = None
    y: tuple[Column, ...] = ()
    dy: tuple[Column, ...] = ()
    x_uncertainty: Column | None = None
    y_uncertainty: tuple[Column, ...] = ()
    values: bool = True
    all_columns: bool = False
    other_columns: bool = False
    missing: tuple[str, ...] = ()
    delimiter_given: bool = False
