"""Runs of lines that are mostly numbers, each with the text above it, and their cells as plain numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from ...progress import Progress
from ..options import ReadOptions
from ..report import Places, Report, batches
from ..spelling import ABSENT, DAMAGED, EMPTY, NUMBER, TEXT, as_written, filled_width, rough_value, tidy
from ..to_columns import without_marks
from ..to_grid import BLANK, FILLER, REMARK, Grid, Page
from ..to_numbers import NumberReader

NUMERAL = re.compile(r"(?:(?<![\w.])[-+])?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?")
_LABELLED = re.compile(rf"([^\d]*?)({NUMERAL.pattern}) ?([^\d]*(?:[a-z^][-]?[23][^\d]*)?)")
_REMARK_MARK = re.compile(r"^\s*(?:#+|%+|//|!)\s*")


@dataclass(frozen=True)
class Labelled:
    """A number with words around it, such as ``p = 100 kPa``."""

    prefix: str
    number: str
    unit: str

    @classmethod
    def of(cls, cell: str) -> Labelled | None:
        if rough_value(cell) is not None:
            return cls("", cell, "")
        match = _LABELLED.fullmatch(tidy(cell)) if len(cell) < 80 else None
        return cls(match[1].strip(), match[2], match[3].strip()) if match else None

    @property
    def is_quantity(self) -> bool:
        """``ch1`` and ``Run 2`` only count things."""
        return not self.prefix or self.prefix.endswith(("=", "@")) or bool(self.unit)

    def name(self, default: str) -> str:
        name = self.prefix.strip(" =:@_") or default
        name = default if self.prefix.endswith(("(", "[")) else name  # h (100 kPa) names the values
        unit = self.unit.strip(" ()[]:,")
        return f"{name} ({unit})" if unit else name


def alike(cells: Sequence[str]) -> list[Labelled] | None:
    """The cells as numbers, if they all are, and all have the same words around them."""
    found: list[Labelled] = []
    for cell in cells:
        one = Labelled.of(cell)
        if one is None or (found and (one.prefix, one.unit) != (found[0].prefix, found[0].unit)):
            return None
        found.append(one)
    return found or None


def is_ordered(cells: Sequence[Labelled]) -> bool:
    """Whether the numbers only rise or only fall, as the headings of most tables do."""
    values = [rough_value(cell.number) or 0.0 for cell in cells]
    return all(a < b for a, b in pairwise(values)) or all(a > b for a, b in pairwise(values))


@dataclass
class Stretch:
    page: Page
    rows: list[int]
    """Indices of lines in the page's grid."""
    above: list[int] = field(default_factory=list)
    """The lines of text and the comments since the stretch before."""

    @property
    def grid(self) -> Grid:
        return self.page.grid

    @cached_property
    def signatures(self) -> set[str]:
        return set(map(self.grid.signatures.__getitem__, self.rows))

    @cached_property
    def width(self) -> int:
        return max(map(filled_width, self.signatures))

    @cached_property
    def lead(self) -> int:
        """The first column in which most lines have something. Any before it are a margin or hold a label."""
        sample = [self.grid.signatures[row] for row in self.rows[:100]]
        counts = (sum(kinds[k : k + 1] not in ("", EMPTY) for kinds in sample) for k in range(self.width))
        return next((k for k, count in enumerate(counts) if 2 * count > len(sample)), 0)

    def part(self, start: int, stop: int | None = None) -> Stretch:
        return Stretch(self.page, self.rows[start:stop], self.above)

    def cells(self, line: int) -> list[str]:
        """Those of any line of the page, also of a comment, without empty ones at the end."""
        text = self.grid.lines[line]
        cells = self.grid.split(_REMARK_MARK.sub("", text) if self.grid.signatures[line] == REMARK else text)
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def text(self, line: int) -> str:
        glue = " " if self.grid.word != "line" or self.grid.delimiter in " \t" else self.grid.delimiter
        return glue.join(as_written(cell) for cell in self.cells(line) if cell).strip(" -=*#")

    def columns(self, wanted: Sequence[int], progress: Progress) -> list[list[str]]:
        columns: list[list[str]] = [[] for _ in wanted]
        padding = [""] * (max(wanted) + 1)
        for batch in batches(len(self.rows), progress, "Reading cells", self.width):
            lines = [self.grid.cells(row) + padding for row in self.rows[batch]]
            for column, index in zip(columns, wanted, strict=True):
                column += [line[index] for line in lines]
        return columns

    @property
    def span(self) -> str:
        return self.grid.span(self.rows) + (f" of the sheet {self.page.sheet!r}" if self.page.sheet else "")


