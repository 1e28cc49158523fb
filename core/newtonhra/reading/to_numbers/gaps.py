"""Rows with empty cells: which are left out, and which leave a gap in one column only."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arithmetic import quoted
from ...errors import InputError
from ..report import Places, Report, counted
from ..spelling import DAMAGED, TEXT, Kinds, shape
from ..text_columns import Rows, blanks, taken
from ..to_columns import CellColumn, ChosenCells

_COLUMNS_NAMED = 12


def without_empty_rows(cells: ChosenCells, report: Report) -> ChosenCells:
    """Leave out the rows that have no node, or no value in any column.

    A row that is damaged as well stays, to be refused: ``2;3`` in a CSV file is no missing value.
    """
    places, nodeless = cells.places, blanks(cells.x.cells)
    gaps = [blanks(column.cells) for column in cells.y]
    spare = [
        blanks(column.cells)
        for column in cells.others
        if gaps and not (column.uncertainty_of or column.dated)
    ]
    empty = nodeless | np.logical_and.reduce(gaps + spare) if gaps else nodeless.copy()
    kinds = Kinds()
    for column in (cells.x, *cells.y):
        for row in np.flatnonzero(empty & ~blanks(column.cells)).tolist() if empty.any() else ():
            empty[row] = kinds[shape(column.cells[row])] not in (TEXT, DAMAGED)
    for unusable in (empty, *(empty | gap for gap in gaps)):
        if unusable.all():
            raise InputError(
                f"There are no rows to use: a node or a value is missing in "
                f"{places.listed(range(len(places)))}. Choose other columns with --x and --y."
            )
    if empty.any():
        rows = np.flatnonzero(empty)
        report.warnings.append(
            f"Left out {counted(len(rows), 'row')} with a missing node or value: {places.listed(rows)}."
        )
    _warn_of_gaps(cells.y, [np.flatnonzero(gap & ~empty) for gap in gaps], places, report)
    return cells_in_rows(cells, np.flatnonzero(~empty)) if empty.any() else cells


def _warn_of_gaps(
    columns: Sequence[CellColumn], gaps: Sequence[Rows], places: Places, report: Report
) -> None:
    gapped = [(column, rows) for column, rows in zip(columns, gaps, strict=True) if len(rows)]
    for column, rows in gapped[:_COLUMNS_NAMED]:
        report.warnings.append(
            f"Left out of {quoted(column.name)} {counted(len(rows), 'row')} with a missing value: "
            f"{places.listed(rows)}."
        )
    if len(gapped) > _COLUMNS_NAMED:
        report.warnings.append(
            f"Values are missing in {counted(len(gapped) - _COLUMNS_NAMED, 'more column')}."
        )


def cells_in_rows(cells: ChosenCells, rows: Rows) -> ChosenCells:
    def cut(column: CellColumn) -> CellColumn:
        return replace(column, cells=taken(column.cells, rows))

    return replace(
        cells,
        places=cells.places.take(rows),
        x=cut(cells.x),
        y=list(map(cut, cells.y)),
        dy=list(map(cut, cells.dy)),
        x_uncertainty=cells.x_uncertainty and cut(cells.x_uncertainty),
        y_uncertainty=list(map(cut, cells.y_uncertainty)),
        others=list(map(cut, cells.others)),
        unread_values=cells.unread_values and taken(cells.unread_values, rows),
    )
