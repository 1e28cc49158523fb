"""What each view of the study provides."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

from PySide6.QtWidgets import QVBoxLayout, QWidget

from newtonhra.output import Table
from newtonhra.progress import Progress

from ...state import Part, Work
from ...widgets import plain_label
from ..exports import Export, PlotExport, TableExport
from .scenario import Scenario


@dataclass(frozen=True)
class Figure:
    """One plot of a view."""

    name: str
    title: str
    make: Callable[[str], Any]
    """Makes the empty widget, given the title."""
    draw: Callable[[Any, Any], None]
    """Puts the view's result into such a widget."""

    def drawn(self, result: Any) -> Any:
        plot = self.make(self.title)
        self.draw(plot, result)
        return plot


class View(QWidget):
    """Plots of one result, over a few words on how to read them."""

    key: ClassVar[str]
    tab: ClassVar[str]
    caption: ClassVar[str]
    figures: ClassVar[tuple[Figure, ...]]
    parts: ClassVar[Part] = Part.DATA | Part.DELTAS
    settings: ClassVar[tuple[str, ...]] = ("pattern", "theta", "seed", "row")
    """With ``parts``, what the result depends on."""
    manual: ClassVar[bool] = False

    def __init__(self) -> None:
        super().__init__()
        self.plots = [figure.make(figure.title) for figure in self.figures]
        self.caption_label = plain_label(self.caption, wrap=True)
        self.caption_label.setContentsMargins(6, 4, 6, 4)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        for plot in self.plots:
            plot.placeholder = "Computing…"
            self.column.addWidget(plot, 1)
        self.column.addWidget(self.caption_label)

    def work(self, scenario: Scenario) -> Work:
        """What a worker is to compute. It may hold on to no widget."""
        return partial(self.compute, scenario)

    @staticmethod
    def compute(scenario: Scenario, progress: Progress) -> Any:
        raise NotImplementedError

    @staticmethod
    def table(result: Any) -> Table:
        raise NotImplementedError

    def script_lines(self, scenario: Scenario) -> list[str]:
        """Python that prints :meth:`table`, given ``model`` and ``study``."""
        raise NotImplementedError

    def show_result(self, result: Any) -> None:
        for figure, plot in zip(self.figures, self.plots, strict=True):
            figure.draw(plot, result)

    def clear(self) -> None:
        for plot in self.plots:
            plot.clear("Nothing to plot. The message below says why.")

    def exports(self, scenario: Scenario) -> list[Export]:
        work, table = self.work(scenario), self.table
        return [
            TableExport(self.key, self.figures[0].title, lambda progress: table(work(progress))),
            *(PlotExport(figure.name, figure.title, work, figure.drawn) for figure in self.figures),
        ]
