"""How a row stands to the typical row of a table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...errors import InputError
from ..spelling import (
    ABSENT,
    CLOCK,
    DAMAGED,
    DATE,
    EMPTY,
    QUANTITIES,
    TEXT,
    filled_width,
    parse_moment,
    rough_value,
)
from ..to_grid import NO_ROW, Grid


class Profile:
    """The signature of a table's typical row."""

    def __init__(self, signature: str):
        self.signature = signature
        self.width = filled_width(signature)
        self.columns = [column for column, kind in enumerate(signature) if kind in QUANTITIES]
        self._fits: dict[str, bool] = dict.fromkeys(NO_ROW, False)

    def _kinds(self, signature: str) -> list[str]:
        return [signature[column] if column < len(signature) else EMPTY for column in self.columns]

    def matches(self, signature: str) -> int:
        return sum(signature[column : column + 1] == self.signature[column] for column in self.columns)

    def fits(self, signature: str) -> bool:
        """A sound row, though values may be missing from it."""
        if signature not in self._fits:
            matches = self.matches(signature)
            absent = sum(kind in ABSENT for kind in self._kinds(signature))
            self._fits[signature] = matches + absent == len(self.columns) and (
                matches > 0 or not signature.strip(ABSENT)
            )
        return self._fits[signature]

    def damaged(self, signature: str) -> bool:
        """A row that starts like data but does not fit."""
        kinds = self._kinds(signature)
        room = max(self.width + 1, len(self.signature) if self.matches(signature) > 1 else 0)
        if signature in NO_ROW or kinds[0] == TEXT or filled_width(signature) > room:
            return False
        if self.matches(signature):
            return True
        if signature.rstrip(EMPTY) in (DATE, CLOCK) and self.width > 1:  # the date of an export
            return False
        return TEXT not in kinds and any(kind in QUANTITIES + DAMAGED for kind in kinds)

    def labelled(self, signature: str) -> bool:
        """Text where the first number should be, then numbers: a total, a header, or a damaged node."""
        return (
            self._kinds(signature)[0] == TEXT
            and self.matches(signature) > 0
            and filled_width(signature) <= self.width + 1
        )

    def could_name(self, signature: str) -> bool:
        """Whether the row has the look of a header: text over most numbers, and no number of its own."""
        kinds = self._kinds(signature)
        return not any(kind in QUANTITIES for kind in kinds) and 2 * kinds.count(TEXT) > len(kinds)

    def keys(self, grid: Grid, rows: Sequence[int]) -> list[float]:
        """Roughly, the first number or date of each row that has one."""
        column = self.columns[0]
        found = (_key(cells[column]) for cells in map(grid.cells, rows) if column < len(cells))
        return [key for key in found if key is not None]


def _key(cell: str) -> float | None:
    value = rough_value(cell)
    if value is not None:
        return value
    try:
        return float(parse_moment(cell).seconds)
    except InputError:
        return None


def monotone(keys: Sequence[float]) -> bool:
    steps = list(pairwise(keys))
    return all(a <= b for a, b in steps) or all(a >= b for a, b in steps)
