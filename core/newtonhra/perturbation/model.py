"""How BD(L) changes when each node t becomes t·(1 + δ), against the bound of Theorem 4."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import compress, pairwise
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, Real, U, WideArray, balls, log10, make_real, to_real
from ..errors import InputError
from ..limits import check_matrix_size
from ..matrices import bd_rows, lower_triangle
from ..output import display_text
from ..problem import Nodes, split
from ..progress import Progress, silent

_NO_MATRIX = np.empty((0, 0))


def accumulated_bound(first_order: WideArray) -> WideArray:
    """c / (1 − c), rounded up, for a product of factors whose relative changes total c. Infinite from 1."""
    generous = first_order * (1 + 32 * U)
    return WideArray.where(generous < 1, generous / (1 - generous), np.inf)


class PerturbationModel:
    """What every study of these nodes shares. Keep one while δ changes."""

    def __init__(self, nodes: Any):
        self.nodes = Nodes.of(nodes)
        check_matrix_size(len(self.nodes))
        t, degree = self.nodes.fractions, len(self.nodes) - 1
        gaps = [
            ((t[b] - t[a]) / (abs(t[a]) + abs(t[b])), a, b)
            for a, b in pairwise(self.nodes.ascending.tolist())
        ]
        gap, *pair = min(gaps) if gaps else (None,)
        self.rel_gap: Real = math.inf if gap is None else to_real(gap)
        """The least |t_i − t_j| / (|t_i| + |t_j|)."""
        self.kappa: Real = 0.0 if gap is None else to_real(1 / gap)
        """1 / rel_gap."""
        self.pair: tuple[int, ...] = tuple(sorted(pair))
        """The indices of the two nodes that set rel_gap; empty for a single node."""
        self.factor = max(2 * degree - 2, degree)
        """2n − 2; but 1 for n = 1, where the paper's 0 is too small."""

    def __reduce__(self) -> Any:
        return _shared_model, (self.nodes,)  # a worker rebuilds the N² tables once, and none is sent

    @property
    def notes(self) -> tuple[str, ...]:
        nodes = self.nodes
        found = [
            f"The node in {nodes.place(int(row))} is 0, so a relative change does not move it."
            for row in np.flatnonzero(nodes.signs == 0)
        ]
        if len(nodes) == 2:
            found.append("For two nodes the factor 2n − 2 would be 0, which is false. The factor 1 is used.")
        return tuple(found)

    @cached_property
    def theta_limit(self) -> Real:
        """The θ at which (2n − 2)·κ·θ reaches 1, and the bound ceases to exist."""
        return (1 / self.conditions([1.0]))[0]

    def conditions(self, thetas: Any) -> WideArray:
        """(2n − 2)·κ·θ for each θ."""
        return WideArray.of(thetas) * self.kappa * self.factor

    @cached_property
    def leverage(self) -> Floats:
        """Entry [j, i] is t[m] / (t[i] − t[m]) for m = i − j − 1: how much that gap magnifies a change."""
        count = len(self.nodes)
        t, table = WideArray.from_exact(self.nodes), np.zeros((count, count))
        for start in range(0, count, 128):
            j, i = np.nonzero(np.arange(start, min(start + 128, count))[:, None] < np.arange(count))
            m = i - j - start - 1
            table[j + start, i] = (t[m] / self.nodes.frame.gaps(i, m)).to_doubles()
        return table

    def study(self, deltas: Any, progress: Progress = silent) -> PerturbationStudy:
        deltas = ExactVector.of(deltas, "δ", self.nodes.places)
        if len(deltas) != len(self.nodes):
            raise InputError(
                f"There are {len(self.nodes)} nodes and {len(deltas)} values of δ: "
                f"row {min(len(deltas), len(self.nodes)) + 1} lacks one of the two."
            )
        if deltas.doubles is None:
            theta = deltas.largest
        else:
            theta = make_real(float(np.abs(deltas.doubles).max()), 0)
        condition = self.conditions([theta])
        may_cross = log10(theta) + log10(self.kappa) > -0.3  # crossing takes κθ ≥ 1
        crossing = self._crossing(deltas) if may_cross else ()
        changes, observed = self._changes(deltas, progress)
        bound = accumulated_bound(condition)[0]
        return PerturbationStudy(self, deltas, theta, condition[0], bound, observed, changes, crossing)

    def observed(self, deltas: Floats, progress: Progress = silent) -> WideArray:
        """The observed change for each row of δ."""
        from ..kernels.changes import largest_changes

        found = largest_changes(self.leverage, deltas, np.zeros(deltas.shape), _NO_MATRIX)
        sizes = np.abs(deltas).max(axis=1)
        doubtful = np.flatnonzero(~self._is_resolved(found, sizes) | ((sizes < 1e-250) & (sizes > 0)))
        again = [self.study(deltas[row], progress).observed for row in doubtful]
        return WideArray(found).replaced(doubtful, again) if again else WideArray(found)

    def _is_resolved(self, largest: Any, theta: Any) -> Any:
        """Whether the kernel's result has nine digits. Its error is about N·u·θ, however small the change."""
        return np.isfinite(largest) & (largest >= theta * (len(self.nodes) - 1) * 2.0**-20)

    def moved(self, deltas: ExactVector, gain: int = 1) -> list[Fraction]:
        """The nodes t·(1 + gain·δ), exactly."""
        sizes = deltas.fractions if deltas.doubles is None else deltas.doubles.tolist()
        ratios = zip(self.nodes, (size.as_integer_ratio() for size in sizes), strict=True)
        return [Fraction(t.numerator * (gain * p + q), t.denominator * q) for t, (p, q) in ratios]

    def _crossing(self, deltas: ExactVector) -> tuple[int, ...]:
        moved = self.moved(deltas)
        pairs = pairwise(self.nodes.ascending.tolist())
        return next((tuple(sorted((a, b))) for a, b in pairs if moved[a] >= moved[b]), ())

    def _changes(self, deltas: ExactVector, progress: Progress) -> tuple[WideArray, Real]:
        """Each entry's change, and the largest size of one."""
        from ..kernels.changes import largest_changes

        count, moves = len(self.nodes), self.nodes.signs != 0
        theta = abs(WideArray.where(moves, deltas.wide, 0.0)).max()
        if theta == 0 or 1e-250 < theta < 1e250:
            high, low = np.where(moves, deltas.rounded, 0.0), np.zeros(count)
            if deltas.doubles is None:
                low[moves] = [split(d.numerator, d.denominator)[1] for d in compress(deltas, moves)]
            matrix = np.zeros((count, count))
            largest = largest_changes(self.leverage, high[None], low[None], matrix)[0]
            # Two doubles hold a δ to u², and κ magnifies the rest.
            if (
                self._is_resolved(largest, theta)
                and self.kappa < (1e15 if deltas.doubles is not None else 1) / U
            ):
                return WideArray(matrix.T), make_real(float(largest), 0)
        changes = self._changes_in_balls(deltas, progress)
        return changes, abs(changes).max()

    def _changes_in_balls(self, deltas: ExactVector, progress: Progress) -> WideArray:
        moved, count = self.moved(deltas), len(self.nodes)
        if len(set(moved)) < count:
            return WideArray(np.where(np.tri(count, dtype=bool), np.inf, 0.0))
        t = self.nodes.fractions
        stretch = max(
            (abs((moved[i] - moved[i - 1]) / (t[i] - t[i - 1]) - 1) for i in range(1, count)), default=0
        )
        if not stretch:  # a shift of all the nodes
            return WideArray(np.zeros((count, count)))
        # BD(L) holds the first gap and the ratios of the others, so an entry changes by about stretch / N.
        bits = 128 + max(0, stretch.denominator.bit_length() - stretch.numerator.bit_length())
        rows = []
        for old, new in zip(
            bd_rows(self.nodes, bits, progress), bd_rows(Nodes(moved), bits, silent), strict=True
        ):
            with balls.precision(bits):
                changes = [b / a - 1 for a, b in zip(old, new, strict=True)]
                rows.append(balls.rounded(balls.to_ball(0) if c.contains(0) else c for c in changes))
        return lower_triangle(rows)


