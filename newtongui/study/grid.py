"""A two-way table as typed, and its plain JSON form. No Qt."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from newtonhra.errors import InputError
from newtonhra.limits import check_grid_size

Texts = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Sheet:
    """One quantity: ``cells[i][j]`` belongs to the row heading ``x[i]`` and the column heading ``y[j]``."""

    x: Texts
    y: Texts
    cells: tuple[Texts, ...]
    names: tuple[str, str, str] = ("x", "y", "value")
    own_lists: bool = False
    """Whether each y has its own list of x. An empty cell is then no hole: it is just not on that list."""

    def block(self, rows: range, columns: range) -> list[list[str]]:
        """Texts by their place in the editor, where row 0 and column 0 hold the headings."""
        return [list(self._line(row)[columns.start : columns.stop]) for row in rows]

    def text(self, row: int, column: int) -> str:
        if row and column:
            return self.cells[row - 1][column - 1]
        return self.x[row - 1] if row else self.y[column - 1] if column else ""

    def _line(self, row: int) -> Texts:
        return (self.x[row - 1], *self.cells[row - 1]) if row else ("", *self.y)

    def with_block(self, row: int, column: int, block: Sequence[Sequence[str]]) -> Sheet:
        """With rows of texts written from this place in the editor on. The table grows to hold them."""
        more_rows = row + len(block) - 1 - len(self.x)
        more_columns = column + max(map(len, block), default=0) - 1 - len(self.y)
        check_grid_size(len(self.x) + max(more_rows, 0), len(self.y) + max(more_columns, 0))
        grown = self.with_rows_inserted(len(self.x), more_rows).with_columns_inserted(
            len(self.y), more_columns
        )
        x, y, cells = list(grown.x), grown.y, list(grown.cells)
        for index, texts in enumerate(block, row):
            old = grown._line(index)
            new = (*old[:column], *texts, *old[column + len(texts) :])
            if index == 0:
                y = new[1:]
            elif new != old:
                x[index - 1], cells[index - 1] = new[0], new[1:]
        changed = replace(grown, x=tuple(x), y=y, cells=tuple(cells))
        return self if changed == self else changed

    def with_rows_inserted(self, row: int, count: int = 1) -> Sheet:
        """Here and below, indices count the rows and columns of values from 0."""
        if count <= 0:
            return self
        check_grid_size(len(self.x) + count, len(self.y))
        blank = (("",) * len(self.y),) * count
        x = self.x[:row] + ("",) * count + self.x[row:]
        return replace(self, x=x, cells=self.cells[:row] + blank + self.cells[row:])

    def with_columns_inserted(self, column: int, count: int = 1) -> Sheet:
        if count <= 0:
            return self
        check_grid_size(len(self.x), len(self.y) + count)
        y, *cells = (line[:column] + ("",) * count + line[column:] for line in (self.y, *self.cells))
        return replace(self, y=y, cells=tuple(cells))

    def without(self, rows: Iterable[int] = (), columns: Iterable[int] = ()) -> Sheet:
        kept_rows = sorted(set(range(len(self.x))) - set(rows))
        kept_columns = sorted(set(range(len(self.y))) - set(columns))
        lines = [self.y, *(self.cells[row] for row in kept_rows)]
        if len(kept_columns) < len(self.y):
            lines = [tuple([line[column] for column in kept_columns]) for line in lines]
        return replace(self, x=tuple(self.x[row] for row in kept_rows), y=lines[0], cells=tuple(lines[1:]))

    def transposed(self) -> Sheet:
        cells = tuple(zip(*self.cells, strict=True)) if self.x else ((),) * len(self.y)
        return replace(
            self, x=self.y, y=self.x, cells=cells, names=(self.names[1], self.names[0], self.names[2])
        )

    def _fields(self) -> tuple[Any, ...]:
        return self.x, self.y, self.names, self.own_lists, self.cells

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sheet) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash(self._fields()[:4])  # quick, however many cells there are


@dataclass(frozen=True)
class Grid:
    """The two-way tables of a study, and which one is in use. Each change shares what did not change."""

    sheets: tuple[Sheet, ...]
    active: int = 0

    @classmethod
    def empty(cls, rows: int = 8, columns: int = 4) -> Grid:
        return cls((Sheet(("",) * rows, ("",) * columns, (("",) * columns,) * rows),))

    @property
    def sheet(self) -> Sheet:
        return self.sheets[self.active]

    def with_sheet(self, sheet: Sheet) -> Grid:
        """With the table in use replaced."""
        if sheet is self.sheet:
            return self
        return replace(self, sheets=(*self.sheets[: self.active], sheet, *self.sheets[self.active + 1 :]))

    def cells_not_in(self, other: Grid | None) -> int:
        """How many cells an undo step keeps alive by holding this grid beside the other."""
        shared = {id(line) for sheet in (other.sheets if other else ()) for line in sheet.cells}
        return sum(len(line) for sheet in self.sheets for line in sheet.cells if id(line) not in shared)

    def to_json(self) -> dict[str, Any]:
        tables = [
            {"names": s.names, "own_lists": s.own_lists, "x": s.x, "y": s.y, "cells": s.cells}
            for s in self.sheets
        ]
        return {"active": self.active, "tables": tables}

    @classmethod
    def from_json(cls, content: Any) -> Grid:
        """Raises ``InputError`` with a clause that says what is wrong and where."""
        tables = content.get("tables") if isinstance(content, dict) else None
        if not isinstance(tables, list | tuple) or not tables:
            raise InputError('"grid" must be an object with a list of "tables"')
        active = content.get("active", 0)
        if type(active) is not int or not 0 <= active < len(tables):
            raise InputError(f'"active" in "grid" must be a whole number from 0 to {len(tables) - 1}')
        sheets = (_sheet(table, f'table {number} of "grid"') for number, table in enumerate(tables, 1))
        return cls(tuple(sheets), active)


def _texts(items: Any, what: str, count: int | None = None) -> Texts:
    if not isinstance(items, list | tuple) or not set(map(type, items)) <= {str}:
        raise InputError(f"{what} must be a list of texts")
    if count is not None and len(items) != count:
        raise InputError(f"{what} must hold {count:,} texts, not {len(items):,}")
    return tuple(items)


def _sheet(table: Any, place: str) -> Sheet:
    if not isinstance(table, dict):
        raise InputError(f"{place} must be an object")
    x, y = (_texts(table.get(key), f'"{key}" in {place}') for key in "xy")
    check_grid_size(len(x), len(y))
    x_name, y_name, name = _texts(table.get("names"), f'"names" in {place}', 3)
    lines, own_lists = table.get("cells"), table.get("own_lists", False)
    if not isinstance(lines, list | tuple) or len(lines) != len(x):
        raise InputError(f'"cells" in {place} must hold one list for each "x"')
    if not isinstance(own_lists, bool):
        raise InputError(f'"own_lists" in {place} must be true or false')
    cells = tuple(_texts(line, f"row {row} of {place}", len(y)) for row, line in enumerate(lines, 1))
    return Sheet(x, y, cells, (x_name, y_name, name), own_lists)
