"""Which layout a file has, and which of its tables is meant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ...arithmetic import quoted
from ...errors import InputError
from ...progress import Progress, silent
from ..options import DEFAULT_OPTIONS, ReadOptions
from ..report import Report, joined
from ..to_columns import Column
from ..to_grid import Page, Source, file_pages, text_pages
from .axis_lines import with_axis_lines
from .contents import LAYOUTS, PLAIN, POSSIBLE, Reading, TwoWayFile, TwoWayTable
from .headed import under_headings
from .lists import long_form, titled_blocks
from .stretches import Converter, find_stretches

_FIRST_LINES = 2_500
"""Enough to tell the layout of the largest square table."""
_HINT_LINES = 400
_LONG_FILE = 1_000_000


def read_two_way(
    source: Source,
    options: ReadOptions = DEFAULT_OPTIONS,
    layout: str | None = None,
    z: Column | None = None,
    progress: Progress = silent,
) -> TwoWayFile:
    """Read the two-way tables of a file, or of standard input for ``"-"``.

    ``layout`` is a key of ``LAYOUTS``. ``options.x``, ``options.y`` and ``z`` name the columns of the long
    form. ``z`` or ``options.table`` chooses among several tables.
    """
    return _read(_pages(source, None, options, progress), options, layout, z, progress)


def read_two_way_text(
    text: str,
    options: ReadOptions = DEFAULT_OPTIONS,
    layout: str | None = None,
    z: Column | None = None,
    progress: Progress = silent,
) -> TwoWayFile:
    """:func:`read_two_way` for typed or pasted text."""
    return _read(_pages(None, text, options, progress), options, layout, z, progress)


def find_two_way(given: Path | str, insist: bool = False, progress: Progress = silent) -> TwoWayFile | None:
    """For a user who has no options to give: the tables of a file, or of text if ``given`` is no path.

    ``None`` unless it is plainly two-way, or ``insist``. Where it can be read in two ways, the tables of
    both are given, with a warning.
    """
    source, text = (given, None) if isinstance(given, Path) else (None, given)
    try:
        if not insist and source is not None and not source.is_file():
            return None  # a pipe can be read only once
        is_long = (source.stat().st_size if source and source.is_file() else len(text or "")) > _LONG_FILE
        options = ReadOptions(last_line=_FIRST_LINES) if is_long and not insist else DEFAULT_OPTIONS
        pages = _pages(source, text, options, progress)
        converter = Converter(DEFAULT_OPTIONS, Report(), progress)
        readings = _best(_readings(pages, converter, None))
    except InputError:
        if insist:
            raise
        return None
    if not insist and readings[0].certainty < PLAIN:
        return None
    if options is not DEFAULT_OPTIONS:
        return find_two_way(given, True, progress)
    ways = [reading.tables() for reading in readings]
    if readings[0].obstacle and readings[0].layout == "axes":
        converter.options = ReadOptions(transpose=True)
        ways.append(readings[0].tables())
    if len(ways) > 1:
        converter.report.warnings.append("The file can be read in two ways, and both are among the tables.")
        ways = [
            [replace(t, names=(*t.names[:2], f"{t.names[2]}, reading {number}")) for t in tables]
            for number, tables in enumerate(ways, 1)
        ]
    return _file([table for tables in ways for table in tables], readings[0], pages, converter.report, True)


def two_way_hint(page: Page) -> str:
    """For the ordinary commands: a sentence if the page plainly looks like a two-way table, or nothing."""
    try:
        readings = _readings([page], Converter(DEFAULT_OPTIONS, Report(), silent), None, _HINT_LINES)
    except InputError:
        return ""
    plain = next((reading for reading in readings if reading.certainty == PLAIN), None)
    if plain is None:
        return ""
    return (
        f"This looks like a two-way table, with {LAYOUTS[plain.layout]}. "
        "To look values up in it by both x and y, use newtonhra surface."
    )


def _pages(source: Source | None, text: str | None, options: ReadOptions, progress: Progress) -> list[Page]:
    settings = replace(options.for_grid, transpose=False, needs_pairs=True)
    return list(
        text_pages(text or "", settings, progress)
        if source is None
        else file_pages(source, settings, progress)
    )


def _readings(
    pages: Iterable[Page], converter: Converter, z: Column | None, lines: int | None = None
) -> list[Reading]:
    stretches = [stretch for page in pages for stretch in find_stretches(page, converter.progress, lines)]
    found = (
        with_axis_lines(stretches, converter),
        under_headings(stretches, converter),
        titled_blocks(stretches, converter, z),
        long_form(stretches, converter, z),
    )
    return [reading for reading in found if reading]


def _best(readings: Sequence[Reading]) -> list[Reading]:
    """The most certain readings. Of several plain ones, the first has explained the most lines."""
    certainty = max((reading.certainty for reading in readings), default=POSSIBLE)
    if certainty == POSSIBLE:
        ways = joined(
            [f"--layout {reading.layout} for {LAYOUTS[reading.layout]}" for reading in readings], "or"
        )
        raise InputError(
            f"This does not look like a two-way table. If it is one, give {ways}."
            if readings
            else f"There is no two-way table here. One has {joined(list(LAYOUTS.values()), 'or')}."
        )
    best = [reading for reading in readings if reading.certainty == certainty]
    return best[:1] if certainty == PLAIN else best


def _read(
    pages: list[Page], options: ReadOptions, layout: str | None, z: Column | None, progress: Progress
) -> TwoWayFile:
    if layout is not None and layout not in LAYOUTS:
        raise InputError(f"The layout is {joined(list(LAYOUTS), 'or')}, not {quoted(str(layout))}.")
    if len(options.y) > 1 or options.dy:
        raise InputError("A two-way table has one --y and no --dy. Choose its values with --z.")
    converter = Converter(options, Report(), progress)
    readings = _readings(pages, converter, z)
    layout = layout or ("long" if options.y else None)
    if layout is not None:
        readings = [reading for reading in readings if reading.layout == layout]
        if not readings:
            raise InputError(
                f"There is no table here with {LAYOUTS[layout]}. Try another --layout, or --lines."
            )
    else:
        named = [
            reading for reading in readings if reading.layout in ("long", "blocks") and options.x is not None
        ]
        if all(reading.certainty == POSSIBLE for reading in readings):
            for reading in readings:
                if reading.obstacle:
                    raise reading.obstacle
        if options.x is not None and not named:
            raise InputError(
                "--x names a column of the long form or of titled blocks. To swap x and y, "
                "give --transpose yes."
            )
        readings = _best(named or readings)
    if len(readings) > 1:
        ways = joined(
            [f"--layout {reading.layout} for {LAYOUTS[reading.layout]}" for reading in readings], "or"
        )
        raise InputError(f"The file can be read in more than one way. Give {ways}.")
    reading = readings[0]
    if reading.obstacle:
        raise reading.obstacle
    tables = reading.tables()
    if options.transpose and reading.layout != "axes":
        tables = [table.transposed() for table in tables]
    found = _file(tables, reading, pages, converter.report, layout is None or reading.layout != "grid")
    return _with_choice(found, options.table, z if reading.layout in ("grid", "axes") else None)


def _file(
    tables: list[TwoWayTable], reading: Reading, pages: list[Page], report: Report, doubts: bool
) -> TwoWayFile:
    notes = [*pages[0].report.notes, f"The layout is {LAYOUTS[reading.layout]}.", *report.notes]
    # A page warns that only one sheet was read, but here all are.
    warnings = [warning for page in pages for warning in page.report.warnings if "--sheet" not in warning]
    warnings += [
        f"The sheet {quoted(page.sheet or '')} has hidden rows or columns, which were read like the others."
        for page in pages
        if page.grid.hidden_rows or page.grid.hidden_columns
    ]
    warnings += report.warnings + [reading.doubt] * bool(doubts and reading.doubt)
    return TwoWayFile(
        tuple(tables), reading.layout, tuple(dict.fromkeys(notes)), tuple(dict.fromkeys(warnings))
    )


def _with_choice(found: TwoWayFile, number: int | str | None, name: Column | None) -> TwoWayFile:
    if isinstance(number, str):
        number, name = None, number
    if name is not None:
        titles = [table.names[2].lower() for table in found.tables]
        wanted = str(name).lower()
        matching = [k for k, t in enumerate(titles) if t == wanted] or [
            k for k, t in enumerate(titles) if wanted in t
        ]
        if len(matching) != 1:
            raise InputError(
                f"{quoted(str(name))} does not name one table. Give --table one of: {found.listing}."
            )
        return replace(found, chosen=matching[0])
    if number is not None:
        if number > len(found.tables):
            raise InputError(f"There is no table {number}. Give --table one of: {found.listing}.")
        return replace(found, chosen=number - 1)
    if len(found.tables) == 1:
        return found
    warning = (
        f"The file holds {len(found.tables):,} tables, and the first was read. "
        f"Choose with --table: {found.listing}."
    )
    return replace(found, warnings=(*found.warnings, warning))
