"""Propagated uncertainties, their covariance and budget, and Monte Carlo runs, as tables."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import WideArray, exact_text
from ..output import Table, WithBlanks
from ..uncertainty import DEFAULT_COVERAGE, Budget, Propagated, Simulation, checked_coverage, coverage_factor

Place = Callable[[Fraction], str]
"""Writes a point, as a date for instance."""


def _cells(column: Any) -> Any:
    return WithBlanks(column, np.isnan(column)) if np.isnan(column).any() else column


def _arguments(found: Propagated, place: Place | None) -> list[Any]:
    def cell(quantity: str, argument: Any) -> Any:
        if isinstance(argument, tuple):
            return " to ".join(map(place or exact_text, argument))
        return place(argument) if place and quantity.startswith(("value", "derivative")) else argument

    return [cell(*pair) for pair in zip(found.quantities, found.arguments, strict=True)]


def uncertainty_table(
    found: Propagated, coverage: Any = DEFAULT_COVERAGE, place: Place | None = None
) -> Table:
    """A row for each result: its standard uncertainty, the parts due to x and to y, and the expanded one."""
    k = coverage_factor(coverage)
    columns = {
        "quantity": found.quantities,
        "at": _arguments(found, place),
        "value": _cells(found.values),
        "uncertainty": _cells(found.uncertainties),
        "from_x": _cells(found.from_nodes),
        "from_y": _cells(found.from_values),
        "expanded": _cells(found.uncertainties * k),
    }
    note = (
        f"Each uncertainty is a standard one, by the first-order law. value ± expanded (k = {k:.3g}) "
        f"covers about {checked_coverage(coverage) * 100:g}%. Neither counts the error of interpolation."
    )
    return Table.of(columns, (note, *found.sources.notes), found.warnings)


def simulation_table(run: Simulation, place: Place | None = None) -> Table:
    """The columns of :func:`uncertainty_table`, then those of Monte Carlo."""
    first = uncertainty_table(run.first_order, run.coverage, place)
    columns = dict(zip(first.names, first.columns, strict=True)) | {
        "mc_shift": _cells(run.shifts),
        "mc_uncertainty": _cells(run.uncertainties),
        "mc_below": _cells(run.below),
        "mc_above": _cells(run.above),
        "agrees": WithBlanks((~run.disagrees).tolist(), run.counts == 0),
    }
    note = (
        f"Over {run.samples:,} samples, the band runs from value + mc_below to value + mc_above, and the "
        f"mean is value + mc_shift."
    )
    return Table.of(columns, (*first.notes, note), run.warnings)


def sampled_curves_table(run: Simulation, place: Place | None = None) -> Table:
    """The samples that were kept, each as a column."""
    columns = {"x": _arguments(run.first_order, place), "value": _cells(run.first_order.values)}
    columns |= {f"sample_{number}": _cells(curve) for number, curve in enumerate(run.curves, 1)}
    return Table.of(columns, warnings=run.warnings)


def covariance_table(found: Propagated, correlation: bool = False, place: Place | None = None) -> Table:
    """A row and a column for each result, named in the first column and the header."""
    labels = [
        f"{quantity} at {argument}"
        if quantity.startswith(("value", "derivative"))
        else f"{quantity} {argument}"
        for quantity, cell in zip(found.quantities, _arguments(found, place), strict=True)
        for argument in [exact_text(cell) if isinstance(cell, Fraction) else cell]
    ]
    seen: dict[str, int] = {}
    for index, label in enumerate(labels):
        seen[label] = seen.get(label, 0) + 1
        labels[index] += f" ({seen[label]})" * (seen[label] > 1)
    matrix = WideArray(found.correlation()) if correlation else found.covariance()
    columns = {"result": labels} | {label: _cells(line) for label, line in zip(labels, matrix, strict=True)}
    return Table.of(columns, found.sources.notes, found.warnings)


def budget_table(budget: Budget, place: Place | None = None) -> Table:
    """A row for each node and value that contributes, the largest first."""
    nodes = budget.problem.nodes
    points = nodes.take(budget.rows)
    columns = {
        "place": [nodes.place(row) for row in budget.rows.tolist()],
        "x": [place(x) for x in points] if place else points,
        "source": ["x" if is_node else "y" for is_node in budget.is_node],
        "stated": budget.stated,
        "sensitivity": budget.sensitivities,
        "contribution": budget.contributions,
        "share": _cells(budget.shares),
    }
    note = (
        "stated is a standard uncertainty, contribution is |sensitivity|·stated, and share is that of the "
        "variance."
    )
    return Table.of(columns, (budget_words(budget), note))


def budget_words(budget: Budget) -> str:
    """What to measure better."""
    if not len(budget.rows):
        return "No stated uncertainty reaches this result."
    if not np.isfinite(budget.shares).all():
        return "The first-order law gives no figure here, so the shares are unknown."
    row, source = budget.problem.nodes.place(int(budget.rows[0])), "x" if budget.is_node[0] else "y"
    return (
        f"x makes {budget.node_share:.0%} of the variance and y {1 - budget.node_share:.0%}. "
        f"Measure {source} in {row} better first: it alone makes {budget.shares[0]:.0%}."
    )
