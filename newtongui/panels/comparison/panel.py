"""The tab itself."""

from __future__ import annotations

from typing import Any, ClassVar

from PySide6.QtCore import Slot

from ...state import Document, JobRunner
from ..views import ViewPanel
from . import growth, paper
from .chooser import Chooser
from .present import PresentView


class ComparisonPanel(ViewPanel):
    key = "comparison"
    defaults: ClassVar[dict[str, Any]] = {
        "task": "coefficients",
        "skipped_methods": ["reference"],  # it is slow
        **growth.DEFAULTS,
        **paper.DEFAULTS,
    }

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self.chooser = Chooser(self)
        self.present, self.growth = PresentView(self, self.chooser), growth.GrowthView(self, self.chooser)
        self.paper = paper.PaperView(self)
        self.add_views(self.present, self.growth, self.paper)
        self.fill_body(self.chooser, self.tabs)
        self.tabs.currentChanged.connect(self._view_chosen)

    def load_settings(self) -> None:
        super().load_settings()
        self.chooser.load_settings()

    @Slot()
    def _view_chosen(self) -> None:
        self.chooser.setEnabled(self.tabs.currentWidget() is not self.paper)
