"""The plot of each widget. A function here runs on the worker, and returns the step that makes the widget."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from newtonhra.arithmetic import ExactVector, WideArray
from newtonhra.interpolant import Interpolant
from newtonhra.problem import decimal_grid
from newtonhra.progress import Progress
from newtonhra.reading import DataTable
from newtonhra.tables import column_names

from ..plots import (
    BarChart,
    Bins,
    Canvas,
    Field,
    FieldMap,
    HeatMap,
    Histogram,
    LinePlot,
    Magnitudes,
    Marker,
    Series,
)
from ..workflow.packing import Packed, reals, unpack_two_way
from .base import Drawing, Run, data_of

__all__ = [
    "comparison",
    "data_points",
    "evaluation",
    "interpolant",
    "lookup",
    "matrix",
    "perturbation",
    "surface",
]

_CURVE_POINTS = 601


def _column(table: Packed, name: str) -> list[str]:
    return table["columns"][table["names"].index(name)]


def _first_column_of(table: Packed) -> Packed:
    """The rows about the first column of values, where those about several are stacked."""
    if "column" not in table["names"]:
        return table
    labels = _column(table, "column")
    return table | {"columns": [cells[: labels.count(labels[0])] for cells in table["columns"]]}


def _with_errors(
    name: str, data: DataTable, x: Sequence[str], values: WideArray, errors: WideArray
) -> Series:
    """A curve in a band where the points are many and in order, else points with error bars."""
    points = ExactVector([data.point(text) for text in x] if data.time_axis else x)
    if len(points) > 20 and (points.rounded[1:] >= points.rounded[:-1]).all():
        return Series(name, points, values, band=(values - errors, values + errors))
    return Series(name, points, values, line=None, symbol="diamond", y_error=errors)


def _lines(series: list[Series], *labels: str, dates: Any = None, **axes: Any) -> Drawing:
    def draw() -> Canvas:
        plot = LinePlot(*labels, **axes)
        plot.set_dates(dates)
        plot.set_series(*series)
        return plot

    return draw


def _over_nodes(series: list[Series], data: DataTable, y_label: str) -> Drawing:
    return _lines(series, "", data.x_name, y_label, dates=data.time_axis)


def _nodes(data: DataTable, fit: bool = True) -> Series:
    data = data.only(0) if data.y_texts else data
    heights = reals(data.y_texts[0]) if data.y_texts else range(1, len(data) + 1)
    return Series("nodes", data.node_vector, heights, color="vermilion", line=None, symbol="circle", fit=fit)


def data_points(run: Run, progress: Progress) -> Drawing:
    data = data_of(run.outputs.get("data") or run.inputs["data"])
    return _over_nodes([_nodes(data)], data, data.y_names[0] if data.y_names else "row")


def interpolant(run: Run, progress: Progress) -> Drawing:
    data = data_of(run.outputs["data"])
    x = decimal_grid(*data.nodes().span, _CURVE_POINTS)
    curve = Series("interpolant", x, Interpolant(data.problem())(x, progress), color="blue")
    return _over_nodes([curve, _nodes(data)], data, data.y_names[0])


def evaluation(run: Run, progress: Progress) -> Drawing:
    table, data, order = run.outputs["evaluation"], data_of(run.inputs["data"]), run.inputs["derivative"]
    table = _first_column_of(table)
    x = ExactVector(_column(table, "x"))
    is_curve = len(x) > 20 and bool((x.rounded[1:] >= x.rounded[:-1]).all())
    style: dict[str, Any] = {"color": "blue"} | ({} if is_curve else {"line": None, "symbol": "diamond"})
    name = f"derivative of order {order}" if order else "values"
    series = [Series(name, x, reals(_column(table, "value")), **style)]
    if order:
        return _over_nodes(series, data, f"derivative of {data.y_names[0]}")
    return _over_nodes([*series, _nodes(data, fit=not is_curve)], data, data.y_names[0])


def lookup(run: Run, progress: Progress) -> Drawing:
    table, data = run.outputs["lookup"], data_of(run.inputs["data"])
    names, label = column_names(data.x_name, data.y_names)[1], data.y_names[0] * (len(data.y_names) == 1)
    x, series = table["columns"][0], []
    for name in names:
        values = _column(table, name)
        if run.inputs.get("where"):
            found = [(data.point(at), level) for at, level in zip(x, values, strict=True) if at and level]
            levels = reals([level for _, level in found])
            series.append(
                Series(f"found in {name}", [at for at, _ in found], levels, line=None, symbol="diamond")
            )
        else:
            errors = table["columns"][table["names"].index(name) + 1]
            series.append(_with_errors(name, data, x, reals(values), reals(errors)))
    if run.inputs.get("derivative"):
        return _over_nodes(series, data, "derivative")
    return _over_nodes([*series, _nodes(data)] if label else series, data, label)


def surface(run: Run, progress: Progress) -> Drawing:
    table = unpack_two_way(run.outputs["two_way"])
    values = reals(["" if cell == "-" else cell for line in table.cells for cell in line])
    field = Field(ExactVector(table.x), ExactVector(table.y), values.reshape(len(table.x), len(table.y)))

    def draw() -> Canvas:
        plot = FieldMap("", *table.names[:2])
        plot.set_field(field, table.names[2])
        return plot

    return draw


def matrix(run: Run, progress: Progress) -> Drawing:
    table, quantity = run.outputs["result"], run.inputs["quantity"]
    if quantity == "singular-values":
        values = reals(_column(table, "singular_value"))
        series = Series("singular values", range(1, len(values) + 1), values, symbol="circle", legend=False)
        return _lines([series], "Singular values of L", "k", "singular value", log_y=True, whole_x=True)
    columns: list[WideArray] = []
    for column in table["columns"]:
        progress(len(columns) / len(column), "Drawing")
        columns.append(reals(column))
    magnitudes = Magnitudes(WideArray.stack(columns, axis=1))
    titles = {
        "bd": "BD(L·J)" if run.inputs["flipped"] else "BD(L)",
        "inverse": "The inverse of L",
        "matrix": "L",
    }

    def draw() -> Canvas:
        plot = HeatMap(titles[quantity])
        plot.set_matrix(magnitudes)
        return plot

    return draw


def comparison(run: Run, progress: Progress) -> Drawing:
    table = run.outputs["comparison"]
    errors = reals(_column(table, "componentwise_error"))
    labels = [
        f"{task}: {method}"
        for task, method in zip(_column(table, "task"), _column(table, "method"), strict=True)
    ]
    unproven = [row for row, text in enumerate(_column(table, "guaranteed")) if text == "no"]

    def draw() -> Canvas:
        plot = BarChart("Relative error in the worst entry", "row of the table", "error", log_y=True)
        plot.set_bars(errors, first=1, labels=labels, highlight=unproven, highlight_name="not guaranteed")
        return plot

    return draw


def _uncertainty(table: Packed, data: DataTable) -> Drawing | None:
    if set(_column(table, "quantity")) != {"value"}:
        return None
    values, expanded = (reals(_column(table, name)) for name in ("value", "expanded"))
    curve = _with_errors("value ± expanded uncertainty", data, _column(table, "at"), values, expanded)
    return _over_nodes([curve, _nodes(data)], data, data.y_names[0])


def perturbation(run: Run, progress: Progress) -> Drawing | None:
    table = _first_column_of(run.outputs["study"])
    if {"quantity", "expanded"} <= set(table["names"]):
        return _uncertainty(table, data_of(run.inputs["data"]))
    if not {"observed", "bound", "theta"} <= set(table["names"]):
        return None
    observed, bound = reals(_column(table, "observed")), reals(_column(table, "bound")[:1])[0]
    name = "no bound exists" if bound == math.inf else "Theorem 4's bound"
    title, label = "Change of BD(L)", "largest relative change"
    if len(observed) == 1:
        point = Series("observed", reals(_column(table, "theta")), observed, line=None, symbol="circle")

        def draw_one() -> Canvas:
            plot = LinePlot(title, "θ", label, log_x=True, log_y=True)
            plot.set_series(point)
            plot.set_markers(Marker(name, y=bound, color="vermilion"))
            return plot

        return draw_one
    bins = Bins(observed, log=True)

    def draw_many() -> Canvas:
        plot = Histogram(title, label, "samples", log_x=True)
        plot.set_samples(bins, bound, name)
        return plot

    return draw_many
