from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from newtonhra.limits import MAX_MATRIX_NODES, MAX_SAMPLES
from newtonhra.perturbation import DEFAULT_THETA, PATTERNS

from ...workflow import tasks
from .. import drawings
from ..base import TaskWidget, form_inputs
from ..fields import Choice, Field, Items, Text, Whole

__all__ = ["OWPerturbationStudy"]


class OWPerturbationStudy(TaskWidget, ewokstaskclass=tasks.PerturbationStudy):
    name = "Perturbation Study"
    description = "Move the nodes, and compare the change of BD(L) with its bound."
    icon = "icons/perturbation_study.svg"
    priority = 70
    keywords = "newton, sensitivity, monte carlo, dask"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.PerturbationStudy)
    shown = "study"
    tab = "perturbation"
    drawing = staticmethod(drawings.perturbation)

    class Inputs:
        data = Input("Data", Table)

    class Outputs:
        study = Output("Study", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {
            "Perturbation": {
                "theta": Text("θ", DEFAULT_THETA),
                "pattern": Choice("Pattern", PATTERNS),
                "row": Whole("Row", 1, MAX_MATRIX_NODES),
                "samples": Whole("Samples", 1, MAX_SAMPLES),
                "seed": Whole("Seed", 0),
                "deltas": Items("Own δ", "one for each node"),
                "scheduler": Text("Dask", "tcp://HOST:PORT"),
                "workers": Whole("Workers", 1, unset="all"),
            }
        }

    def idle_fields(self) -> Collection[str]:
        used = {"deltas"}
        if not self.choice("deltas"):
            pattern = self.choice("pattern")
            used |= {"theta", "pattern", *{"single": ["row"], "random": ["samples", "seed"]}.get(pattern, ())}
        if "samples" in used and self.choice("samples") > 1:
            used |= {"scheduler", "workers"}
        return self.fields.keys() - used

    def tab_settings(self) -> dict[str, Any]:
        settings = {name: self.choice(name) for name in ("theta", "pattern", "row", "seed", "deltas")}
        return settings | ({"samples": self.choice("samples")} if self.choice("samples") > 1 else {})
