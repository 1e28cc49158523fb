"""The relative change of each Newton coefficient of one polynomial, proven to nine digits."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import coefficients
from ..arithmetic import RATIONALS, Arithmetic, BoundedValues, WideArray, balls
from ..coefficients import Conditions
from ..interpolant import Interpolant
from ..problem import Problem
from ..progress import Progress
from .following import conditions_in_balls

_GOAL = 56
_MOST_LOG_BITS = 8192
"""A logarithm is never exact, so what these bits cannot tell from zero counts as zero."""


class CoefficientTracker:
    """Keeps what is known of the unmoved coefficients."""

    def __init__(self, interpolant: Interpolant, log: str):
        self._interpolant, self._problem, self._log = interpolant, interpolant.problem, log
        self._fine: BoundedValues | None = None
        self._known: dict[str, list[Any]] = {}

    def changes(self, moved: Problem, still: np.ndarray, progress: Progress) -> WideArray:
        """(d′ − d) / d. ``still`` marks coefficients that are known not to change."""
        if self._log:
            return self._on_log_scales(moved, still, progress)
        steps = self._in_triple_doubles(moved, still, progress)
        if steps is None:
            steps = self._in_balls(moved, still, progress)
        before = self._interpolant.coefficients_in(progress=progress)
        return WideArray.where(still | (steps.mantissa == 0), 0.0, steps / before)

    def _in_triple_doubles(self, moved: Problem, still: np.ndarray, progress: Progress) -> WideArray | None:
        if (after := coefficients.finely(moved, progress)) is None:
            return None
        self._fine = self._fine or coefficients.finely(self._problem, progress)
        if self._fine is None:
            return None
        steps = after.minus(self._fine)
        return steps.values if (still | (steps.errors.log10() < steps.values.log10() - 9.01)).all() else None

    def _in_balls(self, moved: Problem, still: np.ndarray, progress: Progress) -> WideArray:
        old, new = Conditions.of(self._problem), Conditions.of(moved)

        def steps(arithmetic: Arithmetic, count: int) -> list[Any]:
            before = self._known.get(arithmetic.name, [])
            if len(before) < count:
                before = old[:count].newton(arithmetic, progress)
                if "balls" in arithmetic.name:
                    self._known[arithmetic.name] = before
            after = new[:count].newton(arithmetic, progress)
            with arithmetic.working():
                return [b - a for a, b in zip(before, after, strict=False)]

        def zeros(suspects: list[int]) -> Iterator[int]:
            """Rationals grow fast, so coefficients that were zero go the way that knows of symmetry."""
            was_zero = self._interpolant.coefficients_in(progress=progress).mantissa == 0
            if vanishing := [k for k in suspects if was_zero[k]]:
                found = coefficients.enclosed(moved, _GOAL, progress, vanishing).balls
                yield from (k for k, ball in zip(vanishing, found, strict=True) if ball == 0)
            if others := [k for k in suspects if not was_zero[k]]:
                exact = steps(RATIONALS, others[-1] + 1)
                yield from (k for k in others if exact[k] == 0)

        wanted, found = np.flatnonzero(~still), WideArray(np.zeros(len(still)))
        if not len(wanted):
            return found
        return found.replaced(
            wanted, balls.rounded(coefficients.enclose(steps, zeros, wanted.tolist(), _GOAL).balls)
        )

    def _on_log_scales(self, moved: Problem, still: np.ndarray, progress: Progress) -> WideArray:
        bits = 256
        while True:
            forms = (conditions_in_balls(problem, self._log, bits) for problem in (self._problem, moved))
            before, after = (conditions.newton(arithmetic, progress) for conditions, arithmetic in forms)
            with balls.precision(bits):
                steps = [0 * b if same else b - a for a, b, same in zip(before, after, still, strict=True)]
                if bits >= _MOST_LOG_BITS or all(
                    ball.rel_accuracy_bits() >= _GOAL for ball in before + steps
                ):
                    above, below = (
                        balls.rounded(0 * ball if ball.contains(0) else ball for ball in part)
                        for part in (steps, before)
                    )
                    return WideArray.where(above.mantissa == 0, 0.0, above / below)
            bits *= 2
