"""The pages of a form that several widgets have."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from newtonhra.limits import MAX_NODES
from newtonhra.lookup import LOG_SCALES
from newtonhra.reading import DECIMAL_MARKS, DELIMITERS, THOUSANDS_MARKS

from .fields import Choice, Field, Flag, Items, Parts, Text, Whole

FOUND = "automatic"


def layout_fields() -> dict[str, Field]:
    return {
        "sheet": Text("Sheet", FOUND),
        "table_number": Text("Table", "number or title"),
        "first_line": Whole("First line", 1, unset=FOUND),
        "last_line": Whole("Last line", 1, unset=FOUND),
        "encoding": Text("Encoding", FOUND),
        "delimiter": Choice("Delimiter", list(DELIMITERS), FOUND),
        "widths": Items("Widths", "2; 2; 9; …"),
    }


def number_fields() -> dict[str, Field]:
    return {
        "decimal": Choice("Decimal mark", list(DECIMAL_MARKS), FOUND),
        "thousands": Choice("Thousands", list(THOUSANDS_MARKS), FOUND),
        "missing": Items("Missing", "such as -999"),
    }


def point_fields() -> dict[str, Field]:
    return {
        "at": Items("At", "0.5; 1/3; …"),
        "grid": Parts("Grid", "from", "to", "points"),
        "step": Text("Step", "such as 0.5 or 60s"),
        "start": Text("From", "the first node"),
        "end": Text("To", "the last node"),
        "derivative": Whole("Derivative", 0, MAX_NODES),
    }


def curve_fields(usual_window: str = "all") -> dict[str, Field]:
    return {
        "window": Text("Neighbouring rows", f"{usual_window}; or a number"),
        "log": Choice("Log scale", LOG_SCALES, "none"),
        "period": Text("Period", "such as 360"),
        "breaks": Items("Breaks"),
        "max_gap": Text("Longest gap", "any"),
        "monotone": Flag("No overshoot"),
        "precision": Text("Values ±", "last digit, or exact"),
        **uncertainty_fields(),
    }


def uncertainty_fields() -> dict[str, Field]:
    return {
        "x_uncertainty": Text("Uncertainty of x", "0.05 or 2%"),
        "y_uncertainty": Text("Uncertainty of y", "0.1 or 2%"),
        "uncertainty_limits": Flag("These are ± limits"),
    }


def curve_settings(choice: Callable[[str], Any], usual_window: str = "all") -> dict[str, Any]:
    """Those fields as the settings of the application's Interpolant tab."""
    window = str(choice("window") or usual_window)
    settings = {
        name: choice(name) for name in ("log", "period", "breaks", "max_gap", "monotone", "precision")
    }
    return settings | {"window": int(window) if window.isdecimal() else "auto" if window == "auto" else 0}
