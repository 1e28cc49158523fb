"""Which of a file's tables is read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NoReturn

from ...arithmetic import quoted
from ...errors import InputError
from ...progress import Progress
from ..report import Report, counted, shortened
from ..spelling import DAMAGED, NUMBER, TEXT, as_written, count_quantities, filled_width
from ..to_grid import CELL_BREAK, NO_ROW, Grid, Page
from .blocks import Block, find_blocks
from .settings import TableSettings

_COMPARED_BY_NAME = 50
_CAPTIONS = 60
_PROSE_ROWS = 3
_PROSE_WORDS = 3
_WORD = re.compile(r"[^\W\d_]{2,}")


def first_page_with_tables(
    pages: Iterable[Page], settings: TableSettings, progress: Progress
) -> tuple[Page, list[Block]]:
    """The first page with a table that serves, or else the first with any, or else the first."""
    best: tuple[Page, list[Block]] | None = None
    for page in pages:
        found = find_blocks(page.grid, progress)
        found = found if page.grid.known_tables else real_tables(found)
        if page.grid.delimiter != CELL_BREAK and not settings.guided:
            found = [table for table in found if not is_prose(page.grid, table)]
        if any(serves(table, settings) for table in found):
            return page, found
        if best is None or (found and not best[1]):
            best = page, found
    if best is None:
        raise InputError("There are no rows: the workbook has no visible sheet. Choose one with --sheet.")
    return best


def refuse_without_tables(page: Page, progress: Progress) -> NoReturn:
    prose = real_tables(find_blocks(page.grid, progress))
    raise prose_error(page.grid, prose[0]) if prose else no_table_error(page.grid)


def real_tables(blocks: Sequence[Block]) -> list[Block]:
    """The blocks worth offering: not a stray line with a number, nor a list of labels with one value each."""

    def is_table(block: Block) -> bool:
        signature = block.profile.signature
        if count_quantities(signature) < 2 and TEXT in signature:
            return block.header is not None and block.header.line == block.rows[0] - 1 and len(block.rows) > 1
        only_numbers = len(signature) > 1 and TEXT not in signature
        return len(block.rows) > 1 or block.header is not None or only_numbers

    def is_mostly_numbers(block: Block) -> bool:
        return block.profile.signature.count(TEXT) < count_quantities(block.profile.signature)

    def is_captions(block: Block) -> bool:
        signature = block.profile.signature
        wordy = signature.startswith(NUMBER + TEXT) and signature.count(TEXT) > 2 * count_quantities(
            signature
        )
        return wordy and block.header is None

    tables = list(filter(is_table, blocks))
    if any(map(is_mostly_numbers, tables)):
        tables = [table for table in tables if not is_captions(table) or len(table.rows) > _CAPTIONS]
    return tables or list(filter(is_mostly_numbers, blocks)) or list(blocks)


def is_prose(grid: Grid, block: Block) -> bool:
    """Whether the block is only a few sentences that happen to hold numbers, with no name over each cell."""
    signature = block.profile.signature
    if len(block.rows) > _PROSE_ROWS or TEXT not in signature:
        return False
    header = block.header
    if header and filled_width(grid.signatures[header.line]) == block.profile.width:
        above = grid.signatures[header.line]
        by_chance = grid.delimiter == " " and signature.count(TEXT) > 2 * count_quantities(signature)
        if not by_chance and not count_quantities(above):
            return False
    words = sum(len(_WORD.findall(grid.lines[row])) for row in block.rows)
    return words >= _PROSE_WORDS * len(block.rows)


def prose_error(grid: Grid, block: Block) -> InputError:
    row = block.rows[0]
    return InputError(
        f"There is no table, only text with numbers in it: {grid.place(row)}, for one, holds "
        f"{quoted(grid.lines[row].strip())}. If this is a table, give --delimiter or --lines."
    )


def serves(block: Block, settings: TableSettings) -> bool:
    """Whether the block has as many columns of numbers as the task needs."""
    return count_quantities(block.profile.signature) >= 1 + settings.needs_pairs


def summary_of(grid: Grid, block: Block) -> str:
    title = f"{quoted(block.title)}, " if block.title else ""
    return f"{title}{grid.span(block.rows)}, {counted(grid.count(block.rows), 'row')}"


def _titled(tables: Sequence[Block], wanted: str) -> list[int]:
    """The tables with this title in any letter case, or else with it as a word, or else as a part."""
    titles, wanted = [table.title.casefold() for table in tables], wanted.strip().casefold()
    for fits in (wanted.__eq__, lambda title: wanted in title.split(), lambda title: wanted in title):
        if found := [k for k, title in enumerate(titles) if fits(title)]:
            return found
    return []


def choose_table(grid: Grid, tables: Sequence[Block], settings: TableSettings, report: Report) -> int:
    def listing() -> str:
        shown = [f"{k} ({summary_of(grid, table)})" for k, table in enumerate(tables[:12], 1)]
        return shortened(shown + [""] * (len(tables) - len(shown)))

    if isinstance(settings.table, str):
        found = _titled(tables, settings.table)
        if len(found) != 1:
            count = f"are {len(found)} tables" if found else "is no table"
            raise InputError(
                f"There {count} called {quoted(settings.table)}. Give --table one of: {listing()}."
            )
        report.notes.append(
            f"Table {found[0] + 1} of {len(tables)}, {quoted(tables[found[0]].title)}, was chosen."
        )
        return found[0]
    if settings.table is not None:
        if settings.table > len(tables):
            raise InputError(f"There is no table {settings.table}. Give --table one of: {listing()}.")
        report.notes.append(f"Table {settings.table} of {len(tables)} was chosen.")
        return settings.table - 1
    ranked = sorted(
        range(len(tables)), key=lambda k: (not serves(tables[k], settings), -grid.count(tables[k].rows))
    )
    chosen = ranked[0]
    if settings.column_names and len(tables) > 1:
        having = (
            k
            for k in ranked[:_COMPARED_BY_NAME]
            if (header := tables[k].header) and all(map(header.columns_named, settings.column_names))
        )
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
