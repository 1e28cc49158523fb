"""The points at which a curve is asked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from ..arithmetic import ExactVector, exact_text
from ..errors import InputError
from ..limits import check_point_count
from ..lookup import step_points
from ..progress import Progress
from ..reading import DataTable, read_points
from .asked import CurveQuestion

WAYS = "--at X, --at-file F, --grid A B M or --step H"


def limits(asked: CurveQuestion, data: DataTable) -> tuple[Fraction | None, Fraction | None]:
    start, end = (None if text is None else data.point(text) for text in (asked.start, asked.end))
    return start, end


def points_of(
    asked: CurveQuestion,
    data: DataTable,
    grid: Callable[..., Sequence[Fraction]],
    progress: Progress,
    span: tuple[Fraction, Fraction] | None = None,
) -> tuple[ExactVector, tuple[str, ...]]:
    """All the points that were asked for, and the warnings from reading them."""
    parts = [ExactVector([exact_text(data.point(text)) for text in asked.at or ()], "point")]
    warnings: tuple[str, ...] = ()
    if asked.at_file is not None:
        parts.append(listed := read_points(asked.at_file, data, progress=progress))
        warnings = listed.warnings
    if asked.listed is not None:
        parts.append(asked.listed)
    if asked.grid is not None:
        low, high, count = asked.grid
        if not (count.isascii() and count.isdigit() and len(count) < 19):
            raise InputError(f"--grid A B M takes a whole number of points as M, not {count!r}.")
        parts.append(ExactVector(grid(data.point(low), data.point(high), int(count)), "point"))
    if asked.step is not None:
        ends = (
            own if given is None else given
            for given, own in zip(limits(asked, data), span or data.nodes().span, strict=True)
        )
        parts.append(step_points(next(ends), next(ends), data.step(asked.step)))
    elif limits(asked, data) != (None, None):
        raise InputError("--from and --to are the ends of the steps. Add --step H.")
    check_point_count(sum(map(len, parts)))
    return ExactVector.concatenate(parts), warnings
