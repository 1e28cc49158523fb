"""How far a series may be off: its band, its error bars and its sample curves."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyqtgraph as pg

from newtonhra.arithmetic import Floats

from ..column import Column, exactly
from ..layers import Series
from ..scale import Frame, Scale, X, number_text
from ..stage import Stage
from ..thinning import cut, distinct, thinned

_GAP = np.full((2, 1), np.nan)


def _stretch(scale: Scale, low: Column, high: Column) -> Any:
    """The coordinates of both ends. On a logarithmic axis, a stretch that holds 0 runs off the low end."""
    ends, far = np.array([scale.coordinates(low), scale.coordinates(high)]), 1e9 * (scale.high - scale.low)
    if scale.log:
        across = np.sign(low.wide.mantissa) == -np.sign(high.wide.mantissa)
        ends[1] = np.where(across & (low.logs > high.logs), *ends)
        ends[0, across] = -np.inf
    return np.nan_to_num(ends, nan=np.nan, posinf=far, neginf=-far)


def _new_band() -> pg.FillBetweenItem:
    return pg.FillBetweenItem(pg.PlotCurveItem(), pg.PlotCurveItem())


def _draw_band(stage: Stage, frame: Frame, x: Floats, edges: Floats, color: str) -> None:
    runs = np.ma.clump_unmasked(np.ma.masked_invalid(x + edges[0] + edges[1]))
    if item := stage.next_item(_new_band, x, edges, frame, color):
        item.setBrush(stage.theme.color(color, 60))
        for curve, edge in zip(item.curves, edges, strict=True):
            parts = [cut(*thinned(x[run], edge[run], frame.x), frame, filled=True) for run in runs]
            # The fill pairs the edges' runs in order, and Qt would drop one that is cut down to a point.
            parts = [np.c_[part, part[:, -1] + frame.x.pixel / 1000, _GAP] for part in parts]
            curve.blockSignals(curve is item.curves[0])  # the fill follows once both are set
            curve.setData(*np.hstack([_GAP, *parts]), connect="finite")


def _draw_error_bars(stage: Stage, frame: Frame, series: Series, k: int, color: str) -> None:
    along, across = frame[k], frame[1 - k]
    ends, at = _stretch(along, *series.bars[k]), across.coordinates(series.columns[1 - k])
    ends = np.array([np.minimum(*ends), np.maximum(*ends)])
    seen = np.isfinite(at) & across.shows(at) & (ends[0] <= along.high) & (ends[1] >= along.low)
    ends, at = ends[:, seen], at[seen]
    held = along.clamped(ends)
    if len(at) > 1000:  # of bars that end in the same place, one is enough
        rows = np.union1d(*(distinct(at, end, 3 * across.pixel, 3 * along.pixel) for end in held))
        ends, held, at = ends[:, rows], held[:, rows], at[rows]
    beam = 6 * across.pixel if len(at) < 300 else 0
    middle = held.mean(axis=0)
    for end, side in enumerate(("left", "right") if k == X else ("bottom", "top")):
        reached = held[end] == ends[end]
        for rows, cap in (reached, beam), (~reached, 0):  # a bar that leaves the view has no cap there
            points = (middle[rows], at[rows]) if k == X else (at[rows], middle[rows])
            reach = abs(held[end] - middle)[rows]
            if len(reach) and (item := stage.next_item(pg.ErrorBarItem, *points, reach, side, cap, color)):
                sides = dict.fromkeys(("left", "right", "bottom", "top")) | {side: reach}
                item.setData(x=points[0], y=points[1], beam=cap, pen=stage.pen(color, 1, alpha=220), **sides)


def band_text(series: Series, row: int) -> str:
    """Its edges, or its half-width where they would print alike."""
    low, high = (number_text(edge.cells[row]) for edge in series.edges)
    if low != high or not all(np.isfinite(edge.wide.mantissa[row]) for edge in series.edges):
        return f"{low} to {high}"
    ends = [exactly(edge.cells[row]) for edge in series.edges]
    return f"± {number_text(abs(ends[1] - ends[0]) / 2, 2)}"


def draw_spread(stage: Stage, frame: Frame, series: Series, color: str) -> Iterator[None]:
    yield
    x = frame.x.coordinates(series.columns[X])
    if series.edges and len(x):
        _draw_band(stage, frame, x, _stretch(frame.y, *series.edges), color)
        yield
    if series.faint:
        curves = (thinned(x, frame.y.coordinates(sample), frame.x) for sample in series.faint)
        xs, ys = np.hstack([part for curve in curves for part in (curve, _GAP)])
        stage.curve(xs, ys, color, alpha=70)
    for k in series.bars:
        _draw_error_bars(stage, frame, series, k, color)
        yield
