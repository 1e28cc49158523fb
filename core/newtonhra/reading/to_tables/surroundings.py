"""The lines at the edges of the chosen table: its header, its totals, and what is left out around it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ...arithmetic import quoted
from ...errors import InputError
from ..report import Report, counted
from ..spelling import as_written, filled_width
from ..to_grid import BLANK, FILLER, REMARK, Grid
from .blocks import Block
from .headers import Header, counts_rows, names_in
from .preamble import is_caption, is_format_row, out_of_step

_SUMMARY = re.compile(
    r"(?:grand |sub)?(?:totals?|sum|summe|gesamt|mean|average|avg|mittelwert|median|min(?:imum)?|max(?:imum)?"
    r"|count|std\.? ?(?:dev\.?)?|stdev|合计|合計):?",
    re.IGNORECASE,
)


def settle_header(grid: Grid, block: Block, has_header: bool | None, report: Report) -> Block:
    header, rows = block.header, block.rows
    if has_header is False:
        return replace(block, header=None, rows=[header.line, *rows] if header and header.doubtful else rows)
    if header is None and (has_header or _numbered_header(grid, rows)):
        if len(rows) == 1:
            raise InputError(f"There are no rows of numbers below the header in {grid.place(rows[0])}.")
        return replace(block, header=Header(rows[0], names_in(grid.cells(rows[0]))), rows=rows[1:])
    if has_header is None and header and header.doubtful and not block.repeats:
        report.warnings.append(
            f"{grid.place(header.line).capitalize()} was taken as the header, though it holds numbers. "
            "Give --header yes if it is one, or --header no if it is a row."
        )
    if has_header is None and header is None and _counts_columns(grid, rows):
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
    names = "" if grid.known_tables else names
    report.notes.append(f"Read {counted(grid.count(rows), 'row')} from {grid.span(block.rows)}{names}.")
    inside = range(rows[0], rows[-1])
    remarks = (
        [index for index in inside if grid.signatures[index] == REMARK] if len(inside) >= len(rows) else []
    )
    for lines, what in (
        (heading[1:], "units or group names"),
        (
            [index for index in range(max(heading, default=rows[0]), rows[0]) if is_format_row(grid, index)],
            "formats",
        ),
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
    if not grid.known_tables:
        _warn_of_strays(grid, block, others, report)


def tell_of_hidden_rows(grid: Grid, block: Block, choice: str | None, report: Report) -> Block:
    hidden = [row for row in block.rows if grid.number(row) in grid.hidden_rows] if grid.hidden_rows else []
    if not hidden:
        return block
    listed = grid.listed(hidden)
    if choice is None:
        report.warnings.append(
            f"Hidden in the sheet, and used: {listed}. To leave out what is hidden, give --hidden-rows skip."
        )
        return block
    report.notes.append(f"Hidden in the sheet, and {'used' if choice == 'use' else 'left out'}: {listed}.")
    if choice == "skip" and len(hidden) == len(block.rows):
        raise InputError("There are no rows to use: all are hidden in the sheet. Give --hidden-rows use.")
    return block if choice == "use" else replace(block, rows=sorted(set(block.rows).difference(hidden)))


def _warn_of_strays(grid: Grid, block: Block, others: Sequence[Block], report: Report) -> None:
    """Name the lines that look like the table's rows but belong to no table."""
    rows, header = block.rows, block.header
    heading = [header.line, *(line for line, _ in header.others)] if header else []
    elsewhere = {table.rows[0] for table in others} | {table.rows[-1] for table in others}
    elsewhere.update(table.header.line for table in others if table.header)
    last = next(
        (table.rows[-1] for table in others if table.rows[-1:] > rows[-1:] >= table.rows[:1]), rows[-1]
    )
    above = range(rows[0] - 1, max(heading, default=-1), -1)
    for side in (above, range(last + 1, len(grid.lines))):
        index = next((k for k in side if grid.signatures[k] not in (BLANK, FILLER, REMARK)), None)
        if index is not None and index not in elsewhere and _like_a_row(grid, block, index, index == side[0]):
            elsewhere.add(index)
            shown = " ".join(map(as_written, grid.cells(index))).strip()
            report.warnings.append(f"Left out as no row of the table: {grid.place(index)}, {quoted(shown)}.")
    typical = block.profile.signature
    if grid.signatures.count(typical) > grid.signatures[rows[0] : rows[-1] + 1].count(typical):
        elsewhere.update(*(table.rows for table in others))
        alike = [
            k for k, signature in enumerate(grid.signatures) if signature == typical and k not in elsewhere
        ]
        if alike:
            report.warnings.append(f"Left out, though like the table's rows: {grid.listed(alike)}.")


def _like_a_row(grid: Grid, block: Block, index: int, touching: bool) -> bool:
    signature, profile = grid.signatures[index], block.profile
    if block.header and grid.cells(index)[:1] == list(block.header.names[:1]) != [""]:
        return False  # the header once more
    if is_format_row(grid, index):
        return False
    if index < block.rows[0] and is_caption(grid, profile, index, block.rows):
        return not out_of_step(grid, profile, index, block.rows) and not is_caption(
            grid, profile, index - 1, block.rows
        )
    if profile.fits(signature) or profile.damaged(signature) or (touching and profile.matches(signature)):
        return True
    if profile.labelled(signature):
        return touching or filled_width(signature) == profile.width
    return touching and index > block.rows[0] and filled_width(signature) == profile.width
