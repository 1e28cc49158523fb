"""Short tables whose differences do not fall with their order.

A dozen rows cannot tell noise from a trend that they fail to resolve. Either way the next Newton terms say
too little, so the size at which the differences stall is a floor under the error of interpolation.
"""

from __future__ import annotations

from itertools import islice

import numpy as np

from ..arithmetic import Floats, WideArray
from ..progress import silent
from .differences import Block, SortedRows, sliding
from .noise import normalised_differences

_FEWEST_ROWS, _MOST_ROWS = 7, 20
_FEWEST_DIFFERENCES = 3
_STALLED = 0.6
"""The last two orders leave at least this share."""
_EVEN = 0.3
"""No order's median is below this share, as it would be beside one kink or one wrong row."""
_COVERAGE = 3.5


def scatter_floors(table: SortedRows, errors: WideArray) -> WideArray | None:
    """For each table, the least error at the middle of an interval. None where no table is short."""
    starts, lengths = table.starts[:-1], np.diff(table.starts)
    short = np.flatnonzero((lengths >= _FEWEST_ROWS) & (lengths <= _MOST_ROWS))
    if table.is_hermite or not len(short):
        return None
    floors, scales = np.zeros(len(starts)), np.zeros(len(starts), np.int64)

    def fill(block: Block) -> None:
        own = short[(starts[short] >= block.start) & (starts[short] < block.stop)]
        firsts = starts[own] + (block.reach - block.start)

        def by_table(column: Floats, counts: np.ndarray) -> Floats:
            inside = np.arange(_MOST_ROWS) < counts[:, None]
            return np.where(inside, np.abs(sliding(column, _MOST_ROWS)[firsts]), np.nan)

        levels, medians = [], []
        for k, differences in enumerate(islice(normalised_differences(block), 1, None), 2):
            counts = (lengths[own] - k) * (lengths[own] - k >= _FEWEST_DIFFERENCES)
            sizes = by_table(differences, counts)
            levels.append(np.sqrt(np.nansum(sizes * sizes, axis=1) / counts))
            medians.append(np.sort(sizes)[np.arange(len(own)), counts // 2])
            if len(levels) >= 3 and counts.max(initial=0) <= _FEWEST_DIFFERENCES:
                break
        level, least = np.array(levels), np.fmin.reduce(levels)
        last, tables = (np.isfinite(level).sum(axis=0) - 1).clip(2), np.arange(len(own))
        stalled = level[last, tables] >= _STALLED * level[last - 2, tables]
        unexplained = least > np.nansum(by_table(block.scaled(errors), lengths[own]), axis=1) / lengths[own]
        found = stalled & unexplained & (np.fmin.reduce(medians) >= _EVEN * least)
        floors[own], scales[own] = np.where(found, _COVERAGE * least, 0.0), block.value_scale

    table.for_blocks(fill, 0, table.size, 2 * _MOST_ROWS, silent, "")
    return WideArray(floors, scales)
