"""The commands that ask about the curve: its values, roots and integral, and how far it can be trusted."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .. import tables
from ..arithmetic import ExactVector
from ..errors import InputError
from ..interpolant import Interpolant
from ..limits import check_point_count, check_polynomial_size
from ..lookup import interpolate
from ..output import Table
from ..problem import (
    Problem,
    decimal_grid,
)
from ..progress import Progress
from ..reading import DataTable, read_points
from ..verdict import assess
from .loading import for_each_column, on_problems, read_input
from .shared_options import add_command


def _points(data: DataTable, options: Namespace, progress: Progress) -> tuple[ExactVector, tuple[str, ...]]:
    points: list[Fraction] = [data.point(text) for text in options.at or ()]
    warnings: tuple[str, ...] = ()
    if options.at_file is not None:
        listed = read_points(options.at_file, data, progress=progress)
        points, warnings = [*points, *listed], listed.warnings
    if options.grid is not None:
        low, high, count = options.grid
        if not (count.isascii() and count.isdigit() and len(count) < 19):
            raise InputError(f"--grid A B M takes a whole number of points as M, not {count!r}.")
        points += decimal_grid(data.point(low), data.point(high), int(count))
    check_point_count(len(points))
    return ExactVector(points, "point"), warnings


def evaluate(options: Namespace, progress: Progress) -> Table:
    if not (options.at or options.at_file or options.grid):
        raise InputError("Say where to evaluate: --at X, --at-file F or --grid A B M.")
    if options.file == options.at_file == "-":
        raise InputError("Standard input can hold the table or the points, not both.")
    data = read_input(options, progress, check_polynomial_size)
    points, warnings = _points(data, options, progress)

    def compute(problem: Problem, step: Progress) -> Table:
        p = Interpolant(problem) if options.window is None else interpolate(problem, window=options.window)
        return tables.evaluation_table(p.evaluate(points, options.derivative, step))

    found = for_each_column(data, options, progress, compute)
    return replace(found, warnings=warnings + found.warnings)


@on_problems
def roots(problem: Problem, options: Namespace, progress: Progress) -> Table:
    return tables.feature_table(Interpolant(problem), progress)


@on_problems
def check(problem: Problem, options: Namespace, progress: Progress) -> Table:
    trust = assess(problem, options.window, progress)
    return Table.from_rows(
        ("level", "finding"), [(trust.level, line) for line in (trust.headline, *trust.details)]
    )


def integrate(options: Namespace, progress: Progress) -> Table:
    data = read_input(options, progress, check_polynomial_size)
    low, high = map(data.point, options.between) if options.between else (None, None)
    return for_each_column(
        data,
        options,
        progress,
        lambda problem, step: tables.integral_table(Interpolant(problem), low, high, step),
    )


def _add_window(add: Callable[..., Any]) -> None:
    add(
        "--window",
        metavar="K",
        type=int,
        help="each x uses only its K nearest nodes; for long or measured tables",
    )


def add_commands(subparsers: Any) -> None:
    add = add_command(subparsers, "evaluate", evaluate, "values or derivatives, with error bounds")
    add("--at", metavar="X", action="append", help="a point, or a date if the nodes are dates; repeatable")
    add("--at-file", metavar="F", help="a file of points")
    add("--grid", nargs=3, metavar=("A", "B", "M"), help="M evenly spaced points from A to B")
    add("--derivative", metavar="K", type=int, default=0, help="evaluate the K-th derivative")
    _add_window(add)

    add_command(subparsers, "roots", roots, "real roots and extrema between the nodes")
    add = add_command(subparsers, "integrate", integrate, "the definite integral")
    add("--between", nargs=2, metavar=("A", "B"), help="the limits (default: the span of the nodes)")
    _add_window(add_command(subparsers, "check", check, "how far the interpolant can be trusted"))
