"""The surface in the coordinates of its axes: where it has values, and what they are."""

from __future__ import annotations

import itertools
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..arithmetic import Floats, Integers, U, WideArray
from ..errors import InputError
from ..estimation import half_digits, row_errors
from ..problem import Problem
from ..progress import Progress
from .axis import Axis, Placed
from .grid_problem import GridProblem, Mask
from .runs import Rule, Runs, column_runs, row_runs, single_columns
from .sums import VALUE, Cells, two_passes

Points = tuple[Placed, Placed]
_LARGEST_EXACT = 2_500
"""Cells. Each line of a table that may be exact is tested in rationals."""


class Patchwork:
    """One polynomial for each cell of the table. They meet without a step along every row and column.

    Values are those of the table, or their natural logarithms, over 2^``scale``.
    """

    def __init__(
        self,
        problem: GridProblem,
        axes: tuple[Axis, Axis],
        log: bool,
        window: int | None,
        precision: WideArray | None,
        progress: Progress,
    ):
        self.axes = axes
        rising = np.ix_(axes[0].order, axes[1].order)
        self.known, self.holes, self.indices = (
            problem.known[rising],
            problem.holes[rising],
            problem.indices[rising],
        )
        order = self.indices[self.known]
        if precision is None and _is_exact(problem):
            precision = WideArray(0.0)
        given = problem.values.wide[order]
        stated = half_digits(problem.values, order) if precision is None else precision * np.ones(len(order))
        roundings = abs(given) * (U * ~problem.values.is_double[order])
        if log:
            if len(bad := np.argwhere(problem.known)[problem.values.signs <= 0]):
                raise InputError(
                    f"A log scale needs positive values, and that in {problem.place(*bad[0])} is not."
                )
            given, stated = WideArray(np.log(given)), stated / given
            roundings = (abs(given) * 12 + 2) * U
        self.scale = int(given.parts()[1].max()) if given.mantissa.any() else 0
        values, roundings_flat, errors = (self._flat(part) for part in (given, roundings, stated))

        rule = Rule(window, precision is None)
        self.columns, by_columns = column_runs(
            axes[0], values, errors, self.known, self.holes, rule, progress
        )
        self.defined: Mask = self.columns.of_slot >= 0
        """For each slot of x, whether each column has a value there."""
        self.cells = Cells(values, roundings_flat, by_columns, values.reshape(self.known.shape))
        filled, filled_errors = self._filled(errors, progress)
        self.rows, by_rows = row_runs(axes[1], filled, filled_errors, self.defined, rule, progress)
        shape = self.known.shape
        noisy = _agreed(by_columns.reshape(shape), by_rows.reshape(shape), self.known).ravel()
        self.cells = Cells(values, roundings_flat, noisy, filled.reshape(self.known.shape))

    def _flat(self, entries: WideArray) -> Floats:
        flat = np.zeros(self.known.size)
        flat[self.known.ravel()] = entries.scaled(-self.scale).to_doubles()
        return flat

    def _filled(self, errors: Floats, progress: Progress) -> tuple[Floats, Floats]:
        """The values and errors, with those of each column at every x that is not on its own list."""
        values, errors = self.cells.values.copy(), errors.copy()
        unlisted = self.defined[::2] & ~self.known
        if unlisted.any():
            self.rows = single_columns(*self.known.shape)
            rows, columns = np.nonzero(unlisted)
            points = self.axes[0].at_headings(rows), self.axes[1].at_headings(columns)
            sums = self.sums(points, (0, 0), np.arange(len(rows)), progress)
            values[unlisted.ravel()] = np.nan_to_num(sums[:, VALUE])
            errors[unlisted.ravel()] = np.nansum(sums[:, 1:], axis=1)
        return values, errors

    @cached_property
    def short_lines(self) -> tuple[Mask, Mask]:
        """For each slot of each column, and of each row: whether its stretch is too short for an estimate."""
        columns, rows = (np.append(runs.is_short, False)[runs.of_slot] for runs in (self.columns, self.rows))
        return columns, rows

    def sums(self, points: Points, order: tuple[int, int], chosen: Integers, progress: Progress) -> Floats:
        return two_passes(self.columns, self.rows, self.cells, self.axes, points, order, chosen, progress)

    def cells_used(self, x_slot: int, y_slot: int) -> list[tuple[int, int]]:
        def headings(runs: Runs, run: int) -> list[int]:
            return runs.heading[runs.first[run] :][: runs.length[run]].tolist()

        sides = self.rows.of_slot[y_slot, [x_slot >> 1, (x_slot + 1) >> 1]]
        columns = {column for run in sides for column in headings(self.rows, run)}
        x, y = (axis.order for axis in self.axes)
        cells = ((i, j) for j in columns for i in headings(self.columns, self.columns.of_slot[x_slot, j]))
        return sorted((int(x[i]), int(y[j])) for i, j in cells)

    def has_values(self, x_slots: Integers, y_slots: Integers) -> Mask:
        if self.known.all():
            return (x_slots.view(np.uint64) <= self.axes[0].last_slot) & (
                y_slots.view(np.uint64) <= self.axes[1].last_slot
            )
        rows, columns = x_slots.clip(0, self.axes[0].last_slot), y_slots.clip(0, self.axes[1].last_slot)
        inside = (rows == x_slots) & (columns == y_slots)
        return inside & self.defined[rows, columns >> 1] & self.defined[rows, (columns + 1) >> 1]

    def settled(self, points: Points, order: tuple[int, int]) -> tuple[Points, Mask, Integers]:
        """The points in the slots that serve them, whether any does, and which were moved onto a heading.

        A derivative across a row or column is that of the cell after it, or else of the one before.
        """
        x, y = (replace(p, slots=p.slots | 1) if k else p for p, k in zip(points, order, strict=True))
        served = self.has_values(x.slots, y.slots)
        left = np.flatnonzero(~served)
        left = left[(x.nearest[left] & y.nearest[left] & 1) == 0]
        if not len(left):
            return (x, y), served, left
        x, y = (replace(p, slots=p.slots.copy(), high=p.high.copy(), low=p.low.copy()) for p in (x, y))
        moved = []
        for slots in itertools.product(
            *(_alternatives(p.take(left), k) for p, k in zip(points, order, strict=True))
        ):
            found = ~served[left] & self.has_values(*slots)
            served[left[found]] = True
            for axis, given, placed, new in zip(self.axes, points, (x, y), slots, strict=True):
                placed.slots[left[found]] = new[found]
                rows = left[found & (given.slots[left] != new) & (given.slots[left] != given.nearest[left])]
                headings = given.nearest[rows] // 2
                placed.high[rows], placed.low[rows] = axis.high[headings], axis.low[headings]
                moved.append(rows)
        return (x, y), served, np.unique(np.concatenate(moved))


