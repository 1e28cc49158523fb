"""Text into lines, and one line into cells."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from ...errors import InputError, LimitError
from ...limits import MAX_ROWS
from ...progress import Progress
from ..spelling import MONTH, SPREADSHEET_ERROR

Splitter = Callable[[str], list[str]]

CELL_BREAK = "\x1f"
"""Parts the cells of a workbook or an array, which have no delimiter of their own."""

MAX_COLUMNS = 16_384
MAX_LINE_LENGTH = 5_000_000
MAX_FILLED_LINES = MAX_ROWS + 100_000
"""Room for titles, comments and repeated headers around a table of the largest size."""
_MAX_LINES = 3 * MAX_FILLED_LINES
_BLOCK = 1 << 18

BLANKS = " \t\f\v\0\u00a0\u2007\u2009\u202f\u3000"
COMMENT = re.compile(
    rf"\s*(?:(?!{SPREADSHEET_ERROR}|#{{3,}}[,;\t|\x1f])(?:#|%|//|!|```)"
    r"|\(?\d+ (?:rows?|records?)\b[a-z ]*[.)]?\s*$)"
)
RULE = re.compile(r"(?=.*?[-=_~─━═]{3})[-=_~+|:,;\s─-╿]+")

_SPACED_CELL = re.compile(
    r'"((?:[^"]|"")*+)"(?!\S)|('
    rf"(?:\d\d?\.? {MONTH}\.?|{MONTH}\.? \d\d?,?) \d{{4}}(?!\S)|\d{{4}} {MONTH} \d\d?(?!\S)"
    r"|\S{0,11}\d:\d\d[\d:.,]*+(?: (?!(?-i:Am))[ap]\.?m\.?(?!\S))?(?: (?:UTC|GMT|[+-]\d\d:\d\d)(?!\S))?(?!\S)"
    r"|[-+−]?\d{1,3}(?:[\u00a0\u2009\u202f]\d{3}(?!\d))+\S*"
    r"|\S+)",
    re.IGNORECASE,
)
_TRAILING_REMARK = re.compile(r"(?<=\d) +# .*")
_ONLY_NUMBERS = re.compile(r"[-+.,\deEdD \t]*", re.ASCII)


def split_lines(text: str, first: int | None, last: int | None, progress: Progress) -> list[str]:
    """The lines in the range. They are cut block by block, so that too many are refused before they exist."""
    lines: list[str] = []
    skip, seen, filled, position = (first or 1) - 1, 0, 0, 0
    while position < len(text) and (last is None or seen < last):
        progress(position / len(text), "Reading lines")
        end = text.find("\n", position + _BLOCK)
        end = len(text) - text.endswith("\n") if end < 0 else end
        if end - position > MAX_LINE_LENGTH + _BLOCK:
            number = seen + text.count("\n", position, end) + 1
            raise LimitError(
                f"Line {number} has more than {MAX_LINE_LENGTH:,} characters. Put one row on each line."
            )
        block = text[position:end].split("\n")
        wanted = block[max(skip - seen, 0) : None if last is None else last - seen]
        lines += wanted
        filled += len(wanted) - wanted.count("")
        if filled > MAX_FILLED_LINES or len(lines) > _MAX_LINES:
            raise LimitError(
                f"A table takes at most {MAX_ROWS:,} rows, and this file has more lines than that. "
                "Read a part of it with --lines A:B, or split it."
            )
        seen, position = seen + len(block), end + 1
    if skip and skip >= seen:
        raise InputError(f"The line range (--lines) starts at {first}, but the last line is {seen}.")
    return lines


def unify_line_ends(text: str) -> str:
    for end in ("\r\n", "\r", "\x85", "\u2028"):
        if end[0] in text:
            text = text.replace(end, "\n")
    return text


@cache
def splitter(delimiter: str) -> Splitter:
    if delimiter == " ":
        return split_at_blanks
    if delimiter == CELL_BREAK:
        return lambda line: line.split(CELL_BREAK)

    special = re.compile(f'["{BLANKS.replace(delimiter, "")}]').search

    def split(line: str) -> list[str]:
        if not special(line):
            return line.split(delimiter, MAX_COLUMNS)
        if delimiter == "|":
            line = _without_frame(line)
        if " # " in line and delimiter not in line[line.index(" # ") :] and '"' not in line:
            line = _TRAILING_REMARK.sub("", line)
        if '"' in line:
            return _split_quoted(line, delimiter)
        return [cell.strip(BLANKS) for cell in line.split(delimiter, MAX_COLUMNS)]

    return split


def _without_frame(line: str) -> str:
    """A Markdown table has a bar at both ends of each row."""
    framed = line.strip(BLANKS)
    return framed[1:-1] if framed.startswith("| ") and framed.endswith("|") else line


@cache
def _quoted_cell(delimiter: str) -> re.Pattern[str]:
    mark, pad = re.escape(delimiter), " " if delimiter == "\t" else r" \t"
    return re.compile(rf'(?:^|{mark})(?:[{pad}]*+"((?:[^"]|"")*+)"[{pad}]*+(?={mark}|\Z)|([^{mark}]*))')


def _split_quoted(line: str, delimiter: str) -> list[str]:
    """Unlike ``csv``, this leaves a misplaced quote in its cell: ``"1"2`` must not become 12."""
    if line.startswith(delimiter):
        line = " " + line
    return [
        (inner.replace('""', '"') or bare).strip(BLANKS)
        for inner, bare in _quoted_cell(delimiter).findall(line)
    ]


def opens_quote(line: str, delimiter: str) -> bool:
    return any(bare.lstrip(" ").startswith('"') for _, bare in _quoted_cell(delimiter).findall(" " + line))


def split_at_blanks(line: str) -> list[str]:
    if _ONLY_NUMBERS.fullmatch(line):
        return line.split(None, MAX_COLUMNS)
    return [inner.replace('""', '"').strip() or bare for inner, bare in _SPACED_CELL.findall(line)]


def cell_spans(line: str) -> list[tuple[int, int]]:
    """Where each cell of a line of space-separated columns starts and ends."""
    return [match.span() for match in _SPACED_CELL.finditer(line.expandtabs())]
