"""From a file or text to a :class:`DataTable`, through the four stages."""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import InputError
from ..progress import Progress, silent
from .options import DEFAULT_OPTIONS, ReadOptions
from .report import Report
from .survey import Survey, chosen_table, find_tables
from .to_columns import ChosenCells, Columns, choose_columns, chosen_cells, describe_choice, warn_of_commas
from .to_grid import Page, Source, file_pages, source_bytes, text_pages
from .to_numbers import DataTable, convert_cells
from .to_tables import FoundTable
from .two_way import two_way_hint


def read_table(
    source: Source, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress = silent
) -> DataTable:
    """Read a file, or standard input for ``"-"``. The format is known by the content, not by the name."""
    return table_from(file_pages(source, options.for_abridged_grid, progress), options, Survey(), progress)


def read_text(text: str, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress = silent) -> DataTable:
    """Read text, such as the clipboard's, as if it were a file."""
    return table_from(text_pages(text, options.for_abridged_grid, progress), options, Survey(), progress)


def read_bytes(source: Source, options: ReadOptions, progress: Progress) -> bytes:
    """The content of a file, within the limits. One that can hold no table is refused by its start."""
    return source_bytes(source, options.encoding, progress)


def table_from(pages: Iterable[Page], options: ReadOptions, survey: Survey, progress: Progress) -> DataTable:
    page, blocks = find_tables(pages, options.for_tables, survey, progress)
    hint = two_way_hint(page)
    report = Report()
    try:
        table = chosen_table(page, blocks, options.for_tables, survey, report, progress)
        cells = _cells(table, options, survey, report, progress)
        if hint and not (table.looks_folded or options.unfold):
            report.notes.append(hint)
        return convert_cells(cells, options.for_numbers, report, progress)
    except InputError as error:
        if not hint:
            raise
        raise type(error)(f"{error} {hint}") from None


def _cells(
    table: FoundTable, options: ReadOptions, survey: Survey, report: Report, progress: Progress
) -> ChosenCells:
    columns, settings = Columns(table), options.for_columns
    survey.columns = tuple(columns.given_names)
    survey.choice = choose_columns(table.rows, columns, settings, report)
    describe_choice(columns, survey.choice, settings, report)
    cells = chosen_cells(table, columns, survey.choice, settings, report, progress)
    if options.delimiter is None and options.decimal is None:
        warn_of_commas(table, columns, cells, report)
    return cells
