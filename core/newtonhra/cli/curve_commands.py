"""The commands that ask about the curve: its values, roots and integral, and how far it can be trusted."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from .. import questions
from ..errors import InputError
from ..expression import LANGUAGES, Expression
from ..limits import check_polynomial_size
from ..output import Table
from ..progress import Progress
from ..questions import CurveQuestion
from ..reading import DataTable
from .curve_options import add_curve_options
from .loading import read_input
from .point_options import add_point_options
from .shared_options import add_command


def _answered(
    answer: Callable[[CurveQuestion, DataTable, Progress], Table],
) -> Callable[[Namespace, Progress], Table]:
    def command(options: Namespace, progress: Progress) -> Table:
        data = read_input(options, progress, check_polynomial_size)
        return answer(CurveQuestion.of(vars(options)), data, progress)

    return command


check, roots, integrate = map(_answered, (questions.verdict, questions.roots, questions.integral))


def evaluate(options: Namespace, progress: Progress) -> Table:
    if not CurveQuestion.of(vars(options)).has_points:
        raise InputError(f"Say where to evaluate: {questions.WAYS}.")
    return _answered(questions.evaluate)(options, progress)


def expression(options: Namespace, progress: Progress) -> Expression:
    if (options.output or "").lower().endswith(".xlsx") or options.decimal_comma:
        raise InputError("A formula is plain text with decimal points. It takes no .xlsx or --decimal-comma.")
    data = read_input(options, progress, check_polynomial_size)
    return questions.formula(CurveQuestion.of(vars(options)), data, options.language, options.cell, progress)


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
    _add_between(add_curve_command(subparsers, "roots", roots, "real roots and extrema"), "where to search")
    _add_between(add_curve_command(subparsers, "integrate", integrate, "the definite integral"), "the limits")
