"""The surface through a two-way table."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, Result, U, WideArray, log10, quoted, to_real
from ..errors import DeclinedWarning, InputError, LimitError
from ..interpolant import Root, as_points, checked_order
from ..limits import check_point_count
from ..lookup import CurveOptions, grid_points
from ..progress import Progress, silent
from .axis import Axis
from .crossings import crossings, slice_at
from .grid_problem import GridProblem, Mask
from .kronecker import NewtonMatrix2D
from .original_units import Figures, derivative
from .patchwork import Patchwork, Points
from .reasons import notes_for
from .sums import BOUND, DATA, INTERPOLATION, VALUE
from .tensor_coefficients import tensor_coefficients

MAX_WINDOW = 200
MAX_ORDER = 16


@dataclass(frozen=True)
class SurfaceEvaluation:
    """The surface, or a partial derivative, at some points. Every figure of a declined point is NaN."""

    x: ExactVector
    y: ExactVector
    values: WideArray
    error_bounds: WideArray
    """Arithmetic alone: the distance from the exact surface of the data is at most this."""
    error_estimates: WideArray
    """An estimate of the whole error: the sum of the interpolation's, the data's and the arithmetic's."""
    interpolation_errors: WideArray
    data_errors: WideArray
    declined: Mask
    notes: Sequence[str]
    """For each point, why it is declined or doubtful, or empty text."""
    order: tuple[int, int] = (0, 0)
    warnings: tuple[str, ...] = ()


def interpolate2d(
    x: Any, y: Any = None, values: Any = None, window: Any = "auto", log: str = "", precision: Any = None
) -> Surface:
    """The continuous surface through a table in which ``values[i][j]`` belongs to ``x[i]`` and ``y[j]``.

    A value that is ``None``, NaN or empty text is a hole. Also taken: three columns of equal length; a list
    of x and a list of values for each y; or a :class:`GridProblem` alone.

    ``window`` is ``"auto"``, the number of neighbouring headings along each axis, or ``None`` for all.
    ``log`` names the scales that are logarithmic, with ``z`` for the values: ``"x"``, ``"xz"``, ``"xyz"``.
    ``precision`` is the values' ±, or 0 for exact ones. By default their last digits and noise tell it.
    """
    if isinstance(x, GridProblem) != (y is None and values is None):
        raise InputError("Give x, y and the values, or a GridProblem alone.")
    return Surface(x if isinstance(x, GridProblem) else GridProblem.of(x, y, values), window, log, precision)


