"""A table carried to log scales, rounded. Rows are chosen there, and errors estimated."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ...arithmetic import ExactVector, Floats, WideArray, ball, midpoint, precision
from ...errors import InputError
from ...output import display_text
from ...problem import PartlyKnown, Problem
from ..layer import value_digits
from .polynomial import on_scales, row_in_balls, row_on_scales

_BITS = 192
_LEAST_GAP = 1e-9
"""Nodes that are relatively closer than this need more than doubles for their logarithms."""


def check_positive(problem: Problem, log: str) -> None:
    for axis, what, column in (("x", "node", problem.nodes), ("y", "value", problem.values)):
        if axis in log and len(bad := np.flatnonzero(column.signs <= 0)):
            row = int(bad[0])
            raise InputError(
                f"The {what} in {problem.nodes.place(row)} is {display_text(column[row])}, and a log scale "
                f"of {axis} needs positive {what}s. Leave that row out, or the log scale."
            )


def _fine_logarithms(numbers: Iterable[Fraction], unit: Fraction) -> ExactVector:
    found = []
    for number in numbers:
        with precision(_BITS):
            found.append(midpoint(ball(number / unit).log()))
    return ExactVector(found)


def _fit_doubles(column: ExactVector) -> bool:
    return bool(((column.rounded > 1e-150) & (column.rounded < 1e150)).all())


def derivative_moves(problem: Problem, rows: np.ndarray, log: str) -> Floats:
    """A given y′ stays put when its row moves, so the slope on the scales, such as x·y′/y, does not.

    Entry [0, r] is the change of the Taylor term of order r + 1 per unit of ln x, and [1, r] per unit of
    ln y, for each of the rows.
    """
    distinct, back = np.unique(rows, return_inverse=True)
    moves, step = np.zeros((2, len(problem.derivative_columns), len(distinct))), 2.0**-52
    for k, row in enumerate(distinct.tolist()):
        with precision(_BITS):
            node, known = row_in_balls(problem, row)
            before = on_scales(node, known, log)[1]
            for axis, moved in enumerate(
                [(node * (1 + step), known), (node, [known[0] * (1 + step), *known[1:]])]
            ):
                for r, after in enumerate(on_scales(*moved, log)[1][1:], 1):
                    moves[axis, r - 1, k] = float((after - before[r]) / step / math.factorial(r))
    return moves[:, :, back.reshape(rows.shape)]


class LogScales:
    """X = ln(x / origin) and Y = ln y, where ``log`` says so. By default the origin is the least node.

    ``fine`` keeps 192 bits of each row, for a polynomial that would magnify the roundings of doubles.
    """

    def __init__(self, problem: Problem, log: str, fine: bool, origin: Any = None):
        self.log, self._origin = log, origin or problem.nodes.span[0]
        t = problem.nodes.rounded[problem.nodes.ascending]
        self._doubles_resolve = _fit_doubles(problem.nodes) and bool((np.diff(t) > _LEAST_GAP * t[1:]).all())
        self._fine = fine
        self._fine_values = fine or not _fit_doubles(problem.values)
        values = self.of_values(problem.values)
        if "y" in log:
            values.last_digits = value_digits(problem) / problem.values.wide
        nodes = self.of_points(problem.nodes, fine)
        self.problem = Problem(nodes, values, self._derivatives(problem), problem.nodes.places)

    def of_points(self, points: ExactVector, fine: bool = False) -> ExactVector:
        if "x" not in self.log:
            return points
        if fine or not (self._doubles_resolve and _fit_doubles(points)):
            return _fine_logarithms(points, self._origin)
        return ExactVector(np.log(points.rounded / float(self._origin)))

    def of_limits(self, limits: Iterable[Fraction]) -> tuple[Fraction, ...]:
        """A limit that is a node becomes exactly that node's logarithm."""
        return tuple(self.of_points(ExactVector(limits), self._fine))

    def of_values(self, values: ExactVector) -> ExactVector:
        if "y" not in self.log:
            return values
        if self._fine_values or not _fit_doubles(values):
            return _fine_logarithms(values, Fraction(1))
        return ExactVector(np.log(values.rounded))

    def point_at(self, scaled: Fraction) -> Fraction:
        if "x" not in self.log:
            return scaled
        with precision(_BITS):
            return midpoint(ball(scaled).exp()) * self._origin

    def _derivatives(self, problem: Problem) -> list[PartlyKnown]:
        rows = []
        for row in range(len(problem) * problem.is_hermite):
            with precision(_BITS):
                rows.append([midpoint(found) for found in row_on_scales(problem, row, self.log)[1]])
        columns = []
        factor = 1 / problem.values.wide if "y" in self.log else WideArray(1.0)
        for order, given in enumerate(problem.derivative_columns if rows else (), 1):
            column = ExactVector([known[order] if order < len(known) else 0 for known in rows])
            factor = factor * problem.nodes.wide if "x" in self.log else factor
            column.last_digits = given.values.last_digits * factor
            columns.append(PartlyKnown(column, given.known))
        return columns
