"""Text as a grid: by its delimiter, by fixed widths, or as the format that it turns out to be."""

from __future__ import annotations

import re

from ...errors import InputError
from ...progress import Progress
from ..report import Report, batches
from ..spelling import STORED, Kinds, count_quantities, shape
from .delimiters import DELIMITERS, ONE_COLUMN, guess_delimiter
from .fixed_widths import flag_splitter, recognise_widths, row_shapes, width_splitter
from .formats import (
    NamedTable,
    are_records,
    grid_of,
    horizons_table,
    is_horizons,
    is_sp3,
    record_table,
    sp3_tables,
)
from .grid import FILLER, lined_grid
from .page import SHOWN_LINES, Page
from .settings import GridSettings
from .splitting import CELL_BREAK, opens_quote, split_lines, splitter, unify_line_ends

_SEP_LINE = re.compile(r'"?sep=([^\n])"?[,;\t ]*(?:\n|$)', re.IGNORECASE)
_OTHER_FORMAT = re.compile(r'\s*(?:(<\?xml|<!doctype|<html|<table)|\{\s*"|\[\s*[\[{])', re.IGNORECASE)
_MORNING = re.compile(r"(?<=:\d\d) Am\b")
_AFTERNOON = re.compile(r":\d\d Pm\b")
_LONGEST_QUOTE = 100


def text_page(
    text: str, settings: GridSettings, report: Report, progress: Progress, guessed: str = ""
) -> Page:
    """``guessed`` is the delimiter, where the text is only a part of the file that showed it."""
    text = unify_line_ends(text).replace("\ufeff", "")
    for control in (*STORED, CELL_BREAK):
        if control in text:
            text = text.replace(control, "\ufffd")
    if other := _OTHER_FORMAT.match(text):
        raise InputError(
            f"This is {'HTML or XML' if other[1] else 'JSON'}, not a table. Save it as CSV or xlsx."
        )
    lines = split_lines(text, settings.first_line, settings.last_line, progress)
    if tables := _named_tables(text, lines, settings, report, progress):
        shown = list(zip(settings.numbered(lines), lines[:SHOWN_LINES], strict=False))
        return Page(grid_of(tables, settings.missing, progress), report, source_lines=shown)
    declared = _SEP_LINE.match(text)
    if declared and (settings.first_line or 1) == 1:
        lines[0] = ""
    stated = " " if settings.widths else settings.delimiter or (declared and declared[1])
    delimiter = stated or guessed or guess_delimiter(lines, settings, progress)
    if "Am" in text and "Pm" in text and _AFTERNOON.search(text):  # alone, Am is a flag
        lines = [_MORNING.sub(" AM", line) for line in lines]
    quoted = '"' in text and delimiter not in " \n"
    continued = _join_quoted_lines(lines, delimiter, progress) if quoted else []
    widths, split = settings.widths, None
    if delimiter in (" ", ONE_COLUMN) and not widths:
        shapes = row_shapes(lines)
        widths = () if stated else recognise_widths(shapes)
        split = flag_splitter(shapes) if delimiter == " " else None
    if widths:
        delimiter, split = " ", width_splitter(widths, given=bool(settings.widths))
        report.notes.append(f"Columns have the fixed widths {','.join(map(str, widths))} (--widths).")
    elif delimiter != ONE_COLUMN:
        names = {mark: name + "s" for name, mark in DELIMITERS.items()}
        report.notes.append(f"Columns are separated by {names.get(delimiter, repr(delimiter))}.")
    grid = lined_grid(lines, delimiter, settings.numbered(lines), "line", settings.missing, progress, split)
    grid.widths = widths
    for index in continued:
        grid.signatures[index] = FILLER
    return Page(grid, report)


def _named_tables(
    text: str, lines: list[str], settings: GridSettings, report: Report, progress: Progress
) -> list[NamedTable]:
    """The tables of a format that is more than rows of cells, unless the user said how to split its lines."""
    numbers = settings.numbered(lines)
    if settings.delimiter or settings.widths:
        return []
    if "\u00a0" in text:  # as a web page gives the blanks of aligned text
        text, lines = text.replace("\u00a0", " "), [line.replace("\u00a0", " ") for line in lines]
    if is_sp3(text):
        return sp3_tables(lines, numbers, report, progress)
    if is_horizons(text):
        table = horizons_table(split_lines(text, None, None, progress), numbers, report, progress)
        return [table] if table else []
    if are_records(lines):
        report.notes.append("Rows were put together from NAME=value.")
        return [record_table(zip(numbers, lines, strict=True))]
    return []


def _join_quoted_lines(lines: list[str], delimiter: str, progress: Progress) -> list[int]:
    """Move each quoted cell that spans lines onto its first line, and return the lines so emptied."""
    emptied: list[int] = []
    split, kinds = splitter(delimiter), Kinds()

    def is_data(line: str) -> bool:
        return count_quantities(kinds.signature(split(shape(line.partition('"')[0])))) >= 2

    for batch in batches(len(lines), progress, "Reading quoted cells"):
        for start in range(batch.start, batch.stop):
            if not lines[start].count('"') % 2 or not opens_quote(lines[start], delimiter):
                continue
            for end in range(start + 1, min(start + _LONGEST_QUOTE, len(lines))):
                if is_data(lines[end]):  # a stray quote must not swallow rows
                    break
                if lines[end].count('"') % 2:
                    whole = " ".join(lines[start : end + 1])
                    if not opens_quote(whole, delimiter):
                        lines[start : end + 1] = [whole] + [""] * (end - start)
                        emptied += range(start + 1, end + 1)
                    break
    return emptied
