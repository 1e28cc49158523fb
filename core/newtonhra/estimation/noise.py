"""The noise that a table itself shows (Hamming; Moré and Wild, "Estimating computational noise", 2011).

A divided difference of order k, over the norm of its weights, has the size of the noise once k is high
enough to remove the trend. Over rising k its local median falls, and then levels off if there is noise.
"""

from __future__ import annotations

import math
from itertools import islice

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arithmetic import Floats, WideArray
from ..problem import Problem
from .differences import Block, SortedRows, SortedTable

_HIGHEST_ORDER = 12
_STEP = 8
"""So many rows share one figure."""
_WIDTH = 40
"""So many differences go into a median."""
_FEWEST = 6
_LEVEL = 0.6
"""The medians have levelled off where three more orders leave at least this share."""
_MEDIAN_OF_NORMAL = 0.6745


def local_noise(problem: Problem) -> WideArray:
    """An estimate of the standard deviation of the noise around each row, rounding included.

    It is zero where the table shows none: where it is too short, or too coarse for its trend to be removed.
    """
    table = SortedTable(problem)
    return table.by_row(noise_by_condition(table))


def noise_by_condition(table: SortedRows) -> WideArray:
    noise, scale = np.zeros(table.size), np.zeros(table.size, np.int64)
    if table.size >= _FEWEST + 4:
        with np.errstate(all="ignore"):
            for block in table.blocks(0, table.size, _WIDTH + _HIGHEST_ORDER):
                noise[block.start : block.stop] = _noise(block)
                scale[block.start : block.stop] = block.value_scale
    return WideArray(noise, scale)


def _noise(block: Block) -> Floats:
    table, conditions = block.table, np.arange(block.start, block.stop)
    opens = (conditions - table.table_of(conditions)[0]) % _STEP == 0
    opens[0] = True
    groups, lines = conditions[opens], np.arange(np.count_nonzero(opens))
    low, high = table.table_of(groups)
    ones = block.padded(table.orders == 0) if table.is_hermite else np.ones(len(block.data))
    levels = []
    for k, (difference, weight, _) in enumerate(islice(block.differences(ones), 1, _HIGHEST_ORDER + 1), 1):
        width = np.minimum(_WIDTH, high - low - k)
        firsts = (groups + (_STEP - width - k) // 2).clip(low, high - k - width) - block.start + block.reach
        sizes = sliding_window_view(np.abs(difference) / weight, _WIDTH)[firsts]
        sizes = np.sort(np.where(np.arange(_WIDTH) < width[:, None], sizes, np.nan))
        median = np.where(width >= _FEWEST, sizes[lines, width.clip(0) // 2], np.nan)
        # ``weight`` is the 1-norm of the weights. On even steps the 2-norm is this share of it.
        levels.append(median / (math.sqrt(math.comb(2 * k, k)) / 2**k))
    level = np.array(levels)
    lowest_later = np.fmin.accumulate(level[::-1])[::-1]
    flat = (lowest_later[:-3] >= _LEVEL * level[:-3]) & np.isfinite(level[3:])
    first = flat.argmax(axis=0)
    plateau = np.minimum(sum(level[first + k, lines] for k in (1, 2, 3)) / 3, lowest_later[0] / _LEVEL)
    return np.where(flat.any(axis=0), plateau / _MEDIAN_OF_NORMAL, 0.0)[np.cumsum(opens) - 1]
