"""From a file or text to a table."""

from __future__ import annotations

import csv
import os
import sys
from fractions import Fraction
from pathlib import Path

from ..errors import InputError
from ..exact import ExactVector, parse_number
from ..progress import Progress, silent
from .data_table import DataTable
from .options import Column, ReadOptions

_DEFAULTS = ReadOptions()


class PastedGrid(list[list[str]]):
    """Rows of cells, all of one width. ``header`` holds the names that stood above them, or None."""

    header: list[str] | None = None


def _is_number(text: str) -> bool:
    try:
        parse_number(text)
    except InputError:
        return False
    return True


def _load(source: str | os.PathLike[str]) -> str:
    try:
        return sys.stdin.read() if source == "-" else Path(source).read_text("utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"Cannot read {source}: {error}.") from None


def paste_grid(text: str) -> PastedGrid:
    rows = csv.reader(text.splitlines(), delimiter="\t" if "\t" in text else ",")
    grid = PastedGrid([cell.strip() for cell in row] for row in rows if row)
    if len(grid) > 1 and not any(map(_is_number, grid[0])):
        grid.header = grid.pop(0)
    return grid


def read_text(text: str, options: ReadOptions = _DEFAULTS, progress: Progress = silent) -> DataTable:
    grid = paste_grid(text)
    if not grid:
        raise InputError("There are no rows.")
    names = grid.header or [f"column {k + 1}" for k in range(len(grid[0]))]

    def index(column: Column) -> int:
        if column in names:
            return names.index(str(column))
        if str(column).isdigit() and 0 < int(column) <= len(names):
            return int(column) - 1
        raise InputError(f"There is no column {column}.")

    def cells(column: int) -> tuple[str, ...]:
        return tuple(row[column] if column < len(row) else "" for row in grid)

    x = index(options.x or 1)
    y = [index(column) for column in options.y or ((2,) if options.values else ())]
    dy = [index(column) for column in options.dy]
    first = 2 if grid.header else 1
    table = DataTable(
        names[x],
        tuple(names[k] for k in y),
        tuple(names[k] for k in dy),
        cells(x),
        tuple(map(cells, y)),
        tuple(map(cells, dy)),
        [f"line {first + k}" for k in range(len(grid))],
    )
    table.problem() if y else table.nodes()
    return table


def read_table(
    source: str | os.PathLike[str], options: ReadOptions = _DEFAULTS, progress: Progress = silent
) -> DataTable:
    return read_text(_load(source), options, progress)


def read_points_text(
    text: str, table: DataTable | None = None, options: ReadOptions = _DEFAULTS, progress: Progress = silent
) -> ExactVector:
    points: list[Fraction] = [(table.point if table else parse_number)(row[0]) for row in paste_grid(text)]
    return ExactVector(points, "point")


def read_points(
    source: str | os.PathLike[str],
    table: DataTable | None = None,
    options: ReadOptions = _DEFAULTS,
    progress: Progress = silent,
) -> ExactVector:
    return read_points_text(_load(source), table, options, progress)
