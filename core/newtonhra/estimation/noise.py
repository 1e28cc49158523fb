"""The noise that a table itself shows (Hamming; Moré and Wild, "Estimating computational noise", 2011).

A divided difference of order k, over the norm of its weights, has the size of the noise once k is high enough
to remove the trend. Over rising k its local median falls, and where there is noise it then levels off. Noise
also alternates in sign and keeps one size, which a coarse trend, a peak or a kink does not.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import reduce
from itertools import islice, tee
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arithmetic import Floats, Integers, WideArray
from ..problem import Problem
from ..progress import Progress, silent
from .differences import Block, SortedRows, SortedTable

_HIGHEST_ORDER = 16
_GROUP = 8
"""So many rows share one figure."""
_WIDTHS = (48, 14)
"""So many differences are looked at together. The second try is for a table whose noise changes quickly."""
_FEWEST = 6
_LEVEL = 0.8
"""The medians have levelled off where two more orders leave at least this share."""
_SIGN_CHANGES = 0.6
_SPREAD = 12.0
"""The 80th percentile of the sizes may be so many times the 30th. For normal noise it is 3.3 times."""
_OUTLIER = 6.0
"""A size of more than so many medians comes from a wrong row, and is left out."""
_QUIET_ORDERS, _QUIET_RUN, _ABOVE_QUIET = 8, 4, 4.0
"""At a row, the noise is held to 4 times the largest of any 4 successive differences beside it."""


def local_noise(problem: Problem, progress: Progress = silent) -> WideArray:
    """An estimate of the standard deviation of the noise around each row, rounding included.

    It is zero where the table shows none: where it is too short, or too coarse for its trend to be removed.
    """
    table = SortedTable(problem)
    return table.by_row(noise_by_condition(table, progress))


def noise_by_condition(table: SortedRows, progress: Progress = silent) -> WideArray:
    noise, scale = np.zeros(table.size), np.zeros(table.size, np.int64)

    def fill(block: Block) -> None:
        noise[block.start : block.stop], scale[block.start : block.stop] = _noise(block), block.value_scale

    if table.size >= _FEWEST + 3:
        table.for_blocks(fill, 0, table.size, _WIDTHS[0] + _HIGHEST_ORDER, progress, "Measuring the noise")
    return WideArray(noise, scale)


class _Groups(NamedTuple):
    """The first entry of each group of rows in a block's arrays, and where its table starts and stops."""

    first: Integers
    low: Integers
    high: Integers

    def take(self, index: np.ndarray) -> _Groups:
        return _Groups(self.first[index], self.low[index], self.high[index])

    def windows(self, k: int, width: int) -> tuple[Integers, Integers]:
        """The first of the differences of order k around each group, and their number."""
        count = np.minimum(width, self.high - self.low - k)
        first = np.minimum(self.first + (_GROUP - count - k) // 2, self.high - k - count)
        return np.maximum(first, self.low), count


def _normalised(block: Block) -> Iterator[Floats]:
    """The differences of order 1, 2, ..., each over the 2-norm of its weights."""
    table = block.table
    ones = block.padded(table.orders == 0) if table.is_hermite else np.ones(len(block.data))
    for k, (difference, weight, _) in enumerate(islice(block.differences(ones), 1, _HIGHEST_ORDER + 1), 1):
        # ``weight`` is the 1-norm. On even steps the 2-norm is this share of it.
        yield difference / (weight * (math.sqrt(math.comb(2 * k, k)) / 2**k))


def _noise(block: Block) -> Floats:
    conditions, shift = np.arange(block.start, block.stop), block.reach - block.start
    low, high = block.table.table_of(conditions)
    opens = (conditions - low) % _GROUP == 0
    opens[0] = True
    groups = _Groups(*(np.broadcast_to(part, opens.shape)[opens] + shift for part in (conditions, low, high)))
    noise = np.full(len(groups.first), np.nan)
    wide, narrow, lowest = tee(_normalised(block), 3)
    for width, orders in zip(_WIDTHS, (wide, narrow), strict=True):
        if len(open_ := np.flatnonzero(np.isnan(noise))):
            noise[open_] = _plateau(orders, groups.take(open_), width)
    noise = np.nan_to_num(noise, posinf=0.0)[np.cumsum(opens) - 1]
    return np.fmin(noise, _ABOVE_QUIET * _quietest(block, lowest))


def _plateau(orders: Iterator[Floats], groups: _Groups, width: int) -> Floats:
    """The typical size at the first order where the differences look like noise; NaN where none does."""
    noise = np.full(len(groups.first), np.nan)
    open_ = np.arange(len(noise))
    recent: list[tuple[Floats, Floats, Floats]] = []
    for k, differences in enumerate(orders, 1):
        first, count = groups.windows(k, width)
        sizes = np.abs(differences)
        sizes = sliding_window_view(sizes, width)[first]
        if count.min() < width:
            sizes[np.arange(width) >= count[:, None]] = np.nan
        sizes.sort()
        small, median, large = sizes[np.arange(len(count)), (np.outer([3, 5, 8], count) // 10).clip(0)]
        median[count < _FEWEST] = np.nan
        recent = [*recent[-2:], (sizes, median, large <= _SPREAD * small)]
        if k < 3:
            continue
        (_, level, was_even), (_, between, _), (_, _, is_even) = recent
        changes = np.append(0, np.cumsum(differences[1:] * differences[:-1] <= 0))
        alternates = changes[first + count.clip(1) - 1] - changes[first] >= _SIGN_CHANGES * (count - 1)
        flat = np.minimum(between, median) >= _LEVEL * level
        if (found := flat & alternates & (was_even | is_even)).any():
            noise[open_[found]] = np.minimum(*(_typical(a[found], b[found]) for a, b, _ in recent[::2]))
            rest = np.flatnonzero(~found)
            open_, groups = open_[rest], groups.take(rest)
            recent = [(a[rest], b[rest], c[rest]) for a, b, c in recent[1:]]
        if not len(open_) or count.max() < _FEWEST:
            break
    return noise


def _typical(sizes: Floats, median: Floats) -> Floats:
    """The root mean square of each line, without its outliers."""
    usual = sizes <= _OUTLIER * median[:, None]
    squares = np.square(np.where(usual, sizes / median[:, None], 0.0))
    return np.nan_to_num(np.sqrt(squares.sum(axis=1) / usual.sum(axis=1))) * median


def _quietest(block: Block, orders: Iterator[Floats]) -> Floats:
    """For each row, the least over the runs of a few low differences around it of their largest."""
    count = block.stop - block.start
    quiet = np.full(count, np.nan)
    for k, differences in enumerate(islice(orders, _QUIET_ORDERS), 1):
        sizes = np.abs(differences)
        largest = reduce(np.maximum, (sizes[a:][: len(sizes) - _QUIET_RUN] for a in range(_QUIET_RUN)))
        span = _QUIET_RUN + k - 1
        for before in (0, span // 2, span):
            np.fmin(quiet, largest[block.reach - before :][:count], out=quiet)
    return quiet
