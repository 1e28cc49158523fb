"""Intervals that hold a kink or a jump, where the next Newton terms say far too little.

The rows on each side of such an interval, carried across it, both miss the row at its far end. A wrong or
singular end row shows in the same way, from the one side that it has.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..arithmetic import Floats, Integers, U, WideArray
from ..progress import Progress
from .differences import Block, Orders, SortedRows, sliding

CORNER_ORDERS = 6
_SURPRISE = 3.0
"""A miss counts where it is so many times what the differences further out foretell."""
_AT_AN_END = 10.0
_MARGIN = 1.2


class Corners(NamedTuple):
    intervals: Integers
    """The rank of the row before each, in rising order."""
    errors: WideArray
    """An estimate of how far the curve may be off anywhere inside."""


def corner_errors(block: Block, orders: Orders, among: Any = True, with_ends: bool = True) -> Floats:
    """For the interval after each of the block's conditions, the estimate; zero where there is no corner."""
    if block.is_compiled:
        from ..kernels.estimates.interpolation import corner_misses

        return _MARGIN * corner_misses(block.columns(orders.errors), CORNER_ORDERS, _SURPRISE) * among
    errors, misses = np.zeros(block.stop - block.start), []
    # A corner shows in the highest differences that span it, above what the data's errors can make.
    difference, spread, _ = orders.up_to(CORNER_ORDERS)[-1]
    quiet = np.abs(difference) <= spread
    spanning = sliding(quiet, len(errors))[block.reach + 1 - CORNER_ORDERS : block.reach + 1]
    is_suspect = ~spanning.all(axis=0) & among
    if not (count := int(np.count_nonzero(is_suspect))):
        return errors
    suspects, count = (
        (slice(len(errors)), len(errors)) if 4 * count > len(errors) else (np.flatnonzero(is_suspect), count)
    )

    def at(column: Floats, shift: int) -> Floats:
        return column[block.reach + shift :][suspects]

    ends = np.zeros(count)
    for outward in (-1, 1):
        product, foretold, miss = np.ones(count), np.full(count, np.inf), np.zeros(count)
        for k, (difference, spread, span) in enumerate(orders.up_to(CORNER_ORDERS)[1:], 1):
            first = 1 - k if outward < 0 else 0
            product *= at(span, first) * -outward
            further = np.maximum(
                np.abs(at(difference, first + outward)), np.abs(at(difference, first + 2 * outward))
            )
            usual = (_SURPRISE * further + at(spread, first)) * np.abs(product)
            np.copyto(miss, at(difference, first) * product, where=usual < foretold)
            foretold = np.fmin(foretold, usual)
        misses.append(np.where(np.abs(miss) > foretold, miss, 0.0))
        # An end interval has rows on one side only. They must miss the end row by far more.
        is_end = np.isnan(at(block.gaps, -outward)) & (np.abs(miss) > _AT_AN_END * foretold)
        ends = np.where(is_end, np.abs(miss), ends)
    # At a kink both miss to the same side, and the chord is off by less than either. At a jump they do not.
    left, right = misses
    sizes, sides = np.abs(misses), np.sign(left) * np.sign(right)
    errors[suspects] = _MARGIN * np.where(sides > 0, sizes.min(axis=0), sizes.max(axis=0) * (sides < 0))
    errors[suspects] += ends * with_ends
    return errors * is_suspect


def rounded_errors(block: Block, errors: WideArray) -> Floats:
    """The data's errors in a block's units, with those of holding the data in doubles."""
    return block.scaled(errors) + 2 * U * np.abs(block.data)


def find_corners(table: SortedRows, errors: WideArray, progress: Progress) -> Corners:
    found: dict[int, tuple[Integers, WideArray]] = {-1: (np.empty(0, np.int64), WideArray([]))}

    def fill(block: Block) -> None:
        sizes = corner_errors(block, Orders(block, rounded_errors(block, errors)))
        at = np.flatnonzero(sizes > 0)
        found[block.start] = block.start + at, WideArray(sizes[at], block.value_scale)

    table.for_blocks(fill, 0, table.size - 1, CORNER_ORDERS + 3, progress, "Estimating errors")
    conditions, sizes = zip(*(found[start] for start in sorted(found)), strict=True)
    at = np.concatenate(conditions)
    return Corners(table.ranks[at] if table.is_hermite else at, WideArray.concatenate(list(sizes)))
