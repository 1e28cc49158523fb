"""A curve at fixed points, with the rows of each point held while their numbers move."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import (
    ROUND_UP,
    BoundedValues,
    ExactVector,
    Floats,
    Integers,
    U,
    WideArray,
    balls,
    precision,
)
from ..errors import LimitError, MethodError
from ..interpolant import Interpolant
from ..limits import check_matrix_size
from ..lookup import LogPolynomial
from ..problem import Nodes, Problem
from ..progress import Progress, silent
from .following import log_scales, one_polynomial, unwrapped_values
from .moves import Moves, NodeScale, log_of_one_plus

MAX_HELD_ENTRIES = 20_000_000
"""The points times the rows of a piece, and the pieces times the square of that."""


def moved_problem(problem: Problem, nodes: Moves, values: Moves | None, written: ExactVector) -> Problem:
    """``written`` are the values as the table has them, which differ from the problem's where they wrap."""
    moved, heights = nodes.applied(problem.nodes), problem.values
    if len({node.as_integer_ratio() for node in moved}) < len(moved):
        raise MethodError("Two perturbed nodes coincide, so nothing can be interpolated on them. Lower θ.")
    if values is not None:
        rows = zip(heights, written, values.applied(written), strict=True)
        heights = ExactVector([height + (new - old) for height, old, new in rows])
    return Problem(Nodes(moved, places=problem.nodes.places), heights, problem.derivative_columns)


def check_logarithms(problem: Problem, log: str) -> None:
    for axis, what, column in ("x", "node", problem.nodes), ("y", "value", problem.values):
        if axis in log and (column.signs <= 0).any():
            place = problem.nodes.place(int((column.signs <= 0).argmax()))
            raise MethodError(
                f"The moved {what} in {place} is not positive, so it has no logarithm. Lower θ."
            )


