"""The rule of ``window="auto"``: for each interval, the run of rows with the smallest estimate at its middle.

Every run holds both ends of the interval, so the curve is continuous. Runs that lie off centre keep clear of
kinks, jumps and nearly equal nodes, as in essentially non-oscillatory schemes (Harten, Engquist, Osher and
Chakravarthy, 1987).
"""

from __future__ import annotations

import numpy as np

from ..arithmetic import Floats, Integers, WideArray
from ..estimation import (
    CORNER_ORDERS,
    TWO_IN_A_ROW,
    Block,
    Order,
    Orders,
    SortedRows,
    between,
    corner_errors,
    find_corners,
    next_terms,
    noise_by_condition,
    rounded_errors,
    side_terms,
    sliding,
    with_noise,
)
from ..progress import Progress, silent

MOST_CONDITIONS = 16
_NEXT_TERM = 3.0
_EACH_CONDITION = 1.18


def chosen_runs(table: SortedRows, errors: WideArray, progress: Progress) -> tuple[Integers, Integers]:
    """The rank of the first row, and the number of rows, for each interval."""
    most = min(max(MOST_CONDITIONS, 2 * int(table.multiplicities.max())), table.size)
    starts, counts = np.empty((2, table.size - 1), np.int64)

    def fill(block: Block) -> None:
        part = slice(block.start, block.stop)
        starts[part], counts[part] = _choose(block, rounded_errors(block, errors), most)

    table.for_blocks(fill, 0, table.size - 1, max(most, CORNER_ORDERS) + 5, progress, "Choosing the rows")
    if not table.is_hermite:
        return starts, counts
    intervals = table.first[1:-1] - 1
    first, last = table.ranks[starts[intervals]], table.ranks[(starts + counts - 1)[intervals]]
    return first, last - first + 1


class _Candidates:
    """The runs of k conditions around the middles of some intervals, for k = 1, 2, ...

    An array has a column for each interval. Its line l is for the run with l conditions on the left, or for
    the condition l steps further out.
    """

    def __init__(self, block: Block, most: int):
        self._reach, self._count = block.reach, block.stop - block.start
        self._gaps = np.nan_to_num(block.gaps)
        self.open: slice | Integers = slice(None)
        self.k = 0
        self.distances, self.products = np.empty((2, 2, most + 1, self._count))
        """To the conditions on the left and on the right; and the products of the first l of them."""
        self.distances[:, 0], self.products[:, 0] = block.gaps[self._reach :][: self._count] / 2, 1.0
        self.data_errors = np.zeros((1, self._count))

    def lines(self, column: np.ndarray, first: int, last: int) -> np.ndarray:
        """From an entry for each first condition of a run, the lines from ``first`` to ``last``."""
        view = sliding(column, self._count)
        return view[self._reach + 1 - last : self._reach + 2 - first][::-1, self.open]

    def lengthen(self, order: Order) -> None:
        """Σ|ℓ_j|·e_j obeys Neville's recurrence, and for a run on one side it is a sum of Newton terms."""
        (_, spread, span), (left, right), products = order, self.distances, self.products
        self.k = k = self.k + 1
        left[k] = left[k - 1] + self._gaps[self._reach - k :][: self._count][self.open]
        right[k] = right[k - 1] + self._gaps[self._reach + k :][: self._count][self.open]
        products[:, k] = products[:, k - 1] * self.distances[:, k - 1]
        shorter, errors = self.data_errors, np.empty((k + 1, left.shape[1]))
        errors[0] = shorter[0] + self.lines(spread, 0, 0)[0] * products[1, k - 1]
        errors[k] = shorter[k - 1] + self.lines(spread, k, k)[0] * products[0, k - 1]
        if k > 1:
            np.multiply(left[: k - 1], shorter[:-1], out=errors[1:k])
            errors[1:k] += right[k - 2 :: -1] * shorter[1:]
            errors[1:k] /= self.lines(span, 1, k - 1)
        self.data_errors = errors

    def scores(self, left_terms: Floats, right_terms: Floats) -> Floats:
        """The estimates of the runs that hold both ends of the interval."""
        k, (left, right), products = self.k, self.distances, self.products
        left_inverses = self.lines(1 / _NEXT_TERM / left_terms, 1, k - 1)
        right_inverses = self.lines(1 / _NEXT_TERM / right_terms, 1, k - 1)
        scores = between(left_inverses, right_inverses, left[1:k], right[k - 1 : 0 : -1])
        scores *= products[0, 1:k]
        scores *= products[1, k - 1 : 0 : -1]
        scores += self.data_errors[1:k]
        return scores

    def keep(self, kept: Integers) -> None:
        self.open = np.arange(self._count)[self.open][kept]
        filled = slice(self.k + 1)
        for array in (self.distances, self.products):
            array[:, filled, : len(kept)] = array[:, filled, kept]
        self.distances, self.products = self.distances[..., : len(kept)], self.products[..., : len(kept)]
        self.data_errors = self.data_errors[:, kept]


