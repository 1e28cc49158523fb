"""What moves of the nodes and values do to the coefficients, the curve and the singular values."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, U, WideArray
from ..errors import InputError
from ..interpolant import Curve, Interpolant, as_points
from ..problem import Problem, grid
from ..progress import Progress, silent
from .coefficient_changes import CoefficientTracker
from .following import log_scales, one_polynomial, unwrapped_values
from .held import HeldCurve, check_logarithms, moved_problem
from .moves import Moves
from .spectrum import SpectrumChange, SpectrumTracker
from .study import PerturbationStudy, accumulated_bound


@dataclass(frozen=True)
class CoefficientChanges:
    changes: WideArray
    """(d′[k] − d[k]) / d[k], proven to nine digits or more; infinite where a zero stops being one."""
    bounds: WideArray
    """cond[k]·(kκθ + φ) / (1 − kκθ), with φ the values' largest relative move; else infinite."""


@dataclass(frozen=True)
class CurveChange:
    points: ExactVector
    original: WideArray
    perturbed: WideArray
    difference: WideArray
    """perturbed − original, taken before either is rounded."""
    error_bounds: WideArray
    """On the difference."""


def curve_points(
    problem: Problem, stretch: tuple[Any, Any] | None = None, count: int = 384, log: bool = False
) -> ExactVector:
    """Evenly spread points for :meth:`Effects.curve`, by default over the nodes; on a ``log`` scale if asked.

    They are doubles, which cost less, wherever those can tell them well apart.
    """
    low, high = problem.nodes.span if stretch is None else ExactVector(stretch, "end")
    if low == high:
        low, high = low - 1, high + 1
    size = max(abs(low), abs(high))
    if log and 1e-150 < low < high / 2 < 1e150:
        return _within(np.geomspace(float(low), float(high), count), low, high)
    if 1e-150 < size < 1e150 and abs(high - low) > size / 10**9:
        return _within(np.linspace(float(low), float(high), count), low, high)
    return grid(low, high, count)


def _within(points: Any, low: Any, high: Any) -> ExactVector:
    """An end that was rounded outwards would lie outside the table."""
    for index, end, inwards in (0, low, high), (-1, high, low):
        if len(points) > 1 and (Fraction(points[index]) - end) * (inwards - end) < 0:
            points[index] = np.nextafter(points[index], float(inwards))
    return ExactVector(points)


class _Piece:
    """One polynomial of the curve, unmoved."""

    def __init__(self, rows: Any, interpolant: Interpolant, written: ExactVector, log: str):
        self.rows, self.interpolant, self.written = rows, interpolant, written
        self.tracker = CoefficientTracker(interpolant, log)
        self.spectrum = SpectrumTracker(interpolant.problem)


class Effects:
    """Keeps what is known of the unperturbed problem. Keep one while δ changes.

    Given a curve in place of a problem, it follows that curve with the rows of each point held. Coefficients
    and singular values are then those of the piece that changes most. ``values`` are the values' moves:
    :class:`Moves`, or bare δ, which are absolute if those of the nodes are.
    """

    def __init__(self, problem: Problem | Curve):
        self.interpolant: Any = problem if isinstance(problem, Curve) else Interpolant(problem)
        self._log = log_scales(self.interpolant)
        self._last_piece: _Piece | None = None
        self._held: HeldCurve | None = None

    def _value_moves(self, study: PerturbationStudy, values: Any) -> Moves | None:
        problem = self.interpolant.problem
        if len(study.deltas) != len(problem):
            raise InputError(f"The study has {len(study.deltas):,} nodes, and the table {len(problem):,}.")
        if values is None:
            return None
        moves = Moves.of(values, problem.values, "value", study.model.absolute, problem.nodes.places)
        return moves if moves.deltas.signs.any() else None

    def _piece(self, study: PerturbationStudy) -> _Piece:
        rows, piece, curve = study.model.runs.rows(study.piece_index), self._last_piece, self.interpolant
        if piece is None or not np.array_equal(piece.rows, rows):
            problem, plain = curve.problem, one_polynomial(curve)
            if plain is None or plain.method != "auto" or study.piece is not study:
                whole = Problem(problem.nodes, unwrapped_values(curve), problem.derivative_columns)
                plain = Interpolant(whole.take(rows.tolist()))
            piece = self._last_piece = _Piece(rows, plain, problem.values.take(rows), self._log)
        return piece

    def perturbed_problem(self, study: PerturbationStudy, values: Any = None) -> Problem:
        """The table with its nodes and values moved."""
        problem = self.interpolant.problem
        return moved_problem(problem, study.moves, self._value_moves(study, values), problem.values)

    def coefficients(
        self, study: PerturbationStudy, progress: Progress = silent, values: Any = None
    ) -> CoefficientChanges:
        piece, moves, study = self._piece(study), self._value_moves(study, values), study.piece
        problem, moves = piece.interpolant.problem, None if moves is None else moves.take(piece.rows)
        moved = moved_problem(problem, study.moves, moves, piece.written)
        check_logarithms(moved, self._log)
        changes = piece.tracker.changes(moved, self._unchanged(problem, study, moves), progress)
        if problem.is_hermite or self._log:
            return CoefficientChanges(changes, WideArray(np.full(problem.size, np.inf)))
        growth = accumulated_bound(WideArray(np.arange(problem.size)) * study.kappa * study.theta)
        if moves is not None:
            steps = moves.amounts(piece.written)
            share = abs(WideArray.where(steps.mantissa == 0, 0.0, steps / problem.values.wide)).max()
            growth = growth + (1 + growth) * share if share else growth
        bounds = WideArray.where(growth == 0, 0.0, growth * piece.interpolant.conditioning(progress))
        if moves is not None:  # a condition number of 0 or 1 may stand for values that are all 0
            bounds = WideArray.where(np.isinf(growth), np.inf, bounds)
        return CoefficientChanges(changes, bounds * (1 + 8 * problem.size * U))

    def _unchanged(self, problem: Problem, study: PerturbationStudy, values: Moves | None) -> np.ndarray:
        """d[k] depends on the values and on the gaps of its first k + 1 conditions alone."""
        differs = study.moves.shares(problem.nodes).mantissa != 0
        if not self._log and study.model.absolute:
            differs = ~study.deltas.equal(study.deltas.take(np.zeros(len(problem), np.intp)))
        still = (np.cumsum(differs) == 0)[np.asarray(problem.condition_rows)]
        still[0] = True
        if values is not None:
            still &= (np.cumsum(values.deltas.signs != 0) == 0)[np.asarray(problem.condition_rows)]
        return still

    def curve(
        self,
        study: PerturbationStudy,
        x: Any,
        progress: Progress = silent,
        values: Any = None,
        rough: bool = False,
    ) -> CurveChange:
        """Given the same ``ExactVector`` of points again, it evaluates only the change.

        ``rough`` is for drawing, and far quicker: a difference then has four digits or nine of the largest.
        """
        points, held = as_points(x)[0], self._held
        if held is None or held.points is not points:
            held = self._held = HeldCurve(self.interpolant, points)
        before = held.original(progress)
        change = held.changes(study.moves, self._value_moves(study, values), progress, rough)
        after = before.values + (change.values + before.left_out)
        return CurveChange(points, before.values, after, change.values, change.bounds)

    def singular_values(
        self, study: PerturbationStudy, progress: Progress = silent, rough: bool = False
    ) -> SpectrumChange:
        """``rough`` is for drawing: small changes come from earlier ones, to three digits of the largest."""
        return self._piece(study).spectrum.changes(study.piece, progress, rough)
