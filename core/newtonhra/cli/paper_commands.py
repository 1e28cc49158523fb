"""The commands of the paper: coefficients, matrices, comparisons of methods, and generated data."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from .. import tables
from ..coefficients import BASES, TABLE_METHODS
from ..comparison import COMPARED_TASKS, compare, reproduce_paper
from ..formula import Formula
from ..interpolant import Interpolant
from ..limits import check_matrix_size, check_polynomial_size
from ..matrix import NewtonMatrix
from ..methods import TASKS
from ..output import Table
from ..problem import (
    FAMILIES,
    Nodes,
    Problem,
    alternating_values,
    make_nodes,
    row_order,
)
from ..progress import Progress
from ..questions import ordered_nodes, with_remarks
from .loading import for_each_column, on_problems, read_input
from .shared_options import add_command, add_method, add_order, add_seed


def coefficients(options: Namespace, progress: Progress) -> Table:
    def compute(problem: Problem, step: Progress) -> Table:
        p = Interpolant(problem, options.method)
        return tables.coefficient_table(p, options.basis, options.digits, options.interval, step)

    return for_each_column(read_input(options, progress, check_polynomial_size), options, progress, compute)


def table(options: Namespace, progress: Progress) -> Table:
    def compute(problem: Problem, step: Progress) -> Table:
        return tables.difference_table(Interpolant(problem, options.method), step)

    return for_each_column(read_input(options, progress, check_matrix_size), options, progress, compute)


@on_problems
def comparison(problem: Problem, options: Namespace, progress: Progress) -> Table:
    return tables.comparison_table(compare(problem, options.task or COMPARED_TASKS, options.method, progress))


def _on_matrix(
    compute: Callable[[NewtonMatrix, Namespace, Progress], Table],
) -> Callable[[Namespace, Progress], Table]:
    def command(options: Namespace, progress: Progress) -> Table:
        data = read_input(options, progress, check_matrix_size)
        matrix = NewtonMatrix(ordered_nodes(data, options.order, progress)[0])
        return with_remarks(compute(matrix, options, progress), data)

    return command


@_on_matrix
def bd(matrix: NewtonMatrix, options: Namespace, progress: Progress) -> Table:
    return tables.matrix_table(matrix.bd(options.method, options.flipped, progress), progress)


@_on_matrix
def inverse(matrix: NewtonMatrix, options: Namespace, progress: Progress) -> Table:
    return tables.matrix_table(matrix.inverse(options.method, progress), progress)


@_on_matrix
def singular_values(matrix: NewtonMatrix, options: Namespace, progress: Progress) -> Table:
    return tables.singular_value_table(matrix.singular_values(options.method, progress), progress)


def paper(options: Namespace, progress: Progress) -> Table:
    return tables.paper_table(reproduce_paper(options.seed, progress))


def generate(options: Namespace, progress: Progress) -> Table:
    formula = None if options.formula is None else Formula(options.formula)
    low, high = options.interval
    texts = make_nodes(options.family, options.count, low, high, options.seed, progress)
    nodes = [texts[row] for row in row_order(Nodes(texts), options.order, progress)]
    values = formula.texts(nodes, progress) if formula else alternating_values(len(nodes), options.seed)
    return Table.of({"x": nodes, "y": values})


def _add_polynomial_commands(subparsers: Any) -> None:
    add = add_command(subparsers, "coefficients", coefficients, "the coefficients, with error bounds")
    add_method(add, "coefficients")
    add("--digits", metavar="D", type=int, help="give D correct digits, up to 1,000")
    add("--basis", choices=BASES, default="newton", help="default: newton")
    add(
        "--interval",
        nargs=2,
        metavar=("A", "B"),
        help="of the Chebyshev basis (default: the span of the nodes)",
    )

    add = add_command(subparsers, "table", table, "the whole table of divided differences")
    add("--method", choices=TABLE_METHODS, default="auto", help="default: auto")


def _add_matrix_commands(subparsers: Any) -> None:
    add = add_command(subparsers, "bd", bd, "the bidiagonal decomposition of the Newton matrix L", "nodes")
    add_method(add, "bd")
    add("--flipped", action="store_true", help="give BD(L·J), which is positive for decreasing nodes")
    add_method(add_command(subparsers, "inverse", inverse, "the inverse of L", "nodes"), "inverse")
    summary = "the singular values of L, largest first"
    add_method(
        add_command(subparsers, "singular-values", singular_values, summary, "nodes"),
        "singular-values",
    )


def _add_study_commands(subparsers: Any) -> None:
    add = add_command(subparsers, "compare", comparison, "the error and the time of every method")
    add("--task", choices=TASKS, action="append", help=f"repeatable (default: {', '.join(COMPARED_TASKS)})")
    add("--method", metavar="NAME", action="append", help="repeatable (default: all; reference is slow)")

    add_seed(add_command(subparsers, "paper", paper, "recompute Tables 1 to 4 of the paper", None))

    add = add_command(subparsers, "generate", generate, "a table of nodes and values", None)
    add("count", metavar="N", type=int, help="the number of nodes")
    add("--family", choices=list(FAMILIES), default="equispaced", help="default: equispaced")
    add("--interval", nargs=2, metavar=("A", "B"), default=("0", "1"), help="default: 0 1")
    add(
        "--formula", metavar="F", help="the values, as in 1/(1+25*x^2) (default: random alternating integers)"
    )
    add_order(add)
    add_seed(add)


def add_commands(subparsers: Any) -> None:
    _add_polynomial_commands(subparsers)
    _add_matrix_commands(subparsers)
    _add_study_commands(subparsers)