def _agreed(by_columns: Floats, by_rows: Floats, known: Mask) -> Floats:
    """Each cell's ±, from those that its column and its row show: their geometric mean.

    Noise shows in both, while a ridge passes for noise only in the lines that cross it. But what three in
    four lines show, as they do when whole columns are offset, counts in full.
    """
    mean, larger = np.sqrt(by_columns) * np.sqrt(by_rows), np.maximum(by_columns, by_rows)
    usable, common = known & (mean > 0), np.ones(known.shape)
    for axis, errors in enumerate((by_rows, by_columns)):
        ratios = np.sort(np.divide(errors, mean, out=np.full(known.shape, np.inf), where=usable), axis=axis)
        quartiles = np.take_along_axis(ratios, usable.sum(axis=axis, keepdims=True) // 4, axis=axis)
        common = np.maximum(common, quartiles)
    return np.minimum(np.multiply(mean, common, out=larger.copy(), where=usable), larger)


def _alternatives(points: Placed, order: int) -> list[Integers]:
    if order == 0:
        return [points.slots, points.nearest]
    return [points.slots | 1, points.nearest | 1, (points.nearest - 1) | 1]


def _is_exact(problem: GridProblem) -> bool:
    """Whether every row and column is exact by the test for one table, as in a table of products."""
    if not problem.is_full or problem.known.size > _LARGEST_EXACT:
        return False
    lines = itertools.chain(
        ((problem.x, line) for line in problem.indices.T), ((problem.y, line) for line in problem.indices)
    )
    return not any(
        row_errors(Problem(nodes, problem.values.take(line))).mantissa.any() for nodes, line in lines
    )
