"""Lines with a delimiter and a signature each: the one shape in which every format reaches the reader."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...errors import LimitError
from ...progress import Progress
from ..report import Places, batches, compact, listed_numbers
from ..spelling import EMPTY, Kinds, shape
from .regular_lines import RegularLines
from .splitting import (
    CELL_BREAK,
    COMMENT,
    MAX_COLUMNS,
    RULE,
    Splitter,
    splitter,
)

BLANK = ""
REMARK = "#"
FILLER = "-"
"""A ruled line, Excel's ``sep=`` line, or the rest of a cell that started on an earlier line."""
NO_ROW = (BLANK, REMARK, FILLER)

_CACHED_SHAPES = 20_000


@dataclass
class Grid:
    """Cells are cut from their line on demand, so that the columns nobody chose cost no memory."""

    lines: list[str]
    delimiter: str
    signatures: list[str]
    numbers: Sequence[int]
    """Where each line stands in the file."""
    split: Splitter = field(repr=False)
    word: str = "line"
    hidden_columns: frozenset[int] = frozenset()
    float_types: tuple[str, ...] = ()
    """For each column of an array, its type if that is one of floats."""
    hidden_rows: frozenset[int] = frozenset()
    """By their numbers."""
    widths: tuple[int, ...] = ()
    """Where columns are told by their places in the line."""
    known_tables: tuple[tuple[str, range], ...] = ()
    """Where the format says so: the title and the rows of each table, whose header is the line above them."""
    regular: RegularLines | None = field(default=None, repr=False)
    """In an abridged grid: the lines that were left out. They count with the line before them."""

    def cells(self, index: int) -> list[str]:
        return self.split(self.lines[index])

    def number(self, index: int) -> int:
        return self.numbers[index]

    def place(self, index: int) -> str:
        return f"{self.word} {self.number(index)}"

    def places(self, indices: Sequence[int] | None = None) -> Places:
        numbers = self.numbers if indices is None else list(map(self.number, indices))
        return Places(
            numbers if self.regular is None else compact(self.regular.with_left_out(numbers)), self.word
        )

    def count(self, indices: Sequence[int]) -> int:
        """How many lines of the file these stand for."""
        if self.regular is None:
            return len(indices)
        return len(indices) + sum(self.regular.left_out.get(self.numbers[index], 0) for index in indices)

    def whole_columns(self, cells: Mapping[int, Sequence[str]]) -> dict[int, Sequence[str]]:
        """Columns with a cell for each of the grid's lines, completed by those that were left out."""
        return dict(cells) if self.regular is None else self.regular.columns(self.numbers, cells)

    def take(self, indices: Sequence[int]) -> Grid:
        return replace(
            self,
            lines=[self.lines[index] for index in indices],
            signatures=[self.signatures[index] for index in indices],
            numbers=[self.numbers[index] for index in indices],
        )

    def column(self, column: int) -> Sequence[str]:
        """One cell of each line, empty where the line is too short."""
        cells = ["".join(cells[column : column + 1]) for cells in map(self.split, self.lines)]
        return self.whole_columns({column: cells})[column]

    def signature_counts(self) -> Counter[str]:
        counts = Counter(self.signatures)
        for index, signature in enumerate(self.signatures if self.regular else ()):
            counts[signature] += self.count([index]) - 1
        return counts

    def float_type(self, column: int) -> str:
        return "".join(self.float_types[column : column + 1])

    def listed(self, indices: Sequence[int]) -> str:
        return listed_numbers(self.places(indices).numbers, self.word)

    def span(self, rows: Sequence[int]) -> str:
        """``lines 5 to 221``, from the first of these rows to the last."""
        first, last = self.number(rows[0]), self.number(rows[-1])
        return f"{self.word}s {first} to {last}" if first != last else self.place(rows[0])


def cell_grid(
    rows: Iterable[Iterable[str]],
    numbers: Sequence[int],
    word: str,
    missing: Sequence[str],
    progress: Progress,
) -> Grid:
    """The grid of cells that are already apart."""
    return lined_grid(list(map(CELL_BREAK.join, rows)), CELL_BREAK, numbers, word, missing, progress)


def lined_grid(
    lines: list[str],
    delimiter: str,
    numbers: Sequence[int],
    word: str,
    missing: Sequence[str],
    progress: Progress,
    split: Splitter | None = None,
) -> Grid:
    grid = Grid(lines, delimiter, [], numbers, split or splitter(delimiter), word)
    kinds = Kinds(missing)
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
