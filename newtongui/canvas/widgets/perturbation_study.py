from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from newtonhra.coefficients import BASES
from newtonhra.limits import MAX_ROWS, MAX_SAMPLES
from newtonhra.perturbation import DEFAULT_THETA, PATTERNS
from newtonhra.questions import EFFECTS
from newtonhra.uncertainty import DEFAULT_COVERAGE

from ...workflow import tasks
from .. import drawings, forms
from ..base import TaskWidget, form_inputs
from ..fields import Choice, Field, Flag, Items, Text, Whole

__all__ = ["OWPerturbationStudy"]


class OWPerturbationStudy(TaskWidget, ewokstaskclass=tasks.PerturbationStudy):
    name = "Perturbation Study"
    description = "How uncertain the curve is, or what moving the nodes does to BD(L) beside its bound."
    icon = "icons/perturbation_study.svg"
    priority = 70
    keywords = "newton, sensitivity, monte carlo, dask"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.PerturbationStudy)
    shown = "study"
    tab = "perturbation"
    drawing = staticmethod(drawings.perturbation)

    class Inputs:
        data = Input("Data", Table, default=True)
        points = Input("Points", Table)

    class Outputs:
        study = Output("Study", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {
            "Moves": {
                "theta": Text("θ", DEFAULT_THETA),
                "pattern": Choice("Pattern", PATTERNS),
                "row": Whole("Row", 1, MAX_ROWS),
                "samples": Whole("Samples", 1, MAX_SAMPLES),
                "seed": Whole("Seed", 0),
                "deltas": Items("Own δ", "one for each node"),
                "absolute": Flag("Absolute moves: t + δ"),
                "effect": Choice("Effect on", EFFECTS, "BD(L)"),
                "value_theta": Text("θ of values"),
                "value_deltas": Items("δ of values", "one for each value"),
                "scheduler": Text("Dask", "tcp://HOST:PORT"),
                "workers": Whole("Workers", 1, unset="all"),
            },
            "Uncertainty": {
                **(stated := forms.uncertainty_fields()),
                "coverage": Text("Coverage", str(DEFAULT_COVERAGE)),
                "integral": Items("Integral", "from; to"),
                "where": Items("x where y is"),
                "coefficients": Choice("Coefficients", BASES, "none"),
                "budget": Flag("Give the budget of one result"),
                "covariance": Flag("Give the covariance"),
                "curves": Whole("Sample curves", 1, unset="none"),
            },
            "At": forms.point_fields(),
            "Curve": {name: field for name, field in forms.curve_fields().items() if name not in stated},
        }

    def idle_fields(self) -> Collection[str]:
        choices, used = (
            {"theta", "pattern", "row", "samples", "seed", "deltas", "scheduler", "workers"},
            {"deltas"},
        )
        if self.choice("x_uncertainty") or self.choice("y_uncertainty"):
            choices, used = (
                choices | {"absolute", "effect", "value_theta", "value_deltas"},
                {"samples", "seed"},
            )
        elif not self.choice("deltas"):
            pattern = self.choice("pattern")
            used |= {"theta", "pattern", *{"single": ["row"], "random": ["samples", "seed"]}.get(pattern, ())}
        if "samples" in used and self.choice("samples") > 1:
            used |= {"scheduler", "workers"}
        return choices - used

    def tab_settings(self) -> dict[str, Any]:
        settings = {
            name: self.choice(name) for name in ("theta", "pattern", "row", "seed", "deltas", "absolute")
        }
        settings["absolute_theta" if settings["absolute"] else "theta"] = settings.pop("theta")
        return settings | ({"samples": self.choice("samples")} if self.choice("samples") > 1 else {})
