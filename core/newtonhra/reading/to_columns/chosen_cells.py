"""The cells of the chosen columns, each with its part: what this stage hands on."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...progress import Progress
from ..report import Places, Report
from ..spelling import CLOCK, DATE, NUMBER
from ..text_columns import ByteSpans
from ..to_grid import ONE_COLUMN, comma_may_be_decimal
from ..to_tables import FoundTable
from .extraction import extract
from .missing_values import without_marks
from .names import Columns
from .roles import Choice
from .settings import ColumnSettings

_SAMPLED_ROWS = 2_000
_SAMPLED_COLUMNS = 50
_LEADING_ZERO = re.compile(r"0\d")


@dataclass(frozen=True)
class CellColumn:
    name: str
    cells: Sequence[str]
    """As written, or empty where missing."""
    float_type: str = ""
    """Such as ``float32``, where the file holds the column in binary."""
    uncertainty_of: str | None = None
    """The name of the column whose uncertainty it is, or by its name seems to be."""
    dated: bool = False
    """Whether it holds dates or times."""


@dataclass(frozen=True)
class ChosenCells:
    places: Places
    delimiter: str
    x: CellColumn
    y: Sequence[CellColumn] = ()
    dy: Sequence[CellColumn] = ()
    x_uncertainty: CellColumn | None = None
    y_uncertainty: Sequence[CellColumn] = ()
    others: Sequence[CellColumn] = ()
    unread_values: Sequence[str] = ()
    """For a task on nodes alone: the column that would be their values."""
    sample: Iterable[tuple[str, str]] = field(default=(), repr=False)
    """The place and the text of numbers from all over the table, which may show its decimal mark."""


def chosen_cells(
    table: FoundTable,
    columns: Columns,
    choice: Choice,
    settings: ColumnSettings,
    report: Report,
    progress: Progress,
) -> ChosenCells:
    found = extract(table, columns.named_width, choice.used, settings.delimiter_given, report, progress)
    if choice.others:  # a fault in a column that nobody chose is not worth a warning
        found |= extract(table, columns.named_width, choice.others, True, Report(), progress)
    cells = {column: without_marks(texts, settings.missing, progress) for column, texts in found.items()}
    if choice.x_parts:
        cells[choice.x] = _joined([cells[column] for column in (choice.x, *choice.x_parts)])

    def column(index: int, owner: int | None = None) -> CellColumn:
        of = None if owner is None else columns.name(owner)
        return CellColumn(
            columns.name(index),
            cells[index],
            table.rows.float_type(index),
            of,
            columns.kinds[index] in (DATE, CLOCK),
        )

    unread = None if choice.y else columns.next_numeric(choice.x, set(choice.used))
    return ChosenCells(
        table.rows.places(),
        table.delimiter,
        column(choice.x),
        list(map(column, choice.y)),
        list(map(column, choice.dy)),
        None if choice.x_uncertainty is None else column(choice.x_uncertainty, choice.x),
        list(map(column, choice.y_uncertainty, choice.y)),
        [column(index, columns.uncertainties.get(index)) for index in choice.others],
        () if unread is None else table.rows.column(unread),
        sampled_numbers(table, columns),
    )


def _joined(parts: Sequence[Sequence[str]]) -> Sequence[str]:
    """A date with its time of day. Where one space parts them in the file, they are joined already."""
    date, time = parts[0], parts[-1]
    if isinstance(date, ByteSpans) and isinstance(time, ByteSpans) and len(parts) == 2:
        adjacent = (time.starts == date.ends + 1).all() and not (date.blanks | time.blanks).any()
        if adjacent and (np.frombuffer(date.data, np.uint8)[date.ends] == ord(" ")).all():
            return ByteSpans(date.data, date.starts, time.ends)
    return [" ".join(row) if all(row) else "" for row in zip(*parts, strict=True)]


def sampled_numbers(table: FoundTable, columns: Columns) -> Iterator[tuple[str, str]]:
    rows = table.rows
    numeric = [column for column, kind in enumerate(columns.kinds) if kind == NUMBER][:_SAMPLED_COLUMNS]
    for row in range(0, len(rows.lines), len(rows.lines) // _SAMPLED_ROWS + 1):
        cells = rows.cells(row)
        yield from ((rows.place(row), cells[column]) for column in numeric if column < len(cells))


def comma_is_doubtful(table: FoundTable) -> bool:
    """Whether the rows read as well with the comma taken the other way."""
    return table.rows.delimiter in (",", ONE_COLUMN) and comma_may_be_decimal(table.rows.lines)


def warn_of_commas(table: FoundTable, columns: Columns, cells: ChosenCells, report: Report) -> None:
    # With values, two columns are expected, so only a line such as 1,05 casts doubt on its comma.
    if cells.y and not any(map(_LEADING_ZERO.match, cells.y[0].cells[:1000])):
        return
    if not comma_is_doubtful(table):
        return
    if table.delimiter != ",":
        report.warnings.append(
            "Commas were taken as decimal marks. If they separate columns, give --delimiter comma."
        )
    elif columns.named_width < 2:
        report.warnings.append(
            "Commas were taken as delimiters. If they are decimal marks, give --decimal comma."
        )
