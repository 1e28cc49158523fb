"""Rows that look mistaken, and the answers that rest on them. No estimate can allow for such a row. No Qt."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from newtonhra.arithmetic import ExactVector
from newtonhra.errors import NewtonError
from newtonhra.interpolant import Notes
from newtonhra.lookup import joined_notes
from newtonhra.output import Table
from newtonhra.problem import matching_rows
from newtonhra.progress import Progress

from ...study import Snapshot

RESTS = "it rests on a suspect row"
_KINDS = ("code", "outlier")

WrongRows = Mapping[int, Sequence[int]]
"""For each column that has any, as indices into its problem."""

_found: WeakKeyDictionary[Any, tuple[int, ...]] = WeakKeyDictionary()
"""By curve, so that an edit of one column does not have the others judged again."""


def wrong_rows(snapshot: Snapshot, progress: Progress) -> WrongRows:
    """Those of every ticked column."""
    each = {column: _of_column(snapshot, column, progress) for column in snapshot.study.shown_columns}
    return {column: rows for column, rows in each.items() if rows}


def _of_column(snapshot: Snapshot, column: int, progress: Progress) -> tuple[int, ...]:
    from newtonhra.verdict import assess

    try:
        curve = snapshot.curve(progress, column)
        if curve not in _found:
            if column == snapshot.study.active:
                trust = snapshot.trust(progress)
            else:
                problem, options = (
                    snapshot.problem(progress, column),
                    snapshot.curve_options(progress, column),
                )
                trust = assess(problem, progress=progress, curve=curve, **options)
            _found[curve] = tuple(row for one in trust.findings if one.kind in _KINDS for row in one.rows)
    except NewtonError:  # the look-up or the status line says why
        return ()
    return _found[curve]


def resting(
    curve: Any, wrong: Sequence[int], points: ExactVector, progress: Progress, values: bool = False
) -> np.ndarray:
    """Whether the curve takes a wrong row at each point. With ``values``, a node takes only its own row."""
    if not wrong or not len(points):
        return np.zeros(len(points), bool)
    nodes = curve.problem.nodes
    before = np.concatenate([[0], np.isin(nodes.ascending, wrong).cumsum()])
    starts, counts = curve.runs_at(points, progress)
    rests = before[starts + counts] > before[starts]
    if not values:
        return rests
    own = matching_rows(nodes, points, np.arange(len(points)))
    return np.where(own >= 0, np.isin(own, wrong), rests)


def wrong_between(curve: Any, wrong: Sequence[int], ends: Sequence[Any], progress: Progress) -> list[int]:
    """The wrong rows that the curve takes somewhere between the two ends."""
    if not wrong:
        return []
    nodes, (low, high) = curve.problem.nodes, sorted(ends)
    inside = (row for row in wrong if low <= nodes[row] <= high)
    at_ends = (row for rows in curve.rows_used([low, high], progress) for row in rows.tolist())
    return sorted({*inside, *set(wrong).intersection(at_ends)})


def with_doubts(table: Table, rests: Mapping[str, np.ndarray]) -> Table:
    """``rests`` marks rows of the table for each named column. Its last column, of notes, gains that."""
    if not any(marked.any() for marked in rests.values()):
        return table
    new = joined_notes(
        list(rests), [Notes(marked.astype(np.uint8), ("", RESTS)) for marked in rests.values()]
    )
    old = table.columns[-1]
    if not isinstance(old, Notes):
        old = Notes(np.arange(len(old)), old)
    pairs, codes = np.unique(old.codes.astype(np.int64) * len(new.texts) + new.codes, return_inverse=True)
    texts = [
        "; ".join(filter(None, (old.texts[pair // len(new.texts)], new.texts[pair % len(new.texts)])))
        for pair in pairs.tolist()
    ]
    return replace(table, columns=(*table.columns[:-1], Notes(codes, texts)))
