"""Problems of growing size, on which ``compare_sizes`` shows how each method's error grows with N."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..errors import InputError
from ..formula import Formula
from ..limits import check_polynomial_size
from ..problem import Problem, alternating_values, make_nodes, reordered
from ..progress import Progress, silent

_MOST_SIZES = 16


def sizes_up_to(largest: int) -> list[int]:
    """Evenly spread sizes from 2 to ``largest``."""
    if largest < 1:
        raise InputError(f"The largest number of nodes must be 1 or more, not {largest}.")
    check_polynomial_size(largest)
    return sorted({round(size) for size in np.linspace(min(2, largest), largest, _MOST_SIZES).tolist()})


def leading_problems(problem: Problem, largest: int) -> list[Problem]:
    """The first 2, ..., ``largest`` rows, or as many as there are."""
    return [problem.take(range(size)) for size in sizes_up_to(min(largest, len(problem)))]


def generated_problems(
    family: str,
    largest: int,
    low: Any,
    high: Any,
    formula: str = "",
    order: str = "increasing",
    seed: int = 0,
    progress: Progress = silent,
) -> list[Problem]:
    """Nodes of a family, with the values of a formula; with none, the paper's random alternating values."""
    function = Formula(formula) if formula.strip() else None
    problems = []
    for size in sizes_up_to(largest):
        nodes = make_nodes(family, size, low, high, seed, progress)
        values = function.texts(nodes, progress) if function else alternating_values(size, seed)
        problems.append(reordered(Problem(nodes, values), order, progress))
    return problems
