"""What the user can say about turning bytes into a grid."""

from __future__ import annotations

from collections.abc import Sized
from dataclasses import dataclass


@dataclass(frozen=True)
class GridSettings:
    encoding: str | None = None
    delimiter: str | None = None
    widths: tuple[int, ...] = ()
    first_line: int | None = None
    last_line: int | None = None
    sheet: str | int | None = None
    missing: tuple[str, ...] = ()
    needs_pairs: bool = True
    """Whether a row must hold two numbers, so that ``1,5`` cannot be one."""
    comma_in_numbers: bool = False
    abridge: bool = False
    """Whether the regular rows of a long file may stay out of the grid, as ``Grid.regular``."""
    transpose: bool = False
    """An array is turned here, since it may have more columns than a grid can."""

    def numbered(self, lines: Sized) -> range:
        """The numbers of the lines that were read."""
        first = self.first_line or 1
        return range(first, first + len(lines))
