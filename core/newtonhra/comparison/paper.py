"""The experiments of Khiar, Mainar, Royo-Amondarain and Rubio, recomputed beside their published errors."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ..arithmetic import Real
from ..methods import find_method
from ..problem import Problem, alternating_values
from ..progress import Progress, part_of, silent
from .outcomes import yardstick

SIZES = (15, 25, 50, 100)

TITLES = {
    1: "Newton coefficients, alternating values on [0, 1] (2-norm)",
    2: "Newton coefficients of Runge's function on [−2, 2] (2-norm)",
    3: "The smallest singular value of L",
    4: "The inverse of L (2-norm)",
}

_TASKS = {1: "coefficients", 2: "coefficients", 3: "singular-values", 4: "inverse"}

# For each table, order and method: the published errors at the four sizes.
_PUBLISHED = {
    (1, "increasing"): {
        "recurrence": (1.6e-16, 8.7e-16, 1.1e-15, 4.7e-15),
        "dense": (1.3e-13, 6.2e-11, 1.0e-3, 2.6e12),
        "bidiagonal": (2.4e-17, 8.0e-16, 2.1e-15, 5.8e-15),
    },
    (1, "decreasing"): {
        "recurrence": (8.7e-17, 6.2e-16, 2.9e-15, 5.2e-15),
        "dense": (3.0e-17, 2.2e-10, 2.8e-4, 5.8e12),
        "bidiagonal": (3.0e-17, 1.9e-16, 3.8e-15, 6.1e-15),
    },
    (2, "increasing"): {
        "recurrence": (1.5e-16, 7.0e-16, 8.1e-14, 3.2e-8),
        "dense": (9.2e-16, 5.6e-14, 2.4e-9, 7.5e1),
        "bidiagonal": (2.5e-16, 7.2e-16, 7.5e-14, 3.3e-8),
    },
    (3, "increasing"): {
        "dense": (7.3e-12, 1.0e-7, 1.7e1, 1.4e12),
        "bidiagonal": (6.6e-16, 5.2e-16, 5.1e-16, 1.4e-15),
    },
    (3, "decreasing"): {
        "dense": (5.9e-12, 1.7e-7, 1.9e1, 5.1e13),
        "bidiagonal": (5.7e-16, 4.3e-15, 8.3e-15, 2.6e-16),
    },
    (4, "increasing"): {
        "dense": (2.5e-13, 8.8e-11, 2.7e-3, 1.7e12),
        "bidiagonal": (1.3e-15, 4.8e-15, 8.7e-15, 6.8e-15),
    },
    (4, "decreasing"): {
        "dense": (1.5e-13, 1.4e-10, 2.9e-3, 2.8e12),
        "bidiagonal": (5.7e-16, 8.8e-16, 2.5e-15, 5.1e-16),
    },
}


@dataclass(frozen=True)
class PaperCell:
    table: int
    nodes: int
    order: str
    method: str
    paper_error: float
    error: Real
    """In the paper's measure, against the exact answer for the unrounded data."""
    worst_entry_error: Real


def paper_problem(table: int, count: int, order: str = "increasing", seed: int = 0) -> Problem:
    """The data of one experiment. The paper's own random values are not published."""
    shares = [Fraction(k, count - 1) for k in range(count)][:: 1 if order == "increasing" else -1]
    if table != 2:
        return Problem(shares, alternating_values(count, seed))
    nodes = [4 * share - 2 for share in shares]
    return Problem(nodes, [1 / (1 + 25 * x * x) for x in nodes])


def reproduce_paper(seed: int = 0, progress: Progress = silent) -> tuple[PaperCell, ...]:
    """All 68 cells of Tables 1 to 4."""
    experiments = [(table, order, count) for table, order in _PUBLISHED for count in SIZES]
    cells = []
    for done, (table, order, count) in enumerate(experiments):
        step = part_of(progress, done, len(experiments), f"Table {table}, N = {count}")
        problem, task = paper_problem(table, count, order, seed), _TASKS[table]
        truth = yardstick(problem, task, step)
        for method, published in _PUBLISHED[table, order].items():
            result = find_method(task, method).function(problem if table < 3 else problem.nodes, step)
            each, normwise = truth.errors(result)
            error = each[-1] if table == 3 else normwise
            cells.append(
                PaperCell(table, count, order, method, published[SIZES.index(count)], error, each.max())
            )
    return tuple(sorted(cells, key=lambda cell: (cell.table, cell.nodes)))
