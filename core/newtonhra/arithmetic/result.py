"""An array of results that says how it was computed and how far it can be off."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from ..doubles import ROUND_UP
from ..progress import Progress, silent
from .wide import Real, U, WideArray


class Result(WideArray):
    """A :class:`WideArray` with a relative error bound for each entry. ``inf`` promises nothing."""

    def __init__(
        self,
        values: WideArray,
        bounds: Any | Callable[[Progress], WideArray],
        route: str,
        reason: str,
        decimals: tuple[Decimal, ...] | None = None,
    ):
        super().__init__(values.mantissa, values.exponent)
        self._bounds = bounds
        self.route = route
        """The arithmetic that produced the entries, in a few words."""
        self.reason = reason
        """Why that route was taken, or what it guarantees, as a sentence."""
        self.decimals = decimals
        """The entries to the number of digits asked for, if any were. The bounds are then about these."""

    def bounds(self, progress: Progress = silent) -> WideArray:
        """|computed − exact| / |exact| is at most this. A method without a theorem has it measured now."""
        if callable(self._bounds):
            self._bounds = self._bounds(progress)
        bounds = WideArray.of(self._bounds)
        if bounds.shape == self.shape:
            return bounds
        return WideArray(np.broadcast_to(bounds.mantissa, self.shape), bounds.exponent)

    @property
    def error_bounds(self) -> WideArray:
        return self.bounds()

    @property
    def error_bound(self) -> Real:
        """The largest of the bounds."""
        return self.bounds().max()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_bounds": self.bounds()}


def relative_bounds(values: WideArray, errors: WideArray) -> WideArray:
    """Bounds relative to the exact entries, from absolute bounds on these approximations."""
    margin = abs(values) - errors * ROUND_UP
    return WideArray.where(errors == 0, 0.0, WideArray.where(margin > 0, errors / margin * ROUND_UP, np.inf))


def measured(values: WideArray, trusted: Callable[[Progress], Result], route: str, reason: str) -> Result:
    """A result outside any theorem. Its bounds are its distance from a result that has proven ones."""

    def bounds(progress: Progress) -> WideArray:
        truth = trusted(progress)
        own = truth.bounds(progress)
        distance = abs(values - truth) / abs(truth) * (1 + own) * (1 + 8 * U) + own
        return WideArray.where(truth == 0, np.where(values == 0, 0.0, np.inf), distance * ROUND_UP)

    return Result(values, bounds, route, reason)
