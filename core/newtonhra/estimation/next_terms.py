"""The size of the unknown f[t_a..t_b, x] in f(x) − p(x) = f[t_a..t_b, x]·∏(x − t_j).

The two divided differences that take in the neighbour on the left, and on the right, stand in for it.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arithmetic import Floats, Integers, WideArray
from ..progress import Progress
from .differences import Block, Order, Orders, SortedRows
from .scatter import scatter_floors

SAFETY = 2.5
TWO_IN_A_ROW = 0.7
LONGEST_RUN = 40
"""Up to so many conditions, doubles hold the differences."""

_ABOVE_BETWEEN = 2.0
_BEYOND_THE_END = 1.3
_SUDDEN = 10.0
"""The third difference from an end counts up to so many times the first two. More is a kink or a jump."""
_COMMON_SHARE = 0.3
_MOST_CAUTION = 2.0
_ONE_NEIGHBOUR = 0.25


def side_terms(block: Block, orders: list[Order]) -> tuple[Floats, Floats]:
    """From the differences up to order k: the left and right size for the run of k that starts at each entry.

    A difference can vanish by chance, so one that is below both its neighbours takes the lower of them. Where
    two waves cancel, two in a row are small; they take most of the lower of the two around them.
    """
    k, difference = len(orders) - 1, orders[-1][0]
    sizes = np.empty(len(difference) + 6)
    sizes[:3] = sizes[-3:] = np.nan
    np.abs(difference, out=sizes[3:-3])
    floor, pairs = np.fmin(sizes[:-2], sizes[2:]), np.minimum(sizes[:-3], sizes[3:])
    pairs *= TWO_IN_A_ROW
    for part in (floor[:-1], floor[1:]):
        np.fmax(part, pairs, out=part)
    floor[np.isnan(floor)] = 0.0
    np.maximum(sizes[1:-1], floor, out=sizes[1:-1])
    left, right = sizes[2:-3], sizes[3:-2]
    if not block.has_an_end:
        return left, right
    low, high = block.table.table_of(np.arange(len(left)) + (block.start - block.reach))
    spare = np.broadcast_to(high - low - k, len(left))
    left, right = left.copy(), right.copy()
    if len(ends := np.flatnonzero(np.isnan(left + right) & ~np.isnan(orders[-2][0]))):
        at_start = np.isnan(left[ends])
        near, beyond = _at_an_end(orders, sizes, ends, at_start, spare[ends])
        left[ends], right[ends] = np.where(at_start, beyond, near), np.where(at_start, near, beyond)
        if k > 2 and len(lone := ends[spare[ends] <= 1]):
            # With no rate of growth to go by, steps that shrink towards an end tell of faster change there.
            first, last, mean = block.gaps[lone], block.gaps[lone + k - 2], orders[-2][2][lone] / (k - 1)
            for side, own, other in ((left, first, last), (right, last, first)):
                side[lone] *= np.where(own > 0, np.maximum(np.minimum(other, mean) / own, 1.0), 1.0)
    # The fewer differences a table has of this order, the likelier that all are small by chance.
    caution = np.minimum(1 + np.square(4 / (high - low - k)), _MOST_CAUTION)
    return left * caution, right * caution


def _at_an_end(
    orders: list[Order], sizes: Floats, runs: Integers, at_start: np.ndarray, spare: Integers
) -> tuple[Floats, Floats]:
    """The size on the one side that has neighbours, and that size carried on at its rate of growth."""
    steps = np.arange(3)[:, None]
    inward = np.where(at_start, runs + steps, runs - 1 - steps)
    known = steps < spare
    difference, spread, _ = (part[inward.clip(0, len(part) - 1)] for part in orders[-1])
    seen = np.where(known, np.abs(difference) + spread / 2, np.nan)
    first, second, third = np.where(known, sizes[inward + 3], np.nan)
    near = np.fmax(np.fmax(first, second), np.minimum(third, _SUDDEN * np.fmax(seen[0], seen[1])))
    beyond = near * _BEYOND_THE_END * np.fmax(seen[0] / np.fmax(seen[1], seen[2]), 1.0)
    if len(orders) > 2 and len(lone := np.flatnonzero(spare <= 1)):
        runs, (last, spread, width) = runs[lone], orders[-2]
        before = np.minimum(*(beyond_errors(orders[-3][0][a], orders[-3][1][a]) for a in (runs, runs + 1)))
        last, has_none = beyond_errors(last[runs], spread[runs]), spare[lone] == 0
        own = last_terms(last, before * has_none, width[runs], len(orders) - 1) / (SAFETY * _MOST_CAUTION)
        own *= np.where(has_none, 1.0, _ONE_NEIGHBOUR * (len(orders) > 3))  # a slope shows no bend
        near[lone], beyond[lone] = np.fmax(near[lone], own), np.fmax(beyond[lone], own)
    return near, beyond


def between(left_inverse: Floats, right_inverse: Floats, to_left: Floats, to_right: Floats) -> Floats:
    """The size at x, from the reciprocals of those at the two neighbours and the distances to these.

    The reciprocal is taken to be linear, which is exact for a simple pole. So a kink, a jump or a nearly
    equal node just beyond one end of the run does not count against it.
    """
    inverse, size = to_right * left_inverse, to_left * right_inverse
    inverse += size
    return np.divide(np.add(to_left, to_right, out=size), inverse, out=size)


def beyond_errors(difference: Any, spread: Any) -> Any:
    """The size of a difference, less what the data's errors commonly add to it."""
    return np.maximum(abs(difference) - _COMMON_SHARE * spread, 0.0)


