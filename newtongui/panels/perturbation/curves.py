"""How the tab draws a curve with its rows. No Qt."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from newtonhra.arithmetic import WideArray
from newtonhra.perturbation import log_scales
from newtonhra.problem import Problem

from ...plots import Series
from ...study import NODE, Study
from ..figures import Figure

Stretch = tuple[Fraction, Fraction]

_MOST_ROWS_ON_TOP = 150
_WILD = 20
"""A curve that reaches this many times the largest value would flatten the data."""


def row_series(name: str, problem: Problem, **bars: Any) -> Series:
    """The values are rounded as the curves are, or a flat one would miss them."""
    return Series(name, problem.nodes, problem.values.wide, color="ink", line=None, symbol="circle", **bars)


def y_range(curve: Any, *heights: WideArray) -> tuple[Any, Any]:
    """Where to cut off a curve that swings far beyond the data; no limits for any other."""
    largest = WideArray.of(curve.problem.values.largest)
    top = max(np.nanmax(part.log10(), initial=-np.inf) for part in heights)
    if not largest or "y" in log_scales(curve) or top <= largest.log10() + math.log10(_WILD):
        return None, None
    return (largest * -3)[()], (largest * 3)[()]


def curve_figure(
    study: Study,
    curve: Any,
    title: str,
    series: Sequence[Series],
    rows: Series | None = None,
    y_label: str = "",
    **options: Any,
) -> Figure:
    """Over the table's x, on the curve's own scales."""
    if rows is not None:
        series = (rows, *series) if len(curve.problem) > _MOST_ROWS_ON_TOP else (*series, rows)
    log, is_cut = log_scales(curve), options.get("y_range", (None, None))[1] is not None
    options = {"log_x": "x" in log, "log_y": "y" in log and not y_label, "dates": study.axis} | options
    y_label = y_label or study.names[study.active] + " (cut off)" * is_cut
    return Figure(title, study.names[NODE], y_label, tuple(series), **options)
