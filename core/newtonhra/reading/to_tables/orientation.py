"""Tables whose nodes run along a line instead of down a column."""

from __future__ import annotations

import re
from itertools import zip_longest

from ...arithmetic import quoted
from ...errors import InputError
from ...progress import Progress
from ..report import Report, batches
from ..spelling import EMPTY, NUMBER, TEXT, Kinds, as_written, filled_width, is_moment, shape
from ..to_grid import MAX_COLUMNS, Grid, cell_grid
from .blocks import Block
from .settings import TableSettings

_MEASURE = re.compile(r"([^\d=]{1,30}= *)?([-+−]?\d[\d.,]*+(?:[eE][-+]?\d+)?)[ _-]?((?:[^\d\s.,].{0,30})?)")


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


def transposed(grid: Grid, block: Block, settings: TableSettings, report: Report, progress: Progress) -> Grid:
    """The block with its columns as rows. A header that holds the nodes is its first row."""
    top = _line_of_nodes(grid, block)
    rows = block.rows if top is None else [top, *block.rows]
    if len(rows) > MAX_COLUMNS:
        raise InputError(f"With {len(rows):,} rows, the table is too long to be turned by --transpose.")
    cells = [grid.cells(row) for batch in batches(len(rows), progress, "Transposing") for row in rows[batch]]
    cells[0] = _without_common_unit(cells[0], grid.place(rows[0]), settings.columns_chosen, report)
    if top is None and block.header:
        numbered = any(map(str.isdigit, "".join(block.header.names[1:])))
        (report.warnings if numbered else report.notes).append(
            f"The names in {grid.place(block.header.line)} are no nodes, and were left out."
        )
    columns = list(zip_longest(*cells, fillvalue=""))
    turned = cell_grid(columns, range(1, len(columns) + 1), "column", settings.missing, progress)
    turned.hidden_rows = frozenset(column + 1 for column in grid.hidden_columns)
    turned.hidden_columns = frozenset(k for k, row in enumerate(rows) if grid.number(row) in grid.hidden_rows)
    return turned


def _line_of_nodes(grid: Grid, block: Block) -> int | None:
    """The line above the rows, if it holds numbers, dates, or numbers with a unit."""
    if block.header and block.header.doubtful:
        return block.header.line
    index = block.header.line if block.header else block.rows[0] - 1
    if index < 0 or filled_width(grid.signatures[index]) != block.profile.width:
        return None
    cells = grid.cells(index)[1 : block.profile.width]
    measures = sum(bool(_MEASURE.fullmatch(as_written(cell)) or is_moment(cell)) for cell in cells)
    return index if 2 * measures > len(cells) else None


def _without_common_unit(cells: list[str], place: str, lenient: bool, report: Report) -> list[str]:
    """``10 m, 20 m`` or ``T=300, T=400`` as numbers. Units that differ would make the numbers misleading."""
    matches = {
        k: match
        for k, cell in enumerate(cells)
        if not is_moment(cell) and (match := _MEASURE.fullmatch(cell))
    }
    filled = sum(map(bool, cells[1:]))
    kinds = Kinds()
    worded = [k for k in matches if kinds[shape(cells[k])] != NUMBER]
    if 2 * len(worded) <= filled:
        return cells
    units = {
        (match[1] or "", match[3].lower().removesuffix("s") or match[3]): match[0]
        for match in matches.values()
    }
    if len(units) == 1:
        report.notes.append(
            f"Nodes such as {quoted(cells[worded[0]])} in {place} were read without their common unit."
        )
        return [matches[k][2] if k in matches else cell for k, cell in enumerate(cells)]
    if lenient:
        return cells
    first, second, *_ = map(quoted, units.values())
    raise InputError(
        f"The nodes in {place} have units that differ, as in {first} and {second}. "
        "Write them as numbers in one unit, or choose other nodes with --x."
    )
