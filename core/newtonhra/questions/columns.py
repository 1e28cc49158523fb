"""One table of results for all the columns of a table that was read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from .. import tables
from ..output import Table
from ..problem import Nodes, PlacesOf, row_order
from ..progress import Progress, part_of
from ..reading import DataTable


def with_remarks(table: Table, data: DataTable) -> Table:
    return replace(table, notes=data.notes + table.notes, warnings=data.warnings + table.warnings)


def ordered_nodes(data: DataTable, order: str, progress: Progress) -> tuple[Nodes, list[int]]:
    rows = row_order(data.nodes(), order, progress)
    if order == "given":
        return data.nodes(), rows
    return Nodes(data.nodes().take(rows), places=PlacesOf(data.places, rows)), rows


def stacked_columns(
    data: DataTable, progress: Progress, compute: Callable[[int, Progress], Table], names_before: str = ""
) -> Table:
    """One table for one value column. Several are stacked, with their names in a column called ``column``.

    That is the last, or stands before ``names_before``, where programs that count columns expect it.
    """
    count = len(data.y_names)
    if count == 1:
        return with_remarks(compute(0, progress), data)
    parts = [compute(k, part_of(progress, k, count, name)) for k, name in enumerate(data.y_names)]
    table = tables.stacked(parts, "column", data.y_names)
    order = list(range(len(table.names)))
    if names_before:
        order.insert(table.names.index(names_before), order.pop())
    names, columns = (tuple(items[k] for k in order) for items in (table.names, table.columns))
    return with_remarks(replace(table, names=names, columns=columns), data)
