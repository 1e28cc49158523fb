"""Comparisons of methods as tables."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from ..comparison import HiddenRowComparison, Outcome, PaperCell
from ..output import Table
from ..verdict import correct_digits


def comparison_table(outcomes: Iterable[Outcome]) -> Table:
    names = ("task", "method", "normwise_error", "componentwise_error", "seconds")
    rows = [
        (
            *(getattr(outcome, name) for name in names),
            None if outcome.componentwise_error is None else correct_digits(outcome.componentwise_error),
            outcome.guaranteed,
            outcome.size,
            outcome.note,
        )
        for outcome in outcomes
    ]
    return Table.from_rows((*names, "correct_digits", "guaranteed", "nodes", "note"), rows)


def hidden_rows_table(comparison: HiddenRowComparison) -> Table:
    """The methods from the smallest typical error up."""
    names = ("method", "typical_error", "worst_error", "worst_at", "against_best", "covered", "looseness")
    scores = sorted(comparison.scores, key=lambda score: score.typical_error)
    note = (
        f"Each method was given {comparison.kept:,} rows and predicted {comparison.hidden:,} between them. "
        "With all the rows, errors of interpolation are smaller."
    )
    rows = [tuple(getattr(score, name) for name in names) for score in scores]
    return Table.from_rows(names, rows, notes=(note, *comparison.notes))


def paper_table(cells: Iterable[PaperCell]) -> Table:
    note = "The paper's random values are not published, so its errors can be matched only in magnitude."
    return Table.from_rows([field.name for field in fields(PaperCell)], map(_cells, cells), notes=(note,))


def _cells(record: Any) -> tuple[Any, ...]:
    return tuple(getattr(record, field.name) for field in fields(record))
