"""All that a line plot shows, as a value that a worker can build. The screen and exports draw the same."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from newtonhra.arithmetic import U
from newtonhra.methods import TASKS, methods_for

from ..plots import LinePlot, Marker, Region, Series

ROUNDING = Marker("one rounding, 1.1e-16", y=U, color="grey", line="dot")

_METHOD_COLORS = ("blue", "green", "purple", "vermilion", "amber", "grey")
_METHOD_SYMBOLS = ("circle", "square", "diamond", "triangle", "cross", "plus")


@dataclass(frozen=True)
class Figure:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    log_y: bool = True
    whole_x: bool = False
    markers: tuple[Marker, ...] = ()
    regions: tuple[Region, ...] = ()
    x_range: tuple[Any, Any] = (None, None)
    y_range: tuple[Any, Any] = (None, None)
    placeholder: str = "Nothing to plot"

    def draw(self, plot: LinePlot | None = None) -> LinePlot:
        """On this plot, or on a new one."""
        plot = plot or LinePlot(whole_x=self.whole_x)
        plot.placeholder = self.placeholder
        plot.set_labels(self.title, self.x_label, self.y_label)
        plot.set_log(y=self.log_y)
        plot.set_series(*self.series)
        plot.set_markers(*self.markers)
        plot.set_regions(*self.regions)
        plot.set_range(self.x_range, self.y_range)
        return plot


def method_style(name: str, points: int | None = None) -> dict[str, Any]:
    """The colour and the symbol that a method has in every plot.

    Where ``points`` are few, earlier methods get larger symbols, so that equal results do not hide them.
    """
    names = list(dict.fromkeys(method.name for task in TASKS for method in methods_for(task)))
    place = names.index(name) % len(_METHOD_COLORS)
    size = max(11 - 3 * place, 6) if points is not None and points <= 40 else None
    return {"color": _METHOD_COLORS[place], "symbol": _METHOD_SYMBOLS[place], "size": size}
