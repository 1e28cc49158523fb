"""From what a caller holds, be it lists, arrays or a pandas frame, to a problem for each column of values."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..arithmetic import ExactVector
from ..errors import InputError
from ..estimation import StatedUncertainty
from ..problem import Nodes, PlacesOf, Problem
from .options import ROW_OPTIONS, CurveOptions, is_column


def nodes_and_values(nodes: Any, values: Any) -> tuple[Any, Any]:
    """A pandas Series or frame that stands alone has its index as the nodes."""
    if values is None and hasattr(nodes, "iloc"):
        nodes, values = nodes.index, nodes
    if getattr(getattr(nodes, "dtype", None), "kind", "") in ("M", "m"):
        raise InputError(
            "The nodes are dates or durations. Count them in a unit first, as in "
            "(dates - dates[0]) / numpy.timedelta64(1, 's')."
        )
    return nodes, values


def value_columns(values: Any) -> tuple[list[Any], tuple[Any, ...]] | None:
    """The columns of values that come as one row for each node, and their names. None for a single column."""
    row_types = (list, tuple, np.ndarray)
    names: tuple[Any, ...] = ()
    if hasattr(values, "iloc") and values.ndim == 2:  # each column of a frame keeps its own type
        columns, names = [column for _, column in values.items()], tuple(values.columns)
    elif getattr(values, "ndim", 1) == 2:
        columns = list(np.asanyarray(values).T)
    elif (
        isinstance(values, list | tuple)
        and values
        and isinstance(values[0], row_types)
        and np.ndim(values[0])
    ):
        for row, cells in enumerate(values):
            if not isinstance(cells, row_types) or len(cells) != len(values[0]):
                raise InputError(
                    f"The values in row {row + 1} are not {len(values[0])}, as those in row 1 are."
                )
        columns = list(zip(*values, strict=True))
    else:
        return None
    if not columns:
        raise InputError("There is no column of values.")
    return columns, names


def options_of_column(options: CurveOptions, column: int, count: int) -> CurveOptions:
    """Figures that come as a row of several for each node, as the values do, go each to its own column."""
    own = {}
    for name in ROW_OPTIONS:
        if (found := value_columns(getattr(options, name))) is not None:
            if len(found[0]) != count:
                raise InputError(f"There are {count} columns of values, and {len(found[0])} of {name}.")
            own[name] = found[0][column]
    return replace(options, **own)


def without_blanks(
    nodes: Nodes, values: Any, derivatives: Iterable[Any], options: CurveOptions
) -> tuple[Problem, CurveOptions]:
    """The problem of the rows that have a value, and the options' figures for those rows."""
    cells = _cells(values) if is_column(values) and not isinstance(values, ExactVector | set | dict) else None
    if cells is None or len(cells) != len(nodes) or not (blank := _blanks(cells)).any():
        return Problem(nodes, values if cells is None else cells, derivatives), options
    if blank.all():
        raise InputError("A column has no value in any row.")
    rows = np.flatnonzero(~blank)

    def kept(column: Any, what: str) -> Any:
        if not is_column(column):
            return column
        if len(column := _cells(column)) != len(nodes):
            raise InputError(f"There are {len(nodes):,} nodes, and {len(column):,} rows of {what}.")
        return [column[row] for row in rows.tolist()] if isinstance(column, list) else column.take(rows)

    figures = {}
    for name in ROW_OPTIONS:
        given = getattr(options, name)
        is_stated = isinstance(given, StatedUncertainty)
        figures[name] = replace(given, size=kept(given.size, name)) if is_stated else kept(given, name)
    problem = Problem(
        nodes.take(rows),
        kept(cells, "values"),
        [kept(column, "derivatives") for column in derivatives],
        PlacesOf(nodes.places, rows),
        nodes.doubled,
    )
    return problem, replace(options, **figures)


def _cells(column: Any) -> Any:
    if hasattr(column, "to_numpy"):
        return column.to_numpy() if isinstance(column.dtype, np.dtype) else list(column)
    return column if isinstance(column, np.ndarray | ExactVector) else list(column)


def _blanks(cells: Any) -> np.ndarray:
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "fiu":
        return np.isnan(np.asarray(cells)) | getattr(cells, "mask", False)
    return np.fromiter(map(_is_blank, cells), bool, len(cells))


def _is_blank(cell: Any) -> bool:
    if isinstance(cell, float | np.floating):
        return bool(cell != cell)
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or type(cell).__name__ in ("MaskedConstant", "NAType")
