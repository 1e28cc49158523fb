"""Columns that another program already holds apart, such as a table on a workflow's canvas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..limits import check_row_count
from ..progress import Progress, silent
from .options import DEFAULT_OPTIONS, ReadOptions
from .reader import table_from
from .survey import Survey
from .to_grid import Page, cell_grid
from .to_numbers import DataTable

_CONTROLS = dict.fromkeys(range(0x20), " ")


def read_columns(
    names: Sequence[str],
    columns: Sequence[Sequence[str]],
    options: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = silent,
) -> DataTable:
    """Choose and check columns of text as a file's are. Numbers have a decimal point; rows count from 1."""
    check_row_count(len(columns[0]))
    first = options.first_line or 1
    rows = list(zip(*columns, strict=True))[first - 1 : options.last_line]
    cells = ([cell.translate(_CONTROLS).strip() for cell in row] for row in (names, *rows))
    options = replace(options, header=True, transpose=False, decimal=options.decimal or ".")
    grid = cell_grid(cells, range(first - 1, first + len(rows)), "row", options.missing, progress)
    return table_from([Page(grid)], options, Survey(), progress)
