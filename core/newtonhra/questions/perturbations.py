"""The answers about chosen moves beside Theorem 4's bound, and about stated uncertainties."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from .. import tables
from ..arithmetic import ExactVector
from ..errors import InputError
from ..interpolant import as_points
from ..lookup import build_curve, grid_points
from ..output import Table
from ..parallel import open_pool
from ..perturbation import (
    DEFAULT_THETA,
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
from .asked import PerturbationQuestion
from .columns import ordered_nodes, stacked_columns, with_remarks
from .curves import curve_options
from .lookups import value_sought
from .points import points_of

DEFAULT_GRID = 101
EFFECTS = ("curve", "coefficients", "singular-values", "pieces")
_OF_MOVES = ("theta", "pattern", "deltas", "absolute", "effect", "value_theta", "value_deltas")
_OF_UNCERTAINTY = (
    *("x_uncertainty", "y_uncertainty", "x_uncertainty_column", "y_uncertainty_column"),
    *("derivative", "integral", "where", "coefficients", "budget", "covariance", "coverage", "curves"),
)
_OF_VALUES = ("all_columns", "period", "monotone", "value_theta", "value_deltas")


def _first_given(asked: PerturbationQuestion, names: tuple[str, ...]) -> str:
    return next((f"--{name.replace('_', '-')}" for name in names if getattr(asked, name)), "")


def is_about_uncertainty(asked: PerturbationQuestion) -> bool:
    """It also checks that the choices go together. That needs no table."""
    moves, stated = _first_given(asked, _OF_MOVES), _first_given(asked, _OF_UNCERTAINTY)
    if moves and stated:
        raise InputError(
            f"{moves} is about moves that you choose, and {stated} about uncertainty. Give one kind."
        )
    if asked.scheduler is not None and asked.samples == 1:
        raise InputError("--scheduler spreads many samples over a cluster, so it needs --samples M.")
    is_stated = bool(stated or (asked.has_points and not moves))
    (_check_uncertainty if is_stated else _check_moves)(asked)
    return is_stated


def names_moves(asked: PerturbationQuestion) -> bool:
    return bool(_first_given(asked, _OF_MOVES))


def moves_need_values(asked: PerturbationQuestion) -> bool:
    return bool(
        _first_given(asked, _OF_VALUES)
        or asked.window == "auto"
        or "y" in asked.log
        or asked.effect in ("curve", "coefficients")
    )


def perturbation(asked: PerturbationQuestion, data: DataTable, progress: Progress) -> Table:
    if is_about_uncertainty(asked):
        return stacked_columns(data, progress, lambda k, step: _propagated(asked, data.only(k), step))
    if isinstance(asked.deltas, str) or isinstance(asked.value_deltas, str):
        data = data.take(data.rows_with_values(0))
    elif moves_need_values(asked):
        return stacked_columns(data, progress, lambda k, step: _moved(asked, data.only(k), step))
    else:
        data = replace(data, y_names=(), y_texts=(), dy_names=(), dy_texts=(), y_uncertainties=())
    return with_remarks(_moved(asked, data, progress), data)


def _curve(asked: PerturbationQuestion, data: DataTable, progress: Progress) -> tuple[Any, DataTable]:
    """The curve of the first column of values, or else of zeros; and the rows in its order."""
    if asked.order != "given":
        data = data.take(ordered_nodes(data, asked.order, progress)[1])
    if data.y_names:
        data_of_curve, problem = data.only(0), data.problem(0)
    else:
        data_of_curve, problem = data, Problem(data.nodes(), np.zeros(len(data)))
    return build_curve(problem, curve_options(asked, data_of_curve), progress=progress), data


def _points(
    asked: PerturbationQuestion, data: DataTable, progress: Progress
) -> tuple[ExactVector, tuple[str, ...]]:
    if asked.has_points:
        return points_of(asked, data, grid_points, progress)
    return as_points(grid_points(*data.nodes().span, DEFAULT_GRID if len(data) > 1 else 1))[0], ()


def _check_moves(asked: PerturbationQuestion) -> None:
    if asked.deltas is not None and (asked.theta or asked.pattern or asked.samples != 1):
        raise InputError("--deltas gives every δ, so it takes no --theta, --pattern or --samples.")
    if asked.samples != 1 and asked.pattern not in (None, "random"):
        raise InputError(
            f"The pattern {asked.pattern} has one sample only. Use --pattern random with --samples."
        )
    if asked.samples != 1 and asked.effect:
        raise InputError("--effect shows one set of moves, so it takes no --samples.")
    if asked.value_theta and asked.value_deltas:
        raise InputError("Give --value-theta or --value-deltas, not both.")
    if (asked.value_theta or asked.value_deltas) and asked.effect not in ("curve", "coefficients"):
        raise InputError("BD(L) does not depend on the values. Add --effect curve or --effect coefficients.")
    if asked.has_points and asked.effect != "curve":
        raise InputError("With moves, points are for --effect curve.")


def _moved(asked: PerturbationQuestion, data: DataTable, progress: Progress) -> Table:
    curve, data = _curve(asked, data, progress)
    model, theta = (
        PerturbationModel(curve, asked.absolute),
        DEFAULT_THETA if asked.theta is None else asked.theta,
    )
    if asked.samples != 1:
        with open_pool(asked.scheduler, asked.workers, progress) as pool:
            samples = monte_carlo(
                model, theta, asked.samples, asked.seed, pool.progress, pool.workers, pool.executor
            )
        return tables.sample_table(samples)

    def column(given: Any, index: int) -> ExactVector:
        if isinstance(given, str):
            return ExactVector([text or "0" for text in data.y_texts[index]], "δ", data.places)
        return ExactVector(given, "δ")

    pattern, row = asked.pattern or "random", asked.row - 1
    if asked.deltas is None:
        study = model.study(pattern_deltas(model, pattern, theta, asked.seed, row, progress), progress)
    else:
        study = model.study(column(asked.deltas, -1 - isinstance(asked.value_deltas, str)), progress)
    if asked.effect is None:
        return tables.perturbation_table(study)
    values, effects = None, Effects(curve)
    if asked.value_deltas is not None:
        values = Moves(column(asked.value_deltas, -1), asked.absolute)
    elif asked.value_theta:
        values = Moves(value_pattern(len(data), pattern, asked.value_theta, asked.seed, row), asked.absolute)
    warnings = study.warnings
    if asked.effect == "pieces":
        table = tables.piece_table(model, study.theta)
    elif asked.effect == "curve":
        points, of_points = _points(asked, data, progress)
        table, warnings = (
            tables.curve_change_table(effects.curve(study, points, progress, values)),
            warnings + of_points,
        )
    elif asked.effect == "coefficients":
        table = tables.coefficient_change_table(effects.coefficients(study, progress, values))
    else:
        table = tables.spectrum_change_table(effects.singular_values(study, progress))
    notes = study.notes
    if study.piece is not study and asked.effect in ("coefficients", "singular-values"):
        notes += (
            f"These are of the piece that changes most, through {model.piece_name(study.piece_index)}.",
        )
    return replace(table, notes=notes, warnings=warnings)


def _check_uncertainty(asked: PerturbationQuestion) -> None:
    others = _first_given(asked, ("derivative", "integral", "where", "coefficients", "budget", "covariance"))
    if asked.samples != 1 and others:
        raise InputError(f"--samples draws the curve's values, so it takes no {others}.")
    if asked.curves and asked.samples == 1:
        raise InputError("--curves writes some of the samples, so it needs --samples M.")
    if asked.budget and asked.covariance:
        raise InputError("Give --budget or --covariance, not both.")


def _propagated(asked: PerturbationQuestion, data: DataTable, progress: Progress) -> Table:
    curve, data = _curve(asked, data, progress)
    propagation, coverage = Propagation(curve), asked.coverage or DEFAULT_COVERAGE
    place: Callable[..., str] | None = data.time_axis.text if data.time_axis else None
    conclusion = conclude(propagation, coverage, progress, place)
    points, warnings = _points(asked, data, progress)
    if not asked.has_points and (asked.integral or asked.where or asked.coefficients):
        points = points[:0]
    elif not asked.has_points and asked.budget and conclusion.widest is not None:
        points = ExactVector([conclusion.widest])
    if asked.samples != 1:
        with open_pool(asked.scheduler, asked.workers, progress) as pool:
            sampling = asked.samples, coverage, asked.seed, pool.progress, pool.workers, pool.executor
            run = simulate(propagation, points, *sampling, keep=asked.curves or 0)
        table = (tables.sampled_curves_table if asked.curves else tables.simulation_table)(run, place)
    else:
        integrals = [(data.point(low), data.point(high)) for low, high in asked.integral or ()]
        sought = [value_sought(data, text) for text in asked.where or ()]
        found = propagation.results(points, asked.derivative, integrals, sought, asked.coefficients, progress)
        if asked.budget and len(found) != 1:
            raise InputError(f"--budget is about one result, and there are {len(found):,}. Give one --at X.")
        if asked.budget:
            table = tables.budget_table(found.budget(), place)
        elif asked.covariance:
            table = tables.covariance_table(found, place=place)
        else:
            table = tables.uncertainty_table(found, coverage, place)
    if conclusion.level == "good":
        return replace(table, notes=(conclusion.sentence, *table.notes), warnings=warnings + table.warnings)
    return replace(table, warnings=(conclusion.sentence, *warnings, *table.warnings))
