"""Values, roots and integrals of a curve as tables."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..interpolant import Curve, Estimate, Evaluation, Limits
from ..lookup import TableCurve, options_of
from ..output import Table
from ..progress import Progress, silent
from .printing import printed_bound, printed_errors, with_blanks


def evaluation_table(evaluation: Evaluation) -> Table:
    values, declined = evaluation.values, np.isnan(evaluation.values)
    numbers = {
        "value": values,
        "abs_error_bound": printed_errors(values, evaluation.error_bounds),
        "lebesgue": evaluation.lebesgue,
        "error_estimate": printed_errors(values, evaluation.error_estimates),
    }
    if evaluation.uncertainties is not None:
        numbers["uncertainty"] = evaluation.uncertainties
    columns = {name: with_blanks(cells, declined) for name, cells in numbers.items()}
    return Table.of({"x": evaluation.points, **columns}, warnings=evaluation.warnings)


def _printed(found: Estimate) -> tuple[Any, ...]:
    """The value, its arithmetic bound and the estimate of its whole error."""
    return found.value, *(printed_bound(found.value, e) for e in (found.error_bound, found.error_estimate))


def _with_uncertainties(p: Curve, names: tuple[str, ...], own: int, rows: Any, warnings: Any) -> Table:
    """The last ``own`` columns are uncertainties, and stand only if some were stated."""
    width = len(names) if options_of(p).has_uncertainties else len(names) - own
    return Table.from_rows(names[:width], (row[:width] for row in rows), warnings=warnings)


def feature_table(p: Curve, progress: Progress = silent, between: Limits = (None, None)) -> Table:
    """The real roots and the extrema between the limits, by default within the span of the nodes.

    ``error_estimate`` and ``uncertainty`` are those of x.
    """
    rows: list[tuple[Any, ...]] = []
    for root in p.roots(progress, between):
        x, bound, estimate = _printed(root)
        rows.append(("root", x, bound, 0.0, 0.0, root.multiplicity, estimate, 0.0, root.uncertainty, 0.0))
    for turn in p.extrema(progress, between):
        (x, x_bound, x_estimate), (y, y_bound, y_estimate) = _printed(turn.x), _printed(turn.value)
        uncertainties = turn.x.uncertainty, turn.value.uncertainty
        rows.append((turn.kind, x, x_bound, y, y_bound, None, x_estimate, y_estimate, *uncertainties))
    names = (
        *("kind", "x", "x_error_bound", "value", "abs_error_bound", "multiplicity"),
        *("error_estimate", "value_error_estimate", "uncertainty", "value_uncertainty"),
    )
    return _with_uncertainties(p, names, 2, sorted(rows, key=lambda row: row[1]), p.warnings(progress))


def integral_table(p: Curve, low: Any = None, high: Any = None, progress: Progress = silent) -> Table:
    """Its cells are empty if some stretch between the limits gets no answer."""
    names = ("from", "to", "integral", "abs_error_bound", "error_estimate", "uncertainty")
    limits = p.limits(low, high)
    if isinstance(p, TableCurve) and (refusal := p.refusal(*limits)):
        return _with_uncertainties(p, names, 1, [(*limits, None, None, None, None)], (refusal,))
    found, warnings = p.integral(*limits, progress), p.warnings(progress)
    first, last = p.problem.nodes.span
    if min(limits) < first or max(limits) > last:
        warnings += ("The integral reaches outside the nodes, where a polynomial is a poor guide.",)
    return _with_uncertainties(p, names, 1, [(*limits, *_printed(found), found.uncertainty)], warnings)
