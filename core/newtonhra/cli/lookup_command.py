"""``newtonhra lookup``: the value between the rows of a table, and how far off it can be."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from .. import questions
from ..limits import check_polynomial_size
from ..output import Table
from ..progress import Progress
from ..questions import CurveQuestion
from .curve_commands import add_curve_command
from .loading import read_input
from .point_options import add_point_options


def lookup(options: Namespace, progress: Progress) -> Table:
    questions.check_lookup(asked := CurveQuestion.of(vars(options)))
    return questions.lookup(asked, read_input(options, progress, check_polynomial_size), progress)


def add_commands(subparsers: Any) -> None:
    summary = "values between the rows of a table, each with its estimated error"
    parser = add_curve_command(subparsers, "lookup", lookup, summary, "auto")
    parser.set_defaults(extrapolate=False)
    add_point_options(parser)
    add = parser.add_argument
    add("--where", metavar="Y", action="append", help="find every x at which the value is Y; repeatable")
    add("--details", action="store_true", help="also the three parts of each error, and the rows taken")
