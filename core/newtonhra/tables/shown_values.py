"""Values as a person is shown them: with errors that hold as printed, and a note on each doubtful one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, WideArray
from ..estimation import SWAMPS
from ..interpolant import OUTSIDE, Evaluation, Notes
from ..lookup import in_parts, slices
from ..problem import Problem
from ..progress import Progress, silent
from .printing import printed_errors

DOUBTFUL = "the error estimate is large beside the table's values"
DOUBTFUL_SHARE = 0.1
ERROR_PARTS = {
    "interpolation_error": "interpolation_errors",
    "data_error": "data_errors",
    "arithmetic_error": "error_bounds",
}
_NUMBERS = ("values", "error_estimates", "uncertainties", "lebesgue", *ERROR_PARTS.values())


def look_up(
    curve: Any, points: Any, order: int = 0, *, extrapolate: bool | None = None, progress: Progress = silent
) -> Evaluation:
    """``curve.evaluate`` as a person is shown it: a doubtful value has a note, and a sound one has none.

    The errors hold for the values as printed. ``extrapolate=False`` declines the points outside the table,
    also on a curve that goes on there.
    """
    found = curve.evaluate(points, order, progress)
    numbers, notes = _shown(found, _NUMBERS, _typical_size(curve.problem, order), extrapolate)
    return replace(found, notes=notes, **numbers)


def looked_up_fields(
    curve: Any,
    points: ExactVector,
    order: int,
    extrapolate: bool | None,
    fields: Iterable[str],
    progress: Progress,
) -> tuple[dict[str, WideArray], Notes, list[str]]:
    """Some fields of :func:`look_up`, its notes and its warnings on the curve, in little memory."""
    columns: dict[str, _Filling] = {}
    codes, texts = np.zeros(len(points), np.uint8), {"": 0}
    typical, swamped = _typical_size(curve.problem, order), list[str]()
    for own, indices, step in in_parts(curve, points, progress):
        found = own.evaluate(points.take(indices), order, step)
        numbers, notes = _shown(found, fields, typical, extrapolate)
        for field, part in numbers.items():
            columns.setdefault(field, _Filling(len(points))).fill(indices, part)
        codes[indices] = np.array([texts.setdefault(text, len(texts)) for text in notes.texts])[notes.codes]
        among = "In one part of the points: " * (len(indices) < len(points))
        swamped = swamped or [among + warning for warning in found.warnings if warning.startswith(SWAMPS)]
    filled = {field: WideArray(column.mantissa, column.exponent) for field, column in columns.items()}
    return filled, Notes(codes, list(texts)), [*swamped, *getattr(curve, "remarks", ())]


def _shown(
    found: Any, fields: Iterable[str], typical: float, extrapolate: bool | None
) -> tuple[dict[str, Any], Notes]:
    numbers = {field: cells for field in fields if (cells := getattr(found, field)) is not None}
    for field in numbers.keys() & {"error_estimates", "error_bounds"}:
        numbers[field] = printed_errors(found.values, numbers[field])
    # A value is doubtful if its error is a tenth of the table's range; a derivative, if its sign is open.
    limit = np.maximum(found.values.log10(), typical) if found.order else typical + np.log10(DOUBTFUL_SHARE)
    codes, texts = found.notes.codes.astype(np.int64), found.notes.texts
    codes[found.error_estimates.log10() > limit] += len(texts)
    texts = (*texts, *(f"{text}; {DOUBTFUL}" if text else DOUBTFUL for text in texts), OUTSIDE)
    if extrapolate is False and (cut := found.outside & ~np.isnan(found.values)).any():
        codes[cut] = len(texts) - 1
        numbers = {field: WideArray.where(cut, np.nan, cells) for field, cells in numbers.items()}
    return numbers, Notes(codes, texts)


def _typical_size(problem: Problem, order: int) -> float:
    """log10 of the values' range, over the nodes' span once for each order of derivative."""
    ends = [part[int(side.argmax())] for part in slices(problem.values) for side in (part.wide, -part.wide)]
    (low, high), spread = problem.nodes.span, max(ends) - min(ends) or ends[0] or 1
    return float(WideArray.of(spread).log10() - order * WideArray.of(high - low or 1).log10())


class _Filling:
    """A long column that has no array of exponents for as long as doubles hold all of it."""

    def __init__(self, count: int):
        self.mantissa = np.empty(count)
        self.exponent: Any = 0

    def fill(self, indices: np.ndarray, part: WideArray) -> None:
        doubles = part.to_doubles()
        size = np.abs(doubles)
        beyond = np.isfinite(part.mantissa) & (part.mantissa != 0) & ((size < 1e-300) | (size == np.inf))
        self.mantissa[indices] = np.where(beyond, part.mantissa, doubles)
        if beyond.any():
            self.exponent = (
                self.exponent if np.ndim(self.exponent) else np.zeros(len(self.mantissa), np.int64)
            )
            self.exponent[indices[beyond]] = part.exponent[beyond]
