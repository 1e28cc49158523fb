from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ewoksorange.gui.orange_utils.signals import Input, Output
from Orange.data import Table

from newtonhra.reading import LAYOUTS

from ...workflow import tasks
from .. import drawings, forms
from ..base import TaskWidget, form_inputs
from ..fields import Choice, Field, FilePath, Flag, Items, Parts, Text

__all__ = ["OWSurface"]


class OWSurface(TaskWidget, ewokstaskclass=tasks.Surface):
    name = "Surface"
    description = "Values between the cells of a two-way table, each with its error."
    icon = "icons/surface.svg"
    priority = 27
    keywords = "newton, two-way, grid, bivariate, 2d"
    _ewoks_inputs_to_hide_from_orange = form_inputs(tasks.Surface)
    _ewoks_outputs_to_hide_from_orange = ("two_way",)
    shown = "surface"
    tab = None
    drawing = staticmethod(drawings.surface)

    class Inputs:
        table = Input("Table", Table, default=True)
        points = Input("Points", Table)

    class Outputs:
        surface = Output("Surface", Table)

    def form(self) -> dict[str, dict[str, Field]]:
        return {
            "Ask": {
                "path": FilePath("File", lambda: self.ask_file("Two-Way Table")),
                "at": Items("At", "x; y; x; y; …"),
                "grid": Parts("Grid", "rows", "columns"),
                "matrix": Flag("Give the grid as a two-way table"),
                "where": Items("x for", "y; value; …"),
                "coefficients": Flag("Give the coefficients"),
                "derivative": Parts("Derivative", "in x", "in y"),
                "parts": Flag("Parts of the error"),
                "window": Text("Neighbours", "auto; all, or a number"),
                "log": Text("Log scales", "any of x, y and z"),
                "precision": Text("Values ±", "last digit, or exact"),
            },
            "Layout": {
                "layout": Choice("Layout", list(LAYOUTS), forms.FOUND),
                **{name: Text(f"Column of {name}", "name or number") for name in "xyz"},
                **forms.layout_fields(),
            },
            "Numbers": forms.number_fields(),
        }

    def awaited(self, inputs: Mapping[str, Any]) -> str | None:
        return None if "path" in inputs or "table" in inputs else "Choose a file, or connect a table."
