"""Cells that mark a missing value."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...progress import Progress
from ..report import batches
from ..spelling import as_written, canonical, comparable, missing_marks, tidy

_NO_LAST_DIGIT = re.compile(r"\n(?<!\d\n)")


def without_marks(given: Sequence[str], extra: Sequence[str], progress: Progress) -> Sequence[str]:
    """The cells, empty where they mark a gap. A mark that is a number stands for it in any spelling."""
    cells = list(given)
    marks = missing_marks(extra)
    numbers = set().union(*map(_meanings, extra))
    for batch in batches(len(cells), progress, "Finding missing values"):
        if not extra and not _NO_LAST_DIGIT.search("\n" + "\n".join(cells[batch]) + "\n", 1):
            continue
        for row, cell in enumerate(cells[batch], batch.start):
            if tidy(as_written(cell)).lower() in marks or (
                numbers and not numbers.isdisjoint(_meanings(cell))
            ):
                cells[row] = ""
    return cells


def _meanings(cell: str) -> set[object]:
    written = as_written(cell).strip()
    text = canonical(written, ".", "") or canonical(written, ",", "") or canonical(written, ".")
    try:
        return {comparable(text)} if text and len(text) < 40 and "/" not in text else set()
    except ArithmeticError:
        return set()
