"""The one writer behind every export."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import IO, Any

from ..progress import Progress, silent
from .cells import export_name, export_text
from .files import atomic_write
from .long_columns import Fields, joined_lines, spelled_numbers
from .table import Table
from .workbook import write_xlsx

_WORTH_COMPILING = 200_000
"""From this many cells on, compiled code gains more than it takes to load."""
_DATE = re.compile(r"\d{4}-\d\d-[\dT:.Z+-]*", re.ASCII)
"""It needs neither quotes nor a guard."""
_BYTE_ORDER_MARK = "\ufeff"


def _fields(texts: Iterable[str], delimiter: str) -> list[bytes]:
    """Quoted as RFC 4180 asks."""
    return [
        (
            '"' + text.replace('"', '""') + '"'
            if delimiter in text or '"' in text or "\n" in text or "\r" in text
            else text
        ).encode("utf-8", "surrogatepass")
        for text in texts
    ]


def _column_blocks(
    column: Any, step: int, compiled: bool, delimiter: str, decimal_comma: bool, spreadsheet: bool
) -> Iterator[Any]:
    """Lists of fields, or if ``compiled`` :class:`Fields`."""

    def fields(cells: Sequence[Any]) -> list[bytes]:
        if set(map(type, cells)) == {str} and delimiter in ",;\t" and all(map(_DATE.fullmatch, cells)):
            return list(map(str.encode, cells))
        return _fields((export_text(cell, decimal_comma, spreadsheet) for cell in cells), delimiter)

    # Notes are a few texts, and for each row the index of one.
    coded = fields(column.texts) if hasattr(column, "codes") and hasattr(column, "texts") else None
    cells = None
    for start in range(0, len(column), step):
        rows = slice(start, start + step)
        if coded is not None:
            codes = column.codes[rows]
            yield Fields.of(coded).take(codes) if compiled else [coded[code] for code in codes.tolist()]
        elif compiled and hasattr(column, "ascii_cells") and delimiter in ",;\t":
            yield Fields.of_array(column.ascii_cells(start, start + step))
        elif compiled and (spelled := spelled_numbers(column, rows, decimal_comma)) is not None:
            yield spelled
        else:
            cells = cells or iter(column)
            block = fields(list(islice(cells, step)))
            yield Fields.of(block) if compiled else block


def _lines(columns: Iterable[list[bytes]], delimiter: str) -> str:
    lines: Iterable[bytes] = map(delimiter.encode().join, zip(*columns, strict=True))
    return b"\n".join([line or b'""' for line in lines]).decode("utf-8", "surrogatepass") + "\n"


def write_rows(
    table: Table,
    stream: IO[str],
    *,
    decimal_comma: bool = False,
    delimiter: str | None = None,
    spreadsheet: bool = False,
    progress: Progress = silent,
) -> None:
    """Write CSV to an open stream. Decimal commas bring semicolons, unless a delimiter is given.

    With ``spreadsheet``, ratios are written as decimals, since Excel takes ``1/3`` for a date.
    """
    delimiter = delimiter or (";" if decimal_comma else ",")
    if table.header:
        names = _fields((export_name(name, spreadsheet) for name in table.names), delimiter)
        stream.write(_lines(([name] for name in names), delimiter))
    width = max(len(table.names), 1)
    needs_no_quotes = delimiter not in "0123456789+-e" + ("," if decimal_comma else ".")
    compiled = len(table) * width >= _WORTH_COMPILING and needs_no_quotes and len(delimiter.encode()) == 1
    step = (32_768 if compiled else 4096) // width + 1
    columns = [
        _column_blocks(column, step, compiled, delimiter, decimal_comma, spreadsheet)
        for column in table.columns
    ]
    for start in range(0, len(table), step):
        progress(start / len(table), "Writing")
        stream.write((joined_lines if compiled else _lines)([next(blocks) for blocks in columns], delimiter))


def csv_text(
    table: Table, *, decimal_comma: bool = False, delimiter: str | None = None, spreadsheet: bool = False
) -> str:
    stream = io.StringIO()
    write_rows(table, stream, decimal_comma=decimal_comma, delimiter=delimiter, spreadsheet=spreadsheet)
    return stream.getvalue()


def write_marked_rows(
    table: Table, stream: IO[str], *, decimal_comma: bool, spreadsheet: bool, progress: Progress = silent
) -> None:
    """A whole file's text. For a ``spreadsheet`` it starts with the mark by which Excel knows UTF-8."""
    stream.write(_BYTE_ORDER_MARK * spreadsheet)
    write_rows(table, stream, decimal_comma=decimal_comma, spreadsheet=spreadsheet, progress=progress)


def write_csv(
    table: Table,
    path: str | os.PathLike[str],
    *,
    decimal_comma: bool = False,
    spreadsheet: bool = False,
    progress: Progress = silent,
) -> None:
    """Write a UTF-8 CSV file, whole or not at all. With ``spreadsheet``, Excel opens it rightly."""
    with atomic_write(path) as stream:
        write_marked_rows(
            table, stream, decimal_comma=decimal_comma, spreadsheet=spreadsheet, progress=progress
        )


def write_table(
    table: Table,
    path: str | os.PathLike[str],
    *,
    decimal_comma: bool = False,
    spreadsheet: bool = False,
    progress: Progress = silent,
) -> None:
    """A workbook if the name ends in ``.xlsx``, else CSV."""
    if Path(path).suffix.lower() == ".xlsx":
        write_xlsx(table, path, progress=progress)
    else:
        write_csv(table, path, decimal_comma=decimal_comma, spreadsheet=spreadsheet, progress=progress)
