from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from typing import Any

from AnyQt.QtWidgets import QFileDialog
from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table
from orangewidget.widget import Msg, OWBaseWidget

from newtonhra.problem import ORDERS
from newtonhra.reading import DATE_ORDERS, DECIMAL_MARKS, DELIMITERS, THOUSANDS_MARKS, TIME_UNITS

from ...workflow import tasks
from .. import drawings
from ..base import TaskWidget, form_inputs
from ..fields import Choice, Field, FilePath, Flag, Items, Text, Whole

__all__ = ["OWReadTable"]


class OWReadTable(TaskWidget, ewokstaskclass=tasks.ReadTable):
    name = "Read Table"
    description = "Read nodes and values, exactly as written, from a file or from a table."
    icon = "icons/read_table.svg"
    priority = 10
    keywords = "newton, file, csv, xlsx, columns"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.ReadTable)
    drawing = staticmethod(drawings.data_points)

    class Inputs:
        table = Input("Table", Table)

    class Outputs:
        data = Output("Data", Table)

    class Information(OWBaseWidget.Information):
        table_unused = Msg("The file is read. Clear its name to use the table instead.")

    def form(self) -> dict[str, dict[str, Field]]:
        found, yes_no = "automatic", {True: "yes", False: "no"}
        return {
            "Data": {
                "path": FilePath("File", self._ask_path),
                "x": Text("Nodes", "name or number"),
                "y": Text("Values", "name or number"),
                "dy": Items("Derivatives", "first; second; …"),
                "order": Choice("Order", ORDERS),
                "nodes_only": Flag("Read nodes only"),
            },
            "Layout": {
                "sheet": Text("Sheet", found),
                "table_number": Whole("Table", 1, unset=found),
                "first_line": Whole("First line", 1, unset=found),
                "last_line": Whole("Last line", 1, unset=found),
                "header": Choice("Header", yes_no, found),
                "transpose": Choice("Transpose", yes_no, found),
                "encoding": Text("Encoding", found),
                "delimiter": Choice("Delimiter", list(DELIMITERS), found),
            },
            "Numbers": {
                "decimal": Choice("Decimal mark", list(DECIMAL_MARKS), found),
                "thousands": Choice("Thousands", list(THOUSANDS_MARKS), found),
                "missing": Items("Missing", "such as -999"),
                "date_order": Choice("Date order", DATE_ORDERS, found),
                "time_unit": Choice("Time unit", list(TIME_UNITS), found),
                "time_origin": Text("Time origin", "the earliest"),
            },
        }

    def idle_fields(self) -> Collection[str]:
        return ("y", "dy") if self.choice("nodes_only") else ()

    def awaited(self, inputs: Mapping[str, Any]) -> str | None:
        return None if "path" in inputs or "table" in inputs else "Choose a file, or connect a table."

    def task_output_changed(self) -> None:
        self.Information.table_unused(shown={"path", "table"} <= self.get_task_inputs().keys())

    def _ask_path(self) -> str:
        start = os.path.join(self.workflow_folder(), self.choice("path") or "")
        return self.stored_path(QFileDialog.getOpenFileName(self, "Read Table", start)[0])
