"""Lines above a table that start like its rows, and are none."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..spelling import NUMBER, TEXT, count_quantities, filled_width
from ..to_grid import NO_ROW, Grid
from .row_profile import Profile, monotone

_TREND_ROWS = 6
_WORD = re.compile(r"[^\W\d_]{2,}")
_SIZED_FORMAT = r"\d+[snd]|%-?[\d.]*l?[a-z]|\(?\d?(?:[fdg]|es?)\d+\.\d+\)?"
_TYPE = r"(?:u?int|float|real)\d*|integer|double|long|char|string|str|text|date|datetime|numeric|number"
_FORMAT = re.compile(rf"{_SIZED_FORMAT}|{_TYPE}|\(?[ai]\d+\)?", re.IGNORECASE)
_SURE_FORMAT = re.compile(rf"{_SIZED_FORMAT}|{_TYPE}", re.IGNORECASE)


def out_of_step(grid: Grid, profile: Profile, index: int, rows: Sequence[int]) -> bool:
    """Whether the rows run one way, and the line's first number does not lead into them."""
    keys, own = profile.keys(grid, rows[:_TREND_ROWS]), profile.keys(grid, [index])
    return len(keys) > 1 and monotone(keys) and (own == keys[:1] or not monotone(own + keys))


def is_caption(grid: Grid, profile: Profile, index: int, rows: Sequence[int]) -> bool:
    """A number and the words that explain it: ``8.50  Stall angle``. One word may be a spoiled value."""
    signature = grid.signatures[index] if index >= 0 else ""
    if not signature.startswith(NUMBER + TEXT) or profile.signature[:2] != NUMBER + NUMBER:
        return False
    words = set(_WORD.findall(grid.lines[index]))
    if len(words) < count_quantities(signature):
        return False
    return len(words) > 1 or out_of_step(grid, profile, index, rows)


def is_count(grid: Grid, profile: Profile, rows: Sequence[int]) -> bool:
    """Whether the first row only gives the table's size, as ``120 3`` does."""
    cells = grid.cells(rows[0])[: filled_width(grid.signatures[rows[0]])]
    shorter = len(cells) < profile.width and all(map(str.isdecimal, cells))
    return shorter and str(grid.count(rows) - 1) in cells and out_of_step(grid, profile, rows[0], rows[1:])


def is_format_row(grid: Grid, index: int) -> bool:
    """A row such as ``16N 16N``, ``F8.3 I5`` or ``double int``, right under a row of names."""

    def is_formats(line: int) -> bool:
        cells = [cell for cell in grid.cells(line) if cell] if line < len(grid.lines) else []
        formats = sum(map(bool, map(_FORMAT.fullmatch, cells)))
        worded = not count_quantities(grid.signatures[line]) if cells else False
        return (
            worded
            and formats > 1
            and 3 * formats >= 2 * len(cells)
            and any(map(_SURE_FORMAT.fullmatch, cells))
        )

    if index < 1 or grid.signatures[index] in NO_ROW or len(grid.lines[index]) > 20_000:
        return False
    above = grid.signatures[index - 1]
    named = (
        TEXT in above and not count_quantities(above) and len(grid.cells(index - 1)) == len(grid.cells(index))
    )
    return named and is_formats(index) and not is_formats(index + 1)
