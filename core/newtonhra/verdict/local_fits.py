"""Whether a row, or a step between two rows, is more than its neighbours explain.

Polynomials of rising degree are fitted to the neighbours by least squares, with a term for the suspected
fault. The fault counts when it is far beyond both the scatter about the fit and the rows' last digits.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ..arithmetic import Floats, Integers

_REACHES = (4, 8)
"""Rows on each side. The shorter reach sees one fault beside another."""
_HIGHEST_DEGREE = 10
_BEYOND_ROUNDING = 5
_BEYOND_SCATTER = np.array([np.inf, np.inf, 1000, 130, 50, 28, 20])
"""By degrees of freedom: about the size that Student's t passes once in a million. The last is the least."""
_AT_AN_END = 5
"""A curve may turn singular at an end, so the two outer rows must be this much further off."""
_MOST_EXAMINED = 2000

_Terms = Callable[[Floats, Integers], tuple[list[Floats], list[Floats]]]
"""From the neighbours' x and offsets: the fault's terms, and their combinations that must all be large."""


def outliers(gaps: Floats, values: Floats, errors: Floats) -> tuple[Integers, Floats]:
    """The ranks of rows that stand alone off the curve of their neighbours, and by how much."""

    def terms(x: Floats, offsets: Integers) -> tuple[list[Floats], list[Floats]]:
        return [(offsets == 0) + 0 * x], [np.ones((len(x), 1))]

    # An outer row is judged only where enough rows lead up to it, in steps that do not grow.
    first, last = (
        0 if len(ends) > 6 and ends[:2].max() < 1.2 * ends[2] else 2 for ends in (gaps, gaps[::-1])
    )
    return _faults(gaps, values, errors, terms, range(first, len(values) - last), 0)


def jumps(gaps: Floats, values: Floats, errors: Floats) -> tuple[Integers, Floats]:
    """The ranks of rows after which the values jump, and by how much. At a kink the two sides meet."""

    def terms(x: Floats, offsets: Integers) -> tuple[list[Floats], list[Floats]]:
        after, end = (offsets > 0) + 0 * x, x[:, offsets == 1]
        return [after, after * x], [np.hstack([np.ones_like(end), at]) for at in (0 * end, end)]

    return _faults(gaps, values, errors, terms, range(2, len(values) - 3), 1)


def _faults(
    gaps: Floats, values: Floats, errors: Floats, terms: _Terms, inner: range, span: int
) -> tuple[Integers, Floats]:
    ranks = _roughest(gaps, values, errors, np.arange(inner.start, inner.stop))
    strength, size = np.zeros((2, len(ranks)))
    with np.errstate(all="ignore"):
        for reach in _REACHES if len(ranks) else ():
            offsets = np.arange(span - reach, reach + 1)
            found = _examined(gaps, values, errors, ranks, offsets, terms)
            strength, size = np.where(found[0] > strength, found, (strength, size))
    kept = strength > np.where(np.minimum(ranks, len(values) - 1 - ranks) < 2, _AT_AN_END, 1)
    for a, b in pairwise(np.flatnonzero(kept).tolist()):  # a fault can make its neighbour look faulty
        if ranks[b] - ranks[a] == 1:
            kept[a if strength[a] < strength[b] else b] = False
    return ranks[kept], size[kept]


def roughness(gaps: Floats, values: Floats, errors: Floats, order: int) -> Floats:
    """Each divided difference of this order, over the most that these errors can make of it."""
    difference, spread, span = values, errors, np.zeros(len(values))
    with np.errstate(all="ignore"):
        for k in range(order):
            span = span[:-1] + gaps[k:]
            difference, spread = np.diff(difference) / span, (spread[1:] + spread[:-1]) / span
        return np.nan_to_num(np.abs(difference) / spread)


def _roughest(gaps: Floats, values: Floats, errors: Floats, ranks: Integers) -> Integers:
    """In a long table only these are examined: where a fourth difference stands out most from those near."""
    if len(ranks) <= _MOST_EXAMINED:
        return ranks
    rough = roughness(gaps, values, errors + 2.0**-50 * np.abs(values), 4)
    blocks = np.pad(rough, (0, -len(rough) % 32), "reflect").reshape(-1, 32)
    excess = (blocks / (1 + np.median(blocks, axis=1, keepdims=True))).ravel()[
        (ranks - 2).clip(0, len(rough) - 1)
    ]
    top = np.argpartition(excess, -_MOST_EXAMINED)[-_MOST_EXAMINED:]
    return np.sort(ranks[top[excess[top] > 0.5]])


def _examined(
    gaps: Floats, values: Floats, errors: Floats, ranks: Integers, offsets: Integers, terms: _Terms
) -> Floats:
    """For each rank: the fault over its threshold at the degree that shows it best, and its size."""
    rows = ranks[:, None] + offsets
    present = (rows >= 0) & (rows < len(values))
    steps = gaps[rows[:, :-1].clip(0, len(gaps) - 1)] * (present[:, :-1] & present[:, 1:])
    x = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1)
    unit = np.nan_to_num(2 * x / x[:, -1:] - 1)
    rows = rows.clip(0, len(values) - 1)
    y = (values[rows] - values[ranks, None]) * present
    floor = _BEYOND_ROUNDING * (errors[rows] + 1e-13 * np.abs(values[rows])).max(axis=1)

    fault, combinations = terms(unit - unit[:, offsets == 0], offsets)
    degrees = min(_HIGHEST_DEGREE, len(offsets) - len(fault) - 3) + 1
    design = np.concatenate([np.stack(fault, -1), np.polynomial.chebyshev.chebvander(unit, degrees - 1)], -1)
    # The columns are nested, so one factorisation serves every degree.
    q, r = np.linalg.qr(design * present[..., None])
    diagonal = np.arange(r.shape[1])
    sound = np.logical_and.accumulate(np.abs(r[:, diagonal, diagonal]) > 1e-7, axis=1)
    r = np.where(sound[:, None, :], r, np.eye(len(diagonal)))
    along = np.einsum("nij,ni->nj", q, y)
    residuals = y[..., None] - np.cumsum(q * along[:, None, :], axis=2)
    freedom = (present.sum(axis=1)[:, None] - 1 - diagonal).clip(0)
    scatter = np.sqrt((residuals**2).sum(axis=1) / freedom.clip(1))
    # A short table has fewer chances of a false alarm, and t's tail falls with the power of its freedom.
    allowed = (
        _BEYOND_SCATTER.take(freedom, mode="clip") * min(len(values) / 1000, 1) ** (1 / freedom.clip(1))
    ).clip(_BEYOND_SCATTER[-1])
    noise = np.where(sound & (freedom > 1), np.fmax(allowed * scatter, floor[:, None]), np.inf)

    weights = np.einsum("cnf,nfj->cnj", np.array(combinations), np.linalg.inv(r)[:, : len(fault)])
    sizes = np.cumsum(weights * along, axis=2)
    ratios = sizes / (noise * np.sqrt(np.cumsum(weights**2, axis=2)))
    # A true fault keeps its size as the degree rises, and a narrow peak does not.
    for fewer in 1, 2:
        lower = sizes[..., (diagonal - fewer).clip(len(fault))]
        ratios[np.abs(sizes - lower) > 0.08 * np.abs(sizes)] = 0.0
    strength = np.nan_to_num(np.maximum(ratios.min(axis=0), -ratios.max(axis=0)))[:, len(fault) + 1 :]
    best, lines = strength.argmax(axis=1), np.arange(len(ranks))
    return np.array([strength[lines, best], sizes.mean(axis=0)[lines, best + len(fault) + 1]])
