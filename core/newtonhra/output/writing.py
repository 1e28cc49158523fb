"""The one writer behind every export."""

from __future__ import annotations

import csv
import io
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ..progress import Progress, silent
from .table import Table, cell_text

_UNSIGNED = r"(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"
_NUMBER = re.compile(rf"[+-]?{_UNSIGNED}(/{_UNSIGNED})?", re.ASCII)
_FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")


def export_text(cell: Any, decimal_comma: bool = False) -> str:
    """A cell as it is exported. Text that a spreadsheet would run gets a leading apostrophe."""
    text = cell_text(cell)
    if isinstance(cell, str) and not _NUMBER.fullmatch(text):
        return "'" + text if _FORMULA_START.match(text) else text
    return text.replace(".", ",") if decimal_comma else text


def write_rows(
    table: Table,
    stream: IO[str],
    *,
    decimal_comma: bool = False,
    delimiter: str | None = None,
    progress: Progress = silent,
) -> None:
    """Write CSV to an open stream. Decimal commas bring semicolons, unless a delimiter is given."""
    writer = csv.writer(stream, delimiter=delimiter or (";" if decimal_comma else ","), lineterminator="\n")
    if table.header:
        writer.writerow([export_text(name) for name in table.names])
    stride = 4096 // max(len(table.names), 1) + 1
    for index, row in enumerate(table.rows()):
        if index % stride == 0:
            progress(index / len(table), "Writing")
        writer.writerow([export_text(cell, decimal_comma) for cell in row])


def csv_text(table: Table, *, decimal_comma: bool = False, delimiter: str | None = None) -> str:
    stream = io.StringIO()
    write_rows(table, stream, decimal_comma=decimal_comma, delimiter=delimiter)
    return stream.getvalue()


def write_csv(
    table: Table, path: str | os.PathLike[str], *, decimal_comma: bool = False, progress: Progress = silent
) -> None:
    """Write a UTF-8 CSV file, whole or not at all."""
    with atomic_write(path) as stream:
        write_rows(table, stream, decimal_comma=decimal_comma, progress=progress)


@contextmanager
def atomic_write(path: str | os.PathLike[str], binary: bool = False) -> Iterator[IO[Any]]:
    """A stream whose content replaces the file only once all of it is on disk."""
    mode, text = ("b", {}) if binary else ("", {"encoding": "utf-8", "newline": ""})
    options: dict[str, Any] = text
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
        with open(path, "w" + mode, **options) as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with open(temporary, "x" + mode, **options) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        if error.filename == str(temporary):
            error.filename = os.fspath(path)
        raise
    finally:
        temporary.unlink(missing_ok=True)
