"""Gaps between nodes that are far shorter or far longer than those around them."""

from __future__ import annotations

import numpy as np

from ..arithmetic import Floats, Integers

_REACH = 8
_MOST_EXAMINED = 10_000


def short_gaps(gaps: Floats) -> Integers:
    """The ranks after which the next node is nearly equal: a hundredth of the usual step, if that is even."""
    return _standing_out(-np.log(gaps), np.log(100), 2)


def long_gaps(gaps: Floats) -> Integers:
    """The ranks after which rows seem to be missing: over four usual steps, if those are even."""
    return _standing_out(np.log(gaps), np.log(4.2), 1.5)


def _standing_out(sizes: Floats, margin: float, caution: float) -> Integers:
    """The margin grows with the unevenness of the steps around, so that random nodes seldom pass it."""
    if len(sizes) < 3:
        return np.zeros(0, np.int64)
    padded = np.pad(sizes, _REACH, constant_values=np.nan)
    excess = sizes - np.fmin(padded[_REACH - 1 : -_REACH - 1], padded[_REACH + 1 : -_REACH + 1])
    ranks = np.flatnonzero(excess > margin)
    ranks = np.sort(ranks[np.argsort(-excess[ranks], kind="stable")[:_MOST_EXAMINED]])
    around = np.sort(padded[ranks[:, None] + np.delete(np.arange(2 * _REACH + 1), _REACH)])
    count, lines = np.isfinite(around).sum(axis=1), np.arange(len(ranks))
    # A few of the neighbours may stand out themselves.
    high, middle = around[lines, count - 1 - count // 6], around[lines, (count - 1) // 2]
    return ranks[sizes[ranks] - high > margin + caution * (high - middle)]
