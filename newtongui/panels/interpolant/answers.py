"""What the curve says at a point or of a value, as a table and as cards. All of this runs on a worker."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from newtonhra.arithmetic import ExactVector, Real
from newtonhra.interpolant import OUTSIDE
from newtonhra.lookup import options_of
from newtonhra.output import Table, bound_text, cell_text, display_text
from newtonhra.problem import matching_rows
from newtonhra.progress import Progress
from newtonhra.reading import Points, TimeAxis
from newtonhra.tables import look_up, lookup_table, plus_minus, where_table

from ...study import derivative_name
from ..cards import Answer
from ..neighbours import rows_text
from ..views import Report
from .source import Source
from .table_views import UNCERTAINTY, WHOLE_ERROR, marks, rounded_cells

_DURATIONS = {"days": "1d", "h": "1h", "min": "1min", "s": "1s"}
_ROUNDED_AWAY = 0.02
"""The share of its error by which a date may be rounded."""


_MOST_CARDS = 12
_MOST_MARKS = 500


@dataclass(frozen=True)
class Findings:
    """How a table of answers is displayed. Columns go by their places, since users name them."""

    answers: Sequence[Answer]
    """The same as cards, where they are few."""
    titles: Mapping[int, str]
    tooltips: Mapping[int, str]
    text: Callable[[int, int], str | None]
    meaning: Callable[[int, int], str | None]


def _findings(
    table: Table,
    answers: Sequence[Answer],
    values: Mapping[int, bool],
    text: Callable[[int, int], str | None],
) -> Findings:
    """``values`` are the columns that an error follows, and whether an uncertainty follows that."""
    uncertain = {column + 2 for column, stated in values.items() if stated}
    titles = {column + 1: "error" for column in values} | dict.fromkeys(uncertain, "uncertainty")
    tooltips = {column + 1: WHOLE_ERROR for column in values} | dict.fromkeys(uncertain, UNCERTAINTY)
    notes = table.columns[-1]

    def displayed(row: int, column: int) -> str | None:
        if table.cell(row, column) is None:
            return "none" if column in values else ""
        return display_text(table.cell(row, column), 2) if column in uncertain else text(row, column)

    def meaning(row: int, column: int) -> str | None:
        if notes[row]:
            return "poor" if all(table.cell(row, place) is None for place in values) else "caution"
        return "muted" if column in titles else None

    return Findings(answers, titles, tooltips, displayed, meaning)


def values_report(
    source: Source, points: ExactVector, progress: Progress, cards: bool = True, note: str = ""
) -> Report:
    """Every shown column at the points."""
    snapshot, curves = source.snapshot, source.shown_curves(progress)
    columns = list(curves)
    table = lookup_table(
        {snapshot.study.names[column]: curve for column, curve in curves.items()},
        points,
        source.order,
        x_name=source.x_name,
        time_axis=source.time_axis,
        extrapolate=source.extrapolates,
        progress=progress,
    )
    places, stated = dict[int, int](), dict[int, bool]()
    for column in columns:
        places[column] = place = 1 + sum(2 + has for has in stated.values())
        stated[place] = options_of(curves[column]).has_uncertainties
    answers: list[Answer] = []
    if cards and (len(points) == 1 or len(points) * len(columns) <= _MOST_CARDS):
        each = [_column_at(source, column, points, progress) for column in columns]
        answers = [answer for at_one_point in zip(*each, strict=True) for answer in at_one_point]
    notes = table.columns[-1]
    flagged = 0 if answers else np.count_nonzero(np.array(list(map(bool, notes.texts)))[notes.codes])
    words = [note, *table.notes]
    if flagged:
        words.append(f"Doubtful or unanswered: {flagged:,} of {len(points):,}. The last column says why.")
    drawn = len(points) <= _MOST_MARKS
    return Report(
        table,
        " ".join(filter(None, words)),
        getattr(points, "warnings", ()),
        marks=marks("looked up", points, list(table.columns[places[snapshot.study.active]])) if drawn else (),
        result=_findings(
            table, answers, stated, rounded_cells(table, {place: place + 1 for place in stated})
        ),
    )


def places_report(source: Source, levels: Points, progress: Progress) -> Report:
    """Every x at which a ticked column takes one of the values."""
    curves, axis, study = source.shown_curves(progress), source.time_axis, source.snapshot.study
    named = {study.names[column]: curve for column, curve in curves.items()}
    table = where_table(named, levels, x_name=source.x_name, time_axis=axis, progress=progress)
    places = [axis.point(x) if axis and x else x for x in table.columns[0]]
    sought = dict(zip(curves, table.columns[-1 - len(curves) : -1], strict=True))
    owned = {column: [row for row, y in enumerate(own) if y is not None] for column, own in sought.items()}
    found = {column: [row for row in rows if places[row] is not None] for column, rows in owned.items()}
    answers: list[Answer] = []
    missed = []
    for column in sorted(curves, key=lambda column: column != study.active):
        if len(table) <= _MOST_CARDS and (found[column] or not any(found.values())):
            notes, own = [table.columns[-1][row] for row in owned[column]], list[Answer]()
            for y in levels:
                own += _places_of(source, column, y, notes[len(own) :], progress)
            answers += own
        elif not found[column]:
            missed.append(study.names[column])
    drawn, stated = found[study.active], any(options_of(own).has_uncertainties for own in curves.values())
    return Report(
        table,
        f"Not reached by {', '.join(missed)}." * bool(missed),
        levels.warnings,
        marks=marks("found", [places[row] for row in drawn], [sought[study.active][row] for row in drawn]),
        result=_findings(table, answers, {0: stated}, rounded_places(table, axis, places, 0, 1)),
    )


def rounded_places(
    table: Table, axis: TimeAxis | None, places: Sequence[Any], column: int, errors: int
) -> Callable[[int, int], str | None]:
    """Displays a column of x and that of its errors: as dates and durations, where the nodes are dates."""
    if axis is None:
        return rounded_cells(table, {column: errors})

    def text(row: int, shown: int) -> str | None:
        if shown not in (column, errors):
            return None
        date, reach = _rounded_date(axis, places[row], table.cell(row, errors))
        return date if shown == column else f"± {reach}"

    return text


def _rounded_date(axis: TimeAxis, x: Any, error: Real) -> tuple[str, str]:
    """A date, and its error as a duration that also covers the date's rounding."""
    if not error < math.inf:
        return axis.text(x), "∞"
    reach = float(error) * (1 + _ROUNDED_AWAY)
    lengths = {name: float(axis.duration(one)) for name, one in _DURATIONS.items()}
    name = next((name for name, length in lengths.items() if reach >= 2 * length), "s")
    return axis.text(x, float(error) * _ROUNDED_AWAY), f"{bound_text(reach / lengths[name])} {name}"


