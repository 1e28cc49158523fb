"""From a file or text to a :class:`DataTable`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import compress

from ..errors import InputError
from ..progress import Progress, silent
from .cells import CLOCK, DAMAGED, DATE, TEXT, Kinds, shape
from .columns import Choice, Columns
from .conventions import Conventions
from .data_table import DataTable
from .dates import COMPACT
from .extraction import extract
from .gaps import blank_missing
from .layout import Layout, Survey, find_layout
from .numerals import STORED_DOUBLE, as_written, rough_value
from .options import DEFAULT_OPTIONS, ReadOptions
from .repeats import merge_repeats
from .report import Places, Report, counted, joined
from .sources import Page, Source, file_pages, text_pages
from .time_column import time_nodes

_DATE_NAME = re.compile(r"date|datum|date.?time|epoch|timestamp", re.IGNORECASE)
_DAY_SERIAL = re.compile(r"[2-5]\d{4}(?:\.\d*)?")
_DOTTED_DATE = re.compile(r"\d\d?\. ?\d\d?\. ?\d")
_LEADING_ZERO = re.compile(r"0\d")
_MARKS = {".": "a point", ",": "a comma"}


def read_table(
    source: Source, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress = silent
) -> DataTable:
    """Read a file, or standard input for ``"-"``. The format is known by the content, not by the name."""
    report = Report()
    return table_from(file_pages(source, options, report, progress), options, Survey(), report, progress)


def read_text(text: str, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress = silent) -> DataTable:
    """Read text, such as the clipboard's, as if it were a file."""
    return table_from(text_pages(text, options, progress), options, Survey(), Report(), progress)


def table_from(
    pages: Iterable[Page], options: ReadOptions, survey: Survey, report: Report, progress: Progress
) -> DataTable:
    layout = find_layout(pages, options, survey, report, progress)
    columns = layout.columns
    choice = survey.choice = columns.choose(options, report)
    report.notes.append(_describe_choice(columns, choice))
    if options.values and not (options.y or options.dy) and (unused := columns.numeric(set(choice.used))):
        more = f" or {len(unused) - 1:,} more" if len(unused) > 1 else ""
        report.notes.append(
            f"Did not use {columns.described(unused[0])}{more}. Choose columns with --y and --dy."
        )

    cells = chosen_cells(layout, choice, options, report, progress)
    # With values, two columns are expected, so only a line such as 1,05 casts doubt on its comma.
    doubtful = not choice.y or any(map(_LEADING_ZERO.match, cells[1][:1000]))
    if doubtful and options.delimiter is None and options.decimal is None and layout.comma_may_be_decimal:
        _warn_of_commas(layout, report)
    rows, cells = _complete_rows(layout, cells, 1 + len(choice.y), report)
    places = layout.grid.places(rows)
    written_nodes = cells[0]
    timed = _holds_times(columns.kinds[choice.x], written_nodes, options, report)
    conventions = Conventions(
        options,
        layout.delimiter,
        places,
        [[], *cells[1:]] if timed else cells,
        layout.witness,
        report,
        progress,
        dotted_dates=timed and bool(_DOTTED_DATE.match(written_nodes[0])),
    )
    if timed:
        x, time_axis = time_nodes(written_nodes, places, options, report, progress)
    else:
        x, time_axis = conventions.numbers(0, "node"), None
        if _DATE_NAME.fullmatch(columns.name(choice.x)) and all(map(_DAY_SERIAL.fullmatch, x)):
            report.warnings.append(
                f"Nodes such as {x[0]} were read as numbers. If they are a spreadsheet's dates, "
                "format the column as dates and save it again."
            )
    y = [conventions.numbers(1 + k, "value") for k in range(len(choice.y))]
    dy = [conventions.numbers(1 + len(y) + k, "derivative") for k in range(len(choice.dy))]
    if conventions.marks and layout.grid.word != "row":
        report.notes.append(f"The decimal mark is {joined([_MARKS[mark] for mark in conventions.marks])}.")

    def differ_unread(first: int, second: int) -> bool:
        return not y and _values_differ(layout, choice, rows[first], rows[second])

    labelled = [("values", texts) for texts in y] + [("derivatives", texts) for texts in dy]
    dropped = merge_repeats(
        x, written_nodes if timed else x, labelled, places, differ_unread, report, progress
    )
    keep = _mask(len(x), dropped)
    places = Places(list(compress(places.numbers, keep)), places.word)
    dy_texts = tuple(tuple(compress(texts, keep)) for texts in dy)
    _check_derivative_orders(dy_texts, places)
    return DataTable(
        x_name=columns.name(choice.x),
        y_names=tuple(map(columns.name, choice.y)),
        dy_names=tuple(map(columns.name, choice.dy)),
        x_texts=tuple(compress(x, keep)),
        y_texts=tuple(tuple(compress(texts, keep)) for texts in y),
        dy_texts=dy_texts,
        places=places,
        notes=tuple(dict.fromkeys(report.notes)),
        warnings=tuple(dict.fromkeys(report.warnings)),
        time_axis=time_axis,
        decimal=options.decimal or ("," if "," in conventions.marks else "."),
        doubles=all(column[0].startswith(STORED_DOUBLE) for column in cells[: 1 + len(y)]),
    )


