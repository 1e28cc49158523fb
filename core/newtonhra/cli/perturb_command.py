"""``newtonhra perturb``: chosen moves against Theorem 4's bound, or stated uncertainties propagated."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from .. import questions
from ..coefficients import BASES
from ..errors import InputError
from ..limits import check_matrix_size
from ..output import Table
from ..perturbation import (
    DEFAULT_THETA,
    PATTERNS,
)
from ..progress import Progress
from ..questions import DEFAULT_GRID, PerturbationQuestion
from .curve_commands import add_curve_command
from .loading import read_input
from .point_options import add_point_options
from .pool_options import add_pool_options
from .shared_options import add_seed


def perturb(options: Namespace, progress: Progress) -> Table:
    asked = PerturbationQuestion.of(vars(options))
    if questions.is_about_uncertainty(asked):
        return questions.perturbation(asked, read_input(options, progress, lambda count: None), progress)
    columns = [name for name in (options.deltas, options.value_deltas) if name is not None]
    uses_values = questions.moves_need_values(asked)
    if columns and uses_values and len(options.y or ()) != 1:
        raise InputError("Beside a column of δ, name the one column of values with --y COL.")
    if columns:
        options.y = [*options.y, *columns] if uses_values else columns
    options.needs_values = uses_values or bool(columns)
    return questions.perturbation(asked, read_input(options, progress, check_matrix_size), progress)


def add_commands(subparsers: Any) -> None:
    summary = "how uncertain the curve is, or what chosen moves of the nodes do to BD(L) beside its bound"
    parser = add_curve_command(subparsers, "perturb", perturb, summary)
    add_point_options(parser)
    add = parser.add_argument_group(
        "uncertainty",
        f"Any of these, a point or a stated uncertainty asks for it (default: {DEFAULT_GRID} points).",
    ).add_argument
    add(
        "--integral",
        nargs=2,
        metavar=("A", "B"),
        action="append",
        help="the integral from A to B; repeatable",
    )
    add("--where", metavar="Y", action="append", help="every x at which the value is Y; repeatable")
    add("--coefficients", choices=BASES, help="those of the polynomial in use at the first point")
    add(
        "--budget",
        action="store_true",
        help="what each row adds to one result (default: the least certain point)",
    )
    add("--covariance", action="store_true", help="the covariance of the results")
    add("--coverage", metavar="P", help="the probability that a band holds its result (default: 0.95)")
    add("--curves", metavar="C", type=int, help="with --samples, write the first C sample curves")
    add = parser.add_argument_group("moves", "Each node t moves to t(1 + δ).").add_argument
    add("--theta", metavar="T", help=f"the largest |δ| (default: {DEFAULT_THETA})")
    add("--pattern", choices=PATTERNS, help="how the δ are chosen (default: random)")
    add("--row", metavar="R", type=int, default=1, help="the node that the pattern single moves (default: 1)")
    add("--deltas", metavar="COL", help="take each δ from this column of FILE")
    add("--absolute", action="store_true", help="move each number t to t + δ")
    add("--value-theta", metavar="T", help="move the values too, in the same pattern and by at most T")
    add("--value-deltas", metavar="COL", help="take the values' δ from this column of FILE")
    add(
        "--effect", choices=questions.EFFECTS, help="write how these change, or κ and the bound of each piece"
    )
    add = parser.add_argument_group("Monte Carlo").add_argument
    add("--samples", metavar="M", type=int, default=1, help="the number of random samples (default: 1)")
    add_seed(add)
    add_pool_options(add, "the samples")
