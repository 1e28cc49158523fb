"""A table as an Excel workbook."""

from __future__ import annotations

import math
import os
import re
from datetime import datetime
from typing import Any

from ..arithmetic import nearest_double, to_exact
from ..errors import InputError, LimitError
from ..progress import Progress, silent
from .cells import NUMBER
from .files import atomic_write
from .table import Table, cell_text

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767
# Excel has no time zones, nothing finer than a millisecond, and a false leap day in February 1900.
_MOMENT = re.compile(r"(?!1900|1[0-8]|0)\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,3})?)?)?", re.ASCII)
_MOMENT_FORMAT = "yyyy-mm-dd hh:mm:ss.000"


class _EveryDigit(float):
    """XlsxWriter formats a number to 16 digits, and a double can need 17."""

    def __format__(self, spec: str) -> str:
        return repr(float(self))


def write_xlsx(table: Table, path: str | os.PathLike[str], *, progress: Progress = silent) -> None:
    """Numbers become doubles, and those beyond doubles text. Notes and warnings get a sheet of their own."""
    import xlsxwriter

    if len(table) + table.header > _MOST_ROWS or len(table.names) > _MOST_COLUMNS:
        raise LimitError(
            f"A sheet holds at most {_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns, and this table has "
            f"{len(table):,} and {len(table.names):,}. Write CSV instead."
        )
    with (
        atomic_write(path, binary=True) as stream,
        xlsxwriter.Workbook(stream, {"constant_memory": True}) as book,
    ):
        sheet = book.add_worksheet("Table")
        sheet.set_column(0, max(len(table.names) - 1, 0), 23)
        moments = {size: book.add_format({"num_format": _MOMENT_FORMAT[:size]}) for size in (10, 16, 19, 23)}
        if table.header:
            sheet.freeze_panes(1, 0)
            for column, name in enumerate(table.names):
                sheet.write_string(0, column, name[:_LONGEST_TEXT], book.add_format({"bold": True}))
        stride = 4096 // max(len(table.names), 1) + 1
        for index, row in enumerate(table.rows()):
            if index % stride == 0:
                progress(index / len(table), "Writing")
            for column, cell in enumerate(row):
                _write_cell(sheet, (index + table.header, column), cell, moments)
        if remarks := [*(f"Warning: {warning}" for warning in table.warnings), *table.notes]:
            notes = book.add_worksheet("Notes")
            for index, remark in enumerate(remarks):
                notes.write_string(index, 0, remark[:_LONGEST_TEXT])


def _write_cell(sheet: Any, place: tuple[int, int], cell: Any, moments: dict[int, Any]) -> None:
    text = cell_text(cell)
    if (number := _double(cell, text)) is not None:
        sheet.write_number(*place, _EveryDigit(number))
    elif (moment := _moment(text)) is not None:
        sheet.write_datetime(*place, moment, moments.get(len(text), moments[23]))
    elif text:
        sheet.write_string(*place, text[:_LONGEST_TEXT])


def _double(cell: Any, text: str) -> float | None:
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    try:
        exact = to_exact(text) if NUMBER.fullmatch(text) else None
    except InputError:
        return None
    if exact is None:
        return None
    number = nearest_double(exact)
    return number if exact == 0 or 2.3e-308 < abs(number) < 1e308 else None


def _moment(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text) if _MOMENT.fullmatch(text) else None
    except ValueError:
        return None
