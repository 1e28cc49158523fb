"""The options that several commands have."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..methods import methods_for
from ..problem import ORDERS
from .input_options import add_input_options


def add_command(
    subparsers: Any, name: str, run: Callable[..., Any], summary: str, reads: str | None = "values"
) -> Callable[..., Any]:
    """Add a command that reads ``values``, ``nodes`` or nothing. Returns the way to add its own options."""
    parser = subparsers.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
    parser.set_defaults(run=run)
    output = parser.add_argument_group("output")
    output.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="write to this file, whole or not at all; .xlsx makes a workbook",
    )
    output.add_argument(
        "--spreadsheet",
        action="store_true",
        help="write CSV that Excel opens rightly: marked as UTF-8, with 1/3 as a decimal",
    )
    output.add_argument("--decimal-comma", action="store_true", help="write decimal commas and semicolons")
    output.add_argument("-q", "--quiet", action="store_true", help="no notes or progress; warnings stay")
    if reads:
        add_order(parser.add_argument)
        add_input_options(parser, values=reads == "values")
    return parser.add_argument


def add_order(add: Callable[..., Any]) -> None:
    add("--order", choices=ORDERS, default="given", help="the order of the nodes (default: given)")


def add_method(add: Callable[..., Any], task: str) -> None:
    methods = methods_for(task)
    described = "; ".join(f"{method.name}: {method.description}" for method in methods)
    add("--method", choices=[method.name for method in methods], default="auto", help=described)


def add_seed(add: Callable[..., Any]) -> None:
    add("--seed", metavar="S", type=int, default=0, help="decides the random numbers (default: 0)")
