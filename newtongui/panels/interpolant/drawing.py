"""The figures of the curve, its error and its Lebesgue function. All of this runs on a worker."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from newtonhra.arithmetic import WideArray
from newtonhra.errors import NewtonError
from newtonhra.estimation import last_digit_error, row_uncertainties
from newtonhra.interpolant import Interpolant, deviations, rows_between
from newtonhra.output import display_text
from newtonhra.progress import Progress

from ...plots import Marker, Region, Series
from ...study import Snapshot, derivative_name, node_of
from ..figures import Figure
from .mistakes import WrongRows, wrong_rows
from .samples import POINTS, Request, Samples, curve_name, overlay

NODES, BAND, SUSPECTS = "rows", "± error", "suspect"
_CALM_LEBESGUE = 10
_WILD_SPREADS = 3
"""A curve that strays this many times the data's spread beyond them would flatten them."""
_RESIDUE, _NEGLIGIBLE = 1e-12, 1e-6
"""A part of the error below these shares of the value and of the whole error is a zero that was rounded."""
_DOTS: dict[str, Any] = {"color": "ink", "line": None, "symbol": "circle"}


@dataclass(frozen=True)
class Drawing:
    snapshot: Snapshot
    curve: Figure
    error: Figure | None
    lebesgue: Figure | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Suspects:
    rings: tuple[Series, ...] = ()
    wrong_rows: WrongRows = field(default_factory=dict)


def draw_curve(request: Request, progress: Progress) -> Drawing:
    samples = Samples(request, progress)
    return Drawing(
        request.source.snapshot,
        curve_figure(samples),
        error_figure(samples) if request.lower != "none" else None,
        lebesgue_figure(samples) if request.lebesgue else None,
        (*samples.curve.warnings(progress), *samples.failures),
    )


def suspect_rows(snapshot: Snapshot, progress: Progress) -> Suspects:
    """The rows that the verdict's findings name, and those of any ticked column that look mistaken."""
    try:
        findings = snapshot.trust(progress).findings
    except NewtonError:  # the status line says why
        return Suspects()
    wrong = wrong_rows(snapshot, progress)
    if not (rows := sorted({row for finding in findings for row in finding.rows})):
        return Suspects((), wrong)
    problem = snapshot.problem(progress)
    style: dict[str, Any] = {"color": "vermilion", "line": None, "symbol": "ring", "size": 14, "fit": False}
    rings = Series(SUSPECTS, problem.nodes.take(rows), problem.values.take(rows), **style)
    return Suspects((rings,), wrong)


def curve_figure(samples: Samples) -> Figure:
    source, order, points, values = samples.source, samples.order, samples.points, samples.evaluation.values
    curves = [Series(curve_name(order), points, values, color="blue", line="solid")]
    x = curves[0].columns[0]
    curves += [overlay(method, points, heights) for method, heights in samples.overlays.items()]
    formula, band = [], []
    if samples.formula is not None:
        formula = [Series("formula f(x)", x, samples.formula, color="amber", line="dash")]
    log_y = "y" in samples.log and not order
    if samples.request.band:
        errors = samples.evaluation.error_estimates
        low = values - errors
        # A logarithmic axis shows magnitudes, so the band must stop short of zero.
        edges = WideArray.where(low > values * 1e-6, low, values * 1e-6) if log_y else low, values + errors
        band = [Series(BAND, x, values, band=edges, color="blue", line=None, fit=False)]
    rows = rows_between(samples.problem.nodes, points[0], points[-1])
    framed = samples.request.framed and not log_y
    y_range, leaving = _frame(_anchors(samples, rows), curves + formula) if framed else ((None, None), "")
    title = leaving or (
        _title(samples) if len(rows) < len(points) else "Zoom in to see the curve between rows"
    )
    return samples.figure(
        title,
        derivative_name(source.y_name, order) if order else source.y_name,
        band + formula + curves + _data(samples),
        log_y=log_y,
        y_range=y_range,
        regions=_outside(samples),
        markers=tuple(
            Marker("" if k else "break", x=node_of(source.snapshot.study, text), color="grey", fit=False)
            for k, text in enumerate(source.options.get("breaks", ()))
        ),
    )


def _title(samples: Samples) -> str:
    window, count = samples.source.window, len(samples.problem)
    if samples.order:
        return f"Derivative of order {samples.order}"
    if samples.source.is_one_polynomial:
        return "One polynomial"
    return f"From {min(window, count):,} neighbouring rows" if isinstance(window, int) else "Curve"


def _data(samples: Samples) -> list[Series]:
    problem, order = samples.problem, samples.order
    if order:
        given = problem.derivatives[order - 1 : order]
        return [Series("given", problem.nodes, column, **_DOTS) for column in given]
    x_error, y_error = (
        None if stated is None else row_uncertainties(stated, data, what, problem.nodes.places).as_stated
        for stated, data, what in zip(
            samples.source.snapshot.stated(samples.progress),
            (problem.nodes, problem.values),
            ("node", "value"),
            strict=True,
        )
    )
    return [
        Series(
            NODES, problem.nodes, problem.values, x_error=x_error, y_error=y_error, draggable=True, **_DOTS
        )
    ]


