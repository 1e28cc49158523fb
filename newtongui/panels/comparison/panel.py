"""The tab itself."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, ClassVar

from PySide6.QtCore import QSignalBlocker, Slot

from ...state import Change, Document, JobRunner
from ...study import interpolation_window
from .. import row_choice
from ..views import ViewPanel
from . import growth, hidden_rows, paper
from .chooser import Chooser
from .present import PresentView


class ComparisonPanel(ViewPanel):
    key = "comparison"
    defaults: ClassVar[dict[str, Any]] = {
        "task": "coefficients",
        "skipped_methods": ["reference"],  # it is slow
        **hidden_rows.DEFAULTS,
        **row_choice.DEFAULTS,
        **growth.DEFAULTS,
        **paper.DEFAULTS,
    }

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self.chooser = Chooser(self)
        self.hidden_rows, self.paper = hidden_rows.HiddenRowsView(self), paper.PaperView(self)
        self.present, self.growth = PresentView(self, self.chooser), growth.GrowthView(self, self.chooser)
        self.add_views(self.hidden_rows, self.present, self.growth, self.paper)
        self.fill_body(self.tabs)
        self._user_has_chosen = False
        self._start_on_fitting_view()
        self.tabs.currentChanged.connect(self._view_chosen)

    def load_settings(self) -> None:
        super().load_settings()
        self.chooser.load_settings()
        self.present.rows.refresh()

    def document_changed(self, change: Change) -> None:
        super().document_changed(change)
        self.present.rows.refresh()
        if change.opened and not self._user_has_chosen:
            self._start_on_fitting_view()

    def _start_on_fitting_view(self) -> None:
        """Of a table, one asks which rows serve best; of one polynomial, which arithmetic."""
        automatic = interpolation_window(self.document.study) == "auto"
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentWidget(self.hidden_rows if automatic else self.present)
        self._place_chooser()

    @Slot()
    def _view_chosen(self) -> None:
        self._user_has_chosen = True
        self._place_chooser()

    def _place_chooser(self) -> None:
        """Two views share it, and the others have no use for it."""
        view = self.growth if self.front is self.growth else self.present
        if self.chooser.parent() is not view:
            view.column.insertWidget(0, self.chooser)
            for pair in pairwise([self.view_bar, self.chooser.task, *self.chooser.boxes.values()]):
                self.setTabOrder(*pair)
