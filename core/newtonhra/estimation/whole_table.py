"""The estimates of one polynomial through every row, which leaves no neighbour to look at."""

from __future__ import annotations

import numpy as np

from ..arithmetic import ExactVector, WideArray
from ..parallel import ordered_map
from ..progress import Progress
from .cardinals import Cardinals
from .next_terms import beyond_errors, last_terms
from .scatter import scatter_floors


def whole_table_size(cardinals: Cardinals, errors: WideArray, newton: WideArray | None) -> WideArray:
    """The size that stands for f[t_0..t_n, x], as an array of one. ``newton`` are the proven coefficients.

    The difference before the last is the mean of those that leave out the one end and the other.
    """
    table, run = cardinals.table, np.array([0])
    problem, width = table.problem, cardinals.widths
    if len(table) == 1:
        return WideArray([np.inf])
    from_centre = problem.nodes.frame.gaps(np.arange(len(table)), table.rows[0]) - width * 0.5
    arms, weights = table.by_rank(from_centre), cardinals.leading()
    spread = sum(abs(w) * e for w, e in zip(weights, cardinals.per_condition(errors, run), strict=True))
    if newton is None:
        terms = weights[0] * table.data
        last, before = terms.sum(axis=1), (terms * arms).sum(axis=1)
    else:
        last = newton[np.array([-1])]
        before = last * from_centre[problem.condition_rows[-1]] + newton[np.array([-2])]
    last = beyond_errors(last, WideArray.of(spread).sum(axis=1))
    before = beyond_errors(before, (abs(arms) * spread).sum(axis=1))
    size = last_terms(last, before, width, table.size)
    if (floor := scatter_floors(table, errors)) is None:
        return size
    middle = len(table) // 2
    from_middle = arms - (arms[middle - 1] + arms[middle]) * 0.5
    return np.maximum(size, floor / abs(from_middle.row_products()))


def reach_and_data_errors(
    cardinals: Cardinals, errors: WideArray, points: ExactVector, progress: Progress
) -> tuple[WideArray, WideArray]:
    """|∏(x − t_j)| and Σ|ℓ_j(x)|·e_j at many points, by the kernel of the values. NaN where it gives up."""
    from ..kernels.curves.barycentric import evaluate

    table = cardinals.table
    frame, count = table.problem.nodes.frame, len(table)
    weights = abs(cardinals.leading()[0][0]).scaled((count - 1) * frame.scale)
    power, error_power = (
        int(part.parts()[1].max()) if part.mantissa.any() else 0 for part in (weights, errors)
    )
    nodes = frame.pairs[:, table.rows]
    terms = np.vstack(
        [nodes, np.arange(count) == 0, (weights * errors).scaled(-power - error_power).to_doubles()]
    )
    terms, (product, data) = np.ascontiguousarray(terms), np.empty((2, len(points)))
    step = min(max(8_000_000 // count, 256), 65_536)

    def fill(start: int) -> None:
        part = slice(start, start + step)
        high, low = frame.place_pairs(points[part])
        evaluate(terms, high, low, True, power, product[part], data[part])
        with np.errstate(all="ignore"):
            product[part] = np.abs(product[part] * ((high - nodes[0, 0]) + (low - nodes[1, 0])))

    starts = range(0, len(points), step)
    for _ in ordered_map(fill, zip(starts), len(starts), progress, "Estimating errors"):
        pass
    return WideArray(product, count * frame.scale - power), WideArray(data, error_power)
