"""Comparisons of methods as tables."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from ..comparison import Outcome, PaperCell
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


def paper_table(cells: Iterable[PaperCell]) -> Table:
    note = "The paper's random values are not published, so its errors can be matched only in magnitude."
    return Table.from_rows([field.name for field in fields(PaperCell)], map(_cells, cells), notes=(note,))


def _cells(record: Any) -> tuple[Any, ...]:
    return tuple(getattr(record, field.name) for field in fields(record))
