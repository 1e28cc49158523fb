"""The questions themselves. A field means what the command's option of that name means, and is text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

from ..arithmetic import ExactVector


@dataclass(frozen=True)
class Question:
    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """From a command's options or a task's inputs. Others among them, and ``None``, are passed over."""
        names = (field.name for field in fields(cls))
        return cls(**{name: given[name] for name in names if given.get(name) is not None})


@dataclass(frozen=True)
class CurveQuestion(Question):
    """Which curve goes through each column, and where it is asked."""

    window: int | str | None = None
    log: str = ""
    period: str | None = None
    max_gap: str | None = None
    monotone: bool = False
    extrapolate: bool | None = None
    precision: str | None = None
    x_uncertainty: str | None = None
    y_uncertainty: str | None = None
    uncertainty_limits: bool = False

    at: Sequence[str] | None = None
    at_file: str | None = None
    listed: ExactVector | None = None
    """Points that are numbers already."""
    grid: Sequence[str] | None = None
    step: str | None = None
    start: str | None = None
    end: str | None = None
    derivative: int = 0
    where: Sequence[str] = ()
    between: Sequence[str] = ()
    details: bool = False

    @property
    def has_points(self) -> bool:
        return any(given is not None for given in (self.at, self.at_file, self.listed, self.grid, self.step))


@dataclass(frozen=True)
class PerturbationQuestion(CurveQuestion):
    """Either moves that the user chooses, or stated uncertainties."""

    order: str = "given"
    all_columns: bool = False
    theta: Any = None
    pattern: str | None = None
    row: int = 1
    deltas: str | Sequence[Any] | None = None
    """One for each row; or a column's name, which then stands after the table's column of values."""
    absolute: bool = False
    value_theta: str | None = None
    value_deltas: str | Sequence[Any] | None = None
    effect: str | None = None

    x_uncertainty_column: Any = None
    y_uncertainty_column: Any = None
    integral: Sequence[Sequence[str]] = ()
    coefficients: str | None = None
    budget: bool = False
    covariance: bool = False
    coverage: str | None = None
    curves: int | None = None

    samples: int = 1
    seed: int = 0
    scheduler: str | None = None
    workers: int | None = None


@dataclass(frozen=True)
class SurfaceQuestion(Question):
    window: int | str = "auto"
    log: str = ""
    precision: str | None = None
    at: Sequence[Sequence[str]] = ()
    at_file: str | None = None
    listed: tuple[ExactVector, ExactVector] | None = None
    grid: Sequence[int] = ()
    matrix: bool = False
    where: Sequence[Sequence[str]] = ()
    coefficients: bool = False
    derivative: Sequence[int] = (0, 0)
    parts: bool = False
