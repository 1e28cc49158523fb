"""Looking values up in a table, and the inverse: one row for each answer, under the columns' own names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, WideArray
from ..estimation import SWAMPS
from ..interpolant import OUTSIDE, WEAK, Evaluation, Limits, Notes, Root, as_points, checked_order
from ..lookup import joined_notes, options_of
from ..output import Table, cell_text, display_text
from ..progress import Progress, part_of, silent
from ..reading import TimeAxis
from .lazy_columns import RowsTaken, node_column
from .printing import printed_bound, printed_errors, with_blanks

DOUBTFUL = "the error estimate is large beside the table's values"
NEVER = "the curve does not take this value within the table"

_DOUBTFUL_SHARE = 0.1
_POINTS_AT_A_TIME = 2**17
_PARTS = {
    "interpolation_error": "interpolation_errors",
    "data_error": "data_errors",
    "arithmetic_error": "error_bounds",
}
_NUMBERS = ("values", "error_estimates", "lebesgue", *_PARTS.values())

Curves = Mapping[str, Any] | Iterable[tuple[str, Any]]
"""Each column's name with its curve. From an iterator, a long table holds one curve at a time."""


def column_names(x_name: str, y_names: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    """Columns that the reader only numbered become ``x`` and ``y``, or ``y1``, ``y2`` and so on."""

    def own(name: str, otherwise: str) -> str:
        is_numbered = re.fullmatch(r"(column|row|line) \d+|", name) and otherwise not in (x_name, *y_names)
        return otherwise if is_numbered else name

    several = len(y_names) > 1
    return own(x_name, "x"), tuple(
        own(name, f"y{k}" if several else "y") for k, name in enumerate(y_names, 1)
    )


def look_up(
    curve: Any, points: Any, order: int = 0, *, extrapolate: bool | None = None, progress: Progress = silent
) -> Evaluation:
    """``curve.evaluate`` as a person is shown it: a doubtful value has a note, and a sound one has none.

    The errors hold for the values as printed. ``extrapolate=False`` declines the points outside the table,
    also on a curve that goes on there.
    """
    found = curve.evaluate(points, order, progress)
    codes, texts = found.notes.codes.astype(np.int64), found.notes.texts
    doubtful = _doubtful(curve, found)
    codes[doubtful] += len(texts)
    texts = (*texts, *(f"{text}; {DOUBTFUL}" if text else DOUBTFUL for text in texts), OUTSIDE)
    changes: dict[str, Any] = {
        name: printed_errors(found.values, getattr(found, name))
        for name in ("error_estimates", "error_bounds")
    }
    if extrapolate is False and (cut := found.outside & ~np.isnan(found.values)).any():
        codes[cut] = len(texts) - 1
        for name in (*_NUMBERS, *["uncertainties"] * (found.uncertainties is not None)):
            changes[name] = WideArray.where(cut, np.nan, changes.get(name, getattr(found, name)))
    return replace(found, notes=Notes(codes, texts), **changes)


def _doubtful(curve: Any, found: Evaluation) -> np.ndarray:
    """A value whose error is a tenth of the table's range; a derivative that may be of either sign."""
    values, errors = curve.problem.values, found.error_estimates.log10()
    ends = [values[int(row)] for row in (values.rounded.argmin(), values.rounded.argmax())]
    spread = WideArray.of(ends[1] - ends[0] or values.largest or 1).log10()
    if not found.order:
        return errors > spread + np.log10(_DOUBTFUL_SHARE)
    low, high = curve.problem.nodes.span
    typical = spread - found.order * WideArray.of(high - low or 1).log10()
    return errors > np.maximum(found.values.log10(), typical)


def lookup_table(
    curves: Curves,
    points: Any,
    order: int = 0,
    *,
    x_name: str = "x",
    time_axis: TimeAxis | None = None,
    extrapolate: bool | None = None,
    details: bool = False,
    progress: Progress = silent,
) -> Table:
    """The points; for each curve ``NAME``, ``NAME_error`` and, if stated, ``NAME_uncertainty``; a note.

    ``details`` adds each error's three parts, and the rows that were taken. A declined point has empty cells.
    """
    points, order = as_points(points)[0], checked_order(order)
    wanted = {"": "values", "_error": "error_estimates", "_uncertainty": "uncertainties"}
    wanted |= {f"_{ending}": field for ending, field in _PARTS.items() if details}
    columns: list[tuple[str, bool, Any]] = [(x_name, True, node_column(points, time_axis))]
    names, notes, warnings = [], [], []
    for name, curve, step in _each(curves, progress):
        found, own_notes, own_warnings = _in_parts(curve, points, order, extrapolate, wanted.values(), step)
        declined = np.isnan(found["values"])
        columns += [
            (name + ending, not ending, with_blanks(found[field], declined))
            for ending, field in wanted.items()
            if field in found
        ]
        if details:
            columns.append(
                (f"{name}_rows", False, RowsTaken(curve.problem.nodes, curve.runs_at(points), declined))
            )
        names.append(name)
        notes.append(own_notes)
        warnings.append(own_warnings)
    note = joined_notes(names, notes)
    remarks = [
        f"The values are derivatives of order {order}, by {time_axis.unit if time_axis else x_name}."
    ] * bool(order)
    return _table(
        [*columns, ("note", False, note)], remarks, [*_named(names, warnings), *_summaries(note, columns[0])]
    )


def _summaries(notes: Notes, nodes: tuple[str, bool, Any]) -> Iterator[str]:
    """A warning for each kind of note, since nobody reads a long table to its end."""
    kinds: dict[str, list[int]] = {}
    for code, text in enumerate(notes.texts):
        for remark in text.split("; "):
            kinds.setdefault(remark, []).append(code)
    for remark, codes in kinds.items():
        if (
            remark
            and not remark.endswith(WEAK)
            and (count := np.count_nonzero(has := np.isin(notes.codes, codes)))
        ):
            place = f"{nodes[0]} = {display_text(nodes[2][int(has.argmax())], 10)}"
            yield f"At {place}{f' and {count - 1:,} more' if count > 1 else ''}: {remark}."


def _each(curves: Curves, progress: Progress) -> Iterator[tuple[str, Any, Progress]]:
    if not isinstance(curves, Mapping):
        yield from ((name, curve, progress) for name, curve in curves)
        return
    for index, (name, curve) in enumerate(curves.items()):
        yield name, curve, progress if len(curves) == 1 else part_of(progress, index, len(curves), name)


def _in_parts(
    curve: Any,
    points: ExactVector,
    order: int,
    extrapolate: bool | None,
    fields: Iterable[str],
    progress: Progress,
) -> tuple[dict[str, WideArray], Notes, list[str]]:
    """:func:`look_up` for a few points at a time, keeping only the fields that are wanted."""
    count, starts = len(points), range(0, max(len(points), 1), _POINTS_AT_A_TIME)
    parts: dict[str, list[WideArray]] = {field: [] for field in fields}
    codes, texts = np.zeros(count, np.uint8), {"": 0}
    swamped: list[str] = []
    for done, start in enumerate(starts):
        step = progress if len(starts) == 1 else part_of(progress, done, len(starts), "Looking up")
        part = slice(start, start + _POINTS_AT_A_TIME)
        found: Any = look_up(curve, points[part], order, extrapolate=extrapolate, progress=step)
        for field, kept in parts.items():
            kept.append(getattr(found, field))
        codes[part] = np.array([texts.setdefault(text, len(texts)) for text in found.notes.texts])[
            found.notes.codes
        ]
        where = f"Among the points {start + 1:,} to {start + len(found.points):,}: " * (len(starts) > 1)
        swamped = swamped or [where + warning for warning in found.warnings if warning.startswith(SWAMPS)]
    return (
        {field: _joined(kept) for field, kept in parts.items() if kept[0] is not None},
        Notes(codes, list(texts)),
        [*swamped, *getattr(curve, "remarks", ())],
    )


def _joined(parts: Sequence[WideArray]) -> WideArray:
    """Without an array of exponents where doubles hold it all, which halves the memory."""
    doubles = [part.to_doubles() for part in parts]
    if all(
        np.array_equal(np.frexp(a)[0], np.frexp(b.mantissa)[0], equal_nan=True)
        for a, b in zip(doubles, parts, strict=True)
    ):
        return WideArray(np.concatenate(doubles))
    return WideArray.concatenate(list(parts))


def where_table(
    curves: Curves,
    levels: Any,
    *,
    x_name: str = "x",
    time_axis: TimeAxis | None = None,
    between: Limits = (None, None),
    progress: Progress = silent,
) -> Table:
    """A row for every x at which a curve takes one of the values, with that value under the curve's name.

    A level stretch is one row, whose note gives its ends. A value that is never taken has a row with no x.
    """
    levels = as_points(levels)[0]
    rows: list[tuple[int, Any, Root | None, str]] = []
    names, warnings, stated = [], [], False
    for column, (name, curve, step) in enumerate(_each(curves, progress)):
        for level in levels:
            roots = curve.where(level, step, between)
            rows += [(column, level, root, _root_note(curve, root, time_axis)) for root in roots]
            rows += [(column, level, None, NEVER)] * (not roots)
        names.append(name)
        warnings.append(curve.warnings(step))
        stated |= options_of(curve).has_uncertainties
    roots = [root for _, _, root, _ in rows]
    columns: list[tuple[str, bool, Any]] = [
        (
            x_name,
            True,
            [root and (time_axis.text(root.value) if time_axis else root.value) for root in roots],
        ),
        (
            f"{x_name}_error",
            False,
            [root and printed_bound(root.value, root.error_estimate) for root in roots],
        ),
        *[(f"{x_name}_uncertainty", False, [root and root.uncertainty for root in roots])] * stated,
        *((name, True, [row[1] if row[0] == k else None for row in rows]) for k, name in enumerate(names)),
        ("note", False, [row[3] for row in rows]),
    ]
    remarks = [f"The errors of {x_name} are in {time_axis.unit}."] if time_axis else []
    return _table(columns, remarks, _named(names, warnings))


def _root_note(curve: Any, root: Root, time_axis: TimeAxis | None) -> str:
    low, high = curve.problem.nodes.span
    notes = []
    if root.until is not None:
        start, end = (time_axis.text(x) if time_axis else cell_text(x) for x in (root.value, root.until))
        notes.append(f"level from {start} to {end}")
    elif root.multiplicity % 2 == 0:
        notes.append("the curve only touches this value")
    if root.error_estimate > WideArray.of(high - low) * _DOUBTFUL_SHARE:
        notes.append("the error estimate is large beside the table's span")
    return "; ".join([*notes, *[WEAK] * curve.estimate_is_weak])


def _named(names: Sequence[str], warnings: Sequence[Sequence[str]]) -> list[str]:
    """A warning that is not every column's starts with its column's name."""
    return list(
        dict.fromkeys(
            text if all(text in others for others in warnings) else f"{name}: {text}"
            for name, own in zip(names, warnings, strict=True)
            for text in own
        )
    )


def _table(columns: Sequence[tuple[str, bool, Any]], notes: Sequence[str], warnings: Sequence[str]) -> Table:
    """Each column says whether its name is the user's. One of ours that would repeat a name gains a ``_``."""
    taken, names = {name for name, is_users, _ in columns if is_users}, []
    for name, is_users, _ in columns:
        while not is_users and name in taken:
            name += "_"
        taken.add(name)
        names.append(name)
    return Table(
        tuple(names), tuple(cells for _, _, cells in columns), notes=tuple(notes), warnings=tuple(warnings)
    )
