"""The relative change of each singular value of one polynomial's matrix L."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arithmetic import ExactVector, Floats, Real, U, WideArray, balls, log10
from ..matrices import singular
from ..problem import Nodes, Problem
from ..progress import Progress
from .held import check_logarithms, moved_problem
from .model import PerturbationModel
from .study import PerturbationStudy

_SMALLEST_DIRECT = 1e-6
"""Below this (2n − 2)κθ, the difference of two sets of 53-bit singular values would be mostly noise."""
_LINEAR = 1e-3
"""Below this (2n − 2)κθ, the changes are linear in δ to three digits."""


@dataclass(frozen=True)
class SpectrumChange:
    values: WideArray
    """The singular values before the perturbation."""
    changes: WideArray
    """(σ′[k] − σ[k]) / σ[k]."""
    resolution: Real
    """An estimate of the changes' absolute error: smaller changes are noise."""


class SpectrumTracker:
    """Keeps the unmoved singular values, and the last changes that were measured."""

    def __init__(self, problem: Problem):
        self._problem = problem
        self._values: WideArray | None = None
        self._anchor: tuple[PerturbationModel, Floats, SpectrumChange] | None = None
        self._column: tuple[PerturbationModel, int, float, SpectrumChange] | None = None

    def changes(self, study: PerturbationStudy, progress: Progress, rough: bool) -> SpectrumChange:
        model = study.model
        if study.crossing:
            moved_problem(self._problem, study.moves, None, self._problem.values)  # refuses nodes that meet
            if model.nodes.order != "unordered":
                what = "The perturbed nodes cross, and singular values for unordered nodes take"
                singular.check_precise_size(model.nodes, what, "Lower θ.")
        is_linear = rough and 0 < study.condition < _LINEAR and 1e-250 < study.theta < 1e250
        if is_linear and (found := self._combined(study, progress)) is not None:
            return found
        found = self._measured(model, study.deltas, study.condition, progress)
        if is_linear and study.condition < _SMALLEST_DIRECT * 10:
            self._anchor = model, study.deltas.rounded, found
        return found

    def _measured(
        self, model: PerturbationModel, deltas: ExactVector, condition: Real, progress: Progress
    ) -> SpectrumChange:
        """A tiny change is linear in δ, so it is measured for magnified δ and scaled back. O(N³)."""
        if self._values is None:
            self._values = singular.automatic(_on_scale(model.nodes, model.log), progress)
        before = self._values
        if condition == 0:
            return SpectrumChange(before, before * 0.0, 0.0)
        power = math.floor(max((math.log10(_SMALLEST_DIRECT) - log10(condition)) * math.log2(10), 0))
        moved = Nodes(model.moved(deltas, 2**power), places=model.nodes.places)
        changes = (singular.automatic(_on_scale(moved, model.log), progress) - before) / before
        largest = abs(changes).max()
        noise = WideArray.of(largest) * (_SMALLEST_DIRECT if power else 0.0) + 10 * math.sqrt(len(before)) * U
        return SpectrumChange(before, changes.scaled(-power), noise.scaled(-power)[()])

    def _combined(self, study: PerturbationStudy, progress: Progress) -> SpectrumChange | None:
        """A slider scales all δ or changes one, so the last changes and those of one node alone suffice."""
        if (anchor := self._anchor) is None or anchor[0] is not study.model:
            return None
        (model, known, found), deltas = anchor, study.deltas.rounded
        for index in np.argsort(np.abs(known))[-2:]:  # one of the two may be the δ that changed
            scale = float(deltas[index] / known[index]) if known[index] else 1.0
            rest = deltas - scale * known
            if len(odd := np.flatnonzero(np.abs(rest) > 1e-13 * study.theta)) < 2:
                break
        else:
            return None
        changes, noise = found.changes * scale, found.resolution * abs(scale)
        for row in odd.tolist():
            column = self._column
            if column is None or column[0] is not model or column[1] != row:
                size = min(_SMALLEST_DIRECT / study.condition, 1.0)
                alone = ExactVector(np.where(np.arange(len(deltas)) == row, study.theta * size, 0.0))
                measured = self._measured(model, alone, study.condition * size, progress)
                column = self._column = model, row, float(study.theta * size), measured
            share = float(rest[row]) / column[2]
            changes, noise = changes + column[3].changes * share, noise + column[3].resolution * abs(share)
        largest = abs(changes).max()
        noise = noise + largest * (study.condition + 10 * _SMALLEST_DIRECT)
        return SpectrumChange(found.values, changes, noise) if noise < largest * (2 * _LINEAR) else None


def _on_scale(nodes: Nodes, log: bool) -> Nodes:
    """On a log scale, logarithms with digits to spare for any gap between the nodes."""
    if not log:
        return nodes
    check_logarithms(Problem(nodes, nodes), "x")
    with balls.precision(256 + 2 * max(node.numerator.bit_length() for node in nodes)):
        return Nodes([balls.midpoint(balls.ball(node).log()) for node in nodes])
