"""``newtonhra perturb``."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from .. import tables
from ..errors import InputError
from ..limits import check_matrix_size
from ..output import Table
from ..parallel import open_pool
from ..perturbation import DEFAULT_THETA, PATTERNS, PerturbationModel, monte_carlo, pattern_deltas
from ..progress import Progress
from .loading import ordered_nodes, read_input, with_remarks
from .pool_options import add_pool_options
from .shared_options import add_command, add_seed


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
    data = read_input(options, progress, check_matrix_size)
    nodes, rows = ordered_nodes(data, options, progress)
    model, theta = PerturbationModel(nodes), options.theta or DEFAULT_THETA
    if options.samples != 1:
        with open_pool(options.scheduler, options.workers, progress) as pool:
            samples = monte_carlo(
                model, theta, options.samples, options.seed, pool.progress, pool.workers, pool.executor
            )
        return with_remarks(tables.sample_table(samples), data)
    deltas = (
        pattern_deltas(model, options.pattern or "random", theta, options.seed, options.row - 1, progress)
        if options.deltas is None
        else data.problem().values.take(rows)
    )
    return with_remarks(tables.perturbation_table(model.study(deltas, progress)), data)


def add_commands(subparsers: Any) -> None:
    summary = "move each node t to t(1 + δ), and compare the change of BD(L) with its bound"
    add = add_command(subparsers, "perturb", perturb, summary, "nodes")
    add("--theta", metavar="T", help=f"the largest |δ| (default: {DEFAULT_THETA})")
    add("--pattern", choices=PATTERNS, help="how the δ are chosen (default: random)")
    add("--row", metavar="R", type=int, default=1, help="the node that the pattern single moves (default: 1)")
    add("--deltas", metavar="COL", help="take each δ from this column of FILE")
    add("--samples", metavar="M", type=int, default=1, help="the number of random samples (default: 1)")
    add_seed(add)
    add_pool_options(add, "the samples")