def last_terms(last: Any, before: Any, width: Any, count: int) -> Any:
    """With no neighbour left, the sizes of the two highest differences of ``count`` conditions carry on.

    On a stretch of this width, one more factor x − t_j makes a term about width / 4 times as large. The one
    before the last covers a last that symmetry cancels; a slope would not tell of the bend.
    """
    return 2 * np.maximum(last, before / width * (count > 3)) / (width * (0.25 + 1 / count))


def _product(spans: Floats, first: Integers, middle: Integers, last: Integers, half: Floats) -> Floats:
    """|∏(x − t_j)| midway from the entry ``middle`` to the next, for runs of one length."""
    entries = first + np.arange(last[0] - first[0] + 1)[:, None]
    low, high = np.minimum(entries, middle + 1), np.maximum(entries, middle)
    return np.prod(
        half + np.where(entries <= middle, spans[high - entries, entries], spans[entries - low, low]), axis=0
    )


def _sizes(
    block: Block, differences: Orders, runs: tuple[Integers, ...], lengths: list[int], floors: Floats | None
) -> Floats:
    """``runs`` are first entries, lengths and intervals, in the block's arrays."""
    (starts, counts, at), orders = runs, differences.up_to(lengths[-1])
    gaps, spans = np.nan_to_num(block.gaps), np.empty((len(orders), len(block.data)))
    for k, (_, _, span) in enumerate(orders):
        spans[k, : len(span)] = span
    sizes = np.full(len(starts), np.nan)
    for k in lengths:
        own = np.flatnonzero(counts == k)
        first, middle = starts[own], at[own]
        left, right = (side[first] for side in side_terms(block, orders[: k + 1]))
        size = np.maximum(left, right)
        half, last = gaps[middle] / 2, first + k - 1
        to_left = gaps[first - 1] + spans[middle - first, first] + half
        to_right = gaps[last] + spans[last - middle - 1, middle + 1] + half
        inner = _ABOVE_BETWEEN * between(1 / left, 1 / right, to_left, to_right)
        size = SAFETY * np.where(middle < last, np.minimum(size, inner), size)  # one row holds no interval
        if floors is not None and k > 1:
            size = np.maximum(size, floors[own] / _product(spans, first, middle, last, half))
        sizes[own] = size
    return sizes


def next_terms(
    table: SortedRows, errors: WideArray, starts: Integers, stops: Integers, at: Integers, progress: Progress
) -> WideArray:
    """The size for runs of conditions, midway from the condition ``at`` to the next. ``at`` must not fall.

    It is NaN for a run that is too long, or whose differences doubles cannot hold.
    """
    sizes, scales = np.full(len(starts), np.nan), np.zeros(len(starts), np.int64)
    counts = stops - starts
    if not len(starts) or counts.min() > LONGEST_RUN or table.size == 1:
        return WideArray(sizes, scales)

    floors = scatter_floors(table, errors)

    def fill(block: Block) -> None:
        low, high = np.searchsorted(at, [block.start, block.stop])
        own, shift = counts[low:high], block.reach - block.start
        if not len(lengths := np.flatnonzero(np.bincount(own[own <= LONGEST_RUN]))):
            return
        runs, highest = (starts[low:high] + shift, own, at[low:high] + shift), int(lengths[-1])
        if block.is_compiled:
            from ..kernels.estimates.interpolation import next_sizes

            constants = _ABOVE_BETWEEN, TWO_IN_A_ROW
            sizes[low:high] = SAFETY * next_sizes(block.columns(block.data), runs, highest, constants)
        else:
            tables = np.searchsorted(table.starts, at[low:high], "right") - 1
            least = None if floors is None else floors[tables].scaled(-block.value_scale).to_doubles()
            sizes[low:high] = _sizes(
                block, Orders(block, block.scaled(errors)), runs, lengths.tolist(), least
            )
        scales[low:high] = block.value_scale - own * block.node_scale

    reach = min(int(counts.max()), LONGEST_RUN) + 5
    table.for_blocks(fill, int(at[0]), int(at[-1]) + 1, reach, progress, "Estimating errors")
    return WideArray(np.where(np.isfinite(sizes), sizes, np.nan), scales)
