"""The search of ``windows.choice``, for eight intervals at a time."""

import numpy as np

from ...doubles import Floats
from ..jit import inline, kernel
from ..numbers.lanes import WIDTH, Lanes, if_less, largest, load, minimum, spread, store
from .tiles import LINE, TILE, Columns, Tile, fill_tile, new_lines, new_tile, row_count, side_term

_LONGEST = 31
_LEFT, _RIGHT, _LEFT_PRODUCT, _RIGHT_PRODUCT, _ERRORS = (k * (_LONGEST + 1) for k in range(5))


@inline
def _get(state: Floats, line: int) -> Lanes:
    return load(state, line * WIDTH)


@inline
def _put(state: Floats, line: int, value: Lanes) -> None:
    store(state, line * WIDTH, value)


@inline
def _lengthen(state: Floats, tile: Tile, row: int, k: int) -> None:
    _, spreads, spans = tile
    at, left, right = (k - 1) * LINE + row + 1, _get(state, _LEFT + k - 1), _get(state, _RIGHT + k - 1)
    left_product, right_product = _get(state, _LEFT_PRODUCT + k - 1), _get(state, _RIGHT_PRODUCT + k - 1)
    _put(state, _LEFT + k, left + load(spans, LINE + row - k))
    _put(state, _RIGHT + k, right + load(spans, LINE + row + k))
    _put(state, _LEFT_PRODUCT + k, left_product * left)
    _put(state, _RIGHT_PRODUCT + k, right_product * right)
    _put(state, _ERRORS + k, _get(state, _ERRORS + k - 1) + load(spreads, at - k) * left_product)
    for line in range(k - 1, 0, -1):
        total = _get(state, _LEFT + line - 1) * _get(state, _ERRORS + line - 1)
        total = total + _get(state, _RIGHT + k - 1 - line) * _get(state, _ERRORS + line)
        _put(state, _ERRORS + line, total / load(spans, at - line))
    _put(state, _ERRORS, _get(state, _ERRORS) + load(spreads, at) * right_product)


@inline
def _best_run(state: Floats, inverses: Floats, row: int, k: int) -> tuple[Lanes, Lanes, Lanes]:
    """Among the runs of k: the least score, that run's rows on the left, and the least error of the data."""
    least, on_left, floor = spread(np.inf), spread(1.0), spread(np.inf)
    for line in range(1, k):
        at, left, right = k * LINE + row - line, _get(state, _LEFT + line), _get(state, _RIGHT + k - line)
        size = (left + right) / (right * load(inverses, at) + left * load(inverses, at + 1))
        errors = _get(state, _ERRORS + line)
        score = size * _get(state, _LEFT_PRODUCT + line) * _get(state, _RIGHT_PRODUCT + k - line) + errors
        on_left = if_less(score, least, float(line), on_left)
        least, floor = minimum(score, least), minimum(errors, floor)
    return least, on_left, floor


@kernel
def search(
    columns: Columns, most: int, constants: tuple[float, float, float]
) -> tuple[Floats, Floats, Floats]:
    """For each interval: its run's rows on the left, their number, and 1 if the run is rough."""
    (next_term, each_condition, two_in_a_row), reach, total = constants, columns[3], row_count(columns)
    most, tile, inverses = min(most, _LONGEST), new_tile(most), new_lines(most)
    state = np.empty(5 * (_LONGEST + 1) * WIDTH)
    lefts, sizes, roughs = np.empty(total + WIDTH), np.empty(total + WIDTH), np.empty(total + WIDTH)
    for start in range(0, total, TILE):
        count = fill_tile(tile, columns, start, most)
        for k in range(2, most + 1):
            for at in range(k * LINE + reach - k, k * LINE + reach + count, WIDTH):
                store(inverses, at, 1 / next_term / side_term(tile[0], at, two_in_a_row))
        for offset in range(0, count, WIDTH):
            row = reach + offset
            for side in (_LEFT, _RIGHT):
                _put(state, side, load(tile[2], LINE + row) / 2.0)
            for product in (_LEFT_PRODUCT, _RIGHT_PRODUCT):
                _put(state, product, spread(1.0))
            _put(state, _ERRORS, spread(0.0))
            _lengthen(state, tile, row, 1)
            best, on_left, size, rough = spread(np.inf), spread(1.0), spread(2.0), spread(0.0)
            for k in range(2, most + 1):
                _lengthen(state, tile, row, k)
                least, line, floor = _best_run(state, inverses, row, k)
                best = best * (1 / each_condition)
                on_left, size = if_less(least, best, line, on_left), if_less(least, best, float(k), size)
                rough = if_less(least, best, if_less(2.0 * floor, least, 1.0, 0.0), rough)
                best = minimum(least, best)
                best = if_less(floor * each_condition, best, best, -1.0)  # no score is below that
                if largest(best) < 0:
                    break
            store(lefts, start + offset, on_left)
            store(sizes, start + offset, size)
            store(roughs, start + offset, rough)
    return lefts[:total], sizes[:total], roughs[:total]
