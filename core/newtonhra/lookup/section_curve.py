"""The curve of rows with no break or gap among them: with its scales and window, and no overshoot."""

from __future__ import annotations

from typing import Any

from ..interpolant import Interpolant, PlainCurve
from ..problem import Problem
from ..progress import Progress
from ..windows import WindowedInterpolant
from .logs import Logarithmic, LogScales
from .monotone import monotone_curve
from .options import CurveOptions


def plain_curve(problem: Problem, method: str, window: Any, precision: Any) -> PlainCurve:
    if window is None:
        return Interpolant(problem, method, precision)
    return WindowedInterpolant(problem, window, precision)


def section_curve(
    problem: Problem, method: str, options: CurveOptions, precision: Any, progress: Progress
) -> Any:
    """``precision`` is ``None``, or an array with the ± of each row."""
    scales = LogScales(problem, options.log, options.window is None) if options.log else None
    if precision is not None and "y" in options.log:
        precision = precision / problem.values.wide
    curve: Any = plain_curve(scales.problem if scales else problem, method, options.window, precision)
    if options.monotone:
        curve = monotone_curve(curve, precision, progress)
    return Logarithmic(problem, scales, curve) if scales else curve