class HeldCurve:
    """Arrays have a line for each piece in use, or for each point of ``answered``."""

    def __init__(self, curve: Any, points: ExactVector, progress: Progress = silent):
        self.curve, self.points, self.log = curve, points, log_scales(curve)
        problem = curve.problem
        self.problem = Problem(problem.nodes, unwrapped_values(curve), problem.derivative_columns)
        starts, counts = curve.runs_at(points, progress)
        answered = np.flatnonzero(counts)
        keys, pieces = np.unique((starts * (len(problem) + 1) + counts)[answered], return_inverse=True)
        by_piece = np.argsort(pieces, kind="stable")
        self.answered: Integers = answered[by_piece]
        """The indices of the points that the curve does not decline, piece by piece."""
        self.pieces: Integers = pieces[by_piece]
        first, self.counts = np.divmod(keys, len(problem) + 1)
        offsets = np.minimum(np.arange(self.counts.max(initial=1)), self.counts[:, None] - 1)
        self.rows: Integers = problem.nodes.ascending[first[:, None] + offsets]
        """In ascending order of the nodes. A short piece repeats its last row."""
        self._original: BoundedValues | None = None

    def original(self, progress: Progress) -> BoundedValues:
        """The curve itself at all the points; NaN where it declines."""
        if self._original is None:
            points, plain = self.points.take(self.answered), one_polynomial(self.curve)
            found = (
                plain.evaluator.values(points, 0, progress, fine=True)
                if plain
                else self.curve.estimates(points, 0, progress)
            )
            self._original = self._blank().replaced(self.answered, found)
        return self._original

    def _blank(self) -> BoundedValues:
        return BoundedValues.plain(*np.full((2, len(self.points)), np.nan))

    @cached_property
    def geometry(self) -> tuple[WideArray, Floats, Floats]:
        """The unit in which each piece is 4 wide; in it, the gaps t[j] − t[m] and the distances x − t[j]."""
        rows, scale = self.rows, NodeScale(self.problem.nodes, "x" in self.log)
        check_matrix_size(size := rows.shape[1])
        if size * max(rows.size, len(self.answered)) > MAX_HELD_ENTRIES:
            raise LimitError(
                f"{len(self.answered):,} points in {len(rows):,} pieces of {size:,} rows are too many to "
                f"move at once. Ask for fewer points, or use a smaller window."
            )
        gaps = scale.gaps(*np.broadcast_arrays(rows[:, :, None], rows[:, None, :]))
        distances = scale.distances(self.points.take(self.answered), rows[self.pieces])
        units = WideArray.where(self.counts == 1, 1.0, gaps[:, -1, 0] / 4)
        distances = distances / units[self.pieces, None]
        return units, (gaps / units[:, None, None]).to_doubles(), distances.to_doubles()

    @cached_property
    def _heights(self) -> tuple[Floats, int]:
        """Each piece's values on the curve's scale and their majorants, over 2^power; and the power."""
        values = self.problem.values.wide[self.rows]
        if "y" in self.log:
            logs = np.log(values)
            return np.stack([logs, np.abs(logs) + 1], axis=1), 0
        power = int(values.parts()[1].max()) if values.mantissa.any() else 0
        heights = values.scaled(-power).to_doubles()
        return np.stack([heights, np.abs(heights)], axis=1), power

    def changes(self, nodes: Moves, values: Moves | None, progress: Progress, rough: bool) -> BoundedValues:
        """The moved curve less the original. With ``rough``, four digits or nine of the largest suffice."""
        from ..kernels.curves.moved_curves import MOST_BOUNDED_NODES

        found, pending = self._blank(), np.arange(len(self.answered))
        if (
            rough
            and len(pending)
            and not self.problem.is_hermite
            and self.rows.shape[1] <= MOST_BOUNDED_NODES
        ):
            quick = self._in_doubles(nodes, values, progress)
            sizes, errors = quick.values.log10(), quick.errors.log10()
            is_fine = errors <= sizes - 4
            is_fine |= errors <= sizes[is_fine].max(initial=-np.inf) - 9
            found, pending = found.replaced(self.answered, quick.without_noise()), np.flatnonzero(~is_fine)
        if len(pending):
            found = found.replaced(self.answered[pending], self._exactly(nodes, values, pending, progress))
        return found

    def _in_doubles(self, nodes: Moves, values: Moves | None, progress: Progress) -> BoundedValues:
        from ..kernels.curves.moved_curves import bounded_changes

        (units, gaps, distances), (heights, power) = self.geometry, self._heights
        moves = _doubles(_on_scale(nodes, self.problem.nodes, "x" in self.log)[self.rows] / units[:, None])
        steps = np.zeros(moves.shape)
        if values is not None:
            steps = _doubles(_on_scale(values, self.curve.problem.values, "y" in self.log).scaled(-power))
            steps = steps[self.rows]
        changes, errors = bounded_changes(self.counts, gaps, heights, moves, steps, self.pieces, distances)
        if "y" not in self.log:
            return BoundedValues.plain(WideArray(changes, power), WideArray(errors, power))
        original = self.original(progress)[self.answered]
        with np.errstate(all="ignore"):
            growth, slip = np.expm1(changes), np.exp(changes) * np.expm1(errors)
        bounds = (abs(original.values) + original.bounds) * (slip + 8 * U * np.abs(growth))
        bounds = (bounds + original.bounds * np.abs(growth)) * ROUND_UP
        return BoundedValues.plain(
            original.values * growth, WideArray.where(np.isfinite(bounds), bounds, np.nan)
        )

    def _exactly(
        self, nodes: Moves, values: Moves | None, lines: Integers, progress: Progress
    ) -> BoundedValues:
        written = self.curve.problem.values
        if one_polynomial(self.curve):
            moved, indices = (
                Interpolant(moved_problem(self.problem, nodes, values, written)),
                self.answered[lines],
            )
            found = moved.evaluator.values(self.points.take(indices), 0, progress, fine=True)
            return found.minus(self.original(progress)[indices])
        changes: list[Any] = []
        for group in np.split(lines, np.flatnonzero(np.diff(self.pieces[lines])) + 1):
            progress(len(changes) / len(lines), "Moving the pieces")
            piece = self.pieces[group[0]]
            rows = self.rows[piece, : self.counts[piece]]
            before, own = self.problem.take(rows.tolist()), None if values is None else values.take(rows)
            after = moved_problem(before, nodes.take(rows), own, written.take(rows))
            check_logarithms(after, self.log)
            old, new = (
                LogPolynomial(problem, list(range(len(rows))), self.log) for problem in (before, after)
            )
            is_still = before == after
            for x in self.points.take(self.answered[group]):
                pair = [0, 0] if is_still else [p.derivative(x, 0, progress) for p in (new, old)]
                with precision(256):
                    changes.append(balls.to_ball(pair[0] - pair[1]))
        return BoundedValues.of_balls(changes)


def _on_scale(moves: Moves, data: ExactVector, log: bool) -> WideArray:
    if not log:
        return moves.amounts(data)
    shares = moves.shares(data)
    return WideArray.where(shares > -0.5, log_of_one_plus(shares), np.nan)


def _doubles(moves: WideArray) -> Floats:
    """A move that underflows must not pass for none."""
    doubles = moves.to_doubles()
    return np.where((doubles == 0) & (moves.mantissa != 0), 1e-300, doubles)
