"""What the curves that stand on other curves have in common."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, BoundedValues, ExactVector, Real, WideArray, to_exact, to_real
from ..errors import InputError
from ..estimation import half_digits
from ..interpolant import (
    Curve,
    Estimate,
    Evaluation,
    Extremum,
    Limits,
    Piece,
    Root,
    Runs,
    Sensitivities,
    as_points,
)
from ..output import display_text
from ..problem import Problem
from ..progress import Progress, silent


class Layer(Curve):
    """A curve that leaves to ``inner`` whatever it does not change. Both number their rows alike."""

    inner: Any

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        return self.inner.estimates(x, order, progress)

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        return self.inner.evaluate(x, order, progress)

    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        return self.inner.lebesgue(x, progress)

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        return self.inner.warnings(progress)

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        return self.inner.integral(low, high, progress)

    def where(self, y: Any, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        return self.inner.where(y, progress, between)

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        return self.inner.extrema(progress, between)

    def runs_at(self, x: Any, progress: Progress = silent) -> Runs:
        """The run of rows in use at each point. It is empty where the point gets no answer."""
        return self.inner.runs_at(x, progress)

    def all_runs(self, progress: Progress = silent) -> Runs:
        return self.inner.all_runs(progress)

    def pieces(self, between: Limits = (None, None), progress: Progress = silent) -> Sequence[Piece]:
        return self.inner.pieces(between, progress)

    def sensitivities(self, x: Any, order: int = 0, progress: Progress = silent) -> Sensitivities:
        return self.inner.sensitivities(x, order, progress)

    def integral_sensitivities(
        self, low: Any = None, high: Any = None, progress: Progress = silent
    ) -> Sensitivities:
        return self.inner.integral_sensitivities(low, high, progress)

    @property
    def row_errors(self) -> WideArray:
        return self.inner.row_errors

    @property
    def estimate_is_weak(self) -> bool:
        return self.inner.estimate_is_weak

    def rows_used(self, x: Any, progress: Progress = silent) -> Any:
        """The rows of the polynomial in use at x, from the smallest node up. A list, for many points."""
        points, shape = as_points(x)
        ascending = self.problem.nodes.ascending
        rows = [
            ascending[start : start + count]
            for start, count in zip(*self.runs_at(points, progress), strict=True)
        ]
        return rows if shape else rows[0]

    def roots(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        found = self.where(0, progress, between)
        if stretch := next((root for root in found if root.until is not None), None):
            start, end = display_text(stretch.value, 8), display_text(stretch.until, 8)
            raise InputError(f"Every x from {start} to {end} is a root. Choose another interval.")
        return found


def value_digits(problem: Problem) -> WideArray:
    """Each value's last digit as the estimates judge it, which changed values would no longer show."""
    ascending = problem.nodes.ascending
    return half_digits(problem.values, ascending)[np.argsort(ascending)] * 2


def sought(y: Any) -> Fraction:
    return ExactVector([y], "value sought", ["the call"])[0]


def joined(roots: Iterable[Root]) -> tuple[Root, ...]:
    """Those of neighbouring stretches, in order. One that both found at their border stands once."""
    found: list[Root] = []
    for root in roots:
        root = replace(root, until=None) if root.until == root.value else root
        if not found or root.value not in (found[-1].value, found[-1].until):
            found.append(root)
        elif root.until is not None:  # a level stretch goes on from where the last result ended
            found[-1] = root if found[-1].until is None else replace(found[-1], until=root.until)
    return tuple(found)


def with_parts(value: Real, bound: Real, interpolation: Real, data: Real) -> dict[str, Any]:
    """The fields of an :class:`Estimate`."""
    parts = {"interpolation_error": interpolation, "data_error": data}
    return {"value": value, "error_bound": bound, "error_estimate": interpolation + data + bound, **parts}


def total(parts: Sequence[Estimate], exact: Fraction = Fraction(0), sign: int = 1) -> Estimate:
    """The sum of the parts and an exact number, times the sign."""
    whole = sign * sum((to_exact(part.value) for part in parts), exact)
    rounding = to_real(abs(whole - to_exact(to_real(whole))))
    bound, interpolation, data = (
        WideArray.of([0.0, *(getattr(part, name) for part in parts)]).sum()
        for name in ("error_bound", "interpolation_error", "data_error")
    )
    return Estimate(**with_parts(to_real(whole), (bound + rounding) * ROUND_UP, interpolation, data))


def one_line(parts: Sequence[tuple[Sensitivities, Any]]) -> Sensitivities:
    """The sensitivities of a sum of results, each part's lines with their weights."""
    rows, where = np.unique(np.concatenate([part.rows.ravel() for part, _ in parts]), return_inverse=True)
    to_values, to_nodes = (
        np.bincount(
            where, np.concatenate([(getattr(part, name).T * weight).T.ravel() for part, weight in parts])
        )
        for name in ("to_values", "to_nodes")
    )
    return Sensitivities(rows[None], to_values[None].astype(float), to_nodes[None].astype(float))
