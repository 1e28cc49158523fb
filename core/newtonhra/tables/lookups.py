"""Looking values up in a table, and the inverse: one row for each answer, under the columns' own names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..arithmetic import WideArray
from ..interpolant import WEAK, Limits, Notes, Root, as_points, checked_order
from ..lookup import joined_notes, options_of
from ..output import Table, cell_text, display_text
from ..progress import Progress, part_of, silent
from ..reading import TimeAxis
from ..verdict import resting, wrong_between, wrong_rows
from .lazy_columns import RowsTaken, node_column
from .printing import printed_bound, with_blanks
from .shown_values import DOUBTFUL_SHARE, ERROR_PARTS, looked_up_fields

RESTS = "it rests on a suspect row"
NEVER = "the curve does not take this value within the table"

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
    wanted |= {f"_{ending}": field for ending, field in ERROR_PARTS.items() if details}
    columns: list[tuple[str, bool, Any]] = [(x_name, True, node_column(points, time_axis))]
    names, notes, warnings = [], [], []
    for name, curve, step in _each(curves, progress):
        found, own_notes, own_warnings = looked_up_fields(
            curve, points, order, extrapolate, wanted.values(), step
        )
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
        notes.append(_doubted(own_notes, resting(curve, wrong_rows(curve), points, step, values=not order)))
        warnings.append(own_warnings)
    note = joined_notes(names, notes)
    remarks = [
        f"The values are derivatives of order {order}, by {time_axis.unit if time_axis else x_name}."
    ] * bool(order)
    return _table(
        [*columns, ("note", False, note)], remarks, [*_named(names, warnings), *_summaries(note, columns[0])]
    )


def _doubted(notes: Notes, rests: np.ndarray) -> Notes:
    if not rests.any():
        return notes
    texts = [*notes.texts, *(f"{text}; {RESTS}" if text else RESTS for text in notes.texts)]
    return Notes(notes.codes + len(notes.texts) * rests, texts)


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
        first, last = (time_axis.text(x) if time_axis else cell_text(x) for x in (root.value, root.until))
        notes.append(f"level from {first} to {last}")
    elif root.multiplicity % 2 == 0:
        notes.append("the curve only touches this value")
    if root.error_estimate > WideArray.of(high - low) * DOUBTFUL_SHARE:
        notes.append("the error estimate is large beside the table's span")
    end = root.value if root.until is None else root.until
    rests = bool(wrong_between(curve, wrong_rows(curve), (root.value, end), silent))
    return "; ".join([*notes, *[WEAK] * curve.estimate_is_weak, *[RESTS] * rests])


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
