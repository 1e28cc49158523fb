"""Clipboard text as cells for an editor, which marks bad cells itself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..progress import Progress, silent
from .options import DEFAULT_OPTIONS, ReadOptions
from .report import batches
from .spelling import DAMAGED, PLAIN, canonical, count_quantities, filled_width, missing_marks, tidy
from .to_grid import BLANK, NO_ROW, ONE_COLUMN, Grid, text_pages
from .to_numbers import find_witness
from .to_tables import names_in


class PastedGrid(list[list[str]]):
    """Rows of cells, all of one width."""

    header: list[str] | None = None
    """The names that stood above the rows, one for each column."""


def paste_grid(text: str, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress = silent) -> PastedGrid:
    """Split text into rows of cells. Only a size limit, or text that is HTML or JSON, raises an error.

    A number becomes plain text with all its digits, and a mark of a missing value becomes empty. Everything
    else stays as typed, and so does a number such as ``1,008`` that nothing in the text settles.

    Lines of text above the first number are not rows: the fullest of them is the result's ``header``.
    Comments and blank lines are dropped, but a single column keeps its gaps, to stay beside its neighbours.
    Spreadsheets separate columns by tabs, so lines such as ``1,5`` with no header are one column.
    """
    options = replace(options, values=False)
    grid = next(text_pages(text, options.for_grid, progress)).grid
    if options.delimiter is None and not options.widths and _is_from_a_spreadsheet(grid):
        grid = next(text_pages(text, replace(options, delimiter="\t").for_grid, progress)).grid
    filled = [index for index, signature in enumerate(grid.signatures) if signature not in NO_ROW]
    start = next((k for k, index in enumerate(filled) if _has_numbers(grid.signatures[index])), 0)
    heading, indices = filled[:start], filled[start:]
    width = max(
        (filled_width(signature) for signature in set(map(grid.signatures.__getitem__, indices))), default=0
    )
    if width == 1:
        between = range(indices[0], indices[-1] + 1)
        indices = [k for k in between if grid.signatures[k] == BLANK or grid.signatures[k] not in NO_ROW]

    def padded(index: int) -> list[str]:
        cells = grid.cells(index)
        return cells[:width] + [""] * (width - len(cells))

    pasted = PastedGrid()
    for batch in batches(len(indices), progress, "Reading cells", width):
        pasted += map(padded, indices[batch])
    _make_plain(pasted, options, grid.delimiter, progress)
    if heading:
        fullest = max(heading, key=lambda index: sum(map(bool, padded(index))))
        pasted.header = list(names_in(padded(fullest)))
    return pasted


def _has_numbers(signature: str) -> bool:
    return count_quantities(signature) > 0 or signature.startswith(DAMAGED)


def _is_from_a_spreadsheet(grid: Grid) -> bool:
    """Whether tabs are the delimiter after all, though too few cells are numbers to show it."""
    if grid.delimiter != "\t" and all("\t" in line for line in grid.lines if line):
        return (
            grid.delimiter in (" ", ONE_COLUMN)
            and len({line.count("\t") for line in grid.lines if line}) == 1
        )
    lines = (line.strip() for line in grid.lines if "," in line)
    return grid.delimiter == "," and all(canonical(line, ",", "") for line in lines)


def _make_plain(rows: Sequence[list[str]], options: ReadOptions, delimiter: str, progress: Progress) -> None:
    width = len(rows[0]) if rows else 0
    witnesses = [find_witness(enumerate(row[column] for row in rows), str) for column in range(width)]
    shared = next((witness.mark for witness in witnesses if witness), None)
    missing = missing_marks(options.missing)
    for column, witness in enumerate(witnesses):
        mark = options.decimal or (witness.mark if witness else shared)
        for batch in batches(len(rows), progress, "Reading numbers"):
            for row in rows[batch]:
                cell = row[column]
                if tidy(cell).lower() in missing:
                    row[column] = ""
                elif mark:
                    if mark == "," or not PLAIN.fullmatch(cell):
                        row[column] = canonical(cell, mark, options.thousands) or cell
                elif delimiter == ";" and "," in cell:
                    row[column] = canonical(cell, ",") or cell
                else:
                    row[column] = canonical(cell, ".", " ") or canonical(cell, ".", "'") or cell