def chosen_cells(
    layout: Layout, choice: Choice, options: ReadOptions, report: Report, progress: Progress
) -> list[list[str]]:
    """The cells of x, then of each y and each dy. Missing ones are empty."""
    cells = extract(layout.grid, layout.block, layout.columns, choice.used, options, report, progress)
    for column in cells:
        blank_missing(column, options.missing, progress)
    count = 1 + len(choice.x_parts)
    if count > 1:
        cells[:count] = [
            [" ".join(parts) if all(parts) else "" for parts in zip(*cells[:count], strict=True)]
        ]
    return cells


def _describe_choice(columns: Columns, choice: Choice) -> str:
    roles = {"nodes": (choice.x, *choice.x_parts), "values": choice.y, "derivatives": choice.dy}
    parts = [
        f"{role} from {joined(list(map(columns.described, used)))}" for role, used in roles.items() if used
    ]
    return f"Took the {'; '.join(parts)}."


def _warn_of_commas(layout: Layout, report: Report) -> None:
    if layout.delimiter != ",":
        report.warnings.append(
            "Commas were taken as decimal marks. If they separate columns, give --delimiter comma."
        )
    elif layout.columns.named_width < 2:
        report.warnings.append(
            "Commas were taken as delimiters. If they are decimal marks, give --decimal comma."
        )


def _mask(count: int, dropped: Iterable[int]) -> bytearray:
    keep = bytearray(b"\1") * count
    for row in dropped:
        keep[row] = 0
    return keep


def _complete_rows(
    layout: Layout, cells: list[list[str]], needed: int, report: Report
) -> tuple[list[int], list[list[str]]]:
    """Leave out the rows that lack any of the first ``needed`` cells.

    A row that is damaged as well stays, to be refused: ``2;3`` in a CSV file is no missing value.
    """
    rows, kinds = layout.block.rows, Kinds()
    lacking = {
        row for column in cells[:needed] if "" in column for row, cell in enumerate(column) if not cell
    }
    gaps = [
        row
        for row in sorted(lacking)
        if all(kinds[shape(column[row])] not in (TEXT, DAMAGED) for column in cells[:needed])
    ]
    if not gaps:
        return rows, cells
    listed = layout.grid.listed([rows[row] for row in gaps])
    if len(gaps) == len(rows):
        raise InputError(
            f"There are no rows to use: a node or a value is missing in {listed}. "
            "Choose other columns with --x and --y."
        )
    report.warnings.append(f"Left out {counted(len(gaps), 'row')} with a missing node or value: {listed}.")
    keep = _mask(len(rows), gaps)
    return list(compress(rows, keep)), [list(compress(column, keep)) for column in cells]


def _holds_times(kind: str, cells: Sequence[str], options: ReadOptions, report: Report) -> bool:
    if kind in (DATE, CLOCK):
        return True
    if not all(COMPACT.fullmatch(as_written(cell)) for cell in cells):
        return False
    if options.date_order != "ymd":
        report.warnings.append(
            f"Nodes such as {as_written(cells[0])} were read as numbers. "
            "If they are dates, give --date-order ymd."
        )
    return options.date_order == "ymd"


def _values_differ(layout: Layout, choice: Choice, first: int, second: int) -> bool:
    """For a task on nodes alone: whether two rows disagree in the column that would be their values."""
    column = layout.columns.next_numeric(choice.x, set(choice.used))
    if column is None:
        return False
    one, other = ("".join(layout.grid.cells(row)[column : column + 1]) for row in (first, second))
    values = rough_value(one), rough_value(other)
    return None not in values and values[0] != values[1]


def _check_derivative_orders(columns: Sequence[Sequence[str]], places: Places) -> None:
    for order in range(1, len(columns)):
        for row, (lower, higher) in enumerate(zip(columns[order - 1], columns[order], strict=True)):
            if higher and not lower:
                raise InputError(
                    f"There is a derivative of order {order + 1} in {places[row]}, but none of order {order}."
                )