def _outside(samples: Samples) -> tuple[Region, ...]:
    (low, high), points = samples.problem.nodes.span, samples.points
    sides = [(None, low)] * (points[0] < low) + [(high, None)] * (points[-1] > high)
    return tuple(Region("" if k else "outside the table", x=side) for k, side in enumerate(sides))


def _anchors(samples: Samples, rows: np.ndarray) -> WideArray:
    """What the view must keep legible: the data in it, and the curve where the data pin it down."""
    calm = samples.between[samples.evaluation.lebesgue[samples.between] <= _CALM_LEBESGUE]
    anchors, values = samples.evaluation.values[calm], samples.problem.values
    anchors = anchors[np.isfinite(anchors)]
    if samples.order:
        return anchors
    if len(rows) > POINTS:
        rows = rows[[values.rounded[rows].argmin(), values.rounded[rows].argmax()]]
    return WideArray.concatenate([anchors, values.take(rows).wide])


def _frame(anchors: WideArray, curves: list[Series]) -> tuple[tuple[Any, Any], str]:
    """The y range, and words for the first curve that leaves it."""
    if len(anchors) < 2 or not anchors.max() > anchors.min():
        return (None, None), ""
    low, high = WideArray.of(anchors.min()), WideArray.of(anchors.max())
    spread, middle = high - low, (high + low) / 2
    for curve in curves:
        heights = curve.columns[1].wide
        heights = heights[np.isfinite(heights)]
        distances = abs(heights - middle)
        if len(heights) and (distances > spread * (_WILD_SPREADS + 0.5)).any():
            reach = display_text(heights[distances.argmax()], 2)
            frame = (low - spread / 4)[()], (high + spread / 4)[()]
            return frame, f"{curve.name} leaves the view, reaching {reach}"
    return (None, None), ""


def error_figure(samples: Samples) -> Figure:
    between, evaluation, lower = samples.between, samples.evaluation, samples.request.lower
    x, values = samples.points.take(between), evaluation.values[between]
    overlays = {method: heights[between] for method, heights in samples.overlays.items()}
    series = []
    if lower != "reference" and samples.formula is not None:
        title, exact = "Error against the formula", [samples.formula[row] for row in between.tolist()]
        series.append(Series("|p − f|", x, deviations(values, exact), color="blue", line="solid"))
        errors = {method: deviations(heights, exact) for method, heights in overlays.items()}
    else:
        title = "Error against the exact interpolant"
        errors = {method: abs(heights - values) for method, heights in overlays.items()}
    series += [overlay(method, x, error) for method, error in errors.items()]
    if lower in ("parts", "none"):
        title = "Parts of the error"
        residue = np.minimum(abs(values) * _RESIDUE, evaluation.error_estimates[between] * _NEGLIGIBLE)
        for name, part, color, line in (
            ("interpolation", evaluation.interpolation_errors, "vermilion", "dash"),
            ("data", evaluation.data_errors, "green", "dot"),
        ):
            series.append(Series(name, x, _zeros_as_gaps(part[between], residue), color=color, line=line))
    elif not samples.order and (last_digit := last_digit_error(samples.problem)):
        effect = evaluation.lebesgue[between] * last_digit
        series.append(Series("effect of the data's last digit", x, effect, color="ink", line="dot"))
    series.append(
        Series("arithmetic", x, _envelope(evaluation.error_bounds[between]), color="grey", line="solid")
    )
    return samples.figure(title, "abs. error", series, log_y=True, y_range=(_floor(series), None))


def _envelope(bounds: WideArray) -> WideArray:
    """The largest of each bound and its neighbours. One by one, they jump with each value's rounding."""
    near = np.clip(np.arange(len(bounds))[:, None] + np.arange(-4, 5), 0, len(bounds) - 1)
    own = bounds.log10()
    largest = np.where(np.isnan(own), -np.inf, own)[near].argmax(axis=1)
    return WideArray.where(np.isnan(own), np.nan, bounds[near[np.arange(len(near)), largest]])


def _zeros_as_gaps(errors: WideArray, residue: WideArray) -> WideArray:
    """The next term is often lost in the data's rounding. Marking each such zero would crowd the plot."""
    return WideArray.where((errors.mantissa == 0) | (errors < residue), np.nan, errors)


def lebesgue_figure(samples: Samples) -> Figure:
    title, lebesgue = "Growth of errors in the values", samples.evaluation.lebesgue
    series = [Series("Λ(x)", samples.points, lebesgue, color="blue", legend=False)]
    if isinstance(samples.curve, Interpolant):
        title += f", to {display_text(samples.curve.lebesgue_constant(samples.progress).value, 3)}×"
    return samples.figure(title, "Λ(x)", series, log_y=bool((lebesgue > 100).any()))


def _floor(errors: list[Series]) -> Any:
    """The foot of an error plot. A few points that happen to be nearly exact should not stretch it."""
    lows = []
    for column in (series.columns[1] for series in errors):
        rows = np.flatnonzero(np.isfinite(column.logs))
        if len(rows):
            lows.append(column.wide[rows[column.logs[rows].argsort()[len(rows) // 20]]])
    return min(lows) / 10 if lows else None
