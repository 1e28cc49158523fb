"""Which neighbouring cells serve each interval of each column and row.

Every stretch of a column or row between holes is an ordinary table, to which the rule of ``window="auto"``
applies as it stands.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic import Floats, Integers
from ..progress import Progress
from ..windows import choose_for_tables
from .axis import Axis
from .grid_problem import Mask

_BATCH = 100_000
_FEWEST = 4
_LINES_BESIDE = 2
_MOST_RAISED = 16.0
"""Neighbouring lines may differ in size, so they raise an estimate only so far."""


class Runs(NamedTuple):
    """Runs of neighbouring cells along one axis. The cells of all its lines are laid end to end.

    Run p serves the interval after position p. With P positions, run P + p is that cell alone.
    """

    of_slot: Any
    """For each slot of the axis and each line: its run, or −1 where the line has no value."""
    first: Integers
    length: Integers
    unit: Floats
    """The power of two that brings the run's span into [2, 4)."""
    next_size: Floats
    """In that unit, what stands for the unknown divided difference of the next order."""
    heading: Integers
    """For each position, its place on the axis."""
    entry: Integers
    """For each position, its index among the table's cells."""
    longest: int
    is_short: Mask
    """Whether the run's stretch has so few cells that its estimate is weak."""


class Rule(NamedTuple):
    window: int | None
    """``None`` chooses for each interval."""
    seeks_noise: bool


def column_runs(
    axis: Axis, values: Floats, errors: Floats, known: Mask, holes: Mask, rule: Rule, progress: Progress
) -> tuple[Runs, Floats]:
    """The runs along x, and the cells' errors with the noise that their columns show."""
    column, row = np.nonzero(known.T)
    holes_above = np.cumsum(holes, axis=0)[row, column]
    joined = (np.diff(column) == 0) & (np.diff(holes_above) == 0)
    latest = np.full(known.shape, -1, np.int32)
    latest[row, column] = np.arange(len(row))
    alone = latest + len(row)
    np.maximum.accumulate(latest, axis=0, out=latest)
    onward = np.where(np.append(joined, [False, False])[latest], latest, -1)
    of_slot = np.empty((2 * len(known) - 1, known.shape[1]), np.int32)
    of_slot[::2], of_slot[1::2] = np.where(known, alone, onward), onward[:-1]
    entry = row * known.shape[1] + column
    return _runs(of_slot, axis, row, entry, joined, values, errors, rule, progress)


def row_runs(
    axis: Axis, values: Floats, errors: Floats, defined: Mask, rule: Rule, progress: Progress
) -> tuple[Runs, Floats]:
    """The runs along y. ``defined`` says for each slot of x whether each column has a value there.

    A run also serves the strips above and below its row, so it keeps to the columns that they have.
    """
    usable = np.pad(defined[:, 1:] & defined[:, :-1], ((1, 1), (0, 0)))
    above, own, below = usable[:-2:2], usable[1:-1:2], usable[2::2]
    of_slot, width = np.full((2 * defined.shape[1] - 1, len(own)), -1, np.int32), defined.shape[1]
    cells: list[Integers] = []
    links: list[Mask] = []
    for needs_above, needs_below in ((True, True), (True, False), (False, True), (False, False)):
        allowed = own & (above | (not needs_above)) & (below | (not needs_below))
        wanted = own & (above == needs_above) & (below == needs_below)
        allowed = np.pad(allowed & wanted.any(axis=1, keepdims=True), ((0, 0), (1, 1)))
        taken = allowed[:, 1:] | allowed[:, :-1]
        positions = np.cumsum(taken).reshape(taken.shape) - 1 + sum(map(len, cells))
        of_slot[1::2].T[wanted] = positions[:, :-1][wanted]
        cells.append(np.flatnonzero(taken))
        links.append(allowed[:, 1:][taken])
    entry = np.concatenate(cells)
    # A point on a column needs that column alone. These positions only say which one it is.
    of_slot[::2] = (2 * len(entry) + width + np.arange(width))[:, None]
    entry, joined = np.append(entry, np.arange(width)), np.concatenate([*links, np.zeros(width - 1, bool)])
    return _runs(of_slot, axis, entry % width, entry, joined, values, errors, rule, progress)


