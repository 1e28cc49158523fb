"""Very many points in parts, each with the curve of just the rows around it, so that memory stays small."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..arithmetic import ExactVector
from ..estimation import StatedUncertainty
from ..progress import Progress
from .options import ROW_OPTIONS
from .table_curve import TableCurve

POINTS_AT_A_TIME = 2**16
ROWS_AT_A_TIME = 2**17
_MARGIN = 512
"""The noise, the choice of rows and the estimates look no further than this from an interval."""
_LONGEST_WINDOW = 64


def in_parts(curve: Any, points: ExactVector, progress: Progress) -> Iterator[tuple[Any, Any, Progress]]:
    """A curve that serves some of the points as ``curve`` does, their indices, and their progress."""
    if len(points) <= POINTS_AT_A_TIME:
        yield curve, np.arange(len(points)), progress
        return
    groups = _by_stretch(curve, points) if _is_local(curve) else [(curve, np.arange(len(points)))]
    done = 0
    for own, indices in groups:
        for start in range(0, len(indices), POINTS_AT_A_TIME):
            part = indices[start : start + POINTS_AT_A_TIME]
            progress(done / len(points), "Looking up")
            yield own, part, lambda *_, done=done: progress(done / len(points), "Looking up")
            done += len(part)


def slices(column: ExactVector) -> Iterator[ExactVector]:
    """What is computed from a slice, such as its doubles, is not kept on the long column."""
    return (column[start : start + POINTS_AT_A_TIME] for start in range(0, len(column), POINTS_AT_A_TIME))


def _is_local(curve: Any) -> bool:
    """Whether the curve is long, and a stretch of its rows with the same options gives a stretch of it."""
    if (
        not isinstance(curve, TableCurve)
        or curve.plain is None
        or len(curve.problem) <= ROWS_AT_A_TIME + 2 * _MARGIN
    ):
        return False
    options = curve.options
    by_row = any(StatedUncertainty.of(getattr(options, name)).is_column for name in ROW_OPTIONS)
    return not by_row and (options.window == "auto" or (options.window or np.inf) <= _LONGEST_WINDOW)


def _by_stretch(curve: TableCurve, points: ExactVector) -> Iterator[tuple[TableCurve, np.ndarray]]:
    problem, ascending = curve.problem, curve.problem.nodes.ascending
    starts = np.arange(0, len(problem) - 1, ROWS_AT_A_TIME)
    before, borders, after = (problem.nodes.rounded[ascending[starts[1:] + shift]] for shift in (-1, 0, 1))
    if not ((before < borders) & (borders < after)).all():  # doubles cannot tell a point's side
        yield curve, np.arange(len(points))
        return
    stretches = np.concatenate(
        [np.searchsorted(borders, part.rounded).astype(np.uint16) for part in slices(points)]
    )
    for k, start in enumerate(starts.tolist()):
        if len(indices := np.flatnonzero(stretches == k)):
            rows = ascending[max(start - _MARGIN, 0) : start + ROWS_AT_A_TIME + _MARGIN]
            yield TableCurve(problem.take(rows), curve.options), indices
