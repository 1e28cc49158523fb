"""What the user can say about turning cells into numbers."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class NumberSettings:
    decimal: str | None = None
    thousands: str | None = None
    date_order: str | None = None
    time_unit: str | None = None
    time_origin: str | None = None
    breaks: tuple[str, ...] = ()
    keep_conflicts: bool = False
