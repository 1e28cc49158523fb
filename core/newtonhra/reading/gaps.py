"""Cells that mark a missing value."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import InputError
from ..progress import Progress
from .cells import missing_marks
from .numerals import STORED, as_written, canonical, comparable, tidy
from .report import batches


def blank_missing(cells: list[str], extra: Sequence[str], progress: Progress) -> None:
    """Empty each cell that marks a gap. A mark that is a number stands for it in any spelling."""
    marks = missing_marks(extra)
    numbers = set().union(*map(_meanings, extra))
    for batch in batches(len(cells), progress, "Finding missing values"):
        for row, cell in enumerate(cells[batch], batch.start):
            if not extra and cell[-1:].isdigit():
                continue
            if tidy(as_written(cell)).lower() in marks or (
                numbers and not numbers.isdisjoint(_meanings(cell))
            ):
                cells[row] = ""


def _meanings(cell: str) -> set[object]:
    written = as_written(cell) if cell.startswith(STORED) else cell.strip()
    text = canonical(written, ".", "") or canonical(written, ",", "") or canonical(written, ".")
    try:
        return {comparable(text)} if text and len(text) < 40 and "/" not in text else set()
    except (ArithmeticError, InputError):
        return set()
