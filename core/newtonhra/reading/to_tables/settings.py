"""What the user can say about finding a table in a grid."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class TableSettings:
    table: int | str | None = None
    header: bool | None = None
    transpose: bool | None = None
    unfold: bool = False
    hidden_rows: str | None = None
    missing: tuple[str, ...] = ()
    needs_pairs: bool = True
    """Whether a table must have two columns of numbers."""
    column_names: tuple[str, ...] = ()
    """A table with these columns is preferred."""
    columns_chosen: bool = False
    """Whoever chose columns has seen which way the table runs."""
    guided: bool = False
    """Whether the user said where or how the table stands, so that it is not taken for prose."""
