"""All that a plot shows, as a value that a worker can build. The screen and exports draw the same."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from newtonhra.arithmetic import U
from newtonhra.methods import TASKS, methods_for
from newtonhra.reading import TimeAxis

from ..plots import (
    BarChart,
    Bins,
    Field,
    FieldMap,
    HeatMap,
    Histogram,
    LinePlot,
    Magnitudes,
    Marker,
    Region,
    Series,
)

ROUNDING = Marker("one rounding, 1.1e-16", y=U, color="grey", line="dot")

_METHOD_COLORS = ("blue", "green", "purple", "vermilion", "amber", "grey")
_METHOD_SYMBOLS = ("circle", "square", "diamond", "triangle", "cross", "plus")


@dataclass(frozen=True)
class Bars:
    """The content of a bar chart. See :meth:`BarChart.set_bars`."""

    values: Any
    _: KW_ONLY
    first: int = 0
    labels: Sequence[str] | None = None
    highlight: Collection[int] = ()
    highlight_name: str = ""


@dataclass(frozen=True)
class Cells:
    """The content of a heat map: a matrix, or a :class:`Field` over x and y."""

    magnitudes: Magnitudes
    value_label: str


@dataclass(frozen=True)
class Figure:
    title: str
    x_label: str
    y_label: str
    content: tuple[Series, ...] | Bars | Bins | Cells
    """Decides the kind of plot: lines and points, a bar chart, a histogram or a heat map."""
    _: KW_ONLY
    log_x: bool = False
    log_y: bool = False
    whole_x: bool = False
    dates: TimeAxis | None = None
    """Shows x as dates."""
    markers: tuple[Marker, ...] = ()
    regions: tuple[Region, ...] = ()
    x_range: tuple[Any, Any] = (None, None)
    y_range: tuple[Any, Any] = (None, None)
    placeholder: str = "Nothing to plot"

    def draw(self, plot: Any = None) -> Any:
        """On this plot, which must be of the content's kind, or on a new one."""
        content = self.content
        plot = self._new_plot() if plot is None else plot
        plot.placeholder = self.placeholder
        plot.set_labels(self.title, self.x_label, self.y_label)
        if isinstance(content, Cells) and not isinstance(content.magnitudes, Field):
            plot.set_matrix(content.magnitudes, value_label=content.value_label)
            return plot
        plot.set_dates(self.dates)
        if isinstance(content, Cells):
            plot.set_field(content.magnitudes, content.value_label)
            plot.set_log(x=self.log_x, y=self.log_y)
            return plot  # its crosshair stays
        plot.set_log(x=self.log_x, y=self.log_y)
        if isinstance(content, Bars):
            plot.set_bars(**vars(content))
        elif isinstance(content, Bins):
            plot.set_samples(content)
        else:
            plot.set_series(*content)
        plot.set_markers(*self.markers)
        plot.set_regions(*self.regions)
        plot.set_range(self.x_range, self.y_range)
        return plot

    def _new_plot(self) -> Any:
        if isinstance(self.content, Cells):
            return FieldMap() if isinstance(self.content.magnitudes, Field) else HeatMap()
        kinds: dict[type, Any] = {Bars: BarChart, Bins: Histogram}
        return kinds.get(type(self.content), LinePlot)(whole_x=self.whole_x)


def method_style(name: str, points: int | None = None) -> dict[str, Any]:
    """The colour and the symbol that a method has in every plot.

    Where ``points`` are few, earlier methods get larger symbols, so that equal results do not hide them.
    """
    names = list(dict.fromkeys(method.name for task in TASKS for method in methods_for(task)))
    place = names.index(name) % len(_METHOD_COLORS)
    size = max(11 - 3 * place, 6) if points is not None and points <= 40 else None
    return {"color": _METHOD_COLORS[place], "symbol": _METHOD_SYMBOLS[place], "size": size}
