"""Cells that mark a missing value."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ...progress import Progress
from ..report import batches
from ..spelling import as_written, canonical, comparable, missing_marks, tidy
from ..text_columns import FAULTY_FORM, OPEN_FORM, ByteSpans

_LONGEST_MARK = max(map(len, missing_marks(()))) + len('=""')
_NO_LAST_DIGIT = re.compile(r"\n(?<!\d\n)")


def without_marks(given: Sequence[str], extra: Sequence[str], progress: Progress) -> Sequence[str]:
    """The cells, empty where they mark a gap. A mark that is a number stands for it in any spelling."""
    if isinstance(given, ByteSpans):
        return _without_marks_at_once(given, extra, progress)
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


def _without_marks_at_once(cells: ByteSpans, extra: Sequence[str], progress: Progress) -> ByteSpans:
    """Only a cell that is no number, or is about as large as a mark, needs a closer look."""
    if not extra and not (short := cells.ends - cells.starts <= _LONGEST_MARK).any():
        return cells
    decimals, forms = cells.parsed(cells.likely_mark)
    suspect = (forms == FAULTY_FORM) & (bool(extra) or short)
    if numbers := [float(number) for mark in extra for number in _meanings(mark)]:
        sizes = decimals.rounded()
        for number in numbers:  # 1.008 may mean 1008
            suspect |= (sizes == number) | ((forms == OPEN_FORM) & np.isclose(sizes * 1000, number))
    rows = np.flatnonzero(suspect & ~cells.blanks)
    judged = without_marks(list(cells.take(rows)), extra, progress)
    gaps = [row for row, cell in zip(rows.tolist(), judged, strict=True) if not cell]
    return cells.emptied(gaps) if gaps else cells


def _meanings(cell: str) -> set[Decimal | Fraction]:
    written = as_written(cell).strip()
    text = canonical(written, ".", "") or canonical(written, ",", "") or canonical(written, ".")
    try:
        return {comparable(text)} if text and len(text) < 40 and "/" not in text else set()
    except ArithmeticError:
        return set()
