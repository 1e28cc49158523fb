"""What the reader of two-way tables hands on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ...errors import InputError
from ..report import shortened

Texts = tuple[str, ...]

LAYOUTS = {
    "grid": "headings along the first row and column",
    "long": "a row for each x and y",
    "blocks": "a sheet or a titled block for each y",
    "axes": "a bare matrix whose axes stand on lines of their own",
}
HOLE = "-"


@dataclass(frozen=True)
class TwoWayTable:
    """Plain text with every digit: ``cells[i][j]`` belongs to ``x[i]`` and ``y[j]``."""

    x: Texts
    y: Texts
    cells: tuple[Texts, ...]
    names: tuple[str, str, str]
    """Of x, y and the values."""
    own_lists: bool = False
    """Whether each y has its own list of x. An empty cell is then not on the list, and a dash is a hole."""

    def transposed(self) -> TwoWayTable:
        x_name, y_name, name = self.names
        return TwoWayTable(
            self.y, self.x, tuple(zip(*self.cells, strict=True)), (y_name, x_name, name), self.own_lists
        )


@dataclass(frozen=True)
class TwoWayFile:
    """Every two-way table of a file, with the reader's account."""

    tables: tuple[TwoWayTable, ...]
    layout: str
    notes: Texts = ()
    warnings: Texts = ()
    chosen: int | None = None
    """The index of the table that the options name, if they name one."""

    @property
    def table(self) -> TwoWayTable:
        return self.tables[self.chosen or 0]

    @property
    def listing(self) -> str:
        return shortened([f"{number} ({table.names[2]})" for number, table in enumerate(self.tables, 1)])


@dataclass(frozen=True)
class Reading:
    """One way to read a file. Its cells become numbers only if it is the one that is taken."""

    layout: str
    tables: Callable[[], list[TwoWayTable]]
    certainty: int
    """``PLAIN``, ``LIKELY`` or ``POSSIBLE``."""
    doubt: str = ""
    """What to tell a user who did not name the layout."""
    obstacle: InputError | None = None
    """A question that the options must answer first."""


POSSIBLE, LIKELY, PLAIN = range(3)
"""Only on request; unless something else fits better; and even where nobody asked for a two-way table."""
