"""Tables that a format sets out in its own way, written as rows under a header."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ....limits import check_row_count
from ....progress import Progress
from ..grid import Grid, cell_grid


@dataclass
class NamedTable:
    names: list[str]
    header_line: int
    """The number of the line that gives the names, or that implies them."""
    title: str = ""
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    """Each with the number of its line."""


def grid_of(tables: Sequence[NamedTable], missing: Sequence[str], progress: Progress) -> Grid:
    lines: list[tuple[int, list[str]]] = []
    known = []
    for table in tables:
        check_row_count(len(table.rows))
        known.append((table.title, range(len(lines) + 1, len(lines) + 1 + len(table.rows))))
        lines += [(table.header_line, table.names), *table.rows]
    grid = cell_grid(
        (cells for _, cells in lines), [number for number, _ in lines], "line", missing, progress
    )
    grid.known_tables = tuple(known)
    return grid
