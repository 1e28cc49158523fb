"""Bar charts and histograms."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore, QtGui

from newtonhra.arithmetic import Floats, WideArray
from newtonhra.output import Table

from .axes import GUTTER, Axis, Frame, padded
from .chart import Chart, Marker
from .column import Column, Span, union
from .drawing import draw_symbols
from .legend import Key
from .navigation import X, Y
from .readout import Reading, number_text

__all__ = ["BarChart", "Bins", "Histogram"]


def _draw_bars(
    painter: QtGui.QPainter, frame: Frame, lefts: Floats, rights: Floats, tops: Floats, color: QtGui.QColor
) -> None:
    """Bars from the zero line, or from the foot of a logarithmic axis."""
    box, y = frame.outer, frame.y
    base = y.start if y.log else min(max(y.pixel(0.0), y.end), y.start)
    tops = np.where(np.isinf(tops), y.parked(tops), tops.clip(y.end, y.start))
    seen = (rights > box.left()) & (lefts < box.right()) & ~np.isnan(tops)
    lefts, rights = (np.round(edges[seen].clip(box.left(), box.right())) for edges in (lefts, rights))
    uppers, lowers = np.round(np.minimum(tops[seen], base)), np.round(np.maximum(tops[seen], base))
    if not len(lefts):
        return
    # Bars that share a pixel become the tallest of them.
    order = np.argsort(lefts, kind="stable")
    lefts, starts = np.unique(lefts[order], return_index=True)
    widths = np.maximum(np.maximum.reduceat(rights[order], starts) - lefts, 1)
    uppers, lowers = np.minimum.reduceat(uppers[order], starts), np.maximum.reduceat(lowers[order], starts)
    for bar in np.column_stack([lefts, uppers, widths, np.maximum(lowers - uppers, 1)]).astype(int).tolist():
        painter.fillRect(*bar, color)


class BarChart(Chart):
    """A bar for each value, at consecutive integers. For the constructor and markers, see :class:`Chart`."""

    bar_clicked = QtCore.Signal(int)
    """The bar's index among the values, from 0."""

    def __init__(self, *arguments: Any, **options: Any):
        super().__init__(*arguments, **{**options, "whole_x": True})
        self.set_bars(())

    def set_bars(
        self,
        values: Any,
        *,
        first: int = 0,
        labels: Sequence[str] | None = None,
        highlight: Collection[int] = (),
        highlight_name: str = "",
    ) -> None:
        """Bars at ``first``, ``first + 1``, ... ``labels`` describe each in the readout and the export.

        The bars whose indices are in ``highlight`` get another colour and a mark, named in the legend.
        """
        column = Column(values)
        if labels is not None and len(labels) != len(column):
            raise ValueError(f"There are {len(column)} bars and {len(labels)} labels.")
        self._values, self._labels, self._highlight_name = column, labels, highlight_name
        self._positions = Column(range(first, first + len(column)))
        self._highlighted = np.isin(np.arange(len(column)), list(highlight))
        self._data_changed()

    def clear(self, message: str | None = None) -> None:
        self.set_bars(())
        super().clear(message)

    @property
    def is_empty(self) -> bool:
        return not len(self._values)

    def data_table(self) -> Table:
        """The columns ``x``, ``label`` where labels were given, and ``y``."""
        labels = {} if self._labels is None else {"label": list(self._labels)}
        return Table.of({"x": self._positions.exported(), **labels, "y": self._values.exported()})

    def _x_extent(self) -> Span | None:
        extent = self._positions.extent(False)
        return extent and (extent[0] - Fraction(1, 2), extent[1] + Fraction(1, 2))

    def _y_extent(self, x_axis: Axis) -> Span | None:
        extent = self._values.extent(self._log[Y], x_axis.holds(x_axis.pixels(self._positions)))
        if self._log[Y]:  # so that the least bar has a height
            return extent and (extent[0] - Fraction(1, 3), extent[1])
        return union([extent, (Fraction(0), Fraction(0))])

    def _off_scale(self, direction: int) -> list[tuple[bool, bool]]:
        return [self._values.off_scale(self._log[Y])] if direction == Y else []

    def _keys(self) -> list[Key]:
        mark = Key(self._highlight_name, self.theme.color("vermilion"), symbol="diamond")
        return [mark] * bool(self._highlighted.any()) + super()._keys()

    def _paint_data(self, painter: QtGui.QPainter, frame: Frame) -> None:
        x, y = frame.x.pixels(self._positions), frame.y.pixels(self._values)
        pitch = frame.x.length / float(frame.x.span[1] - frame.x.span[0])
        half = min(pitch * (0.38 if pitch > 4 else 0.5), 40)
        zero = (y == -np.inf) & frame.y.log
        for chosen, name in (~self._highlighted, "blue"), (self._highlighted, "vermilion"):
            color, bars = self.theme.color(name), chosen & ~zero
            _draw_bars(painter, frame, x[bars] - half, x[bars] + half, y[bars], color)
            dots = chosen & zero & frame.x.holds(x)
            draw_symbols(painter, x[dots], frame.y.parked(y[dots]), "circle", 5, color)
        marks = self._highlighted & frame.x.holds(x) & frame.y.holds(y)
        draw_symbols(painter, x[marks], y[marks] - 7, "diamond", 6, self.theme.color("vermilion"))

    def _bar_at(self, position: QtCore.QPointF) -> int | None:
        index = round(self.frame.x.coordinate(position.x())) - int(self._positions.cells[0])
        return index if 0 <= index < len(self._values) and self.frame.outer.contains(position) else None

    def _readings(self, cursor: QtCore.QPointF) -> list[Reading]:
        if (index := self._bar_at(cursor)) is None:
            return []
        label = "" if self._labels is None else f": {self._labels[index]}"
        return [
            Reading(f"{self.x_label or 'x'} {self._positions.cells[index]}{label}"),
            Reading(f"{self.y_label or 'y'} = {number_text(self._values.cells[index])}"),
        ]

    def _clicked(self, position: QtCore.QPointF) -> None:
        if not self.is_empty and (index := self._bar_at(position)) is not None:
            self.bar_clicked.emit(index)


