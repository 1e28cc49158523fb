"""What the layouts share in which the values stand as a matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError
from ...limits import check_grid_size
from ..report import batches
from ..to_grid import cell_spans
from .stretches import Converter, Labelled, Stretch


@dataclass(frozen=True)
class Headings:
    """Numbers along one line."""

    stretch: Stretch
    line: int
    cells: list[Labelled]
    label: str
    """The words that go with them: a corner cell, or the title of an axis."""

    def numbers(self, converter: Converter) -> tuple[str, ...]:
        return converter.numbers(self.stretch, [cell.number for cell in self.cells], [self.line], "heading")


def title_of(texts: Sequence[str], body: Stretch) -> str:
    sheet = body.page.sheet if len(body.page.sheets) > 1 else None
    return next((text for text in reversed(texts) if 0 < len(text) <= 60), sheet or "value")


def matrix_cells(body: Stretch, start: int, count: int, converter: Converter) -> tuple[tuple[str, ...], ...]:
    check_grid_size(len(body.rows), count)
    flat: list[str] = []
    for batch in batches(len(body.rows), converter.progress, "Reading cells", count):
        for row in body.rows[batch]:
            cells = body.grid.cells(row)
            if len(cells) < start + count and body.grid.delimiter == " ":
                cells = _aligned(body, row)
            if any(cells[start + count :]):
                raise InputError(
                    f"There are more values than the {count:,} headings in {body.grid.place(row)}."
                )
            flat += (cells + [""] * (start + count - len(cells)))[start : start + count]
    numbers = converter.numbers(body, flat, body.rows, "value")
    return tuple(numbers[at : at + count] for at in range(0, len(numbers), count))


def _aligned(body: Stretch, row: int) -> list[str]:
    """Between spaces, only its place on the line tells which cells of a short row are blank."""
    grid = body.grid
    full = next(other for other in body.rows if len(grid.signatures[other]) == body.width)
    columns, cells = cell_spans(grid.lines[full]), [""] * body.width
    for cell, (start, stop) in zip(grid.cells(row), cell_spans(grid.lines[row]), strict=True):
        under = [k for k, (left, right) in enumerate(columns) if left < stop and start < right]
        if (
            len(under) != 1
            or cells[under[0]]
            or not (start == columns[under[0]][0] or stop == columns[under[0]][1])
        ):
            raise InputError(
                f"Some cells of {grid.place(row)} are blank, and its layout does not tell which. "
                "Put a dash in each blank cell."
            )
        cells[under[0]] = cell
    return cells
