"""What every curve offers, be it one polynomial or many."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import BoundedValues, ExactVector
from ..errors import InputError
from ..expression import Expression, Scales, write_expression
from ..limits import check_point_count
from ..problem import Problem
from ..progress import Progress, silent
from .results import Estimate, Evaluation, Extremum, Root

Limits = tuple[Any, Any]


def as_points(x: Any) -> tuple[ExactVector, tuple[int, ...]]:
    """Any scalar, list or array as one exact column, and the shape that results should have."""
    if isinstance(x, ExactVector):
        return x, (len(x),)
    if hasattr(x, "to_numpy"):  # pandas
        x = x.to_numpy()
    if not isinstance(x, np.ndarray):
        many = isinstance(x, Iterable) and not isinstance(x, str | bytes)
        x = np.array(_unmasked(list(x)) if many else x, dtype=object)
    check_point_count(x.size)
    flat = x.reshape(-1)
    if flat.dtype.kind in "iu" and (np.abs(np.asarray(flat, float)) < 2**53).all():
        flat = flat.astype(float)
    return ExactVector(flat, "point"), x.shape


def _unmasked(items: list[Any]) -> list[Any]:
    """Nested lists in which a masked entry is ``None``, lest it pass as its hidden value."""
    if not any(isinstance(item, list | tuple | np.ndarray) for item in items):
        return items
    return [
        np.ma.asarray(item, dtype=object).tolist()
        if type(item).__name__ in ("MaskedArray", "MaskedConstant")
        else _unmasked(list(item))
        if isinstance(item, list | tuple)
        else item
        for item in items
    ]


def checked_order(order: Any) -> int:
    if not isinstance(order, int | np.integer) or order < 0:
        raise InputError(f"The order of a derivative is a whole number from 0 up, not {order}.")
    return int(order)


class Curve(ABC):
    """Something that can be evaluated with error bounds."""

    problem: Problem

    @abstractmethod
    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues: ...

    @abstractmethod
    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        """Values or derivatives at the points, each with its bound and the estimate of its whole error."""

    @abstractmethod
    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        """Λ(x), the factor by which errors in the values can grow at x."""

    @abstractmethod
    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        """Plain words if the data's last digit swamps the curve somewhere between the nodes."""

    @abstractmethod
    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        """The definite integral, by default over the span of the nodes."""

    @abstractmethod
    def roots(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        """Every real root between the limits, by default the span of the nodes, in increasing order."""

    @abstractmethod
    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        """Every local minimum and maximum between the limits at which the slope is zero."""

    def limits(self, low: Any = None, high: Any = None) -> tuple[Fraction, Fraction]:
        """Two exact numbers. One that is ``None`` becomes that end of the nodes' span."""
        span = self.problem.nodes.span
        ends = ExactVector([span[0] if low is None else low, span[1] if high is None else high], "limit")
        return ends[0], ends[1]

    def expression(
        self,
        language: str = "text",
        *,
        between: Limits = (None, None),
        x_name: str = "x",
        y_name: str = "y",
        cell: str = "A1",
        progress: Progress = silent,
    ) -> Expression:
        """The curve as a formula for ``excel``, ``python``, ``c``, ``latex`` or ``text``.

        ``cell`` holds x in Excel. The names go only into a comment.
        """
        return write_expression(self, self._scales(), language, between, (x_name, y_name), cell, progress)

    def _scales(self) -> Scales:
        return Scales()

    def __call__(self, x: Any, progress: Progress = silent) -> Any:
        """The value at a scalar, or a ``WideArray`` of the shape of x. Text is taken exactly."""
        return self.derivative(x, 0, progress)

    def derivative(self, x: Any, order: int = 1, progress: Progress = silent) -> Any:
        points, shape = as_points(x)
        return self.estimates(points, order, progress).values.reshape(shape)[()]
