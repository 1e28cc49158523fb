"""What the views of a two-way table share."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from newtonhra.progress import Progress

from ..panels.views import Report, Reporter, View
from ..state import Part
from .source import OPTIONS, Source, script_start, source_of


class SurfaceView(View):
    """A subclass gives :meth:`report` as a static method, so that a worker holds no widget."""

    parts = Part.VALUES

    def __init_subclass__(cls) -> None:
        cls.settings = (*OPTIONS, *cls.settings)

    @staticmethod
    def report(source: Source, settings: dict[str, Any], progress: Progress) -> Report:
        raise NotImplementedError

    def work(self) -> Reporter:
        source, settings, report = source_of(self.panel.document.study), self.panel.settings, self.report

        def compute(progress: Progress) -> Report:
            found = report(source, settings, progress)
            return replace(found, warnings=source.usable(progress).warnings + found.warnings)

        return compute

    def last_lines(self) -> list[str]:
        """Python that prints the view's table, given the surface ``s``."""
        raise NotImplementedError

    def script_lines(self) -> list[str]:
        return [*script_start(source_of(self.panel.document.study)), *self.last_lines()]
