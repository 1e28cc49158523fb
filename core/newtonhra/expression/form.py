"""A curve as the doubles that a formula holds, and what those compute."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Floats, U, WideArray, nearest_double, to_exact
from ..errors import LimitError
from ..methods import find_method
from ..problem import Problem, row_order
from ..progress import Progress

_SHORT = 6
"""Up to so many terms, increasing nodes are as stable as Leja's order, and easier to read."""
_SAFE_DECADES = 150


@dataclass(frozen=True)
class Scales:
    """What stands between the polynomials and the table's own units."""

    log: str = ""
    wrap: tuple[Fraction, Fraction] | None = None
    """The lower end of the values' range, and their period."""
    limits: tuple[Any, Any] = (None, None)
    """Between which all the curve's pieces are found, if not within the span of the nodes."""
    open_ends: tuple[bool, bool] = (True, True)
    """Whether the first and the last piece go on without end."""
    on_scales: Callable[[np.ndarray], Problem] | None = None
    """The data of a piece with these rows as they are interpolated, if not as the table has them."""


def constant(number: Fraction, digits: int) -> float:
    """The double that a language reads, if it keeps so many digits of a constant."""
    double = nearest_double(number)
    if math.isinf(double):
        raise LimitError("The formula needs a number beyond the range of doubles. Change the table's units.")
    return float(f"{double:.{digits}g}") if abs(double) > 1e-307 else 0.0


@dataclass(frozen=True)
class NestedForm:
    """d₀ + h₀·(d₁ + h₁·(d₂ + ...)), with h_k = (x − origin − centre_k) / unit."""

    coefficients: tuple[float, ...]
    centres: tuple[float, ...]
    origin: float = 0.0
    """Not zero where the nodes are too far out for doubles to hold their differences."""
    unit: float = 1.0
    """Not one where the coefficients would leave the range of doubles."""

    @classmethod
    def of(cls, problem: Problem, digits: int, rounded_data: bool, progress: Progress) -> NestedForm:
        """``rounded_data`` says that the data are logarithms, so that a term of zero is merely tiny."""
        rows = row_order(problem.nodes, "increasing" if problem.size <= _SHORT else "leja", progress)
        problem = problem.take(rows)
        low, high = problem.nodes.span
        width = high - low or Fraction(1)
        newton: WideArray = find_method("coefficients", "auto").function(problem, progress)
        sizes = newton.log10() + np.arange(problem.size) * WideArray.of(width).log10()
        count = (
            int(np.flatnonzero(sizes > (sizes.max() - 30 if rounded_data else -np.inf)).max(initial=0)) + 1
        )
        nodes = [problem.nodes[row] for row in problem.condition_rows[: count - 1]]

        origin, unit = 0.0, 1.0
        if any(abs(Fraction(constant(node, digits)) - node) > 64 * U * width for node in nodes):
            grain = Fraction(2) ** math.floor(float(WideArray.of(width).log10()) * math.log2(10))
            origin = constant(low // grain * grain, digits)
        if (np.abs(newton.log10()[:count][newton.mantissa[:count] != 0]) > _SAFE_DECADES).any():
            unit = constant(width / 4, 3) or 1.0
        coefficients = [to_exact(newton[k]) * Fraction(unit) ** k for k in range(count)]
        if 0 < max(map(abs, coefficients)) < 1e-290:
            raise LimitError("The values are too small for a formula in doubles. Change their unit.")
        return cls(
            tuple(constant(coefficient, digits) for coefficient in coefficients),
            tuple(constant(node - Fraction(origin), digits) for node in nodes),
            origin,
            unit,
        )

    def __call__(self, x: Floats) -> Floats:
        """The same operations, in the same order, as every language's text."""
        total = np.full(len(x), self.coefficients[-1])
        for coefficient, centre in zip(self.coefficients[-2::-1], self.centres[::-1], strict=True):
            total = coefficient + (x - self.origin - centre) / self.unit * total
        return total


@dataclass(frozen=True)
class Branch:
    """What holds from the end of the branch before, up to ``end``. Without a form there is no answer."""

    form: NestedForm | None
    end: float = math.inf
    holds_end: bool = False


@dataclass(frozen=True)
class Piecewise:
    branches: Sequence[Branch]
    log: str
    wrap: tuple[float, float] | None

    def __call__(self, x: Floats) -> Floats:
        ends = [math.nextafter(b.end, math.inf) if b.holds_end else b.end for b in self.branches]
        chosen, values = np.searchsorted(ends, x, "right"), np.full(len(x), np.nan)
        with np.errstate(all="ignore"):
            for index in np.unique(chosen).tolist():
                if (form := self.branches[index].form) is not None:
                    here = chosen == index
                    values[here] = form(np.log(x[here]) if "x" in self.log else x[here])
            if self.wrap:
                values = self.wrap[0] + (values - self.wrap[0]) % self.wrap[1]
            return np.exp(values) if "y" in self.log else values
