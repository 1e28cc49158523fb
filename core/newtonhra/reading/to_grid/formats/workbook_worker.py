"""Runs as a process of its own: a workbook on standard input, one sheet as text on standard output.

The workbook library holds a sheet as a dense rectangle and cannot be interrupted. Two far-apart cells in a
tiny file would end the application for want of memory; here they end only this process.

That library also rounds times to milliseconds, and tells neither what is hidden nor which formulas have no
result. Those are read here from the file itself.

The first line of output is JSON: each sheet with whether it is visible. The second is JSON too: the hidden
rows and columns. This file imports nothing of the package, so that it starts quickly.
"""

from __future__ import annotations

import contextlib
import datetime
import io
import json
import math
import posixpath
import re
import sys
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any
from xml.parsers import expat

TOO_LARGE = 3
DAMAGED = 4
MAX_MEMORY = 1_500_000_000
MAX_CELLS = 30_000_000

_CONTROLS = dict.fromkeys([*range(0x1C, 0x20), *b"\n\r\0"], " ")
_NO_RESULT = "\x1e="
_DAY = 86_400
_TIMES = (datetime.date, datetime.time, datetime.timedelta)
_ODS_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(\d+)H(\d+)M(\d+)(\.\d+)?S")
_FIRST_REAL_DAY = 61


@dataclass
class _Details:
    """Rows and columns count from 0, and the hidden ones are spans."""

    hidden_rows: list[tuple[int, int]] = field(default_factory=list)
    hidden_columns: list[tuple[int, int]] = field(default_factory=list)
    no_result: list[tuple[int, int]] = field(default_factory=list)
    serials: Callable[[], list[list[Any]]] | None = None
    """Gives the rows again, with each time as the count of days that is stored."""


def _parse(
    xml: bytes, start: Callable[[str, dict[str, str]], None], text: Callable[[str], None] | None = None
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, given: start(
        tag.rpartition(":")[2], {name.rpartition(":")[2]: value for name, value in given.items()}
    )
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


def _elements(xml: bytes, wanted: str) -> list[dict[str, str]]:
    found: list[dict[str, str]] = []
    _parse(xml, lambda tag, given: found.append(given) if tag == wanted else None)
    return found


def _rows(data: bytes, name: str) -> list[list[Any]]:
    from python_calamine import CalamineWorkbook

    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
    if sheet.end is None:
        return []
    if (sheet.end[0] + 1) * (sheet.end[1] + 1) > MAX_CELLS:
        raise MemoryError
    return sheet.to_python(skip_empty_area=False)


def _xlsx_details(archive: zipfile.ZipFile, name: str) -> _Details:
    book = archive.read("xl/workbook.xml")
    link = next(sheet["id"] for sheet in _elements(book, "sheet") if sheet["name"] == name)
    links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    path = posixpath.join("/xl", next(item["Target"] for item in links if item["Id"] == link))
    xml = archive.read(posixpath.normpath(path).lstrip("/"))

    def without_formats() -> list[list[Any]]:
        with zipfile.ZipFile(bare := io.BytesIO(), "w") as copy:
            for member in archive.namelist():
                copy.writestr(
                    member, "<styleSheet></styleSheet>" if member == "xl/styles.xml" else archive.read(member)
                )
        return _rows(bare.getvalue(), name)

    details = _Details(serials=without_formats)
    if re.search(rb"""hidden=["'][1t]|[<:]f[ >/]|ht=["']0["']|width=["']0["']""", xml):
        results = _scan_xlsx_sheet(xml, details)
        # A program that cannot calculate stores 0 for every formula, and asks to be calculated on opening.
        zeros = b"fullCalcOnLoad" in book and set(results.values()) == {"0"}
        details.no_result = [place for place, result in results.items() if zeros or result is None]
    return details


def _scan_xlsx_sheet(xml: bytes, details: _Details) -> dict[tuple[int, int], str | None]:
    """Notes what is hidden, and gives the stored result of each formula."""
    results: dict[tuple[int, int], str | None] = {}
    row, column, inside, is_text = -1, -1, "", False

    def start(tag: str, given: dict[str, str]) -> None:
        nonlocal row, column, inside, is_text
        inside = tag
        hidden = given.get("hidden") in ("1", "true") or given.get("ht", given.get("width")) == "0"
        if tag == "row":
            row, column = int(given.get("r", row + 2)) - 1, -1
            details.hidden_rows += [(row, row + 1)] * hidden
        elif tag == "col" and hidden:
            details.hidden_columns.append((int(given["min"]) - 1, int(given["max"])))
        elif tag == "c":
            letters = given.get("r", "").rstrip("0123456789")
            place = sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters)))
            column, is_text = place - 1 if letters else column + 1, given.get("t") in ("str", "inlineStr")
        elif tag == "f":
            results.setdefault((row, column), None)
        elif tag in ("v", "is") and is_text and (row, column) in results:
            results[row, column] = ""
        elif tag == "extLst":  # formulas of its own follow, which belong to no cell
            row = -2

    def text(content: str) -> None:
        if inside == "v" and content.strip() and (row, column) in results:
            results[row, column] = content.strip()

    _parse(xml, start, text)
    return {place: result for place, result in results.items() if place[0] >= 0}


