"""From a command's options to its problems, one for each column of values."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace

from .. import tables
from ..limits import check_polynomial_size
from ..output import Table
from ..problem import Nodes, Problem, row_order
from ..progress import Progress, part_of
from ..reading import DataTable, read_table
from .input_options import read_options
from .terminal import check_output_is_not_input


def read_input(options: Namespace, progress: Progress, check_size: Callable[[int], None]) -> DataTable:
    """The size is checked before the texts become numbers, which takes longer than reading them."""
    check_output_is_not_input(options)
    data = read_table(options.file, read_options(options), progress)
    if getattr(options, "window", None) is None:
        check_size(len(data))
    return data


def with_remarks(table: Table, data: DataTable) -> Table:
    return replace(table, notes=data.notes + table.notes, warnings=data.warnings + table.warnings)


def ordered_nodes(data: DataTable, options: Namespace, progress: Progress) -> tuple[Nodes, list[int]]:
    rows = row_order(data.nodes(), options.order, progress)
    if options.order == "given":
        return data.nodes(), rows
    return Nodes(data.nodes().take(rows), places=[data.places[row] for row in rows]), rows


def for_each_column(
    data: DataTable, options: Namespace, progress: Progress, compute: Callable[[Problem, Progress], Table]
) -> Table:
    """One table for one value column. Several are stacked, with their names in a last column."""
    nodes, rows = ordered_nodes(data, options, progress)
    parts = []
    for index, name in enumerate(data.y_names):
        problem = data.problem(index)
        if nodes is not problem.nodes:
            moved = problem.take(rows)
            problem = Problem(nodes, moved.values, moved.derivatives)
        step = progress if len(data.y_names) == 1 else part_of(progress, index, len(data.y_names), name)
        parts.append(compute(problem, step))
    return with_remarks(parts[0] if len(parts) == 1 else tables.stacked(parts, "column", data.y_names), data)


def on_problems(
    compute: Callable[[Problem, Namespace, Progress], Table],
) -> Callable[[Namespace, Progress], Table]:
    def command(options: Namespace, progress: Progress) -> Table:
        data = read_input(options, progress, check_polynomial_size)
        return for_each_column(data, options, progress, lambda problem, step: compute(problem, options, step))

    return command