class Bins:
    """A sample, counted. It uses no Qt: for more than some 100,000 values, build it on a worker."""

    def __init__(self, samples: Any, log: bool, count: int | None = None):
        self.samples, self.log, self.count = (
            samples if isinstance(samples, Column) else Column(samples),
            log,
            count,
        )
        self.rows: list[tuple[Any, Any, int]] = []
        """The two ends of each bin, and how many values it holds."""
        extent = self.samples.extent(log)
        span = extent if extent and extent[0] < extent[1] else padded(extent, log, Fraction(0))
        shares = self.samples.shares(span, log)
        if extent is not None:
            inside = shares[np.isfinite(shares)]
            count = count or min(max(round(math.sqrt(len(inside))), 5), 49) | 1
            counts = np.bincount((inside * count).astype(int).clip(0, count - 1), minlength=count)
            places = [span[0] + (span[1] - span[0]) * k / count for k in range(count + 1)]
            edges = [_power_of_ten(place) for place in places] if log else places
            self.rows = [(*pair, n) for pair, n in zip(pairwise(edges), counts.tolist(), strict=True)]
        for share, value in (-np.inf, 0.0 if log else -math.inf), (np.inf, math.inf):
            if off_scale := int(np.count_nonzero(shares == share)):
                self.rows.insert(0 if share < 0 else len(self.rows), (value, value, off_scale))


class Histogram(Chart):
    """Counts in bins of equal width on the x axis, linear or logarithmic. See :class:`Chart` for the rest.

    Zeros on a logarithmic axis and infinities get bars of their own. ``None`` and NaN are left out.
    """

    def __init__(self, title: str = "", x_label: str = "", y_label: str = "samples", **options: Any):
        super().__init__(title, x_label, y_label, **options)
        self._whole[Y] = True
        self.set_samples(())

    def set_samples(
        self, samples: Any, bound: Any = None, bound_name: str = "bound", bins: int | None = None
    ) -> None:
        """Show a sample or its :class:`Bins`. ``bound``, maybe infinite, is the one marker, kept in view."""
        self._counted = samples if isinstance(samples, Bins) else Bins(samples, self._log[X], bins)
        self._count()
        self.set_markers(*[Marker(bound_name, x=bound, color="vermilion")] if bound is not None else ())

    def set_log(self, x: bool | None = None, y: bool | None = None) -> None:
        super().set_log(x, y)
        self._count()

    def clear(self, message: str | None = None) -> None:
        self.set_samples(())
        super().clear(message)

    @property
    def is_empty(self) -> bool:
        return not self._bins

    def data_table(self) -> Table:
        """The columns ``series``, ``from``, ``to`` and ``count``: the bins, then the markers."""
        rows = [(self.y_label, *one) for one in self._bins]
        rows += [(name, x, x, y) for name, x, y in self._marker_rows()]
        return Table.from_rows(("series", "from", "to", "count"), rows, notes=(f"x: {self.x_label}",))

    def _count(self) -> None:
        if self._counted.log != self._log[X]:
            self._counted = Bins(self._counted.samples, self._log[X], self._counted.count)
        self._bins = self._counted.rows
        self._lows, self._highs, self._counts = (Column([one[k] for one in self._bins]) for k in range(3))

    def _edges(self, axis: Axis) -> tuple[Floats, Floats]:
        lefts, rights = axis.pixels(self._lows), axis.pixels(self._highs)
        parked, first, last = axis.parked(lefts), axis.start, axis.end
        return (
            np.where(np.isinf(lefts), parked - GUTTER / 2 + 3, lefts.clip(first, last)),
            np.where(np.isinf(lefts), parked + GUTTER / 2 - 3, rights.clip(first, last)),
        )

    def _x_extent(self) -> Span | None:
        return union([self._lows.extent(self._log[X]), self._highs.extent(self._log[X])])

    def _y_extent(self, x_axis: Axis) -> Span | None:
        return union([self._counts.extent(self._log[Y]), (Fraction(0), Fraction(0))])

    def _off_scale(self, direction: int) -> list[tuple[bool, bool]]:
        return [self._lows.off_scale(self._log[X])] if direction == X else []

    def _paint_data(self, painter: QtGui.QPainter, frame: Frame) -> None:
        lefts, rights = self._edges(frame.x)
        filled = (self._counts.wide.mantissa > 0) & (rights > lefts)
        rights = np.where(rights - lefts > 4, rights - 1, rights)
        tops = frame.y.pixels(self._counts)
        _draw_bars(painter, frame, lefts[filled], rights[filled], tops[filled], self.theme.color("blue"))

    def _readings(self, cursor: QtCore.QPointF) -> list[Reading]:
        lefts, rights = self._edges(self.frame.x)
        under = np.flatnonzero((lefts <= cursor.x()) & (cursor.x() < rights))
        readings = []
        for low, high, count in (self._bins[index] for index in under[:1]):
            ends = dict.fromkeys(number_text(end, self.frame.x.digits) for end in (low, high))
            readings.append(Reading(f"{' to '.join(ends)}: {count:,} {self.y_label}"))
        return readings + [
            Reading(f"{name} = {number_text(y if x is None else x)}") for name, x, y in self._marker_rows()
        ]


def _power_of_ten(exponent: Fraction) -> Any:
    twos = float(exponent) * math.log2(10)
    return WideArray(2 ** (twos % 1), math.floor(twos))[()]
