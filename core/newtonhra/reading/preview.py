"""A reading for an import dialog: the table or the error, and in either case what there is to choose from."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..errors import InputError
from ..progress import Progress, silent
from .options import ReadOptions
from .reader import table_from
from .survey import Survey
from .to_grid import Page, Source, file_pages, text_pages
from .to_numbers import DataTable


@dataclass(frozen=True)
class Preview:
    options: ReadOptions
    survey: Survey
    table: DataTable | None = None
    error: str | None = None


def preview_table(source: Source, options: ReadOptions, progress: Progress = silent) -> Preview:
    return _preview(file_pages(source, options.for_abridged_grid, progress), options, progress)


def preview_text(text: str, options: ReadOptions, progress: Progress = silent) -> Preview:
    return _preview(text_pages(text, options.for_abridged_grid, progress), options, progress)


def _preview(pages: Iterable[Page], options: ReadOptions, progress: Progress) -> Preview:
    survey = Survey()
    try:
        return Preview(options, survey, table_from(pages, options, survey, progress))
    except InputError as error:
        return Preview(options, survey, error=str(error))
