from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table
from orangewidget.widget import Msg, OWBaseWidget

from newtonhra.problem import ORDERS
from newtonhra.reading import DATE_ORDERS, HIDDEN_ROWS, TIME_UNITS

from ...workflow import tasks
from .. import drawings, forms
from ..base import TaskWidget, form_inputs
from ..fields import Choice, Field, FilePath, Flag, Items, Text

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
        yes_no = {True: "yes", False: "no"}
        return {
            "Data": {
                "path": FilePath("File", lambda: self.ask_file("Read Table")),
                "x": Text("Nodes", "name or number"),
                "y": Items("Values", "one; another; …"),
                "all_columns": Flag("Take every column as values"),
                "dy": Items("Derivatives", "first; second; …"),
                "x_uncertainty_column": Text("Uncertainty of x", "a column"),
                "y_uncertainty_column": Items("Uncertainty of y", "a column"),
                "breaks": Items("Breaks"),
                "order": Choice("Order", ORDERS),
                "nodes_only": Flag("Read nodes only"),
            },
            "Layout": {
                **forms.layout_fields(),
                "header": Choice("Header", yes_no, forms.FOUND),
                "transpose": Choice("Transpose", yes_no, forms.FOUND),
                "hidden_rows": Choice("Hidden rows", HIDDEN_ROWS, "use, with a warning"),
                "unfold": Flag("Unfold a folded table"),
            },
            "Numbers": {
                **forms.number_fields(),
                "date_order": Choice("Date order", DATE_ORDERS, forms.FOUND),
                "time_unit": Choice("Time unit", list(TIME_UNITS), forms.FOUND),
                "time_origin": Text("Time origin", "the earliest"),
            },
        }

    def idle_fields(self) -> Collection[str]:
        return ("y", "dy", "all_columns", "y_uncertainty_column") if self.choice("nodes_only") else ()

    def awaited(self, inputs: Mapping[str, Any]) -> str | None:
        return None if "path" in inputs or "table" in inputs else "Choose a file, or connect a table."

    def task_output_changed(self) -> None:
        self.Information.table_unused(shown={"path", "table"} <= self.get_task_inputs().keys())
