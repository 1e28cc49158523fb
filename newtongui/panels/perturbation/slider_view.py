"""What the views that follow the sliders share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from PySide6.QtGui import QResizeEvent

from newtonhra.perturbation import PerturbationStudy
from newtonhra.progress import Progress

from ...plots import Canvas
from ...state import Part
from ..base import Panel
from ..views import Report, Reporter, View
from .deltas import MOVE_DEFAULTS
from .scenario import Scenario

_HEIGHT_FOR_EACH_PLOT = 150


class SliderView(View):
    """Plots of one state of the sliders, over a few words on how to read them."""

    parts: ClassVar[Part] = Part.CURVE | Part.DELTAS
    settings: ClassVar[tuple[str, ...]] = tuple(MOVE_DEFAULTS)

    def __init__(self, panel: Panel, scenario: Callable[[], Scenario]):
        super().__init__(panel)
        self.scenario = scenario
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        for name, (title, plot) in self.make_plots().items():
            self.column.addWidget(self.add_plot(name, title, plot), 1)
        self.note.setContentsMargins(6, 3, 6, 3)
        self.column.addWidget(self.note)

    def make_plots(self) -> dict[str, tuple[str, Canvas]]:
        """By name: the title of its export, and the empty plot."""
        raise NotImplementedError

    def work(self) -> Reporter:
        return partial(self.report, self.scenario())

    @classmethod
    def report(cls, scenario: Scenario, progress: Progress) -> Report:
        raise NotImplementedError

    def redrawn_plots(self) -> list[Canvas]:
        """Those that the last report changed."""
        return list(self.plots.values())

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a low window the plots need the room more. The words stay in the tooltip of the tab."""
        self.note.setVisible(self.manual or self.height() > _HEIGHT_FOR_EACH_PLOT * len(self.plots) + 90)


def of_piece(study: PerturbationStudy) -> str:
    """The end of a title, where the curve has several pieces."""
    return "" if study.piece is study else f", {study.model.piece_name(study.piece_index)}"
