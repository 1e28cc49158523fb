from __future__ import annotations

from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from ...workflow import tasks
from .. import drawings, forms
from ..base import TaskWidget, form_inputs
from ..fields import Field, Parts

__all__ = ["OWIntegrate"]


class OWIntegrate(TaskWidget, ewokstaskclass=tasks.Integrate):
    name = "Integrate"
    description = "The definite integral of the curve, with its errors."
    icon = "icons/integrate.svg"
    priority = 44
    keywords = "newton, area, quadrature"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.Integrate)
    shown = "integral"
    drawing = staticmethod(drawings.data_points)

    class Inputs:
        data = Input("Data", Table)

    class Outputs:
        integral = Output("Integral", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {"Curve": {"between": Parts("Between", "from", "to"), **forms.curve_fields()}}

    def tab_settings(self) -> dict[str, Any]:
        return forms.curve_settings(self.choice) | dict(
            zip(("from", "to"), self.choice("between") or (), strict=False)
        )
