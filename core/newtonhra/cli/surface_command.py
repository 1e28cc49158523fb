"""The command that looks values up in a two-way table."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .. import tables
from ..arithmetic import ExactVector, quoted
from ..errors import InputError
from ..limits import check_point_count
from ..output import Table
from ..progress import Progress
from ..reading import LAYOUTS, read_pairs, read_two_way
from ..surface import GridProblem, Surface
from .input_options import add_input_options, read_options
from .shared_options import add_command
from .terminal import check_output_is_not_input


def _columns(pairs: Sequence[Sequence[str]], option: str, names: Sequence[str]) -> list[ExactVector]:
    places = [f"{option} {' '.join(map(quoted, pair))}" for pair in pairs]
    return [ExactVector([pair[k] for pair in pairs], name, places) for k, name in enumerate(names)]


def _looked_up(s: Surface, options: Namespace, progress: Progress) -> Table:
    parts, warnings = [_columns(options.at or (), "--at", "xy")], ()
    if options.at_file is not None:
        listed = read_pairs(options.at_file, s.problem.names, progress)
        parts, warnings = [*parts, [listed.x, listed.y]], listed.warnings
    x, y = (ExactVector.concatenate(column) for column in zip(*parts, strict=True))
    table = tables.surface_table(s.evaluate(x, y, tuple(options.derivative), progress), options.parts)
    return replace(table, warnings=warnings + table.warnings)


def _resampled(s: Surface, options: Namespace, progress: Progress) -> Table:
    if min(options.grid) < 1:
        raise InputError("--grid M N takes the numbers of rows and columns, each from 1 up.")
    check_point_count(options.grid[0] * options.grid[1])
    x, y = (s.samples(axis, count) for axis, count in enumerate(options.grid))
    if options.matrix:
        return tables.resampled_table(s, x, y, progress=progress)
    return tables.surface_table(s.on_grid(x, y, tuple(options.derivative), progress), options.parts)


def _check_question(options: Namespace) -> None:
    asked = [options.at or options.at_file, options.grid, options.where, options.coefficients]
    if sum(map(bool, asked)) != 1:
        raise InputError(
            "Ask for one of: --at X Y or --at-file F, --grid M N, --where Y VALUE, --coefficients."
        )
    if options.matrix and not options.grid:
        raise InputError("--matrix is a way to write --grid M N.")
    if (any(options.derivative) or options.parts) and (
        options.where or options.coefficients or options.matrix
    ):
        raise InputError("--derivative and --parts go with --at, --at-file, or --grid without --matrix.")
    if options.file == options.at_file == "-":
        raise InputError("Standard input can hold the table or the points, not both.")
    check_output_is_not_input(options)


def surface(options: Namespace, progress: Progress) -> Table:
    _check_question(options)
    found = read_two_way(options.file, read_options(options), options.layout, options.z, progress)
    s = Surface(GridProblem.of_table(found.table), options.window, options.log, options.precision)
    if options.coefficients:
        table = tables.surface_coefficient_table(s, progress)
    elif options.where:
        questions = zip(*_columns(options.where, "--where", ("y", "value")), strict=True)
        table = tables.surface_where_table(s, questions, progress)
    else:
        table = (_resampled if options.grid else _looked_up)(s, options, progress)
    notes = (*found.notes, s.problem.summary, *table.notes)
    return replace(table, notes=notes, warnings=found.warnings + table.warnings)


def add_commands(subparsers: Any) -> None:
    add = add_command(subparsers, "surface", surface, "look values up in a two-way table", reads=None)
    at = "a row's heading and a column's, or a point between them; repeatable"
    add("--at", nargs=2, metavar=("X", "Y"), action="append", help=at)
    add("--at-file", metavar="F", help="a file of points, with x and y on each line")
    add(
        "--grid",
        nargs=2,
        metavar=("M", "N"),
        type=int,
        help="M × N evenly spaced points over the whole table",
    )
    add("--matrix", action="store_true", help="write --grid as a two-way table, without the errors")
    where = "every x at which the surface takes VALUE at Y; repeatable"
    add("--where", nargs=2, metavar=("Y", "VALUE"), action="append", help=where)
    add(
        "--coefficients",
        action="store_true",
        help="the Newton coefficients of the polynomial through every cell",
    )
    orders = "the partial derivative of order A in x and B in y"
    add("--derivative", nargs=2, metavar=("A", "B"), type=int, default=(0, 0), help=orders)
    add("--parts", action="store_true", help="add the three parts of the error")
    add(
        "--window",
        metavar="auto|all|K",
        default="auto",
        help="the neighbours along each axis (default: auto)",
    )
    add(
        "--log",
        metavar="SCALES",
        default="",
        help="the logarithmic scales, with z for the values: x, xz, xyz, ...",
    )
    add("--precision", metavar="E", help="the values' ±, or exact (default: their last digits and noise)")
    layouts = "; ".join(f"{name}: {meaning}" for name, meaning in LAYOUTS.items())
    add("--layout", choices=LAYOUTS, help=f"{layouts} (default: worked out from the file)")
    add_input_options(subparsers.choices["surface"], two_way=True)
