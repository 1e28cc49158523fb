"""The cells of the chosen columns, with care for rows that have too many or too few."""

from __future__ import annotations

from collections.abc import Sequence

from ...arithmetic import quoted
from ...errors import InputError
from ...progress import Progress
from ..report import Report, batches
from ..spelling import EMPTY, QUANTITIES, TEXT, filled_width
from ..to_grid import CELL_BREAK, Grid, cell_spans
from ..to_tables import FoundTable


def extract(
    table: FoundTable,
    named_width: int,
    wanted: Sequence[int],
    lenient: bool,
    report: Report,
    progress: Progress,
) -> dict[int, Sequence[str]]:
    """The cells of each wanted column. A cell that its row lacks is empty."""
    grid = table.rows
    width = named_width or max(table.profile.width, max(wanted) + 1)
    if grid.delimiter != CELL_BREAK:
        _check_long_rows(table, bool(named_width), width, lenient, report)
    placed = _place_short_rows(table, width, max(wanted), report, progress)
    found: dict[int, list[str]] = {column: [] for column in wanted}
    padding = [""] * (max(wanted) + 1)
    for batch in batches(len(grid.lines), progress, "Reading cells", width):
        rows = [
            placed.get(row) or grid.split(line) for row, line in enumerate(grid.lines[batch], batch.start)
        ]
        if min(map(len, rows)) < len(padding):
            rows = [cells + padding for cells in rows]
        for column, cells in found.items():
            cells += [row[column] for row in rows]
    return grid.whole_columns(found)


def _check_long_rows(table: FoundTable, named: bool, width: int, lenient: bool, report: Report) -> None:
    """A number past the last column means that some cell was cut in two, and its neighbours have moved."""
    grid = table.rows
    if not named:
        width = max(width, len(table.profile.signature))
    elif table.header and table.header.names[width:] and table.profile.width > width:
        width = min(len(table.header.names), table.profile.width)  # an unnamed last column
    long = {
        signature
        for signature in set(grid.signatures)
        if filled_width(signature) > width
        and signature.rstrip(EMPTY)[-1] in QUANTITIES
        and not (signature[width] == TEXT and table.profile.fits(signature[:width]))
    }
    if not long:
        return
    rows = [row for row, signature in enumerate(grid.signatures) if signature in long]
    norm = f"the header has {width}" if named else f"the other rows have {width}"
    if lenient:
        report.warnings.append(f"There are extra cells in {grid.listed(rows)}, where {norm}.")
        return
    cause = {
        ",": "A decimal comma or a thousands comma needs quotes around its number. ",
        " ": "A number or a name with a space in it needs quotes. ",
    }.get(grid.delimiter, "")
    raise InputError(
        f"{grid.place(rows[0]).capitalize()} has {filled_width(grid.signatures[rows[0]])} cells where "
        f"{norm}: {quoted(grid.lines[rows[0]].strip())}. {cause}To read the rows from the left as they are, "
        "name the delimiter with --delimiter."
    )


def _place_short_rows(
    table: FoundTable, width: int, last_wanted: int, report: Report, progress: Progress
) -> dict[int, list[str]]:
    """Between blanks an empty cell leaves no trace, but in aligned columns its place shows."""
    grid = table.rows
    width = (max if grid.delimiter == " " else min)(width, table.profile.width)
    signatures = grid.signatures
    short = [row for row in range(len(signatures)) if len(signatures[row]) < width]
    full = next((row for row in range(len(signatures)) if len(signatures[row]) == width), None)
    placed: dict[int, list[str]] = {}
    if short and grid.delimiter == " " and full is not None:
        spans = cell_spans(grid.lines[full])
        for batch in batches(len(short), progress, "Reading cells", width):
            placed.update((row, cells) for row in short[batch] if (cells := _aligned(grid, row, spans)))
    # A row too short to reach the chosen columns is reported as lacking a value.
    doubtful = [row for row in short if row not in placed and len(signatures[row]) > last_wanted > 0]
    if doubtful:
        report.warnings.append(
            f"There are fewer than {width} cells in {grid.listed(doubtful)}. "
            "The cells that are there were taken as the first columns."
        )
    return placed


def _aligned(grid: Grid, row: int, spans: Sequence[tuple[int, int]]) -> list[str] | None:
    """The row's cells in the columns under which they stand, if that leaves a gap among them."""
    cells = [""] * len(spans)
    column = -1
    given = grid.cells(row)
    for cell, (start, end) in zip(given, cell_spans(grid.lines[row]), strict=False):
        under = [k for k, (left, right) in enumerate(spans) if left < end and start < right]
        if len(under) != 1 or under[0] <= column:
            return None
        column = under[0]
        cells[column] = cell
    gapped = "  " in grid.lines[row].expandtabs().rstrip() and column >= len(given)
    return cells if gapped else None
