"""The sheets of an xlsx, xls or ods file."""

from __future__ import annotations

import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
import zlib

from ....arithmetic import quoted
from ....errors import InputError, LimitError
from ....limits import MAX_FILE_BYTES
from ....progress import Progress
from ...report import shortened
from ..grid import Grid, lined_grid
from ..settings import GridSettings
from ..splitting import CELL_BREAK, MAX_COLUMNS, split_lines
from . import workbook_worker

_SIGNS_OF_SIZE = ("limit exceeded", "memory allocation", "capacity overflow")
_DAMAGED = "The workbook is damaged or cut short. Save it again, or save the sheet as CSV."
_TOO_LARGE = (
    f"The workbook unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB. "
    "Save only the table, as CSV or in a new workbook."
)


class Workbook:
    def __init__(self, data: bytes, progress: Progress):
        if data.startswith(b"PK"):
            _check_archive(data, progress)
        self._data = data
        self._progress = progress
        listing = json.loads(self._run(-1)[0])
        self.names: list[str] = [name for name, _ in listing]
        self.visible = [index for index, (_, visible) in enumerate(listing) if visible]

    def index_of(self, sheet: str | int) -> int:
        """Sheets are often called 1, 2 or 2024. So text is a name first, and an integer is a place first."""
        text = str(sheet)
        named = [k for k, name in enumerate(self.names) if name == text]
        named += [
            k for k, name in enumerate(self.names) if name.strip().casefold() == text.strip().casefold()
        ]
        placed = (
            [int(text) - 1]
            if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(self.names)
            else []
        )
        if found := named + placed if isinstance(sheet, str) else placed + named:
            return found[0]
        raise InputError(
            f"There is no sheet {quoted(str(sheet))}. Give --sheet one of "
            f"{shortened([quoted(name) for name in self.names])}, or its number."
        )

    def sheet_grid(self, index: int, settings: GridSettings) -> Grid:
        hidden, _, text = self._run(index)[1].partition("\n")
        lines = split_lines(text, settings.first_line, settings.last_line, self._progress)
        numbers = settings.numbered(lines)
        grid = lined_grid(lines, CELL_BREAK, numbers, "row", settings.missing, self._progress)
        rows, columns = json.loads(hidden)
        grid.hidden_rows = frozenset(
            k + 1 for start, stop in rows for k in range(start, min(stop, numbers.stop))
        )
        grid.hidden_columns = frozenset(
            k for start, stop in columns for k in range(start, min(stop, MAX_COLUMNS))
        )
        return grid

    def _run(self, index: int) -> tuple[str, str]:
        command = [sys.executable, "-P", workbook_worker.__file__, str(index), str(MAX_FILE_BYTES)]
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        with (
            tempfile.TemporaryFile() as given,
            tempfile.TemporaryFile() as out,
            tempfile.TemporaryFile() as log,
        ):
            given.write(self._data)
            given.seek(0)
            with subprocess.Popen(command, stdin=given, stdout=out, stderr=log, env=environment) as worker:
                status = self._wait(worker)
            if status:
                log.seek(0)
                raise _failure(status, log.read(4096).decode(errors="replace"))
            out.seek(0)
            return out.readline().decode(), out.read().decode()

    def _wait(self, worker: subprocess.Popen[bytes]) -> int:
        try:
            while True:
                self._progress(0.0, "Reading the workbook")
                try:
                    return worker.wait(0.05)
                except subprocess.TimeoutExpired:
                    continue
        finally:
            worker.kill()


def _failure(status: int, log: str) -> InputError:
    if status == workbook_worker.TOO_LARGE or any(sign in log for sign in _SIGNS_OF_SIZE):
        return LimitError(
            f"The sheet is too large: it may span {workbook_worker.MAX_CELLS:,} cells, empty ones "
            f"included, and hold {MAX_FILE_BYTES // 10**6} MB. "
            "Save only the table, as CSV or in a new workbook."
        )
    if "ModuleNotFoundError" in log:
        return InputError("Reading workbooks needs two libraries: pip install python-calamine xlrd.")
    if "password" in log.lower():
        return InputError("The workbook is protected by a password. Save a copy without one.")
    return InputError(_DAMAGED)


def _check_archive(data: bytes, progress: Progress) -> None:
    """Measure what the archive really unpacks to, without keeping any of it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if not any(member.filename.startswith(("xl/", "content.xml")) for member in members):
                raise InputError(
                    "This is a zip archive, not a workbook. Unpack it, and open the table inside."
                )
            declared = sum(member.file_size for member in members)
            if declared > MAX_FILE_BYTES:
                raise LimitError(_TOO_LARGE)
            total = 0
            for member in members:
                member.file_size = 2 * MAX_FILE_BYTES  # or reading would stop at a size that may be false
                with archive.open(member) as stream:
                    while block := stream.read(1 << 20):
                        total += len(block)
                        progress(min(total / (declared + 1), 1.0), "Unpacking")
                        if total > MAX_FILE_BYTES:
                            raise LimitError(_TOO_LARGE)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(_DAMAGED) from None
