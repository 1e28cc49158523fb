"""Values, roots and integrals of a curve as tables."""

from __future__ import annotations

from typing import Any

from ..arithmetic import ROUND_UP
from ..interpolant import Curve, Evaluation, Limits
from ..output import Table
from ..progress import Progress, silent
from .printing import printed_bound, printing_error


def evaluation_table(evaluation: Evaluation) -> Table:
    values = evaluation.values
    bounds = (evaluation.error_bounds + abs(values) * printing_error(values)) * ROUND_UP
    columns = {
        "x": evaluation.points,
        "value": values,
        "abs_error_bound": bounds,
        "lebesgue": evaluation.lebesgue,
    }
    return Table.of(columns, warnings=evaluation.warnings)


def feature_table(p: Curve, progress: Progress = silent, between: Limits = (None, None)) -> Table:
    """The real roots and the extrema between the limits, by default within the span of the nodes."""
    rows: list[tuple[Any, ...]] = [
        ("root", root.value, printed_bound(root.value, root.error_bound), 0.0, 0.0, root.multiplicity)
        for root in p.roots(progress, between)
    ]
    for turn in p.extrema(progress, between):
        x, y = turn.x, turn.value
        rows.append(
            (
                turn.kind,
                x.value,
                printed_bound(x.value, x.error_bound),
                y.value,
                printed_bound(y.value, y.error_bound),
                None,
            )
        )
    names = ("kind", "x", "x_error_bound", "value", "abs_error_bound", "multiplicity")
    return Table.from_rows(names, sorted(rows, key=lambda row: row[1]), warnings=p.warnings(progress))


def integral_table(p: Curve, low: Any = None, high: Any = None, progress: Progress = silent) -> Table:
    found = p.integral(low, high, progress)
    row = (*p.limits(low, high), found.value, printed_bound(found.value, found.error_bound))
    return Table.from_rows(
        ("from", "to", "integral", "abs_error_bound"), [row], warnings=p.warnings(progress)
    )
