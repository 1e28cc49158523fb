from __future__ import annotations

from collections.abc import Collection

from ewoksorange.gui.orange_utils.signals import Output
from Orange.data import Table

from newtonhra.limits import MAX_ROWS
from newtonhra.problem import FAMILIES, ORDERS

from ...workflow import tasks
from .. import drawings
from ..base import TaskWidget, form_inputs
from ..fields import Choice, Field, Parts, Text, Whole

__all__ = ["OWGenerateNodes"]


class OWGenerateNodes(TaskWidget, ewokstaskclass=tasks.GenerateNodes):
    name = "Generate Nodes"
    description = "Make a standard set of nodes, with values from a formula."
    icon = "icons/generate_nodes.svg"
    priority = 20
    keywords = "newton, chebyshev, legendre, equispaced, formula"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.GenerateNodes)
    drawing = staticmethod(drawings.data_points)

    class Outputs:
        data = Output("Data", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {
            "Nodes": {
                "family": Choice("Family", FAMILIES),
                "count": Whole("Nodes", 1, MAX_ROWS),
                "interval": Parts("Interval", "from", "to"),
                "formula": Text("Formula", "random, alternating"),
                "order": Choice("Order", ORDERS),
                "seed": Whole("Seed", 0),
            }
        }

    def idle_fields(self) -> Collection[str]:
        return ("seed",) if self.choice("formula") and self.choice("family") != "random" else ()
