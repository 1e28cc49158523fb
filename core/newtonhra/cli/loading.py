"""From a command's options to its table, and a problem for each column of values."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace

from .. import tables
from ..limits import check_polynomial_size
from ..output import Table
from ..problem import Nodes, PlacesOf, Problem, row_order
from ..progress import Progress, part_of
from ..reading import DataTable, read_table
from .input_options import read_options
from .terminal import check_output_is_not_input


def read_input(options: Namespace, progress: Progress, check_size: Callable[[int], None]) -> DataTable:
    """The size is checked before the texts become numbers, which takes longer than reading them."""
    check_output_is_not_input(options)
    data = read_table(options.file, read_options(options), progress)
    if getattr(options, "window", None) in (None, "all") and not (
        data.breaks or getattr(options, "max_gap", None)
    ):
        check_size(len(data))
    return data


def with_remarks(table: Table, data: DataTable) -> Table:
    return replace(table, notes=data.notes + table.notes, warnings=data.warnings + table.warnings)


def ordered_nodes(data: DataTable, options: Namespace, progress: Progress) -> tuple[Nodes, list[int]]:
    rows = row_order(data.nodes(), options.order, progress)
    if options.order == "given":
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


def for_each_column(
    data: DataTable, options: Namespace, progress: Progress, compute: Callable[[Problem, Progress], Table]
) -> Table:
    """The tables of each column's problem, with its rows in the order that ``--order`` asks for."""

    def on_column(column: int, step: Progress) -> Table:
        problem = data.problem(column)
        if options.order != "given":
            problem = problem.take(row_order(problem.nodes, options.order, step))
        return compute(problem, step)

    return stacked_columns(data, progress, on_column)


def on_problems(
    compute: Callable[[Problem, Namespace, Progress], Table],
) -> Callable[[Namespace, Progress], Table]:
    def command(options: Namespace, progress: Progress) -> Table:
        data = read_input(options, progress, check_polynomial_size)
        return for_each_column(data, options, progress, lambda problem, step: compute(problem, options, step))

    return command
