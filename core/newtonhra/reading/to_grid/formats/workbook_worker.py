"""Runs as a process of its own: a workbook on standard input, one sheet as text on standard output.

The workbook library holds a sheet as a dense rectangle and cannot be interrupted. Two far-apart cells in a
tiny file would end the application for want of memory; here they end only this process.

The first line of output is JSON: each sheet with whether it is visible. This file imports nothing of the
package, so that it starts quickly.
"""

from __future__ import annotations

import contextlib
import datetime
import json
import sys
from typing import Any

TOO_LARGE = 3
DAMAGED = 4
MAX_MEMORY = 1_500_000_000
MAX_CELLS = 30_000_000

_CONTROLS = dict.fromkeys([*range(0x1C, 0x20), *b"\n\r\0"], " ")


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.translate(_CONTROLS).strip()
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, int | float):
        return "\x1e" + repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.timedelta):
        seconds, micro = divmod(abs(cell) // datetime.timedelta(microseconds=1), 10**6)
        return (
            f"{'-' * (cell.days < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{micro:06}"
        )
    return cell.isoformat()


def _write_sheet(index: int, max_bytes: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(sys.stdin.buffer)
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    listing = [[sheet.name, sheet.visible == SheetVisibleEnum.Visible] for sheet in sheets]
    write = sys.stdout.buffer.write
    written = write(json.dumps(listing).encode() + b"\n")
    if not 0 <= index < len(sheets):
        return 0
    sheet = book.get_sheet_by_name(sheets[index].name)
    if sheet.start is None:
        return 0
    if sheet.height * sheet.width > MAX_CELLS:
        return TOO_LARGE
    for row in sheet.iter_rows():  # it supplies the empty rows above the data, but not the empty columns
        cells = [""] * (sheet.start[1] + sheet.width - len(row)) + [_text(cell) for cell in row]
        written += write("\x1f".join(cells).encode("utf-8", "replace") + b"\n" if any(cells) else b"\n")
        if written > max_bytes:
            return TOO_LARGE
    return 0


def main() -> int:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    try:
        return _write_sheet(int(sys.argv[1]), int(sys.argv[2]))
    except MemoryError:
        return TOO_LARGE
    except Exception as error:
        print(f"{type(error).__name__}: {error}", file=sys.stderr)
        return DAMAGED


if __name__ == "__main__":
    sys.exit(main())
