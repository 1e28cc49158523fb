"""A table folded into columns: each row starts with a base, and each column adds its heading to that."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from ...errors import InputError
from ...limits import check_row_count
from ...progress import Progress
from ..report import Report, batches, counted
from ..spelling import PLAIN, STORED_DECIMAL, STORED_DOUBLE, as_written, canonical, rough_value
from ..to_grid import Grid, cell_grid
from .blocks import Block

Offsets = list[Decimal]

_FEWEST_COLUMNS = 4
_ROWS_TRIED = 12
_REACH = 6


def _number(cell: str) -> Decimal | None:
    text = canonical(cell, ".", "") or canonical(cell, ",", "") or canonical(cell, ".")
    if cell.startswith(STORED_DOUBLE):
        text = text and as_written(cell)  # 0.1, and not its double, is what adds up to a node
    return Decimal(text) if text and len(text) < 26 and PLAIN.fullmatch(text) else None


def _offsets(cells: Sequence[str], width: int) -> Offsets | None:
    """The headings, if they go in equal steps from 0 or to 0. A label may stand before them."""
    cells = list(cells)
    while cells and _number(cells[-1]) is None:
        cells.pop()
    labelled = bool(cells) and _number(cells[0]) is None
    numbers = [number for cell in cells[labelled:] if (number := _number(cell)) is not None]
    if (
        len(numbers) != len(cells) - labelled
        or len(numbers) < 2
        or not (labelled or len(numbers) == width - 1)
    ):
        return None
    steps = {b - a for a, b in pairwise(numbers)}
    return numbers if len(steps) == 1 and 0 not in steps and 0 in (numbers[0], numbers[-1]) else None


def _headed_rows(grid: Grid, block: Block, last: int) -> list[tuple[int, Offsets | None]]:
    """Each row up to the line ``last``, with the headings that last stood above it."""
    own, found = set(block.rows), list[tuple[int, Offsets | None]]()
    offsets: Offsets | None = None
    for index in range(max(block.rows[0] - _REACH, 0), last + 1):
        cells = grid.cells(index)
        # A short row may run 0, 1, 2 by chance, so only the first can be headings without a label.
        bare = index in own and found and cells and _number(cells[0]) is not None
        if not bare and (headings := _offsets(cells, block.profile.width)):
            offsets = headings
        elif index in own:
            found.append((index, offsets))
    return found


def _row_step(grid: Grid, rows: Sequence[int]) -> Decimal | None:
    bases = [
        base for row in rows[:_ROWS_TRIED] if (base := _number("".join(grid.cells(row)[:1]))) is not None
    ]
    steps = {abs(b - a) for a, b in pairwise(bases)} - {0}
    return steps.pop() if len(steps) == 1 else None


def _fills(offsets: Offsets, step: Decimal | None) -> bool:
    """Whether the columns of one row reach just to the next row, or onto it."""
    return step is not None and step / abs(offsets[1] - offsets[0]) in (len(offsets), len(offsets) - 1)


def looks_folded(grid: Grid, block: Block) -> bool:
    if block.profile.width <= _FEWEST_COLUMNS or block.profile.width > 102 or len(block.rows) < 2:
        return False
    rows = _headed_rows(grid, block, block.rows[:_ROWS_TRIED][-1])
    return bool(rows and rows[0][1] and _fills(rows[0][1], _row_step(grid, [row for row, _ in rows])))


def unfolded(
    grid: Grid, block: Block, missing: Sequence[str], report: Report, progress: Progress
) -> tuple[Grid, str]:
    """A grid of two columns in the order of its nodes, and the name of the nodes."""
    rows = _headed_rows(grid, block, block.rows[-1])
    step = _row_step(grid, [row for row, _ in rows])
    if not rows or rows[0][1] is None:
        even = _even_offsets(grid, block, step, report)
        rows = [(row, offsets or even) for row, offsets in rows]
    entries: list[tuple[Decimal, Decimal, int, str]] = []
    for batch in batches(len(rows), progress, "Unfolding", block.profile.width):
        for row, offsets in rows[batch]:
            first, *cells = grid.cells(row)
            if (base := _number(first)) is None or offsets is None:
                raise InputError(
                    f"{grid.place(row).capitalize()} cannot be unfolded: it starts with no number."
                )
            if any(cell and _number(cell) != base for cell in cells[len(offsets) :]):
                raise InputError(
                    f"{grid.place(row).capitalize()} has more values than there are headings to unfold."
                )
            entries += [
                (base, offset, row, cell) for offset, cell in zip(offsets, cells, strict=False) if cell
            ]
        check_row_count(len(entries))
    away = _counts_away_from_zero(entries)
    placed = {(_node(base, offset, away), cell): row for base, offset, row, cell in reversed(entries)}
    ordered = sorted(placed, key=lambda entry: (entry[0], placed[entry]))
    report.notes.append(
        f"Unfolded into {counted(len(ordered), 'row')}: a node is its row's first number plus "
        "its column's heading" + (", counted away from zero." if away else ".")
    )
    cells_of = ([f"{STORED_DECIMAL}{node + 0:f}", cell] for node, cell in ordered)
    name = block.header.names[0] if block.header and _number(block.header.names[0]) is None else ""
    return cell_grid(
        cells_of, [grid.number(placed[entry]) for entry in ordered], grid.word, missing, progress
    ), name


def _even_offsets(grid: Grid, block: Block, step: Decimal | None, report: Report) -> Offsets:
    """Without headings, the columns share the step between rows. The last may repeat the next row's first."""
    rows = [grid.cells(row)[: block.profile.width] for row in block.rows[:_ROWS_TRIED]]
    count = block.profile.width - 1
    parts = count - all(above[-1] == below[1] for above, below in pairwise(rows) if below[1:])
    if step is None or parts < 2 or (step / parts * 10**9) % 1:
        raise InputError(
            f"The table in {grid.span(block.rows)} cannot be unfolded (--unfold): it needs headings such as "
            "0, 1, ..., 9 over its columns, or rows in equal steps that its columns divide."
        )
    report.warnings.append(f"The columns have no headings, and were taken to be {step / parts} apart.")
    return [step / parts * k for k in range(count)]


def _node(base: Decimal, offset: Decimal, away: bool) -> Decimal:
    return base - abs(offset) if away and base.is_signed() else base + offset


def _counts_away_from_zero(entries: Sequence[tuple[Decimal, Decimal, int, str]]) -> bool:
    """Under the heading .05, the row -1.2 may mean -1.25 or -1.15. The smoother reading wins."""
    doubtful = [entry for entry in entries if entry[0].is_signed()]
    if not any(offset > 0 for _, offset, _, _ in doubtful):
        return False
    values = [
        (base, offset, value) for base, offset, _, cell in entries if (value := rough_value(cell)) is not None
    ]

    def variation(away: bool) -> float:
        ordered = sorted((_node(base, offset, away), value) for base, offset, value in values)
        return sum(abs(b[1] - a[1]) for a, b in pairwise(ordered))

    return variation(True) < variation(False)
