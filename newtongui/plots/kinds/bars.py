"""Bar charts and histograms."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore

from newtonhra.arithmetic import Floats, to_real
from newtonhra.output import Table

from ..canvas import Canvas
from ..column import Column, single, widened
from ..layers import Marker
from ..readout import Reading
from ..scale import Frame, Scale, X, Y, antilog, number_text
from ..stage import Key, Stage


def _draw_bars(stage: Stage, lefts: Floats, rights: Floats, tops: Floats, color: str) -> None:
    """From the zero line, or from the foot of a logarithmic axis. Each fills a pixel at least."""
    x, y, _ = stage.frame
    foot = y.low if y.log else float(y.clamped(y.coordinate(0)))
    seen = (rights > lefts) & ~np.isnan(tops)
    lefts, rights, tops = lefts[seen], rights[seen], y.clamped(tops[seen])
    starts = np.flatnonzero(np.diff(lefts // x.pixel, prepend=-np.inf))  # bars that share a pixel become one
    lows = np.minimum(np.minimum.reduceat(tops, starts), foot)
    highs = np.maximum(np.maximum.reduceat(tops, starts), np.maximum(foot, lows + y.pixel))
    rights = np.maximum(np.maximum.reduceat(rights, starts), lefts[starts] + x.pixel)
    stage.bars(lefts[starts], rights, lows, highs, stage.theme.color(color))


class BarChart(Canvas):
    """A bar for each value, at consecutive integers."""

    bar_clicked = QtCore.Signal(int)
    log_choices = (Y,)

    def set_bars(
        self,
        values: Any = (),
        *,
        first: int = 0,
        labels: Any = None,
        highlight: Any = (),
        highlight_name: str = "",
    ) -> None:
        """``labels`` describe the bars. Those with indices in ``highlight`` get another colour and a mark."""
        if labels is not None and len(labels) != len(values):
            raise ValueError(f"There are {len(values)} bars and {len(labels)} labels.")
        self._values, self._places = Column(values), Column(range(first, first + len(values)))
        self._marked, self._labels = np.isin(np.arange(len(values)), list(highlight)), labels
        self._keys = [Key(highlight_name, "vermilion", symbol="diamond")] * bool(self._marked.any())
        self.is_empty, self.whole, self._columns = not len(values), [True, False], ((), [self._values])
        self.refresh()

    _remove_data = set_bars

    def data_table(self) -> Table:
        labels = {} if self._labels is None else {"label": list(self._labels)}
        return Table.of({"x": self._places.exported(), **labels, "y": self._values.exported()})

    def _extents(self, k: int, x: Scale | None) -> list[Any]:
        if k == X:
            span = self._places.extent(False)
            return [span and (span[0] - Fraction(1, 2), span[1] + Fraction(1, 2))]
        span = self._values.extent(self.log[Y], x and x.shows(x.coordinates(self._places)))
        foot = span and [span[0] - Fraction(1, 3) if self.log[Y] else Fraction(0)]  # so each has a height
        return [span, foot]

    def _draw_data(self, stage: Stage, frame: Frame) -> None:
        x, y = frame.x.coordinates(self._places), frame.y.coordinates(self._values)
        pitch, zero = 1 / float(frame.x.unit), (y == -np.inf) & frame.y.log
        half = min(pitch * (0.38 if pitch > 4 * frame.x.pixel else 0.5), 40 * frame.x.pixel)
        for chosen, color in (~self._marked, "blue"), (self._marked, "vermilion"):
            bars, dots = chosen & ~zero, chosen & zero & frame.x.shows(x)
            lefts, rights = frame.x.clamped(x[bars] - half), frame.x.clamped(x[bars] + half)
            _draw_bars(stage, lefts, rights, y[bars], color)
            stage.symbols(x[dots], frame.y.parked(y[dots]), "circle", 5, color)
        marks = self._marked & frame.x.shows(x) & frame.y.shows(y) & np.isfinite(y)
        above = np.minimum(y[marks] + 7 * frame.y.pixel, frame.y.range[1] - 4 * frame.y.pixel)
        stage.symbols(x[marks], above, "diamond", 6, "vermilion")

    def _bars_at(self, x: float) -> Any:
        return np.flatnonzero(self._places.cells == round(self.frame.x.place(x))).tolist()

    def _readings(self, x: float, y: float) -> list[Reading]:
        for row in self._bars_at(x):
            label, value = "" if self._labels is None else f": {self._labels[row]}", self._values.cells[row]
            place = f"{self.x_label or 'x'} {self._places.cells[row]}{label}"
            return [Reading(place), Reading(f"{self.y_label or 'y'} = {number_text(value)}")]
        return []

    def _clicked(self, x: float, y: float) -> None:
        super()._clicked(x, y)
        for row in self._bars_at(x):
            self.bar_clicked.emit(row)


class Bins:
    """A sample, counted. It uses no Qt: for more than some 100,000 values, build it on a worker."""

    def __init__(self, samples: Any, log: bool, count: int | None = None):
        self.samples = samples if isinstance(samples, Column) else Column(samples)
        self.log, self.count, extent = log, count, self.samples.extent(log)
        low, high = extent if extent and extent[0] < extent[1] else widened(extent, log)
        inside = (shares := self.samples.shares((low, high), log))[np.isfinite(shares)]
        count = count or min(max(round(math.sqrt(len(inside))), 5), 49) | 1
        counts = np.bincount((inside * count).astype(int).clip(0, count - 1), minlength=count * bool(extent))
        edges = [low + (high - low) * k / count for k in range(count + 1)]
        ends: Any = [to_real(antilog(edge)) for edge in edges] if log else edges
        self.rows = list(zip(ends, ends[1:], counts.tolist(), strict=False))  # from, to, and how many
        for share, value in (-np.inf, 0.0 if log else -math.inf), (np.inf, math.inf):
            if off_scale := int(np.count_nonzero(shares == share)):
                self.rows.insert(0 if share < 0 else len(self.rows), (value, value, off_scale))
        *self.edges, self.counts = (Column([row[k] for row in self.rows]) for k in range(3))


class Histogram(Canvas):
    """Counts in bins of equal width on the x axis. Zeros on a log axis and infinities have their own."""

    def set_samples(
        self, samples: Any = (), bound: Any = None, bound_name: str = "bound", bins: int | None = None
    ) -> None:
        """Show a sample or its :class:`Bins`. ``bound``, maybe infinite, is the one marker, kept in view."""
        self._count(samples if isinstance(samples, Bins) else Bins(samples, self.log[X], bins))
        self.set_markers(*[Marker(bound_name, x=bound, color="vermilion")] if bound is not None else ())

    _remove_data = set_samples

    def _count(self, bins: Bins) -> None:
        self._bins = bins = bins if bins.log == self.log[X] else Bins(bins.samples, self.log[X], bins.count)
        self.is_empty, self.whole, self._columns = not bins.rows, [False, True], (bins.edges, ())
        self.set_labels(y=self.y_label or "samples")

    def switch_log(self, k: int, log: bool) -> None:
        super().switch_log(k, log)
        self._count(self._bins)

    def data_table(self) -> Table:
        rows = [(self.y_label, *row) for row in self._bins.rows]
        rows += [(one.name, one.x, one.x, one.y) for one in self._markers]
        return Table.from_rows(("series", "from", "to", "count"), rows, notes=(f"x: {self.x_label}",))

    def _extents(self, k: int, x: Scale | None) -> list[Any]:
        columns = [self._bins.counts, single(0.5 * self.log[Y])] if k else self._bins.edges
        return [column.extent(self.log[k]) for column in columns]

    def _edges(self, x: Scale) -> tuple[Floats, Floats]:
        lefts, rights = map(x.coordinates, self._bins.edges)
        half = 7 * x.pixel * np.isinf(lefts)  # of a bar in a gutter
        return x.clamped(lefts) - half, x.clamped(rights) + half

    def _draw_data(self, stage: Stage, frame: Frame) -> None:
        (lefts, rights), counts = self._edges(frame.x), self._bins.counts
        tops = np.where(counts.wide.mantissa > 0, frame.y.coordinates(counts), np.nan)
        gaps = np.where(rights - lefts > 4 * frame.x.pixel, frame.x.pixel, 0)
        _draw_bars(stage, lefts, rights - gaps, tops, "blue")

    def _readings(self, x: float, y: float) -> list[Reading]:
        lefts, rights = self._edges(self.frame.x)
        lines = []
        for row in np.flatnonzero((lefts <= x) & (x < rights)):
            *ends, count = self._bins.rows[row]
            lines.append(
                f"{' to '.join(dict.fromkeys(map(self.frame.x.text, ends)))}: {count:,} {self.y_label}"
            )
        lines += [f"{one.name} = {number_text(one.place.cells[0])}" for one in self._markers]
        return [Reading(line) for line in lines]