class Surface:
    """See :func:`interpolate2d`. The neighbours are chosen at the first look-up."""

    def __init__(self, problem: GridProblem, window: Any = "auto", log: str = "", precision: Any = None):
        if np.ndim(precision):
            raise InputError("Give one precision for the whole two-way table.")
        options = CurveOptions(window=window, precision=precision)
        self.problem, self.window, self.precision = problem, options.window, options.precision
        self.log = "".join(sorted(log.strip().lower())) if isinstance(log, str) else ("?" if log else "")
        if self.log not in ("", "x", "y", "z", "xy", "xz", "yz", "xyz"):
            raise InputError(
                f"A log scale is that of x, y, z (the values) or several, not {quoted(str(log))}."
            )
        if self.window == 1:
            raise InputError("A window needs at least 2 rows and columns, so that the surface has no steps.")
        self._patchwork: Patchwork | None = None
        self._coefficients: Result | None = None
        self._automatic: Surface | None = None

    def __repr__(self) -> str:
        return f"Surface({self.problem.shape[0]} × {self.problem.shape[1]}, window={self.window!r})"

    @property
    def coefficients(self) -> Result:
        """Of the one polynomial through every cell, whatever the window: d[k,l] = f[x_0..x_k; y_0..y_l]."""
        return self.newton_coefficients()

    def newton_coefficients(self, progress: Progress = silent) -> Result:
        if self.log:
            raise InputError("Coefficients are those of a polynomial in x and y. Leave out the log scale.")
        if self._coefficients is None:
            self._coefficients = tensor_coefficients(self.problem, progress)
        return self._coefficients

    @property
    def matrix(self) -> NewtonMatrix2D:
        return NewtonMatrix2D(self.problem.x, self.problem.y)

    def __call__(self, x: Any, y: Any, progress: Progress = silent) -> Any:
        """The value at a point, or a ``WideArray`` of the shape to which x and y broadcast."""
        return self._values(x, y, (0, 0), progress)

    def derivative(self, x: Any, y: Any, order: tuple[int, int], progress: Progress = silent) -> Any:
        """``order=(1, 0)`` is ∂/∂x, and ``(0, 1)`` is ∂/∂y."""
        return self._values(x, y, order, progress)

    def evaluate(
        self, x: Any, y: Any, order: tuple[int, int] = (0, 0), progress: Progress = silent
    ) -> SurfaceEvaluation:
        """Values or partial derivatives with their errors, as flat arrays. x and y broadcast together."""
        return self._evaluate(x, y, order, progress)[0]

    def on_grid(
        self, x: Any, y: Any, order: tuple[int, int] = (0, 0), progress: Progress = silent
    ) -> SurfaceEvaluation:
        """:meth:`evaluate` at every x with every y, row by row."""
        x, y = as_points(x)[0], as_points(y)[0]
        return self._broadcast((x, y), ((len(x), 1), (len(y),)), order, progress)[0]

    def where(self, y: Any, value: Any, progress: Progress = silent) -> tuple[Root, ...]:
        """Every x at which the surface takes the value at this y, in increasing order, with its errors."""
        given = ExactVector([y], "y", ["the question"]), ExactVector([value], "value", ["the question"])
        return crossings(self, *given, progress)

    def cells_used(self, x: Any, y: Any) -> list[tuple[int, int]]:
        """The row and the column of each cell behind the value at one point. None if it is declined."""
        patchwork = self.patchwork()
        placed = [axis.place(as_points(p)[0]) for axis, p in zip(patchwork.axes, (x, y), strict=True)]
        points, served, _ = patchwork.settled((placed[0], placed[1]), (0, 0))
        return patchwork.cells_used(int(points[0].slots[0]), int(points[1].slots[0])) if served[0] else []

    def samples(self, axis: int, count: int) -> ExactVector:
        """Points from the first heading of x (0) or y (1) to the last, evenly spaced on the axis's scale."""
        nodes = (self.problem.x, self.problem.y)[axis]
        low, high = nodes.span
        if "xy"[axis] not in self.log or low <= 0 or high < 2 * low or count < 3:
            return grid_points(low, high, count if high > low else 1)
        powers = np.linspace(log10(to_real(low)), log10(to_real(high)), count)[1:-1]
        return ExactVector([low, *(f"{10 ** (power % 1):.9f}e{power // 1:.0f}" for power in powers), high])

    def middles(self, axis: int, most: int = 250) -> ExactVector:
        """The middle of each interval of x (0) or y (1); of a long axis, only ``most``, spread over it."""
        nodes = (self.problem.x, self.problem.y)[axis]
        count = len(nodes) - 1
        starts = np.linspace(0, count - 1, min(count, most)).round().astype(int)
        ends = (nodes.take(nodes.ascending[starts + step]) for step in (0, 1))
        return ExactVector([(a + b) / 2 for a, b in zip(*ends, strict=True)]) if count else nodes

    def why_no_slice(self, y: Any, progress: Progress = silent) -> str:
        """Why the surface has no values at this y, for which :meth:`where` would raise; or empty text."""
        return slice_at(self.patchwork(progress), ExactVector([y], "y", ["the question"]))[2]

    def patchwork(self, progress: Progress = silent) -> Patchwork:
        if self._patchwork is None:
            problem, window = self.problem, None
            if self.window != "auto":
                longest = max(int(problem.known.sum(axis=0).max()), problem.shape[1], 2)
                if (window := min(self.window or longest, longest)) > MAX_WINDOW:
                    raise LimitError(
                        f"One polynomial of a surface takes at most {MAX_WINDOW} headings along an axis, and "
                        f"this one would have {window:,}. Use the window auto, or a smaller one."
                    )
            axes = Axis(problem, 0, "x" in self.log), Axis(problem, 1, "y" in self.log)
            precision = None if self.precision is None else WideArray.of(self.precision)
            self._patchwork = Patchwork(problem, axes, "z" in self.log, window, precision, progress)
        return self._patchwork

    def sums(self, points: Points, order: tuple[int, int], chosen: Integers, progress: Progress) -> Floats:
        """Those of the two passes. A polynomial too long for its next term is measured against ``auto``."""
        sums = self.patchwork(progress).sums(points, order, chosen, progress)
        open_ = np.flatnonzero(np.isnan(sums[:, INTERPOLATION]))
        open_ = open_[np.isfinite(sums[open_, VALUE])]
        if self.window == "auto":
            sums[open_, INTERPOLATION] = np.inf
        elif len(open_):
            self._automatic = self._automatic or Surface(self.problem, "auto", self.log, self.precision)
            other = self._automatic.sums(points, order, open_, progress)[open_]
            apart = np.abs(sums[open_, VALUE] - other[:, VALUE])
            sums[open_, INTERPOLATION] = apart + other[:, INTERPOLATION] + other[:, DATA]
        return sums

    def _values(self, x: Any, y: Any, order: Any, progress: Progress) -> Any:
        found, shape = self._evaluate(x, y, order, progress)
        for warning in found.warnings:
            warnings.warn(warning, DeclinedWarning, stacklevel=3)
        return found.values.reshape(shape)[()]

    def _evaluate(self, x: Any, y: Any, order: Any, progress: Progress) -> tuple[SurfaceEvaluation, Any]:
        given, shapes = zip(as_points(x), as_points(y), strict=True)
        return self._broadcast(given, shapes, order, progress)

    def _broadcast(
        self, given: Any, shapes: Any, order: Any, progress: Progress
    ) -> tuple[SurfaceEvaluation, Any]:
        order = _checked_orders(order)
        try:
            shape = np.broadcast_shapes(*shapes)
        except ValueError:
            raise InputError(
                f"The points' x and y do not go together: their shapes are {shapes[0]} and {shapes[1]}."
            ) from None
        check_point_count(int(np.prod(shape)))
        patchwork, vectors, placed = self.patchwork(progress), [], []
        for axis, vector, own in zip(patchwork.axes, given, shapes, strict=True):
            index = (
                slice(None)
                if own == shape
                else np.broadcast_to(np.arange(len(vector)).reshape(own), shape).ravel()
            )
            vectors.append(vector if own == shape else vector.take(index))
            placed.append(axis.place(vector).take(index))
        return self._at((vectors[0], vectors[1]), (placed[0], placed[1]), order, progress), shape

    def _at(
        self,
        given: tuple[ExactVector, ExactVector],
        points: Points,
        order: tuple[int, int],
        progress: Progress,
    ) -> SurfaceEvaluation:
        patchwork = self.patchwork(progress)
        points, served, moved = patchwork.settled(points, order)
        chosen, failed = np.flatnonzero(served), np.zeros(len(served), bool)

        def taylor(part: tuple[int, int]) -> Floats:
            sums = self.sums(points, part, chosen, progress)
            lost = served & ~np.isfinite(sums[:, BOUND])
            failed[lost], sums[lost] = True, np.nan
            return sums

        with np.errstate(all="ignore"):
            found = derivative(taylor, patchwork.scale, patchwork.axes, "z" in self.log, given, order)
            found = found if any(order) else self._with_cells_as_given(found, points, served)
            estimates = found.errors[0] + found.errors[1] + found.errors[2]
        notes, declined = notes_for(patchwork, points, served, failed, moved), ~served | failed
        return SurfaceEvaluation(
            *given,
            found.values,
            found.bounds,
            estimates,
            found.interpolation,
            found.data,
            declined,
            notes,
            order,
            _declined_warning(declined, notes),
        )

    def _with_cells_as_given(self, found: Figures, points: Points, served: Mask) -> Figures:
        x, y = points[0].slots, points[1].slots
        rows = np.flatnonzero(((x.astype(np.uint8) | y.astype(np.uint8)) & 1 == 0) & served)
        indices = self.patchwork().indices[x[rows] >> 1, y[rows] >> 1]
        rows, indices = rows[indices >= 0], indices[indices >= 0]
        if not len(rows):
            return found
        cells = self.problem.values.take(indices)
        bounds = abs(cells.wide) * (U * ~cells.is_double)
        return replace(
            found, values=found.values.replaced(rows, cells.wide), bounds=found.bounds.replaced(rows, bounds)
        )


def _checked_orders(order: Any) -> tuple[int, int]:
    if not isinstance(order, tuple | list) or len(order) != 2:
        raise InputError(
            f"The order of a partial derivative is a pair, such as (1, 0) for ∂/∂x, not {order}."
        )
    orders = checked_order(order[0]), checked_order(order[1])
    if max(orders) > MAX_ORDER:
        raise LimitError(f"A partial derivative has an order of at most {MAX_ORDER} along each axis.")
    return orders


def _declined_warning(declined: Mask, notes: Sequence[str]) -> tuple[str, ...]:
    if not declined.any():
        return ()
    first, count = int(declined.argmax()), int(declined.sum())
    if len(declined) == 1:
        return (f"The point has no value: it is {notes[first]}.",)
    return (
        f"{count:,} of {len(declined):,} points have no value. "
        f"The first, point {first + 1}, is {notes[first]}.",
    )
