from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from newtonhra.methods import TASKS, methods_for

from ...workflow import tasks
from .. import drawings
from ..base import TaskWidget, form_inputs
from ..fields import Choice, Field, Flag

__all__ = ["OWMatrixAnalysis"]


class OWMatrixAnalysis(TaskWidget, ewokstaskclass=tasks.MatrixAnalysis):
    name = "Matrix Analysis"
    description = "The Newton matrix, its bidiagonal decomposition, inverse or singular values."
    icon = "icons/matrix_analysis.svg"
    priority = 50
    keywords = "newton, svd, inverse, bidiagonal"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.MatrixAnalysis)
    shown = "result"
    tab = "matrices"
    drawing = staticmethod(drawings.matrix)

    class Inputs:
        data = Input("Data", Table)

    class Outputs:
        result = Output("Result", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        quantities = {
            "singular-values": "Singular values",
            "bd": "BD(L)",
            "inverse": "Inverse of L",
            "matrix": "L itself",
        }
        self._method = Choice("Method", ())
        return {
            "Matrix": {
                "quantity": Choice("Quantity", quantities),
                "method": self._method,
                "flipped": Flag("BD(L·J), for decreasing nodes"),
            }
        }

    def idle_fields(self) -> Collection[str]:
        quantity = self.choice("quantity")
        if quantity not in TASKS:
            return "method", "flipped"
        self._method.offer(method.name for method in methods_for(quantity))
        return () if quantity == "bd" else ("flipped",)

    def tab_settings(self) -> dict[str, Any]:
        matrices = {"bd": "bd-flipped" if self.choice("flipped") else "bd", "inverse": "inverse"}
        matrix = matrices.get(self.choice("quantity"))
        return {"matrix": matrix, "method": self.choice("method")} if matrix else {}
