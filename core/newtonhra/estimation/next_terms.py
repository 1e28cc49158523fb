"""The size of the unknown f[t_a..t_b, x] in f(x) − p(x) = f[t_a..t_b, x]·∏(x − t_j).

The divided differences that take in one more neighbour stand in for it.
"""

from __future__ import annotations

from itertools import islice
from typing import Any

import numpy as np

from ..arithmetic import Floats, Integers, WideArray
from .differences import Order, SortedRows

SAFETY = 2.0
_COMMON_SHARE = 0.3
LONGEST_RUN = 40
"""Up to so many conditions, doubles hold the differences."""


def run_sizes(orders: list[Order]) -> Floats:
    """From the differences up to order k, the size for the run of k conditions that starts at each entry.

    A difference can vanish by chance, so there are always two: one on each side, or both on the only side.
    A run with fewer neighbours carries its own highest differences forward.
    """
    k, (difference, spread, _) = len(orders) - 1, orders[-1]
    size = np.pad(beyond_errors(difference, spread), 2, constant_values=np.nan)
    further_left, left, right, further_right = size[:-3], size[1:-2], size[2:-1], size[3:]
    sizes = np.maximum(left, right)
    ends = np.flatnonzero(np.isnan(sizes) & ~np.isnan(orders[-2][0]))
    if len(ends):
        left, right = left[ends], right[ends]
        sizes[ends] = np.where(
            np.isnan(left), np.maximum(right, further_right[ends]), np.maximum(left, further_left[ends])
        )
        if k > 1 and (lone := np.isnan(sizes[ends])).any():
            ends, only = ends[lone], np.fmax(left, right)[lone]
            last, width = beyond_errors(*orders[-2][:2])[ends], orders[-2][2][ends]
            before = beyond_errors(*orders[-3][:2])
            before = np.where(np.isnan(only), np.minimum(before[ends], before[ends + 1]), 0.0)
            sizes[ends] = np.fmax(only, last_terms(last, before, width) / SAFETY)
    return SAFETY * sizes


def beyond_errors(difference: Any, spread: Any) -> Any:
    """The size of a difference, less what the data's errors commonly add to it."""
    return np.maximum(abs(difference) - _COMMON_SHARE * spread, 0.0)


def last_terms(last: Any, before: Any, width: Any) -> Any:
    """With no neighbour left, the sizes of the run's two highest differences are carried forward.

    On a stretch of this width, each further factor x − t_j makes a term about width / 4 times as large.
    """
    length = width * 0.25
    return np.maximum(last, before / length) / length * SAFETY


def next_terms(table: SortedRows, errors: WideArray, starts: Integers, stops: Integers) -> WideArray:
    """The size for each run of conditions. NaN where the neighbours do not tell."""
    if (starts[1:] < starts[:-1]).any():
        order = np.argsort(starts, kind="stable")
        return next_terms(table, errors, starts[order], stops[order])[np.argsort(order)]
    sizes, scales = np.full(len(starts), np.nan), np.zeros(len(starts), np.int64)
    counts = stops - starts
    longest = min(int(counts.max(initial=0)), LONGEST_RUN)
    if not len(starts) or counts.min() > longest:
        return WideArray(sizes, scales)
    with np.errstate(all="ignore"):
        for block in table.blocks(int(starts[0]), int(starts[-1]) + 1, longest + 3):
            low, high = np.searchsorted(starts, [block.start, block.stop])
            if low == high:
                continue
            orders = list(islice(block.differences(block.scaled(errors)), longest + 1))
            for k in range(int(counts[low:high].min()), longest + 1):
                if len(runs := low + np.flatnonzero(counts[low:high] == k)):
                    sizes[runs] = run_sizes(orders[: k + 1])[starts[runs] - block.start + block.reach]
                    scales[runs] = block.value_scale - k * block.node_scale
    return WideArray(np.where(np.isfinite(sizes), sizes, np.nan), scales)
