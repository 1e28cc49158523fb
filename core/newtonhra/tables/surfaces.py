"""The results of a two-way table as tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, to_exact
from ..output import Table, WithBlanks, cell_text
from ..progress import Progress, silent
from ..surface import Surface, SurfaceEvaluation
from .printing import printed_bounds, printing_error, remarks


def surface_table(found: SurfaceEvaluation, parts: bool = False) -> Table:
    """A row for each point. With ``parts``, the three errors that make up ``error`` follow on the right."""
    printing = abs(found.values) * printing_error(found.values)
    columns = {
        "x": found.x,
        "y": found.y,
        "value": WithBlanks(found.values, found.declined),
        "error": WithBlanks(found.error_estimates + printing, found.declined),
        "note": found.notes,
    }
    if parts:
        errors = found.interpolation_errors, found.data_errors, found.error_bounds + printing
        names = "interpolation_error", "data_error", "arithmetic_bound"
        columns |= {
            name: WithBlanks(error, found.declined) for name, error in zip(names, errors, strict=True)
        }
    return Table.of(columns, warnings=found.warnings)


def resampled_table(
    surface: Surface, x: Any, y: Any, errors: bool = False, progress: Progress = silent
) -> Table:
    """The values at every x and y, or their error estimates, as a two-way table that reads back as one."""
    x, y = ExactVector.of(x, "point"), ExactVector.of(y, "point")
    found, shape = surface.on_grid(x, y, progress=progress), (len(x), len(y))
    cells, declined = (
        (found.error_estimates if errors else found.values).reshape(shape),
        found.declined.reshape(shape),
    )
    return Table(
        ("\\".join(surface.problem.names[:2]), *map(cell_text, y)),
        (x, *(WithBlanks(cells[:, j], declined[:, j]) for j in range(len(y)))),
        warnings=found.warnings,
    )


def surface_where_table(
    surface: Surface, questions: Iterable[Sequence[Any]], progress: Progress = silent
) -> Table:
    """For each pair of a y and a value, a row for every x at which the surface takes that value."""
    rows: list[tuple[Any, ...]] = []
    for y, value in questions:
        note = surface.why_no_slice(y, progress)
        roots, asked = () if note else surface.where(y, value, progress), (to_exact(y), to_exact(value))
        for root in roots:
            note = "only touches the value" * (root.multiplicity > 1)
            note = note if root.until is None else f"level up to {cell_text(root.until)}"
            rows.append((root.value, root.error_estimate, *asked, note))
        if not roots:
            rows.append((None, None, *asked, note or "the surface does not take this value at this y"))
    return Table.from_rows(("x", "x_error", "y", "value", "note"), rows)


def surface_coefficient_table(surface: Surface, progress: Progress = silent) -> Table:
    """Row (k, l) belongs to the first k factors (x − x_i) times the first l factors (y − y_j)."""
    result, problem = surface.newton_coefficients(progress), surface.problem
    bounds = printed_bounds(result, progress).ravel()
    rows, columns = np.indices(result.shape).reshape(2, -1)
    return Table.of(
        {
            "k": rows.tolist(),
            "l": columns.tolist(),
            "coefficient": result.ravel(),
            "rel_error_bound": bounds,
            "x": problem.x.take(rows),
            "y": problem.y.take(columns),
        },
        **remarks(result, bounds, "coefficients"),
    )