def _choose(block: Block, errors: Floats, most: int) -> tuple[Integers, Integers]:
    """The first condition of each interval's run, and their number."""
    orders = Orders(block, errors)
    if block.is_compiled:
        from ..kernels.estimates.choice import search

        found = search(block.columns(errors), most, (_NEXT_TERM, _EACH_CONDITION, TWO_IN_A_ROW))
        on_left, size, rough = found[0].astype(np.int64), found[1].astype(np.int64), found[2] > 0
    else:
        on_left, size, rough = _search(block, orders, most)

    # Across a kink or a jump that is larger than the table's own bend, the chord is as good as anything.
    missed = corner_errors(block, orders, rough & (size > 2), False)
    if len(corners := np.flatnonzero(missed > 0)):
        at, bends = corners + block.reach, np.abs(orders.up_to(2)[-1][0])
        bend = np.fmax(bends[at - 2], bends[at + 1]) * np.square(block.gaps[at])
        chords = corners[~(missed[corners] < bend)]
        on_left[chords], size[chords] = 1, 2
    return np.arange(block.start, block.stop) + 1 - on_left, size


def _search(block: Block, orders: Orders, most: int) -> tuple[Integers, Integers, np.ndarray]:
    """Each run's conditions on the left, their number, and whether it is rough beside the data's errors."""
    count, runs = block.stop - block.start, _Candidates(block, most)
    on_left, size, best = np.ones(count, np.int64), np.full(count, 2), np.full(count, np.inf)
    searching, rough = runs.distances[0, 0] > 0, np.zeros(count, bool)
    in_row = block.padded(block.table.orders) > 0 if block.table.is_hermite else None
    runs.lengthen(orders.up_to(0)[0])
    for k in range(2, most + 1):
        runs.lengthen(orders.up_to(k)[k - 1])
        scores = runs.scores(*side_terms(block, orders.up_to(k)))
        if in_row is not None:  # a run takes whole rows
            scores[runs.lines(in_row, 1, k - 1) | runs.lines(in_row[k:], 1, k - 1)] = np.nan
        least, floor = np.fmin.reduce(scores), np.fmin.reduce(runs.data_errors[1:k])
        best *= 1 / _EACH_CONDITION
        better: slice | Integers = np.flatnonzero(wins := (least < best) & searching)
        if wins.all():  # a slice is far quicker than indices
            better = slice(None)
        if wins.any():
            chosen = better if isinstance(runs.open, slice) else runs.open[better]
            best[better], size[chosen] = least[better], k
            on_left[chosen] = 1 + _first_equal(scores, least)[better]
            rough[chosen] = (least > 2 * floor)[better]
        # Longer runs amplify the data's errors no less, so from here on they cannot win.
        searching &= floor * _EACH_CONDITION < best
        if 2 * np.count_nonzero(searching) <= len(best):
            if not len(kept := np.flatnonzero(searching)):
                break
            runs.keep(kept)
            best, searching = best[kept], searching[kept]
    return on_left, size, rough


def _first_equal(lines: Floats, least: Floats) -> Integers:
    """``argmax`` along the first axis is several times slower."""
    ranks = np.arange(len(lines), 0, -1, dtype=np.uint16)[:, None]
    return len(lines) - ((lines == least) * ranks).max(axis=0).astype(np.int64)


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
    table, errors = SortedRows(lambda: WideArray(gaps), WideArray(values), starts=starts), WideArray(rounding)
    errors = with_noise(errors, noise_by_condition(table)) if noise else errors
    intervals = np.arange(len(gaps))
    if window is None:
        first, counts = chosen_runs(table, errors, silent)
    else:
        low, high = table.table_of(intervals)
        counts = np.broadcast_to(np.minimum(window, high - low), len(gaps)).copy()
        first = (intervals + 1 - (counts + 1) // 2).clip(low, high - counts)
    across = starts[1:-1] - 1
    first[across], counts[across] = across, 2
    sizes = next_terms(table, errors, first, first + counts, intervals, silent)
    if window is None:
        at, missed = find_corners(table, errors, silent)
        chord = counts[at] == 2
        at, missed = at[chord], missed[chord]
        sizes = sizes.replaced(at, sizes[at] + missed * 4.0 / gaps[at] / gaps[at])
    return first, counts, sizes, errors
