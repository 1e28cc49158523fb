"""The rows of each ticked column that look mistaken."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from newtonhra.errors import NewtonError
from newtonhra.progress import Progress

from ...study import Snapshot

WrongRows = Mapping[int, Sequence[int]]
"""For each column that has any, as indices into its problem."""


def wrong_rows(snapshot: Snapshot, progress: Progress) -> WrongRows:
    from newtonhra import verdict

    each, dates = {}, [axis.text] if (axis := snapshot.study.axis) else []
    for column in snapshot.study.shown_columns:
        with suppress(NewtonError):  # the look-up or the status line says why
            each[column] = verdict.wrong_rows(snapshot.curve(progress, column), *dates)
    return {column: rows for column, rows in each.items() if rows}
