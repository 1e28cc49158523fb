"""Whether a tab about one polynomial takes all the rows, or those that the curve takes at one place."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtWidgets import QHBoxLayout, QWidget

from newtonhra.problem import Problem
from newtonhra.progress import Progress

from ..state import Part
from ..study import Snapshot, interpolation_window
from .base import Panel
from .controls import Choice, Field, control_row
from .neighbours import AT, Neighbours

DEFAULTS = {"rows": "", "rows_at": ""}
"""``rows`` is ``all``, ``near``, or empty until the user has chosen."""
PARTS = Part.DATA | Part.CURVE


@dataclass(frozen=True)
class ChosenRows:
    """Safe to hand to a worker."""

    snapshot: Snapshot
    near: Neighbours | None

    def problem(self, progress: Progress) -> Problem:
        return (self.near or self.snapshot).problem(progress)

    def note(self, progress: Progress) -> str:
        if self.near is None:
            return ""
        count = len(self.snapshot.problem(progress))
        return f"This is about {self.near.words(progress)} of {count:,}, which make one piece of the curve. "

    def script_lines(self) -> list[str]:
        return self.near.script_lines("problem") if self.near else []


class RowChoice(QWidget):
    """Until the user chooses, it takes one piece where rows are chosen automatically, or are too many."""

    def __init__(self, panel: Panel, most: int):
        super().__init__()
        self._panel, self.most = panel, most
        self.rows = Choice(
            panel,
            "rows",
            {"all": "All", "near": "Near x ="},
            "All the rows as one polynomial, or only the neighbouring rows that the curve takes at one x.",
        )
        self.at = Field(panel, "rows_at", "the middle", "A number, or a date where the nodes are dates.")
        self.at.setAccessibleName(AT)
        self.at.setMaximumWidth(self.at.fontMetrics().averageCharWidth() * 16)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(control_row(("Rows", self.rows), stretch=False))
        layout.addWidget(self.at)

    @property
    def chosen(self) -> ChosenRows:
        snapshot, settings = self._panel.document.snapshot, self._panel.settings
        study, near = snapshot.study, settings["rows"] == "near"
        if settings["rows"] not in ("all", "near"):
            near = interpolation_window(study) == "auto" or study.excluded.count(0) > self.most
        return ChosenRows(snapshot, Neighbours(snapshot, settings["rows_at"], few=True) if near else None)

    def refresh(self) -> None:
        """Call it when the settings or the data have changed."""
        near = self.chosen.near is not None
        self.rows.show_value("near" if near else "all")
        self.at.setVisible(near)
