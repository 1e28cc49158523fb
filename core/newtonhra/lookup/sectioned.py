"""A curve for each section of a table, and no answer where there is no section."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import BoundedValues, ExactVector, WideArray, to_real
from ..estimation import SWAMPS, checked_precision
from ..interpolant import (
    OUTSIDE,
    Estimate,
    Evaluation,
    Extremum,
    Limits,
    Notes,
    Piece,
    Root,
    Runs,
    Sensitivities,
    as_points,
    checked_order,
    outside_span,
)
from ..output import display_text
from ..problem import Problem
from ..progress import Progress, part_of, silent
from .layer import Layer, joined, one_line, sought, total
from .options import CurveOptions
from .section_curve import section_curve
from .sections import Sections

_ERRORS = ("error_bounds", "error_estimates", "interpolation_errors", "data_errors")


class Sectioned(Layer):
    """Each section's curve is built when it is first needed."""

    def __init__(self, problem: Problem, method: str, options: CurveOptions, sections: Sections):
        self.problem, self.sections, self._method, self._options = problem, sections, method, options
        self._precision = checked_precision(options.precision, problem)
        self._curves: dict[int, Any] = {}
        self._served = [k for k, section in enumerate(sections.all) if section.ranks]

    def _rows(self, section: int) -> np.ndarray:
        """The problem's row for each row of a section's curve."""
        ranks = self.sections.all[section].ranks
        whole = len(ranks) == len(self.problem)
        return np.arange(len(ranks)) if whole else self.problem.nodes.ascending[ranks.start : ranks.stop]

    def curve(self, section: int, progress: Progress = silent) -> Any:
        if section not in self._curves:
            problem, precision = self.problem, self._precision
            if len(self.sections.all[section].ranks) < len(problem):
                rows = self._rows(section)
                problem, precision = problem.take(rows), None if precision is None else precision[rows]
            self._curves[section] = section_curve(problem, self._method, self._options, precision, progress)
        return self._curves[section]

    def _groups(
        self, points: ExactVector, progress: Progress
    ) -> Iterator[tuple[int, Any, ExactVector, Progress]]:
        """Each section that has points, with their indices, the points and its share of the progress."""
        if (only := self.sections.holding_all(points)) is not None:
            yield only, slice(None), points, progress
            return
        located = self.sections.locate(points)
        order = np.argsort(located, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(located[order])) + 1) if len(order) else []
        for done, index in enumerate(groups):
            yield (
                int(located[index[0]]),
                index,
                points.take(index),
                part_of(progress, done, len(groups), "Evaluating"),
            )

    def _served_groups(
        self, points: ExactVector, progress: Progress
    ) -> Iterator[tuple[int, Any, ExactVector, Progress]]:
        return (group for group in self._groups(points, progress) if self.sections.all[group[0]].ranks)

    def refusals(self, points: ExactVector) -> tuple[str, ...]:
        """A sentence for each reason why some of the points get no answer."""
        counts: dict[str, int] = {}
        examples: dict[str, Fraction] = {}
        for section, _, own, _ in self._groups(points, silent):
            if reason := self.sections.all[section].refusal:
                counts[reason] = counts.get(reason, 0) + len(own)
                examples.setdefault(reason, own[0])
        return tuple(
            f"There is no answer at {_some(count, len(points), examples[reason])}: {reason}."
            for reason, count in counts.items()
        )

    def estimates(self, x: Any, order: int = 0, progress: Progress = silent) -> BoundedValues:
        points, order = as_points(x)[0], checked_order(order)
        found = [
            (index, self.curve(k, step).estimates(own, order, step))
            for k, index, own, step in self._served_groups(points, progress)
        ]
        return BoundedValues(
            *(_gathered(found, len(points), name) for name in ("values", "errors", "left_out"))
        )

    def lebesgue(self, x: Any, progress: Progress = silent) -> Any:
        points, shape = as_points(x)
        found = [
            (index, self.curve(k, step).lebesgue(own, step))
            for k, index, own, step in self._served_groups(points, progress)
        ]
        return _gathered(found, len(points)).reshape(shape)[()]

    def evaluate(self, x: Any, order: int = 0, progress: Progress = silent) -> Evaluation:
        points, order = as_points(x)[0], checked_order(order)
        groups = list(self._groups(points, progress))
        found = [
            (index, self.curve(k, step).evaluate(own, order, step))
            for k, index, own, step in groups
            if self.sections.all[k].ranks
        ]
        if len(groups) == len(found) == 1 and not found[0][1].outside.any():
            return found[0][1]

        # A section's curve calls a point outside that lies between its last row and a break.
        codes, texts = np.zeros(len(points), np.int64), {"": 0}
        declined = np.zeros(len(points), dtype=bool)
        for index, part in found:
            notes = [
                "; ".join(word for word in text.split("; ") if word != OUTSIDE) for text in part.notes.texts
            ]
            codes[index] = np.array([texts.setdefault(text, len(texts)) for text in notes])[part.notes.codes]
        for k, index, _, _ in groups:
            if reason := self.sections.all[k].refusal:
                codes[index], declined[index] = texts.setdefault(reason, len(texts)), True
        outside = outside_span(self.problem.nodes, points) & (declined | self._options.extrapolates)
        beyond = outside & ~declined
        codes[beyond] += len(texts)
        warnings = [text for _, part in found for text in part.warnings if text.startswith(SWAMPS)][:1]
        if beyond.any():
            some = _some(int(beyond.sum()), len(points), points[int(beyond.argmax())])
            warnings.append(f"The curve is followed outside the nodes at {some}, where it is a poor guide.")
        return Evaluation(
            points,
            values=_gathered(found, len(points), "values"),
            lebesgue=_gathered(found, len(points), "lebesgue"),
            order=order,
            warnings=(*warnings, *(self.refusals(points) if declined.any() else ())),
            outside=outside,
            notes=Notes(codes, [*texts, *(f"{OUTSIDE}; {text}" if text else OUTSIDE for text in texts)]),
            **{name: _gathered(found, len(points), name) for name in _ERRORS},
        )

    def runs_at(self, x: Any, progress: Progress = silent) -> Runs:
        points = as_points(x)[0]
        starts, counts = np.zeros((2, len(points)), np.int64)
        for k, index, own, step in self._served_groups(points, progress):
            runs = self.curve(k, step).runs_at(own, step)
            starts[index], counts[index] = runs.starts + self.sections.all[k].ranks.start, runs.counts
        return Runs(starts, counts)

    def all_runs(self, progress: Progress = silent) -> Runs:
        runs = {k: self.curve(k, progress).all_runs(progress) for k in self._served}
        starts = [own.starts + self.sections.all[k].ranks.start for k, own in runs.items()]
        return Runs(np.concatenate(starts), np.concatenate([own.counts for own in runs.values()]))

    def sensitivities(self, x: Any, order: int = 0, progress: Progress = silent) -> Sensitivities:
        """They are NaN for a point with no answer."""
        points = as_points(x)[0]
        found = [
            (k, index, self.curve(k, step).sensitivities(own, order, step))
            for k, index, own, step in self._served_groups(points, progress)
        ]
        shape = len(points), max((part.rows.shape[1] for _, _, part in found), default=1)
        rows, (to_values, to_nodes) = np.zeros(shape, np.int64), np.full((2, *shape), np.nan)
        for k, index, part in found:
            padding = (0, 0), (0, shape[1] - part.rows.shape[1])
            rows[index] = np.pad(self._rows(k)[part.rows], padding, "edge")
            to_values[index], to_nodes[index] = (
                np.pad(part.to_values, padding),
                np.pad(part.to_nodes, padding),
            )
        return Sensitivities(rows, to_values, to_nodes)

    def warnings(self, progress: Progress = silent) -> tuple[str, ...]:
        return next(
            (found for k in self._served if (found := self.curve(k, progress).warnings(progress))), ()
        )

    @property
    def row_errors(self) -> WideArray:
        return _gathered([(self._rows(k), self.curve(k).row_errors) for k in self._served], len(self.problem))

    @property
    def estimate_is_weak(self) -> bool:
        return any(self.curve(k).estimate_is_weak for k in self._served)

    def _overlaps(self, between: Limits, progress: Progress) -> Iterator[tuple[int, Any, Limits, Progress]]:
        """Each section's curve between the limits, with the stretch on which it is in use."""
        found = [
            part
            for part in self.sections.between(*sorted(self.limits(*between)))
            if self.sections.all[part[0]].ranks
        ]
        for done, (k, ends) in enumerate(found):
            step = (
                progress
                if len(found) == 1
                else part_of(progress, done, len(found), "Going through the sections")
            )
            yield k, self.curve(k, step), ends, step

    def refusal(self, low: Any = None, high: Any = None) -> str:
        """Why some stretch between the limits gets no answer, as a sentence; empty if all of it does."""
        for k, (start, end) in self.sections.between(*sorted(self.limits(low, high))):
            if reason := self.sections.all[k].refusal:
                return f"There is no answer from {display_text(start)} to {display_text(end)}: {reason}."
        return ""

    def pieces(self, between: Limits = (None, None), progress: Progress = silent) -> Sequence[Piece]:
        found = [(k, curve.pieces(ends, step)) for k, curve, ends, step in self._overlaps(between, progress)]
        if len(self._served) == len(found) == 1:
            return found[0][1]
        return [replace(piece, rows=self._rows(k)[piece.rows]) for k, pieces in found for piece in pieces]

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Estimate:
        low, high = self.limits(low, high)
        if self.refusal(low, high):
            return Estimate(np.nan, np.nan)
        parts = [
            curve.integral(*ends, step)
            for _, curve, ends, step in self._overlaps((low, high), progress)
            if ends[0] < ends[1]
        ]
        return total(parts, sign=1 if low <= high else -1)

    def integral_sensitivities(
        self, low: Any = None, high: Any = None, progress: Progress = silent
    ) -> Sensitivities:
        low, high = self.limits(low, high)
        if self.refusal(low, high) or low == high:
            return Sensitivities(
                np.zeros((1, 1), np.int64), *np.full((2, 1, 1), np.nan if self.refusal(low, high) else 0.0)
            )
        parts = [
            (k, curve.integral_sensitivities(*ends, step))
            for k, curve, ends, step in self._overlaps((low, high), progress)
            if ends[0] < ends[1]
        ]
        return one_line(
            [(replace(part, rows=self._rows(k)[part.rows]), 1 if low <= high else -1) for k, part in parts]
        )

    def where(self, y: Any, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Root, ...]:
        """A jump across the value at a break is no solution."""
        level = sought(y)
        overlaps = self._overlaps(between, progress)
        return joined(root for _, curve, ends, step in overlaps for root in curve.where(level, step, ends))

    def extrema(self, progress: Progress = silent, between: Limits = (None, None)) -> tuple[Extremum, ...]:
        return tuple(
            turn
            for _, curve, ends, step in self._overlaps(between, progress)
            if ends[0] < ends[1]
            for turn in curve.extrema(step, ends)
        )


def _some(count: int, among: int, example: Fraction) -> str:
    place = f"x = {display_text(to_real(example), 8)}"
    return place if count == 1 else f"{count:,} of {among:,} points, such as {place}"


def _gathered(parts: Sequence[tuple[Any, Any]], count: int, field: str = "") -> WideArray:
    """The parts' arrays, or one field of each, at their indices. The rest is NaN."""
    arrays = [(index, getattr(part, field) if field else part) for index, part in parts]
    if len(arrays) == 1 and isinstance(arrays[0][0], slice):
        return arrays[0][1]
    mantissa, exponent = np.full(count, np.nan), np.zeros(count, np.int64)
    for index, array in arrays:
        mantissa[index], exponent[index] = array.mantissa, array.exponent
    return WideArray(mantissa, exponent if exponent.any() else 0)
