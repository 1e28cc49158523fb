from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from newtonhra.comparison import COMPARED_TASKS
from newtonhra.methods import TASKS, methods_for

from ...workflow import tasks
from .. import drawings
from ..base import TaskWidget, form_inputs
from ..fields import Checks, Field, Flag

__all__ = ["OWCompareMethods"]


class OWCompareMethods(TaskWidget, ewokstaskclass=tasks.CompareMethods):
    name = "Compare Methods"
    description = "The error and the time of each method on these data."
    icon = "icons/compare_methods.svg"
    priority = 60
    keywords = "newton, accuracy, error, benchmark"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.CompareMethods)
    shown = "comparison"
    tab = "comparison"
    drawing = staticmethod(drawings.comparison)

    class Inputs:
        data = Input("Data", Table)

    class Outputs:
        comparison = Output("Comparison", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        names = dict.fromkeys(method.name for task in TASKS for method in methods_for(task))
        self._methods = Checks("Methods", names)
        return {
            "Comparison": {
                "tasks": Checks("Tasks", TASKS, COMPARED_TASKS),
                "methods": self._methods,
                "timings": Flag("Include the seconds"),
            }
        }

    def idle_fields(self) -> Collection[str]:
        offered = {method.name for task in self.choice("tasks") for method in methods_for(task)}
        for name, box in self._methods.boxes.items():
            box.setEnabled(name in offered)
        return ()

    def tab_settings(self) -> dict[str, Any]:
        skipped = [name for name, box in self._methods.boxes.items() if not box.isChecked()]
        return {"task": self.choice("tasks")[0], "skipped_methods": skipped}
