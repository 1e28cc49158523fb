"""JPL Horizons output: the rows between $$SOE and $$EOE, as an observer's table, vectors or elements."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile

from ....arithmetic import quoted
from ....errors import InputError
from ....progress import Progress
from ...report import Report, batches, joined
from .named_tables import NamedTable
from .records import is_record_line, record_table

Lines = Sequence[tuple[int, str]]

_START = re.compile(r"^ *\$\$SOE *$", re.MULTILINE)
_TIMES = re.compile(r" *(b? ?\d{4}-\w{2,3}-\d\d \d\d:\d\d[\d:.]*)? *(\d{6,7}\.\d+)?")
_STATE_START = re.compile(r" *\d+\.\d* += ")
_SEXAGESIMAL = re.compile(r"([-+]?)(\d\d) (\d\d) (\d\d(?:\.(\d*))?)")
_VALUE = re.compile(rf"{_SEXAGESIMAL.pattern}(?!\S)|\S+")
_TWO_NAMES = re.compile(r"(.+?)_+(\(.*\))_+([^_].*)")
_SLASHED_NAMES = re.compile(r"(\w+(?:-\w+)+)/(.+)")


def is_horizons(text: str) -> bool:
    return "$$SOE" in text and _START.search(text) is not None


def horizons_table(
    lines: Sequence[str], wanted: range, report: Report, progress: Progress
) -> NamedTable | None:
    """``wanted`` numbers the lines that may become rows. None if the rows are those of a plain table."""
    starts = [index for index, line in enumerate(lines) if line.strip() == "$$SOE"]
    ends = [index for index, line in enumerate(lines) if line.strip() == "$$EOE"]
    start = starts[min(sum(end < wanted.start for end in ends), len(starts) - 1)]
    inside = takewhile(lambda item: item[1].strip() != "$$EOE", enumerate(lines[start + 1 :], start + 2))
    body = [
        (k, line) for k, line in inside if line.strip() and not line.lstrip().startswith(">") and k in wanted
    ]
    if not body:
        raise InputError(f"There are no rows: none was read after $$SOE in line {start + 1}.")
    if sum(index in wanted for index in starts) > 1:
        report.warnings.append(
            f"The file holds several ephemerides, and that from line {start + 1} was read. "
            "Choose with --lines."
        )
    heading = _heading(lines[:start])
    if _STATE_START.match(body[0][1]):
        table = _states(heading, body, progress)
    else:
        number, header = heading[-1] if heading else (start + 1, "")
        commas = "," in body[0][1]
        if not commas and not _observer_names(header):
            return None
        table = NamedTable(_comma_cells(header) if commas else _observer_names(header), number)
        for batch in batches(len(body), progress, "Reading the ephemeris"):
            table.rows += [
                (k, (_comma_cells if commas else _observer_cells)(line)) for k, line in body[batch]
            ]
        table.names = [re.sub(r"(?<=\w|\.)_+(\([^)]*\))$", r" \1", name) for name in table.names]
    _check_widths(table)
    report.notes.append("This is output of JPL Horizons.")
    _join_sexagesimals(table, report)
    return table


def _heading(above: Sequence[str]) -> Lines:
    """The lines of names: the last before $$SOE, and those above it up to a rule."""
    found: list[tuple[int, str]] = []
    for number in range(len(above), 0, -1):
        if above[number - 1].strip("* "):
            found.insert(0, (number, above[number - 1]))
        elif found:
            break
    return found


def _comma_cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.rstrip().removesuffix(",").split(",")]


def _states(heading: Lines, body: Lines, progress: Progress) -> NamedTable:
    """Vectors and elements: a line for the time, then lines of values, with or without their names."""
    words = " ".join(line for _, line in heading).split()
    first = max((k for k, word in enumerate(words) if word.startswith("JD")), default=None)
    leads = ["JD" if first is None else words[first], "Calendar Date"]
    progress(0.0, "Reading the ephemeris")
    for number, line in body:
        if not is_record_line(line):
            raise InputError(
                f"Line {number} is not made of NAME=value or of numbers: {quoted(line.strip())}."
            )
    if any("=" in line and not _STATE_START.match(line) for _, line in body[:2]):
        return record_table(body, leads)
    table = record_table([item for item in body if _STATE_START.match(item[1])], leads)
    table.names += [] if first is None else [word for word in words[first + 1 :] if word not in table.names]
    rows = iter(table.rows)
    for _, line in body:
        if _STATE_START.match(line):
            cells = next(rows)[1]
        else:
            cells += line.split()
    return table


def _observer_names(header: str) -> list[str]:
    """Horizons writes one heading, such as R.A._(ICRF)_DEC, over two values."""
    words = header.split()
    times = list(takewhile(lambda word: word.startswith("Date_"), words))
    names = []
    for word in words[len(times) :]:
        if both := _TWO_NAMES.fullmatch(word):
            names += [f"{both[1]} {both[2]}", f"{both[3]} {both[2]}"]
        else:
            names += slashed.groups() if (slashed := _SLASHED_NAMES.fullmatch(word)) else [word]
    return [times[0], "flags", *names, *times[1:]] if times else []


def _observer_cells(line: str) -> list[str]:
    """The time, its flags for sun and moon, the values, and last a second form of the time."""
    match = _TIMES.match(line)
    assert match is not None
    first, *second = [time for time in match.groups() if time] or [""]
    values = [value[0] for value in _VALUE.finditer(re.sub(r"(?<=[\d.])/", " ", line[match.end() :]))]
    flags = list(takewhile(lambda value: len(value) <= 2 and not any(map(str.isdigit, value)), values))
    return [first, "".join(flags), *values[len(flags) :], *second]


def _check_widths(table: NamedTable) -> None:
    named = len(table.names) > 2 or any(len(cells) <= 2 for _, cells in table.rows[:1])
    width = len(table.names) if named and table.names else len(table.rows[0][1])
    for number, cells in table.rows:
        if len(cells) != width:
            raise InputError(
                f"Line {number} of this Horizons output has {len(cells)} cells where {width} are expected: "
                f"{quoted(' '.join(cells))}. To read it as a plain table, give --delimiter."
            )
    table.names += [""] * (width - len(table.names))


def _join_sexagesimals(table: NamedTable, report: Report) -> None:
    """Four more decimals than the seconds have are enough to give back every digit of those."""
    columns: set[int] = set()
    for _, cells in table.rows:
        for column, cell in enumerate(cells):
            if " " in cell and (match := _SEXAGESIMAL.fullmatch(cell)):
                seconds = int(match[2]) * 3600 + int(match[3]) * 60 + Decimal(match[4])
                cells[column] = f"{match[1]}{seconds / 3600:.{len(match[5] or '') + 4}f}"
                columns.add(column)
    if columns:
        names = joined([quoted(table.names[column] or f"column {column + 1}") for column in sorted(columns)])
        report.notes.append(
            f"Minutes and seconds became decimals of the hours or degrees before them, in {names}."
        )