def uncertainty_text(uncertainty: Real | None, unit: str = "") -> str:
    if uncertainty is None or uncertainty != uncertainty:
        return ""
    return f"Standard uncertainty {display_text(uncertainty, 2)}{unit and ' ' + unit}."


def _sentence(note: str) -> str:
    return note and f"{note[0].upper()}{note[1:]}."


def _doubt(source: Source, column: int, note: str, used: Sequence[int], progress: Progress) -> str:
    return f"{_sentence(note)} {source.resting_on(column, used, progress)}".strip()


def _parts(value: Any, interpolation: Real, data: Real, arithmetic: Real) -> str:
    return (
        f"Every digit: {cell_text(value)}\n"
        f"Error of interpolation, estimated: {display_text(interpolation, 2)}\n"
        f"Error from the data, estimated: {display_text(data, 2)}\n"
        f"Error of arithmetic, at most: {bound_text(arithmetic)}"
    )


def _origin(source: Source, column: int, x: Any, progress: Progress) -> tuple[str, list[int]]:
    """The rows that the curve takes at x: the editor's in words, and the problem's as a list."""
    rows = source.snapshot.rows(progress, column)
    used = source.snapshot.curve(progress, column).rows_used(x, progress).tolist()
    if len(used) == len(rows) > 2:
        return f"From all {len(rows):,} rows.", used
    return f"From {rows_text(rows[index] for index in used)}." if used else "", used


def _column_at(source: Source, column: int, points: ExactVector, progress: Progress) -> list[Answer]:
    snapshot, order = source.snapshot, source.order
    curve, name = snapshot.curve(progress, column), snapshot.study.names[column]
    found = look_up(curve, points, order, extrapolate=source.extrapolates, progress=progress)
    own_rows = matching_rows(curve.problem.nodes, points, np.arange(len(points)))
    answers = []
    for k, x in enumerate(points):
        question = (
            f"{derivative_name(name, order) if order else name} at {source.x_name} = {source.node_text(x)}"
        )
        reading = plus_minus(found.values[k], found.error_estimates[k])
        if not reading:
            advice = " To go beyond it, tick Extrapolate under More." * (OUTSIDE in found.notes[k])
            answers.append(Answer(question, "", doubt=_sentence(found.notes[k]) + advice))
            continue
        if own_rows[k] >= 0 and not order:
            used = [int(own_rows[k])]
            origin = f"This is {rows_text([snapshot.rows(progress, column)[used[0]]])}."
        else:
            origin, used = _origin(source, column, x, progress)
        uncertainty = uncertainty_text(None if found.uncertainties is None else found.uncertainties[k])
        digits = _parts(
            found.values[k], found.interpolation_errors[k], found.data_errors[k], found.error_bounds[k]
        )
        doubt = _doubt(source, column, found.notes[k], used, progress)
        answers.append(Answer(question, reading, origin, doubt, digits, uncertainty))
    return answers


def _places_of(
    source: Source, column: int, y: Fraction, notes: Sequence[str], progress: Progress
) -> list[Answer]:
    """One answer for each x at which the column is y, or one that says that there is none."""
    question = f"{source.x_name} where {source.snapshot.study.names[column]} = {display_text(y, 12)}"
    roots = source.snapshot.curve(progress, column).where(y, progress)
    if not roots:
        values = source.snapshot.problem(progress, column).values.wide
        low, high = (display_text(end, 8) for end in (values.min(), values.max()))
        return [
            Answer(
                question, "", doubt=f"The curve does not take this value. The rows run from {low} to {high}."
            )
        ]
    axis, answers = source.time_axis, []
    for count, root in enumerate(roots, 1):
        numbered = question + f"  ({count} of {len(roots)})" * (len(roots) > 1)
        origin, used = _origin(source, column, root.value, progress)
        if root.until is not None:
            stretch = f"{source.node_text(root.value)} to {source.node_text(root.until)}"
            doubt = source.resting_on(column, used, progress)
            answers.append(Answer(numbered, stretch, "The curve is level there.", doubt))
            continue
        pair = axis and _rounded_date(axis, root.value, root.error_estimate)
        reading = " ± ".join(pair) if pair else plus_minus(root.value, root.error_estimate)
        digits = _parts(root.value, root.interpolation_error, root.data_error, root.error_bound)
        uncertainty = uncertainty_text(root.uncertainty, axis.unit if axis else "")
        doubt = _doubt(source, column, notes[count - 1], used, progress)
        answers.append(Answer(numbered, reading, origin, doubt, digits, uncertainty))
    return answers
