"""The next terms and the corners of ``estimation``."""

import numpy as np

from ...doubles import Floats, Integers
from ..jit import inline, kernel
from ..numbers.lanes import WIDTH, Lanes, absolute, first, if_less, load, maximum, minimum, spread, store
from .tiles import LINE, TILE, Columns, Tile, fill_tile, new_tile, row_count, side_term


@kernel
def next_sizes(
    columns: Columns, runs: tuple[Integers, Integers, Integers], highest: int, constants: tuple[float, float]
) -> Floats:
    """``runs`` are first entries, lengths and intervals, in the block's arrays. A run too long gets NaN."""
    (starts, counts, intervals), (above_between, two_in_a_row) = runs, constants
    tile, sizes, run = new_tile(highest), np.full(len(starts), np.nan), 0
    differences, _, spans = tile
    while run < len(starts):
        start = intervals[run] - columns[3]
        stop = intervals[run] + fill_tile(tile, columns, start, highest)
        while run < len(starts) and intervals[run] < stop:
            k, low, middle = counts[run], starts[run] - start, intervals[run] - start
            if k <= highest:
                left = first(side_term(differences, k * LINE + low - 1, two_in_a_row))
                right, high = first(side_term(differences, k * LINE + low, two_in_a_row)), low + k - 1
                sizes[run] = max(left, right)
                if middle < high:
                    half = spans[LINE + middle] / 2
                    to_left = spans[LINE + low - 1] + spans[(middle - low) * LINE + low] + half
                    to_right = spans[LINE + high] + spans[(high - middle - 1) * LINE + middle + 1] + half
                    inner = (to_left + to_right) / (to_right * (1 / left) + to_left * (1 / right))
                    sizes[run] = min(sizes[run], above_between * inner)
            run += 1
    return sizes


@inline
def _miss(tile: Tile, row: int, outward: int, highest: int, surprise: float) -> Lanes:
    differences, spreads, spans = tile
    product, foretold, miss = spread(1.0), spread(np.inf), spread(0.0)
    for k in range(1, highest + 1):
        at = k * LINE + row + (1 - k if outward < 0 else 0)
        product = product * (load(spans, at) * float(-outward))
        near, far = load(differences, at + outward), load(differences, at + 2 * outward)
        usual = (surprise * maximum(absolute(near), absolute(far)) + load(spreads, at)) * absolute(product)
        miss, foretold = (
            if_less(usual, foretold, load(differences, at) * product, miss),
            minimum(usual, foretold),
        )
    return if_less(foretold, absolute(miss), miss, 0.0)


@kernel
def corner_misses(columns: Columns, highest: int, surprise: float) -> Floats:
    """The estimate of ``estimation.corner_errors``, without its margin."""
    tile, total = new_tile(highest), row_count(columns)
    misses = np.empty(total + WIDTH)
    for start in range(0, total, TILE):
        for offset in range(0, fill_tile(tile, columns, start, highest), WIDTH):
            row, suspect = columns[3] + offset, spread(0.0)
            for at in range(highest * LINE + row + 1 - highest, highest * LINE + row + 1):
                suspect = if_less(load(tile[1], at), absolute(load(tile[0], at)), 1.0, suspect)
            left, right = _miss(tile, row, -1, highest, surprise), _miss(tile, row, 1, highest, surprise)
            less, more = minimum(absolute(left), absolute(right)), maximum(absolute(left), absolute(right))
            opposed = if_less(left, 0.0, if_less(0.0, right, more, less), if_less(right, 0.0, more, less))
            store(misses, start + offset, if_less(0.0, less, opposed, 0.0) * suspect)
    return misses[:total]
