"""A grid with what is known of where it came from: what this stage hands on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..report import Report
from ..spelling import as_written
from .grid import Grid
from .splitting import CELL_BREAK

SHOWN_LINES = 500


@dataclass(frozen=True)
class Page:
    grid: Grid
    report: Report = field(default_factory=Report)
    """What to tell the user if this page is the one that is read."""
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    """The names of all sheets, where the page is one of a workbook."""
    transposed: bool = False
    source_lines: Sequence[tuple[int, str]] = ()
    """The start of the file, where the grid's lines are not the file's."""

    @property
    def is_text(self) -> bool:
        return self.grid.word == "line"

    def first_lines(self) -> tuple[tuple[int, str], ...]:
        """The start of the page as its author saw it, each line with its number."""
        lines = self.source_lines or zip(self.grid.numbers, self.grid.lines[:SHOWN_LINES], strict=False)
        return tuple(
            (number, "\t".join(map(as_written, line[:1000].split(CELL_BREAK)))) for number, line in lines
        )
