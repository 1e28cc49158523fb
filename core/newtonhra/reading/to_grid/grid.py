"""Lines with a delimiter and a signature each: the one shape in which every format reaches the reader."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..errors import InputError, LimitError
from ..progress import Progress
from .cells import EMPTY, Kinds, count_quantities, shape
from .delimiters import guess_delimiter
from .numerals import STORED
from .options import ReadOptions
from .report import Places, batches, listed_numbers
from .splitting import (
    CELL_BREAK,
    COMMENT,
    MAX_COLUMNS,
    RULE,
    Splitter,
    opens_quote,
    split_lines,
    splitter,
    unify_line_ends,
)

BLANK = ""
REMARK = "#"
FILLER = "-"
"""A ruled line, Excel's ``sep=`` line, or the rest of a cell that started on an earlier line."""
NO_ROW = (BLANK, REMARK, FILLER)

_SEP_LINE = re.compile(r'"?sep=([^\n])"?[,;\t ]*(?:\n|$)', re.IGNORECASE)
_OTHER_FORMAT = re.compile(r'\s*(?:(<\?xml|<!doctype|<html|<table)|\{\s*"|\[\s*[\[{])', re.IGNORECASE)
_CACHED_SHAPES = 20_000
_LONGEST_QUOTE = 100


@dataclass
class Grid:
    """Cells are cut from their line on demand, so that the columns nobody chose cost no memory."""

    lines: list[str]
    delimiter: str
    signatures: list[str]
    first_number: int = 1
    word: str = "line"
    split: Splitter = field(init=False)

    def __post_init__(self) -> None:
        self.split = splitter(self.delimiter)

    def cells(self, index: int) -> list[str]:
        return self.split(self.lines[index])

    def number(self, index: int) -> int:
        return index + self.first_number

    def place(self, index: int) -> str:
        return f"{self.word} {self.number(index)}"

    def places(self, indices: Sequence[int]) -> Places:
        return Places([index + self.first_number for index in indices], self.word)

    def listed(self, indices: Sequence[int]) -> str:
        return listed_numbers(map(self.number, indices), self.word)

    def span(self, rows: Sequence[int]) -> str:
        """``lines 5 to 221``, from the first of these rows to the last."""
        first, last = self.number(rows[0]), self.number(rows[-1])
        return f"{self.word}s {first} to {last}" if first != last else self.place(rows[0])


def text_grid(text: str, options: ReadOptions, progress: Progress) -> Grid:
    text = unify_line_ends(text).replace("\ufeff", "")
    for control in (*STORED, CELL_BREAK):
        if control in text:
            text = text.replace(control, "\ufffd")
    if other := _OTHER_FORMAT.match(text):
        raise InputError(
            f"This is {'HTML or XML' if other[1] else 'JSON'}, not a table. Save it as CSV or xlsx."
        )
    lines = split_lines(text, options.first_line, options.last_line, progress)
    declared = _SEP_LINE.match(text)
    if declared and (options.first_line or 1) == 1:
        lines[0] = ""
    delimiter = options.delimiter or (declared[1] if declared else guess_delimiter(lines, options, progress))
    continued = (
        _join_quoted_lines(lines, delimiter, progress) if '"' in text and delimiter not in " \n" else []
    )
    grid = lined_grid(lines, delimiter, options, progress, options.first_line or 1, "line")
    for index in continued:
        grid.signatures[index] = FILLER
    return grid


def stored_grid(text: str, options: ReadOptions, progress: Progress, word: str = "row") -> Grid:
    """The grid of a sheet or an array, from rows whose cells are joined by ``CELL_BREAK``."""
    lines = split_lines(text, options.first_line, options.last_line, progress)
    return lined_grid(lines, CELL_BREAK, options, progress, options.first_line or 1, word)


def lined_grid(
    lines: list[str], delimiter: str, options: ReadOptions, progress: Progress, first_number: int, word: str
) -> Grid:
    grid = Grid(lines, delimiter, [], first_number, word)
    kinds = Kinds(options.missing)
    known: dict[str, str] = {}
    width = sum(map(len, lines)) // (10 * len(lines) + 1)
    for batch in batches(len(lines), progress, "Reading the layout", width):
        for line in shape("\n".join(lines[batch])).split("\n"):
            signature = known.get(line)
            if signature is None:
                signature = _signature(line, grid, kinds)
                if len(known) < _CACHED_SHAPES and len(line) < 500:
                    known[line] = signature
            grid.signatures.append(signature)
    return grid


def _signature(line: str, grid: Grid, kinds: Kinds) -> str:
    if COMMENT.match(line):
        return REMARK
    if RULE.fullmatch(line):
        return FILLER
    cells = grid.split(line)
    if len(cells) > MAX_COLUMNS:
        raise LimitError(
            f"A table takes at most {MAX_COLUMNS:,} columns, and {grid.place(len(grid.signatures))} "
            "has more. Put one node on each line."
        )
    signature = kinds.signature(cells)
    return sys.intern(signature) if signature.strip(EMPTY) else BLANK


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
