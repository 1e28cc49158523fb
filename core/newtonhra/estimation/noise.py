"""The noise that a table itself shows (Hamming; Moré and Wild, "Estimating computational noise", 2011).

A divided difference of order k, over the norm of its weights, has the size of the noise once k is high enough
to remove the trend. Over rising k its local median falls, and where there is noise it then levels off. Noise
also alternates in sign and keeps one size, which a coarse trend, a peak or a kink does not.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from itertools import islice, pairwise, tee

import numpy as np

from ..arithmetic import Floats, Integers, WideArray
from ..problem import Problem
from ..progress import Progress, silent
from .differences import Block, SortedRows, SortedTable, sliding

_HIGHEST_ORDER = 16
_TRIES = ((48, 16), (14, 8))
"""So many differences give one figure for so many rows. The second try is for noise that changes quickly."""
_FEWEST = 10
_LEVEL = 0.8
"""The medians have levelled off where two more orders leave at least this share."""
_SIGN_CHANGES = 0.86
"""The differences must change sign at least this share as often as those of noise do."""
_SPREAD = 12.0
"""The 80th percentile of the sizes may be so many times the 30th. For normal noise it is 3.3 times."""
_OUTLIER = 6.0
"""A size of more than so many medians comes from a wrong row, and is left out."""
_QUIET_ORDERS, _ABOVE_QUIET = 8, 4.0
"""At a row, the noise is held to 4 times the largest of any 4 successive differences beside it."""

_ORDERS = range(_HIGHEST_ORDER + 1)
_NORMS = np.array([math.sqrt(math.comb(2 * k, k)) / 2**k for k in _ORDERS])
"""On even steps, the 2-norm of a difference's weights is this share of their 1-norm."""
_CHANGES = np.array([k and _SIGN_CHANGES * math.acos(1 / k - 1) / math.pi for k in _ORDERS])
"""A random walk alternates least: its neighbouring differences of order k correlate by 1/k − 1."""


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
        table.for_blocks(fill, 0, table.size, _TRIES[0][0] + _HIGHEST_ORDER, progress, "Measuring the noise")
    return WideArray(noise, scale if scale.any() else 0)


