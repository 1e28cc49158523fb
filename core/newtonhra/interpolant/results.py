"""What a curve answers with: values, roots and extrema, each with its errors."""

from __future__ import annotations

from dataclasses import dataclass

from ..arithmetic import ExactVector, Real, WideArray


@dataclass(frozen=True)
class Evaluation:
    """An interpolant, or one of its derivatives, at some points."""

    points: ExactVector
    values: WideArray
    error_bounds: WideArray
    """|value − exact| is at most this."""
    lebesgue: WideArray
    """Λ(x): changes of at most e in the data's values change the interpolant at x by at most Λ(x)·e."""
    order: int = 0
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Estimate:
    """One number and a bound on its absolute error."""

    value: Real
    error_bound: Real

    def __float__(self) -> float:
        return float(self.value)


@dataclass(frozen=True)
class Root(Estimate):
    multiplicity: int = 1


@dataclass(frozen=True)
class Extremum:
    kind: str
    """``minimum`` or ``maximum``."""
    x: Estimate
    value: Estimate
