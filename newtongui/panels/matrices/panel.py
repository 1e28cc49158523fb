"""The tab itself."""

from __future__ import annotations

from typing import Any, ClassVar

from newtonhra.limits import MAX_MATRIX_NODES

from ...state import Change, Document, JobRunner
from .. import row_choice
from ..views import ViewPanel
from .maps import MapsView
from .spectrum import SpectrumView


class MatricesPanel(ViewPanel):
    key = "matrices"
    defaults: ClassVar[dict[str, Any]] = {
        "matrix": "entries",
        "method": "auto",
        "beside": "dense",
        **row_choice.DEFAULTS,
    }

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self.rows = row_choice.RowChoice(self, MAX_MATRIX_NODES)
        self.maps, self.spectrum = MapsView(self, self.rows), SpectrumView(self, self.rows)
        self.add_views(self.maps, self.spectrum)
        self.tabs.setCornerWidget(self.rows)
        self.fill_body(self.tabs)

    def load_settings(self) -> None:
        super().load_settings()
        self.rows.refresh()

    def document_changed(self, change: Change) -> None:
        super().document_changed(change)
        self.rows.refresh()