def single_columns(height: int, width: int) -> Runs:
    """The runs along y for points that all lie on columns."""
    of_slot = np.repeat(np.arange(2 * width - 1, dtype=np.int32)[:, None] // 2, height, axis=1)
    columns, ones = np.arange(width), np.ones(width, np.int64)
    return Runs(
        of_slot, columns, ones, np.ones(width), np.zeros(width), columns, columns, 1, np.zeros(width, bool)
    )


def _runs(
    of_slot: Any,
    axis: Axis,
    heading: Integers,
    entry: Integers,
    joined: Mask,
    values: Floats,
    errors: Floats,
    rule: Rule,
    progress: Progress,
) -> tuple[Runs, Floats]:
    size, high, low = len(entry), axis.high[heading], axis.low[heading]
    first, count = np.tile(np.arange(size), 2), np.ones(2 * size, np.int64)
    unit, next_size, found = np.ones(2 * size), np.zeros(2 * size), errors.copy()
    is_short, middles = np.zeros(2 * size, bool), np.zeros(2 * size)
    for positions, starts in _batches(joined, progress, f"Choosing the neighbours along {axis.name}"):
        gaps, cells = np.diff(high[positions]) + np.diff(low[positions]), entry[positions]
        firsts, counts, sizes, noisy = choose_for_tables(
            gaps, values[cells], errors[cells], starts, rule.window, rule.seeks_noise
        )
        inside = joined[positions[:-1]]
        runs, firsts, counts = positions[:-1][inside], positions[firsts[inside]], counts[inside]
        lasts = firsts + counts - 1
        power = 2 - np.frexp((high[lasts] - high[firsts]) + (low[lasts] - low[firsts]))[1]
        first[runs], count[runs], unit[runs] = firsts, counts, np.ldexp(1.0, power)
        next_size[runs] = sizes[inside].scaled(-power * counts).to_doubles()
        is_short[runs] = np.repeat(np.diff(starts) < _FEWEST, np.diff(starts) - 1)
        np.maximum.at(found, cells, noisy.to_doubles())
        middles[runs] = next_size[runs] * _reach_at_middles(high, low, runs, firsts, counts, unit[runs])
    next_size *= _raised_to_neighbours(middles, of_slot[1::2])
    heading, entry = np.ascontiguousarray(heading), np.ascontiguousarray(entry)
    return Runs(of_slot, first, count, unit, next_size, heading, entry, int(count.max()), is_short), found


def _reach_at_middles(
    high: Floats, low: Floats, intervals: Integers, firsts: Integers, counts: Integers, units: Floats
) -> Floats:
    """|∏(x − t_j)| at the middle of each interval, in its run's unit."""
    start, start_low = high[intervals], low[intervals]
    half, reach = (
        ((high[intervals + 1] - start) + (low[intervals + 1] - start_low)) / 2,
        np.ones(len(intervals)),
    )
    for k in range(int(counts.max())):
        nodes = firsts + np.minimum(k, counts - 1)
        reach *= np.where(
            k < counts, np.abs((high[nodes] - start) + (low[nodes] - start_low) - half) * units, 1
        )
    return reach


def _raised_to_neighbours(estimates: Floats, runs: Integers) -> Floats:
    """The factor that lifts each run's estimate to those of the lines on either side, in the same interval.

    A ridge that one line steps over unseen usually shows in the next.
    """
    own = np.where(runs >= 0, estimates[runs], 0.0)
    nearby = own.copy()
    for step in range(1, _LINES_BESIDE + 1):
        np.fmax(nearby[:, step:], own[:, :-step], out=nearby[:, step:])
        np.fmax(nearby[:, :-step], own[:, step:], out=nearby[:, :-step])
    factors, served = np.ones(len(estimates)), own > 0
    with np.errstate(all="ignore"):
        ratios = nearby[served] / own[served]
        np.fmax.at(factors, runs[served], np.fmin(ratios, _MOST_RAISED))
    return factors


def _batches(joined: Mask, progress: Progress, stage: str) -> Iterator[tuple[Integers, Integers]]:
    """Whole tables of two cells or more: their positions, and where each starts among those."""
    links = np.pad(joined, 1)
    positions = np.flatnonzero(links[1:] | links[:-1])
    starts = np.append(np.flatnonzero(~links[positions]), len(positions))
    cuts = np.unique(
        np.append(np.searchsorted(starts, np.arange(0, len(positions), _BATCH)), len(starts) - 1)
    )
    for a, b in pairwise(cuts.tolist()):
        progress(starts[a] / len(positions), stage)
        yield positions[starts[a] : starts[b]], starts[a : b + 1] - starts[a]
