"""Bounds that still hold once a number is written as text, and the remarks that go with them."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, Real, Result, U, WideArray
from ..output import bound_text
from ..progress import Progress

_DOUBTFUL = 1e-6


def printing_error(values: WideArray) -> np.ndarray:
    """Text means the number written, and the shortest text for a double is up to u away from it."""
    doubles = values.to_doubles()
    with np.errstate(over="ignore"):
        is_short = (np.abs(doubles) < 1e9) & (doubles * 64 == np.rint(doubles * 64)) & (doubles != 0)
        is_whole = (np.abs(doubles) < 2**53) & (doubles == np.rint(doubles)) & (doubles != 0)
    return np.where(is_short | is_whole | (values.mantissa == 0), 0.0, U * ROUND_UP)


def printed_bounds(result: Result, progress: Progress) -> WideArray:
    bounds = result.bounds(progress)
    return bounds if result.decimals else bounds * ROUND_UP + printing_error(result)


def remarks(result: Result, bounds: WideArray, what: str) -> dict[str, Any]:
    worst = bounds.max()
    notes = (
        f"Route: {result.route}. {result.reason}",
        f"The largest relative error bound is {bound_text(worst)}.",
    )
    doubtful = int(np.count_nonzero(bounds > _DOUBTFUL))
    if not doubtful:
        return {"notes": notes, "warnings": ()}
    warning = (
        f"{doubtful:,} of the {what} may have fewer than six correct digits. The method auto is accurate."
    )
    return {"notes": notes, "warnings": (warning,)}


def printed_bound(value: Real, bound: Real) -> Real:
    values = WideArray.of(value)
    return ((abs(values) * printing_error(values) + bound) * ROUND_UP)[()]
