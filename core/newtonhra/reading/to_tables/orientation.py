"""Tables whose nodes run along a line instead of down a column."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from ...errors import InputError
from ...progress import Progress
from ..report import Report, batches
from ..spelling import EMPTY, NUMBER, TEXT
from ..to_grid import MAX_COLUMNS, Grid, cell_grid
from .blocks import Block


def check_upright(grid: Grid, block: Block, report: Report) -> None:
    """Catch a table whose nodes run along a line."""
    signature = block.profile.signature.rstrip(EMPTY)
    count = signature.count(NUMBER)
    header = block.header
    if header and not header.doubtful:
        return
    height = len(block.rows) + bool(header)
    if height in (2, 3) and count > height and signature == TEXT + NUMBER * count:
        raise InputError(
            f"Do the nodes run along {grid.place(header.line if header else block.rows[0])}? "
            "Give --transpose yes if they do, or --transpose no to read down the columns."
        )
    if height <= 3 and count > max(height + 1, 2):
        report.warnings.append(
            "The table is wider than it is long, and was read down its columns. "
            f"If the nodes run along {grid.place(block.rows[0])}, give --transpose yes."
        )


def transposed(grid: Grid, block: Block, missing: Sequence[str], progress: Progress) -> Grid:
    """The block with its columns as rows. A header that holds numbers is its first row."""
    rows = [block.header.line, *block.rows] if block.header and block.header.doubtful else block.rows
    if len(rows) > MAX_COLUMNS:
        raise InputError(f"With {len(rows):,} rows, the table is too long to be turned by --transpose.")
    cells = [grid.cells(row) for batch in batches(len(rows), progress, "Transposing") for row in rows[batch]]
    columns = list(zip_longest(*cells, fillvalue=""))
    return cell_grid(columns, range(1, len(columns) + 1), "column", missing, progress)
