from __future__ import annotations

from collections.abc import Collection
from typing import Any

from AnyQt.QtGui import QGuiApplication
from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from newtonhra.expression import LANGUAGES

from ...plots import Canvas
from ...workflow import tasks
from .. import drawings, forms
from ..base import Run, TaskWidget, form_inputs
from ..fields import Choice, Field, Flag, Items, Text

__all__ = ["OWLookup"]


class OWLookup(TaskWidget, ewokstaskclass=tasks.Lookup):
    name = "Lookup"
    description = "Values between the rows of a table, or where a value is taken, each with its error."
    icon = "icons/lookup.svg"
    priority = 25
    keywords = "newton, interpolate, resample, inverse, formula"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.Lookup)
    _ewoks_outputs_to_hide_from_orange = ("expression",)
    shown = "lookup"
    drawing = staticmethod(drawings.lookup)

    class Inputs:
        data = Input("Data", Table, default=True)
        points = Input("Points", Table)

    class Outputs:
        lookup = Output("Lookup", Table)

    def __init__(self) -> None:
        super().__init__()
        self._formula = ""
        self.copy_button = self.add_button(
            "Copy Formula", lambda: QGuiApplication.clipboard().setText(self._formula)
        )
        self.copy_button.setEnabled(False)

    def form(self) -> dict[str, dict[str, Field]]:
        return {
            "Ask": {
                **forms.point_fields(),
                "where": Items("x where y is"),
                "extrapolate": Flag("Answer outside the table"),
                "details": Flag("Parts of the error, and rows taken"),
            },
            "Curve": forms.curve_fields("auto"),
            "Formula": {"language": Choice("Language", LANGUAGES, "none"), "cell": Text("Cell of x", "A1")},
        }

    def idle_fields(self) -> Collection[str]:
        idle = ["at", "grid", "step", "derivative", "details"] if self.choice("where") else []
        idle += ["start", "end"] * (not self.choice("where") and not self.choice("step"))
        return idle + ["cell"] * (self.choice("language") != "excel")

    def task_output_changed(self) -> None:
        self._formula = self._result.run.outputs["expression"] if self._result else ""
        self.copy_button.setEnabled(bool(self._formula))

    def show_run(self, run: Run, plot: Canvas | None) -> None:
        table, formula = run.outputs["lookup"], run.outputs["expression"]
        self.view.show_result(table | {"notes": [*filter(None, [formula]), *table["notes"]]}, plot)

    def tab_settings(self) -> dict[str, Any]:
        settings = {name: self.choice(name) for name in ("derivative", "extrapolate", "language")}
        steps = {
            f"resample_{key}": self.choice(name)
            for name, key in (("step", "step"), ("start", "from"), ("end", "to"))
        }
        lists = {
            key: "\n".join(self.choice(name) or ()) for name, key in (("at", "points"), ("where", "targets"))
        }
        return forms.curve_settings(self.choice, "auto") | settings | steps | lists
