"""The commands' options and their help."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable
from typing import Any, NoReturn

from .. import __version__
from ..bases import BASES
from ..comparison import COMPARED_TASKS
from ..differences import TABLE_METHODS
from ..families import FAMILIES
from ..methods import TASKS, methods_for
from ..ordering import ORDERS
from ..patterns import DEFAULT_THETA, PATTERNS
from . import commands
from .input_options import add_input_options
from .pool_options import add_pool_options

_DESCRIPTION = """Polynomial interpolation: every number is accurate, or says how inaccurate it may be.
Results are CSV on standard output. Notes, warnings and progress go to standard error."""

BATCH_SUMMARY = "run one command on many files, into one folder with a summary"

_EXAMPLES = """examples:
  newtonhra coefficients table.csv
  newtonhra evaluate orbit.csv --x seconds --y x_km --window 10 --at 40000
  newtonhra generate 21 --interval -1 1 --formula '1/(1+25*x^2)' | newtonhra compare -

Run 'newtonhra COMMAND --help' for a command's options."""


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any):
        super().__init__(allow_abbrev=False, **settings)
        # argparse itself takes -1e-3 and -1/3 for unknown options.
        self._negative_number_matcher = re.compile(r"-[.,]?\d")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"newtonhra: error: {message}. See '{self.prog} --help'.\n")


def add_command(
    subparsers: Any, name: str, run: Callable[..., Any], summary: str, reads: str | None = "values"
) -> Callable[..., Any]:
    """Add a command that reads ``values``, ``nodes`` or nothing. Returns the way to add its own options."""
    parser = subparsers.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
    parser.set_defaults(run=run)
    output = parser.add_argument_group("output")
    output.add_argument("-o", "--output", metavar="OUT", help="write to this file, whole or not at all")
    output.add_argument("--decimal-comma", action="store_true", help="write decimal commas and semicolons")
    output.add_argument("-q", "--quiet", action="store_true", help="no notes or progress; warnings stay")
    if reads:
        _add_order(parser.add_argument)
        add_input_options(parser, values=reads == "values")
    return parser.add_argument


def _add_order(add: Callable[..., Any]) -> None:
    add("--order", choices=ORDERS, default="given", help="the order of the nodes (default: given)")


def _add_method(add: Callable[..., Any], task: str) -> None:
    methods = methods_for(task)
    described = "; ".join(f"{method.name}: {method.description}" for method in methods)
    add("--method", choices=[method.name for method in methods], default="auto", help=described)


def _add_window(add: Callable[..., Any]) -> None:
    add(
        "--window",
        metavar="K",
        type=int,
        help="each x uses only its K nearest nodes; for long or measured tables",
    )


def _add_seed(add: Callable[..., Any]) -> None:
    add("--seed", metavar="S", type=int, default=0, help="decides the random numbers (default: 0)")


def _add_polynomial_commands(subparsers: Any) -> None:
    add = add_command(
        subparsers, "coefficients", commands.coefficients, "the coefficients, with error bounds"
    )
    _add_method(add, "coefficients")
    add("--digits", metavar="D", type=int, help="give D correct digits, up to 1,000")
    add("--basis", choices=BASES, default="newton", help="default: newton")
    add(
        "--interval",
        nargs=2,
        metavar=("A", "B"),
        help="of the Chebyshev basis (default: the span of the nodes)",
    )

    add = add_command(subparsers, "evaluate", commands.evaluate, "values or derivatives, with error bounds")
    add("--at", metavar="X", action="append", help="a point, or a date if the nodes are dates; repeatable")
    add("--at-file", metavar="F", help="a file of points")
    add("--grid", nargs=3, metavar=("A", "B", "M"), help="M evenly spaced points from A to B")
    add("--derivative", metavar="K", type=int, default=0, help="evaluate the K-th derivative")
    _add_window(add)

    add = add_command(subparsers, "table", commands.table, "the whole table of divided differences")
    add("--method", choices=TABLE_METHODS, default="auto", help="default: auto")

    add_command(subparsers, "roots", commands.roots, "real roots and extrema between the nodes")
    add = add_command(subparsers, "integrate", commands.integrate, "the definite integral")
    add("--between", nargs=2, metavar=("A", "B"), help="the limits (default: the span of the nodes)")
    _add_window(add_command(subparsers, "check", commands.check, "how far the interpolant can be trusted"))


def _add_matrix_commands(subparsers: Any) -> None:
    add = add_command(
        subparsers, "bd", commands.bd, "the bidiagonal decomposition of the Newton matrix L", "nodes"
    )
    _add_method(add, "bd")
    add("--flipped", action="store_true", help="give BD(L·J), which is positive for decreasing nodes")
    _add_method(add_command(subparsers, "inverse", commands.inverse, "the inverse of L", "nodes"), "inverse")
    summary = "the singular values of L, largest first"
    _add_method(
        add_command(subparsers, "singular-values", commands.singular_values, summary, "nodes"),
        "singular-values",
    )


def _add_study_commands(subparsers: Any) -> None:
    add = add_command(subparsers, "compare", commands.comparison, "the error and the time of every method")
    add("--task", choices=TASKS, action="append", help=f"repeatable (default: {', '.join(COMPARED_TASKS)})")
    add("--method", metavar="NAME", action="append", help="repeatable (default: all; reference is slow)")

    summary = "move each node t to t(1 + δ), and compare the change of BD(L) with its bound"
    add = add_command(subparsers, "perturb", commands.perturb, summary, "nodes")
    add("--theta", metavar="T", help=f"the largest |δ| (default: {DEFAULT_THETA})")
    add("--pattern", choices=PATTERNS, help="how the δ are chosen (default: random)")
    add("--row", metavar="R", type=int, default=1, help="the node that the pattern single moves (default: 1)")
    add("--deltas", metavar="COL", help="take each δ from this column of FILE")
    add("--samples", metavar="M", type=int, default=1, help="the number of random samples (default: 1)")
    _add_seed(add)
    add_pool_options(add, "the samples")

    _add_seed(add_command(subparsers, "paper", commands.paper, "recompute Tables 1 to 4 of the paper", None))

    add = add_command(subparsers, "generate", commands.generate, "a table of nodes and values", None)
    add("count", metavar="N", type=int, help="the number of nodes")
    add("--family", choices=list(FAMILIES), default="equispaced", help="default: equispaced")
    add("--interval", nargs=2, metavar=("A", "B"), default=("0", "1"), help="default: 0 1")
    add(
        "--formula", metavar="F", help="the values, as in 1/(1+25*x^2) (default: random alternating integers)"
    )
    _add_order(add)
    _add_seed(add)


def build_parser() -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = Parser(prog="newtonhra", description=_DESCRIPTION, epilog=_EXAMPLES, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"newtonhra {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    _add_polynomial_commands(subparsers)
    _add_matrix_commands(subparsers)
    _add_study_commands(subparsers)
    subparsers.add_parser("batch", help=BATCH_SUMMARY)  # only listed here: batch_options parses it
    return parser
