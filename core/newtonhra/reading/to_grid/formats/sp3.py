"""SP3 orbit files: a line for each epoch, then one for each satellite."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ....arithmetic import quoted
from ....errors import InputError
from ....progress import Progress
from ...report import Report, batches
from .named_tables import NamedTable

_FIRST_LINE = re.compile(r"\s*#[a-d ][PV ]\d{4} [ \d]\d [ \d]\d [ \d]\d [ \d]\d ")
_FIRST_RECORD = re.compile(r"^\*  \d{4}(?: [ \d]\d){5}\.\d+ *\nP[A-Z ][ \d]\d[ -]", re.MULTILINE)
_EPOCH = re.compile(r"\* +(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?)(\.\d*)?\s*")
_RECORD = re.compile(r"([PV])([A-Z ])([ \d]\d)")
_NUMBER = re.compile(r"[-+]?\d*\.\d+")
_NO_CLOCK = re.compile(r"9{6}\.\d*")
_NAMES = ["epoch", "X (km)", "Y (km)", "Z (km)", "clock (µs)"]
_RATE_NAMES = ["VX (km/s)", "VY (km/s)", "VZ (km/s)", "clock rate (µs/s)"]
_FIELD_WIDTH = 14


def is_sp3(text: str) -> bool:
    return bool(_FIRST_LINE.match(text, 0, 1000) or _FIRST_RECORD.search(text, 0, 20_000))


def sp3_tables(lines: Sequence[str], numbers: range, report: Report, progress: Progress) -> list[NamedTable]:
    """One table for each satellite, called as its lines start: ``PG01``."""
    tables: dict[str, NamedTable] = {}
    epoch = ""
    for batch in batches(len(lines), progress, "Reading orbits"):
        for number, line in zip(numbers[batch], lines[batch], strict=True):
            if line.startswith("*"):
                epoch = _epoch(line, number)
            elif epoch and (record := _RECORD.match(line)):
                title = f"P{record[2].strip() or 'G'}{int(record[3]):02}"
                table = tables.get(title) or tables.setdefault(title, NamedTable(_NAMES, number, title))
                cells = _cells(line, number)
                if record[1] == "P":
                    table.rows.append((number, [epoch, *cells]))
                elif table.rows and table.rows[-1][1][0] == epoch:  # in dm/s and 1e-4 µs/s
                    table.names = _NAMES + _RATE_NAMES
                    table.rows[-1][1][len(_NAMES) :] = [cell and cell + "e-4" for cell in cells]
            elif epoch and line.strip() and not line.startswith(("EP", "EV", "EOF", "/*", "#", "+", "%")):
                raise InputError(f"Line {number} is no record of an SP3 file: {quoted(line)}.")
    if not any(table.rows for table in tables.values()):
        raise InputError("There are no rows: this SP3 file holds no epoch with a position.")
    system = next((line[9:12] for line in lines[:100] if line.startswith("%c")), "")
    report.notes.append(
        "This is an SP3 orbit file, with a table for each satellite. Positions of 0 and clocks of "
        "999999.999999 are missing." + (f" Epochs are in {system} time." if system.isupper() else "")
    )
    return [table for table in tables.values() if table.rows]


def _epoch(line: str, number: int) -> str:
    match = _EPOCH.fullmatch(line)
    if match is None:
        raise InputError(f"Line {number} is no epoch of an SP3 file: {quoted(line)}.")
    year, month, day, hour, minute, second = map(int, match.groups()[:6])
    part = (match[7] or "").rstrip("0").rstrip(".")
    return f"{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{part}"


def _cells(line: str, number: int) -> list[str]:
    cells = [line[start : start + _FIELD_WIDTH].strip() for start in range(4, 60, _FIELD_WIDTH)]
    if len(line.rstrip()) not in (46, *range(60, len(line) + 1)) or not all(
        map(_NUMBER.fullmatch, cells[:3])
    ):
        cells = [*line[4:].split(), "", "", "", ""][:4]  # its blanks were changed, or it was cut short
        if len({len(cell.partition(".")[2]) for cell in cells if cell}) != 1 or not cells[2]:
            raise InputError(f"Line {number} is cut short or damaged: {quoted(line)}.")
    if not "".join(cells[:3]).strip("-+0."):
        cells[:3] = ["", "", ""]
    return [*cells[:3], "" if _NO_CLOCK.fullmatch(cells[3]) else cells[3]]
