"""Curves and points, with their bands, error bars and samples."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore

from newtonhra.output import Table

from ..canvas import Canvas, Grip
from ..column import Span, exactly
from ..layers import COLORS, DASHES, SYMBOLS, Series
from ..readout import Reading
from ..scale import Frame, Scale, X, Y, all_dated, dated, number_text
from ..stage import Key, Stage
from ..thinning import thinned
from .spread import band_text, draw_spread


class LinePlot(Canvas):
    """Any number of :class:`Series`. The y axis fits the data within the visible x range.

    While ``dragging_enabled``, the points of a ``draggable`` series can be picked up. The plot only reports
    the drag: move the point by giving new data.
    """

    drag_moved = QtCore.Signal(int, object, object)
    dragging_enabled = False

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
        self.is_empty = not any(len(one.x) for one in series)
        self.refresh()

    _remove_data = set_series

    def data_table(self) -> Table:
        """All data as they were given, whatever the zoom: points, bands, errors and samples, then markers."""
        rows: list[tuple[Any, ...]] = []
        for one in self.series.values():
            parts = {"": one.columns[Y]} | dict(zip((", low", ", high"), one.edges, strict=False))
            parts |= {f", ± of {'xy'[k]}": error for k, error in one.errors.items()}
            parts |= {f", sample {k}": sample for k, sample in enumerate(one.faint, 1)}
            x = all_dated(one.columns[X].exported(), self.dates)
            for part, y in parts.items():
                rows += zip([one.name + part] * len(x), x, y.exported(), strict=True)
        rows += [(one.name, dated(one.x, self.dates), one.y) for one in self._markers]
        return Table.from_rows(("series", "x", "y"), rows, notes=(f"x: {self.x_label}", f"y: {self.y_label}"))

    def _extents(self, k: int, x: Scale | None) -> Iterator[Span | None]:
        for one in (one for one in self.series.values() if one.fit):
            seen = None if x is None else _rows_seen(one, x)
            for column in one.columns[k], *one.bars.get(k, ()), *(one.edges + one.faint if k == Y else ()):
                yield column.extent(self.log[k], seen)

    def _draw_data(self, stage: Stage, frame: Frame) -> Iterator[None]:
        for one, (_, color, line, symbol, _) in self._styles.items():
            x, y = frame.x.coordinates(one.columns[X]), frame.y.coordinates(one.columns[Y])
            yield from draw_spread(stage, frame, one, color)
            if line:
                stage.curve(*thinned(x, y, frame.x), color, line)
            on_scale = np.isfinite(x) & np.isfinite(y)
            if not symbol and (not line or (len(x) > 1 and on_scale.all())):
                continue
            marked = frame.x.shows(x) & frame.y.shows(y)
            if not symbol:  # a line cannot show a point in a gutter, or one with no neighbour
                marked &= ~(on_scale & (np.r_[False, on_scale[:-1]] | np.r_[on_scale[1:], False]))
            spacing = frame.outer.width() / max(np.count_nonzero(marked), 1)
            size = one.size or (4 if spacing < 4 else 5 if spacing < 10 or not symbol else 7)
            x, y = frame.x.parked(x[marked]), frame.y.parked(y[marked])
            stage.symbols(x, y, symbol or "circle", size + 2 * one.draggable, color)

    def _nearest(self, one: Series, x: float, y: float, weight: float) -> tuple[int, tuple[float, float]]:
        """The row and its coordinates. A pixel in y counts as ``weight`` pixels in x."""
        frame = self.frame
        xs, ys = (frame[k].parked(frame[k].coordinates(one.columns[k])) for k in (X, Y))
        distances = abs(xs - x) / frame.x.pixel + np.fmin(abs(ys - y) / frame.y.pixel, 1000) * weight
        row = int(np.nan_to_num(distances, nan=np.inf).argmin())
        return row, (xs[row], ys[row])

    def _readings(self, x: float, y: float) -> list[Reading]:
        """The mouse's place, and for each series the point nearest to it in x."""
        frame = self.frame
        places = (self.x_label or "x", frame.x, x), (self.y_label or "y", frame.y, y)
        texts = [f"{name} = {axis.text(axis.value(at), 24)}" for name, axis, at in places if axis.shows(at)]
        readings = [Reading(",  ".join(texts))] if texts else []
        for one, key in ((one, key) for one, key in self._styles.items() if len(one.x)):
            row, spot = self._nearest(one, x, y, 0.001)
            if abs(spot[X] - x) < 30 * frame.x.pixel:
                node, value = (column.cells[row] for column in one.columns)
                texts = [number_text(value)] if key.alpha == 255 or not one.edges else []  # a band has none
                if one.edges:
                    texts.append(band_text(one, row))
                text = f"{one.name}: {', '.join(texts)}  at {frame.x.text(node)}"
                readings.append(Reading(text, key.color, spot if np.isfinite(spot[Y]) else None))
        return readings

    def _grips(self, x: float, y: float) -> Iterator[Grip]:
        for one in self.series.values():
            if self.dragging_enabled and one.draggable and len(one.x):
                row, spot = self._nearest(one, x, y, 1)
                if self.frame.inner.contains(self._pixel(*spot)):
                    node, value = (exactly(column.cells[row]) for column in one.columns)
                    yield Grip((node, value), partial(self.drag_moved.emit, row), row)
        yield from super()._grips(x, y)


def _rows_seen(series: Series, x: Scale) -> Any:
    """A mask, or ``None`` for all."""
    places = x.coordinates(series.columns[X])
    seen = x.shows(places)
    if series.line and np.count_nonzero(seen) < 2 <= len(seen):  # it may cross with no point seen
        crossing = np.diff(places < x.low) | np.diff(places > x.high)
        seen |= np.r_[crossing, False] | np.r_[False, crossing]
    return None if seen.all() else seen
