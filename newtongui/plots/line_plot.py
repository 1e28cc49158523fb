"""Curves and points, with their bands, error bars and samples."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore

from newtonhra.output import Table

from .canvas import Canvas, Grip, Reading
from .column import Span, exactly
from .items import thinned
from .layers import COLORS, DASHES, SYMBOLS, Series
from .scale import Frame, Scale, X, Y, all_dated, dated, number_text
from .spread import draw_spread
from .stage import Key, Stage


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
            x = all_dated(one.columns[X].exported(), self.dates)
            for part, y in parts.items():
                rows += zip([one.name + part] * len(x), x, y.exported(), strict=True)
        rows += [(one.name, dated(one.x, self.dates), one.y) for one in self._markers]
        return Table.from_rows(("series", "x", "y"), rows, notes=(f"x: {self.x_label}", f"y: {self.y_label}"))

    def _extents(self, k: int, x: Scale | None) -> Iterator[Span | None]:
        for one in (one for one in self.series.values() if one.fit):
            seen: Any = x and x.shows(pixels := x.pixels(one.columns[X]))
            if x and one.line and np.count_nonzero(seen) < 2 <= len(seen):  # it may cross with no point seen
                crossing = np.diff(pixels < x.start) | np.diff(pixels > x.end)
                seen |= np.r_[crossing, False] | np.r_[False, crossing]
            for column in one.columns[k], *one.bars.get(k, ()), *(one.edges + one.faint) * k:
                yield column.extent(self.log[k], None if x is None or seen.all() else seen)

    def _draw_data(self, stage: Stage, frame: Frame) -> None:
        for one, (_, color, line, symbol, _) in self._styles.items():
            x, y = frame.x.pixels(one.columns[X]), frame.y.pixels(one.columns[Y])
            draw_spread(stage, frame, one, color)
            if line:
                stage.line(*thinned(x, y, frame.x.start, frame.x.end), frame.inner, color, line)
            if not symbol and (not line or (len(x) > 1 and np.isfinite(x).all() and np.isfinite(y).all())):
                continue
            marked = frame.x.shows(x) & frame.y.shows(y)
            if not symbol:  # a line cannot show a point in a gutter, or one with no neighbour
                on_scale = np.concatenate([[False], np.isfinite(x) & np.isfinite(y), [False]])
                marked &= ~(on_scale[1:-1] & (on_scale[:-2] | on_scale[2:]))
            spacing = frame.outer.width() / max(np.count_nonzero(marked), 1)
            size = one.size or (4 if spacing < 4 else 5 if spacing < 10 or not symbol else 7)
            x, y = frame.x.parked(x[marked]), frame.y.parked(y[marked])
            stage.symbols(x, y, symbol or "circle", size + 2 * one.draggable, color)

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
                texts = [number_text(y)] * (key.alpha == 255 or not edges)  # a band alone has no value
                value = ", ".join(texts + [" to ".join(map(number_text, edges))] * bool(edges))
                readings.append((f"{one.name}: {value}  at {self.frame.x.text(x)}", key.color, spot))
        return readings

    def _grips(self, at: QtCore.QPointF) -> Iterator[Grip]:
        movable = [one for one in self.series.values() if one.draggable and len(one.x)]
        for one in movable if self.dragging_enabled else ():
            row, spot = self._nearest(one, at, 1)
            if self.frame.inner.contains(spot):
                x, y = (exactly(column.cells[row]) for column in one.columns)
                yield Grip((x, y), partial(self.drag_moved.emit, row), row)
        yield from super()._grips(at)
