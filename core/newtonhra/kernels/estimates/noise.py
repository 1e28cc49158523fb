"""The plateaus and the quiet stretches of ``estimation.noise``."""

import numpy as np

from ...doubles import Floats
from ..jit import inline, kernel
from ..numbers.lanes import WIDTH, absolute, if_less, largest, load, maximum, minimum, spread, store
from .tiles import LINE, TILE, Columns, fill_tile, new_tile, row_count

_WIDEST = 64
Limits = tuple[float, float, float]
"""For the level, the spread and an outlier."""


@inline
def _levels(
    differences: Floats, first: int, width: int, work: Floats, most_spread: float
) -> tuple[float, bool]:
    """The median size, and whether the sizes are even. Counting the smaller ones is quicker than sorting."""
    for a in range(0, width, WIDTH):
        store(work, a, absolute(load(differences, first + a)))
        store(work, _WIDEST + a, spread(0.0))
    store(work, width, spread(np.inf))
    for other in range(np.uint64(width)):
        size = work[other]
        for a in range(0, width, WIDTH):
            store(work, _WIDEST + a, load(work, _WIDEST + a) + if_less(size, load(work, a), 1.0, 0.0))
    small, median, large = spread(0.0), spread(0.0), spread(0.0)
    for a in range(0, width, WIDTH):
        sizes, ranks = load(work, a), load(work, _WIDEST + a)
        small = maximum(if_less(float(3 * width // 10), ranks, 0.0, sizes), small)
        median = maximum(if_less(float(5 * width // 10), ranks, 0.0, sizes), median)
        large = maximum(if_less(float(8 * width // 10), ranks, 0.0, sizes), large)
    return largest(median), largest(large) <= most_spread * largest(small)


@inline
def _typical(differences: Floats, first: int, width: int, median: float, outlier: float) -> float:
    total, usual = 0.0, 0
    for a in range(np.uint64(first), np.uint64(first + width)):
        share = abs(differences[a]) / median
        total += share * share if share <= outlier else 0.0
        usual += share <= outlier
    return np.sqrt(total / max(usual, 1)) * median


@inline
def _window(centre: int, width: int, k: int) -> int:
    return k * LINE + centre + (-width - k) // 2


@inline
def _plateau(
    differences: Floats, centre: int, width: int, changes: Floats, limits: Limits, work: Floats
) -> float:
    level, most_spread, outlier = limits
    known, medians, evens = 0, (0.0, 0.0, 0.0), (False, False, False)
    for k in range(3, len(changes)):
        first, within = np.uint64(_window(centre, width, k)), 0
        for a in range(first, first + np.uint64(width - 1)):
            within += differences[a] * differences[a + np.uint64(1)] <= 0
        if within < changes[k] * (width - 1):
            continue
        for order in range(max(known + 1, k - 2), k + 1):
            median, is_even = _levels(differences, _window(centre, width, order), width, work, most_spread)
            known, medians, evens = order, (medians[1], medians[2], median), (evens[1], evens[2], is_even)
        if min(medians[1], medians[2]) >= level * medians[0] and (evens[0] or evens[2]):
            lower = _typical(differences, _window(centre, width, k - 2), width, medians[0], outlier)
            return min(lower, _typical(differences, _window(centre, width, k), width, medians[2], outlier))
    return np.nan


@inline
def _quietest(differences: Floats, row: int, orders: int, quiet: Floats, at: int) -> None:
    least = spread(np.inf)
    for k in range(1, orders + 1):
        for before in (0, (k + 3) // 2, k + 3):
            most = spread(0.0)
            for a in range(4):
                most = maximum(absolute(load(differences, k * LINE + row - before + a)), most)
            least = minimum(most, least)
    store(quiet, at, least)


@kernel
def plateaus(
    columns: Columns,
    by_order: tuple[Floats, Floats],
    tries: tuple[tuple[int, int], ...],
    limits: Limits,
    quiet_orders: int,
) -> tuple[Floats, Floats]:
    """For each row, the plateau or NaN, and the quietest stretch.

    ``by_order`` holds the norms of the weights and the shares of sign changes. The rows of each try must
    divide ``TILE``.
    """
    (norms, changes), reach, total = by_order, columns[3], row_count(columns)
    tile, work = new_tile(len(norms) - 1), np.empty(2 * _WIDEST)
    noise, quiet = np.full(total, np.nan), np.empty(total + WIDTH)
    differences, weights, _ = tile
    for start in range(0, total, TILE):
        count = fill_tile(tile, columns, start, len(norms) - 1)
        for k in range(1, len(norms)):
            for at in range(k * LINE, k * LINE + count + 2 * reach - k, WIDTH):
                store(differences, at, load(differences, at) / (load(weights, at) * norms[k]))
        for width, rows in tries:
            for first in range(0, count, rows):
                if np.isnan(noise[start + first]):
                    found = _plateau(differences, reach + first + rows // 2, width, changes, limits, work)
                    noise[start + first : start + first + rows] = found
        for offset in range(0, count, WIDTH):
            _quietest(differences, reach + offset, quiet_orders, quiet, start + offset)
    return noise, quiet[:total]
