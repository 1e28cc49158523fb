"""The answers about a curve: values, the inverse, roots, the integral, a formula and the verdict."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from .. import tables
from ..errors import InputError
from ..expression import Expression
from ..lookup import grid_points
from ..output import Table, display_text
from ..problem import decimal_grid
from ..progress import Progress
from ..reading import DataTable
from ..verdict import assess, wrong_rows
from .asked import CurveQuestion
from .columns import stacked_columns, with_remarks
from .curves import curve_of, curve_options, named_curves
from .points import WAYS, limits, points_of


def check_lookup(asked: CurveQuestion) -> None:
    """This needs no table, so a command can refuse before it reads one."""
    if asked.where and (asked.has_points or asked.derivative or asked.details):
        raise InputError("--where finds the points itself, so it takes no points, --derivative or --details.")
    if not (asked.where or asked.has_points):
        raise InputError(f"Say where to look: {WAYS}; or --where Y for the x at which the value is Y.")


def lookup(asked: CurveQuestion, data: DataTable, progress: Progress) -> Table:
    x_name, y_names = tables.column_names(data.x_name, data.y_names)
    data = replace(data, y_names=y_names)
    curves = named_curves(asked, data, progress)
    names: dict[str, Any] = {"x_name": x_name, "time_axis": data.time_axis, "progress": progress}
    if asked.where:
        levels = [value_sought(data, text) for text in asked.where]
        return with_remarks(tables.where_table(curves, levels, between=limits(asked, data), **names), data)
    span = data.nodes().span
    data = replace(data, x_texts=(), y_texts=(), dy_texts=(), others=())  # frees the file's bytes
    points, warnings = points_of(asked, data, grid_points, progress, span)
    found = tables.lookup_table(curves, points, asked.derivative, details=asked.details, **names)
    return with_remarks(replace(found, warnings=warnings + found.warnings), data)


def value_sought(data: DataTable, text: str) -> Any:
    try:
        return replace(data, time_axis=None).point(text)
    except InputError as error:
        raise type(error)(str(error).replace("The point", "The value sought", 1)) from None


def _on_curves(
    asked: CurveQuestion, data: DataTable, progress: Progress, compute: Callable[[Any, Progress], Table]
) -> Table:
    def on_column(column: int, step: Progress) -> Table:
        curve = curve_of(asked, data, column, step)
        found = compute(curve, step)
        return replace(found, warnings=found.warnings + _suspect_warnings(curve, data))

    return stacked_columns(data, progress, on_column, "error_estimate")


def _suspect_warnings(curve: Any, data: DataTable) -> tuple[str, ...]:
    if not (rows := wrong_rows(curve)):
        return ()
    x = curve.problem.nodes[rows[0]]
    place = data.time_axis.text(x) if data.time_axis else display_text(x, 10)
    which = f"and {len(rows) - 1:,} more look" if len(rows) > 1 else "looks"
    return (f"The row at x = {place} {which} mistaken. No estimate allows for that; the check says more.",)


def _between(asked: CurveQuestion, data: DataTable) -> tuple[Any, Any]:
    low, high = map(data.point, asked.between) if asked.between else (None, None)
    return low, high


def evaluate(asked: CurveQuestion, data: DataTable, progress: Progress) -> Table:
    points, warnings = points_of(asked, data, decimal_grid, progress)

    def compute(curve: Any, step: Progress) -> Table:
        return tables.evaluation_table(curve.evaluate(points, asked.derivative, step))

    found = _on_curves(replace(asked, extrapolate=True), data, progress, compute)
    return replace(found, warnings=warnings + found.warnings)


def roots(asked: CurveQuestion, data: DataTable, progress: Progress) -> Table:
    between = _between(asked, data)
    return _on_curves(asked, data, progress, lambda p, step: tables.feature_table(p, step, between))


def integral(asked: CurveQuestion, data: DataTable, progress: Progress) -> Table:
    low, high = _between(asked, data)
    return _on_curves(asked, data, progress, lambda p, step: tables.integral_table(p, low, high, step))


def verdict(asked: CurveQuestion, data: DataTable, progress: Progress) -> Table:
    dates: dict[str, Any] = {"node_text": data.time_axis.text} if data.time_axis else {}

    def on_column(column: int, step: Progress) -> Table:
        settled = curve_options(asked, data.only(column)).keywords()
        return tables.trust_table(assess(data.problem(column), progress=step, **dates, **settled))

    return stacked_columns(data, progress, on_column, "kind")


def formula(
    asked: CurveQuestion, data: DataTable, language: str, cell: str, progress: Progress
) -> Expression:
    if len(data.y_names) > 1:
        raise InputError("A formula is that of one column. Choose it with --y.")
    x_name, (y_name,) = tables.column_names(data.x_name, data.y_names)
    curve = curve_of(asked, data, 0, progress)
    found = curve.expression(
        language,
        between=_between(asked, data),
        x_name=f"{x_name}, in {data.time_axis}" if data.time_axis else x_name,
        y_name=y_name,
        cell=cell,
        progress=progress,
    )
    counted = [f"In the formula, x counts {data.time_axis}."] if data.time_axis else []
    found.notes = (*data.notes, *counted, *found.notes)
    found.warnings = data.warnings + found.warnings + _suspect_warnings(curve, data)
    return found
