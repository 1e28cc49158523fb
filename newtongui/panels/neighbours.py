"""The neighbouring rows that the curve takes at one place, as a problem of their own. No Qt."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from newtonhra.errors import InputError
from newtonhra.lookup import interpolate
from newtonhra.problem import Problem
from newtonhra.progress import Progress
from newtonhra.reading import DataTable, Points, read_points_text

from ..study import Snapshot, Study, curve_settings, interpolation_window, node_of

AT = "Near x"
_MOST_RUNS = 4
_LONGEST_QUOTED = 40


def typed_node(study: Study, text: str, field: str) -> Fraction | None:
    """The number or date typed into a field, or ``None`` where that is empty."""
    try:
        return node_of(study, text) if text else None
    except InputError as error:
        raise InputError(f"“{field}”: {error}") from None


def typed_points(text: str, conventions: DataTable | None, progress: Progress) -> Points:
    """The reader's errors speak of files and their options, which a box has none of."""
    try:
        return read_points_text(text, conventions, progress=progress)
    except InputError as error:
        words = str(error).partition(" Correct it, ")[0]
    if words.startswith("There are no rows of numbers") and text.split():
        kind = "date" if conventions and conventions.time_axis else "number"
        words = f"{text.split()[0][:_LONGEST_QUOTED]!r} is not a {kind}."
    elif "\n" not in text.strip():
        words = words.removeprefix("The point in line 1 cannot be used: ")
    raise InputError(words)


def is_reshaped(study: Study) -> bool:
    """Whether the curve depends on more than the rows and their number."""
    return bool(curve_settings(study).keys() - {"window", "precision", "extrapolate"})


def rows_text(rows: Iterable[int]) -> str:
    """The editor's rows, counted from 0, in words: ``rows 3–7, 9``."""
    numbers = sorted(row + 1 for row in rows)
    runs = [[row for _, row in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    if len(runs) > _MOST_RUNS:
        return f"{len(numbers):,} rows between row {numbers[0]} and row {numbers[-1]}"
    texts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"row{'s' * (len(numbers) > 1)} {', '.join(texts)}"


@dataclass(frozen=True)
class Neighbours:
    snapshot: Snapshot
    at: str
    """By default the middle of the table or, if the curve has a gap there, its first piece."""
    few: bool = False
    """Where the curve takes all the rows, give those that it would take automatically."""

    @property
    def _is_automatic_instead(self) -> bool:
        return self.few and interpolation_window(self.snapshot.study) is None

    def _rows(self, progress: Progress) -> list[int]:
        problem, x = self.snapshot.problem(progress), typed_node(self.snapshot.study, self.at, AT)
        if self._is_automatic_instead:
            options: Any = self.snapshot.curve_options(progress) | {"window": "auto"}
            curve = interpolate(problem, progress=progress, **options)
        else:
            curve = self.snapshot.curve(progress)
        rows = curve.rows_used(sum(problem.nodes.span) / 2 if x is None else x, progress).tolist()
        if not rows and x is None and (pieces := curve.pieces(progress=progress)):
            rows = pieces[0].rows.tolist()
        if not rows:
            raise InputError(f"The curve has no value there. Type another place into “{AT}”.")
        return rows

    def problem(self, progress: Progress) -> Problem:
        """From the smallest node up."""
        return self.snapshot.problem(progress).take(self._rows(progress))

    def words(self, progress: Progress) -> str:
        rows = self.snapshot.rows(progress)
        return rows_text(rows[index] for index in self._rows(progress))

    def script_lines(self, name: str) -> list[str]:
        x = f"time_axis.point({self.at!r})" if self.snapshot.study.axis else repr(self.at)
        options = "options | {'window': 'auto'}" if self._is_automatic_instead else "options"
        return [
            f"place = {x if self.at else 'sum(problem.nodes.span) / 2'}",
            f"whole = newtonhra.interpolate(problem, **{options})",
            "rows = whole.rows_used(place)",
            f"{name} = problem.take(rows if len(rows) else whole.pieces()[0].rows)",
        ]
