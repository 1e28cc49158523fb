"""Which of a file's tables is read, and what is said about the lines around it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from ..errors import InputError
from ..exact import quoted
from ..progress import Progress
from .blocks import Block
from .cells import DAMAGED, EMPTY, NUMBER, TEXT, count_quantities, filled_width
from .columns import Columns
from .grid import BLANK, FILLER, NO_ROW, REMARK, Grid, lined_grid
from .headers import Header, counts_rows, names_in
from .numerals import as_written
from .options import ReadOptions
from .report import Report, batches, counted, shortened
from .splitting import CELL_BREAK, MAX_COLUMNS

_SUMMARY = re.compile(
    r"(?:grand |sub)?(?:totals?|sum|summe|gesamt|mean|average|avg|mittelwert|median|min(?:imum)?|max(?:imum)?"
    r"|count|std\.? ?(?:dev\.?)?|stdev|合计|合計):?",
    re.IGNORECASE,
)
_COMPARED_BY_NAME = 50


def real_tables(blocks: Sequence[Block]) -> list[Block]:
    """The blocks worth offering: not a stray line with a number, nor a list of labels with one value each."""

    def is_table(block: Block) -> bool:
        signature = block.profile.signature
        if count_quantities(signature) < 2 and TEXT in signature:
            return block.header is not None and block.header.line == block.rows[0] - 1 and len(block.rows) > 1
        return len(block.rows) > 1 or (
            TEXT not in signature and (block.header is not None or len(signature) > 1)
        )

    return list(filter(is_table, blocks)) or list(blocks)


def serves(block: Block, options: ReadOptions) -> bool:
    """Whether the block has as many columns of numbers as the task needs."""
    return count_quantities(block.profile.signature) >= 1 + bool(options.values or options.y or options.dy)


def summary_of(grid: Grid, block: Block) -> str:
    return f"{grid.span(block.rows)}, {counted(len(block.rows), 'row')}"


def choose_table(grid: Grid, tables: Sequence[Block], options: ReadOptions, report: Report) -> int:
    def listing() -> str:
        shown = [f"{k} ({summary_of(grid, table)})" for k, table in enumerate(tables[:12], 1)]
        return shortened(shown + [""] * (len(tables) - len(shown)))

    if options.table is not None:
        if options.table > len(tables):
            raise InputError(f"There is no table {options.table}. Give --table one of: {listing()}.")
        report.notes.append(f"Table {options.table} of {len(tables)} was chosen.")
        return options.table - 1
    ranked = sorted(range(len(tables)), key=lambda k: (not serves(tables[k], options), -len(tables[k].rows)))
    wanted = [
        name for name in (options.x, *options.y, *options.dy) if isinstance(name, str) and not name.isdigit()
    ]
    chosen = ranked[0]
    if wanted and len(tables) > 1:
        having = (k for k in ranked[:_COMPARED_BY_NAME] if all(map(Columns(grid, tables[k]).named, wanted)))
        chosen = next(having, chosen)
    if len(tables) > 1:
        why = "the longest" if chosen == ranked[0] else "the longest with these columns"
        report.warnings.append(
            f"The file holds {len(tables):,} tables, and table {chosen + 1}, {why}, was read. "
            f"Choose with --table: {listing()}."
        )
    return chosen


def no_table_error(grid: Grid | None) -> InputError:
    filled = [k for k, signature in enumerate(grid.signatures) if signature not in NO_ROW] if grid else []
    if grid is None or not filled:
        return InputError("There are no rows: the file is empty, or holds only comments.")
    if len(filled) == 1:
        return InputError(f"There are no rows of numbers: there is only text, in {grid.place(filled[0])}.")
    index = next((k for k in filled if DAMAGED in grid.signatures[k]), filled[1])
    shown = quoted(
        " ".join(map(as_written, grid.cells(index))) if grid.word != "line" else grid.lines[index].strip()
    )
    return InputError(
        f"There are no rows of numbers: {grid.place(index)}, for one, holds {shown}. "
        "If this is a table, give --delimiter or --encoding."
    )


def settle_header(grid: Grid, block: Block, options: ReadOptions, report: Report) -> Block:
    header, rows = block.header, block.rows
    if options.header is False:
        return replace(block, header=None, rows=[header.line, *rows] if header and header.doubtful else rows)
    if header is None and (options.header or _numbered_header(grid, rows)):
        if len(rows) == 1:
            raise InputError(f"There are no rows of numbers below the header in {grid.place(rows[0])}.")
        return replace(block, header=Header(rows[0], names_in(grid.cells(rows[0]))), rows=rows[1:])
    if options.header is None and header and header.doubtful and not block.repeats:
        report.warnings.append(
            f"{grid.place(header.line).capitalize()} was taken as the header, though it holds numbers. "
            "Give --header yes if it is one, or --header no if it is a row."
        )
    if options.header is None and header is None and _counts_columns(grid, rows):
        report.warnings.append(
            f"{grid.place(rows[0]).capitalize()} was read as a row. "
            "If it numbers the columns, give --header yes."
        )
    if header and header.shifted:
        report.warnings.append(
            f"The header in {grid.place(header.line)} has one name too few, so column 1 was taken for row "
            "numbers. If it holds the nodes, give --x 1."
        )
    return block


def _numbered_header(grid: Grid, rows: Sequence[int]) -> bool:
    """pandas writes ``,0,1`` over a frame that has no names."""
    cells = list(map(as_written, grid.cells(rows[0])))
    return cells == ["", *map(str, range(len(cells) - 1))] and counts_rows(grid, rows[1:])


def _counts_columns(grid: Grid, rows: Sequence[int]) -> bool:
    """Whether the first row is ``0,1,2`` over rows that hold fractions, as pandas writes without an index."""
    first = list(map(as_written, grid.cells(rows[0])))
    numbered = len(first) > 2 and first == list(map(str, range(len(first))))
    return numbered and any("." in grid.lines[row] for row in rows[1:3])


def without_summaries(grid: Grid, block: Block, report: Report) -> Block:
    """Drop rows such as ``Total,10,12`` from the end, where their label stands in a column of text."""

    def is_summary(row: int) -> bool:
        return any(map(_SUMMARY.fullmatch, grid.cells(row)[: block.profile.columns[0] + 1]))

    kept = len(block.rows)
    while kept > max(len(block.rows) - 8, 1) and is_summary(block.rows[kept - 1]):
        kept -= 1
    if kept == len(block.rows) or is_summary(block.rows[kept - 1]):
        return block
    report.warnings.append(f"Left out as a summary of the table: {grid.listed(block.rows[kept:])}.")
    return replace(block, rows=block.rows[:kept])


def describe_lines(grid: Grid, block: Block, others: Sequence[Block], report: Report) -> None:
    """Say what became of the lines in and beside the table that are not its rows."""
    rows, header = block.rows, block.header
    heading = [header.line, *(line for line, _ in header.others)] if header else []
    names = f", with names from {grid.place(header.line)}" if header else ", with no header"
    report.notes.append(f"Read {counted(len(rows), 'row')} from {grid.span(block.rows)}{names}.")
    inside = range(rows[0], rows[-1])
    remarks = (
        [index for index in inside if grid.signatures[index] == REMARK] if len(inside) >= len(rows) else []
    )
    for lines, what in (
        (heading[1:], "units or group names"),
        (block.repeats, "repeated headers"),
        (remarks, "comments"),
    ):
        if lines:
            report.notes.append(f"Skipped as {what}: {grid.listed(lines)}.")
    if block.asides:
        report.warnings.append(
            f"Skipped as text inside the table: {grid.listed(block.asides)}. "
            "To read one part only, give --lines."
        )
    elsewhere = {table.rows[0] for table in others} | {table.rows[-1] for table in others}
    elsewhere.update(table.header.line for table in others if table.header)
    last = next(
        (table.rows[-1] for table in others if table.rows[-1:] > rows[-1:] >= table.rows[:1]), rows[-1]
    )
    above = range(rows[0] - 1, max(heading, default=-1), -1)
    for side in (above, range(last + 1, len(grid.lines))):
        index = next((k for k in side if grid.signatures[k] not in (BLANK, FILLER, REMARK)), None)
        if index is not None and index not in elsewhere and _like_a_row(grid, block, index, index == side[0]):
            shown = " ".join(map(as_written, grid.cells(index))).strip()
            report.warnings.append(f"Left out as no row of the table: {grid.place(index)}, {quoted(shown)}.")


def _like_a_row(grid: Grid, block: Block, index: int, touching: bool) -> bool:
    signature, profile = grid.signatures[index], block.profile
    if block.header and grid.cells(index)[:1] == list(block.header.names[:1]) != [""]:
        return False  # the header once more
    if profile.fits(signature) or profile.damaged(signature) or (touching and profile.matches(signature)):
        return True
    if profile.labelled(signature):
        return touching or filled_width(signature) == profile.width
    return touching and index > block.rows[0] and filled_width(signature) == profile.width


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


def transposed(grid: Grid, block: Block, options: ReadOptions, progress: Progress) -> Grid:
    """The block with its columns as rows. A header that holds numbers is its first row."""
    rows = [block.header.line, *block.rows] if block.header and block.header.doubtful else block.rows
    if len(rows) > MAX_COLUMNS:
        raise InputError(f"With {len(rows):,} rows, the table is too long to be turned by --transpose.")
    cells = [grid.cells(row) for batch in batches(len(rows), progress, "Transposing") for row in rows[batch]]
    lines = [CELL_BREAK.join(column) for column in zip_longest(*cells, fillvalue="")]
    return lined_grid(lines, CELL_BREAK, options, progress, 1, "column")
