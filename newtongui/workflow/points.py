"""The points that a task is given as a list or as another task's table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from newtonhra.arithmetic import ExactVector, to_exact
from newtonhra.errors import InputError
from newtonhra.reading import DataTable, TimeAxis

from .packing import time_axis_of, unpack_table


def listed_points(
    data: DataTable, at: Sequence[Any] | None, table: Mapping[str, Any] | None
) -> ExactVector | None:
    if at is None and table is None:
        return None

    def point(item: Any, place: str) -> Fraction:
        try:
            return data.point(item) if isinstance(item, str) else to_exact(item)
        except InputError as error:
            raise type(error)(f"In {place}: {error}") from None

    points = [point(item, f"item {k} of at") for k, item in enumerate(at or (), 1)]
    if table is not None:
        listed = unpack_table(table)
        column = listed.names.index(data.x_name) if data.x_name in listed.names else 0
        cells, counted = listed.columns[column], table.get("chosen", {}).get("x", listed.names[0])
        if listed.names[column] == counted and (axis := time_axis_of(table)):
            points += _on_axis_of(data, axis, cells)
        else:
            points += [point(cell, f"row {row} of the points") for row, cell in enumerate(cells, 1)]
    return ExactVector(points, "point")


def _on_axis_of(data: DataTable, axis: TimeAxis, counts: Iterable[Any]) -> list[Fraction]:
    """Dates that another table counted from its own origin, in its own unit."""
    if data.time_axis is None:
        raise InputError("The points are dates or times, and the nodes are plain numbers.")
    try:
        return [data.time_axis.rebased(to_exact(count), axis) for count in counts]
    except InputError as error:
        raise type(error)(f"The points cannot be used: {error}.") from None
