"""The divided differences of a few hundred rows at a time, which stay in the processor's cache."""

import numpy as np

from ...doubles import Floats
from ..jit import allocating, inline
from ..numbers.lanes import WIDTH, Lanes, absolute, load, maximum, minimum, store

TILE = 384
LINE = TILE + 2 * 64 + 3 * WIDTH
"""Entry ``k * LINE + a`` belongs to the order k from the row a. There is room for a reach of 64 rows."""

Columns = tuple[Floats, Floats, Floats, int]
"""A block's data, errors and gaps, and its reach."""
Tile = tuple[Floats, Floats, Floats]
"""The differences, what the errors can add to them, and their spans. The spans of order 1 are the gaps."""


@allocating
def new_lines(highest: int) -> Floats:
    return np.ones((highest + 1) * LINE)


@allocating
def new_tile(highest: int) -> Tile:
    return new_lines(highest), new_lines(highest), new_lines(highest)


@inline
def row_count(columns: Columns) -> int:
    return len(columns[0]) - 2 * columns[3]


@inline
def fill_tile(tile: Tile, columns: Columns, start: int, highest: int) -> int:
    """Up to an order of at least 1, for the rows from ``start`` on. Returns how many of them it serves."""
    (differences, spreads, spans), (data, errors, gaps, reach) = tile, columns
    count = min(TILE, row_count(columns) - start)
    length, first = count + 2 * reach, np.uint64(start)
    for a in range(np.uint64(length)):
        differences[a], spreads[a], spans[a] = data[first + a], errors[first + a], 0.0
    for a in range(np.uint64(length - 1)):
        spans[np.uint64(LINE) + a] = gaps[first + a]
    for k in range(1, highest + 1):
        for a in range(0, length - k, WIDTH):
            at = (k - 1) * LINE + a
            span = load(spans, at) + load(spans, LINE + a + k - 1)
            store(spans, at + LINE, span)
            store(differences, at + LINE, (load(differences, at + 1) - load(differences, at)) / span)
            store(spreads, at + LINE, (load(spreads, at + 1) + load(spreads, at)) / span)
    return count


@inline
def side_term(differences: Floats, at: int, two_in_a_row: float) -> Lanes:
    """As ``estimation.side_terms``."""
    before, after = absolute(load(differences, at - 1)), absolute(load(differences, at + 1))
    pairs = maximum(
        minimum(before, absolute(load(differences, at + 2))),
        minimum(absolute(load(differences, at - 2)), after),
    )
    return maximum(absolute(load(differences, at)), maximum(minimum(before, after), pairs * two_in_a_row))
