"""Why a point is declined, or its value is doubtful, in a few words."""

from __future__ import annotations

import numpy as np

from ..arithmetic import Integers
from ..interpolant import Notes
from .grid_problem import Mask
from .patchwork import Patchwork, Points

_MOVED = "taken to be at the heading that rounds to the same double"
_UNEVEN = "among headings that are spaced too unevenly; use a log scale or a smaller window"
_WEAK = "few neighbours, so the estimate is weak"


def notes_for(patchwork: Patchwork, points: Points, served: Mask, failed: Mask, moved: Integers) -> Notes:
    texts, codes = ["", _MOVED, _UNEVEN, _WEAK], np.zeros(len(served), np.int32)
    x, y = (part.slots for part in points)
    if any(short.any() for short in patchwork.short_lines):
        codes[served] = 3 * _is_weak(patchwork, x[served], y[served])
    codes[moved], codes[failed] = 1, 2
    left = np.flatnonzero(~served)
    for axis, slots in zip(patchwork.axes, (x, y), strict=True):
        for outside, words, end in (
            ((slots < 0, "starts", 0), (slots > axis.last_slot, "ends", -1)) if len(left) else ()
        ):
            codes[left[outside[left]]], left = len(texts), left[~outside[left]]
            texts.append(f"outside the table, which {words} at {axis.heading(end)}")
    if len(left):
        columns = np.where(patchwork.defined[x[left], y[left] >> 1], y[left] + 1, y[left]) >> 1
        places, index = np.unique(x[left] * len(patchwork.axes[1]) + columns, return_inverse=True)
        codes[left] = len(texts) + index
        texts += [_missing(patchwork, *divmod(place, len(patchwork.axes[1]))) for place in places.tolist()]
    return Notes(codes, texts)


def _is_weak(patchwork: Patchwork, x: Integers, y: Integers) -> Mask:
    """Whether the point's column or row has too few cells in a line to show the next term."""
    short_columns, short_rows = patchwork.short_lines
    along = short_columns[x, y >> 1] | short_columns[x, (y + 1) >> 1]
    return along | short_rows[y, x >> 1] | short_rows[y, (x + 1) >> 1]


def _missing(patchwork: Patchwork, slot: int, column: int) -> str:
    x, y = patchwork.axes
    listed = np.flatnonzero(patchwork.known[:, column] | patchwork.holes[:, column])
    if not len(listed):
        return f"in a hole: there are no values for {y.heading(column)}"
    if not 2 * listed[0] <= slot <= 2 * listed[-1]:
        words, end = ("starts", listed[0]) if slot < 2 * listed[0] else ("ends", listed[-1])
        return f"outside the list of {y.heading(column)}, which {words} at {x.heading(end)}"
    before, after = listed[2 * listed <= slot][-1], listed[2 * listed >= slot][0]
    row = before if patchwork.holes[before, column] else after
    return f"in a hole: the cell at {x.heading(row)}, {y.heading(column)} is blank"
