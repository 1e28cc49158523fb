"""What one polynomial and a curve of windows share: the estimate of the whole error of each result."""

from __future__ import annotations

from abc import abstractmethod
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

import numpy as np

from ..arithmetic import BoundedValues, ExactVector, Integers, WideArray, to_real
from ..errors import InputError
from ..estimation import (
    ADVICE,
    HARMLESS,
    SWAMPS,
    Cardinals,
    SortedTable,
    checked_precision,
    condition_errors,
    plain_doubles,
    swamped,
    swamping_text,
)
from ..output import display_text
from ..problem import Problem
from ..progress import Progress, silent
from . import propagation
from .curve import Curve, Limits, as_points, checked_order
from .places import located, located_turns, with_errors
from .results import Deferred, Estimate, Evaluation, Extremum, Notes, Root, Sensitivities
from .runs import Runs, Stretches
from .sampling import outside_span

OUTSIDE = "outside the table"
WEAK = "few rows, so the error estimate is weak"
CORNER = "the rows here break the trend, as at a kink or a jump"

_FEW_CONDITIONS = 5
_MANY_POINTS = 5_000
"""For so many points, and no progress to report, the estimates wait until they are used."""


class PlainCurve(Curve):
    """Polynomials through runs of a problem's rows, in the problem's own coordinates."""

    _advice = ADVICE

    def __init__(self, problem: Problem, precision: Any):
        self.problem = problem
        self._stated = checked_precision(precision, problem)
        self._errors: WideArray | None = None

    @abstractmethod
    def _pieces_at(self, points: ExactVector, progress: Progress) -> Integers:
        """For each point, an index into :meth:`all_runs`."""

    @abstractmethod
    def all_runs(self, progress: Progress = silent) -> Runs:
        """The run of each piece, by rising x."""

    @abstractmethod
    def _stretches(self, low: Fraction, high: Fraction, progress: Progress) -> Stretches: ...

    @abstractmethod
    def _next_sizes(self, pieces: Integers, progress: Progress) -> WideArray:
        """For each of these pieces, the size that stands for the unknown f[t_a..t_b, x]."""

    @abstractmethod
    def bounded_integral(self, low: Fraction, high: Fraction, progress: Progress) -> Estimate:
        """The value and its arithmetic bound, without the estimates. So too for the next two."""

    @abstractmethod
    def bounded_crossings(self, level: Fraction, between: Limits, progress: Progress) -> list[Root]: ...

    @abstractmethod
    def bounded_extrema(self, between: Limits, progress: Progress) -> list[Extremum]: ...

    def _corner_errors(
        self, points: ExactVector, order: int, progress: Progress
    ) -> tuple[Integers, WideArray]:
        """The points in an interval that holds a kink or a jump, and what that adds to their estimates."""
        return np.empty(0, np.int64), WideArray([])

    def _corner_area(self, low: Fraction, high: Fraction, progress: Progress) -> WideArray:
        return WideArray(0.0)

    @cached_property
    def table(self) -> SortedTable:
        return SortedTable(self.problem)

    def condition_errors(self, progress: Progress = silent) -> WideArray:
        """The ± of each value and derivative, by rising node."""
        if self._errors is None:
            self._errors = condition_errors(self.table, self._stated, progress)
        return self._errors

    @property
    def row_errors(self) -> WideArray:
        """The ± that the estimates give each row's value: as stated, or from its last digit and the noise."""
        return self.table.by_row(self.condition_errors())

    @property
    def estimate_is_weak(self) -> bool:
        """Whether the rows are too few to show how the table bends between them."""
        return self.problem.size <= _FEW_CONDITIONS

    def runs_at(self, x: Any, progress: Progress = silent) -> Runs:
        """The run of rows in use at each point: ``problem.nodes.ascending[start : start + count]``."""
        return self.all_runs(progress).take(self._pieces_at(as_points(x)[0], progress))

    def rows_used(self, x: Any, progress: Progress = silent) -> Any:
        """The rows of the polynomial in use at x, from the smallest node up. A list, for many points."""
        points, shape = as_points(x)
        starts, counts = self.runs_at(points, progress)
        rows = [self.table.rows[a : a + k] for a, k in zip(starts.tolist(), counts.tolist(), strict=True)]
        return rows if shape else rows[0]

    def pieces(self, between: Limits = (None, None), progress: Progress = silent) -> Stretches:
        """A :class:`Piece` for each polynomial in use between the limits, by default the nodes' span."""
        low, high = sorted(self.limits(*between))
        return self._stretches(low, high, progress).merged()

    def _cardinals(self, starts: Integers, count: int, progress: Progress) -> Cardinals:
        return Cardinals(self.table, starts, count, progress)

    def sensitivities(self, x: Any, order: int = 0, progress: Progress = silent) -> Sensitivities:
        """How the values or derivatives at the points move with each row's value and node."""
        points = as_points(x)[0]
        runs = self.runs_at(points, progress)
        responses = propagation.at_points(self._cardinals, runs, points, checked_order(order), progress)
        return propagation.sensitivities_of(self.table, runs, responses)

    def integral_sensitivities(
        self, low: Any = None, high: Any = None, progress: Progress = silent
    ) -> Sensitivities:
        """The same for an integral, as one line. Its limits and the borders of its pieces stay put."""
        low, high = self.limits(low, high)
        stretches = self.pieces((low, high), progress)
        responses = propagation.over_stretches(self._cardinals, stretches, progress)
        found = propagation.sensitivities_of(self.table, stretches.runs, responses)
        used = np.bincount(found.rows.ravel(), minlength=len(self.problem)) > 0
        rows, sign = self.table.rows[used[self.table.rows]], 1 if low <= high else -1
        to_values, to_nodes = (
            sign * np.bincount(found.rows.ravel(), part.ravel())[None, rows].astype(float)
            for part in (found.to_values, found.to_nodes)
        )
        return Sensitivities(rows[None], to_values, to_nodes)

    def errors_at(self, x: Any, order: int = 0, progress: Progress = silent) -> tuple[WideArray, WideArray]:
        """The interpolation's and the data's part of the estimate, without the cost of the values."""
        return self._errors_at(as_points(x)[0], checked_order(order), progress)

    def _errors_at(self, points: ExactVector, order: int, progress: Progress) -> tuple[WideArray, WideArray]:
        """The interpolation's and the data's part."""
        return self._by_cardinals(points, order, progress)

    def _by_cardinals(
        self, points: ExactVector, order: int, progress: Progress
    ) -> tuple[WideArray, WideArray]:
        pieces, errors, reach, data = (
            self._pieces_at(points, progress),
            self.condition_errors(progress),
            [],
            [],
        )
        runs = self.all_runs(progress).take(pieces)
        for response in propagation.at_points(self._cardinals, runs, points, order, progress):
            reach.append((response.results, response.reach))
            data.append((response.results, response.data_errors(errors)))
        sizes = self._next_sizes(pieces, progress)
        interpolation = propagation.scaled_by(propagation.gathered(reach, len(points)), sizes)
        return interpolation, propagation.gathered(data, len(points))

    def _evaluation(
        self, points: ExactVector, order: int, found: BoundedValues, lebesgue: WideArray, progress: Progress
    ) -> Evaluation:
        """Λ may be :class:`Deferred` only where it is known to be harmless."""
        outside, bounds = outside_span(self.problem.nodes, points), found.bounds
        parts = cache(lambda: self._errors_at(points, order, progress))

        def codes() -> np.ndarray:
            codes = outside.astype(np.uint8)
            codes[self._corner_errors(points, order, progress)[0]] = 2
            return codes

        arrays: dict[str, Any] = {
            "interpolation_errors": lambda: parts()[0],
            "data_errors": lambda: parts()[1],
            "error_estimates": lambda: np.add(*parts()) + bounds,
        }
        waits = len(points) >= _MANY_POINTS and progress is silent
        arrays = {name: Deferred(compute) if waits else compute() for name, compute in arrays.items()}
        data, values = (None, None) if order else (arrays["data_errors"], found.values)
        swamping = () if isinstance(lebesgue, Deferred) else self._swamped(points, lebesgue, data, values)
        warnings = (*swamping, *self._outside(points, outside))
        notes = Notes(codes if waits else codes(), self._note_texts)
        return Evaluation(
            points, found.values, bounds, lebesgue, order, warnings, outside=outside, notes=notes, **arrays
        )

    @cached_property
    def _note_texts(self) -> tuple[str, ...]:
        texts = ("", OUTSIDE, CORNER)
        return (
            tuple(f"{text}; {WEAK}" if text else WEAK for text in texts) if self.estimate_is_weak else texts
        )

    def _swamped(
        self, points: ExactVector, lebesgue: WideArray, data: WideArray | None, values: WideArray | None
    ) -> tuple[str, ...]:
        """The warning is about the curve itself, also beside a derivative."""
        amplified = np.flatnonzero(plain_doubles(lebesgue) > HARMLESS)
        if not len(amplified):
            return ()
        some = points.take(amplified)
        if len(some) >= _MANY_POINTS:
            data = self._errors_at(some, 0, silent)[1] if data is None else data[amplified]
        elif data is None or isinstance(data, Deferred):
            responses = propagation.at_points(self._cardinals, self.runs_at(some), some, 0, silent)
            parts = [
                (response.results, response.data_errors(self.condition_errors())) for response in responses
            ]
            data = propagation.gathered(parts, len(some))
        else:
            data = data[amplified]
        hit = swamped(self.problem, lebesgue[amplified], data, None if values is None else values[amplified])
        if not hit.any():
            return ()
        worst = int(amplified[hit][data[hit].argmax()])
        where = "the result" if len(points) == 1 else f"the result at {hit.sum():,} of {len(points):,} points"
        effect = swamping_text(lebesgue[worst], data[hit].max(), points[worst])
        return (f"{SWAMPS} {where}: {effect}. {self._advice}",)

    def _outside(self, points: ExactVector, outside: np.ndarray) -> tuple[str, ...]:
        if not (count := np.count_nonzero(outside)):
            return ()
        x, low, high = (
            display_text(to_real(t), 8) for t in (points[int(outside.argmax())], *self.problem.nodes.span)
        )
        which = (
            f"x = {x} lies" if count == 1 else f"{count:,} of {len(points):,} points, such as x = {x}, lie"
        )
        return (f"{which} outside the nodes ({low} to {high}), where a polynomial is a poor guide.",)

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        low, high = self.limits(low, high)
        found, stretches = (
            self.bounded_integral(low, high, progress),
            self._stretches(min(low, high), max(low, high), progress),
        )
        sizes = self._next_sizes(stretches.indices, progress)
        responses = propagation.over_stretches(self._cardinals, stretches, progress)
        interpolation, data = propagation.integral_errors(
            self.table, self.condition_errors(progress), sizes, responses
        )
        interpolation = interpolation + self._corner_area(stretches.low, stretches.high, progress)
        return with_errors([found], interpolation.reshape(1), data.reshape(1))[0]

    def where(self, y: Any, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        """Every x between the limits at which the curve takes the value y, in increasing order.

        A stretch that is level at y is one :class:`Root`, from its ``value`` to its ``until``.
        """
        found = self.bounded_crossings(ExactVector([y], "value sought", ["the call"])[0], between, progress)
        low, high = sorted(self.limits(*between))
        return tuple(located(self, found, 0, (low, high), progress))

    def roots(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        found = self.where(0, progress, between)
        for root in found:
            if root.until is not None:
                raise InputError(self._no_list_of_roots(root))
        return found

    def _no_list_of_roots(self, stretch: Root) -> str:
        start, end = display_text(stretch.value, 8), display_text(stretch.until or 0.0, 8)
        return (
            f"The curve is zero from {start} to {end}, so every x there is a root. Choose another interval."
        )

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        low, high = sorted(self.limits(*between))
        return tuple(located_turns(self, self.bounded_extrema(between, progress), (low, high), progress))
