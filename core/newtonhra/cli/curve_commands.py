"""The commands that ask about the curve: its values, roots and integral, and how far it can be trusted."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from .. import tables
from ..errors import InputError
from ..expression import LANGUAGES, Expression
from ..limits import check_polynomial_size
from ..output import Table
from ..problem import decimal_grid
from ..progress import Progress
from ..reading import DataTable
from ..verdict import assess
from .curve_options import add_curve_options, curve_of, curve_options
from .loading import read_input, stacked_columns
from .point_options import WAYS, add_point_options, has_points, points_of
from .shared_options import add_command


def _on_curves(
    options: Namespace, data: DataTable, progress: Progress, compute: Callable[[Any, Progress], Table]
) -> Table:
    return stacked_columns(
        data, progress, lambda k, step: compute(curve_of(options, data, k, step), step), "error_estimate"
    )


def _between(options: Namespace, data: DataTable) -> tuple[Any, Any]:
    low, high = map(data.point, options.between) if options.between else (None, None)
    return low, high


def evaluate(options: Namespace, progress: Progress) -> Table:
    if not has_points(options):
        raise InputError(f"Say where to evaluate: {WAYS}.")
    data = read_input(options, progress, check_polynomial_size)
    points, warnings = points_of(options, data, decimal_grid, progress)
    found = _on_curves(
        options,
        data,
        progress,
        lambda p, step: tables.evaluation_table(p.evaluate(points, options.derivative, step)),
    )
    return replace(found, warnings=warnings + found.warnings)


def roots(options: Namespace, progress: Progress) -> Table:
    data = read_input(options, progress, check_polynomial_size)
    between = _between(options, data)
    return _on_curves(options, data, progress, lambda p, step: tables.feature_table(p, step, between))


def integrate(options: Namespace, progress: Progress) -> Table:
    data = read_input(options, progress, check_polynomial_size)
    low, high = _between(options, data)
    return _on_curves(options, data, progress, lambda p, step: tables.integral_table(p, low, high, step))


def check(options: Namespace, progress: Progress) -> Table:
    data = read_input(options, progress, check_polynomial_size)
    dates: dict[str, Any] = {"node_text": data.time_axis.text} if data.time_axis else {}

    def on_column(column: int, step: Progress) -> Table:
        settled = curve_options(options, data.only(column)).keywords()
        return tables.trust_table(assess(data.problem(column), progress=step, **dates, **settled))

    return stacked_columns(data, progress, on_column, "kind")


def expression(options: Namespace, progress: Progress) -> Expression:
    if (options.output or "").lower().endswith(".xlsx") or options.decimal_comma:
        raise InputError("A formula is plain text with decimal points. It takes no .xlsx or --decimal-comma.")
    data = read_input(options, progress, check_polynomial_size)
    if len(data.y_names) > 1:
        raise InputError("A formula is that of one column. Choose it with --y.")
    x_name, (y_name,) = tables.column_names(data.x_name, data.y_names)
    found = curve_of(options, data, 0, progress).expression(
        options.language,
        between=_between(options, data),
        x_name=f"{x_name}, in {data.time_axis}" if data.time_axis else x_name,
        y_name=y_name,
        cell=options.cell,
        progress=progress,
    )
    counted = [f"In the formula, x counts {data.time_axis}."] if data.time_axis else []
    found.notes, found.warnings = (*data.notes, *counted, *found.notes), data.warnings + found.warnings
    return found


def add_curve_command(
    subparsers: Any, name: str, run: Callable[..., Any], summary: str, window: str = "all"
) -> ArgumentParser:
    add_command(subparsers, name, run, summary)
    add_curve_options(parser := subparsers.choices[name], window)
    return parser


def _add_between(parser: ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--between", nargs=2, metavar=("A", "B"), help=f"{what} (default: the span of the nodes)"
    )


def add_commands(subparsers: Any) -> None:
    add_curve_command(subparsers, "check", check, "how far values between the rows can be trusted")
    parser = add_curve_command(subparsers, "expression", expression, "the curve as a formula to take away")
    parser.add_argument("--as", dest="language", choices=LANGUAGES, default="text", help="(default: text)")
    parser.add_argument("--cell", default="A1", help="the cell that holds x in Excel (default: A1)")
    _add_between(parser, "the part that the formula is for")

    parser = add_curve_command(subparsers, "evaluate", evaluate, "values or derivatives, with error bounds")
    add_point_options(parser)
    parser.set_defaults(extrapolate=True)
    _add_between(add_curve_command(subparsers, "roots", roots, "real roots and extrema"), "where to search")
    _add_between(add_curve_command(subparsers, "integrate", integrate, "the definite integral"), "the limits")
