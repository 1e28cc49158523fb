"""Text as a grid."""

from __future__ import annotations

import re

from ...errors import InputError
from ...progress import Progress
from ..report import batches
from ..spelling import STORED, Kinds, count_quantities, shape
from .delimiters import guess_delimiter
from .grid import FILLER, Grid, lined_grid
from .settings import GridSettings
from .splitting import CELL_BREAK, opens_quote, split_lines, splitter, unify_line_ends

_SEP_LINE = re.compile(r'"?sep=([^\n])"?[,;\t ]*(?:\n|$)', re.IGNORECASE)
_OTHER_FORMAT = re.compile(r'\s*(?:(<\?xml|<!doctype|<html|<table)|\{\s*"|\[\s*[\[{])', re.IGNORECASE)
_LONGEST_QUOTE = 100


def text_grid(text: str, settings: GridSettings, progress: Progress) -> Grid:
    text = unify_line_ends(text).replace("\ufeff", "")
    for control in (*STORED, CELL_BREAK):
        if control in text:
            text = text.replace(control, "\ufffd")
    if other := _OTHER_FORMAT.match(text):
        raise InputError(
            f"This is {'HTML or XML' if other[1] else 'JSON'}, not a table. Save it as CSV or xlsx."
        )
    lines = split_lines(text, settings.first_line, settings.last_line, progress)
    declared = _SEP_LINE.match(text)
    if declared and (settings.first_line or 1) == 1:
        lines[0] = ""
    delimiter = settings.delimiter or (
        declared[1] if declared else guess_delimiter(lines, settings, progress)
    )
    continued = (
        _join_quoted_lines(lines, delimiter, progress) if '"' in text and delimiter not in " \n" else []
    )
    grid = lined_grid(lines, delimiter, settings.numbered(lines), "line", settings.missing, progress)
    for index in continued:
        grid.signatures[index] = FILLER
    return grid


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
