"""The command that looks values up in a two-way table."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from .. import questions
from ..output import Table
from ..progress import Progress
from ..questions import SurfaceQuestion
from ..reading import LAYOUTS, read_two_way
from .input_options import add_input_options, read_options
from .loading import check_sources
from .shared_options import add_command


def surface(options: Namespace, progress: Progress) -> Table:
    questions.check_surface(asked := SurfaceQuestion.of(vars(options)))
    check_sources(options)
    found = read_two_way(options.file, read_options(options), options.layout, options.z, progress)
    return questions.surface(asked, found, progress)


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