@lru_cache(maxsize=2)
def _shared_model(nodes: Nodes) -> PerturbationModel:
    return PerturbationModel(nodes)


@dataclass(frozen=True, eq=False)
class PerturbationStudy:
    model: PerturbationModel
    deltas: ExactVector
    theta: Real
    """The largest |δ_i|."""
    condition: Real
    """(2n − 2)·κ·θ."""
    bound: Real
    """Theorem 4's condition / (1 − condition); infinite where it does not exist."""
    observed: Real
    """The largest relative change of an entry of BD(L); infinite if two nodes meet."""
    changes: WideArray
    """The relative change of each entry, to about nine digits of the largest."""
    crossing: tuple[int, ...]
    """The indices of two nodes that meet or swap places; empty if none do."""

    @property
    def kappa(self) -> Real:
        return self.model.kappa

    @property
    def rel_gap(self) -> Real:
        return self.model.rel_gap

    @property
    def ratio(self) -> Real | None:
        """observed / bound, where the bound exists and is not zero."""
        return (WideArray.of(self.observed) / self.bound)[()] if 0 < self.bound < math.inf else None

    @property
    def warnings(self) -> tuple[str, ...]:
        found = []
        if self.crossing:
            places = " and ".join(map(self.model.nodes.place, self.crossing))
            found.append(
                f"The nodes in {places} meet or cross, and Theorem 4 needs them to keep their order."
            )
        if self.observed == math.inf:
            found.append("Two perturbed nodes coincide, so their BD(L) does not exist.")
        if self.bound == math.inf:
            found.append(
                f"There is no bound: (2n−2)κθ must be below 1, and is {display_text(self.condition, 3)}."
            )
        return tuple(found)

    @property
    def notes(self) -> tuple[str, ...]:
        return self.model.notes


def perturb(nodes: Any, deltas: Any, progress: Progress = silent) -> PerturbationStudy:
    """Move each node t_i to t_i·(1 + δ_i) exactly, and compare the change of BD(L) with Theorem 4's bound."""
    return PerturbationModel(nodes).study(deltas, progress)
