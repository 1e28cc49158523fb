"""What a perturbation of the nodes does to the coefficients, the interpolant and the singular values."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import coefficients
from ..arithmetic import Ball, BoundedValues, ExactVector, Real, U, WideArray, balls, log10
from ..errors import MethodError
from ..interpolant import Interpolant, as_points
from ..matrices import singular
from ..problem import Nodes, Problem, grid
from ..progress import Progress, silent
from .model import PerturbationStudy, accumulated_bound

_SMALLEST_DIRECT = 1e-6
"""Below this (2n − 2)κθ, the difference of two sets of 53-bit singular values would be mostly noise."""


@dataclass(frozen=True)
class CoefficientChanges:
    changes: WideArray
    """(d′[k] − d[k]) / d[k], to nine digits or more; infinite where a zero stops being one."""
    bounds: WideArray
    """cond[k]·kκθ / (1 − kκθ); infinite where it does not exist."""


@dataclass(frozen=True)
class CurveChange:
    points: ExactVector
    original: WideArray
    perturbed: WideArray
    difference: WideArray
    """perturbed − original, taken before either is rounded."""
    error_bounds: WideArray
    """On the difference."""


@dataclass(frozen=True)
class SpectrumChange:
    values: WideArray
    """The singular values before the perturbation."""
    changes: WideArray
    """(σ′[k] − σ[k]) / σ[k]."""
    resolution: Real
    """An estimate of the changes' absolute error: smaller changes are noise."""


def curve_points(problem: Problem, stretch: tuple[Any, Any] | None = None, count: int = 384) -> ExactVector:
    """Evenly spread points for :meth:`Effects.curve`, by default over the nodes.

    They are doubles, which cost less, wherever those can tell them well apart.
    """
    low, high = problem.nodes.span if stretch is None else ExactVector(stretch, "end")
    if low == high:
        low, high = low - 1, high + 1
    size = max(abs(low), abs(high))
    if 1e-150 < size < 1e150 and abs(high - low) > size / 10**9:
        return ExactVector(np.linspace(float(low), float(high), count))
    return grid(low, high, count)


class Effects:
    """Keeps what is known of the unperturbed problem. Keep one while δ changes."""

    def __init__(self, problem: Problem):
        self.interpolant = Interpolant(problem)
        self._enclosures: dict[int, list[Ball]] = {}
        self._singular_values: WideArray | None = None
        self._fine: BoundedValues | None = None
        self._curve: tuple[ExactVector, BoundedValues] | None = None

    def _moved_nodes(self, study: PerturbationStudy, gain: int = 1) -> Nodes:
        moved = study.model.moved(study.deltas, gain)
        if study.crossing and len(set(moved)) < len(moved):
            raise MethodError(
                "Two perturbed nodes coincide, so nothing can be interpolated on them. Lower θ."
            )
        return Nodes(moved)

    def perturbed_problem(self, study: PerturbationStudy) -> Problem:
        """The same values at the moved nodes."""
        problem = self.interpolant.problem
        return Problem(self._moved_nodes(study), problem.values, problem.derivatives)

    def _moves_in_triple_doubles(
        self, study: PerturbationStudy, perturbed: Problem, progress: Progress
    ) -> WideArray | None:
        """d′ − d, if that proves nine digits of each."""
        if (after := coefficients.finely(perturbed, progress)) is None:
            return None
        self._fine = self._fine or coefficients.finely(self.interpolant.problem, progress)
        if self._fine is None:
            return None
        moves = after.minus(self._fine)
        # d[k] depends on the first k + 1 nodes, and d[0] on none.
        still = np.cumsum(study.deltas.signs * study.model.nodes.signs != 0) == 0
        still[0] = True
        proven = moves.errors.log10() < moves.values.log10() - 9
        return WideArray.where(still, 0.0, moves.values) if (proven | still).all() else None

    def _changes_in_balls(
        self, study: PerturbationStudy, perturbed: Problem, progress: Progress
    ) -> WideArray:
        sizes = study.deltas.wide.log10()  # an early coefficient may feel only the smallest δ
        lost = max(-sizes[np.isfinite(sizes)].min(initial=0) * math.log2(10), 1)
        goal = 64 * (1 + math.ceil(lost / 64))
        if goal not in self._enclosures:
            self._enclosures[goal] = coefficients.enclosed(self.interpolant.problem, goal, progress).balls
        before, after = self._enclosures[goal], coefficients.enclosed(perturbed, goal, progress).balls
        with balls.precision(goal + 64):
            steps = [new - old for old, new in zip(before, after, strict=True)]
            moves = balls.rounded(balls.to_ball(0) if step.contains(0) else step for step in steps)
        return WideArray.where(moves == 0, 0.0, moves / balls.rounded(before))

    def coefficients(self, study: PerturbationStudy, progress: Progress = silent) -> CoefficientChanges:
        problem, perturbed = self.interpolant.problem, self.perturbed_problem(study)
        if (moves := self._moves_in_triple_doubles(study, perturbed, progress)) is None:
            changes = self._changes_in_balls(study, perturbed, progress)
        else:
            before = self.interpolant.coefficients_in(progress=progress)
            changes = WideArray.where(moves.mantissa == 0, 0.0, moves / before)
        growth = accumulated_bound(WideArray(np.arange(problem.size)) * study.kappa * study.theta)
        bounds = WideArray.where(growth == 0, 0.0, growth * self.interpolant.conditioning(progress))
        generous = bounds * (1 + 8 * problem.size * U)
        return CoefficientChanges(changes, WideArray.where(problem.is_hermite, np.inf, generous))

    def curve(self, study: PerturbationStudy, x: Any, progress: Progress = silent) -> CurveChange:
        """Given the same ``ExactVector`` of points again, it evaluates only the perturbed interpolant."""
        points = as_points(x)[0]
        known = self._curve
        if known is None or known[0] is not points:
            known = self._curve = points, self.interpolant.evaluator.values(points, 0, progress, fine=True)
        before = known[1]
        after = Interpolant(self.perturbed_problem(study)).evaluator.values(points, 0, progress, fine=True)
        difference = after.minus(before)
        return CurveChange(points, before.values, after.values, difference.values, difference.bounds)

    def singular_values(self, study: PerturbationStudy, progress: Progress = silent) -> SpectrumChange:
        """A tiny change is linear in δ, so it is measured for magnified δ and scaled back."""
        if study.crossing and study.model.nodes.order != "unordered":
            what = "The perturbed nodes cross, and singular values for unordered nodes take"
            singular.check_precise_size(study.model.nodes, what, "Lower θ.")
        if self._singular_values is None:
            self._singular_values = singular.automatic(self.interpolant.problem.nodes, progress)
        before = self._singular_values
        if study.condition == 0:
            return SpectrumChange(before, before * 0.0, 0.0)
        power = max(0, math.floor((math.log10(_SMALLEST_DIRECT) - log10(study.condition)) * math.log2(10)))
        after = singular.automatic(self._moved_nodes(study, 2**power), progress)
        changes = (after - before) / before
        largest = abs(changes).max()
        noise = WideArray.of(largest) * (_SMALLEST_DIRECT if power else 0.0) + 10 * math.sqrt(len(before)) * U
        return SpectrumChange(before, changes.scaled(-power), noise.scaled(-power)[()])