def _ods_details(archive: zipfile.ZipFile, name: str) -> _Details:
    details, xml = _Details(), archive.read("content.xml")
    counts, current = {"row": 0, "column": 0, "cell": 0}, False
    rows = range(0)

    def start(tag: str, given: dict[str, str]) -> None:
        nonlocal current, rows
        kind = tag.removeprefix("covered-").removeprefix("table-")
        if tag == "table":
            current = given.get("name") == name
        elif current and kind in counts:
            first = counts[kind]
            counts[kind] += int(given.get(f"number-{'rows' if kind == 'row' else 'columns'}-repeated", 1))
            if kind == "row":
                rows, counts["cell"] = range(first, counts[kind]), 0
            if given.get("visibility", "visible") != "visible":
                (details.hidden_rows if kind == "row" else details.hidden_columns).append(
                    (first, counts[kind])
                )
            if "formula" in given and "value-type" not in given:
                details.no_result += [(row, column) for row in rows for column in range(first, counts[kind])]

    if b"visibility" in xml or b"formula" in xml:
        _parse(xml, start)
    return details


def _xls_details(data: bytes, name: str) -> _Details:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        logfile=io.StringIO(),
        ignore_workbook_corruption=True,
    )
    sheet = book.sheet_by_name(name)
    return _Details(
        [(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden],
        [(column, column + 1) for column, info in sheet.colinfo_map.items() if info.hidden],
        serials=lambda: list(map(sheet.row_values, range(sheet.nrows))),
    )


def _details(data: bytes, name: str) -> _Details:
    if not data.startswith(b"PK"):
        return _xls_details(data, name)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _ods_details(archive, name)
    return _xlsx_details(archive, name) if "xl/workbook.xml" in archive.namelist() else _Details()


def _decimals(serials: list[float]) -> int | None:
    """The decimals of a second, up to 3, on which a whole column lies but for the rounding of its sums."""
    ordered = sorted(set(serials))
    gap = min((b - a for a, b in pairwise(ordered)), default=1.0)
    largest = max(map(abs, ordered))
    noise = (
        max(min(math.ulp(largest) * (16 + len(ordered)), gap / 1000, 1e-4 / _DAY), math.ulp(largest)) * _DAY
    )
    fractions = [serial % 1 * _DAY for serial in ordered]
    return next((k for k in range(4) if all(abs(part - round(part, k)) <= noise for part in fractions)), None)


def _time_texts(cells: list[Any], serials: list[float]) -> Iterator[str]:
    """Each time with the fewest decimals that its stored double allows."""
    decimals = _decimals(serials)
    # A clock that reaches 24:00 comes back as a day of January 1900.
    dated = [isinstance(cell, datetime.date) for cell in cells]
    small = max(serials) < _FIRST_REAL_DAY and any(serial % 1 for serial in serials)
    clock = small or not all(dated)
    for cell, serial, has_date in zip(cells, serials, dated, strict=True):
        days, part = divmod(abs(serial), 1)
        part, digits, slack = part * _DAY, decimals, 2 * math.ulp(serial) * _DAY
        if digits is None:
            digits = next((k for k in range(12) if abs(part - round(part, k)) <= slack), 12)
        whole, rest = divmod(round(part * 10**digits), 10**digits)
        tail = f".{rest:0{digits}}" if rest else ""
        if has_date and not (clock and serial < 366):
            near = datetime.datetime.fromisoformat(cell.isoformat())
            day = (near + datetime.timedelta(seconds=_DAY / 2 - part)).date()
            moment = datetime.datetime.combine(day, datetime.time()) + datetime.timedelta(seconds=whole)
            yield (moment.isoformat() + tail).removesuffix("T00:00:00")
        else:
            yield _clock(serial < 0, int(days) * _DAY + whole) + tail


def _clock(negative: bool, seconds: int) -> str:
    return f"{'-' * negative}{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _restore_times(rows: list[list[Any]], serials: Callable[[], list[list[Any]]]) -> None:
    places: dict[int, list[int]] = {}
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, _TIMES):
                places.setdefault(column, []).append(index)
    stored = serials() if places else []
    for column, indices in places.items():
        indices = [index for index in indices if isinstance(stored[index][column], int | float)]
        if indices:
            cells, days = ([table[index][column] for index in indices] for table in (rows, stored))
            for index, text in zip(indices, _time_texts(cells, days), strict=True):
                rows[index][column] = text


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        if cell[:1] in "-P" and (span := _ODS_DURATION.fullmatch(cell)):
            days, hours, minutes, seconds = (int(part or 0) for part in span.groups()[1:5])
            return _clock(bool(span[1]), days * _DAY + hours * 3600 + minutes * 60 + seconds) + (
                span[6] or ""
            )
        return cell.translate(_CONTROLS).strip()
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, int | float):
        return "\x1e" + repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.timedelta):
        seconds, micro = divmod(abs(cell) // datetime.timedelta(microseconds=1), 10**6)
        return f"{_clock(cell.days < 0, seconds)}.{micro:06}"
    return _NO_RESULT if cell is None else cell.isoformat()


def _write_sheet(index: int, max_bytes: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    data = sys.stdin.buffer.read()
    listed = CalamineWorkbook.from_filelike(io.BytesIO(data)).sheets_metadata
    sheets = [sheet for sheet in listed if sheet.typ == SheetTypeEnum.WorkSheet]
    listing = [[sheet.name, sheet.visible == SheetVisibleEnum.Visible] for sheet in sheets]
    write = sys.stdout.buffer.write
    written = write(json.dumps(listing).encode() + b"\n")
    if not 0 <= index < len(sheets):
        return 0
    rows, details = _rows(data, sheets[index].name), _details(data, sheets[index].name)
    if details.serials:
        _restore_times(rows, details.serials)
    for row, column in details.no_result:
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = None
    width = max(map(len, rows), default=0)
    write(json.dumps([details.hidden_rows, details.hidden_columns]).encode() + b"\n")
    for line in rows:
        cells = [*map(_text, line), *[""] * (width - len(line))]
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
