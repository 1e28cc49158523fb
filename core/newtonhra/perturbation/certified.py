"""The changes of BD(L) in balls, for the moves whose changes doubles cannot prove."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ..arithmetic import Ball, Real, WideArray, balls
from ..matrices import lower_triangle
from ..progress import Progress
from .layout import Layout

TOLERANCE = 1e-9
"""Each change is proven to within this share of the largest."""


def certified_changes(
    before: Sequence[Fraction], after: Sequence[Fraction], runs: Layout, log: bool, progress: Progress
) -> tuple[Real, int, WideArray | None]:
    """The largest change, the start of the run that has it, and for one polynomial the change of each entry.

    The nodes are given by rank. The precision doubles until the balls are narrow enough.
    """
    count, depth = len(before), runs.depth.tolist()
    ends = (runs.starts + runs.lengths).tolist()
    for start, end in zip(runs.starts.tolist(), ends, strict=True):
        if len(set(after[start:end])) < end - start or (log and min(after[start:end]) <= 0):
            lost = WideArray(np.where(np.tri(count, dtype=bool), np.inf, 0.0)) if runs.is_whole else None
            return np.inf, start, lost
    shifts = [new / old if log else new - old for old, new in zip(before, after, strict=True)]
    # BD(L) holds the first gap and the ratios of the others, so it stays only where every gap does.
    if all(a == b for (a, b), reach in zip(pairwise(shifts), depth[1:], strict=True) if reach):
        return 0.0, int(runs.starts[0]), WideArray(np.zeros((count, count))) if runs.is_whole else None

    end_of, bits = dict(zip(runs.starts.tolist(), ends, strict=True)), 128
    while True:
        rows, largest, where, radius = [], WideArray(0.0), 0, WideArray(0.0)
        previous: list[Ball] = []
        for rank, products in enumerate(_products(before, after, depth, log, bits, progress)):
            starts = [start for start in range(rank - depth[rank], rank + 1) if end_of.get(start, 0) > rank]
            with balls.precision(bits):
                changes = [new / old - 1 for new, old in zip(products[:-1], previous, strict=False)]
                changes += [products[rank - start] - 1 for start in starts]
                radius = WideArray.of(np.maximum(radius, balls.radii(changes).max() if changes else 0.0))
                row = balls.rounded(balls.to_ball(0) if change.contains(0) else change for change in changes)
            previous = products
            rows += [row] * runs.is_whole
            if changes and abs(row).max() > largest:
                entry = abs(row).argmax()
                largest, where = WideArray.of(abs(row[entry])), starts[max(entry - depth[rank], 0)]
        if radius < largest * (TOLERANCE / 1e6):
            return largest[()], where, lower_triangle(rows) if runs.is_whole else None
        bits *= 2


def _products(
    before: Sequence[Fraction],
    after: Sequence[Fraction],
    depth: list[int],
    log: bool,
    bits: int,
    progress: Progress,
) -> Iterator[list[Ball]]:
    """For each node, the factors by which the products of its 0, 1, 2, ... nearest earlier gaps change."""
    old, new = ([balls.rational(node) for node in nodes] for nodes in (before, after))
    for rank, reach in enumerate(depth):
        progress(rank / len(depth), f"Changes of BD(L) in {bits}-bit balls")
        with balls.precision(bits):
            products = [balls.to_ball(1)]
            for other in range(rank - 1, rank - 1 - reach, -1):
                if log:
                    factor = _log_ratio(new[rank], new[other]) / _log_ratio(old[rank], old[other])
                else:
                    factor = balls.to_ball(new[rank] - new[other]) / balls.to_ball(old[rank] - old[other])
                products.append(products[-1] * factor)
        yield products


def _log_ratio(a: Ball, b: Ball) -> Ball:
    return balls.to_ball(a / b - 1).log1p() if a > b else -balls.to_ball(b / a - 1).log1p()
