"""The first two stages together, with a record of what they found on the way."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..progress import Progress
from .report import Report
from .to_columns import Choice
from .to_grid import Page
from .to_tables import (
    Block,
    FoundTable,
    TableSettings,
    choose_table,
    cut_out,
    first_page_with_tables,
    refuse_without_tables,
    summary_of,
)

_SHOWN_TABLES = 200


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


def find_table(
    pages: Iterable[Page], settings: TableSettings, survey: Survey, report: Report, progress: Progress
) -> FoundTable:
    return chosen_table(*find_tables(pages, settings, survey, progress), settings, survey, report, progress)


def find_tables(
    pages: Iterable[Page], settings: TableSettings, survey: Survey, progress: Progress
) -> tuple[Page, list[Block]]:
    def surveyed(page: Page) -> Page:
        survey.sheets, survey.sheet, survey.is_text = page.sheets, page.sheet, page.is_text
        survey.lines = page.first_lines()
        return page

    page, blocks = first_page_with_tables(map(surveyed, pages), settings, progress)
    return surveyed(page), blocks


def chosen_table(
    page: Page,
    blocks: list[Block],
    settings: TableSettings,
    survey: Survey,
    report: Report,
    progress: Progress,
) -> FoundTable:
    if not blocks:
        refuse_without_tables(page, progress)
    report.notes += page.report.notes
    report.warnings += page.report.warnings
    survey.tables = tuple(summary_of(page.grid, block) for block in blocks[:_SHOWN_TABLES])
    survey.table = choose_table(page.grid, blocks, settings, report)
    return cut_out(page, blocks, survey.table, settings, report, progress)
