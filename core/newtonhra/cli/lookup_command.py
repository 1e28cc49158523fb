"""``newtonhra lookup``: the value between the rows of a table, and how far off it can be."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from typing import Any

from .. import tables
from ..errors import InputError
from ..limits import check_polynomial_size
from ..lookup import grid_points
from ..output import Table
from ..progress import Progress
from ..reading import DataTable
from .curve_commands import add_curve_command
from .curve_options import named_curves
from .loading import read_input, with_remarks
from .point_options import WAYS, add_point_options, has_points, limits, points_of


def lookup(options: Namespace, progress: Progress) -> Table:
    if options.where and (has_points(options) or options.derivative or options.details):
        raise InputError("--where finds the points itself, so it takes no points, --derivative or --details.")
    if not (options.where or has_points(options)):
        raise InputError(f"Say where to look: {WAYS}; or --where Y for the x at which the value is Y.")
    data = read_input(options, progress, check_polynomial_size)
    x_name, y_names = tables.column_names(data.x_name, data.y_names)
    data = replace(data, y_names=y_names)
    curves = named_curves(options, data, progress)
    names: dict[str, Any] = {"x_name": x_name, "time_axis": data.time_axis, "progress": progress}
    if options.where:
        levels = [_level(data, text) for text in options.where]
        return with_remarks(tables.where_table(curves, levels, between=limits(options, data), **names), data)
    points, warnings = points_of(options, data, grid_points, progress)
    data = replace(data, x_texts=(), y_texts=(), dy_texts=(), others=())  # frees the file's bytes
    found = tables.lookup_table(curves, points, options.derivative, details=options.details, **names)
    return with_remarks(replace(found, warnings=warnings + found.warnings), data)


def _level(data: DataTable, text: str) -> Any:
    try:
        return replace(data, time_axis=None).point(text)
    except InputError as error:
        raise type(error)(str(error).replace("The point", "The value sought", 1)) from None


def add_commands(subparsers: Any) -> None:
    summary = "values between the rows of a table, each with its estimated error"
    parser = add_curve_command(subparsers, "lookup", lookup, summary, "auto")
    parser.set_defaults(extrapolate=False)
    add_point_options(parser)
    add = parser.add_argument
    add("--where", metavar="Y", action="append", help="find every x at which the value is Y; repeatable")
    add("--details", action="store_true", help="also the three parts of each error, and the rows taken")
