"""Matrices and singular values as tables."""

from __future__ import annotations

from collections.abc import Mapping

from ..arithmetic import Result
from ..output import Table
from ..progress import Progress, silent
from .printing import printed_bounds, remarks


def matrix_table(result: Result, progress: Progress = silent) -> Table:
    """N rows of N numbers, written without a header."""
    count = result.shape[1]
    said = remarks(result, printed_bounds(result, progress), "entries")
    return Table(tuple(map(str, range(1, count + 1))), tuple(result.T), header=False, **said)


def singular_value_table(result: Result, progress: Progress = silent) -> Table:
    bounds = printed_bounds(result, progress)
    columns = {"k": range(1, len(result) + 1), "singular_value": result, "rel_error_bound": bounds}
    return Table.of(columns, **remarks(result, bounds, "singular values"))


def spectrum_table(accurate: Result, others: Mapping[str, Result], progress: Progress = silent) -> Table:
    """:func:`singular_value_table`, then each other method's values and how far they are from these."""
    table = singular_value_table(accurate, progress)
    columns = dict(zip(table.names, table.columns, strict=True))
    for name, values in others.items():
        columns |= {name: values, f"{name}_rel_difference": abs(values - accurate) / accurate}
    return Table.of(columns, table.notes, table.warnings)


def condition_table(spectra: Mapping[str, Result]) -> Table:
    """The condition number of L according to each method's singular values."""
    rows = [(name, values[0], values[-1], (values[:1] / values[-1:])[0]) for name, values in spectra.items()]
    return Table.from_rows(("method", "largest", "smallest", "condition_number"), rows)
