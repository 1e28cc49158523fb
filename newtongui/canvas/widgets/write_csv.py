from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from AnyQt.QtCore import QSize
from AnyQt.QtWidgets import QFileDialog
from ewoksorange.gui.orange_utils.signals import Input
from Orange.data import Table
from orangewidget import gui
from orangewidget.settings import Setting

from newtonhra.reading import counted

from ...plots import Canvas
from ...workflow import tasks
from ..base import Run, TaskWidget, form_inputs
from ..fields import Field, FilePath, Flag

__all__ = ["OWWriteCsv"]


class OWWriteCsv(TaskWidget, ewokstaskclass=tasks.WriteCsv):
    name = "Write CSV"
    description = "Write data or a result to a CSV file, with every digit."
    icon = "icons/write_csv.svg"
    priority = 80
    keywords = "newton, save, export"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.WriteCsv)
    _ewoks_outputs_to_hide_from_orange = ("path",)
    tab = None
    graph_name = None  # type: ignore[assignment]

    class Inputs:
        table = Input("Table", Table)

    automatic = Setting(False, schema_only=True)
    """Off at first, so that merely opening a workflow replaces no file."""

    def __init__(self) -> None:
        self._asked = False
        super().__init__()
        self.stop_button.hide()
        self.write_button = self.add_button("Write", self._write)
        gui.checkBox(self.controlArea, self, "automatic", "Write on every change")

    def form(self) -> dict[str, dict[str, Field]]:
        return {
            "File": {
                "path": FilePath("File", self._ask_path),
                "decimal_comma": Flag("Semicolons and decimal commas"),
                "spreadsheet": Flag("For Excel: marked as UTF-8, no ratios"),
            }
        }

    def awaited(self, inputs: Mapping[str, Any]) -> str | None:
        if "table" not in inputs:
            return "Connect a table."
        if "path" not in inputs:
            return "Choose a file."
        return None if self.automatic or self._asked else "The table is not written yet. Press Write."

    def show_run(self, run: Run, plot: Canvas | None) -> None:
        rows = len(run.inputs["table"]["columns"][0])
        self.view.show_message(f"Wrote {counted(rows, 'row')} to {run.outputs['path']}")

    def _write(self) -> None:
        self._asked = True
        self.execute_ewoks_task()
        self._asked = False

    def _ask_path(self) -> str:
        start = os.path.join(self.workflow_folder(), self.choice("path") or "result.csv")
        return self.stored_path(
            QFileDialog.getSaveFileName(self, "Write CSV", start, "Tables (*.csv *.xlsx)")[0]
        )

    def sizeHint(self) -> QSize:
        return QSize(620, 220)
