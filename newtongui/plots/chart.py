"""What plots of y against x share: linear or logarithmic axes, their ranges, marker lines and regions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

from .axes import Axis, Frame, padded
from .column import Column, Span, union
from .drawing import draw_segment
from .legend import Key
from .navigation import Navigable, X, Y

__all__ = ["Chart", "Marker", "Region"]

_REGION_ALPHA = 45


@dataclass(frozen=True)
class Marker:
    """A line across the plot at one ``x`` or one ``y``, named in the legend. It may be at 0 or infinity."""

    name: str
    _: KW_ONLY
    x: Any = None
    y: Any = None
    color: str = "ink"
    line: str = "dash"
    """For the choices of ``color`` and ``line``, see :class:`Series`."""
    fit: bool = True
    """Whether the view widens to show it."""

    def __post_init__(self) -> None:
        if (self.x is None) == (self.y is None):
            raise ValueError("A marker needs either x or y.")

    @property
    def direction(self) -> int:
        return Y if self.x is None else X


@dataclass(frozen=True)
class Region:
    """A shaded band or box, named in the legend. An end that is ``None`` runs to the edge of the plot."""

    name: str
    _: KW_ONLY
    x: tuple[Any, Any] = (None, None)
    y: tuple[Any, Any] = (None, None)
    color: str = "grey"


class Chart(Navigable):
    """The base of :class:`LinePlot`, :class:`BarChart` and :class:`Histogram`.

    A linear axis states any power of ten or offset beside its label. A logarithmic axis shows magnitudes;
    the readout keeps the sign. Infinities, and exact zeros on a logarithmic axis, are drawn in a shaded
    strip at the axis's end, labelled ∞ or 0. ``whole_x`` puts ticks at integers only, for an index.
    """

    def __init__(
        self,
        title: str = "",
        x_label: str = "",
        y_label: str = "",
        *,
        log_x: bool = False,
        log_y: bool = False,
        whole_x: bool = False,
        parent: QtWidgets.QWidget | None = None,
    ):
        super().__init__(title, x_label, y_label, parent)
        self._log, self._whole = [log_x, log_y], [whole_x, False]
        self._ranges: list[tuple[Any, Any]] = [(None, None), (None, None)]
        self._markers: list[tuple[Marker, Column]] = []
        self._regions: tuple[Region, ...] = ()
        self._held: Frame | None = None

    def set_log(self, x: bool | None = None, y: bool | None = None) -> None:
        """Make an axis logarithmic or linear. A change resets that axis's view."""
        for direction, log in (X, x), (Y, y):
            if log is not None and log != self._log[direction]:
                self._set_view(direction, None)
                self._log[direction] = log
                self._data_changed()

    def set_range(self, x: tuple[Any, Any] = (None, None), y: tuple[Any, Any] = (None, None)) -> None:
        """Fix ends of the unzoomed view, as values; ``None`` follows the data. Each call sets all four.

        Use it to keep the axes still while a slider moves, or to stop a wild curve from flattening the rest.
        """
        self._ranges = [x, y]
        self._data_changed()

    def set_markers(self, *markers: Marker) -> None:
        """Replace all marker lines."""
        self._markers = [(marker, Column([(marker.x, marker.y)[marker.direction]])) for marker in markers]
        self._data_changed()

    def set_regions(self, *regions: Region) -> None:
        """Replace all shaded regions. They never change the view."""
        self._regions = regions
        self._refresh()

    def clear(self, message: str | None = None) -> None:
        self._markers, self._regions = [], ()
        super().clear(message)
        self._data_changed()

    # What a subclass provides.

    def _x_extent(self) -> Span | None:
        raise NotImplementedError

    def _y_extent(self, x_axis: Axis) -> Span | None:
        """Of the data that this x axis shows."""
        raise NotImplementedError

    def _off_scale(self, direction: int) -> list[tuple[bool, bool]]:
        raise NotImplementedError

    def _paint_data(self, painter: QtGui.QPainter, frame: Frame) -> None:
        raise NotImplementedError

    # The machinery.

    def _data_changed(self) -> None:
        for plot in self._linked():
            plot._refresh()

    def _marker_rows(self) -> Iterator[tuple[str, Any, Any]]:
        return ((marker.name, marker.x, marker.y) for marker, _ in self._markers)

    def _fitted_markers(self, direction: int) -> list[Column]:
        return [place for marker, place in self._markers if marker.fit and marker.direction == direction]

    def _home(self, direction: int, data: Span | None) -> Span:
        log = self._log[direction]
        extent = union([data, *(place.extent(log) for place in self._fitted_markers(direction))])
        low, high = (None if end is None else Column([end]).extent(log) for end in self._ranges[direction])
        extent = union([extent, low, high])
        if extent is not None:
            extent = union([low or (extent[0], extent[0]), high or (extent[1], extent[1])])
        return padded(extent, log, Fraction(1, 40) if direction == X else Fraction(1, 20))

    def _gutters(self, direction: int, charts: list[Chart]) -> tuple[bool, bool]:
        needs = [need for chart in charts for need in chart._off_scale(direction)]
        needs += [p.off_scale(self._log[direction]) for c in charts for p in c._fitted_markers(direction)]
        return any(low for low, _ in needs), any(high for _, high in needs)

    def _make_frame(self, area: QtCore.QRectF) -> Frame:
        if self._held is not None:
            return self._held
        charts = [plot for plot in self._linked() if isinstance(plot, Chart) and not plot.is_empty] or [self]
        line = self.fontMetrics().height()
        x_span = self._views[X] or union([chart._home(X, chart._x_extent()) for chart in charts])
        assert x_span is not None
        gutters = self._gutters(X, charts)
        x = Axis(x_span, area.left(), area.right(), 4.2 * line, self._log[X], self._whole[X], gutters)
        y_span, gutters = self._views[Y] or self._home(Y, self._y_extent(x)), self._gutters(Y, [self])
        y = Axis(y_span, area.bottom(), area.top(), 1.9 * line, self._log[Y], self._whole[Y], gutters)
        return Frame(area, x, y)

    def _keys(self) -> list[Key]:
        keys = [Key(marker.name, self.theme.color(marker.color), marker.line) for marker, _ in self._markers]
        return keys + [
            Key(area.name, self.theme.color(area.color, 2 * _REGION_ALPHA)) for area in self._regions
        ]

    def _paint_plot(self, painter: QtGui.QPainter, frame: Frame) -> None:
        frame.paint_ground(painter, self.theme)
        box = frame.outer
        for region in self._regions:
            left, right = _band(frame.x, region.x, box.left(), box.right())
            bottom, top = _band(frame.y, region.y, box.bottom(), box.top())
            band = QtCore.QRectF(left, top, right - left, bottom - top).normalized()
            painter.fillRect(band, self.theme.color(region.color, _REGION_ALPHA))
        self._paint_data(painter, frame)
        for marker, place in self._markers:
            axis = (frame.x, frame.y)[marker.direction]
            pixel = axis.pixel(place)
            if axis.holds(pixel) or any(pixel == gutter for gutter, _ in axis.gutter_labels()):
                upright = QtCore.QLineF(pixel, box.bottom(), pixel, box.top())
                segment = upright if axis is frame.x else QtCore.QLineF(box.left(), pixel, box.right(), pixel)
                draw_segment(painter, segment, self.theme.color(marker.color), marker.line)


def _band(axis: Axis, ends: tuple[Any, Any], first: float, last: float) -> list[float]:
    pixels = [math.nan if end is None else axis.pixel(end) for end in ends]
    edges = zip(pixels, (first, last), strict=True)
    return [edge if math.isnan(pixel) else sorted([first, pixel, last])[1] for pixel, edge in edges]
