"""Curves and points, with their bands, error bars and samples."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore

from newtonhra.output import Table

from .canvas import Canvas, Grip, Reading
from .column import Column, Span, exactly
from .items import thinned
from .layers import COLORS, DASHES, SYMBOLS, Series
from .scale import Frame, Scale, X, Y, dated, number_text
from .stage import Key, Stage

_GAP = np.full((2, 1), np.nan)


def _stretch(scale: Scale, low: Column, high: Column) -> Any:
    """The pixels of both ends. On a logarithmic axis, a stretch that holds 0 runs off the low end."""
    ends, far = np.array([scale.pixels(low), scale.pixels(high)]), 1e9 * (scale.end - scale.start)
    if scale.log:
        across = np.sign(low.wide.mantissa) == -np.sign(high.wide.mantissa)
        ends = np.array(
            [np.where(across, -np.inf, ends[0]), np.where(across & (low.logs > high.logs), *ends)]
        )
    return np.nan_to_num(ends, nan=np.nan, posinf=far, neginf=-far)


def _draw_spread(stage: Stage, frame: Frame, series: Series, color: str) -> None:
    """The band, the samples and the error bars."""
    x, dense = frame.x.pixels(series.columns[X]), partial(thinned, left=frame.x.start, right=frame.x.end)
    if series.edges and len(x):
        (low, high), outline = _stretch(frame.y, *series.edges), [_GAP]
        for run in np.ma.clump_unmasked(np.ma.masked_invalid(x + low + high)):
            there, back = (np.array(dense(x[run], edge[run])) for edge in (low, high))
            outline += [there, back[:, ::-1], there[:, :1], _GAP]
        stage.fill(*np.hstack(outline), frame.inner, stage.theme.color(color, 60))
    if series.faint:
        curves = [part for one in series.faint for part in (dense(x, frame.y.pixels(one)), _GAP)]
        stage.line(*np.hstack(curves), frame.inner, color, alpha=70)
    for k, ends in series.bars.items():
        (low, high), at = _stretch(frame[k], *ends), frame[1 - k].pixels(series.columns[1 - k])
        rows = np.unique((low + 1j * at).round(), return_index=True)[1] if len(x) > 1000 else slice(None)
        low, high, at, cap = low[rows], high[rows], at[rows], 3 * (len(x) < 300)
        bar = [low] * 3 + [high] * 3, [at - cap, at + cap, at, at, at - cap, at + cap]
        points = (np.column_stack([*part, at * np.nan]).ravel() for part in (bar[k], bar[1 - k]))
        stage.line(*points, frame.inner, color, alpha=220)


class LinePlot(Canvas):
    """Any number of :class:`Series`. The y axis fits the data within the visible x range.

    While ``dragging_enabled``, the points of a ``draggable`` series can be picked up. The plot only reports
    the drag: move the point by giving new data.
    """

    drag_moved = QtCore.Signal(int, object, object)
    dragging_enabled = True

    def set_series(self, *series: Series) -> None:
        """Replace all series. Later ones are drawn on top."""
        if len({one.name for one in series}) < len(series):
            raise ValueError("Each series needs a name of its own.")
        self.series, self._styles, lines = {one.name: one for one in series}, {}, 0
        for place, one in enumerate(series):
            color = list(COLORS)[place % len(COLORS)] if one.color == "auto" else one.color
            line = list(DASHES)[lines % len(DASHES)] if one.line == "auto" else one.line
            automatic = one.symbol == "auto" or not (one.symbol or line or one.edges or one.faint)
            symbol, lines = SYMBOLS[place % 6] if automatic else one.symbol, lines + bool(line)
            self._styles[one] = Key(one.name, color, line, symbol, 255 if line or symbol else 90)
        self._keys = [key for one, key in self._styles.items() if one.legend]
        self._columns = [[one.columns[k] for one in series] for k in (X, Y)]
        self.refresh(is_empty=not any(len(one.x) for one in series))

    _remove_data = set_series

    def update_series(self, *series: Series) -> None:
        """Add series, or replace those of the same names, and keep the rest."""
        self.set_series(*(self.series | {one.name: one for one in series}).values())

    def remove_series(self, *names: str) -> None:
        self.set_series(*(one for one in self.series.values() if one.name not in names))

    def data_table(self) -> Table:
        """All data as they were given, whatever the zoom: points, bands, errors and samples, then markers."""
        rows: list[tuple[Any, ...]] = []
        for one in self.series.values():
            parts = {"": one.columns[Y]} | dict(zip((", low", ", high"), one.edges, strict=False))
            parts |= {f", ± of {'xy'[k]}": error for k, error in one.errors.items()}
            parts |= {f", sample {k}": sample for k, sample in enumerate(one.faint, 1)}
            x = one.columns[X].exported()
            x = [dated(cell, self.dates) for cell in x] if self.dates else x
            for part, y in parts.items():
                rows += zip([one.name + part] * len(x), x, y.exported(), strict=True)
        rows += [(one.name, dated(one.x, self.dates), one.y) for one in self._markers]
        return Table.from_rows(("series", "x", "y"), rows, notes=(f"x: {self.x_label}", f"y: {self.y_label}"))

    def _extents(self, k: int, x: Scale | None) -> Iterator[Span | None]:
        for one in (one for one in self.series.values() if one.fit):
            seen = x and x.shows(pixels := x.pixels(one.columns[X]))
            if x and one.line and np.count_nonzero(seen) < 2 <= len(seen):  # it may cross with no point seen
                crossing = np.diff(pixels < x.start) | np.diff(pixels > x.end)
                seen |= np.r_[crossing, False] | np.r_[False, crossing]
            for column in one.columns[k], *one.bars.get(k, ()), *(one.edges + one.faint) * k:
                yield column.extent(self.log[k], None if x is None or seen.all() else seen)

    def _draw_data(self, stage: Stage, frame: Frame) -> None:
        for one, (_, color, line, symbol, _) in self._styles.items():
            x, y = frame.x.pixels(one.columns[X]), frame.y.pixels(one.columns[Y])
            _draw_spread(stage, frame, one, color)
            if line:
                stage.line(*thinned(x, y, frame.x.start, frame.x.end), frame.inner, color, line)
            if not symbol and (not line or (len(x) > 1 and np.isfinite(x).all() and np.isfinite(y).all())):
                continue
            marked = frame.x.shows(x) & frame.y.shows(y)
            if not symbol:  # a line cannot show a point in a gutter, or one with no neighbour
                on_scale = np.concatenate([[False], np.isfinite(x) & np.isfinite(y), [False]])
                marked &= ~(on_scale[1:-1] & (on_scale[:-2] | on_scale[2:]))
            spacing = frame.outer.width() / max(np.count_nonzero(marked), 1)
            size = (
                one.size or (4 if spacing < 4 else 5 if spacing < 10 or not symbol else 7)
            ) + 2 * one.draggable
            stage.symbols(
                frame.x.parked(x[marked]), frame.y.parked(y[marked]), symbol or "circle", size, color
            )

    def _nearest(self, one: Series, at: QtCore.QPointF, weight: float) -> tuple[int, QtCore.QPointF]:
        x, y = (self.frame[k].parked(self.frame[k].pixels(one.columns[k])) for k in (X, Y))
        distances = abs(x - at.x()) + np.fmin(abs(y - at.y()), 1000) * weight
        row = int(np.nan_to_num(distances, nan=np.inf).argmin())
        return row, QtCore.QPointF(x[row], y[row])

    def _readings(self, at: QtCore.QPointF) -> list[Reading]:
        """The mouse's place, and for each series the point nearest to it in x."""
        places = (self.x_label or "x", self.frame.x, at.x()), (self.y_label or "y", self.frame.y, at.y())
        texts = [f"{name} = {scale.text(scale.value(p), 24)}" for name, scale, p in places if scale.shows(p)]
        readings: list[Reading] = [(",  ".join(texts),)] if texts else []
        for one, key in ((one, key) for one, key in self._styles.items() if len(one.x)):
            row, spot = self._nearest(one, at, 0.001)
            if abs(spot.x() - at.x()) < 30:
                x, y, *edges = (column.cells[row] for column in (*one.columns, *one.edges))
                value = " to ".join(map(number_text, edges))
                value = (
                    number_text(y) + f" ({value})" * bool(edges)
                    if key.line or key.symbol or not edges
                    else value
                )
                readings.append((f"{one.name}: {value}  at {self.frame.x.text(x)}", key.color, spot))
        return readings

    def _grips(self, at: QtCore.QPointF) -> Iterator[Grip]:
        for one in (
            one for one in self.series.values() if self.dragging_enabled and one.draggable and len(one.x)
        ):
            row, spot = self._nearest(one, at, 1)
            if self.frame.inner.contains(spot):
                x, y = (exactly(column.cells[row]) for column in one.columns)
                yield Grip((x, y), partial(self.drag_moved.emit, row), row)
        yield from super()._grips(at)
