from __future__ import annotations

from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from ...workflow import tasks
from .. import drawings, forms
from ..base import TaskWidget, form_inputs
from ..fields import Field, Parts

__all__ = ["OWRoots"]


class OWRoots(TaskWidget, ewokstaskclass=tasks.Roots):
    name = "Roots"
    description = "The curve's real roots and extrema, each with its errors."
    icon = "icons/roots.svg"
    priority = 42
    keywords = "newton, zeros, minimum, maximum"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.Roots)
    shown = "roots"
    drawing = staticmethod(drawings.data_points)

    class Inputs:
        data = Input("Data", Table)

    class Outputs:
        roots = Output("Roots", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {"Curve": {"between": Parts("Between", "from", "to"), **forms.curve_fields()}}

    def tab_settings(self) -> dict[str, Any]:
        return forms.curve_settings(self.choice) | dict(
            zip(("from", "to"), self.choice("between") or (), strict=False)
        )