class _Windows:
    """The differences of one order around each group of rows. Their sizes are sorted only where needed."""

    def __init__(self, differences: Floats, first: Integers, count: Integers, width: int):
        self._differences, self._first, self._count = differences, first, count
        self._sizes, self._median = np.empty((len(first), width)), np.full(len(first), np.nan)
        self._is_even, self._is_sorted = np.zeros((2, len(first)), bool)

    def alternate(self, k: int) -> np.ndarray:
        """Noise alternates more with each order, but a wave changes sign twice a period at every order."""
        negative = self._differences[1:] * self._differences[:-1] <= 0
        changes, steps = np.cumsum(negative, dtype=np.int32), self._count.clip(1) - 1
        within = changes[self._first + steps - 1] - changes[self._first] + negative[self._first]
        return (within >= _CHANGES[k] * steps) & (self._count >= _FEWEST)

    def levels(self, groups: Integers) -> tuple[Floats, np.ndarray]:
        """The median size, and whether the sizes are as even as those of noise."""
        if len(new := groups[~self._is_sorted[groups]]):
            width, count = self._sizes.shape[1], self._count[new]
            sizes = sliding(np.abs(self._differences), width)[self._first[new]]
            if count.min() < width:
                sizes[np.arange(width) >= count[:, None]] = np.nan
            sizes.sort()
            small, median, large = sizes[np.arange(len(new)), np.outer([3, 5, 8], count) // 10]
            self._sizes[new], self._median[new], self._is_even[new] = sizes, median, large <= _SPREAD * small
            self._is_sorted[new] = True
        return self._median[groups], self._is_even[groups]

    def typical(self, groups: Integers) -> Floats:
        """The root mean square without the outliers."""
        median = self._median[groups]
        shares = self._sizes[groups] / median[:, None]
        unusual = ~(shares <= _OUTLIER)
        shares[unusual] = 0.0
        usual = np.maximum(shares.shape[1] - np.count_nonzero(unusual, axis=1), 1)
        return np.sqrt(np.einsum("ij,ij->i", shares, shares) / usual) * median


def normalised_differences(block: Block) -> Iterator[Floats]:
    """The differences of order 1, 2, ..., each over the 2-norm of its weights."""
    table = block.table
    ones = block.padded(table.orders == 0) if table.is_hermite else np.ones(len(block.data))
    for k, (difference, weight, _) in enumerate(islice(block.differences(ones), 1, _HIGHEST_ORDER + 1), 1):
        yield difference / (weight * _NORMS[k])


def _noise(block: Block) -> Floats:
    if block.is_compiled:
        from ..kernels.estimates.noise import plateaus

        columns, limits = block.columns(np.ones(len(block.data))), (_LEVEL, _SPREAD, _OUTLIER)
        noise, quiet = plateaus(columns, (_NORMS, _CHANGES), _TRIES, limits, _QUIET_ORDERS)
    else:
        noise, quiet = _plateaus(block)
    return np.fmin(np.where(noise < np.inf, noise, 0.0), _ABOVE_QUIET * quiet)


def _plateaus(block: Block) -> tuple[Floats, Floats]:
    """For each row, the plateau or NaN, and the quietest stretch."""
    noise, starts = np.full(block.stop - block.start, np.nan), block.table.starts
    *tries, lowest = tee(normalised_differences(block), len(_TRIES) + 1)
    for (width, rows), orders in zip(_TRIES, tries, strict=True):
        # Groups are counted from the start of each table.
        tables = slice(
            np.searchsorted(starts, block.start, "right") - 1, np.searchsorted(starts, block.stop) + 1
        )
        bounds = starts[tables].clip(block.start, block.stop)
        firsts = np.concatenate([np.arange(a, b, rows) for a, b in pairwise(bounds.tolist())])
        if len(open_ := np.flatnonzero(np.isnan(noise[firsts - block.start]))):
            found = noise[firsts - block.start]
            found[open_] = _plateau(block, orders, firsts[open_] + rows // 2, firsts[open_], width)
            noise = np.repeat(found, np.diff(firsts, append=block.stop))
    return noise, _quietest(block, lowest)


def _plateau(
    block: Block, orders: Iterator[Floats], centres: Integers, firsts: Integers, width: int
) -> Floats:
    """The typical size at the first order where the differences look like noise; NaN where none does."""
    low, high = (np.broadcast_to(end, len(firsts)) for end in block.table.table_of(firsts))
    noise, recent = np.full(len(firsts), np.nan), deque[_Windows](maxlen=3)
    for k, differences in enumerate(orders, 1):
        count = np.minimum(width, high - low - k)
        first = np.maximum(np.minimum(centres + (-count - k) // 2, high - k - count), low)
        recent.append(_Windows(differences, first + (block.reach - block.start), count, width))
        if k >= 3 and len(groups := np.flatnonzero(np.isnan(noise) & recent[2].alternate(k))):
            (level, was_even), (between, _), (last, is_even) = (order.levels(groups) for order in recent)
            groups = groups[(np.minimum(between, last) >= _LEVEL * level) & (was_even | is_even)]
            noise[groups] = np.minimum(recent[0].typical(groups), recent[2].typical(groups))
        if not (np.isnan(noise) & (count > _FEWEST)).any():
            break
    return noise


def _quietest(block: Block, orders: Iterator[Floats]) -> Floats:
    """For each row, the least over the runs of a few low differences around it of their largest."""
    count = block.stop - block.start
    quiet = np.full(count, np.nan)
    for k, differences in enumerate(islice(orders, _QUIET_ORDERS), 1):
        sizes = np.abs(differences)
        pairs = np.maximum(sizes[1:], sizes[:-1])
        largest = np.maximum(pairs[2:], pairs[:-2])
        span = k + 3
        for before in (0, span // 2, span):
            np.fmin(quiet, largest[block.reach - before :][:count], out=quiet)
    return quiet
