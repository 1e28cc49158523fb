"""The rule of ``window="auto"``: for each interval, the run of rows with the smallest estimate at its middle.

Every run holds both ends of the interval, so the curve is continuous. Runs that lie off centre keep clear of
kinks, jumps and nearly equal nodes, as in essentially non-oscillatory schemes (Harten, Engquist, Osher and
Chakravarthy, 1987).
"""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arithmetic import Floats, Integers, U, WideArray
from ..estimation import Block, Order, SortedRows, next_terms, noise_by_condition, run_sizes, with_noise
from ..progress import Progress, silent

MOST_CONDITIONS = 16
_EACH_CONDITION = 1.15
_OFF_CENTRE = 3.0
_ONE_SIDE = 4.0


def chosen_runs(table: SortedRows, errors: WideArray, progress: Progress) -> tuple[Integers, Integers]:
    """The rank of the first row, and the number of rows, for each interval."""
    most = min(max(MOST_CONDITIONS, 2 * int(table.multiplicities.max())), table.size)
    before, counts = np.empty((2, table.size - 1), np.int64)
    with np.errstate(all="ignore"):
        for block in table.blocks(0, table.size - 1, most + 4):
            progress(block.start / table.size, "Choosing the neighbouring rows")
            part = slice(block.start, block.stop)
            before[part], counts[part] = _choose(block, block.scaled(errors), most)
    starts = np.arange(table.size - 1) + 1 - before
    if not table.is_hermite:
        return starts, counts
    between = table.first[1:-1] - 1
    first, last = table.ranks[starts[between]], table.ranks[(starts + counts - 1)[between]]
    return first, last - first + 1


def _choose(block: Block, errors: Floats, most: int) -> tuple[Integers, Integers]:
    """How many conditions each interval takes on its left, and in all.

    For runs of k conditions, line l of an array is for those with l on the left of the interval.
    """
    table, count, reach = block.table, block.stop - block.start, block.reach
    intervals = np.arange(block.start, block.stop)

    def by_run(column: Floats, k: int) -> Floats:
        """From an entry for each first condition of a run, lines 0 to k."""
        return sliding_window_view(column, count)[reach + 1 - k : reach + 2][::-1]

    half = block.gaps[reach : reach + count] / 2
    left, right = np.empty((2, most, count))
    left_product, right_product = np.ones((2, most + 1, count))
    data_error = np.zeros((1, count))
    best, before, size = np.full(count, np.inf), np.ones(count, np.int64), np.full(count, 2)
    opens = block.padded(table.orders) if table.is_hermite else None

    orders = block.differences(errors + 2 * U * np.abs(block.data))
    known = [next(orders)]
    low, high = table.table_of(intervals)
    for k in range(1, most + 1):
        _, spread, span = known[-1]
        left[k - 1] = left[k - 2] + block.gaps[reach + 1 - k :][:count] if k > 1 else half
        right[k - 1] = right[k - 2] + block.gaps[reach - 1 + k :][:count] if k > 1 else half
        left_product[k], right_product[k] = (
            left_product[k - 1] * left[k - 1],
            right_product[k - 1] * right[k - 1],
        )
        # Σ|ℓ_j|·e_j obeys Neville's recurrence, and for a run on one side it is a sum of Newton terms.
        shorter, data_error, spreads = data_error, np.empty((k + 1, count)), by_run(spread, k)
        data_error[0] = shorter[0] + spreads[0] * right_product[k - 1]
        data_error[k] = shorter[k - 1] + spreads[k] * left_product[k - 1]
        if k > 1:
            data_error[1:k] = left[: k - 1] * shorter[:-1] + right[k - 2 :: -1] * shorter[1:]
            data_error[1:k] /= by_run(span, k)[1:k]
        known.append(next(orders))
        if k == 1:
            continue
        score = left_product[1:k] * right_product[k - 1 : 0 : -1] * by_run(_evidence(known), k)[1:k]
        score += data_error[1:k]
        lefts = np.arange(1, k)[:, None]
        nearest = np.abs(2 * np.clip(k / 2, intervals + 1 + k - high, intervals + 1 - low) - k)
        score *= (
            np.where(np.abs(2 * lefts - k) > np.maximum(nearest, 1), _OFF_CENTRE, 1.0) * _EACH_CONDITION**k
        )
        if opens is not None:  # a run takes whole rows
            score[(by_run(opens, k)[1:k] > 0) | (by_run(opens[k:], k)[1:k] > 0)] = np.inf
        score[np.isnan(score)] = np.inf
        line = score.argmin(axis=0)
        least = score[line, np.arange(count)]
        better = least < best
        best[better], before[better], size[better] = least[better], line[better] + 1, k
    return before, size


def _evidence(orders: list[Order]) -> Floats:
    size = np.pad(np.abs(orders[-1][0]), 2, constant_values=np.nan)
    pairs = np.maximum(size[:-1], size[1:])
    return np.fmin(run_sizes(orders), 2 * _ONE_SIDE * np.fmin(pairs[:-2], pairs[2:]))


def choose_for_tables(
    gaps: Floats,
    values: Floats,
    rounding: Floats,
    starts: Integers,
    window: int | None = None,
    noise: bool = True,
) -> tuple[Integers, Integers, WideArray, WideArray]:
    """The rule and the estimates for many tables of two rows or more, laid end to end.

    ``gaps[i]`` runs from row i to the next, ``rounding`` is half of each last digit, and ``starts`` holds the
    first row of each table and then the number of rows. A ``window`` is centred on its interval, by rank.

    Returns, for the interval after each row but the last: the first row and the length of its run, and the
    size that stands for f[t_a..t_b, x]; then each row's ±. Entries between two tables mean nothing.
    """
    gaps = gaps.astype(float)
    gaps[starts[1:-1] - 1] = np.nan
    table, errors = SortedRows(WideArray(gaps), WideArray(values), starts=starts), WideArray(rounding)
    errors = with_noise(errors, noise_by_condition(table)) if noise else errors
    if window is None:
        first, counts = chosen_runs(table, errors, silent)
    else:
        intervals = np.arange(len(gaps))
        low, high = table.table_of(intervals)
        counts = np.minimum(window, high - low) + 0 * intervals
        first = (intervals + 1 - (counts + 1) // 2).clip(low, high - counts)
    return first, counts, next_terms(table, errors, first, first + counts), errors
