"""One table, cut out of its grid: what this stage hands on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...limits import check_row_count
from ...progress import Progress
from ..report import Report
from ..to_grid import Grid, Page
from . import orientation, surroundings
from .blocks import Block, find_blocks
from .candidates import choose_table, no_table_error, real_tables
from .headers import Header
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
        grid = orientation.transposed(grid, block, settings.missing, progress)
        blocks = real_tables(find_blocks(grid, progress))
        if not blocks:
            raise no_table_error(grid)
        block = blocks[choose_table(grid, blocks, TableSettings(needs_pairs=settings.needs_pairs), report)]
    elif settings.transpose is None and not settings.columns_chosen:
        orientation.check_upright(grid, block, report)
    block = surroundings.settle_header(grid, block, settings.header, report)
    block = surroundings.without_summaries(grid, block, report)
    check_row_count(len(block.rows))
    surroundings.describe_lines(grid, block, blocks, report)
    return FoundTable(grid.take(block.rows), block.header, block.profile, page.grid.delimiter)
