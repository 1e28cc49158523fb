"""What every plot shows: labels, two scales and their spans, marker lines and regions."""

import math
import weakref
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets, isQObjectAlive

from .column import Column, Span, single, union, widened
from .layers import Marker, Region
from .pacing import Pace
from .scale import GUTTER, Frame, Scale, X, Y
from .stage import Key, Stage
from .style import Qt, Theme, markup


class Chart(pg.GraphicsView):
    """A logarithmic axis shows magnitudes. Infinities, and zeros on such an axis, get a strip at its end.

    A kind of plot provides ``_remove_data``, ``_extents``, ``_draw_data`` and ``data_table``, and keeps
    ``is_empty``, ``_keys`` for the legend, and ``_columns``: the x and y data that may need such a strip.
    """

    is_map, is_empty, dates, placeholder = False, True, None, "Nothing to plot"
    _keys: Any = ()
    _columns: Any = (), ()
    _stage: Any = None
    _frame: Any = None
    _laid_out: Any = None  # the size for which the frame holds
    _painted_size: Any = None
    _steps: Iterator[Any] | None = None  # what is left to do before the next paint
    _held = False  # the frame stays as it is, whatever the data do

    def __init__(self, title: str = "", x_label: str = "", y_label: str = "", **options: Any):
        """``log_x`` and ``log_y`` make an axis logarithmic, and ``whole_x`` keeps its ticks to integers."""
        self.log = [options.pop("log_x", False), options.pop("log_y", False)]
        self.whole, self.grid = [options.pop("whole_x", False), False], not self.is_map
        super().__init__(**options)
        self.theme = Theme(self.palette().window().color().lightness() < 128)
        self._views: list[Span | None] = [None, None]  # where the user has zoomed to
        self._ranges: Any = (None, None), (None, None)
        self._markers: tuple[Marker, ...] = ()
        self._regions: tuple[Region, ...] = ()
        self._group: Any = weakref.WeakSet([self])
        self._pace = Pace(self)
        self._pace.timeout.connect(self.viewport().update)
        self.set_labels(title, x_label, y_label)
        # Items change only just before a paint, which must not ask for another.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAutoFillBackground(False)
        self.setAcceptDrops(False)  # a file that is dropped here is the window's
        self._remove_data()

    def set_dark(self, dark: bool) -> None:
        self.theme = Theme(dark)
        self.refresh()

    def set_grid(self, grid: bool) -> None:
        self.grid = grid
        self.refresh()

    def set_labels(self, title: str | None = None, x: str | None = None, y: str | None = None) -> None:
        self.title: str = self.title if title is None else title
        self.x_label: str = self.x_label if x is None else x
        self.y_label: str = self.y_label if y is None else y
        self.setAccessibleName(self.title or self.y_label or "Plot")
        self.refresh()

    def set_dates(self, time_axis: Any) -> None:
        """Show x as dates by a ``TimeAxis``, or as numbers with ``None``."""
        self.dates = time_axis
        self.refresh()

    def set_range(self, x: tuple[Any, Any] = (None, None), y: tuple[Any, Any] = (None, None)) -> None:
        """Fix ends of the unzoomed view, as values; ``None`` follows the data. Each call sets all four."""
        self._ranges = x, y
        self.refresh()

    def set_markers(self, *markers: Marker) -> None:
        self._markers = markers
        self.refresh()

    def set_regions(self, *regions: Region) -> None:
        self._regions = regions
        self.refresh()

    def clear(self, message: str | None = None) -> None:
        """Remove all data. ``message`` becomes the ``placeholder``: say why there is nothing to see."""
        self.placeholder = self.placeholder if message is None else message
        self._markers = self._regions = ()
        self._remove_data()

    def position_of(self, x: Any, y: Any) -> QtCore.QPoint:
        return self._pixel(self.frame.x.coordinate(x), self.frame.y.coordinate(y)).toPoint()

    def _pixel(self, x: float, y: float) -> QtCore.QPointF:
        return self._stage.vb.mapViewToScene(QtCore.QPointF(x, y))

    @property
    def linked(self) -> list[Any]:
        return [plot for plot in self._group if isQObjectAlive(plot)]

    def refresh(self) -> None:
        """Draw anew at the next paint. Linked plots follow then, if their x has changed."""
        self._x_home, self._drawn, self._paint_is_due = None, False, True
        for plot in self.linked:
            plot._laid_out = plot._steps = None
            if plot is self or not self.isVisible():
                plot.viewport().update()

    @property
    def face(self) -> QtGui.QFont:
        """Sized in pixels, so that a file is laid out as the screen is."""
        font = QtGui.QFont(self.font().family())
        font.setPixelSize(max(11, round(self.fontInfo().pixelSize() * 0.94)))
        return font

    def new_stage(self, view: Any, theme: Theme, font: QtGui.QFont, zoom: float | None = None) -> Any:
        return Stage(view, theme, font, zoom)

    def _present_look(self) -> Any:
        return self.theme, self.font(), self.devicePixelRatioF()

    def _renew_stage(self) -> None:
        self._look = self._present_look()
        self._set_stage(self.new_stage(self, self.theme, self.face))

    def _set_stage(self, stage: Stage) -> None:
        if self._stage is not None:
            self._stage.deleteLater()
        self._stage = stage
        self.refresh()

    @property
    def frame(self) -> Frame:
        """The present layout. The stage is built on first use, so that a hidden plot costs little."""
        if self._stage is None or (self._look != self._present_look() and not self._held):
            self._renew_stage()
        if self._laid_out != self.size() and not self._held:
            frame = self.lay_out(self._stage, QtCore.QSizeF(self.size()), self.title)
            self._drawn = self._drawn and frame == self._frame
            self._laid_out, self._frame = self.size(), frame
        return self._frame

    def lay_out(self, stage: Stage, size: QtCore.QSizeF, title: str) -> Frame:
        keys = [*self._keys, *(Key(one.name, one.color, one.line) for one in self._markers if one.legend)]
        keys += [Key(one.name, one.color, alpha=90) for one in self._regions]
        area = stage.lay_out(size, title, [] if self.is_empty else keys)
        sharing = [plot for plot in self.linked if not plot.is_empty] or [self]
        for plot in sharing:  # kept, since each of the linked plots asks for it
            plot._x_home = plot._x_home or plot._home(X)
        x = self._scale(X, self._views[X] or union(plot._x_home for plot in sharing), sharing, area.width())
        y = self._scale(Y, self._views[Y] or self._home(Y, x), [self], area.height())
        stage.show_frame(Frame(x, y, area))
        stage.show_parts(not self.is_empty)
        return stage.frame

    def _scale(self, k: int, span: Any, plots: list[Any], length: float) -> Scale:
        log, columns = self.log[k], [one for plot in plots for one in (*plot._columns[k], *plot._fitted(k))]
        gutters = tuple(any(column.off_scale[log][end] for column in columns) for end in (0, 1))
        dates = self.dates if k == X and not log else None
        wanted = span, log, max(length - GUTTER * sum(gutters), 1), self.whole[k], gutters, dates
        old = self._frame and self._frame[k]
        is_same = old and (old.span, old.log, old.length, old.whole, old.gutters, old.dates) == wanted
        return old if is_same else Scale(*wanted)

    def _fitted(self, k: int) -> list[Column]:
        return [one.place for one in self._markers if one.fit and one.direction == k]

    def _home(self, k: int, x: Scale | None = None) -> Span:
        """The unzoomed view in a direction. That of y fits what the scale ``x`` shows."""
        log = self.log[k]
        first, last = (single(end).extent(log) for end in self._ranges[k])
        extent = union([*self._extents(k, x), first, last, *(one.extent(log) for one in self._fitted(k))])
        low, high = widened(extent and union([(first or extent)[:1], (last or extent)[1:]]), log)
        air = 0 if self.is_map else (high - low) / (40 if k == X else 20)
        if log and k == Y and high - low > 3 and not (first or last or self.is_map):
            return Fraction(math.floor(low - air / 2)), Fraction(math.ceil(high + air / 2))  # steadier
        return low - air, high + air

    def draw(self, stage: Stage, title: str, *names: str) -> Iterator[None]:
        """In steps, of which any may be the last."""
        stage.start()
        bold, color = QtGui.QFont(stage.face), stage.theme.color
        bold.setBold(True)
        top = QtCore.QPointF(stage.width() / 2, 6.5 + stage.metrics.height() / 2)
        stage.text(f"<b>{markup(title, bold, stage.width() - 18)}</b>", top, color("ink"), stage.width() - 8)
        if self.is_empty:
            words = f"<center>{markup(self.placeholder, stage.face)}</center>"
            stage.text(words, stage.rect().center(), color("muted"), stage.width() - 40)
        else:
            self._draw_axes(stage, names)
            yield
            yield from self._draw_layers(stage, stage.frame)
        stage.finish()

    def _draw_axes(self, stage: Stage, names: tuple[str, ...]) -> None:
        for k in X, Y:
            scale = stage.frame[k]
            signed = scale.log and any((one.wide.mantissa < 0).any() for one in self._columns[k])
            remark = "magnitudes" if signed and not names[k].startswith("|") else ""
            if stage.differs(k, scale, names[k], remark, stage.frame.outer):
                stage.sides[k].show_scale(scale, names[k], remark)

    def _draw_layers(self, stage: Stage, frame: Frame) -> Iterator[None]:
        if self.grid and not self.is_map:
            stage.grid()
        stage.gutters()
        for region in self._regions:
            ends = zip(region.x, frame.x.range, strict=True)
            low, high = (edge if end is None else frame.x.coordinate(end) for end, edge in ends)
            stage.shade(X, low, high, stage.theme.color(region.color, 45))
        yield from self._draw_data(stage, frame) or ()
        if self.grid and self.is_map:
            stage.grid()
        for marker in self._markers:
            scale = frame[marker.direction]
            at = scale.coordinates(marker.place)[0]
            if scale.shows(at):
                stage.rule(marker.direction, float(scale.clamped(at)), marker.color, marker.line)

    def _preparation(self) -> Iterator[Any]:
        if self._paint_is_due:
            yield self._painted_size is None  # its view has just been laid out and painted
        if self._stage is None:
            self._renew_stage()
            yield True
        if self.frame and not self._drawn:
            yield
            yield from self.draw(self._stage, self.title, self.x_label, self.y_label)
            yield
        self._drawn, self._paint_is_due = True, False

    def _prepare_paint(self) -> bool:
        """Whether the items are ready. Until they are, the last picture stays."""
        steps = self._steps or self._preparation()
        in_a_drag = self._painted_size and QtGui.QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton
        self._steps = None if self._pace.finish(steps, bool(in_a_drag)) else steps
        return self._steps is None

    @property
    def is_painted(self) -> bool:
        return not self._paint_is_due

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        if not self._prepare_paint():
            if self._painted_size != self.size():
                with QtGui.QPainter(self.viewport()) as painter:
                    painter.fillRect(self.rect(), self.theme.color("ground"))
            return
        self._painted_size = self.size()
        super().paintEvent(event)
        for plot in self.linked:
            if plot.isVisible() and not plot._paint_is_due and plot.frame and not plot._drawn:
                plot.viewport().update()

    def hideEvent(self, event: QtGui.QHideEvent) -> None:
        self._painted_size = self._pace.waiting_since = None

    def resizeEvent(self, event: Any) -> None:
        held, self._steps = self._stage.geometry() if self._held else None, None
        super().resizeEvent(event)
        if held is not None:
            self._stage.setGeometry(held)

    def close(self) -> bool:
        return bool(QtWidgets.QWidget.close(self))  # pyqtgraph's would leave the plot unusable

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(480, 300)

    def minimumSizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(220, 140)
