"""Columns that another program already holds apart, such as a table on a workflow's canvas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..limits import check_row_count
from ..progress import Progress, silent
from .data_table import DataTable
from .grid import lined_grid
from .layout import Survey
from .options import DEFAULT_OPTIONS, ReadOptions
from .reader import table_from
from .report import Report
from .sources import Page
from .splitting import CELL_BREAK

__all__ = ["read_columns"]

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
    lines = [CELL_BREAK.join(cell.translate(_CONTROLS).strip() for cell in row) for row in (names, *rows)]
    options = replace(options, header=True, transpose=False, decimal=options.decimal or ".")
    page = Page(lined_grid(lines, CELL_BREAK, options, progress, first - 1, "row"))
    return table_from([page], options, Survey(), Report(), progress)
