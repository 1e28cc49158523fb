from __future__ import annotations

from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from ...workflow import tasks
from .. import drawings, forms
from ..base import TaskWidget, form_inputs
from ..fields import Field

__all__ = ["OWEvaluate"]


class OWEvaluate(TaskWidget, ewokstaskclass=tasks.Evaluate):
    name = "Evaluate"
    description = "Values or derivatives of the interpolant, with error bounds."
    icon = "icons/evaluate.svg"
    priority = 40
    keywords = "newton, interpolate, derivative, window"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.Evaluate)
    shown = "evaluation"
    drawing = staticmethod(drawings.evaluation)

    class Inputs:
        data = Input("Data", Table, default=True)
        points = Input("Points", Table)

    class Outputs:
        evaluation = Output("Evaluation", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {"Points": forms.point_fields(), "Curve": forms.curve_fields()}

    def tab_settings(self) -> dict[str, Any]:
        return forms.curve_settings(self.choice) | {"derivative": self.choice("derivative")}
