"""What a study needs to know of the curve that it follows: its pieces, its scales and its values."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Arithmetic, Ball, ExactVector, in_balls
from ..coefficients import Conditions
from ..interpolant import Curve, Interpolant
from ..lookup import chain_rule, options_of, row_on_scales
from ..problem import Problem
from .layout import Layout


def log_scales(curve: Curve) -> str:
    """``""``, ``"x"``, ``"y"`` or ``"xy"``."""
    return options_of(curve).log


def one_polynomial(curve: Curve) -> Interpolant | None:
    """The curve as a plain polynomial through all its rows, if that is all it is."""
    plain = getattr(curve, "plain", curve)
    return plain if isinstance(plain, Interpolant) else None


def unwrapped_values(curve: Curve) -> ExactVector:
    return getattr(curve, "unwrapped_values", curve.problem.values)


def runs_of(curve: Any) -> Layout:
    """One polynomial keeps the order of the rows, on which its BD(L) depends. Pieces are sorted."""
    nodes = curve.problem.nodes
    options = options_of(curve)
    if options.window is None and not options.breaks and not options.max_gap and not options.monotone:
        return Layout.whole(len(nodes))
    return Layout.of(nodes.ascending, *curve.all_runs())


def conditions_in_balls(problem: Problem, log: str, bits: int) -> tuple[Conditions, Arithmetic]:
    """A polynomial's conditions on its log scales. Nodes stay exact until used, so that repeats show."""
    plain = in_balls(bits)
    with plain.working():
        scaled = [row_on_scales(problem, row, log) for row in range(len(problem))]
        taylor = [tuple(entry / math.factorial(k) for k, entry in enumerate(known)) for _, known in scaled]
    nodes = {node: centre for node, (centre, _) in zip(problem.nodes, scaled, strict=True)}

    def number(item: Ball) -> Ball:
        return nodes[item] if isinstance(item, Fraction) else item

    rows = problem.condition_rows
    conditions = Conditions([problem.nodes[row] for row in rows], [taylor[row] for row in rows])
    return conditions, Arithmetic(plain.name, number, plain.polynomial, plain.working)


def on_scales(node: Any, known: list[Any], log: str) -> list[Any]:
    """A value and its derivatives on the log scales, for balls or arrays."""
    if "x" in log:
        known = chain_rule.by_log_x(known, node)
    if "y" not in log:
        return known
    return chain_rule.of_logarithm(known, np.log(known[0]) if hasattr(known[0], "shape") else known[0].log())
