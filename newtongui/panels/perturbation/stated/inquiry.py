"""One state of the page as workers see it. No Qt."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from newtonhra.arithmetic import ExactVector, exact_text, log10, to_real
from newtonhra.errors import InputError
from newtonhra.interpolant import plot_points
from newtonhra.output import display_text
from newtonhra.perturbation import curve_points, log_scales
from newtonhra.progress import Progress
from newtonhra.uncertainty import (
    DEFAULT_COVERAGE,
    DEFAULT_SAMPLES,
    Conclusion,
    Propagation,
    checked_coverage,
    conclude,
    coverage_factor,
)

from ....study import NODE, Snapshot, curve_settings, node_of
from ..curves import Stretch
from ..scenario import Memo

STATED_DEFAULTS: dict[str, Any] = {
    "coverage": DEFAULT_COVERAGE,
    "point": "",
    "curve_samples": DEFAULT_SAMPLES,
    "points": "",
    "order": 0,
    "limits": "",
    "sought": "",
    "basis": "",
    "matrix": "",
}
_PLOTTED = 300


class Kept:
    """What successive states share."""

    def __init__(self) -> None:
        self.propagation, self.conclusion = Memo(), Memo()
        self.band, self.simulation = Memo(), Memo()


class Inquiry:
    def __init__(self, snapshot: Snapshot, settings: Mapping[str, Any], kept: Kept):
        self.snapshot, self.study, self.settings, self.kept = snapshot, snapshot.study, settings, kept
        try:
            self.coverage = checked_coverage(settings["coverage"])
        except InputError:
            self.coverage = DEFAULT_COVERAGE
        self.factor = coverage_factor(self.coverage)
        self.percent = f"{self.coverage * 100:g}%"
        self.place = self.study.axis.text if self.study.axis else None
        """Writes a point as a date, where the nodes are dates."""

    def propagation(self, progress: Progress) -> Propagation:
        curve = self.snapshot.curve(progress)
        return self.kept.propagation.get(curve, lambda: Propagation(curve), progress)

    def conclusion(self, progress: Progress) -> Conclusion:
        propagation, key = self.propagation(progress), (self.coverage, self.study.names, self.study.axis)
        return self.kept.conclusion.get(
            propagation,
            lambda: conclude(propagation, self.coverage, progress, self.named),
            progress,
            key,
        )

    def named(self, x: Fraction) -> str:
        return self.place(x) if self.place else f"{self.study.names[NODE]} = {display_text(x, 8)}"

    def node(self, text: str, what: str) -> Fraction:
        try:
            return node_of(self.study, text)
        except InputError as error:
            raise InputError(f"The {what} cannot be used: {str(error).rstrip('.')}.") from None

    def point(self, progress: Progress) -> Fraction:
        """The typed point, or else where the band is widest."""
        if self.settings["point"]:
            return self.node(self.settings["point"], "point")
        widest = self.conclusion(progress).widest
        assert widest is not None
        return widest

    def points(self, zoom: Stretch | None, progress: Progress) -> ExactVector:
        curve = self.snapshot.curve(progress)
        if "x" in log_scales(curve):
            return curve_points(curve.problem, zoom, log=True)
        return plot_points(curve.problem.nodes, zoom, _PLOTTED)

    # The same in Python, for the script.

    def script_lines(self) -> list[str]:
        return [
            "propagation = newtonhra.Propagation(newtonhra.interpolate(problem, **options))",
            "place = time_axis and time_axis.text",
        ]

    def point_in_python(self) -> str:
        if not (text := self.settings["point"]):
            return f"newtonhra.conclude(propagation, {self.coverage}).widest"
        return f"time_axis.point({text!r})" if self.study.axis else repr(text)

    def points_in_python(self, zoom: Stretch | None) -> str:
        stretch = zoom and tuple(map(exact_text, zoom))
        if "x" in curve_settings(self.study).get("log", ""):
            return f"newtonhra.curve_points(problem, {stretch!r}, log=True)"
        return f"newtonhra.plot_points(problem.nodes, {stretch!r}, {_PLOTTED})"


def short_point(x: Fraction, width: Fraction) -> Fraction:
    """A point from the mouse, without the digits that no pixel of a plot this wide can tell."""
    grain = Fraction(10) ** math.floor(log10(to_real((width or abs(x) or Fraction(1)) / 500)))
    return round(x / grain) * grain
