"""``newtonhra perturb``: chosen moves against Theorem 4's bound, or stated uncertainties propagated."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from .. import tables
from ..arithmetic import ExactVector
from ..coefficients import BASES
from ..errors import InputError
from ..interpolant import as_points
from ..limits import check_matrix_size
from ..lookup import build_curve, grid_points
from ..output import Table
from ..parallel import open_pool
from ..perturbation import (
    DEFAULT_THETA,
    PATTERNS,
    Effects,
    Moves,
    PerturbationModel,
    monte_carlo,
    pattern_deltas,
    value_pattern,
)
from ..problem import Problem
from ..progress import Progress
from ..reading import DataTable
from ..uncertainty import DEFAULT_COVERAGE, Propagation, conclude, simulate
from .curve_commands import add_curve_command
from .curve_options import curve_options
from .loading import ordered_nodes, read_input, stacked_columns, with_remarks
from .point_options import add_point_options, has_points, points_of
from .pool_options import add_pool_options
from .shared_options import add_seed

_GRID = 101
_EFFECTS = ("curve", "coefficients", "singular-values", "pieces")
_OF_MOVES = ("theta", "pattern", "deltas", "absolute", "effect", "value_theta", "value_deltas")
_OF_UNCERTAINTY = (
    *("x_uncertainty", "y_uncertainty", "x_uncertainty_column", "y_uncertainty_column"),
    *("derivative", "integral", "where", "coefficients", "budget", "covariance", "coverage", "curves"),
)
_OF_VALUES = ("all_columns", "period", "monotone", "value_theta", "value_deltas")


def _first_given(options: Namespace, names: tuple[str, ...]) -> str:
    return next((f"--{name.replace('_', '-')}" for name in names if getattr(options, name)), "")


def perturb(options: Namespace, progress: Progress) -> Table:
    moves, stated = _first_given(options, _OF_MOVES), _first_given(options, _OF_UNCERTAINTY)
    if moves and stated:
        raise InputError(
            f"{moves} is about moves that you choose, and {stated} about uncertainty. Give one kind."
        )
    if options.scheduler is not None and options.samples == 1:
        raise InputError("--scheduler spreads many samples over a cluster, so it needs --samples M.")
    if stated or (has_points(options) and not moves):
        _check_uncertainty_options(options)
        data = read_input(options, progress, lambda count: None)
        return stacked_columns(data, progress, lambda k, step: _propagated(options, data.only(k), step))
    _check_move_options(options)
    columns = [name for name in (options.deltas, options.value_deltas) if name is not None]
    uses_values = bool(
        _first_given(options, _OF_VALUES)
        or options.window == "auto"
        or "y" in (options.log or "")
        or options.effect in ("curve", "coefficients")
    )
    if columns and uses_values and len(options.y or ()) != 1:
        raise InputError("Beside a column of δ, name the one column of values with --y COL.")
    if columns:
        options.y = [*options.y, *columns] if uses_values else columns
    options.needs_values = uses_values or bool(columns)
    data = read_input(options, progress, check_matrix_size)
    if columns or not uses_values:
        data = data.take(data.rows_with_values(0)) if columns else data
        return with_remarks(_moved(options, data, progress), data)
    return stacked_columns(data, progress, lambda k, step: _moved(options, data.only(k), step))


def _curve(options: Namespace, data: DataTable, progress: Progress) -> tuple[Any, DataTable]:
    """The curve of the first column of values, or else of zeros; and the rows in its order."""
    if options.order != "given":
        data = data.take(ordered_nodes(data, options, progress)[1])
    if data.y_names:
        data_of_curve, problem = data.only(0), data.problem(0)
    else:
        data_of_curve, problem = data, Problem(data.nodes(), np.zeros(len(data)))
    return build_curve(problem, curve_options(options, data_of_curve), progress=progress), data


def _points(options: Namespace, data: DataTable, progress: Progress) -> tuple[ExactVector, tuple[str, ...]]:
    if has_points(options):
        return points_of(options, data, grid_points, progress)
    return as_points(grid_points(*data.nodes().span, _GRID if len(data) > 1 else 1))[0], ()


def _check_move_options(options: Namespace) -> None:
    if options.deltas is not None and (options.theta or options.pattern or options.samples != 1):
        raise InputError("--deltas gives every δ, so it takes no --theta, --pattern or --samples.")
    if options.samples != 1 and options.pattern not in (None, "random"):
        raise InputError(
            f"The pattern {options.pattern} has one sample only. Use --pattern random with --samples."
        )
    if options.samples != 1 and options.effect:
        raise InputError("--effect shows one set of moves, so it takes no --samples.")
    if options.value_theta and options.value_deltas:
        raise InputError("Give --value-theta or --value-deltas, not both.")
    if (options.value_theta or options.value_deltas) and options.effect not in ("curve", "coefficients"):
        raise InputError("BD(L) does not depend on the values. Add --effect curve or --effect coefficients.")
    if has_points(options) and options.effect != "curve":
        raise InputError("With moves, points are for --effect curve.")


def _moved(options: Namespace, data: DataTable, progress: Progress) -> Table:
    curve, data = _curve(options, data, progress)
    model, theta = PerturbationModel(curve, options.absolute), options.theta or DEFAULT_THETA
    if options.samples != 1:
        with open_pool(options.scheduler, options.workers, progress) as pool:
            samples = monte_carlo(
                model, theta, options.samples, options.seed, pool.progress, pool.workers, pool.executor
            )
        return tables.sample_table(samples)

    def column(index: int) -> ExactVector:
        return ExactVector([text or "0" for text in data.y_texts[index]], "δ", data.places)

    pattern, row = options.pattern or "random", options.row - 1
    if options.deltas is None:
        study = model.study(pattern_deltas(model, pattern, theta, options.seed, row, progress), progress)
    else:
        study = model.study(column(-1 - (options.value_deltas is not None)), progress)
    if options.effect is None:
        return tables.perturbation_table(study)
    values, effects = None, Effects(curve)
    if options.value_deltas is not None:
        values = Moves(column(-1), options.absolute)
    elif options.value_theta:
        values = Moves(
            value_pattern(len(data), pattern, options.value_theta, options.seed, row), options.absolute
        )
    warnings = study.warnings
    if options.effect == "pieces":
        table = tables.piece_table(model, study.theta)
    elif options.effect == "curve":
        points, of_points = _points(options, data, progress)
        table, warnings = (
            tables.curve_change_table(effects.curve(study, points, progress, values)),
            warnings + of_points,
        )
    elif options.effect == "coefficients":
        table = tables.coefficient_change_table(effects.coefficients(study, progress, values))
    else:
        table = tables.spectrum_change_table(effects.singular_values(study, progress))
    notes = study.notes
    if study.piece is not study and options.effect in ("coefficients", "singular-values"):
        notes += (
            f"These are of the piece that changes most, through {model.piece_name(study.piece_index)}.",
        )
    return replace(table, notes=notes, warnings=warnings)


def _check_uncertainty_options(options: Namespace) -> None:
    others = _first_given(
        options, ("derivative", "integral", "where", "coefficients", "budget", "covariance")
    )
    if options.samples != 1 and others:
        raise InputError(f"--samples draws the curve's values, so it takes no {others}.")
    if options.curves and options.samples == 1:
        raise InputError("--curves writes some of the samples, so it needs --samples M.")
    if options.budget and options.covariance:
        raise InputError("Give --budget or --covariance, not both.")


def _propagated(options: Namespace, data: DataTable, progress: Progress) -> Table:
    curve, data = _curve(options, data, progress)
    propagation, coverage = Propagation(curve), options.coverage or DEFAULT_COVERAGE
    place: Callable[..., str] | None = data.time_axis.text if data.time_axis else None
    conclusion = conclude(propagation, coverage, progress, place)
    points, warnings = _points(options, data, progress)
    if not has_points(options) and (options.integral or options.where or options.coefficients):
        points = points[:0]
    elif not has_points(options) and options.budget and conclusion.widest is not None:
        points = ExactVector([conclusion.widest])
    if options.samples != 1:
        with open_pool(options.scheduler, options.workers, progress) as pool:
            sampling = options.samples, coverage, options.seed, pool.progress, pool.workers, pool.executor
            run = simulate(propagation, points, *sampling, keep=options.curves or 0)
        table = (tables.sampled_curves_table if options.curves else tables.simulation_table)(run, place)
    else:
        integrals = [(data.point(low), data.point(high)) for low, high in options.integral or ()]
        sought = [replace(data, time_axis=None).point(text) for text in options.where or ()]
        found = propagation.results(
            points, options.derivative, integrals, sought, options.coefficients, progress
        )
        if options.budget and len(found) != 1:
            raise InputError(f"--budget is about one result, and there are {len(found):,}. Give one --at X.")
        if options.budget:
            table = tables.budget_table(found.budget(), place)
        elif options.covariance:
            table = tables.covariance_table(found, place=place)
        else:
            table = tables.uncertainty_table(found, coverage, place)
    if conclusion.level == "good":
        return replace(table, notes=(conclusion.sentence, *table.notes), warnings=warnings + table.warnings)
    return replace(table, warnings=(conclusion.sentence, *warnings, *table.warnings))


def add_commands(subparsers: Any) -> None:
    summary = "how uncertain the curve is, or what chosen moves of the nodes do to BD(L) beside its bound"
    parser = add_curve_command(subparsers, "perturb", perturb, summary)
    add_point_options(parser)
    add = parser.add_argument_group(
        "uncertainty",
        f"Any of these, a point or a stated uncertainty asks for it; by default at {_GRID} points.",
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
    add("--effect", choices=_EFFECTS, help="write how these change, or κ and the bound of each piece")
    add = parser.add_argument_group("Monte Carlo").add_argument
    add("--samples", metavar="M", type=int, default=1, help="the number of random samples (default: 1)")
    add_seed(add)
    add_pool_options(add, "the samples")
