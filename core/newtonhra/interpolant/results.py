"""What a curve answers with: values, roots and extrema, each with its errors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arithmetic import ExactVector, Floats, Integers, Real, WideArray

_UNKNOWN: Any = None
"""The default of a figure that was not given. It becomes NaN."""


class Deferred(WideArray):
    """An array that is computed when it is first used."""

    def __init__(self, compute: Callable[[], WideArray]):
        self._compute = compute

    def __getattr__(self, name: str) -> Any:
        if name not in ("mantissa", "_exponent"):
            raise AttributeError(name)
        vars(self).update(vars(self._compute()))
        return vars(self)[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return WideArray, (self.mantissa, self._exponent)


class Notes(Sequence[str]):
    """Text for each point, held as an index into a few texts. Most are empty."""

    def __init__(self, codes: np.ndarray | Callable[[], np.ndarray], texts: Sequence[str]):
        self._codes, self.texts = codes, tuple(texts)

    @property
    def codes(self) -> np.ndarray:
        if callable(self._codes):
            self._codes = self._codes()
        return self._codes

    def __reduce__(self) -> tuple[Any, ...]:
        return Notes, (self.codes, self.texts)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: Any) -> Any:
        codes = self.codes[index]
        return Notes(codes, self.texts) if codes.ndim else self.texts[codes]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"Notes({list(self[:6])}{', ...' if len(self) > 6 else ''})"


@dataclass(frozen=True)
class Evaluation:
    """An interpolant, or one of its derivatives, at some points."""

    points: ExactVector
    values: WideArray
    error_bounds: WideArray
    """Arithmetic alone: the distance from the exact polynomial of the data is at most this."""
    lebesgue: WideArray
    """Λ(x): changes of at most e in the data's values change the interpolant at x by at most Λ(x)·e."""
    order: int = 0
    warnings: tuple[str, ...] = ()
    _: KW_ONLY
    error_estimates: WideArray = _UNKNOWN
    """An estimate of the whole error: the sum of the interpolation's, the data's and the arithmetic's."""
    interpolation_errors: WideArray = _UNKNOWN
    """An estimate of the polynomial's distance from what the table stands for."""
    data_errors: WideArray = _UNKNOWN
    """What the rows' last digits, noise or stated precision can move."""
    outside: NDArray[np.bool_] = _UNKNOWN
    """Whether each point lies outside the span of the nodes."""
    uncertainties: WideArray | None = None
    """Standard uncertainties, where those of the rows were stated."""
    notes: Sequence[str] = _UNKNOWN
    """For each point, a few words on why it is doubtful, or empty text."""

    def __post_init__(self) -> None:
        count = len(self.points)
        for name in ("error_estimates", "interpolation_errors", "data_errors"):
            if getattr(self, name) is None:
                object.__setattr__(self, name, WideArray(np.full(count, np.nan)))
        if self.outside is None:
            object.__setattr__(self, "outside", np.zeros(count, bool))
        if self.notes is None:
            object.__setattr__(self, "notes", Notes(np.zeros(count, np.uint8), [""]))


@dataclass(frozen=True)
class Estimate:
    """One number, a bound on the absolute error of its arithmetic, and an estimate of its whole error."""

    value: Real
    error_bound: Real
    _: KW_ONLY
    error_estimate: Real = np.nan
    interpolation_error: Real = np.nan
    data_error: Real = np.nan
    uncertainty: Real | None = None

    def __float__(self) -> float:
        return float(self.value)


@dataclass(frozen=True)
class Root(Estimate):
    multiplicity: int = 1
    _: KW_ONLY
    until: Real | None = None
    """Where the curve is level at the value sought, the far end of the stretch that starts at ``value``."""


@dataclass(frozen=True)
class Extremum:
    kind: str
    """``minimum`` or ``maximum``."""
    x: Estimate
    value: Estimate


@dataclass(frozen=True)
class Piece:
    """One polynomial of a curve, and the stretch on which it is in use."""

    low: Fraction
    high: Fraction
    rows: Integers
    """Indices into the problem, from the smallest node up."""


@dataclass(frozen=True)
class Sensitivities:
    """To first order, how results move with the rows. Arrays have a line for each result.

    A line with fewer rows than the longest repeats its last row, with zeros.
    """

    rows: Integers
    to_values: Floats
    """∂result/∂f_j."""
    to_nodes: Floats
    """∂result/∂t_j."""

    def standard_uncertainty(self, u_nodes: Any = 0.0, u_values: Any = 0.0) -> Floats:
        """The GUM's law for independent standard uncertainties: each a number, or one for each row."""
        terms = []
        for slopes, stated in ((self.to_nodes, u_nodes), (self.to_values, u_values)):
            u = np.asarray(0.0 if stated is None else stated, dtype=float)
            u = u[self.rows] if u.ndim else u
            terms.append(np.where(u == 0, 0.0, slopes) * u)
        return np.hypot.reduce(np.hstack(terms), axis=1, initial=0.0)