@lru_cache(maxsize=4096)
def _is_numeric(signature: str) -> bool | None:
    """``None`` where it depends on whether the words are numbers with a unit."""
    numbers, words = signature.count(NUMBER), len(signature) - sum(map(signature.count, NUMBER + ABSENT))
    if numbers > words:
        return True
    return (
        None if signature.count(TEXT) + signature.count(DAMAGED) == words and numbers + words > 1 else False
    )


def find_stretches(page: Page, progress: Progress, most_lines: int | None = None) -> list[Stretch]:
    grid, is_open = page.grid, False
    found: list[Stretch] = []
    above: list[int] = []
    for batch in batches(min(len(grid.lines), most_lines or len(grid.lines)), progress, "Finding the table"):
        for line, signature in enumerate(grid.signatures[batch], batch.start):
            if signature == FILLER:
                continue
            numeric = signature not in (BLANK, REMARK) and _is_numeric(signature)
            if numeric is None:  # 150 °C, 2776
                cells = [cell for cell in grid.cells(line) if cell]
                first = Labelled.of(cells[0]) if signature.strip(EMPTY)[1:].strip(ABSENT) == NUMBER else None
                numeric = first is not None and not first.prefix
            if not numeric and is_open and signature[:1] == NUMBER and len(signature) > 2:
                numeric = len(signature) == len(
                    grid.signatures[found[-1].rows[-1]]
                )  # a row with faulty cells
            if not numeric:
                above += [line] * (signature != BLANK)
                is_open = False
            elif is_open:
                found[-1].rows.append(line)
            else:
                found.append(Stretch(page, [line], above))
                above, is_open = [], True
    return found


def warn_of_unused(stretches: Sequence[Stretch], used: Sequence[Stretch], report: Report) -> None:
    """Rows that follow a table and are as wide as it, but were not taken with it, must not vanish unsaid."""
    lines = {(id(body.page), row) for body in used for row in body.rows}
    for before, stretch in pairwise(stretches):
        follows = (id(stretch.page), before.rows[-1]) in lines and stretch.width >= before.width
        if follows and (id(stretch.page), stretch.rows[-1]) not in lines:
            cause = f", after the text in {stretch.grid.place(stretch.above[0])}" if stretch.above else ""
            report.warnings.append(f"Did not use the numbers in {stretch.span}{cause}. Choose with --lines.")
            return


@dataclass
class Converter:
    """Turns cells into plain numbers, by the rules of the reader's last stage."""

    options: ReadOptions
    report: Report
    progress: Progress

    def numbers(
        self, stretch: Stretch, cells: Sequence[str], lines: Sequence[int], what: str
    ) -> tuple[str, ...]:
        """``cells`` holds equally many for each of ``lines``. Marks of a gap and NaN become empty."""
        grid = stretch.grid
        extra = self.options.missing
        whole = "\n".join(cells)
        if what == "value" and "nan" in whole.lower():
            cells = ["" if as_written(cell).lower() == "nan" else cell for cell in cells]
        cells = without_marks(cells, extra if what == "value" else (), self.progress)
        numbers: Any = np.repeat([grid.number(line) for line in lines], len(cells) // len(lines))
        sample = ((grid.place(row), cell) for row in stretch.rows[:200] for cell in grid.cells(row)[:200])
        places = Places(numbers, grid.word)
        settings = replace(self.options, breaks=()).for_numbers
        reader = NumberReader(settings, grid.delimiter, places, [cells], sample, self.report, self.progress)
        return tuple(reader.numbers(cells, what))
