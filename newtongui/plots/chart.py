"""What every plot shows: labels, two scales and their ranges, marker lines and regions."""

import weakref
from typing import Any

import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets, isQObjectAlive

from .column import Column, Span, single, union, widened
from .items import Qt, Theme, markup
from .layers import Marker, Region
from .scale import GUTTER, Frame, Scale, X, Y
from .stage import Key, Stage


class Chart(pg.GraphicsView):
    """A logarithmic axis shows magnitudes. Infinities, and zeros on such an axis, get a strip at its end.

    A kind of plot provides ``_remove_data``, ``_extents``, ``_draw_data`` and ``data_table``, and keeps
    ``is_empty``, ``_keys`` for the legend, and ``_columns``: the x and y data that may need such a strip.
    """

    is_map, is_empty, dates, placeholder = False, True, None, "Nothing to plot"
    _laid_out: Any = None  # the size for which the frame holds
    _frame: Any = None
    _keys: Any = ()
    _columns: Any = (), ()

    def __init__(self, title: str = "", x_label: str = "", y_label: str = "", **options: Any):
        """``log_x`` and ``log_y`` make an axis logarithmic, and ``whole_x`` keeps its ticks to integers."""
        self.log = [options.pop("log_x", False), options.pop("log_y", False)]
        self.whole, self.grid = [options.pop("whole_x", False), False], not self.is_map
        super().__init__(**options)
        self.theme = Theme(self.palette().window().color().lightness() < 128)
        self._views: list[Span | None] = [None, None]
        self._ranges: Any = (None, None), (None, None)
        self._markers: tuple[Marker, ...] = ()
        self._regions: tuple[Region, ...] = ()
        self._group: Any = weakref.WeakSet([self])
        self._stage: Any = None
        self._held: Frame | None = None
        self.set_labels(title, x_label, y_label)
        # Items change only just before a paint, which must not ask for another.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAutoFillBackground(False)
        self.setAcceptDrops(False)  # a file that is dropped here is the window's
        self._remove_data()

    def set_dark(self, dark: bool) -> None:
        self.refresh(theme=Theme(dark))

    def set_labels(self, title: str | None = None, x: str | None = None, y: str | None = None) -> None:
        given = {"title": title, "x_label": x, "y_label": y}
        self.refresh(**{name: text for name, text in given.items() if text is not None})
        self.setAccessibleName(self.title or self.y_label or "Plot")

    def set_dates(self, time_axis: Any) -> None:
        """Show x as dates by a ``TimeAxis``, or as numbers with ``None``."""
        self.refresh(dates=time_axis)

    def set_range(self, x: tuple[Any, Any] = (None, None), y: tuple[Any, Any] = (None, None)) -> None:
        """Fix ends of the unzoomed view, as values; ``None`` follows the data. Each call sets all four."""
        self.refresh(_ranges=(x, y))

    def set_markers(self, *markers: Marker) -> None:
        self.refresh(_markers=markers)

    def set_regions(self, *regions: Region) -> None:
        self.refresh(_regions=regions)

    def clear(self, message: str | None = None) -> None:
        """Remove all data. ``message`` becomes the ``placeholder``: say why there is nothing to see."""
        self._remove_data()
        self.refresh(_markers=(), _regions=(), placeholder=self.placeholder if message is None else message)

    def position_of(self, x: Any, y: Any) -> QtCore.QPoint:
        return QtCore.QPointF(self.frame.x.pixel(x), self.frame.y.pixel(y)).toPoint()

    @property
    def linked(self) -> list[Any]:
        return [plot for plot in self._group if isQObjectAlive(plot)]

    def refresh(self, **changes: Any) -> None:
        """Set these attributes, and draw anew. Linked plots follow at its paint, if their x has changed."""
        self.__dict__.update(changes, _x_home=None, _drawn=False, _paint_is_due=True)
        for plot in self.linked:
            plot._laid_out = None
            if plot is self or not self.isVisible():
                plot.viewport().update()

    @property
    def face(self) -> QtGui.QFont:
        """Sized in pixels, so that a file is laid out as the screen is."""
        font = QtGui.QFont(self.font().family())
        font.setPixelSize(max(11, round(self.fontInfo().pixelSize() * 0.94)))
        return font

    @property
    def frame(self) -> Frame:
        """The present layout. The stage is built on first use, so that a hidden plot costs little."""
        look = self.theme, self.font(), self.devicePixelRatioF()
        if (old := self._stage) is None or self._look != look:
            self.refresh(_stage=Stage(self, self.theme, self.face), _look=look, _held=None)
            self._stage.vb.sigRangeChangedManually.connect(self._follow_box)
            if old is not None:
                old.deleteLater()
        if self._laid_out != self.size():
            frame = self._held or self.lay_out(self._stage, QtCore.QSizeF(self.size()), self.title)
            self._drawn: bool = self._drawn and frame == self._frame
            self._laid_out, self._frame = self.size(), frame
        return self._frame

    def lay_out(self, stage: Stage, size: QtCore.QSizeF, title: str) -> Frame:
        keys = [*self._keys, *(Key(one.name, one.color, one.line) for one in self._markers if one.legend)]
        keys += [Key(one.name, one.color, alpha=90) for one in self._regions]
        area = stage.lay_out(size, title, [] if self.is_empty else keys, self.is_map)
        x = self._scale(X, [plot for plot in self.linked if not plot.is_empty] or [self], area, None)
        return Frame(x, self._scale(Y, [self], area, x), area)

    def _scale(self, k: int, plots: list[Any], area: QtCore.QRectF, x: Scale | None) -> Scale:
        log, columns = self.log[k], [one for plot in plots for one in (*plot._columns[k], *plot._fitted(k))]
        gutters = tuple(any(column.off_scale[log][end] for column in columns) for end in (0, 1))
        for plot in plots * (k == X):  # kept, since each of the linked plots asks for it
            plot._x_home = plot._x_home or plot._home(X, None)
        span: Any = self._views[k] or (self._home(Y, x) if k else union(plot._x_home for plot in plots))
        start, end, step = (area.bottom(), area.top(), -GUTTER) if k else (area.left(), area.right(), GUTTER)
        start, end = start + step * gutters[0], end - step * gutters[1]
        room = max(5, int(abs(end - start) / self.fontMetrics().height() / (4.2, 1.9)[k]))  # 5 gives 2 ticks
        return Scale(span, start, end, log, room, self.whole[k], gutters, None if k or log else self.dates)

    def _fitted(self, k: int) -> list[Column]:
        return [one.place for one in self._markers if one.fit and one.direction == k]

    def _home(self, k: int, x: Scale | None) -> Span:
        """The unzoomed view in a direction. That of y fits what the scale ``x`` shows."""
        log = self.log[k]
        first, last = (single(end).extent(log) for end in self._ranges[k])
        extent = union([*self._extents(k, x), first, last, *(one.extent(log) for one in self._fitted(k))])
        low, high = widened(extent and union([(first or extent)[:1], (last or extent)[1:]]), log)
        air = 0 if self.is_map else (high - low) / (40, 20)[k]
        return low - air, high + air

    def draw(self, stage: Stage, frame: Frame, title: str, *names: str) -> None:
        width, height, color, box = stage.width(), stage.height(), stage.theme.color, frame.outer
        bold = QtGui.QFont(stage.face)
        bold.setBold(True)
        heading = f"<b>{markup(title, bold, width - 18)}</b>"
        stage.text(heading, width / 2, 6.5 + stage.metrics.height() / 2, color("ink"), width - 8)
        if stage.differs("border", self.is_empty):
            stage.vb.setBorder(None if self.is_empty else stage.theme.pen("frame"))
            for axis in stage.sides:
                axis.setOpacity(not self.is_empty)
                axis.setZValue(1 if self.is_map else -1000)
        if self.is_empty:
            words = f"<center>{markup(self.placeholder, stage.face)}</center>"
            stage.text(words, width / 2, height / 2, color("muted"), width - 40)
            return stage.finish()
        for k, scale in enumerate(frame[:2]):
            unsaid = scale.log and not names[k].startswith("|")
            signed = unsaid and any((one.wide.mantissa < 0).any() for one in self._columns[k])
            if stage.differs(k, *(given := (scale, names[k], "magnitudes" * signed, box, self.grid))):
                stage.sides[k].show_scale(*given)
            for at, _ in scale.gutter_labels():
                strip = (at - GUTTER / 2, at + GUTTER / 2), (0, 1e5)
                stage.shade(strip[k], strip[1 - k], box, color("grey", 36))
        for one in self._regions:
            x = [frame.x.pixel(end) if end is not None else (0, width)[k] for k, end in enumerate(one.x)]
            y = [frame.y.pixel(end) if end is not None else (height, 0)[k] for k, end in enumerate(one.y)]
            stage.shade(x, y, box, color(one.color, 45))
        self._draw_data(stage, frame)
        for marker in self._markers:
            scale, ends = frame[k := marker.direction], box.getCoords()[1 - k :: 2]
            if scale.shows(pixels := scale.pixels(marker.place))[0]:
                points = scale.clamped(pixels).repeat(2), ends
                stage.line(points[k], points[1 - k], box, marker.color, marker.line)
        stage.finish()

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        frame = self.frame
        if not self._drawn:
            self.draw(self._stage, frame, self.title, self.x_label, self.y_label)
        self._drawn, self._paint_is_due = True, False
        super().paintEvent(event)
        for plot in self.linked:
            if plot.isVisible() and not plot._paint_is_due and plot.frame and not plot._drawn:
                plot.viewport().update()

    def close(self) -> bool:
        return bool(QtWidgets.QWidget.close(self))  # pyqtgraph's would leave the plot unusable

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(480, 300)

    def minimumSizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(220, 140)
