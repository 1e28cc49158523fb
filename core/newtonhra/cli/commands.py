"""Each command: from parsed options to one table."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from .. import tables
from ..cluster import open_pool
from ..columns import interpolate
from ..comparison import COMPARED_TASKS, compare
from ..errors import InputError
from ..exact import ExactVector
from ..families import alternating_values, decimal_grid, make_nodes
from ..formula import Formula
from ..interpolant import Interpolant
from ..limits import check_matrix_size, check_point_count, check_polynomial_size
from ..matrix import NewtonMatrix
from ..nodes import Nodes
from ..ordering import row_order
from ..paper import reproduce_paper
from ..patterns import DEFAULT_THETA, monte_carlo, pattern_deltas
from ..perturbation import PerturbationModel
from ..problem import Problem
from ..progress import Progress, part_of
from ..reading import DataTable, read_points, read_table
from ..table import Table
from ..trust import assess
from .input_options import read_options
from .terminal import check_output_is_not_input


def _read(options: Namespace, progress: Progress, check_size: Callable[[int], None]) -> DataTable:
    """The size is checked before the texts become numbers, which takes longer than reading them."""
    check_output_is_not_input(options)
    data = read_table(options.file, read_options(options), progress)
    if getattr(options, "window", None) is None:
        check_size(len(data))
    return data


def _with_remarks(table: Table, data: DataTable) -> Table:
    return replace(table, notes=data.notes + table.notes, warnings=data.warnings + table.warnings)


def _ordered_nodes(data: DataTable, options: Namespace, progress: Progress) -> tuple[Nodes, list[int]]:
    rows = row_order(data.nodes(), options.order, progress)
    if options.order == "given":
        return data.nodes(), rows
    return Nodes(data.nodes().take(rows), places=[data.places[row] for row in rows]), rows


def _for_each_column(
    data: DataTable, options: Namespace, progress: Progress, compute: Callable[[Problem, Progress], Table]
) -> Table:
    """One table for one value column. Several are stacked, with their names in a last column."""
    nodes, rows = _ordered_nodes(data, options, progress)
    parts = []
    for index, name in enumerate(data.y_names):
        problem = data.problem(index)
        if nodes is not problem.nodes:
            moved = problem.take(rows)
            problem = Problem(nodes, moved.values, moved.derivatives)
        step = progress if len(data.y_names) == 1 else part_of(progress, index, len(data.y_names), name)
        parts.append(compute(problem, step))
    return _with_remarks(parts[0] if len(parts) == 1 else tables.stacked(parts, "column", data.y_names), data)


def coefficients(options: Namespace, progress: Progress) -> Table:
    def compute(problem: Problem, step: Progress) -> Table:
        p = Interpolant(problem, options.method)
        return tables.coefficient_table(p, options.basis, options.digits, options.interval, step)

    return _for_each_column(_read(options, progress, check_polynomial_size), options, progress, compute)


def _points(data: DataTable, options: Namespace, progress: Progress) -> tuple[ExactVector, tuple[str, ...]]:
    points: list[Fraction] = [data.point(text) for text in options.at or ()]
    warnings: tuple[str, ...] = ()
    if options.at_file is not None:
        listed = read_points(options.at_file, data, progress=progress)
        points, warnings = [*points, *listed], listed.warnings
    if options.grid is not None:
        low, high, count = options.grid
        if not (count.isascii() and count.isdigit() and len(count) < 19):
            raise InputError(f"--grid A B M takes a whole number of points as M, not {count!r}.")
        points += decimal_grid(data.point(low), data.point(high), int(count))
    check_point_count(len(points))
    return ExactVector(points, "point"), warnings


def evaluate(options: Namespace, progress: Progress) -> Table:
    if not (options.at or options.at_file or options.grid):
        raise InputError("Say where to evaluate: --at X, --at-file F or --grid A B M.")
    if options.file == options.at_file == "-":
        raise InputError("Standard input can hold the table or the points, not both.")
    data = _read(options, progress, check_polynomial_size)
    points, warnings = _points(data, options, progress)

    def compute(problem: Problem, step: Progress) -> Table:
        p = Interpolant(problem) if options.window is None else interpolate(problem, window=options.window)
        return tables.evaluation_table(p.evaluate(points, options.derivative, step))

    found = _for_each_column(data, options, progress, compute)
    return replace(found, warnings=warnings + found.warnings)


def _on_problems(
    compute: Callable[[Problem, Namespace, Progress], Table],
) -> Callable[[Namespace, Progress], Table]:
    def command(options: Namespace, progress: Progress) -> Table:
        data = _read(options, progress, check_polynomial_size)
        return _for_each_column(
            data, options, progress, lambda problem, step: compute(problem, options, step)
        )

    return command


def table(options: Namespace, progress: Progress) -> Table:
    def compute(problem: Problem, step: Progress) -> Table:
        return tables.difference_table(Interpolant(problem, options.method), step)

    return _for_each_column(_read(options, progress, check_matrix_size), options, progress, compute)


@_on_problems
def roots(problem: Problem, options: Namespace, progress: Progress) -> Table:
    return tables.feature_table(Interpolant(problem), progress)


@_on_problems
def comparison(problem: Problem, options: Namespace, progress: Progress) -> Table:
    return tables.comparison_table(compare(problem, options.task or COMPARED_TASKS, options.method, progress))


@_on_problems
def check(problem: Problem, options: Namespace, progress: Progress) -> Table:
    trust = assess(problem, options.window, progress)
    return Table.from_rows(
        ("level", "finding"), [(trust.level, line) for line in (trust.headline, *trust.details)]
    )


def integrate(options: Namespace, progress: Progress) -> Table:
    data = _read(options, progress, check_polynomial_size)
    low, high = map(data.point, options.between) if options.between else (None, None)
    return _for_each_column(
        data,
        options,
        progress,
        lambda problem, step: tables.integral_table(Interpolant(problem), low, high, step),
    )


def _on_matrix(
    compute: Callable[[NewtonMatrix, Namespace, Progress], Table],
) -> Callable[[Namespace, Progress], Table]:
    def command(options: Namespace, progress: Progress) -> Table:
        data = _read(options, progress, check_matrix_size)
        matrix = NewtonMatrix(_ordered_nodes(data, options, progress)[0])
        return _with_remarks(compute(matrix, options, progress), data)

    return command


@_on_matrix
def bd(matrix: NewtonMatrix, options: Namespace, progress: Progress) -> Table:
    return tables.matrix_table(matrix.bd(options.method, options.flipped, progress), progress)


@_on_matrix
def inverse(matrix: NewtonMatrix, options: Namespace, progress: Progress) -> Table:
    return tables.matrix_table(matrix.inverse(options.method, progress), progress)


@_on_matrix
def singular_values(matrix: NewtonMatrix, options: Namespace, progress: Progress) -> Table:
    return tables.singular_value_table(matrix.singular_values(options.method, progress), progress)


def perturb(options: Namespace, progress: Progress) -> Table:
    if options.scheduler is not None and options.samples == 1:
        raise InputError("--scheduler spreads many samples over a cluster, so it needs --samples M.")
    if options.deltas is not None:
        if options.theta or options.pattern or options.samples != 1:
            raise InputError("--deltas gives every δ, so it takes no --theta, --pattern or --samples.")
        options.y, options.needs_values = [options.deltas], True
    elif options.samples != 1 and options.pattern not in (None, "random"):
        raise InputError(
            f"The pattern {options.pattern} has one sample only. Use --pattern random with --samples."
        )
    data = _read(options, progress, check_matrix_size)
    nodes, rows = _ordered_nodes(data, options, progress)
    model, theta = PerturbationModel(nodes), options.theta or DEFAULT_THETA
    if options.samples != 1:
        with open_pool(options.scheduler, options.workers, progress) as pool:
            samples = monte_carlo(
                model, theta, options.samples, options.seed, pool.progress, pool.workers, pool.executor
            )
        return _with_remarks(tables.sample_table(samples), data)
    deltas = (
        pattern_deltas(model, options.pattern or "random", theta, options.seed, options.row - 1, progress)
        if options.deltas is None
        else data.problem().values.take(rows)
    )
    return _with_remarks(tables.perturbation_table(model.study(deltas, progress)), data)


def paper(options: Namespace, progress: Progress) -> Table:
    return tables.paper_table(reproduce_paper(options.seed, progress))


def generate(options: Namespace, progress: Progress) -> Table:
    formula = None if options.formula is None else Formula(options.formula)
    low, high = options.interval
    texts = make_nodes(options.family, options.count, low, high, options.seed, progress)
    nodes = [texts[row] for row in row_order(Nodes(texts), options.order, progress)]
    values = formula.texts(nodes, progress) if formula else alternating_values(len(nodes), options.seed)
    return Table.of({"x": nodes, "y": values})
