"""Whether a table is better served by one polynomial or by windows."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arithmetic import WideArray
from ..interpolant import Interpolant, middles
from ..limits import MAX_MATRIX_NODES
from ..problem import Problem
from ..progress import Progress, silent
from .windowed import AUTO, WindowedInterpolant

_AS_GOOD = 3.0
_NEGLIGIBLE = 1e-14


def preferred_window(problem: Problem, precision: Any = None, progress: Progress = silent) -> str | None:
    """None where one polynomial serves as well as ``"auto"``, by their estimates between the rows."""
    if problem.size > MAX_MATRIX_NODES or problem.nodes.doubled:
        return AUTO
    if len(problem) <= 2:
        return None
    points, floor = middles(problem.nodes), WideArray.of(problem.values.largest) * _NEGLIGIBLE
    single, local = (
        np.add(*curve.errors_at(points, 0, progress)) + floor
        for curve in (
            Interpolant(problem, precision=precision),
            WindowedInterpolant(problem, AUTO, precision),
        )
    )
    typical = 2 * np.count_nonzero(single <= local * _AS_GOOD) >= len(points)
    return None if typical and single.max() <= local.max() * _AS_GOOD else AUTO
