"""The curve of a table with all its options.

From the inside out: a plain curve, with fewer rows where it would overshoot; log scales; a section between
each two breaks or gaps; the period; and here, the stated uncertainties.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ..arithmetic import ExactVector, Real, WideArray
from ..errors import DeclinedWarning
from ..estimation import standard_uncertainties
from ..expression import Scales
from ..interpolant import Curve, Estimate, Evaluation, Extremum, Limits, Root, as_points
from ..problem import Problem
from ..progress import Progress, chunks, silent
from ..windows import WindowedInterpolant
from .layer import Layer, with_parts
from .logs import LogScales, check_positive
from .monotone import rows_that_force_a_turn, without_derivatives
from .options import CurveOptions
from .periodic import Periodic, unwrapped
from .sectioned import Sectioned
from .sections import Sections

E = TypeVar("E", bound=Estimate)

_COVERAGE_FACTOR = 2.0
"""The data's part of an error is at least so many standard uncertainties."""


class TableCurve(Layer):
    """It offers all that a plain curve does, in the table's own units. A point with no answer is NaN."""

    plain: Any = None
    """The ``Interpolant`` or ``WindowedInterpolant``, if no option reshapes it. It lends its attributes."""
    remarks: tuple[str, ...] = ()
    """What was left out of the table to build the curve, in words."""
    _plain_span: Sequence[float] = (0.0, 0.0)

    def __init__(
        self, problem: Problem, options: CurveOptions, method: str = "auto", progress: Progress = silent
    ):
        check_positive(problem, options.log)
        self.options, places = options, problem.nodes.places
        self._stated = options.has_uncertainties and (
            standard_uncertainties(options.node_uncertainty, problem.nodes, "node", places),
            standard_uncertainties(options.value_uncertainty, problem.values, "value", places),
        )
        self.unwrapped_values = unwrapped(problem, options.period) if options.period else problem.values
        """The values as they are interpolated, before any logarithm."""
        fitted = (
            Problem(problem.nodes, self.unwrapped_values, problem.derivative_columns)
            if options.period
            else problem
        )
        sections = Sections(problem.nodes, options)
        if options.monotone and problem.is_hermite:
            dropped = _forcing_rows(fitted, options, sections, progress)
            problem, fitted = without_derivatives(problem, dropped), without_derivatives(fitted, dropped)
            self.remarks = _dropped_remarks(problem, dropped)
        self.problem = problem
        self.inner = self._sectioned = Sectioned(fitted, method, options, sections)
        if options.period:
            self.inner = Periodic(problem, options.period, self._sectioned)
        if not options.reshapes:
            only = 0 if options.extrapolates else 1
            self.plain, self._plain_span = self._sectioned.curve(only), sections.bounds[only : only + 2]

    def __getattr__(self, name: str) -> Any:
        if self.plain is None or name.startswith("_"):
            raise AttributeError(f"A curve with scales, a period, breaks, gaps or monotone has no {name!r}.")
        return getattr(self.plain, name)

    def __repr__(self) -> str:
        given = (
            name
            for name, value in self.options.keywords().items()
            if value is not None and value is not False and not (isinstance(value, str | tuple) and not value)
        )
        return f"TableCurve({len(self.problem)} rows, with {', '.join(given)})"

    def refusal(self, low: Any = None, high: Any = None) -> str:
        """Why some stretch between the limits gets no answer, as a sentence; empty if all of it does."""
        return self._sectioned.refusal(low, high)

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        return (*self.inner.warnings(progress), *self.remarks)

    def _is_plain_at(self, x: Any) -> bool:
        """A plain curve answers for one float in microseconds, if it is given that float itself."""
        return isinstance(x, float | int) and self._plain_span[0] < x < self._plain_span[1]

    def __call__(self, x: Any, progress: Progress = silent) -> Any:
        return self.plain(x, progress) if self._is_plain_at(x) else self._warned(x, 0, progress)

    def derivative(self, x: Any, order: int = 1, progress: Progress = silent) -> Any:
        if self._is_plain_at(x):
            return self.plain.derivative(x, order, progress)
        return self._warned(x, order, progress)

    def _warned(self, x: Any, order: int, progress: Progress) -> Any:
        points, shape = as_points(x)
        values = self.estimates(points, order, progress).values
        if np.isnan(values).any():
            warnings.warn(" ".join(self._sectioned.refusals(points)), DeclinedWarning, stacklevel=3)
        return values.reshape(shape)[()]

    def _uncertainties(self, points: ExactVector, order: int, progress: Progress) -> WideArray:
        assert self._stated
        found = np.empty(len(points))
        rows = (
            self.options.window
            if isinstance(self.options.window, int)
            else 16
            if self.options.window
            else len(self.problem)
        )
        for a, b in chunks(len(points), 8 * rows, progress, "Propagating uncertainties"):
            part = self.sensitivities(points[a:b], order)
            found[a:b] = np.where(
                np.isnan(part.to_values[:, 0]), np.nan, part.standard_uncertainty(*self._stated)
            )
        return WideArray(found)

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        found = (self.plain if self._is_plain_at(x) else self.inner).evaluate(x, order, progress)
        if self.remarks:
            found = replace(found, warnings=(*found.warnings, *self.remarks))
        if not self._stated:
            return found
        uncertainties = self._uncertainties(found.points, order, progress)
        data = np.maximum(uncertainties * _COVERAGE_FACTOR, found.data_errors)
        whole = found.interpolation_errors + data + found.error_bounds
        return replace(found, uncertainties=uncertainties, data_errors=data, error_estimates=whole)

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        if refusal := self.refusal(low, high):
            warnings.warn(refusal, DeclinedWarning, stacklevel=2)
            return Estimate(np.nan, np.nan, uncertainty=np.nan if self._stated else None)
        found = self.inner.integral(low, high, progress)
        if not self._stated:
            return found
        uncertainty = self.integral_sensitivities(low, high, progress).standard_uncertainty(*self._stated)
        return _uncertain(found, float(uncertainty[0]))

    def _uncertain_places(self, places: Any, order: int, progress: Progress) -> list[Any]:
        """A zero of a derivative moves by that derivative's uncertainty over its slope.

        Where the slope vanishes too, that is infinite, and the next Taylor term limits the error.
        """
        points = ExactVector([place.value for place in places])
        own = self._uncertainties(points, order, progress)
        slope, bend = (abs(self.estimates(points, order + k, progress).values) for k in (1, 2))
        moves = WideArray.where(own == 0, 0.0, own / slope)
        reaches = np.minimum(np.sqrt(own * (2 * _COVERAGE_FACTOR) / bend), moves * _COVERAGE_FACTOR)
        return [
            _uncertain(place, move, reach if getattr(place, "until", None) is None else 0.0)
            for place, move, reach in zip(places, moves, reaches, strict=True)
        ]

    def where(self, y: Any, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        """Every x between the limits at which the curve takes the value y, in increasing order."""
        found = self.inner.where(y, progress, between)
        return tuple(self._uncertain_places(found, 0, progress)) if self._stated and found else found

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        found = self.inner.extrema(progress, between)
        if not (self._stated and found):
            return found
        places = self._uncertain_places([turn.x for turn in found], 1, progress)
        values = self._uncertainties(ExactVector([place.value for place in places]), 0, progress)
        return tuple(
            Extremum(turn.kind, x, _uncertain(turn.value, uncertainty))
            for turn, x, uncertainty in zip(found, places, values, strict=True)
        )

    def _scales(self) -> Scales:
        start, options = getattr(self.inner, "start", None), self.options
        served = [section for section in self._sectioned.sections.all if section.ranks]
        low, high = served[0].low, served[-1].high
        open_ends = low is None or (low == 0 and "x" in options.log), high is None
        if open_ends[0]:  # the left side of a break at the first node lies wholly before the table
            first = self.problem.nodes.span[0]
            low = first - (abs(first) / 2**20 or 1) * (first in self.problem.nodes.doubled)
        wrap = None if start is None else (start, options.period)
        return Scales(options.log, wrap, (low, high), open_ends, self._piece_on_scales)

    def _piece_on_scales(self, rows: np.ndarray) -> Problem:
        problem = self._sectioned.problem.take(rows)
        return LogScales(problem, self.options.log, True, origin=1).problem if self.options.log else problem


def _uncertain(found: E, uncertainty: Real, reach: Real | None = None) -> E:
    data = max(found.data_error, uncertainty * _COVERAGE_FACTOR if reach is None else reach)
    fields = with_parts(found.value, found.error_bound, found.interpolation_error, data)
    return replace(found, uncertainty=uncertainty, **fields)


def options_of(curve: Curve) -> CurveOptions:
    """The options of any curve that ``interpolate`` returns."""
    if isinstance(curve, TableCurve):
        return curve.options
    window = curve.window if isinstance(curve, WindowedInterpolant) else None
    return CurveOptions(window, precision=getattr(curve, "_stated", None), extrapolate=True)


def _forcing_rows(
    problem: Problem, options: CurveOptions, sections: Sections, progress: Progress
) -> np.ndarray:
    dropped = np.zeros(len(problem), dtype=bool)
    for section in sections.all:
        if len(rows := problem.nodes.ascending[section.ranks.start : section.ranks.stop]):
            own = problem.take(rows)
            scaled = LogScales(own, options.log, options.window is None).problem if options.log else own
            dropped[rows] = rows_that_force_a_turn(scaled, progress)
    return dropped


def _dropped_remarks(problem: Problem, dropped: np.ndarray) -> Any:
    if not (count := np.count_nonzero(dropped)):
        return ()
    return (
        f"The derivatives of {count:,} rows, the first in {problem.nodes.place(int(dropped.argmax()))}, "
        "are not used: with them no curve is monotone between those rows.",
    )
