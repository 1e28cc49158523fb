"""From the pages of a file to the one table that is read."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from ..arithmetic import quoted
from ..errors import InputError
from ..limits import check_row_count
from ..progress import Progress
from . import orientation, surroundings, tables
from .blocks import Block, find_blocks
from .cells import NUMBER
from .columns import Choice, Columns
from .conventions import Witness, find_witness
from .delimiters import ONE_COLUMN, comma_may_be_decimal
from .grid import Grid
from .numerals import as_written
from .options import DELIMITERS, ReadOptions
from .report import Report, shortened
from .sources import Page
from .splitting import CELL_BREAK

_SHOWN_LINES = 500
_SHOWN_TABLES = 200
_WITNESS_ROWS = 2_000


@dataclass
class Survey:
    """What is known of a file so far. It outlives an error, so that a dialog can offer the choices."""

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    is_text: bool = True
    lines: tuple[tuple[int, str], ...] = ()
    """The first lines, each with its number."""
    tables: tuple[str, ...] = ()
    table: int | None = None
    columns: tuple[str, ...] = ()
    choice: Choice | None = None


@dataclass
class Layout:
    grid: Grid
    block: Block
    delimiter: str
    """That of the file, also where the grid is its transpose."""
    columns: Columns = field(init=False)

    def __post_init__(self) -> None:
        self.columns = Columns(self.grid, self.block)

    def witness(self) -> Witness | None:
        """A cell of any column of numbers that shows the decimal mark, sought all along the table."""
        rows = self.block.rows
        numeric = [column for column, kind in enumerate(self.columns.kinds) if kind == NUMBER]
        cells = (
            (row, cell)
            for row in rows[:: len(rows) // _WITNESS_ROWS + 1]
            for split in [self.grid.cells(row)]
            for column in numeric[:50]
            for cell in split[column : column + 1]
        )
        return find_witness(cells, self.grid.place)

    @property
    def comma_may_be_decimal(self) -> bool:
        """Whether the rows read as well with the comma taken the other way."""
        lines = [self.grid.lines[row] for row in self.block.rows]
        return self.grid.delimiter in (",", ONE_COLUMN) and comma_may_be_decimal(lines)


def find_layout(
    pages: Iterable[Page], options: ReadOptions, survey: Survey, report: Report, progress: Progress
) -> Layout:
    page, found = _page_with_table(pages, options, survey, progress)
    grid = page.grid
    _describe_page(page, options, report)
    survey.tables = tuple(tables.summary_of(grid, table) for table in found[:_SHOWN_TABLES])
    survey.table = tables.choose_table(grid, found, options, report)
    block = found[survey.table]
    if options.transpose and not page.transposed:
        report.notes.append(f"The table in {grid.span(block.rows)} was transposed.")
        grid = orientation.transposed(grid, block, options, progress)
        found = tables.real_tables(find_blocks(grid, progress))
        if not found:
            raise tables.no_table_error(grid)
        block = found[tables.choose_table(grid, found, ReadOptions(values=options.values), report)]
    elif options.transpose is None and options.x is None and not options.y:
        orientation.check_upright(grid, block, report)
    block = surroundings.without_summaries(
        grid, surroundings.settle_header(grid, block, options, report), report
    )
    check_row_count(len(block.rows))
    surroundings.describe_lines(grid, block, found, report)
    layout = Layout(grid, block, page.grid.delimiter)
    survey.columns = tuple(layout.columns.given_names)
    return layout


def _page_with_table(
    pages: Iterable[Page], options: ReadOptions, survey: Survey, progress: Progress
) -> tuple[Page, list[Block]]:
    """The first page with a table that serves, or else the first with any."""
    best: tuple[Page, list[Block]] | None = None
    prose: list[Block] = []
    guided = (options.delimiter, options.first_line, options.last_line) != (None, None, None)
    for page in pages:
        found = tables.real_tables(find_blocks(page.grid, progress))
        if page.grid.delimiter != CELL_BREAK and not guided:
            prose, found = found, [table for table in found if not tables.is_prose(page.grid, table)]
        serving = any(tables.serves(table, options) for table in found)
        if best is None or serving or (found and not best[1]):
            best = page, found
            _survey_page(page, survey)
        if serving:
            break
    if best is None:
        raise InputError("There are no rows: the workbook has no visible sheet. Choose one with --sheet.")
    if not best[1]:
        grid = best[0].grid
        raise tables.prose_error(grid, prose[0]) if prose else tables.no_table_error(grid)
    return best


def _survey_page(page: Page, survey: Survey) -> None:
    grid = page.grid
    survey.sheets, survey.sheet, survey.is_text = page.sheets, page.sheet, grid.delimiter != CELL_BREAK
    survey.lines = tuple(
        (grid.number(index), "\t".join(map(as_written, line[:1000].split(CELL_BREAK))))
        for index, line in enumerate(islice(grid.lines, _SHOWN_LINES))
    )


def _describe_page(page: Page, options: ReadOptions, report: Report) -> None:
    delimiter = page.grid.delimiter
    if page.sheet is not None and options.sheet is None and len(page.sheets) > 1:
        report.warnings.append(
            f"The sheet {quoted(page.sheet)} was read, the first with a table. "
            f"Choose with --sheet: {shortened([quoted(name) for name in page.sheets])}."
        )
    elif page.sheet is not None:
        report.notes.append(f"The sheet {quoted(page.sheet)} was read.")
    elif delimiter not in (CELL_BREAK, ONE_COLUMN):
        names = {mark: name + "s" for name, mark in DELIMITERS.items()}
        report.notes.append(f"Columns are separated by {names.get(delimiter, repr(delimiter))}.")
