"""One table, cut out of its grid: what this stage hands on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...limits import check_row_count
from ...progress import Progress
from ..report import Report
from ..spelling import NUMBER
from ..to_grid import Grid, Page
from . import orientation, surroundings, unfolding
from .blocks import Block, find_blocks
from .candidates import choose_table, no_table_error, real_tables
from .headers import Header, names_in
from .row_profile import Profile
from .settings import TableSettings


@dataclass(frozen=True)
class FoundTable:
    rows: Grid
    """The table's rows and no other line."""
    header: Header | None
    profile: Profile
    delimiter: str
    """That of the file, also where the rows are its columns."""
    looks_folded: bool = False


def cut_out(
    page: Page,
    blocks: Sequence[Block],
    chosen: int,
    settings: TableSettings,
    report: Report,
    progress: Progress,
) -> FoundTable:
    """The chosen block, turned if asked, with its header settled and its totals left out."""
    grid, block = page.grid, blocks[chosen]
    if settings.transpose and not page.transposed:
        report.notes.append(f"The table in {grid.span(block.rows)} was transposed.")
        grid = orientation.transposed(grid, block, settings, report, progress)
        blocks = real_tables(find_blocks(grid, progress))
        if not blocks:
            raise no_table_error(grid)
        block = blocks[choose_table(grid, blocks, TableSettings(needs_pairs=settings.needs_pairs), report)]
        if block.header is None and block.rows[0] == 1 and NUMBER not in grid.signatures[0]:
            block = replace(block, header=Header(0, names_in(grid.cells(0))))  # rows may be called by dates
    elif settings.transpose is None and not (settings.columns_chosen or settings.unfold):
        orientation.check_upright(grid, block, report)
    folded = settings.unfold or unfolding.looks_folded(grid, block)
    has_header = True if settings.unfold and block.header and settings.header is None else settings.header
    block = surroundings.settle_header(grid, block, has_header, report)
    block = surroundings.without_summaries(grid, block, report)
    block = surroundings.tell_of_hidden_rows(grid, block, settings.hidden_rows, report)
    check_row_count(grid.count(block.rows))
    surroundings.describe_lines(grid, block, blocks, report)
    if settings.unfold:
        rows, name = unfolding.unfolded(grid, block, settings.missing, report, progress)
        return FoundTable(rows, Header(0, (name or "x", "y")), Profile(NUMBER * 2), page.grid.delimiter)
    if folded:
        report.notes.append(
            "The table seems folded: its columns fill the steps between its rows. "
            "To read it in full, give --unfold."
        )
    return FoundTable(grid.take(block.rows), block.header, block.profile, page.grid.delimiter, folded)
