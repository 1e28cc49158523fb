"""How BD(L) changes when each node t becomes t·(1 + δ) or t + δ, against the bound of Theorem 4."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, Real, U, WideArray, log10, make_real, split, to_real
from ..interpolant import Curve
from ..problem import Nodes
from ..progress import Progress, silent
from .certified import TOLERANCE, certified_changes
from .following import log_scales, runs_of
from .layout import Layout
from .moves import Moves, NodeScale, log_of_one_plus
from .study import ROUNDED_UP, PerturbationStudy, accumulated_bound

_NO_MATRIX = np.empty((0, 0))
_FEW = 32
"""Up to this many δ, splitting each into two doubles costs too little to be worth a try without."""


def _factors(lengths: Any) -> Any:
    return np.maximum(2 * lengths - 4, np.maximum(lengths - 1, 0))


class PerturbationModel:
    """What every study of these nodes shares. Keep one while δ changes.

    Given a curve, it follows that curve's polynomials and its scale of x, and its figures are those of the
    piece with the largest bound. With ``absolute``, a node t moves to t + δ.
    """

    def __init__(self, nodes: Any, absolute: bool = False):
        if isinstance(nodes, Curve):
            self._set_up(nodes.problem.nodes, absolute, runs_of(nodes), "x" in log_scales(nodes))
        else:
            nodes = Nodes.of(nodes)
            self._set_up(nodes, absolute, Layout.whole(len(nodes)), False)

    @classmethod
    def of_runs(cls, nodes: Nodes, absolute: bool, runs: Layout, log: bool) -> PerturbationModel:
        model = cls.__new__(cls)
        model._set_up(nodes, absolute, runs, log)
        return model

    def _set_up(self, nodes: Nodes, absolute: bool, runs: Layout, log: bool) -> None:
        self.nodes, self.absolute, self.runs, self.log = nodes, absolute, runs, log
        self.scale = NodeScale(nodes, log)
        self._piece_models: dict[int, PerturbationModel] = {}
        self.rel_gap: Real = math.inf
        """The least |t_i − t_j| / (|t_i| + |t_j|); for absolute moves, half the least |t_i − t_j|."""
        self.kappa: Real = 0.0
        """1 / rel_gap."""
        self.pair: tuple[int, ...] = ()
        """The indices of the two nodes that set rel_gap; empty for a single node."""
        self.worst_piece = 0
        """The index in ``runs`` of the piece that holds them."""
        if runs.longest > 1:
            self._find_closest()
        self.factor = int(_factors(runs.lengths[self.worst_piece]))
        """2n − 2; but 1 for n = 1, where the paper's 0 is too small."""

    def _find_closest(self) -> None:
        """No gap changes by a larger share than some gap between neighbours within it."""
        ranks, (lower, upper, _) = np.flatnonzero(self.runs.longest_over_gaps), self.neighbours
        kappas, factors = self._gap_kappas(lower, upper), _factors(self.runs.longest_over_gaps[ranks])
        index = (kappas * factors).argmax()
        self.kappa, self.rel_gap = kappas[index], 1 / kappas[index]
        if not self.log:

            def exact_gap(k: int) -> tuple[Fraction, int, int]:
                a, b = self.nodes[int(lower[k])], self.nodes[int(upper[k])]
                return (b - a) / (2 if self.absolute else abs(a) + abs(b)), lower[k], k

            rivals = (factors == factors[index]) & (kappas >= kappas[index] * (1 - 16 * U))
            gap, _, index = min(map(exact_gap, {index, *np.flatnonzero(rivals)[:2000].tolist()}))
            self.kappa, self.rel_gap = to_real(1 / gap), to_real(gap)
        self.pair = tuple(sorted((int(lower[index]), int(upper[index]))))
        self.worst_piece = self.runs.over_gap(int(ranks[index]))

    def _gap_kappas(self, lower: Integers, upper: Integers) -> WideArray:
        sizes = abs(self.nodes.wide)
        pull: Any = 2.0
        if self.absolute == self.log:
            pull = 1 / sizes[lower] + 1 / sizes[upper] if self.log else sizes[lower] + sizes[upper]
        return pull / self.scale.gaps(upper, lower)

    @cached_property
    def piece_kappas(self) -> WideArray:
        """The κ of each piece."""
        runs, ranks = self.runs, np.flatnonzero(self.runs.longest_over_gaps)
        of_gaps = WideArray(np.zeros(len(self.nodes))).replaced(ranks, self._gap_kappas(*self.neighbours[:2]))
        found = WideArray(np.zeros(len(runs)))
        for offset in range(runs.longest - 1):
            inside = runs.lengths > offset + 1
            found = np.maximum(found, of_gaps[runs.starts + offset * inside] * inside)
        return found

    def __reduce__(self) -> Any:
        # A worker rebuilds the N·K table once, and none is sent.
        runs = (
            part.astype(np.int64).tobytes() for part in (self.runs.order, self.runs.starts, self.runs.lengths)
        )
        return _shared_model, (self.nodes, self.absolute, self.log, *runs)

    @cached_property
    def other_form(self) -> PerturbationModel:
        """The same pieces under absolute moves in place of relative ones, or the reverse."""
        return self.of_runs(self.nodes, not self.absolute, self.runs, self.log)

    def piece_model(self, index: int) -> PerturbationModel:
        """The model of one piece alone."""
        if self.runs.is_whole:
            return self
        if (found := self._piece_models.get(index)) is None:
            rows = self.runs.rows(index)
            nodes = Nodes(self.nodes.take(rows), places=[self.nodes.place(row) for row in rows.tolist()])
            found = self.of_runs(nodes, self.absolute, Layout.whole(len(rows)), self.log)
            self._piece_models = {index: found}
        return found

    def piece_name(self, index: int) -> str:
        """Such as ``row 4 to row 9``."""
        rows = self.runs.rows(index)
        return " to ".join(dict.fromkeys(self.nodes.place(int(row)) for row in sorted(rows[[0, -1]])))

    @cached_property
    def pieces_note(self) -> str:
        return (
            f"The curve has {len(self.runs):,} pieces. κ and the bound are those of the worst, "
            f"through {self.piece_name(self.worst_piece)}."
        )

    @cached_property
    def notes(self) -> tuple[str, ...]:
        nodes = self.nodes
        found = [
            f"The node in {nodes.place(int(row))} is 0, so a relative change does not move it."
            for row in np.flatnonzero((nodes.signs == 0) & (not self.absolute))
        ]
        found += [self.pieces_note] * (len(self.runs) > 1)
        if self.factor == 1:
            found.append("For two nodes the factor 2n − 2 would be 0, which is false. The factor 1 is used.")
        if self.log:
            found.append("BD(L) and κ are those of the nodes' logarithms.")
        return tuple(found)

    @cached_property
    def _bend(self) -> WideArray:
        """g in |log(1 + gδ)| ≤ gθ / (1 − gθ), by which a log scale enlarges θ."""
        return WideArray.of(1 / self.nodes.span[0] if self.log and self.absolute else int(self.log))

    @cached_property
    def theta_limit(self) -> Real:
        """The θ at which (2n − 2)·κ·θ reaches 1, and the bound ceases to exist."""
        return (1 / (WideArray.of(self.kappa) * self.factor + self._bend))[()]

    def conditions(self, thetas: Any, every_piece: bool = False) -> WideArray:
        """(2n − 2)·κ·θ for each θ; or with ``every_piece``, for one θ and each piece."""
        plain = WideArray.of(thetas) * (self.piece_kappas if every_piece else self.kappa)
        plain = plain * (_factors(self.runs.lengths) if every_piece else self.factor)
        if not self.log:
            return plain
        room = 1 - WideArray.of(thetas) * self._bend * (1 + 8 * U)
        return WideArray.where(room > 0, plain / room * (1 + 16 * U), np.inf)

    def bound_at(self, theta: Real) -> tuple[Real, Real]:
        """The condition and the bound. Each step of a slider asks, so ordinary sizes skip the arrays."""
        if self.log or not (1e-100 < theta < 1e100 and 1e-100 < self.kappa < 1e100):
            conditions = self.conditions([theta])
            return conditions[0], accumulated_bound(conditions)[0]
        generous = (condition := theta * self.kappa * self.factor) * ROUNDED_UP
        return condition, generous / (1 - generous) if generous < 1 else math.inf

    @cached_property
    def unit(self) -> int:
        """The kernel takes δ over this power of two."""
        return self.scale.frame.scale if self.absolute and not self.log else 0

    @property
    def own_share(self) -> float:
        """The share by which a gap grows when both its ends have δ = 1."""
        return float(not self.absolute and not self.log)

    @cached_property
    def leverage(self) -> Floats:
        """Entry [j, i] is t[m] / (t[i] − t[m]) for m = i − j − 1: how much that gap magnifies a change.

        i and m are ranks. For absolute moves or a log scale, 2^unit stands for t[m].
        """
        order, depth, longest = self.runs.order, self.runs.depth, self.runs.longest
        table, step = np.zeros((longest, len(order))), max(250_000 // len(order), 1)
        for start in range(0, longest, step):
            j, i = np.nonzero(np.arange(start, min(start + step, longest))[:, None] < depth)
            earlier = order[i - j - start - 1]
            above = self.nodes.wide[earlier] if self.own_share else WideArray(1.0, self.unit)
            table[j + start, i] = (above / self.scale.gaps(order[i], earlier)).to_doubles()
        return table

    def study(self, deltas: Any, progress: Progress = silent) -> PerturbationStudy:
        deltas = Moves.of(deltas, self.nodes, "node", places=self.nodes.places).deltas
        if deltas.doubles is None:
            theta = deltas.largest
        else:
            theta = make_real(float(np.abs(deltas.doubles).max()), 0)
        condition, bound = self.bound_at(theta)
        may_cross = log10(condition) > -0.3  # crossing takes κθ ≥ 1 in some piece
        crossing = self._crossing(deltas) if may_cross else ()
        observed, start, changes = self._changes(deltas, progress)
        index = int(self.runs.starts.searchsorted(start)) if observed else self.worst_piece
        piece = None
        if changes is None:
            piece = self.piece_model(index).study(deltas.take(self.runs.rows(index)), progress)
            changes = piece.changes
        figures = theta, condition, bound, observed, changes, crossing
        return PerturbationStudy(self, deltas, *figures, index, piece)

    def observed(self, deltas: Floats, progress: Progress = silent) -> WideArray:
        """The observed change for each row of δ."""
        found, proven, _ = self._in_doubles(WideArray(deltas), None, _NO_MATRIX)
        doubtful = np.flatnonzero(~proven)
        again = [self.study(deltas[row], progress).observed for row in doubtful]
        return WideArray(found).replaced(doubtful, again) if again else WideArray(found)

    def _in_doubles(
        self, deltas: WideArray, left_out: Floats | None, matrix: Floats, rounding: float = 0.0
    ) -> tuple[Floats, np.ndarray, int]:
        """The largest change for each row of δ, whether it is proven, and the start of its piece.

        ``deltas`` plus ``left_out`` are within ``rounding`` of the true δ, relatively.
        """
        from ..kernels.newton.changes import largest_changes

        runs, moving = self.runs, (self.nodes.signs != 0) | self.absolute
        is_still = ~((deltas.mantissa != 0) & moving).any(axis=1)
        if self.log:
            shares = deltas / self.nodes.wide if self.absolute else deltas
            # Towards −1 the logarithm would magnify the rounding of a share.
            deltas, rounding = WideArray.where(shares > -0.5, log_of_one_plus(shares), np.nan), 8 * U
        high = np.where(moving, deltas.scaled(-self.unit).to_doubles(), 0.0).take(runs.order, axis=1)
        low = np.zeros(high.shape) if left_out is None else (left_out * moving)[None, runs.order]
        doubt = rounding * np.abs(high).max(axis=1)
        largest, errors, start = largest_changes(
            self.leverage, self.own_share, runs.depth, runs.starts, runs.lengths, high, low, doubt, matrix
        )
        is_still |= runs.longest == 1 and not self.log
        proven = np.isfinite(largest) & (errors <= TOLERANCE * largest)
        return np.where(is_still, 0.0, largest), proven | is_still, start

    def _changes(self, deltas: ExactVector, progress: Progress) -> tuple[Real, int, WideArray | None]:
        """The largest change, the start of its piece, and for one polynomial the change of each entry."""
        count, is_whole = len(self.nodes), self.runs.is_whole
        splits = [False] if deltas.doubles is not None or self.log else [False, True][count <= _FEW :]
        for is_split in splits:
            matrix = np.zeros((count, count)) if is_whole else _NO_MATRIX
            left_out, rounding = None, U * (deltas.doubles is None)
            if is_split:
                parts = (split(delta.numerator, delta.denominator, self.unit)[1] for delta in deltas)
                left_out, rounding = np.fromiter(parts, np.float64, count), 4 * U * U
            largest, proven, start = self._in_doubles(deltas.wide[None], left_out, matrix, rounding)
            if proven[0]:
                changes = WideArray(matrix.T if largest[0] else np.zeros(matrix.shape))
                return make_real(float(largest[0]), 0), start, changes if is_whole else None
        before, after = self.nodes.take(self.runs.order), deltas.take(self.runs.order)
        moved = Moves(after, self.absolute).applied(before)
        return certified_changes(before.fractions, moved, self.runs, self.log, progress)

    def moved(self, deltas: ExactVector, gain: int = 1) -> list[Fraction]:
        """The nodes t·(1 + gain·δ), or t + gain·δ, exactly."""
        return Moves(deltas, self.absolute).applied(self.nodes, gain)

    @cached_property
    def neighbours(self) -> tuple[Integers, Integers, WideArray]:
        """The lower and the upper row of each gap within a piece, and its width."""
        ranks = np.flatnonzero(self.runs.longest_over_gaps)
        lower, upper = self.nodes.ascending[ranks], self.nodes.ascending[ranks + 1]
        return lower, upper, self.scale.frame.gaps(upper, lower)

    def _crossing(self, deltas: ExactVector) -> tuple[int, ...]:
        moves, (lower, upper, gaps) = Moves(deltas, self.absolute), self.neighbours
        amounts = moves.amounts(self.nodes)
        slack = (abs(amounts[lower]) + abs(amounts[upper]) + gaps) * (16 * U)
        for k in np.flatnonzero(amounts[lower] - amounts[upper] + slack >= gaps).tolist():
            pair = [int(lower[k]), int(upper[k])]
            first, second = moves.take(pair).applied(self.nodes.take(pair))
            if first >= second:
                return tuple(sorted(pair))
        return ()


@lru_cache(maxsize=2)
def _shared_model(nodes: Nodes, absolute: bool, log: bool, *runs: bytes) -> PerturbationModel:
    parts = (np.frombuffer(part, np.int64).copy() for part in runs)
    return PerturbationModel.of_runs(nodes, absolute, Layout(*parts), log)


def perturb(
    nodes: Any, deltas: Any, progress: Progress = silent, absolute: bool = False
) -> PerturbationStudy:
    """Move each node t_i to t_i·(1 + δ_i) exactly, and compare the change of BD(L) with Theorem 4's bound.

    With ``absolute`` it moves to t_i + δ_i. Given a curve in place of nodes, the study follows its pieces.
    """
    return PerturbationModel(nodes, absolute).study(deltas, progress)
