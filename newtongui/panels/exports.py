"""How a panel declares what can be exported. No Qt."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from newtonhra.output import Table
from newtonhra.progress import Progress


class Plot(Protocol):
    """What the shell asks of a plot widget."""

    def set_dark(self, dark: bool) -> None: ...
    def save_png(self, path: Any) -> None: ...
    def save_svg(self, path: Any) -> None: ...
    def data_table(self) -> Table: ...


@dataclass(frozen=True)
class TableExport:
    name: str
    """Part of a file name, such as ``coefficients``; unique within the panel."""
    title: str
    """For the menu."""
    work: Callable[[Progress], Table]
    """Runs on a worker."""


@dataclass(frozen=True)
class PlotExport:
    """A plot, which can be saved as PNG or SVG, or its data as CSV."""

    name: str
    title: str
    work: Callable[[Progress], Any]
    """Runs on a worker, and computes what is to be drawn."""
    draw: Callable[[Any], Plot]
    """Runs on the GUI thread with that result. Best return a new widget with no parent: the shell then
    gives it the theme and a size, and deletes it after use."""


Export = TableExport | PlotExport
