"""From the chosen cells to a :class:`DataTable`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...errors import InputError
from ...progress import Progress
from ..report import Places, Report, joined
from ..spelling import STORED_DOUBLE, as_written, dates
from ..text_columns import blanks, taken
from ..to_columns import ChosenCells
from .data_table import DataTable, SideColumn, read_point
from .dated_nodes import time_nodes
from .decimal_marks import NumberReader
from .gaps import without_empty_rows
from .repeated_nodes import OTHER, UNREAD, Compared, merge_repeats
from .settings import NumberSettings
from .side_columns import check_uncertainties, other_column, uncertainty_texts
from .time_axis import TimeAxis

_DATE_NAME = re.compile(r"date|datum|date.?time|epoch|timestamp", re.IGNORECASE)
_DAY_SERIAL = re.compile(r"[2-5]\d{4}(?:\.\d*)?")
_DOTTED_DATE = re.compile(r"\d\d?\. ?\d\d?\. ?\d")
_MARKS = {".": "a point", ",": "a comma"}


def convert_cells(
    cells: ChosenCells, settings: NumberSettings, report: Report, progress: Progress
) -> DataTable:
    cells = without_empty_rows(cells, report)
    places, written = cells.places, cells.x.cells
    dated = cells.x.dated or _holds_compact_dates(written, settings, report)
    numeric = [column.cells for column in (*([] if dated else [cells.x]), *cells.y, *cells.dy)]
    reader = NumberReader(
        settings,
        cells.delimiter,
        places,
        numeric,
        cells.sample,
        report,
        progress,
        dotted_dates=dated and bool(_DOTTED_DATE.match(written[0])),
    )
    x, axis = _nodes(cells, dated, reader, settings, report, progress)
    y = [Compared("values", column.name, reader.numbers(column.cells, "value")) for column in cells.y]
    dy = [
        Compared("derivatives", column.name, reader.numbers(column.cells, "derivative"))
        for column in cells.dy
    ]
    if reader.marks and places.word != "row":
        report.notes.append(f"The decimal mark is {joined([_MARKS[mark] for mark in reader.marks])}.")
    decimal = settings.decimal or ("," if "," in reader.marks else ".")
    stated = [*cells.y_uncertainty, *filter(None, [cells.x_uncertainty])]
    sides = [
        SideColumn(column.name, uncertainty_texts(column.cells, reader), column.uncertainty_of)
        for column in stated
    ]
    sides += filter(None, (other_column(column, reader) for column in cells.others))
    beside = [
        Compared("uncertainties" if k < len(stated) else OTHER, side.name, side.texts)
        for k, side in enumerate(sides)
    ]

    compared = [*y, *dy, *beside]
    if cells.unread_values:
        compared.append(Compared(UNREAD, "", cells.unread_values))
    breaks = _breaks(settings.breaks, axis, decimal)
    shown = written if dated else x
    dropped = merge_repeats(x, shown, compared, places, breaks, settings.keep_conflicts, report, progress)
    rows = np.delete(np.arange(len(x)), dropped) if dropped else None
    kept = [
        replace(side, texts=taken(column.merged(), rows)) for side, column in zip(sides, beside, strict=True)
    ]
    float_types = tuple(_float_type(column.cells, column.float_type) for column in (cells.x, *cells.y))
    table = DataTable(
        x_name=cells.x.name,
        y_names=tuple(column.name for column in y),
        dy_names=tuple(column.name for column in dy),
        x_texts=taken(x, rows),
        y_texts=tuple(taken(column.merged(), rows) for column in y),
        dy_texts=tuple(taken(column.merged(), rows) for column in dy),
        places=places if rows is None else places.take(rows),
        notes=tuple(dict.fromkeys(report.notes)),
        warnings=tuple(dict.fromkeys(report.warnings)),
        time_axis=axis,
        decimal=decimal,
        doubles=all(float_types),
        float_types=float_types if any(float_types) else (),
        x_uncertainty=kept[len(stated) - 1] if cells.x_uncertainty else None,
        y_uncertainties=tuple(kept[: len(cells.y_uncertainty)]),
        others=tuple(kept[len(stated) :]),
        breaks=tuple(sorted(breaks)),
    )
    _check_rows(table)
    return table


def _nodes(
    cells: ChosenCells,
    dated: bool,
    reader: NumberReader,
    settings: NumberSettings,
    report: Report,
    progress: Progress,
) -> tuple[Sequence[str], TimeAxis | None]:
    if dated:
        texts, axis = time_nodes(cells.x.cells, cells.places, settings, report, progress)
        if cells.dy and settings.time_unit is None:
            report.warnings.append(
                f"The derivatives were taken to be per {axis.unit[:-1]}. If they are not, give --time-unit."
            )
        return texts, axis
    texts = reader.numbers(cells.x.cells, "node")
    if _DATE_NAME.fullmatch(cells.x.name) and all(map(_DAY_SERIAL.fullmatch, texts)):
        report.warnings.append(
            f"Nodes such as {texts[0]} were read as numbers. If they are a spreadsheet's dates, "
            "format the column as dates and save it again."
        )
    return texts, None


def _holds_compact_dates(cells: Sequence[str], settings: NumberSettings, report: Report) -> bool:
    if not all(dates.COMPACT.fullmatch(as_written(cell)) for cell in cells):
        return False
    if settings.date_order != "ymd":
        report.warnings.append(
            f"Nodes such as {as_written(cells[0])} were read as numbers. "
            "If they are dates, give --date-order ymd."
        )
    return settings.date_order == "ymd"


def _float_type(cells: Sequence[str], declared: str) -> str:
    return (declared or "float64") if next(filter(None, cells), "").startswith(STORED_DOUBLE) else ""


def _breaks(texts: Sequence[str], axis: TimeAxis | None, decimal: str) -> set[Fraction]:
    try:
        return {read_point(text, axis, decimal) for text in texts}
    except InputError as error:
        raise type(error)(f"The break cannot be used: {error}.") from None


def _check_rows(table: DataTable) -> None:
    places = table.places
    assert isinstance(places, Places)
    for order in range(1, len(table.dy_texts)):
        lower, higher = map(blanks, table.dy_texts[order - 1 : order + 1])
        for row in np.flatnonzero(lower & ~higher)[:1].tolist():
            raise InputError(
                f"There is a derivative of order {order + 1} in {places[row]}, but none of order {order}."
            )
    if table.x_uncertainty:
        check_uncertainties(table.x_uncertainty.name, table.x_uncertainty.texts, table.x_texts, places)
    for column, values in zip(table.y_uncertainties, table.y_texts, strict=False):
        check_uncertainties(column.name, column.texts, values, places)
