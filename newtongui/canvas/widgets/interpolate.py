from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from newtonhra.coefficients import BASES
from newtonhra.interpolant import Interpolant
from newtonhra.limits import MAX_DIGITS
from newtonhra.methods import methods_for
from newtonhra.progress import Progress

from ...workflow import tasks
from .. import drawings
from ..base import Run, TaskWidget, data_of, form_inputs
from ..fields import Choice, Field, Parts, Whole

__all__ = ["OWInterpolate"]


class OWInterpolate(TaskWidget, ewokstaskclass=tasks.Interpolate):
    name = "Interpolate"
    description = "The interpolating polynomial and its coefficients, with error bounds."
    icon = "icons/interpolate.svg"
    priority = 30
    keywords = "newton, polynomial, coefficients, divided differences"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.Interpolate)
    shown = "coefficients"
    drawing = staticmethod(drawings.interpolant)

    class Inputs:
        data = Input("Data", Table)

    class Outputs:
        coefficients = Output("Coefficients", Table)
        data = Output("Data", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {
            "Coefficients": {
                "method": Choice("Method", [method.name for method in methods_for("coefficients")]),
                "basis": Choice("Basis", BASES),
                "digits": Whole("Digits", 1, MAX_DIGITS, unset="53 bits"),
                "interval": Parts("Interval", "from", "to"),
            }
        }

    def idle_fields(self) -> Collection[str]:
        return () if self.choice("basis") == "chebyshev" else ("interval",)

    @staticmethod
    def drawing_warnings(run: Run, progress: Progress) -> tuple[str, ...]:
        return Interpolant(data_of(run.outputs["data"]).problem()).warnings(progress)

    def tab_settings(self) -> dict[str, Any]:
        return {name: self.choice(name) for name in ("method", "basis", "digits")}
