"""From a command's options to its table, and a problem for each column of values."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable

from ..errors import InputError
from ..limits import check_polynomial_size
from ..output import Table
from ..problem import Problem, row_order
from ..progress import Progress
from ..questions import stacked_columns
from ..reading import DataTable, read_table
from .input_options import read_options
from .terminal import check_output_is_not_input


def check_sources(options: Namespace) -> None:
    if options.file == getattr(options, "at_file", None) == "-":
        raise InputError("Standard input can hold the table or the points, not both.")
    check_output_is_not_input(options)


def read_input(options: Namespace, progress: Progress, check_size: Callable[[int], None]) -> DataTable:
    """The size is checked before the texts become numbers, which takes longer than reading them."""
    check_sources(options)
    data = read_table(options.file, read_options(options), progress)
    if getattr(options, "window", None) in (None, "all") and not (
        data.breaks or getattr(options, "max_gap", None)
    ):
        check_size(len(data))
    return data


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
