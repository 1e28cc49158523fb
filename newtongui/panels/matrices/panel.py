"""The tab itself."""

from __future__ import annotations

from typing import Any, ClassVar

from ...state import Document, JobRunner
from ..views import ViewPanel
from .maps import MapsView
from .spectrum import SpectrumView


class MatricesPanel(ViewPanel):
    key = "matrices"
    defaults: ClassVar[dict[str, Any]] = {"matrix": "entries", "method": "auto", "beside": "dense"}

    def __init__(self, document: Document, runner: JobRunner):
        super().__init__(document, runner)
        self.maps, self.spectrum = MapsView(self), SpectrumView(self)
        self.add_views(self.maps, self.spectrum)
        self.fill_body(self.tabs)
