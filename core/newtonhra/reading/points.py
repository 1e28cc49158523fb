"""The points at which to evaluate. Their order and their repeats are kept."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..arithmetic import ExactVector, parse_number, quoted
from ..errors import InputError
from ..progress import Progress, silent
from .options import DEFAULT_OPTIONS, ReadOptions
from .report import Places, Report, batches
from .spelling import is_moment
from .survey import Survey, find_table
from .text_columns import FAULTY_FORM, ByteSpans, LazyTexts, blanks
from .to_columns import Columns, choose_columns, chosen_cells, comma_is_doubtful, sampled_numbers
from .to_grid import ONE_COLUMN, Page, Source, file_pages, text_pages
from .to_numbers import DataTable, NumberReader, TimeAxis, settle_date_order
from .to_tables import FoundTable


class Points(ExactVector):
    """An :class:`ExactVector` with the reader's account of it."""

    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def read_points(
    source: Source,
    table: DataTable | None = None,
    options: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = silent,
) -> Points:
    """Read one column of a file, or a single line of points.

    The column is ``options.x``, else the one named like the table's nodes, else the first.
    Dates go onto the table's time axis. A missing point is an error, since results would lose their rows.
    """
    options = _for_points(options)
    return _points(file_pages(source, options.for_abridged_grid, progress), table, options, progress)


def read_points_text(
    text: str,
    table: DataTable | None = None,
    options: ReadOptions = DEFAULT_OPTIONS,
    progress: Progress = silent,
) -> Points:
    """:func:`read_points` for typed or pasted text."""
    options = _for_points(options)
    return _points(text_pages(text, options.for_abridged_grid, progress), table, options, progress)


def _for_points(options: ReadOptions) -> ReadOptions:
    return replace(
        options,
        values=False,
        y=(),
        dy=(),
        x_uncertainty=None,
        y_uncertainty=(),
        all_columns=False,
        other_columns=False,
        transpose=options.transpose or False,
    )


def _points(
    pages: Iterable[Page], table: DataTable | None, options: ReadOptions, progress: Progress
) -> Points:
    report = Report()
    found = find_table(pages, options.for_tables, Survey(), report, progress)
    columns = Columns(found)
    cells, places = _cells(found, columns, table, options, report, progress)
    if "" in cells:
        raise InputError(
            f"The point in {places[int(blanks(cells).argmax())]} is missing. Remove that {places.word}."
        )
    usual = table.decimal if table is not None else None
    sample = sampled_numbers(found, columns)
    reader = NumberReader(options.for_numbers, found.delimiter, places, [], sample, report, progress, usual)
    points = Points(_numbers(cells, table.time_axis if table is not None else None, reader), "point", places)
    points.notes, points.warnings = tuple(report.notes), tuple(report.warnings)
    return points


def _numbers(cells: Sequence[str], axis: TimeAxis | None, reader: NumberReader) -> Sequence[Any]:
    places, progress, stated = reader.places, reader.progress, reader.settings.date_order
    order = stated or (axis.date_order if axis else None)
    if axis and (counts := axis.nodes_at_once(cells)) is not None:
        return counts
    plain = (
        isinstance(cells, ByteSpans)
        and order != "ymd"
        and FAULTY_FORM not in cells.parsed(cells.likely_mark)[1]
    )
    if axis is None or plain:
        texts = reader.numbers(cells, "point")
        return texts.vector if isinstance(texts, LazyTexts) else texts
    timed = [is_moment(cell, order) for part in _parts(cells, progress) for cell in part]
    texts = reader.numbers(
        ["" if is_time else cell for cell, is_time in zip(cells, timed, strict=True)], "point"
    )
    if any(timed):
        order = stated or settle_date_order(cells, places, progress, order) or order
    values: list[Fraction] = []
    try:
        for batch in batches(len(cells), progress, "Reading points"):
            for cell, text in zip(cells[batch], texts[batch], strict=True):
                values.append(parse_number(text) if text else axis.node(cell, order))
    except InputError as error:
        raise type(error)(f"The point in {places[len(values)]} cannot be used: {error}.") from None
    return values


def _parts(cells: Sequence[str], progress: Progress) -> Iterable[Sequence[str]]:
    return (cells[batch] for batch in batches(len(cells), progress, "Reading points"))


def _cells(
    found: FoundTable,
    columns: Columns,
    table: DataTable | None,
    options: ReadOptions,
    report: Report,
    progress: Progress,
) -> tuple[Sequence[str], Places]:
    grid, rows = found.rows, range(len(found.rows.lines))
    guessed = options.delimiter is None and options.decimal is None and options.x is None
    if guessed and grid.delimiter != ONE_COLUMN and columns.named_width < 2 and comma_is_doubtful(found):
        if table is None or table.decimal != ",":
            row = next(row for row in rows if "," in grid.lines[row])
            raise InputError(
                f"Is {quoted(grid.lines[row].strip())} in {grid.place(row)} one point or two columns? "
                "Write a decimal point for one, or put a space after the comma for two."
            )
        if grid.regular is not None:
            return grid.regular.lines(grid.numbers), grid.places(rows)
        return [grid.lines[row].strip() for row in rows], grid.places(rows)
    header = found.header
    if options.x is None and len(rows) == 1 and columns.named_width < 2 and not (header and header.doubtful):
        cells = [cell for cell in grid.cells(rows[0]) if cell]
        if not is_moment(" ".join(cells)):
            return cells, grid.places([0] * len(cells))
    named = columns.named(table.x_name) if table is not None and options.x is None else []
    settings = (replace(options, x=named[0] + 1) if len(named) == 1 else options).for_columns
    choice = choose_columns(grid, columns, settings, report)
    if options.x is None and not named and columns.quantities > 1 + len(choice.x_parts):
        report.warnings.append(f"The points were taken from {columns.described(choice.x)} only.")
    chosen = chosen_cells(found, columns, choice, settings, report, progress)
    return chosen.x.cells, chosen.places
